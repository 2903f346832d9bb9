//! The equations of a frame modulo a prime. The unknowns are every `x`, then every `y`.

use dashu_int::ops::BitTest;

use crate::algebra::modular::{
    Dimension, Field, Groebner, MAX_VARIABLES, Monomial, Quotient, Sparse, primes,
};
use crate::algebra::{Integer, Rational};
use crate::base::{Cause, Context, Fault, Result};
use crate::localize::piece::MAX_VERTICES;
use crate::localize::piece::frame::Frame;

const _: () = assert!(2 * MAX_VERTICES <= MAX_VARIABLES);

/// The equation that a linear form in the `x` has a value.
pub(super) type Slice = (Vec<u64>, Rational);

/// The bars of a frame, and some slices.
pub(super) struct System<'a> {
    pub(super) frame: &'a Frame,
    pub(super) cx: &'a Context<'a>,
    pub(super) slices: Vec<Slice>,
    /// Pairs of points that are made to coincide, to search a part of the solutions only.
    joined: Vec<[usize; 2]>,
    groebner: Groebner,
}

impl<'a> System<'a> {
    pub(super) fn new(frame: &'a Frame, joined: Vec<[usize; 2]>, cx: &'a Context<'a>) -> Self {
        Self { frame, cx, slices: Vec::new(), joined, groebner: Groebner::default() }
    }

    /// The system with one more slice.
    pub(super) fn sliced(&self, form: &[u64], value: Rational) -> Self {
        let mut slices = self.slices.clone();
        slices.push((form.to_vec(), value));
        Self { slices, ..Self::new(self.frame, self.joined.clone(), self.cx) }
    }

    /// The primes that divide no numerator or denominator of a length, and no denominator of a slice.
    pub(super) fn primes(&self) -> Box<dyn Iterator<Item = Field>> {
        let mut avoided = Integer::ONE;
        let lengths = self.frame.bars.iter().map(|bar| &bar.1);
        for value in lengths.chain(self.slices.iter().map(|slice| &slice.1)) {
            avoided *= value.denominator();
            if !value.is_zero() {
                avoided *= value.numerator();
            }
        }
        Box::new(primes().filter(move |field| field.integer(&avoided) != 0))
    }

    /// The bits in the longest squared length, and ten for the forms: a measure of cost.
    pub(super) fn length_bits(&self) -> usize {
        let bits = |d: &Rational| d.numerator().bit_len().max(d.denominator().bit_len());
        10 + self.frame.bars.iter().map(|bar| bits(&bar.1)).max().unwrap_or(0)
    }

    /// The ring of the solutions.
    pub(super) fn quotient(&mut self, field: Field) -> Result<Quotient> {
        let basis = self.groebner.run(self.cx, field, &self.equations(field))?;
        Ok(Quotient::new(field, 2 * self.frame.free, basis))
    }

    pub(super) fn dimension(&mut self) -> Result<Dimension> {
        let field = self.primes().next().ok_or_else(unlucky)?;
        Ok(self.quotient(field)?.dimension())
    }

    pub(super) fn equations(&self, field: Field) -> Vec<Sparse> {
        let free = self.frame.free;
        let residue = |value: &Rational| field.rational(value).unwrap_or(0);
        let coordinate = |point: usize, axis: usize| match point.checked_sub(free) {
            None => Some(Monomial::variable(axis * free + point)),
            Some(pinned) => (pinned == 1 && axis == 0).then_some(Monomial::ONE),
        };
        let mut equations = Vec::new();
        for &([a, b], ref squared) in &self.frame.bars {
            let mut terms = vec![(Monomial::ONE, field.sub(0, residue(squared)))];
            for axis in 0..2 {
                for (p, q, c) in [(a, a, 1), (b, b, 1), (a, b, field.modulus() - 2)] {
                    let factors = coordinate(p, axis).zip(coordinate(q, axis));
                    terms.extend(factors.map(|(p, q)| (p.times(q), c)));
                }
            }
            equations.push(Sparse::new(field, terms));
        }
        for (&[a, b], axis) in self.joined.iter().flat_map(|pair| [(pair, 0), (pair, 1)]) {
            let terms = [(a, 1), (b, field.modulus() - 1)]
                .map(|(p, c)| coordinate(p, axis).map(|m| (m, c)));
            equations.push(Sparse::new(field, terms.into_iter().flatten().collect()));
        }
        equations
            .extend(self.slices.iter().map(|(form, value)| linear(field, form, residue(value))));
        equations
    }
}

/// A linear form in the `x`, less a value.
pub(super) fn linear(field: Field, form: &[u64], value: u64) -> Sparse {
    let terms = form.iter().enumerate().map(|(at, &c)| (Monomial::variable(at), c));
    Sparse::new(field, terms.chain([(Monomial::ONE, field.sub(0, value))]).collect())
}

/// What is said when random choices fail again and again.
pub(super) fn unlucky() -> Fault {
    Cause::Undecided.fault("its equations are too degenerate to be decided")
}
