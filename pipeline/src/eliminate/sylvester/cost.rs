//! Predictions of the size of a Sylvester determinant, and of the time of each way to it.
//!
//! They choose and refuse; no result depends on them. Times are nanoseconds on one core.

use std::f64::consts::PI;

use super::Operands;
use crate::algebra::interpolation::Bound;
use crate::algebra::minor::Scalars;
use crate::algebra::modular::Field;
use crate::algebra::random::Sequence;
use crate::algebra::{Poly, Ring};
use crate::base::{Cause, Result, Setting, message};

/// About a day.
const LONGEST: f64 = 1e14;

/// From this degree on, FLINT's half-gcd is quicker than Euclid's algorithm.
pub(super) const HALF_GCD: usize = 6000;

/// The largest Bézout matrix whose minors are expanded.
const MOST_ROWS: usize = 20;

/// How a determinant is computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Way {
    /// From its values: for few parameters.
    Interpolation,
    /// By the CAS: for sparse remainders, or few and long coefficients.
    Subresultants,
    /// From the hybrid Bézout matrix: for many parameters.
    Minors,
}

/// Euclid's algorithm at one seeded point, which shows how sparse the remainders are.
pub(super) struct Probe {
    /// Whether the determinant is 0 there.
    pub vanishes: bool,
    divisions: Vec<Division>,
}

struct Division {
    degree: usize,
    divisor_terms: usize,
    quotient_terms: usize,
}

impl Probe {
    pub(super) fn new(operands: &Operands, field: Field) -> Self {
        let mut random = Sequence::new(0);
        let point: Vec<u64> =
            (0..operands.parameters()).map(|_| 1 + random.below(field.modulus() - 1)).collect();
        let scalars = Scalars::from(field);
        let value = |entry: &Poly| {
            let terms = entry.terms().map(|(c, e)| scalars.term(field.integer(c), &point, e));
            terms.fold(0, |sum, c| field.add(sum, c))
        };
        let [mut f, mut g] =
            [&operands.f, &operands.g].map(|row| row.iter().map(value).collect::<Vec<_>>());
        let mut divisions = Vec::new();
        let [value, _] = field.resultant(&mut f, &mut g, |divisor, quotient_terms| {
            let divisor_terms = divisor.iter().filter(|&&c| c != 0).count();
            divisions.push(Division { degree: divisor.len() - 1, divisor_terms, quotient_terms });
        });
        Self { vanishes: value == 0, divisions }
    }
}

/// The terms of one operand, and the variance of their powers of x.
#[derive(Clone, Copy)]
struct Spread {
    terms: f64,
    variance: f64,
}

impl Spread {
    fn new(coefficients: &[Poly]) -> Self {
        let moment = |power: i32| -> f64 {
            let each = coefficients.iter().enumerate();
            each.map(|(i, entry)| (i as f64).powi(power) * entry.term_count() as f64).sum()
        };
        let terms = moment(0).max(1.0);
        Self { terms, variance: (moment(2) / terms - (moment(1) / terms).powi(2)).max(0.0) }
    }
}

/// The logarithm of (a + b)! / (a!·b!), by Gosper's form of Stirling's formula.
fn ln_choices(a: f64, b: f64) -> f64 {
    let ln_factorial = |n: f64| n * n.max(1e-9).ln() - n + (PI * (2.0 * n + 1.0 / 3.0)).ln() / 2.0;
    ln_factorial(a + b) - ln_factorial(a) - ln_factorial(b)
}

pub(super) struct Forecast<'a> {
    ring: Ring<'a>,
    operands: &'a Operands,
    /// Of the determinant, less a parameter if it is homogeneous.
    bound: &'a Bound,
    spreads: [Spread; 2],
    /// The share of the box of the bound that its total degree leaves.
    filling: f64,
}

impl<'a> Forecast<'a> {
    pub(super) fn new(ring: Ring<'a>, operands: &'a Operands, bound: &'a Bound) -> Self {
        let whole_box: f64 = bound.degrees.iter().map(|&degree| f64::from(degree) + 1.0).product();
        let spreads = [Spread::new(&operands.f), Spread::new(&operands.g)];
        Self { ring, operands, bound, spreads, filling: (bound.points() / whole_box).min(1.0) }
    }

    /// The rows of f and of g in the matrix of a subresultant; that of index 0 is the resultant.
    fn rows(&self, index: usize) -> [f64; 2] {
        let [m, n] = self.operands.degrees();
        [n, m].map(|degree| degree.saturating_sub(index) as f64)
    }

    /// What part of the degrees and the bits of the determinant these rows have.
    fn share(&self, rows: [f64; 2]) -> f64 {
        let all = self.rows(0);
        (rows[0] + rows[1]) / (all[0] + all[1]).max(1.0)
    }

    /// The monomials that the degree in each parameter allows to a minor on these rows.
    fn dense_box(&self, rows: [f64; 2]) -> f64 {
        let share = self.share(rows);
        self.bound.degrees.iter().map(|&degree| share * f64::from(degree) + 1.0).product()
    }

    /// The terms of a minor on these rows: those that its degrees allow, or the ways to take a term
    /// from each row with the right sum of powers of x, whichever are fewer.
    fn terms(&self, rows: [f64; 2]) -> f64 {
        let dense = self.dense_box(rows) * self.filling;
        let (mut choices, mut variance) = (0.0, 0.0);
        for (rows, Spread { terms, variance: own }) in rows.into_iter().zip(self.spreads) {
            choices += ln_choices(rows, terms - 1.0);
            variance += rows * own * (rows + terms) / (terms + 1.0);
        }
        dense.min(choices.exp() / (1.0 + 2.0 * PI * variance).sqrt()).max(1.0)
    }

    fn bits(&self, rows: [f64; 2]) -> f64 {
        if self.ring.modulus.is_some() { 0.0 } else { self.share(rows) * self.bound.bits as f64 }
    }

    fn bytes(&self, rows: [f64; 2]) -> f64 {
        self.terms(rows) * self.ring.term_bytes(self.operands.parameters(), self.bits(rows) as u64)
    }

    /// A product of two terms of these minors, in a CAS.
    fn term_product(&self, left: [f64; 2], right: [f64; 2]) -> f64 {
        let [a, b] = [left, right].map(|rows| self.bits(rows) / 64.0);
        if a.max(b) < 1.0 { 3.0 } else { 15.0 + 1.5 * a.max(b) * a.min(b).max(1.0).powf(0.65) }
    }

    /// Refuses a determinant that would not fit.
    pub(super) fn check_room(&self) -> Result<()> {
        let (rows, allowed) = (self.rows(0), self.ring.cx.max_memory() as f64);
        if self.bytes(rows) <= allowed {
            return Ok(());
        }
        let why = format!(
            "the resultant would have about {:.1e} terms and take {:.1e} bytes, and the memory \
             allowed is {allowed:.1e} bytes; put in values for some parameters, or raise ",
            self.terms(rows),
            self.bytes(rows)
        );
        Err(Cause::Memory.fault(message![why, Setting::MaxMemory]))
    }

    /// The time and the bytes of interpolation.
    fn interpolation(&self, probe: &Probe) -> [f64; 2] {
        let (bound, [m, n]) = (self.bound, self.operands.degrees());
        let modulus = bound.working_modulus(self.ring.modulus);
        let (points, primes) = (bound.points(), bound.primes(modulus) as f64);
        let division = |step: &Division| 30.0 + 1.2 * step.degree.min(HALF_GCD) as f64;
        let euclid = 150.0 + probe.divisions.iter().map(division).sum::<f64>();
        let quotient = m.abs_diff(n) as f64 * (10.0 + 0.6 * m.min(n) as f64);
        let terms = self.spreads[0].terms + self.spreads[1].terms;
        let last_degree = f64::from(bound.degrees.last().copied().unwrap_or(0));
        let evaluation = 5.0 * (m + n + 2) as f64 + terms.min(2.0 * last_degree);
        let newton: f64 = bound.degrees.iter().map(|&degree| 10.0 + 0.8 * f64::from(degree)).sum();
        let each_point = euclid + quotient + evaluation + newton + primes.min(400.0);
        // Finding a prime, and its part in the remainders of the input and of the result.
        let each_prime = 8000.0 + primes * (5.0 + 0.6 * terms / (m + n) as f64);
        [primes * (points * each_point + each_prime), bound.memory(modulus, 1)]
    }

    fn subresultants(&self, probe: &Probe) -> [f64; 2] {
        let [m, n] = self.operands.degrees();
        // Loading the CAS takes about this long.
        let (mut time, mut bytes) = (1e6, self.bytes(self.rows(0)));
        let mut divisor = if m >= n { [0.0, 1.0] } else { [1.0, 0.0] };
        for step in &probe.divisions {
            let remainder = self.rows(step.degree - 1);
            let products = ((step.quotient_terms + 1) * step.divisor_terms) as f64;
            let pairs = self.terms(divisor) * self.terms(remainder);
            // Dense polynomials are packed into integers, and multiplied in about linear time.
            let both = [divisor[0] + remainder[0], divisor[1] + remainder[1]];
            let packed = self.dense_box(both) * (100.0 + 6.0 * self.bits(both));
            time += products
                * (100.0 + packed.min(pairs * self.term_product(divisor, remainder) / 2.0));
            bytes = bytes.max(self.bytes(divisor.map(|rows| 2.0 * rows)));
            bytes = bytes.max(step.divisor_terms as f64 * self.bytes(divisor));
            divisor = remainder;
        }
        [time, bytes]
    }

    fn minors(&self) -> [f64; 2] {
        let ([m, n], all) = (self.operands.degrees(), self.rows(0));
        let order = m.max(n);
        if order > MOST_ROWS {
            return [f64::INFINITY; 2];
        }
        let rows = |size: usize| all.map(|rows| rows * size as f64 / order as f64);
        let (mut time, mut bytes) = (1e6, 0.0_f64);
        for size in 1..=order {
            let minors = ln_choices(size as f64, (order - size) as f64).exp();
            let pairs = self.terms(rows(size - 1)) * self.terms(rows(1));
            let product = 1000.0 + pairs * self.term_product(rows(size - 1), rows(1));
            time += minors * size as f64 * product;
            bytes = bytes.max(minors * self.bytes(rows(size)));
        }
        [time, bytes]
    }

    /// The quickest way that fits in memory.
    pub(super) fn choose(&self, probe: &Probe) -> Result<Way> {
        let ways = [
            (Way::Interpolation, self.interpolation(probe)),
            (Way::Subresultants, self.subresultants(probe)),
            (Way::Minors, self.minors()),
        ];
        let allowed = self.ring.cx.max_memory() as f64;
        let fitting = ways.iter().filter(|way| way.1[1] <= allowed);
        let terms = self.terms(self.rows(0));
        match fitting.min_by(|a, b| a.1[0].total_cmp(&b.1[0])) {
            Some(&(way, [time, _])) if time <= LONGEST => Ok(way),
            Some((_, [time, _])) => Err(Cause::Work.fault(format!(
                "the resultant would have about {terms:.1e} terms, and take about {:.1e} hours \
                 within the memory allowed; put in values for some parameters",
                time / 3.6e12
            ))),
            None => {
                let least = ways.iter().map(|way| way.1[1]).fold(f64::INFINITY, f64::min);
                let why = format!(
                    "the resultant would have about {terms:.1e} terms, and computing it would take \
                     {least:.1e} bytes; the memory allowed is {allowed:.1e} bytes, so raise "
                );
                Err(Cause::Memory.fault(message![why, Setting::MaxMemory]))
            }
        }
    }
}
