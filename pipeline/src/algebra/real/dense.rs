//! Polynomials over the integers in one variable, as coefficients from the constant upwards.
//! Results have no zero at the top, so the zero polynomial is empty.

use dashu_int::ops::{DivRem, Gcd};

use super::Ball;
use crate::algebra::Integer;
use crate::algebra::modular::{Lift, primes};
use crate::base::{Context, Result};

/// Drops the zeros at the top.
pub(crate) fn trimmed(mut f: Vec<Integer>) -> Vec<Integer> {
    while f.last().is_some_and(Integer::is_zero) {
        f.pop();
    }
    f
}

/// The polynomial without its content.
pub(crate) fn primitive(f: &[Integer]) -> Vec<Integer> {
    let mut content = Integer::ZERO;
    for c in f.iter().rev().filter(|c| !c.is_zero()) {
        content = (&content).gcd(c).into();
    }
    if content.is_zero() { Vec::new() } else { trimmed(f.iter().map(|c| c / &content).collect()) }
}

/// Adds `scale · g` to `f`.
pub(crate) fn add_scaled(mut f: Vec<Integer>, scale: &Integer, g: &[Integer]) -> Vec<Integer> {
    f.resize(f.len().max(g.len()), Integer::ZERO);
    for (a, b) in f.iter_mut().zip(g) {
        *a += scale * b;
    }
    trimmed(f)
}

/// The product, by Karatsuba's method, since coefficients cost far more to multiply than to add.
pub(crate) fn product(f: &[Integer], g: &[Integer]) -> Vec<Integer> {
    let (f, g) = if f.len() < g.len() { (g, f) } else { (f, g) };
    let mut result = vec![Integer::ZERO; f.len() + g.len()];
    let half = f.len().div_ceil(2);
    let mut add = |at: usize, part: Vec<Integer>| {
        result[at..].iter_mut().zip(part).for_each(|(sum, c)| *sum += c);
    };
    if g.len() <= 1 {
        g.iter().for_each(|b| add(0, f.iter().map(|a| a * b).collect()));
    } else if g.len() <= half {
        add(0, product(&f[..half], g));
        add(half, product(&f[half..], g));
    } else {
        let fold = |h: &[Integer]| add_scaled(h[..half].to_vec(), &Integer::ONE, &h[half..]);
        let (low, high) = (product(&f[..half], &g[..half]), product(&f[half..], &g[half..]));
        let middle = add_scaled(product(&fold(f), &fold(g)), &Integer::NEG_ONE, &low);
        add(half, add_scaled(middle, &Integer::NEG_ONE, &high));
        add(0, low);
        add(2 * half, high);
    }
    trimmed(result)
}

/// The quotient `f / g`, if it is a polynomial over the integers.
pub(crate) fn quotient(f: &[Integer], g: &[Integer]) -> Option<Vec<Integer>> {
    let (lead, rest) = g.split_last()?;
    let mut remainder = f.to_vec();
    let mut result = vec![Integer::ZERO; f.len().saturating_sub(rest.len())];
    for (at, slot) in result.iter_mut().enumerate().rev() {
        let (digit, left) = remainder.pop()?.div_rem(lead);
        if !left.is_zero() {
            return None;
        }
        remainder[at..].iter_mut().zip(rest).for_each(|(r, c)| *r -= &digit * c);
        *slot = digit;
    }
    remainder.iter().all(Integer::is_zero).then_some(result)
}

/// The derivative.
pub(crate) fn derivative(f: &[Integer]) -> Vec<Integer> {
    f.iter().enumerate().skip(1).map(|(power, c)| c * power).collect()
}

/// The primitive greatest common divisor, up to sign.
pub(crate) fn gcd(f: &[Integer], g: &[Integer], cx: &Context) -> Result<Vec<Integer>> {
    if f.is_empty() || g.is_empty() {
        return Ok(primitive(if f.is_empty() { g } else { f }));
    }
    let mut lift = Lift::default();
    for field in primes() {
        cx.checkpoint()?;
        let (a, b) = (field.image(f), field.image(g));
        if a.len() < f.len() || b.len() < g.len() {
            continue;
        }
        // The degree modulo such a prime is never too low, so a common divisor of it is the greatest.
        let image = field.gcd(a, b);
        if image.len() == 1 {
            break;
        }
        if let Some(candidate) = lift.add(cx, field, image)?.map(|lifted| primitive(&lifted))
            && quotient(f, &candidate).is_some()
            && quotient(g, &candidate).is_some()
        {
            return Ok(candidate);
        }
    }
    Ok(vec![Integer::ONE])
}

/// The polynomial with the same roots, each once.
pub(crate) fn squarefree(f: &[Integer], cx: &Context) -> Result<Vec<Integer>> {
    Ok(quotient(f, &gcd(f, &derivative(f), cx)?).unwrap_or_default())
}

/// The value at `x`, computed to `bits` significant bits.
pub(crate) fn evaluate(f: &[Integer], x: &Ball, bits: u32) -> Ball {
    f.iter().rev().fold(Ball::zero(), |value, c| &(&value * x) + &Ball::from_integer(c, bits))
}
