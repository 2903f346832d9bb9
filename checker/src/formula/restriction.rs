//! The steps of a formula on a line, modulo a prime.
//!
//! A step is found as a dense polynomial in t and in its *free* edges: those that steps above it
//! eliminate. Its other edges lie on the line. A resultant evaluates its operands on a grid that
//! is just large enough for its own bounds B, takes a determinant at each point, and interpolates.

use eliminant_certificates::circuit::{Edge, Line};
use rayon::prelude::*;

use super::Formula;
use super::steps::Resultant;
use crate::arithmetic::grid::{evaluate, interpolate};
use crate::arithmetic::modular::{Field, Univariate, trimmed};
use crate::arithmetic::restriction::restrict_parts;
use crate::{Refusal, limits};

/// Each root on the line.
pub fn roots(formula: &Formula, line: &Line, field: Field) -> Result<Vec<Univariate>, Refusal> {
    let restrict = |&root: &usize| Ok(trimmed(dense(formula, root, &[], line, field)?));
    formula.roots.iter().map(restrict).collect()
}

/// The number of coefficients along t, and then along each free edge. An edge outside the support
/// has one, so it makes no difference to where a coefficient is stored.
fn shape(formula: &Formula, step: usize, free: &[Edge]) -> Result<Vec<usize>, Refusal> {
    let bounds = free.iter().map(|&edge| formula.bound(step, &[edge]));
    let degrees = [Ok(formula.steps[step].degree)].into_iter().chain(bounds);
    degrees.map(|degree| Ok(degree? as usize + 1)).collect()
}

/// The free edges that a step has. A resultant's own edge is never among them.
fn own(formula: &Formula, step: usize, free: &[Edge]) -> Vec<Edge> {
    free.iter().copied().filter(|edge| formula.steps[step].support.contains(edge)).collect()
}

/// The coefficients of a step, in its [`shape`].
fn dense(
    formula: &Formula,
    step: usize,
    free: &[Edge],
    line: &Line,
    field: Field,
) -> Result<Vec<u64>, Refusal> {
    let free = own(formula, step, free);
    let Some(Resultant { operands, edge, degrees }) = formula.steps[step].resultant else {
        return expanded(formula, step, &free, line, field);
    };
    let (grid, inner) = (shape(formula, step, &free)?, [&free[..], &[edge]].concat());
    // The coefficient of each power of the edge in turn, on the whole grid.
    let on_grid = |operand| -> Result<_, Refusal> {
        let coefficients = dense(formula, operand, &inner, line, field)?;
        Ok(evaluate(coefficients, &shape(formula, operand, &free)?, &grid, field))
    };
    let (f, g, points) = (on_grid(operands[0])?, on_grid(operands[1])?, grid.iter().product());
    let determinants = (0..points).into_par_iter().map(|point| {
        let at_point = |values: &[u64], degree: u64| {
            trimmed(
                values[point..].iter().step_by(points).take(degree as usize + 1).copied().collect(),
            )
        };
        field.resultant(degrees, at_point(&f, degrees[0]), at_point(&g, degrees[1]))
    });
    Ok(interpolate(determinants.collect(), &grid, field))
}

/// The same for an expanded step, in one pass over its terms.
fn expanded(
    formula: &Formula,
    step: usize,
    free: &[Edge],
    line: &Line,
    field: Field,
) -> Result<Vec<u64>, Refusal> {
    let (polynomial, shape) = (&formula.expanded[step], shape(formula, step, free)?);
    let circuit = &formula.steps[formula.roots[0]].support;
    // An edge that no step above eliminates is in the root's support. For the others put 1.
    let coordinates = polynomial.support.iter().map(|edge| match circuit.binary_search(edge) {
        Ok(k) if !free.contains(edge) => [line.point[k], line.direction[k]],
        _ => [1, 0],
    });
    let places = free.iter().map(|edge| polynomial.support.partition_point(|other| other < edge));
    let (coordinates, places): (Vec<_>, Vec<_>) = (coordinates.collect(), places.collect());
    let monomial = |exponents: &[u32]| {
        places.iter().zip(&shape[1..]).fold(0, |index, (&v, n)| index * n + exponents[v] as usize)
    };
    let monomials: usize = shape[1..].iter().product();
    let mut dense = vec![0; shape[0] * monomials];
    for (index, part) in restrict_parts(polynomial, &coordinates, monomial, field, formula.budget)?
    {
        dense[index..].iter_mut().step_by(monomials).zip(part).for_each(|(entry, c)| *entry = c);
    }
    Ok(dense)
}

/// About how many operations [`dense`] takes, and how many residues it stores.
pub fn cost(formula: &Formula, step: usize, free: &[Edge]) -> Result<[f64; 2], Refusal> {
    formula.budget.spend(limits::VISIT)?;
    let sizes = |step, free: &[Edge]| -> Result<Vec<_>, Refusal> {
        Ok(shape(formula, step, free)?.into_iter().map(|n| n as f64).collect())
    };
    let free = own(formula, step, free);
    let grid = sizes(step, &free)?;
    let points: f64 = grid.iter().product();
    let (mut work, mut residues) = (65536.0 + points, 2.0 * points);
    let Some(Resultant { operands, edge, degrees }) = formula.steps[step].resultant else {
        return Ok([work, residues]);
    };
    let ([r, s], inner) = (degrees.map(|degree| degree as f64), [&free[..], &[edge]].concat());
    work += points * (8.0 * (r + 1.0) * (s + 1.0) + 256.0 * (r.min(s) + 2.0));
    for &n in &grid {
        (work, residues) = (work + points * (n + 64.0) + 32.0 * n * n, residues + n * n);
    }
    for operand in operands {
        let (below, shape) = (cost(formula, operand, &inner)?, sizes(operand, &inner)?);
        let mut size: f64 = shape.iter().product();
        (work, residues) = (work + below[0], residues + below[1]);
        for (from, to) in shape.iter().zip(&grid) {
            size *= to / from;
            (work, residues) = (work + size * (from + 64.0), residues + size);
        }
    }
    Ok([work, residues])
}
