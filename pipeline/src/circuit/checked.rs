//! What the checker says of a formula and of a slice table. As in [`summary::check`], the inner
//! error is why nothing is proved, and a limit of the checker is a fault.
//!
//! [`summary::check`]: super::summary::check

use eliminant_certificates::Certificate;
use eliminant_certificates::circuit::Edge;
use eliminant_check::expansion::{self, Checked, Error, Part};
use eliminant_check::{CircuitFormula, Claim, Mode, Refusal, check_within};

use super::summary::past;
use crate::base::{Context, Result};
use crate::rigidity::Graph;

const OTHER: &str = "it is of another circuit";

pub(crate) fn formula(
    certificate: &Certificate,
    circuit: &Graph,
    cx: &Context,
) -> Result<Result<CircuitFormula, String>> {
    cx.checkpoint()?;
    let verdict = check_within(certificate, Mode::Exact, cx.max_memory());
    cx.checkpoint()?;
    match verdict.map(|verified| verified.claim) {
        Ok(Claim::Formula(claim)) if is(circuit, &claim.circuit) => Ok(Ok(claim)),
        Ok(_) => Ok(Err(OTHER.into())),
        Err(Refusal::Limit(limit)) => Err(past(limit)),
        Err(flaw) => Ok(Err(flaw.to_string())),
    }
}

/// Proves the formula, and recomputes from it some slices of the table, or all.
pub(crate) fn table(
    formula: &Certificate,
    table: &[u8],
    part: Part,
    circuit: &Graph,
    cx: &Context,
) -> Result<Result<Checked, String>> {
    cx.checkpoint()?;
    let progress = |done, all| cx.progress("checking slices", done as u64, all as u64);
    let verdict = expansion::check_table(formula, table, part, cx.max_memory(), &progress);
    cx.checkpoint()?;
    match verdict {
        Ok(checked) if is(circuit, &checked.circuit) => Ok(Ok(checked)),
        Ok(_) => Ok(Err(OTHER.into())),
        Err(Error::Refused(Refusal::Limit(limit))) => Err(past(limit)),
        Err(flaw) => Ok(Err(flaw.to_string())),
    }
}

fn is(circuit: &Graph, edges: &[Edge]) -> bool {
    circuit.edges().iter().map(|edge| edge.ends()).eq(edges.iter().copied())
}
