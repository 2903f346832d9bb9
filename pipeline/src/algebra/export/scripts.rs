//! Scripts for the systems that read a polynomial as statements.

use std::io::{self, Write};

use super::CertifiedPolynomial;
use super::names::are_edges;
use super::sum::{Assignment, PLAIN, parts, write_assignment};
use crate::base::text::counted;

/// The comments that open a script: what it defines, and which names it had to change.
pub(super) fn write_heading(
    polynomial: &CertifiedPolynomial,
    names: &[String],
    [open, close]: [&str; 2],
    out: &mut dyn Write,
) -> io::Result<()> {
    let terms = counted(polynomial.term_count(), "term");
    writeln!(out, "{open} Exported by Eliminant: p has {terms}.{close}")?;
    if let Some(prime) = polynomial.modulus {
        writeln!(out, "{open} Its coefficients are residues modulo {prime}.{close}")?;
    }
    if !are_edges(polynomial.variables()) {
        for (name, spelled) in polynomial.variables().iter().zip(names).filter(|(a, b)| a != b) {
            writeln!(out, "{open} {spelled} stands for {name}.{close}")?;
        }
    }
    Ok(())
}

pub(super) fn mathematica(
    polynomial: &CertifiedPolynomial,
    names: &[String],
    out: &mut dyn Write,
) -> io::Result<()> {
    write_heading(polynomial, names, ["(*", " *)"], out)?;
    write_assignment("p", polynomial, names, &PLAIN, out)
}

pub(super) fn maple(
    polynomial: &CertifiedPolynomial,
    names: &[String],
    out: &mut dyn Write,
) -> io::Result<()> {
    write_heading(polynomial, names, ["#", ""], out)?;
    write_assignment("p", polynomial, names, &Assignment { operator: ":=", end: ":", ..PLAIN }, out)
}

pub(super) fn singular(
    polynomial: &CertifiedPolynomial,
    names: &[String],
    out: &mut dyn Write,
) -> io::Result<()> {
    write_heading(polynomial, names, ["//", ""], out)?;
    write_singular_ring(names, polynomial.modulus, out)?;
    write_singular_poly("p", polynomial, names, out)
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
    polynomial: &CertifiedPolynomial,
    names: &[String],
    out: &mut dyn Write,
) -> io::Result<()> {
    let parts = parts(polynomial).join(", ");
    if !parts.is_empty() {
        writeln!(out, "poly {parts};")?;
    }
    write_assignment(&format!("poly {target}"), polynomial, names, &PLAIN, out)?;
    if !parts.is_empty() {
        writeln!(out, "kill {parts};")?;
    }
    Ok(())
}

pub(super) fn macaulay2(
    polynomial: &CertifiedPolynomial,
    names: &[String],
    out: &mut dyn Write,
) -> io::Result<()> {
    write_heading(polynomial, names, ["--", ""], out)?;
    let field = polynomial.modulus.map_or("QQ".into(), |prime| format!("ZZ/{prime}"));
    writeln!(out, "R = {field}[{}];", names.join(", "))?;
    write_assignment("p", polynomial, names, &Assignment { is_nested: true, ..PLAIN }, out)?;
    if polynomial.term_count() <= 1 {
        writeln!(out, "p = promote(p, R);")?;
    }
    Ok(())
}
