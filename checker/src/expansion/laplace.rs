//! A Sylvester determinant as Σ A·B, by Laplace's expansion along the rows of f: each A is a minor
//! of those rows, with a sign, and B is the minor of g's rows on the other columns.
//!
//! The determinant's own sign is left open, since the terms are normalised in the end.

use std::collections::BTreeMap;

use eliminant_certificates::circuit::Edge;

use crate::arithmetic::coefficient::Coefficient;
use crate::arithmetic::sparse::{Product, Ring, Sparse, Stop};
use crate::limits::{Budget, at_most};

/// The most variables: a monomial has a byte for each, the first in the highest.
pub const VARIABLES: usize = 16;

/// The highest exponent, so that no byte carries and a [`Ring`] holds all the variables.
pub const EXPONENT: u64 = 127;

/// The highest order of a Sylvester matrix.
const ORDER: u64 = 16;

/// A polynomial whose monomials have a byte for each of `edges`, and descend.
pub struct Expanded<C> {
    pub edges: Vec<Edge>,
    pub terms: Sparse<C>,
}

impl<C> Expanded<C> {
    fn exponent(&self, monomial: u128, edge: Edge) -> u8 {
        self.edges.iter().position(|&e| e == edge).map_or(0, |v| monomial.to_be_bytes()[v])
    }

    fn degree_in(&self, edge: Edge) -> u64 {
        self.terms.iter().map(|term| self.exponent(term.0, edge)).max().unwrap_or(0).into()
    }
}

/// The bits that hold one exponent in the monomials of a [`Side`]. There may be none.
#[derive(Clone, Copy)]
pub struct Digit {
    shift: u32,
    pub highest: u32,
}

impl Digit {
    pub fn of(self, monomial: u128) -> u32 {
        (monomial >> self.shift) as u32 & self.highest
    }

    pub fn mask(self) -> u128 {
        u128::from(self.highest) << self.shift
    }
}

/// The rows of one operand. Its monomials are packed more tightly than in bytes, for [`Ring`].
pub struct Side<C> {
    /// One for each variable of the determinant.
    pub digits: Vec<Digit>,
    /// The first row, and its negative. Each later row is shifted by one more column.
    row: Vec<[Sparse<C>; 2]>,
    /// The minors on all rows but the last, by their sets of columns.
    minors: BTreeMap<u32, Sparse<C>>,
}

/// A sum of products that is not multiplied out.
pub type Factor<'a, C> = Vec<Product<'a, C>>;

/// A and B.
pub type Summand<'a, C> = [Factor<'a, C>; 2];

impl<C: Coefficient> Side<C> {
    fn new(
        f: &Expanded<C>,
        x: Edge,
        [degree, rows]: [u32; 2],
        edges: &[Edge],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (mut digits, mut shift) = (Vec::new(), 0);
        for &edge in edges.iter().rev() {
            let radix = (rows * f.degree_in(edge) as u32 + 1).next_power_of_two();
            digits.insert(0, Digit { shift, highest: radix - 1 });
            shift += radix.ilog2();
        }
        let mut row = vec![[Vec::new(), Vec::new()]; degree as usize + 1];
        for (old, c) in &f.terms {
            let exponents = edges.iter().map(|&edge| u128::from(f.exponent(*old, edge)));
            let monomial = exponents.zip(&digits).map(|(e, digit)| e << digit.shift).sum();
            let mut negative = C::default();
            negative.add_product(c, &C::from(-1)).ok_or(Stop::Overflow)?;
            // By the rule `bounds`, no exponent of x is above the degree.
            let [plus, minus] = &mut row[degree as usize - usize::from(f.exponent(*old, x))];
            plus.push((monomial, c.clone()));
            minus.push((monomial, negative));
        }
        let mut side = Self { digits, row, minors: [(0, vec![(0, C::from(1))])].into() };
        let ring = side.ring(budget)?;
        for count in 1..rows {
            let minor = |columns| Ok((columns, ring.sum(&side.minor(columns, 0))?));
            side.minors = subsets(degree + count, count).map(minor).collect::<Result<_, Stop>>()?;
        }
        Ok(side)
    }

    pub fn ring<'a>(&self, budget: &'a Budget) -> Result<Ring<'a>, Stop> {
        let used = self.digits.iter().filter(|digit| digit.highest > 0);
        Ok(Ring::new(&used.map(|digit| ("", digit.highest.into())).collect::<Vec<_>>(), budget)?)
    }

    /// (−1)^`sign` times a minor with one row more than those held, expanded along that row.
    fn minor(&self, columns: u32, sign: u32) -> Factor<'_, C> {
        let last = columns.count_ones() - 1;
        let product = |(place, column): (u32, u32)| {
            let entry = self.row.get(column.checked_sub(last)? as usize)?;
            let rest = self.minors.get(&(columns ^ (1 << column)))?;
            Some([&entry[(sign + last + place) as usize % 2][..], rest])
        };
        (0..).zip(members(columns)).filter_map(product).collect()
    }
}

fn subsets(of: u32, size: u32) -> impl Iterator<Item = u32> {
    (0..1u32 << of).filter(move |set| set.count_ones() == size)
}

fn members(set: u32) -> impl Iterator<Item = u32> {
    (0..32).filter(move |k| (set >> k) & 1 == 1)
}

/// The determinant of f and g in x at the degrees r and s, up to its sign.
pub struct Determinant<C> {
    pub edges: Vec<Edge>,
    pub sides: [Side<C>; 2],
    pub one: Sparse<C>,
    degrees: [u32; 2],
}

impl<C: Coefficient> Determinant<C> {
    pub fn new(
        [f, g]: [&Expanded<C>; 2],
        x: Edge,
        [r, s]: [u32; 2],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut edges: Vec<_> = f.edges.iter().chain(&g.edges).copied().collect();
        edges.retain(|&edge| edge != x);
        edges.sort_unstable();
        edges.dedup();
        at_most(VARIABLES as u64, "the number of variables to expand", edges.len() as u64)?;
        at_most(ORDER, "the order of a determinant to expand", u64::from(r) + u64::from(s))?;
        for &edge in &edges {
            let highest = u64::from(s) * f.degree_in(edge) + u64::from(r) * g.degree_in(edge);
            at_most(EXPONENT, "the bound on an exponent to expand", highest)?;
        }
        let sides =
            [Side::new(f, x, [r, s], &edges, budget)?, Side::new(g, x, [s, r], &edges, budget)?];
        Ok(Self { edges, sides, one: vec![(0, C::from(1))], degrees: [r, s] })
    }

    /// A polynomial f, as the determinant of f and x in a variable x that it lacks.
    pub fn of(f: &Expanded<C>, budget: &Budget) -> Result<Self, Stop> {
        let x = Expanded { edges: vec![[0, 0]], terms: vec![(1 << 120, C::from(1))] };
        Self::new([f, &x], [0, 0], [1, 1], budget)
    }

    pub fn summands(&self) -> Vec<Summand<'_, C>> {
        let ([f, g], [r, s]) = (&self.sides, self.degrees);
        let all = (1 << (r + s)) - 1;
        let summand = |set| [f.minor(set, members(set).sum()), g.minor(all ^ set, 0)];
        subsets(r + s, s).map(summand).collect()
    }
}
