//! The plane in floating point, for lengths that were measured.

mod fit;
mod relax;

pub(super) use fit::Fit;

use super::homotopy;
use super::part::Part;
use super::plan::Step;
use super::plane::{Choice, Flow, Plane, Shape, Task, Ways};
use crate::base::Context;
use relax::{Patch, excess};

type Point = [f64; 2];

/// A choice that does not fit is given more and more room: this many vertices around it may move.
/// It is given up when it fits this many times worse than both the tolerance and its best rival.
const STAGES: [(usize, f64); 5] = [(0, 100.0), (12, 8.0), (60, 4.0), (300, 2.0), (usize::MAX, 1.0)];

/// How far past the tolerance a bar may be on the way. Later bars may yet ease it.
const SLACK: f64 = 1.2;

struct Fitted<'a> {
    cx: &'a Context<'a>,
    tolerance: f64,
    /// The longest bar.
    scale: f64,
    /// Multiplies the misfits at which a choice is given up.
    patience: f64,
    slots: Vec<usize>,
    work: u64,
}

#[inline]
fn distance(p: Point, q: Point) -> f64 {
    ((p[0] - q[0]).powi(2) + (p[1] - q[1]).powi(2)).sqrt()
}

/// The bar that fits worst, and by how much it is off.
pub(super) fn worst_bar(part: &Part, points: &[Point]) -> (usize, f64) {
    let misfits = (0..part.bars.len()).map(|bar| (bar, excess(part, points, bar).abs()));
    let worse = |a: (usize, f64), b: (usize, f64)| if b.1 > a.1 || b.1.is_nan() { b } else { a };
    misfits.fold((0, 0.0), worse)
}

/// The points after the motion, reflected or not, that brings some of them nearest to their targets.
fn align(points: &[Point], targets: &[(usize, Point)], mirror: bool) -> Vec<Point> {
    let source = |p: Point| if mirror { [p[0], -p[1]] } else { p };
    let (mut from, mut to) = ([0.0; 2], [0.0; 2]);
    for &(i, target) in targets {
        for axis in 0..2 {
            from[axis] += source(points[i])[axis] / targets.len() as f64;
            to[axis] += target[axis] / targets.len() as f64;
        }
    }
    let centred = |p: Point| [source(p)[0] - from[0], source(p)[1] - from[1]];
    let (mut cos, mut sin) = (0.0, 0.0_f64);
    for &(i, target) in targets {
        let ([x, y], [u, v]) = (centred(points[i]), [target[0] - to[0], target[1] - to[1]]);
        (cos, sin) = (cos + x * u + y * v, sin + x * v - y * u);
    }
    let norm = sin.hypot(cos);
    let (cos, sin) = if norm > 0.0 { (cos / norm, sin / norm) } else { (1.0, 0.0) };
    let turn = |[x, y]: Point| [to[0] + cos * x - sin * y, to[1] + sin * x + cos * y];
    points.iter().map(|&p| turn(centred(p))).collect()
}

impl<'a> Fitted<'a> {
    pub fn new(part: &Part, tolerance: f64, patience: f64, cx: &'a Context<'a>) -> Self {
        let scale = part.scale();
        // Rounding alone leaves this much.
        let tolerance = tolerance.max(1e-13 * scale);
        Self { cx, tolerance, scale, patience, slots: Vec::new(), work: 0 }
    }

    /// How far the tolerance can move the apex of a flat triangle.
    fn sway(&self) -> f64 {
        self.tolerance + (self.tolerance * self.scale).sqrt()
    }

    /// Points nearer than this are the same.
    fn resolution(&self) -> f64 {
        self.tolerance.clamp(1e-9 * self.scale, 1e-2 * self.scale)
    }

    /// Fits every vertex but the fixed ones, and tells whether all bars are within the tolerance.
    fn polish(&mut self, part: &Part, points: &mut [Point], fixed: &[usize]) -> bool {
        let all = vec![true; part.order()];
        let patch = Patch::around(part, &[0], usize::MAX, &all, fixed, &mut self.slots);
        self.work += patch.relax(points, 1e-7, 1e-15 * self.scale, self.cx);
        worst_bar(part, points).1 <= self.tolerance
    }

    /// Where the two circles meet that cross most squarely, or else nearly touch.
    fn circles(&self, task: &Task<Self>) -> Option<Vec<Shape<Point>>> {
        let circles: Vec<(Point, f64)> =
            task.links.iter().map(|&([_, pin], radius)| (task.pins[pin - 1].1, radius)).collect();
        let mut best: Option<(f64, Point, Point)> = None;
        for (i, &(p, r)) in circles.iter().enumerate() {
            for &(q, s) in circles[..i].iter().take(8) {
                let d = distance(p, q);
                if d <= self.tolerance.min(1e-2 * r.max(s)) {
                    continue;
                }
                let along = (d * d + r * r - s * s) / (2.0 * d);
                let gap = (d - r - s).max((r - s).abs() - d);
                let height = (r * r - along * along).max(0.0).sqrt();
                let merit =
                    if gap < 0.0 && height > 0.0 { height * d / (r * s) } else { -gap.abs() };
                if best.is_none_or(|best| merit > best.0) {
                    let (u, along) = ([(q[0] - p[0]) / d, (q[1] - p[1]) / d], along.clamp(-r, r));
                    let foot = [p[0] + along * u[0], p[1] + along * u[1]];
                    // Less than this is the square root of a rounding error.
                    let height = if height < 1e-7 * r.min(s) { 0.0 } else { height };
                    best = Some((merit, foot, [-height * u[1], height * u[0]]));
                }
            }
        }
        let shape = |point, flat| Shape { points: vec![point], flat };
        let Some((_, foot, rise)) = best else {
            let (centre, radius) = circles[0];
            let agree =
                circles.iter().all(|other| (other.1 - radius).abs() <= 3.0 * self.tolerance);
            let point = radius <= self.tolerance;
            return (!agree || point).then(|| vec![shape(centre, task.flat)]);
        };
        if rise == [0.0; 2] {
            return Some(vec![shape(foot, task.flat)]);
        }
        let sides = [1.0, -1.0].into_iter().take(if task.flat { 1 } else { 2 });
        Some(sides.map(|side| shape([0, 1].map(|i| foot[i] + side * rise[i]), false)).collect())
    }

    /// Relaxes a patch with the choice in place. The choice takes the result, and the misfit is given.
    fn try_out(&mut self, patch: &Patch, points: &mut [Point], choice: &mut Choice<Point>) -> f64 {
        let before: Vec<Point> = patch.free.iter().map(|&v| points[v]).collect();
        choice.exchange(points);
        self.work += patch.relax(points, 0.02, 1e-4 * self.tolerance, self.cx);
        let misfit = patch.worst(points);
        choice.moves = patch.free.iter().map(|&v| (v, points[v])).collect();
        patch.free.iter().zip(before).for_each(|(&v, point)| points[v] = point);
        misfit
    }

    /// Whether a choice fits only because it has thrown an earlier vertex to another position,
    /// which the search reaches by another branch.
    fn overturns(&self, part: &Part, points: &[Point], moves: &[(usize, Point)]) -> bool {
        moves.iter().any(|&(v, point)| {
            let longest = part.stars[v].iter().map(|at| part.lengths[at.1]).fold(0.0, f64::max);
            let play = 10.0 * self.tolerance + 3.0 * (self.tolerance * longest).sqrt();
            distance(points[v], point) > self.patience * play
        })
    }

    /// Whether two choices are one: they have met, or they may slide into each other and do.
    fn merges(
        &self,
        step: &Step,
        slides: bool,
        own: &Patch,
        points: &mut [Point],
        pair: [&Choice<Point>; 2],
    ) -> bool {
        let both = || pair[0].moves.iter().zip(&pair[1].moves).take(step.placed.len());
        if both().all(|(a, b)| distance(a.1, b.1) <= self.resolution()) {
            return true;
        }
        if !slides {
            return false;
        }
        let mut middle = pair[0].clone();
        middle.moves[0].1 = [0, 1].map(|i| (pair[0].moves[0].1[i] + pair[1].moves[0].1[i]) / 2.0);
        middle.exchange(points);
        let fits = own.worst(points) <= self.tolerance;
        middle.exchange(points);
        fits
    }
}

impl Plane for Fitted<'_> {
    type Point = Point;
    type Length = f64;

    const CONVERGES: bool = true;

    fn cx(&self) -> &Context<'_> {
        self.cx
    }

    fn origin(&self) -> Point {
        [0.0; 2]
    }

    fn around(&self, centre: &Point, part: &Part, bar: usize, t: [i32; 2]) -> Point {
        let [p, q] = t.map(f64::from);
        let radius = part.lengths[bar] / (p * p + q * q);
        [centre[0] + radius * (q * q - p * p), centre[1] + radius * 2.0 * p * q]
    }

    fn rough(&self, point: &Point) -> Point {
        *point
    }

    fn coincide(&mut self, p: &Point, q: &Point) -> Flow<bool> {
        Ok(distance(*p, *q) <= self.resolution())
    }

    fn given(&self, part: &Part, bar: usize) -> f64 {
        part.lengths[bar]
    }

    fn within(&self, _: &Part, points: &[Point], [u, v]: [usize; 2]) -> f64 {
        distance(points[u], points[v])
    }

    fn solve(&mut self, task: &Task<Self>) -> Ways<Point> {
        self.work += 2;
        if task.joints == 1 {
            return Ok(self.circles(task));
        }
        let pins: Vec<Point> = task.pins.iter().map(|pin| pin.1).collect();
        if pins.iter().all(|&pin| distance(pin, pins[0]) <= self.resolution()) {
            return Ok(None);
        }
        let mut shapes = Vec::new();
        let links = &task.links[..2 * task.joints];
        for root in homotopy::roots(&pins, links, &mut self.work, self.cx)? {
            // Noise can part a double root into two complex ones.
            if root.imaginary <= 4.0 * self.patience * self.sway() + 1e-5 * self.scale {
                let mut points = root.points;
                let side = points.iter().map(|p| p[1]).find(|y| y.abs() > 1e-6 * self.scale);
                let flat = task.flat && side.is_none();
                points.iter_mut().filter(|_| flat).for_each(|point| point[1] = 0.0);
                if !task.flat || side.is_none_or(|y| y > 0.0) {
                    shapes.push(Shape { points, flat });
                }
            }
        }
        Ok(Some(shapes))
    }

    fn glue(
        &mut self,
        shape: &Shape<Point>,
        targets: &[(usize, Point)],
        flat: bool,
        _: bool,
    ) -> Ways<Point> {
        self.work += 1 + shape.points.len() as u64 / 20;
        let hinge = shape.points[targets[0].0];
        let near = |p: Point, q: Point| distance(p, q) <= self.resolution();
        let spins = |&(i, target): &(usize, Point)| {
            near(target, targets[0].1) && near(shape.points[i], hinge)
        };
        if targets.iter().all(spins) && !shape.points.iter().all(|&p| near(p, hinge)) {
            return Ok(None);
        }
        let sides = [false, true].into_iter().take(if flat || shape.flat { 1 } else { 2 });
        let flat = flat && shape.flat;
        let lay = |mirror| Shape { points: align(&shape.points, targets, mirror), flat };
        Ok(Some(sides.map(lay).collect()))
    }

    fn sift(
        &mut self,
        part: &Part,
        step: &Step,
        points: &mut [Point],
        placed: &[bool],
        choices: Vec<Choice<Point>>,
    ) -> Flow<Vec<Choice<Point>>> {
        let mut rivals: Vec<_> =
            choices.into_iter().map(|choice| (f64::INFINITY, choice)).collect();
        let own = Patch::around(part, &step.placed, 0, placed, &[], &mut self.slots);
        let fits = SLACK * self.tolerance;
        let hopeless = self.patience * (100.0 * self.tolerance + 8.0 * self.sway());
        for (stage, (size, ratio)) in STAGES.into_iter().enumerate() {
            // Even a choice that fits is shared out among its neighbours, so that no error builds up.
            let enough = if stage == 1 { 1e-2 * self.tolerance } else { fits };
            if rivals.iter().all(|rival| rival.0 <= enough) {
                break;
            }
            let size = size.saturating_add(step.placed.len());
            let patch = Patch::around(part, &step.placed, size, placed, &[], &mut self.slots);
            for (misfit, choice) in rivals.iter_mut().filter(|rival| rival.0 > enough) {
                *misfit = self.try_out(&patch, points, choice);
            }
            let best = rivals.iter().map(|rival| rival.0).fold(f64::INFINITY, f64::min);
            let bound = (self.patience * ratio * best.max(self.tolerance)).min(hopeless);
            rivals.retain(|rival| rival.0 <= bound.max(fits));
            if patch.free.len() < size {
                break;
            }
        }
        rivals.retain(|rival| rival.0 <= fits);
        let calm = |rival: &(f64, Choice<Point>)| {
            !self.overturns(part, points, &rival.1.moves[step.placed.len()..])
        };
        if rivals.iter().any(calm) {
            rivals.retain(calm);
        }
        // Both sides of a nearly flat vertex are followed if later bars may tell them apart.
        let last = |v: usize| part.stars[v].iter().all(|at| placed[at.0]);
        let slides = !step.unchecked && step.placed.len() == 1 && last(step.placed[0]);
        let mut kept: Vec<Choice<Point>> = Vec::new();
        // The best first: it is the likeliest to last.
        rivals.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, choice) in rivals {
            self.cx.checkpoint()?;
            self.work += kept.len() as u64 / 50;
            if !kept.iter().any(|other| self.merges(step, slides, &own, points, [other, &choice])) {
                kept.push(choice);
            }
        }
        Ok(kept)
    }

    fn finish(&mut self, part: &Part, points: &mut [Point]) -> bool {
        self.polish(part, points, &[])
    }

    fn congruent(&self, a: &[Point], b: &[Point], hint: usize) -> bool {
        let same = self.resolution().max(1e-6 * self.scale);
        let agree = |(p, q): (&Point, &Point)| {
            (distance(*p, a[hint]) - distance(*q, b[hint])).abs() <= 2.0 * same
        };
        if !a.iter().zip(b).all(agree) {
            return false;
        }
        let targets: Vec<_> = b.iter().copied().enumerate().collect();
        let covers = |mirror| {
            align(a, &targets, mirror).iter().zip(b).all(|(p, q)| distance(*p, *q) <= same)
        };
        covers(false) || covers(true)
    }

    fn work(&self) -> u64 {
        self.work
    }
}
