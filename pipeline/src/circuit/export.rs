//! The proof of membership as a file.

use eliminant_certificates::Certificate;

use super::membership::{ExpandMembership, export_membership};
use crate::algebra::export::{CertifiedPolynomial, Exported};
use crate::base::{Context, Destination, Job, Result};

/// Writes what [`ExpandMembership`] proves as a Singular script.
#[non_exhaustive]
pub struct ExportMembership<'a> {
    certificate: &'a Certificate,
    output: Destination<'a>,
}

impl<'a> ExportMembership<'a> {
    /// The job for the certificate of a circuit.
    pub fn new(certificate: &'a Certificate, output: Destination<'a>) -> Self {
        Self { certificate, output }
    }
}

impl Job for ExportMembership<'_> {
    type Output = Exported;

    fn work(self, cx: &Context) -> Result<Exported> {
        // An unusable polynomial is refused before the work, and another kind by the proof.
        let terms = match self.certificate {
            Certificate::Circuit(_) => CertifiedPolynomial::of(self.certificate, cx)?.term_count(),
            _ => 0,
        };
        let (proof, file) = (ExpandMembership::new(self.certificate).work(cx)?, self.output.name());
        self.output.write_within(cx, |out| export_membership(&proof, out))?;
        Ok(Exported { file, terms })
    }
}
