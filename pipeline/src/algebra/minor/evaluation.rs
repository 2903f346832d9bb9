//! Minors by evaluation and interpolation, for few parameters.

use dashu_int::UBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

use super::grading::Grading;
use super::numeric::minors;
use super::probe::Probe;
use super::square::{Solution, Square};
use crate::algebra::cas::conventions::exponent_limit;
use crate::algebra::interpolation::{Bound, from_values, is_possible};
use crate::algebra::modular::{Field, primes};
use crate::algebra::random::Sequence;
use crate::algebra::{Poly, Ring};
use crate::base::{Cause, Result};

/// Below this modulus a random line is too often special, and degrees are measured over ℤ.
const LEAST_MEASURING_PRIME: u64 = 1 << 14;

/// A matrix that is ready to be interpolated.
pub(super) struct Evaluation {
    /// The predicted time in nanoseconds; infinite if the points do not fit in memory.
    pub cost: f64,
    square: Square,
    grading: Grading,
    /// The entries of the plain columns, in the variables that the grading keeps.
    inputs: Vec<Poly>,
    proven: Bound,
    /// The degrees on random lines, if those were worth measuring. They may be too low.
    pub measured: Option<Bound>,
}

/// The most that a minor can have of something that adds up in products and is never negative.
fn along_lines(entries: &[u64], order: usize) -> u64 {
    let most = |line: &mut dyn Iterator<Item = &u64>| line.max().copied().unwrap_or(0);
    let by_columns: u64 = entries.chunks(order).map(|column| most(&mut column.iter())).sum();
    let rows = (0..order).map(|i| most(&mut entries.iter().skip(i).step_by(order)));
    let left_out = if entries.len() < order * order { rows.clone().min() } else { None };
    by_columns.min(rows.sum::<u64>() - left_out.unwrap_or(0))
}

/// The degrees and the coefficients that no maximal minor of these columns exceeds.
pub(super) fn proven_bound(entries: &[&Poly], order: usize, variables: usize) -> Bound {
    let bound = |degrees: Vec<u64>| along_lines(&degrees, order).try_into().unwrap_or(u32::MAX);
    let each: Vec<_> = entries.iter().map(|entry| entry.degrees()).collect();
    let degrees = (0..variables).map(|x| bound(each.iter().map(|d| d[x].into()).collect()));
    let total = bound(entries.iter().map(|entry| entry.degree().into()).collect());
    // Hadamard's inequality on the unit torus, where an entry is at most the sum of its coefficients.
    let norm = |f: &&Poly| f.terms().map(|term| term.0.unsigned_abs()).sum::<UBig>();
    let squares: Vec<_> = entries.iter().map(|entry| norm(entry).sqr()).collect();
    let bits = |line: &mut dyn Iterator<Item = &UBig>| line.sum::<UBig>().bit_len() as u64;
    let by_columns: u64 = squares.chunks(order).map(|column| bits(&mut column.iter())).sum();
    let by_rows: u64 = (0..order).map(|i| bits(&mut squares.iter().skip(i).step_by(order))).sum();
    Bound { degrees: degrees.collect(), total, bits: by_columns.min(by_rows).div_ceil(2) }
}

impl Evaluation {
    pub fn new(ring: Ring, square: Square) -> Result<Self> {
        let large = primes().next().ok_or_else(|| Cause::Internal.fault("no prime was found"))?;
        let (order, entries) =
            (square.order(), square.plain().iter().flatten().collect::<Vec<_>>());
        let grading =
            Grading::new(large, &square, &proven_bound(&entries, order, square.variables).degrees);
        let kept = grading.kept();
        let places: Vec<_> = (0..square.variables).map(|x| kept.binary_search(&x).ok()).collect();
        let inputs: Vec<_> = entries.iter().map(|f| f.rename(kept.len(), &places)).collect();
        let proven = proven_bound(&inputs.iter().collect::<Vec<_>>(), order, kept.len());
        let mut plan = Self { cost: 0.0, square, grading, inputs, proven, measured: None };
        plan.cost = plan.predict(ring);
        let lines = plan.proven.degrees.iter().chain([&plan.proven.total]);
        let measuring = 4.0 * plan.point_cost() * lines.map(|&d| f64::from(d) + 3.0).sum::<f64>();
        if measuring < (plan.cost / 4.0).min(2e9) && plan.proven.total < 1 << 13 {
            let own = ring.modulus.filter(|&p| p >= LEAST_MEASURING_PRIME).and_then(Field::new);
            plan.measure(ring, own.unwrap_or(large), own.is_some());
            plan.cost = plan.predict(ring);
        }
        Ok(plan)
    }

    fn bound(&self) -> &Bound {
        self.measured.as_ref().unwrap_or(&self.proven)
    }

    /// No minor that is sought has more terms.
    pub fn points(&self) -> f64 {
        self.bound().points()
    }

    fn point_cost(&self) -> f64 {
        let order = self.square.order() as f64;
        let terms: usize = self.inputs.iter().map(Poly::term_count).sum();
        let entries = self.inputs.iter().filter(|input| !input.is_zero()).count() as f64;
        order * (400.0 + (order * order).min(4.0 * entries)) + 3.0 * terms as f64
    }

    fn predict(&self, ring: Ring) -> f64 {
        let (bound, outputs) = (self.bound(), self.square.outputs());
        let modulus = bound.working_modulus(ring.modulus);
        if !is_possible(modulus, bound)
            || bound.memory(modulus, outputs) > ring.cx.max_memory() as f64
            || bound.points() >= f64::from(u32::MAX)
        {
            return f64::INFINITY;
        }
        let primes = bound.primes(modulus) as f64;
        let degrees: f64 = bound.degrees.iter().map(|&degree| f64::from(degree)).sum();
        let each_output = 100.0 + 2.0 * degrees + 3.0 * primes;
        2e4 + primes * (2e4 + bound.points() * (self.point_cost() + outputs as f64 * each_output))
    }

    /// Finds the degrees of a random combination of the minors, along one line for each variable and
    /// one for all. If that is modulo the ring's `own` prime, they do not hold over the integers.
    fn measure(&mut self, ring: Ring, field: Field, own: bool) {
        let mut numbers = Sequence::new(2);
        let mut random = |count| (0..count).map(|_| numbers.below(field.modulus())).collect();
        let variables = self.proven.degrees.len();
        let (start, direction): (Vec<u64>, Vec<u64>) = (random(variables), random(variables));
        let mixture: Vec<u64> = random(self.square.outputs());
        let degree = |only: Option<usize>, most: u32| {
            let (mut point, mut out) = (start.clone(), mixture.clone());
            let (mut differences, mut degree) = (Vec::new(), 0);
            for t in (0..=most).take_while(|_| !ring.cx.is_cancelled()) {
                let mut probe = Probe::at(field.into(), &point);
                let mut values: Vec<_> = self.inputs.iter().map(|f| probe.value(f)).collect();
                minors(ring.cx, &probe.scalars, &mut values, self.square.order(), &mut out);
                let mut value = field.dot(out.iter().copied().zip(mixture.iter().copied()));
                for difference in &mut differences {
                    value = field.sub(value, std::mem::replace(difference, value));
                }
                differences.push(value);
                if value != 0 {
                    degree = t;
                } else if t >= degree + 2 {
                    break;
                }
                for x in only.map_or(0..variables, |x| x..x + 1) {
                    point[x] = field.add(point[x], direction[x]);
                }
            }
            degree
        };
        let total = degree(None, self.proven.total);
        let degrees = (0..variables).map(|x| degree(Some(x), total.min(self.proven.degrees[x])));
        let bound = Bound { degrees: degrees.collect(), total, bits: self.proven.bits };
        self.measured = (!own || is_possible(Some(field.modulus()), &bound)).then_some(bound);
    }

    fn minors_within(&self, ring: Ring, bound: &Bound) -> Result<Option<Vec<Poly>>> {
        let (order, outputs) = (self.square.order(), self.square.outputs());
        let modulus = bound.working_modulus(ring.modulus);
        let at = |field: Field, values: &mut [u64], out: &mut [u64]| {
            minors(ring.cx, &field.into(), values, order, out);
        };
        let found = from_values(ring.cx, modulus, &self.inputs, bound, outputs, &at)?;
        let restore = |(index, minor): (usize, Poly)| {
            let minor = if modulus == ring.modulus { minor } else { ring.reduce(&minor) };
            self.grading.restore(index, minor)
        };
        Ok(found.into_iter().enumerate().map(restore).collect())
    }

    fn agree_at_a_point(&self, ring: Ring, found: &[Poly]) -> Result<bool> {
        let mut probe = Probe::new(ring, self.square.variables, 2)?;
        let mut values = probe.matrix(self.square.plain()).concat();
        let mut expected = vec![0; found.len()];
        minors(ring.cx, &probe.scalars, &mut values, self.square.order(), &mut expected);
        Ok(found.iter().zip(expected).all(|(minor, value)| probe.value(minor) == value))
    }

    pub fn run(self, ring: Ring) -> Result<Solution> {
        if let Some(measured) = &self.measured
            && let Some(found) = self.minors_within(ring, measured)?
            && self.agree_at_a_point(ring, &found)?
        {
            return self.square.finish(ring, found);
        }
        let found = self.minors_within(ring, &self.proven)?.ok_or_else(exponent_limit)?;
        self.square.finish(ring, found)
    }
}
