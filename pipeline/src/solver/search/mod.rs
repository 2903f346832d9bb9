//! The search for small templates, from the supports of the equations and their coefficients at one
//! instance modulo a prime. docs/mathematics/solvers.md has the method.

mod echelon;
mod hull;
mod layout;
mod matrix;
mod pivoting;
mod point;
mod starts;
mod walk;

use std::sync::Mutex;

pub(crate) use echelon::PRIME_BOUND;
use itertools::Itertools;
use point::{Point, corner};
use rayon::prelude::*;
use walk::Walk;

use super::Equations;
use super::budget::Budget;
use crate::algebra::modular::Field;
use crate::algebra::random::Sequence;

/// The most monomials in a set to start from.
pub(crate) const MAX_COLUMNS: usize = 2000;
/// The rounds of the local search, and the fewest walks in one.
const ROUNDS: u64 = 4;
const WALKS: usize = 6;

/// The equations that have one support.
struct Shape {
    support: Vec<Point>,
    equations: Vec<usize>,
}

/// What the search knows of a system.
pub(crate) struct Problem<'a> {
    pub(super) budget: &'a Budget<'a>,
    dimension: usize,
    shapes: Vec<Shape>,
    /// For each equation, its first monomial and its coefficients.
    leads: Vec<Point>,
    residues: Vec<Vec<u32>>,
    prime: u64,
    pub(super) solutions: usize,
    /// The unknowns that are 0 at some solution. Rows may be divided by the others.
    vanishing: &'a [usize],
    pub(super) seed: u64,
}

/// What makes one stable template better than another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// The fewest columns, and then the smallest eigenproblem.
    #[default]
    Size,
    /// The least arithmetic for an instance, as estimated from the rows and the eigenproblem.
    Speed,
}

impl Goal {
    /// Lower is better.
    pub(crate) fn cost(self, rows: usize, columns: usize) -> u64 {
        let (rows, order) = (rows as u64, (columns - rows) as u64);
        match self {
            Self::Size => (columns as u64) << 20 | order,
            // Elimination, substitution and the QR algorithm, in thirds of a multiplication.
            Self::Speed => rows * rows * (rows + 3 * order) + 60 * order.pow(3),
        }
    }

    /// The cost, coarsely, on a scale where a step is about one column.
    fn level(self, rows: usize, columns: usize) -> usize {
        match self {
            Self::Size => columns,
            Self::Speed => {
                let cost = self.cost(rows, columns);
                (0..).take_while(|side: &u64| side.pow(3) < cost).count()
            }
        }
    }
}

/// The extra polynomial and the partition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Action {
    pub(crate) unknown: usize,
    pub(crate) reciprocal: bool,
}

/// A favourable set.
#[derive(Clone)]
pub(crate) struct Candidate {
    pub(crate) action: Action,
    /// The rank of its matrix.
    pub(crate) rows: usize,
    points: Vec<Point>,
    print: u64,
}

impl Action {
    fn step(self) -> Point {
        Point::along(self.unknown, if self.reciprocal { -1 } else { 1 })
    }
}

impl Candidate {
    pub(crate) fn columns(&self) -> usize {
        self.points.len()
    }
}

impl<'a> Problem<'a> {
    /// At a residue for each parameter, modulo a prime below [`PRIME_BOUND`].
    pub(super) fn new(
        equations: &Equations,
        field: Field,
        point: &[u64],
        solutions: usize,
        vanishing: &'a [usize],
        seed: u64,
        budget: &'a Budget,
    ) -> Self {
        let (mut shapes, mut leads) = (Vec::<Shape>::new(), Vec::new());
        for (equation, terms) in equations.terms.iter().enumerate() {
            let exponents = terms.iter().map(|(m, _)| m.iter().map(|&e| e.into()).collect_vec());
            let support = exponents.map(|exponents| Point::new(&exponents)).collect_vec();
            leads.push(support.first().copied().unwrap_or_default());
            match shapes.iter_mut().find(|shape| shape.support == support) {
                Some(shape) => shape.equations.push(equation),
                None if support.is_empty() => {}
                None => shapes.push(Shape { support, equations: vec![equation] }),
            }
        }
        let narrow = |row: Vec<u64>| row.into_iter().map(|c| c as u32).collect();
        let residues = equations.residues(field, point).into_iter().map(narrow).collect();
        let (dimension, prime) = (equations.unknowns.len(), field.modulus());
        Self { budget, dimension, shapes, leads, residues, prime, solutions, vanishing, seed }
    }

    /// Whether a monomial has a value at every solution.
    #[inline]
    fn admits(&self, point: &Point) -> bool {
        self.vanishing.iter().all(|&axis| point.exponents[axis] >= 0)
    }

    #[inline]
    fn never_vanishes(&self, point: &Point) -> bool {
        self.vanishing.iter().all(|&axis| point.exponents[axis] == 0)
    }

    /// 1 and the unknowns.
    fn simplex(&self) -> Vec<Point> {
        (0..self.dimension).map(|axis| Point::along(axis, 1)).chain([Point::default()]).collect()
    }

    /// The translate of a favourable set that touches every coordinate plane.
    fn cornered(&self, mut points: Vec<Point>) -> Vec<Point> {
        let origin = Point::new(&corner(&points, self.dimension));
        points.iter_mut().for_each(|point| *point = point.minus(&origin));
        points
    }
}

/// The work of one walk in one round, for templates of this many columns.
fn effort(columns: usize) -> u64 {
    (columns.min(100) as u64).pow(3) * 60
}

/// Positions in the order of their keys.
pub(crate) fn ascending(keys: &[i64]) -> Vec<usize> {
    let mut pairs: Vec<_> = keys.iter().copied().zip(0_usize..).collect();
    pairs.sort_unstable();
    pairs.into_iter().map(|pair| pair.1).collect()
}

/// The same for equal sets, in any order.
fn fingerprint(points: &[Point]) -> u64 {
    points.iter().fold(0, |sum, point| sum ^ Sequence::new(point.key).below(u64::MAX))
}

/// Runs `job` for each position below `count`, on all cores.
pub(crate) fn in_parallel<T: Send>(count: usize, job: &(dyn Fn(usize) -> T + Sync)) -> Vec<T> {
    let slots: Vec<_> = (0..count).map(|_| Mutex::new(None)).collect();
    for_each(count, &|at| drop(slots[at].lock().map(|mut slot| *slot = Some(job(at)))));
    slots.into_iter().filter_map(|slot| slot.into_inner().ok().flatten()).collect()
}

/// Not generic, so that rayon's code is compiled once.
fn for_each(count: usize, job: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().with_max_len(1).for_each(job);
}

/// Keeps the better walks, with copies of the best in place of the others, whose finds it returns.
fn select(walks: &mut Vec<Walk>, round: u64) -> Vec<Candidate> {
    let order = ascending(&walks.iter().map(|walk| walk.best as i64).collect::<Vec<_>>());
    // The first round is a single descent, which says little.
    let count = if round == 0 { order.len() } else { (order.len() * 2).div_ceil(3) };
    let mut all: Vec<_> = walks.drain(..).map(Some).collect();
    walks.extend(order[..count].iter().filter_map(|&at| all[at].take()));
    for at in 0..WALKS.saturating_sub(count) {
        let fork = walks[at].fork();
        walks.push(fork);
    }
    all.into_iter().flatten().flat_map(|walk| walk.found).collect()
}

/// Favourable sets for these actions, from the best for the goal on. Some were sought for the other
/// goal: they are of another shape, and may be stable where the best are not.
pub(crate) fn search(problem: &Problem, actions: &[Action], goal: Goal) -> Vec<Candidate> {
    problem.budget.cx.progress("looking for favourable monomial sets", 0, 0);
    let starts = starts::starts(problem, actions);
    let mut random = Sequence::new(problem.seed);
    let mut groups = [Vec::new(), Vec::new()];
    for (&action, sets) in actions.iter().zip(&starts).filter(|pair| !pair.1.is_empty()) {
        for (walks, goal) in groups.iter_mut().zip([Goal::Size, Goal::Speed]) {
            walks.push(Walk::new(problem, action, goal, sets, random.below(u64::MAX)));
        }
    }
    let cost = |set: &Candidate| goal.cost(set.rows, set.columns()) as i64;
    let (mut found, mut work) = (Vec::new(), 0);
    for round in 0..=ROUNDS {
        let walks: Vec<_> = groups.iter_mut().flatten().map(Mutex::new).collect();
        for_each(walks.len(), &|at| drop(walks[at].lock().map(|mut walk| walk.run(work))));
        let all = || groups.iter().flatten().flat_map(|walk| &walk.found).chain(&found);
        let Some(best) = all().min_by_key(|set| cost(set)) else { break };
        let stage = format!("searching: {} × {} so far", best.rows, best.columns());
        problem.budget.cx.progress(&stage, round, ROUNDS);
        if round == ROUNDS || problem.budget.is_spent() {
            break;
        }
        work = effort(best.columns());
        groups.iter_mut().for_each(|walks| found.extend(select(walks, round)));
    }
    let fast: Vec<_> = groups[1].iter_mut().map(Mutex::new).collect();
    let bridge = |at: usize| fast[at].lock().map(|mut walk| walk.bridge()).unwrap_or_default();
    found.extend(in_parallel(fast.len(), &bridge).into_iter().flatten());
    found.extend(groups.into_iter().flatten().flat_map(|walk| walk.found));
    found.sort_by_key(cost);
    found.into_iter().unique_by(|set| (set.print, set.action)).collect()
}
