//! Which lines of a table are rows.

use super::cells::{ERRORS, outside_quotes};

/// The most lines of a quoted cell.
const CELL_LINES: usize = 50;

/// Whether a line has only blanks and these marks, as a rule or an empty row has.
pub(crate) fn is_made_of(line: &str, marks: &str) -> bool {
    line.chars().all(|c| c.is_whitespace() || marks.contains(c))
}

/// `#N/A` and its kin must not vanish as comments.
pub(crate) fn without_comment(line: &str) -> &str {
    if line.trim_start().starts_with("//") || line.trim_start().starts_with('%') {
        return "";
    }
    let mut outside = outside_quotes();
    let opens = line.char_indices().find(|&(at, c)| {
        outside(c)
            && c == '#'
            && line[..at].chars().next_back().is_none_or(char::is_whitespace)
            && !ERRORS.iter().any(|error| line[at..].starts_with(error))
    });
    opens.map_or(line, |(at, _)| &line[..at])
}

/// The rows that are not blank, each with the number of its first line.
pub(crate) fn records(content: &str) -> Vec<(&str, usize)> {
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
        let is_rule =
            (record.contains("---") || record.contains("===")) && is_made_of(record, "-=|:+,;");
        if !is_made_of(record, ",;|\"") && !is_rule {
            records.push((record, line));
        }
        (rest, line) = (&rest[length..], line + count);
    }
    records
}
