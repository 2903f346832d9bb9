//! Choosing among templates by their accuracy on sample data.

use std::sync::OnceLock;

use itertools::Itertools;

use super::trial::Trial;
use crate::algebra::random::Sequence;
use crate::base::Result;
use crate::solver::budget::workspace;
use crate::solver::search::{Candidate, Goal, Problem, in_parallel};
use crate::solver::stability::{Sample, measure, sample};
use crate::solver::{Equations, Template};

/// Sample data come in batches of this many instances.
const BATCH: usize = 16;
/// Templates of one size race. In each heat so many of them run on so many more batches, and if the
/// best has a tail above the last figure, the size is given up.
const HEATS: [(usize, usize, f64); 4] = [(24, 1, 1.0), (10, 2, -5.0), (4, 6, -6.5), (2, 16, -7.0)];
/// The winner is tested on fresh batches, so many at a time, at most so many times.
const TEST: (usize, usize) = (32, 6);
/// The times if over a third of its eigenvalues are spurious. Then it may not fail at all.
const CROWDED_TESTS: usize = 9;
/// With no failure and a tail below this, one test is enough. Each further one allows half a digit.
const SAFE_TAIL: f64 = -10.5;
/// Past this cost of an instance, the races and tests shrink in proportion.
const COSTLY: u64 = 12_000_000;
/// The instances on which pivots are chosen.
const PIVOTING: usize = 16;
/// The most sizes that are tried.
const SIZES: usize = 9;

/// The sets of each size that is to be tried, in turn. Spurious eigenvalues are the usual cause of
/// instability, so first come sizes that have ever fewer, at growing intervals.
fn sizes(candidates: &[Candidate]) -> Vec<&[Candidate]> {
    let (mut front, mut others, mut least) = (Vec::new(), Vec::new(), usize::MAX);
    for sets in candidates.chunk_by(|a, b| (a.rows, a.columns()) == (b.rows, b.columns())) {
        let order = sets[0].columns() - sets[0].rows;
        if order < least { &mut front } else { &mut others }.push(sets);
        least = least.min(order);
    }
    let count = front.len().min(SIZES - 2);
    let skipped = |turn: usize| (front.len() - count) * turn.pow(2) / (count - 1).pow(2).max(1);
    let chosen = (0..count).map(|turn| front[turn + skipped(turn)]);
    chosen.chain(others.into_iter().take(2)).collect()
}

/// Of trials that are all unstable, the first that is not far behind the others. The more often even
/// the best fails, the more the problem is to blame, and the less a larger template is worth.
fn least_bad(mut trials: Vec<Trial>) -> Option<Trial> {
    let risk = trials.iter().map(Trial::risk).fold(f64::INFINITY, f64::min);
    trials.retain(|trial| trial.risk() <= risk * (30.0 * risk).max(1.5));
    let median = trials.iter().map(Trial::median).fold(f64::INFINITY, f64::min);
    trials.into_iter().find(|trial| trial.median() <= median + 1.0)
}

pub(super) struct Judge<'a> {
    equations: &'a Equations,
    problem: &'a Problem<'a>,
    batches: Vec<OnceLock<Sample>>,
}

impl<'a> Judge<'a> {
    pub(super) fn new(equations: &'a Equations, problem: &'a Problem<'a>) -> Self {
        let count = HEATS.iter().map(|heat| heat.1).sum::<usize>() + TEST.0 * CROWDED_TESTS;
        let batches = (0..count).map(|_| OnceLock::new()).collect();
        Self { equations, problem, batches }
    }

    /// Runs each trial on `count` batches from `first` on. Once the time is up, only the first
    /// trial runs, on one.
    fn run(&self, trials: &mut Vec<Trial>, first: usize, count: usize) -> Result<()> {
        let budget = self.problem.budget;
        let new = self.batches[first..first + count].iter().filter(|batch| batch.get().is_none());
        let instance: usize = self.equations.terms.iter().map(|terms| 32 + 8 * terms.len()).sum();
        budget.keep(new.count() * BATCH * instance);
        budget.check()?;
        let results = in_parallel(trials.len() * count, &|job| {
            let (template, batch) = (&trials[job / count].template, first + job % count);
            (job == 0 || !budget.is_spent()).then(|| {
                let draw = || sample(self.equations, self.problem.seed ^ batch as u64, BATCH);
                let sample = self.batches[batch].get_or_init(draw);
                measure(self.equations, template, self.problem.solutions, sample, budget.cx)
            })
        });
        for (job, result) in results.into_iter().enumerate() {
            result.into_iter().for_each(|result| trials[job / count].add(BATCH, &result));
        }
        trials.retain(|trial| trial.instances > 0);
        budget.check()
    }

    /// The rows and the basis by pivoting on real instances, or else by a rule of thumb.
    fn template(&self, set: &Candidate, turn: usize) -> Template {
        let mut random = Sequence::new(self.problem.seed ^ (turn as u64) << 32);
        let mut preference = None;
        if turn == 0 || random.below(3) > 0 {
            let instances = sample(self.equations, random.below(u64::MAX), PIVOTING);
            preference = set.pivoted(self.problem, &instances, random.below(4) > 0);
        }
        let preference = preference.unwrap_or_else(|| set.preference(self.problem, &mut random));
        set.template(self.problem, &preference)
    }

    /// Distinct templates from these sets, at least one and at most `count`.
    fn entrants(&self, sets: &[Candidate], count: usize) -> Vec<Trial> {
        let mut random = Sequence::new(self.problem.seed);
        let lots = sets.iter().map(|set| (random.below(1 << 30), set));
        let drawn = lots.sorted_by_key(|lot| lot.0).collect_vec();
        let templates = in_parallel(count, &|turn| {
            let set = drawn[turn % sets.len()].1;
            (turn == 0 || !self.problem.budget.is_spent()).then(|| self.template(set, turn))
        });
        let mut trials: Vec<Trial> = Vec::new();
        for template in templates.into_iter().flatten() {
            if trials.iter().all(|trial| trial.template != template) {
                trials.push(Trial::new(template));
            }
        }
        trials
    }

    /// The most accurate template that these sets of one size give, and whether it is stable.
    fn best_of(&self, sets: &[Candidate]) -> Result<(Trial, bool)> {
        self.problem.budget.borrow(workspace([sets[0].rows, sets[0].columns()]));
        let thrift = Goal::Speed.cost(sets[0].rows, sets[0].columns()).div_ceil(COSTLY) as usize;
        let mut trials = self.entrants(sets, HEATS[0].0.div_ceil(thrift));
        let mut first = 0;
        for (entrants, count, tail) in HEATS {
            trials.truncate(entrants);
            self.run(&mut trials, first, count.div_ceil(thrift))?;
            first += count;
            trials.sort_by_cached_key(|trial| (1e6 * trial.score()) as i64);
            if trials[0].tail() > tail || self.problem.budget.is_spent() {
                return Ok((trials.swap_remove(0), false));
            }
        }
        // The winner owes something to luck, so its figures come from data that had no say.
        let mut trials = vec![Trial::new(trials.swap_remove(0).template)];
        // A solution that comes near a spurious eigenvalue is lost, which the tail does not foretell.
        let is_crowded = 2 * (sets[0].columns() - sets[0].rows) > 3 * self.problem.solutions;
        let (tests, allowance, excused) =
            if is_crowded { (CROWDED_TESTS, 0.0, 0) } else { (TEST.1, 0.5, 1) };
        for test in 0..tests {
            self.run(&mut trials, first + test * TEST.0, TEST.0.div_ceil(thrift))?;
            let Trial { failed, .. } = trials[0];
            let is_safe = failed == 0 && trials[0].tail() <= SAFE_TAIL + allowance * test as f64;
            if is_safe || failed > excused || self.problem.budget.is_spent() {
                break;
            }
        }
        let is_stable = trials[0].is_accurate() && trials[0].failed <= excused;
        Ok((trials.swap_remove(0), is_stable))
    }

    /// The best template of the first size that has a stable one.
    pub(super) fn choose(&self, candidates: &[Candidate]) -> Result<Option<Trial>> {
        let mut unstable = Vec::new();
        for sets in sizes(candidates) {
            let (rows, columns) = (sets[0].rows, sets[0].columns());
            let stage = format!("testing {rows} × {columns} on sample data");
            self.problem.budget.cx.progress(&stage, 0, 0);
            let (trial, is_stable) = self.best_of(sets)?;
            if is_stable {
                return Ok(Some(trial));
            }
            unstable.push(trial);
            if self.problem.budget.is_spent() {
                break;
            }
        }
        Ok(least_bad(unstable))
    }
}
