//! Placements to start from. Regular polygons look tidier than anything that a search would find.

use std::collections::VecDeque;
use std::f64::consts::TAU;

use super::cost::{Point, SPACING, Scene, distance};

/// Up to this many vertices, every split into an outer and an inner polygon is tried.
const MAX_NESTED: usize = 12;

/// The vertices on one polygon, around a hub, or on two polygons, roughly in the order of a walk.
pub(super) fn polygons(scene: &Scene) -> Vec<Vec<Point>> {
    let order = scene.order;
    let radius = |corners: usize| (1.55 * SPACING * corners as f64 / TAU).max(52.0);
    let mut shapes = vec![(polygon(order, radius(order), 0.0), Vec::new())];
    if order > 3 {
        let rim = radius(order - 1).max(60.0);
        // Off the centre, a hub is clear of the long diagonals.
        for hub in [[0.0, 0.0], [0.0, 20.0], [20.0, 0.0]] {
            shapes.push((polygon(order - 1, rim, 0.0), vec![hub]));
        }
    }
    for inner in (2..=order / 2).filter(|_| (6..=MAX_NESTED).contains(&order)) {
        let (outer, core) = (order - inner, (1.2 * SPACING * inner as f64 / TAU).max(21.0));
        let rim = core
            + match outer {
                3 => 66.0,
                4 => 48.0,
                _ => 54.0,
            };
        for turn in [0.0, 0.5] {
            shapes.push((polygon(outer, rim, 0.0), polygon(inner, core, turn)));
        }
    }
    if is_wheel(scene) {
        shapes.retain(|(_, inner)| inner.len() == 1);
    }
    let neighbours = scene.main.neighbours();
    let place = |(outer, inner): (Vec<Point>, Vec<Point>)| {
        let mut at = vec![[0.0; 2]; order];
        for (v, &place) in
            walk(&neighbours, inner.len()).into_iter().zip(inner.iter().chain(&outer))
        {
            at[v] = place;
        }
        at
    };
    shapes.into_iter().map(place).collect()
}

/// Whether one vertex is joined to all, and each of the others to two more.
pub(super) fn is_wheel(scene: &Scene) -> bool {
    let mut degrees: Vec<_> = scene.main.neighbours().iter().map(Vec::len).collect();
    degrees.sort_unstable();
    scene.order > 4 && degrees.pop() == Some(scene.order - 1) && degrees.iter().all(|&d| d == 3)
}

/// Clockwise from the top, with a level base unless it is turned by a fraction of a side.
fn polygon(corners: usize, radius: f64, turn: f64) -> Vec<Point> {
    let start = turn - if corners.is_multiple_of(2) { 0.5 } else { 0.0 };
    let angles = (0..corners).map(|corner| TAU * (corner as f64 + start) / corners as f64);
    // Rounding hides the last bits, in which systems' sines differ.
    angles
        .map(|angle| [angle.sin(), -angle.cos()].map(|x| (8.0 * radius * x).round() / 8.0))
        .collect()
}

/// The `hubs` vertices of highest degree, then the rest in the order of a depth-first search.
fn walk(neighbours: &[Vec<usize>], hubs: usize) -> Vec<usize> {
    let mut walk: Vec<_> = (0..neighbours.len()).collect();
    walk.sort_by_key(|&v| std::cmp::Reverse(neighbours[v].len()));
    walk.truncate(hubs);
    let mut stack: Vec<_> = (0..neighbours.len()).rev().collect();
    while let Some(vertex) = stack.pop() {
        if !walk.contains(&vertex) {
            walk.push(vertex);
            stack.extend(neighbours[vertex].iter().rev());
        }
    }
    walk
}

/// Distances on the page that follow those in the graph (stress majorisation). It suits long graphs.
pub(super) fn stretched(scene: &Scene) -> Vec<Point> {
    const UNIT: f64 = 1.7 * SPACING;
    let neighbours = scene.main.neighbours();
    let hops: Vec<_> = (0..scene.order).map(|from| hops_from(from, &neighbours)).collect();
    let farthest = |from: usize| (0..scene.order).max_by_key(|&v| hops[from][v]).unwrap_or(from);
    let end = farthest(0);
    let ring = polygon(scene.order, UNIT / 2.0, 0.0);
    let mut at: Vec<Point> =
        (0..scene.order).map(|v| [UNIT * hops[end][v] as f64 + ring[v][0], ring[v][1]]).collect();
    for _ in 0..100 {
        for v in 0..scene.order {
            let (mut sum, mut weights) = ([0.0; 2], 0.0);
            for other in (0..scene.order).filter(|&other| other != v) {
                let wanted = UNIT * hops[v][other] as f64;
                let (weight, stretch) =
                    (1.0 / (wanted * wanted), wanted / distance(at[v], at[other]).max(1e-6));
                for axis in 0..2 {
                    sum[axis] +=
                        weight * (at[other][axis] + stretch * (at[v][axis] - at[other][axis]));
                }
                weights += weight;
            }
            at[v] = sum.map(|sum| sum / weights);
        }
    }
    at
}

/// Graph distances; a vertex that cannot be reached is a little farther than all that can.
fn hops_from(start: usize, neighbours: &[Vec<usize>]) -> Vec<usize> {
    let mut hops = vec![None; neighbours.len()];
    let (mut queue, mut most) = (VecDeque::from([(start, 0)]), 0);
    while let Some((vertex, count)) = queue.pop_front() {
        if hops[vertex].is_none() {
            (hops[vertex], most) = (Some(count), count);
            queue.extend(neighbours[vertex].iter().map(|&next| (next, count + 1)));
        }
    }
    hops.into_iter().map(|hops| hops.unwrap_or(most + 2)).collect()
}

/// Every vertex on one polygon, in order.
pub(super) fn circle(order: usize) -> Vec<Point> {
    polygon(order, SPACING * order as f64 / TAU, 0.0)
}
