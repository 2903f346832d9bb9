//! Action-matrix solvers, and their equivalence with templates (section 4 of the paper).

mod matrices;
mod outline;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use eliminant_certificates::template::Instance;
pub use outline::{Outline, Show};

use super::monomial::{product, shifted};
use super::{Equations, Monomial, Partition, Solver, Template};
use crate::algebra::System;
use crate::algebra::modular::primes;
use crate::algebra::random::Sequence;
use crate::base::{Cause, Context, Result};

/// A solver that reads the matrix of multiplication by an unknown off the Gauss-Jordan form of its
/// elimination template, whose columns are the excess, the reducible and the basis monomials.
///
/// A monomial is an exponent for each of [`ActionSolver::unknowns`].
#[derive(Clone, Debug)]
pub struct ActionSolver {
    /// The template that it was made from.
    solver: Solver,
    /// The unknown x, if λ and the equation x·λ = 1 come after those of the template.
    inverted: Option<usize>,
    unknowns: Vec<String>,
    action: usize,
    rows: Vec<(usize, Monomial)>,
    excess: Vec<Monomial>,
    reducible: Vec<Monomial>,
    basis: Vec<Monomial>,
}

impl Solver {
    /// The equivalent action-matrix solver. For the reciprocal partition in an unknown x, it has
    /// one more unknown λ, which acts, and the equation x·λ = 1.
    pub fn to_action(&self) -> ActionSolver {
        let Template { mut action, partition, mut rows, mut eliminated, mut basis } =
            self.template.clone();
        let mut unknowns = self.equations.unknowns.clone();
        let inverted = (partition == Partition::Reciprocal).then_some(action);
        if let Some(x) = inverted {
            // (m/x)·(x·λ − 1) reduces λ·m to m/x, which is a column.
            let quotients = basis.iter().filter_map(|monomial| shifted(monomial, x, -1));
            rows.extend(quotients.map(|quotient| (self.equations.terms.len(), quotient)));
            let multipliers = rows.iter_mut().map(|(_, multiplier)| multiplier);
            multipliers.chain(&mut eliminated).chain(&mut basis).for_each(|m| m.push(0));
            action = unknowns.len();
            unknowns.push(self.equations.unused_name("lambda"));
        }
        let images = basis.iter().filter_map(|monomial| shifted(monomial, action, 1));
        let reducible: Vec<_> = images.filter(|image| !basis.contains(image)).collect();
        eliminated.retain(|monomial| !reducible.contains(monomial));
        let (solver, excess) = (self.clone(), eliminated);
        ActionSolver { solver, inverted, unknowns, action, rows, excess, reducible, basis }
    }
}

impl ActionSolver {
    /// A solver that was found elsewhere: the position of its action unknown, its rows (each the
    /// position of an equation, and a multiplier) and a basis of the quotient ring.
    pub(crate) fn from_rows(
        system: &System,
        action: usize,
        rows: Vec<(usize, Vec<u32>)>,
        basis: Vec<Vec<u32>>,
        cx: &Context,
    ) -> Result<Self> {
        let equations = Equations::from_system(system, cx)?;
        let (partition, solutions) = (Partition::Direct, basis.len());
        let mut template = Template { action, partition, rows, eliminated: Vec::new(), basis };
        template.check_ranges(&equations)?;
        let mut others = BTreeSet::new();
        for (equation, multiplier) in &template.rows {
            others.extend(equations.terms[*equation].iter().map(|(m, _)| product(m, multiplier)));
        }
        others.retain(|monomial| !template.basis.contains(monomial));
        template.eliminated = others.into_iter().rev().collect();

        let prime = primes().next().map_or(2, |field| field.modulus());
        let mut random = Sequence::new(prime);
        let point = equations.parameters.iter().map(|_| random.below(prime)).collect();
        let solver = Solver::new(equations, template, solutions, Instance { prime, point })?;
        let action = solver.to_action();
        let why = "the rows do not reduce every monomial to the basis";
        action.matrix_modulo(prime, &solver.instance.point)?.ok_or(Cause::Degenerate.fault(why))?;
        Ok(action)
    }

    /// The equivalent template, whose eliminated monomials are the excess and then the reducible
    /// ones. An unknown λ that [`Solver::to_action`] added goes away again.
    pub(crate) fn as_template(&self) -> Result<Solver> {
        let Solver { equations, mut template, solutions, instance, .. } = self.solver.clone();
        // With λ, every reducible monomial has it, and the others are in order already.
        if self.inverted.is_none() {
            template.eliminated = [&self.excess[..], &self.reducible].concat();
        }
        Solver::new(equations, template, solutions, instance)
    }

    /// The unknowns, added ones included.
    pub fn unknowns(&self) -> &[String] {
        &self.unknowns
    }

    /// The position of the unknown that acts.
    pub fn action(&self) -> usize {
        self.action
    }

    /// Each row as the position of an equation, and its multiplier. Added equations come last.
    pub fn rows(&self) -> &[(usize, Vec<u32>)] {
        &self.rows
    }

    /// The monomials that are only in the way.
    pub fn excess(&self) -> &[Vec<u32>] {
        &self.excess
    }

    /// The products of the action unknown and the basis that lie outside the basis.
    pub fn reducible(&self) -> &[Vec<u32>] {
        &self.reducible
    }

    /// The monomials that index the action matrix.
    pub fn basis(&self) -> &[Vec<u32>] {
        &self.basis
    }
}
