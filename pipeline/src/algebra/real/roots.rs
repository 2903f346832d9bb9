//! Real roots of integer polynomials: isolated by Descartes' rule of signs, refined by secants.

use std::cmp::Ordering;
use std::sync::Arc;

use dashu_int::ops::BitTest;

use super::ball::{dyadic, shifted};
use super::{Ball, dense};
use crate::algebra::{Integer, Rational};
use crate::base::{Context, Result};

/// A real algebraic number: the only root of a squarefree polynomial in an interval.
#[derive(Clone, Debug)]
pub(crate) struct RealRoot {
    polynomial: Arc<Vec<Integer>>,
    /// The root is in the open interval `(low, low + 1) · 2^exponent`, or is its lower end.
    low: Integer,
    exponent: isize,
    /// The polynomial's sign between the lower end and the root; `Equal` if they are the same.
    before: Ordering,
}

/// The distinct real roots, ascending, of a polynomial given from its constant upwards.
/// The zero polynomial is given none.
pub(crate) fn real_roots(coefficients: &[Integer], cx: &Context) -> Result<Vec<RealRoot>> {
    let polynomial = Arc::new(dense::squarefree(&dense::trimmed(coefficients.to_vec()), cx)?);
    let Some((lead, rest)) = polynomial.split_last() else { return Ok(Vec::new()) };
    // Fujiwara's bound: every root is smaller than 2^bound.
    let mut bound = 1;
    for (gap, c) in rest.iter().rev().enumerate() {
        bound = bound.max((c.bit_len() + 1).saturating_sub(lead.bit_len()).div_ceil(gap + 1) + 1);
    }
    // Each entry is an interval, with the polynomial carried from it to [0, 1).
    let right: Vec<_> = polynomial.iter().enumerate().map(|(i, c)| c << (bound * i)).collect();
    let left = mirrored(translated(mirrored(right.clone())));
    let mut pending =
        vec![(Integer::ZERO, bound as isize, right), (Integer::NEG_ONE, bound as isize, left)];
    let mut roots = Vec::new();
    while let Some((low, exponent, mut local)) = pending.pop() {
        cx.checkpoint()?;
        let root = |before| RealRoot {
            polynomial: polynomial.clone(),
            low: low.clone(),
            exponent,
            before,
        };
        if local[0].is_zero() {
            roots.push(root(Ordering::Equal));
            local.remove(0);
        }
        match sign_changes(&translated(local.iter().rev().cloned().collect())) {
            0 => {}
            1 => roots.push(root(local[0].cmp(&Integer::ZERO))),
            _ => {
                let degree = local.len() - 1;
                let left: Vec<_> =
                    local.iter().enumerate().map(|(i, c)| c << (degree - i)).collect();
                pending.push(((&low << 1) + 1u8, exponent - 1, translated(left.clone())));
                pending.push((low << 1, exponent - 1, left));
            }
        }
    }
    Ok(roots)
}

/// `f(x + 1)`.
fn translated(mut f: Vec<Integer>) -> Vec<Integer> {
    for start in 1..f.len() {
        for i in (start..f.len()).rev() {
            let (below, above) = f.split_at_mut(i);
            below[i - 1] += &above[0];
        }
    }
    f
}

/// `f(−x)`.
fn mirrored(mut f: Vec<Integer>) -> Vec<Integer> {
    f.iter_mut().skip(1).step_by(2).for_each(|c| *c = -&*c);
    f
}

fn sign_changes(f: &[Integer]) -> usize {
    let signs: Vec<_> = f.iter().filter(|c| !c.is_zero()).map(Integer::sign).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// The value of `f` at `point · 2^exponent`, with a certain sign and about `bits` correct bits.
fn value(f: &[Integer], point: &Integer, exponent: isize, bits: usize) -> Ball {
    let mut precision = (point.bit_len() + bits + 128) as u32;
    loop {
        // With enough bits nothing is rounded, so this ends at a root too.
        let x = Ball::new(point.clone(), Integer::ZERO, exponent, precision);
        let value = dense::evaluate(f, &x, precision);
        if value.radius_below(value.magnitude() - bits as isize - 4) {
            return value;
        }
        precision *= 2;
    }
}

impl RealRoot {
    /// The root in a ball of radius at most `2^−bits` times its size.
    pub(crate) fn ball(&self, bits: u32) -> Ball {
        let mut root = self.clone();
        root.refine(bits);
        let radius = Integer::from(u8::from(root.before != Ordering::Equal));
        Ball::new((root.low << 1) + &radius, radius, root.exponent - 1, bits + 8)
    }

    /// Narrows the interval, so that balls of up to `bits` bits come at once.
    pub(crate) fn refine(&mut self, bits: u32) {
        let mut stride = 2;
        while self.before != Ordering::Equal && self.low.bit_len() < bits as usize + 2 {
            stride = stride.min(bits as usize + 3 - self.low.bit_len());
            if self.follow_secant(stride) {
                stride *= 2;
            } else {
                stride = (stride / 2).max(2);
                self.narrow(1, Integer::ONE);
            }
        }
    }

    /// Abbott's step: of `2^stride` equal parts, tries those beside the secant's zero.
    fn follow_secant(&mut self, stride: usize) -> bool {
        let at = |point: &Integer| value(&self.polynomial, point, self.exponent, stride);
        let (first, last) = (at(&self.low), at(&(&self.low + 1u8)));
        let Some(fraction) = first.divide(&(&first - &last)) else { return false };
        let nearest = (fraction.floor_scaled(stride as isize + 1) + 1u8) >> 1;
        self.narrow(stride, nearest.clamp(Integer::ONE, (Integer::ONE << stride) - 1u8))
    }

    /// Moves to one of the two parts beside the inner point `cut` of `2^stride`, if it has the root.
    fn narrow(&mut self, stride: usize, cut: Integer) -> bool {
        let (start, exponent) = (&self.low << stride, self.exponent - stride as isize);
        let end = &start + (Integer::ONE << stride);
        let locate = |point: &Integer| {
            if *point == start {
                return Ordering::Less;
            } else if *point == end {
                return Ordering::Greater;
            }
            match value(&self.polynomial, point, exponent, 0).sign() {
                Some(Ordering::Equal) => Ordering::Equal,
                sign if sign == Some(self.before) => Ordering::Less,
                _ => Ordering::Greater,
            }
        };
        let cut = &start + cut;
        let side = locate(&cut);
        let beside = &cut - side as i8;
        let other = if side == Ordering::Equal { side } else { locate(&beside) };
        if other == Ordering::Equal {
            (self.low, self.before) = (beside, other);
        } else if other == side {
            return false;
        } else {
            self.low = cut.min(beside);
        }
        self.exponent = exponent;
        true
    }

    /// The exact value, if it is rational.
    pub(crate) fn rational(&self) -> Option<Rational> {
        // A rational root times the leading coefficient is an integer.
        let lead = self.polynomial.last()?;
        let size = self.ball(8).magnitude().max(0) as usize;
        let mut root = self.clone();
        root.refine((lead.bit_len() + size + 4) as u32);
        let low = dyadic(&root.low, root.exponent);
        if root.before == Ordering::Equal {
            return Some(low);
        }
        let nearest = (shifted(&(lead * &root.low), root.exponent + 1) + 1u8) >> 1;
        let candidate = Rational::from_parts_signed(nearest, lead.clone());
        let inside = low < candidate && candidate < dyadic(&(&root.low + 1u8), root.exponent);
        let factor = [-candidate.numerator(), candidate.denominator().clone().into()];
        (inside && dense::quotient(&self.polynomial, &factor).is_some()).then_some(candidate)
    }

    /// Whether `f`, given from its constant upwards, is exactly zero here.
    pub(crate) fn is_root_of(&self, f: &[Integer], cx: &Context) -> Result<bool> {
        let misses =
            |g: &[Integer], bits| !dense::evaluate(g, &self.ball(bits), bits).contains_zero();
        if misses(f, 256) {
            return Ok(false);
        }
        // The root is simple, so it belongs to exactly one of these two factors.
        let common = dense::gcd(&self.polynomial, &dense::trimmed(f.to_vec()), cx)?;
        let other = dense::quotient(&self.polynomial, &common).unwrap_or_default();
        let mut bits = 128;
        loop {
            if misses(&common, bits) {
                return Ok(false);
            } else if misses(&other, bits) {
                return Ok(true);
            }
            bits *= 2;
        }
    }
}
