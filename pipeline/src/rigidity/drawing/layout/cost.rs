//! How hard a placement of the vertices is to read.

use crate::rigidity::indexed::Indexed;
use crate::rigidity::{Graph, Vertex};

/// A position in pixels.
pub(super) type Point = [f64; 2];

/// An edge that comes closer than this to a vertex's centre seems to touch it.
pub(super) const CLEARANCE: f64 = 14.5;
/// The least distance between vertices that leaves room to see an edge.
pub(super) const SPACING: f64 = 32.0;

/// What is drawn together. Vertices are positions in the sorted list of labels.
pub(super) struct Scene {
    pub order: usize,
    /// The graph that matters most, on all the vertices.
    pub main: Indexed,
    /// Disjoint edges that share a picture, and what it costs if they cross.
    pairs: Vec<([usize; 2], [usize; 2], f64)>,
    /// Each edge, with the other vertices that share a picture with it.
    bystanders: Vec<([usize; 2], Vec<usize>)>,
}

impl Scene {
    /// `main` is part of one of the pictures.
    pub fn new(vertices: &[Vertex], main: &Graph, pictures: &[Graph]) -> Self {
        let index = |vertex| vertices.partition_point(|&other| other < vertex);
        let all: Graph = pictures.iter().flat_map(Graph::edges).copied().collect();
        // For each edge and each vertex, the set of pictures that show it.
        let none = vec![0u64; pictures.len().div_ceil(64)];
        let mut of_edge = vec![none.clone(); all.edges().len()];
        let mut of_vertex = vec![none; vertices.len()];
        for (number, picture) in pictures.iter().enumerate() {
            for (edge, at) in picture.edges().iter().filter_map(|&e| Some((e, all.position(e)?))) {
                let (word, bit) = (number / 64, 1 << (number % 64));
                of_edge[at][word] |= bit;
                edge.ends().iter().for_each(|&end| of_vertex[index(end)][word] |= bit);
            }
        }
        let shared =
            |a: &[u64], b: &[u64]| a.iter().zip(b).map(|(a, b)| (a & b).count_ones()).sum::<u32>();
        let edges: Vec<_> = all.edges().iter().map(|edge| edge.ends().map(index)).collect();
        let in_main: Vec<_> = all.edges().iter().map(|&edge| main.contains(edge)).collect();
        let (mut pairs, mut bystanders) = (Vec::new(), Vec::new());
        for (i, &edge) in edges.iter().enumerate() {
            for (j, &other) in edges[..i].iter().enumerate() {
                let share = f64::from(shared(&of_edge[i], &of_edge[j])) / pictures.len() as f64;
                if share > 0.0 && !other.iter().any(|end| edge.contains(end)) {
                    pairs.push((edge, other, share + f64::from(in_main[i] && in_main[j])));
                }
            }
            let beside = |&v: &usize| !edge.contains(&v) && shared(&of_edge[i], &of_vertex[v]) > 0;
            bystanders.push((edge, (0..vertices.len()).filter(beside).collect()));
        }
        let edges = main.edges().iter().map(|edge| edge.ends().map(index)).collect();
        let main = Indexed { labels: vertices.to_vec(), edges };
        Self { order: vertices.len(), main, pairs, bystanders }
    }

    /// About how many steps one call of [`Scene::cost`] takes.
    pub fn work(&self) -> usize {
        self.pairs.len() + self.bystanders.len() * self.order + 1
    }

    /// A crossing in the main graph costs about 1, and a vertex on an edge far more.
    pub fn cost(&self, at: &[Point]) -> f64 {
        let ends = |edge: [usize; 2]| edge.map(|end| at[end]);
        let crossed = self.pairs.iter().filter(|&&(a, b, _)| cross(ends(a), ends(b)));
        let length = self.main.edges.iter().map(|&[u, v]| distance(at[u], at[v])).sum::<f64>();
        let mean_length = length / self.main.edges.len().max(1) as f64;
        crossed.map(|pair| pair.2).sum::<f64>() + self.crowding(at) + mean_length / 25.0
    }

    /// The part of the cost that comes from vertices too near to edges or to each other.
    pub fn crowding(&self, at: &[Point]) -> f64 {
        let short_of = |gap: f64, wanted: f64| (1.0 - gap / wanted).max(0.0);
        let mut sum = 0.0;
        for &([u, v], ref others) in &self.bystanders {
            for &other in others {
                sum += short_of(distance_to_segment(at[other], [at[u], at[v]]), CLEARANCE).powi(2);
            }
        }
        for (i, &p) in at.iter().enumerate() {
            sum += at[..i].iter().map(|&q| short_of(distance(p, q), SPACING).powi(2)).sum::<f64>();
        }
        30.0 * sum
    }
}

pub(super) fn distance(p: Point, q: Point) -> f64 {
    ((p[0] - q[0]) * (p[0] - q[0]) + (p[1] - q[1]) * (p[1] - q[1])).sqrt()
}

pub(super) fn distance_to_segment(p: Point, [a, b]: [Point; 2]) -> f64 {
    let along = [b[0] - a[0], b[1] - a[1]];
    let squared = (along[0] * along[0] + along[1] * along[1]).max(f64::EPSILON);
    let t = (((p[0] - a[0]) * along[0] + (p[1] - a[1]) * along[1]) / squared).clamp(0.0, 1.0);
    distance(p, [a[0] + t * along[0], a[1] + t * along[1]])
}

pub(super) fn cross(first: [Point; 2], second: [Point; 2]) -> bool {
    let parts = |[a, b]: [Point; 2], ends: [Point; 2]| {
        let [p, q] = ends.map(|p| (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0]));
        p * q < 0.0
    };
    parts(first, second) && parts(second, first)
}
