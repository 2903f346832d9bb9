//! Polynomials over the integers, with residues put in for some of their variables.

use super::monomial::{MAX_DEGREE, MAX_VARIABLES, Monomial};
use super::{Field, Sparse, trimmed};
use crate::algebra::{Exponent, Poly};

/// A residue for each variable that has one; the others are open.
pub(crate) struct Substitution<'a> {
    pub(crate) field: Field,
    pub(crate) values: &'a [Option<u64>],
}

impl Substitution<'_> {
    /// Hands over each term, with the known values multiplied into its coefficient.
    pub(crate) fn for_each(&self, poly: &Poly, visit: &mut dyn FnMut(u64, &[Exponent])) {
        let (field, count) = (self.field, self.values.len().min(poly.variables()));
        let mut powers = vec![vec![1]; count];
        // Neighbouring terms share their first exponents, and so their partial products.
        let mut partial = vec![1; count + 1];
        let mut previous: &[Exponent] = &[];
        for (coefficient, exponents) in poly.terms() {
            let shared = previous.iter().zip(exponents).take_while(|(a, b)| a == b).count();
            for v in shared..count {
                partial[v + 1] = partial[v];
                if let (Some(value), exponent @ 1..) = (self.values[v], usize::from(exponents[v])) {
                    let known = &mut powers[v];
                    while known.len() <= exponent {
                        known.push(field.mul(known[known.len() - 1], value));
                    }
                    partial[v + 1] = field.mul(partial[v], known[exponent]);
                }
            }
            visit(field.mul(partial[count], field.integer(coefficient)), exponents);
            previous = exponents;
        }
    }

    /// The value, where no variable is open.
    pub(crate) fn value(&self, poly: &Poly) -> u64 {
        let mut sum = 0;
        self.for_each(poly, &mut |c, _| sum = self.field.add(sum, c));
        sum
    }

    /// The polynomial in the one variable that is open.
    pub(crate) fn univariate(&self, poly: &Poly) -> Vec<u64> {
        let open = self.values.iter().position(Option::is_none);
        let mut sums = Vec::new();
        self.for_each(poly, &mut |c, exponents| {
            let power = open.map_or(0, |open| usize::from(exponents[open]));
            sums.resize(sums.len().max(power + 1), 0);
            sums[power] = self.field.add(sums[power], c);
        });
        trimmed(sums)
    }

    /// The polynomial in the open variables, numbered in their order, unless a [`Monomial`] cannot
    /// hold its terms.
    pub(crate) fn sparse(&self, poly: &Poly) -> Option<Sparse> {
        let open: Vec<_> = (0..self.values.len()).filter(|&v| self.values[v].is_none()).collect();
        let (mut terms, mut fits) = (Vec::new(), open.len() <= MAX_VARIABLES);
        self.for_each(poly, &mut |c, exponents| {
            let exponents = open.iter().map(|&v| usize::from(exponents[v]));
            fits &= exponents.clone().sum::<usize>() < MAX_DEGREE;
            terms.extend(fits.then(|| (Monomial::new(exponents), c)));
        });
        fits.then(|| Sparse::new(self.field, terms))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Integer;

    #[test]
    fn values_are_those_over_the_integers() {
        let big = Integer::from(-7).pow(91);
        let terms = [(big, [70, 0, 2]), ((-3).into(), [70, 0, 0]), (i64::MAX.into(), [1, 63, 64])];
        let poly = Poly::from_terms(3, terms);
        let (field, point) = (Field::new(u64::MAX - 58).unwrap(), [u64::MAX - 60, 12_345, 1 << 63]);
        let exact = poly.evaluate(&point.map(Integer::from));
        let substitution = Substitution { field, values: &point.map(Some) };
        assert_eq!(substitution.value(&poly), field.integer(&exact));
    }
}
