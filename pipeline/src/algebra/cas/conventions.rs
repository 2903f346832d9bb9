//! What the trait promises about bad operands and edge cases, so that no system decides it.

use crate::algebra::{Exponent, Poly};
use crate::base::{Cause, Fault, Result};

/// The number of variables that all the operands share; 0 if there are no operands.
pub(crate) fn common_ring<'a>(operands: impl IntoIterator<Item = &'a Poly>) -> Result<usize> {
    let mut rings = operands.into_iter().map(Poly::variables);
    let first = rings.next().unwrap_or(0);
    match rings.find(|&other| other != first) {
        None => Ok(first),
        Some(other) => Err(Cause::Invalid.fault(format!(
            "the operands lie in different rings, of {first} and {other} variables"
        ))),
    }
}

pub(crate) fn exponent_limit() -> Fault {
    Cause::Size.fault(format!("the result has an exponent above {}, the limit", Exponent::MAX))
}

/// Refuses a product of powers, before the work, if its exponents cannot fit.
pub(crate) fn check_product(powers: &[(&Poly, Exponent)]) -> Result<()> {
    let mut degrees = vec![0; common_ring(powers.iter().map(|power| power.0))?];
    for (base, exponent) in powers {
        for (sum, degree) in degrees.iter_mut().zip(base.degrees()) {
            let more = degree.checked_mul(*exponent);
            *sum = more.and_then(|more| more.checked_add(*sum)).ok_or_else(exponent_limit)?;
        }
    }
    Ok(())
}

pub(crate) fn check_divisor(g: &Poly) -> Result<()> {
    if g.is_zero() {
        return Err(Cause::Invalid.fault("division by the zero polynomial"));
    }
    Ok(())
}

/// The number of variables of a matrix's entries, if it is square.
pub(crate) fn ring_of_square(matrix: &[Vec<Poly>]) -> Result<usize> {
    let order = matrix.len();
    if let Some(row) = matrix.iter().position(|row| row.len() != order) {
        return Err(Cause::Invalid.fault(format!(
            "the matrix is not square: it has {order} rows, and row {} has {} entries",
            row + 1,
            matrix[row].len()
        )));
    }
    common_ring(matrix.iter().flatten())
}

/// What is left of a resultant for a system to compute. Systems and their versions differ on the
/// sign and on constant operands, and agree on these cases.
pub(crate) enum Resultant<'a> {
    Zero,
    /// A power whose exponents fit.
    Power(&'a Poly, Exponent),
    /// The resultant of operands of degrees r ≥ s ≥ 1, or its negative.
    Plain {
        high: &'a Poly,
        low: &'a Poly,
        negate: bool,
    },
}

impl<'a> Resultant<'a> {
    pub(crate) fn of(f: &'a Poly, g: &'a Poly, variable: usize) -> Result<Self> {
        let variables = common_ring([f, g])?;
        if variable >= variables {
            let message = format!("a ring of {variables} variables has none at index {variable}");
            return Err(Cause::Invalid.fault(message));
        }
        if f.is_zero() || g.is_zero() {
            return Ok(Self::Zero);
        }
        let (r, s) = (f.degrees()[variable], g.degrees()[variable]);
        let (high, low) = if r >= s { (f, g) } else { (g, f) };
        if r.min(s) == 0 {
            check_product(&[(low, r.max(s))])?;
            return Ok(Self::Power(low, r.max(s)));
        }
        Ok(Self::Plain { high, low, negate: r < s && r % 2 == 1 && s % 2 == 1 })
    }
}
