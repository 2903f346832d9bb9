//! A graph with named vertices and a length on each edge.

use std::cmp::Ordering;

use crate::algebra::Rational;
use crate::base::{Cause, Place, Result, Setting, message};
use crate::rigidity::{Edge, Graph};

/// Two vertices, by their indices, at a known distance.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bar {
    /// The indices of its ends, the smaller first.
    pub ends: [usize; 2],
    /// The square of its length.
    pub squared: Rational,
    /// The line of the file that gave it, for messages; 0 if there is none.
    pub row: usize,
}

/// A vertex, by its index, at known coordinates.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Anchor {
    /// The index of the vertex.
    pub vertex: usize,
    /// Its coordinates.
    pub at: [Rational; 2],
}

/// Bars between named vertices. Vertices are numbered from 0 in the order of their names (numbers
/// first, by value) and bars are sorted by their ends, so nothing depends on the order of the rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Framework {
    names: Vec<String>,
    bars: Vec<Bar>,
}

pub(super) fn is_number(name: &str) -> bool {
    !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_digit())
}

/// `01` and `1` are one vertex.
fn canonical(name: &str) -> &str {
    if is_number(name) {
        &name[(name.len() - name.trim_start_matches('0').len()).min(name.len() - 1)..]
    } else {
        name
    }
}

fn order(a: &str, b: &str) -> Ordering {
    let rank = |name: &str| if is_number(name) { name.len() } else { usize::MAX };
    rank(a).cmp(&rank(b)).then_with(|| a.cmp(b))
}

impl Framework {
    /// The framework with these bars: the names of the ends, the squared length, and the row (or 0).
    ///
    /// A bar may be given twice with one length. A loop, a negative square, two lengths for one
    /// bar or no bars at all are [`Cause::Invalid`].
    pub fn from_bars(bars: &[([&str; 2], Rational, usize)]) -> Result<Self> {
        let mut names: Vec<&str> = bars.iter().flat_map(|(ends, ..)| ends.map(canonical)).collect();
        names.sort_unstable_by(|a, b| order(a, b));
        names.dedup();
        let mut framework =
            Self { names: names.into_iter().map(String::from).collect(), bars: Vec::new() };
        let fault = |row: usize, why: String| match row {
            0 => Cause::Invalid.fault(why),
            _ => Cause::Invalid.fault(format!("line {row}: {why}")).about(Place::line("bars", row)),
        };
        for &([a, b], ref squared, row) in bars {
            let [u, v] = [a, b].map(|name| framework.vertex(name).unwrap_or(0));
            if u == v {
                return Err(fault(row, format!("the bar joins {a:?} to itself")));
            } else if *squared < Rational::ZERO {
                let why = format!("the bar {a:?} to {b:?} has a negative squared length");
                return Err(fault(row, why));
            }
            framework.bars.push(Bar { ends: [u.min(v), u.max(v)], squared: squared.clone(), row });
        }
        framework.bars.sort_unstable_by_key(|bar| (bar.ends, bar.row));
        framework
            .bars
            .dedup_by(|later, first| later.ends == first.ends && later.squared == first.squared);
        if let Some([first, later]) =
            framework.bars.windows(2).find(|pair| pair[0].ends == pair[1].ends)
        {
            let [a, b] = first.ends.map(|end| &framework.names[end]);
            let earlier =
                if first.row == 0 { "before".into() } else { format!("on line {}", first.row) };
            let why = format!("the bar {a:?} to {b:?} had another length {earlier}");
            return Err(fault(later.row, why));
        }
        if framework.bars.is_empty() {
            return Err(Cause::Invalid.fault("there are no bars"));
        }
        Ok(framework)
    }

    /// The names of the vertices, by index.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The bars, in the order of their ends, which is that of the edges of [`Framework::graph`].
    pub fn bars(&self) -> &[Bar] {
        &self.bars
    }

    /// The index of the vertex with this name.
    pub fn vertex(&self, name: &str) -> Option<usize> {
        self.names.binary_search_by(|own| order(own, canonical(name))).ok()
    }

    /// The two vertices that a text names, as in `2-4` or `knee,hip`.
    pub fn pair(&self, text: &str) -> Result<[usize; 2]> {
        let fault = |why: &str| {
            let words = message![Setting::Pair, format!(" {text}: {why}")];
            Cause::Invalid.fault(words).about(Place::Setting(Setting::Pair))
        };
        let mut unknown = None;
        // Names may contain the separator, so each place is tried.
        for separator in [',', '-', ' '] {
            let mut found = Vec::new();
            for (at, _) in text.match_indices(separator) {
                let names = [text[..at].trim(), text[at + 1..].trim()];
                match names.map(|name| self.vertex(name)) {
                    [Some(u), Some(v)] => found.push([u, v]),
                    [Some(_), None] => unknown = Some(names[1]),
                    [None, Some(_)] => unknown = Some(names[0]),
                    [None, None] => unknown = unknown.or(Some(names[0])),
                }
            }
            found.dedup();
            match found[..] {
                [] => {}
                [[u, v]] if u == v => return Err(fault("the two vertices are the same")),
                [pair] => return Ok(pair),
                _ => return Err(fault("this can be read in more than one way; write I,J")),
            }
        }
        Err(match unknown {
            Some(name) => fault(&format!("no bar has a vertex {name:?}")),
            None => fault("expected two vertices, as in 2-4 or knee,hip"),
        })
    }

    /// The graph, with the indices as labels.
    pub fn graph(&self) -> Graph {
        graph_of(self.bars.iter().map(|bar| bar.ends))
    }
}

pub(super) fn graph_of(pairs: impl Iterator<Item = [usize; 2]>) -> Graph {
    pairs.filter_map(|[u, v]| Edge::new(u as u64, v as u64)).collect()
}
