//! A square matrix that shrinks by fraction-free elimination, with contents taken out as it goes.
//!
//! Operations are on columns, since those leave the weights of the rows as they are.

use dashu_int::ops::BitTest;

use super::ledger::Ledger;
use crate::algebra::{Poly, Ring};
use crate::base::{Cause, Result};

/// What is left of a matrix. Its determinant times the ledger's minor is that of the whole.
#[derive(Clone)]
pub(super) struct Square {
    pub columns: Vec<Vec<Poly>>,
    pub variables: usize,
    /// Whether the last column is to be isolated. It then never holds a pivot.
    pub weighted: bool,
    pub ledger: Ledger,
    /// The place of each row in the whole.
    rows: Vec<usize>,
    whole_order: usize,
    steps: Vec<Substitution>,
}

/// How to get a weight back: as Σ weight·coefficient over `terms`, divided by `divisor`.
#[derive(Clone)]
struct Substitution {
    row: usize,
    terms: Vec<(usize, Poly)>,
    divisor: Poly,
}

/// The weights of the rows, if they were asked for, and the products.
pub(super) struct Solution {
    pub weights: Vec<Poly>,
    pub ledger: Ledger,
}

/// What a pivot does to the other entries.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Growth {
    /// It is alone in its row or column, or a unit in a line of constants.
    None,
    /// It lies in a line of constants.
    Coefficients,
    Degrees,
}

#[derive(Clone, Copy)]
pub(super) struct Pivot {
    pub growth: Growth,
    /// The predicted time of the step, in nanoseconds.
    pub cost: f64,
    row: usize,
    column: usize,
}

/// The totals of a row or column.
#[derive(Clone, Copy, Default)]
struct Line {
    entries: f64,
    terms: f64,
    varies: bool,
}

/// How much slower arithmetic is on coefficients of this size than on words.
pub(super) fn slowdown(ring: Ring, bits: u64) -> f64 {
    if ring.modulus.is_some() || bits < 62 { 1.0 } else { 2.0 + bits as f64 / 128.0 }
}

fn is_constant(f: &Poly) -> bool {
    f.term_count() <= 1 && f.degree() == 0
}

fn is_unit(ring: Ring, f: &Poly) -> bool {
    let unit = |(c, _)| ring.modulus.is_some() || matches!(i8::try_from(c), Ok(1 | -1));
    is_constant(f) && f.terms().any(unit)
}

fn exactly(ring: Ring, f: &Poly, g: &Poly) -> Result<Poly> {
    ring.divide(f, g)?.ok_or_else(|| Cause::Internal.fault("a common divisor does not divide"))
}

/// f/g in lowest terms. The denominator is left out if it is 1.
fn cancel(ring: Ring, f: &Poly, g: &Poly) -> Result<(Poly, Option<Poly>)> {
    if let Some(quotient) = ring.divide(f, g)? {
        return Ok((quotient, None));
    }
    let common = ring.gcd(f, g)?;
    if is_unit(ring, &common) {
        return Ok((f.clone(), Some(g.clone())));
    }
    Ok((exactly(ring, f, &common)?, Some(exactly(ring, g, &common)?)))
}

/// Divides a line by the greatest common divisor of its entries, and returns that unless it is a unit.
fn take_content(ring: Ring, line: &mut [&mut Poly]) -> Result<Option<Poly>> {
    let mut order: Vec<_> = (0..line.len()).filter(|&index| !line[index].is_zero()).collect();
    order.sort_by_key(|&index| line[index].term_count());
    let Some(&first) = order.first() else { return Ok(None) };
    let mut content = line[first].clone();
    // One gcd, of the two shortest entries, mostly settles it. The divisions then confirm it.
    let mut quotients = vec![None; order.len()];
    for (at, &index) in order.iter().enumerate().skip(1) {
        if is_unit(ring, &content) {
            break;
        }
        if content.term_count() > 1 {
            quotients[at] = ring.divide(line[index], &content)?;
        }
        if quotients[at].is_none() {
            content = ring.gcd(&content, line[index])?;
            quotients[..at].fill(None);
        }
    }
    if is_unit(ring, &content) {
        return Ok(None);
    }
    for (&index, quotient) in order.iter().zip(quotients) {
        *line[index] = quotient.map_or_else(|| exactly(ring, line[index], &content), Ok)?;
    }
    Ok(Some(content))
}

impl Square {
    /// These rows and columns of a matrix that is given by rows.
    pub fn new(
        matrix: &[Vec<Poly>],
        rows: &[usize],
        columns: &[usize],
        variables: usize,
        weighted: bool,
    ) -> Self {
        let column = |&k: &usize| rows.iter().map(|&i| matrix[i][k].clone()).collect();
        Self::of_columns(columns.iter().map(column).collect(), variables, weighted)
    }

    fn of_columns(columns: Vec<Vec<Poly>>, variables: usize, weighted: bool) -> Self {
        let (whole_order, ledger) = (columns.len(), Ledger::new());
        let rows = (0..whole_order).collect();
        Self { columns, variables, weighted, ledger, rows, whole_order, steps: Vec::new() }
    }

    pub fn order(&self) -> usize {
        self.columns.len()
    }

    /// All columns but the isolated one. Their maximal minors are what a method must find: the
    /// determinant, or the cofactors of the isolated column.
    pub fn plain(&self) -> &[Vec<Poly>] {
        &self.columns[..self.order() - usize::from(self.weighted)]
    }

    /// How many such minors there are.
    pub fn outputs(&self) -> usize {
        if self.weighted { self.order() } else { 1 }
    }

    /// About the size of the largest coefficient, from the first of each entry.
    pub fn bits(&self) -> u64 {
        let first = self.columns.iter().flatten().filter_map(|entry| entry.terms().next());
        first.map(|term| term.0.bit_len() as u64).max().unwrap_or(0)
    }

    /// The cheapest pivot of the least growth; `None` if the plain columns are zero.
    pub fn pivot(&self, ring: Ring) -> Option<Pivot> {
        let mut rows = vec![Line::default(); self.order()];
        let mut columns = rows.clone();
        for (column, entries) in columns.iter_mut().zip(&self.columns) {
            for (row, entry) in rows.iter_mut().zip(entries).filter(|pair| !pair.1.is_zero()) {
                for line in [row, &mut *column] {
                    line.entries += 1.0;
                    line.terms += entry.term_count() as f64;
                    line.varies = line.varies || !is_constant(entry);
                }
            }
        }
        // The totals of the columns that each row meets, which a pivot there rewrites.
        let mut met = vec![Line::default(); self.order()];
        for (column, entries) in columns.iter().zip(&self.columns) {
            for (met, _) in met.iter_mut().zip(entries).filter(|pair| !pair.1.is_zero()) {
                (met.entries, met.terms) = (met.entries + column.entries, met.terms + column.terms);
            }
        }
        let mut best: Option<Pivot> = None;
        for (k, (entries, column)) in self.plain().iter().zip(&columns).enumerate() {
            for (i, entry) in entries.iter().enumerate().filter(|pair| !pair.1.is_zero()) {
                let (row, terms) = (rows[i], entry.term_count() as f64);
                let alone = row.entries == 1.0 || column.entries == 1.0;
                let growth = match () {
                    () if alone => Growth::None,
                    () if row.varies && column.varies => Growth::Degrees,
                    () if is_unit(ring, entry) => Growth::None,
                    () => Growth::Coefficients,
                };
                let (across, down) = (row.terms - terms, column.terms - terms);
                let rewritten = met[i].terms - column.terms - across;
                let products = terms * rewritten + across * down;
                let entries = met[i].entries - column.entries + row.entries * column.entries;
                // Contents cost by the term, and long operands give few terms for their products.
                let results = products.min(10.0 * (rewritten + row.entries * down));
                let each = if growth == Growth::Degrees { 3000.0 } else { 500.0 };
                let cost =
                    if alone { 0.0 } else { 10.0 * products + 300.0 * results + each * entries };
                if best.is_none_or(|best| (growth, cost) < (best.growth, best.cost)) {
                    best = Some(Pivot { growth, cost, row: i, column: k });
                }
            }
        }
        best.map(|best| Pivot { cost: best.cost * slowdown(ring, 2 * self.bits()), ..best })
    }

    /// Clears the pivot's row, and drops that and its column. After an error the matrix is lost.
    pub fn eliminate(&mut self, ring: Ring, pivot: Pivot) -> Result<()> {
        ring.cx.checkpoint()?;
        let mut used = self.columns.remove(pivot.column);
        let (divisor, row) = (used.remove(pivot.row), self.rows.remove(pivot.row));
        let alone = used.iter().all(Poly::is_zero);
        let mut room =
            ring.cx.max_memory() as f64 / ring.term_bytes(self.variables, 2 * self.bits());
        for k in 0..self.order() {
            let cleared = self.columns[k].remove(pivot.row);
            if !alone && !cleared.is_zero() {
                let (multiple, scale) = cancel(ring, &cleared, &divisor)?;
                for (entry, other) in self.columns[k].iter_mut().zip(&used) {
                    if let Some(scale) = scale.as_ref().filter(|_| !entry.is_zero()) {
                        *entry = ring.multiply(entry, scale)?;
                    }
                    if !other.is_zero() {
                        *entry = ring.sub(entry, &ring.multiply(&multiple, other)?);
                    }
                }
                if let Some(scale) = scale {
                    self.ledger.record(ring, scale, [-1, -self.counts_in_entry(k)]);
                }
                if pivot.growth > Growth::None {
                    self.take_column_content(ring, k)?;
                }
            }
            room -= self.columns[k].iter().map(Poly::term_count).sum::<usize>() as f64;
            if room < 0.0 && pivot.growth == Growth::Degrees {
                return Err(Cause::Memory.fault("the entries of a matrix outgrew the memory"));
            }
        }
        self.ledger.transpose(ring, pivot.row + pivot.column);
        self.ledger.record(ring, divisor.clone(), [1, 0]);
        if self.weighted && !alone {
            let terms = self.rows.iter().copied().zip(used).filter(|term| !term.1.is_zero());
            let (terms, divisor) = (terms.collect(), ring.neg(&divisor));
            self.steps.push(Substitution { row, terms, divisor });
        }
        if pivot.growth == Growth::Degrees {
            self.take_row_contents(ring)?;
        }
        Ok(())
    }

    /// 1 if a factor of this column is one of the isolated entry, and otherwise 0.
    fn counts_in_entry(&self, column: usize) -> i32 {
        (column >= self.plain().len()).into()
    }

    fn take_column_content(&mut self, ring: Ring, k: usize) -> Result<()> {
        let mut line: Vec<_> = self.columns[k].iter_mut().collect();
        if let Some(content) = take_content(ring, &mut line)? {
            self.ledger.record(ring, content, [1, self.counts_in_entry(k)]);
        }
        Ok(())
    }

    fn take_row_contents(&mut self, ring: Ring) -> Result<()> {
        for (i, &row) in self.rows.iter().enumerate() {
            let mut line: Vec<_> = self.columns.iter_mut().map(|column| &mut column[i]).collect();
            let Some(divisor) = take_content(ring, &mut line)? else { continue };
            self.ledger.record(ring, divisor.clone(), [1, 0]);
            let terms = vec![(row, Poly::constant(self.variables, 1))];
            self.steps.push(Substitution { row, terms, divisor });
        }
        Ok(())
    }

    pub fn take_contents(&mut self, ring: Ring) -> Result<()> {
        (0..self.order()).try_for_each(|k| self.take_column_content(ring, k))?;
        self.take_row_contents(ring)
    }

    /// Takes out a diagonal block of a block triangular form, whose rows have the weight 0.
    pub fn split(&mut self, ring: Ring, rows: &[bool], columns: &[bool]) -> Self {
        let places = rows.iter().enumerate().chain(columns.iter().enumerate());
        self.ledger.transpose(ring, places.filter(|place| *place.1).map(|place| place.0).sum());
        let mut block = Vec::new();
        for (column, &taken) in std::mem::take(&mut self.columns).into_iter().zip(columns) {
            let entries = column.into_iter().zip(rows).filter(|pair| *pair.1 == taken);
            let side = if taken { &mut block } else { &mut self.columns };
            side.push(entries.map(|pair| pair.0).collect());
        }
        self.rows = self.rows.iter().zip(rows).filter(|pair| !pair.1).map(|pair| *pair.0).collect();
        Self::of_columns(block, self.variables, false)
    }

    /// Solves the whole, given the maximal minors of the plain columns.
    pub fn finish(mut self, ring: Ring, mut minors: Vec<Poly>) -> Result<Solution> {
        let mut ledger = self.ledger;
        let Some(isolated) = self.columns.pop().filter(|_| self.weighted) else {
            minors.into_iter().for_each(|minor| ledger.record(ring, minor, [1, 0]));
            return Ok(Solution { weights: Vec::new(), ledger });
        };
        if let Some(content) = take_content(ring, &mut minors.iter_mut().collect::<Vec<_>>())? {
            ledger.record(ring, content, [1, 0]);
        }
        let zero = Poly::zero(self.variables);
        let mut weights = vec![zero.clone(); self.whole_order];
        self.rows.iter().zip(minors).for_each(|(&row, minor)| weights[row] = minor);
        let combine = |weights: &[Poly], terms: &[(usize, Poly)]| {
            terms.iter().try_fold(zero.clone(), |sum, (row, coefficient)| {
                ring.multiply(&weights[*row], coefficient).map(|product| ring.add(&sum, &product))
            })
        };
        let isolated: Vec<_> = self.rows.into_iter().zip(isolated).collect();
        ledger.record(ring, combine(&weights, &isolated)?, [1, 1]);
        for Substitution { row, terms, divisor } in self.steps.into_iter().rev() {
            // In lowest terms, so the weights still have no common divisor.
            let (weight, scale) = cancel(ring, &combine(&weights, &terms)?, &divisor)?;
            if let Some(scale) = scale {
                weights[row] = zero.clone();
                for other in &mut weights {
                    *other = ring.multiply(other, &scale)?;
                }
                ledger.record(ring, scale, [0, 1]);
            }
            weights[row] = weight;
        }
        Ok(Solution { weights, ledger })
    }
}
