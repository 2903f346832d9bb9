//! A small, independent checker for the certificates that Eliminant writes.
//!
//! `docs/reference/certificates.md` and the pages that it names state the rules and why they
//! prove the claims; `docs/development/checker.md` maps them to this source.
//!
//! A certificate is untrusted: [`check`] answers any with a verdict or a refusal.
//!
//! ```no_run
//! use eliminant_certificates::Certificate;
//! use eliminant_check::{Mode, check};
//!
//! let certificate = Certificate::from_bytes(&std::fs::read("w5.cert")?)?;
//! println!("{}", check(&certificate, Mode::Exact)?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod arithmetic;
mod circuit;
mod claims;
mod digest;
mod equations;
pub mod expansion;
mod formula;
mod limits;
#[cfg(test)]
#[allow(dead_code)]
#[path = "../tests/checker/naive.rs"]
mod naive;
mod refusal;
mod verdict;

use eliminant_certificates::Certificate;

pub use claims::{Elimination, Evidence, Factor, Resultant, Template};
pub use limits::{available_memory, parse_size};
pub use refusal::{Limit, Refusal, Rejection, Rule};
pub use verdict::{CircuitFormula, CircuitPolynomial, Claim, Mode, Verified};

/// Checks a certificate on the current rayon pool, in most of the memory that is free.
pub fn check(certificate: &Certificate, mode: Mode) -> Result<Verified, Refusal> {
    check_within(certificate, mode, available_memory())
}

/// Checks a certificate, with at most `max_memory` bytes for the polynomials that it expands.
pub fn check_within(
    certificate: &Certificate,
    mode: Mode,
    max_memory: u64,
) -> Result<Verified, Refusal> {
    run(certificate, mode, max_memory, &mut |rejection| Err(Refusal::Rejected(rejection)))
}

/// For tests: goes on past a broken rule wherever the others still have a meaning, and lists all
/// that are broken. It gives no verdict.
#[doc(hidden)]
pub fn broken_rules(certificate: &Certificate, mode: Mode) -> Result<Vec<Rejection>, Refusal> {
    let mut broken = Vec::new();
    let outcome = run(certificate, mode, available_memory(), &mut |rejection| {
        broken.push(rejection);
        Ok(())
    });
    match outcome {
        Ok(_) => {}
        Err(Refusal::Rejected(last)) => broken.push(last),
        Err(other) => return Err(other),
    }
    Ok(broken)
}

/// What is told of each broken rule. Its error ends the check.
type Report<'a> = &'a mut dyn FnMut(Rejection) -> Result<(), Refusal>;

fn run(
    certificate: &Certificate,
    mode: Mode,
    max_memory: u64,
    report: Report,
) -> Result<Verified, Refusal> {
    let budget = limits::Budget::new(max_memory);
    match certificate {
        Certificate::Circuit(certificate) => circuit::check(certificate, mode, &budget, report),
        Certificate::Formula(certificate) => {
            Ok(formula::check(certificate, mode, &budget, report)?.1)
        }
        _ => equations::check(certificate, mode, &budget, report),
    }
}
