//! The coefficient matrix of a monomial set, with every row that fits, and the removal of columns.
//!
//! The *border* of a set is the monomials that the action takes out of it. The set is *favourable*
//! if its border columns are independent and it yields every unknown. A union of favourable sets is
//! favourable, so any set has at most one largest favourable subset.

use super::echelon::Echelon;
use super::point::{Point, PointSet};
use super::{Action, Problem};
use crate::solver::budget::Budget;

const NONE: u32 = u32::MAX;

/// What a template of these rows and columns costs.
pub(super) type Cost<'a> = &'a dyn Fn(usize, usize) -> u64;

/// A multiple of an equation.
pub(super) struct Row {
    pub(super) equation: usize,
    /// Where the columns of its terms begin in `entries`.
    start: usize,
    /// How many of those columns are removed.
    missing: u32,
}

pub(super) struct Matrix<'a> {
    problem: &'a Problem<'a>,
    /// The monomials, in ascending order.
    pub(super) columns: Vec<Point>,
    pub(super) rows: Vec<Row>,
    entries: Vec<u32>,
    /// For each column, the rows that have it.
    rows_of: Vec<Vec<u32>>,
    /// For each column, where the action takes it.
    image: Vec<u32>,
    /// For each unknown, the pairs of columns whose ratio it is at every solution.
    ratios: Vec<Vec<(u32, u32)>>,
    present: Vec<bool>,
    /// Columns without which nothing favourable is left.
    essential: Vec<bool>,
    removed: Vec<u32>,
    echelon: Echelon,
}

impl<'a> Matrix<'a> {
    pub(super) fn new(problem: &'a Problem, action: Action, points: &[Point]) -> Self {
        let mut points = points.to_vec();
        points.retain(|point| problem.admits(point));
        points.sort_unstable();
        let set = PointSet::new(&points);
        let size = set.points.len();
        let (mut rows, mut entries) = (Vec::new(), Vec::new());
        let mut rows_of = vec![Vec::new(); size];
        for point in &set.points {
            for shape in &problem.shapes {
                let (start, shift) = (entries.len(), point.key.wrapping_sub(shape.support[0].key));
                let column = |term: &Point| set.position(shift.wrapping_add(term.key));
                entries.extend(shape.support.iter().map_while(column));
                if entries.len() - start < shape.support.len()
                    || !problem.admits(&point.minus(&shape.support[0]))
                {
                    entries.truncate(start);
                    continue;
                }
                for &equation in &shape.equations {
                    for &column in &entries[start..] {
                        Vec::push(&mut rows_of[column as usize], rows.len() as u32);
                    }
                    rows.push(Row { equation, start, missing: 0 });
                }
            }
        }
        let moved = |point: &Point, step: &Point| set.position(point.key.wrapping_add(step.key));
        let step = action.step();
        let image = set.points.iter().map(|point| moved(point, &step).unwrap_or(NONE)).collect();
        let mut ratios = vec![Vec::new(); problem.dimension];
        for (axis, pairs) in ratios.iter_mut().enumerate() {
            let step = Point::along(axis, 1);
            for (lower, point) in (0..).zip(&set.points) {
                let upper = moved(point, &step).filter(|_| problem.never_vanishes(point));
                pairs.extend(upper.map(|upper| (lower, upper)));
            }
        }
        // The echelon form fills at most a triangle.
        let cells: usize = rows_of.iter().map(Vec::len).sum();
        problem.budget.borrow(size * (300 + 2 * size) + 32 * rows.len() + 8 * cells);
        let mut echelon = Echelon::default();
        echelon.work = (size * (600 + 40 * problem.shapes.len()) + 30 * entries.len()) as u64;
        Self {
            problem,
            columns: set.points,
            rows,
            entries,
            rows_of,
            image,
            ratios,
            present: vec![true; size],
            essential: vec![false; size],
            removed: Vec::new(),
            echelon,
        }
    }

    /// The multiplications spent on it, and their like.
    pub(super) fn work(&self) -> u64 {
        self.echelon.work
    }

    pub(super) fn width(&self) -> usize {
        self.columns.len() - self.removed.len()
    }

    /// The monomials that are left.
    pub(super) fn points(&self) -> Vec<Point> {
        self.columns.iter().zip(&self.present).filter(|pair| *pair.1).map(|pair| *pair.0).collect()
    }

    pub(super) fn multiplier(&self, row: &Row) -> Point {
        self.columns[self.entries[row.start] as usize].minus(&self.problem.leads[row.equation])
    }

    /// The column of each term of its equation.
    pub(super) fn columns_of(&self, row: &Row) -> &[u32] {
        &self.entries[row.start..][..self.problem.residues[row.equation].len()]
    }

    /// How many rows had this column at first.
    pub(super) fn height(&self, column: usize) -> usize {
        self.rows_of[column].len()
    }

    #[inline]
    pub(super) fn is_border(&self, column: usize) -> bool {
        let image = self.image[column];
        self.present[column] && (image == NONE || !self.present[image as usize])
    }

    fn remove(&mut self, column: usize) {
        self.present[column] = false;
        self.removed.push(column as u32);
        self.rows_of[column].iter().for_each(|&row| self.rows[row as usize].missing += 1);
    }

    /// Puts columns back until only `count` are removed.
    fn restore(&mut self, count: usize) {
        for column in self.removed.drain(count..).map(|column| column as usize) {
            self.present[column] = true;
            self.rows_of[column].iter().for_each(|&row| self.rows[row as usize].missing -= 1);
        }
    }

    /// Whether every column that is left has proved essential.
    pub(super) fn is_minimal(&self) -> bool {
        self.present.iter().zip(&self.essential).all(|(present, essential)| !present || *essential)
    }

    fn yields(&self) -> bool {
        let is_left = |&(a, b): &(u32, u32)| self.present[a as usize] && self.present[b as usize];
        self.ratios.iter().all(|pairs| pairs.iter().any(is_left))
    }

    /// Eliminates in these columns alone, taking the rows in this order. Gives the first
    /// independent rows; too few, if the budget has failed.
    pub(super) fn eliminate(&mut self, columns: &[usize], rows: &[usize]) -> Vec<usize> {
        let mut place = vec![NONE; self.columns.len()];
        (0..).zip(columns).for_each(|(at, &column)| place[column] = at);
        self.echelon.reset(self.problem.prime, columns.len());
        let (mut independent, mut terms) = (Vec::with_capacity(columns.len()), Vec::new());
        for (turn, &index) in rows.iter().enumerate() {
            let has_failed = || turn % 64 == 63 && self.problem.budget.has_failed();
            if self.echelon.rank == columns.len() || has_failed() {
                break;
            }
            let row = &self.rows[index];
            let values = &self.problem.residues[row.equation];
            terms.clear();
            for (&column, &value) in self.entries[row.start..].iter().zip(values) {
                if place[column as usize] != NONE {
                    terms.push((place[column as usize], value));
                }
            }
            self.echelon.work += 4 * values.len() as u64;
            if self.echelon.push(&terms) {
                independent.push(index);
            }
        }
        self.echelon.work += 300 + 8 * (self.columns.len() + self.rows.len()) as u64;
        independent
    }

    /// Whether the column at this place in the last elimination is independent of those before it.
    pub(super) fn is_pivot(&self, place: usize) -> bool {
        self.echelon.has_pivot(place)
    }

    fn whole_rows(&self) -> Vec<usize> {
        let mut rows = Vec::with_capacity(self.rows.len());
        rows.extend((0..self.rows.len()).filter(|&row| self.rows[row].missing == 0));
        rows
    }

    pub(super) fn rank(&mut self) -> usize {
        let columns: Vec<_> = (0..self.columns.len()).filter(|&at| self.present[at]).collect();
        self.eliminate(&columns, &self.whole_rows()).len()
    }

    /// Shrinks to the largest favourable subset, if there is one: a border column that takes part
    /// in a dependency is in none. False too if `stop` says so.
    pub(super) fn settle(&mut self, stop: fn(&Budget<'a>) -> bool) -> bool {
        let mut border = Vec::with_capacity(self.columns.len());
        while self.width() > self.problem.solutions && self.yields() && !stop(self.problem.budget) {
            border.clear();
            border.extend((0..self.columns.len()).filter(|&column| self.is_border(column)));
            if self.eliminate(&border, &self.whole_rows()).len() == border.len() {
                return true;
            }
            for (&column, value) in border.iter().zip(self.echelon.null_vector()) {
                if value != 0 && self.essential[column] {
                    return false;
                } else if value != 0 {
                    self.remove(column);
                }
            }
        }
        false
    }

    /// Row-column removal in a favourable set: tries each of these columns in turn, several at once
    /// while that succeeds. A removal stands if it leaves something favourable that costs no more.
    pub(super) fn reduce(&mut self, mut order: &[usize], cost: Option<Cost>) {
        let cost = |matrix: &mut Self| cost.map_or(0, |cost| cost(matrix.rank(), matrix.width()));
        let (mut batch, mut least) = (1, cost(self));
        while !order.is_empty() && !self.problem.budget.is_spent() {
            let (columns, rest) = order.split_at(batch.min(order.len()));
            let before = self.removed.len();
            for &column in columns {
                if self.present[column] {
                    self.remove(column);
                }
            }
            if self.removed.len() == before {
                order = rest;
                continue;
            }
            let left = self.settle(Budget::is_spent).then(|| cost(self));
            if let Some(lower) = left.filter(|&left| left <= least) {
                (order, batch, least) = (rest, batch + 1 + batch / 4, lower);
                continue;
            }
            self.restore(before);
            if let [column] = *columns {
                (self.essential[column], order) = (left.is_none(), rest);
            }
            batch = batch.div_ceil(3);
        }
    }
}
