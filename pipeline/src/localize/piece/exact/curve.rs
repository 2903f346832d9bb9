//! The real points of a system whose complex solutions include a curve.
//!
//! Let `t` be a random linear form in the `x`. Real solutions are bounded, so `t` has a maximum on
//! each connected set of them, and that is either an isolated complex solution or a critical point
//! of the curve. Both kinds are finitely many. Between their values of `t` nothing changes, so one
//! slice in each gap shows whether there is a motion; and if there is none, they are all.

use super::image::{Action, Powers, Unknown, random_form};
use super::points::{Picked, lift};
use super::system::{System, linear, unlucky};
use super::{Points, finite};
use crate::algebra::modular::{
    Dimension, Element, Field, Groebner, Multiplier, Newton, Quotient, trimmed,
};
use crate::algebra::random::Sequence;
use crate::algebra::real::Ball;
use crate::algebra::{Integer, Rational};
use crate::base::{Cause, Fault, Result};

/// The most that the fifth power of the curve's degree, times the bits of a length, may be.
const MAX_COST: usize = 60_000_000;
/// Values of `t` that agree to so many bits are taken as equal.
const BITS: u32 = 512;

/// The real placements, or `None` if they are infinitely many.
pub(super) fn solve(system: &mut System) -> Result<Option<Points>> {
    // A small form keeps the numbers short, but may be constant along a part of the curve.
    match solve_along(system, 1 << 4) {
        Err(fault) if fault.cause() != Cause::Cancelled => solve_along(system, 1 << 12),
        solved => solved,
    }
}

fn solve_along(system: &mut System, bound: u64) -> Result<Option<Points>> {
    let mut random = Sequence::new(3 + system.slices.len() as u64);
    let t = random_form(system.frame.free, bound, &mut random);
    let mut curve = Curve { t, slices: Groebner::default(), critical: Groebner::default() };
    let mut real = lift(system, &mut |system, field| curve.critical_points(system, field))?.real;
    let on_curve = real.len();
    real.extend(lift(system, &mut |system, field| curve.isolated_points(system, field))?.real);

    let mut values = Vec::new();
    for root in &real {
        let terms = root.points(BITS, system.cx)?.into_iter().zip(&curve.t);
        let term = |(point, &c): ([Ball; 2], &u64)| {
            &point[0] * &Ball::from_integer(&Integer::from(c), BITS)
        };
        let value = terms.map(term).fold(Ball::zero(), |sum, term| &sum + &term);
        values.push((value.lower(), value.upper()));
    }
    // A motion has a critical point at each end of its range.
    if on_curve >= 2 {
        values.sort();
        let mut reached = values[0].1.clone();
        for (lower, upper) in values {
            if reached < lower {
                let mut slice =
                    system.sliced(&curve.t, Rational::simplest_in(reached.clone(), lower));
                if !finite(&mut slice)?.real.is_empty() {
                    return Ok(None);
                }
            }
            reached = reached.max(upper);
        }
    }
    Ok(Some(Points { complex: None, real }))
}

struct Curve {
    t: Vec<u64>,
    slices: Groebner,
    critical: Groebner,
}

/// The image of the curve in the plane of `t` and a random unknown `s`.
struct Projection {
    s: Unknown,
    /// Its squarefree equation `F`: for each power of `s`, a polynomial in `t`.
    equation: Vec<Vec<u64>>,
    /// This power of `F` is zero along the curve, even where that is multiple.
    multiplicity: usize,
}

impl Curve {
    /// The points where `t` is no local coordinate. There `L·∂F/∂s` vanishes for every `s`, while
    /// its other zeros differ from one `s` to the next.
    fn critical_points(&mut self, system: &mut System, field: Field) -> Result<Picked> {
        let (free, projections) = (self.t.len(), self.project(system, field, 2)?);
        let mut ring = system.quotient(field)?;
        let conditions = self.conditions(&mut ring, &projections)?;
        let mut random = Sequence::new(field.modulus() / 2);
        let mut forms = [0, 0, free]
            .map(|first| Multiplier::new(first, &random_form(free, field.modulus(), &mut random)));
        let mut ideal = ring.ideal();
        ideal.extend(ring.low_members(system.cx, conditions, &mut forms)?);
        let mut ring = Quotient::new(field, 2 * free, self.critical.run(system.cx, field, &ideal)?);
        if ring.dimension() != Dimension::Points
            || self.conditions(&mut ring, &projections)?.iter().flatten().any(|&c| c != 0)
        {
            return Err(unlucky());
        }
        let one = ring.one();
        Ok((ring, one))
    }

    /// `L·∂F/∂s` for each projection.
    fn conditions(&self, ring: &mut Quotient, projections: &[Projection]) -> Result<Vec<Element>> {
        let (field, one) = (ring.field, ring.one());
        let mut conditions = Vec::new();
        for Projection { s, equation, .. } in projections {
            let scaled = |(power, c): (u64, &Vec<u64>)| field.add_scaled(Vec::new(), power, c);
            let derivative: Vec<_> = (0..).zip(equation).skip(1).map(scaled).collect();
            let mut action = Action::new(s);
            let value = self.evaluate(ring, &mut action, &derivative, &one)?;
            conditions.push(ring.multiply(&mut action.l, &value));
        }
        Ok(conditions)
    }

    /// The solutions off the curve, which a high power of `F` picks out.
    fn isolated_points(&mut self, system: &mut System, field: Field) -> Result<Picked> {
        let mut ring = system.quotient(field)?;
        let Projection { s, equation, multiplicity } = self.project(system, field, 1)?.remove(0);
        let (mut action, mut element, mut shape) = (Action::new(&s), ring.one(), None);
        for power in 1.. {
            element = self.evaluate(&mut ring, &mut action, &equation, &element)?;
            if power >= multiplicity {
                // Each further factor lowers the order at an embedded point, until none is left.
                let next = Some(Powers::new(&mut ring, &element, &s, system.cx)?.shape());
                if std::mem::replace(&mut shape, next) == next {
                    break;
                }
            }
        }
        Ok((ring, element))
    }

    /// A polynomial in `t` and `s`, times an element.
    fn evaluate(
        &self,
        ring: &mut Quotient,
        s: &mut Action,
        f: &[Vec<u64>],
        element: &Element,
    ) -> Result<Element> {
        let (mut t, mut powers) = (Multiplier::new(0, &self.t), vec![element.clone()]);
        let mut value = Vec::new();
        for coefficient in f.iter().rev() {
            while powers.len() < coefficient.len() {
                powers.push(ring.multiply(&mut t, &powers[powers.len() - 1]));
            }
            value = s.apply(ring, &value).0;
            for (&c, power) in coefficient.iter().zip(&powers) {
                value = ring.field.add_scaled(value, c, power);
            }
        }
        if ring.overflowed { Err(too_high()) } else { Ok(value) }
    }

    /// Some projections, interpolated from the slices at consecutive values of `t`.
    fn project(&mut self, system: &System, field: Field, count: usize) -> Result<Vec<Projection>> {
        let (free, mut random) = (self.t.len(), Sequence::new(!field.modulus()));
        let blank = |_| Projection {
            s: Unknown::random(free, field.modulus(), &mut random),
            equation: Vec::new(),
            multiplicity: 1,
        };
        let mut projections: Vec<_> = (0..count).map(blank).collect();
        let (start, equations) = (random.below(field.modulus()), system.equations(field));
        // As `s` is quadratic, the degree in `t` is at most twice that in `s`. One slice is spare.
        let (mut slices, mut degree) = (0, 0);
        while slices < 2 * degree + 2 {
            let mut equations = equations.clone();
            equations.push(linear(field, &self.t, field.add(start, slices as u64)));
            let mut ring =
                Quotient::new(field, 2 * free, self.slices.run(system.cx, field, &equations)?);
            let one = ring.one();
            for projection in &mut projections {
                let powers = Powers::new(&mut ring, &one, &projection.s, system.cx)?;
                let [points, order] = powers.shape();
                if points.pow(5).saturating_mul(system.length_bits()) > MAX_COST {
                    return Err(too_high());
                } else if points == 0 || degree != 0 && points != degree {
                    return Err(unlucky());
                }
                (degree, projection.multiplicity) = (points, order - points + 1);
                projection.equation.resize(degree + 1, Vec::new());
                for (values, c) in projection.equation.iter_mut().zip(powers.roots) {
                    values.push(c);
                }
            }
            slices += 1;
        }
        let newton = Newton::new(field, slices);
        for coefficient in projections.iter_mut().flat_map(|projection| &mut projection.equation) {
            newton.interpolate(coefficient, 1, start);
            *coefficient = trimmed(std::mem::take(coefficient));
            if coefficient.len() == slices {
                return Err(unlucky());
            }
        }
        Ok(projections)
    }
}

fn too_high() -> Fault {
    Cause::Size.fault(
        "with these lengths its complex placements form a curve of too high a degree to decide \
         whether it moves",
    )
}
