//! The placements for any lengths, by elimination modulo primes.
//!
//! Every placement that is returned is proved over the rationals. That there are no others rests
//! on the primes and the random forms being lucky.

mod curve;
mod guess;
mod image;
mod points;
mod system;

use self::image::random_form;
pub(super) use self::points::Root;
use self::system::{System, unlucky};
use super::frame::Frame;
use crate::algebra::Rational;
use crate::algebra::modular::Dimension;
use crate::algebra::random::Sequence;
use crate::base::{Cause, Context, Result};

/// A Laman graph with more complex placements than this is not tried.
pub(super) const MAX_PLACEMENTS: u64 = 250;

/// Finitely many real placements.
pub(super) struct Points {
    /// The number of complex ones, if that is finite too.
    pub(super) complex: Option<u64>,
    pub(super) real: Vec<Root>,
}

/// The real placements, or `None` if they are infinitely many.
pub(super) fn solve(frame: &Frame, cx: &Context) -> Result<Option<Points>> {
    let mut system = System::new(frame, Vec::new(), cx);
    let dimension = system.dimension()?;
    if dimension == Dimension::Points {
        return finite(&mut system).map(Some);
    }
    let guesses = guess::guesses(frame, 32);
    // Most motions turn about coinciding points, and with those joined the equations are small.
    for guess in guesses.iter().filter(|guess| !guess.joined.is_empty()) {
        if slice_is_real(&System::new(frame, guess.joined.clone(), cx), &guess.x, false)? {
            return Ok(None);
        }
    }
    for guess in guesses.iter().take(if dimension == Dimension::Curve { 6 } else { 16 }) {
        if slice_is_real(&system, &guess.x, false)? {
            return Ok(None);
        }
    }
    if dimension == Dimension::Curve {
        return curve::solve(&mut system);
    }
    for guess in guesses.iter().take(8) {
        if slice_is_real(&system, &guess.x, true)? {
            return Ok(None);
        }
    }
    Err(Cause::Undecided.fault(
        "with these lengths its complex placements form a surface; no real motion was found, but \
         none could be ruled out",
    ))
}

/// The placements of a system that has finitely many complex ones.
fn finite(system: &mut System) -> Result<Points> {
    points::lift(system, &mut |system, field| {
        let mut ring = system.quotient(field)?;
        let one = ring.one();
        if ring.dimension() == Dimension::Points { Ok((ring, one)) } else { Err(unlucky()) }
    })
}

/// Whether a real placement is found on random slices through a guess. They miss any finite set,
/// so that placement is part of a motion. A `thorough` search examines a whole curve of the slices.
fn slice_is_real(system: &System, guess: &[Rational], thorough: bool) -> Result<bool> {
    let form = random_form(guess.len(), 1 << 8, &mut Sequence::new(!system.slices.len() as u64));
    let value =
        form.iter().zip(guess).fold(Rational::ZERO, |sum, (&c, x)| sum + x * Rational::from(c));
    let mut slice = system.sliced(&form, value);
    match slice.dimension()? {
        Dimension::Points => Ok(!finite(&mut slice)?.real.is_empty()),
        Dimension::Curve if thorough => {
            Ok(curve::solve(&mut slice)?.is_none_or(|points| !points.real.is_empty()))
        }
        _ if slice.slices.len() > guess.len() => Err(unlucky()),
        _ => slice_is_real(&slice, guess, thorough),
    }
}
