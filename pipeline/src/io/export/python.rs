//! Modules for SymPy and Sage. Python's compiler recurses on a sum, so a long polynomial is a
//! table in a string: its `terms` text.

use std::io::{self, Write};

use eliminant_certificates::{Integer, Polynomial};

use super::quoted;
use super::scripts::write_heading;
use super::sum::{PYTHON, STATEMENT_TERMS, write_sum};
use crate::algebra::stored::write_terms;

const READ_TABLE: &str = r#""""


def _terms() -> list[tuple[int, tuple[int, ...]]]:
    """Each coefficient with its exponents. Decimal, unlike int, reads any number of digits."""
    rows = map(str.split, TERMS.splitlines()[1:])
    return [(int(Decimal(row[0])), tuple(map(int, row[1:]))) for row in rows]


"#;

const SYMPY_SUM: &str = r#"def _sum() -> Expr:
    """The sum of the terms, put in SymPy's order here, since its constructors are slow."""
    terms = _terms()
    numbers = {c: Integer(c) for c in {c for c, _ in terms}}
    powers = {(i, e): variables[i] ** e for i, e in {f for _, es in terms for f in enumerate(es)}}
    atoms = sorted({*numbers.values(), *powers.values()}, key=cmp_to_key(Expr.compare))
    rank = {atom: k for k, atom in enumerate(atoms)}
    ranks = {key: rank[atom] for key, atom in [*numbers.items(), *powers.items()]}
    products = []
    for c, exponents in terms:
        factors = sorted([ranks[f] for f in enumerate(exponents) if f[1]])
        products.append(tuple(factors if factors and c == 1 else [ranks[c], *factors]))
    products.sort()
    products.sort(key=len)
    summands = [Mul._from_args([atoms[k] for k in product], True) for product in products]
    return Add._from_args(summands, True)


p = _sum()
"#;

/// Whether Python takes the polynomial as one expression, and makes more of it than an `int`.
fn is_expression(polynomial: &Polynomial) -> bool {
    (2..=STATEMENT_TERMS).contains(&polynomial.term_count())
        && polynomial
            .block(0)
            .is_ok_and(|terms| terms.iter().all(|(c, _)| matches!(c, Integer::Small(_))))
}

fn write_expression(
    polynomial: &Polynomial,
    names: &[String],
    out: &mut dyn Write,
) -> io::Result<()> {
    write!(out, "p = (\n    ")?;
    write_sum(polynomial, names, &PYTHON, out)?;
    writeln!(out, "\n)")
}

fn write_table(polynomial: &Polynomial, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\n# The variables, then a line per term: the coefficient and every exponent.")?;
    writeln!(out, "TERMS = \"\"\"\\")?;
    write_terms(polynomial, out)?;
    out.write_all(READ_TABLE.as_bytes())
}

/// Binds each of a sequence of variables to its name.
fn write_unpacking(names: &[String], sequence: &str, out: &mut dyn Write) -> io::Result<()> {
    match names {
        [] => Ok(()),
        [name] => writeln!(out, "{name} = {sequence}[0]"),
        _ => writeln!(out, "{} = {sequence}", names.join(", ")),
    }
}

pub(super) fn sympy(
    polynomial: &Polynomial,
    names: &[String],
    out: &mut dyn Write,
) -> io::Result<()> {
    write_heading(polynomial, names, ["#", ""], out)?;
    let is_expression = is_expression(polynomial);
    if is_expression {
        writeln!(out, "from sympy import symbols\n")?;
    } else {
        writeln!(out, "from decimal import Decimal\nfrom functools import cmp_to_key\n")?;
        writeln!(out, "from sympy import Add, Expr, Integer, Mul, symbols\n")?;
    }
    writeln!(out, "variables = symbols([{}])", quoted(polynomial.variables()))?;
    write_unpacking(names, "variables", out)?;
    if is_expression {
        return write_expression(polynomial, names, out);
    }
    write_table(polynomial, out)?;
    out.write_all(SYMPY_SUM.as_bytes())
}

pub(super) fn sage(
    polynomial: &Polynomial,
    names: &[String],
    out: &mut dyn Write,
) -> io::Result<()> {
    write_heading(polynomial, names, ["#", ""], out)?;
    let is_expression = is_expression(polynomial);
    if !is_expression {
        writeln!(out, "from decimal import Decimal\n")?;
    }
    writeln!(out, "from sage.all import QQ, PolynomialRing\n")?;
    // With the count, even one variable gives a ring that takes tuples of exponents.
    writeln!(out, "R = PolynomialRing(QQ, {}, [{}], order=\"lex\")", names.len(), quoted(names))?;
    write_unpacking(names, "R.gens()", out)?;
    if is_expression {
        return write_expression(polynomial, names, out);
    }
    write_table(polynomial, out)?;
    writeln!(out, "p = R({{exponents: c for c, exponents in _terms()}})")
}
