//! Supports: the exponents that occur in the equations, and what they say about Dixon's matrices.
//!
//! Sections and theorems are those of Chtcherba and Kapur, "On the Efficiency and Optimality of
//! Dixon-based Resultant Methods".

mod class;
mod projection;
#[cfg(test)]
mod tests;

pub(crate) use class::Class;
use itertools::Itertools;
pub(crate) use projection::Projection;

use super::work::Meter;
use crate::algebra::polytope::{Polytope, mixed_volume};
use crate::algebra::{Exponent, Poly};

/// The multiplications that all the mixed volumes together may take.
const VOLUME_WORK: usize = 200_000_000;
/// The cells that the choice of an order may look at. The unknowns that are left then count as tied.
const ORDER_WORK: usize = 1 << 21;
/// How many tied orders are kept.
const MAX_TIES: usize = 24;

/// The exponents of a monomial in the unknowns.
pub(crate) type Point = Vec<Exponent>;

/// A set of points with the same number of coordinates, in ascending order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Support {
    dimension: usize,
    points: Vec<Point>,
}

impl Support {
    pub(crate) fn new(dimension: usize, points: impl IntoIterator<Item = Point>) -> Self {
        let mut points = Vec::from_iter(points);
        points.sort_unstable();
        points.dedup();
        Self { dimension, points }
    }

    /// The monomials in the first `unknowns` variables that occur in any of these polynomials.
    pub(crate) fn of(polynomials: &[Poly], unknowns: usize) -> Self {
        let mut points: Vec<Point> = Vec::new();
        for (_, exponents) in polynomials.iter().flat_map(Poly::terms) {
            if points.last().is_none_or(|last| last[..] != exponents[..unknowns]) {
                points.push(exponents[..unknowns].to_vec());
            }
        }
        Self::new(unknowns, points)
    }

    /// The support of each polynomial.
    pub(crate) fn of_each(polynomials: &[Poly], unknowns: usize) -> Vec<Self> {
        polynomials.chunks(1).map(|one| Self::of(one, unknowns)).collect()
    }

    pub(crate) fn points(&self) -> &[Point] {
        &self.points
    }

    /// Where a point is in [`Self::points`].
    pub(crate) fn position(&self, point: &[Exponent]) -> Option<usize> {
        self.points.binary_search_by(|own| own[..].cmp(point)).ok()
    }

    /// The least of each coordinate: the greatest monomial that divides all the others.
    pub(crate) fn least(&self) -> Point {
        let least = |axis: usize| self.points.iter().map(|point| point[axis]).min().unwrap_or(0);
        (0..self.dimension).map(least).collect()
    }

    /// The sides of the smallest box around the points.
    pub(crate) fn sides(&self) -> Point {
        let most = |axis: usize| self.points.iter().map(|point| point[axis]).max().unwrap_or(0);
        self.least().iter().enumerate().map(|(axis, least)| most(axis) - least).collect()
    }

    /// The support with its support-interior points (4.1), or `None` if its box is too large.
    /// Only in one or two unknowns do they always leave the Dixon matrix's size as it is.
    pub(crate) fn closure(&self) -> Option<Self> {
        if self.points.is_empty() {
            return Some(self.clone());
        }
        let axes: Vec<_> = (0..self.dimension).collect();
        let (least, sides) = (self.least(), self.sides());
        let mut points = Vec::new();
        for mut place in Projection::new(self, &axes)?.interior.iter().positions(|&is| is) {
            let mut point = least.clone();
            for (coordinate, &side) in point.iter_mut().zip(&sides).rev() {
                *coordinate += (place % (usize::from(side) + 1)) as Exponent;
                place /= usize::from(side) + 1;
            }
            points.push(point);
        }
        Some(Self { dimension: self.dimension, points })
    }

    /// Whether the supports are the same but for support-interior points.
    pub(crate) fn are_unmixed(supports: &[Self]) -> bool {
        let Some((first, rest)) = supports.split_first() else { return true };
        if rest.iter().all(|other| other == first) {
            return true;
        }
        rest.iter().all(|other| other.least() == first.least() && other.sides() == first.sides())
            && first.closure().is_some_and(|closure| {
                rest.iter().all(|other| other.closure().as_ref() == Some(&closure))
            })
    }

    /// For each equation, the mixed volume of the others: the degree of the resultant in its
    /// coefficients (2.1). `None` if that is too much work.
    pub(crate) fn bkk(supports: &[Self], meter: &Meter) -> Option<Vec<u64>> {
        let widen = |point: &Point| point.iter().map(|&e| e.into()).collect();
        let hull = |support: &Self| Polytope::cornered(support.points.iter().map(widen).collect());
        let hulls: Vec<_> = supports.iter().map(hull).collect();
        let (mut degrees, mut work) = (Vec::new(), meter.work(VOLUME_WORK));
        for (at, own) in hulls.iter().enumerate() {
            let others: Vec<_> = hulls[..at].iter().chain(&hulls[at + 1..]).collect();
            degrees.push(match hulls[..at].iter().position(|earlier| earlier == own) {
                Some(earlier) => degrees[earlier],
                None => mixed_volume(&others, &mut |cost| work.spend(cost))?,
            });
        }
        Some(degrees)
    }

    /// The orders that the heuristic cannot tell apart, the one nearest to the given order first.
    ///
    /// Each step takes the unknown whose cuts remove the most from inequality (1), as in 5.3.
    pub(crate) fn orders(&self) -> Vec<Vec<usize>> {
        let sides = self.sides();
        let mut work = 0;
        let mut prefixes = vec![Vec::new()];
        for length in 1..=self.dimension {
            let (mut best, mut next) = (0, Vec::new());
            for prefix in &prefixes {
                for axis in (0..self.dimension).filter(|axis| !prefix.contains(axis)) {
                    let axes = [&prefix[..], &[axis]].concat();
                    // One axis has no cut, and the last is no choice.
                    let matters = 1 < length && length < self.dimension && work < ORDER_WORK;
                    let projection = matters.then(|| Projection::new(self, &axes)).flatten();
                    work += projection.as_ref().map_or(0, |projection| projection.work);
                    let saved = (0..self.dimension)
                        .filter(|other| !axes.contains(other))
                        .fold(projection.map_or(0, |projection| projection.cut), |saved, other| {
                            saved.saturating_mul(sides[other].into())
                        });
                    if saved > best {
                        (best, next) = (saved, Vec::new());
                    }
                    if saved == best && next.len() < MAX_TIES {
                        next.push(axes);
                    }
                }
            }
            prefixes = next;
        }
        prefixes
    }
}

/// Changes each exponent, given with its variable, in a way that keeps the order of the terms.
pub(crate) fn map_exponents(f: &Poly, change: impl Fn(usize, Exponent) -> Exponent) -> Poly {
    let (mut image, mut monomial) = (Poly::zero(f.variables()), vec![0; f.variables()]);
    for (c, exponents) in f.terms() {
        (0..monomial.len()).for_each(|v| monomial[v] = change(v, exponents[v]));
        image.push(c.clone(), &monomial);
    }
    image
}
