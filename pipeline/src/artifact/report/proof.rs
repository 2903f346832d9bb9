//! The steps of a verified certificate, in words. Every figure is read from the certificate.

use eliminant_certificates::circuit::{Certificate, Discarded, Leaf, Line, Resultant, Step};
use eliminant_certificates::{Integer, Polynomial};
use itertools::Itertools;

use super::markup::{count, degree, formula, power, signed, variable};
use crate::circuit::Summary;

/// A factor or a root with at most so many terms is written out.
const SHORT: u64 = 24;

pub(super) fn in_words(certificate: &Certificate, root: &Summary) -> String {
    let mut html = steps(&certificate.steps);
    if let Some(last) = certificate.steps.last() {
        let p = name(certificate.steps.len() as u64 - 1);
        html += &item("Irreducible", &line(&p, &certificate.irreducibility, root.degree));
        html += &item("Hence", &conclusion(&p, last, root));
    }
    format!("<ol class=\"proof\">\n{html}</ol>\n")
}

pub(super) fn steps(steps: &[Step]) -> String {
    let words = |(index, step): (usize, &Step)| {
        let words = match step {
            Step::Leaf(step) => leaf(index, step),
            Step::Resultant(step) => resultant(index, step),
        };
        item(&format!("Step {index}"), &words)
    };
    steps.iter().enumerate().map(words).collect()
}

pub(super) fn item(label: &str, words: &str) -> String {
    format!("<li><b>{label}</b><div>{words}</div></li>\n")
}

pub(super) fn name(step: u64) -> String {
    format!("<i>p</i><sub>{step}</sub>")
}

fn size(polynomial: &Polynomial) -> String {
    format!("{} of degree {}", count(polynomial.term_count(), "term"), degree(polynomial))
}

/// A constant, as it stands before a product.
fn times(constant: &Integer) -> String {
    match constant {
        Integer::Small(1) => String::new(),
        Integer::Small(-1) => "−".into(),
        _ => format!("{}&nbsp;·&nbsp;", signed(constant)),
    }
}

fn leaf(index: usize, leaf: &Leaf) -> String {
    let side = |indices: &[Option<u64>]| {
        indices.iter().map(|index| index.map_or("border".into(), |v| v.to_string())).join(", ")
    };
    let (rows, columns, p) = (side(&leaf.rows), side(&leaf.columns), name(index as u64));
    let place = match rows == columns {
        true => format!("rows and columns ({rows})"),
        false => format!("rows ({rows}) and columns ({columns})"),
    };
    format!(
        "The minor on the {place} is <span class=\"whole\">{}{p}</span>, where {p} has {}.",
        times(&leaf.constant),
        size(&leaf.polynomial)
    )
}

fn resultant(index: usize, step: &Resultant) -> String {
    // The generic operands have a variable for each coefficient.
    let [r, s] = ['a', 'b'].map(|letter| {
        let variables = step.cofactors.resultant.variables().iter();
        variables.filter(|name| name.starts_with(letter)).count().saturating_sub(1)
    });
    let [f, g, p] = [step.left, step.right, index as u64].map(name);
    let x = variable(&format!("x{}_{}", step.edge[0], step.edge[1]));
    let (mut product, mut factors) = (power(&p, step.multiplicity), String::new());
    for (k, discarded) in step.discarded.iter().enumerate() {
        let q = format!("<i>q</i><sub>{}</sub>", k + 1);
        product += &format!("&nbsp;·&nbsp;{}", power(&q, discarded.multiplicity));
        factors += &format!("<li>{}</li>", factor(&q, discarded));
    }
    let reason = match factors.is_empty() {
        true => format!(" Nothing is discarded, and {p} is in the ideal."),
        false => format!("<ul>{factors}</ul>The ideal is prime, so {p} is in it."),
    };
    format!(
        "Eliminate {x} from {f} and {g}, which have degrees {r} and {s} in it. Their resultant has \
         degree {} and equals <span class=\"whole\">{}{product}</span>, where {p} has {}.{reason}",
        step.degree,
        times(&step.constant),
        size(&step.kept),
    )
}

fn factor(q: &str, discarded: &Discarded) -> String {
    let factor = &discarded.factor;
    let what = if factor.term_count() <= SHORT {
        format!("{q} = {}", formula(factor))
    } else {
        let variables = factor.variables().iter().map(|name| variable(name)).join(", ");
        format!("{q}, with {} in {variables},", size(factor))
    };
    let points = discarded.configuration.iter().map(|point| {
        let [x, y] = [point.x, point.y].map(|coordinate| signed(&coordinate));
        format!("<span class=\"whole\">{} at ({x}, {y})</span>", point.vertex)
    });
    let points = points.format(", ");
    format!("{what} is discarded: it is not in the ideal, as it is not 0 with vertex {points}.")
}

fn line(p: &str, line: &Line, degree: u32) -> String {
    format!(
        "Modulo the prime {}, on the line <span class=\"whole\"><i>u</i> + <i>t</i>·<i>v</i></span>, \
         {p} is an irreducible polynomial in <i>t</i> of the full degree {degree}. Factors of {p} \
         would give factors there, so it has none.\
         <p class=\"line\">{}</p>",
        line.modulus,
        coordinates(line),
    )
}

pub(super) fn coordinates(line: &Line) -> String {
    let [u, v] = [&line.point, &line.direction].map(|vector| vector.iter().join(", "));
    format!("<i>u</i> = ({u})<br><i>v</i> = ({v})")
}

fn conclusion(p: &str, root: &Step, summary: &Summary) -> String {
    let (edges, vertices) = (summary.circuit.edges().len(), summary.circuit.vertices().len());
    let written = match summary.terms {
        ..=SHORT => format!("<p>{p} = {}</p>", formula(root.polynomial())),
        _ => String::new(),
    };
    format!(
        "The variables of {p} are these {edges} edges on {vertices} vertices, which form a circuit. \
         It is in the ideal, irreducible and normalised, so it is the circuit polynomial.{written}"
    )
}
