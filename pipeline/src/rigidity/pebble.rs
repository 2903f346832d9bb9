//! The (2,3) pebble game of Jacobs and Hendrickson, as Lee and Streinu state it.

use crate::base::{Context, Result};

/// Stands where a vertex has a free pebble instead of an outgoing edge.
const PEBBLE: usize = usize::MAX;

/// How many edges pass between two looks for cancellation. Each may cost a search of the graph.
const EDGES_PER_LOOK: usize = 32;

/// An independent set of edges, directed so that at most two leave each vertex.
pub(super) struct PebbleGame {
    heads: Vec<[usize; 2]>,
    /// The vertices that the last search reached, in order.
    reached: Vec<usize>,
    /// Where the last search came from, for each vertex that it reached.
    parent: Vec<Option<usize>>,
    offered: usize,
}

impl PebbleGame {
    /// The game on this many vertices, with no edges yet.
    pub fn new(order: usize) -> Self {
        let heads = vec![[PEBBLE; 2]; order];
        Self { heads, reached: Vec::new(), parent: vec![None; order], offered: 0 }
    }

    /// The game after these edges have been offered.
    pub fn with_edges(
        order: usize,
        edges: impl IntoIterator<Item = [usize; 2]>,
        cx: &Context,
    ) -> Result<Self> {
        let mut game = Self::new(order);
        // The latest rigid set that each vertex was seen in. It spares most searches in a dense graph.
        let mut body = vec![None; order];
        for (index, [u, v]) in edges.into_iter().enumerate() {
            if (body[u].is_none() || body[u] != body[v]) && !game.insert([u, v], cx)? {
                game.reached.iter().for_each(|&w| body[w] = Some(index));
            }
        }
        Ok(game)
    }

    /// Takes the edge if it is independent of those taken so far.
    pub fn insert(&mut self, [u, v]: [usize; 2], cx: &Context) -> Result<bool> {
        self.offered += 1;
        if self.offered.is_multiple_of(EDGES_PER_LOOK) {
            cx.checkpoint()?;
        }
        let independent = self.tight_set([u, v]).is_none();
        if independent {
            self.redirect(u, PEBBLE, v);
        }
        Ok(independent)
    }

    /// The edges taken.
    pub fn edges(&self) -> impl Iterator<Item = [usize; 2]> {
        (0..self.heads.len()).flat_map(|tail| self.edges_from(tail))
    }

    /// The vertices of the smallest rigid subgraph that holds both ends, if there is one.
    pub fn tight_set(&mut self, ends: [usize; 2]) -> Option<&[usize]> {
        while ends.iter().any(|&end| self.heads[end] != [PEBBLE; 2]) {
            if !self.fetch_pebble(ends) {
                return Some(&self.reached);
            }
        }
        None
    }

    /// The circuit that this edge closes, if it is dependent.
    pub fn circuit(&mut self, ends: [usize; 2]) -> Option<Vec<[usize; 2]>> {
        self.tight_set(ends)?;
        Some(self.reached.iter().flat_map(|&tail| self.edges_from(tail)).chain([ends]).collect())
    }

    /// Marks the vertices of the largest rigid subgraph that holds an edge of the game.
    pub fn component(&mut self, ends: [usize; 2], neighbours: &[Vec<usize>]) -> Vec<bool> {
        self.tight_set(ends);
        // With three pebbles pinning the edge, a vertex can move iff it can reach a fourth.
        let mut rigid: Vec<bool> =
            self.heads.iter().map(|heads| !heads.contains(&PEBBLE)).collect();
        ends.iter().for_each(|&end| rigid[end] = true);
        let mut moving: Vec<usize> = (0..rigid.len()).filter(|&v| !rigid[v]).collect();
        while let Some(head) = moving.pop() {
            for &tail in &neighbours[head] {
                if rigid[tail] && self.heads[tail].contains(&head) {
                    rigid[tail] = false;
                    moving.push(tail);
                }
            }
        }
        rigid
    }

    /// The edges that leave a vertex.
    pub fn edges_from(&self, tail: usize) -> impl Iterator<Item = [usize; 2]> + use<> {
        self.heads[tail].into_iter().filter(|&head| head != PEBBLE).map(move |head| [tail, head])
    }

    /// Brings the nearest free pebble to one of the ends, by reversing the path to it.
    fn fetch_pebble(&mut self, ends: [usize; 2]) -> bool {
        for vertex in self.reached.drain(..) {
            self.parent[vertex] = None;
        }
        for end in ends {
            self.parent[end] = Some(end);
            self.reached.push(end);
        }
        let mut next = 0;
        while let Some(&tail) = self.reached.get(next) {
            next += 1;
            for head in self.heads[tail] {
                if head == PEBBLE || self.parent[head].is_some() {
                    continue;
                }
                self.parent[head] = Some(tail);
                self.reached.push(head);
                if self.heads[head].contains(&PEBBLE) {
                    self.reverse_path(head);
                    return true;
                }
            }
        }
        false
    }

    fn reverse_path(&mut self, mut head: usize) {
        while let Some(tail) = self.parent[head].filter(|&tail| tail != head) {
            self.redirect(head, PEBBLE, tail);
            self.redirect(tail, head, PEBBLE);
            head = tail;
        }
    }

    fn redirect(&mut self, tail: usize, old: usize, new: usize) {
        let slot = usize::from(self.heads[tail][0] != old);
        self.heads[tail][slot] = new;
    }
}
