//! Terms as they are read: in two flat arrays, to be sorted and collected once.

use std::cell::Cell;
use std::mem::{swap, take};

use super::number::{Ratio, bits, lcm};
use crate::algebra::{Exponent, Integer, Poly, RationalPoly};
use crate::base::{Cause, Context, Fault, Result, Setting, message};

/// The number of a variable, and its exponent.
pub type Power = (usize, u32);

/// The products of small terms that one file may ask for.
const WORK: f64 = 2e10;

/// The context of one file, and the memory and the work that its sums may still take.
pub struct Meter<'a> {
    pub cx: &'a Context<'a>,
    left: Cell<u64>,
    work: Cell<f64>,
}

impl<'a> Meter<'a> {
    pub fn new(cx: &'a Context, bytes: u64) -> Self {
        Self { cx, left: bytes.into(), work: WORK.into() }
    }

    pub fn left(&self) -> u64 {
        self.left.get()
    }

    /// Takes `amount` from the work that is left.
    pub fn work(&self, amount: f64) -> Result<()> {
        self.work.set(self.work.get() - amount);
        if self.work.get() < 0.0 {
            return Err(Cause::Work.fault(format!(
                "expanding this takes more than {WORK:.0e} products of terms, the limit; \
                 expand it in a computer algebra system first"
            )));
        }
        Ok(())
    }

    /// Looks for cancellation at every so many steps of a loop.
    #[inline]
    fn pace(&self, step: usize) -> Result<()> {
        if step % 4096 == 4095 { self.cx.checkpoint() } else { Ok(()) }
    }
}

pub fn out_of_memory() -> Fault {
    let why = "the polynomial does not fit in the memory allowed; raise ";
    Cause::Memory.fault(message![why, Setting::MaxMemory])
}

pub fn exponent_limit() -> Fault {
    Cause::Size.fault(format!("an exponent is above {}, the limit", Exponent::MAX))
}

/// What a term takes at the peak: as it was read, its key for sorting, and in the result.
#[inline]
pub fn term_bytes(width: usize) -> u64 {
    (size_of::<Ratio>() + size_of::<u128>() + size_of::<Integer>() + 4 * width) as u64
}

/// Terms in any order, which may repeat, plus multiples of the sums that a script has named.
pub struct Sum<'m> {
    /// The exponents stored for each term. Later variables have none.
    width: usize,
    exponents: Vec<Exponent>,
    coefficients: Vec<Ratio>,
    /// Named sums, by their number. They are not copied until the terms are needed.
    references: Vec<(usize, Ratio)>,
    meter: &'m Meter<'m>,
    bytes: u64,
}

impl Drop for Sum<'_> {
    fn drop(&mut self) {
        self.meter.left.set(self.meter.left() + self.bytes);
    }
}

impl<'m> Sum<'m> {
    pub fn new(meter: &'m Meter<'m>) -> Result<Self> {
        let (exponents, coefficients, references) = Default::default();
        let mut sum = Self { width: 0, exponents, coefficients, references, meter, bytes: 0 };
        sum.spend(512)?;
        Ok(sum)
    }

    pub fn from_poly(poly: &Poly, meter: &'m Meter<'m>) -> Result<Self> {
        let mut sum = Self::new(meter)?;
        sum.width = poly.variables();
        for (coefficient, exponents) in poly.terms() {
            sum.push_row(Ratio::whole(coefficient.clone()))?.copy_from_slice(exponents);
        }
        Ok(sum)
    }

    #[inline]
    pub fn spend(&mut self, bytes: u64) -> Result<()> {
        self.meter.left.set(self.meter.left().checked_sub(bytes).ok_or_else(out_of_memory)?);
        self.bytes += bytes;
        Ok(())
    }

    fn row(&self, term: usize) -> &[Exponent] {
        &self.exponents[term * self.width..][..self.width]
    }

    #[inline]
    fn push_row(&mut self, coefficient: Ratio) -> Result<&mut [Exponent]> {
        self.spend(term_bytes(self.width) + coefficient.bytes())?;
        self.meter.pace(self.coefficients.len())?;
        self.coefficients.push(coefficient);
        let start = self.exponents.len();
        self.exponents.resize(start + self.width, 0);
        Ok(&mut self.exponents[start..])
    }

    /// Makes room for this many variables, and for some more, so that it seldom happens.
    #[inline]
    fn hold(&mut self, variables: usize) -> Result<()> {
        if variables > self.width { self.widen(variables + variables / 4) } else { Ok(()) }
    }

    fn widen(&mut self, width: usize) -> Result<()> {
        let count = self.coefficients.len();
        self.spend(count as u64 * (term_bytes(width) - term_bytes(self.width)))?;
        let mut exponents = vec![0; count * width];
        for (term, row) in exponents.chunks_mut(width).enumerate() {
            row[..self.width].copy_from_slice(self.row(term));
        }
        (self.width, self.exponents) = (width, exponents);
        Ok(())
    }

    /// Adds a term in a ring of so many variables.
    #[inline]
    pub fn push(&mut self, coefficient: Ratio, powers: &[Power], variables: usize) -> Result<()> {
        self.hold(variables)?;
        raise(self.push_row(coefficient)?, powers)
    }

    /// Adds a multiple of a named sum.
    pub fn refer(&mut self, name: usize, weight: Ratio) -> Result<()> {
        self.spend(128 + weight.bytes())?;
        self.references.push((name, weight));
        Ok(())
    }

    /// Whether it is a named sum and nothing else.
    pub fn is_one_name(&self) -> bool {
        self.coefficients.is_empty() && matches!(&self.references[..], [(_, by)] if by.is_one())
    }

    /// How many different monomials its own terms have.
    pub fn distinct_terms(&self) -> Result<usize> {
        let keys = self.sorted(&(0..self.width).collect::<Vec<_>>())?;
        let row = |key: &u128| self.row(*key as u32 as usize);
        Ok(keys.chunk_by(|a, b| row(a) == row(b)).count())
    }

    /// Adds another sum, by moving the terms of the shorter.
    pub fn append(&mut self, mut other: Self) -> Result<()> {
        if other.coefficients.len() > self.coefficients.len() {
            swap(self, &mut other);
        }
        self.meter.left.set(self.meter.left() + take(&mut other.bytes));
        if other.width > self.width {
            self.widen(other.width)?;
        }
        for (term, coefficient) in take(&mut other.coefficients).into_iter().enumerate() {
            self.push_row(coefficient)?[..other.width].copy_from_slice(other.row(term));
        }
        take(&mut other.references).into_iter().try_for_each(|(name, by)| self.refer(name, by))
    }

    fn copy(&self) -> Result<Self> {
        let mut copy = Self::new(self.meter)?;
        copy.spend(self.bytes)?;
        copy.width = self.width;
        copy.exponents.clone_from(&self.exponents);
        copy.coefficients.clone_from(&self.coefficients);
        copy.references.clone_from(&self.references);
        Ok(copy)
    }

    /// Multiplies by a constant.
    pub fn scale(&mut self, by: &Ratio) -> Result<()> {
        if !by.is_one() {
            self.spend((self.coefficients.len() + self.references.len()) as u64 * by.bytes())?;
            for (term, coefficient) in self.coefficients.iter_mut().enumerate() {
                self.meter.pace(term)?;
                coefficient.multiply(by)?;
            }
            self.references.iter_mut().try_for_each(|(_, weight)| weight.multiply(by))?;
        }
        Ok(())
    }

    /// Multiplies a sum without references by a monomial.
    pub fn shift(&mut self, powers: &[Power], variables: usize) -> Result<()> {
        if powers.is_empty() {
            return Ok(());
        }
        self.hold(variables)?;
        self.exponents.chunks_mut(self.width).try_for_each(|row| raise(row, powers))
    }

    /// Replaces the references by terms, and returns how many steps that took. Each named sum is
    /// visited once, however many paths lead to it, and is emptied unless it is to be kept.
    pub fn resolve(&mut self, named: &mut [Self], keep: bool) -> Result<u64> {
        let (mut weights, mut steps) = (std::collections::BTreeMap::<usize, Ratio>::new(), 0);
        let mut found = take(&mut self.references);
        loop {
            for (name, weight) in found {
                weights.entry(name).or_default().add(&weight)?;
            }
            // A sum refers only to earlier ones, so the weight of the last is complete.
            let Some((name, weight)) = weights.pop_last() else { return Ok(steps) };
            let mut part = if keep {
                named[name].copy()?
            } else {
                std::mem::replace(&mut named[name], Self::new(self.meter)?)
            };
            steps += 8 + (part.coefficients.len() + part.references.len()) as u64;
            part.scale(&weight)?;
            found = take(&mut part.references);
            self.append(part)?;
        }
    }

    /// The numerator and the denominator, in lowest terms, of a sum without references. `order`
    /// lists the numbers of all the variables as the result is to have them.
    pub fn collect(mut self, order: &[usize]) -> Result<(Poly, Integer)> {
        if order.len() > self.width {
            self.widen(order.len())?;
        }
        let mut denominator = Integer::ONE;
        for own in self.coefficients.iter().filter_map(|ratio| ratio.denominator.as_deref()) {
            if !(&denominator % own).is_zero() {
                denominator = lcm(&denominator, own)?;
            }
        }
        self.spend(self.coefficients.len() as u64 * (bits(&denominator) / 128 * 32))?;

        let keys = self.sorted(order)?;
        let mut terms = keys.iter().rev().map(|&key| key as u32 as usize).peekable();
        let (mut poly, mut row) = (Poly::zero(order.len()), vec![0; order.len()]);
        while let Some(term) = terms.next() {
            self.meter.pace(term)?;
            let mut total = take(&mut self.coefficients[term]).over(&denominator);
            while let Some(like) = terms.next_if(|&next| self.row(next) == self.row(term)) {
                self.meter.pace(like)?;
                total += take(&mut self.coefficients[like]).over(&denominator);
            }
            let own = self.row(term);
            row.iter_mut().zip(order).for_each(|(exponent, &index)| *exponent = own[index]);
            poly.push(total, &row);
        }
        drop(self);
        Ok(RationalPoly::lowest_terms(poly, denominator))
    }

    /// The numbers of the terms in ascending order, each in the low 32 bits of a key.
    fn sorted(&self, order: &[usize]) -> Result<Vec<u128>> {
        let count = u32::try_from(self.coefficients.len()).map_err(|_| out_of_memory())?;
        let mut unions = vec![0; self.width];
        for term in 0..count as usize {
            unions.iter_mut().zip(self.row(term)).for_each(|(union, exponent)| *union |= exponent);
        }
        let width = |index: usize| Exponent::BITS - Exponent::leading_zeros(unions[index]);
        let fields: Vec<_> = order.iter().map(|&index| (index, width(index))).collect();
        let mut keys: Vec<u128> = (0..count).map(u128::from).collect();
        if fields.iter().map(|field| field.1).sum::<u32>() <= 96 {
            for (term, key) in keys.iter_mut().enumerate() {
                self.meter.pace(term)?;
                let row = self.row(term);
                let pack =
                    |key, &(index, width): &(usize, u32)| key << width | u128::from(row[index]);
                *key |= fields.iter().fold(0u128, pack) << 32;
            }
            keys.sort_unstable();
        } else {
            let exponents = |key: u128| order.iter().map(move |&i| self.row(key as usize)[i]);
            keys.sort_unstable_by(|&a, &b| exponents(a).cmp(exponents(b)));
        }
        Ok(keys)
    }
}

#[inline]
fn raise(row: &mut [Exponent], powers: &[Power]) -> Result<()> {
    for &(index, exponent) in powers {
        let sum = u64::from(row[index]) + u64::from(exponent);
        row[index] = sum.try_into().map_err(|_| exponent_limit())?;
    }
    Ok(())
}
