//! `manifest.json`: what the folder claims.

use itertools::Itertools;
use serde_json::Value;

use super::Entry;
use crate::circuit::Summary;

pub(super) const FORMAT: &str = "eliminant-artifact";
const VERSION: u32 = 1;

/// Laid out here, a field to a line, so that two manifests compare well with `diff`.
pub(super) fn text(circuits: &[Entry], documents: &[(&str, &str)]) -> String {
    let circuits = circuits.iter().map(circuit).join(",\n");
    let document =
        |(file, hash): &(&str, &str)| format!(r#"    {{"file": "{file}", "blake3": "{hash}"}}"#);
    let documents = documents.iter().map(document).join(",\n");
    format!(
        r#"{{
  "format": "{FORMAT}",
  "version": {VERSION},
  "program": "eliminant",
  "program_version": "{}",
  "certificate_version": {},
  "circuits": [
{circuits}
  ],
  "documents": [
{documents}
  ]
}}
"#,
        env!("CARGO_PKG_VERSION"),
        eliminant_certificates::VERSION,
    )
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
