//! Exact placements in the frame in which they are reported.

use std::cmp::Ordering;
use std::rc::Rc;

use super::Exact;
use super::number::{Motion, Number, Point, area, arrow, quadrance};
use crate::localize::Placement;
use crate::localize::anchors::Anchors;
use crate::localize::decimal::decimal;
use crate::localize::plane::{Flow, Plane, Shape, Stop};

/// The index of a placement, the points that it was made from, and the vertices that gave its frame.
type Made<'a> = (usize, &'a [Point], Vec<usize>);

/// Whether a motion reflects, the vertices that fix it, and the motion.
type Framing = (bool, Vec<usize>, Motion);

impl Exact<'_> {
    /// Each shape in the canonical frame, or in every way that puts it on the anchors.
    pub fn placements(
        &self,
        shapes: &[Shape<Point>],
        anchors: &Anchors,
        digits: u32,
    ) -> Flow<Vec<Placement>> {
        let mut placements: Vec<Placement> = Vec::new();
        // The latest of each orientation spares the work for the points that have not changed.
        let mut latest: [Option<Made>; 2] = [None, None];
        for shape in shapes {
            let points = &shape.points;
            for (mirror, base, motion) in self.motions(shape, anchors)? {
                let earlier = latest[usize::from(mirror)].take().filter(|(_, old, basis)| {
                    *basis == base && base.iter().all(|&v| Rc::ptr_eq(&old[v], &points[v]))
                });
                let mut placement =
                    Placement { points: Vec::new(), decimals: Vec::new(), residual: None };
                for (v, point) in points.iter().enumerate() {
                    let (floats, decimals) = match &earlier {
                        Some((index, old, _)) if Rc::ptr_eq(&old[v], point) => {
                            (placements[*index].points[v], placements[*index].decimals[v].clone())
                        }
                        _ => {
                            self.cx.checkpoint()?;
                            let point = motion.apply(point);
                            let (x, y) =
                                (self.print(&point[0], digits)?, self.print(&point[1], digits)?);
                            ([x.0, y.0], [x.1, y.1])
                        }
                    };
                    placement.points.push(floats);
                    placement.decimals.push(decimals);
                }
                latest[usize::from(mirror)] = Some((placements.len(), points, base));
                placements.push(placement);
            }
        }
        Ok(placements)
    }

    /// The motions into the frame.
    fn motions(&self, shape: &Shape<Point>, anchors: &Anchors) -> Flow<Vec<Framing>> {
        let points = &shape.points;
        let at =
            |i: usize| -> Point { Rc::new(anchors.base[i].at.each_ref().map(|x| self.number(x))) };
        let base: Vec<usize> = anchors.base.iter().map(|anchor| anchor.vertex).collect();
        if let [u, v, ref rest @ ..] = base[..] {
            let mut sides = if shape.flat { vec![false] } else { vec![false, true] };
            if let [w] = *rest {
                let side =
                    area(&points[u], &points[v], &points[w]).sign().ok_or(Stop::Imprecise)?;
                sides = vec![Some(side) != area(&at(0), &at(1), &at(2)).sign()];
            }
            let (from, to) = ([&points[u], &points[v]], [&at(0), &at(1)]);
            let motion = |mirror| Ok((mirror, vec![u, v], Motion::new(from, to, mirror)?));
            return sides.into_iter().map(motion).collect();
        }

        let origin = self.origin();
        let mut second = None;
        for (v, point) in points.iter().enumerate().skip(1) {
            let [x, y] = arrow(&points[0], point);
            if self.guess(&x, 1)?.0.is_ne() || self.guess(&y, 1)?.0.is_ne() {
                second = Some(v);
                break;
            }
        }
        let mut side = Ordering::Equal;
        let (from, length) = if let Some(v) = second {
            for point in points[v + 1..].iter().filter(|_| !shape.flat) {
                side = self.guess(&area(&points[0], &points[v], point), 2)?.0;
                if side.is_ne() {
                    break;
                }
            }
            (points[v].clone(), quadrance(&points[0], &points[v]).sqrt())
        } else {
            let one = self.number(&1.into());
            (Rc::new([&points[0][0] + &one, points[0][1].clone()]), one)
        };
        let to = Rc::new([length, origin[1].clone()]);
        let mut motion = Motion::new([&points[0], &from], [&origin, &to], side.is_lt())?;
        if let [v] = base[..] {
            motion = motion.through(&points[v], &at(0));
        }
        Ok(vec![(side.is_lt(), [0].into_iter().chain(second).chain(base).collect(), motion)])
    }

    fn print(&self, value: &Number, digits: u32) -> Flow<(f64, String)> {
        let wanted = (f64::from(digits.max(17)) * 10f64.log2()) as isize + 24;
        let ball = value.ball();
        if ball.contains_zero() && ball.radius_below(self.shortest - wanted - 32) {
            Ok((0.0, "0".into()))
        } else if ball.radius_below(ball.magnitude() - wanted) {
            let middle = value.to_rational().unwrap_or_else(|| ball.midpoint());
            Ok((middle.to_f64().value(), decimal(&middle, digits)))
        } else {
            Err(Stop::Imprecise)
        }
    }
}
