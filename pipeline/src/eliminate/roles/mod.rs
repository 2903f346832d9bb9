//! The part that each factor plays in a claim, from the common zeros that lie above it.

mod fibres;

use std::fmt;

use eliminant_certificates::elimination as format;
pub(super) use fibres::Fibres;
use fibres::Finding;

use crate::algebra::{Integer, Poly, RationalPoly};

/// What the evidence says of a factor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Role {
    /// The claim is false without it.
    Eliminant,
    /// The certificate shows nothing either way.
    Undecided,
    /// The common zeros do not need it.
    Extraneous,
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            Self::Eliminant => "eliminant",
            Self::Undecided => "undecided",
            Self::Extraneous => "extraneous",
        })
    }
}

/// An irreducible factor of the minor.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Factor {
    /// The factor, in the parameters: primitive, or monic modulo a prime.
    pub polynomial: RationalPoly,
    /// Its power in the minor.
    pub multiplicity: u32,
    /// Its part in the claim.
    pub role: Role,
    /// What the certificate shows of that, in the checker's words.
    pub evidence: &'static str,
    /// What the search for common zeros above it found, in words.
    #[serde(skip)]
    pub finding: String,
}

/// Judges each factor, given with its multiplicity and its power in the combination. `monomial` is
/// the text of the claim's. Each comes back with what a certificate stores of its role.
pub(super) fn judge(
    fibres: &Fibres,
    factors: &[(Poly, u32, u32)],
    parameters: &[String],
    monomial: &str,
    exact: bool,
) -> Vec<(Factor, format::Role)> {
    let findings: Vec<_> = (0..factors.len()).map(|at| fibres.examine(factors, at)).collect();
    let has_eliminant = findings.iter().any(|finding| matches!(finding, Finding::Witness(_)));
    let judgement = |(found, &(ref poly, multiplicity, _)): (Finding, &(Poly, u32, u32))| {
        let mut finding = describe(&found, monomial);
        let (role, evidence, stored) = match found {
            Finding::Witness(zero) => (
                Role::Eliminant,
                "proved: the claim is false without it",
                format::Role::Eliminant(zero),
            ),
            Finding::Cancels => {
                (Role::Extraneous, "proved: the claim holds without it", format::Role::Extraneous)
            }
            Finding::Bare(_) if has_eliminant => (
                Role::Extraneous,
                "evidence, not proof: a common zero lies off it",
                format::Role::Extraneous,
            ),
            _ => (Role::Undecided, "no evidence either way", format::Role::Undecided),
        };
        if exact && role != Role::Extraneous {
            finding += "; by theorem the matrix is exact for generic coefficients";
        }
        let polynomial = RationalPoly::new(parameters.to_vec(), poly.clone(), Integer::ONE);
        (Factor { polynomial, multiplicity, role, evidence, finding }, stored)
    };
    findings.into_iter().zip(factors).map(judgement).collect()
}

fn describe(finding: &Finding, monomial: &str) -> String {
    let some = "common zeros lie above it, but";
    match finding {
        Finding::Witness(zero) => {
            format!("a common zero modulo {} lies on it and on no other factor", zero.prime)
        }
        Finding::Cancels => "it divides every weight of the combination of rows".into(),
        Finding::Bare(place) if monomial == "1" => format!("no common zero lies above {place}"),
        Finding::Bare(place) => format!("no common zero with {monomial} not 0 lies above {place}"),
        Finding::Excluded => format!("{some} only where {monomial} = 0"),
        Finding::Singular => format!("{some} those found are multiple or not isolated"),
        Finding::Irrational => format!("{some} none was found in the prime field"),
        Finding::NoPoint => "no point was found on it to test".into(),
        Finding::TooCostly => "the equations are too costly to solve on it".into(),
    }
}
