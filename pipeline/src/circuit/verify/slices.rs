//! Proofs without a computed certificate. Terms are hashed into a slice table, and the checker
//! recomputes every slice from a formula that it has proved, which takes little memory.

use std::io::Write;

use eliminant_certificates::Certificate;
use eliminant_check::expansion::Part;

use super::{Reference, Subject, Verdict, stream};
use crate::algebra::stored::header;
use crate::algebra::{Exponent, Integer};
use crate::base::{Cause, Result};
use crate::circuit::cayley::names;
use crate::circuit::formula::plain_formula;
use crate::circuit::{Estimate, Summary, checked};
use crate::rigidity::Graph;

/// A file with less than this share of the estimated terms is not worth an expansion. The estimate
/// is up to three times too high.
const LEAST_SHARE: f64 = 1.0 / 8.0;

/// Lines are hashed once they have so many bytes.
const BUFFER: usize = 1 << 16;

impl Subject<'_> {
    /// For a polynomial that vanishes at random, and has the circuit's degree.
    pub(super) fn verified_by_formula(&self) -> Result<Option<Verdict>> {
        within_limits(|| {
            let certificate = Certificate::Formula(plain_formula(&self.support, self.cx)?.into());
            self.report("hashing the terms");
            let mut table = Table::new(&self.support);
            self.terms().for_each(|(coefficient, exponents)| table.push(coefficient, exponents));
            let summary = self.prove(table, &certificate)?;
            let (constant, certificate) = (self.constant.clone(), Box::new(certificate));
            Ok(Some(Verdict::Verified { summary, constant, certificate }))
        })
    }

    /// For a polynomial that does not vanish: its wrong terms, if it is a damaged copy.
    pub(super) fn differences_from_formula(&self) -> Result<Option<Verdict>> {
        within_limits(|| {
            let estimate = Estimate::of(&self.support, self.cx)?.terms;
            if (self.poly.term_count() as f64) < LEAST_SHARE * estimate {
                return Ok(None);
            }
            let formula = plain_formula(&self.support, self.cx)?;
            let mut table = Table::new(&self.support);
            stream::terms(&formula, self.cx, &mut |c, exponents| table.push(&c, exponents))?;
            let certificate = Certificate::Formula(formula.into());
            let reference = Reference { summary: self.prove(table, &certificate)?, certificate };
            Ok(self.differences(&reference)?.map(|diagnosis| reference.rejected(diagnosis)))
        })
    }

    /// The figures of the terms, once the checker has found them to be the circuit polynomial's.
    fn prove(&self, table: Table, formula: &Certificate) -> Result<Summary> {
        let (text, summary) = table.finish();
        match checked::table(formula, text.as_bytes(), Part::All, &self.support, self.cx)? {
            Ok(_) => Ok(summary),
            Err(why) => Err(Cause::Internal
                .fault(format!("the checker refuses what should be the slice table: {why}"))),
        }
    }
}

/// Past a limit, the random tests have the last word.
fn within_limits(attempt: impl FnOnce() -> Result<Option<Verdict>>) -> Result<Option<Verdict>> {
    match attempt() {
        Err(fault) if fault.cause().is_limit() => Ok(None),
        outcome => outcome,
    }
}

/// The slice table and the figures of terms that come in order. "Verified" rests on this, so it
/// shares no code with the expansion.
struct Table {
    text: String,
    summary: Summary,
    /// The exponents of the open slice, and its terms so far.
    open: (Vec<Exponent>, u64),
    lines: Vec<u8>,
    slice: blake3::Hasher,
    whole: blake3::Hasher,
}

impl Table {
    fn new(circuit: &Graph) -> Self {
        let (text, edge_degrees) = (header(&names(circuit)), vec![0; circuit.edges().len()]);
        let (circuit, digest) = (circuit.clone(), String::new());
        let summary = Summary { circuit, terms: 0, degree: 0, edge_degrees, digest };
        let (open, lines, slice) = Default::default();
        let mut whole = blake3::Hasher::new();
        whole.update(text.as_bytes());
        Self { text, summary, open, lines, slice, whole }
    }

    fn push(&mut self, coefficient: &Integer, exponents: &[Exponent]) {
        if self.open.0 != exponents[..3] {
            self.close();
            self.open = (exponents[..3].to_vec(), 0);
        } else if self.lines.len() >= BUFFER {
            self.hash();
        }
        // Writing to a vector cannot fail.
        let _ = write!(self.lines, "{coefficient}");
        let mut degree = 0;
        for (&exponent, highest) in exponents.iter().zip(&mut self.summary.edge_degrees) {
            let _ = write!(self.lines, " {exponent}");
            *highest = u32::max(*highest, exponent.into());
            degree += u32::from(exponent);
        }
        self.lines.push(b'\n');
        self.open.1 += 1;
        self.summary.terms += 1;
        self.summary.degree = self.summary.degree.max(degree);
    }

    fn hash(&mut self) {
        self.slice.update(&self.lines);
        self.whole.update(&self.lines);
        self.lines.clear();
    }

    fn close(&mut self) {
        self.hash();
        if let [a, b, c] = self.open.0[..] {
            self.text += &format!("{a} {b} {c} {} {}\n", self.open.1, self.slice.finalize());
        }
        self.slice.reset();
    }

    fn finish(mut self) -> (String, Summary) {
        self.close();
        (self.text, Summary { digest: self.whole.finalize().to_string(), ..self.summary })
    }
}
