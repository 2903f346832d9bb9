//! The terms of Σ A·B in order. The sum is cut by the exponent of one variable after another, until
//! the A's and the B's can be held as [`Matrices`].

use std::collections::BTreeMap;

use super::determinant::{Determinant, Summand};
use super::matrices::{Matrices, Sink};
use super::number::Number;
use super::products::{cost, cut};
use crate::arithmetic::sparse::Stop;
use crate::limits::{Budget, at_most};

/// The most products of terms for one slice, or for one operand.
const WORK: u64 = 1 << 40;

/// A's and B's that take more products of terms are cut first, if that repeats no work.
const CHEAP: u64 = 1 << 31;

/// Allows [`WORK`].
pub fn budget(memory: u64) -> Budget {
    let budget = Budget::new(memory);
    budget.earn(WORK >> 16);
    budget
}

/// Refuses too much work before any of it is done.
pub fn afford(products: u64) -> Result<(), Stop> {
    Ok(at_most(WORK, "the number of products for one slice or operand", products)?)
}

/// A determinant, ready to give any of its slices.
pub struct Slices<'a, C> {
    determinant: &'a Determinant<C>,
    /// The whole sum, if that is cheap and fits. If not, each slice multiplies out what it needs.
    whole: Option<Matrices<C>>,
    /// For each slice at work.
    memory: u64,
}

impl<'a, C: Number> Slices<'a, C> {
    /// Two thirds of the memory are for matrices, and the rest for blocks of terms.
    pub fn new(determinant: &'a Determinant<C>, memory: u64, threads: usize) -> Result<Self, Stop> {
        let sum = determinant.summands();
        let whole = || Matrices::new(&sum, &determinant.highest, memory / 3 * 2);
        let whole = match (work(&sum) <= CHEAP).then(whole) {
            Some(Err(Stop::Refused(_))) => None,
            other => other.transpose()?,
        };
        Ok(Self { determinant, whole, memory: memory / threads as u64 })
    }

    /// Gives the sink all the terms that begin with these exponents.
    pub fn terms(&self, exponents: &[u32], sink: Sink<C>) -> Result<(), Stop> {
        let budget = budget(self.memory / 3);
        match &self.whole {
            Some(whole) => whole.terms(exponents, &budget, sink),
            None => self.descend(&self.determinant.summands(), 0, exponents, &budget, sink),
        }
    }

    /// The same, for a part of the sum whose terms agree in the variables before `level`.
    fn descend(
        &self,
        sum: &[Summand<C>],
        level: usize,
        exponents: &[u32],
        budget: &Budget,
        sink: Sink<C>,
    ) -> Result<(), Stop> {
        let (highest, needed) = (&self.determinant.highest, work(sum));
        if level >= exponents.len() {
            afford(needed)?;
            // Cutting by a variable of the B's would have each part of an A multiplied out many times.
            if needed <= CHEAP || highest[1].get(level) != Some(&0) {
                match Matrices::new(sum, highest, self.memory / 3 * 2) {
                    Err(Stop::Refused(_)) if level < highest[1].len() => {}
                    matrices => {
                        budget.spend(needed)?;
                        return matrices?.terms(&[], budget, sink);
                    }
                }
            }
        }
        let mut parts = BTreeMap::<_, Vec<_>>::new();
        for [a, b] in sum {
            let (a, b) = (cut(a, level), cut(b, level));
            for ((i, a), (j, b)) in a.iter().flat_map(|a| b.iter().map(move |b| (a, b))) {
                if exponents.get(level).is_none_or(|&e| e as usize == i + j) {
                    parts.entry(i + j).or_default().push([a.clone(), b.clone()]);
                }
            }
        }
        parts.values().rev().try_for_each(|it| self.descend(it, level + 1, exponents, budget, sink))
    }
}

fn work<C>(sum: &[Summand<C>]) -> u64 {
    sum.iter().flatten().map(|factor| cost(factor)).fold(0, u64::saturating_add)
}
