//! A group whose distances are irrational: found in floating point, and refined by Newton's method.

use std::cmp::Ordering;
use std::rc::Rc;

use super::Exact;
use super::number::{Number, Point, arrow, quadrance};
use crate::algebra::Rational;
use crate::algebra::real::Ball;
use crate::base::{Cause, Setting, message};
use crate::localize::homotopy;
use crate::localize::lu::{Complex, Lu};
use crate::localize::plane::{Flow, Plane, Shape, Task};

/// Past this condition number, floating point cannot tell a root from a double one.
const MAX_CONDITION: f64 = 1e6;

impl Exact<'_> {
    pub(super) fn approximate(&mut self, task: &Task<Self>) -> Flow<Vec<Shape<Point>>> {
        let held = task.part.list(&Vec::from_iter(task.pins.iter().map(|pin| pin.0)));
        let group = format!("the group of {} vertices held by {held}", task.joints);
        let (square, extra) = task.links.split_at(2 * task.joints);
        let pins: Vec<_> = task.pins.iter().map(|pin| self.rough(&pin.1)).collect();
        let links: Vec<_> =
            square.iter().map(|(ends, length)| (*ends, length.to_f64().sqrt())).collect();
        let scale = links.iter().map(|link| link.1).fold(0.0, f64::max);
        let roots = homotopy::roots(&pins, &links, &mut self.work, self.cx)?;
        self.doubt(&format!(
            "the positions of {group} were found in floating point and refined, so it is not \
             proved that none is missing"
        ));
        let mut shapes: Vec<Shape<Point>> = Vec::new();
        for root in roots.iter().filter(|root| root.imaginary <= 1e-5 * scale) {
            self.cx.checkpoint()?;
            let points = self.refine(task, &root.points, &pins, scale).ok_or_else(|| {
                let why =
                    format!("{group} is at or near a double root, and cannot be solved exactly; ");
                let advice = message![Setting::Tolerance, " fits it in floating point"];
                Cause::Undecided.fault(message![why, advice])
            })?;
            let at = |v: usize| points.get(v).unwrap_or_else(|| &task.pins[v - task.joints].1);
            let misfits: Vec<_> =
                extra.iter().map(|([u, v], length)| &quadrance(at(*u), at(*v)) - length).collect();
            let side = points.iter().find_map(|point| point[1].sign().filter(|sign| sign.is_ne()));
            let same = |other: &Shape<Point>| {
                let mut gaps = other.points.iter().zip(&points).flat_map(|(p, q)| arrow(p, q));
                gaps.all(|gap| gap.sign().is_none())
            };
            let wanted = !(task.flat && side == Some(Ordering::Less) || shapes.iter().any(same));
            if wanted && self.vanish(&misfits, 2, &String::new)? {
                shapes.push(Shape { points, flat: false });
            }
        }
        Ok(shapes)
    }

    /// The root near this one, in balls as wide as its last residual and its condition make them.
    /// The residuals have full precision, so each round gains most of the bits of a float.
    fn refine(
        &mut self,
        task: &Task<Self>,
        start: &[[f64; 2]],
        pins: &[[f64; 2]],
        scale: f64,
    ) -> Option<Vec<Point>> {
        let (size, bits) = (2 * task.joints, self.bits);
        let inverse = inverse_jacobian(task, &[start, pins].concat())?;
        let norm = inverse.iter().map(|entry| entry.re.abs()).sum::<f64>();
        if norm * scale > MAX_CONDITION {
            return None;
        }
        let float = |x: f64| Some(Ball::from_rational(&Rational::try_from(x).ok()?, bits + 64));
        let mut x: Vec<Ball> = start.iter().flatten().map(|&x| float(x)).collect::<Option<_>>()?;
        let point =
            |x: &[Ball]| -> Point { Rc::new([0, 1].map(|i| Number::near(x[i].clone(), bits))) };
        let enough = 2 * scale.log2() as isize - bits as isize;
        for _ in 0..bits / 4 {
            if self.cx.is_cancelled() {
                break;
            }
            let mut points: Vec<Point> = x.chunks(2).map(point).collect();
            points.extend(task.pins.iter().map(|pin| pin.1.clone()));
            self.charge(&points[0], size / 2);
            let residual = |([u, v], length): &([usize; 2], Number)| {
                (length - &quadrance(&points[*u], &points[*v])).ball().into_owned()
            };
            let residuals: Vec<Ball> = task.links[..size].iter().map(residual).collect();
            let exponent = residuals.iter().filter(|r| !r.is_zero()).map(Ball::magnitude).max();
            let exponent = exponent.unwrap_or(enough).max(enough);
            if exponent == enough || residuals.iter().any(|r| !r.radius_below(exponent - 8)) {
                let reach = exponent + norm.log2() as isize + 3;
                let error = Ball::new(0.into(), 1.into(), reach, bits);
                let widened: Vec<Ball> = x.iter().map(|x| x + &error).collect();
                return Some(widened.chunks(2).map(point).collect());
            }
            let scaled: Vec<f64> = residuals.iter().map(|r| r.scaled(-exponent).to_f64()).collect();
            for (x, row) in x.iter_mut().zip(inverse.chunks(size)) {
                let shift = row.iter().zip(&scaled).map(|(entry, r)| entry.re * r).sum();
                *x = &*x + &float(shift)?.scaled(exponent);
            }
        }
        None
    }
}

/// The inverse of the Jacobian of the squared lengths, by rows.
fn inverse_jacobian(task: &Task<Exact>, points: &[[f64; 2]]) -> Option<Vec<Complex>> {
    let size = 2 * task.joints;
    let mut lu = Lu::new(size);
    for (row, &([u, v], _)) in lu.entries.chunks_mut(size).zip(&task.links) {
        for axis in 0..2 {
            let slope = 2.0 * (points[u][axis] - points[v][axis]);
            row[2 * u + axis].re = slope;
            if v < task.joints {
                row[2 * v + axis].re = -slope;
            }
        }
    }
    lu.inverse()
}
