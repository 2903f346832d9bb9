//! Modules for SymPy and Sage. Python's compiler recurses on a sum, so a long polynomial is a
//! table in a string: its `terms` text.

use std::io::{self, Write};

use eliminant_certificates::Integer;

use super::quoted;
use super::source::Source;
use super::sum::{Notation, SAGE, STATEMENT_TERMS, SYMPY, Script};

const READ_TABLE: &str = r#""""


def _terms() -> list[tuple[int, tuple[int, ...]]]:
    """Each coefficient with its exponents. Decimal, unlike int, reads any number of digits."""
    rows = map(str.split, TERMS.splitlines()[1:])
    return [(int(Decimal(row[0])), tuple(map(int, row[1:]))) for row in rows]


"#;

const READ_FRACTIONS: &str = r#""""


def _fraction(text: str) -> Fraction:
    """Decimal, unlike int, reads any number of digits."""
    return Fraction(*(int(Decimal(part)) for part in text.split("/")))


def _terms() -> list[tuple[Fraction, tuple[int, ...]]]:
    """Each coefficient with its exponents."""
    rows = map(str.split, TERMS.splitlines()[1:])
    return [(_fraction(row[0]), tuple(map(int, row[1:]))) for row in rows]


"#;

const SYMPY_SUM: &str = r#"def _sum() -> Expr:
    """The sum of the terms, put in SymPy's order here, since its constructors are slow."""
    terms = _terms()
    numbers = {c: NUMBER for c in {c for c, _ in terms}}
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
fn is_expression(polynomial: &dyn Source) -> io::Result<bool> {
    let is_short = (2..=STATEMENT_TERMS).contains(&polynomial.term_count()?);
    if !is_short || i64::try_from(polynomial.denominator()).is_err() {
        return Ok(false);
    }
    let mut large = Vec::new();
    polynomial.write_blocks(&mut large, &|_, terms, marks| {
        marks.extend(terms.iter().filter(|(c, _)| matches!(c, Integer::Big(_))).map(|_| 1));
    })?;
    Ok(large.is_empty())
}

fn write_expression(mut script: Script, notation: &Notation) -> io::Result<()> {
    write!(script.out, "p = (\n    ")?;
    script.sum(notation, "\n)")
}

fn write_table(polynomial: &dyn Source, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\n# The variables, then a line per term: the coefficient and every exponent.")?;
    writeln!(out, "TERMS = \"\"\"\\")?;
    polynomial.write_terms(out)?;
    let reader = if polynomial.denominator().is_one() { READ_TABLE } else { READ_FRACTIONS };
    out.write_all(reader.as_bytes())
}

fn write_table_imports(polynomial: &dyn Source, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "from decimal import Decimal")?;
    if !polynomial.denominator().is_one() {
        writeln!(out, "from fractions import Fraction")?;
    }
    Ok(())
}

/// Binds each of a sequence of variables to its name.
fn write_unpacking(names: &[String], sequence: &str, out: &mut dyn Write) -> io::Result<()> {
    match names {
        [] => Ok(()),
        [name] => writeln!(out, "{name} = {sequence}[0]"),
        _ => writeln!(out, "{} = {sequence}", names.join(", ")),
    }
}

pub(super) fn sympy(mut script: Script) -> io::Result<()> {
    script.heading("#", "")?;
    let Script { polynomial, names, out } = script;
    let is_expression = is_expression(polynomial)?;
    let is_whole = polynomial.denominator().is_one();
    if is_expression {
        writeln!(out, "from sympy import {}symbols\n", if is_whole { "" } else { "Rational, " })?;
    } else {
        write_table_imports(polynomial, out)?;
        let classes = if is_whole { "Integer, Mul" } else { "Mul, Rational" };
        writeln!(out, "from functools import cmp_to_key\n")?;
        writeln!(out, "from sympy import Add, Expr, {classes}, symbols\n")?;
    }
    if let Some(prime) = polynomial.modulus() {
        writeln!(out, "modulus = {prime}")?;
    }
    writeln!(out, "variables = symbols([{}])", quoted(polynomial.variables()))?;
    write_unpacking(names, "variables", out)?;
    if is_expression {
        return write_expression(Script { polynomial, names, out }, &SYMPY);
    }
    write_table(polynomial, out)?;
    let number = if is_whole { "Integer(c)" } else { "Rational(c.numerator, c.denominator)" };
    out.write_all(SYMPY_SUM.replace("NUMBER", number).as_bytes())
}

pub(super) fn sage(mut script: Script) -> io::Result<()> {
    script.heading("#", "")?;
    let Script { polynomial, names, out } = script;
    let is_expression = is_expression(polynomial)?;
    if !is_expression {
        write_table_imports(polynomial, out)?;
        writeln!(out)?;
    }
    let field = polynomial.modulus().map_or("QQ".into(), |prime| format!("GF({prime})"));
    writeln!(out, "from sage.all import {}, PolynomialRing\n", &field[..2])?;
    // With the count, even one variable gives a ring that takes tuples of exponents.
    let (count, listed) = (names.len(), quoted(names));
    writeln!(out, "R = PolynomialRing({field}, {count}, [{listed}], order=\"lex\")")?;
    write_unpacking(names, "R.gens()", out)?;
    if is_expression {
        return write_expression(Script { polynomial, names, out }, &SAGE);
    }
    write_table(polynomial, out)?;
    let number =
        if polynomial.denominator().is_one() { "c" } else { "QQ(c.numerator) / c.denominator" };
    writeln!(out, "p = R({{exponents: {number} for c, exponents in _terms()}})")
}
