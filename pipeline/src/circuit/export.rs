//! A formula for other programs: as it is, or expanded on the way.

use std::io::{self, BufWriter, Write};

use eliminant_certificates::Certificate;

use super::expand::write_formula_terms;
use crate::algebra::export::{FormulaScript, Source, Streamed, write};
use crate::algebra::{Exported, Format};
use crate::base::{Cause, Context, Destination, Fault, Job, Result, Setting, message};
use crate::rigidity::Edge;

/// Writes the polynomial of a formula's certificate, without checking it. The terms are streamed.
/// A script begins with their number, so for a script they are expanded twice.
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
        // The expansion refuses a formula with a loop.
        let edges = formula.circuit.iter().filter_map(|&[u, v]| Edge::new(u, v));
        let expand = |out: &mut dyn Write| write_formula_terms(formula, out, cx).map_err(unwrapped);
        let polynomial = Streamed::new(edges.map(Edge::variable).collect(), &expand);
        output.write_within(cx, |out| {
            // What a format opens with is held back, so that a refusal writes nothing.
            let mut held = BufWriter::new(out);
            let written = write(&polynomial, format, &mut held).and_then(|()| held.flush());
            drop(held.into_parts());
            terms = written.and_then(|()| polynomial.term_count())?;
            Ok(())
        })?;
        Ok(Exported { file, terms })
    }
}

/// A failed write goes back as it came, so that the destination can give its name.
fn unwrapped(fault: Fault) -> io::Error {
    match fault.cause() {
        Cause::Io(kind) => fault.into_parts().1.unwrap_or(kind.into()),
        _ => io::Error::other(fault),
    }
}
