//! Rows of three cells, out of a table as people save it.

use std::borrow::Cow;
use std::collections::HashSet;

use dashu_ratio::RBig as Rational;

use super::cells::{is_number, margin, plain, was_number};
use super::lines::{is_made_of, without_comment};
use super::notation::Notation;
use super::separator::{by_vote, gives_triple, split_triple};
use crate::base::number::rational;
use crate::base::text::{Text, quote};
use crate::base::{Cause, Result};

/// How many rows may stand above the header, itself included.
const TITLE_ROWS: usize = 50;

/// What a table holds.
pub(crate) struct Shape {
    /// How many of the three columns are names. The rest are numbers.
    pub names: usize,
    /// What each column is, for messages.
    pub meanings: [&'static str; 3],
    /// What headers call each column, in lower case and without punctuation.
    pub headings: [&'static [&'static str]; 3],
    pub example: &'static str,
}

pub(crate) struct Row<'a> {
    pub line: usize,
    pub names: Vec<Cow<'a, str>>,
    pub numbers: Vec<Rational>,
}

pub(crate) struct Table<'a> {
    pub rows: Vec<Row<'a>>,
    /// The heading of the last of the three columns, if there is a header.
    pub heading: Option<String>,
}

/// Where the rows and the three columns of a table are.
struct Layout<'a> {
    separator: char,
    header: Option<Vec<&'a str>>,
    columns: [usize; 3],
    /// The empty columns on the left, and all the columns.
    margin: usize,
    width: usize,
    /// The cells of each row, and its line.
    body: Vec<(Vec<&'a str>, usize)>,
}

/// `is_vertex` knows names from elsewhere, which tell a damaged row from a title.
pub(crate) fn read<'a>(
    text: &'a Text,
    shape: &Shape,
    is_vertex: &dyn Fn(&str) -> bool,
) -> Result<Table<'a>> {
    let layout = Layout::of(text.content(), shape, is_vertex);
    if layout.body.is_empty() {
        return Err(text.fault(format!("there is no row such as `{}`", shape.example)));
    }
    let numbers: Vec<_> = cells_in(&layout.body, &layout.columns[shape.names..]).collect();
    let notation = Notation::of(&numbers, layout.separator);
    let rows = layout.body.iter().map(|(cells, line)| {
        let row = layout.row(cells, *line, shape, &notation, text.is_legacy());
        row.map_err(|why| Cause::Syntax.fault(why).at(text.line(*line)))
    });
    let mut rows = rows.collect::<Result<Vec<_>>>()?;
    if !rows.iter().all(|row| row.names.iter().all(|name| is_vertex(name))) {
        restore_indices(&mut rows);
    }
    let heading = layout.header.map(|header| header[layout.columns[2]].to_lowercase());
    Ok(Table { rows, heading })
}

fn cells_in<'a>(
    body: &[(Vec<&'a str>, usize)],
    columns: &[usize],
) -> impl Iterator<Item = &'a str> {
    body.iter().flat_map(|(row, _)| columns.iter().filter_map(|&column| row.get(column).copied()))
}

impl<'a> Layout<'a> {
    fn of(content: &'a str, shape: &Shape, is_vertex: &dyn Fn(&str) -> bool) -> Self {
        let lines = content.lines().map(without_comment).zip(1..);
        let lines: Vec<(&str, usize)> =
            lines.filter(|(line, _)| !is_made_of(line, ",;|\"-=")).collect();
        let separator = by_vote(lines.iter().map(|&(line, _)| line));
        let split = |&(line, number): &(&'a str, usize)| (split_triple(line, separator), number);

        let mut top = lines.iter().take(TITLE_ROWS).map(split).enumerate();
        let found = top.find_map(|(index, (row, _))| Some((index, columns(&row, shape)?, row)));
        let below = found.as_ref().map_or(0, |(index, ..)| index + 1);
        let is_text = |(line, _): &&(&str, _)| !gives_triple(line, separator);
        let start = below + lines[below..].iter().take_while(is_text).count();
        let body: Vec<_> = lines[start..].iter().map(split).collect();
        let margin = margin(body.iter().map(|(row, _)| row));
        let (columns, width, header) = match found {
            Some((_, columns, header)) => (columns, header.len(), Some(header)),
            None => ([margin, margin + 1, margin + 2], margin + 3, None),
        };

        // What stands above the rows is skipped only if it cannot be one of them gone wrong.
        let known: HashSet<&str> = cells_in(&body, &columns[..shape.names]).collect();
        let is_name = |cell: &str| known.contains(cell) || is_vertex(cell);
        let is_row = |index: usize, row: &[&str]| {
            let own = columns.map(|column| row.get(column).copied().unwrap_or(""));
            let (names, numbers) = own.split_at(shape.names);
            if header.is_some() && index >= below {
                // Only units, as in `(mm)`, may stand between a header and its rows.
                let is_unit = |cell: &str| cell.is_empty() || cell.starts_with(['(', '[']);
                return names.iter().any(|cell| is_name(cell) || !is_unit(cell));
            }
            let values = own.iter().filter(|cell| is_name(cell) || is_number(cell)).count();
            let in_columns = row.len() <= width
                && (separator != ' ' || numbers.iter().any(|cell| was_number(cell)));
            values >= 2 || (in_columns && names.iter().any(|cell| is_name(cell)))
        };
        let above = lines[..start].iter().map(split).enumerate();
        let damaged = above.filter(|(index, (row, _))| is_row(*index, row)).map(|(_, row)| row);
        // The header is no row, nor is it where files that were joined repeat it.
        let body = damaged.chain(body).filter(|(row, _)| Some(row) != header.as_ref()).collect();
        Self { separator, header, columns, margin, width, body }
    }

    fn row(
        &self,
        cells: &[&'a str],
        line: usize,
        shape: &Shape,
        notation: &Notation,
        is_legacy: bool,
    ) -> Result<Row<'a>, String> {
        if cells.len() > self.width {
            let [found, wanted] = [cells.len(), self.width].map(|n| n.saturating_sub(self.margin));
            return Err(format!(
                "the row has {found} cells, not {wanted}. Name the columns in a header, and put a \
                 name with blanks or a number with a decimal comma in quotes"
            ));
        }
        let mut row = Row { line, names: Vec::new(), numbers: Vec::new() };
        for (&column, meaning) in self.columns.iter().zip(shape.meanings) {
            let Some(&cell) = cells.get(column).filter(|cell| !cell.is_empty()) else {
                return Err(format!("{meaning} is missing; a row is like `{}`", shape.example));
            };
            if row.names.len() < shape.names {
                let refuse = |why| format!("the name {} {why}", quote(cell));
                row.names.push(name(cell, is_legacy).map_err(refuse)?);
            } else {
                let refuse = |why| format!("{meaning}, {}, {why}", quote(cell));
                row.numbers.push(rational(&notation.plain(cell)?).map_err(refuse)?);
            }
        }
        Ok(row)
    }
}

fn name(cell: &str, is_legacy: bool) -> Result<Cow<'_, str>, &'static str> {
    if cell.chars().any(char::is_control) || cell.len() > 200 {
        Err("has a control character, or over 200 bytes")
    } else if is_legacy && !cell.is_ascii() {
        Err("is in an unknown code page; save the file as UTF-8")
    } else {
        Ok(if cell.contains('"') { cell.replace("\"\"", "\"").into() } else { cell.into() })
    }
}

/// NumPy and pandas write the vertex 3 as `3.000e+00` or `3.0`.
fn restore_indices(rows: &mut [Row]) {
    let index = |name: &str| rational(name).ok().filter(|value| value.denominator().is_one());
    let is_float = |name: &str| name.contains('.');
    let names = || rows.iter().flat_map(|row| &row.names);
    if names().any(|name| is_float(name)) && names().all(|name| index(name).is_some()) {
        for name in rows.iter_mut().flat_map(|row| &mut row.names) {
            if let Some(index) = index(name).filter(|_| is_float(name)) {
                *name = index.to_string().into();
            }
        }
    }
}

/// Where the three columns are, if this row is a header. The last must be named; the two before
/// it stand in for others that are not.
fn columns(row: &[&str], shape: &Shape) -> Option<[usize; 3]> {
    if row.iter().any(|cell| is_number(cell)) {
        return None;
    }
    // A unit may follow, as in `Length (mm)` or `length_mm`.
    let is = |cell: &str, heading: &str| {
        plain(cell) == heading
            || cell.split(['(', '[', '_', ' ']).next().is_some_and(|word| plain(word) == heading)
    };
    let find = |column: usize, skip: Option<usize>| {
        shape.headings[column]
            .iter()
            .find_map(|heading| (0..row.len()).find(|&i| Some(i) != skip && is(row[i], heading)))
    };
    let last = find(2, None)?;
    match (find(0, Some(last)), find(1, Some(last))) {
        (Some(first), Some(second)) if first != second => Some([first, second, last]),
        _ if last >= 2 => Some([last - 2, last - 1, last]),
        _ => (row.len() == 3 && last == 0 && shape.names == 2).then_some([1, 2, 0]),
    }
}
