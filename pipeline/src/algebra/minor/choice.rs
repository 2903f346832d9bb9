//! The choice of method.
//!
//! The cost of interpolation is known beforehand. Expansion and elimination know only that of their
//! next step, so they take turns, for as long as that is cheap beside interpolation. Costs are
//! counts, never readings of a clock, and every method gives the same answer.

use super::blocks::{Pattern, pattern};
use super::evaluation::Evaluation;
use super::expansion::Expansion;
use super::square::{Growth, Pivot, Solution, Square};
use crate::algebra::{Poly, Ring};
use crate::base::{Cause, Fault, Result};

/// A step of fewer nanoseconds is taken even if the end looks out of reach, to see better.
const GLANCE: f64 = 4e8;
/// A method that is expected to take more nanoseconds is given up.
const PATIENCE: f64 = 2e12;
/// Elimination wins by far or not at all, so it gets the smaller share of the time.
const HANDICAP: f64 = 2.0;

/// The methods that may be used. Tests take them one at a time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Methods {
    pub peeling: bool,
    pub evaluation: bool,
    pub expansion: bool,
    pub elimination: bool,
}

impl Methods {
    pub const ALL: Self =
        Self { peeling: true, evaluation: true, expansion: true, elimination: true };
}

/// Takes out what costs next to nothing: harmless pivots, diagonal blocks and contents.
/// Returns false if the determinant turns out to be zero.
fn peel(ring: Ring, square: &mut Square, methods: Methods) -> Result<bool> {
    if !methods.peeling {
        return Ok(true);
    }
    let mut primitive = false;
    loop {
        if let Some(pivot) = square.pivot(ring).filter(|pivot| pivot.growth == Growth::None) {
            square.eliminate(ring, pivot)?;
            primitive = false;
            continue;
        }
        match pattern(square) {
            Pattern::Singular => return Ok(false),
            Pattern::Block(rows, columns) => {
                let block = square.split(ring, &rows, &columns);
                square.ledger.absorb(ring, solve(ring, block, methods)?.ledger);
                primitive = false;
            }
            Pattern::Whole if primitive => return Ok(true),
            Pattern::Whole => {
                square.take_contents(ring)?;
                primitive = true;
            }
        }
    }
}

/// Finishes a matrix whose plain columns are zero, or none.
fn finish_trivial(ring: Ring, square: Square, regular: bool) -> Result<Solution> {
    let value = i32::from(regular && square.plain().is_empty());
    let minors = vec![Poly::constant(square.variables, value); square.outputs()];
    square.finish(ring, minors)
}

/// An elimination under way.
struct Elimination {
    square: Square,
    pivot: Option<Pivot>,
    spent: f64,
    dearest: f64,
}

impl Elimination {
    /// The time that it will have taken after its next step, if that is worth taking.
    fn outlook(&self, rival: f64) -> Option<f64> {
        let (cost, steps) = (self.pivot?.cost, self.square.plain().len());
        let growth = (cost / self.dearest.max(1.0)).max(1.0);
        let forecast: f64 = (0..steps.min(6)).map(|step| cost * growth.powi(step as i32)).sum();
        let soon = self.spent + cost * steps.min(3) as f64;
        ((cost < GLANCE || forecast < PATIENCE) && 2.0 * soon <= rival).then_some(self.spent + cost)
    }

    /// Returns false if memory ran out, and the matrix is lost.
    fn advance(&mut self, ring: Ring) -> Result<bool> {
        let Some(pivot) = self.pivot.take() else { return Ok(false) };
        (self.spent, self.dearest) = (self.spent + pivot.cost, self.dearest.max(pivot.cost));
        match self.square.eliminate(ring, pivot) {
            Err(fault) if fault.cause().is_limit() => return Ok(false),
            other => other?,
        }
        self.pivot = self.square.pivot(ring);
        Ok(true)
    }
}

/// The memory of an answer whose minors have this many terms.
fn answer_bytes(ring: Ring, square: &Square, terms: f64) -> f64 {
    terms * square.outputs() as f64 * ring.term_bytes(square.variables, 0)
}

pub(super) fn solve(ring: Ring, mut square: Square, methods: Methods) -> Result<Solution> {
    let mut best: Option<Evaluation> = None;
    let (mut spent, mut dearest, mut expanding) = (0.0, 0.0, 0.0);
    let (mut estimate, mut constants_first) = (None, true);
    // Each round starts from a smaller matrix, which may suit the other methods better.
    loop {
        let regular = peel(ring, &mut square, methods)?;
        let pivot = square.pivot(ring);
        if !regular || pivot.is_none() {
            return finish_trivial(ring, square, regular);
        }
        let (order, plan) = (square.order(), Evaluation::new(ring, square.clone())?);
        let points = plan.points();
        let each_term = answer_bytes(ring, &square, 1.0);
        if methods.evaluation && plan.cost < best.as_ref().map_or(f64::INFINITY, |best| best.cost) {
            best = Some(plan);
        }
        let rival = best.as_ref().map_or(f64::INFINITY, |best| best.cost);
        let mut expansion = Expansion::new(ring, &square).filter(|_| methods.expansion);
        let pivot = pivot.filter(|_| methods.elimination);
        let mut elimination = Elimination { square, pivot, spent, dearest };
        let mut intact = true;

        while constants_first
            && elimination.pivot.is_some_and(|pivot| pivot.growth < Growth::Degrees)
            && elimination.outlook(rival).is_some()
        {
            intact = elimination.advance(ring)?;
        }
        let racing = !std::mem::take(&mut constants_first) || elimination.square.order() == order;
        while racing || !intact {
            if methods.elimination && intact && elimination.pivot.is_none() {
                return finish_trivial(ring, elimination.square, true);
            }
            let expansion_outlook = expansion.as_ref().and_then(|expansion| {
                let (next, memory) = (expansion.forecast, ring.cx.max_memory() as f64);
                let in_reach = next.final_terms.min(points) * each_term <= memory;
                let soon = expanding + next.cost * expansion.remaining().min(4) as f64;
                let hopeful = next.cost < GLANCE || in_reach && soon < PATIENCE;
                (hopeful && next.bytes <= memory && soon <= rival).then_some(expanding + next.cost)
            });
            let elimination_outlook = elimination.outlook(rival).map(|cost| HANDICAP * cost);
            match (expansion_outlook, elimination_outlook) {
                (None, None) => break,
                (Some(cost), other) if other.is_none_or(|other| cost <= other) => {
                    let Some(mut going) = expansion.take() else { break };
                    expanding = cost;
                    match going.advance(ring) {
                        Err(fault) if fault.cause().is_limit() => {}
                        Err(error) => return Err(error),
                        Ok(()) if going.remaining() == 0 => return going.finish(ring),
                        Ok(()) => expansion = Some(going),
                    }
                }
                _ => intact = elimination.advance(ring)?,
            }
        }
        if racing || !intact {
            let terms = expansion.map_or(points, |own| own.forecast.final_terms.min(points));
            estimate.get_or_insert((order, terms, terms * each_term));
        }
        if !intact || elimination.square.order() == order {
            break;
        }
        (square, spent, dearest) = (elimination.square, elimination.spent, elimination.dearest);
    }
    let (order, terms, bytes) = estimate.unwrap_or_default();
    best.map_or_else(|| Err(refusal(ring, order, terms, bytes)), |plan| plan.run(ring))
}

fn refusal(ring: Ring, order: usize, terms: f64, bytes: f64) -> Fault {
    let allowed = ring.cx.max_memory() as f64;
    let obstacle = if bytes > allowed {
        format!("they would take {bytes:.1e} bytes, and the memory allowed is {allowed:.1e} bytes")
    } else {
        format!("every way to them takes too long, or more than the {allowed:.1e} bytes allowed")
    };
    let cause = if bytes > allowed { Cause::Memory } else { Cause::Work };
    cause.fault(format!(
        "the determinant is out of reach: a {order}×{order} part of the matrix has minors of an \
         estimated {terms:.0e} terms; {obstacle}. Put numbers in for some of the parameters"
    ))
}
