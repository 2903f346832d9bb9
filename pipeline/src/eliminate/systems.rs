//! Systems for the tests of the Dixon constructions.

use super::support::Point;
use super::work::Meter;
use crate::algebra::{Exponent, Integer, Poly, Ring, parse_system};

pub(super) const K4: &str = "unknowns: x2, x3, y3, x4, y4
    x2^2 = d12
    x3^2 + y3^2 = d13
    x4^2 + y4^2 = d14
    (x2 - x3)^2 + y3^2 = d23
    (x2 - x4)^2 + y4^2 = d24
    (x3 - x4)^2 + (y3 - y4)^2 = d34";

pub(super) fn ring() -> Ring<'static> {
    Ring::within(None, u64::MAX)
}

pub(super) fn meter() -> &'static Meter<'static> {
    Box::leak(Box::new(Meter::new(ring().cx)))
}

/// The equations of a system file, and its unknowns.
pub(super) fn parsed(text: &str) -> (Vec<Poly>, Vec<String>) {
    let system = parse_system(text).unwrap();
    let equations = system.expanded(ring().cx).unwrap();
    (equations.iter().map(|f| f.numerator().clone()).collect(), system.unknowns().to_vec())
}

/// The points of a box.
pub(super) fn grid(sides: &[Exponent]) -> Vec<Point> {
    sides.iter().fold(vec![Vec::new()], |points, &side| {
        points
            .iter()
            .flat_map(|point| (0..=side).map(move |e| [&point[..], &[e]].concat()))
            .collect()
    })
}

/// Equations with a parameter for each of these points, and names for their unknowns.
pub(super) fn generic(supports: &[Vec<Point>]) -> (Vec<Poly>, Vec<String>) {
    let unknowns = supports.len() - 1;
    let variables = unknowns + supports.iter().map(Vec::len).sum::<usize>();
    let mut parameters = unknowns..;
    let mut equation = |points: &Vec<Point>| {
        let terms = points.iter().zip(&mut parameters).map(|(point, parameter)| {
            let mut exponents = point.clone();
            exponents.resize(variables, 0);
            exponents[parameter] = 1;
            (Integer::ONE, exponents)
        });
        Poly::from_terms(variables, terms)
    };
    (
        supports.iter().map(&mut equation).collect(),
        "xyzuvwst"[..unknowns].chars().map(String::from).collect(),
    )
}

/// The orders of so many things.
pub(crate) fn permutations(count: usize) -> Vec<Vec<usize>> {
    itertools::Itertools::permutations(0..count, count).collect()
}
