//! Text, numbers and polynomials in HTML.

use eliminant_certificates::Polynomial;

use crate::base::text::plural;
use crate::rigidity::Edge;

pub(super) fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// With a narrow space between the thousands, as in the paper.
pub(super) fn number(value: u64) -> String {
    match value {
        ..1000 => value.to_string(),
        _ => format!("{}\u{202f}{:03}", number(value / 1000), value % 1000),
    }
}

pub(super) fn count(how_many: u64, noun: &str) -> String {
    format!("{} {noun}{}", number(how_many), plural(how_many, "", "s"))
}

/// With a true minus sign.
pub(super) fn signed(value: &dyn ToString) -> String {
    value.to_string().replace('-', "−")
}

pub(super) fn edges(edges: &[Edge]) -> String {
    let edge =
        |edge: &Edge| format!("<span class=\"whole\">{}–{}</span>", edge.ends()[0], edge.ends()[1]);
    edges.iter().map(edge).collect::<Vec<_>>().join(", ")
}

/// `x1_2`, with its vertices lowered.
pub(super) fn variable(name: &str) -> String {
    format!("<i>x</i><sub>{}</sub>", escape(&name.trim_start_matches('x').replace('_', ",")))
}

pub(super) fn power(base: &str, exponent: u32) -> String {
    if exponent == 1 { base.into() } else { format!("{base}<sup>{exponent}</sup>") }
}

/// The total degree of a homogeneous polynomial.
pub(super) fn degree(polynomial: &Polynomial) -> u32 {
    let first = polynomial.blocks().flatten().next().unwrap_or_default();
    first.iter().next().map_or(0, |(_, exponents)| exponents.iter().sum())
}

/// Every term of a polynomial.
pub(super) fn formula(polynomial: &Polynomial) -> String {
    let mut html = String::new();
    for block in polynomial.blocks().flatten() {
        for (coefficient, exponents) in block.iter() {
            let coefficient = coefficient.to_string();
            let sign = match (coefficient.starts_with('-'), html.is_empty()) {
                (true, _) => "− ",
                (false, true) => "",
                (false, false) => "+ ",
            };
            let size = Some(coefficient.trim_start_matches('-')).filter(|&size| size != "1");
            html += &format!(" <span class=\"whole\">{sign}{}", size.unwrap_or(""));
            for (name, &exponent) in polynomial.variables().iter().zip(exponents) {
                if exponent > 0 {
                    html += &power(&variable(name), exponent);
                }
            }
            html += "</span>";
        }
    }
    format!("<span class=\"formula\">{}</span>", html.trim_start())
}
