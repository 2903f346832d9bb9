//! A row per edge: edge lists and CSV.

use std::collections::HashSet;

use super::edges::Edges;
use super::lines;
use crate::base::Result;
use crate::base::table::{bare_cells, is_digits, margin, plain, separator};
use crate::base::text::quote;

/// What headers call the two ends of an edge.
const END_NAMES: [[&str; 2]; 11] = [
    ["source", "target"],
    ["src", "dst"],
    ["from", "to"],
    ["start", "end"],
    ["tail", "head"],
    ["i", "j"],
    ["u", "v"],
    ["v1", "v2"],
    ["node1", "node2"],
    ["vertex1", "vertex2"],
    ["endnodes1", "endnodes2"],
];

/// What headers call a first column that only numbers the rows.
const INDEX_NAMES: [&str; 9] = ["", "id", "index", "no", "nr", "row", "edge", "edgeid", "bar"];

/// Where the edges begin.
pub(super) struct Body<'a> {
    pub start: usize,
    /// The last line above them, which may name the columns.
    pub header: Option<&'a str>,
}

/// Whether the rows are the paper's notation, `12 13 14`. As a table, they would be edges of which
/// no two meet, and nobody means that.
pub(super) fn is_digit_pairs(source: &str, body: &Body) -> bool {
    let mut seen = HashSet::new();
    !body.header.is_some_and(names_ends)
        && lines(source, body.start).all(|(_, line)| {
            let separates = |c: char| c.is_whitespace() || ",;\"".contains(c);
            let mut words = line.split(separates).filter(|word| !word.is_empty()).enumerate();
            words.all(|(column, word)| {
                word.len() == 2 && is_digits(word) && (column >= 2 || seen.insert(word))
            })
        })
}

pub(super) fn parse(source: &str, body: &Body, edges: &mut Edges) -> Result<()> {
    let rows = || lines(source, body.start).map(|(offset, line)| (offset, line, cells(line)));
    let margin = margin(rows().map(|(_, _, row)| row));
    let width = rows().map(|(_, _, row)| row.len()).max().unwrap_or(0);
    // Tabs may be taken for blanks, but not where that hides an empty cell.
    let rows = || {
        rows().map(|(offset, line, row)| {
            let hides = row.len() < width && line.split('\t').count() == width;
            (offset, line, if hides { line.split('\t').collect() } else { row })
        })
    };
    let names = body.header.map(column_names).unwrap_or_default();
    let named = named_ends(&names).filter(|ends| names.len() >= width && ends[0] >= margin);
    let has_header = names.len() == width;
    let indexed = has_header && width > margin + 2 && INDEX_NAMES.contains(&&*names[margin]);
    let first = margin + usize::from(indexed);
    let ends = named.unwrap_or([first, first + 1]);
    let has_bare_rows = rows().any(|(_, _, row)| row.len() == margin + 2);

    for (offset, line, row) in rows() {
        let refuse = |why| Err(edges.text.fault_at(offset, format!("{} {why}", quote(line))));
        let [Some(&u), Some(&v)] = ends.map(|column| row.get(column)) else {
            return refuse("is not an edge, which has two vertices, as in `1 2`");
        };
        // An adjacency list or matrix must not pass for edges with weights.
        let numbers = row.iter().skip(margin).take_while(|cell| is_digits(cell)).count();
        if !has_header && named.is_none() && (numbers > 3 || (numbers == 3 && has_bare_rows)) {
            return refuse(
                "has more numbers than an edge; write one edge a line, or name the columns in a \
                 header such as `source,target,weight`",
            );
        }
        edges.add_labels([u, v], offset)?;
    }
    Ok(())
}

/// Whether a line is a header that says which columns hold the ends.
pub(super) fn names_ends(line: &str) -> bool {
    named_ends(&column_names(line)).is_some()
}

fn column_names(header: &str) -> Vec<String> {
    cells(header).into_iter().map(plain).collect()
}

fn named_ends(names: &[String]) -> Option<[usize; 2]> {
    let column = |wanted| names.iter().position(|name| name == wanted);
    END_NAMES.iter().find_map(|&[u, v]| Some([column(u)?, column(v)?]))
}

fn cells(line: &str) -> Vec<&str> {
    let line = line.trim_matches(' ');
    bare_cells(line, separator::of_edge(line))
}
