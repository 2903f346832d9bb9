//! A verdict in words and in JSON.

use std::fmt;

use itertools::Itertools;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::{Diagnosis, Difference, Fraction, Rejection, Verdict};
use crate::algebra::text::write_sum;
use crate::algebra::{Integer, Poly};
use crate::base::text::plural;
use crate::circuit::Summary;
use crate::circuit::cayley::names;
use crate::rigidity::Graph;

/// How much of a factor is shown: in words, and in JSON.
const SHOWN_TERMS: usize = 8;
const SERIALISED_TERMS: usize = 10_000;

/// Longer numbers are shortened in words, never in JSON.
const SHOWN_DIGITS: usize = 80;

/// The first terms of a polynomial, and how many there are if those are not all.
fn expression(variables: &Graph, poly: &Poly, most: usize) -> String {
    let mut text = String::new();
    // Writing to a string cannot fail.
    let _ = write_sum(&mut text, poly.terms().take(most), &Integer::ONE, &names(variables));
    if poly.term_count() > most {
        text += &format!(" + ... ({} terms in all)", poly.term_count());
    }
    text
}

fn short(number: &Fraction) -> String {
    let shorten = |part: &str| match part.trim_start_matches('-').len() {
        ..=SHOWN_DIGITS => part.to_owned(),
        digits => format!("{}...{} ({digits} digits)", &part[..20], &part[part.len() - 20..]),
    };
    number.to_string().split('/').map(shorten).join("/")
}

/// The start of "3 times the circuit polynomial".
fn times(constant: &Fraction) -> String {
    if constant.is_one() { String::new() } else { format!("{} times ", short(constant)) }
}

fn difference(Difference { monomial, found, expected }: &Difference) -> String {
    let (has, wanted) = (short(found), short(expected));
    let monomial = if monomial == "1" { "the monomial 1" } else { monomial };
    if found.numerator.is_zero() {
        format!("{monomial} is missing, expected {wanted}")
    } else if expected.numerator.is_zero() {
        format!("{monomial} has the coefficient {has}, expected no such term")
    } else {
        format!("{monomial} has the coefficient {has}, expected {wanted}")
    }
}

impl Rejection {
    /// The finding, and its particulars.
    fn words(&self) -> (String, Vec<String>) {
        let name = |graph: &Option<Graph>| graph.as_ref().map(Graph::to_string).unwrap_or_default();
        let (circuit, claimed) = (name(&self.circuit), name(&self.claimed));
        let polynomial = format!("the circuit polynomial of {circuit}");
        let is = |proved: &bool| if *proved { "it is" } else { "by random tests, it is" };
        let (finding, mut details) = match &self.diagnosis {
            Diagnosis::Constant(value) => {
                let what = match value.numerator.is_zero() {
                    true => "zero".into(),
                    false => format!("the constant {}", short(value)),
                };
                let detail = format!("the polynomial is {what}, and has no variables");
                ("its support is not a circuit".into(), vec![detail])
            }
            Diagnosis::TermsDiffer { count, missing, extra, first, scale } => {
                let mut details: Vec<_> = first.iter().map(difference).collect();
                if *count > first.len() as u64 {
                    let (more, changed) = (count - first.len() as u64, count - missing - extra);
                    details.push(format!(
                        "and {more} more (in all: {changed} changed, {missing} missing, {extra} extra)"
                    ));
                }
                let terms = plural(*count, "term differs", "terms differ");
                (format!("{count} {terms} from {}{polynomial}", times(scale)), details)
            }
            Diagnosis::NonZero { points, value } => {
                let mut points =
                    points.iter().map(|p| format!("{} at ({}, {})", p.vertex, p.x, p.y));
                let value =
                    value.as_ref().map_or("not 0, and too large to write out".into(), short);
                let details = vec![
                    format!("put vertex {}", points.join(", ")),
                    format!("at their squared distances its value is {value}"),
                ];
                ("it is non-zero at points in the plane".into(), details)
            }
            Diagnosis::Multiple { constant, power, factor, variables, proved } => {
                let mut finding = format!("{} {}{polynomial}", is(proved), times(constant));
                if *power > 1 {
                    finding += &format!(" to the power {power}");
                }
                if variables.edges().is_empty() {
                    (finding, Vec::new())
                } else {
                    let factor = expression(variables, factor, SHOWN_TERMS);
                    (finding + " times a factor", vec![factor])
                }
            }
            Diagnosis::NotHomogeneous => {
                (format!("it is not homogeneous, unlike {polynomial}"), vec![UNFACTORED.into()])
            }
            Diagnosis::WrongDegree { found, expected } => (
                format!("it has degree {found}, and {polynomial} has degree {expected}"),
                vec![UNFACTORED.into()],
            ),
            Diagnosis::NotACircuit { support, why } => {
                (format!("its support {support} is not a circuit"), vec![why.clone()])
            }
            Diagnosis::Relabelled { map, proved } => {
                let moved = map.iter().filter(|[old, new]| old != new);
                let moved: Vec<_> = moved.map(|[old, new]| format!("{old} -> {new}")).collect();
                let finding = format!("{} right under a relabelling", is(proved));
                let details = vec![
                    format!("as written, it belongs to {circuit}"),
                    format!("renaming its vertices {} gives {claimed}", moved.join(", ")),
                ];
                return (finding, details);
            }
            Diagnosis::OtherCircuit { proved } => {
                let finding = format!("{} the polynomial of another circuit", is(proved));
                let detail = format!("it belongs to {circuit}, and no relabelling gives {claimed}");
                return (finding, vec![detail]);
            }
        };
        if self.circuit.is_some() && self.claimed.is_some() && self.circuit != self.claimed {
            details.push(format!("besides, it is written on {circuit}, not on {claimed}"));
        }
        (finding, details)
    }
}

impl Diagnosis {
    /// Its name in JSON, and its particulars.
    fn fields(&self) -> (&'static str, Fields) {
        match self {
            Self::Constant(value) => ("constant", vec![("value", text(value))]),
            Self::TermsDiffer { count, missing, extra, first, scale } => {
                let entry = |Difference { monomial, found, expected }: &Difference| json!({ "monomial": monomial, "found": text(found), "expected": text(expected) });
                let particulars = vec![
                    ("constant", text(scale)),
                    ("differing_terms", json!(count)),
                    ("missing_terms", json!(missing)),
                    ("extra_terms", json!(extra)),
                    ("differences", first.iter().map(entry).collect()),
                ];
                ("terms-differ", particulars)
            }
            Self::NonZero { points, value } => {
                let points = points.iter().map(|p| (p.vertex.to_string(), json!([p.x, p.y])));
                let value = value.as_ref().map_or(Value::Null, text);
                ("non-zero", vec![("points", points.collect()), ("value", value)])
            }
            Self::Multiple { constant, power, factor, variables, proved } => {
                let whole = (factor.term_count() <= SERIALISED_TERMS)
                    .then(|| expression(variables, factor, SERIALISED_TERMS));
                let particulars = vec![
                    ("constant", text(constant)),
                    ("power", json!(power)),
                    ("factor", json!(whole)),
                    ("proved", json!(proved)),
                ];
                ("multiple", particulars)
            }
            Self::NotHomogeneous => ("not-homogeneous", Vec::new()),
            Self::WrongDegree { found, expected } => (
                "wrong-degree",
                vec![("degree", json!(found)), ("expected_degree", json!(expected))],
            ),
            Self::NotACircuit { support, .. } => {
                ("not-a-circuit", vec![("support", json!(support))])
            }
            Self::Relabelled { map, proved } => {
                let map = map.iter().map(|[old, new]| (old.to_string(), json!(new)));
                ("relabelled", vec![("relabelling", map.collect()), ("proved", json!(proved))])
            }
            Self::OtherCircuit { proved } => ("other-circuit", vec![("proved", json!(proved))]),
        }
    }
}

/// The entries of a JSON object, in order.
type Fields = Vec<(&'static str, Value)>;

const UNFACTORED: &str = "it vanishes at random planar configurations, so it seems to be that \
    polynomial times a factor, but it is too large to factor";

fn text(number: &Fraction) -> Value {
    Value::String(number.to_string())
}

fn caveat(error_bits: u32, obstacle: &str) -> [String; 3] {
    [
        "it is irreducible, and vanishes at random planar configurations modulo random primes"
            .into(),
        format!("a wrong polynomial passes with probability at most 2^-{error_bits}"),
        format!("there is no proof, since {obstacle}"),
    ]
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (finding, details) = self.words();
        let colon = if details.is_empty() { "" } else { ": " };
        write!(f, "{finding}{colon}{}", details.join("; "))
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let indented = |lines: &[String]| lines.iter().map(|line| format!("\n  {line}")).join("");
        let claim = |constant| format!("it is {}the circuit polynomial", times(constant));
        match self {
            Self::Verified { summary, constant, .. } => {
                write!(f, "verified exactly: {}\n{summary}", claim(constant))
            }
            Self::Probable { summary, constant, error_bits, obstacle } => {
                let caveat = indented(&caveat(*error_bits, obstacle));
                write!(f, "probable, not proved: {}{caveat}\n{summary}", claim(constant))
            }
            Self::Rejected(rejection) => {
                let (finding, details) = rejection.words();
                write!(f, "rejected: {finding}{}", indented(&details))
            }
        }
    }
}

fn summary_fields(summary: &Summary, constant: &Fraction) -> Fields {
    vec![
        ("circuit", json!(summary.circuit)),
        ("digest", json!(summary.digest)),
        ("constant", text(constant)),
        ("terms", json!(summary.terms)),
        ("degree", json!(summary.degree)),
        ("edge_degrees", summary.degrees().map(|(name, &degree)| (name, degree)).collect()),
    ]
}

impl Serialize for Verdict {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (verdict, mode, reason, fields) = match self {
            Self::Verified { summary, constant, .. } => {
                ("verified", "exact", None, summary_fields(summary, constant))
            }
            Self::Probable { summary, constant, error_bits, obstacle } => {
                let mut fields = summary_fields(summary, constant);
                fields.insert(0, ("error_bits", json!(error_bits)));
                let reason = caveat(*error_bits, obstacle).join("; ");
                ("probable", "probabilistic", Some(reason), fields)
            }
            Self::Rejected(rejection) => {
                let (diagnosis, particulars) = rejection.diagnosis.fields();
                let fields = vec![
                    ("circuit", json!(rejection.circuit)),
                    ("digest", Value::Null),
                    ("circuit_digest", json!(rejection.digest)),
                    ("diagnosis", json!(diagnosis)),
                ];
                ("rejected", "exact", Some(rejection.to_string()), [fields, particulars].concat())
            }
        };
        let head = [("verdict", json!(verdict)), ("mode", json!(mode)), ("reason", json!(reason))];
        serializer.collect_map(head.into_iter().chain(fields))
    }
}
