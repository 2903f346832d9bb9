//! How accurate a template is on random instances. The generator's choice rests on these
//! figures, so they are the same on every host.

use std::f64::consts::LN_10;

use super::normal::{ln, normal_sample};
use super::online::{Eigenproblem, Instance, Routines, select};
use super::{Equations, Layout, Template};
use crate::algebra::complex::Complex64;
use crate::base::Context;

/// An instance fails if a residual is above 10 to this power.
const FAILURE: f64 = -3.0;
/// The logarithm that stands for a residual of 0, which would spoil the mean.
const LEAST: f64 = -17.0;

/// The logarithms, to base 10, of the residuals of all the solutions of some instances.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stability {
    /// Their mean.
    pub mean: f64,
    /// Their median.
    pub median: f64,
    /// The percentage of instances with a residual above 10⁻³, or a solution that was missed.
    pub failures: f64,
    /// All of them, ascending. A missed solution counts as 0, and none as less than −17.
    pub logarithms: Vec<f64>,
}

/// The coefficients of instances with standard normal parameters.
pub(super) type Sample = Vec<Vec<Vec<f64>>>;

pub(super) fn sample(equations: &Equations, seed: u64, count: usize) -> Sample {
    let parameters = |index| normal_sample(seed, index, equations.parameters.len());
    (0..count).map(|index| equations.values(&parameters(index))).collect()
}

/// The relative residuals of a template, the same on every host. If it is malformed, all fails.
pub(super) fn measure(
    equations: &Equations,
    template: &Template,
    solutions: usize,
    sample: &Sample,
    cx: &Context,
) -> Stability {
    let layout = Layout::new(equations, template).ok();
    let residuals = sample.iter().map(|values| {
        let Some(layout) = layout.as_ref().filter(|_| !cx.is_cancelled()) else {
            return Vec::new();
        };
        let problem = Eigenproblem { template, layout, routines: Routines::PORTABLE };
        let roots = roots(equations, &problem, values, solutions, false);
        roots.into_iter().map(|(_, residual)| residual).collect()
    });
    Stability::of(&residuals.collect::<Vec<_>>(), solutions)
}

/// The distinct solutions that the eigenvectors give, however poor, with their residuals.
pub(super) fn roots(
    equations: &Equations,
    problem: &Eigenproblem,
    values: &[Vec<f64>],
    solutions: usize,
    polish: bool,
) -> Vec<(Vec<Complex64>, f64)> {
    let Ok(instance) = Instance::new(equations, values) else { return Vec::new() };
    let points = problem.points(&instance).unwrap_or_default();
    let mut roots = select(instance.assess_all(points), solutions);
    if polish {
        roots = select(roots.into_iter().map(|root| instance.polish(root)).collect(), solutions);
    }
    roots.iter().map(|root| (instance.unscale(&root.point), root.residual)).collect()
}

impl Stability {
    /// From the residuals of each instance, of which there should be `solutions`.
    pub(super) fn of(residuals: &[Vec<f64>], solutions: usize) -> Self {
        let (mut logarithms, mut failed) = (Vec::new(), 0);
        for own in residuals {
            let start = logarithms.len();
            let logarithm = |residual: &f64| (ln(residual.clamp(1e-30, 1e30)) / LN_10).max(LEAST);
            logarithms.extend(own.iter().map(logarithm));
            logarithms.resize(start + solutions, 0.0);
            failed += usize::from(logarithms[start..].iter().any(|&value| value > FAILURE));
        }
        logarithms.sort_unstable_by(f64::total_cmp);
        Self {
            mean: logarithms.iter().sum::<f64>() / logarithms.len().max(1) as f64,
            median: logarithms.get(logarithms.len() / 2).copied().unwrap_or(0.0),
            failures: 100.0 * failed as f64 / residuals.len().max(1) as f64,
            logarithms,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missed_solution_is_a_failure() {
        let residuals = [vec![1e-10, 1e-12], vec![1e-14], vec![0.0, 1e-2], vec![1e-8, 1e-9]];
        let stability = Stability::of(&residuals, 2);
        assert_eq!(stability.failures, 50.0);
        assert!((stability.mean + 9.0).abs() < 1e-12 && (stability.median + 9.0).abs() < 1e-12);
    }
}
