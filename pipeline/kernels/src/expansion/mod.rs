//! The terms of a resultant that is too large to hold, in order, as dense matrix products.
//!
//! Res(f, g) = Σ A_α·B_α, with A_α in the variables of f and B_α in those of g. A monomial is one
//! in f's own variables, times one in g's own, times one in those that they share: a point on each
//! of three axes. For a shared monomial and a degree on the other two axes, the coefficients are a
//! product of two matrices, summed over the α and the ways to split the shared monomial. A block
//! of terms is multiplied in the order that suits the matrices, and then sorted.

mod axis;
mod blocks;
mod cells;
mod code;
mod form;
mod frame;
mod layout;
mod matrix;
mod print;
mod sorted;
mod summands;
#[cfg(test)]
mod tests;

pub use blocks::{Block, CELL_BYTES, MOST_CELLS};
pub use form::{Cost, Form};
pub use layout::Expansion;
pub use print::{Printer, Tally};
pub use sorted::refine_content;
pub use summands::Summands;
