//! Systems of polynomial equations, as they were written.

use super::RationalPoly;
use super::program::{NodeId, Program};
use crate::base::{Context, Result};

/// Equations in unknowns and parameters, not yet expanded. [`read_system`](super::read_system) reads one.
///
/// ```
/// use eliminant::{algebra::parse_system, base::Context};
///
/// let system = parse_system("unknowns: x\n(x + a)^2 = b/2")?;
/// assert_eq!(system.parameters(), ["a", "b"]);
/// assert_eq!(system.expanded(&Context::default())?[0].to_string(), "x^2 + 2*x*a + a^2 - 1/2*b");
/// # Ok::<(), eliminant::base::Fault>(())
/// ```
#[derive(Clone, Debug)]
pub struct System {
    /// The unknowns, then the parameters.
    pub(super) variables: Vec<String>,
    pub(super) unknowns: usize,
    pub(super) program: Program,
    pub(super) equations: Vec<NodeId>,
    /// One for each equation.
    pub(super) places: Vec<String>,
}

impl System {
    /// The unknowns, in the order in which they were declared.
    pub fn unknowns(&self) -> &[String] {
        &self.variables[..self.unknowns]
    }

    /// The other names in the equations, sorted with digits as numbers: `a2` before `a10`.
    pub fn parameters(&self) -> &[String] {
        &self.variables[self.unknowns..]
    }

    /// The number of equations. One between matrices counts once for each entry.
    pub fn equation_count(&self) -> usize {
        self.equations.len()
    }

    /// Each equation's left side minus its right, in the unknowns and then the parameters.
    /// What would take too long, or too much memory, is refused.
    pub fn expanded(&self, cx: &Context) -> Result<Vec<RationalPoly>> {
        self.program.expand(cx, &self.equations, &self.variables, &self.places)
    }

    /// Its variables are the unknowns and then the parameters, and an equation needs every node.
    pub(crate) fn program(&self) -> &Program {
        &self.program
    }

    /// The nodes that are to be 0.
    pub(crate) fn equations(&self) -> &[NodeId] {
        &self.equations
    }

    /// Where an equation, counted from 0, was written, as in `heron.txt, line 3`.
    pub(crate) fn place(&self, equation: usize) -> String {
        self.places[equation].clone()
    }
}
