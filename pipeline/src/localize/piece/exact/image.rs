//! Finitely many placements modulo a prime, as the roots of one polynomial.

use crate::algebra::modular::{Element, Field, Multiplier, Quotient, Recurrence};
use crate::algebra::random::Sequence;
use crate::base::{Cause, Context, Result};

/// No minimal polynomial within reach has a higher degree.
const MAX_ORDER: usize = 1500;

/// The unknown `t = A(x) + L(y)²`, for linear forms `A` and `L`. A placement and its mirror image
/// have the same value, and with random forms no other has.
#[derive(Clone)]
pub(super) struct Unknown {
    pub(super) a: Vec<u64>,
    pub(super) l: Vec<u64>,
}

/// Random coefficients from 1 to `bound`, exclusive.
pub(super) fn random_form(free: usize, bound: u64, random: &mut Sequence) -> Vec<u64> {
    (0..free).map(|_| 1 + random.below(bound - 1)).collect()
}

impl Unknown {
    pub(super) fn random(free: usize, bound: u64, random: &mut Sequence) -> Self {
        Self { a: random_form(free, bound, random), l: random_form(free, bound, random) }
    }
}

/// Multiplication by an unknown, in one quotient.
pub(super) struct Action {
    a: Multiplier,
    pub(super) l: Multiplier,
}

impl Action {
    pub(super) fn new(unknown: &Unknown) -> Self {
        Self { a: Multiplier::new(0, &unknown.a), l: Multiplier::new(unknown.a.len(), &unknown.l) }
    }

    /// The element times `t`, and times `L`.
    pub(super) fn apply(&mut self, ring: &mut Quotient, element: &Element) -> (Element, Element) {
        let odd = ring.multiply(&mut self.l, element);
        let square = ring.multiply(&mut self.l, &odd);
        (ring.field.add_scaled(ring.multiply(&mut self.a, element), 1, &square), odd)
    }
}

/// The powers of an unknown, times an element whose multiples have a finite dimension, as one
/// linear functional sees them. They describe the points at which that element is not locally zero.
pub(super) struct Powers {
    field: Field,
    /// The minimal polynomial.
    minimal: Vec<u64>,
    /// Its squarefree part, with a root for each point.
    pub(super) roots: Vec<u64>,
    /// The functional on the powers; then on their products with each `x`, and with each `y·L`.
    sequences: Vec<Vec<u64>>,
}

impl Powers {
    pub(super) fn new(
        ring: &mut Quotient,
        start: &Element,
        unknown: &Unknown,
        cx: &Context,
    ) -> Result<Self> {
        let (field, free) = (ring.field, unknown.a.len());
        let (mut action, mut recurrence) = (Action::new(unknown), Recurrence::new(field));
        let mut powers = Vec::new();
        let mut power = start.clone();
        let minimal = loop {
            cx.checkpoint()?;
            recurrence.push(ring.probe(None, &power));
            if ring.overflowed || powers.len() > 2 * MAX_ORDER {
                return Err(Cause::Size.fault("its equations have too many solutions"));
            } else if let Some(minimal) = recurrence.settled() {
                break minimal;
            }
            let (next, odd) = action.apply(ring, &power);
            powers.push([std::mem::replace(&mut power, next), odd]);
        };
        let mut sequences = vec![recurrence.values];
        for variable in 0..2 * free {
            let needed = powers[..minimal.len() - 1].iter();
            sequences.push(
                needed.map(|power| ring.probe(Some(variable), &power[variable / free])).collect(),
            );
        }
        let roots =
            field.divide(&minimal, &field.gcd(minimal.clone(), field.derivative(&minimal))).0;
        Ok(Self { field, minimal, roots, sequences })
    }

    /// The number of points, and the degree of the minimal polynomial. A random unknown has the most.
    pub(super) fn shape(&self) -> [usize; 2] {
        [self.roots.len() - 1, self.minimal.len() - 1]
    }

    /// The polynomial `f` of the points; then, with as many coefficients each, the remainders of
    /// each `x·f′` and each `y·L·f′`.
    ///
    /// The generating series of the sequences have proportional leading poles, even at a multiple
    /// point, and the ratio is the coordinate (Bostan, Salvy and Schost, 2003).
    pub(super) fn representation(&self) -> Vec<u64> {
        let (field, f) = (self.field, &self.roots);
        let numerator = |sequence: &[u64]| {
            let coefficient = |at: usize| {
                let terms = self.minimal[at..].iter().zip(sequence);
                field.reduce(terms.map(|(&m, &s)| u128::from(m) * u128::from(s)).sum())
            };
            field.divide(&(1..self.minimal.len()).map(coefficient).collect::<Vec<_>>(), f).1
        };
        let times = |g: &[u64], h: &[u64]| field.divide(&field.product(g, h), f).1;
        let scale =
            times(&field.inverse_modulo(&numerator(&self.sequences[0]), f), &field.derivative(f));
        let mut image = f.clone();
        for sequence in &self.sequences[1..] {
            let end = image.len() + f.len();
            image.extend(times(&numerator(sequence), &scale));
            image.resize(end, 0);
        }
        image
    }
}
