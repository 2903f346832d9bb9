//! Products of sums, which are sized up before any of them is multiplied out.

use super::number::{Ratio, bits, require_bits};
use super::sum::{Meter, Sum, exponent_limit, out_of_memory, term_bytes};
use crate::algebra::kernel::{Budget, Obstacle, sum_of_products};
use crate::algebra::{Backend, Exponent, Flint, Integer, Poly};
use crate::base::{Cause, Result};

/// The products of small terms that one file may ask for.
pub const WORK: f64 = 2e10;

/// What a product of long integers costs beside one of machine words, for each word.
const LONG: f64 = 20.0;

/// Takes `amount` from the work that is left.
pub fn spend(work: &mut f64, amount: f64) -> Result<()> {
    *work -= amount;
    if *work < 0.0 {
        return Err(Cause::Size.fault(format!(
            "expanding this takes more than {WORK:.0e} products of terms, the limit; \
             expand it in a computer algebra system first"
        )));
    }
    Ok(())
}

/// The product of powers of sums without references, in a ring of so many variables.
pub fn product<'m>(
    factors: Vec<(Sum<'m>, u32)>,
    variables: usize,
    meter: &'m Meter,
    work: &mut f64,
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
    spend(work, cost(&powers, variables, meter.left())?)?;
    let mut result = None;
    for (poly, exponent) in &powers {
        for _ in 0..*exponent {
            result = Some(match result {
                None => poly.clone(),
                Some(result) => multiply(&result, poly, meter.left())?,
            });
        }
    }
    let mut sum = Sum::from_poly(&result.unwrap_or_else(|| Poly::constant(variables, 1)), meter)?;
    sum.scale(&constant)?;
    Ok(sum)
}

/// A bound on the work, if the result is sure to be within the limits.
fn cost(powers: &[(Poly, u32)], variables: usize, memory: u64) -> Result<f64> {
    let mut degrees = vec![0u64; variables];
    let (mut terms, mut size, mut work, mut degree) = (1.0, 0.0, 0.0, 0.0);
    let mut homogeneous = true;
    for (poly, exponent) in powers {
        let own = poly.degrees();
        let (count, own_degree) = (poly.term_count() as f64, f64::from(poly.degree()));
        // The sum of the absolute values of the coefficients is submultiplicative.
        let norm: Integer = poly.terms().map(|(c, _)| c.clone() * c.sign()).sum();
        let own_size = bits(&(norm - Integer::ONE)) as f64;
        homogeneous &= is_homogeneous(poly);
        let mut choices = terms;
        for k in 1..=*exponent {
            degrees.iter_mut().zip(&own).for_each(|(sum, &more)| *sum += u64::from(more));
            if degrees.iter().any(|&degree| degree > u64::from(Exponent::MAX)) {
                return Err(exponent_limit());
            }
            size += own_size;
            degree += own_degree;
            let words = (size / 64.0).ceil() * (own_size / 64.0).ceil().max(1.0);
            // Each step also converts and stores its result.
            work += terms * (count + 64.0) * if size > 62.0 { LONG + words } else { 1.0 };
            work += 50.0 * variables as f64;
            // The k-th power has at most a term for each multiset of k terms.
            choices *= (count + f64::from(k - 1)) / f64::from(k);
            terms = choices.min(monomials(&degrees, degree, homogeneous));
        }
    }
    require_bits(size as u64)?;
    let bytes = terms * (2.0 * term_bytes(variables) as f64 + size / 4.0);
    if bytes > memory as f64 {
        return Err(Cause::Memory.fault(format!(
            "expanded, this product may have {terms:.1e} terms, more than fit in the memory \
             allowed; raise --max-memory, or expand it in a computer algebra system first"
        )));
    }
    Ok(work)
}

/// A bound on the number of monomials within these degrees.
fn monomials(degrees: &[u64], total: f64, homogeneous: bool) -> f64 {
    let occurring = degrees.iter().filter(|&&degree| degree > 0);
    let in_box: f64 = occurring.clone().map(|&degree| degree as f64 + 1.0).product();
    let free = occurring.count().saturating_sub(homogeneous.into());
    in_box.min((1..=free).map(|k| (total + k as f64) / k as f64).product())
}

fn is_homogeneous(poly: &Poly) -> bool {
    let mut degrees = poly.terms().map(|(_, row)| row.iter().map(|&e| u32::from(e)).sum::<u32>());
    let first = degrees.next();
    degrees.all(|degree| Some(degree) == first)
}

fn multiply(f: &Poly, g: &Poly, memory: u64) -> Result<Poly> {
    // The kernel is made for low degrees in many variables.
    if f.degree() + g.degree() < 256 && is_homogeneous(f) && is_homogeneous(g) {
        match sum_of_products(&[(f, g)], &Budget::new(memory, &|_, _| {})) {
            Ok(product) => return Ok(product),
            Err(Obstacle::Memory) => return Err(out_of_memory()),
            Err(_) => {}
        }
    }
    Flint.multiply(f, g)
}
