//! Circuit polynomials: the plan, the elimination and its certificate.

mod estimate;

pub use estimate::{Estimate, estimate, require_memory};
