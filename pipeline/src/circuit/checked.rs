//! What the checker makes of a certificate of a circuit.

use eliminant_certificates::Certificate;
use eliminant_check::{Claim, Limit, Mode, Refusal, check_within};

use super::Summary;
use crate::base::{Cause, Context, Fault, Result};
use crate::rigidity::Graph;

/// The circuit's polynomial in the checker's own figures, or why the certificate proves nothing of
/// it. A limit of the checker is a fault. The check is exact, and cannot be interrupted.
pub(crate) fn check(
    certificate: &Certificate,
    circuit: &Graph,
    cx: &Context,
) -> Result<Result<Summary, String>> {
    cx.checkpoint()?;
    let verdict = check_within(certificate, Mode::Exact, cx.max_memory());
    cx.checkpoint()?;
    let edges = circuit.edges().iter().map(|edge| edge.ends());
    match verdict.map(|verified| verified.claim) {
        Ok(Claim::Circuit(root)) if edges.eq(root.circuit.iter().copied()) => Ok(Ok(Summary {
            circuit: circuit.clone(),
            terms: root.terms,
            // The checker's limit is far lower.
            degree: root.degree as u32,
            edge_degrees: root.edge_degrees,
            digest: root.digest,
        })),
        Ok(_) => Ok(Err("it is of another circuit".into())),
        Err(Refusal::Limit(limit)) => Err(past(limit)),
        Err(flaw) => Ok(Err(flaw.to_string())),
    }
}

/// In words of our own where the checker's end in advice for its command line.
fn past(limit: Limit) -> Fault {
    match limit {
        Limit::Memory { needed, limit } => Cause::Memory.fault(format!(
            "an expansion needs at least {needed} bytes, past the limit of {limit}"
        )),
        Limit::Work { needed, limit } => Cause::Work.fault(format!(
            "the check needs at least {needed} operations, past the limit of {limit} for a \
             certificate of this size"
        )),
        Limit::Monomials => {
            Cause::Size.fault("an identity has more than 2^128 possible monomials to expand")
        }
        other => Cause::Size.fault(other.to_string()),
    }
}
