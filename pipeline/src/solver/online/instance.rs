//! The equations of one instance, in units in which their coefficients are near 1.

use super::Degeneracy;
use crate::algebra::complex::Complex64;
use crate::solver::Equations;
use crate::solver::dense::portable;

/// Equations with numbers for coefficients. All scales are powers of 2, which round nothing.
pub(in crate::solver) struct Instance<'a> {
    pub(super) equations: &'a Equations,
    /// Aligned with the terms. The largest of an equation is from 1 to 2, unless all are 0.
    pub(super) coefficients: Vec<Vec<f64>>,
    /// Each unknown is 2 to this power times the scaled one.
    units: Vec<i32>,
}

/// ⌊log₂|x|⌋ of a normal float.
#[inline]
pub(super) fn exponent(x: f64) -> i32 {
    (x.to_bits() >> 52 & 0x7ff) as i32 - 1023
}

/// x·2^power.
#[inline]
pub(super) fn shift(x: f64, power: i32) -> f64 {
    let two_to = |power: i32| f64::from_bits(((power.clamp(-1022, 1023) + 1023) as u64) << 52);
    x * two_to(power / 2) * two_to(power - power / 2)
}

#[inline]
pub(super) fn modulus(z: Complex64) -> f64 {
    match z.norm_sqr() {
        square if square.is_normal() => square.sqrt(),
        _ => z.l1_norm(),
    }
}

/// The units that bring the coefficients of each equation closest together: a least-squares fit of
/// their logarithms, as in Morgan's scaling of polynomial systems. Coefficients that are far off
/// lose their weight, since data hold such things as cos 90° = 6·10⁻¹⁷.
fn units(equations: &Equations, values: &[Vec<f64>]) -> Vec<i32> {
    let n = equations.unknowns.len();
    let mut terms: Vec<Vec<Logarithm>> = Vec::new();
    for (own, values) in equations.terms.iter().zip(values) {
        let present = own.iter().zip(values).filter(|(_, value)| **value != 0.0);
        terms.push(present.map(|((m, _), &c)| (&m[..], exponent(c).into(), 1.0)).collect());
    }
    let mut units = fit(&terms, n);
    for _ in 0..8 {
        let mut is_settled = true;
        for own in &mut terms {
            let size = |(monomial, logarithm, _): &Logarithm| {
                monomial.iter().zip(&units).fold(*logarithm, |sum, (&e, u)| sum + f64::from(e) * u)
            };
            let largest = own.iter().map(size).fold(f64::MIN, f64::max);
            for term in own {
                let gap = (largest - size(term)) / SPREAD;
                is_settled &= gap <= 1.0;
                term.2 = 1.0 / (gap * gap * gap).max(1.0);
            }
        }
        if is_settled {
            break;
        }
        units = fit(&terms, n);
    }
    units.iter().map(|unit| unit.round().clamp(-2000.0, 2000.0) as i32).collect()
}

/// The bits by which the coefficients of an equation differ as a matter of course.
const SPREAD: f64 = 16.0;

/// A monomial, the logarithm of its coefficient, and its weight.
type Logarithm<'a> = (&'a [u32], f64, f64);

fn fit(terms: &[Vec<Logarithm>], n: usize) -> Vec<f64> {
    let (mut normal, mut right) = (vec![0.0; n * n], vec![0.0; n]);
    for own in terms {
        let (total, mut mean) = (own.iter().map(|term| term.2).sum::<f64>(), vec![0.0; n]);
        for &(monomial, _, weight) in own {
            mean.iter_mut().zip(monomial).for_each(|(m, &e)| *m += f64::from(e) * weight / total);
        }
        for &(monomial, logarithm, weight) in own {
            for i in 0..n {
                let centred = (f64::from(monomial[i]) - mean[i]) * weight;
                right[i] -= centred * logarithm;
                let row = normal[i * n..][..n].iter_mut();
                row.zip(monomial).for_each(|(entry, &e)| *entry += centred * f64::from(e));
            }
        }
    }
    (0..n).for_each(|i| normal[i * n + i] += 1e-9);
    if portable::solve(n, &mut normal, &mut right) { right } else { vec![0.0; n] }
}

impl<'a> Instance<'a> {
    pub(in crate::solver) fn new(
        equations: &'a Equations,
        values: &[Vec<f64>],
    ) -> Result<Self, Degeneracy> {
        if !values.iter().flatten().all(|value| value.is_finite()) {
            return Err(Degeneracy::Range);
        }
        let units = units(equations, values);
        if units.iter().any(|unit| unit.abs() > 900) {
            return Err(Degeneracy::Range);
        }
        let power = |monomial: &[u32]| -> i32 {
            let powers = monomial.iter().zip(&units).map(|(&e, &unit)| e as i32 * unit);
            powers.fold(0, i32::saturating_add).clamp(-1 << 20, 1 << 20)
        };
        let mut coefficients = Vec::with_capacity(values.len());
        for (terms, values) in equations.terms.iter().zip(values) {
            let terms = || terms.iter().zip(values).map(|(term, &value)| (power(&term.0), value));
            let sizes = terms().filter(|term| term.1 != 0.0).map(|(p, value)| p + exponent(value));
            let largest = sizes.max().unwrap_or(0);
            coefficients.push(terms().map(|(p, value)| shift(value, p - largest)).collect());
        }
        Ok(Self { equations, coefficients, units })
    }

    /// From the units of the system to ours.
    pub(super) fn scale(&self, point: &[Complex64]) -> Vec<Complex64> {
        self.convert(point, -1)
    }

    /// From our units to those of the system.
    pub(in crate::solver) fn unscale(&self, point: &[Complex64]) -> Vec<Complex64> {
        self.convert(point, 1)
    }

    fn convert(&self, point: &[Complex64], sign: i32) -> Vec<Complex64> {
        point.iter().zip(&self.units).map(|(x, unit)| x * shift(1.0, sign * unit)).collect()
    }
}
