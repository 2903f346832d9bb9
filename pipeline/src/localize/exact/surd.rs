//! Sums of rational multiples of square roots of integers, in which zero is recognised exactly.

use std::cmp::Ordering;

use dashu_int::UBig;
use dashu_int::ops::{BitTest, Gcd, SquareRootRem};

use crate::algebra::real::Ball;
use crate::algebra::{Integer, Rational};

/// The most terms, and the most bits of one, that are worth keeping exact.
const MAX_TERMS: usize = 8;
const MAX_BITS: usize = 1 << 14;

/// The terms q·√r. No q is zero, no r but 1 is a square, and no product of two is a square.
/// Such roots are linearly independent over the rationals, so only the empty sum is zero.
#[derive(Clone, Default)]
pub(super) struct Surd(Vec<(Rational, UBig)>);

fn exact_root(square: &UBig) -> Option<UBig> {
    let (root, rest) = square.sqrt_rem();
    rest.is_zero().then_some(root)
}

impl Surd {
    pub fn rational(value: Rational) -> Self {
        Self::term(value, UBig::ONE)
    }

    fn term(factor: Rational, radicand: UBig) -> Self {
        match exact_root(&radicand) {
            _ if factor.is_zero() || radicand.is_zero() => Self::default(),
            Some(root) if !root.is_one() => Self(vec![(factor * root, UBig::ONE)]),
            _ => Self(vec![(factor, radicand)]),
        }
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn to_rational(&self) -> Option<Rational> {
        match &self.0[..] {
            [] => Some(Rational::ZERO),
            [(factor, radicand)] if radicand.is_one() => Some(factor.clone()),
            _ => None,
        }
    }

    /// Its size in bits, unless it is too large to go on with.
    pub fn size(&self) -> Option<usize> {
        let bits = |(q, r): &(Rational, UBig)| {
            q.numerator().bit_len() + q.denominator().bit_len() + r.bit_len()
        };
        let size = self.0.iter().map(bits).sum();
        (self.0.len() <= MAX_TERMS && size <= MAX_BITS).then_some(size)
    }

    pub fn negated(&self) -> Self {
        Self(self.0.iter().map(|(factor, radicand)| (-factor, radicand.clone())).collect())
    }

    pub fn plus(mut self, other: &Self) -> Self {
        for (factor, radicand) in &other.0 {
            self.absorb(factor, radicand);
        }
        self
    }

    fn absorb(&mut self, factor: &Rational, radicand: &UBig) {
        for (i, (q, r)) in self.0.iter_mut().enumerate() {
            if r == radicand {
                *q += factor;
            } else if let Some(root) = exact_root(&(&*r * radicand)) {
                // √s = √(rs)/r · √r. The smaller radicand stays.
                let ratio = |r: &UBig| Rational::from_parts(root.clone().into(), r.clone());
                if *r < *radicand {
                    *q += factor * ratio(r);
                } else {
                    (*q, *r) = (factor + &*q * ratio(radicand), radicand.clone());
                }
            } else {
                continue;
            }
            if q.is_zero() {
                self.0.remove(i);
            }
            return;
        }
        self.0.push((factor.clone(), radicand.clone()));
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self::default();
        for (p, r) in &self.0 {
            for (q, s) in &other.0 {
                if r.is_one() || s.is_one() {
                    product.absorb(&(p * q), r.max(s));
                } else {
                    let common = r.gcd(s);
                    let radicand = (r / &common) * (s / &common);
                    product = product.plus(&Self::term(p * q * common, radicand));
                }
            }
        }
        product
    }

    /// The inverse, of one term or two.
    pub fn inverse(&self) -> Option<Self> {
        match &self.0[..] {
            [(q, r)] => Some(Self(vec![(Rational::ONE / (q * r), r.clone())])),
            [(p, r), (q, s)] => {
                let norm = p * p * r - q * q * s;
                Some(Self(vec![(p / &norm, r.clone()), (-q / norm, s.clone())]))
            }
            _ => None,
        }
    }

    /// The square root of a positive number, if it is rational or a + b√r with a square norm.
    pub fn sqrt(&self) -> Option<Self> {
        let root = |q: Rational| {
            let (numerator, denominator) = q.into_parts();
            let top = UBig::try_from(numerator).ok()?;
            let (radicand, divisor) = match exact_root(&denominator) {
                Some(root) => (top, root),
                None => (top * &denominator, denominator),
            };
            Some(Self::term(Rational::from_parts(Integer::ONE, divisor), radicand))
        };
        let (a, b, r) = match &self.0[..] {
            [(a, one), (b, r)] | [(b, r), (a, one)] if one.is_one() => (a, b, r),
            _ => return root(self.to_rational()?),
        };
        let norm = root(a * a - b * b * r)?.to_rational()?;
        let two = Rational::from(2);
        let (large, small) = (root((a + &norm) / &two)?, root((a - norm) / two)?);
        Some(large.plus(&if *b < Rational::ZERO { small.negated() } else { small }))
    }

    /// A ball around it with `bits` good bits, however much the terms cancel.
    pub fn ball(&self, bits: u32) -> Ball {
        let mut working = bits + 16;
        loop {
            let mut sum = Ball::zero();
            for (factor, radicand) in &self.0 {
                let mut term = Ball::from_rational(factor, working);
                let square = Ball::from_integer(&radicand.clone().into(), working);
                if let Some(root) =
                    Some(square).filter(|_| !radicand.is_one()).and_then(|s| s.sqrt())
                {
                    term = &term * &root;
                }
                sum = &sum + &term;
            }
            if sum.radius_below(sum.magnitude() - bits as isize) {
                return sum;
            }
            working *= 2;
        }
    }

    pub fn sign(&self) -> Ordering {
        match &self.0[..] {
            [(factor, _)] => factor.cmp(&Rational::ZERO),
            _ => self.ball(32).sign().unwrap_or(Ordering::Equal),
        }
    }
}
