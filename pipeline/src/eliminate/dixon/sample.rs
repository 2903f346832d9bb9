//! The system at a seeded random point of the parameters, where both matrices are cheap.
//!
//! A sample only guides choices. If its point is unlucky, a worse matrix is chosen; no claim rests
//! on it.

use itertools::Itertools;

use super::expansion::{self, Product};
use super::shape::Numeric;
use super::{MAX_SIZE, Multiple, Placement, Shape};
use crate::algebra::minor::Scalars;
use crate::algebra::minor::packed::{Layout, Table};
use crate::algebra::modular::{self, Field, FiniteField};
use crate::algebra::random::Sequence;
use crate::algebra::{Exponent, Integer, Poly};
use crate::eliminate::support::{Point, Support};
use crate::eliminate::work::Work;

/// Modulo a smaller prime, one of many coefficients is too often 0 by chance.
const LARGE_PRIME: u64 = 1 << 30;

/// Packed exponents with their coefficients, in any order.
type Terms = Vec<(u128, u64)>;

/// What a term costs to store, in products.
const TERM_WORK: usize = 8;

/// The bytes of a term in a table, with the room for it to grow.
const TERM_BYTES: usize = 64;

/// Half of a key, with x̄ in the upper one. `None` unless it holds any minor of these columns.
fn layout(columns: &[Vec<Point>], unknowns: usize) -> Option<Layout> {
    let degree = |axis: usize| {
        let degree = |points: &Vec<Point>| points.iter().map(|p| u32::from(p[axis])).max();
        let bound: u32 = columns.iter().filter_map(degree).sum();
        // θ is divided by x̄ − x, and its exponents must leave room for a translation.
        (bound <= 30_000).then(|| bound.saturating_sub(1))
    };
    Layout::new(&(0..unknowns).map(degree).collect::<Option<Vec<_>>>()?, u64::BITS)
}

/// The equations with numbers for coefficients.
pub(crate) struct Sample {
    field: Scalars,
    pub supports: Vec<Support>,
    /// The coefficient of each point of each support.
    values: Vec<Vec<u64>>,
    /// For a small modulus, the same system over the integers, whose multipliers include its own.
    lift: Option<Box<Sample>>,
}

fn large_field() -> Field {
    modular::primes().next().expect("there are primes")
}

impl Sample {
    pub(crate) fn new(modulus: Option<u64>, equations: &[Poly], unknowns: usize) -> Self {
        let field = modulus.and_then(Field::new).unwrap_or_else(large_field);
        let mut sample = Self::evaluate(field, equations, unknowns, &Integer::clone);
        if let Some(prime) = modulus.filter(|&prime| prime < LARGE_PRIME) {
            let least =
                |c: &Integer| if *c > Integer::from(prime / 2) { c - prime } else { c.clone() };
            sample.lift =
                Some(Box::new(Self::evaluate(large_field(), equations, unknowns, &least)));
        }
        sample
    }

    fn evaluate(
        field: Field,
        equations: &[Poly],
        unknowns: usize,
        read: &dyn Fn(&Integer) -> Integer,
    ) -> Self {
        let field = Scalars::quick(field);
        let mut numbers = Sequence::new(0xd1c5);
        let point: Vec<_> =
            (unknowns..equations[0].variables()).map(|_| field.random(&mut numbers)).collect();
        let supports = Support::of_each(equations, unknowns);
        let mut values = Vec::new();
        for (f, support) in equations.iter().zip(&supports) {
            let mut sums = vec![0; support.points().len()];
            for (coefficient, exponents) in f.terms() {
                let value =
                    field.term(field.integer(&read(coefficient)), &point, &exponents[unknowns..]);
                if let Some(at) = support.position(&exponents[..unknowns]) {
                    sums[at] = field.add(sums[at], value);
                }
            }
            values.push(sums);
        }
        Self { field, supports, values, lift: None }
    }

    /// Random coefficients on these supports.
    pub(crate) fn generic(supports: &[Support]) -> Self {
        let (field, mut numbers) = (Scalars::quick(large_field()), Sequence::new(0x9e4e));
        let draw =
            |own: &Support| own.points().iter().map(|_| field.random(&mut numbers)).collect();
        let values = supports.iter().map(draw).collect();
        Self { field, supports: supports.to_vec(), values, lift: None }
    }

    fn sum(&self, products: &[Product<Terms>], work: &mut Work) -> Result<Option<Terms>, ()> {
        let count: usize = products.iter().map(|(a, b, _)| a.len() * b.len()).sum();
        work.spend(count + 4 * TERM_WORK).ok_or(())?;
        let mut sums = Table::<u64>::default();
        sums.reserve(count.min(1 << 8));
        for &(left, right, negative) in products {
            for &(first, a) in left {
                let (a, before) = (if negative { self.field.neg(a) } else { a }, sums.len());
                work.hold((before + right.len()) * TERM_BYTES).ok_or(())?;
                sums.reserve(right.len());
                for &(second, b) in right {
                    let sum = sums.entry(first.wrapping_add(second));
                    *sum = self.field.add(*sum, self.field.mul(a, b));
                }
                // A table that has left the cache is slower by far.
                let cost = if before < 1 << 17 { 1 } else { 3 * TERM_WORK };
                work.spend((sums.len() - before) * cost).ok_or(())?;
            }
        }
        Ok(Some(sums.into_terms()).filter(|terms| !terms.is_empty()))
    }

    fn unpack(&self, layout: &Layout, half: u64) -> Point {
        let mut point = vec![0; self.supports.len() - 1];
        layout.unpack(half.into(), &mut point);
        point
    }

    /// The rows of Dixon's determinant for polynomials on these points; one more than there are
    /// equations is a monomial. With `barred`, x̄ takes those values.
    fn rows(
        &self,
        columns: &[Vec<Point>],
        (layout, order): (&Layout, &[usize]),
        barred: Option<&[u64]>,
        work: &mut Work,
    ) -> Option<Vec<Vec<Option<Terms>>>> {
        let mut rows = vec![Vec::new(); order.len() + 1];
        for (column, points) in columns.iter().enumerate() {
            let degrees = points.iter().flatten().map(|&e| usize::from(e));
            work.spend((degrees.sum::<usize>() + points.len()) * TERM_WORK)?;
            let mut entries = vec![Terms::new(); order.len() + 1];
            for (point, &value) in
                points.iter().zip(self.values.get(column).map_or(&[1][..], |v| v))
            {
                entries[0].push((layout.pack(point), value));
                for (step, entry) in entries[1..].iter_mut().enumerate() {
                    expansion::divided_difference(point, order, step, &mut |new, old| {
                        entry.push(match barred {
                            None => {
                                ((layout.pack(new) << 64).wrapping_add(layout.pack(old)), value)
                            }
                            Some(at) => (layout.pack(old), self.field.term(value, at, new)),
                        });
                    });
                }
            }
            for (row, mut entry) in rows.iter_mut().zip(entries) {
                if barred.is_some() && entry.len() > 1 {
                    entry =
                        self.sum(&[(&vec![(0, 1)], &entry, false)], work).ok()?.unwrap_or_default();
                }
                row.push((!entry.is_empty()).then_some(entry));
            }
        }
        Some(rows)
    }

    fn cofactors(
        &self,
        rows: &[Vec<Option<Terms>>],
        work: &mut Work,
    ) -> Option<Vec<Option<Terms>>> {
        expansion::cofactors(rows, vec![(0, 1)], &mut |products| self.sum(products, work)).ok()
    }

    /// The Dixon matrices in this order and in its reverse, which are transposes of each other.
    /// `None` if they are too much work.
    pub(crate) fn dixon(&self, order: &[usize], work: &mut Work) -> Option<[Shape; 2]> {
        let columns: Vec<_> =
            self.supports.iter().map(|support| support.points().to_vec()).collect();
        let layout = layout(&columns, order.len())?;
        let rows = self.rows(&columns, (&layout, order), None, work)?;
        let cofactors = self.cofactors(&rows[1..], work)?;
        let theta =
            self.sum(&expansion::pairs(&rows[0], &cofactors), work).ok()?.unwrap_or_default();

        let side = |shift: u32| {
            let distinct = |terms: &mut dyn Iterator<Item = &(u128, u64)>| {
                terms.map(|term| (term.0 >> shift) as u64).sorted_unstable().dedup().collect_vec()
            };
            let keys = distinct(&mut theta.iter());
            let below = distinct(&mut cofactors.iter().flatten().flatten());
            let below =
                Support::new(order.len(), below.iter().map(|&key| self.unpack(&layout, key)));
            // The monomial that `polynomial::lower` turns into 1.
            let has_one =
                keys.first().is_some_and(|&key| self.unpack(&layout, key) == below.least());
            (keys, has_one)
        };
        let ((barred, one_row), (plain, one_column)) = (side(64), side(0));
        let place = |keys: &[u64], key: u128| keys.partition_point(|&own| own < key as u64);
        let entries =
            theta.iter().map(|&(key, c)| (place(&barred, key >> 64), place(&plain, key), c));
        let matrix =
            Numeric { rows: barred.len(), columns: plain.len(), entries: entries.collect() };
        let shape = matrix.shape(&self.field, one_column, work);
        Some([shape, matrix.transposed().shape(&self.field, one_row, work)])
    }

    /// The rows of the multiplier matrix (3.1): each equation times the monomials of its θᵢ(m), all
    /// divided by the greatest monomial that divides every multiplier.
    pub(crate) fn multiples(
        &self,
        order: &[usize],
        placement: &Placement,
        work: &mut Work,
    ) -> Option<Vec<Multiple>> {
        if let Some(lift) = &self.lift {
            return lift.multiples(order, placement, work);
        }
        let add = |a: &Point, b: &Point| a.iter().zip(b).map(|(a, b)| a + b).collect::<Point>();
        let mut columns = Vec::new();
        for (support, by) in self.supports.iter().zip(&placement.translations) {
            columns.push(support.points().iter().map(|point| add(point, by)).collect());
        }
        columns.push(vec![placement.monomial.clone()]);
        let layout = layout(&columns, order.len())?;
        let mut numbers = Sequence::new(0xba44);
        let barred: Vec<_> = order.iter().map(|_| self.field.random(&mut numbers)).collect();
        let rows = self.rows(&columns, (&layout, order), Some(&barred), work)?;
        let thetas = self.cofactors(&rows, work)?;

        let mut multiples = Vec::new();
        let mut least = vec![Exponent::MAX; order.len()];
        for (equation, (theta, by)) in thetas.iter().zip(&placement.translations).enumerate() {
            let keys = theta.iter().flatten().map(|term| term.0 as u64).sorted_unstable();
            for key in keys.filter(|_| !self.values[equation].is_empty()) {
                let monomial = add(&self.unpack(&layout, key), by);
                least.iter_mut().zip(&monomial).for_each(|(low, &e)| *low = e.min(*low));
                multiples.push(Multiple { equation, monomial });
            }
        }
        for multiple in &mut multiples {
            multiple.monomial.iter_mut().zip(&least).for_each(|(e, low)| *e -= low);
        }
        Some(multiples)
    }

    /// The multiplier matrix with these rows.
    pub(crate) fn multiplier(&self, rows: &[Multiple], work: &mut Work) -> Option<Shape> {
        work.spend(rows.iter().map(|row| self.values[row.equation].len() * TERM_WORK).sum())?;
        let columns = Multiple::columns(rows, &self.supports);
        let mut entries = Vec::new();
        // A matrix with more rows is not reduced.
        for (at, row) in rows.iter().enumerate().take(MAX_SIZE) {
            let terms = self.supports[row.equation].points().iter().zip(&self.values[row.equation]);
            entries.extend(
                terms.filter_map(|(p, &c)| Some((at, columns.position(&row.shift(p))?, c))),
            );
        }
        let has_one = columns.points().first().is_some_and(|first| first.iter().all(|&e| e == 0));
        let matrix = Numeric { rows: rows.len(), columns: columns.points().len(), entries };
        Some(matrix.shape(&self.field, has_one, work))
    }
}
