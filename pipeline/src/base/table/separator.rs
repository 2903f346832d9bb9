//! What parts the cells. Each list is in order of preference, and `' '` stands for blanks, which
//! come last because they also stand after the others.

use super::cells::{cells, is_digits, is_number, outside_quotes};

const OF_TRIPLES: [char; 5] = [';', '\t', '|', ',', ' '];
const OF_EDGES: [char; 4] = [';', '|', '\t', ','];
/// A single column gets the first, which says nothing about decimal commas.
pub(crate) const OF_HEADERS: [char; 5] = ['\t', ';', ',', '|', ' '];

/// Whether a line has a number in its third cell or later.
pub(super) fn gives_triple(line: &str, separator: char) -> bool {
    cells(line, separator).into_iter().filter(|cell| !cell.is_empty()).skip(2).any(is_number)
}

/// The one that makes triples of the most lines.
pub(super) fn by_vote<'a>(lines: impl Iterator<Item = &'a str> + Clone) -> char {
    let votes =
        |&separator: &char| lines.clone().filter(|line| gives_triple(line, separator)).count();
    OF_TRIPLES.into_iter().rev().max_by_key(votes).unwrap_or(' ')
}

/// The cells of a triple. A row that was added by hand may not have the usual separator.
pub(super) fn split_triple(line: &str, usual: char) -> Vec<&str> {
    let mut tries = [usual].into_iter().chain(OF_TRIPLES).map(|separator| cells(line, separator));
    tries.find(|row| row.len() >= 3).unwrap_or_else(|| cells(line, usual))
}

/// That of one row, whose first cells are integers. A comma may be a decimal comma further on.
pub(crate) fn of_edge(line: &str) -> char {
    let mut is_outside = outside_quotes();
    let outside: String =
        line.chars().filter(|&c| is_outside(c)).take_while(|&c| c != '{').collect();
    let outside = outside.trim_end_matches([';', '\t', ' ']);
    let first_two_are_numbers = |&separator: &char| {
        outside.split(separator).take(2).all(|cell| is_digits(cell.trim_matches([' ', '"'])))
    };
    let in_header = outside.starts_with(|c: char| !c.is_ascii_digit());
    let blanks = outside.split_whitespace().take(2).all(is_digits);
    let may_part = |&c: &char| !blanks && (c != '\t' || in_header || !line.contains(' '));
    let mut found = OF_EDGES.into_iter().filter(|&c| outside.contains(c));
    found.clone().find(first_two_are_numbers).or_else(|| found.find(may_part)).unwrap_or(' ')
}
