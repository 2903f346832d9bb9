//! `report.html`: one page, with no scripts and nothing to fetch.

mod markup;
mod proof;
mod table;

use eliminant_certificates::Certificate;
use eliminant_certificates::circuit::Step;
use itertools::Itertools;

use super::Entry;
use super::folder::sealed;
use super::published::{ARXIV, TITLE};
use crate::base::{Cause, Result};
use crate::rigidity::drawing::{Layout, draw_graph, draw_tree};
use crate::rigidity::{CayleyIndex, Edge, Minor, Origin, Tree};
use markup::{count, escape, number, variable};

/// The whole page, around the [`section`] of each circuit.
pub(super) fn page(circuits: &[Entry], sections: &str) -> String {
    let page = format!(
        include_str!("page.html"),
        style = include_str!("style.css"),
        version = env!("CARGO_PKG_VERSION"),
        polynomials = count(circuits.len() as u64, "circuit polynomial"),
        comparison = table::comparison(circuits),
        table = table::rows(circuits),
        example = circuits.first().map_or("", |entry| &entry.file),
        title = TITLE,
        arxiv = ARXIV,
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

/// The tree that a certificate follows; `None` if it has steps that do not lead to the root.
pub(super) fn tree_of(certificate: &Certificate) -> Option<Tree> {
    let Certificate::Circuit(certificate) = certificate else { return None };
    let side = |indices: &[Option<u64>]| {
        let indices: [_; 5] = indices.try_into().ok()?;
        Some(indices.map(|index| index.map_or(CayleyIndex::Border, CayleyIndex::Vertex)))
    };
    let origin = |step: &Step| match step {
        Step::Leaf(leaf) => Minor::new(side(&leaf.rows)?, side(&leaf.columns)?).map(Origin::Leaf),
        Step::Resultant(step) => Some(Origin::Resultant {
            left: step.left.try_into().ok()?,
            right: step.right.try_into().ok()?,
            edge: Edge::new(step.edge[0], step.edge[1])?,
        }),
    };
    Tree::from_origins(certificate.steps.iter().map(origin).collect::<Option<Vec<_>>>()?).ok()
}
