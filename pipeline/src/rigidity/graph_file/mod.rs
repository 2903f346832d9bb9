//! Graphs as users write them. The syntax is recognised from the content, never from a file's name.

mod dot;
mod edges;
mod graph6;
mod json;
mod list;
mod preamble;
mod table;

use std::ffi::OsStr;
use std::path::Path;

use itertools::Itertools;

use crate::base::table::is_made_of;
use crate::base::text::{Text, quote};
use crate::base::{Cause, Fault, Place, Result};
use crate::rigidity::{Graph, catalogue};
use edges::Edges;
pub(super) use edges::label;
pub use graph6::to_graph6;

const MAX_FILE_BYTES: u64 = 8 << 20;

/// How deep brackets may nest.
const MAX_DEPTH: usize = 32;

/// The graph that a `GRAPH` argument stands for: a name from the [`catalogue`], `-` for standard
/// input, a file, or inline edges, tried in that order. `docs/reference/graphs.md` lists the forms.
///
/// ```
/// # use eliminant::rigidity::read_graph;
/// assert_eq!(read_graph("12 13 14 23 24 34")?, read_graph("k4")?);
/// assert_eq!(read_graph("[(10, 0), (0, 2)]")?.to_string(), "0-2,0-10");
/// # Ok::<(), eliminant::base::Fault>(())
/// ```
pub fn read_graph(argument: impl AsRef<OsStr>) -> Result<Graph> {
    let path = Path::new(argument.as_ref());
    if let Some(typed) = path.to_str() {
        if let Some(graph) = catalogue::get(typed.trim()) {
            return Ok(graph);
        }
        if typed != "-" && !path.exists() && !looks_like_path(typed) {
            return parse_argument(typed);
        }
    }
    parse_graph(&Text::load_at_most(path, MAX_FILE_BYTES)?)
}

/// The graph in a text, in any form that a file may have.
pub fn parse_graph(text: &Text) -> Result<Graph> {
    let mut edges = Edges::new(text);
    let uncommented = text.without_comment_lines();
    if json::recognises(&uncommented) {
        json::parse(&uncommented, &mut edges)?;
    } else if dot::recognises(text.content()) {
        dot::parse(&mut edges)?;
    } else {
        let source = preamble::blank_comments(text.content());
        if let Some(graph) = catalogue::get(source.trim()) {
            return Ok(graph);
        }
        if graph6::recognises(&source) {
            graph6::parse(&source, &mut edges)?;
        } else {
            let body = preamble::skip(&source, text)?;
            if list::recognises(&source[body.start..]) || table::is_digit_pairs(&source, &body) {
                list::parse(&source, body.start, &mut edges)?;
            } else {
                table::parse(&source, &body, &mut edges)?;
            }
        }
    }
    edges.finish()
}

fn looks_like_path(typed: &str) -> bool {
    let has_extension = typed.rsplit_once('.').is_some_and(|(_, extension)| {
        extension.starts_with(char::is_alphabetic) && extension.chars().all(char::is_alphanumeric)
    });
    (has_extension || typed.contains('/')) && !typed.contains(['\n', '{'])
}

fn parse_argument(typed: &str) -> Result<Graph> {
    let text = Text::inline("the graph", typed);
    let content = text.content();
    let like_a_file = content.trim().contains('\n')
        || json::recognises(content)
        || dot::recognises(content)
        || graph6::is_one_graph(content.trim());
    if like_a_file || content.trim().is_empty() {
        return parse_graph(&text);
    }
    if preamble::is_title(content) {
        return Err(unknown_name(typed));
    }
    let mut edges = Edges::new(&text);
    list::parse(content, 0, &mut edges)?;
    edges.finish()
}

fn unknown_name(typed: &str) -> Fault {
    let lower = typed.trim().to_lowercase();
    let likeness = |name| strsim::jaro_winkler(&lower, name);
    let nearest = catalogue::all_names().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let hint = nearest.filter(|name| likeness(name) > 0.85);
    let hint = hint.map_or(".".into(), |name| format!("; did you mean {name}?"));
    let (typed, names) = (quote(typed), catalogue::all_names().join(", "));
    let why = format!(
        "{typed} is not a file, a list of edges such as 1-2,1-3,2-3 or a known name{hint}\n\
         The names are {names}."
    );
    Cause::Syntax.fault(why).about(Place::input("the graph"))
}

/// The lines of a text that are not blank, each with its offset.
fn lines(source: &str, start: usize) -> impl Iterator<Item = (usize, &str)> {
    let all = source[start..].split('\n').scan(start, |offset, line| {
        Some((std::mem::replace(offset, *offset + line.len() + 1), line))
    });
    all.filter(|(_, line)| !is_made_of(line, ",;\""))
}

#[cfg(test)]
mod tests;
