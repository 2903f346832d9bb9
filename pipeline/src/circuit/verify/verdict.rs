//! What [`Verify`](super::Verify) can find.

use std::fmt;

use dashu_int::ops::Gcd;
use eliminant_certificates::Certificate;
use eliminant_certificates::circuit::Point;

use crate::algebra::{Integer, Poly};
use crate::circuit::Summary;
use crate::rigidity::{Graph, Vertex};

/// The judgement on a polynomial. It displays and serialises as the command prints it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Verdict {
    /// It is a constant times the root of a certificate that the checker accepted in exact mode. If
    /// the circuit is too large to compute, that is a formula, and the checker has compared hashes.
    #[non_exhaustive]
    Verified {
        /// The circuit polynomial, as the checker reports it.
        summary: Summary,
        /// The polynomial is this times the circuit polynomial.
        constant: Fraction,
        /// The proof.
        certificate: Box<Certificate>,
    },
    /// Its support is a circuit that is too large to compute. It is irreducible, and it vanishes at
    /// random planar configurations. That is no proof.
    #[non_exhaustive]
    Probable {
        /// The polynomial itself, normalised.
        summary: Summary,
        /// The polynomial is this times the normalised one.
        constant: Fraction,
        /// A wrong polynomial gets this verdict with probability at most 2 to the minus this.
        error_bits: u32,
        /// Why there is no certificate.
        obstacle: String,
    },
    /// It is certainly not what it was said to be.
    Rejected(Box<Rejection>),
}

/// Why a polynomial is rejected. It displays as one line.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rejection {
    /// What is wrong.
    pub diagnosis: Diagnosis,
    /// The circuit that the diagnosis speaks of.
    pub circuit: Option<Graph>,
    /// The digest of that circuit's true polynomial, if it was computed and checked.
    pub digest: Option<String>,
    /// The circuit that the caller named.
    pub claimed: Option<Graph>,
}

/// What is wrong with a polynomial. Where `proved` is false, the rejection is certain, but what is
/// called the circuit polynomial was only tested as for [`Verdict::Probable`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Diagnosis {
    /// It is this number, perhaps 0.
    Constant(Fraction),
    /// Most of its terms are those of a constant times the circuit polynomial, but not all.
    #[non_exhaustive]
    TermsDiffer {
        /// The number of monomials whose coefficients differ.
        count: u64,
        /// How many of those it lacks.
        missing: u64,
        /// How many of those the circuit polynomial lacks.
        extra: u64,
        /// The first few.
        first: Vec<Difference>,
        /// The constant.
        scale: Fraction,
    },
    /// It does not vanish at the squared distances of these points.
    #[non_exhaustive]
    NonZero {
        /// A point for each vertex.
        points: Vec<Point>,
        /// Its value there, unless that is too large to compute.
        value: Option<Fraction>,
    },
    /// It is `constant` · `factor` · (the circuit polynomial)^`power`.
    #[non_exhaustive]
    Multiple {
        /// The constant.
        constant: Fraction,
        /// At least 1.
        power: u32,
        /// Primitive, with a positive first coefficient; 1 for a pure power.
        factor: Poly,
        /// The variables of `factor`.
        variables: Graph,
        /// Whether the circuit polynomial was computed and checked.
        proved: bool,
    },
    /// It vanishes at random planar configurations, but has terms of several degrees.
    NotHomogeneous,
    /// It vanishes at random planar configurations, but its total degree is wrong.
    #[non_exhaustive]
    WrongDegree {
        /// Its degree.
        found: u64,
        /// That of the circuit polynomial.
        expected: u64,
    },
    /// Its variables are not the edges of a circuit.
    #[non_exhaustive]
    NotACircuit {
        /// The edges that occur.
        support: Graph,
        /// Why they are no circuit, in words.
        why: String,
    },
    /// It is the polynomial of the claimed circuit, once its vertices are renamed.
    #[non_exhaustive]
    Relabelled {
        /// Each of its vertices, in order, with its label in the claimed circuit.
        map: Vec<[Vertex; 2]>,
        /// Whether the circuit polynomial was computed and checked.
        proved: bool,
    },
    /// It is the polynomial of a circuit that is not isomorphic to the claimed one.
    #[non_exhaustive]
    OtherCircuit {
        /// Whether the circuit polynomial was computed and checked.
        proved: bool,
    },
}

/// A monomial with a wrong coefficient. Both numbers are in the scale of the given polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The monomial, as in `x1_2^2*x3_4`.
    pub monomial: String,
    /// The coefficient that it has; 0 if the term is missing.
    pub found: Fraction,
    /// The coefficient that it should have; 0 if the term is extra.
    pub expected: Fraction,
}

/// A rational number in lowest terms. It displays as `-3/4`, or as `5`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fraction {
    /// The numerator, with the sign.
    pub numerator: Integer,
    /// The denominator, which is positive.
    pub denominator: Integer,
}

impl Fraction {
    /// The denominator must not be 0.
    pub(super) fn new(numerator: Integer, denominator: Integer) -> Self {
        let common = Integer::from((&numerator).gcd(&denominator)) * denominator.signum();
        Self { numerator: numerator / &common, denominator: denominator / common }
    }

    pub(super) fn times(&self, numerator: &Integer, denominator: &Integer) -> Self {
        Self::new(&self.numerator * numerator, &self.denominator * denominator)
    }

    pub(super) fn is_one(&self) -> bool {
        self.numerator == self.denominator
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.numerator)?;
        if self.denominator.is_one() { Ok(()) } else { write!(f, "/{}", self.denominator) }
    }
}
