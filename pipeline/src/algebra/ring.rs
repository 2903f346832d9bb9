//! Polynomials over the integers or modulo a prime, behind one set of operations.

use std::cmp::Ordering;

use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};

use super::cas::conventions::{
    Resultant, check_divisor, check_product, common_ring, exponent_limit,
};
use super::cas::residues;
use super::kernel::line;
use super::modular::Field;
use super::size::product_terms;
use super::{Exponent, Factorization, Integer, Poly};
use crate::base::{Cause, Context, Place, Result, Setting};

/// Up to this many products of terms, sorting them is quicker than a trip to the CAS.
const SMALL_PRODUCT: usize = 32;

/// Where coefficients live, and what may be spent on arithmetic.
///
/// With a modulus P, operands and results have coefficients in 0..P; [`Ring::reduce`] makes them so.
#[derive(Clone, Copy)]
pub(crate) struct Ring<'a> {
    pub cx: &'a Context<'a>,
    pub modulus: Option<u64>,
}

/// Refuses a modulus that is not a prime.
pub(crate) fn require_prime(modulus: Option<u64>) -> Result<()> {
    let Some(modulus) = modulus.filter(|&modulus| Field::new(modulus).is_none()) else {
        return Ok(());
    };
    let why = format!("the modulus must be a prime, and {modulus} is not");
    Err(Cause::Invalid.fault(why).about(Place::Setting(Setting::Modulus)))
}

impl Context<'_> {
    /// The polynomials modulo a prime, or else over the integers.
    pub(crate) fn ring(&self, modulus: Option<u64>) -> Result<Ring<'_>> {
        require_prime(modulus)?;
        Ok(Ring { cx: self, modulus })
    }
}

impl Ring<'_> {
    /// With a context of its own.
    #[cfg(test)]
    pub(crate) fn within(modulus: Option<u64>, bytes: u64) -> Self {
        Box::leak(Box::new(Context::default().with_max_memory(bytes))).ring(modulus).unwrap()
    }

    /// A coefficient in its normal form.
    pub(crate) fn residue(self, value: Integer) -> Integer {
        let Some(prime) = self.modulus else { return value };
        let remainder: i128 = value % i128::from(prime);
        (if remainder < 0 { remainder + i128::from(prime) } else { remainder }).into()
    }

    /// The inverse of a residue that is not zero; `None` over the integers.
    pub(crate) fn inverse(self, value: &Integer) -> Option<Integer> {
        let mut r = (i128::from(self.modulus?), i128::try_from(value).ok()?);
        let mut s = (0, 1);
        while r.1 != 0 {
            (r, s) = ((r.1, r.0 % r.1), (s.1, s.0 - r.0 / r.1 * s.1));
        }
        Some(self.residue(s.0.into()))
    }

    fn map(self, f: &Poly, change: &dyn Fn(&Integer) -> Integer) -> Poly {
        let mut image = Poly::zero(f.variables());
        f.terms().for_each(|(c, monomial)| image.push(self.residue(change(c)), monomial));
        image
    }

    pub(crate) fn reduce(self, f: &Poly) -> Poly {
        self.map(f, &Integer::clone)
    }

    pub(crate) fn neg(self, f: &Poly) -> Poly {
        self.map(f, &|c| -c)
    }

    pub(crate) fn scale(self, f: &Poly, by: &Integer) -> Poly {
        self.map(f, &|c| c * by)
    }

    pub(crate) fn add(self, f: &Poly, g: &Poly) -> Poly {
        self.merge(f, g, false)
    }

    pub(crate) fn sub(self, f: &Poly, g: &Poly) -> Poly {
        self.merge(f, g, true)
    }

    fn merge(self, f: &Poly, g: &Poly, subtract: bool) -> Poly {
        let mut sum = Poly::zero(f.variables());
        let mut left = f.terms().peekable();
        for (c, monomial) in g.terms() {
            let mut c = if subtract { -c } else { c.clone() };
            while let Some(&(own, exponents)) = left.peek() {
                match exponents.cmp(monomial) {
                    Ordering::Greater => sum.push(own.clone(), exponents),
                    Ordering::Equal => c += own,
                    Ordering::Less => break,
                }
                left.next();
            }
            sum.push(self.residue(c), monomial);
        }
        left.for_each(|(c, monomial)| sum.push(c.clone(), monomial));
        sum
    }

    /// The product, unless it is predicted not to fit in memory.
    pub(crate) fn multiply(self, f: &Poly, g: &Poly) -> Result<Poly> {
        self.cx.checkpoint()?;
        check_product(&[(f, 1), (g, 1)])?;
        let (f, g) = if f.term_count() <= g.term_count() { (f, g) } else { (g, f) };
        self.check_room(f, g)?;
        if f.term_count() > 1 && f.term_count() * g.term_count() > SMALL_PRODUCT {
            return match self.modulus {
                None => self.cx.cas()?.multiply(f, g),
                Some(prime) => residues::multiply(f, g, prime),
            };
        }
        let (mut product, mut sum) = (Poly::zero(f.variables()), vec![0; f.variables()]);
        for (a, first) in f.terms() {
            let mut row = Poly::zero(f.variables());
            for (b, second) in g.terms() {
                sum.iter_mut().zip(first).zip(second).for_each(|((sum, x), y)| *sum = x + y);
                row.push(self.residue(a * b), &sum);
            }
            product = if product.is_zero() { row } else { self.add(&product, &row) };
        }
        Ok(product)
    }

    /// The memory that a term takes, here and in the CAS at once.
    pub(crate) fn term_bytes(self, variables: usize, bits: u64) -> f64 {
        let limbs = if self.modulus.is_some() || bits < 62 { 0 } else { 48 + bits / 4 };
        (80 + 6 * variables as u64 + limbs) as f64
    }

    /// The CAS ends the process when memory runs out, so it is given no product that may not fit.
    fn check_room(self, f: &Poly, g: &Poly) -> Result<()> {
        let bits = |f: &Poly| f.terms().map(|term| term.0.bit_len() as u64).max().unwrap_or(0);
        let room = self.cx.max_memory() as f64 / self.term_bytes(f.variables(), bits(f) + bits(g));
        if f.term_count() as f64 * g.term_count() as f64 <= room {
            return Ok(());
        }
        let terms = product_terms(f, g);
        if terms <= room {
            return Ok(());
        }
        Err(Cause::Memory.fault(format!(
            "a product of polynomials of {} and {} terms would have about {terms:.1e} terms and \
             take {:.1e} bytes, and the memory allowed is {:.1e} bytes",
            f.term_count(),
            g.term_count(),
            terms / room * self.cx.max_memory() as f64,
            self.cx.max_memory() as f64
        )))
    }

    /// A power; 0⁰ is 1.
    pub(crate) fn power(self, f: &Poly, exponent: u32) -> Result<Poly> {
        if f.degree() > 0 {
            let small = Exponent::try_from(exponent);
            check_product(&[(f, small.map_err(|_| exponent_limit())?)])?;
        }
        let mut power = Poly::constant(f.variables(), 1);
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            power = self.multiply(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.multiply(&power, f)?;
            }
        }
        Ok(power)
    }

    /// The quotient, or `None` if it is not a polynomial of this ring. A zero `g` is an error.
    pub(crate) fn divide(self, f: &Poly, g: &Poly) -> Result<Option<Poly>> {
        self.cx.checkpoint()?;
        check_divisor(g)?;
        common_ring([f, g])?;
        if f.is_zero() {
            return Ok(Some(f.clone()));
        }
        if let (1, Some((c, monomial))) = (g.term_count(), g.terms().next()) {
            return Ok(self.divide_by_term(f, c, monomial));
        }
        if g.degrees().iter().zip(f.degrees()).any(|(&own, other)| own > other) {
            return Ok(None);
        }
        match self.modulus {
            None => self.cx.cas()?.divide(f, g),
            Some(prime) => residues::divide(f, g, prime),
        }
    }

    fn divide_by_term(self, f: &Poly, divisor: &Integer, monomial: &[Exponent]) -> Option<Poly> {
        let inverse = self.inverse(divisor);
        let (mut quotient, mut rest) = (Poly::zero(f.variables()), monomial.to_vec());
        for (c, exponents) in f.terms() {
            for ((rest, own), taken) in rest.iter_mut().zip(exponents).zip(monomial) {
                *rest = own.checked_sub(*taken)?;
            }
            let c = match &inverse {
                Some(inverse) => self.residue(c * inverse),
                None => (c % divisor).is_zero().then(|| c / divisor)?,
            };
            quotient.push(c, &rest);
        }
        Some(quotient)
    }

    /// Splits into a constant times a polynomial that is primitive with a positive first
    /// coefficient, or monic modulo a prime. Zero has the constant 0.
    pub(crate) fn normalise(self, f: Poly) -> (Integer, Poly) {
        let first = f.terms().next().map(|term| term.0.clone());
        match first.and_then(|first| Some((self.inverse(&first)?, first))) {
            Some((_, first)) if first.is_one() => (first, f),
            Some((inverse, first)) => (first, self.scale(&f, &inverse)),
            None => f.into_primitive(),
        }
    }

    /// The greatest common divisor: as [`super::Backend::gcd`] over the integers, and monic modulo a prime.
    pub(crate) fn gcd(self, f: &Poly, g: &Poly) -> Result<Poly> {
        self.cx.checkpoint()?;
        let variables = common_ring([f, g])?;
        let (f, g) = if f.term_count() <= g.term_count() { (f, g) } else { (g, f) };
        if let (1, Some((first, monomial))) = (f.term_count(), f.terms().next()) {
            let mut content =
                if self.modulus.is_some() { 1_u8.into() } else { first.unsigned_abs() };
            let mut least = monomial.to_vec();
            for (c, exponents) in g.terms() {
                if !content.is_one() {
                    content = content.gcd(c.unsigned_abs());
                }
                least.iter_mut().zip(exponents).for_each(|(least, &e)| *least = e.min(*least));
            }
            let mut gcd = Poly::zero(variables);
            gcd.push(content.into(), &least);
            return Ok(gcd);
        }
        match self.modulus {
            None => self.cx.cas()?.gcd(f, g),
            Some(prime) => residues::gcd(f, g, prime),
        }
    }

    /// As [`super::Backend::factor`]. Modulo a prime the factors are monic.
    pub(crate) fn factor(self, f: &Poly) -> Result<Factorization> {
        self.cx.checkpoint()?;
        let (constant, f) = self.normalise(f.clone());
        let mut least = f.degrees();
        for (_, exponents) in f.terms() {
            least.iter_mut().zip(exponents).for_each(|(least, &e)| *least = e.min(*least));
        }
        let powers = least.iter().enumerate().filter(|power| *power.1 > 0);
        let mut factors: Vec<_> =
            powers.map(|(x, &e)| (Poly::variable(f.variables(), x), u32::from(e))).collect();
        let rest = if factors.is_empty() {
            f
        } else {
            self.divide_by_term(&f, &Integer::ONE, &least).unwrap_or(f)
        };
        match (rest.degree(), self.modulus) {
            (0, _) => {}
            (1, _) => factors.push((rest, 1)),
            (_, None) if has_witness(self.cx, &rest)? => factors.push((rest, 1)),
            (_, None) => factors.extend(self.cx.cas()?.factor(&rest)?.factors),
            (_, Some(prime)) => {
                let found = residues::factors(&rest, prime)?.into_iter();
                factors.extend(found.map(|(factor, power)| (self.normalise(factor).1, power)));
            }
        }
        Ok(Factorization::sorted(constant, factors))
    }

    /// As [`super::Backend::resultant`]. Modulo a prime the degrees are those of the reduced operands.
    pub(crate) fn resultant(self, f: &Poly, g: &Poly, variable: usize) -> Result<Poly> {
        match (Resultant::of(f, g, variable)?, self.modulus) {
            (Resultant::Zero, _) => Ok(Poly::zero(f.variables())),
            (Resultant::Power(base, exponent), _) => self.power(base, exponent.into()),
            (Resultant::Plain { .. }, None) => self.cx.cas()?.resultant(f, g, variable),
            (Resultant::Plain { high, low, negate }, Some(prime)) => {
                let resultant = residues::resultant(high, low, variable, prime)?;
                Ok(if negate { self.neg(&resultant) } else { resultant })
            }
        }
    }
}

/// Whether a line proves a polynomial irreducible, where looking for one costs less than factoring.
fn has_witness(cx: &Context, f: &Poly) -> Result<bool> {
    let degree = f.degree() as usize;
    let is_worth = f.term_count() >= 200.max(degree * degree) && degree <= 64;
    let found = is_worth && line::witness(f, &|| cx.is_cancelled()).is_some();
    cx.checkpoint().map(|()| found)
}
