//! The formulas and their slice tables. Of a sample only the size is told: it is drawn afresh, and
//! every run must write the same bytes.

use std::collections::BTreeSet;

use eliminant_certificates::formula::{Certificate, Resultant};
use itertools::Itertools;

use super::markup::{self, count, escape, number, variable};
use super::proof::{coordinates, item, name, steps};
use super::tree::{origin, resultant};
use crate::artifact::{FormulaEntry, SliceTable};
use crate::circuit::degree::resultant_degree;
use crate::rigidity::drawing::{Layout, draw_graph, draw_steps};
use crate::rigidity::{Origin, Tree};

/// What the first paragraph of the page must add.
pub(super) fn lead(formulas: &[FormulaEntry]) -> String {
    let tables = formulas.iter().filter_map(|entry| entry.table.as_ref());
    let (all, whole) = (tables.clone().count() as u64, tables.clone().all(|table| table.whole));
    let how = match (all, whole) {
        (0, _) => String::new(),
        (_, true) => format!(" The checker recomputed all of {}.", count(all, "slice table")),
        (_, false) => format!(
            " <b>Of {} the checker recomputed only a sample, which proves no total and no digest.</b>",
            count(all, "slice table")
        ),
    };
    match formulas.len() as u64 {
        0 => String::new(),
        n => format!(" For {} the certificate is a formula.{how}", count(n, "circuit")),
    }
}

/// A row for each formula, and what a formula and a table are.
pub(super) fn overview(formulas: &[FormulaEntry]) -> String {
    let Some(first) = formulas.first() else { return String::new() };
    let row = |entry: &FormulaEntry| {
        let table = match &entry.table {
            None => format!("<td colspan=\"3\" class=\"absent\">{}</td>", absence(entry)),
            Some(table) => {
                let [terms, slices] = [table.terms, table.slices].map(number);
                let (claimed, checked) = match table.whole {
                    true => ("", "<td class=\"agrees\">all slices</td>".into()),
                    false => (
                        " (claimed)",
                        format!(
                            "<td><b>only a sample</b> of {}</td>",
                            count(table.slices_checked, "slice")
                        ),
                    ),
                };
                format!(
                    "<td class=\"figure\">{terms}{claimed}</td>\
                     <td class=\"figure\">{slices}{claimed}</td>{checked}"
                )
            }
        };
        format!(
            "<tr><td class=\"name\"><a href=\"#{}\">{}</a></td><td class=\"figure\">{}</td>\
             <td class=\"figure\">{}</td><td class=\"figure\">{}</td>{}</tr>\n",
            entry.file,
            escape(&entry.name),
            entry.circuit.vertices().len(),
            number(entry.degree),
            entry.roots,
            table.replacen("class=\"", "class=\"paper ", 1),
        )
    };
    format!(
        include_str!("formulas.html"),
        rows = formulas.iter().map(row).join(""),
        example = first.file
    )
}

fn absence(entry: &FormulaEntry) -> &'static str {
    if entry.roots == 1 { "not in this folder" } else { "none: several roots have no expansion" }
}

/// One formula that the checker has accepted: its facts, its pictures and its proof.
pub(in crate::artifact) fn section(entry: &FormulaEntry, formula: &Certificate) -> String {
    let degrees = formal_degrees(formula);
    let trees: Vec<_> = formula.roots.iter().filter_map(|&root| tree(formula, root)).collect();
    let layout = match trees.first() {
        Some((tree, _)) => Layout::of_tree(tree),
        None => Layout::of_graph(&entry.circuit),
    };
    let figure = |(tree, steps): &(Tree, Vec<usize>)| {
        let bounds: Vec<_> = steps.iter().map(|&step| Some(degrees[step])).collect();
        format!(
            "<figure class=\"tree\">{}<figcaption>The tree of the root {}, with each step’s number \
             in a corner.</figcaption></figure>\n",
            draw_steps(tree, steps, &bounds),
            name(steps[steps.len() - 1] as u64),
        )
    };
    format!(
        r#"<section id="{file}">
<h3>{title}</h3>
<div class="facts">
<figure>{picture}</figure>
<dl>
<dt>Edges</dt><dd>{edges}</dd>
<dt>Polynomial</dt><dd>homogeneous of degree&nbsp;{degree}</dd>
<dt>Formula</dt><dd><code>{file}</code>, verified exactly</dd>
{table}</dl>
</div>
{trees}{proof}</section>
"#,
        file = entry.file,
        title = escape(&entry.name),
        picture = draw_graph(&entry.circuit, None, &layout),
        edges = markup::edges(entry.circuit.edges()),
        degree = number(entry.degree),
        table = match &entry.table {
            Some(table) => table_facts(table),
            None => format!("<dt>Slice table</dt><dd>{}</dd>\n", absence(entry)),
        },
        trees = trees.iter().map(figure).join(""),
        proof = in_words(entry, formula, &degrees),
    )
}

fn table_facts(table: &SliceTable) -> String {
    let SliceTable { file, blake3, .. } = table;
    let (terms, slices) = (count(table.terms, "term"), count(table.slices, "slice"));
    let (claimed, checked) = match table.whole {
        true => {
            ("", "All of it: the checker recomputed every slice, and found none missing.".into())
        }
        false => (
            " (claimed)",
            format!(
                "<b>Only a sample:</b> the checker recomputed {} of the {slices}, drawn at random, \
                 and did not look for missing ones. That proves neither the totals nor the digest.",
                number(table.slices_checked)
            ),
        ),
    };
    format!(
        "<dt>Slice table</dt><dd><code>{file}</code>: {terms} in {slices}{claimed}</dd>\n\
         <dt>Table digest</dt><dd><code class=\"hash\">{blake3}</code>{claimed}</dd>\n\
         <dt>Checked</dt><dd>{checked}</dd>\n"
    )
}

fn formal_degrees(formula: &Certificate) -> Vec<u64> {
    let expanded = formula.expanded.iter().map(|step| markup::degree(step.polynomial()).into());
    let mut degrees: Vec<u64> = expanded.collect();
    for &Resultant { left, right, degrees: [r, s], .. } in &formula.resultants {
        let [m, n] = [left, right].map(|step| degrees[step as usize]);
        degrees.push(resultant_degree([m, r.into()], [n, s.into()]));
    }
    degrees
}

/// The steps that lead to a root, as a tree, and their numbers in the formula.
fn tree(formula: &Certificate, root: u64) -> Option<(Tree, Vec<usize>)> {
    let unexpanded = formula.resultants.iter().map(|it| resultant(it.left, it.right, it.edge));
    let origins = formula.expanded.iter().map(origin).chain(unexpanded);
    let origins = origins.collect::<Option<Vec<_>>>()?;
    let mut steps = BTreeSet::from([root as usize]);
    for (step, origin) in origins.iter().enumerate().rev() {
        if let Origin::Resultant { left, right, .. } = *origin
            && steps.contains(&step)
        {
            steps.extend([left, right]);
        }
    }
    let steps = Vec::from_iter(steps);
    let node = |step| steps.partition_point(|&other| other < step);
    let renumbered = steps.iter().map(|&step| match origins[step] {
        Origin::Resultant { left, right, edge } => {
            Origin::Resultant { left: node(left), right: node(right), edge }
        }
        leaf => leaf,
    });
    Some((Tree::from_origins(renumbered).ok()?, steps))
}

fn in_words(entry: &FormulaEntry, formula: &Certificate, degrees: &[u64]) -> String {
    let mut html = steps(&formula.expanded);
    for (index, step) in (formula.expanded.len()..).zip(&formula.resultants) {
        let [f, g, p] = [step.left, step.right, index as u64].map(name);
        let (x, [r, s]) = (variable(&format!("x{}_{}", step.edge[0], step.edge[1])), step.degrees);
        let words = format!(
            "Eliminate {x} from {f} and {g}, which have degrees at most {r} and {s} in it. Their \
             Sylvester determinant {p} is not expanded. It is in the ideal, and each of its terms \
             has degree {}.",
            number(degrees[index])
        );
        html += &item(&format!("Step {index}"), &words);
    }
    let roots = formula.roots.iter().map(|&root| name(root)).collect_vec();
    let (first, degree) = (roots.first().map_or("", String::as_str), number(entry.degree));
    let (on_line, subject) = match roots.len() {
        1 => ("It", first.to_owned()),
        _ => (
            "There the greatest common divisor of the roots",
            format!("the greatest common divisor of {}", roots.join(", ")),
        ),
    };
    let lines = formula.lines.iter().map(|line| {
        format!("<p class=\"line\">Modulo {}<br>{}</p>", line.modulus, coordinates(line))
    });
    let irreducible = format!(
        "On each line <span class=\"whole\"><i>u</i> + <i>t</i>·<i>v</i></span> below, modulo its \
         prime, {first} keeps its degree as a polynomial in <i>t</i>. {on_line} has degree {degree} \
         and no repeated factor. No lower positive degree is that of a factor on all the lines, \
         though the circuit polynomial gives a factor of its own degree on each.{}",
        lines.format("")
    );
    let (edges, vertices) = (entry.circuit.edges().len(), entry.circuit.vertices().len());
    let conclusion = format!(
        "The variables of {} are among these {edges} edges on {vertices} vertices, which form a circuit. \
         So the circuit polynomial divides {subject}. By the lines it has degree {degree}, and the \
         quotient is a constant, not 0.",
        roots.join(", ")
    );
    let end = [item("Lines", &irreducible), item("Hence", &conclusion)].concat();
    format!("<ol class=\"proof\">\n{html}{end}</ol>\n")
}
