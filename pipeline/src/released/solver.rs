//! The released items of `solver`.

use eliminant_certificates::Certificate;

use super::Result;
use crate::algebra::System;
use crate::solver::{
    self, ActionSolver, GenerateOptions, Generated, Instances, Solutions, SolveOptions, Solved,
    Solver,
};

/// Finds a small, stable solver for the system with generic values of its parameters.
///
/// The result depends on the system and the seed alone, unless [`Generated::cut_short`] is set.
/// A system with no solutions or infinitely many is an [`Error::Input`]. If no template is found
/// within the limits of size and time, that is an [`Error::Limit`].
///
/// ```
/// use eliminant::solver::{GenerateOptions, generate};
///
/// let system = eliminant::io::parse_system("unknowns: x, y\n x^2 + y^2 = r\n y = a*x + b")?;
/// let found = generate(&system, &GenerateOptions::default())?;
/// assert_eq!((found.solutions, found.eigenproblem), (2, 2));
/// # Ok::<(), eliminant::Error>(())
/// ```
pub fn generate(system: &System, options: &GenerateOptions) -> Result<Generated> {
    Ok(solver::generate::generate(system, options)?)
}

impl Solver {
    /// As [`Self::load`].
    pub fn from_certificate(certificate: &Certificate) -> Result<Self> {
        Ok(Self::load(certificate)?)
    }

    /// As [`Self::solve_instance`].
    pub fn solve(&self, parameters: &[f64], options: &SolveOptions) -> Result<Solutions> {
        Ok(self.solve_instance(parameters, options)?)
    }

    /// The Schur complement X at a value for each parameter, by rows; `None` if the block to invert
    /// is singular. Its eigenvalues are the action unknown, or its reciprocal.
    pub fn schur_complement(&self, parameters: &[f64]) -> Result<Option<Vec<Vec<f64>>>> {
        Ok(self.schur(parameters)?)
    }

    /// The same modulo an odd prime, exactly: A₂₁ − A₂₂·A₁₂⁻¹·A₁₁.
    pub fn schur_complement_modulo(
        &self,
        prime: u64,
        point: &[u64],
    ) -> Result<Option<Vec<Vec<u64>>>> {
        Ok(self.schur_modulo(prime, point)?)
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
        Ok(self.solve_all(solver, options, max_memory)?)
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
        Ok(Self::from_rows(system, action, rows, basis)?)
    }

    /// The equivalent template, whose eliminated monomials are the excess and then the reducible
    /// ones. An unknown λ that [`Solver::to_action`] added goes away again.
    pub fn to_solver(&self) -> Result<Solver> {
        Ok(self.solver()?)
    }
}
