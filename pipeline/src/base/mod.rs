//! What all jobs share: the [`Context`] in which they run, the [`Fault`] with which they stop, and
//! the reading and writing of files.

pub(crate) mod atomic;
pub(crate) mod certificate;
mod context;
mod fault;
pub(crate) mod memory;
mod message;
pub(crate) mod number;
pub(crate) mod stream;
pub(crate) mod svg;
pub(crate) mod table;
pub(crate) mod text;

pub use atomic::defer_signals_during_commits;
pub use certificate::{CertificateForm, Convert, Converted, read_certificate};
pub use context::{CasName, Context, Job};
pub(crate) use fault::unstorable;
pub use fault::{Cause, Fault, Place, Result};
pub use message::{Message, Setting};
pub(crate) use message::{bytes_in_words, message};
pub use number::{parse_rational, parse_size};
pub use stream::Destination;
pub use text::Text;
