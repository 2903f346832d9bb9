//! Tables of a solver's instances, and of their solutions.

mod header;
mod solved;

use std::path::Path;

use header::Header;
pub use solved::{Solve, Solved};

use crate::base::number::rational;
use crate::base::table::{Notation, cells, is_number, is_units, records, without_comment};
use crate::base::text::{Text, quote};
use crate::base::{Context, Result};

/// How many rows are read between two looks for cancellation.
const BATCH: usize = 256;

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

impl Instances {
    /// Reads a CSV file, or standard input for `-`. Its header names the parameters in any order,
    /// among other columns. A row that cannot be read spoils no other.
    ///
    /// If there are no parameters there is one instance, whatever the file holds.
    pub fn read(path: impl AsRef<Path>, parameters: &[String], cx: &Context) -> Result<Self> {
        let text = Text::load(path)?;
        let rows = rows(&text, parameters, cx)?;
        Ok(Self { name: text.name().into(), rows })
    }
}

fn rows(text: &Text, parameters: &[String], cx: &Context) -> Result<Vec<Instance>> {
    if parameters.is_empty() {
        return Ok(vec![Instance { line: 1, values: Ok(Vec::new()) }]);
    }
    let records = records(text.content());
    let header = Header::find(text, &records, parameters)?;
    let mut body = Vec::new();
    for (index, &(record, line)) in records[header.record + 1..].iter().enumerate() {
        if index % BATCH == 0 {
            cx.checkpoint()?;
        }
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
    let mut rows = Vec::with_capacity(body.len());
    for batch in body.chunks(BATCH) {
        cx.checkpoint()?;
        rows.extend(batch.iter().map(|(row, line)| Instance { line: *line, values: values(row) }));
    }
    Ok(rows)
}

fn number(name: &str, cell: &str, notation: &Notation) -> Result<f64, String> {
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
