//! What `eliminant tree --all` prints.

use std::io::{Result, Write};

use eliminant::circuit::RankedDecomposition;
use eliminant::rigidity::Graph;
use serde_json::json;

use super::info::{counted, pairs};

pub fn write_json(out: &mut dyn Write, circuit: &Graph, all: &[RankedDecomposition]) -> Result<()> {
    let rows = all.iter().map(|ranked| {
        let step = &ranked.decomposition;
        json!({
            "left": pairs(step.left.edges()),
            "right": pairs(step.right.edges()),
            "edge": step.edge.ends(),
            "degree": ranked.degree,
            "degree_is_bound": ranked.is_bound,
        })
    });
    let rows: Vec<_> = rows.collect();
    writeln!(out, "{}", json!({ "circuit": pairs(circuit.edges()), "decompositions": rows }))
}

pub fn write_text(out: &mut dyn Write, circuit: &Graph, all: &[RankedDecomposition]) -> Result<()> {
    if all.is_empty() {
        return writeln!(out, "{circuit} is K4, which is no resultant of two circuits.");
    }
    let count = counted(all.len(), "decomposition", "decompositions");
    writeln!(out, "{circuit} has {count}, by the degree of the resultant.")?;
    if all.iter().any(|ranked| ranked.is_bound) {
        writeln!(out, "≤ marks a bound, where the degrees of an operand are out of reach.")?;
    }
    let header = ["degree", "edge", "left", "right"].map(String::from);
    let rows = all.iter().map(|ranked| {
        let step = &ranked.decomposition;
        let degree = format!("{}{}", if ranked.is_bound { "≤ " } else { "" }, ranked.degree);
        [degree, step.edge.to_string(), step.left.to_string(), step.right.to_string()]
    });
    let rows: Vec<_> = [header].into_iter().chain(rows).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let [a, b, c] = [0, 1, 2].map(|column| width(column).unwrap_or(0));
    writeln!(out)?;
    rows.iter().try_for_each(|[degree, edge, left, right]| {
        writeln!(out, "{degree:>a$}  {edge:b$}  {left:c$}  {right}")
    })
}
