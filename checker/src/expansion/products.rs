//! An A or a B as a sum of products: how it is cut by a variable, and how it is multiplied out. A
//! monomial has a byte for each variable, the first in the highest.

use std::collections::BTreeMap;

use super::number::{Bound, Number};
use crate::arithmetic::sparse::{Stop, Term};

/// The most variables.
pub const VARIABLES: usize = 16;

/// The most entries of the array in which products are added up.
const ARRAY: u64 = 1 << 18;

pub fn exponent(monomial: u128, variable: usize) -> usize {
    monomial.to_le_bytes()[VARIABLES - 1 - variable].into()
}

pub fn power(variable: usize, exponent: usize) -> u128 {
    (exponent as u128) << (8 * (VARIABLES - 1 - variable))
}

pub fn degree(monomial: u128) -> usize {
    monomial.to_le_bytes().into_iter().map(usize::from).sum()
}

/// An integer times two lists of terms, whose monomials descend.
pub type Product<'a, C> = (i64, [&'a [Term<C>]; 2]);

/// An A or a B, or a part of one. It is homogeneous.
pub type Factor<'a, C> = Vec<Product<'a, C>>;

/// The number of pairs of terms.
pub fn cost<C>(factor: &[Product<C>]) -> u64 {
    let pairs = |(_, [p, q]): &Product<C>| (p.len() as u64).saturating_mul(q.len() as u64);
    factor.iter().map(pairs).fold(0, u64::saturating_add)
}

/// The parts by the exponent of a variable. Each list agrees in the variables before it.
pub fn cut<'a, C>(factor: &[Product<'a, C>], variable: usize) -> BTreeMap<usize, Factor<'a, C>> {
    let (mut parts, mut runs) = (BTreeMap::<_, Vec<_>>::new(), [Vec::new(), Vec::new()]);
    for &(by, lists) in factor {
        for (mut list, runs) in lists.into_iter().zip(&mut runs) {
            runs.clear();
            while let Some(e) = list.first().map(|term| exponent(term.0, variable)) {
                let length = list.partition_point(|term| exponent(term.0, variable) == e);
                runs.push((e, &list[..length]));
                list = &list[length..];
            }
        }
        for &(i, p) in &runs[0] {
            runs[1].iter().for_each(|&(j, q)| parts.entry(i + j).or_default().push((by, [p, q])));
        }
    }
    parts
}

/// What is given each term, in descending order.
type Sink<'a, C> = &'a mut dyn FnMut(Term<C>) -> Result<(), Stop>;

/// Multiplies out a factor, whose exponents are at most `highest`.
pub fn multiply<C: Number>(
    factor: &[Product<C>],
    highest: &[usize],
    sink: Sink<C>,
) -> Result<(), Stop> {
    // A term of q meets at most one term of p in each coefficient.
    let mut bound = Bound::default();
    for &(by, [p, q]) in factor {
        let mut scaled = Bound::default();
        scaled
            .add_product(&Bound::of([&C::from(by)])?, &Bound::of(p.iter().map(|term| &term.1))?)?;
        q.iter().try_for_each(|(_, c)| bound.add_product(&scaled, &Bound::of([c])?))?;
    }
    let variables: Vec<_> = highest.iter().map(|e| e + 1).enumerate().filter(|v| v.1 > 1).collect();
    descend(factor, &variables, &mut Vec::new(), sink)
}

/// The same, where the terms differ only in these variables, each given with a radix above its
/// exponents. The sum is cut until they index a small array, which is all 0 before and after.
fn descend<C: Number>(
    factor: &[Product<C>],
    variables: &[(usize, usize)],
    array: &mut Vec<C>,
    sink: Sink<C>,
) -> Result<(), Stop> {
    let first = |(_, [p, q]): &Product<C>| Some(p.first()?.0 + q.first()?.0);
    let Some(any) = factor.iter().find_map(first) else { return Ok(()) };
    // The exponent of the last variable follows from the degree.
    let (&(last, _), digits) = variables.split_last().unwrap_or((&(0, 1), &[]));
    let size = digits.iter().fold(1, |size, &(_, radix)| (radix as u64).saturating_mul(size));
    if size > ARRAY.min(cost(factor).saturating_mul(16)) {
        let parts = cut(factor, variables[0].0);
        return parts.values().rev().try_for_each(|it| descend(it, &variables[1..], array, sink));
    }
    array.resize(array.len().max(size as usize), C::default());
    let (sums, zero, mut inner) = (&mut array[..size as usize], C::default(), Vec::new());
    let index =
        |monomial| digits.iter().fold(0, |k, &(v, radix)| k * radix + exponent(monomial, v));
    for &(by, [p, q]) in factor {
        let (short, long) = if p.len() < q.len() { (p, q) } else { (q, p) };
        inner.clear();
        inner.extend(long.iter().map(|(monomial, c)| (index(*monomial), c.clone())));
        for (monomial, c) in short {
            add_multiple(sums, index(*monomial), c.clone() * C::from(by), &inner);
        }
    }
    let fixed = any - variables.iter().map(|&(v, _)| power(v, exponent(any, v))).sum::<u128>();
    for (mut k, sum) in sums.iter_mut().enumerate().rev().filter(|(_, sum)| **sum != zero) {
        let mut monomial = fixed;
        for &(v, radix) in digits.iter().rev() {
            (monomial, k) = (monomial + power(v, k % radix), k / radix);
        }
        sink((monomial + power(last, degree(any) - degree(monomial)), std::mem::take(sum)))?;
    }
    Ok(())
}

/// Adds c times each coefficient at its index plus `offset`, which may stand for a negative number.
#[inline(never)]
pub fn add_multiple<C: Number>(sums: &mut [C], offset: usize, c: C, terms: &[(usize, C)]) {
    let (fours, rest) = terms.as_chunks::<4>();
    let mut add =
        |(index, d): &(usize, C)| sums[offset.wrapping_add(*index)] += c.clone() * d.clone();
    fours.iter().for_each(|four| four.iter().for_each(&mut add));
    rest.iter().for_each(add);
}
