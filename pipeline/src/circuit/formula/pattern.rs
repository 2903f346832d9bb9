//! The degrees of a polynomial's irreducible factors, modulo a prime of 14 bits.
//!
//! Nearly all of the work is scalar products of 16-bit words, which the compiler vectorises.

use crate::algebra::modular::{Field, trimmed};
use crate::base::{Context, Result};

/// How many degrees share one greatest common divisor.
const BLOCK: usize = 16;

/// The memory of [`factor_degrees`]: three square matrices at a time.
pub(super) fn bytes(degree: u64) -> u64 {
    6 * degree * degree
}

/// For a monic polynomial of positive degree with no repeated factor, by distinct-degree
/// factorisation.
pub(super) fn factor_degrees(h: &[u64], field: Field, cx: &Context) -> Result<Vec<usize>> {
    let ring = Residues { h, field, degree: h.len() - 1 };
    let (n, q) = (ring.degree, field.modulus() as usize);
    let one: Vec<_> = (0..n).map(|i| i16::from(i == 0)).collect();
    let powers = || std::iter::successors(Some(one.clone()), |f| Some(ring.times_x(f)));
    let times_x_to_q = ring.matrix(powers().skip(q));
    let frobenius =
        std::iter::successors(Some(one.clone()), |f| Some(ring.apply(&times_x_to_q, f)));
    let frobenius = ring.matrix(frobenius.take_while(|_| !cx.is_cancelled()));
    drop(times_x_to_q);
    let overflow = ring.matrix(powers().skip(n));

    let x = ring.times_x(&one);
    let (mut power, mut rest, mut degrees) = (x.clone(), h.to_vec(), Vec::new());
    let common = |f: &[i16], g: &[u64]| {
        field.gcd(trimmed(f.iter().map(|&c| c as u64).collect()), g.to_vec())
    };
    // What is left is irreducible once it has no room for two factors.
    let mut next = 1;
    while 2 * next < rest.len() {
        cx.checkpoint()?;
        let (mut product, mut differences) = (one.clone(), Vec::new());
        for _ in 0..BLOCK {
            power = ring.apply(&frobenius, &power);
            let minus = |(&a, &b): (&i16, &i16)| field.sub(a as u64, b as u64) as i16;
            let difference: Vec<_> = power.iter().zip(&x).map(minus).collect();
            product = ring.multiply(&product, &difference, &overflow);
            differences.push(difference);
        }
        let mut found = common(&product, &rest);
        rest = field.divide(&rest, &found).0;
        for (degree, difference) in (next..).zip(&differences) {
            if found.len() > 1 {
                let factors = common(difference, &found);
                degrees.extend(std::iter::repeat_n(degree, (factors.len() - 1) / degree));
                found = field.divide(&found, &factors).0;
            }
        }
        next += BLOCK;
    }
    degrees.extend((rest.len() > 1).then(|| rest.len() - 1));
    Ok(degrees)
}

/// The polynomials modulo `h`, each as `degree` coefficients.
struct Residues<'a> {
    h: &'a [u64],
    field: Field,
    degree: usize,
}

impl Residues<'_> {
    fn times_x(&self, f: &[i16]) -> Vec<i16> {
        let minus_top = self.field.times(self.field.neg(f[self.degree - 1] as u64));
        let shifted = std::iter::once(&0).chain(f).zip(&self.h[..self.degree]);
        shifted.map(|(&c, &h)| self.field.add(c as u64, minus_top(h)) as i16).collect()
    }

    /// The square matrix with these columns, row by row.
    fn matrix(&self, columns: impl Iterator<Item = Vec<i16>>) -> Vec<i16> {
        let mut rows = vec![0; self.degree * self.degree];
        for (j, column) in columns.take(self.degree).enumerate() {
            rows[j..].iter_mut().step_by(self.degree).zip(column).for_each(|(entry, c)| *entry = c);
        }
        rows
    }

    fn apply(&self, matrix: &[i16], f: &[i16]) -> Vec<i16> {
        matrix.chunks(self.degree).map(|row| self.dot(row, f)).collect()
    }

    /// The columns of `overflow` are the powers of x from the degree on.
    fn multiply(&self, f: &[i16], g: &[i16], overflow: &[i16]) -> Vec<i16> {
        let (n, reversed) = (self.degree, g.iter().rev().copied().collect::<Vec<_>>());
        let high: Vec<_> = (1..n).map(|k| self.dot(&f[k..], &reversed)).collect();
        let low = (0..n).map(|k| self.dot(f, &reversed[n - 1 - k..]));
        let add = |(a, b): (i16, i16)| self.field.add(a as u64, b as u64) as i16;
        low.zip(self.apply(overflow, &high)).map(add).collect()
    }

    /// As far as the shorter goes.
    fn dot(&self, a: &[i16], b: &[i16]) -> i16 {
        // So many products fit in 32 bits.
        let run = 1 << (u32::MAX / self.field.modulus().pow(2) as u32).ilog2();
        let mut total = 0;
        for (a, b) in a.chunks(run).zip(b.chunks(run)) {
            let products = a.iter().zip(b).map(|(&a, &b)| i32::from(a).wrapping_mul(b.into()));
            total += u64::from(products.fold(0, i32::wrapping_add) as u32);
        }
        self.field.join(0, total) as i16
    }
}
