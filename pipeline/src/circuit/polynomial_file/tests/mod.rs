mod containers;
mod errors;
mod syntaxes;

use super::{EdgePolynomial, read, read_polynomial};
use crate::algebra::export::{Format, certified_polynomial, export};
use crate::algebra::{Integer, Poly};
use crate::base::{Context, Result};
use crate::circuit::{Compute, Computed};
use crate::rigidity::catalogue;

fn context() -> Context<'static> {
    Context::default().with_max_memory(1 << 30)
}

fn try_read(bytes: impl AsRef<[u8]>) -> Result<EdgePolynomial> {
    read("f", Box::new(bytes.as_ref()), &context())
}

#[track_caller]
fn must_read(bytes: impl AsRef<[u8]>) -> EdgePolynomial {
    let bytes = bytes.as_ref();
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(300)]);
    try_read(bytes).unwrap_or_else(|error| panic!("{error}\nin: {start}"))
}

fn exported(computed: &Computed, format: Format) -> String {
    let mut text = Vec::new();
    export(certified_polynomial(&computed.certificate).unwrap(), format, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

/// A circuit's polynomial, obtained without the reader.
fn circuit(name: &str) -> (Computed, EdgePolynomial) {
    let support = catalogue::get(name).unwrap();
    let computed = context().run(Compute::new(&support)).unwrap();
    let text = exported(&computed, Format::Terms);
    let terms = text.lines().skip(1).map(|line| {
        let (coefficient, exponents) = line.split_once(' ').unwrap();
        let exponents: Vec<u16> = exponents.split(' ').map(|e| e.parse().unwrap()).collect();
        (coefficient.parse().unwrap(), exponents)
    });
    let poly = Poly::from_terms(support.edges().len(), terms);
    (computed, EdgePolynomial { support, poly, denominator: Integer::ONE })
}

/// Patterns for a variable (in `I` and `J`) and a power (in `B` and `E`), and the sign of a product.
type Style = [&'static str; 3];

const PLAIN: Style = ["xI_J", "B^E", "*"];

/// Each term as its coefficient and its powers.
fn factors(polynomial: &EdgePolynomial, [variable, power, _]: Style) -> Vec<Vec<String>> {
    let term = |(coefficient, exponents): (&Integer, &[u16])| {
        let mut factors = vec![coefficient.to_string()];
        for (edge, &e) in polynomial.support.edges().iter().zip(exponents).filter(|f| *f.1 > 0) {
            let [i, j] = edge.ends().map(|end| end.to_string());
            let base = variable.replace('I', &i).replace('J', &j);
            let raised = power.replace('E', &e.to_string()).replace('B', &base);
            factors.push(if e == 1 { base } else { raised });
        }
        factors
    };
    polynomial.poly.terms().map(term).collect()
}

fn print(polynomial: &EdgePolynomial, style: Style, gap: &str) -> String {
    let mut text = String::new();
    for mut factors in factors(polynomial, style) {
        let sign = if factors[0].starts_with('-') { "-" } else { "+" };
        factors[0] = factors[0].replace('-', "");
        let is_implied = factors[0] == "1" && factors.len() > 1;
        let term = factors[is_implied.into()..].join(style[2]);
        text += &match (text.is_empty(), sign) {
            (true, "+") => term,
            (true, _) => format!("-{term}"),
            _ => format!("{gap}{sign} {term}"),
        };
    }
    if text.is_empty() { "0".into() } else { text }
}

fn full_form(polynomial: &EdgePolynomial) -> String {
    let terms = factors(polynomial, ["Subscript[x, I, J]", "Power[B, E]", ""]);
    let terms: Vec<_> = terms.iter().map(|term| format!("Times[{}]", term.join(", "))).collect();
    format!("Plus[{}]", terms.join(", "))
}
