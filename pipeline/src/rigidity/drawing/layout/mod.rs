//! Where the vertices go.

mod cost;
mod starts;

use eliminant_kernels::random::congruential;

use crate::rigidity::{Graph, Origin, Tree, Vertex};
use cost::{Point, Scene};

/// The radius of a vertex with a short label, for which the costs are set.
const RADIUS: f64 = 7.5;

/// The steps that one search may take. Large graphs get fewer trials, not more time.
const BUDGET: usize = 4_000_000;

/// With more edges than this, the vertices just go round a circle.
const MAX_SEARCHED_EDGES: usize = 1500;

/// A position for each vertex, chosen so that few edges cross and no vertex seems to lie on an edge,
/// as far as a short search finds. The same input always gets the same layout.
#[derive(Clone, Debug)]
pub struct Layout {
    vertices: Vec<Vertex>,
    positions: Vec<Point>,
    radius: f64,
    size: [f64; 2],
}

impl Layout {
    /// A layout for one graph.
    pub fn of_graph(graph: &Graph) -> Self {
        Self::new(graph, std::slice::from_ref(graph))
    }

    /// One layout for all nodes of a tree, with their eliminated edges. The root counts most.
    pub fn of_tree(tree: &Tree) -> Self {
        let pictures = tree.nodes().iter().map(|node| match node.origin {
            Origin::Leaf(_) => node.graph.clone(),
            Origin::Resultant { edge, .. } => node.graph.with(edge),
        });
        Self::new(&tree.root().graph, &pictures.collect::<Vec<_>>())
    }

    /// The centre of a vertex, in pixels to the right and down from the picture's corner.
    pub fn position(&self, vertex: Vertex) -> Option<[f64; 2]> {
        self.vertices.binary_search(&vertex).ok().map(|index| self.positions[index])
    }

    /// The width and height of the picture, in pixels.
    pub fn size(&self) -> [f64; 2] {
        self.size
    }

    pub(super) fn radius(&self) -> f64 {
        self.radius
    }

    pub(super) fn covers(&self, graph: &Graph) -> bool {
        graph.vertices().into_iter().all(|vertex| self.position(vertex).is_some())
    }

    fn new(main: &Graph, pictures: &[Graph]) -> Self {
        let all: Graph = pictures.iter().flat_map(Graph::edges).copied().collect();
        let vertices = all.vertices();
        let at = if (1..=MAX_SEARCHED_EDGES).contains(&all.edges().len()) {
            search(&Scene::new(&vertices, main, pictures))
        } else {
            starts::circle(vertices.len())
        };
        // Long labels need larger discs, and everything grows with them.
        let digits = vertices.last().map_or(1, |largest| largest.to_string().len());
        let radius = RADIUS.max(2.9 * digits as f64 + 1.7);
        let (scale, margin) = (radius / RADIUS, radius + 1.0);
        let low = [0, 1].map(|axis| at.iter().map(|p| p[axis]).fold(f64::INFINITY, f64::min));
        let place = |p: &Point| [0, 1].map(|axis| margin + scale * (p[axis] - low[axis]));
        let positions: Vec<_> = at.iter().map(place).collect();
        let size =
            [0, 1].map(|axis| positions.iter().map(|p| p[axis]).fold(0.0, f64::max) + margin);
        Self { vertices, positions, radius, size }
    }
}

fn search(scene: &Scene) -> Vec<Point> {
    let trials = BUDGET / scene.work();
    let polygons = starts::polygons(scene).into_iter();
    let candidates: Vec<_> = if starts::is_wheel(scene) {
        // Readers know a wheel by its shape, even if another drawing has fewer crossings.
        polygons.map(|at| (at, 0.0)).collect()
    } else {
        // A free-form layout has to be clearly better to make up for its looks.
        let tidy = polygons.map(|at| (shuffle(scene, at, trials), 0.0));
        tidy.chain([(starts::stretched(scene), 2.0)]).collect()
    };
    let candidates = candidates.into_iter().map(|(at, handicap)| {
        let (at, cost) = nudge(scene, at, trials);
        (at, cost + handicap)
    });
    candidates.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(at, _)| at).unwrap_or_default()
}

/// Lets vertices trade places, accepting ever smaller setbacks, and gives the best that it saw.
fn shuffle(scene: &Scene, mut at: Vec<Point>, trials: usize) -> Vec<Point> {
    let trials = trials.min(4 * scene.order.pow(3));
    let mut word = congruential(1);
    let mut pick = || (word() >> 33) as usize % scene.order;
    let mut cost = scene.cost(&at);
    let mut best = (at.clone(), cost);
    for trial in 0..trials {
        let (u, v) = (pick(), pick());
        at.swap(u, v);
        let new = scene.cost(&at);
        // Four rounds of cooling.
        let setback = 5.0 * (1.0 - (4 * trial % trials) as f64 / trials as f64);
        if new > cost + setback {
            at.swap(u, v);
            continue;
        }
        cost = new;
        if cost < best.1 - 1e-6 {
            best = (at.clone(), cost);
        }
    }
    best.0
}

/// Moves vertices off edges, as little as will do. Gives the cost, with a charge for the moves.
fn nudge(scene: &Scene, start: Vec<Point>, mut trials: usize) -> (Vec<Point>, f64) {
    const DIRECTIONS: [Point; 8] = [
        [0., 1.],
        [0., -1.],
        [1., 0.],
        [-1., 0.],
        [0.7, 0.7],
        [-0.7, 0.7],
        [0.7, -0.7],
        [-0.7, -0.7],
    ];
    let total = |at: &[Point]| {
        let moved = at.iter().zip(&start).map(|(&p, &q)| cost::distance(p, q)).sum::<f64>();
        scene.cost(at) + moved / 12.0
    };
    let (mut at, mut cost) = (start.clone(), total(&start));
    for step in [12.0, 6.0, 6.0, 3.0, 3.0, 1.5] {
        if scene.crowding(&at) < 0.1 {
            break;
        }
        for vertex in 0..scene.order {
            let Some(left) = trials.checked_sub(DIRECTIONS.len()) else { return (at, cost) };
            trials = left;
            let (from, mut best) = (at[vertex], at[vertex]);
            for [x, y] in DIRECTIONS {
                at[vertex] = [from[0] + step * x, from[1] + step * y];
                let new = total(&at);
                if new < cost - 1e-6 {
                    (best, cost) = (at[vertex], new);
                }
            }
            at[vertex] = best;
        }
    }
    (at, cost)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Context;
    use crate::rigidity::enumerate::all_circuits;
    use crate::rigidity::k4_tree::k4_tree;
    use crate::rigidity::{Edge, catalogue};

    fn wheel(rim: u64) -> Graph {
        (0..rim).flat_map(|v| [Edge::new(v, (v + 1) % rim), Edge::new(v, rim)]).flatten().collect()
    }

    fn segments(graph: &Graph, layout: &Layout) -> Vec<[Point; 2]> {
        graph.edges().iter().map(|e| e.ends().map(|end| layout.position(end).unwrap())).collect()
    }

    #[test]
    fn no_edge_touches_a_vertex_that_is_not_its_end() {
        let named = catalogue::circuits().map(|(_, circuit)| circuit);
        for circuit in
            named.chain(all_circuits(7, &Context::default()).unwrap()).chain([wheel(10), wheel(11)])
        {
            let tree = k4_tree(&circuit, &Context::default()).unwrap();
            let layout = Layout::of_tree(&tree);
            // An eliminated edge is an edge of the children, and is drawn among the parent's vertices.
            for node in tree.nodes() {
                let Origin::Resultant { edge, .. } = node.origin else { continue };
                for ends in segments(&node.graph.with(edge), &layout) {
                    let centres =
                        node.graph.vertices().into_iter().flat_map(|v| layout.position(v));
                    for centre in centres.filter(|centre| !ends.contains(centre)) {
                        let gap = cost::distance_to_segment(centre, ends);
                        assert!(gap > layout.radius() + 1.5, "{circuit}: {gap}");
                    }
                }
            }
        }
    }

    #[test]
    fn wheels_have_no_crossings_under_any_labelling() {
        for rim in [4, 5, 11, 30] {
            let wheel = wheel(rim).relabel(|v| v * 17 % 31);
            let drawn =
                segments(&wheel, &Layout::of_tree(&k4_tree(&wheel, &Context::default()).unwrap()));
            assert!(drawn.iter().all(|&a| drawn.iter().all(|&b| !cost::cross(a, b))), "{rim}");
        }
    }
}
