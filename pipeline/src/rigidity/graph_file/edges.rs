//! The rules that every syntax shares: what a label is, and no loops or repeated edges.

use std::collections::BTreeMap;

use crate::base::table::is_digits;
use crate::base::text::{Text, quote};
use crate::base::{Cause, Place, Result};
use crate::rigidity::{Edge, Graph, Vertex};

const MAX_EDGES: usize = 100_000;

/// The edges read so far, each with the offset at which it stood.
pub(super) struct Edges<'a> {
    pub text: &'a Text,
    edges: BTreeMap<Edge, Option<usize>>,
    declared: BTreeMap<Vertex, Option<usize>>,
}

impl<'a> Edges<'a> {
    pub fn new(text: &'a Text) -> Self {
        Self { text, edges: BTreeMap::new(), declared: BTreeMap::new() }
    }

    /// Adds an edge, or says why not; the caller says where.
    pub fn insert(&mut self, [u, v]: [Vertex; 2], offset: Option<usize>) -> Result<()> {
        let edge = Edge::new(u, v).ok_or_else(|| {
            Cause::Invalid.fault(format!("{u}-{v} is a loop; an edge joins two different vertices"))
        })?;
        if let Some(first) = self.edges.insert(edge, offset) {
            let first = first.map(|first| format!(" (first at {})", self.text.place(first)));
            let first = first.unwrap_or_default();
            return Err(Cause::Invalid.fault(format!("the edge {edge} is repeated{first}")));
        }
        if self.edges.len() > MAX_EDGES {
            let name = self.text.name();
            let why = format!("{name} has more than {MAX_EDGES} edges, the limit");
            return Err(Cause::Size.fault(why).about(Place::input(name)));
        }
        Ok(())
    }

    pub fn add(&mut self, ends: [Vertex; 2], offset: usize) -> Result<()> {
        let outcome = self.insert(ends, Some(offset));
        outcome.map_err(|f| if f.cause().is_input() { f.at(self.text.locate(offset)) } else { f })
    }

    pub fn add_labels(&mut self, [u, v]: [&str; 2], offset: usize) -> Result<()> {
        self.add([self.label(u, offset)?, self.label(v, offset)?], offset)
    }

    pub fn label(&self, word: &str, offset: usize) -> Result<Vertex> {
        label(word).map_err(|why| self.text.fault_at(offset, why))
    }

    /// Notes a vertex that the input lists by itself.
    pub fn declare(&mut self, vertex: Vertex, offset: Option<usize>) {
        self.declared.entry(vertex).or_insert(offset);
    }

    pub fn finish(self) -> Result<Graph> {
        if self.edges.is_empty() {
            return Err(self.text.fault("there are no edges"));
        }
        let graph: Graph = self.edges.into_keys().collect();
        // A `Graph` cannot hold a lone vertex, and dropping it could turn flexible into rigid.
        let vertices = graph.vertices();
        let lone = self.declared.iter().find(|(vertex, _)| vertices.binary_search(vertex).is_err());
        let Some((vertex, offset)) = lone else { return Ok(graph) };
        let why = format!("vertex {vertex} has no edge; join it or leave it out");
        let whole = || Place::input(self.text.name());
        Err(Cause::Invalid.fault(why).at(offset.map_or_else(whole, |at| self.text.locate(at))))
    }
}

/// A vertex label. Numerical programs write whole numbers as `3.0` or `3.000000e+00`.
pub(crate) fn label(word: &str) -> Result<Vertex, String> {
    let word = word.trim();
    let unsigned = word.strip_prefix('+').unwrap_or(word);
    let (mantissa, exponent) =
        unsigned.split_once("e+").or(unsigned.split_once("E+")).unwrap_or((unsigned, "00"));
    let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
    let shift = exponent.parse().ok().filter(|_| exponent.len() == 2);
    // `1.000` may be a thousand.
    let grouped = fraction.len() == 3 && mantissa == unsigned;
    match shift.and_then(|shift| fraction.split_at_checked(shift)) {
        Some((more, zeros)) if is_digits(whole) && !grouped && zeros.bytes().all(|b| b == b'0') => {
            format!("{whole}{more}").parse().ok().ok_or_else(|| {
                format!("{} is not a vertex label; the largest is {}", quote(word), Vertex::MAX)
            })
        }
        _ if word.is_empty() => Err("a vertex is missing".into()),
        _ => Err(format!("{} is not a vertex label, which is a non-negative integer", quote(word))),
    }
}
