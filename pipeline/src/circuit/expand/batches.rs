//! The matrices of a root, all at once where they are small, and otherwise a batch of slices at a
//! time.

use std::ops::ControlFlow;

use itertools::Itertools;

use super::root::{Root, Slice, require_reach, stopped, unusable};
use crate::algebra::Integer;
use crate::algebra::kernel::Budget;
use crate::algebra::kernel::expansion::{
    CELL_BYTES, Expansion, Form, MOST_CELLS, Summands, refine_content,
};
use crate::base::{Cause, Context, Result, message};

/// About the largest part of the terms that agree in the exponent of one variable.
const SHARE: f64 = 0.2;

/// A *batch* is the slices that agree in the larger operand's own variables. No product of two
/// terms serves two batches, so nothing is lost by making them apart.
#[derive(Clone)]
pub(super) struct Batching(Vec<usize>);

impl Batching {
    /// What the slices of one batch have in common.
    pub fn key(&self, exponents: &[u32]) -> Vec<u32> {
        self.0.iter().map(|&v| exponents[v]).collect()
    }

    /// Numbers the slices for sharing out: a batch stays together, unless it is the only one.
    pub fn numbers(&self, slices: &[Slice]) -> Vec<usize> {
        let key = |slice: &Slice| if self.0.is_empty() { slice.to_vec() } else { self.key(slice) };
        let keys = slices.iter().map(key).sorted().dedup().collect_vec();
        slices
            .iter()
            .map(|slice| keys.len() - keys.partition_point(|it| *it <= key(slice)))
            .collect()
    }

    fn share(&self) -> f64 {
        SHARE.powi(self.0.len() as i32)
    }
}

impl Root {
    /// How the whole expansion is cut. One that is out of reach is refused, at no cost.
    pub fn batching(&self, cx: &Context) -> Result<Batching> {
        self.batching_of(&self.form, 0, cx)
    }

    /// For the terms of a form that have so many first exponents fixed.
    fn batching_of(&self, form: &Form, fixed: usize, cx: &Context) -> Result<Batching> {
        let is_large = form.cost().bytes > self.whole_bytes;
        let batching = Batching(form.own(if is_large { fixed.max(3) } else { fixed }));
        let share = batching.share();
        require_reach(form, [SHARE.powi(form.own(fixed).len() as i32), share], cx).map_err(
            |fault| {
                let is_awkward = is_large && batching.0.len() < 3;
                match self.relabelled().filter(|_| is_awkward && fault.cause() == Cause::Memory) {
                    Some(other) => Cause::Memory.fault(message![
                        fault.message(),
                        format!(
                            ". With its vertices renamed, as {other}, the circuit needs far less"
                        )
                    ]),
                    None => fault,
                }
            },
        )?;
        Ok(batching)
    }

    /// The terms that begin with `prefix`.
    pub fn batches<'a>(&self, prefix: &[u32], cx: &'a Context) -> Result<Batches<'a>> {
        let part = (!prefix.is_empty()).then(|| self.form.within(prefix));
        let form = part.as_ref().unwrap_or(&self.form);
        let batching = self.batching_of(form, prefix.len(), cx)?;
        cx.progress("multiplying the operands' coefficients", 0, 0);
        // The threads' blocks get a quarter of the memory at most.
        let threads = rayon::current_num_threads();
        let cells = cx.max_memory() / 4 / (threads * CELL_BYTES) as u64;
        let cells = cells.min(MOST_CELLS as u64) as usize;
        let budget = cx.budget(&|_, _| {}).less((threads * CELL_BYTES * cells) as u64);
        let failed = |obstacle| stopped(obstacle, cx);
        let summands = Summands::new(form, prefix, &batching.0, &budget).map_err(failed)?;
        let (prefix, bytes) = (prefix.to_vec(), form.cost().bytes * batching.share());
        let source = if batching.0.iter().all(|&v| v < prefix.len()) {
            Source::Whole(summands.batch(&prefix, &budget).map_err(failed)?)
        } else {
            let slices = self.slices().into_iter().filter(|slice| slice.starts_with(&prefix));
            Source::Batched(summands, slices.collect())
        };
        let fit = (budget.left() as f64 / (2.0 * bytes)) as usize;
        let lanes = if batching.0.len() == 3 { fit.clamp(1, threads) } else { 1 };
        Ok(Batches { source, batching, prefix, cells, lanes, budget, cx })
    }

    /// The constant that the root is divided by. The terms are prepared for one first exponent
    /// after another, and mostly the highest is enough.
    pub fn content(&self, cx: &Context) -> Result<Integer> {
        let mut content = Integer::ZERO;
        for first in (0..=self.form.bound(&[0])).rev() {
            let flow = self.batches(&[first], cx)?.in_order(|expansion, prefix| {
                cx.progress("finding the constant factor", 0, 0);
                match refine_content(&mut content, expansion, prefix, &cx.budget(&|_, _| {})) {
                    Ok(true) => Ok(ControlFlow::Break(())),
                    Ok(false) => Ok(ControlFlow::Continue(())),
                    Err(obstacle) => Err(stopped(obstacle, cx)),
                }
            })?;
            if flow.is_break() {
                break;
            }
        }
        if content.is_zero() { Err(unusable("its root is zero")) } else { Ok(content) }
    }
}

/// Some terms of a root, ready to be multiplied out.
pub(super) struct Batches<'a> {
    source: Source,
    pub batching: Batching,
    prefix: Vec<u32>,
    /// The most cells of a block, and the batches that may be made at once.
    pub cells: usize,
    pub lanes: usize,
    budget: Budget<'a>,
    cx: &'a Context<'a>,
}

enum Source {
    Whole(Expansion),
    Batched(Summands, Vec<Slice>),
}

impl Batches<'_> {
    /// Lends the batch of a slice, as one of so many that are held at once.
    pub fn with<T>(
        &self,
        slice: &Slice,
        lanes: usize,
        work: impl FnOnce(&Expansion) -> Result<T>,
    ) -> Result<T> {
        match &self.source {
            Source::Whole(whole) => work(whole),
            Source::Batched(summands, _) => {
                let batch = summands.batch(slice, &self.budget.part(lanes));
                work(&batch.map_err(|obstacle| stopped(obstacle, self.cx))?)
            }
        }
    }

    /// A measure of the work for a slice.
    pub fn weight(&self, slice: &Slice) -> u64 {
        match &self.source {
            Source::Whole(whole) => whole.weight(slice),
            Source::Batched(summands, _) => summands.work(slice),
        }
    }

    /// Shows all terms in order, as parts of expansions that begin with some exponents. A batch
    /// whose slices are not consecutive is made more than once.
    pub fn in_order(
        &self,
        mut visit: impl FnMut(&Expansion, &[u32]) -> Result<ControlFlow<()>>,
    ) -> Result<ControlFlow<()>> {
        let slices = match &self.source {
            Source::Whole(whole) => return visit(whole, &self.prefix),
            Source::Batched(_, slices) => slices,
        };
        for batch in slices.chunk_by(|a, b| self.batching.key(a) == self.batching.key(b)) {
            let is_stopped = self.with(&batch[0], 1, |expansion| {
                let flows = batch.iter().map(|slice| visit(expansion, slice));
                flows.process_results(|mut flows| flows.any(|flow| flow.is_break()))
            })?;
            if is_stopped {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}
