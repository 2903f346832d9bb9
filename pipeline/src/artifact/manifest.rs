//! `manifest.json`: what the folder claims.

use itertools::Itertools;
use serde_json::Value;

use super::folder::FORMAT;
use super::{Entry, FormulaEntry, SliceTable};
use crate::circuit::Summary;

/// Laid out here, a field to a line, so that two manifests compare well with `diff`.
pub(super) fn text(
    circuits: &[Entry],
    formulas: &[FormulaEntry],
    documents: &[(&str, &str)],
) -> String {
    let circuits = list(circuits.iter().map(circuit));
    // Without a formula, the first release's checker can read it.
    let (version, formulas) = match formulas {
        [] => (1, String::new()),
        _ => (2, format!("\n  \"formulas\": {},", list(formulas.iter().map(formula)))),
    };
    let document =
        |(file, hash): &(&str, &str)| format!(r#"    {{"file": "{file}", "blake3": "{hash}"}}"#);
    let documents = list(documents.iter().map(document));
    format!(
        r#"{{
  "format": "{FORMAT}",
  "version": {version},
  "program": "eliminant",
  "program_version": "{}",
  "certificate_version": {},
  "circuits": {circuits},{formulas}
  "documents": {documents}
}}
"#,
        env!("CARGO_PKG_VERSION"),
        eliminant_certificates::VERSION,
    )
}

fn list(mut entries: impl Iterator<Item = String>) -> String {
    match entries.join(",\n").as_str() {
        "" => "[]".into(),
        entries => format!("[\n{entries}\n  ]"),
    }
}

fn circuit(Entry { name, file, blake3, summary, .. }: &Entry) -> String {
    let edges: Vec<_> = summary.circuit.edges().iter().map(|edge| edge.ends()).collect();
    let degrees = summary.degrees().map(|(name, d)| format!("\"{name}\": {d}")).join(", ");
    let (name, Summary { terms, degree, digest, .. }) = (Value::from(name.as_str()), summary);
    format!(
        r#"    {{
      "name": {name},
      "file": "{file}",
      "blake3": "{blake3}",
      "circuit": {edges:?},
      "terms": {terms},
      "degree": {degree},
      "edge_degrees": {{{degrees}}},
      "digest": "{digest}"
    }}"#
    )
}

fn formula(
    FormulaEntry { name, file, blake3, circuit, degree, table, .. }: &FormulaEntry,
) -> String {
    let edges: Vec<_> = circuit.edges().iter().map(|edge| edge.ends()).collect();
    let name = Value::from(name.as_str());
    let table = table.as_ref().map_or("null".into(), |SliceTable { file, blake3, terms, slices, .. }| {
        format!(r#"{{"file": "{file}", "blake3": "{blake3}", "terms": {terms}, "slices": {slices}}}"#)
    });
    format!(
        r#"    {{
      "name": {name},
      "file": "{file}",
      "blake3": "{blake3}",
      "circuit": {edges:?},
      "degree": {degree},
      "table": {table}
    }}"#
    )
}
