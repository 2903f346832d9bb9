//! The coefficients of an expansion, and the bound that lets a loop go without tests for overflow.

use std::ops::{AddAssign, Div, Mul};

use num_bigint::BigInt;

use crate::arithmetic::coefficient::Coefficient;
use crate::arithmetic::sparse::Stop;

/// Its `+=` and `*` may wrap. They are only for sums whose [`Bound`] has been found.
pub trait Number:
    Coefficient
    + Ord
    + AddAssign
    + Mul<Output = Self>
    + Div<Output = Self>
    + From<i64>
    + Into<BigInt>
    + TryInto<i64>
{
}

impl Number for i64 {}
impl Number for i128 {}
impl Number for BigInt {}

/// A bound on absolute values. It is computed with every test, so what it bounds fits the type.
#[derive(Default)]
pub struct Bound<C>(C);

impl<C: Number> Bound<C> {
    pub fn of<'a>(values: impl IntoIterator<Item = &'a C>) -> Result<Self, Stop>
    where
        C: 'a,
    {
        let (zero, mut negated) = (C::default(), C::default());
        let (low, high) = values.into_iter().fold((&zero, &zero), |(l, h), c| (l.min(c), h.max(c)));
        negated.add_product(low, &C::from(-1i8)).ok_or(Stop::Overflow)?;
        Ok(Self(negated.max(high.clone())))
    }

    pub fn add_product(&mut self, a: &Self, b: &Self) -> Result<(), Stop> {
        self.0.add_product(&a.0, &b.0).ok_or(Stop::Overflow)
    }
}
