//! The released error, which has a message and no typed cause.

use crate::base::{Cause, Fault};

/// The result of a function that takes no context.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a job stopped. Each message names the cause and the place, for the user to read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input cannot be used: it is unreadable, or not what the job needs.
    #[error("{0}")]
    Input(String),
    /// The job is past a limit of size or memory.
    #[error("{0}")]
    Limit(String),
    /// A file or a stream failed.
    #[error("{place}: {source}")]
    Io {
        /// What was being read or written.
        place: String,
        /// What the operating system said.
        source: std::io::Error,
    },
    /// One of the library's checks on its own work failed, so no result was given.
    #[error("internal error, please report it: {0}")]
    Internal(String),
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        let cause = fault.cause();
        match fault.into_parts() {
            (place, Some(source)) => Self::Io { place, source },
            (why, None) if cause.is_input() => Self::Input(why),
            (why, None) if cause == Cause::Internal => Self::Internal(why),
            (why, None) => Self::Limit(why),
        }
    }
}
