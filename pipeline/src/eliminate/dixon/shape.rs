//! The size and rank of a matrix of residues, and what it can prove.

use super::MAX_SIZE;
use crate::algebra::minor::{Scalars, isolated};
use crate::algebra::modular::reduce_rows;
use crate::eliminate::work::Work;

/// What a matrix proves, the best first. A proof needs a column independent of all the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
pub(crate) enum Proof {
    /// The column of the monomial 1 is such a column.
    #[serde(rename = "unconditional")]
    Everywhere,
    /// Another is, so the claim is about the zeros where its monomial is not 0.
    #[serde(rename = "conditional")]
    OffMonomial,
    /// It was too much work to find out.
    Unknown,
    #[serde(rename = "none")]
    Nothing,
}

/// What is known of a matrix before it is built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shape {
    pub rows: usize,
    pub columns: usize,
    /// `None` if it was too much work.
    pub rank: Option<usize>,
    pub proof: Proof,
}

impl Shape {
    /// The rank is the size of the determinant to come, so it counts first.
    pub(crate) fn size(self) -> (usize, usize) {
        (self.rank.unwrap_or(self.rows.min(self.columns)), self.rows + self.columns)
    }

    pub(crate) fn fits(self) -> bool {
        self.rows.max(self.columns) <= MAX_SIZE
    }
}

/// A matrix, by the row, column and value of its entries.
pub(super) struct Numeric {
    pub rows: usize,
    pub columns: usize,
    pub entries: Vec<(usize, usize, u64)>,
}

impl Numeric {
    pub(super) fn transposed(mut self) -> Self {
        self.entries.iter_mut().for_each(|entry| *entry = (entry.1, entry.0, entry.2));
        Self { rows: self.columns, columns: self.rows, entries: self.entries }
    }

    /// `has_one` says that the first column is that of the monomial 1.
    pub(super) fn shape(&self, field: &Scalars, has_one: bool, work: &mut Work) -> Shape {
        let (rows, columns) = (self.rows, self.columns);
        let unknown = Shape { rows, columns, rank: None, proof: Proof::Unknown };
        let reduced = if unknown.fits() { self.reduce(field, work) } else { None };
        let Some((rank, isolated)) = reduced else { return unknown };
        let proof = match isolated {
            Some(0) if has_one => Proof::Everywhere,
            Some(_) => Proof::OffMonomial,
            None => Proof::Nothing,
        };
        Shape { rows, columns, rank: Some(rank), proof }
    }

    /// The rank, and the first column that is independent of all the others.
    fn reduce(&self, field: &Scalars, work: &mut Work) -> Option<(usize, Option<usize>)> {
        work.spend(self.rows * self.columns / 4)?;
        work.hold(8 * self.rows * self.columns)?;
        let mut rows = vec![vec![0; self.columns]; self.rows];
        self.entries.iter().for_each(|&(row, column, value)| rows[row][column] = value);
        let pivots =
            reduce_rows(field, &mut rows, |more| work.spend(more / 4 + 1).ok_or(())).ok()?;
        Some((pivots.len(), isolated(&rows, &pivots).next()))
    }
}
