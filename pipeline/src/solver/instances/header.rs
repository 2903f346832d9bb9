//! Finding the row that names the parameters.

use crate::base::table::{cells, is_number, separator, without_comment};
use crate::base::text::{Text, quote};
use crate::base::{Cause, Result};

/// How many rows may stand above the header.
const TITLE_ROWS: usize = 100;

pub(super) struct Header<'a> {
    /// Its position among the records.
    pub record: usize,
    pub separator: char,
    pub cells: Vec<&'a str>,
    /// The number of columns, unnamed ones included.
    pub width: usize,
    /// The column of each parameter.
    pub columns: Vec<usize>,
}

/// A heading without its unit, as in `a (mm)`.
fn bare(cell: &str) -> &str {
    let cell = cell.trim_matches('\'');
    let unit = cell.find(['(', '[']).filter(|_| cell.ends_with([')', ']']));
    let is_index = |at: &usize| is_number(cell[at + 1..cell.len() - 1].trim());
    unit.filter(|at| !is_index(at)).map_or(cell, |at| cell[..at].trim_end())
}

/// For each parameter the columns that may be its own: by its very name, or else by a spelling in
/// another letter case that fits no other parameter.
fn matches(row: &[&str], parameters: &[String]) -> Vec<Vec<usize>> {
    let row: Vec<&str> = row.iter().map(|cell| bare(cell)).collect();
    let find = |fits: &dyn Fn(&str) -> bool| (0..row.len()).filter(|&c| fits(row[c])).collect();
    let exact: Vec<Vec<usize>> = parameters.iter().map(|name| find(&|cell| cell == name)).collect();
    let mut found = exact.clone();
    for (name, own) in parameters.iter().zip(&mut found).filter(|(_, own)| own.is_empty()) {
        let mut others = parameters.iter().zip(&exact).filter(|(other, _)| *other != name);
        if !others.any(|(other, exact)| exact.is_empty() && other.eq_ignore_ascii_case(name)) {
            *own = find(&|cell| {
                cell.eq_ignore_ascii_case(name) && !parameters.iter().any(|p| p == cell)
            });
        }
    }
    found
}

fn list(names: &[&str]) -> String {
    match names.split_at_checked(20) {
        Some((first, rest)) if !rest.is_empty() => {
            format!("{} and {} more", first.join(", "), rest.len())
        }
        _ => names.join(", "),
    }
}

impl<'a> Header<'a> {
    pub fn find(text: &Text, records: &[(&'a str, usize)], parameters: &[String]) -> Result<Self> {
        let mut best: Option<(_, _, _, _, _)> = None;
        for (index, &(record, _)) in records.iter().enumerate().take(TITLE_ROWS) {
            // NumPy writes the header as a comment.
            let uncommented = record.strip_prefix(['#', '%']).unwrap_or(record);
            let record = without_comment(uncommented);
            for (order, separator) in separator::OF_HEADERS.into_iter().enumerate() {
                let row = cells(record, separator);
                let found = matches(&row, parameters);
                let count = found.iter().filter(|columns| !columns.is_empty()).count();
                // A title may name the parameters too, but among words, and not above numbers.
                let below = records.get(index + 1).map(|(next, _)| cells(next, separator));
                let has_numbers = below.is_some_and(|row| row.iter().any(|cell| is_number(cell)));
                let is_data = row.iter().any(|cell| is_number(cell));
                let is_comment = uncommented.len() < records[index].0.len();
                let rank = (count, separator != ' ', !is_data, !is_comment, has_numbers);
                let rank = (rank, usize::MAX - index, usize::MAX - order);
                if count > 0 && best.as_ref().is_none_or(|(other, ..)| rank > *other) {
                    best = Some((rank, index, separator, row, found));
                }
            }
        }
        let names: Vec<&str> = parameters.iter().map(String::as_str).collect();
        let Some((_, record, separator, cells, found)) = best else {
            return Err(text.fault(format!(
                "there is no header; the first row must name the parameters: {}",
                list(&names)
            )));
        };
        let (written, line) = records[record];
        let refuse = |why: String| Cause::Syntax.fault(why).at(text.line(line));
        let named = || names.iter().copied().zip(&found);
        let missing: Vec<&str> = named().filter(|(_, own)| own.is_empty()).map(|x| x.0).collect();
        if !missing.is_empty() {
            return Err(refuse(format!("the header has no column for {}", list(&missing))));
        }
        if let Some((name, own)) = named().find(|(_, own)| own.len() > 1) {
            let [first, second] =
                [own[0], own[1]].map(|c| format!("{} ({})", c + 1, quote(cells[c])));
            return Err(refuse(format!(
                "columns {first} and {second} both name {name}; rename one"
            )));
        }
        let tail = written.chars().rev().take_while(|&c| c == separator && c != ' ').count();
        let (width, columns) = (cells.len() + tail, found.concat());
        Ok(Self { record, separator, cells, width, columns })
    }
}
