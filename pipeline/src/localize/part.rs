//! A framework, or a rigid part of one, as the search wants it.

use super::framework::{Bar, Framework, graph_of};
use crate::base::{Context, Result};
use crate::rigidity::Graph;
use crate::rigidity::matroid::try_rigid_components;

/// Bars on the vertices 0, 1, ….
pub(super) struct Part {
    pub names: Vec<String>,
    pub bars: Vec<Bar>,
    /// The length of each bar, not squared.
    pub lengths: Vec<f64>,
    /// Each vertex's neighbours in order, each with the bar that leads to it.
    pub stars: Vec<Vec<(usize, usize)>>,
}

impl Part {
    pub fn new(names: Vec<String>, bars: Vec<Bar>) -> Self {
        let mut stars = vec![Vec::new(); names.len()];
        for (index, bar) in bars.iter().enumerate() {
            let [u, v] = bar.ends;
            stars[u].push((v, index));
            stars[v].push((u, index));
        }
        stars.iter_mut().for_each(|star| star.sort_unstable());
        let lengths = bars.iter().map(|bar| bar.squared.to_f64().value().sqrt()).collect();
        Self { names, bars, lengths, stars }
    }

    pub fn of(framework: &Framework) -> Self {
        Self::new(framework.names().to_vec(), framework.bars().to_vec())
    }

    /// The part on these vertices, which ascend, with these bars laid between the ends given.
    pub fn restrict(&self, vertices: &[usize], bars: &[([usize; 2], usize)]) -> Self {
        let local = |v| vertices.partition_point(|&u| u < v);
        let bar = |&(ends, index): &([usize; 2], usize)| Bar {
            ends: ends.map(local),
            ..self.bars[index].clone()
        };
        let names = vertices.iter().map(|&v| self.names[v].clone()).collect();
        Self::new(names, bars.iter().map(bar).collect())
    }

    pub fn graph(&self) -> Graph {
        graph_of(self.bars.iter().map(|bar| bar.ends))
    }

    /// The number of vertices.
    pub fn order(&self) -> usize {
        self.names.len()
    }

    /// Whether a rigid part has more bars than it needs.
    pub fn is_redundant(&self) -> bool {
        self.bars.len() + 3 > 2 * self.order()
    }

    /// The bar between two vertices.
    pub fn bar(&self, u: usize, v: usize) -> Option<usize> {
        let star = &self.stars[u];
        star.get(star.partition_point(|&(w, _)| w < v)).filter(|at| at.0 == v).map(|at| at.1)
    }

    /// Whether bars give every distance among these vertices.
    pub fn is_clique(&self, vertices: &[usize]) -> bool {
        let joined = |i: usize| vertices[..i].iter().all(|&u| self.bar(u, vertices[i]).is_some());
        (0..vertices.len()).all(joined)
    }

    /// Shows each triangle once, as its vertices in order, until the visitor returns false.
    pub fn triangles(&self, visit: &mut dyn FnMut([usize; 3]) -> bool) {
        for bar in &self.bars {
            let [u, v] = [bar.ends[0].min(bar.ends[1]), bar.ends[0].max(bar.ends[1])];
            let [few, many] =
                if self.stars[u].len() < self.stars[v].len() { [u, v] } else { [v, u] };
            for &(w, _) in self.stars[few].iter().rev().take_while(|&&(w, _)| w > v) {
                if self.bar(many, w).is_some() && !visit([u, v, w]) {
                    return;
                }
            }
        }
    }

    /// The longest bar, or 1 if all are zero.
    pub fn scale(&self) -> f64 {
        self.lengths.iter().copied().filter(|&length| length > 0.0).reduce(f64::max).unwrap_or(1.0)
    }

    /// A bar as a message names it: `a-b (row 3)`.
    pub fn describe(&self, bar: usize) -> String {
        let Bar { ends: [u, v], row, .. } = self.bars[bar];
        let row = if row == 0 { String::new() } else { format!(" (row {row})") };
        format!("{}-{}{row}", self.names[u], self.names[v])
    }

    /// Some vertices as a message names them.
    pub fn list(&self, vertices: &[usize]) -> String {
        let mut sorted = vertices.to_vec();
        sorted.sort_unstable();
        abridge(sorted.iter().map(|&v| self.names[v].clone()).collect())
    }
}

/// The vertices of each largest rigid part.
pub(super) fn rigid_sets(graph: &Graph, cx: &Context) -> Result<Vec<Vec<usize>>> {
    let indices = |part: &Graph| part.vertices().iter().map(|&v| v as usize).collect();
    Ok(try_rigid_components(graph, cx)?.iter().map(indices).collect())
}

/// The first few items, with commas, and the number of the others.
pub(super) fn abridge(items: Vec<String>) -> String {
    const SHOWN: usize = 12;
    match items.len() {
        ..=SHOWN => items.join(", "),
        count => format!("{} and {} more", items[..SHOWN].join(", "), count - SHOWN),
    }
}
