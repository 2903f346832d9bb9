//! The solutions of a system for generic data: how many, and which unknowns tell them apart. They
//! are counted at random instances modulo primes, so the result is probabilistic.

use eliminant_certificates::template::Instance;

use super::equations::Equations;
use super::search::PRIME_BOUND;
use crate::algebra::modular::{
    Dimension, Field, Groebner, Monomial, Multiplier, Quotient, Recurrence, Sparse, primes,
    primes_below,
};
use crate::algebra::random::Sequence;
use crate::base::{Cause, Context, Fault, Result, Setting, message};

/// The most solutions, with their multiplicities.
const MAX_SOLUTIONS: usize = 300;
/// How often to draw again when chance spoils a draw.
const ATTEMPTS: u64 = 20;

/// What is the same at almost every instance.
#[derive(PartialEq, Eq)]
pub(super) struct Count {
    pub(super) distinct: usize,
    pub(super) with_multiplicity: usize,
    /// The unknowns that tell the solutions apart as well as any linear form does.
    pub(super) separating: Vec<usize>,
    /// The unknowns that are 0 at some solution.
    pub(super) vanishing: Vec<usize>,
}

/// The quotient ring at one instance, of finite dimension and not zero.
struct Solutions<'a> {
    ring: Quotient,
    random: &'a mut Sequence,
    cx: &'a Context<'a>,
}

fn draw(field: Field, count: usize, random: &mut Sequence) -> Vec<u64> {
    (0..count).map(|_| 1 + random.below(field.modulus() - 1)).collect()
}

fn quotient(field: Field, unknowns: usize, ideal: &[Sparse], cx: &Context) -> Result<Quotient> {
    let basis = Groebner::default().run(cx, field, ideal).map_err(|why| {
        why.reword(|why| message!["cannot count the solutions of the system: ", why])
    })?;
    Ok(Quotient::new(field, unknowns, basis))
}

/// Says what to do about a set of solutions that is not finite, whose dimension is the number of
/// random hyperplanes that cut it down to points.
fn infinitely_many(mut ring: Quotient, random: &mut Sequence, cx: &Context) -> Fault {
    let (field, unknowns, mut cuts) = (ring.field, ring.variables, 0);
    let dimension = loop {
        match ring.dimension() {
            Dimension::Points => break cuts.to_string(),
            Dimension::Curve => break (cuts + 1).to_string(),
            Dimension::Higher => {}
        }
        let monomials = (0..unknowns).map(Monomial::variable).chain([Monomial::ONE]);
        let plane = Sparse::new(field, monomials.zip(draw(field, unknowns + 1, random)).collect());
        match quotient(field, unknowns, &[ring.ideal(), vec![plane]].concat(), cx) {
            Ok(cut) => (ring, cuts) = (cut, cuts + 1),
            Err(why) if matches!(why.cause(), Cause::Cancelled | Cause::Memory) => return why,
            Err(_) => break format!("{} or more", cuts + 2),
        }
    };
    Cause::Degenerate.fault(format!(
        "the system has infinitely many solutions for generic data: a set of dimension {dimension} \
         (at a random instance modulo a prime). Add equations, or fix a free scale by setting an \
         unknown to 1; if the excess lies where some g is 0, add an unknown t and t*g = 1"
    ))
}

impl<'a> Solutions<'a> {
    fn at(
        equations: &Equations,
        field: Field,
        point: &[u64],
        random: &'a mut Sequence,
        cx: &'a Context,
    ) -> Result<Self> {
        let mut ideal = Vec::new();
        for (terms, residues) in equations.terms.iter().zip(equations.residues(field, point)) {
            let monomials = terms.iter().map(|(m, _)| Monomial::new(m.iter().map(|&e| e as usize)));
            ideal.push(Sparse::new(field, monomials.zip(residues).collect()));
        }
        let mut ring = quotient(field, equations.unknowns.len(), &ideal, cx)?;
        if ring.one().is_empty() {
            return Err(Cause::Degenerate.fault(
                "the system has no solutions for generic data (at a random instance modulo a \
                 prime). Every parameter is taken to be free: if the data obey a relation, write \
                 them by free parameters; else drop an equation, or make a parameter an unknown",
            ));
        }
        if ring.dimension() != Dimension::Points {
            return Err(infinitely_many(ring, random, cx));
        }
        Ok(Self { ring, random, cx })
    }

    /// The dimension of the ring: that of the first span of standard monomials that a random form
    /// maps into itself.
    fn length(&mut self) -> Result<usize> {
        let (field, unknowns) = (self.ring.field, self.ring.variables);
        let (mut form, mut length) = (Multiplier::new(0, &draw(field, unknowns, self.random)), 1);
        while length <= MAX_SOLUTIONS && !self.ring.overflowed {
            self.cx.checkpoint()?;
            let reached = self.ring.multiply(&mut form, &draw(field, length, self.random)).len();
            if reached <= length {
                return Ok(length);
            }
            length = reached;
        }
        Err(Cause::Size.fault(format!(
            "the system has more than {MAX_SOLUTIONS} solutions, which is the limit for a solver"
        )))
    }

    /// The minimal polynomial of a linear form in the unknowns from `first` on.
    fn minimal_polynomial(&mut self, first: usize, form: &[u64]) -> Result<Vec<u64>> {
        let (mut by, mut power) = (Multiplier::new(first, form), self.ring.one());
        let mut recurrence = Recurrence::new(self.ring.field);
        loop {
            self.cx.checkpoint()?;
            recurrence.push(self.ring.probe(None, &power));
            if let Some(polynomial) = recurrence.settled() {
                return Ok(polynomial);
            }
            power = self.ring.multiply(&mut by, &power);
        }
    }

    /// The degree of a minimal polynomial, and the number of its distinct roots.
    fn degrees(&self, f: &[u64]) -> (usize, usize) {
        let field = self.ring.field;
        (f.len() - 1, f.len() - field.gcd(f.to_vec(), field.derivative(f)).len())
    }

    fn generic_degrees(&mut self) -> Result<(usize, usize)> {
        let form = draw(self.ring.field, self.ring.variables, self.random);
        self.minimal_polynomial(0, &form).map(|f| self.degrees(&f))
    }

    fn count(mut self) -> Result<Count> {
        let (with_multiplicity, generic) = (self.length()?, self.generic_degrees()?);
        let (mut separating, mut vanishing) = (Vec::new(), Vec::new());
        for unknown in 0..self.ring.variables {
            let f = self.minimal_polynomial(unknown, &[1])?;
            separating.extend((self.degrees(&f) == generic).then_some(unknown));
            vanishing.extend((f[0] == 0).then_some(unknown));
        }
        Ok(Count { distinct: generic.1, with_multiplicity, separating, vanishing })
    }
}

fn at_large_prime<'a>(
    equations: &Equations,
    random: &'a mut Sequence,
    cx: &'a Context,
) -> Result<Solutions<'a>> {
    let field = primes().nth(random.below(16) as usize).ok_or_else(unlucky)?;
    Solutions::at(equations, field, &draw(field, equations.parameters.len(), random), random, cx)
}

fn unlucky() -> Fault {
    let why = "random instances disagree about the solutions; try another ";
    Cause::Undecided.fault(message![why, Setting::Seed])
}

/// The count at a large prime, and an instance modulo a small one that agrees with it.
pub(super) fn count(
    equations: &Equations,
    random: &mut Sequence,
    cx: &Context,
) -> Result<(Count, Field, Instance)> {
    let count = at_large_prime(equations, random, cx)?.count()?;
    for _ in 0..ATTEMPTS {
        let bound = PRIME_BOUND - 2 * random.below(PRIME_BOUND / 8);
        let field = primes_below(bound).next().ok_or_else(unlucky)?;
        let point = draw(field, equations.parameters.len(), random);
        match Solutions::at(equations, field, &point, random, cx).and_then(Solutions::count) {
            Ok(again) if again == count => {
                return Ok((count, field, Instance { prime: field.modulus(), point }));
            }
            // Another draw would make the template depend on the bound.
            Err(why) if matches!(why.cause(), Cause::Cancelled | Cause::Memory) => return Err(why),
            _ => {}
        }
    }
    Err(unlucky())
}

/// Small weights for which the sum of the unknowns tells the solutions apart.
pub(super) fn separating_form(
    equations: &Equations,
    random: &mut Sequence,
    cx: &Context,
) -> Result<Vec<i64>> {
    let mut solutions = at_large_prime(equations, random, cx)?;
    let generic = solutions.generic_degrees()?;
    for attempt in 0..10 * ATTEMPTS {
        let bound = 1 + attempt + attempt.pow(3) / 64;
        let weight = |_| 1 + solutions.random.below(bound);
        let weights: Vec<_> = equations.unknowns.iter().map(weight).collect();
        let f = solutions.minimal_polynomial(0, &weights)?;
        if solutions.degrees(&f) == generic {
            return Ok(weights.into_iter().map(|weight| weight as i64).collect());
        }
    }
    Err(unlucky())
}
