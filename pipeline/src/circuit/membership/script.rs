//! The expanded membership proof, as a Singular script that checks it.

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::io::{self, Write};

use eliminant_certificates::Polynomial;
use serde::{Serialize, Serializer};

use super::Membership;
use crate::algebra::export::CertifiedPolynomial;
use crate::algebra::export::scripts::{write_singular_poly, write_singular_ring};
use crate::rigidity::Vertex;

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

fn listed(items: &[impl Display]) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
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
        listed(&indices.iter().map(|index| index.map_or(1, place)).collect::<Vec<_>>())
    };
    writeln!(out, "{HEADING}")?;
    write_singular_ring(&proof.variables, None, out)?;
    writeln!(out, "int n = {}; // the vertices {}", proof.vertices.len(), listed(&proof.vertices))?;
    out.write_all(DEFINITIONS.as_bytes())?;
    define("p", &proof.polynomial, out)?;
    writeln!(out, "int power = {};\npoly constant = {};", proof.power, proof.constant)?;

    writeln!(out, "\npoly multiplier = constant;")?;
    writeln!(out, "int factors = {};\nint witnessed;", proof.discarded.len())?;
    for (i, discarded) in (1..).zip(&proof.discarded) {
        let point = |&vertex| discarded.configuration.iter().find(|point| point.vertex == vertex);
        // A vertex that the factor does not have may be anywhere.
        let (u, v): (Vec<_>, Vec<_>) =
            proof.vertices.iter().map(point).map(|at| at.map_or((0, 0), |at| (at.x, at.y))).unzip();
        define(&format!("discarded{i}"), &discarded.factor, out)?;
        writeln!(out, "multiplier = multiplier * discarded{i}^{};", discarded.multiplicity)?;
        let value = format!("valueAt(discarded{i}, list({}), list({}))", listed(&u), listed(&v));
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
