//! A formula as a script, which takes its resultants only when it is given values.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use eliminant_certificates::circuit::Edge;
use eliminant_certificates::formula::{Certificate, Resultant};
use itertools::Itertools;

use super::names::are_edges;
use super::scripts::{write_singular_poly, write_singular_ring};
use super::{CertifiedPolynomial, Source, quoted};
use crate::base::{Cause, Result};

const SINGULAR_SYLVESTER: &str = "
// The Sylvester determinant of f and g in x, taken at the degrees r and s.
proc sylvester(poly f, poly g, poly x, int r, int s)
{
  if (f == 0 || g == 0) { return(poly(0)); }
  matrix cf = coeffs(f, x);
  matrix cg = coeffs(g, x);
  int a = nrows(cf) - 1;
  int b = nrows(cg) - 1;
  if (a < r && b < s) { return(poly(0)); }
  if (a < b) { return((-1)^((r * s) % 2) * sylvester(g, f, x, s, r)); }
  poly scale = cf[a + 1, 1]^(s - b) * ((-1)^(s % 2) * cg[b + 1, 1])^(r - a);
  if (b == 0) { return(scale * g^a); }
  return(scale * resultant(f, g, x));
}
";

const PYTHON_HELPERS: &str = r#"

def _sum(terms: str, at: dict[str, Expr]) -> Expr:
    """A table of terms, at some values."""
    names, *rows = map(str.split, terms.splitlines())
    return Add(*(Mul(int(c), *(at[x] ** int(e) for x, e in zip(names, es))) for c, *es in rows))


def _sylvester(f: Expr, g: Expr, x: Expr, r: int, s: int) -> Expr:
    """The Sylvester determinant of f and g in x, taken at the degrees r and s."""
    p, q = Poly(f, x), Poly(g, x)
    a, b = p.degree(), q.degree()
    if p.is_zero or q.is_zero or (a < r and b < s):
        return Integer(0)
    if a < b:
        return (-1) ** (r * s) * _sylvester(g, f, x, s, r)
    lead = p.LC() ** (s - b) * ((-1) ** s * q.LC()) ** (r - a)
    return lead * (q.LC() ** a if b == 0 else p.resultant(q).as_expr())
"#;

/// The steps of a formula, fit to be written. Whether its claim holds is for a checker to say.
pub(crate) struct FormulaScript<'a> {
    formula: &'a Certificate,
    /// The expanded steps that a resultant or a root names, by their numbers.
    expanded: BTreeMap<u64, CertifiedPolynomial<'a>>,
}

fn variable([i, j]: Edge) -> String {
    format!("x{i}_{j}")
}

impl<'a> FormulaScript<'a> {
    pub fn new(formula: &'a Certificate) -> Result<Self> {
        let malformed = |why| Cause::Invalid.fault(format!("the formula is malformed: {why}"));
        let mut script = Self { formula, expanded: BTreeMap::new() };
        let count = (formula.expanded.len() + formula.resultants.len()) as u64;
        if formula.roots.is_empty() || formula.circuit.is_empty() {
            return Err(malformed("it has no root, or no edge"));
        }
        let operands = script.resultants().flat_map(|(own, it)| [(it.left, own), (it.right, own)]);
        for (number, user) in operands.chain(formula.roots.iter().map(|&root| (root, count))) {
            if number >= user {
                return Err(malformed("it names a step that does not come earlier"));
            }
            let Some(step) = formula.expanded.get(number as usize) else { continue };
            let polynomial = CertifiedPolynomial::whole(Cow::Borrowed(step.polynomial()), None)?;
            if !are_edges(polynomial.variables()) {
                return Err(malformed("a variable is no edge"));
            }
            script.expanded.insert(number, polynomial);
        }
        Ok(script)
    }

    /// How many terms it writes out.
    pub fn term_count(&self) -> u64 {
        self.expanded.values().map(CertifiedPolynomial::term_count).sum()
    }

    fn resultants(&self) -> impl Iterator<Item = (u64, &'a Resultant)> + use<'a> {
        (self.formula.expanded.len() as u64..).zip(&self.formula.resultants)
    }

    fn edges(&self) -> Vec<String> {
        self.formula.circuit.iter().copied().map(variable).collect()
    }

    fn roots(&self) -> String {
        self.formula.roots.iter().map(|root| format!("step{root}(at)")).join(", ")
    }

    fn heading(&self, mark: &str, out: &mut dyn Write) -> io::Result<()> {
        let degree = self.formula.degree;
        writeln!(
            out,
            "{mark} Exported by Eliminant: a circuit polynomial of degree {degree}, up to a constant.\n\
             {mark} formula takes a number or a polynomial for each of the edges, in order."
        )?;
        if self.formula.roots.len() > 1 {
            writeln!(
                out,
                "{mark} It gives the greatest common divisor of the roots at those values. Special\n\
                 {mark} values can add a factor to that, and at numbers alone it means nothing."
            )?;
        }
        Ok(())
    }

    /// Each step eliminates a variable of its own, so that none captures a value's variable.
    pub fn singular(&self, out: &mut dyn Write) -> io::Result<()> {
        self.heading("//", out)?;
        let edges = self.edges();
        let mut others: BTreeSet<_> = self.resultants().map(|it| variable(it.1.edge)).collect();
        others.extend(self.expanded.values().flat_map(|it| it.variables()).cloned());
        let mut names: Vec<_> = edges.iter().cloned().chain(others).unique().collect();
        names.extend(self.resultants().map(|(number, _)| format!("y{number}")));
        names.push("t".into());
        write_singular_ring(&names, None, out)?;
        writeln!(out, "ideal edges = {};\n{SINGULAR_SYLVESTER}", edges.join(", "))?;
        for (number, polynomial) in &self.expanded {
            write_singular_poly(
                &format!("terms{number}"),
                polynomial,
                polynomial.variables(),
                out,
            )?;
            writeln!(
                out,
                "proc step{number}(ideal at) {{ map put = R, at; return(put(terms{number})); }}\n"
            )?;
        }
        for (number, &Resultant { left, right, edge, degrees: [r, s] }) in self.resultants() {
            writeln!(
                out,
                "proc step{number}(ideal at)\n{{\n  at[rvar({})] = y{number};\n  \
                 return(sylvester(step{left}(at), step{right}(at), y{number}, {r}, {s}));\n}}\n",
                variable(edge)
            )?;
        }
        writeln!(
            out,
            "proc formula_roots(ideal at) {{ return(list({})); }}\n\n\
             proc formula(ideal at)\n{{\n  list values = formula_roots(at);\n  \
             poly common = values[1];\n  \
             for (int k = 2; k <= size(values); k++) {{ common = gcd(common, values[k]); }}\n  \
             return(common);\n}}",
            self.roots()
        )
    }

    pub fn sympy(&self, out: &mut dyn Write) -> io::Result<()> {
        self.heading("#", out)?;
        writeln!(out, "from functools import reduce\n")?;
        writeln!(
            out,
            "from sympy import Add, Dummy, Expr, Integer, Mul, Poly, gcd, symbols, sympify\n"
        )?;
        writeln!(out, "edges = symbols([{}])", quoted(&self.edges()))?;
        for (number, polynomial) in &self.expanded {
            writeln!(out, "\nTERMS{number} = \"\"\"\\")?;
            polynomial.write_terms(out)?;
            writeln!(out, "\"\"\"")?;
        }
        out.write_all(PYTHON_HELPERS.as_bytes())?;
        let signature = "(at: dict[str, Expr]) -> Expr:";
        for number in self.expanded.keys() {
            writeln!(out, "\n\ndef step{number}{signature}\n    return _sum(TERMS{number}, at)")?;
        }
        for (number, &Resultant { left, right, edge, degrees: [r, s] }) in self.resultants() {
            writeln!(
                out,
                "\n\ndef step{number}{signature}\n    y = Dummy()\n    at = {{**at, \"{}\": y}}\n    \
                 return _sylvester(step{left}(at), step{right}(at), y, {r}, {s})",
                variable(edge)
            )?;
        }
        writeln!(
            out,
            "\n\ndef formula_roots(values: list[Expr]) -> list[Expr]:\n    \
             at = {{x.name: sympify(value) for x, value in zip(edges, values, strict=True)}}\n    \
             return [{}]\n\n\n\
             def formula(values: list[Expr]) -> Expr:\n    \
             return reduce(gcd, formula_roots(values))",
            self.roots()
        )
    }
}
