//! A formula for other programs: as it is, or expanded on the way.

use std::io;

use eliminant_certificates::Certificate;

use super::expand::write_formula_terms;
use crate::algebra::export::{FormulaScript, Transcript};
use crate::algebra::{Exported, Format};
use crate::base::{Cause, Context, Destination, Job, Result, Setting, message};

/// Writes the polynomial of a formula's certificate, without checking it. The terms are streamed,
/// so the format must be one that is no script.
#[non_exhaustive]
pub struct ExportFormula<'a> {
    certificate: &'a Certificate,
    format: Format,
    output: Destination<'a>,
    /// Write the formula itself instead, as a script for Singular or SymPy that evaluates it. The
    /// result then counts the terms of the expanded steps in the script.
    pub unexpanded: bool,
}

impl<'a> ExportFormula<'a> {
    /// The job for a certificate.
    pub fn new(certificate: &'a Certificate, format: Format, output: Destination<'a>) -> Self {
        Self { certificate, format, output, unexpanded: false }
    }
}

impl Job for ExportFormula<'_> {
    type Output = Exported;

    fn work(self, cx: &Context) -> Result<Exported> {
        let Self { certificate, format, output, unexpanded } = self;
        let Certificate::Formula(formula) = certificate else {
            let why =
                "this is not the certificate of a formula; `eliminant compute` makes one with ";
            return Err(Cause::WrongKind.fault(message![why, Setting::Formula]));
        };
        let (file, mut terms) = (output.name(), 0);
        if unexpanded {
            let script = FormulaScript::new(formula)?;
            match format {
                Format::Singular => output.write_within(cx, |out| script.singular(out))?,
                Format::Sympy => output.write_within(cx, |out| script.sympy(out))?,
                _ => {
                    let why = "an unexpanded formula is a script; choose ";
                    let why = message![why, Setting::Format, " singular or sympy"];
                    return Err(Cause::Invalid.fault(why));
                }
            }
            return Ok(Exported { file, terms: script.term_count() });
        }
        if !Transcript::FORMATS.contains(&format) {
            return Err(Cause::Invalid.fault(message![
                "the terms of a formula are streamed, which needs ",
                Setting::Format,
                " terms, text, json or latex; ",
                Setting::Unexpanded,
                " writes the formula itself for Singular or SymPy"
            ]));
        }
        output.write_within(cx, |out| {
            let mut transcript = Transcript::new(format, out);
            terms = write_formula_terms(formula, &mut transcript, cx).map_err(io::Error::other)?;
            transcript.finish()
        })?;
        Ok(Exported { file, terms })
    }
}
