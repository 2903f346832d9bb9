//! What the generator says of a solver.

use std::fmt;

use itertools::Itertools;
use serde::Serialize;

use super::trial::Trial;
use crate::algebra::text::monomial_text;
use crate::base::{Setting, message};
use crate::solver::budget::Budget;
use crate::solver::count::Count;
use crate::solver::{Partition, Solver};

/// A solver with the facts about it. It displays as a report, and serializes without the solver.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Generated {
    /// The solver, which gives the certificate.
    #[serde(skip)]
    pub solver: Solver,
    /// The distinct complex solutions for generic data, counted at random instances modulo primes.
    pub solutions: usize,
    /// The same with their multiplicities.
    pub solutions_with_multiplicity: usize,
    /// The rows and the columns.
    pub template: [usize; 2],
    /// The number of eigenvalues. Those beyond `solutions` are dropped by their residuals.
    pub eigenproblem: usize,
    /// The unknown in the extra polynomial, or the sum of unknowns that an added one stands for.
    pub action: String,
    /// Whether the eigenvalues are the action or its reciprocal.
    pub partition: Partition,
    /// The certificate speaks of the solutions where one of these monomials is not 0; if this is
    /// `None`, of all.
    pub condition: Option<Vec<String>>,
    /// How it did on sample data.
    pub stability: SampleStability,
    /// Whether the time ran out, so that another run may give another solver.
    pub cut_short: bool,
    /// What the user should know besides.
    pub notes: Vec<String>,
}

/// The residuals of a new solver on instances with standard normal parameters, without polishing.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SampleStability {
    /// The number of instances.
    pub instances: usize,
    /// As in [`Stability`](crate::solver::Stability).
    pub mean: f64,
    /// As in [`Stability`](crate::solver::Stability).
    pub median: f64,
    /// As in [`Stability`](crate::solver::Stability): a percentage.
    pub failures: f64,
}

/// The monomials of a basis that no other divides: where any is not 0, one of these is not.
fn condition(solver: &Solver) -> Vec<String> {
    let basis = &solver.template.basis;
    let divides = |a: &Vec<u32>, b: &Vec<u32>| a != b && a.iter().zip(b).all(|(a, b)| a <= b);
    let least = basis.iter().filter(|m| !basis.iter().any(|other| divides(other, m)));
    least.map(|m| monomial_text(m, &solver.equations.unknowns)).collect()
}

impl Generated {
    /// `weights` are those of the added unknown, if there is one.
    pub(super) fn new(
        solver: Solver,
        count: &Count,
        weights: &[i64],
        trial: &Trial,
        budget: &Budget,
    ) -> Self {
        let (cx, cut_short) = (budget.cx, budget.was_cut_short());
        let names = &solver.equations.unknowns;
        let (mut action, mut notes) = (names[solver.template.action].clone(), Vec::new());
        if !weights.is_empty() {
            let term = |(weight, name): (&i64, &String)| match weight {
                1 => name.clone(),
                _ => format!("{weight}*{name}"),
            };
            let sum = weights.iter().zip(names).map(term).join(" + ");
            notes.push(format!(
                "no unknown tells the solutions apart, so {action} = {sum} was added"
            ));
            action = sum;
        }
        if count.with_multiplicity > count.distinct {
            notes.push(
                "some solutions are multiple for all data, and are found to fewer digits; \
                 equations without the multiplicity give a better solver"
                    .into(),
            );
        }
        if cut_short {
            let rest = " cut the search short: this is the best so far, and another run may differ";
            notes.push(cx.spell(message![Setting::Time, rest]));
        } else if !trial.is_accurate() {
            notes.push(cx.spell(message![
                "no template was stable on the sample data: solve with ",
                Setting::Polish,
                ", or try ",
                Setting::Prefer,
                " speed or another formulation"
            ]));
        }
        let (mean, median, failures) = (trial.mean(), trial.median(), trial.failures());
        Self {
            solutions: count.distinct,
            solutions_with_multiplicity: count.with_multiplicity,
            template: solver.template_size(),
            eigenproblem: solver.eigenproblem_size(),
            action,
            partition: solver.template.partition,
            condition: Some(condition(&solver)).filter(|monomials| monomials != &["1"]),
            stability: SampleStability { instances: trial.instances, mean, median, failures },
            cut_short,
            notes,
            solver,
        }
    }
}

impl fmt::Display for Generated {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { solutions, template: [rows, columns], eigenproblem, action, .. } = self;
        write!(f, "solutions     {solutions}")?;
        if self.solutions_with_multiplicity > *solutions {
            write!(f, " distinct, {} with multiplicity", self.solutions_with_multiplicity)?;
        }
        writeln!(f, "  (probabilistic: counted at random instances modulo primes)")?;
        writeln!(f, "template      {rows} × {columns}")?;
        write!(f, "eigenproblem  {eigenproblem} × {eigenproblem}")?;
        match eigenproblem.saturating_sub(self.solutions_with_multiplicity) {
            0 => writeln!(f)?,
            spurious => writeln!(f, "  ({spurious} spurious, dropped when solving)")?,
        }
        let partition = if self.partition == Partition::Direct { "direct" } else { "reciprocal" };
        writeln!(f, "action        {action}  ({partition} partition)")?;
        match self.condition.as_deref() {
            None => writeln!(f, "condition     none")?,
            Some([monomial]) => writeln!(f, "condition     {monomial} is not 0")?,
            Some(several) => writeln!(f, "condition     one of {} is not 0", several.join(", "))?,
        }
        let SampleStability { instances, mean, median, failures } = self.stability;
        write!(
            f,
            "stability     log10 residual: mean {mean:.2}, median {median:.2}; failures \
             {failures:.2}%  (numerical, on {instances} random instances)"
        )
    }
}
