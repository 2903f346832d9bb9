//! The results of elimination, as text and as JSON.

use std::fmt;

use eliminant_certificates::Certificate;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use crate::base::text::counted;
use crate::eliminate::dixon::Method;
use crate::eliminate::roles::Factor;

/// Factors whose product vanishes at every common zero of a system at which a monomial is not 0.
/// It displays and serialises as the command prints it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Elimination {
    /// The prime, or `None` over the rationals.
    pub modulus: Option<u64>,
    /// The kind of matrix, or `None` where an equation without unknowns is itself the answer.
    pub method: Option<Method>,
    /// The unknowns, in the order that built the matrix.
    pub order: Vec<String>,
    /// What remains.
    pub parameters: Vec<String>,
    /// The text of each equation, expanded and without denominators.
    pub equations: Vec<String>,
    /// The numbers of rows and of columns.
    pub matrix: [usize; 2],
    /// The order of the minor.
    pub rank: usize,
    /// Whether, by a theorem, the matrix gives no extraneous factor for generic coefficients.
    pub exact: bool,
    /// The text of the monomial in the unknowns: `1` if the claim has no condition.
    pub monomial: String,
    /// The irreducible factors of the minor, eliminants first. With none, there is no such zero.
    #[serde(flatten, serialize_with = "with_findings")]
    pub factors: Vec<Factor>,
    /// The number of terms in the product of the factors, each taken once.
    pub terms: usize,
    /// The BLAKE3 hash of that product's `terms` text, in lower-case hex.
    pub digest: String,
    /// What was done otherwise than asked, such as leaving out a repeated equation.
    #[serde(skip)]
    pub notes: Vec<String>,
    /// The proof.
    #[serde(skip)]
    pub certificate: Certificate,
}

/// The findings stand apart, so that a factor equals what the checker prints.
fn with_findings<S: Serializer>(factors: &[Factor], serializer: S) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(None)?;
    map.serialize_entry("factors", factors)?;
    map.serialize_entry("findings", &factors.iter().map(|it| &it.finding).collect::<Vec<_>>())?;
    map.end()
}

impl fmt::Display for Elimination {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self.factors.len() {
            0 => "The equations have no common zero",
            1 => "This polynomial vanishes at every common zero of the equations",
            _ => "The product of these factors vanishes at every common zero of the equations",
        })?;
        if let Some(prime) = self.modulus {
            write!(f, " modulo {prime}")?;
        }
        if self.monomial != "1" {
            write!(f, " at which {} is not 0", self.monomial)?;
        }
        writeln!(f, ".\n")?;
        for Factor { polynomial, multiplicity, role, evidence, finding } in &self.factors {
            let poly = polynomial.numerator();
            let (degree, terms) = (poly.degree(), counted(poly.term_count(), "term"));
            writeln!(f, "{role:<13} {polynomial}")?;
            writeln!(f, "{:<13} degree {degree}, {terms}, multiplicity {multiplicity}", "")?;
            writeln!(f, "{:<13} {evidence}\n{:<13} {finding}\n", "", "")?;
        }
        let [rows, columns] = self.matrix;
        match self.method {
            Some(method) => {
                writeln!(f, "matrix        {method}, {rows} × {columns}, rank {}", self.rank)?
            }
            None => writeln!(f, "matrix        none is needed")?,
        }
        write!(f, "order         {}\ndigest        {}", self.order.join(", "), self.digest)
    }
}

/// A matrix as texts. It displays and serialises as the command prints it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct PrintedMatrix {
    /// The kind of matrix.
    pub method: Method,
    /// The unknowns, in the order that built it.
    pub order: Vec<String>,
    /// The numbers of rows and of columns.
    pub matrix: [usize; 2],
    /// Its rank at a random point.
    pub rank: usize,
    /// The monomial of each column.
    pub columns: Vec<String>,
    /// The rows, in the parameters. Each, times the monomials, lies in the ideal of the equations.
    pub entries: Vec<Vec<String>>,
}

/// Entries up to this length are aligned in columns.
const ALIGNED: usize = 40;

impl fmt::Display for PrintedMatrix {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [rows, columns] = self.matrix;
        writeln!(f, "matrix        {}, {rows} × {columns}, rank {}", self.method, self.rank)?;
        writeln!(f, "order         {}", self.order.join(", "))?;
        write!(f, "columns       {}", self.columns.join(", "))?;
        let width = |column: usize| self.entries.iter().map(|row| row[column].len()).max();
        let mut widths: Vec<_> = (0..columns).filter_map(width).collect();
        if widths.iter().any(|&width| width > ALIGNED) {
            widths.fill(0);
        }
        for row in &self.entries {
            for (column, (entry, width)) in row.iter().zip(&widths).enumerate() {
                write!(f, "{}{entry:>width$}", if column == 0 { "\n[" } else { ", " })?;
            }
            f.write_str("]")?;
        }
        Ok(())
    }
}
