//! The circuit polynomial that a file is held against: the root of a certificate that the checker
//! has accepted, or the expansion of a formula whose slice table it has.

use eliminant_certificates::{Certificate, FormatError, Polynomial};

use super::{Diagnosis, Rejection, Verdict, stream};
use crate::algebra::stored::{load_integer, store_integer};
use crate::algebra::{Exponent, Integer, Poly};
use crate::base::{Cause, Context, Fault, Message, Result, message};
use crate::circuit::cayley::names;
use crate::circuit::compute::follow;
use crate::circuit::estimate::excess;
use crate::circuit::planner::plan;
use crate::circuit::summary::check;
use crate::circuit::{Method, Summary};
use crate::rigidity::Graph;

pub(super) struct Reference {
    /// In the checker's figures, or those of the terms whose table it has accepted.
    pub summary: Summary,
    pub certificate: Certificate,
}

impl Reference {
    /// The reference, or why the circuit is too large to compute or to check.
    pub fn new(circuit: &Graph, method: Method, cx: &Context) -> Result<Result<Self, Message>> {
        if let Some(estimate) = excess(circuit, cx)? {
            return Ok(Err(estimate.as_obstacle(cx).into()));
        }
        match Self::prove(circuit, method, cx) {
            Err(fault) if fault.cause().is_limit() => Ok(Err(fault.message())),
            proved => proved.map(Ok),
        }
    }

    fn prove(circuit: &Graph, method: Method, cx: &Context) -> Result<Self> {
        let certificate = follow(&plan(circuit, cx)?, method, cx)?.certificate;
        cx.progress("checking the certificate", 0, 0);
        let unchecked = |why| message!["the certificate cannot be checked: ", why];
        let summary = check(&certificate, circuit, cx).map_err(|fault| fault.reword(unchecked))?;
        let refused =
            |why| Cause::Internal.fault(format!("the checker refuses our certificate: {why}"));
        Ok(Self { summary: summary.map_err(refused)?, certificate })
    }

    fn root(&self) -> Result<&Polynomial> {
        let root = match &self.certificate {
            Certificate::Circuit(certificate) => certificate.steps.last(),
            _ => None,
        };
        let missing = || Cause::Internal.fault("a checked certificate has no root");
        root.map(|step| step.polynomial()).ok_or_else(missing)
    }

    /// Whether this is the root, term by term. "Verified" rests on this and on the checker alone.
    pub fn equals(&self, support: &Graph, poly: &Poly, cx: &Context) -> Result<bool> {
        let root = self.root()?;
        if root.variables() != names(support) || root.term_count() != poly.term_count() as u64 {
            return Ok(false);
        }
        let mut theirs = poly.terms();
        for block in root.blocks() {
            cx.checkpoint()?;
            for (coefficient, exponents) in block.map_err(damaged)?.iter() {
                let same = theirs.next().is_some_and(|(c, e)| {
                    store_integer(c) == *coefficient
                        && e.iter().map(|&e| u32::from(e)).eq(exponents.iter().copied())
                });
                if !same {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Visits the terms in order, in the variables of a graph that holds the circuit.
    pub fn for_each_term(
        &self,
        ring: &Graph,
        cx: &Context,
        visit: &mut dyn FnMut(Integer, &[Exponent]),
    ) -> Result<()> {
        let edges = self.summary.circuit.edges().iter();
        let positions: Vec<_> = edges.filter_map(|&edge| ring.position(edge)).collect();
        let mut monomial = vec![0; ring.edges().len()];
        if let Certificate::Formula(formula) = &self.certificate {
            let digest = stream::terms(formula, cx, &mut |coefficient, exponents| {
                positions.iter().zip(exponents).for_each(|(&at, &e)| monomial[at] = e);
                visit(coefficient, &monomial);
            })?;
            let changed = || Cause::Internal.fault("an expansion is not the one that was checked");
            return if digest == self.summary.digest { Ok(()) } else { Err(changed()) };
        }
        for block in self.root()?.blocks() {
            cx.checkpoint()?;
            for (coefficient, exponents) in block.map_err(damaged)?.iter() {
                // The checker accepts no degree that an exponent cannot hold.
                positions.iter().zip(exponents).for_each(|(&at, &e)| monomial[at] = e as Exponent);
                visit(load_integer(coefficient), &monomial);
            }
        }
        Ok(())
    }

    /// The verdict on a polynomial that was held against this one.
    pub fn rejected(self, diagnosis: Diagnosis) -> Verdict {
        let (circuit, digest) = (Some(self.summary.circuit), Some(self.summary.digest));
        Verdict::Rejected(Box::new(Rejection { diagnosis, circuit, digest, claimed: None }))
    }
}

fn damaged(why: FormatError) -> Fault {
    Cause::Internal.fault(format!("a checked certificate cannot be read: {why}"))
}
