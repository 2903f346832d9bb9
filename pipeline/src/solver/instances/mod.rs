//! Tables of a solver's instances, and of their solutions.

mod header;
mod solved;

use std::path::Path;

use header::Header;
pub use solved::{Solve, Solved};

use crate::base::Result;
use crate::base::notation::Notation;
use crate::base::number::rational;
use crate::base::table::{cells, is_number, without_comment};
use crate::base::text::{Text, quote};

/// The most lines of a quoted cell.
const CELL_LINES: usize = 50;

/// One row of a table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Instance {
    /// Where it is in the file, counted from 1.
    pub line: usize,
    /// A finite value for each parameter, or why there is none.
    pub values: std::result::Result<Vec<f64>, String>,
}

/// The rows of a table whose header names the parameters.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Instances {
    /// What messages call the file.
    pub name: String,
    /// The rows, in order.
    pub rows: Vec<Instance>,
}

/// Reads a CSV file, or standard input for `-`. Its header names the parameters in any order,
/// among other columns. A row that cannot be read spoils no other.
///
/// If there are no parameters there is one instance, whatever the file holds.
pub fn read_instances(path: impl AsRef<Path>, parameters: &[String]) -> Result<Instances> {
    let text = Text::load(path)?;
    let name = text.name().to_string();
    if parameters.is_empty() {
        return Ok(Instances { name, rows: vec![Instance { line: 1, values: Ok(Vec::new()) }] });
    }
    let records = records(text.content());
    let header = Header::find(&text, &records, parameters)?;
    let mut body = Vec::new();
    for &(record, line) in &records[header.record + 1..] {
        let mut row = cells(without_comment(record), header.separator);
        if !row.is_empty() && row.len() < header.cells.len() {
            // The mark was part of a label, as in `frame #3`.
            row = cells(record, header.separator);
        }
        // Files that were joined repeat their header.
        if !row.is_empty() && row != header.cells && !(body.is_empty() && is_units(&row)) {
            body.push((row, line));
        }
    }
    let used = body.iter().flat_map(|(row, _)| header.columns.iter().filter_map(|&c| row.get(c)));
    let numbers: Vec<&str> = used.copied().filter(|cell| is_number(cell)).collect();
    let notation = Notation::of(&numbers, header.separator);
    let values = |row: &[&str]| {
        // Without a separator to mark it, an empty cell would shift the others.
        if row.len() > header.width || (header.separator == ' ' && row.len() < header.width) {
            return Err(format!(
                "the row has {} cells and the header {}; a number with a decimal comma needs \
                 quotes, or semicolons between the cells",
                row.len(),
                header.width
            ));
        }
        let named = parameters.iter().zip(&header.columns);
        named.map(|(name, &c)| number(name, row.get(c).unwrap_or(&""), &notation)).collect()
    };
    let rows = body.iter().map(|(row, line)| Instance { line: *line, values: values(row) });
    Ok(Instances { name, rows: rows.collect() })
}

/// Whether a row holds only units in brackets, with dashes or gaps where there are none.
fn is_units(row: &[&str]) -> bool {
    let is_unit = |cell: &str| cell.starts_with(['(', '[']) && cell.contains(char::is_alphabetic);
    row.iter().any(|cell| is_unit(cell))
        && row.iter().all(|&cell| is_unit(cell) || ["", "-", "(-)", "[-]"].contains(&cell))
}

/// The rows that are not blank, each with the number of its first line.
fn records(content: &str) -> Vec<(&str, usize)> {
    let (mut records, mut rest, mut line) = (Vec::new(), content, 1);
    while !rest.is_empty() {
        let mut lines = rest.split_inclusive('\n');
        let first = lines.next().unwrap_or(rest);
        let is_odd = |line: &str| line.matches('"').count() % 2 == 1;
        let opens_cell = |before: &str| before.is_empty() || before.ends_with([',', ';', '\t']);
        let (mut length, mut count) = (first.len(), 1);
        if is_odd(first) && first.rsplit_once('"').is_some_and(|(before, _)| opens_cell(before)) {
            let more = lines.clone().take(CELL_LINES).position(is_odd).map_or(0, |last| last + 1);
            length += lines.take(more).map(str::len).sum::<usize>();
            count += more;
        }
        let record = rest[..length].trim_end_matches('\n');
        // Rules and separators alone are blank, but dashes in cells are missing values.
        let is_made_of =
            |marks: &str| record.chars().all(|c| c.is_whitespace() || marks.contains(c));
        let is_rule = (record.contains("---") || record.contains("===")) && is_made_of("-=|:+,;");
        if !is_made_of(",;|\"") && !is_rule {
            records.push((record, line));
        }
        (rest, line) = (&rest[length..], line + count);
    }
    records
}

fn number(name: &str, cell: &str, notation: &Notation) -> std::result::Result<f64, String> {
    if cell.is_empty() {
        return Err(format!("the value of {name} is missing"));
    }
    let refuse = |why: &str| format!("the value of {name}, {}, {why}", quote(cell));
    let plain = notation.plain(cell).map_err(|why| format!("the value of {name}: {why}"))?;
    match plain.parse::<f64>() {
        Ok(value) if value.is_normal() => Ok(value),
        Ok(_) if !is_number(cell) => Err(refuse("is not finite")),
        _ => {
            let exact = rational(&plain).map_err(|why| refuse(&why))?;
            let value = exact.to_f64().value();
            let fits = value.is_normal() || exact.is_zero();
            if fits { Ok(value) } else { Err(refuse("is outside the range of floats")) }
        }
    }
}
