//! The steps of a formula, the bound B, and the rules for a resultant that is not expanded. A
//! Sylvester determinant is a combination of its operands, so it is in the ideal with them.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Mutex, PoisonError};

use eliminant_certificates::circuit::Edge;
use eliminant_certificates::formula;

use crate::Refusal;
use crate::circuit::Supported;
use crate::limits::{self, Budget, at_most};
use crate::refusal::{Flaw, require};

/// A formula. [`super::check`] gives one only if it keeps every rule.
pub struct Formula<'a> {
    /// The polynomials of the first steps.
    pub expanded: Vec<Supported<'a>>,
    /// All steps, numbered as in the certificate.
    pub steps: Vec<Step>,
    pub roots: Vec<usize>,
    pub(super) budget: &'a Budget,
    known_bounds: Mutex<HashMap<(usize, Vec<Edge>), u64>>,
}

pub struct Step {
    /// In order.
    pub support: Vec<Edge>,
    /// The formal degree.
    pub degree: u64,
    /// `None` if the step is expanded.
    pub resultant: Option<Resultant>,
}

/// The Sylvester determinant of the steps f and g in `edge`, at the degrees r and s.
#[derive(Clone, Copy)]
pub struct Resultant {
    pub operands: [usize; 2],
    pub edge: Edge,
    pub degrees: [u64; 2],
}

impl<'a> Formula<'a> {
    pub(super) fn new(expanded: Vec<Supported<'a>>, budget: &'a Budget) -> Self {
        let step =
            |p: &Supported| Step { support: p.support.clone(), degree: p.degree, resultant: None };
        let steps = expanded.iter().map(step).collect();
        Self { expanded, steps, roots: Vec::new(), budget, known_bounds: Mutex::default() }
    }

    /// `order`: the operands are earlier steps.
    pub(super) fn order(&self, next: &formula::Resultant) -> Result<Resultant, Refusal> {
        for operand in [next.left, next.right] {
            require(operand < self.steps.len() as u64, Flaw::NotEarlier(operand))?;
        }
        let operands = [next.left as usize, next.right as usize];
        Ok(Resultant { operands, edge: next.edge, degrees: next.degrees.map(u64::from) })
    }

    /// `tree`: both operands have the edge.
    pub(super) fn tree(
        &self,
        &Resultant { operands, edge, .. }: &Resultant,
    ) -> Result<(), Refusal> {
        let shared = operands.iter().all(|&operand| self.steps[operand].support.contains(&edge));
        require(shared, Flaw::EdgeNotShared(edge))
    }

    /// `bounds`, first half: 1 ≤ r ≤ m and 1 ≤ s ≤ n. That gives the new step a formal degree.
    pub(super) fn push(&mut self, resultant: Resultant) -> Result<(), Refusal> {
        let [f, g] = resultant.operands.map(|operand| &self.steps[operand]);
        let ([m, n], [r, s]) = ([f.degree, g.degree], resultant.degrees);
        for (stated, most) in [(r, m), (s, n)] {
            require((1..=most).contains(&stated), Flaw::DegreeOutOfRange { stated, most })?;
        }
        let union = BTreeSet::from_iter(f.support.iter().chain(&g.support).copied());
        let support: Vec<_> = union.into_iter().filter(|&edge| edge != resultant.edge).collect();
        let (degree, count) = (m * s + n * r - r * s, self.steps.len() - self.expanded.len() + 1);
        at_most(limits::RESULTANTS, "the number of resultants", count as u64)?;
        at_most(limits::FORMAL_DEGREE, "the formal degree of a step", degree)?;
        at_most(limits::VARIABLES, "the number of variables", support.len() as u64)?;
        self.steps.push(Step { support, degree, resultant: Some(resultant) });
        Ok(())
    }

    /// `bounds`, second half: B(f, {x}) ≤ r and B(g, {x}) ≤ s, so no term of f or g is left out.
    pub(super) fn bounds(&self, resultant: &Resultant) -> Result<(), Refusal> {
        for (operand, stated) in resultant.operands.into_iter().zip(resultant.degrees) {
            let bound = self.bound(operand, &[resultant.edge])?;
            require(bound <= stated, Flaw::BelowBound { operand, stated, bound })?;
        }
        Ok(())
    }

    /// B(F, S): no term of the step has a higher degree in these edges together.
    pub fn bound(&self, step: usize, edges: &[Edge]) -> Result<u64, Refusal> {
        let support = self.steps[step].support.iter().copied();
        let key = (step, support.filter(|edge| edges.contains(edge)).collect::<Vec<_>>());
        let known = || self.known_bounds.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&bound) = known().get(&key) {
            return Ok(bound);
        }
        self.budget.spend(limits::VISIT)?;
        let bound = match self.steps[step].resultant {
            _ if key.1.is_empty() => 0,
            None => self.degree_of_terms(&self.expanded[step], &key.1)?,
            Some(Resultant { operands: [f, g], edge, degrees: [r, s] }) => {
                let sum = |set: &[Edge]| -> Result<u64, Refusal> {
                    Ok(s * self.bound(f, set)? + r * self.bound(g, set)?)
                };
                let with_edge = sum(&[&key.1[..], &[edge]].concat())?.saturating_sub(r * s);
                self.steps[step].degree.min(sum(&key.1)?).min(with_edge)
            }
        };
        known().insert(key, bound);
        Ok(bound)
    }

    /// The highest degree of a term in these edges.
    fn degree_of_terms(&self, polynomial: &Supported, edges: &[Edge]) -> Result<u64, Refusal> {
        let support = &polynomial.support;
        let places: Vec<_> = (0..support.len()).filter(|&v| edges.contains(&support[v])).collect();
        if let [place] = places[..] {
            return Ok(polynomial.degrees[place].into());
        }
        self.budget.spend(polynomial.term_count().saturating_mul(64))?;
        let mut highest = 0;
        polynomial.for_each(|_, exponents| {
            highest = highest.max(places.iter().map(|&v| u64::from(exponents[v])).sum());
            Ok::<_, Refusal>(())
        })?;
        Ok(highest)
    }
}
