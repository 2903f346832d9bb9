//! The search for placements of measured lengths.

use super::Certainty;
use super::anchors::Anchors;
use super::fitted::{self, Fitted};
use super::part::Part;
use super::plane::Stop;
use super::search::{BUDGET, Goal, Outcome, Search};
use crate::base::{Context, Result};

pub(super) struct Fit<'a> {
    pub part: &'a Part,
    pub anchors: &'a Anchors,
    pub tolerance: f64,
    pub limit: usize,
    pub digits: u32,
}

impl Fit<'_> {
    /// Searches, and again with more patience if there is no placement.
    pub fn run(&self, cx: &Context) -> Result<Outcome> {
        let first = self.attempt(1.0, BUDGET, cx)?;
        if !first.list.is_empty() {
            return Ok(first);
        }
        match self.attempt(30.0, BUDGET / 4, cx) {
            Err(fault) if fault.cause().is_limit() => Ok(first),
            second => second,
        }
    }

    pub fn attempt(&self, patience: f64, budget: u64, cx: &Context) -> Result<Outcome> {
        let Self { part, anchors, tolerance, limit, digits } = *self;
        let mut search = Search::new(Fitted::new(part, tolerance, patience, cx), limit);
        search.budget = budget;
        let found = search.run(part, Goal::List(limit)).map_err(Stop::into_fault)?;
        Ok(Outcome {
            list: fitted::placements(&mut search.plane, part, &found.shapes, anchors, digits)?,
            complete: found.complete,
            complex: None,
            certainty: Certainty::Fitted,
            dead_end: search.dead_end,
        })
    }
}
