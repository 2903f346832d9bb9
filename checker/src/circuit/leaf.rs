//! The rules for a leaf. The Cayley matrix of points in the plane has rank at most 4, so its 5×5
//! minors are in the ideal.

use std::collections::{BTreeMap, BTreeSet};

use eliminant_certificates::circuit::{Edge, Leaf, Vertex};
use num_bigint::BigInt;

use super::polynomial::Supported;
use crate::Refusal;
use crate::arithmetic::coefficient::bits;
use crate::refusal::{Flaw, require};

/// A row or column: a vertex, or `None` for the border.
type Index = Option<Vertex>;

/// A coefficient for each monomial, which is a sorted list of edges with repeats.
type Expanded = BTreeMap<Vec<Edge>, BigInt>;

/// `minor`: there are five distinct rows and five distinct columns.
pub fn minor(leaf: &Leaf) -> Result<(), Refusal> {
    let five = |list: &[Index]| list.len() == 5 && BTreeSet::from_iter(list).len() == 5;
    require(five(&leaf.rows) && five(&leaf.columns), Flaw::NotAMinor)
}

/// `leaf`: the determinant is `constant · polynomial`, and the constant is not 0.
pub fn leaf(leaf: &Leaf, polynomial: &Supported) -> Result<(), Refusal> {
    require(bits(&leaf.constant) > 0, Flaw::ZeroLeafConstant)?;
    require(leaf.rows.len() == leaf.columns.len() && leaf.rows.len() <= 5, Flaw::NotAMinor)?;
    // A 5×5 determinant has at most 5! terms, and no larger coefficient.
    let small = polynomial.term_count() <= 120 && polynomial.bits + bits(&leaf.constant) <= 14;
    require(small, Flaw::WrongMinor)?;
    let mut difference = determinant(&leaf.rows, &leaf.columns);
    polynomial.for_each(|coefficient, exponents| {
        let powers = polynomial.support.iter().zip(exponents);
        let monomial = powers.flat_map(|(&edge, &e)| std::iter::repeat_n(edge, e as usize));
        *difference.entry(monomial.collect()).or_default() -=
            BigInt::from(&leaf.constant) * BigInt::from(coefficient);
        Ok::<_, Refusal>(())
    })?;
    require(difference.values().all(|c| *c == BigInt::ZERO), Flaw::WrongMinor)
}

/// Expands a minor of the Cayley matrix along its first row.
fn determinant(rows: &[Index], columns: &[Index]) -> Expanded {
    let [row, rows @ ..] = rows else { return Expanded::from([(Vec::new(), 1.into())]) };
    let mut sum = Expanded::new();
    // The diagonal is 0, the rest of the border is 1, and any other entry is a variable.
    for (k, column) in columns.iter().enumerate().filter(|(_, column)| *column != row) {
        let entry = row.zip(*column).map(|(i, j)| [i.min(j), i.max(j)]);
        for (mut monomial, c) in determinant(rows, &[&columns[..k], &columns[k + 1..]].concat()) {
            monomial.extend(entry);
            monomial.sort_unstable();
            *sum.entry(monomial).or_default() += if k % 2 == 0 { c } else { -c };
        }
    }
    sum
}
