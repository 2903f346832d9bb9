//! `report.html`: one page, with no scripts and nothing to fetch.

pub(super) mod formula;
mod markup;
mod proof;
mod table;
mod tree;

use std::num::NonZeroU64;

use eliminant_certificates::Certificate;
use itertools::Itertools;

use super::folder::sealed;
use super::published::{ARXIV, TITLE};
use super::{Entry, FormulaEntry};
use crate::base::{Cause, Result};
use crate::rigidity::Tree;
use crate::rigidity::drawing::{Layout, draw_graph, draw_tree};
use markup::{count, escape, number, variable};
pub(super) use tree::tree_of;

/// The whole page, around the section of each circuit and each formula.
pub(super) fn page(
    circuits: &[Entry],
    formulas: &[FormulaEntry],
    sample: Option<NonZeroU64>,
    sections: &str,
) -> String {
    let results = circuits.first().map(|_| {
        format!(
            include_str!("results.html"),
            comparison = table::comparison(circuits),
            table = table::rows(circuits),
            title = TITLE,
            arxiv = ARXIV,
        )
    });
    let export = circuits.first().map(|it| format!(include_str!("export.html"), example = it.file));
    let contents = [
        circuits.first().map(|_| "<a href=\"#results\">Results</a> "),
        formulas.first().map(|_| "<a href=\"#formulas\">Formulas</a> "),
    ];
    let sample = sample.filter(|_| formulas.iter().any(|entry| entry.table.is_some()));
    let sample = sample.map(|count| format!(include_str!("sample.html"), count = count));
    let page = format!(
        include_str!("page.html"),
        style = include_str!("style.css"),
        version = env!("CARGO_PKG_VERSION"),
        polynomials = count((circuits.len() + formulas.len()) as u64, "circuit polynomial"),
        lead = formula::lead(formulas),
        contents = contents.iter().flatten().join(""),
        results = results.unwrap_or_default(),
        formulas = formula::overview(formulas),
        sample = sample.unwrap_or_default().trim_end(),
        export = export.unwrap_or_default(),
        sections = sections,
    );
    sealed(&page, ["<!-- ", " -->"])
}

/// One circuit: its facts, its pictures and its proof.
pub(super) fn section(entry: &Entry, certificate: &Certificate) -> Result<String> {
    let Certificate::Circuit(proof) = certificate else {
        return Err(Cause::Internal.fault(format!("{} is not of a circuit", entry.file)));
    };
    let Entry { name, file, summary, .. } = entry;
    let (circuit, tree) = (&summary.circuit, tree_of(certificate));
    let layout = tree.as_ref().map_or_else(|| Layout::of_graph(circuit), Layout::of_tree);
    let mut degrees = summary.degrees().map(|(name, d)| format!("{}:&nbsp;{d}", variable(&name)));
    let figure = |tree: &Tree| {
        let caption = "The resultant tree, with each step’s number in a corner. Its degrees are \
            bounds from the graphs alone; the steps give the real ones.";
        format!(
            "<figure class=\"tree\">{}<figcaption>{caption}</figcaption></figure>",
            draw_tree(tree)
        )
    };
    Ok(format!(
        r#"<section id="{file}">
<h3>{name}</h3>
<div class="facts">
<figure>{picture}</figure>
<dl>
<dt>Edges</dt><dd>{edges}</dd>
<dt>Polynomial</dt><dd>{terms}, homogeneous of degree&nbsp;{degree}</dd>
<dt>Edge degrees</dt><dd>{degrees}</dd>
<dt>Digest</dt><dd><code class="hash">{digest}</code></dd>
<dt>Certificate</dt><dd><code>{file}</code></dd>
</dl>
</div>
{tree}
{proof}</section>
"#,
        name = escape(name),
        picture = draw_graph(circuit, None, &layout),
        edges = markup::edges(circuit.edges()),
        terms = count(summary.terms, "term"),
        degree = number(summary.degree.into()),
        degrees = degrees.join(", "),
        digest = summary.digest,
        tree = tree.as_ref().map(figure).unwrap_or_default(),
        proof = proof::in_words(proof, summary),
    ))
}
