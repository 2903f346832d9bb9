//! The terms in which a polynomial departs from the circuit polynomial.

use super::{Diagnosis, Difference, Reference, Subject};
use crate::algebra::text::monomial_text;
use crate::algebra::{Exponent, Integer};
use crate::base::Result;
use crate::circuit::cayley::names;

/// How many differing terms are named.
const LISTED: usize = 8;

/// Hears a monomial with its coefficients in the subject and in the reference; one may be 0.
type Visit<'a> = &'a mut dyn FnMut(&[Exponent], &Integer, &Integer);

impl Subject<'_> {
    /// The differing terms, unless so few agree that the polynomial is no damaged copy at all.
    pub(super) fn differences(&self, reference: &Reference) -> Result<Option<Diagnosis>> {
        self.report("comparing");
        let Some([above, below]) = self.commonest_ratio(reference)? else { return Ok(None) };
        let scale = self.constant.times(&above, &below);
        let (mut agreeing, mut count, mut missing, mut extra) = (0, 0, 0, 0);
        let mut first = Vec::new();
        self.merge(reference, &mut |exponents, found, expected| {
            if found * &below == expected * &above {
                agreeing += 1;
                return;
            }
            count += 1;
            missing += u64::from(found.is_zero());
            extra += u64::from(expected.is_zero());
            if first.len() < LISTED {
                first.push(Difference {
                    monomial: monomial_text(exponents, &names(&self.support)),
                    found: self.constant.times(found, &Integer::ONE),
                    expected: scale.times(expected, &Integer::ONE),
                });
            }
        })?;
        // One term agrees with anything, at some scale.
        let is_copy = agreeing > 1 && 2 * agreeing > self.poly.term_count();
        Ok(is_copy.then_some(Diagnosis::TermsDiffer { count, missing, extra, first, scale }))
    }

    /// The ratio of coefficients that most shared monomials have, if one has a majority, by the
    /// vote of Boyer and Moore. No single term can be trusted to set the scale.
    fn commonest_ratio(&self, reference: &Reference) -> Result<Option<[Integer; 2]>> {
        let (mut leader, mut lead) = (None::<[Integer; 2]>, 0u64);
        self.merge(reference, &mut |_, found, expected| match &leader {
            _ if found.is_zero() || expected.is_zero() => {}
            Some([above, below]) if found * below == expected * above => lead += 1,
            Some(_) if lead > 0 => lead -= 1,
            _ => (leader, lead) = (Some([found.clone(), expected.clone()]), 1),
        })?;
        Ok(leader)
    }

    /// Visits the monomials of either polynomial, in order.
    fn merge(&self, reference: &Reference, visit: Visit) -> Result<()> {
        let zero = Integer::ZERO;
        let mut theirs = self.terms().peekable();
        reference.for_each_term(&self.support, self.cx, &mut |expected, exponents| {
            while let Some((found, earlier)) = theirs.next_if(|term| term.1 > exponents) {
                visit(earlier, found, &zero);
            }
            let found = theirs.next_if(|term| term.1 == exponents).map_or(&zero, |term| term.0);
            visit(exponents, found, &expected);
        })?;
        theirs.for_each(|(found, exponents)| visit(exponents, found, &zero));
        self.cx.checkpoint()
    }
}
