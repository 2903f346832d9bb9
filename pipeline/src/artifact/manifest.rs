//! `manifest.json`: what the folder claims.

use serde_json::Value;

use super::Entry;

pub(super) const FORMAT: &str = "eliminant-artifact";
const VERSION: u32 = 1;

/// Laid out here, a field to a line, so that two manifests compare well with `diff`.
pub(super) fn text(circuits: &[Entry], documents: &[(&str, &str)]) -> String {
    let circuits: Vec<_> = circuits.iter().map(circuit).collect();
    let document =
        |(file, hash): &(&str, &str)| format!(r#"    {{"file": "{file}", "blake3": "{hash}"}}"#);
    let documents: Vec<_> = documents.iter().map(document).collect();
    format!(
        r#"{{
  "format": "{FORMAT}",
  "version": {VERSION},
  "program": "eliminant",
  "program_version": "{}",
  "certificate_version": {},
  "circuits": [
{}
  ],
  "documents": [
{}
  ]
}}
"#,
        env!("CARGO_PKG_VERSION"),
        eliminant_certificates::VERSION,
        circuits.join(",\n"),
        documents.join(",\n"),
    )
}

fn circuit(Entry { name, file, blake3, summary, .. }: &Entry) -> String {
    let edges: Vec<_> = summary.circuit.edges().iter().map(|edge| edge.ends()).collect();
    let degrees = summary.circuit.edges().iter().zip(&summary.edge_degrees);
    let degrees: Vec<_> =
        degrees.map(|(edge, d)| format!("\"{}\": {d}", edge.variable())).collect();
    format!(
        r#"    {{
      "name": {},
      "file": "{file}",
      "blake3": "{blake3}",
      "circuit": {edges:?},
      "terms": {},
      "degree": {},
      "edge_degrees": {{{}}},
      "digest": "{}"
    }}"#,
        Value::from(name.as_str()),
        summary.terms,
        summary.degree,
        degrees.join(", "),
        summary.digest,
    )
}
