//! The cells of a row, and what they look like.

/// What a spreadsheet writes in a cell whose formula has failed.
pub(crate) const ERRORS: [&str; 7] =
    ["#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"];

/// Tells, of the characters of a line in turn, which stand outside quotes. A quote opens anywhere,
/// not only at the start of a cell as in CSV, for people type `1, 2, "3,5"`.
#[inline]
pub(super) fn outside_quotes() -> impl FnMut(char) -> bool {
    let mut quoted = false;
    move |c| {
        quoted ^= c == '"';
        !quoted
    }
}

/// The one splitter. The separator `' '` is any run of blanks, after which `marks` are dropped.
#[inline]
fn split<'a>(
    line: &'a str,
    separator: char,
    marks: &[char],
    unquoted: impl Fn(&str) -> &str,
) -> Vec<&'a str> {
    let mut outside = outside_quotes();
    let mut cells: Vec<_> = if separator == ' ' {
        let words = line.split(|c: char| outside(c) && c.is_whitespace());
        let words = words.map(|word| word.trim_end_matches(marks));
        words.filter(|word| !word.is_empty()).map(|word| unquoted(word.trim())).collect()
    } else {
        line.split(|c| outside(c) && c == separator).map(|cell| unquoted(cell.trim())).collect()
    };
    while cells.last() == Some(&"") {
        cells.pop();
    }
    cells
}

/// The cells of a row, without quotes and without empty ones at the end.
pub(crate) fn cells(line: &str, separator: char) -> Vec<&str> {
    // Between blanks, `1, 2, 3` must not give the name `1,`.
    split(line, separator, &[',', ';', '|'], |cell| {
        cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).map_or(cell, str::trim)
    })
}

/// As [`cells`], for a table without names, where no quote at an end can be part of a cell.
pub(crate) fn bare_cells(line: &str, separator: char) -> Vec<&str> {
    split(line, separator, &[], |cell| cell.trim_matches(['"', '\'']).trim())
}

/// The empty columns to the left of all the rows.
pub(crate) fn margin<'a>(rows: impl Iterator<Item = impl AsRef<[&'a str]>>) -> usize {
    rows.map(|row| row.as_ref().iter().take_while(|cell| cell.is_empty()).count())
        .min()
        .unwrap_or(0)
}

/// A heading in lower case and without punctuation.
pub(crate) fn plain(heading: &str) -> String {
    heading.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
}

pub(crate) fn is_digits(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

pub(crate) fn is_number(cell: &str) -> bool {
    cell.contains(|c: char| c.is_ascii_digit())
        && cell.chars().all(|c| c.is_ascii_digit() || "+-.．,' /eE".contains(c))
        && !cell.starts_with(['e', 'E'])
}

/// Whether a cell that is no number stands where one was meant.
pub(super) fn was_number(cell: &str) -> bool {
    const MISSING: [&str; 8] = ["n/a", "na", "nan", "null", "none", "inf", "tbd", "unknown"];
    !cell.is_empty()
        && (!cell.starts_with(char::is_alphabetic) || MISSING.contains(&&*cell.to_lowercase()))
}

/// Whether a row holds only units in brackets, with dashes or gaps where there are none.
pub(crate) fn is_units(row: &[&str]) -> bool {
    let is_unit = |cell: &str| cell.starts_with(['(', '[']) && cell.contains(char::is_alphabetic);
    row.iter().any(|cell| is_unit(cell))
        && row.iter().all(|&cell| is_unit(cell) || ["", "-", "(-)", "[-]"].contains(&cell))
}
