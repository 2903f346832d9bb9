//! The Sylvester determinant of two polynomials with symbols for coefficients, and its cofactors.

use std::collections::BTreeMap;

use crate::{Cancel, Exponent, Integer, Poly};

/// The largest Sylvester matrix, and the most terms among the minors of one size.
const MOST_ROWS: usize = 30;
const MOST_TERMS: usize = 1 << 20;

/// R = U·Σaᵢxⁱ + V·Σbⱼxʲ, in the variables a₀…aᵣ, b₀…bₛ, x.
pub struct Identity {
    pub resultant: Poly,
    pub left: Poly,
    pub right: Poly,
    pub names: Vec<String>,
}

type Minor = BTreeMap<[u8; MOST_ROWS + 2], i128>;

impl Identity {
    /// For degrees r, s ≥ 1; `None` if it is too large to write out, or cancelled.
    ///
    /// Adding xᵏ times the k-th column from the right to the last one leaves the determinant as it
    /// is and fills that column with xⁱ·f and xʲ·g. Expanding along it gives U and V.
    pub fn unless(cancel: Cancel, r: usize, s: usize) -> Option<Self> {
        let size = r + s;
        if size > MOST_ROWS {
            return None;
        }
        // The symbol in a row and a column, by its position among the variables.
        let entry = |row: usize, column: usize| match row.checked_sub(s) {
            None => (r + row).checked_sub(column).filter(|&i| i <= r),
            Some(row) => (s + row).checked_sub(column).filter(|&j| j <= s).map(|j| r + 1 + j),
        };
        // The minors on the first columns, by their sets of rows.
        let mut minors = BTreeMap::from([(0u32, Minor::from([([0; MOST_ROWS + 2], 1)]))]);
        let mut cofactors = BTreeMap::new();
        for column in 0..size {
            let mut wider: BTreeMap<u32, Minor> = BTreeMap::new();
            for (rows, minor) in &minors {
                if cancel() {
                    return None;
                }
                for row in (0..size).filter(|row| rows >> row & 1 == 0) {
                    let Some(symbol) = entry(row, column) else { continue };
                    let sign = if (rows >> row).count_ones() % 2 == 0 { 1 } else { -1 };
                    let sum = wider.entry(rows | 1 << row).or_default();
                    for (&(mut monomial), coefficient) in minor {
                        monomial[symbol] += 1;
                        *sum.entry(monomial).or_default() += sign * coefficient;
                    }
                }
            }
            // Only one row may be left out for good: the one whose cofactor is taken.
            let has_ended = |row: usize| {
                entry(row, column + 1).is_none() && (if row < s { row } else { row - s }) <= column
            };
            let spent =
                |rows: u32| (0..size).filter(|&i| rows >> i & 1 == 0 && has_ended(i)).count();
            wider.retain(|&rows, _| spent(rows) <= 1);
            if wider.values().map(Minor::len).sum::<usize>() > MOST_TERMS {
                return None;
            }
            cofactors = std::mem::replace(&mut minors, wider);
        }

        let variables = size + 3;
        let terms = |minor: &Minor, sign: i128, power: usize| -> Vec<(Integer, Vec<Exponent>)> {
            let exponents = |monomial: &[u8]| {
                monomial[..size + 2].iter().map(|&e| e.into()).chain([power as Exponent]).collect()
            };
            minor.iter().map(|(monomial, c)| ((sign * c).into(), exponents(monomial))).collect()
        };
        let cofactor = |rows: std::ops::Range<usize>| {
            let each = rows.clone().filter_map(|row| {
                let minor = cofactors.get(&(((1 << size) - 1) ^ 1 << row))?;
                let sign = if (size - 1 - row).is_multiple_of(2) { 1 } else { -1 };
                Some(terms(minor, sign, rows.end - 1 - row))
            });
            Poly::from_terms(variables, each.flatten())
        };
        let names = (0..=r).map(|i| format!("a{i}")).chain((0..=s).map(|j| format!("b{j}")));
        let determinant = minors.values().flat_map(|minor| terms(minor, 1, 0));
        Some(Self {
            resultant: Poly::from_terms(variables, determinant),
            left: cofactor(0..s),
            right: cofactor(s..size),
            names: names.chain(["x".into()]).collect(),
        })
    }
}
