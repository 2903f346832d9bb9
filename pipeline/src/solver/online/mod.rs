//! Solving one instance, in floats.

mod eigenproblem;
mod instance;
mod roots;

use std::fmt;

pub(super) use eigenproblem::{Eigenproblem, Routines};
pub(super) use instance::Instance;
pub(super) use roots::{Root, select};

use super::Solver;
use super::normal::normal_sample;
use crate::algebra::complex::Complex64;
use crate::base::Result;

/// The largest residual of what is reported as a solution.
const TOLERANCE: f64 = 1e-8;

/// How far the data of a special instance are moved to find starting points, in turn: relative to
/// each value, or to the typical one where a value is less than the second figure times that.
const NUDGES: [[f64; 2]; 4] = [[1e-4, 1e-12], [1e-3, 1.0], [3e-2, 1e-6], [1e-7, 1e-12]];

/// A numerical solution.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// `[re, im]` for each of [`Solver::unknowns`]. In a real solution every `im` is exactly 0.
    pub values: Vec<[f64; 2]>,
    /// The largest ratio, among the equations, of the sum of the terms to the sum of their sizes.
    /// It is at most 10⁻⁸.
    pub residual: f64,
}

/// The solutions of one instance.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solutions {
    /// The real ones and then the others, each in lexicographic order.
    pub solutions: Vec<Solution>,
    /// Why the list may be incomplete.
    pub degenerate: Option<Degeneracy>,
}

/// How an instance differs from a generic one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Degeneracy {
    /// A value is missing, unreadable or not finite. The text says which.
    Data(String),
    /// A coefficient is outside the range of floats.
    Range,
    /// The block to invert is singular.
    Singular,
    /// The eigenvalues could not be computed.
    Eigenvalues,
    /// There seem to be fewer solutions than for generic data.
    Fewer {
        /// The distinct complex solutions that were found.
        found: usize,
        /// The generic number.
        generic: usize,
    },
    /// The Jacobian matrix is singular at a solution.
    Multiple,
}

impl fmt::Display for Degeneracy {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Data(why) => why,
            Self::Range => "a coefficient is outside the range of floats; rescale the data",
            Self::Singular => "the block to invert is singular; solutions may be missing",
            Self::Eigenvalues => "the eigenvalues did not converge; solutions may be missing",
            Self::Multiple => "a solution is multiple or not isolated",
            Self::Fewer { found, generic } => {
                return write!(
                    f,
                    "found {found} of the {generic} solutions of generic data; the others may \
                     coincide or lie at infinity"
                );
            }
        })
    }
}

impl From<Degeneracy> for Solutions {
    fn from(why: Degeneracy) -> Self {
        Self { solutions: Vec::new(), degenerate: Some(why) }
    }
}

impl Solver {
    /// Solves the instance with a value for each of [`Solver::parameters`]. A wrong number of
    /// values is the only error: special data give [`Solutions::degenerate`].
    pub(crate) fn solve_instance(
        &self,
        parameters: &[f64],
        real: bool,
        polish: bool,
    ) -> Result<Solutions> {
        self.equations.check_count(parameters.len())?;
        if let Some(position) = parameters.iter().position(|value| !value.is_finite()) {
            let name = &self.parameters()[position];
            return Ok(Degeneracy::Data(format!("{name} is not finite")).into());
        }
        let instance = match Instance::new(&self.equations, &self.equations.values(parameters)) {
            Ok(instance) => instance,
            Err(why) => return Ok(why.into()),
        };
        let (mut roots, failure) = match self.eigenproblem().points(&instance) {
            Ok(points) => (instance.assess_all(points), None),
            Err(why) => (Vec::new(), Some(why)),
        };
        let is_solution = |root: &Root| root.residual <= TOLERANCE && root.is_finite();
        let doubtful: Vec<Root> = roots.extract_if(.., |root| !is_solution(root)).collect();
        roots = select(roots, self.solutions);

        // Poor eigenvectors, and then the solutions of nearby data, may lead to what is missing.
        let is_complete = |roots: &[Root]| {
            roots.len() == self.solutions && roots.iter().all(|root| root.is_isolated())
        };
        let mut starts: Vec<_> = doubtful.into_iter().map(|root| root.point).collect();
        for attempt in 0..=NUDGES.len() {
            if is_complete(&roots) {
                break;
            } else if attempt > 0 {
                starts = self.nearby(parameters, attempt - 1, &instance).unwrap_or_default();
            }
            let ends = starts.drain(..).map(|point| instance.polish(instance.assess(point)));
            // From moved data, a singular end may be any point of a curve of solutions.
            let counts =
                |root: &Root| root.residual <= 1e-13 && (attempt == 0 || root.is_isolated());
            roots.extend(ends.filter(counts));
            roots = select(roots, self.solutions);
        }

        let (found, generic) = (roots.len(), self.solutions);
        let degenerate = match () {
            _ if is_complete(&roots) => None,
            _ if !roots.iter().all(Root::is_isolated) => Some(Degeneracy::Multiple),
            _ => failure.or(Some(Degeneracy::Fewer { found, generic })),
        };
        let roots = roots.into_iter().map(|root| if polish { instance.polish(root) } else { root });
        let roots = roots.map(|root| instance.realise(root)).filter(|root| !real || root.is_real());
        Ok(Solutions { solutions: self.report(&instance, roots.collect()), degenerate })
    }

    pub(super) fn eigenproblem(&self) -> Eigenproblem<'_> {
        Eigenproblem { template: &self.template, layout: &self.layout, routines: Routines::FASTEST }
    }

    /// The points that the template gives for data near these, in the units of `instance`.
    fn nearby(
        &self,
        data: &[f64],
        nudge: usize,
        instance: &Instance,
    ) -> Option<Vec<Vec<Complex64>>> {
        let mut sizes: Vec<f64> = data.iter().map(|x| x.abs()).filter(|&x| x > 0.0).collect();
        sizes.sort_by(f64::total_cmp);
        let typical = sizes.get(sizes.len() * 3 / 4).copied().unwrap_or(1.0);
        let mut moved = normal_sample(0, nudge, data.len());
        let [distance, least] = NUDGES[nudge];
        for (noise, &value) in moved.iter_mut().zip(data) {
            let size = if value.abs() > least * typical { value.abs() } else { typical };
            *noise = value + *noise * distance * size;
        }
        let other = Instance::new(&self.equations, &self.equations.values(&moved)).ok()?;
        let roots = other.assess_all(self.eigenproblem().points(&other).ok()?);
        let convert = |root: Root| instance.scale(&other.unscale(&root.point));
        Some(roots.into_iter().filter(|root| root.residual < 0.1).map(convert).collect())
    }

    fn report(&self, instance: &Instance, roots: Vec<Root>) -> Vec<Solution> {
        let mut solutions = Vec::new();
        for root in roots {
            let point = instance.unscale(&root.point);
            // Adding 0 turns −0 into 0.
            let values = point[..self.unknowns().len()].iter().map(|x| [x.re + 0.0, x.im + 0.0]);
            solutions.push(Solution { values: values.collect(), residual: root.residual });
        }
        let is_complex = |one: &Solution| one.values.iter().any(|value| value[1] != 0.0);
        solutions.sort_by(|a, b| {
            let order = (is_complex(a), &a.values).partial_cmp(&(is_complex(b), &b.values));
            order.unwrap_or(std::cmp::Ordering::Equal)
        });
        solutions
    }
}
