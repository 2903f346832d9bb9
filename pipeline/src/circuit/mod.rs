//! Circuit polynomials: the plan, the elimination and its certificate.

mod cayley;
mod compute;
mod decompositions;
mod degree;
mod estimate;
mod info;
mod membership;
mod planner;
mod size;
pub(crate) mod specialize;
mod step;
mod verify;

pub use compute::{Computed, Method, Options, Summary, compute};
pub use decompositions::{RankedDecomposition, ranked_decompositions};
pub use degree::{MAX_DEGREE_PIECE_VERTICES, total_degree};
pub use estimate::{Estimate, estimate, require_memory};
pub use info::{CircuitInfo, Info, Known, info};
pub use membership::{Membership, membership};
pub use planner::plan;
pub use specialize::{Specialized, specialize};
pub use verify::{Diagnosis, Difference, Fraction, Rejection, Verdict, VerifyOptions, verify};
