//! Products of powers of polynomials, which are sized up before anything is multiplied.

use eliminant_certificates::limits::INTEGER_BITS;

use crate::algebra::Poly;
use crate::algebra::size::Size;
use crate::base::number::too_long;
use crate::base::{Context, Result};

/// A product that has at most `terms` terms, and the work of forming it.
fn times(f: &Size, g: &Size, terms: f64) -> (Size, f64) {
    let product = f.times(g, terms);
    let words = |size: &Size| 1.0 + (size.bits / 64.0).floor();
    let each = if product.bits < 62.0 { 4.0 } else { 20.0 + words(f) * words(g) };
    // A dense product goes through one long integer.
    let dense = 300.0 * product.in_box() * words(&product);
    let storing = 200.0 + 10.0 * (words(&product) + product.degrees.len() as f64);
    let work = (f.terms * g.terms * each).min(dense) + (product.terms + 10.0) * storing;
    (product, work)
}

/// A power by repeated squaring, and its work.
fn raised(base: &Size, exponent: u32) -> (Size, f64) {
    if exponent == 1 {
        return (base.clone(), 0.0);
    }
    let is_odd = exponent % 2 == 1;
    let (lower, before) = raised(base, if is_odd { exponent - 1 } else { exponent / 2 });
    let (power, work) = times(&lower, if is_odd { base } else { &lower }, base.multisets(exponent));
    (power, before + work)
}

/// How a product will be multiplied out, and what that takes.
pub(super) struct Plan<'a> {
    /// Each polynomial and its exponent, and whether squaring beats one factor at a time.
    steps: Vec<(&'a Poly, u32, bool)>,
    /// Bounds on the result.
    pub terms: f64,
    pub bits: f64,
    /// In products of machine words, roughly.
    pub work: f64,
}

impl<'a> Plan<'a> {
    /// For polynomials of several terms, with positive exponents.
    pub(super) fn new(powers: &[(&'a Poly, u32)], variables: usize) -> Result<Self> {
        let mut size = Size::of(&Poly::constant(variables, 1));
        let (mut steps, mut work) = (Vec::new(), 0.0);
        for &(poly, exponent) in powers {
            let own = Size::of(poly);
            let (power, raising) = raised(&own, exponent);
            let (product, joining) = times(&size, &power, f64::INFINITY);
            product.check_exponents()?;
            let (squaring, mut singly, terms) = (raising + joining, 0.0, size.terms);
            for k in 1..=exponent {
                let (next, more) = times(&size, &own, terms * own.multisets(k));
                (size, singly) = (next, singly + more);
                if singly > squaring {
                    break;
                }
            }
            steps.push((poly, exponent, singly > squaring));
            work += singly.min(squaring);
            size = product;
        }
        if size.bits > INTEGER_BITS as f64 {
            return Err(too_long());
        }
        Ok(Self { steps, terms: size.terms, bits: size.bits, work })
    }

    pub(super) fn multiply(&self, cx: &Context, variables: usize) -> Result<Poly> {
        let mut product: Option<Poly> = None;
        let mut join = |factor: &Poly| -> Result<()> {
            let next = product.as_ref().map(|product| multiply(cx, product, factor));
            product = Some(next.unwrap_or_else(|| Ok(factor.clone()))?);
            Ok(())
        };
        for &(poly, exponent, squares) in &self.steps {
            if squares {
                join(&power(cx, poly, exponent)?)?;
            } else {
                (0..exponent).try_for_each(|_| join(poly))?;
            }
        }
        Ok(product.unwrap_or_else(|| Poly::constant(variables, 1)))
    }
}

fn power(cx: &Context, poly: &Poly, exponent: u32) -> Result<Poly> {
    match exponent {
        1 => Ok(poly.clone()),
        _ if exponent % 2 == 1 => multiply(cx, &power(cx, poly, exponent - 1)?, poly),
        _ => power(cx, poly, exponent / 2).and_then(|half| multiply(cx, &half, &half)),
    }
}

fn multiply(cx: &Context, f: &Poly, g: &Poly) -> Result<Poly> {
    cx.checkpoint()?;
    cx.cas()?.multiply(f, g)
}
