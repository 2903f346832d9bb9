//! Scripts for the systems that read a polynomial as statements.

use std::io::{self, Write};

use super::names::are_edges;
use super::source::Source;
use super::sum::{Assignment, PLAIN, Script, parts};
use crate::base::text::counted;

impl Script<'_> {
    /// The comments that open a script: what it defines, and which names it had to change.
    pub fn heading(&mut self, open: &str, close: &str) -> io::Result<()> {
        let (terms, own) =
            (counted(self.polynomial.term_count()?, "term"), self.polynomial.variables());
        writeln!(self.out, "{open} Exported by Eliminant: p has {terms}.{close}")?;
        if let Some(prime) = self.polynomial.modulus() {
            writeln!(self.out, "{open} Its coefficients are residues modulo {prime}.{close}")?;
        }
        if !are_edges(own) {
            for (name, spelled) in own.iter().zip(self.names).filter(|(a, b)| a != b) {
                writeln!(self.out, "{open} {spelled} stands for {name}.{close}")?;
            }
        }
        Ok(())
    }

    pub fn mathematica(mut self) -> io::Result<()> {
        self.heading("(*", " *)")?;
        self.assign("p", &PLAIN)
    }

    pub fn maple(mut self) -> io::Result<()> {
        self.heading("#", "")?;
        self.assign("p", &Assignment { operator: ":=", end: ":", ..PLAIN })
    }

    pub fn singular(mut self) -> io::Result<()> {
        self.heading("//", "")?;
        write_singular_ring(self.names, self.polynomial.modulus(), self.out)?;
        write_singular_poly("p", self.polynomial, self.names, self.out)
    }

    pub fn macaulay2(mut self) -> io::Result<()> {
        self.heading("--", "")?;
        let field = self.polynomial.modulus().map_or("QQ".into(), |prime| format!("ZZ/{prime}"));
        writeln!(self.out, "R = {field}[{}];", self.names.join(", "))?;
        self.assign("p", &Assignment { is_nested: true, ..PLAIN })?;
        if self.polynomial.term_count()? <= 1 {
            writeln!(self.out, "p = promote(p, R);")?;
        }
        Ok(())
    }
}

pub(crate) fn write_singular_ring(
    names: &[String],
    modulus: Option<u64>,
    out: &mut dyn Write,
) -> io::Result<()> {
    // Singular has no ring without a variable.
    let variables = if names.is_empty() { "x".into() } else { names.join(", ") };
    match modulus.unwrap_or(0) {
        // Its prime fields end here, and it would take a smaller prime. Its residue rings go on.
        large if large >= 1 << 31 => {
            writeln!(out, "ring R = (integer, {large}), ({variables}), lp;")
        }
        characteristic => writeln!(out, "ring R = {characteristic}, ({variables}), lp;"),
    }
}

pub(crate) fn write_singular_poly(
    target: &str,
    polynomial: &dyn Source,
    names: &[String],
    out: &mut dyn Write,
) -> io::Result<()> {
    let parts = parts(polynomial.term_count()?).join(", ");
    if !parts.is_empty() {
        writeln!(out, "poly {parts};")?;
    }
    Script { polynomial, names, out }.assign(&format!("poly {target}"), &PLAIN)?;
    if !parts.is_empty() {
        writeln!(out, "kill {parts};")?;
    }
    Ok(())
}
