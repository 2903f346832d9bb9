//! The terms of Σ A·B in order, a block at a time. The sum is cut by the exponent of one variable
//! after another: first until the A's and B's can be multiplied out, then until their products can.

use std::cmp::Reverse;

use super::dense::multiply;
use super::laplace::{Determinant, Digit, Factor, Summand};
use crate::arithmetic::coefficient::Coefficient;
use crate::arithmetic::sparse::{Sparse, Stop, Term, work};
use crate::limits::{Budget, at_most};

/// The most products of terms for one slice, or for one operand.
const WORK: u64 = 1 << 40;

/// The most products of terms with which the A's, or the B's, are multiplied out at once.
const MINORS: u64 = 1 << 31;

/// The most products of terms in a block.
const BLOCK: u64 = 1 << 29;

/// The most coefficients in a block, if memory allows.
const CELLS: u64 = 1 << 22;

/// What is given each block. Its monomials have a byte for each variable, and descend.
pub type Sink<'a, C> = &'a mut dyn FnMut(Sparse<C>) -> Result<(), Stop>;

/// Allows [`WORK`].
pub fn budget(memory: u64) -> Budget {
    let budget = Budget::new(memory);
    budget.earn(WORK >> 16);
    budget
}

impl<C: Coefficient> Determinant<C> {
    /// Gives the sink all the terms of the sum that begin with these exponents.
    pub fn terms(
        &self,
        sum: &[Summand<C>],
        exponents: &[u32],
        memory: u64,
        sink: Sink<C>,
    ) -> Result<(), Stop> {
        let cuts = exponents.iter().enumerate();
        let sum = cuts.fold(sum.to_vec(), |sum, (level, &e)| self.cut(&sum, level, e));
        // A third each for the A's, the B's and the block, which takes about 64 bytes a cell.
        let cells = CELLS.min(memory / 3 / 64) as usize;
        self.descend(&sum, exponents.len(), &budget(memory / 3), cells, sink)
    }

    /// The same, for a sum whose terms all agree in the variables before `level`.
    fn descend(
        &self,
        sum: &[Summand<C>],
        level: usize,
        budget: &Budget,
        cells: usize,
        sink: Sink<C>,
    ) -> Result<(), Stop> {
        let mut store = [Vec::new(), Vec::new()];
        let sum = self.multiply_out(sum, &mut store, budget)?;
        let pairs = sum.iter().map(|[a, b]| Some([self.plain(a)?, self.plain(b)?]));
        let pairs: Option<Vec<_>> = pairs.collect();
        let needed = pairs.as_ref().map_or(cost(&sum, 0).max(cost(&sum, 1)), |pairs| work(pairs));
        at_most(WORK, "the number of products for one slice or operand", needed)?;
        if let Some(pairs) = pairs.filter(|_| needed <= BLOCK)
            && let Some(mut terms) = multiply(&self.sides, &pairs, cells)?
        {
            budget.spend(needed)?;
            terms.sort_unstable_by_key(|term| Reverse(term.0));
            return sink(terms);
        }
        if level == self.edges.len() {
            return Err(budget.exhausted().into());
        }
        let highest = self.sides.iter().map(|side| side.digits[level].highest).sum();
        (0..=highest).rev().try_for_each(|e| {
            self.descend(&self.cut(&sum, level, e), level + 1, budget, cells, sink)
        })
    }

    /// The same sum, with the A's multiplied out into `store` if that is cheap, and so the B's.
    pub fn multiply_out<'a>(
        &'a self,
        sum: &[Summand<'a, C>],
        store: &'a mut [Vec<Sparse<C>>; 2],
        budget: &Budget,
    ) -> Result<Vec<Summand<'a, C>>, Stop> {
        let mut sum = sum.to_vec();
        for (side, store) in store.iter_mut().enumerate() {
            if sum.iter().any(|s| self.plain(&s[side]).is_none()) && cost(&sum, side) <= MINORS {
                let ring = self.sides[side].ring(budget)?;
                *store = sum.iter().map(|s| ring.sum(&s[side])).collect::<Result<_, _>>()?;
                for (summand, terms) in sum.iter_mut().zip(&*store) {
                    summand[side] = vec![[terms, &self.one]];
                }
            }
        }
        Ok(sum)
    }

    /// The terms of a factor that is already multiplied out.
    fn plain<'a>(&self, factor: &Factor<'a, C>) -> Option<&'a [Term<C>]> {
        match factor[..] {
            [[terms, other]] if other == self.one => Some(terms),
            _ => None,
        }
    }

    /// The part of the sum that has the exponent e in the variable `level`.
    fn cut<'a>(&self, sum: &[Summand<'a, C>], level: usize, e: u32) -> Vec<Summand<'a, C>> {
        let [left, right] = self.sides.each_ref().map(|side| side.digits[level]);
        let mut parts = Vec::new();
        for [a, b] in sum {
            for i in e.saturating_sub(right.highest)..=e.min(left.highest) {
                parts.push([part(a, left, i), part(b, right, e - i)]);
            }
        }
        parts.retain(|[a, b]| !a.is_empty() && !b.is_empty());
        parts
    }
}

/// The part of a factor that has the exponent e. Each list of terms agrees in the earlier digits,
/// so it descends in this one.
fn part<'a, C>(factor: &Factor<'a, C>, digit: Digit, e: u32) -> Factor<'a, C> {
    let run = |terms: &'a [Term<C>], e| {
        let terms = &terms[terms.partition_point(|term| digit.of(term.0) > e)..];
        &terms[..terms.partition_point(|term| digit.of(term.0) == e)]
    };
    let parts = factor.iter().flat_map(|&[p, q]| (0..=e).map(move |i| [run(p, i), run(q, e - i)]));
    parts.filter(|[p, q]| !p.is_empty() && !q.is_empty()).collect()
}

fn cost<C: Coefficient>(sum: &[Summand<C>], side: usize) -> u64 {
    sum.iter().fold(0, |cost, summand| work(&summand[side]).saturating_add(cost))
}
