//! The certificate format of Eliminant: types, encoding and limits.
//!
//! Nothing here does arithmetic or judges a claim: a false certificate reads and writes as well
//! as a true one. `docs/reference/certificates.md` specifies the format and the argument.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod binary;
pub mod circuit;
pub mod elimination;
mod error;
pub mod formula;
mod integer;
mod json;
pub mod limits;
mod packing;
mod polynomial;
pub mod resultant;
pub mod template;
mod wire;

use serde::{Deserialize, Serialize};

pub use error::FormatError;
pub use integer::Integer;
pub use packing::{Block, Packing, Terms};
pub use polynomial::Polynomial;

/// The format version that this release writes. It reads this one and all earlier ones.
pub const VERSION: u32 = 1;

/// A claim with its proof.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Certificate {
    // The binary form stores the position in this list, so new kinds go last.
    /// A polynomial is the circuit polynomial of a graph.
    Circuit(circuit::Certificate),
    /// A polynomial is the Sylvester determinant of two others.
    Resultant(Box<resultant::Certificate>),
    /// The same, where the second is a composition that is never expanded.
    Composed(Box<resultant::Composed>),
    /// A product of factors vanishes at the common zeros of a system.
    Elimination(Box<elimination::Certificate>),
    /// The solutions of a system are among the eigenvalues that a template gives.
    Template(Box<template::Certificate>),
    /// An iterated resultant is a constant multiple of the circuit polynomial of a graph.
    Formula(Box<formula::Certificate>),
}

impl Certificate {
    /// Reads either form, binary or JSON, trusting nothing in it.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, FormatError> {
        if bytes.is_empty() {
            Err(FormatError::Empty)
        } else if binary::recognises(bytes) {
            binary::read(bytes)
        } else {
            json::read(bytes)
        }
    }

    /// Writes the binary form.
    pub fn write_binary(&self, out: impl std::io::Write) -> std::io::Result<()> {
        binary::write(self, out)
    }

    /// Writes the JSON form.
    pub fn write_json(&self, mut out: impl std::io::Write) -> std::io::Result<()> {
        json::write(self, &mut out)
    }
}
