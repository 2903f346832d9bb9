//! Polynomials that vanish in the plane, but hold more than a circuit polynomial.

use super::membership::vanishes;
use super::{Diagnosis, MOST_DEGREE, Reference, Subject, Verdict, rejected};
use crate::algebra::{Factorization, Poly};
use crate::base::Result;
use crate::circuit::cayley::{embed, support};
use crate::rigidity::is_circuit;

/// The memory of one term while the CAS divides, and while it factors.
const DIVISION_BYTES: u64 = 100;
const FACTORING_BYTES: u64 = 250;

/// Past these, factoring takes many minutes, and it cannot be interrupted.
const MOST_FACTORED_TERMS: usize = 2_000_000;
const MOST_FACTORED_VARIABLES: usize = 64;

impl Subject<'_> {
    fn has_room(&self, more_terms: u64, term_bytes: u64) -> bool {
        let terms = self.poly.term_count() as u64 + more_terms;
        terms.saturating_mul(term_bytes) <= self.cx.max_memory()
    }

    /// What is left when the circuit polynomial is divided out, if it divides and there is room.
    pub(super) fn divide_by(&self, reference: &Reference) -> Result<Option<Diagnosis>> {
        if !self.has_room(reference.summary.terms, DIVISION_BYTES) {
            return Ok(None);
        }
        self.report("dividing");
        let mut divisor = Poly::zero(self.poly.variables());
        reference.for_each_term(&self.support, self.cx, &mut |c, exponents| {
            divisor.push(c, exponents)
        })?;
        let cas = self.cx.cas()?;
        let Some(mut rest) = cas.divide(&self.poly, &divisor)? else { return Ok(None) };
        let mut power = 1;
        // A division that is bound to fail can still take long.
        while vanishes(&self.support, &rest)?
            && let Some(quotient) = cas.divide(&rest, &divisor)?
        {
            (rest, power) = (quotient, power + 1);
        }
        Ok(Some(self.multiple(power, &rest, true)))
    }

    /// The irreducible factors, unless the polynomial is too large for that.
    pub(super) fn factor(&self) -> Result<Option<Factorization>> {
        let in_reach = self.has_room(0, FACTORING_BYTES)
            && self.poly.term_count() <= MOST_FACTORED_TERMS
            && self.poly.variables() <= MOST_FACTORED_VARIABLES
            && self.poly.degree() <= MOST_DEGREE;
        self.report("factoring");
        self.cx.checkpoint()?;
        in_reach.then(|| self.cx.cas()?.factor(&self.poly)).transpose()
    }

    /// The rejection of a product in which one factor passes for a circuit polynomial.
    pub(super) fn multiple_among(&self, factorization: &Factorization) -> Result<Option<Verdict>> {
        let factors = &factorization.factors;
        if matches!(factors[..], [(_, 1)]) {
            return Ok(None);
        }
        for (index, (factor, power)) in factors.iter().enumerate().rev() {
            let circuit = support(factor, &self.support);
            if !is_circuit(&circuit) || !vanishes(&self.support, factor)? {
                continue;
            }
            let mut rest = Poly::constant(self.poly.variables(), 1);
            for (_, (other, times)) in factors.iter().enumerate().filter(|(i, _)| *i != index) {
                for _ in 0..*times {
                    self.cx.checkpoint()?;
                    rest = self.cx.cas()?.multiply(&rest, other)?;
                }
            }
            return Ok(Some(rejected(self.multiple(*power, &rest, false), Some(circuit))));
        }
        Ok(None)
    }

    fn multiple(&self, power: u32, factor: &Poly, proved: bool) -> Diagnosis {
        let variables = support(factor, &self.support);
        let factor = embed(factor, &self.support, &variables);
        Diagnosis::Multiple { constant: self.constant.clone(), power, factor, variables, proved }
    }
}
