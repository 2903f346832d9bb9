//! The circuit polynomial that a file is held against: the root of a certificate that the checker
//! has accepted.

use eliminant_certificates::{Certificate, FormatError, Polynomial};
use eliminant_check::{Claim, Mode, Refusal, check_within};

use super::{Diagnosis, Rejection, Verdict};
use crate::algebra::stored::{load_integer, store_integer};
use crate::algebra::{Exponent, Integer, Poly};
use crate::base::{Cause, Fault, Result};
use crate::circuit::cayley::names;
use crate::circuit::compute::compute;
use crate::circuit::{Options, Summary};
use crate::rigidity::Graph;

pub(super) struct Reference {
    /// In the checker's figures, not the pipeline's.
    pub summary: Summary,
    pub certificate: Certificate,
}

impl Reference {
    /// Gives [`Error::Limit`] for a circuit that is too large to compute or to check.
    pub fn new(circuit: &Graph, options: &Options) -> Result<Self> {
        let certificate = compute(circuit, options)?.certificate;
        (options.progress)("checking the certificate", 0, 0);
        let claim = match check_within(&certificate, Mode::Exact, options.max_memory) {
            Ok(verified) => verified.claim,
            Err(Refusal::Limit(limit)) => {
                // After the colon comes advice for the checker's own command line.
                let limit = limit.to_string();
                let cause = limit.split(':').next().unwrap_or_default();
                return Err(
                    Cause::Size.fault(format!("the certificate cannot be checked: {cause}"))
                );
            }
            Err(why) => {
                return Err(
                    Cause::Internal.fault(format!("the checker refuses our certificate: {why}"))
                );
            }
        };
        let edges: Vec<_> = circuit.edges().iter().map(|edge| edge.ends()).collect();
        match claim {
            Claim::Circuit(proved) if proved.circuit == edges => {
                let summary = Summary {
                    circuit: circuit.clone(),
                    terms: proved.terms,
                    degree: proved.degree as u32,
                    edge_degrees: proved.edge_degrees,
                    digest: proved.digest,
                };
                Ok(Self { summary, certificate })
            }
            _ => Err(Cause::Internal.fault("our certificate proves another claim")),
        }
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
    pub fn equals(&self, support: &Graph, poly: &Poly) -> Result<bool> {
        let root = self.root()?;
        if root.variables() != names(support) || root.term_count() != poly.term_count() as u64 {
            return Ok(false);
        }
        let mut theirs = poly.terms();
        for block in root.blocks() {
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
        visit: &mut dyn FnMut(Integer, &[Exponent]),
    ) -> Result<()> {
        let edges = self.summary.circuit.edges().iter();
        let positions: Vec<_> = edges.filter_map(|&edge| ring.position(edge)).collect();
        let mut monomial = vec![0; ring.edges().len()];
        for block in self.root()?.blocks() {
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
