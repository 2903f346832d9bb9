//! The factors that all the resultants for a circuit may share.

use crate::algebra::{Exponent, Integer, Poly};
use crate::circuit::cayley::usual_factors;
use crate::rigidity::{Edge, Graph};

/// Polynomials that vanish where a bar, a triangle or a quadrilateral of the circuit degenerates.
pub(super) fn candidates(circuit: &Graph) -> Vec<Poly> {
    let mut factors = usual_factors(circuit, circuit);
    let vertices = circuit.vertices();
    let side = |u, v| Edge::new(u, v).and_then(|edge| circuit.position(edge));
    for [a, c] in Graph::complete(&vertices).edges().iter().map(|diagonal| diagonal.ends()) {
        let later = vertices.iter().filter(|&&b| b > a);
        let paths: Vec<_> = later.filter_map(|&b| Some([side(a, b)?, side(b, c)?])).collect();
        for (i, &[ab, bc]) in paths.iter().enumerate() {
            for &[ad, dc] in &paths[..i] {
                factors.extend(of_quadrilateral([ab, bc, dc, ad], circuit.edges().len()));
            }
        }
    }
    factors
}

/// For these sides in cyclic order: the diagonals are perpendicular; it can lie flat.
fn of_quadrilateral(sides: [usize; 4], variables: usize) -> [Poly; 2] {
    let term = |coefficient: i32, factors: &[usize]| {
        let mut monomial: Vec<Exponent> = vec![0; variables];
        factors.iter().for_each(|&i| monomial[sides[i]] += 1);
        (Integer::from(coefficient), monomial)
    };
    let alternating = vec![term(1, &[0]), term(-1, &[1]), term(1, &[2]), term(-1, &[3])];
    // The product of the sums ±√a ± √b ± √c ± √d is (Σa² − 2Σab)² − 64abcd.
    let mut flat = vec![term(-64, &[0, 1, 2, 3])];
    for digits in 0..256 {
        let [i, j, k, l] = [0, 2, 4, 6].map(|shift| digits >> shift & 3);
        flat.push(term(if (i == j) == (k == l) { 1 } else { -1 }, &[i, j, k, l]));
    }
    [alternating, flat].map(|terms| Poly::from_terms(variables, terms))
}
