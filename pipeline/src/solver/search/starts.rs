//! Favourable sets to start from: lattice points of Minkowski sums, and supports grown by shifts.

use itertools::Itertools;

use super::hull::Hull;
use super::matrix::Matrix;
use super::point::{Point, PointSet};
use super::{Action, MAX_COLUMNS, Problem, effort, fingerprint, in_parallel};
use crate::algebra::random::Sequence;
use crate::solver::budget::Budget;

/// The most sums with one number of summands, and the most displacements of a sum. Past these, a
/// random choice is tried.
const MAX_SUMS: usize = 24;
const MAX_DISPLACEMENTS: usize = 81;
/// The most work on the sums for one action.
const SUM_WORK: u64 = 200_000_000;

/// The largest favourable subset, and the work that it took.
fn favourable(problem: &Problem, action: Action, points: &[Point]) -> (Option<Vec<Point>>, u64) {
    let mut matrix = Matrix::new(problem, action, points);
    let subset = matrix.settle(Budget::is_spent).then(|| matrix.points());
    problem.budget.keep(subset.as_deref().map_or(0, size_of_val));
    (subset, matrix.work())
}

/// The supports with 1 and the unknowns, each multiplied by all monomials up to a degree: either
/// the same for all, or so that the products reach the same degree.
fn grown(problem: &Problem, degree: i64, level: bool) -> Option<Vec<Point>> {
    let ones = vec![1; problem.dimension];
    let top = |support: &[Point]| support.iter().map(|term| term.dot(&ones)).max().unwrap_or(0);
    let highest = problem.shapes.iter().map(|shape| top(&shape.support)).max().unwrap_or(0);
    let steps = problem.simplex();
    let lag = |support: &[Point]| if level { highest - top(support) } else { 0 };
    let supports = problem.shapes.iter().map(|shape| (&shape.support, lag(&shape.support)));
    let mut all = PointSet::new(&[]);
    for (support, lag) in supports.chain([(&steps, 0)]) {
        let (mut set, mut done) = (PointSet::new(support), 0);
        for _ in 0..degree + lag {
            for at in std::mem::replace(&mut done, set.points.len())..done {
                steps.iter().for_each(|step| set.insert(set.points[at].plus(step)));
            }
            if set.points.len() > MAX_COLUMNS {
                return None;
            }
        }
        set.points.iter().for_each(|point| all.insert(*point));
    }
    (all.points.len() <= MAX_COLUMNS).then_some(all.points)
}

/// A Minkowski sum of some of the Newton polytopes.
struct Sum {
    hull: Hull,
    points: Vec<Point>,
    /// The unknown whose extra polynomial is among the summands.
    extra: Option<usize>,
}

/// The sums over subsets of the Newton polytopes, the unit simplex and the segment of one extra
/// polynomial, with at most `limit` integer points, from the smallest up. Subsets that differ only
/// by equal polytopes count once.
fn sums(problem: &Problem, actions: &[Action], limit: usize) -> Vec<Sum> {
    let dimension = problem.dimension;
    // Each polytope, how often it may be taken, and the unknown that it belongs to.
    let mut summands: Vec<(Hull, usize, Option<usize>)> = Vec::new();
    summands.extend(Hull::new(&problem.simplex(), dimension).map(|hull| (hull, 1, None)));
    for shape in problem.shapes.iter().filter(|_| !problem.budget.is_spent()) {
        let Some(hull) = Hull::new(&shape.support, dimension) else { continue };
        match summands.iter_mut().find(|known| known.0.vertices == hull.vertices) {
            Some(known) => known.1 += shape.equations.len(),
            None => summands.push((hull, shape.equations.len(), None)),
        }
    }
    for action in actions.iter().filter(|action| !action.reciprocal) {
        let segment = Hull::new(&[Point::default(), action.step()], dimension);
        summands.extend(segment.map(|hull| (hull, 1, Some(action.unknown))));
    }

    let mut random = Sequence::new(problem.seed);
    let mut found: Vec<Sum> = Vec::new();
    // A sum in `found`, its last summand, and how often it has that.
    let mut level: Vec<(Option<usize>, usize, usize)> = vec![(None, 0, 0)];
    while !level.is_empty() {
        let mut longer = Vec::new();
        for &(sum, last, times) in &level {
            if sum.is_none_or(|sum| found[sum].extra.is_none()) {
                let next =
                    (last..summands.len()).map(|at| (sum, at, 1 + times * usize::from(at == last)));
                longer.extend(next.filter(|&(_, at, times)| times <= summands[at].1));
            }
        }
        level.clear();
        for _ in 0..4 * MAX_SUMS {
            if longer.is_empty() || level.len() == MAX_SUMS || problem.budget.is_spent() {
                break;
            }
            let (sum, at, times) = longer.swap_remove(random.below(longer.len() as u64) as usize);
            let (summand, _, extra) = &summands[at];
            let hull = match sum {
                Some(sum) => found[sum].hull.plus(summand),
                None => Hull::new(&summand.vertices, dimension),
            };
            let Some(hull) = hull else { continue };
            let Some(points) = hull.lattice_points(limit) else { continue };
            problem.budget.keep(size_of_val(&points[..]));
            level.push((Some(found.len()), at, times));
            found.push(Sum { hull, points, extra: *extra });
        }
    }
    found
}

/// The favourable sets within the sums, moved by each δ in {−ε, 0, ε}ⁿ.
fn within(problem: &Problem, action: Action, sums: &[Sum]) -> Vec<Vec<Point>> {
    let mut random = Sequence::new(problem.seed);
    let all = 3_u64.pow(problem.dimension as u32);
    let (mut found, mut work) = (Vec::new(), 0);
    let own = sums.iter().filter(|sum| sum.extra.is_none_or(|unknown| unknown == action.unknown));
    for sum in own.sorted_by_key(|sum| sum.points.len()) {
        let mut tried = Vec::new();
        for turn in 0..all.min(MAX_DISPLACEMENTS as u64) {
            let code =
                if turn == 0 || all <= MAX_DISPLACEMENTS as u64 { turn } else { random.below(all) };
            let digit = |axis: u32| [0, 1, -1][(code / 3_u64.pow(axis) % 3) as usize];
            let delta: Vec<i64> = (0..problem.dimension as u32).map(digit).collect();
            let points = sum.hull.displaced(&sum.points, &delta);
            let print = fingerprint(&points);
            if tried.contains(&print) {
                continue;
            }
            if work > SUM_WORK.min(effort(sum.points.len())) || problem.budget.is_spent() {
                return found;
            }
            tried.push(print);
            let (subset, spent) = favourable(problem, action, &points);
            work += spent;
            match subset {
                Some(subset) => found.push(subset),
                // Every displacement leaves a subset of these points.
                None if turn == 0 => break,
                None => {}
            }
        }
    }
    found
}

/// For each action, favourable sets from the smallest up.
pub(super) fn starts(problem: &Problem, actions: &[Action]) -> Vec<Vec<Vec<Point>>> {
    let mut found = vec![Vec::new(); actions.len()];
    let mut limit = MAX_COLUMNS;
    for level in [true, false] {
        let mut is_due = vec![true; actions.len()];
        for degree in 0.. {
            let Some(points) = grown(problem, degree, level) else { break };
            if points.len() > limit || !is_due.contains(&true) || problem.budget.is_spent() {
                break;
            }
            let subsets = in_parallel(actions.len(), &|at| {
                (is_due[at] && !problem.budget.is_spent())
                    .then(|| favourable(problem, actions[at], &points).0)?
            });
            for (at, subset) in subsets.into_iter().enumerate().filter(|pair| pair.1.is_some()) {
                (is_due[at], limit) = (false, limit.min(3 * points.len() + 30));
                found[at].extend(subset);
            }
        }
    }
    let sums = sums(problem, actions, limit);
    in_parallel(actions.len(), &|at| {
        let mut sets = within(problem, actions[at], &sums);
        sets.extend_from_slice(&found[at]);
        sets.sort_by_key(Vec::len);
        let cornered = sets.into_iter().map(|set| problem.cornered(set));
        cornered.unique_by(|set| fingerprint(set)).collect()
    })
}
