//! The released items of `solver`.

use std::time::Duration;

use eliminant_certificates::Certificate;

use super::{Result, bounded, unbounded};
use crate::algebra::System;
use crate::solver::{
    ActionSolver, Bench, Benchmark, Generate, Generated, Goal, Instances, Solutions, Solve, Solved,
    Solver,
};

/// The choices of [`generate`]. Start from `default()`.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct GenerateOptions<'a> {
    /// What to make least, among stable templates.
    pub goal: Goal,
    /// Fixes the instances, the search and the sample data.
    pub seed: u64,
    /// When to cut the search short, and keep the best so far: ten minutes, unless it is set.
    pub time: Duration,
    /// Hears the stage, how much of it is done and of how much (0 if that is not known).
    pub progress: &'a (dyn Fn(&str, u64, u64) + Sync),
}

impl Default for GenerateOptions<'_> {
    fn default() -> Self {
        Self { goal: Goal::Size, seed: 0, time: Duration::from_secs(600), progress: &|_, _, _| {} }
    }
}

/// What [`Solver::solve`] is asked for.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct SolveOptions {
    /// Leave out the solutions that are not real.
    pub real: bool,
    /// Improve every solution by Newton's method.
    pub polish: bool,
}

/// Runs [`Generate`], with no bound on its memory.
pub fn generate(system: &System, options: &GenerateOptions) -> Result<Generated> {
    let GenerateOptions { goal: prefer, seed, time, progress } = *options;
    Ok(unbounded().with_progress(progress).run(Generate { system, prefer, seed, time })?)
}

impl Solver {
    /// As [`Self::load`].
    pub fn from_certificate(certificate: &Certificate) -> Result<Self> {
        Ok(Self::load(certificate, &unbounded())?)
    }

    /// Solves the instance with a value for each of [`Solver::parameters`]. A wrong number of
    /// values is the only error: special data give [`Solutions::degenerate`].
    pub fn solve(&self, parameters: &[f64], options: &SolveOptions) -> Result<Solutions> {
        Ok(self.solve_instance(parameters, options.real, options.polish)?)
    }

    /// Runs [`Bench`], with no bound on its memory.
    pub fn benchmark(&self, instances: usize, seed: u64, polish: bool) -> Benchmark {
        Bench { solver: self, instances, seed, polish }.measure(&unbounded())
    }

    /// The Schur complement X at a value for each parameter, by rows; `None` if the block to invert
    /// is singular. Its eigenvalues are the action unknown, or its reciprocal.
    pub fn schur_complement(&self, parameters: &[f64]) -> Result<Option<Vec<Vec<f64>>>> {
        Ok(self.complement(parameters)?)
    }

    /// The same modulo an odd prime, exactly: A₂₁ − A₂₂·A₁₂⁻¹·A₁₁.
    pub fn schur_complement_modulo(
        &self,
        prime: u64,
        point: &[u64],
    ) -> Result<Option<Vec<Vec<u64>>>> {
        Ok(self.complement_modulo(prime, point)?)
    }
}

impl Instances {
    /// Solves every row, on all threads, unless the solutions need more than `max_memory` bytes.
    pub fn solve(
        &self,
        solver: &Solver,
        options: &SolveOptions,
        max_memory: u64,
    ) -> Result<Solved> {
        let SolveOptions { real, polish } = *options;
        Ok(bounded(max_memory).run(Solve { solver, instances: self, real, polish })?)
    }
}

impl ActionSolver {
    /// The action matrix at a value for each parameter, by rows; `None` if the template is singular.
    pub fn action_matrix(&self, parameters: &[f64]) -> Result<Option<Vec<Vec<f64>>>> {
        Ok(self.matrix(parameters)?)
    }

    /// The same modulo an odd prime, exactly.
    pub fn action_matrix_modulo(&self, prime: u64, point: &[u64]) -> Result<Option<Vec<Vec<u64>>>> {
        Ok(self.matrix_modulo(prime, point)?)
    }

    /// A solver that was found elsewhere: the position of its action unknown, its rows (each the
    /// position of an equation, and a multiplier) and a basis of the quotient ring.
    ///
    /// There must be as many rows as other monomials, and for generic data they must be independent.
    pub fn new(
        system: &System,
        action: usize,
        rows: Vec<(usize, Vec<u32>)>,
        basis: Vec<Vec<u32>>,
    ) -> Result<Self> {
        Ok(Self::from_rows(system, action, rows, basis, &unbounded())?)
    }

    /// The equivalent template, whose eliminated monomials are the excess and then the reducible
    /// ones. An unknown λ that [`Solver::to_action`] added goes away again.
    pub fn to_solver(&self) -> Result<Solver> {
        Ok(self.as_template()?)
    }
}
