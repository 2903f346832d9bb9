//! Rows of three cells, out of a table as people save it.

use std::borrow::Cow;
use std::collections::HashSet;

use super::notation::Notation;
use super::number::rational;
use super::text::{Text, quote};
use super::{Cause, Fault, Result};
use dashu_ratio::RBig as Rational;

/// Blanks come last: they also stand after the others.
pub(crate) const SEPARATORS: [char; 5] = [';', '\t', '|', ',', ' '];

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

pub(crate) fn error(text: &Text, line: usize, why: impl std::fmt::Display) -> Fault {
    Cause::Syntax.fault(format!("{}, line {line}: {why}", text.name()))
}

/// `is_vertex` knows names from elsewhere, which tell a damaged row from a title.
pub(crate) fn read<'a>(
    text: &'a Text,
    shape: &Shape,
    is_vertex: &dyn Fn(&str) -> bool,
) -> Result<Table<'a>> {
    let lines = text.content().lines().map(without_comment).zip(1..);
    let is_blank = |line: &str| line.chars().all(|c| c.is_whitespace() || ",;|\"-=".contains(c));
    let lines: Vec<(&str, usize)> = lines.filter(|(line, _)| !is_blank(line)).collect();
    let is_data = |row: &[&str]| {
        row.iter().filter(|cell| !cell.is_empty()).skip(2).any(|cell| is_number(cell))
    };
    let votes =
        |separator| lines.iter().filter(|(line, _)| is_data(&cells(line, separator))).count();
    let separator =
        SEPARATORS.into_iter().rev().max_by_key(|&separator| votes(separator)).unwrap_or(' ');
    // A row that was added by hand may have another separator.
    let split = |line: &'a str| {
        let mut tries =
            [separator].into_iter().chain(SEPARATORS).map(|separator| cells(line, separator));
        tries.find(|row| row.len() >= 3).unwrap_or_else(|| cells(line, separator))
    };

    let header = lines.iter().take(50).position(|(line, _)| columns(&split(line), shape).is_some());
    let below = header.map_or(0, |header| header + 1);
    let start = below
        + lines[below..].iter().take_while(|(line, _)| !is_data(&cells(line, separator))).count();
    let body: Vec<_> = lines[start..].iter().map(|&(line, number)| (split(line), number)).collect();
    let margin = body
        .iter()
        .map(|(row, _)| row.iter().take_while(|cell| cell.is_empty()).count())
        .min()
        .unwrap_or(0);
    let header_cells = header.map(|header| split(lines[header].0));
    let chosen = header_cells.as_ref().and_then(|row| columns(row, shape)).unwrap_or([
        margin,
        margin + 1,
        margin + 2,
    ]);
    let width = header_cells.as_ref().map_or(margin + 3, Vec::len);

    // What stands above the rows is skipped only if it cannot be one of them gone wrong.
    let known: HashSet<&str> = body
        .iter()
        .flat_map(|(row, _)| chosen[..shape.names].iter().filter_map(|&c| row.get(c).copied()))
        .collect();
    let is_name = |cell: &str| known.contains(cell) || is_vertex(cell);
    let is_row = |index: usize, row: &[&str]| {
        let own = chosen.map(|column| row.get(column).copied().unwrap_or(""));
        let (names, numbers) = own.split_at(shape.names);
        if header.is_some_and(|header| index > header) {
            // Only units, as in `(mm)`, may stand between a header and its rows.
            return names
                .iter()
                .any(|cell| is_name(cell) || !(cell.is_empty() || cell.starts_with(['(', '['])));
        }
        let values = own.iter().filter(|cell| is_name(cell) || is_number(cell)).count();
        let in_columns =
            row.len() <= width && (separator != ' ' || numbers.iter().any(|cell| was_number(cell)));
        values >= 2 || (in_columns && names.iter().any(|cell| is_name(cell)))
    };
    let above = lines[..start].iter().enumerate().filter(|&(i, _)| Some(i) != header);
    let above = above.map(|(i, &(line, number))| (i, split(line), number));
    let damaged = above.filter(|(i, row, _)| is_row(*i, row)).map(|(_, row, number)| (row, number));
    // Files that were joined repeat their header.
    let body: Vec<_> =
        damaged.chain(body).filter(|(row, _)| Some(row) != header_cells.as_ref()).collect();
    if body.is_empty() {
        return Err(text.fault(format!("there is no row such as `{}`", shape.example)));
    }

    let numbers = || {
        body.iter()
            .flat_map(|(row, _)| chosen[shape.names..].iter().filter_map(|&c| row.get(c).copied()))
    };
    let notation = Notation::of(&numbers().collect::<Vec<_>>(), separator);
    let mut rows = Vec::new();
    for (row, line) in &body {
        let refuse = |why: String| error(text, *line, why);
        if row.len() > width {
            return Err(refuse(format!(
                "the row has {} cells, not {}. Name the columns in a header, and put a name with blanks or a number with a decimal comma in quotes",
                row.len().saturating_sub(margin),
                width.saturating_sub(margin)
            )));
        }
        let mut parsed = Row { line: *line, names: Vec::new(), numbers: Vec::new() };
        for (i, (&column, meaning)) in chosen.iter().zip(shape.meanings).enumerate() {
            let Some(&cell) = row.get(column).filter(|cell| !cell.is_empty()) else {
                return Err(refuse(format!(
                    "{meaning} is missing; a row is like `{}`",
                    shape.example
                )));
            };
            if i >= shape.names {
                let number = rational(&notation.plain(cell).map_err(refuse)?);
                parsed.numbers.push(
                    number.map_err(|why| refuse(format!("{meaning}, {}, {why}", quote(cell))))?,
                );
            } else if cell.chars().any(char::is_control) || cell.len() > 200 {
                return Err(refuse(format!(
                    "the name {} has a control character, or over 200 bytes",
                    quote(cell)
                )));
            } else if text.is_legacy() && !cell.is_ascii() {
                return Err(refuse(format!(
                    "the name {} is in an unknown code page; save the file as UTF-8",
                    quote(cell)
                )));
            } else {
                parsed.names.push(if cell.contains('"') {
                    cell.replace("\"\"", "\"").into()
                } else {
                    cell.into()
                });
            }
        }
        rows.push(parsed);
    }
    if !rows.iter().all(|row| row.names.iter().all(|name| is_vertex(name))) {
        restore_indices(&mut rows);
    }
    Ok(Table {
        rows,
        heading: header_cells.and_then(|row| row.get(chosen[2]).map(|cell| cell.to_lowercase())),
    })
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

/// Whether a cell that is no number stands where one was meant.
fn was_number(cell: &str) -> bool {
    const MISSING: [&str; 8] = ["n/a", "na", "nan", "null", "none", "inf", "tbd", "unknown"];
    !cell.is_empty()
        && (!cell.starts_with(char::is_alphabetic) || MISSING.contains(&&*cell.to_lowercase()))
}

/// `#N/A` and its kin are a spreadsheet's errors, which must not vanish as comments.
pub(crate) fn without_comment(line: &str) -> &str {
    const ERRORS: [&str; 7] = ["#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"];
    if line.trim_start().starts_with("//") || line.trim_start().starts_with('%') {
        return "";
    }
    let mut quoted = false;
    let opens = line.char_indices().find(|&(at, c)| {
        quoted ^= c == '"';
        let starts_word = line[..at].chars().next_back().is_none_or(char::is_whitespace);
        c == '#'
            && !quoted
            && starts_word
            && !ERRORS.iter().any(|error| line[at..].starts_with(error))
    });
    opens.map_or(line, |(at, _)| &line[..at])
}

/// The cells of a row, without quotes and without empty ones at the end.
pub(crate) fn cells(line: &str, separator: char) -> Vec<&str> {
    let mut quoted = false;
    let split = line.split(|c: char| {
        quoted ^= c == '"';
        !quoted && (c == separator || separator == ' ' && c.is_whitespace())
    });
    // Between blanks, `1, 2, 3` must not give the name `1,`.
    let marks: &[char] = if separator == ' ' { &[',', ';', '|'] } else { &[] };
    let split = split.map(|cell| cell.trim_end_matches(marks));
    let kept = split.filter(|cell| separator != ' ' || !cell.is_empty());
    let mut cells: Vec<_> = kept.map(unquoted).collect();
    while cells.last() == Some(&"") {
        cells.pop();
    }
    cells
}

fn unquoted(cell: &str) -> &str {
    let cell = cell.trim();
    cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).map_or(cell, str::trim)
}

pub(crate) fn is_number(cell: &str) -> bool {
    cell.contains(|c: char| c.is_ascii_digit())
        && cell.chars().all(|c| c.is_ascii_digit() || "+-.．,' /eE".contains(c))
        && !cell.starts_with(['e', 'E'])
}

/// Where the three columns are, if this row is a header. The last must be named; the two before
/// it stand in for others that are not.
fn columns(row: &[&str], shape: &Shape) -> Option<[usize; 3]> {
    if row.iter().any(|cell| is_number(cell)) {
        return None;
    }
    // A unit may follow, as in `Length (mm)` or `length_mm`.
    let plain = |cell: &str| cell.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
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
