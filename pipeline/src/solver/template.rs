//! Elimination templates, and the places of the coefficients in them.

use std::collections::HashMap;

use super::monomial::{MAX_EXPONENT, product, shifted};
use super::{Equations, Monomial, Partition, malformed};
use crate::algebra::text::monomial_text;
use crate::base::{Cause, Result};

/// The most columns. The matrices are dense.
const MAX_COLUMNS: usize = 4096;

/// The upper block of a sparse resultant matrix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Template {
    /// The unknown in the extra polynomial.
    pub action: usize,
    pub partition: Partition,
    /// Equations, each with its multiplier.
    pub rows: Vec<(usize, Monomial)>,
    /// B₂, the columns of the block to invert.
    pub eliminated: Vec<Monomial>,
    /// B₁, the columns that index the eigenproblem.
    pub basis: Vec<Monomial>,
}

/// A template in positions. Its columns are those of `eliminated`, and then those of `basis`.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    /// For each row, the column of each term of its equation.
    pub columns: Vec<Vec<usize>>,
    /// For each monomial of the basis, the column of its product with the eigenvalue.
    pub images: Vec<usize>,
    /// For each unknown y, all the pairs of columns m and y·m.
    pub pairs: Vec<Vec<[usize; 2]>>,
}

impl Template {
    /// Refuses what could not be used as an index, or is too large.
    pub(super) fn check_ranges(&self, equations: &Equations) -> Result<()> {
        let count = self.eliminated.len() + self.basis.len();
        if count > MAX_COLUMNS {
            return Err(Cause::Size.fault(format!(
                "the template has {count} columns, and the limit is {MAX_COLUMNS}"
            )));
        }
        let unknowns = equations.unknowns.len();
        if self.action >= unknowns {
            return Err(malformed("its action unknown does not exist"));
        }
        if self.rows.iter().any(|(equation, _)| *equation >= equations.terms.len()) {
            return Err(malformed("a row names an equation that does not exist"));
        }
        let multipliers = self.rows.iter().map(|(_, multiplier)| multiplier);
        for monomial in multipliers.chain(&self.eliminated).chain(&self.basis) {
            if monomial.len() != unknowns {
                return Err(malformed("a monomial does not have an exponent for each unknown"));
            } else if monomial.iter().any(|&exponent| exponent > MAX_EXPONENT) {
                return Err(malformed(format!("an exponent is above {MAX_EXPONENT}")));
            }
        }
        Ok(())
    }
}

impl Layout {
    /// Fails unless the template has the form that its certificate would claim.
    pub(crate) fn new(equations: &Equations, template: &Template) -> Result<Self> {
        template.check_ranges(equations)?;
        let Template { action, partition, rows, eliminated, basis } = template;
        let text = |monomial: &[u32]| monomial_text(monomial, &equations.unknowns);
        if basis.is_empty() {
            return Err(malformed("its basis is empty"));
        } else if rows.len() != eliminated.len() {
            let (rows, columns) = (rows.len(), eliminated.len());
            return Err(malformed(format!("the block to invert is {rows}×{columns}, not square")));
        }
        let all = || eliminated.iter().chain(basis).enumerate();
        let mut positions: HashMap<Monomial, usize> = HashMap::new();
        for (column, monomial) in all() {
            if positions.insert(monomial.clone(), column).is_some() {
                return Err(malformed(format!("{} is a column twice", text(monomial))));
            }
        }
        let find = |monomial: Option<Monomial>| positions.get(&monomial?).copied();

        let row_columns = |(row, (equation, multiplier)): (usize, &(usize, Monomial))| {
            let column = |m: Monomial| {
                let why = || malformed(format!("row {row} has {}, which is no column", text(&m)));
                positions.get(&m).copied().ok_or_else(why)
            };
            equations.terms[*equation].iter().map(|(m, _)| column(product(m, multiplier))).collect()
        };
        let columns = (1..).zip(rows).map(row_columns).collect::<Result<_>>()?;
        let mut layout = Self { columns, images: Vec::new(), pairs: Vec::new() };
        let (by, word) = if *partition == Partition::Direct { (1, "times") } else { (-1, "over") };
        for monomial in basis {
            layout.images.push(find(shifted(monomial, *action, by)).ok_or_else(|| {
                let name = &equations.unknowns[*action];
                malformed(format!("{} {word} {name} is no column", text(monomial)))
            })?);
        }
        for (unknown, name) in equations.unknowns.iter().enumerate() {
            let pair =
                |(below, m): (usize, &Monomial)| Some([below, find(shifted(m, unknown, 1))?]);
            let pairs: Vec<_> = all().filter_map(pair).collect();
            if pairs.is_empty() {
                return Err(malformed(format!("no two columns have the ratio {name}")));
            }
            layout.pairs.push(pairs);
        }
        Ok(layout)
    }
}
