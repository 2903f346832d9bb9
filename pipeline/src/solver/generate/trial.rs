//! A template's record on sample data.

use crate::solver::{Stability, Template};

/// An accurate template has at most this percentage of failures, and this median.
const FAILURES: f64 = 0.04;
const MEDIAN: f64 = -11.5;
/// The digits that it is worth to have 1 in the basis, which leaves the claim with no condition.
const UNCONDITIONAL: f64 = 0.5;

pub(super) struct Trial {
    pub(super) template: Template,
    pub(super) instances: usize,
    pub(super) failed: usize,
    /// Of all the residuals, ascending. The figures need at least one.
    logarithms: Vec<f64>,
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

impl Trial {
    pub(super) fn new(template: Template) -> Self {
        Self { template, instances: 0, failed: 0, logarithms: Vec::new() }
    }

    pub(super) fn add(&mut self, instances: usize, result: &Stability) {
        self.instances += instances;
        self.failed += (result.failures * instances as f64 / 100.0).round() as usize;
        self.logarithms.extend(&result.logarithms);
        // This sort merges the two runs.
        self.logarithms.sort_by(f64::total_cmp);
    }

    pub(super) fn mean(&self) -> f64 {
        mean(&self.logarithms)
    }

    pub(super) fn median(&self) -> f64 {
        self.logarithms[self.logarithms.len() / 2]
    }

    /// The mean of the worst fiftieth, which foretells failures too rare to be seen.
    pub(super) fn tail(&self) -> f64 {
        mean(&self.logarithms[self.logarithms.len() * 49 / 50..])
    }

    /// As a percentage.
    pub(super) fn failures(&self) -> f64 {
        100.0 * self.failed as f64 / self.instances as f64
    }

    /// The same if the next instance failed, so that a small sample does not pass for a good one.
    pub(super) fn risk(&self) -> f64 {
        100.0 * (self.failed + 1) as f64 / (self.instances + 1) as f64
    }

    /// In digits, and lower is better.
    pub(super) fn score(&self) -> f64 {
        let has_one = self.template.basis.iter().any(|m| m.iter().all(|&e| e == 0));
        (self.mean() + self.tail()) / 2.0 - if has_one { UNCONDITIONAL } else { 0.0 }
    }

    pub(super) fn is_accurate(&self) -> bool {
        self.failures() <= FAILURES && self.median() <= MEDIAN
    }
}
