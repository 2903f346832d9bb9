//! Products of sums, which are sized up before any of them is multiplied out.

use super::number::{Ratio, require_bits};
use super::sum::{Meter, Sum, exponent_limit, out_of_memory, term_bytes};
use crate::algebra::Poly;
use crate::algebra::kernel::{Budget, Obstacle, sum_of_products};
use crate::algebra::size::Size;
use crate::base::{Cause, Result, Setting, message};

/// What a product of long integers costs beside one of machine words, for each word.
const LONG: f64 = 20.0;

/// The product of powers of sums without references, in a ring of so many variables.
pub fn product<'m>(
    factors: Vec<(Sum<'m>, u32)>,
    variables: usize,
    meter: &'m Meter<'m>,
) -> Result<Sum<'m>> {
    let order: Vec<_> = (0..variables).collect();
    let (mut constant, mut powers) = (Ratio::ONE, Vec::new());
    for (sum, exponent) in factors {
        let (poly, denominator) = sum.collect(&order)?;
        let (content, poly) = poly.into_primitive();
        constant.multiply(&Ratio::new(content, denominator)?.power(exponent)?)?;
        if poly.degree() > 0 && exponent > 0 {
            powers.push((poly, exponent));
        }
    }
    if constant.numerator.is_zero() {
        return Sum::new(meter);
    }
    meter.work(cost(&powers, variables, meter.left())?)?;
    let mut result = None;
    for (poly, exponent) in &powers {
        for _ in 0..*exponent {
            result = Some(match result {
                None => poly.clone(),
                Some(result) => multiply(&result, poly, meter)?,
            });
        }
    }
    let mut sum = Sum::from_poly(&result.unwrap_or_else(|| Poly::constant(variables, 1)), meter)?;
    sum.scale(&constant)?;
    Ok(sum)
}

/// A bound on the work, if the result is sure to be within the limits.
fn cost(powers: &[(Poly, u32)], variables: usize, memory: u64) -> Result<f64> {
    let (mut size, mut work) = (Size::of(&Poly::constant(variables, 1)), 0.0);
    for (poly, exponent) in powers {
        let (own, mut choices) = (Size::of(poly), size.terms);
        for k in (1..=*exponent).map(f64::from) {
            // The k-th power has at most a term for each multiset of k terms.
            choices *= (own.terms + k - 1.0) / k;
            let next = size.times(&own, choices);
            next.check_exponents().map_err(|_| exponent_limit())?;
            let words = (next.bits / 64.0).ceil() * (own.bits / 64.0).ceil().max(1.0);
            // Each step also converts and stores its result.
            work +=
                size.terms * (own.terms + 64.0) * if next.bits > 62.0 { LONG + words } else { 1.0 };
            work += 50.0 * variables as f64;
            size = next;
        }
    }
    require_bits(size.bits as u64)?;
    if size.terms * (2.0 * term_bytes(variables) as f64 + size.bits / 4.0) > memory as f64 {
        let why = format!(
            "expanded, this product may have {:.1e} terms, more than fit in the memory allowed; raise ",
            size.terms
        );
        let otherwise = ", or expand it in a computer algebra system first";
        return Err(Cause::Memory.fault(message![why, Setting::MaxMemory, otherwise]));
    }
    Ok(work)
}

fn is_homogeneous(poly: &Poly) -> bool {
    let mut degrees = poly.terms().map(|(_, row)| row.iter().map(|&e| u32::from(e)).sum::<u32>());
    let first = degrees.next();
    degrees.all(|degree| Some(degree) == first)
}

fn multiply(f: &Poly, g: &Poly, meter: &Meter) -> Result<Poly> {
    let cx = meter.cx;
    cx.checkpoint()?;
    // The kernel is made for low degrees in many variables.
    if f.degree() + g.degree() < 256 && is_homogeneous(f) && is_homogeneous(g) {
        let cancel = || cx.is_cancelled();
        let budget = Budget::new(meter.left(), &|_, _| {}).with_cancel(&cancel);
        match sum_of_products(&[(f, g)], &budget) {
            Ok(product) => return Ok(product),
            Err(Obstacle::Memory) => return Err(out_of_memory()),
            Err(_) => cx.checkpoint()?,
        }
    }
    cx.cas()?.multiply(f, g)
}
