//! Prints and hashes slices on all threads.

use std::io::Write;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use itertools::Itertools;
use rayon::prelude::*;

use super::batches::Batches;
use super::folder::{Folder, Record};
use super::root::{Root, Slice};
use crate::algebra::Integer;
use crate::algebra::kernel::expansion::{Expansion, Printer};
use crate::base::atomic::AtomicFile;
use crate::base::{Context, Result};

/// One slice in so many is printed to estimate the size of the text.
const SAMPLED: usize = 32;

/// A slice, after its weight.
type Weighed = (u64, Slice);

/// The polynomial, ready to give its slices.
pub(super) struct Run<'a> {
    batches: Batches<'a>,
    content: Integer,
    cx: &'a Context<'a>,
}

impl<'a> Run<'a> {
    pub fn new(root: &Root, cx: &'a Context) -> Result<Self> {
        // The constant comes first, so that its matrices are gone before the others are made.
        Ok(Self { content: root.content(cx)?, batches: root.batches(&[], cx)?, cx })
    }

    pub fn expand(
        &self,
        slices: impl Iterator<Item = Slice>,
        folder: &Folder,
        store: bool,
    ) -> Result<()> {
        let (slices, start) = (self.by_weight(slices), Instant::now());
        let (total, done) = (slices.iter().map(|slice| slice.0).sum(), AtomicU64::new(0));
        self.cx.progress("expanding", 0, total);
        self.each(&slices, |expansion, printer, (weight, slice)| {
            let mut file = store.then(|| folder.start_terms(slice)).transpose()?;
            let record = self.print(expansion, printer, slice, file.as_mut())?;
            file.filter(|_| record.tally.terms > 0).map_or(Ok(()), AtomicFile::finish)?;
            folder.write_record(slice, &record)?;
            let done = done.fetch_add(*weight, Relaxed) + weight;
            let left = start.elapsed().as_secs_f64() * (total - done) as f64 / done.max(1) as f64;
            self.cx.progress(&format!("expanding, about {} left", in_words(left)), done, total);
            Ok(())
        })
    }

    /// The size of the slices' text. Where it is not known, a sample is scaled up by weight.
    pub fn bytes(&self, slices: &[(Slice, Option<u64>)]) -> Result<u64> {
        self.cx.progress("estimating the size of the terms", 0, 0);
        let unknown = self.by_weight(slices.iter().filter(|s| s.1.is_none()).map(|s| s.0));
        let step = (unknown.len() / 8).clamp(1, SAMPLED);
        let sample: Vec<_> = unknown.iter().copied().skip(step / 2).step_by(step).collect();
        let printed = AtomicU64::new(0);
        self.each(&sample, |expansion, printer, (_, slice)| {
            printed.fetch_add(self.print(expansion, printer, slice, None)?.tally.bytes, Relaxed);
            Ok(())
        })?;
        let weight = |slices: &[Weighed]| slices.iter().map(|s| s.0).sum::<u64>() as f64;
        let scaled = printed.into_inner() as f64 * weight(&unknown) / weight(&sample).max(1.0);
        Ok(slices.iter().filter_map(|slice| slice.1).fold(scaled as u64, u64::saturating_add))
    }

    /// The heaviest first, so that the threads end together.
    fn by_weight(&self, slices: impl Iterator<Item = Slice>) -> Vec<Weighed> {
        let mut slices: Vec<_> = slices.map(|slice| (self.batches.weight(&slice), slice)).collect();
        slices.sort_unstable_by(|a, b| b.cmp(a));
        slices
    }

    /// Works on the slices batch by batch. Threads share a batch, unless each slice is one.
    fn each(
        &self,
        slices: &[Weighed],
        work: impl Fn(&Expansion, &mut Printer, &Weighed) -> Result<()> + Sync,
    ) -> Result<()> {
        let batches = slices.iter().into_group_map_by(|slice| self.batches.batching.key(&slice.1));
        let batches = batches.into_values().sorted_by(|a, b| b[0].cmp(a[0])).collect_vec();
        // Fresh pages are slow, so the printers are kept.
        let (idle, lanes) = (Mutex::new(Vec::new()), self.batches.lanes);
        let idle = || idle.lock().unwrap_or_else(PoisonError::into_inner);
        hand_out(&batches, lanes, |batch| {
            self.batches.with(&batch[0].1, lanes, |expansion| {
                hand_out(batch, rayon::current_num_threads(), |slice| {
                    let mut printer = idle().pop().unwrap_or_default();
                    work(expansion, &mut printer, slice).map(|()| idle().push(printer))
                })
            })
        })
    }

    fn print(
        &self,
        expansion: &Expansion,
        printer: &mut Printer,
        slice: &Slice,
        mut file: Option<&mut AtomicFile>,
    ) -> Result<Record> {
        let mut hasher = blake3::Hasher::new();
        // The printer's sink cannot fail, so the first failed write is kept for after its block.
        let mut sink = |text: &[u8], written: &mut Result<()>| {
            hasher.update(text);
            if let (Some(file), Ok(())) = (&mut file, &written) {
                *written = file.write_all(text).map_err(|why| file.fault(why));
            }
        };
        for block in expansion.blocks(slice, self.batches.cells) {
            self.cx.checkpoint()?;
            let mut written = Ok(());
            printer.print(expansion, &block, &self.content, &mut |text| sink(text, &mut written));
            written?;
        }
        self.cx.checkpoint()?;
        let mut written = Ok(());
        let tally = printer.finish(&mut |text| sink(text, &mut written));
        written.map(|()| Record { tally, hash: hasher.finalize() })
    }
}

/// Hands the tasks out in order, each to the next of so many threads that is free, until one fails.
fn hand_out<T: Sync>(
    tasks: &[T],
    threads: usize,
    work: impl Fn(&T) -> Result<()> + Sync,
) -> Result<()> {
    let next = AtomicUsize::new(0);
    (0..threads.min(tasks.len())).into_par_iter().with_max_len(1).try_for_each(|_| {
        while let Some(task) = tasks.get(next.fetch_add(1, Relaxed)) {
            work(task).inspect_err(|_| next.store(tasks.len(), Relaxed))?;
        }
        Ok(())
    })
}

fn in_words(seconds: f64) -> String {
    match seconds {
        ..100.0 => format!("{:.0} s", seconds.ceil()),
        ..6000.0 => format!("{:.0} min", seconds / 60.0),
        _ => format!("{:.1} h", seconds / 3600.0),
    }
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use eliminant_certificates::Certificate;

    use super::*;
    use crate::circuit::formula::plain_formula;
    use crate::rigidity::read_graph;

    /// The records of a run, the hash of the text in order, and the number of parts to share out.
    fn outcome(graph: &str, whole_bytes: f64) -> (Vec<blake3::Hash>, blake3::Hash, usize) {
        let (cx, path) = (&Context::default(), tempfile::tempdir().unwrap());
        let formula = plain_formula(&read_graph(graph).unwrap(), cx).unwrap();
        let mut root = Root::of(&formula, None, cx).unwrap();
        root.whole_bytes = whole_bytes;
        let folder = Folder::open(path.path(), &Certificate::Formula(formula.into()), cx).unwrap();
        folder.claim(false).unwrap();
        let (run, slices) = (Run::new(&root, cx).unwrap(), root.slices());
        run.expand(slices.iter().copied(), &folder, false).unwrap();
        let records = slices.iter().map(|slice| folder.record(slice).unwrap().unwrap().hash);

        let (mut printer, mut hasher) = (Printer::default(), blake3::Hasher::new());
        let flow = run.batches.in_order(|expansion, prefix| {
            let mut sink = |text: &[u8]| _ = hasher.update(text);
            for block in expansion.blocks(prefix, 1000) {
                printer.print(expansion, &block, &run.content, &mut sink);
            }
            printer.finish(&mut sink);
            Ok(ControlFlow::Continue(()))
        });
        assert!(flow.unwrap().is_continue());
        let parts = run.batches.batching.numbers(&slices).into_iter().unique().count();
        (records.collect(), hasher.finalize(), parts)
    }

    #[test]
    fn batches_give_the_same_terms_whichever_first_edges_are_the_larger_operands() {
        let mut parts = Vec::new();
        for graph in [
            "12 13 14 23 24 35 36 45 46 56",
            "12 15 16 23 26 34 36 45 46 56",
            "12 13 14 15 16 23 34 45 56 26",
            "12 13 15 23 24 34 36 45 46 56",
        ] {
            let [(records, text, all), batched] =
                [f64::MAX, 0.0].map(|bytes| outcome(graph, bytes));
            assert_eq!((records, text), (batched.0, batched.1), "{graph}");
            parts.push(batched.2 < all);
        }
        assert!(parts.contains(&true) && parts.contains(&false), "{parts:?}");
    }
}
