//! Convex hulls of integer points, in exact arithmetic.

mod homotopy;
#[cfg(test)]
mod tests;

/// The convex hull of some integer points, which are kept in ascending order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Polytope(Vec<Vec<i64>>);

/// Hears of multiplications before they are done, and may refuse them.
type Spend<'a> = &'a mut dyn FnMut(usize) -> Option<()>;

/// With more points than this, only midpoints along the axes are looked for.
const FEW_POINTS: usize = 400;

impl Polytope {
    /// Moves the hull into the corner of the positive orthant, and forgets most points that are not
    /// vertices: those midway between two others.
    pub(crate) fn cornered(mut points: Vec<Vec<i64>>) -> Self {
        let dimension = points.first().map_or(0, Vec::len);
        for axis in 0..dimension {
            let least = points.iter().map(|point| point[axis]).min().unwrap_or(0);
            points.iter_mut().for_each(|point| point[axis] -= least);
        }
        points.sort_unstable();
        points.dedup();
        let is_midpoint = |point: &Vec<i64>| {
            let mirrors = |other: &Vec<i64>| {
                let image: Vec<_> = point.iter().zip(other).map(|(p, q)| 2 * p - q).collect();
                other != point && points.binary_search(&image).is_ok()
            };
            let along = |axis: usize| {
                let mut next = point.clone();
                next[axis] += 1;
                points.binary_search(&next).is_ok() && mirrors(&next)
            };
            (0..dimension).any(along) || points.len() <= FEW_POINTS && points.iter().any(mirrors)
        };
        Self(points.iter().filter(|point| !is_midpoint(point)).cloned().collect())
    }

    /// The sides, if it is a box.
    fn sides(&self) -> Option<&[i64]> {
        let top = self.0.last()?;
        let within = |point: &Vec<i64>| point.iter().zip(top).all(|(p, side)| p <= side);
        let is_corner =
            |point: &&Vec<i64>| point.iter().zip(top).all(|(p, side)| *p == 0 || p == side);
        let corners = 1_usize.checked_shl(top.iter().filter(|&&side| side > 0).count() as u32)?;
        (self.0.iter().all(within) && self.0.iter().filter(is_corner).count() == corners)
            .then_some(top)
    }
}

/// The mixed volume of d polytopes in d dimensions, scaled so that d copies of one give d! times its
/// volume. `None` if `spend` ends the work, or if the numbers would not fit in machine words.
pub(crate) fn mixed_volume(polytopes: &[&Polytope], spend: Spend) -> Option<u64> {
    if polytopes.iter().any(|polytope| polytope.0.len() < 2) {
        return Some(0);
    }
    if let Some(sides) =
        polytopes.iter().map(|polytope| polytope.sides()).collect::<Option<Vec<_>>>()
    {
        return permanent(&sides, spend);
    }
    (0..3).find_map(|seed| homotopy::mixed_volume(polytopes, seed, spend))
}

/// The mixed volume of boxes is the permanent of their sides.
fn permanent(rows: &[&[i64]], spend: Spend) -> Option<u64> {
    let subsets = 1_usize.checked_shl(rows.len() as u32)?;
    spend(subsets.checked_mul(rows.len())?)?;
    let mut minors = vec![1_u64];
    for set in 1..subsets {
        let row = rows[set.count_ones() as usize - 1];
        let mut columns = (0..rows.len()).filter(|column| set >> column & 1 == 1);
        minors.push(columns.try_fold(0_u64, |sum, column| {
            sum.checked_add(minors[set ^ 1 << column].checked_mul(row[column] as u64)?)
        })?);
    }
    minors.pop()
}
