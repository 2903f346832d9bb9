//! The jobs: checks, the choice of arithmetic and precision, and the report.

use super::anchors::Anchors;
use super::diagnosis::{self, Misfit};
use super::exact::{self, Exact, Pieces, Point};
use super::fitted::{self, Fitted};
use super::part::Part;
use super::plane::{Flow, Stop};
use super::search::{BUDGET, Found, Goal, Search};
use super::{
    Attained, Certainty, Framework, Localization, MAX_DIGITS, Options, Placement, count, plan,
};
use crate::algebra::Integer;
use crate::base::{Cause, Fault, Result};

/// The most bits that balls are given, beyond twice those that are asked for.
const MAX_PRECISION: u32 = 1 << 15;

/// Up to this many vertices are solved at once, if a search by steps leaves a doubt.
const MAX_WHOLE: usize = 8;

/// The most placements that are looked at for the distances of a pair.
const MAX_DISTANCES: usize = 100_000;

/// Makes a result of exact placements, if they are precise enough.
type Reader<'a, T> = &'a dyn Fn(&Exact, &Found<Point>) -> Flow<Vec<T>>;

/// What a search came to.
pub(super) struct Outcome {
    pub placements: Vec<Placement>,
    complete: bool,
    complex: Option<Integer>,
    certainty: Certainty,
    dead_end: Option<(Vec<usize>, Vec<usize>)>,
}

/// All real placements of a framework, once each up to congruence.
pub(crate) fn localize(framework: &Framework, options: &Options) -> Result<Localization> {
    let Options { tolerance, limit, digits, .. } = *options;
    if tolerance.is_some_and(|tolerance| !(tolerance.is_finite() && tolerance >= 0.0)) {
        return Err(Cause::Invalid.fault("the tolerance must be a number that is not negative"));
    } else if limit == 0 {
        return Err(Cause::Invalid.fault("the limit must be at least 1"));
    } else if !(1..=MAX_DIGITS).contains(&digits) {
        return Err(Cause::Invalid.fault(format!("the digits must be between 1 and {MAX_DIGITS}")));
    }
    let anchors = Anchors::new(framework, options.anchors)?;
    let part = anchors.brace(framework, tolerance)?;
    diagnosis::require_rigid(&part)?;
    if tolerance.is_some() && !(1e-100..=1e100).contains(&part.scale()) {
        return Err(Cause::Invalid
            .fault("with a tolerance, the longest bar must be between 1e-100 and 1e100"));
    }
    let fitting =
        (options.max_memory / (part.order() as u64 * (400 + 4 * u64::from(digits)))).max(1);
    let limit = limit.min(usize::try_from(fitting).unwrap_or(usize::MAX));

    let triangle = diagnosis::violated_triangle(&part, tolerance);
    let mut outcome = match tolerance {
        _ if triangle.is_some() => Outcome {
            placements: Vec::new(),
            complete: true,
            complex: None,
            certainty: if tolerance.is_some() { Certainty::Fitted } else { Certainty::Proved },
            dead_end: None,
        },
        Some(tolerance) => fit(&part, &anchors, tolerance, limit, digits, &[1.0, 30.0], BUDGET)?,
        None => {
            let place = |plane: &Exact, found: &Found<Point>| {
                plane.placements(&found.shapes, &anchors, digits)
            };
            let goal = Goal::List(limit);
            let (placements, outcome) = exactly(&part, goal, 4 * digits.max(17), options, &place)?;
            Outcome { placements, ..outcome }
        }
    };
    outcome.complete &= outcome.placements.len() <= limit;
    outcome.placements.truncate(limit);
    // Coordinates that differ only by rounding must not decide the order.
    let near = tolerance.unwrap_or(0.0).max(1e-11 * part.scale());
    let key = |placement: &Placement| -> Vec<i64> {
        placement.points.iter().flatten().map(|x| (x / near + 0.123).floor() as i64).collect()
    };
    outcome.placements.sort_by_cached_key(key);

    let cause = triangle.map_or(Misfit::Search(outcome.dead_end), Misfit::Triangle);
    let why_none = outcome
        .placements
        .is_empty()
        .then(|| diagnosis::explain(&part, &anchors, tolerance, cause));
    // Anchors on a line tell mirror images apart, which the counts do not.
    let counted = anchors.base.len() != 2;
    Ok(Localization {
        placements: outcome.placements,
        complete: outcome.complete,
        complex: outcome.complex.filter(|_| counted),
        generic: if anchors.base.len() < 2 { count::generic(&part) } else { None },
        certainty: outcome.certainty,
        why_none,
    })
}

/// The squared distance of two vertices in every real placement, to `bits` bits, for exact lengths
/// and without anchors. The graph may be flexible, if the pair lies in a rigid part of it.
pub(crate) fn attained(
    framework: &Framework,
    pair: [usize; 2],
    bits: u32,
    options: &Options,
) -> Result<Attained> {
    let whole = Part::new(framework.names().to_vec(), framework.bars().to_vec());
    let anchors = Anchors::default();
    let mut vertices = Vec::from_iter(0..whole.order());
    if let Err(flexible) = diagnosis::require_rigid(&whole) {
        let holds = |component: &Vec<usize>| pair.iter().all(|v| component.contains(v));
        vertices = diagnosis::components(&whole).into_iter().find(holds).ok_or(flexible)?;
    }
    if let Some(triangle) = diagnosis::violated_triangle(&whole, None) {
        return Ok(Attained {
            values: Vec::new(),
            certainty: Certainty::Proved,
            why_none: Some(triangle),
        });
    }
    let inside = |ends: &[usize; 2]| ends.iter().all(|v| vertices.binary_search(v).is_ok());
    let bars: Vec<_> =
        whole.bars.iter().map(|bar| bar.ends).zip(0..).filter(|at| inside(&at.0)).collect();
    let part = whole.restrict(&vertices, &bars);
    let pair = pair.map(|v| vertices.partition_point(|&u| u < v));
    let measure = |plane: &Exact, found: &Found<Point>| {
        found.shapes.iter().map(|shape| plane.distance(&part, &shape.points, pair, bits)).collect()
    };
    let (values, outcome) =
        exactly(&part, Goal::Distance(pair, MAX_DISTANCES), bits, options, &measure)?;
    if !outcome.complete {
        return Err(
            Cause::Size.fault("the pair takes its distances in too many placements to go through")
        );
    }
    // A bar to a vertex of its own can always be laid.
    let only_trees =
        whole.bars.len() - bars.len() == whole.order() - part.order() && whole.is_connected();
    let certainty = if only_trees || values.is_empty() {
        outcome.certainty
    } else {
        Certainty::Numerical(
            "the bars outside the rigid part that holds the pair were not checked".into(),
        )
    };
    let cause = Misfit::Search(outcome.dead_end);
    let why_none = values.is_empty().then(|| diagnosis::explain(&part, &anchors, None, cause));
    Ok(Attained { values, certainty, why_none })
}

fn ended(stop: Stop) -> Fault {
    match stop {
        Stop::Failed(error) => error,
        Stop::Moves(what) => Cause::Invalid.fault(format!(
            "the graph is rigid, but with these lengths the framework moves, so it has infinitely \
             many placements{}{what}",
            if what.is_empty() { "" } else { ": " }
        )),
        Stop::Imprecise => Cause::Size.fault(format!(
            "rounding errors grow along this framework past what {MAX_PRECISION} more bits make up \
             for; --tolerance fits it in floating point"
        )),
    }
}

/// Fits measured lengths, with each patience in turn until there is a placement.
pub(super) fn fit(
    part: &Part,
    anchors: &Anchors,
    tolerance: f64,
    limit: usize,
    digits: u32,
    patiences: &[f64],
    budget: u64,
) -> Result<Outcome> {
    let mut outcome = Outcome {
        placements: Vec::new(),
        complete: true,
        complex: None,
        certainty: Certainty::Fitted,
        dead_end: None,
    };
    for (round, &patience) in patiences.iter().enumerate() {
        let mut search = Search::new(Fitted::new(part, tolerance, patience), limit);
        search.budget = if round == 0 { budget } else { budget / 4 };
        let found = match search.run(part, Goal::List(limit)) {
            Err(Stop::Failed(fault)) if fault.cause().is_limit() && round > 0 => break,
            found => found.map_err(ended)?,
        };
        outcome.placements =
            fitted::placements(&mut search.plane, part, &found.shapes, anchors, digits);
        outcome.complete = found.complete;
        outcome.dead_end = search.dead_end.map(|(_, placed, supports)| (placed, supports));
        if !outcome.placements.is_empty() {
            break;
        }
    }
    Ok(outcome)
}

/// What `read` makes of the exact placements, at a precision that is doubled until it is enough.
fn exactly<T>(
    part: &Part,
    goal: Goal,
    wanted: u32,
    options: &Options,
    read: Reader<T>,
) -> Result<(Vec<T>, Outcome)> {
    let mut pieces = Pieces::default();
    let first = exact::first_precision(part, wanted);
    let mut bits = first;
    loop {
        let mut search = Search::new(Exact::new(part, bits, &mut pieces), options.limit);
        let attempt = find(part, goal, &mut search);
        match attempt.and_then(|(found, outcome)| Ok((read(&search.plane, &found)?, outcome))) {
            Err(Stop::Imprecise) if bits < first.saturating_add(MAX_PRECISION) => bits *= 2,
            result => return result.map_err(ended),
        }
    }
}

/// Searches step by step. What that leaves unproved or uncounted is solved at once, if it is small.
fn find(part: &Part, goal: Goal, search: &mut Search<Exact>) -> Flow<(Found<Point>, Outcome)> {
    let mut result = match search.run(part, goal) {
        Err(stop @ (Stop::Imprecise | Stop::Moves(_))) => return Err(stop),
        result => result,
    };
    let mut doubt = search.plane.doubt.take();
    let proved = doubt.is_none() && result.is_ok();
    let mut complex = None;
    if let (Goal::List(_), Ok(found)) = (goal, &result) {
        let all_real = proved && found.complete && !search.plane.lost_complex && !search.degenerate;
        complex =
            if all_real { Some(found.shapes.len().into()) } else { count::actual(part, search) };
    }
    let uncounted = complex.is_none() && matches!(goal, Goal::List(_));
    if part.order() <= MAX_WHOLE && (!proved || uncounted) {
        match search.plane.whole(part) {
            Ok((shapes, count, complete)) => {
                complex = count.map(Integer::from);
                if !proved {
                    (result, doubt) = (Ok(Found { shapes, complete: true }), None);
                    search.plane.unproved = !complete;
                }
            }
            Err(Stop::Failed(fault)) if fault.cause().is_limit() => {}
            Err(stop) => return Err(stop),
        }
    } else if !proved && let Some((bar, steps)) = plan::core_at_once(part, MAX_WHOLE) {
        search.restart();
        search.plane.approximate = false;
        match search.follow(part, goal, bar, steps) {
            Err(Stop::Failed(fault)) if fault.cause().is_limit() => {}
            again => (result, doubt) = (again, search.plane.doubt.take()),
        }
    }
    let found = result?;
    let modular =
        "each placement is proved, but that none is missing was shown modulo large primes";
    let doubt = doubt.or_else(|| search.plane.unproved.then(|| modular.into()));
    let outcome = Outcome {
        placements: Vec::new(),
        complete: found.complete,
        complex,
        certainty: doubt.map_or(Certainty::Proved, Certainty::Numerical),
        dead_end: search.dead_end.take().map(|(_, placed, supports)| (placed, supports)),
    };
    Ok((found, outcome))
}
