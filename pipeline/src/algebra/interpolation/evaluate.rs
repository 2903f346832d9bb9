//! The values of many polynomials at many points, found one variable at a time, so that points
//! with the same first coordinates share the work on them.

use dashu_int::Sign;
use itertools::Itertools;

use crate::algebra::modular::Field;
use crate::algebra::{Exponent, Integer, Poly};

/// Polynomials, arranged so that putting in the first variable sums runs of neighbouring terms,
/// and leaves them arranged so for the next.
pub(super) struct Inputs<'a> {
    coefficients: Vec<&'a Integer>,
    steps: Vec<Step>,
}

/// How the coefficients change when one variable gets a value.
struct Step {
    /// The powers of the variable that occur, ascending.
    exponents: Vec<Exponent>,
    /// For each term before the step, its place in `exponents`.
    powers: Vec<Exponent>,
    /// For each term after the step, the end of the run that it sums.
    ends: Vec<usize>,
}

impl<'a> Inputs<'a> {
    pub(super) fn new(polys: &'a [Poly], variables: usize) -> Self {
        static ZERO: Integer = Integer::ZERO;
        let constant = vec![0; variables];
        let mut terms: Vec<(usize, &[Exponent], &Integer)> = Vec::new();
        for (index, poly) in polys.iter().enumerate() {
            terms.extend(poly.terms().map(|(c, exponents)| (index, exponents, c)));
            if poly.is_zero() {
                terms.push((index, &constant, &ZERO));
            }
        }
        terms.sort_unstable_by(|a, b| {
            a.0.cmp(&b.0).then_with(|| a.1.iter().rev().cmp(b.1.iter().rev()))
        });
        let coefficients = terms.iter().map(|term| term.2).collect();
        let mut steps = Vec::new();
        for v in 0..variables {
            let exponents =
                terms.iter().map(|term| term.1[v]).sorted_unstable().dedup().collect_vec();
            let place = |power: Exponent| exponents.partition_point(|&e| e < power) as Exponent;
            let powers = terms.iter().map(|term| place(term.1[v])).collect();
            let is_end = |&end: &usize| {
                let (last, next) = (terms[end - 1], terms.get(end));
                next.is_none_or(|next| next.0 != last.0 || next.1[v + 1..] != last.1[v + 1..])
            };
            let ends: Vec<usize> = (1..=terms.len()).filter(is_end).collect();
            terms = ends.iter().map(|&end| terms[end - 1]).collect();
            steps.push(Step { exponents, powers, ends });
        }
        Self { coefficients, steps }
    }

    /// The coefficients modulo a prime.
    pub(super) fn residues(&self, field: Field) -> Vec<u64> {
        let mut radix_powers = vec![1];
        let residue = |coefficient: &&Integer| {
            let (sign, words) = coefficient.as_sign_words();
            while radix_powers.len() < words.len() {
                radix_powers.push(field.join(radix_powers[radix_powers.len() - 1], 0));
            }
            let size = field.dot(words.iter().copied().zip(radix_powers.iter().copied()));
            if sign == Sign::Negative { field.neg(size) } else { size }
        };
        self.coefficients.iter().map(residue).collect()
    }

    pub(super) fn evaluator(&'a self, field: Field, residues: &'a [u64]) -> Evaluator<'a> {
        let mut stages: Vec<_> = self.steps.iter().map(|step| vec![0; step.ends.len()]).collect();
        if stages.is_empty() {
            stages.push(residues.to_vec());
        }
        Evaluator { field, steps: &self.steps, residues, stages, point: &[], powers: Vec::new() }
    }
}

/// The inputs modulo one prime, with what is left of the last point.
pub(super) struct Evaluator<'a> {
    field: Field,
    steps: &'a [Step],
    residues: &'a [u64],
    /// The coefficients after each step.
    stages: Vec<Vec<u64>>,
    point: &'a [Exponent],
    powers: Vec<u64>,
}

impl<'a> Evaluator<'a> {
    /// The values at a point other than the last one. The caller may overwrite them.
    pub(super) fn at(&mut self, point: &'a [Exponent]) -> &mut [u64] {
        let field = self.field;
        let shared = self.point.iter().zip(point).take_while(|(old, new)| old == new).count();
        self.point = point;
        for (v, step) in self.steps.iter().enumerate().skip(shared) {
            let (mut power, mut last) = (1, 0);
            self.powers.clear();
            for &exponent in &step.exponents {
                power = field.mul(field.power(point[v].into(), (exponent - last).into()), power);
                last = exponent;
                self.powers.push(power);
            }
            let (before, after) = self.stages.split_at_mut(v);
            let (terms, powers) = (before.last().map_or(self.residues, |s| s), &self.powers[..]);
            let mut start = 0;
            for (sum, &end) in after[0].iter_mut().zip(&step.ends) {
                let run = terms[start..end].iter().zip(&step.powers[start..end]);
                *sum = field.dot(run.map(|(&c, &power)| (c, powers[usize::from(power)])));
                start = end;
            }
        }
        self.stages.last_mut().map_or(&mut [], |values| values)
    }
}
