//! The search for placements of exact lengths: the choice of precision, and of a plan.

use super::exact::{self, Exact, Pieces, Point};
use super::part::Part;
use super::plane::{Flow, MAX_PRECISION, Plane, Shape, Stop};
use super::search::{Found, Goal, Outcome, Search};
use super::{Certainty, count, plan};
use crate::algebra::Integer;
use crate::base::{Context, Result};

/// Up to this many vertices are solved at once, if a search by steps leaves a doubt.
const MAX_WHOLE: usize = 8;

/// Makes a list of exact placements, if they are precise enough.
type Reader<'a, T> = &'a dyn Fn(&Exact, &[Shape<Point>]) -> Flow<Vec<T>>;

/// What `read` makes of the exact placements, at a precision that is doubled until it is enough.
/// A body may have as many placements by itself as the `limit`.
pub(super) fn exactly<T>(
    part: &Part,
    goal: Goal,
    wanted: u32,
    limit: usize,
    read: Reader<T>,
    cx: &Context,
) -> Result<Outcome<T>> {
    let mut pieces = Pieces::default();
    let first = exact::first_precision(part, wanted);
    let mut bits = first;
    loop {
        let mut search = Search::new(Exact::new(part, bits, &mut pieces, cx), limit);
        match find(part, goal, &mut search, read) {
            Err(Stop::Imprecise) if bits < first.saturating_add(MAX_PRECISION) => bits *= 2,
            result => return result.map_err(Stop::into_fault),
        }
    }
}

/// Searches step by step. What that leaves unproved or uncounted is solved at once, if it is small.
fn find<T>(
    part: &Part,
    goal: Goal,
    search: &mut Search<Exact>,
    read: Reader<T>,
) -> Flow<Outcome<T>> {
    let mut result = match search.run(part, goal) {
        Err(stop @ (Stop::Imprecise | Stop::Moves(_))) => return Err(stop),
        result => result,
    };
    search.plane.cx().checkpoint()?;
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
    } else if !proved && let Some(plan) = plan::core_at_once(part, MAX_WHOLE, search.plane.cx()) {
        search.restart();
        search.plane.approximate = false;
        match search.follow(part, goal, plan) {
            Err(Stop::Failed(fault)) if fault.cause().is_limit() => {}
            again => (result, doubt) = (again, search.plane.doubt.take()),
        }
    }
    let found = result?;
    let modular =
        "each placement is proved, but that none is missing was shown modulo large primes";
    let doubt = doubt.or_else(|| search.plane.unproved.then(|| modular.into()));
    Ok(Outcome {
        list: read(&search.plane, &found.shapes)?,
        complete: found.complete,
        complex,
        certainty: doubt.map_or(Certainty::Proved, Certainty::Numerical),
        dead_end: search.dead_end.take(),
    })
}
