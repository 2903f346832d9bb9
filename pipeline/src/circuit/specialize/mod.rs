//! Circuit polynomials with lengths put in before eliminating.

mod extraneous;
mod image;
mod lift;
mod plan;
mod substitute;
#[cfg(test)]
mod tests;

use std::fmt;

use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use plan::{Budget, Node};
use serde::{Serialize, Serializer};

use super::cayley::names;
use super::compute::Compute;
use super::estimate::Estimate;
use super::step::Method;
use crate::algebra::text::write_sum;
use crate::algebra::{Exponent, Integer, Poly, Rational};
use crate::base::{Cause, Context, Job, Place, Result, Setting};
use crate::rigidity::matroid::require_circuit;
use crate::rigidity::{Edge, Graph, Tree};

/// No circuit on more vertices can be expanded.
const MOST_EXPANDED_VERTICES: usize = 8;

/// Less work than this, in multiplications, is not worth weighing against expanding.
const LITTLE_WORK: f64 = 2e7;

/// The multiplications that it costs to expand a term and put lengths into it.
const WORK_PER_TERM: f64 = 200.0;

/// The bytes of a term of the result, besides the digits of its coefficient.
const BYTES_PER_TERM: f64 = 128.0;

/// Puts squared lengths into the polynomial of a circuit.
///
/// The result is what substitution into the expanded polynomial would give, up to a constant and
/// whatever the values, but the circuit may be far too large to expand. A job whose degrees predict
/// too much work or memory is refused at once.
///
/// ```
/// use eliminant::base::Context;
/// use eliminant::circuit::Specialize;
///
/// let k4 = eliminant::rigidity::read_graph("k4")?;
/// let ones: Vec<_> = k4.edges()[..5].iter().map(|&edge| (edge, 1.into())).collect();
/// let found = Context::default().run(Specialize::new(&k4, &ones))?;
/// assert_eq!(found.to_string(), "x3_4^2 - 3*x3_4");
/// # Ok::<(), eliminant::base::Fault>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Specialize<'a> {
    /// The circuit.
    pub circuit: &'a Graph,
    /// The squared lengths. The other edges stay variables.
    pub set: &'a [(Edge, Rational)],
    /// As for [`Compute`], where so many edges stay free that expanding is the quicker way.
    pub method: Method,
    /// Likewise.
    pub tree: Option<&'a Tree>,
}

/// A circuit polynomial with lengths put in. It displays as one expression with `+ - * ^`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Specialized {
    /// The edges that have no length. They are the variables, in order.
    pub free: Graph,
    /// The polynomial: primitive with a positive first coefficient, or zero.
    pub poly: Poly,
    /// Whether it rests on pseudo-random lines and primes, and on coefficients that were
    /// reconstructed with no bound on their size. An error is then very unlikely, but not excluded.
    pub probabilistic: bool,
}

impl<'a> Specialize<'a> {
    /// With these squared lengths.
    pub fn new(circuit: &'a Graph, set: &'a [(Edge, Rational)]) -> Self {
        Self { circuit, set, method: Method::default(), tree: None }
    }
}

impl Job for Specialize<'_> {
    type Output = Specialized;

    fn work(self, cx: &Context) -> Result<Specialized> {
        let Self { circuit, set, method, tree } = self;
        require_circuit(circuit, cx)?;
        let (lengths, denominator) = integer_lengths(circuit, set)?;
        let (free, budget) = prepare(circuit, &lengths, cx);
        let root = budget.plan(circuit, free.edges());
        cx.checkpoint()?;
        let work = root.as_ref().ok().and_then(|root| budget.admit(root, false).ok());
        let work = work.unwrap_or(f64::INFINITY);
        let (poly, probabilistic) =
            if work > LITTLE_WORK && expanding_is_quicker(circuit, work, budget)? {
                (substitute::expanded(Compute { circuit, method, tree }, &lengths, cx)?, false)
            } else {
                let mut root = root?;
                (by_tree(&mut root, &lengths, budget)?, root.norm_bits().is_none())
            };
        let poly = rescale(poly, &denominator, cx)?.into_primitive().1;
        Ok(Specialized { free, poly, probabilistic })
    }
}

/// The edges that have no length, and what lengths of this size allow.
fn prepare<'a>(
    circuit: &Graph,
    lengths: &[(Edge, Integer)],
    cx: &'a Context,
) -> (Graph, Budget<'a>) {
    let is_free = |edge: &Edge| lengths.iter().all(|given| given.0 != *edge);
    let bits = lengths.iter().map(|given| (&given.1).unsigned_abs().bit_len()).max().unwrap_or(0);
    (circuit.edges().iter().copied().filter(is_free).collect(), Budget { bits: bits as f64, cx })
}

/// The values in the order of their edges, times their common denominator; and that.
fn integer_lengths(
    circuit: &Graph,
    values: &[(Edge, Rational)],
) -> Result<(Vec<(Edge, Integer)>, Integer)> {
    let refuse = |why: String| Cause::Invalid.fault(why).about(Place::Setting(Setting::Set));
    let mut given = vec![None; circuit.edges().len()];
    let mut common = dashu_int::UBig::ONE;
    for (edge, value) in values {
        let Some(position) = circuit.position(*edge) else {
            return Err(refuse(format!("{edge} is not an edge of the circuit {circuit}")));
        };
        if let Some(other) = given[position].replace(value).filter(|&other| other != value) {
            return Err(refuse(format!("{edge} is set twice, to {other} and to {value}")));
        }
        common = &common / (&common).gcd(value.denominator()) * value.denominator();
    }
    let scale = |(&edge, value): (&Edge, Option<&Rational>)| {
        value.map(|value| (edge, value.numerator() * (&common / value.denominator())))
    };
    let lengths = circuit.edges().iter().zip(given).filter_map(scale).collect();
    Ok((lengths, common.into()))
}

fn expanding_is_quicker(circuit: &Graph, work: f64, budget: Budget) -> Result<bool> {
    if circuit.vertices().len() > MOST_EXPANDED_VERTICES {
        return Ok(false);
    }
    let size = Estimate::of(circuit, budget.cx)?;
    // The circuits that can be expanded have a degree of 20 at most.
    let bytes = size.bytes + size.terms * (BYTES_PER_TERM + budget.bits * 20.0 / 8.0);
    Ok(bytes <= budget.cx.max_memory() as f64 && size.terms * WORK_PER_TERM < work)
}

fn by_tree(root: &mut Node, lengths: &[(Edge, Integer)], budget: Budget) -> Result<Poly> {
    let coefficients = lift::coefficients(root, lengths, budget)?;
    let (mut poly, mut monomial) = (Poly::zero(root.free.len()), vec![0; root.free.len()]);
    for (mut index, coefficient) in coefficients.into_iter().enumerate().rev() {
        for (exponent, &(_, degree)) in monomial.iter_mut().zip(&root.free).rev() {
            (*exponent, index) = ((index % (degree + 1)) as Exponent, index / (degree + 1));
        }
        poly.push(coefficient, &monomial);
    }
    Ok(poly)
}

/// The circuit polynomial is homogeneous, so scaling the lengths scaled the variables too.
fn rescale(poly: Poly, denominator: &Integer, cx: &Context) -> Result<Poly> {
    if *denominator == Integer::ONE {
        return Ok(poly);
    }
    let mut scaled = Poly::zero(poly.variables());
    for (coefficient, monomial) in poly.terms() {
        cx.checkpoint()?;
        let degree = monomial.iter().map(|&exponent| usize::from(exponent)).sum();
        scaled.push(coefficient * denominator.pow(degree), monomial);
    }
    Ok(scaled)
}

impl fmt::Display for Specialized {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write_sum(f, self.poly.terms(), &Integer::ONE, &names(&self.free))
    }
}

impl Serialize for Specialized {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let object = serde_json::json!({
            "degree": self.poly.degree(),
            "polynomial": self.to_string(),
            "probabilistic": self.probabilistic,
            "terms": self.poly.term_count(),
            "variables": names(&self.free),
        });
        object.serialize(serializer)
    }
}
