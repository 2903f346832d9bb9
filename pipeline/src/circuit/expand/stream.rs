//! Terms of a formula as one text, computed on all threads and written in order.

use std::io::{self, Write};
use std::ops::ControlFlow;

use eliminant_certificates::formula::Certificate;
use rayon::prelude::*;
use serde::Serialize;

use super::batches::Batches;
use super::root::Root;
use crate::algebra::Integer;
use crate::algebra::kernel::expansion::{Block, Printer};
use crate::base::stream::failure;
use crate::base::{Cause, Context, Destination, Job, Result};
use crate::circuit::formula::plain_formula;
use crate::rigidity::Graph;

/// Writes the lines of a circuit polynomial's `terms` text that begin with some exponents, without
/// computing the others. With an exponent for every edge, that is one coefficient.
///
/// ```
/// use eliminant::base::{Context, Destination};
/// use eliminant::circuit::ExpandSlice;
///
/// let (wheel, mut text) = (eliminant::rigidity::read_graph("w5")?, Vec::new());
/// let job = ExpandSlice::new(&wheel, &[8, 0, 0], Destination::writer(&mut text));
/// assert_eq!(Context::default().run(job)?.terms, 1);
/// # Ok::<(), eliminant::base::Fault>(())
/// ```
#[non_exhaustive]
pub struct ExpandSlice<'a> {
    circuit: &'a Graph,
    exponents: &'a [u32],
    output: Destination<'a>,
}

impl<'a> ExpandSlice<'a> {
    /// The job for the exponents of the circuit's first edges.
    pub fn new(circuit: &'a Graph, exponents: &'a [u32], output: Destination<'a>) -> Self {
        Self { circuit, exponents, output }
    }
}

/// What [`ExpandSlice`] has written.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Sliced {
    /// The circuit.
    pub circuit: Graph,
    /// The number of lines.
    pub terms: u64,
    /// The path, unless it went to a writer.
    pub file: Option<String>,
}

impl Job for ExpandSlice<'_> {
    type Output = Sliced;

    fn work(self, cx: &Context) -> Result<Sliced> {
        let Self { circuit, exponents, output } = self;
        let (given, edges) = (exponents.len(), circuit.edges().len());
        if given > edges {
            let why = format!("the slice has {given} exponents, and the graph only {edges} edges");
            return Err(Cause::Invalid.fault(why));
        }
        let root = Root::of(&plain_formula(circuit, cx)?, Some(circuit), cx)?;
        // The constant comes first, so that its matrices are gone before the slice's are made.
        let content = root.content(cx)?;
        let batches = root.batches(exponents, cx)?;
        let (file, mut terms) = (output.name(), 0);
        output.write_within(cx, |out| {
            write_lines(&batches, &content, out, cx).map(|count| terms = count)
        })?;
        Ok(Sliced { circuit: circuit.clone(), terms, file })
    }
}

/// Writes the whole `terms` text of a formula, which need not have been checked, and returns the
/// number of terms. Nothing is written if it is refused.
pub(crate) fn write_formula_terms(
    formula: &Certificate,
    out: &mut dyn Write,
    cx: &Context,
) -> Result<u64> {
    let root = Root::of(formula, None, cx)?;
    let (content, batches) = (root.content(cx)?, root.batches(&[], cx)?);
    let written = out.write_all(root.header().as_bytes());
    written
        .and_then(|()| write_lines(&batches, &content, out, cx))
        .map_err(|why| failure("cannot write", why))
}

fn write_lines(
    batches: &Batches,
    content: &Integer,
    out: &mut dyn Write,
    cx: &Context,
) -> io::Result<u64> {
    let mut printers: Vec<(Printer, Vec<u8>)> = Vec::new();
    printers.resize_with(rayon::current_num_threads(), Default::default);
    let (mut terms, mut written) = (0, Ok(()));
    let all = batches.in_order(|expansion, prefix| {
        // The text of a block is held too, so the blocks are smaller.
        let mut blocks = expansion.blocks(prefix, batches.cells / 4).peekable();
        while blocks.peek().is_some() {
            cx.checkpoint()?;
            cx.progress(&format!("expanding: {terms} terms so far"), 0, 0);
            let round: Vec<Block> = blocks.by_ref().take(printers.len()).collect();
            let print = |((printer, text), block): (&mut (Printer, Vec<u8>), &Block)| {
                text.clear();
                let mut sink = |piece: &[u8]| text.extend_from_slice(piece);
                printer.print(expansion, block, content, &mut sink);
                printer.finish(&mut sink).terms
            };
            terms += printers.par_iter_mut().zip(&round).map(print).sum::<u64>();
            written = printers[..round.len()].iter().try_for_each(|(_, text)| out.write_all(text));
            if written.is_err() {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    });
    all.map_err(io::Error::other).and(written).map(|()| terms)
}
