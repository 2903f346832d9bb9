//! A local search among favourable sets: enlarge the set, then remove columns in another order.

use super::matrix::Matrix;
use super::point::{Point, PointSet};
use super::{Action, Candidate, Goal, MAX_COLUMNS, Problem, ascending, fingerprint};
use crate::algebra::random::Sequence;
use crate::solver::budget::Budget;

/// The most sets of one size that a walk keeps.
const KEPT: usize = 4;
/// The steps without a record after which a walk starts afresh.
const PATIENCE: u64 = 25;
/// In a hundred, the chance of a step that is one level worse. Each further level multiplies it.
const HEAT: usize = 40;
/// Among how many random multiples the one that fits best is added.
const DRAWS: usize = 12;

pub(super) struct Walk<'a> {
    problem: &'a Problem<'a>,
    action: Action,
    goal: Goal,
    random: Sequence,
    starts: &'a [Vec<Point>],
    current: Vec<Point>,
    /// That of the current set, and the lowest so far.
    level: usize,
    pub(super) best: usize,
    idle: u64,
    work: u64,
    /// The best sets, and some worse ones in case that those prove unstable.
    pub(super) found: Vec<Candidate>,
}

impl<'a> Walk<'a> {
    /// There is at least one start, and each is favourable.
    pub(super) fn new(
        problem: &'a Problem<'a>,
        action: Action,
        goal: Goal,
        starts: &'a [Vec<Point>],
        seed: u64,
    ) -> Self {
        let (random, current, found) = (Sequence::new(seed), Vec::new(), Vec::new());
        let (level, best, idle, work) = (usize::MAX, usize::MAX, 0, 0);
        Self { problem, action, goal, random, starts, current, level, best, idle, work, found }
    }

    /// Another walk, from the best set of this one.
    pub(super) fn fork(&mut self) -> Self {
        let seed = self.random.below(u64::MAX);
        let mut other = Self::new(self.problem, self.action, self.goal, self.starts, seed);
        let is_best = |set: &&Candidate| self.goal.level(set.rows, set.columns()) == self.best;
        if let Some(best) = self.found.iter().rfind(is_best) {
            (other.current, other.level, other.best) = (best.points.clone(), self.best, self.best);
            other.found.push(best.clone());
        }
        other
    }

    fn below(&mut self, bound: usize) -> usize {
        self.random.below(bound as u64) as usize
    }

    /// Takes at least one step, and more until `work` is spent.
    pub(super) fn run(&mut self, work: u64) {
        let end = self.work + work;
        loop {
            self.step();
            if self.work >= end || self.problem.budget.is_spent() {
                return;
            }
        }
    }

    fn step(&mut self) {
        let larger;
        let points = if self.current.is_empty() {
            &self.starts[0]
        } else if self.idle == PATIENCE {
            (self.idle, self.level) = (0, usize::MAX);
            // The smaller starts are the cheaper.
            &self.starts[self.below(self.starts.len()).min(self.below(self.starts.len()))]
        } else {
            self.idle += 1;
            larger = self.enlarged();
            &larger.points
        };
        let mut matrix = Matrix::new(self.problem, self.action, points);
        // The first step always ends, so that every walk has a find.
        let stop = if self.found.is_empty() { Budget::has_failed } else { Budget::is_spent };
        if matrix.settle(stop) {
            let order = self.order(&matrix);
            let speed = |rows, columns| Goal::Speed.cost(rows, columns);
            matrix.reduce(&order, (self.goal == Goal::Speed).then_some(&speed));
            let rows = matrix.rank();
            let points = self.problem.cornered(matrix.points());
            let level = self.goal.level(rows, points.len());
            if (0..level.saturating_sub(self.level)).all(|_| self.below(100) < HEAT) {
                (self.current, self.level) = (points.clone(), level);
            }
            self.record(rows, points, level);
        }
        self.work += matrix.work();
    }

    /// Descends from the best set by steps that let the eigenproblem grow a little at a time, to find
    /// the sizes between the fastest and the smallest.
    pub(super) fn bridge(&mut self) -> Vec<Candidate> {
        let (mut points, mut found) = (self.fork().current, Vec::new());
        let mut most = self.problem.solutions;
        let end = self.work + super::effort(points.len());
        while !points.is_empty() && self.work < end && !self.problem.budget.is_spent() {
            let mut matrix = Matrix::new(self.problem, self.action, &points);
            let order = self.order(&matrix);
            most = most.max(points.len() - matrix.rank()) + 1 + found.len() / 8;
            let excess = |rows: usize, columns: usize| (columns - rows).saturating_sub(most) as u64;
            matrix.reduce(&order, Some(&excess));
            if matrix.width() < points.len() {
                points = self.problem.cornered(matrix.points());
                let (action, rows, print) = (self.action, matrix.rank(), fingerprint(&points));
                found.push(Candidate { action, rows, points: points.clone(), print });
            } else if matrix.is_minimal() {
                break;
            }
            self.work += matrix.work();
        }
        found
    }

    /// The current set and more: its translates, or the rows that nearly fit.
    fn enlarged(&mut self) -> PointSet {
        let (problem, kind) = (self.problem, self.below(4));
        let mut set = PointSet::new(&self.current);
        if kind < 2 {
            for _ in 0..=kind {
                let sign = 2 * self.below(2) as i64 - 1;
                let mut shift = Point::along(self.below(problem.dimension), sign);
                if self.below(3) == 0 {
                    shift = shift.minus(&Point::along(self.below(problem.dimension), sign));
                }
                for at in 0..set.points.len().min(MAX_COLUMNS / 2) {
                    set.insert(set.points[at].plus(&shift));
                }
            }
            return set;
        }
        let size = self.current.len();
        let target = size + 1 + self.below(if kind == 2 { size / 4 + 2 } else { size });
        for _ in 0..size {
            let mut best = (usize::MAX, &[][..], Point::default());
            for _ in 0..DRAWS {
                let support = &problem.shapes[self.below(problem.shapes.len())].support[..];
                let (column, term) = (self.below(size), self.below(support.len()));
                let shift = self.current[column].minus(&support[term]);
                let is_new =
                    |term: &&Point| set.position(shift.key.wrapping_add(term.key)).is_none();
                let missing = support.iter().filter(is_new).count();
                self.work += 60 + 8 * support.len() as u64;
                if missing > 0 && 64 * missing / support.len() < best.0 {
                    best = (64 * missing / support.len(), support, shift);
                }
            }
            best.1.iter().for_each(|term| set.insert(term.plus(&best.2)));
            if set.points.len() >= target {
                break;
            }
        }
        set
    }

    /// An order in which to remove columns: those in few rows first, or along a random direction,
    /// or from the outside in.
    fn order(&mut self, matrix: &Matrix) -> Vec<usize> {
        let (dimension, kind) = (self.problem.dimension, self.below(3));
        let direction: Vec<_> = (0..dimension).map(|_| self.below(201) as i64 - 100).collect();
        let centre = matrix.columns[self.below(matrix.columns.len())];
        let mut keys = Vec::new();
        for (column, point) in matrix.columns.iter().enumerate() {
            let key = match kind {
                0 => (matrix.height(column) * (100 + self.below(200))) as i64,
                1 => point.dot(&direction),
                _ => {
                    let offset = point.minus(&centre).exponents.map(i64::from);
                    let sum: i64 = offset[..dimension].iter().sum();
                    -20 * (offset[..dimension].iter().map(|e| e * e).sum::<i64>() + sum * sum)
                }
            };
            keys.push(key + self.below(50) as i64);
        }
        ascending(&keys)
    }

    fn record(&mut self, rows: usize, points: Vec<Point>, level: usize) {
        let (goal, print) = (self.goal, fingerprint(&points));
        if level < self.best {
            (self.best, self.idle) = (level, 0);
            self.found.retain(|set| goal.level(set.rows, set.columns()) <= 2 * level);
        }
        if level > 2 * self.best || self.found.iter().any(|set| set.print == print) {
            return;
        }
        let is_like = |set: &Candidate| (set.rows, set.columns()) == (rows, points.len());
        if self.found.iter().filter(|set| is_like(set)).count() == KEPT {
            self.found.iter().position(is_like).map(|oldest| self.found.remove(oldest));
        }
        self.found.push(Candidate { action: self.action, rows, points, print });
    }
}
