//! Circuit polynomials: the plan, the elimination and its certificate.

mod cayley;
pub(crate) mod checked;
pub(crate) mod compute;
mod decompositions;
pub(crate) mod degree;
pub(crate) mod estimate;
pub(crate) mod expand;
mod export;
pub(crate) mod formula;
mod info;
pub(crate) mod membership;
pub(crate) mod planner;
mod polynomial_file;
pub(crate) mod specialize;
mod step;
pub(crate) mod summary;
mod traversal;
mod verify;

pub use compute::{Compute, Computed};
pub use decompositions::{Decompose, Decompositions, RankedDecomposition};
pub use degree::MAX_DEGREE_PIECE_VERTICES;
pub use estimate::Estimate;
pub use expand::{
    Expand, ExpandOnSlurm, ExpandSlice, Expanded, Gather, Portion, Room, Sliced, SlurmJobs,
    Submitted,
};
pub use export::ExportFormula;
pub use formula::{FindFormula, Formula};
pub use info::{CircuitInfo, Examine, Info, Known};
pub use membership::{ExpandMembership, ExportMembership, Membership, export_membership};
pub use planner::PlanTree;
pub use polynomial_file::{EdgePolynomial, read_polynomial};
pub use specialize::{Specialize, Specialized};
pub use step::Method;
pub use summary::Summary;
pub use verify::{Diagnosis, Difference, Fraction, Rejection, Verdict, Verify};

pub use crate::released::circuit::*;
