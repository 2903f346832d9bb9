//! The plane in exact and ball arithmetic, for lengths that are exact.

mod frame;
mod group;
mod newton;
mod number;
mod surd;

use std::cmp::Ordering;
use std::rc::Rc;

use dashu_int::ops::BitTest;
pub(super) use group::Pieces;
pub(super) use number::Point;
use number::{Motion, Number, area, arrow, quadrance, turned};

use super::part::Part;
use super::plan::Step;
use super::plane::{Choice, Flow, Plane, Shape, Stop, Task, Ways};
use crate::algebra::Rational;
use crate::algebra::real::Ball;
use crate::base::Context;

/// A ball around zero passes for zero when it is this many bits below the shortest bar.
const MARGIN: isize = 128;

/// What it means that some values are zero.
type Claim<'a> = &'a dyn Fn() -> String;

pub(super) struct Exact<'a> {
    cx: &'a Context<'a>,
    bits: u32,
    /// The binary logarithm of the shortest bar that is not zero, roughly.
    shortest: isize,
    pieces: &'a mut Pieces,
    /// The first thing that was not decided exactly.
    pub doubt: Option<String>,
    /// Whether a piece was shown to have no more placements only modulo primes.
    pub unproved: bool,
    /// Whether a branch may have been left because it was not real.
    pub lost_complex: bool,
    /// Whether a group may be solved in floating point when it cannot be solved exactly.
    pub approximate: bool,
    work: u64,
}

/// The binary logarithms of the shortest and the longest bar that is not zero, roughly.
fn extent(part: &Part) -> [isize; 2] {
    let logarithm =
        |q: &Rational| (q.numerator().bit_len() as isize - q.denominator().bit_len() as isize) / 2;
    let all =
        || part.bars.iter().filter(|bar| !bar.squared.is_zero()).map(|bar| logarithm(&bar.squared));
    [all().min().unwrap_or(0), all().max().unwrap_or(0)]
}

/// The precision to begin with, if the result is to have `wanted` bits.
pub(super) fn first_precision(part: &Part, wanted: u32) -> u32 {
    let [shortest, longest] = extent(part);
    wanted.saturating_add(2 * (MARGIN + longest - shortest) as u32)
}

impl<'a> Exact<'a> {
    pub fn new(part: &Part, bits: u32, pieces: &'a mut Pieces, cx: &'a Context<'a>) -> Self {
        Self {
            cx,
            bits,
            shortest: extent(part)[0],
            pieces,
            doubt: None,
            unproved: false,
            lost_complex: false,
            approximate: true,
            work: 0,
        }
    }

    fn number(&self, value: &Rational) -> Number {
        Number::rational(value, self.bits)
    }

    /// The sign of a length to this power, and whether it is certain. A narrow ball around zero
    /// is taken for zero.
    fn guess(&self, value: &Number, power: isize) -> Flow<(Ordering, bool)> {
        match value.sign() {
            Some(sign) => Ok((sign, true)),
            None if value.ball().radius_below(power * self.shortest - MARGIN) => {
                Ok((Ordering::Equal, false))
            }
            None => Err(Stop::Imprecise),
        }
    }

    /// Whether all these powers of lengths are zero.
    fn vanish(&mut self, values: &[Number], power: isize, claim: Claim) -> Flow<bool> {
        if values.iter().any(|value| value.sign().is_some_and(Ordering::is_ne)) {
            return Ok(false);
        }
        for value in values {
            if !self.guess(value, power)?.1 && self.doubt.is_none() {
                self.doubt =
                    Some(format!("{} to {MARGIN} bits, which was not proved exactly", claim()));
            }
        }
        Ok(true)
    }

    /// The squared distance of two vertices, exact if a bar gives it.
    fn span(&self, part: &Part, (u, p): (usize, &Point), (v, q): (usize, &Point)) -> Number {
        part.bar(u, v).map_or_else(|| quadrance(p, q), |bar| self.given(part, bar))
    }

    /// The squared distance of two vertices as a ball with `bits` good bits.
    pub fn distance(&self, part: &Part, at: &[Point], ends: [usize; 2], bits: u32) -> Flow<Ball> {
        self.cx.checkpoint()?;
        let ball = self.within(part, at, ends).ball().into_owned();
        let size = if ball.contains_zero() { 2 * self.shortest } else { ball.magnitude() };
        if ball.radius_below(size - bits as isize) { Ok(ball) } else { Err(Stop::Imprecise) }
    }

    /// Where the circles of a single joint meet.
    fn circles(&mut self, task: &Task<Self>) -> Ways<Point> {
        let (part, links) = (task.part, &task.links);
        let pin = |link: usize| {
            let (v, point) = &task.pins[links[link].0[1] - 1];
            (*v, point)
        };
        let around =
            || format!("around {}", part.list(&Vec::from_iter(task.pins.iter().map(|at| at.0))));
        let mut pairs = (0..links.len().min(8)).flat_map(|j| (0..j).map(move |i| (i, j)));
        let bar = |&(i, j): &(usize, usize)| part.bar(pin(i).0, pin(j).0);
        let mut base =
            pairs.find(|pair| bar(pair).is_some_and(|bar| !part.bars[bar].squared.is_zero()));
        for j in 1..links.len() {
            let apart = match bar(&(0, j)) {
                _ if base.is_some() => break,
                Some(bar) => !part.bars[bar].squared.is_zero(),
                None => !self.coincide(pin(0).1, pin(j).1)?,
            };
            base = apart.then_some((0, j));
        }
        let shape = |point, flat| Shape { points: vec![point], flat };
        let Some((i, j)) = base else {
            let radius = &links[0].1;
            let differences: Vec<_> = links[1..].iter().map(|link| &link.1 - radius).collect();
            if !self.vanish(&differences, 2, &|| format!("the circles {} are one", around()))? {
                return Ok(Some(Vec::new()));
            }
            let point =
                self.vanish(std::slice::from_ref(radius), 2, &|| "a distance is zero".into())?;
            return Ok(point.then(|| vec![shape(pin(0).1.clone(), task.flat)]));
        };

        // With the base from 0 to 1 in the complex plane, the joint is at along ± i·across.
        let (base, near, far) = (self.span(part, pin(i), pin(j)), &links[i].1, &links[j].1);
        let inverse = base.inverse()?;
        let product = (&(&base + near) - far).half();
        let along = &product * &inverse;
        let height = near - &(&product * &along);
        let touch = || format!("two circles {} touch", around());
        let tangent = self.vanish(std::slice::from_ref(&height), 2, &touch)?;
        if height.sign() == Some(Ordering::Less) {
            self.lost_complex = true;
            return Ok(Some(Vec::new()));
        }
        let across =
            if tangent { self.number(&Rational::ZERO) } else { (&height * &inverse).sqrt() };
        let sides = [-&across, across].into_iter().take(if tangent || task.flat { 1 } else { 2 });
        let direction = arrow(pin(i).1, pin(j).1);
        let points: Vec<Point> =
            sides.map(|across| turned(pin(i).1, &direction, &[along.clone(), across])).collect();

        let mut misfits = vec![Vec::new(); points.len()];
        for k in (0..links.len()).filter(|&k| k != i && k != j) {
            let values: Vec<_> =
                points.iter().map(|p| &quadrance(p, pin(k).1) - &links[k].1).collect();
            // If the six distances are those of four points in a plane, the only side left fits.
            let open =
                values.iter().filter(|value| value.sign().is_none_or(Ordering::is_eq)).count();
            let proved = open == 1 && values.iter().any(|value| value.sign().is_none()) && {
                let [a, b] = [i, j].map(|end| self.span(part, pin(end), pin(k)));
                is_planar([&base, &a, near], [&b, far, &links[k].1])
            };
            for (list, value) in misfits.iter_mut().zip(values) {
                list.extend((!proved || value.sign().is_some()).then_some(value));
            }
        }
        let mut shapes = Vec::new();
        for (point, misfits) in points.into_iter().zip(misfits) {
            self.charge(&point, links.len());
            if self.vanish(&misfits, 2, &|| format!("the circles {} meet in a point", around()))? {
                shapes.push(shape(point, task.flat && tangent));
            }
        }
        Ok(Some(shapes))
    }

    /// Counts the work of some dozens of operations on numbers like these.
    fn charge(&mut self, point: &Point, times: usize) {
        let words = (point[0].size() + point[1].size()) as u64 / 128;
        self.work += times as u64 * (8 + words + words * words / 16);
    }
}

/// Whether four points are proved to lie in a plane, by their Gram determinant. The squared
/// distances are those from point 0 to 1, 2 and 3, then 1–2, 1–3 and 2–3.
fn is_planar([a, b, c]: [&Number; 3], [ab, ac, bc]: [&Number; 3]) -> bool {
    let product = |u: &Number, v: &Number, between: &Number| (&(u + v) - between).half();
    let (x, y, z) = (product(a, b, ab), product(a, c, ac), product(b, c, bc));
    let triple = &(&x * &y) * &z;
    let plus = &(&(a * b) * c) + &(&triple + &triple);
    let minus = &(&(&(&z * &z) * a) + &(&(&y * &y) * b)) + &(&(&x * &x) * c);
    (&plus - &minus).sign() == Some(Ordering::Equal)
}

impl Plane for Exact<'_> {
    type Point = Point;
    type Length = Number;

    const CONVERGES: bool = false;

    fn cx(&self) -> &Context<'_> {
        self.cx
    }

    fn origin(&self) -> Point {
        Rc::new([(); 2].map(|()| self.number(&Rational::ZERO)))
    }

    fn around(&self, centre: &Point, part: &Part, bar: usize, [p, q]: [i32; 2]) -> Point {
        let part_of = |n: i32| self.number(&(Rational::from(n) / Rational::from(p * p + q * q)));
        let radius = [self.given(part, bar).sqrt(), part_of(0)];
        turned(centre, &radius, &[part_of(q * q - p * p), part_of(2 * p * q)])
    }

    fn rough(&self, point: &Point) -> [f64; 2] {
        [point[0].to_f64(), point[1].to_f64()]
    }

    fn coincide(&mut self, p: &Point, q: &Point) -> Flow<bool> {
        self.work += 2;
        Ok(Rc::ptr_eq(p, q) || self.vanish(&arrow(p, q), 1, &|| "two vertices coincide".into())?)
    }

    fn given(&self, part: &Part, bar: usize) -> Number {
        self.number(&part.bars[bar].squared)
    }

    fn within(&self, part: &Part, points: &[Point], [u, v]: [usize; 2]) -> Number {
        self.span(part, (u, &points[u]), (v, &points[v]))
    }

    fn solve(&mut self, task: &Task<Self>) -> Ways<Point> {
        self.charge(&task.pins[0].1, 2);
        if task.joints == 1 { self.circles(task) } else { self.group(task) }
    }

    fn glue(
        &mut self,
        shape: &Shape<Point>,
        targets: &[(usize, Point)],
        flat: bool,
        spanned: bool,
    ) -> Ways<Point> {
        let fits = || "two rigid parts fit together".to_string();
        let (hinge, origin) = (&shape.points[targets[0].0], &targets[0].1);
        self.charge(hinge, 1);
        let mut second = None;
        for (i, target) in &targets[1..] {
            if second.is_none() && !self.coincide(hinge, &shape.points[*i])? {
                second = Some((&shape.points[*i], target));
            } else if second.is_none() && !spanned && !self.coincide(origin, target)? {
                return Ok(Some(Vec::new()));
            }
        }
        let Some((from, to)) = second else {
            for point in &shape.points {
                if !self.coincide(hinge, point)? {
                    return Ok(None);
                }
            }
            let points = vec![origin.clone(); shape.points.len()];
            return Ok(Some(vec![Shape { points, flat }]));
        };
        if !spanned
            && !self.vanish(&[&quadrance(hinge, from) - &quadrance(origin, to)], 2, &fits)?
        {
            return Ok(Some(Vec::new()));
        }
        let mut mirrors = vec![false, true];
        let mut others = Vec::from_iter(targets[1..].iter().filter(|at| !std::ptr::eq(&at.1, to)));
        if spanned && std::ptr::eq(to, &targets[1].1) {
            // Each other hinge is where it should be, or at its mirror image in the first two.
            for (i, target) in others.drain(..) {
                let side = area(hinge, from, &shape.points[*i]);
                let in_line = || "three hinges are in a line".into();
                if !self.vanish(std::slice::from_ref(&side), 2, &in_line)? {
                    let sides =
                        (&side * &area(origin, to, target)).sign().ok_or(Stop::Imprecise)?;
                    mirrors.retain(|&mirror| mirror == sides.is_lt());
                }
            }
        }
        self.cx.checkpoint()?;
        let mut ways = Vec::new();
        for mirror in mirrors.into_iter().take(if flat || shape.flat { 1 } else { 2 }) {
            let motion = Motion::new([hinge, from], [origin, to], mirror)?;
            let gap =
                |(i, target): &&(usize, Point)| arrow(&motion.apply(&shape.points[*i]), target);
            if self.vanish(&Vec::from_iter(others.iter().flat_map(gap)), 1, &fits)? {
                self.charge(from, shape.points.len());
                let points = shape.points.iter().map(|point| motion.apply(point)).collect();
                ways.push(Shape { points, flat: flat && shape.flat });
            }
        }
        Ok(Some(ways))
    }

    fn sift(
        &mut self,
        part: &Part,
        step: &Step,
        points: &mut [Point],
        _: &[bool],
        choices: Vec<Choice<Point>>,
    ) -> Flow<Vec<Choice<Point>>> {
        let mut kept = Vec::new();
        for mut choice in choices {
            self.cx.checkpoint()?;
            choice.exchange(points);
            let misfit = |&bar: &usize| {
                let [u, v] = part.bars[bar].ends;
                &quadrance(&points[u], &points[v]) - &self.given(part, bar)
            };
            let misfits: Vec<_> = step.checks.iter().map(misfit).collect();
            choice.exchange(points);
            let fits = || format!("the bar {} fits", part.describe(step.checks[0]));
            if self.vanish(&misfits, 2, &fits)? {
                kept.push(choice);
            }
        }
        Ok(kept)
    }

    fn doubt(&mut self, why: &str) {
        self.doubt.get_or_insert_with(|| why.into());
    }

    fn work(&self) -> u64 {
        self.work
    }
}
