//! Arithmetic modulo primes of one word, and the way back to the rationals.

mod echelon;
mod euclid;
mod field;
mod groebner;
mod lift;
mod monomial;
mod newton;
mod quotient;
mod recurrence;
mod roots;
mod substitution;
mod univariate;
mod zeros;

pub(crate) use echelon::{FiniteField, reduce_rows};
pub(crate) use field::{Field, primes, primes_below};
pub(crate) use groebner::{Groebner, Sparse};
pub(crate) use lift::{Lift, Remainders};
pub(crate) use monomial::{MAX_VARIABLES, Monomial};
pub(crate) use newton::Newton;
pub(crate) use quotient::{Dimension, Element, Multiplier, Quotient};
pub(crate) use recurrence::Recurrence;
pub(crate) use roots::{roots, value_at};
pub(crate) use substitution::Substitution;
pub(crate) use univariate::trimmed;
pub(crate) use zeros::ZeroSearch;
