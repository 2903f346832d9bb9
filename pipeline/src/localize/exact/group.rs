//! A group of joints whose distances are rational, solved exactly as one piece with its pins.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::rc::Rc;

use dashu_int::ops::BitTest;
use itertools::Itertools;

use super::Exact;
use super::number::{Motion, Number, Point, area, quadrance};
use crate::algebra::Rational;
use crate::base::{Cause, Message};
use crate::localize::homotopy;
use crate::localize::part::Part;
use crate::localize::piece::{self, Link, Piece, Solution};
use crate::localize::plane::{Flow, Plane, Shape, Stop, Task, Ways};

/// Each pin past the third doubles the work of a piece, which a group in floating point is spared.
const MAX_VERTICES_WITH_MANY_PINS: usize = 10;

/// The pieces solved so far, by their bars. They outlast a change of precision.
#[derive(Default)]
pub(in crate::localize) struct Pieces(HashMap<Vec<Link>, Solved>);

type Shapes = Rc<Vec<Shape<Point>>>;

struct Solved {
    /// Or the limit that it is past.
    piece: Result<Rc<Piece>, (Cause, Message)>,
    /// The real placements, and their precision.
    shapes: (u32, Shapes),
}

/// A task as a framework: its joints, then its pins, each of those joined to the two of the base.
struct Pinned {
    bars: Vec<Link>,
    base: [usize; 2],
    /// The pins that are off the line of the base.
    off_line: Vec<usize>,
}

/// Whether a triangle with these squared sides is flat.
fn is_flat(a: &Rational, b: &Rational, c: &Rational) -> bool {
    (a + b - c).sqr() == Rational::from(4) * a * b
}

impl Exact<'_> {
    /// Every position of two joints or more.
    pub(super) fn group(&mut self, task: &Task<Self>) -> Ways<Point> {
        let mut apart = false;
        for pin in &task.pins[1..] {
            apart = apart || !self.coincide(&task.pins[0].1, &pin.1)?;
        }
        if !apart {
            return Ok(None);
        }
        let fallback = self.approximate && task.joints <= homotopy::MAX_JOINTS;
        match self.pinned(task).map(|pinned| self.exact_group(task, &pinned)) {
            Some(Err(Stop::Failed(fault))) if fallback && fault.cause().is_limit() => {}
            Some(result) => return result,
            None if self.approximate => {}
            None => return Err(Cause::Undecided.fault("a group has irrational distances").into()),
        }
        self.lost_complex = true;
        self.approximate(task).map(Some)
    }

    /// The task as a framework, if the distances that it needs are rational.
    fn pinned(&self, task: &Task<Self>) -> Option<Pinned> {
        let (joints, pins) = (task.joints, &task.pins);
        if pins.len() > 3 && joints + pins.len() > MAX_VERTICES_WITH_MANY_PINS {
            return None;
        }
        let span = |i: usize, j: usize| {
            self.span(task.part, (pins[i].0, &pins[i].1), (pins[j].0, &pins[j].1)).to_rational()
        };
        let apart = |j| Some((j, span(0, j).filter(|squared| !squared.is_zero())?));
        let (second, base) = (1..pins.len()).find_map(apart)?;
        let mut pinned = Pinned { bars: Vec::new(), base: [0, second], off_line: Vec::new() };
        for (ends, length) in &task.links {
            pinned.bars.push((*ends, length.to_rational()?));
        }
        for k in (1..pins.len()).filter(|&k| k != second) {
            let (near, far) = (span(0, k)?, span(second, k)?);
            pinned.off_line.extend((!is_flat(&base, &near, &far)).then_some(k));
            let [first, second, k] = [0, second, k].map(|pin| joints + pin);
            pinned.bars.extend([([first, k], near), ([second, k], far)]);
        }
        pinned.bars.push(([joints, joints + second], base));
        Some(pinned)
    }

    fn exact_group(&mut self, task: &Task<Self>, pinned: &Pinned) -> Ways<Point> {
        let (piece, shapes) = self.piece(task.joints + task.pins.len(), &pinned.bars)?;
        let Piece::Finite { complex, proved, .. } = *piece else { return Ok(None) };
        self.lost_complex |= complex != Some(shapes.len() as u64);
        self.unproved |= !proved;
        let to = pinned.base.map(|pin| &task.pins[pin].1);
        let mut ways = Vec::new();
        for shape in shapes.iter() {
            self.cx.checkpoint()?;
            let (joints, pins) = shape.points.split_at(task.joints);
            let from = pinned.base.map(|pin| &pins[pin]);
            // A pin is where it should be, or at its mirror image in the base.
            let mut mirrors = vec![false, true];
            for &pin in &pinned.off_line {
                let sides =
                    &area(from[0], from[1], &pins[pin]) * &area(to[0], to[1], &task.pins[pin].1);
                let opposite = sides.sign().ok_or(Stop::Imprecise)?.is_lt();
                mirrors.retain(|&mirror| mirror == opposite);
            }
            for mirror in mirrors.into_iter().take(if task.flat || shape.flat { 1 } else { 2 }) {
                self.charge(to[0], joints.len());
                let motion = Motion::new(from, to, mirror)?;
                let points = joints.iter().map(|point| motion.apply(point)).collect();
                ways.push(Shape { points, flat: task.flat && shape.flat });
            }
        }
        Ok(Some(ways))
    }

    /// The placements of a small framework, solved at once; the number of complex ones; and
    /// whether it is proved that none is missing.
    pub fn whole(&mut self, part: &Part) -> Flow<(Vec<Shape<Point>>, Option<u64>, bool)> {
        let bars: Vec<_> = part.bars.iter().map(|bar| (bar.ends, bar.squared.clone())).collect();
        let (piece, shapes) = self.piece(part.order(), &bars)?;
        match *piece {
            Piece::Moves => Err(Stop::Moves(String::new())),
            Piece::Finite { complex, proved, .. } => Ok((shapes.to_vec(), complex, proved)),
        }
    }

    /// How many complex positions the joints have, and how many of those lie on a line with the
    /// pins, which are all joined by bars.
    pub fn census(&mut self, task: &Task<Self>) -> Option<[u64; 2]> {
        let pinned = self.pinned(task).filter(|_| task.pins.len() <= 3)?;
        if let [(_, a), (_, b), (_, c)] = &pinned.bars[..] {
            return (!a.is_zero() && !b.is_zero())
                .then(|| if is_flat(a, b, c) { [1, 1] } else { [2, 0] });
        }
        let (piece, shapes) = self.piece(task.joints + task.pins.len(), &pinned.bars).ok()?;
        let Piece::Finite { complex: Some(complex), .. } = *piece else { return None };
        let flat = shapes.iter().filter(|shape| shape.flat).count() as u64;
        Some(if pinned.off_line.is_empty() { [2 * complex - flat, flat] } else { [complex, 0] })
    }

    fn piece(&mut self, order: usize, bars: &[Link]) -> Flow<(Rc<Piece>, Shapes)> {
        let mut solved = if let Some(solved) = self.pieces.0.remove(bars) {
            solved
        } else {
            self.work += 100 << order.min(16);
            let piece = match piece::solve(order, bars, self.cx) {
                Ok(piece) => Ok(Rc::new(piece)),
                Err(fault) if fault.cause().is_limit() => Err((fault.cause(), fault.message())),
                Err(fault) => return Err(fault.into()),
            };
            Solved { piece, shapes: (0, Rc::default()) }
        };
        if let Ok(Piece::Finite { real, .. }) = solved.piece.as_deref()
            && solved.shapes.0 != self.bits
        {
            solved.shapes = (self.bits, Rc::new(self.shapes(real, bars)?));
        }
        let result = solved.piece.clone().map(|piece| (piece, solved.shapes.1.clone()));
        self.pieces.0.insert(bars.to_vec(), solved);
        Ok(result.map_err(|(cause, why)| cause.fault(why))?)
    }

    fn shapes(&self, solutions: &[Solution], bars: &[Link]) -> Flow<Vec<Shape<Point>>> {
        // Twice the bits of a fraction are needed to recognise it.
        let size = |q: &Rational| q.numerator().bit_len() + q.denominator().bit_len();
        let longest = bars.iter().map(|bar| size(&bar.1)).max().unwrap_or(0).min(2048) as u32;
        let shape = |solution: &Solution| {
            let point = |p: [_; 2]| Rc::new(p.map(|ball| Number::near(ball, self.bits)));
            let balls = solution.points(self.bits.max(2 * longest + 64), self.cx)?;
            let points = balls.into_iter().map(point).collect();
            Ok(Shape { points, flat: solution.is_collinear() })
        };
        let mut shapes = solutions.iter().map(shape).collect::<Flow<Vec<_>>>()?;
        for i in 0..shapes.len() {
            self.cx.checkpoint()?;
            let Some(exact) = self.recognise(&shapes[i].points, bars) else { continue };
            // It is a placement. As it is none of the others, it is this one.
            let differs = |other: &[Point]| {
                (0..exact.len()).tuple_combinations().any(|(u, v)| {
                    let gap = &quadrance(&exact[u], &exact[v]) - &quadrance(&other[u], &other[v]);
                    gap.sign().is_some_and(Ordering::is_ne)
                })
            };
            if shapes.iter().enumerate().all(|(j, other)| j == i || differs(&other.points)) {
                shapes[i].points = exact;
            }
        }
        Ok(shapes)
    }

    /// An exact placement with the rational distances that these points seem to have, as those of
    /// integer coordinates do.
    fn recognise(&self, points: &[Point], bars: &[Link]) -> Option<Vec<Point>> {
        let ([u, v], base) = bars.iter().find(|bar| !bar.1.is_zero())?;
        let guess = |p: &Point, q: &Point| {
            let ball = quadrance(p, q).ball().into_owned();
            if ball.contains_zero() {
                return Some(self.number(&Rational::ZERO));
            }
            let (lower, upper) = (ball.lower(), ball.upper());
            let width = &upper - &lower;
            let simplest = Rational::simplest_in(lower, upper);
            // Every interval holds a fraction whose denominator squared is about its inverse width.
            let telling =
                width * simplest.denominator().sqr() * Rational::from(1u32 << 24) < Rational::ONE;
            telling.then(|| self.number(&simplest))
        };
        let base = self.number(base);
        let inverse = base.sqrt().inverse().ok()?;
        let mut exact: Vec<Point> = Vec::new();
        for point in points {
            let (near, far) = (guess(point, &points[*u])?, guess(point, &points[*v])?);
            let x = &(&(&base + &near) - &far).half() * &inverse;
            let height = &near - &(&x * &x);
            height.sign().filter(|sign| sign.is_ge())?;
            let below = area(&points[*u], &points[*v], point).sign() == Some(Ordering::Less);
            exact.push(Rc::new([x, if below { -&height.sqrt() } else { height.sqrt() }]));
        }
        let fits = |([u, v], squared): &Link| {
            quadrance(&exact[*u], &exact[*v]).to_rational().as_ref() == Some(squared)
        };
        bars.iter().all(fits).then_some(exact)
    }
}
