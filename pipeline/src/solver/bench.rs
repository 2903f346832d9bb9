//! The accuracy and the speed of a solver on random instances.

use std::fmt;
use std::time::{Duration, Instant};

use rayon::prelude::*;
use serde::{Serialize, Serializer};
use serde_json::json;

use super::budget::{afford, workspace};
use super::normal::normal_sample;
use super::stability::{Stability, roots};
use super::{Equations, Solver};
use crate::algebra::complex::Complex64;
use crate::base::{Cause, Context, Job, Result, Setting, message};

/// Solves instances with standard normal parameters. Unlike [`Solve`](super::Solve), this keeps
/// poor solutions and does not search for missing ones: it measures the template.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Bench<'a> {
    /// What is measured.
    pub solver: &'a Solver,
    /// How many instances to solve: 5000, unless it is set.
    pub instances: usize,
    /// Chooses the instances: 1, unless it is set.
    pub seed: u64,
    /// Improve every solution by Newton's method.
    pub polish: bool,
}

/// What [`Bench`] measured. Its text and its JSON leave out the time, which varies.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Benchmark {
    /// The number of instances.
    pub instances: usize,
    /// The seed that chose them.
    pub seed: u64,
    /// Whether the solutions were polished.
    pub polish: bool,
    /// How many solutions each instance should have.
    pub solutions: usize,
    /// The rows and the columns.
    pub template: [usize; 2],
    /// By [`super::Solution::residual`], which no change of units affects.
    pub relative: Stability,
    /// By the largest value of an equation over the length of the solution, as in the test script
    /// of the method's authors.
    pub over_norm: Stability,
    /// The mean time of an instance on one thread.
    pub time: Duration,
}

impl<'a> Bench<'a> {
    /// Without polishing.
    pub fn new(solver: &'a Solver) -> Self {
        Self { solver, instances: 5000, seed: 1, polish: false }
    }

    /// The figures mean nothing if the job was cancelled.
    pub(crate) fn measure(self, cx: &Context) -> Benchmark {
        let Self { solver, instances, seed, polish } = self;
        let (equations, solutions) = (&solver.equations, solver.solutions);
        let measure = |index| {
            let parameters = normal_sample(seed, index, equations.parameters.len());
            let start = Instant::now();
            let values = equations.values(&parameters);
            let roots = roots(equations, &solver.eigenproblem(), &values, solutions, polish);
            let time = start.elapsed();
            let other = roots.iter().map(|(point, _)| over_norm(equations, &values, point));
            (roots.iter().map(|root| root.1).collect(), other.collect(), time)
        };
        let results = (0..instances).into_par_iter();
        let results = results.map(|index| (!cx.is_cancelled()).then(|| measure(index)));
        let results: Vec<(Vec<f64>, Vec<f64>, Duration)> =
            results.collect::<Option<_>>().unwrap_or_default();
        let time: Duration = results.iter().map(|result| result.2).sum();
        let (relative, other): (Vec<_>, Vec<_>) = results.into_iter().map(|r| (r.0, r.1)).unzip();
        Benchmark {
            instances,
            seed,
            polish,
            solutions,
            template: solver.template_size(),
            relative: Stability::of(&relative, solutions),
            over_norm: Stability::of(&other, solutions),
            time: time.div_f64(instances.max(1) as f64),
        }
    }
}

impl Job for Bench<'_> {
    type Output = Benchmark;

    fn work(self, cx: &Context) -> Result<Benchmark> {
        let bytes = self.instances.saturating_mul(160 + 56 * self.solver.solutions);
        if bytes as u64 > cx.max_memory() {
            return Err(Cause::Memory.fault(message![
                format!("the residuals need about {} MiB; ask for fewer ", bytes.div_ceil(1 << 20)),
                Setting::Instances,
                ", or raise ",
                Setting::MaxMemory
            ]));
        }
        afford(bytes, workspace(self.solver.template_size()), cx)?;
        cx.progress("solving", 0, 0);
        Ok(self.measure(cx))
    }
}

/// The largest value of one of the system's own equations, over the length of the point.
fn over_norm(equations: &Equations, values: &[Vec<f64>], point: &[Complex64]) -> f64 {
    let own = equations.terms.len() - usize::from(equations.auxiliary);
    let (monomials, mut largest) = (equations.monomials.at(point), 0.0);
    let terms = equations.monomials.terms[..own].iter();
    for ((terms, values), content) in terms.zip(values).zip(&equations.contents) {
        let scaled = terms.iter().zip(values).map(|(t, v)| monomials[t.monomial] * (v * content));
        let sum = scaled.fold(Complex64::ZERO, |sum, term| sum + term);
        largest = if sum.norm_sqr() <= largest { largest } else { sum.norm_sqr().min(f64::MAX) };
    }
    let length: f64 = point[..equations.reported()].iter().map(Complex64::norm_sqr).sum();
    if largest == 0.0 { 0.0 } else { (largest / length).sqrt() }
}

impl Benchmark {
    /// Both measures, each with its name.
    pub(super) fn measures(&self) -> [(&'static str, &Stability); 2] {
        [("relative to the terms", &self.relative), ("over the solution's norm", &self.over_norm)]
    }
}

impl Serialize for Benchmark {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { relative, over_norm: other, .. } = self;
        let object = json!({
            "mean": relative.mean,
            "median": relative.median,
            "failures": relative.failures,
            "over_norm": { "mean": other.mean, "median": other.median, "failures": other.failures },
            "instances": self.instances,
            "seed": self.seed,
            "polish": self.polish,
            "solutions": self.solutions,
            "template": self.template,
        });
        object.serialize(serializer)
    }
}

impl fmt::Display for Benchmark {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { instances, seed, solutions, template: [rows, columns], .. } = self;
        let polished = if self.polish { "polished" } else { "not polished" };
        write!(
            f,
            "template {rows}×{columns}, {solutions} solutions; {instances} instances, seed {seed}, \
             {polished}\n\nlog10 of the residual        mean   median  failures"
        )?;
        for (name, Stability { mean, median, failures, .. }) in self.measures() {
            write!(f, "\n{name:26}{mean:7.2}{median:9.2}{failures:9.2}%")?;
        }
        Ok(())
    }
}
