//! The search for placements of measured lengths, and the frame in which they are reported.

use super::{Fitted, Point, align, distance, worst_bar};
use crate::base::{Context, Result};
use crate::localize::anchors::Anchors;
use crate::localize::part::Part;
use crate::localize::plane::{Shape, Stop};
use crate::localize::search::{BUDGET, Goal, Outcome, Search};
use crate::localize::{Anchor, Certainty, Placement};

pub(in crate::localize) struct Fit<'a> {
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
        let Self { part, tolerance, limit, .. } = *self;
        let mut search = Search::new(Fitted::new(part, tolerance, patience, cx), limit);
        search.budget = budget;
        let found = search.run(part, Goal::List(limit)).map_err(Stop::into_fault)?;
        Ok(Outcome {
            list: self.placements(&mut search.plane, &found.shapes)?,
            complete: found.complete,
            complex: None,
            certainty: Certainty::Fitted,
            dead_end: search.dead_end,
        })
    }

    /// Each shape in the canonical frame, or in every way that it fits with the anchors held still.
    fn placements(&self, plane: &mut Fitted, shapes: &[Shape<Point>]) -> Result<Vec<Placement>> {
        let Self { part, anchors, digits, .. } = *self;
        let at = |anchor: &Anchor| anchor.at.each_ref().map(|x| x.to_f64().value());
        let targets: Vec<(usize, Point)> = anchors.all.iter().map(|a| (a.vertex, at(a))).collect();
        let fixed: Vec<usize> = targets.iter().map(|target| target.0).collect();
        let same = plane.resolution().max(1e-6 * plane.scale);
        let mut framed: Vec<Vec<Point>> = Vec::new();
        for shape in shapes {
            plane.cx.checkpoint()?;
            if anchors.base.len() < 2 {
                let mut points = canonical(&shape.points, same);
                if let Some(&(v, to)) = targets.first() {
                    let from = points[v];
                    points.iter_mut().for_each(|p| *p = [0, 1].map(|i| p[i] - from[i] + to[i]));
                }
                framed.push(points);
                continue;
            }
            for mirror in [false, true] {
                let mut points = align(&shape.points, &targets, mirror);
                let reach = 4.0 * plane.sway() * (part.order() as f64).sqrt();
                if targets.iter().any(|&(v, to)| distance(points[v], to) > reach) {
                    continue;
                }
                targets.iter().for_each(|&(v, to)| points[v] = to);
                let fits = plane.polish(part, &mut points, &fixed);
                let repeats = |other: &Vec<Point>| {
                    other.iter().zip(&points).all(|(p, q)| distance(*p, *q) <= same)
                };
                if fits && !framed.iter().any(repeats) {
                    framed.push(points);
                }
            }
        }
        let places = digits.clamp(1, 17) as usize - 1;
        let print = |x: f64| format!("{x:.places$e}").parse().unwrap_or(x).to_string();
        let place = |mut points: Vec<Point>| {
            plane.cx.checkpoint()?;
            let residual = Some(worst_bar(part, &points).1);
            let noise = points.iter_mut().flatten().filter(|x| x.abs() < 1e-14 * plane.scale);
            noise.for_each(|x| *x = 0.0);
            let decimals = points.iter().map(|p| p.map(print)).collect();
            Ok(Placement { points, decimals, residual })
        };
        framed.into_iter().map(place).collect()
    }
}

/// The first vertex at the origin, the next that is apart from it on the positive x-axis, and the
/// next that is off the axis above it.
fn canonical(points: &[Point], near: f64) -> Vec<Point> {
    let origin = points[0];
    let second = points.iter().find(|&&p| distance(origin, p) > near);
    let [cos, sin] =
        second.map_or([1.0, 0.0], |&p| [0, 1].map(|i| (p[i] - origin[i]) / distance(origin, p)));
    let turn = |p: &Point| {
        let [x, y] = [p[0] - origin[0], p[1] - origin[1]];
        [cos * x + sin * y, cos * y - sin * x]
    };
    let mut points: Vec<Point> = points.iter().map(turn).collect();
    if points.iter().find(|p| p[1].abs() > near).is_some_and(|p| p[1] < 0.0) {
        points.iter_mut().for_each(|p| p[1] = -p[1]);
    }
    points
}
