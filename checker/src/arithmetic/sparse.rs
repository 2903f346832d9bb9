//! Sums of products of sparse polynomials over the integers, exactly.
//!
//! A monomial is a number whose digits are its exponents, each in a radix above the highest that
//! can occur. So multiplying monomials adds their numbers without a carry, and lexicographic order
//! is the order of numbers. A sum of products is cut into *slices* by its leading digits, until
//! the remaining digits index a small array, in which the slice is added up.

use std::cmp::Reverse;
use std::sync::atomic::AtomicU64;

use eliminant_certificates::Block;
use rayon::prelude::*;

use super::coefficient::Coefficient;
use super::stored::Stored;
use crate::limits::{self, Budget};
use crate::{Limit, Refusal};

/// The most entries in the array of a slice.
const DENSE: u64 = 1 << 16;

/// How many slices are cut before the threads share them out.
const TASKS: usize = 256;

/// A monomial and its coefficient.
pub type Term<C> = (u128, C);

/// Terms with their monomials in descending order.
pub type Sparse<C> = Vec<Term<C>>;

/// Two polynomials to multiply, or runs of their terms.
pub type Product<'a, C> = [&'a [Term<C>]; 2];

/// Why an expansion ends early.
#[derive(Debug, PartialEq)]
pub enum Stop {
    /// What should vanish does not.
    NotZero,
    /// The coefficients need a wider type.
    Overflow,
    Refused(Refusal),
}

impl<E: Into<Refusal>> From<E> for Stop {
    fn from(error: E) -> Self {
        Self::Refused(error.into())
    }
}

/// The monomials up to given degrees, and the memory taken so far by polynomials in them.
pub struct Ring<'a> {
    variables: Vec<&'a str>,
    /// `spans[v]` counts the monomials in the variables from v on. The last entry is 1.
    spans: Vec<u128>,
    budget: &'a Budget,
    held: AtomicU64,
}

impl<'a> Ring<'a> {
    /// Nothing loaded or multiplied in this ring may pass these degrees. Any variable that is not
    /// among these is set to 1.
    pub fn new(degrees: &[(&'a str, u64)], budget: &'a Budget) -> Result<Self, Limit> {
        let mut spans = vec![1u128; degrees.len() + 1];
        for (v, &(_, degree)) in degrees.iter().enumerate().rev() {
            spans[v] = spans[v + 1].checked_mul(u128::from(degree) + 1).ok_or(Limit::Monomials)?;
        }
        let variables = degrees.iter().map(|&(name, _)| name).collect();
        Ok(Self { variables, spans, budget, held: 0.into() })
    }

    /// The monomial that is this variable.
    pub fn monomial(&self, variable: &str) -> u128 {
        self.variables.iter().position(|name| *name == variable).map_or(0, |v| self.spans[v + 1])
    }

    /// Accounts for memory that stays in use as long as the ring, and gives the total.
    pub fn hold(&self, count: u64, bytes_each: u64) -> Result<u64, Limit> {
        let held = limits::add(&self.held, count.saturating_mul(bytes_each));
        self.budget.fits(held).map(|()| held)
    }

    /// The terms of a stored polynomial whose exponents pass the filter.
    pub fn load<C: Coefficient>(
        &self,
        polynomial: &Stored,
        filter: impl Fn(&[u32]) -> bool + Sync,
    ) -> Result<Sparse<C>, Stop> {
        let count = polynomial.term_count();
        self.budget.spend(count.saturating_mul(32 + polynomial.bits / 8))?;
        let heap = 8 * C::heap_words([C::from(1)].iter());
        self.budget.fits(self.hold(0, 0)? + count * (size_of::<Term<C>>() as u64 + heap))?;
        let units: Vec<_> = polynomial.variables().iter().map(|v| self.monomial(v)).collect();
        let mut terms: Sparse<C> = rayon::iter::repeat_n(Term::default(), count as usize).collect();
        terms.par_chunks_mut(Block::TERMS).enumerate().try_for_each(|(index, terms)| {
            let block = polynomial.packed.block(index)?;
            for (term, (coefficient, exponents)) in terms.iter_mut().zip(block.iter()) {
                if filter(exponents) {
                    let monomial = exponents.iter().zip(&units).map(|(&e, x)| u128::from(e) * x);
                    *term = (monomial.sum(), C::new(coefficient).ok_or(Stop::Overflow)?);
                }
            }
            Ok::<_, Stop>(())
        })?;
        terms.retain(|(_, coefficient)| *coefficient != C::default());
        terms.shrink_to_fit();
        terms.sort_unstable_by_key(|&(monomial, _)| Reverse(monomial));
        self.hold(terms.len() as u64, size_of::<Term<C>>() as u64 + heap)?;
        Ok(terms)
    }

    /// The sum of these products, with no term zero or repeated.
    pub fn sum<C: Coefficient>(&self, products: &[Product<C>]) -> Result<Sparse<C>, Stop> {
        let pieces = self.expand(products, false)?;
        let count = pieces.iter().map(Vec::len).sum();
        self.budget.fits(self.hold(0, 0)? + (count * size_of::<Term<C>>()) as u64)?;
        let mut sum = Vec::with_capacity(count);
        pieces.into_iter().for_each(|piece| sum.extend(piece));
        Ok(sum)
    }

    /// Succeeds if the sum of these products is 0. It is never held.
    pub fn vanishes<C: Coefficient>(&self, products: &[Product<C>]) -> Result<(), Stop> {
        self.expand(products, true).map(drop)
    }

    fn expand<C: Coefficient>(
        &self,
        products: &[Product<C>],
        must_vanish: bool,
    ) -> Result<Vec<Sparse<C>>, Stop> {
        let work = work(products);
        self.budget.spend(work.saturating_add(256))?;
        let words = products.iter().map(|&[a, b]| heap_words(a) + heap_words(b)).max();
        let term_bytes = size_of::<Term<C>>() as u64 + 8 * words.unwrap_or(0);
        let entries = work.min(DENSE * 32 / term_bytes).max(1);
        let depth = self.spans.partition_point(|&span| span > entries.into());

        let whole = products.iter().copied().filter(|[a, b]| !a.is_empty() && !b.is_empty());
        let (mut slices, mut level) = (vec![whole.collect::<Vec<_>>()], 0);
        while level < depth && slices.len() < TASKS {
            let cuts = slices.iter().map(|slice| self.cut(slice, level));
            slices = cuts.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect();
            level += 1;
        }
        // How far past the limit the threads get is a matter of timing, and is not told.
        let exhausted = || Stop::from(self.budget.exhausted());
        let new_array = || Array::new(self.spans[depth] as usize);
        let expand_slice = |array: &mut Array<C>, slice: &Vec<Product<C>>| {
            let mut terms = Vec::new();
            self.descend(slice, level, depth, &mut |slice| {
                let count = array.add_up(slice, &mut terms).ok_or(Stop::Overflow)?;
                match count {
                    0 => Ok(()),
                    _ if must_vanish => Err(Stop::NotZero),
                    _ => self.hold(count as u64, term_bytes).map(drop).map_err(|_| exhausted()),
                }
            })?;
            Ok(terms)
        };
        slices.par_iter().map_init(new_array, expand_slice).collect()
    }

    /// Cuts a slice by the variables from `level` up to `depth`, and visits the pieces in order.
    fn descend<C>(
        &self,
        slice: &[Product<C>],
        level: usize,
        depth: usize,
        visit: &mut impl FnMut(&[Product<C>]) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        if level == depth {
            return visit(slice);
        }
        self.cut(slice, level)?.iter().try_for_each(|s| self.descend(s, level + 1, depth, visit))
    }

    /// Cuts a slice by the exponent of one more variable, highest first.
    fn cut<'t, C>(
        &self,
        slice: &[Product<'t, C>],
        level: usize,
    ) -> Result<Vec<Vec<Product<'t, C>>>, Limit> {
        let (span, unit) = (self.spans[level], self.spans[level + 1]);
        let runs = |mut terms: &'t [Term<C>], runs: &mut Vec<_>| {
            runs.clear();
            while let Some((first, _)) = terms.first() {
                let exponent = first % span / unit;
                let (floor, run) = (first - first % unit, terms);
                terms = &run[run.partition_point(|term| term.0 >= floor)..];
                runs.push((exponent as usize, &run[..run.len() - terms.len()]));
            }
        };
        let mut pieces = vec![Vec::new(); (span / unit) as usize];
        let (mut left, mut right, mut count) = (Vec::new(), Vec::new(), 0);
        for &[a, b] in slice {
            runs(a, &mut left);
            runs(b, &mut right);
            for &(i, a) in &left {
                right.iter().for_each(|&(j, b)| pieces[i + j].push([a, b]));
            }
            count += (left.len() * right.len()) as u64;
            // Every level of every thread has a list like this one.
            self.budget.fits(count.saturating_mul(16 * size_of::<Product<C>>() as u64))?;
        }
        Ok(pieces.into_iter().rev().filter(|piece| !piece.is_empty()).collect())
    }
}

fn heap_words<C: Coefficient>(terms: &[Term<C>]) -> u64 {
    C::heap_words(terms.iter().map(|(_, coefficient)| coefficient))
}

/// The operations that a sum of products takes.
pub fn work<C: Coefficient>(products: &[Product<C>]) -> u64 {
    let size = |terms: &[Term<C>]| (terms.len() as u64).saturating_mul(1 + heap_words(terms));
    products.iter().fold(0, |sum, [a, b]| size(a).saturating_mul(size(b)).saturating_add(sum))
}

/// A coefficient for every monomial in the last few variables. All are 0 between slices.
struct Array<C> {
    sums: Vec<C>,
    listed: Vec<bool>,
    /// The entries in use, which `listed` marks.
    list: Vec<usize>,
}

impl<C: Coefficient> Array<C> {
    fn new(span: usize) -> Self {
        Self { sums: vec![C::default(); span], listed: vec![false; span], list: Vec::new() }
    }

    /// Appends the terms of a slice whose products agree in all the other variables, and counts them.
    fn add_up(&mut self, slice: &[Product<C>], terms: &mut Sparse<C>) -> Option<usize> {
        let Self { sums, listed, list } = self;
        let Some(any) = slice.first().map(|[a, b]| a[0].0 + b[0].0) else { return Some(0) };
        let (base, zero, before) = (any - any % sums.len() as u128, C::default(), terms.len());
        if work(slice) >= sums.len() as u64 / 2 {
            accumulate(slice, base, sums, |_, _| {})?;
            list.extend((0..sums.len()).rev().filter(|&index| sums[index] != zero));
        } else {
            // With few products it is quicker to note the entries in use than to search for them.
            accumulate(slice, base, sums, |index, sum| {
                if *sum == zero && !std::mem::replace(&mut listed[index], true) {
                    list.push(index);
                }
            })?;
            list.iter().for_each(|&index| listed[index] = false);
            list.retain(|&index| sums[index] != zero);
            list.sort_unstable_by_key(|&index| Reverse(index));
        }
        terms.extend(list.drain(..).map(|i| (base + i as u128, std::mem::take(&mut sums[i]))));
        Some(terms.len() - before)
    }
}

/// Adds each product of terms to the entry of its monomial less `base`, which `note` sees first.
#[inline(never)]
fn accumulate<C: Coefficient>(
    slice: &[Product<C>],
    base: u128,
    sums: &mut [C],
    mut note: impl FnMut(usize, &C),
) -> Option<()> {
    for &[a, b] in slice {
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        for (m, c) in short {
            // The index m + n − base is small, so its low word is all of it.
            let (offset, c) = (m.wrapping_sub(base) as usize, c.clone());
            for (n, d) in long {
                let index = offset.wrapping_add(*n as usize);
                note(index, &sums[index]);
                sums[index].add_product(&c, d)?;
            }
        }
    }
    Some(())
}
