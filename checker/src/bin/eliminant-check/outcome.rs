//! What became of one file, in words and in JSON.

use std::io::{self, Write};

use eliminant_certificates::Certificate;
use eliminant_certificates::circuit::Step;
use eliminant_check::expansion;
use eliminant_check::{Claim, Mode, Refusal, Verified};
use serde_json::json;

/// Why a file is not verified.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("the file cannot be read: {0}")]
    Unreadable(#[from] io::Error),
    #[error("the file has over {limit} bytes, too many to decode in memory: raise --max-memory")]
    TooLong { limit: u64 },
    #[error(transparent)]
    Refused(#[from] Refusal),
    /// A folder is not what its lists say.
    #[error("{0}")]
    Folder(String),
    /// An expansion breaks the rule of this name.
    #[error("{1}")]
    Expansion(&'static str, String),
    /// A folder is of no kind that this release knows.
    #[error("{0}")]
    Unknown(&'static str),
}

impl From<expansion::Error> for Failure {
    fn from(error: expansion::Error) -> Self {
        match error {
            expansion::Error::Broken(rule, _) => Self::Expansion(rule, error.to_string()),
            expansion::Error::Refused(refusal) => refusal.into(),
            expansion::Error::Unreadable(error) => error.into(),
        }
    }
}

impl Failure {
    fn status(&self) -> u8 {
        match self {
            Self::Refused(Refusal::Rejected(_)) | Self::Folder(_) | Self::Expansion(..) => 1,
            Self::Unreadable(_) | Self::Unknown(_) | Self::Refused(Refusal::Malformed(_)) => 2,
            Self::TooLong { .. } | Self::Refused(_) => 3,
        }
    }

    fn reason(&self) -> String {
        let reason = printable(&self.to_string());
        match self.status() {
            1 => reason,
            _ => format!("{reason} (the mathematics was not judged)"),
        }
    }
}

/// The kind, and the mode: templates, certificates with a modulus, and formulas with no expanded
/// resultant are always checked exactly.
pub fn kind(certificate: &Certificate, asked: Mode) -> (Option<&'static str>, Mode) {
    let (kind, modulus) = match certificate {
        Certificate::Circuit(_) => ("circuit", None),
        Certificate::Resultant(it) => ("resultant", it.modulus),
        Certificate::Composed(it) => ("composed", it.modulus),
        Certificate::Elimination(it) => ("elimination", it.modulus),
        Certificate::Template(_) => return (Some("template"), Mode::Exact),
        Certificate::Formula(it) if it.expanded.iter().all(|s| matches!(s, Step::Leaf(_))) => {
            return (Some("formula"), Mode::Exact);
        }
        Certificate::Formula(_) => ("formula", None),
        _ => return (None, asked),
    };
    (Some(kind), modulus.map_or(asked, |_| Mode::Exact))
}

pub struct Outcome {
    pub file: String,
    pub mode: Mode,
    /// Unknown if the file cannot be decoded.
    pub kind: Option<&'static str>,
    pub result: Result<Verified, Failure>,
}

/// Prints outcomes, and keeps the exit status of each failure.
pub struct Printer {
    pub json: bool,
    pub failures: Vec<u8>,
}

impl Printer {
    pub fn print(&mut self, outcome: Outcome) -> io::Result<()> {
        self.failures.extend(outcome.result.as_ref().err().map(Failure::status));
        let (mut out, file) = (io::stdout(), printable(&outcome.file));
        match &outcome.result {
            _ if self.json => writeln!(out, "{}", outcome.json())?,
            Ok(verified) => writeln!(out, "{file}: {verified}")?,
            Err(failure) if failure.status() == 1 => {
                writeln!(out, "{file}: rejected: {}", failure.reason())?;
            }
            Err(failure) => crate::complain(&format!("{file}: {}", failure.reason())),
        }
        out.flush()
    }
}

impl Outcome {
    pub fn json(&self) -> String {
        let verdict = if self.result.is_ok() { "verified" } else { "rejected" };
        let mode = if self.mode == Mode::Fast { "fast" } else { "exact" };
        let mut fields = vec![
            field("file", json!(self.file)),
            field("verdict", json!(verdict)),
            field("kind", json!(self.kind)),
            field("mode", json!(mode)),
        ];
        match &self.result {
            Ok(Verified { claim, error_bits, .. }) => {
                fields.extend(error_bits.map(|bits| field("error_bits", bits)));
                fields.extend(claim_fields(claim));
            }
            Err(failure) => fields.push(field("reason", json!(failure.reason()))),
        }
        if let Err(Failure::Refused(Refusal::Rejected(rejection))) = &self.result {
            fields.push(field("step", json!(rejection.step())));
            fields.push(field("rule", json!(rejection.rule().to_string())));
        }
        if let Err(Failure::Expansion(rule, _)) = &self.result {
            fields.push(field("rule", json!(rule)));
        }
        object(fields)
    }
}

fn claim_fields(claim: &Claim) -> Vec<String> {
    match claim {
        Claim::Circuit(root) => {
            let degrees = root.circuit.iter().zip(&root.edge_degrees);
            let degrees = degrees.map(|([i, j], degree)| field(&format!("x{i}_{j}"), degree));
            vec![
                field("circuit", json!(root.circuit)),
                field("terms", root.terms),
                field("degree", root.degree),
                field("edge_degrees", object(degrees.collect())),
                field("digest", json!(root.digest)),
            ]
        }
        Claim::Resultant(it) => {
            let second = if it.inner.is_some() { "outer" } else { "second" };
            let mut fields = vec![
                field("modulus", json!(it.modulus)),
                field("variable", json!(it.variable)),
                field("first", json!(it.first)),
                field(second, json!(it.second)),
            ];
            fields.extend(it.inner.as_ref().map(|inner| field("inner", json!(inner))));
            fields.push(field("polynomial", json!(it.polynomial)));
            fields.extend([field("terms", it.terms), field("digest", json!(it.digest))]);
            fields
        }
        Claim::Elimination(it) => {
            let factors = it.factors.iter().map(|factor| {
                object(vec![
                    field("polynomial", json!(factor.polynomial)),
                    field("multiplicity", factor.multiplicity),
                    field("role", json!(factor.evidence.role())),
                    field("evidence", json!(factor.evidence.to_string())),
                ])
            });
            vec![
                field("modulus", json!(it.modulus)),
                field("order", json!(it.unknowns)),
                field("parameters", json!(it.parameters)),
                field("equations", json!(it.equations)),
                field("matrix", json!(it.matrix)),
                field("monomial", json!(it.monomial)),
                field("factors", format!("[{}]", factors.collect::<Vec<_>>().join(","))),
                field("terms", it.terms),
                field("digest", json!(it.digest)),
            ]
        }
        Claim::Template(it) => vec![
            field("solutions", json!(it.solutions)),
            field("template", json!(it.template)),
            field("eigenproblem", json!(it.eigenproblem)),
            field("action", json!(it.action)),
            field("partition", json!(it.partition)),
            field("unknowns", json!(it.unknowns)),
            field("parameters", json!(it.parameters)),
            field("system", json!(it.system)),
            field("condition", json!(it.condition)),
            field("digest", json!(it.digest)),
        ],
        Claim::Formula(it) => vec![
            field("circuit", json!(it.circuit)),
            field("degree", it.degree),
            field("roots", it.roots),
        ],
        _ => Vec::new(),
    }
}

/// Objects are put together here because those of `serde_json` sort x2_10 before x2_9.
pub fn object(fields: Vec<String>) -> String {
    format!("{{{}}}", fields.join(","))
}

pub fn field(name: &str, json: impl std::fmt::Display) -> String {
    format!("\"{name}\":{json}")
}

/// Text from a file, or its name, must not move the cursor, start a line or fill the screen.
pub fn printable(text: &str) -> String {
    const MOST: usize = 1000;
    let escape = |c: char| match c {
        '"' | '\'' | '\\' => c.to_string(),
        _ => c.escape_debug().to_string(),
    };
    let cut = text.chars().nth(MOST).map(|_| "…".to_string());
    text.chars().take(MOST).map(escape).chain(cut).collect()
}
