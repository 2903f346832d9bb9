//! The minor and the isolated entry, as products that are never expanded.

use crate::algebra::{Factorization, Integer, Poly, Rational, Ring};
use crate::base::{Cause, Fault, Result};

/// An exponent in the minor, and one in the entry that the weights leave in the isolated column.
pub(super) type Powers = [i32; 2];

/// Irreducible factors, each with its two exponents.
type Factors = Vec<(Poly, u32, u32)>;

/// Two products of powers, some negative, which in the end are polynomials.
#[derive(Clone)]
pub(super) struct Ledger {
    /// Residues, if there is a modulus.
    constants: [Rational; 2],
    /// Distinct, normalised and not constant, but not yet irreducible.
    parts: Vec<(Poly, Powers)>,
}

fn not_polynomial() -> Fault {
    Cause::Internal.fault("a minor has a denominator")
}

impl Ledger {
    pub fn new() -> Self {
        Self { constants: [Rational::ONE; 2], parts: Vec::new() }
    }

    /// Multiplies by powers of `f`, each of which is 1, 0 or −1.
    pub fn record(&mut self, ring: Ring, f: Poly, powers: Powers) {
        let (content, f) = ring.normalise(f);
        for (constant, power) in self.constants.iter_mut().zip(powers) {
            if power == 0 || content.is_one() {
                continue;
            }
            let by = if power > 0 { Some(content.clone()) } else { ring.inverse(&content) };
            *constant = match by {
                Some(by) if ring.modulus.is_some() => {
                    ring.residue(constant.numerator() * by).into()
                }
                Some(by) => &*constant * Rational::from(by),
                None => &*constant / Rational::from(content.clone()),
            };
        }
        if f.degree() > 0 {
            merge(&mut self.parts, f, powers);
        }
    }

    /// Changes the sign of the minor if `count` is odd.
    pub fn transpose(&mut self, ring: Ring, count: usize) {
        if count % 2 == 1 {
            self.record(ring, ring.reduce(&Poly::constant(0, -1)), [1, 0]);
        }
    }

    fn whole_constants(&self) -> Result<[Integer; 2]> {
        if self.constants.iter().any(|constant| !constant.denominator().is_one()) {
            return Err(not_polynomial());
        }
        Ok([0, 1].map(|which| self.constants[which].numerator().clone()))
    }

    /// The two constants and the irreducible factors.
    pub fn factor(mut self, ring: Ring) -> Result<([Integer; 2], Factors)> {
        let constants = self.whole_constants()?;
        self.parts.retain(|part| part.1 != [0, 0]);
        self.parts.sort_by_cached_key(|(f, _)| (f.degree(), f.term_count()));
        let mut known: Vec<(Poly, Powers)> = Vec::new();
        for (mut rest, powers) in self.parts {
            // The same factors come again and again, and dividing is cheaper than factoring.
            for (factor, sums) in &mut known {
                while let Some(quotient) = ring.divide(&rest, factor)? {
                    (rest, *sums) = (quotient, [sums[0] + powers[0], sums[1] + powers[1]]);
                }
            }
            for (factor, count) in ring.factor(&rest)?.factors {
                merge(&mut known, factor, powers.map(|power| power * count as i32));
            }
        }
        if known.iter().any(|&(_, [multiplicity, power])| power < 0 || multiplicity < power) {
            return Err(not_polynomial());
        }
        let powers: Vec<_> = known.iter().map(|factor| factor.1.map(i32::unsigned_abs)).collect();
        let numbered = known.into_iter().map(|factor| factor.0).zip(0..).collect();
        let sorted = Factorization::sorted(Integer::ONE, numbered).factors.into_iter();
        let factors =
            sorted.map(|(f, index)| (f, powers[index as usize][0], powers[index as usize][1]));
        Ok((constants, factors.filter(|factor| factor.1 > 0).collect()))
    }

    /// Multiplies the minor by that of a block.
    pub fn absorb(&mut self, ring: Ring, block: Self) {
        let product = &self.constants[0] * &block.constants[0];
        self.constants[0] = match ring.modulus {
            Some(_) => ring.residue(product.into_parts().0).into(),
            None => product,
        };
        block.parts.into_iter().for_each(|(f, powers)| merge(&mut self.parts, f, powers));
    }

    /// The minor.
    pub fn expand(self, ring: Ring, variables: usize) -> Result<Poly> {
        let [constant, _] = self.whole_constants()?;
        let mut product = Poly::constant(variables, constant);
        if product.is_zero() {
            return Ok(product);
        }
        let factors = if self.parts.iter().any(|part| part.1[0] < 0) {
            self.factor(ring)?.1
        } else {
            self.parts.into_iter().map(|(f, powers)| (f, powers[0].unsigned_abs(), 0)).collect()
        };
        for (f, multiplicity, _) in factors {
            let power = if multiplicity == 1 { f } else { ring.power(&f, multiplicity)? };
            product = ring.multiply(&product, &power)?;
        }
        Ok(product)
    }
}

fn merge(parts: &mut Vec<(Poly, Powers)>, f: Poly, powers: Powers) {
    match parts.iter_mut().find(|part| part.0 == f) {
        Some((_, sums)) => *sums = [sums[0] + powers[0], sums[1] + powers[1]],
        None => parts.push((f, powers)),
    }
}
