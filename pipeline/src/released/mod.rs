//! What was released before jobs had a [`Context`](crate::base::Context): the paths, the option
//! types and the [`Error`], as thin wrappers.
//!
//! Each room re-exports its part, so that the paths hold, and uses none of it. Nothing is added
//! here, and nothing is taken away.

pub(crate) mod algebra;
pub(crate) mod artifact;
mod base;
pub(crate) mod circuit;
pub(crate) mod eliminate;
mod error;
pub mod io;
pub(crate) mod localize;
pub(crate) mod rigidity;
pub(crate) mod solver;

pub use error::{Error, Result};

use crate::base::{Context, Setting};

/// The context of a function that had no bound on its memory.
fn unbounded() -> Context<'static> {
    bounded(u64::MAX)
}

fn bounded(max_memory: u64) -> Context<'static> {
    Context::default().with_max_memory(max_memory).with_spelling(flag_spelling)
}

/// Released results keep their words, and their notes named a setting as the command does.
fn flag_spelling(setting: Setting) -> String {
    format!("--{}", setting.name().replace('_', "-"))
}
