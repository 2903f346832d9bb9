//! Circuit polynomials with lengths put in before eliminating.

mod extraneous;
mod field;
mod image;
mod lift;
mod plan;
mod substitute;
#[cfg(test)]
mod tests;

use std::fmt;

use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use plan::{Budget, Node};

use super::Options;
use super::cayley::names;
use super::estimate::estimate;
use crate::algebra::{Exponent, Integer, Poly, Rational};
use crate::base::{Cause, Result};
use crate::rigidity::matroid::require_circuit;
use crate::rigidity::{Edge, Graph};

/// No circuit on more vertices can be expanded.
const MOST_EXPANDED_VERTICES: usize = 8;

/// Less work than this, in multiplications, is not worth weighing against expanding.
const LITTLE_WORK: f64 = 2e7;

/// The multiplications that it costs to expand a term and put lengths into it.
const WORK_PER_TERM: f64 = 200.0;

/// The bytes of a term of the result, besides the digits of its coefficient.
const BYTES_PER_TERM: f64 = 128.0;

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

/// The polynomial of a circuit with these squared lengths put in, up to a constant.
pub(crate) fn specialize(
    circuit: &Graph,
    values: &[(Edge, Rational)],
    options: &Options,
) -> Result<Specialized> {
    require_circuit(circuit)?;
    let (lengths, denominator) = integer_lengths(circuit, values)?;
    let is_free = |edge: &Edge| lengths.iter().all(|given| given.0 != *edge);
    let free: Graph = circuit.edges().iter().copied().filter(is_free).collect();
    let bits = lengths.iter().map(|given| (&given.1).unsigned_abs().bit_len()).max().unwrap_or(0);
    let budget = Budget { bits: bits as f64, max_memory: options.max_memory };

    let tree = budget.plan(circuit, free.edges());
    let work = tree.as_ref().ok().and_then(|root| budget.admit(root, false).ok());
    let work = work.unwrap_or(f64::INFINITY);
    let (poly, probabilistic) =
        if work > LITTLE_WORK && expanding_is_quicker(circuit, work, budget)? {
            (substitute::expanded(circuit, &lengths, options)?, false)
        } else {
            let mut root = tree?;
            (by_tree(&mut root, &lengths, budget, options)?, root.norm_bits().is_none())
        };
    Ok(Specialized { free, poly: rescale(poly, &denominator).into_primitive().1, probabilistic })
}

/// The values in the order of their edges, times their common denominator; and that.
fn integer_lengths(
    circuit: &Graph,
    values: &[(Edge, Rational)],
) -> Result<(Vec<(Edge, Integer)>, Integer)> {
    let mut given = vec![None; circuit.edges().len()];
    let mut common = dashu_int::UBig::ONE;
    for (edge, value) in values {
        let Some(position) = circuit.position(*edge) else {
            return Err(
                Cause::Invalid.fault(format!("{edge} is not an edge of the circuit {circuit}"))
            );
        };
        if let Some(other) = given[position].replace(value).filter(|&other| other != value) {
            return Err(
                Cause::Invalid.fault(format!("{edge} is set twice, to {other} and to {value}"))
            );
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
    let size = estimate(circuit)?;
    // The circuits that can be expanded have a degree of 20 at most.
    let bytes = size.bytes + size.terms * (BYTES_PER_TERM + budget.bits * 20.0 / 8.0);
    Ok(bytes <= budget.max_memory as f64 && size.terms * WORK_PER_TERM < work)
}

fn by_tree(
    root: &mut Node,
    lengths: &[(Edge, Integer)],
    budget: Budget,
    options: &Options,
) -> Result<Poly> {
    let coefficients = lift::coefficients(root, lengths, budget, options.progress)?;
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
fn rescale(poly: Poly, denominator: &Integer) -> Poly {
    if *denominator == Integer::ONE {
        return poly;
    }
    let mut scaled = Poly::zero(poly.variables());
    for (coefficient, monomial) in poly.terms() {
        let degree = monomial.iter().map(|&exponent| usize::from(exponent)).sum();
        scaled.push(coefficient * denominator.pow(degree), monomial);
    }
    scaled
}

impl fmt::Display for Specialized {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write_sum(&self.poly, &names(&self.free), f)
    }
}

/// Writes a polynomial as one expression with `+ - * ^`.
pub(crate) fn write_sum(poly: &Poly, names: &[String], out: &mut dyn fmt::Write) -> fmt::Result {
    if poly.is_zero() {
        return out.write_str("0");
    }
    for (index, (coefficient, monomial)) in poly.terms().enumerate() {
        out.write_str(match (index, *coefficient < Integer::ZERO) {
            (0, false) => "",
            (0, true) => "-",
            (_, false) => " + ",
            (_, true) => " - ",
        })?;
        let (magnitude, mut times) = (coefficient.unsigned_abs(), "");
        if !magnitude.is_one() || monomial.iter().all(|&exponent| exponent == 0) {
            write!(out, "{magnitude}")?;
            times = "*";
        }
        for (name, &exponent) in names.iter().zip(monomial).filter(|(_, e)| **e > 0) {
            write!(out, "{}{name}", std::mem::replace(&mut times, "*"))?;
            if exponent > 1 {
                write!(out, "^{exponent}")?;
            }
        }
    }
    Ok(())
}
