//! Sums of products with a monomial in 128 bits, in no order.

use dashu_int::UBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

use super::evaluation::proven_bound;
use super::square::Square;
use crate::algebra::modular::Field;
use crate::algebra::{Exponent, Poly, Ring};
use crate::base::{Context, Result};

/// The bits of each exponent in a key. The first variable is highest, so keys sort as monomials do.
pub(crate) struct Layout(Vec<u32>);

impl Layout {
    /// `None` unless exponents up to these fit in so many bits.
    pub fn new(degrees: &[u32], bits: u32) -> Option<Self> {
        let widths: Vec<_> = degrees.iter().map(|d| u32::BITS - d.leading_zeros()).collect();
        let fits = widths.iter().all(|&width| width <= Exponent::BITS);
        (fits && widths.iter().sum::<u32>() <= bits).then_some(Self(widths))
    }

    /// Keys add like exponents, even where one overflows on the way to a result that fits.
    #[inline]
    pub fn pack(&self, exponents: &[Exponent]) -> u128 {
        self.0.iter().zip(exponents).fold(0, |key, (bits, &e)| (key << bits) + u128::from(e))
    }

    #[inline]
    pub fn unpack(&self, mut key: u128, exponents: &mut [Exponent]) {
        for (exponent, bits) in exponents.iter_mut().zip(&self.0).rev() {
            (*exponent, key) = ((key & ((1 << bits) - 1)) as Exponent, key >> bits);
        }
    }
}

/// Distinct monomials, with coefficients that are not zero.
pub(super) type Terms = Vec<(u128, i128)>;

/// A way to pack every minor of a matrix.
pub(super) struct Packing {
    layout: Layout,
    field: Option<Field>,
}

impl Packing {
    /// `None` unless the exponents and the coefficients are sure to fit.
    pub fn new(ring: Ring, square: &Square) -> Option<Self> {
        let entries: Vec<_> = square.plain().iter().flatten().collect();
        let bound = proven_bound(&entries, square.order(), square.variables);
        let layout = Layout::new(&bound.degrees, u128::BITS)?;
        let norm = |column: &Vec<Poly>| {
            let terms = column.iter().flat_map(Poly::terms);
            terms.map(|term| term.0.unsigned_abs()).sum::<UBig>().max(UBig::ONE)
        };
        let small = || square.plain().iter().map(norm).product::<UBig>().bit_len() < 127;
        let field = ring.modulus.and_then(Field::new);
        (field.is_some() || small()).then_some(Self { layout, field })
    }

    pub fn pack(&self, f: &Poly) -> Terms {
        f.terms().map(|(c, e)| (self.layout.pack(e), c.try_into().unwrap_or(0))).collect()
    }

    pub fn unpack(&self, mut terms: Terms) -> Poly {
        terms.sort_unstable_by_key(|term| !term.0);
        let (mut f, mut exponents) =
            (Poly::zero(self.layout.0.len()), vec![0; self.layout.0.len()]);
        for (key, c) in terms {
            self.layout.unpack(key, &mut exponents);
            f.push(c.into(), &exponents);
        }
        f
    }

    /// The sum of these products, each negated if its flag is set.
    pub fn sum(&self, cx: &Context, products: &[(&Terms, &Terms, bool)]) -> Result<Terms> {
        let mut table = Table::<i128>::default();
        for &(short, long, negate) in products {
            for &(monomial, c) in short {
                if long.len() > 256 {
                    cx.checkpoint()?;
                }
                table.reserve(long.len());
                if let Some(field) = self.field {
                    let c = if negate { field.neg(c as u64) } else { c as u64 };
                    for &(key, other) in long {
                        let sum = table.entry(key + monomial);
                        *sum = field.add(*sum as u64, field.mul(c, other as u64)).into();
                    }
                } else {
                    let c = if negate { -c } else { c };
                    long.iter().for_each(|&(key, other)| *table.entry(key + monomial) += c * other);
                }
            }
        }
        Ok(table.into_terms())
    }
}

/// Terms in the order of their arrival, and an open-addressed index to them.
#[derive(Default)]
pub(crate) struct Table<C> {
    terms: Vec<(u128, C)>,
    /// One more than the place of a term, or 0.
    slots: Vec<u32>,
}

impl<C: Default + PartialEq> Table<C> {
    pub fn len(&self) -> usize {
        self.terms.len()
    }

    /// Without those whose coefficients are zero.
    pub fn into_terms(mut self) -> Vec<(u128, C)> {
        self.terms.retain(|term| term.1 != C::default());
        self.terms.shrink_to_fit();
        self.terms
    }

    /// Makes room for `more` terms, with at most half of the slots taken.
    #[inline]
    pub fn reserve(&mut self, more: usize) {
        let needed = 2 * (self.terms.len() + more);
        if needed > self.slots.len() {
            self.slots = vec![0; (2 * needed).next_power_of_two()];
            for place in 0..self.terms.len() {
                let slot = self.slot(self.terms[place].0);
                self.slots[slot] = place as u32 + 1;
            }
        }
    }

    #[inline]
    fn slot(&self, key: u128) -> usize {
        const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
        let folded =
            u128::from(key as u64 ^ ((key >> 64) as u64).wrapping_mul(ODD)) * u128::from(ODD);
        let hash = (folded as u64 ^ (folded >> 64) as u64).wrapping_mul(ODD);
        let mut slot = (hash >> (self.slots.len().leading_zeros() + 1)) as usize;
        while self.slots[slot] != 0 && self.terms[self.slots[slot] as usize - 1].0 != key {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    /// There must be room for it.
    #[inline]
    pub fn entry(&mut self, key: u128) -> &mut C {
        let slot = self.slot(key);
        if self.slots[slot] == 0 {
            self.terms.push((key, C::default()));
            self.slots[slot] = self.terms.len() as u32;
        }
        &mut self.terms[self.slots[slot] as usize - 1].1
    }
}
