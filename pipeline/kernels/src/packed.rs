//! Polynomials whose monomials are single words, so that multiplying monomials is adding.

use crate::coefficient::Coefficient;
use crate::{Attempt, Exponent, Obstacle, Poly};

/// Where each exponent lies in a key. The first variable is highest, so keys sort as monomials do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    /// The lowest bit and the largest exponent of each variable.
    fields: Vec<(u32, u64)>,
    /// The bit above each field, into which an overflow would carry.
    carries: u64,
}

impl Layout {
    /// The tightest layout that holds these degrees.
    pub fn holding(degrees: &[u32]) -> Attempt<Self> {
        Self::with_widths(degrees.iter().map(|degree| u32::BITS - degree.leading_zeros()))
    }

    /// Four bits for each variable that occurs, which the vector kernels print and pack.
    pub fn nibbles(degrees: &[u32]) -> Attempt<Self> {
        if degrees.iter().any(|&degree| degree > 15) {
            return Err(Obstacle::Exponents);
        }
        Self::with_widths(degrees.iter().map(|&degree| if degree == 0 { 0 } else { 4 }))
    }

    fn with_widths(widths: impl DoubleEndedIterator<Item = u32>) -> Attempt<Self> {
        let (mut fields, mut carries, mut shift) = (Vec::new(), 0, 0);
        for width in widths.rev() {
            if width > Exponent::BITS || shift + width >= u64::BITS {
                return Err(Obstacle::Exponents);
            }
            fields.push((shift, (1 << width) - 1));
            shift += width;
            carries |= u64::from(width > 0) << shift;
        }
        fields.reverse();
        Ok(Self { fields, carries })
    }

    pub fn variables(&self) -> usize {
        self.fields.len()
    }

    /// The key of the variable itself.
    pub fn unit(&self, variable: usize) -> u64 {
        1 << self.fields[variable].0
    }

    /// The bits of a key that hold its exponent.
    pub fn mask(&self, variable: usize) -> u64 {
        self.fields[variable].1 << self.fields[variable].0
    }

    #[inline]
    pub fn exponent(&self, key: u64, variable: usize) -> u32 {
        let (shift, mask) = self.fields[variable];
        (key >> shift & mask) as u32
    }

    pub fn holds(&self, degrees: &[u32]) -> bool {
        degrees.iter().zip(&self.fields).all(|(&degree, &(_, mask))| u64::from(degree) <= mask)
    }

    pub fn key(&self, exponents: impl IntoIterator<Item = u32>) -> u64 {
        exponents.into_iter().zip(&self.fields).map(|(e, (shift, _))| u64::from(e) << shift).sum()
    }

    /// Zero if and only if the monomial `divisor` divides the monomial `key`.
    #[inline]
    pub fn borrows(&self, key: u64, divisor: u64) -> u64 {
        (key ^ divisor ^ key.wrapping_sub(divisor)) & self.carries
    }
}

/// Non-zero terms in descending order.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Terms<C> {
    pub keys: Vec<u64>,
    pub coefficients: Vec<C>,
}

impl<C> Terms<C> {
    pub fn with_capacity(count: usize) -> Self {
        Self { keys: Vec::with_capacity(count), coefficients: Vec::with_capacity(count) }
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    pub fn push(&mut self, key: u64, coefficient: C) {
        self.keys.push(key);
        self.coefficients.push(coefficient);
    }

    pub fn clear(&mut self) {
        self.keys.clear();
        self.coefficients.clear();
    }

    /// The memory that they take, but for the digits of long coefficients.
    pub fn bytes(&self) -> usize {
        self.len() * (size_of::<u64>() + size_of::<C>())
    }

    /// The terms whose keys pass a test.
    pub fn those(mut self, test: impl Fn(u64) -> bool) -> Self {
        let mut keys = self.keys.iter();
        self.coefficients.retain(|_| keys.next().is_some_and(|&key| test(key)));
        self.keys.retain(|&key| test(key));
        self
    }
}

/// A homogeneous polynomial in some [`Layout`].
#[derive(Clone, Debug)]
pub(crate) struct Packed<C> {
    pub terms: Terms<C>,
    /// The degree in each variable.
    pub degrees: Vec<u32>,
}

impl<C: Coefficient> Packed<C> {
    pub fn new(terms: Terms<C>, layout: &Layout) -> Self {
        // Narrow lanes let the compiler vectorise the maximum on any processor.
        let degree = |&(shift, mask): &(u32, u64)| match mask {
            0 => 0,
            1..=0x7fff => {
                terms.keys.iter().fold(0, |top, key| top.max((key >> shift) as i16 & mask as i16))
                    as u32
            }
            _ => terms.keys.iter().fold(0, |top, key| top.max(key >> shift & mask)) as u32,
        };
        Self { degrees: layout.fields.iter().map(degree).collect(), terms }
    }

    pub fn constant(value: C, layout: &Layout) -> Self {
        Self::new(Terms { keys: vec![0], coefficients: vec![value] }, layout)
    }

    /// The layout must hold the degrees of `poly`.
    pub fn from_poly(poly: &Poly, layout: &Layout) -> Attempt<Self> {
        let parts = Self::coefficients_of(poly, None, layout)?;
        Ok(parts.into_iter().next().unwrap_or_else(|| Self::new(Terms::default(), layout)))
    }

    /// The coefficients of the powers of `variable`, which needs no room in the layout.
    pub fn coefficients_of(
        poly: &Poly,
        variable: Option<usize>,
        layout: &Layout,
    ) -> Attempt<Vec<Self>> {
        let mut parts = Vec::new();
        for (coefficient, exponents) in poly.terms() {
            let power = variable.map_or(0, |x| usize::from(exponents[x]));
            if parts.len() <= power {
                parts.resize_with(power + 1, Terms::default);
            }
            let own = variable.map_or(0, |x| power as u64 * layout.unit(x));
            let key = layout.key(exponents.iter().map(|&e| e.into())) - own;
            parts[power].push(key, C::from_integer(coefficient).ok_or(Obstacle::Coefficients)?);
        }
        Ok(parts.into_iter().map(|terms| Self::new(terms, layout)).collect())
    }

    pub fn into_poly(self, layout: &Layout) -> Poly {
        let variables = layout.variables();
        let mut exponents = Vec::with_capacity(self.terms.len() * variables);
        for key in &self.terms.keys {
            exponents.extend(
                layout.fields.iter().map(|(shift, mask)| (key >> shift & mask) as Exponent),
            );
        }
        let coefficients = self.terms.coefficients.into_iter().map(C::into).collect();
        Poly::from_sorted(variables, exponents, coefficients)
    }

    /// The total degree, which every term has.
    pub fn degree(&self, layout: &Layout) -> u32 {
        let first = self.terms.keys.first().copied().unwrap_or(0);
        (0..layout.variables()).map(|variable| layout.exponent(first, variable)).sum()
    }

    /// The Euclidean norm of the coefficients.
    pub fn norm(&self) -> f64 {
        // Four sums, so that the additions do not wait for one another.
        let mut sums = [0.0; 4];
        for four in self.terms.coefficients.chunks(4) {
            sums.iter_mut().zip(four).for_each(|(sum, c)| *sum += c.to_f64() * c.to_f64());
        }
        sums.iter().sum::<f64>().sqrt()
    }
}
