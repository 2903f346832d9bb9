//! From a system to a solver: count the solutions, search for small templates, and keep a stable one.

mod choice;
mod report;
mod trial;

use std::time::Duration;

pub use report::{Generated, SampleStability};

use super::Solver;
use super::budget::Budget;
use super::count::{count, separating_form};
use super::equations::Equations;
use super::search::{self, Action, Goal, MAX_COLUMNS, Problem};
use crate::algebra::System;
use crate::algebra::random::Sequence;
use crate::base::{Cause, Context, Job, Result, Setting, message};

const MAX_UNKNOWNS: usize = 24;
const MAX_EQUATIONS: usize = 500;
const MAX_DEGREE: u32 = 100;

/// Finds a small, stable solver for a system with generic values of its parameters.
///
/// The result depends on the system, `prefer` and `seed` alone, unless [`Generated::cut_short`] is
/// set. A system with no solutions or infinitely many is [`Cause::Degenerate`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Generate<'a> {
    /// The equations.
    pub system: &'a System,
    /// What to make least, among stable templates.
    pub prefer: Goal,
    /// Fixes the instances, the search and the sample data.
    pub seed: u64,
    /// When to cut the search short, and keep the best so far.
    pub time: Duration,
}

impl<'a> Generate<'a> {
    /// The smallest template, from the seed 0, within ten minutes.
    pub fn new(system: &'a System) -> Self {
        Self { system, prefer: Goal::Size, seed: 0, time: Duration::from_secs(600) }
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

impl Job for Generate<'_> {
    type Output = Generated;

    fn work(self, cx: &Context) -> Result<Generated> {
        let Self { system, prefer, seed, time } = self;
        let budget = Budget::new(time, cx);
        cx.progress("counting the solutions", 0, 0);
        let mut equations = Equations::from_system(system, cx)?;
        check_limits(system, &equations)?;
        let mut random = Sequence::new(seed);
        let (mut counted, mut weights) = (count(&equations, &mut random, cx)?, Vec::new());
        if counted.0.separating.is_empty() {
            weights = separating_form(&equations, &mut random, cx)?;
            equations = equations.with_auxiliary(&weights, cx)?;
            counted = count(&equations, &mut random, cx)?;
        }
        let (count, field, instance) = counted;

        let mut actions = Vec::new();
        for &unknown in &count.separating {
            actions.push(Action { unknown, reciprocal: false });
            if !count.vanishing.contains(&unknown) {
                actions.push(Action { unknown, reciprocal: true });
            }
        }
        let (point, vanishing, seed) = (&instance.point, &count.vanishing, random.below(u64::MAX));
        let problem =
            Problem::new(&equations, field, point, count.distinct, vanishing, seed, &budget);
        let candidates = search::search(&problem, &actions, prefer);
        budget.check()?;

        let Some(trial) = choice::Judge::new(&equations, &problem).choose(&candidates)? else {
            return Err(if budget.was_cut_short() {
                let why = format!("no template was found in {} s; raise ", time.as_secs_f64());
                Cause::Work.fault(message![why, Setting::Time])
            } else {
                Cause::Size.fault(format!(
                    "no template was found within {MAX_COLUMNS} monomials; try a formulation with \
                     fewer unknowns or lower degrees, or add equations that follow from these"
                ))
            });
        };
        let solver = Solver::new(equations, trial.template.clone(), count.distinct, instance)?;
        Ok(Generated::new(solver, &count, &weights, &trial, &budget))
    }
}
