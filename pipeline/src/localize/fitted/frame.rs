//! Fitted placements in the frame in which they are reported.

use super::{Fitted, Point, align, distance, worst_bar};
use crate::base::Result;
use crate::localize::Placement;
use crate::localize::anchors::Anchors;
use crate::localize::part::Part;
use crate::localize::plane::Shape;

/// Each shape in the canonical frame, or in every way that it fits with the anchors held still.
pub(in crate::localize) fn placements(
    plane: &mut Fitted,
    part: &Part,
    shapes: &[Shape<Point>],
    anchors: &Anchors,
    digits: u32,
) -> Result<Vec<Placement>> {
    let targets: Vec<(usize, Point)> = anchors
        .all
        .iter()
        .map(|a| (a.vertex, a.at.each_ref().map(|x| x.to_f64().value())))
        .collect();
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
        points
            .iter_mut()
            .flatten()
            .filter(|x| x.abs() < 1e-14 * plane.scale)
            .for_each(|x| *x = 0.0);
        Ok(Placement { decimals: points.iter().map(|p| p.map(print)).collect(), points, residual })
    };
    framed.into_iter().map(place).collect()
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
