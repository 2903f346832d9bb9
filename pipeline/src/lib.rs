//! Elimination by resultants, with results that come with a proof.
//!
//! A job is a value that holds its arguments, and a [`base::Context`] runs it. Each room holds its
//! jobs with their results, readers and writers, and uses only the rooms after it in this list:
//! [`artifact`]; [`localize`]; [`circuit`]; [`eliminate`] and [`solver`]; [`rigidity`], which knows
//! only graphs, and [`algebra`], which knows only polynomials; [`base`].
//!
//! The functions that return an [`Error`], their options and [`io`] are an older way to the same
//! work. They stay, but cannot be cancelled and give no typed cause.

#![deny(unsafe_code)]
#![warn(missing_docs)]

pub mod algebra;
pub mod artifact;
pub mod base;
pub mod circuit;
pub mod eliminate;
pub mod localize;
mod released;
pub mod rigidity;
pub mod solver;

pub use eliminant_certificates as certificates;
pub use released::{Error, Result, io};

/// The examples of the manual's guide are tests.
#[cfg(doctest)]
#[doc = include_str!("../../docs/guides/library.md")]
struct Guide;
