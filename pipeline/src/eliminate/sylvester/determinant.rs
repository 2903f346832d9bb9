//! The ways to a Sylvester determinant, and the short cuts before them.

use dashu_int::ops::Gcd;

use super::bounds::needs_lift;
use super::cost::{Forecast, HALF_GCD, Probe, Way};
use super::{Operands, coefficients, degree, from_coefficients};
use crate::algebra::interpolation::Bound;
use crate::algebra::modular::{Field, primes};
use crate::algebra::{Exponent, Poly, Ring, dense_resultant, interpolation, minor};
use crate::base::{Cause, Result};
use crate::eliminate::support::map_exponents;

/// A determinant in the parameters, and the same over the integers where a checker needs that.
pub(crate) struct Formal {
    pub value: Poly,
    pub lift: Option<Poly>,
}

/// Res(m, n; f, g) in the first variable, for degrees that are at least the real ones. The operands
/// need not be reduced, and a lift is of them as they are.
pub(crate) fn formal(
    ring: Ring,
    operands: [&Poly; 2],
    degrees: [usize; 2],
    certify: bool,
) -> Result<Formal> {
    if certify && ring.modulus.is_some_and(|prime| needs_lift(prime, operands, degrees)) {
        let lift = formal(Ring { modulus: None, ..ring }, operands, degrees, false)?.value;
        return Ok(Formal { value: ring.reduce(&lift), lift: Some(lift) });
    }
    let [f, g] = operands.map(|operand| coefficients(&ring.reduce(operand)));
    let ([m, n], real_m, real_n) = (degrees, f.len() - 1, g.len() - 1);
    // Where the first column has one entry, the determinant is that times a smaller one.
    let factor = match (real_m < m, real_n < n) {
        (true, true) => return Ok(Formal { value: Poly::zero(f[0].variables()), lift: None }),
        (true, false) if n % 2 == 1 => Some((ring.neg(&g[n]), m - real_m)),
        (true, false) => Some((g[n].clone(), m - real_m)),
        (false, true) => Some((f[m].clone(), n - real_n)),
        (false, false) => None,
    };
    let mut value = Operands { f, g }.determinant(ring)?;
    if let Some((base, exponent)) = factor.filter(|_| !value.is_zero()) {
        value = ring.multiply(&value, &ring.power(&base, exponent as u32)?)?;
    }
    Ok(Formal { value, lift: None })
}

impl Operands {
    fn entries(&self) -> impl Iterator<Item = &Poly> {
        self.f.iter().chain(&self.g)
    }

    pub(super) fn determinant(&self, ring: Ring) -> Result<Poly> {
        let [m, n] = self.degrees();
        if self.parameters() == 0 && ring.modulus.is_some() {
            return self.by(Way::Interpolation, ring, &self.bound());
        }
        // A parameter that comes only in powers of aᵏ needs a k-th of the points.
        let mut strides = vec![0; self.parameters()];
        for (_, exponents) in self.entries().flat_map(Poly::terms) {
            strides.iter_mut().zip(exponents).for_each(|(stride, &e)| *stride = gcd(*stride, e));
        }
        if strides.iter().any(|&stride| stride > 1) {
            let deflate = |entry| map_exponents(entry, |v, e| e / strides[v].max(1));
            let [f, g] = [&self.f, &self.g].map(|row| row.iter().map(deflate).collect());
            let value = Self { f, g }.determinant(ring)?;
            let degrees = value.degrees().into_iter().zip(&strides);
            check_exponents(degrees.map(|(e, &k)| u32::from(e) * u32::from(k)).max())?;
            return Ok(map_exponents(&value, |v, e| e * strides[v]));
        }
        // Small fields show too many zeros that are accidents.
        let field = ring.modulus.and_then(Field::new);
        let large = field.filter(|field| field.modulus() > 1 << 20).or_else(|| primes().next());
        let probe = Probe::new(self, large.ok_or_else(|| Cause::Internal.fault("no prime"))?);
        let small = field.filter(|field| field.modulus() <= 1 << 20);
        if m.min(n) > 0
            && (probe.vanishes || small.is_some_and(|field| Probe::new(self, field).vanishes))
            && degree(&ring.gcd(&from_coefficients(&self.f), &from_coefficients(&self.g))?) > 0
        {
            return Ok(Poly::zero(self.parameters()));
        }

        let bound = self.bound();
        check_exponents(bound.degrees.iter().copied().max())?;
        let reduced = self.dehomogenised(&bound).1;
        let forecast = Forecast::new(ring, self, &reduced);
        forecast.check_room()?;
        if m.min(n) == 0 {
            return ring.power(if m == 0 { &self.f[0] } else { &self.g[0] }, m.max(n) as u32);
        }
        // Res(f(xᵏ), g(xᵏ)) = Res(f, g)ᵏ.
        let stride = |row: &[Poly]| {
            (0..row.len()).filter(|&i| !row[i].is_zero()).fold(0, |k, i| gcd(k, i as Exponent))
        };
        let k = gcd(stride(&self.f), stride(&self.g));
        if k > 1 {
            let [f, g] =
                [&self.f, &self.g].map(|row| row.iter().step_by(k.into()).cloned().collect());
            return ring.power(&Self { f, g }.determinant(ring)?, k.into());
        }
        self.by(forecast.choose(&probe)?, ring, &bound)
    }

    /// For degrees of at least 1; interpolation takes any.
    pub(super) fn by(&self, way: Way, ring: Ring, bound: &Bound) -> Result<Poly> {
        match way {
            Way::Interpolation => self.interpolate(ring, bound),
            Way::Subresultants => {
                let (f, g) = (from_coefficients(&self.f), from_coefficients(&self.g));
                Ok(coefficients(&ring.resultant(&f, &g, 0)?).swap_remove(0))
            }
            Way::Minors => minor::determinant(ring, &self.bezout_matrix(ring)?),
        }
    }

    /// If the determinant is homogeneous, a parameter that can be set to 1; and the bound after that.
    fn dehomogenised(&self, bound: &Bound) -> (Option<usize>, Bound) {
        let highest = (0..self.parameters()).max_by_key(|&v| bound.degrees[v]);
        let dropped = highest.filter(|_| self.is_homogeneous(bound.total));
        let mut bound = bound.clone();
        if let Some(v) = dropped {
            bound.degrees.remove(v);
        }
        (dropped, bound)
    }

    fn interpolate(&self, ring: Ring, bound: &Bound) -> Result<Poly> {
        let (dropped, bound) = self.dehomogenised(bound);
        let position = |v: usize| match dropped {
            Some(dropped) if v >= dropped => (v > dropped).then(|| v - 1),
            _ => Some(v),
        };
        let positions: Vec<_> = (0..self.parameters()).map(position).collect();
        let inputs = self.entries().map(|entry| entry.rename(bound.degrees.len(), &positions));
        let modulus = bound.working_modulus(ring.modulus);
        let at = |field: Field, values: &mut [u64], outputs: &mut [u64]| {
            let (f, g) = values.split_at_mut(self.f.len());
            outputs[0] = at_point(field, f, g);
        };
        let inputs: Vec<_> = inputs.collect();
        let mut value =
            interpolation::from_values(ring.cx, modulus, &inputs, &bound, 1, &at)?.swap_remove(0);
        if modulus != ring.modulus {
            value = ring.reduce(&value);
        }
        let Some(dropped) = dropped else { return Ok(value) };
        let terms = value.terms().map(|(c, e)| {
            let missing = bound.total - e.iter().map(|&e| u32::from(e)).sum::<u32>();
            (c.clone(), [&e[..dropped], &[missing as Exponent], &e[dropped..]].concat())
        });
        Ok(Poly::from_terms(self.parameters(), terms))
    }

    /// A matrix of order max(m, n) with the same determinant.
    ///
    /// For m ≥ n its rows are the coefficients of g, x·g, …, x^(m − n − 1)·g and then of n
    /// polynomials that are (fₘ·x^(m − n + k) + …)·g modulo f. So the determinant is fₘⁿ·∏ g(α).
    fn bezout_matrix(&self, ring: Ring) -> Result<Vec<Vec<Poly>>> {
        let swapped = self.f.len() < self.g.len();
        let (f, g) = if swapped { (&self.g, &self.f) } else { (&self.f, &self.g) };
        let (m, n, zero) = (f.len() - 1, g.len() - 1, Poly::zero(self.parameters()));
        let shifted =
            |j: usize, by: usize| j.checked_sub(by).and_then(|j| g.get(j)).unwrap_or(&zero);
        let mut rows: Vec<Vec<Poly>> =
            (0..m - n).map(|by| (0..m).map(|j| shifted(j, by).clone()).collect()).collect();
        let mut row = vec![zero.clone(); m];
        for k in 0..n {
            row.rotate_right(1);
            row[0] = zero.clone();
            for (j, entry) in row.iter_mut().enumerate() {
                let sum = ring.add(entry, &ring.multiply(&f[m - k], shifted(j, m - n))?);
                *entry = ring.sub(&sum, &ring.multiply(&g[n - k], &f[j])?);
            }
            rows.push(row.clone());
        }
        if swapped && m & n & 1 == 1 {
            rows[0].iter_mut().for_each(|entry| *entry = ring.neg(entry));
        }
        Ok(rows)
    }
}

/// The determinant of two lists of residues, in the quickest way. Both are overwritten.
fn at_point(field: Field, f: &mut [u64], g: &mut [u64]) -> u64 {
    let long = f.len().min(g.len()) > HALF_GCD;
    let by_half_gcd = if long { dense_resultant(f, g, field.modulus()) } else { None };
    by_half_gcd.unwrap_or_else(|| euclid(field, f, g))
}

pub(super) fn euclid(field: Field, f: &mut [u64], g: &mut [u64]) -> u64 {
    let [numerator, denominator] = field.resultant(f, g, |_, _| ());
    field.mul(numerator, field.inverse(denominator))
}

fn gcd(a: Exponent, b: Exponent) -> Exponent {
    if a == 0 { b } else { a.gcd(b) }
}

fn check_exponents(highest: Option<u32>) -> Result<()> {
    match highest {
        Some(degree) if degree > u32::from(Exponent::MAX) => Err(Cause::Size.fault(format!(
            "the degree of the resultant in one parameter may reach {degree}, and the limit is {}",
            Exponent::MAX
        ))),
        _ => Ok(()),
    }
}
