//! The common zeros of polynomials modulo a prime: whether there is one, and some of those whose
//! coordinates lie in the prime field.

use super::{Field, Groebner, Monomial, Multiplier, Quotient, Sparse, roots};
use crate::algebra::random::Sequence;
use crate::base::Context;

/// The most zeros that a search lists, and the most branches that it follows for them.
const MAX_ZEROS: usize = 4;
const MAX_BRANCHES: usize = 100;

/// A search for zeros, with a bound on its work.
pub(crate) struct ZeroSearch {
    pub(crate) random: Sequence,
    /// The multiplications that are left. A search that runs out of them, or is cancelled, gives `None`.
    pub(crate) work: usize,
}

/// The coordinates found so far, and a basis of the ideal with those put in.
type Branch = (Vec<Option<u64>>, Vec<Sparse>);

fn is_whole_ring(basis: &[Sparse]) -> bool {
    basis.iter().any(|f| f.monomials[0] == Monomial::ONE)
}

impl ZeroSearch {
    fn basis(&mut self, cx: &Context, field: Field, generators: &[Sparse]) -> Option<Vec<Sparse>> {
        Groebner::within(cx, field, generators, &mut self.work).ok()
    }

    /// Whether there is a zero in the algebraic closure.
    pub(crate) fn has_zero(
        &mut self,
        cx: &Context,
        field: Field,
        generators: &[Sparse],
    ) -> Option<bool> {
        self.basis(cx, field, generators).map(|basis| !is_whole_ring(&basis))
    }

    /// Whether there is a zero in the algebraic closure, and a few in the prime field. Infinitely
    /// many are cut by random hyperplanes, so another search may find some where this one did not.
    pub(crate) fn zeros(
        &mut self,
        cx: &Context,
        field: Field,
        variables: usize,
        generators: &[Sparse],
    ) -> Option<(bool, Vec<Vec<u64>>)> {
        let basis = self.basis(cx, field, generators)?;
        let exists = !is_whole_ring(&basis);
        let mut due: Vec<Branch> = vec![(vec![None; variables], basis)];
        let mut zeros = Vec::new();
        for _ in 0..MAX_BRANCHES {
            let Some((mut known, basis)) = due.pop().filter(|_| zeros.len() < MAX_ZEROS) else {
                break;
            };
            if is_whole_ring(&basis) {
                continue;
            }
            let is_bound = |v: usize| {
                basis.iter().any(|f| f.monomials[0].exponent(v) == f.monomials[0].degree())
            };
            let mut choice = (0..variables)
                .find(|&v| !is_bound(v))
                .map(|free| (free, vec![self.random.below(field.modulus())]));
            let mut quotient = Quotient::new(field, variables, basis.clone());
            while let (None, Some(v)) = (&choice, known.iter().position(Option::is_none)) {
                let minimal = self.minimal_polynomial(cx, &mut quotient, v)?;
                let mut values = roots(field, &minimal);
                values.truncate(MAX_ZEROS);
                match values[..] {
                    [value] if minimal.len() == 2 => known[v] = Some(value),
                    _ => choice = Some((v, values)),
                }
            }
            let Some((v, values)) = choice else {
                zeros.push(known.into_iter().flatten().collect());
                continue;
            };
            for value in values {
                let plane = vec![(Monomial::variable(v), 1), (Monomial::ONE, field.neg(value))];
                let mut cut = basis.clone();
                cut.push(Sparse::new(field, plane));
                known[v] = Some(value);
                due.push((known.clone(), self.basis(cx, field, &cut)?));
            }
        }
        Some((exists, zeros))
    }

    /// The first relation among the powers of a variable, in a quotient of finite dimension.
    /// Elimination finds it for certain, where a random projection often fails for a small prime.
    fn minimal_polynomial(
        &mut self,
        cx: &Context,
        quotient: &mut Quotient,
        variable: usize,
    ) -> Option<Vec<u64>> {
        let field = quotient.field;
        let mut by = Multiplier::new(variable, &[1]);
        // Elements with distinct lengths and 1 at the top, each with its polynomial in the variable.
        let mut echelon: Vec<(Vec<u64>, Vec<u64>)> = Vec::new();
        let mut power = quotient.one();
        while !quotient.overflowed && !cx.is_cancelled() {
            self.work = self.work.checked_sub(8 * power.len() * power.len())?;
            let mut rest = field.add_scaled(Vec::new(), 1, &power);
            let mut polynomial = vec![0; echelon.len()];
            polynomial.push(1);
            while let Some(row) = echelon.iter().find(|row| row.0.len() == rest.len()) {
                let scale = field.neg(rest[rest.len() - 1]);
                rest = field.add_scaled(rest, scale, &row.0);
                polynomial = field.add_scaled(polynomial, scale, &row.1);
            }
            let Some(&top) = rest.last() else { return Some(polynomial) };
            let inverse = field.inverse(top);
            let scaled = |f: &[u64]| field.add_scaled(Vec::new(), inverse, f);
            echelon.push((scaled(&rest), scaled(&polynomial)));
            power = quotient.multiply(&mut by, &power);
        }
        None
    }
}
