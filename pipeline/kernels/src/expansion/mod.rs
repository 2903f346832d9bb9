//! The terms of a resultant that is too large to hold, in order, as dense matrix products.
//!
//! Res(f, g) = Σ A_α·B_α, with A_α in the variables of f and B_α in those of g. A monomial is one
//! in f's own variables, times one in g's own, times one in those that they share: a point on each
//! of three axes. For a shared monomial and a degree on the other two axes, the coefficients are a
//! product of two matrices, summed over the α and the ways to split the shared monomial.

mod axis;
mod cells;
mod form;
mod layout;
mod matrix;
mod print;
#[cfg(test)]
mod tests;

use dashu_int::UBig;
use dashu_int::ops::{Gcd, UnsignedAbs};
pub use form::{Cost, Form};
pub use layout::{Block, Expansion};
pub use print::{Printer, Tally};

use crate::{Attempt, Budget, Integer};

/// Takes the coefficients of one more expansion into `content`, which starts at 0. It becomes
/// their greatest common divisor, with the sign of the first. Says whether that is final.
pub fn refine_content(
    content: &mut Integer,
    expansion: &Expansion,
    budget: &Budget,
) -> Attempt<bool> {
    let (mut cells, one) = (cells::Cells::default(), Integer::ONE);
    let mut printer = Printer::new(expansion, &one);
    for block in expansion.blocks(&[]) {
        budget.checkpoint()?;
        let mut first = None;
        if content.is_zero() {
            let mut sink = |text: &[u8]| first = first.or(text.first().copied());
            printer.print(&block, &mut sink);
            if printer.finish(&mut sink).terms == 0 {
                continue;
            }
        }
        cells.multiply(expansion, &block);
        let mut divisor = (&*content).unsigned_abs();
        for coefficient in cells.coefficients(expansion).filter(|c| !c.is_zero()) {
            divisor = divisor.gcd(coefficient.unsigned_abs());
            if divisor == UBig::ONE {
                break;
            }
        }
        let negative = first == Some(b'-') || *content < Integer::ZERO;
        let is_final = divisor == UBig::ONE;
        *content = if negative { -divisor } else { divisor.into() };
        if is_final {
            return Ok(true);
        }
    }
    Ok(false)
}
