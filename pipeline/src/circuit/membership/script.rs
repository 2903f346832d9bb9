//! The expanded membership proof, as a Singular script that checks it.

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::io::{self, Write};

use eliminant_certificates::{Certificate, Polynomial};
use itertools::Itertools;
use serde::{Serialize, Serializer};

use super::{ExpandMembership, Membership};
use crate::algebra::export::scripts::{write_singular_poly, write_singular_ring};
use crate::algebra::export::{CertifiedPolynomial, Exported};
use crate::base::{Context, Destination, Job, Result};
use crate::circuit::cayley::names;
use crate::rigidity::{Graph, Vertex};

const HEADING: &str = "\
// Exported by Eliminant. Run it with: Singular -q FILE
//
// The claim: p vanishes on the squared distances of any points in the plane. The script tests that
//     constant * (discarded factors) * p^power = sum of cofactor * (5x5 minor of the Cayley matrix).
// The minors vanish on all such points. No discarded factor does, so p must. The last line printed
// is true or false. Nothing here shows that p is irreducible.
";

const DEFINITIONS: &str = "
// The variables are the squared distances of the pairs of vertices, in order.
// Row and column 1 are the border, and the vertices follow.
matrix cayley[n + 1][n + 1];
int i, j, k;
for (i = 2; i <= n + 1; i++) {
  cayley[1, i] = 1; cayley[i, 1] = 1;
  for (j = i + 1; j <= n + 1; j++) { k++; cayley[i, j] = var(k); cayley[j, i] = var(k); }
}

proc cayleyMinor(intvec rows, intvec columns) {
  matrix entries[5][5] = cayley[rows, columns];
  return(det(entries));
}

// The value of f when the vertices are at the points (u[i], v[i]).
proc valueAt(poly f, list u, list v) {
  int i, j, k;
  for (i = 1; i <= n; i++) {
    for (j = i + 1; j <= n; j++) {
      k++;
      f = subst(f, var(k), (poly(u[i]) - u[j])^2 + (poly(v[i]) - v[j])^2);
    }
  }
  return(f);
}

";

const VERDICT: &str = r#"
// Singular goes on after an error, so each test counts as failed until it has passed.
int isNonzero, isOutside, isEqual;
isNonzero = (constant != 0) && (p != 0);
isOutside = (witnessed == factors);
isEqual = (multiplier * p^power == combination);
list answer = "false", "true";
"p and the constant are not zero: " + answer[isNonzero + 1];
"each discarded factor (there are " + string(factors) + ") is not zero at its points: " + answer[isOutside + 1];
"constant * discarded factors * p^" + string(power) + " = sum of cofactor * minor: " + answer[isEqual + 1];
answer[isNonzero * isOutside * isEqual + 1];
quit;
"#;

/// Writes what [`ExpandMembership`] proves as a Singular script.
#[non_exhaustive]
pub struct ExportMembership<'a> {
    certificate: &'a Certificate,
    output: Destination<'a>,
}

impl<'a> ExportMembership<'a> {
    /// The job for the certificate of a circuit.
    pub fn new(certificate: &'a Certificate, output: Destination<'a>) -> Self {
        Self { certificate, output }
    }
}

impl Job for ExportMembership<'_> {
    type Output = Exported;

    fn work(self, cx: &Context) -> Result<Exported> {
        // An unusable polynomial is refused before the work, and another kind by the proof.
        let terms = match self.certificate {
            Certificate::Circuit(_) => CertifiedPolynomial::of(self.certificate, cx)?.term_count(),
            _ => 0,
        };
        let (proof, file) = (ExpandMembership::new(self.certificate).work(cx)?, self.output.name());
        self.output.write_within(cx, |out| export_membership(&proof, out))?;
        Ok(Exported { file, terms })
    }
}

/// Writes a Singular script that builds the Cayley matrix, takes the minors, tests the identity and
/// the discarded factors, and prints `true` or `false` as its last line.
pub fn export_membership(proof: &Membership, out: &mut dyn Write) -> io::Result<()> {
    // Every name is that of an edge of the proof's ring, whatever the certificate held.
    let define = |name: &str, polynomial: &Polynomial, out: &mut dyn Write| {
        let whole = CertifiedPolynomial::whole(Cow::Borrowed(polynomial), None);
        write_singular_poly(name, &whole.map_err(io::Error::other)?, polynomial.variables(), out)
    };
    let places = |indices: &[Option<Vertex>]| {
        let place = |vertex| proof.vertices.partition_point(|&other| other < vertex) + 2;
        indices.iter().map(|index| index.map_or(1, place)).join(", ")
    };
    writeln!(out, "{HEADING}")?;
    write_singular_ring(&names(&Graph::complete(&proof.vertices)), None, out)?;
    let vertices = proof.vertices.iter().format(", ");
    writeln!(out, "int n = {}; // the vertices {vertices}", proof.vertices.len())?;
    out.write_all(DEFINITIONS.as_bytes())?;
    define("p", &proof.polynomial, out)?;
    writeln!(out, "int power = {};\npoly constant = {};", proof.power, proof.constant)?;

    writeln!(out, "\npoly multiplier = constant;")?;
    writeln!(out, "int factors = {};\nint witnessed;", proof.discarded.len())?;
    for (i, discarded) in (1..).zip(&proof.discarded) {
        let point = |&vertex| discarded.configuration.iter().find(|point| point.vertex == vertex);
        // A vertex that the factor does not have may be anywhere.
        let points = proof.vertices.iter().map(point);
        let u = points.clone().map(|at| at.map_or(0, |at| at.x)).format(", ");
        let v = points.map(|at| at.map_or(0, |at| at.y)).format(", ");
        define(&format!("discarded{i}"), &discarded.factor, out)?;
        writeln!(out, "multiplier = multiplier * discarded{i}^{};", discarded.multiplicity)?;
        let value = format!("valueAt(discarded{i}, list({u}), list({v}))");
        writeln!(out, "witnessed = witnessed + ({value} != 0);")?;
    }

    writeln!(out, "\npoly combination;")?;
    for (i, summand) in (1..).zip(&proof.summands) {
        define(&format!("cofactor{i}"), &summand.cofactor, out)?;
        let (rows, columns) = (places(&summand.rows), places(&summand.columns));
        let minor = format!("cayleyMinor(intvec({rows}), intvec({columns}))");
        writeln!(out, "combination = combination + cofactor{i} * {minor};")?;
    }
    out.write_all(VERDICT.as_bytes())
}

impl Display for Membership {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut script = Vec::new();
        export_membership(self, &mut script).map_err(|_| fmt::Error)?;
        f.write_str(&String::from_utf8_lossy(&script))
    }
}

impl Serialize for Membership {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
