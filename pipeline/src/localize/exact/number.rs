//! Real numbers that stay exact for as long as that is cheap, and points and motions made of them.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};
use std::rc::Rc;

use super::surd::Surd;
use crate::algebra::Rational;
use crate::algebra::real::Ball;
use crate::localize::plane::{Flow, Stop};

#[derive(Clone)]
pub(in crate::localize) struct Number {
    value: Value,
    /// The precision that it takes when it becomes a ball.
    bits: u32,
}

#[derive(Clone)]
enum Value {
    Exact(Surd),
    Near(Ball),
}

/// Points are shared, so that placements that differ in few vertices cost little.
pub(in crate::localize) type Point = Rc<[Number; 2]>;

impl Number {
    pub(super) fn rational(value: &Rational, bits: u32) -> Self {
        Self { value: Value::Exact(Surd::rational(value.clone())), bits }
    }

    pub(super) fn near(ball: Ball, bits: u32) -> Self {
        Self { value: Value::Near(ball), bits }
    }

    fn exact(surd: Surd, bits: u32) -> Self {
        let value =
            if surd.size().is_some() { Value::Exact(surd) } else { Value::Near(surd.ball(bits)) };
        Self { value, bits }
    }

    pub(super) fn ball(&self) -> Cow<'_, Ball> {
        match &self.value {
            Value::Exact(surd) => Cow::Owned(surd.ball(self.bits)),
            Value::Near(ball) => Cow::Borrowed(ball),
        }
    }

    pub(super) fn to_rational(&self) -> Option<Rational> {
        match &self.value {
            Value::Exact(surd) => surd.to_rational(),
            Value::Near(_) => None,
        }
    }

    pub(super) fn to_f64(&self) -> f64 {
        match &self.value {
            Value::Exact(surd) => surd.ball(80).to_f64(),
            Value::Near(ball) => ball.to_f64(),
        }
    }

    /// The bits that arithmetic on it has to handle.
    pub(super) fn size(&self) -> usize {
        match &self.value {
            Value::Exact(surd) => 2 * surd.size().unwrap_or(0),
            Value::Near(_) => self.bits as usize,
        }
    }

    /// How it compares with zero, if that is certain.
    pub(super) fn sign(&self) -> Option<Ordering> {
        match &self.value {
            Value::Exact(surd) => Some(surd.sign()),
            Value::Near(ball) => ball.sign(),
        }
    }

    fn is_zero(&self) -> bool {
        matches!(&self.value, Value::Exact(surd) if surd.is_zero())
    }

    /// The inverse of a number that is known not to be zero.
    pub(super) fn inverse(&self) -> Flow<Self> {
        if let Value::Exact(surd) = &self.value
            && let Some(inverse) = surd.inverse()
        {
            return Ok(Self::exact(inverse, self.bits));
        }
        let one = Ball::from_integer(&1.into(), self.bits);
        Ok(Self::near(one.divide(&self.ball()).ok_or(Stop::Imprecise)?, self.bits))
    }

    /// The square root of a number that is known not to be negative.
    pub(super) fn sqrt(&self) -> Self {
        if let Value::Exact(surd) = &self.value
            && let Some(root) = surd.sqrt()
        {
            return Self::exact(root, self.bits);
        }
        Self::near(self.ball().sqrt().unwrap_or_else(Ball::zero), self.bits)
    }

    pub(super) fn half(&self) -> Self {
        self * &Self::rational(&Rational::from_parts(1.into(), 2u8.into()), self.bits)
    }
}

impl Add for &Number {
    type Output = Number;

    fn add(self, other: &Number) -> Number {
        match (&self.value, &other.value) {
            (Value::Exact(a), Value::Exact(b)) => Number::exact(a.clone().plus(b), self.bits),
            _ => Number::near(&*self.ball() + &*other.ball(), self.bits),
        }
    }
}

impl Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        match &self.value {
            Value::Exact(surd) => Number { value: Value::Exact(surd.negated()), bits: self.bits },
            Value::Near(ball) => Number::near(-ball, self.bits),
        }
    }
}

impl Sub for &Number {
    type Output = Number;

    fn sub(self, other: &Number) -> Number {
        self + &-other
    }
}

impl Mul for &Number {
    type Output = Number;

    fn mul(self, other: &Number) -> Number {
        match (&self.value, &other.value) {
            (Value::Exact(a), Value::Exact(b)) => Number::exact(a.times(b), self.bits),
            _ if self.is_zero() || other.is_zero() => Number::exact(Surd::default(), self.bits),
            _ => Number::near(&*self.ball() * &*other.ball(), self.bits),
        }
    }
}

/// The vector from `p` to `q`.
pub(super) fn arrow(p: &[Number; 2], q: &[Number; 2]) -> [Number; 2] {
    [&q[0] - &p[0], &q[1] - &p[1]]
}

pub(super) fn dot(a: &[Number; 2], b: &[Number; 2]) -> Number {
    &(&a[0] * &b[0]) + &(&a[1] * &b[1])
}

pub(super) fn cross(a: &[Number; 2], b: &[Number; 2]) -> Number {
    &(&a[0] * &b[1]) - &(&a[1] * &b[0])
}

/// The squared distance.
pub(super) fn quadrance(p: &[Number; 2], q: &[Number; 2]) -> Number {
    let arrow = arrow(p, q);
    dot(&arrow, &arrow)
}

/// Twice the signed area of a triangle.
pub(super) fn area(p: &[Number; 2], q: &[Number; 2], r: &[Number; 2]) -> Number {
    cross(&arrow(p, q), &arrow(p, r))
}

/// `base` plus the product of two complex numbers.
pub(super) fn turned(base: &[Number; 2], a: &[Number; 2], b: &[Number; 2]) -> Point {
    let product = [&(&a[0] * &b[0]) - &(&a[1] * &b[1]), &(&a[0] * &b[1]) + &(&a[1] * &b[0])];
    Rc::new([&base[0] + &product[0], &base[1] + &product[1]])
}

/// A congruence of the plane.
pub(super) struct Motion {
    from: Point,
    to: Point,
    turn: [Number; 2],
    mirror: bool,
}

impl Motion {
    /// One of the two that take a pair of distinct points to another pair as far apart.
    pub fn new(from: [&Point; 2], to: [&Point; 2], mirror: bool) -> Flow<Self> {
        let (mut source, target) = (arrow(from[0], from[1]), arrow(to[0], to[1]));
        if mirror {
            source[1] = -&source[1];
        }
        let inverse = dot(&source, &source).inverse()?;
        let turn = [&dot(&source, &target) * &inverse, &cross(&source, &target) * &inverse];
        Ok(Self { from: from[0].clone(), to: to[0].clone(), turn, mirror })
    }

    /// The same followed by a shift, so that it takes `from` to `to`.
    pub fn through(self, from: &Point, to: &Point) -> Self {
        Self { from: from.clone(), to: to.clone(), ..self }
    }

    pub fn apply(&self, point: &Point) -> Point {
        let mut arrow = arrow(&self.from, point);
        if self.mirror {
            arrow[1] = -&arrow[1];
        }
        turned(&self.to, &self.turn, &arrow)
    }
}
