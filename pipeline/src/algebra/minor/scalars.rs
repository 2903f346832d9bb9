//! Finite fields with enough elements to take a random point in.

use std::sync::Mutex;

use crate::algebra::modular::{Field, FiniteField};
use crate::algebra::random::Sequence;
use crate::algebra::{Exponent, Integer, Poly, Ring};
use crate::base::Result;

/// A large field has about this many bits, or more.
const BITS: usize = 36;

/// For a quick field, a smaller prime field is extended, to at least `LEAST_SIZE` elements.
const SMALL_PRIME: u64 = 1 << 10;
const LEAST_SIZE: u64 = 1 << 12;

/// A prime field, or its extension by some t. An element is a word.
pub(crate) struct Scalars {
    field: Field,
    degree: usize,
    size: u64,
    form: Form,
}

enum Form {
    Residues,
    /// The coordinates side by side, the constant lowest. These are those of t to the degree.
    Coordinates(Vec<u64>),
    /// Zech's logarithms: i + 1 stands for tⁱ, and 0 for zero.
    Logarithms {
        /// The element with these digits in base p as its coordinates.
        elements: Vec<u32>,
        /// tⁱ + 1.
        successors: Vec<u32>,
    },
}

impl From<Field> for Scalars {
    #[inline]
    fn from(field: Field) -> Self {
        Self { field, degree: 1, size: field.modulus(), form: Form::Residues }
    }
}

/// The coordinates of the powers of t, if it generates the units where tᵏ has the coordinates `rule`.
fn powers(prime: u64, rule: &[u64], size: u64) -> Option<Vec<u32>> {
    let (mut power, mut all) = (vec![0; rule.len()], vec![1]);
    power[0] = 1;
    while (all.len() as u64) < size {
        power.rotate_right(1);
        let top = std::mem::take(&mut power[0]);
        power.iter_mut().zip(rule).for_each(|(digit, r)| *digit = (*digit + top * r) % prime);
        match power.iter().rev().fold(0, |number, digit| number * prime + digit) {
            1 => return (all.len() as u64 == size - 1).then_some(all),
            number => all.push(number as u32),
        }
    }
    None
}

/// The coordinates of tᵏ in an extension of degree k.
fn irreducible_rule(ring: Ring, field: Field, degree: usize) -> Result<Vec<u64>> {
    // The search costs more than a small determinant, and a run has one modulus.
    static LAST: Mutex<(u64, Vec<u64>)> = Mutex::new((0, Vec::new()));
    let prime = field.modulus();
    if let Some(last) = LAST.lock().ok().filter(|last| last.0 == prime) {
        return Ok(last.1.clone());
    }
    let mut numbers = Sequence::new(prime);
    loop {
        let rule: Vec<_> = (0..degree).map(|_| numbers.below(prime)).collect();
        let terms = rule.iter().map(|&c| field.neg(c)).chain([1]).zip(0..);
        let minimal = Poly::from_terms(1, terms.map(|(c, e): (_, Exponent)| (c.into(), [e])));
        if let [(_, 1)] = ring.factor(&minimal)?.factors[..] {
            if let Ok(mut last) = LAST.lock() {
                *last = (prime, rule.clone());
            }
            return Ok(rule);
        }
    }
}

impl Scalars {
    /// For tests that a result rests on: the least extension that is large enough, or the largest
    /// that fits in a word.
    pub(super) fn large(field: Field, ring: Ring) -> Result<Self> {
        let (base, prime) = (Self::from(field), field.modulus());
        let is_enough = |&degree: &usize| prime.saturating_pow(degree as u32) >> BITS > 0;
        let degree = (1..BITS).find(is_enough).unwrap_or(BITS).min(64 / base.width());
        if degree == 1 {
            return Ok(base);
        }
        let form = Form::Coordinates(irreducible_rule(ring, field, degree)?);
        Ok(Self { field, degree, size: prime.pow(degree as u32), form })
    }

    /// For samples that only guide a choice: small enough for tables.
    pub fn quick(field: Field) -> Self {
        let prime = field.modulus();
        if prime >= SMALL_PRIME {
            return field.into();
        }
        let degree = (LEAST_SIZE - 1).ilog(prime) + 1;
        let (size, mut numbers) = (prime.pow(degree), Sequence::new(prime));
        let powers = loop {
            let rule: Vec<_> = (0..degree).map(|_| numbers.below(prime)).collect();
            if let Some(powers) = powers(prime, &rule, size) {
                break powers;
            }
        };
        let mut elements = vec![0; size as usize];
        (1..).zip(&powers).for_each(|(element, &number)| elements[number as usize] = element);
        let p = prime as u32;
        let successors =
            powers.iter().map(|n| elements[(n - n % p + (n + 1) % p) as usize]).collect();
        let form = Form::Logarithms { elements, successors };
        Self { field, degree: degree as usize, size, form }
    }

    /// An element other than zero, of a [`quick`](Self::quick) field.
    pub fn random(&self, numbers: &mut Sequence) -> u64 {
        1 + numbers.below(self.size - 1)
    }

    /// The bits of a coordinate.
    #[inline]
    fn width(&self) -> usize {
        (self.field.modulus() - 1).ilog2() as usize + 1
    }

    #[inline]
    fn coordinate(&self, a: u64, index: usize) -> u64 {
        a >> (index * self.width()) & u64::MAX >> (64 - self.width())
    }

    #[inline]
    pub(super) fn assemble(&self, mut coordinate: impl FnMut(usize) -> u64) -> u64 {
        (0..self.degree).map(|i| coordinate(i) << (i * self.width())).sum()
    }

    #[inline]
    fn residue(&self, residue: u64) -> u64 {
        match &self.form {
            Form::Logarithms { elements, .. } => elements[residue as usize].into(),
            _ => residue,
        }
    }

    #[inline]
    pub fn integer(&self, value: &Integer) -> u64 {
        self.residue(self.field.integer(value))
    }

    #[inline]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        match &self.form {
            Form::Residues => self.field.add(a, b),
            Form::Coordinates(_) if self.field.modulus() == 2 => a ^ b,
            Form::Coordinates(_) => self.extended_sum(a, b),
            Form::Logarithms { .. } if a == 0 || b == 0 => a + b,
            Form::Logarithms { successors, .. } => {
                self.add_logarithms(a.min(b), successors[a.abs_diff(b) as usize].into())
            }
        }
    }

    #[inline]
    pub fn neg(&self, a: u64) -> u64 {
        match self.form {
            Form::Residues => self.field.neg(a),
            _ => self.mul(self.residue(self.field.modulus() - 1), a),
        }
    }

    #[inline]
    fn add_logarithms(&self, a: u64, b: u64) -> u64 {
        match (a, b) {
            (0, _) | (_, 0) => 0,
            _ if a + b > self.size => a + b - self.size,
            _ => a + b - 1,
        }
    }

    fn extended_sum(&self, a: u64, b: u64) -> u64 {
        self.assemble(|i| self.field.add(self.coordinate(a, i), self.coordinate(b, i)))
    }

    fn extended_product(&self, a: u64, b: u64, rule: &[u64]) -> u64 {
        let degree = rule.len();
        if a < self.field.modulus() {
            return self.assemble(|i| self.field.mul(a, self.coordinate(b, i)));
        }
        if self.field.modulus() == 2 {
            let minimal = rule.iter().rev().fold(1, |bits, c| bits << 1 | c);
            let step = |x: u64, i| (x << 1) ^ ((x >> (degree - 1)) * minimal) ^ ((a >> i & 1) * b);
            return (0..degree).rev().fold(0, step);
        }
        let (mut sums, mut right) = ([0_u128; 2 * BITS], [0; BITS]);
        (0..degree).for_each(|i| right[i] = self.coordinate(b, i));
        let add = |sums: &mut [u128], scale: u64, row: &[u64]| {
            if scale != 0 {
                sums.iter_mut().zip(row).for_each(|(sum, &c)| *sum += u128::from(scale * c));
            }
        };
        (0..degree).for_each(|i| add(&mut sums[i..], self.coordinate(a, i), &right[..degree]));
        for i in (0..degree - 1).rev() {
            let top = self.field.reduce(sums[i + degree]);
            add(&mut sums[i..], top, rule);
        }
        self.assemble(|i| self.field.reduce(sums[i]))
    }

    pub fn power(&self, base: u64, exponent: u64) -> u64 {
        match self.form {
            Form::Residues => self.field.power(base, exponent),
            Form::Logarithms { .. } if base > 0 => (base - 1) * exponent % (self.size - 1) + 1,
            _ => (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |x, bit| {
                let square = self.mul(x, x);
                if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
            }),
        }
    }

    /// The value of a term at a point.
    #[inline]
    pub fn term(&self, coefficient: u64, point: &[u64], exponents: &[Exponent]) -> u64 {
        let powers = point.iter().zip(exponents).filter(|power| *power.1 > 0);
        powers.fold(coefficient, |c, (&x, &e)| self.mul(c, self.power(x, e.into())))
    }

    /// Subtracts `scale` times `other` from `row`.
    #[inline]
    pub(super) fn subtract_multiple(&self, row: &mut [u64], scale: u64, other: &[u64]) {
        let (field, pairs) = (self.field, row.iter_mut().zip(other));
        if let Form::Residues = self.form {
            pairs.for_each(|(a, &b)| *a = field.sub(*a, field.mul(scale, b)));
        } else {
            let (scale, pairs) = (self.neg(scale), pairs.filter(|pair| *pair.1 != 0));
            pairs.for_each(|(a, &b)| *a = self.add(*a, self.mul(scale, b)));
        }
    }
}

impl FiniteField for Scalars {
    #[inline]
    fn mul(&self, a: u64, b: u64) -> u64 {
        match &self.form {
            Form::Residues => self.field.mul(a, b),
            Form::Coordinates(rule) => self.extended_product(a, b, rule),
            Form::Logarithms { .. } => self.add_logarithms(a, b),
        }
    }

    fn inverse(&self, a: u64) -> u64 {
        match self.form {
            Form::Residues => self.field.inverse(a),
            _ => self.power(a, self.size - 2),
        }
    }

    #[inline]
    fn subtract_terms(&self, row: &mut [u64], scale: u64, terms: &[(usize, u64)]) {
        if let Form::Residues = self.form {
            return self.field.subtract_terms(row, scale, terms);
        }
        let scale = self.neg(scale);
        terms.iter().for_each(|&(at, c)| row[at] = self.add(row[at], self.mul(scale, c)));
    }
}
