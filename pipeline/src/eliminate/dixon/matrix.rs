//! The two matrices, with entries in the parameters, and the proof that each row is in the ideal.

use std::collections::HashSet;

use super::{Method, polynomial};
use crate::algebra::{Exponent, Integer, Poly, Ring};
use crate::base::Result;
use crate::eliminate::support::{Point, Support};

/// A row of a multiplier matrix: an equation times a monomial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Multiple {
    pub equation: usize,
    pub monomial: Point,
}

impl Multiple {
    /// The column that a monomial of the equation goes to.
    pub(super) fn shift(&self, point: &[Exponent]) -> Point {
        self.monomial.iter().zip(point).map(|(a, b)| a + b).collect()
    }

    /// The columns of the matrix with these rows.
    pub(super) fn columns(rows: &[Self], supports: &[Support]) -> Support {
        // Most come many times, and sorting them all would take seconds.
        let (mut points, mut sum) = (HashSet::new(), Point::new());
        for row in rows {
            for point in supports[row.equation].points() {
                sum.clear();
                sum.extend(row.monomial.iter().zip(point).map(|(a, b)| a + b));
                if !points.contains(&sum) {
                    points.insert(sum.clone());
                }
            }
        }
        Support::new(supports.len() - 1, points)
    }
}

#[derive(Clone, Debug)]
enum Rows {
    /// The coefficients of these monomials in x̄, in θ and in each of its cofactors.
    Dixon(Support, Vec<Option<Poly>>),
    Multiples(Vec<Multiple>),
}

/// A matrix whose rows, times the monomials of its columns, are in the ideal of the equations.
#[derive(Clone, Debug)]
pub(crate) struct Matrix {
    /// Never `Auto`.
    pub method: Method,
    pub order: Vec<usize>,
    /// Monomials in the unknowns as they were given, in ascending lexicographic order.
    pub columns: Vec<Vec<Exponent>>,
    /// By rows, in the parameters alone.
    pub entries: Vec<Vec<Poly>>,
    /// Whether the coefficients are generic and a theorem says that a maximal minor has no
    /// extraneous factor.
    pub exact: bool,
    rows: Rows,
}

/// A row with these coefficients of the monomials in the unknowns.
fn row(columns: &Support, parameters: usize, parts: Vec<(Point, Poly)>) -> Vec<Poly> {
    let mut row = vec![Poly::zero(parameters); columns.points().len()];
    for (point, entry) in parts {
        if let Some(column) = columns.position(&point) {
            row[column] = entry;
        }
    }
    row
}

impl Matrix {
    pub(crate) fn dixon(ring: Ring, equations: &[Poly], order: &[usize]) -> Result<Self> {
        let unknowns = order.len();
        let mut cofactors = polynomial::cofactors(ring, equations, order)?;
        polynomial::lower(&mut cofactors, unknowns);
        let theta = polynomial::combine(ring, equations, &cofactors)?;
        let parts = polynomial::split(&theta, 2 * unknowns);
        let labels = |from: usize| {
            Support::new(unknowns, parts.iter().map(|part| part.0[from..][..unknowns].to_vec()))
        };
        let (rows, columns) = (labels(0), labels(unknowns));
        let mut by_row = vec![Vec::new(); rows.points().len()];
        for (head, entry) in parts {
            if let Some(at) = rows.position(&head[..unknowns]) {
                by_row[at].push((head[unknowns..].to_vec(), entry));
            }
        }
        let parameters = equations[0].variables() - unknowns;
        Ok(Self {
            method: Method::Dixon,
            order: order.to_vec(),
            entries: by_row.into_iter().map(|parts| row(&columns, parameters, parts)).collect(),
            columns: columns.points().to_vec(),
            exact: false,
            rows: Rows::Dixon(rows, cofactors),
        })
    }

    pub(crate) fn multiplier(equations: &[Poly], order: &[usize], rows: &[Multiple]) -> Self {
        let unknowns = order.len();
        let columns = Multiple::columns(rows, &Support::of_each(equations, unknowns));
        let parameters = equations[0].variables() - unknowns;
        let entries = |multiple: &Multiple| {
            let parts = polynomial::split(&equations[multiple.equation], unknowns).into_iter();
            row(&columns, parameters, parts.map(|(point, c)| (multiple.shift(point), c)).collect())
        };
        Self {
            method: Method::DixonMultiplier,
            order: order.to_vec(),
            entries: rows.iter().map(entries).collect(),
            columns: columns.points().to_vec(),
            exact: false,
            rows: Rows::Multiples(rows.to_vec()),
        }
    }

    /// For each row and each equation, a polynomial in the unknowns and the parameters, such that
    /// Σ cofactor·equation = Σ entry·column. Those of the Dixon matrix are from Theorem 3.1.
    pub(crate) fn cofactors(&self, equations: &[Poly]) -> Vec<Vec<Poly>> {
        let variables = equations[0].variables();
        let mut table = vec![vec![Poly::zero(variables); equations.len()]; self.entries.len()];
        match &self.rows {
            Rows::Dixon(rows, cofactors) => {
                for (equation, cofactor) in cofactors.iter().enumerate() {
                    let parts =
                        cofactor.iter().flat_map(|c| polynomial::split(c, self.order.len()));
                    for (barred, part) in parts {
                        // The other monomials in x̄ cancel in the sum.
                        if let Some(row) = rows.position(barred) {
                            table[row][equation] = part;
                        }
                    }
                }
            }
            Rows::Multiples(rows) => {
                for (cofactors, row) in table.iter_mut().zip(rows) {
                    let mut exponents = row.monomial.clone();
                    exponents.resize(variables, 0);
                    cofactors[row.equation].push(Integer::ONE, &exponents);
                }
            }
        }
        table
    }
}
