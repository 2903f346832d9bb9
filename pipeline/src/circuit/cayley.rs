//! Polynomials in the squared distances: minors of the Cayley matrix, and their values in the plane.

use std::collections::BTreeMap;

use eliminant_certificates::circuit::Point;

use crate::algebra::random::Sequence;
use crate::algebra::{Exponent, Integer, Poly};
use crate::rigidity::CayleyIndex::{Border, Vertex};
use crate::rigidity::{CayleyIndex, Edge, Graph};

/// The names of a graph's variables, in order.
pub(crate) fn names(graph: &Graph) -> Vec<String> {
    graph.edges().iter().map(|edge| edge.variable()).collect()
}

/// A polynomial in the variables of one graph, moved to those of another that has all that occur.
pub(crate) fn embed(poly: &Poly, from: &Graph, to: &Graph) -> Poly {
    let positions: Vec<_> = from.edges().iter().map(|&edge| to.position(edge)).collect();
    poly.rename(to.edges().len(), &positions)
}

/// A minor of the Cayley matrix, in the variables of `ring`, which must have all its entries.
pub(crate) fn determinant(rows: &[CayleyIndex], columns: &[CayleyIndex], ring: &Graph) -> Poly {
    /// Leibniz's formula: the first row takes each column in turn.
    fn expand(
        rows: &[CayleyIndex],
        columns: &mut [CayleyIndex],
        ring: &Graph,
        sign: i64,
        monomial: &mut Vec<Exponent>,
        sum: &mut BTreeMap<Vec<Exponent>, i64>,
    ) {
        let Some((&row, rows)) = rows.split_first() else {
            *sum.entry(monomial.clone()).or_default() += sign;
            return;
        };
        for k in 0..columns.len() {
            let variable = match (row, columns[k]) {
                (row, column) if row == column => continue,
                (Vertex(u), Vertex(v)) => Edge::new(u, v).and_then(|edge| ring.position(edge)),
                _ => None,
            };
            columns.swap(0, k);
            variable.inspect(|&v| monomial[v] += 1);
            expand(rows, &mut columns[1..], ring, if k == 0 { sign } else { -sign }, monomial, sum);
            variable.inspect(|&v| monomial[v] -= 1);
            columns.swap(0, k);
        }
    }
    let mut sum = BTreeMap::new();
    expand(rows, &mut columns.to_vec(), ring, 1, &mut vec![0; ring.edges().len()], &mut sum);
    Poly::from_terms(ring.edges().len(), sum.into_iter().map(|(monomial, c)| (c.into(), monomial)))
}

/// The factors that resultants are seen to pick up: the variables of `graph`, and Heron's
/// polynomial of each of its triangles. They are in the variables of `ring`.
pub(crate) fn usual_factors(graph: &Graph, ring: &Graph) -> Vec<Poly> {
    let positions = graph.edges().iter().filter_map(|&edge| ring.position(edge));
    let mut factors: Vec<_> =
        positions.map(|position| Poly::variable(ring.edges().len(), position)).collect();
    let joined = |u, v| Edge::new(u, v).is_some_and(|edge| graph.contains(edge));
    let vertices = graph.vertices();
    for [u, v] in graph.edges().iter().map(|edge| edge.ends()) {
        for &w in vertices.iter().filter(|&&w| w > v && joined(u, w) && joined(v, w)) {
            let indices = [Border, Vertex(u), Vertex(v), Vertex(w)];
            factors.push(determinant(&indices, &indices, ring).into_primitive().1);
        }
    }
    factors
}

/// The vertices of a graph at scattered points with coordinates below `bound`.
pub(crate) fn scatter(graph: &Graph, bound: u64, numbers: &mut Sequence) -> Vec<Point> {
    let mut coordinate = || numbers.below(bound) as i64;
    let place = |vertex| Point { vertex, x: coordinate(), y: coordinate() };
    graph.vertices().into_iter().map(place).collect()
}

/// The squared length of each edge, from points in the order of their labels; 0 where one is missing.
pub(crate) fn squared_lengths(graph: &Graph, points: &[Point]) -> Vec<Integer> {
    let find =
        |vertex| points.binary_search_by_key(&vertex, |point| point.vertex).ok().map(|i| points[i]);
    let length = |edge: &Edge| match edge.ends().map(find) {
        [Some(p), Some(q)] => Integer::from(p.x - q.x).pow(2) + Integer::from(p.y - q.y).pow(2),
        _ => Integer::ZERO,
    };
    graph.edges().iter().map(length).collect()
}

/// The edges of `ring` whose variables occur.
pub(crate) fn support(poly: &Poly, ring: &Graph) -> Graph {
    let edges = ring.edges().iter().zip(poly.degrees());
    edges.filter(|(_, degree)| *degree > 0).map(|(&edge, _)| edge).collect()
}

/// Planar points where a polynomial is not zero, which proves that it is not in the ideal. The
/// coordinates grow from small to 2⁴⁰, so one that is outside the ideal is all but sure to be caught.
pub(crate) fn nonvanishing(poly: &Poly, ring: &Graph) -> Option<Vec<Point>> {
    let (support, mut numbers) = (support(poly, ring), Sequence::new(0));
    let mut configurations =
        [3, 6, 20, 40].into_iter().map(|bits| scatter(&support, 1 << bits, &mut numbers));
    configurations.find(|points| !poly.evaluate(&squared_lengths(ring, points)).is_zero())
}
