//! Edges in a row: `1-2,1-3`, the paper's `12 13`, and lists as Python and Mathematica print them.

use super::MAX_DEPTH;
use super::edges::Edges;
use crate::base::Result;
use crate::base::table::is_digits;
use crate::base::text::{Text, quote};

/// What may stand between the ends of an edge, longest first. U+F3D4 is how Mathematica copies
/// `\[UndirectedEdge]`.
const JOINS: [&str; 11] = [
    "\\[UndirectedEdge]",
    "\\[TwoWayRule]",
    "<->",
    "->",
    "--",
    "-",
    "–",
    "—",
    "‑",
    "↔",
    "\u{f3d4}",
];

const OPEN: [char; 3] = ['(', '[', '{'];
const CLOSE: [char; 3] = [')', ']', '}'];

struct Item<'a> {
    offset: usize,
    source: &'a str,
    kind: Kind<'a>,
}

enum Kind<'a> {
    Word(&'a str),
    Edge([&'a str; 2]),
    /// Brackets, with the name before them, as in `Graph[…]`.
    Group(&'a str, Vec<Item<'a>>),
}

/// Whether a text starts like a list: with brackets around numbers, or with an edge such as `1-2`.
pub(super) fn recognises(source: &str) -> bool {
    let mut rest = after_assignment(source).trim_start_matches(is_blank);
    let mut bracketed = false;
    while let Some(inside) = rest.trim_start_matches(in_word).strip_prefix(OPEN) {
        (rest, bracketed) = (inside.trim_start_matches(is_blank), true);
    }
    let after_number = rest.trim_start_matches(|c: char| c.is_ascii_digit());
    let has_number = after_number.len() < rest.len();
    let next = after_number.trim_start_matches([' ', '\t', '"', '\'']);
    if bracketed {
        // Not a title such as `(5 spokes)`.
        return rest.is_empty() || rest.starts_with(CLOSE) || has_number && !starts_with_name(next);
    }
    has_number && after_join(next).is_some_and(|end| !starts_with_name(end.trim_start()))
}

pub(super) fn parse(source: &str, start: usize, edges: &mut Edges) -> Result<()> {
    let mut parser = Parser { text: edges.text, source, rest: after_assignment(&source[start..]) };
    let items = parser.items(None, 0)?;
    // `{12, 13}` with nothing around it is the paper's notation, not the edge 12-13.
    if let [Item { kind: Kind::Group("", inner), .. }] = &items[..]
        && (inner.len() > 2 || inner.iter().all(|item| digit_pair(item).is_some()))
    {
        return add_all(inner, edges);
    }
    add_all(&items, edges)
}

fn add_all(items: &[Item], edges: &mut Edges) -> Result<()> {
    items.iter().try_for_each(|item| add(item, edges))
}

fn add(item: &Item, edges: &mut Edges) -> Result<()> {
    let refuse =
        |why| Err(edges.text.fault_at(item.offset, format!("{} {why}", quote(item.source))));
    match &item.kind {
        Kind::Edge(ends) => edges.add_labels(*ends, item.offset),
        Kind::Word(word) => match digit_pair(item) {
            Some(ends) => edges.add_labels(ends, item.offset),
            None if is_digits(word) => refuse(
                "is not an edge: the short form has one digit for each end, as in 12; write other \
                 edges as 1-10",
            ),
            None => refuse("is not an edge such as 1-2 or (1, 2)"),
        },
        Kind::Group(head, inner)
            if item.source[head.len()..].starts_with('[') && *head == "Graph" =>
        {
            add_mathematica_graph(inner, edges)
        }
        Kind::Group(head, inner) => match &inner[..] {
            // A third entry is a weight or networkx's attributes.
            [u, v] | [u, v, _] if word(u).is_some() && word(v).is_some() => {
                edges.add_labels([u, v].map(|end| word(end).unwrap_or("")), item.offset)
            }
            // numpy may add `dtype=…`.
            [list, ..] if head.ends_with("array") => add(list, edges),
            [first, ..] if word(first).is_some() => {
                refuse("is not an edge, which has two vertices, as in (1, 2)")
            }
            _ => add_all(inner, edges),
        },
    }
}

/// `Graph[edges, options…]` or `Graph[vertices, edges, options…]`.
fn add_mathematica_graph(arguments: &[Item], edges: &mut Edges) -> Result<()> {
    match arguments {
        [Item { kind: Kind::Group(_, vertices), .. }, list, ..]
            if vertices.iter().all(|vertex| word(vertex).is_some()) =>
        {
            for vertex in vertices {
                let label = edges.label(word(vertex).unwrap_or(""), vertex.offset)?;
                edges.declare(label, Some(vertex.offset));
            }
            if list.source.contains("Null") {
                let why = "this is Mathematica's internal form; print EdgeList[g] instead";
                return Err(edges.text.fault_at(list.offset, why));
            }
            add(list, edges)
        }
        _ => add_all(&arguments[..arguments.len().min(1)], edges),
    }
}

/// The word that an item is, also inside numpy's `np.int64(…)`.
fn word<'a>(item: &Item<'a>) -> Option<&'a str> {
    match &item.kind {
        Kind::Word(word) => Some(word),
        Kind::Group(head, inner) if head.contains("int") && inner.len() == 1 => word(&inner[0]),
        _ => None,
    }
}

fn digit_pair<'a>(item: &Item<'a>) -> Option<[&'a str; 2]> {
    word(item).filter(|word| word.len() == 2 && is_digits(word)).map(|word| word.split_at(1).into())
}

fn in_word(c: char) -> bool {
    c.is_alphanumeric() || "._+".contains(c)
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || "\"'“”‘’".contains(c)
}

fn starts_with_name(text: &str) -> bool {
    text.chars().take_while(|c| c.is_alphabetic()).nth(2).is_some()
}

fn after_join(text: &str) -> Option<&str> {
    JOINS.iter().find_map(|join| text.strip_prefix(join))
}

/// What follows `edges =` or `Out[3]=`.
fn after_assignment(source: &str) -> &str {
    let rest = source.trim_start_matches(|c| in_word(c) || " \t[]:".contains(c));
    let named = source.trim_start().starts_with(char::is_alphabetic);
    rest.strip_prefix('=').filter(|_| named).unwrap_or(source)
}

struct Parser<'a> {
    text: &'a Text,
    source: &'a str,
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn offset(&self) -> usize {
        self.source.len() - self.rest.len()
    }

    /// The items up to the bracket that closes the one at `opened`, or up to the end.
    fn items(&mut self, opened: Option<(usize, char)>, depth: usize) -> Result<Vec<Item<'a>>> {
        let mut items = Vec::new();
        loop {
            self.rest = self.rest.trim_start_matches(|c| is_blank(c) || ",;".contains(c));
            match (self.rest.chars().next(), opened) {
                (None, None) => return Ok(items),
                (None, Some((offset, close))) => {
                    let why = format!("the `{close}` that closes this bracket is missing");
                    return Err(self.text.fault_at(offset, why));
                }
                (Some(c), Some((_, close))) if c == close => {
                    self.rest = &self.rest[1..];
                    return Ok(items);
                }
                (Some(c), _) if CLOSE.contains(&c) => {
                    let why = format!("`{c}` matches no opening bracket");
                    return Err(self.text.fault_at(self.offset(), why));
                }
                // Mathematica breaks long lines so.
                _ if self.rest.starts_with("\\\n") => self.rest = &self.rest[2..],
                _ => items.push(self.item(depth)?),
            }
        }
    }

    fn item(&mut self, depth: usize) -> Result<Item<'a>> {
        let offset = self.offset();
        let first = self.word();
        let bracket = OPEN.iter().position(|&open| self.rest.starts_with(open));
        let kind = if let Some(bracket) = bracket.filter(|_| !is_digits(first)) {
            if depth == MAX_DEPTH {
                let why = format!("brackets nest more than {MAX_DEPTH} deep");
                return Err(self.text.fault_at(offset, why));
            }
            self.rest = &self.rest[1..];
            Kind::Group(first, self.items(Some((offset, CLOSE[bracket])), depth + 1)?)
        } else if first.is_empty() {
            // Kept as a word: among attributes and options it does no harm.
            let ends = |c| is_blank(c) || ",;()[]{}".contains(c);
            self.rest = self.rest.trim_start_matches(|c| !ends(c));
            Kind::Word(&self.source[offset..self.offset()])
        } else if let Some(rest) = after_join(self.rest.trim_start_matches(is_blank))
            && !rest.trim_start().starts_with(OPEN)
        {
            self.rest = rest.trim_start_matches(is_blank);
            Kind::Edge([first, self.word()])
        } else {
            Kind::Word(first)
        };
        Ok(Item { offset, source: &self.source[offset..self.offset()], kind })
    }

    fn word(&mut self) -> &'a str {
        let word;
        (word, self.rest) =
            self.rest.split_at(self.rest.find(|c| !in_word(c)).unwrap_or(self.rest.len()));
        word
    }
}
