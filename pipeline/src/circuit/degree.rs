//! The total degree of a circuit polynomial, without expanding it.

use std::ops::{Add, Mul, Sub};

use dashu_int::UBig;

use crate::base::{Cause, Context, Result};
use crate::rigidity::matroid::require_circuit;
use crate::rigidity::operations::{separating_pairs, two_split};
use crate::rigidity::realizations::count_realizations;
use crate::rigidity::{Corners, Edge, Graph, MAX_COUNTED_VERTICES};

/// The most vertices of a 3-connected piece whose total degree is found. The time is exponential in this.
pub const MAX_DEGREE_PIECE_VERTICES: usize = 13;

/// The exact total degree of a circuit's polynomial. Nothing in it is random or numerical.
pub(crate) fn exact_degree(circuit: &Graph, cx: &Context) -> Result<u64> {
    degree_within(circuit, MAX_DEGREE_PIECE_VERTICES, cx)
}

/// The same, with another limit on the pieces; `None` past a limit of size.
pub(super) fn degree_in_reach(
    circuit: &Graph,
    piece_vertices: usize,
    cx: &Context,
) -> Result<Option<u64>> {
    match degree_within(circuit, piece_vertices, cx) {
        Err(fault) if fault.cause() == Cause::Size => Ok(None),
        degree => degree.map(Some),
    }
}

fn degree_within(circuit: &Graph, piece_vertices: usize, cx: &Context) -> Result<u64> {
    require_circuit(circuit, cx)?;
    let n = circuit.vertices().len();
    if n > MAX_COUNTED_VERTICES {
        return Err(Cause::Size.fault(format!(
            "the circuit has {n} vertices, and the total degree is found for at most \
             {MAX_COUNTED_VERTICES}"
        )));
    }
    let Some(&pair) = separating_pairs(circuit)?.first() else {
        if n > piece_vertices {
            return Err(Cause::Size.fault(format!(
                "the circuit has a 3-connected piece of {n} vertices, and the total degree is \
                 found for pieces of at most {piece_vertices}"
            )));
        }
        return Corners::new(circuit, cx)?.total_degree();
    };
    // The sides of a 2-sum share one variable, so their resultant has no other factor, and its
    // degrees in the edges show that it is no power.
    let halves = two_split(circuit, pair)?;
    let degrees = |side: &Graph| -> Result<_> {
        Ok([degree_within(side, piece_vertices, cx)?, degree_in_edge(side, pair, cx)?]
            .map(UBig::from))
    };
    let degree = resultant_degree(degrees(&halves.left)?, degrees(&halves.right)?);
    u64::try_from(degree).map_err(|_| Cause::Size.fault("the total degree is past 64 bits"))
}

/// The exact degree of a circuit's polynomial in one of its edges.
pub(super) fn degree_in_edge(circuit: &Graph, edge: Edge, cx: &Context) -> Result<u64> {
    Ok(count_realizations(&circuit.without(edge), cx)? >> separating_pairs(circuit)?.len())
}

/// Proposition 12 of Malić and Streinu: the degree of the resultant of two forms, each given by its
/// total degree and its degree in the variable that is eliminated.
pub(crate) fn resultant_degree<T>([m, r]: [T; 2], [n, s]: [T; 2]) -> T
where
    T: Clone + Add<Output = T> + Sub<Output = T> + Mul<Output = T>,
{
    m * s.clone() + n * r.clone() - r * s
}

/// A bound on the total degree for a circuit with so many vertices and at least so many separating
/// pairs.
///
/// In the coordinates x ± iy a squared distance is bilinear, so the hypersurface is the image of
/// Pⁿ⁻² × Pⁿ⁻², which has degree C(2n − 4, n − 2). Reflections cover it 2ᵇ⁺¹ times.
pub(super) fn bezout_bound(vertices: usize, separating_pairs: usize, cx: &Context) -> Result<UBig> {
    let k = vertices - 2;
    let next = |binomial: UBig, i| cx.checkpoint().map(|()| binomial * (k + i) / i);
    Ok((1..=k).try_fold(UBig::ONE, next)? >> (separating_pairs + 1))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rigidity::enumerate::all_circuits;

    /// No table reaches 8 vertices, so the routes are held against each other.
    #[test]
    fn every_term_and_the_formula_for_sums_give_one_degree() {
        let cx = Context::default();
        for circuit in all_circuits(8, &cx).unwrap() {
            let degree = exact_degree(&circuit, &cx).unwrap();
            let backwards: Vec<_> = (0..circuit.edges().len()).rev().collect();
            let term = Corners::new(&circuit, &cx).unwrap().least_term(&backwards).unwrap();
            assert_eq!(term.iter().sum::<u64>(), degree, "{circuit}");
            let pairs = separating_pairs(&circuit).unwrap().len();
            assert!(UBig::from(degree) <= bezout_bound(8, pairs, &cx).unwrap(), "{circuit}");
        }
    }

    #[test]
    fn the_bound_is_attained_by_k4() {
        assert_eq!(bezout_bound(4, 0, &Context::default()).unwrap(), UBig::from(3u8));
    }
}
