//! Solving the equations above random points of the parameters, modulo a prime.

use eliminant_certificates::elimination::Zero;

use crate::algebra::modular::{
    Field, Sparse, Substitution, ZeroSearch, reduce_rows, roots, value_at,
};
use crate::algebra::random::Sequence;
use crate::algebra::{Exponent, Integer, Poly, Ring};

/// The fibres that must be empty, with none that is not, before a factor counts as bare.
const EMPTY_FIBRES: usize = 3;
/// The most lines that are tried for a point on a factor, and the most fibres that are solved.
const MAX_LINES: usize = 200;
const MAX_FIBRES: usize = 40;
/// Below this prime, points of the prime field are too often special to stand for a whole factor.
const ENOUGH_POINTS: u64 = 1000;
/// The multiplications allowed for a factor however small the matrix is, and however large.
const LEAST_WORK: usize = 30_000_000;
const MOST_WORK: usize = 2_000_000_000;

/// What lies above a factor.
pub(super) enum Finding {
    /// A zero that meets the rules `zero`, `smooth` and `alone`.
    Witness(Zero),
    /// Its power in the combination is 0, so nothing lies above its general point.
    Cancels,
    /// No zero lies above these points of it.
    Bare(&'static str),
    /// Only zeros at which the monomial vanishes.
    Excluded,
    /// Zeros, but those found are not smooth.
    Singular,
    /// Zeros, but none was found in the prime field.
    Irrational,
    NoPoint,
    TooCostly,
}

/// The equations, seen as a family over the parameters.
pub(in crate::eliminate) struct Fibres<'a> {
    ring: Ring<'a>,
    equations: &'a [Poly],
    unknowns: usize,
    /// The product of the unknowns in the claim's monomial, in all the variables.
    condition: Poly,
    work: usize,
}

fn known(values: &[u64]) -> Vec<Option<u64>> {
    values.iter().copied().map(Some).collect()
}

impl<'a> Fibres<'a> {
    /// The work that it allows itself grows with the rank of the matrix, as the determinant's does.
    pub(in crate::eliminate) fn new(
        ring: Ring<'a>,
        equations: &'a [Poly],
        monomial: &[Exponent],
        rank: usize,
    ) -> Self {
        let mut exponents: Vec<_> = monomial.iter().map(|&e| e.min(1)).collect();
        exponents.resize(equations[0].variables(), 0);
        Self {
            ring,
            equations,
            unknowns: monomial.len(),
            condition: Poly::from_terms(exponents.len(), [(Integer::ONE, exponents)]),
            work: rank.saturating_pow(3).saturating_mul(500).clamp(LEAST_WORK, MOST_WORK),
        }
    }

    fn parameters(&self) -> usize {
        self.condition.variables() - self.unknowns
    }

    /// The modulus, or a new prime each time: a factor may have points modulo only some of them.
    /// They end when the job is cancelled.
    fn fields(&self) -> impl Iterator<Item = Field> {
        let modulus = self.ring.modulus.and_then(Field::new);
        let steps = (0..1 << 26).take_while(|_| !self.ring.cx.is_cancelled());
        steps.filter_map(move |step| modulus.or_else(|| Field::new(271_828_183 + 2 * step)))
    }

    fn has_enough_points(&self) -> bool {
        self.ring.modulus.is_none_or(|prime| prime >= ENOUGH_POINTS)
    }

    fn search(&self) -> ZeroSearch {
        ZeroSearch { random: Sequence::new(6), work: self.work }
    }

    /// The equations, with `zero`, and t·g − 1 in a new variable t for each g of `nonzero`.
    fn generators(
        &self,
        field: Field,
        parameters: &[Option<u64>],
        zero: Option<&Poly>,
        nonzero: &[Poly],
    ) -> Option<Vec<Sparse>> {
        let own = self.condition.variables();
        let mut values = [&vec![None; self.unknowns], parameters].concat();
        let at = Substitution { field, values: &values };
        let mut generators = Vec::new();
        for f in self.equations.iter().chain(zero) {
            generators.push(at.sparse(f)?);
        }
        values.resize(own + nonzero.len(), None);
        for (index, g) in nonzero.iter().enumerate() {
            let mut inverted = Poly::zero(values.len());
            let mut tail = vec![0; nonzero.len()];
            tail[index] = 1;
            g.terms().for_each(|(c, e)| inverted.push(c.clone(), &[e, &tail].concat()));
            inverted.push(Integer::NEG_ONE, &vec![0; values.len()]);
            generators.push(Substitution { field, values: &values }.sparse(&inverted)?);
        }
        Some(generators)
    }

    /// The monomial, where it is to be kept from 0 and is not 1.
    fn nonzero(&self, conditional: bool) -> &[Poly] {
        let is_needed = conditional && self.condition.degree() > 0;
        if is_needed { std::slice::from_ref(&self.condition) } else { &[] }
    }

    /// Whether a zero lies above a point, and some of those in the prime field.
    fn solve(
        &self,
        search: &mut ZeroSearch,
        field: Field,
        point: &[u64],
        conditional: bool,
    ) -> Option<(bool, Vec<Vec<u64>>)> {
        let nonzero = self.nonzero(conditional);
        if self.unknowns > 1 {
            let generators = self.generators(field, &known(point), None, nonzero)?;
            return search.zeros(self.ring.cx, field, self.unknowns + nonzero.len(), &generators);
        }
        // In one unknown a gcd does it, in any degree.
        let at = Substitution { field, values: &[&[None], &known(point)[..]].concat() };
        let mut gcd = Vec::new();
        for f in self.equations {
            let f = at.univariate(f);
            search.work = search.work.checked_sub(f.len() * gcd.len())?;
            gcd = field.gcd(gcd, f);
        }
        if gcd.is_empty() {
            return Some((true, vec![vec![1]]));
        }
        if !nonzero.is_empty() {
            gcd.drain(..gcd.iter().take_while(|&&c| c == 0).count());
        }
        search.work = search.work.checked_sub(64 * gcd.len() * gcd.len())?;
        Some((gcd.len() > 1, roots(field, &gcd).into_iter().map(|x| vec![x]).collect()))
    }

    /// Whether zeros lie above every random point that is tried; with `conditional`, zeros at which
    /// the monomial is not 0. `None` if that is too costly, or the prime too small, to tell.
    pub(in crate::eliminate) fn always_solvable(&self, conditional: bool) -> Option<bool> {
        let mut search = self.search();
        for field in self.fields().take(if self.has_enough_points() { 2 } else { 24 }) {
            let point: Vec<_> =
                (0..self.parameters()).map(|_| search.random.below(field.modulus())).collect();
            if !self.solve(&mut search, field, &point, conditional)?.0 {
                return Some(false);
            }
        }
        (self.has_enough_points() || self.parameters() == 0).then_some(true)
    }

    /// Whether the Jacobian matrix in all the variables has independent rows at a point.
    fn is_smooth(&self, field: Field, point: &[u64]) -> bool {
        let partial = |f: &Poly, v: usize| {
            let mut values = known(point);
            values[v] = None;
            let along = Substitution { field, values: &values }.univariate(f);
            value_at(field, &field.derivative(&along), point[v])
        };
        let gradient = |f| (0..point.len()).map(|v| partial(f, v)).collect();
        let mut rows: Vec<_> = self.equations.iter().map(gradient).collect();
        reduce_rows(&field, &mut rows, |_| Ok::<_, ()>(()))
            .is_ok_and(|pivots| pivots.len() == rows.len())
    }

    /// Looks above one of the factors, each given with its multiplicity and its power.
    pub(super) fn examine(&self, factors: &[(Poly, u32, u32)], at: usize) -> Finding {
        let cancels = factors[at].2 == 0;
        if cancels && self.condition.degree() == 0 {
            return Finding::Cancels;
        }
        let others: Vec<_> =
            (0..factors.len()).filter(|&k| k != at).map(|k| &factors[k].0).collect();
        let factor = &factors[at].0;
        let look = |conditional| match self.sample(factor, &others, conditional) {
            Finding::NoPoint if self.ring.modulus.is_some() => {
                self.survey(factor, &others, conditional)
            }
            finding => finding,
        };
        let finding = if cancels { Finding::Cancels } else { look(true) };
        // Zeros that the claim leaves out still make the factor matter, unless they are everywhere.
        let is_excluded = matches!(finding, Finding::Cancels | Finding::Bare(_))
            && self.condition.degree() > 0
            && self.always_solvable(false) == Some(false)
            && matches!(look(false), Finding::Witness(_) | Finding::Singular | Finding::Irrational);
        if is_excluded { Finding::Excluded } else { finding }
    }

    /// Solves the equations above random points of a factor that lie on no other.
    fn sample(&self, factor: &Poly, others: &[&Poly], conditional: bool) -> Finding {
        let mut search = self.search();
        let degrees = factor.degrees();
        let mut directions: Vec<_> = (0..degrees.len()).filter(|&v| degrees[v] > 0).collect();
        let lowest = (0..directions.len()).min_by_key(|&k| degrees[directions[k]]);
        directions.rotate_left(lowest.unwrap_or(0));
        let (mut solved, mut empty, mut singular, mut inhabited) = (0, 0, 0, false);
        for (field, &open) in self.fields().zip(directions.iter().cycle()).take(MAX_LINES) {
            let mut point: Vec<_> =
                degrees.iter().map(|_| search.random.below(field.modulus())).collect();
            let mut values = known(&point);
            values[open] = None;
            let mut along = Substitution { field, values: &values }.univariate(factor);
            if along.is_empty() {
                along = vec![field.neg(point[open]), 1];
            }
            // Roots cost less than the factoring that gave the factor, so they are not charged.
            let found = roots(field, &along);
            if found.is_empty() && self.ring.modulus.is_some() && directions.len() == 1 {
                // Every line would give the same polynomial.
                break;
            } else if found.is_empty() {
                continue;
            }
            point[open] = found[search.random.below(found.len() as u64) as usize];
            let at = Substitution { field, values: &known(&point) };
            if others.iter().any(|other| at.value(other) == 0) {
                continue;
            }
            let Some((exists, zeros)) = self.solve(&mut search, field, &point, conditional) else {
                if inhabited {
                    break;
                }
                return Finding::TooCostly;
            };
            for zero in &zeros {
                let point = [&zero[..self.unknowns], &point].concat();
                if self.ring.modulus.is_some() || self.is_smooth(field, &point) {
                    return Finding::Witness(Zero { prime: field.modulus(), point });
                }
            }
            // A multiple root may be where conjugate components meet, which is no general point.
            let is_general = self.has_enough_points()
                && usize::from(degrees[open]) + 1 == along.len()
                && value_at(field, &field.derivative(&along), point[open]) != 0;
            inhabited |= exists;
            empty += usize::from(!exists && is_general);
            singular += usize::from(!zeros.is_empty());
            solved += 1;
            if empty >= EMPTY_FIBRES && !inhabited {
                return Finding::Bare("random points of it");
            }
            if solved >= MAX_FIBRES || singular >= MAX_FIBRES / 5 {
                break;
            }
        }
        match (singular, inhabited) {
            (1.., _) => Finding::Singular,
            (0, true) => Finding::Irrational,
            (0, false) => Finding::NoPoint,
        }
    }

    /// Solves above the whole factor at once, where the prime field has too few of its points.
    fn survey(&self, factor: &Poly, others: &[&Poly], conditional: bool) -> Finding {
        let all = self.condition.variables();
        let positions: Vec<_> = (self.unknowns..all).map(Some).collect();
        let mut nonzero = self.nonzero(conditional).to_vec();
        // Distinct factors in one parameter do not meet.
        if self.parameters() > 1 {
            nonzero.extend(others.iter().map(|other| other.rename(all, &positions)));
        }
        let (open, factor) = (vec![None; self.parameters()], factor.rename(all, &positions));
        let exists = self.fields().next().and_then(|field| {
            let generators = self.generators(field, &open, Some(&factor), &nonzero)?;
            self.search().has_zero(self.ring.cx, field, &generators)
        });
        match exists {
            Some(true) => Finding::Irrational,
            Some(false) => Finding::Bare("its points that are on no other factor"),
            None => Finding::TooCostly,
        }
    }
}
