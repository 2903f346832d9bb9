//! From a system to a solver: count the solutions, search for small templates, and keep a stable one.

mod choice;
mod report;
mod trial;

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

pub use report::{Generated, SampleStability};

use super::Solver;
use super::count::{count, separating_form};
use super::equations::Equations;
use super::search::{self, Action, Goal, MAX_COLUMNS, Problem};
use crate::algebra::System;
use crate::algebra::random::Sequence;
use crate::base::{Cause, Result};

const MAX_UNKNOWNS: usize = 24;
const MAX_EQUATIONS: usize = 500;
const MAX_DEGREE: u32 = 100;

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

fn check_limits(system: &System, equations: &Equations) -> Result<()> {
    let unknowns = equations.unknowns.len();
    if unknowns > MAX_UNKNOWNS {
        return Err(Cause::Size.fault(format!(
            "the system has {unknowns} unknowns, and the limit for a solver is {MAX_UNKNOWNS}; \
             solve its linear equations beforehand"
        )));
    }
    if equations.terms.len() > MAX_EQUATIONS {
        return Err(Cause::Size.fault(format!(
            "the system has {} equations, and the limit for a solver is {MAX_EQUATIONS}",
            equations.terms.len()
        )));
    }
    for (equation, terms) in equations.terms.iter().enumerate() {
        let degree = terms.iter().map(|term| term.0.iter().sum()).max().unwrap_or(0);
        if degree > MAX_DEGREE || terms.len() > MAX_COLUMNS {
            return Err(Cause::Size.fault(format!(
                "{}: the equation has degree {degree} and {} terms in the unknowns; the limits for \
                 a solver are {MAX_DEGREE} and {MAX_COLUMNS}",
                system.place(equation),
                terms.len()
            )));
        }
    }
    Ok(())
}

/// Finds a small, stable solver for the system with generic values of its parameters.
pub(crate) fn generate(system: &System, options: &GenerateOptions) -> Result<Generated> {
    let (start, cut_short) = (Instant::now(), AtomicBool::new(false));
    let stop = || {
        cut_short.fetch_or(start.elapsed() >= options.time, Ordering::Relaxed);
        cut_short.load(Ordering::Relaxed)
    };
    (options.progress)("counting the solutions", 0, 0);
    let mut equations = Equations::from_system(system)?;
    check_limits(system, &equations)?;
    let mut random = Sequence::new(options.seed);
    let (mut counted, mut weights) = (count(&equations, &mut random)?, Vec::new());
    if counted.0.separating.is_empty() {
        weights = separating_form(&equations, &mut random)?;
        equations = equations.with_auxiliary(&weights)?;
        counted = count(&equations, &mut random)?;
    }
    let (count, field, instance) = counted;

    let mut actions = Vec::new();
    for &unknown in &count.separating {
        actions.push(Action { unknown, reciprocal: false });
        if !count.vanishing.contains(&unknown) {
            actions.push(Action { unknown, reciprocal: true });
        }
    }
    let mut terms = Vec::new();
    for (equation, residues) in
        equations.terms.iter().zip(equations.residues(field, &instance.point))
    {
        terms.push(equation.iter().map(|term| &term.0[..]).zip(residues).collect());
    }
    let (unknowns, seed) = (equations.unknowns.len(), random.below(u64::MAX));
    let vanishing = count.vanishing.clone();
    let problem = Problem::new(unknowns, &terms, field.modulus(), count.distinct, vanishing, seed);
    (options.progress)("looking for favourable monomial sets", 0, 0);
    let candidates =
        search::search(&problem, &actions, options.goal, &stop, &|best, done, total| {
            let stage = format!("searching: {} × {} so far", best.rows, best.columns());
            (options.progress)(&stage, done, total);
        });

    let judge = choice::Judge::new(&equations, &problem, count.distinct, seed, &stop);
    let Some(trial) = judge.choose(&candidates, options.progress) else {
        return Err(Cause::Size.fault(if cut_short.into_inner() {
            format!("no template was found in {} s; raise --time", options.time.as_secs_f64())
        } else {
            format!(
                "no template was found within {MAX_COLUMNS} monomials; try a formulation with \
                 fewer unknowns or lower degrees, or add equations that follow from these"
            )
        }));
    };
    let solver = Solver::new(equations, trial.template.clone(), count.distinct, instance)?;
    Ok(Generated::new(solver, &count, &weights, &trial, cut_short.into_inner()))
}
