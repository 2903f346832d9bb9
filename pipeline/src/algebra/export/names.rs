//! The names of variables, as each format spells them.

use eliminant_certificates::Polynomial;

use super::Format;
use crate::base::{Cause, Result};

/// The Greek letters that no system reserves, and then those that some do.
const GREEK: [&str; 19] = [
    "alpha", "beta", "delta", "epsilon", "eta", "theta", "iota", "kappa", "mu", "nu", "xi", "rho",
    "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
];
const RESERVED_GREEK: [&str; 4] = ["gamma", "zeta", "lambda", "pi"];

/// The words of two small letters that mean something in one of the systems.
const SHORT_WORDS: [&str; 17] = [
    "as", "by", "do", "fi", "id", "if", "ii", "in", "is", "ln", "od", "of", "oo", "op", "or", "pi",
    "to",
];

/// Refuses a polynomial unless its variables have distinct names that are an ASCII letter and then
/// letters, digits and underscores. Any other name might be read as code in a script.
pub(crate) fn require_plain_names(polynomial: &Polynomial) -> Result<()> {
    let names = polynomial.variables();
    for (i, name) in names.iter().enumerate() {
        let plain = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_');
        let why = if !plain {
            "which is not a letter followed by letters, digits and underscores"
        } else if names[..i].contains(name) {
            "like an earlier one"
        } else {
            continue;
        };
        return Err(Cause::Invalid
            .fault(format!("variable {} of the polynomial is named {name:?}, {why}", i + 1)));
    }
    Ok(())
}

/// The `i` and `j` of `xi_j`.
fn edge(name: &str) -> Option<(&str, &str)> {
    let is_label = |text: &str| text.parse::<u64>().is_ok_and(|label| label.to_string() == text);
    name.strip_prefix('x')?.split_once('_').filter(|(i, j)| is_label(i) && is_label(j))
}

/// The letters that a name starts with, and the rest.
fn split(name: &str) -> (&str, &str) {
    name.split_at(name.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(name.len()))
}

/// Whether a name is sure to mean nothing yet, to the system or in our script. The systems have
/// thousands of words and gain more, so this goes by the shape of the name.
fn is_free(name: &str, format: Format) -> bool {
    let (stem, rest) = split(name);
    let taken: &[&str] = match format {
        Format::Mathematica => &["p", "C", "D", "E", "I", "K", "N", "O"],
        Format::Maple => &["p", "D", "I", "O"],
        _ => &["p", "R"],
    };
    match stem.len() {
        1 => !taken.contains(&name),
        2 if !rest.is_empty() => true,
        2 => name.bytes().all(|b| b.is_ascii_lowercase()) && !SHORT_WORDS.contains(&name),
        _ => GREEK.contains(&stem),
    }
}

fn latex(name: &str) -> String {
    if let Some((i, j)) = edge(name) {
        return format!("x_{{{i},{j}}}");
    }
    let (stem, rest) = split(name);
    let is_greek = GREEK.contains(&stem) || RESERVED_GREEK.contains(&stem);
    if (stem.len() > 1 && !is_greek) || !rest.bytes().all(|b| b.is_ascii_digit()) {
        return format!("\\mathit{{{}}}", name.replace('_', "\\_"));
    }
    let backslash = if is_greek { "\\" } else { "" };
    if rest.is_empty() {
        format!("{backslash}{stem}")
    } else {
        format!("{backslash}{stem}_{{{rest}}}")
    }
}

/// Whether these are all edge variables, which some systems write with indices.
pub(super) fn are_edges(names: &[String]) -> bool {
    names.iter().all(|name| edge(name).is_some())
}

/// How a format writes these plain names. Distinct names stay distinct.
pub(super) fn spell(names: &[String], format: Format) -> Vec<String> {
    // An underscore is a pattern in Mathematica and an operator in Macaulay2.
    let brackets = match format {
        Format::Terms | Format::Text | Format::Json => return names.to_vec(),
        Format::Latex => return names.iter().map(|name| latex(name)).collect(),
        Format::Mathematica => Some(("x[", "]")),
        Format::Macaulay2 => Some(("x_(", ")")),
        _ => None,
    };
    if let Some((open, close)) = brackets
        && are_edges(names)
    {
        let ends = names.iter().filter_map(|name| edge(name));
        return ends.map(|(i, j)| format!("{open}{i},{j}{close}")).collect();
    }
    let mut spelled: Vec<String> = Vec::new();
    for name in names {
        let base = if brackets.is_some() { name.replace('_', "") } else { name.clone() };
        let mut candidate =
            if is_free(&base, format) { base.clone() } else { base.clone() + "Var" };
        let mut attempt = 1;
        while candidate != *name && (names.contains(&candidate) || spelled.contains(&candidate)) {
            attempt += 1;
            candidate = format!("{base}Var{attempt}");
        }
        spelled.push(candidate);
    }
    spelled
}
