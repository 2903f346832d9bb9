//! What a check has proved, and how to say it.

use std::fmt;

use eliminant_certificates::circuit::Edge;

use crate::{Elimination, Resultant, Template};

/// How the large identities of a certificate are established.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// They are multiplied out over the integers.
    #[default]
    Exact,
    /// They are tested at random points modulo random primes, drawn afresh on every run. A
    /// template, or a certificate with a modulus, is checked exactly all the same, and so is all of
    /// a formula but its expanded resultants.
    Fast,
}

/// A claim whose certificate keeps every rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verified {
    /// What is claimed.
    pub claim: Claim,
    /// `None` after an exact check. After a fast one, an n ≥ 100 such that a false certificate of
    /// these sizes passes with probability at most 2⁻ⁿ.
    pub error_bits: Option<u32>,
}

/// A claim, by the kind of its certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claim {
    /// The root of the certificate is the circuit polynomial of a graph.
    Circuit(CircuitPolynomial),
    /// A polynomial is a Sylvester determinant: the kinds `resultant` and `composed`.
    Resultant(Resultant),
    /// A product of factors vanishes at the common zeros of a system.
    Elimination(Elimination),
    /// The solutions of a system are among the eigenvalues that a template gives.
    Template(Template),
    /// An iterated resultant is a constant multiple of the circuit polynomial of a graph.
    Formula(CircuitFormula),
}

/// What a formula shows of a circuit polynomial, without its terms.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CircuitFormula {
    /// The edges of the circuit, in the order of the variables.
    pub circuit: Vec<Edge>,
    /// The total degree of its polynomial.
    pub degree: u64,
    /// The number of iterated resultants whose greatest common divisor is the formula.
    pub roots: usize,
}

/// The facts of a circuit polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CircuitPolynomial {
    /// The edges of the circuit, in the order of the variables.
    pub circuit: Vec<Edge>,
    /// The number of terms.
    pub terms: u64,
    /// The total degree.
    pub degree: u64,
    /// The degree in each edge of `circuit`.
    pub edge_degrees: Vec<u32>,
    /// The BLAKE3 hash of the `terms` text, in lower-case hex.
    pub digest: String,
}

impl fmt::Display for Verified {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.error_bits {
            None => writeln!(f, "verified exactly")?,
            Some(bits) => writeln!(
                f,
                "verified probabilistically (a false certificate passes with probability at most 2^-{bits})"
            )?,
        }
        match &self.claim {
            Claim::Circuit(polynomial) => polynomial.fmt(f),
            Claim::Resultant(resultant) => resultant.fmt(f),
            Claim::Elimination(elimination) => elimination.fmt(f),
            Claim::Template(template) => template.fmt(f),
            Claim::Formula(formula) => formula.fmt(f),
        }
    }
}

fn edge_list(graph: &[Edge]) -> String {
    graph.iter().map(|[i, j]| format!("{i}-{j}")).collect::<Vec<_>>().join(",")
}

impl fmt::Display for CircuitFormula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let subject = match self.roots {
            1 => "the formula".into(),
            roots => format!("the greatest common divisor of the {roots} roots"),
        };
        writeln!(f, "  The graph is a circuit, and {subject}")?;
        writeln!(f, "  is a constant multiple, not 0, of its circuit polynomial.")?;
        writeln!(f, "  circuit       {}", edge_list(&self.circuit))?;
        writeln!(f, "  degree        {}", self.degree)?;
        write!(f, "  not computed  the constant, or the polynomial's terms")
    }
}

impl fmt::Display for CircuitPolynomial {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let degrees: Vec<_> = self.edge_degrees.iter().map(u32::to_string).collect();
        writeln!(f, "  The graph is a circuit, and the polynomial is its circuit polynomial: it")?;
        writeln!(f, "  vanishes on the squared distances of all points in the plane, has exactly")?;
        writeln!(f, "  these edges as variables, and is irreducible and normalised.")?;
        writeln!(f, "  circuit       {}", edge_list(&self.circuit))?;
        writeln!(f, "  terms         {}", self.terms)?;
        writeln!(f, "  degree        {}", self.degree)?;
        writeln!(f, "  edge degrees  {}", degrees.join(","))?;
        write!(f, "  digest        {}", self.digest)
    }
}
