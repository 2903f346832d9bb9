//! Tables as people save them: lengths, anchors, edges and the data of solvers.
//!
//! Reading goes in stages: `lines` says which lines are rows, `cells` splits a row and says what a
//! cell looks like, `separator` chooses where to split, and `notation` reads the marks in numbers.
//! What the columns mean is for each kind of table to say; `triples` does it for two of them.

mod cells;
mod lines;
mod notation;
pub(crate) mod separator;
pub(crate) mod triples;

pub(crate) use cells::{ERRORS, bare_cells, cells, is_digits, is_number, is_units, margin, plain};
pub(crate) use lines::{is_made_of, records, without_comment};
pub(crate) use notation::Notation;
