//! A Sylvester determinant as Σ A·B. It is multiplied out with symbols for the coefficients f_i and
//! g_j. Each A is a product of f_i's, and B is the polynomial in the g_j's that goes with it.
//!
//! The determinant's own sign is left open, since the terms are normalised in the end.

use std::collections::BTreeMap;

use eliminant_certificates::circuit::Edge;

use super::number::Number;
use super::products::{self, Factor, Product, VARIABLES, exponent, power};
use crate::arithmetic::sparse::{Sparse, Stop, Term};
use crate::limits::{Budget, at_most};

/// The highest exponent, so that no byte carries.
pub const EXPONENT: u64 = 127;

/// The highest order of a Sylvester matrix. Its factorial, and so a symbolic coefficient, fits `i64`.
const ORDER: u64 = 16;

/// The most terms of the symbolic determinant, or of its first rows.
const SYMBOLIC: u64 = 1 << 18;

/// A homogeneous polynomial whose monomials have a byte for each of `edges`, and descend.
pub struct Expanded<C> {
    pub edges: Vec<Edge>,
    pub terms: Sparse<C>,
}

impl<C> Expanded<C> {
    fn exponent(&self, monomial: u128, edge: Edge) -> usize {
        self.edges.iter().position(|&e| e == edge).map_or(0, |v| exponent(monomial, v))
    }

    fn degree_in(&self, edge: Edge) -> u64 {
        self.terms.iter().map(|term| self.exponent(term.0, edge)).max().unwrap_or(0) as u64
    }
}

/// A product of one operand's coefficients, as their indices in ascending order.
type Indices = Vec<usize>;

/// A and B.
pub type Summand<'a, C> = [Factor<'a, C>; 2];

/// The determinant of f and g in x at the degrees r and s, up to its sign.
pub struct Determinant<C> {
    pub edges: Vec<Edge>,
    /// Bounds on the exponent of each variable, in the A's and in the B's.
    pub highest: [Vec<usize>; 2],
    symbolic: Vec<([Indices; 2], i64)>,
    /// The products of f_i's, and of g_j's, that are multiplied out: all but the longest.
    known: [BTreeMap<Indices, Sparse<C>>; 2],
}

impl<C: Number> Determinant<C> {
    pub fn new(
        [f, g]: [&Expanded<C>; 2],
        x: Edge,
        [r, s]: [u64; 2],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        if f.terms.len() < g.terms.len() {
            // An A is one product and a B is several, so the larger operand should be f.
            return Self::new([g, f], x, [s, r], budget);
        }
        let mut edges: Vec<_> = f.edges.iter().chain(&g.edges).copied().collect();
        edges.retain(|&edge| edge != x);
        edges.sort_unstable();
        edges.dedup();
        at_most(VARIABLES as u64, "the number of variables to expand", edges.len() as u64)?;
        at_most(ORDER, "the order of a determinant to expand", r + s)?;
        let highest = [(f, s), (g, r)].map(|(operand, rows)| {
            edges.iter().map(|&edge| (rows * operand.degree_in(edge)) as usize).collect::<Vec<_>>()
        });
        for (a, b) in highest[0].iter().zip(&highest[1]) {
            at_most(EXPONENT, "the bound on an exponent to expand", (a + b) as u64)?;
        }
        let known = [(f, r), (g, s)].map(|(operand, degree)| {
            // By the rule `bounds`, no exponent of x is above the degree.
            let mut parts = vec![Vec::new(); degree as usize + 1];
            for (old, c) in &operand.terms {
                let powers = (0..).zip(&edges).map(|(v, &e)| power(v, operand.exponent(*old, e)));
                parts[operand.exponent(*old, x)].push((powers.sum(), c.clone()));
            }
            let one = (Vec::new(), vec![(0, C::from(1i8))]);
            (0..).map(|i| vec![i]).zip(parts).chain([one]).collect()
        });
        let symbolic = symbolic([r as usize, s as usize])?;
        let mut this = Self { edges, highest, symbolic, known };
        for (side, indices) in this.symbolic.iter().flat_map(|(pair, _)| pair.iter().enumerate()) {
            for start in (2..indices.len()).map(|length| &indices[..length]) {
                if !this.known[side].contains_key(start) {
                    let (factor, mut terms) = ([this.product(side, start, 1)], Vec::new());
                    budget.spend(products::cost(&factor))?;
                    products::multiply(&factor, &this.highest[side], &mut |term| {
                        terms.push(term);
                        Ok(budget.hold(2 * size_of::<Term<C>>() as u64)?)
                    })?;
                    this.known[side].insert(start.to_vec(), terms);
                }
            }
        }
        Ok(this)
    }

    /// A polynomial f, as the determinant of f and x in a variable x that it lacks.
    pub fn of(f: &Expanded<C>, budget: &Budget) -> Result<Self, Stop> {
        let x = Expanded { edges: vec![[0, 0]], terms: vec![(power(0, 1), C::from(1i8))] };
        Self::new([f, &x], [0, 0], [1, 1], budget)
    }

    fn product(&self, side: usize, indices: &[usize], c: i64) -> Product<'_, C> {
        let (start, last) = indices.split_at(indices.len() - 1);
        (c, [start, last].map(|part| &self.known[side][part][..]))
    }

    /// Each factor is homogeneous, since the indices in every symbolic term add up to rs.
    pub fn summands(&self) -> Vec<Summand<'_, C>> {
        let summand = |terms: &[([Indices; 2], i64)]| {
            let b = terms.iter().map(|([_, b], c)| self.product(1, b, *c));
            [vec![self.product(0, &terms[0].0[0], 1)], b.collect()]
        };
        self.symbolic.chunk_by(|(one, _), (next, _)| one[0] == next[0]).map(summand).collect()
    }
}

/// The terms of the determinant, in order. Row after row, each takes a column that is still free.
fn symbolic(degrees: [usize; 2]) -> Result<Vec<([Indices; 2], i64)>, Stop> {
    let rows = (0..degrees[0].max(degrees[1])).flat_map(|shift| [(0, shift), (1, shift)]);
    let mut terms = BTreeMap::from([((0u32, <[Indices; 2]>::default()), 1i64)]);
    for (side, shift) in rows.filter(|&(side, shift)| shift < degrees[1 - side]) {
        // No row from here on can take a column before `shift`.
        terms.retain(|(taken, _), _| taken.trailing_ones() as usize >= shift);
        at_most(SYMBOLIC, "the number of terms of a symbolic determinant", terms.len() as u64)?;
        for ((taken, indices), c) in std::mem::take(&mut terms) {
            for column in (shift..=shift + degrees[side]).filter(|k| (taken >> k) & 1 == 0) {
                let mut indices = indices.clone();
                indices[side].push(shift + degrees[side] - column);
                indices[side].sort_unstable();
                let sign = if (taken >> column).count_ones() % 2 == 0 { 1 } else { -1 };
                *terms.entry((taken | (1 << column), indices)).or_default() += sign * c;
            }
        }
    }
    Ok(terms.into_iter().filter(|(_, c)| *c != 0).map(|((_, indices), c)| (indices, c)).collect())
}
