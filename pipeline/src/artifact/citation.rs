//! `CITATION.cff`, in the Citation File Format 1.2.0.

use itertools::Itertools;

use super::folder::sealed;
use super::list::Item;
use super::published::{ARXIV, TITLE};

pub(super) fn text(items: &[Item]) -> String {
    let names = items.iter().map(|item| escape(&item.name)).join("; ");
    let version = env!("CARGO_PKG_VERSION");
    let text = format!(
        r#"cff-version: 1.2.0
message: "If you use these polynomials, please cite this data set and the paper in its references."
type: dataset
title: "Certified circuit polynomials of the planar Cayley-Menger ideal"
abstract: "Circuit polynomials, each with a certificate that eliminant-check verifies. The circuits: {names}."
authors:
  - name: "The Eliminant contributors"
references:
  - type: article
    title: "{TITLE}"
    authors:
      - family-names: "Malić"
        given-names: "Goran"
      - family-names: "Streinu"
        given-names: "Ileana"
    identifiers:
      - type: other
        value: "{ARXIV}"
  - type: software
    title: "Eliminant"
    version: "{version}"
    authors:
      - name: "The Eliminant contributors"
"#
    );
    sealed(&text, ["# ", ""])
}

/// Text for a double-quoted YAML string.
fn escape(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if matches!(c, ' '..='~') || c.is_alphanumeric() => c.to_string(),
        _ => format!("\\U{:08X}", u32::from(c)),
    };
    text.chars().map(escape).collect()
}
