//! Scripts for the systems that read a polynomial as statements.

use std::io::{self, Write};

use eliminant_certificates::Polynomial;

use super::names::are_edges;
use super::sum::{Assignment, PLAIN, parts, write_assignment};

/// The comments that open a script: what it defines, and which names it had to change.
pub(super) fn write_heading(
    polynomial: &Polynomial,
    names: &[String],
    [open, close]: [&str; 2],
    out: &mut dyn Write,
) -> io::Result<()> {
    let count = polynomial.term_count();
    let plural = if count == 1 { "" } else { "s" };
    writeln!(out, "{open} Exported by Eliminant: p has {count} term{plural}.{close}")?;
    if !are_edges(polynomial.variables()) {
        for (name, spelled) in polynomial.variables().iter().zip(names).filter(|(a, b)| a != b) {
            writeln!(out, "{open} {spelled} stands for {name}.{close}")?;
        }
    }
    Ok(())
}

pub(super) fn mathematica(
    polynomial: &Polynomial,
    names: &[String],
    out: &mut dyn Write,
) -> io::Result<()> {
    write_heading(polynomial, names, ["(*", " *)"], out)?;
    write_assignment("p", polynomial, names, &PLAIN, out)
}

pub(super) fn maple(
    polynomial: &Polynomial,
    names: &[String],
    out: &mut dyn Write,
) -> io::Result<()> {
    write_heading(polynomial, names, ["#", ""], out)?;
    write_assignment("p", polynomial, names, &Assignment { operator: ":=", end: ":", ..PLAIN }, out)
}

pub(super) fn singular(
    polynomial: &Polynomial,
    names: &[String],
    out: &mut dyn Write,
) -> io::Result<()> {
    write_heading(polynomial, names, ["//", ""], out)?;
    write_singular_ring(names, out)?;
    write_singular_poly("p", polynomial, names, out)
}

pub(super) fn write_singular_ring(names: &[String], out: &mut dyn Write) -> io::Result<()> {
    // Singular has no ring without a variable.
    let variables = if names.is_empty() { "x".into() } else { names.join(", ") };
    writeln!(out, "ring R = 0, ({variables}), lp;")
}

pub(super) fn write_singular_poly(
    target: &str,
    polynomial: &Polynomial,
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
    polynomial: &Polynomial,
    names: &[String],
    out: &mut dyn Write,
) -> io::Result<()> {
    write_heading(polynomial, names, ["--", ""], out)?;
    writeln!(out, "R = QQ[{}];", names.join(", "))?;
    write_assignment("p", polynomial, names, &Assignment { is_nested: true, ..PLAIN }, out)?;
    if polynomial.term_count() <= 1 {
        writeln!(out, "p = promote(p, R);")?;
    }
    Ok(())
}
