//! The Dixon polynomial, in the variables x̄, x and the parameters.

use std::convert::Infallible;

use super::expansion::{self, Product};
use crate::algebra::size::monomials_up_to;
use crate::algebra::{Exponent, Poly, Ring};
use crate::base::{Cause, Result};
use crate::eliminate::support::{Support, map_exponents};

fn difference(f: &Poly, order: &[usize], step: usize) -> Option<Poly> {
    let mut terms = Vec::new();
    for (coefficient, exponents) in f.terms() {
        let (point, parameters) = exponents.split_at(order.len());
        expansion::divided_difference(point, order, step, &mut |barred, plain| {
            terms.push((coefficient.clone(), [barred, plain, parameters].concat()));
        });
    }
    (!terms.is_empty()).then(|| Poly::from_terms(order.len() + f.variables(), terms))
}

/// A bound on the terms of θ, if it has this many monomials in x̄ and x.
pub(crate) fn term_bound(equations: &[Poly], order: &[usize], entries: usize) -> f64 {
    let unknowns = order.len();
    let count = |f: &Poly, axis: usize| {
        Some(f.terms().map(|term| f64::from(term.1[axis])).sum()).filter(|&terms: &f64| terms > 0.0)
    };
    let row = |&axis: &usize| equations.iter().map(|f| count(f, axis)).collect();
    let rows: Vec<Vec<_>> = order.iter().map(row).collect();
    let Ok(cofactors) = expansion::cofactors::<f64, Infallible>(&rows, 1.0, &mut |products| {
        Ok(Some(products.iter().map(|(a, b, _)| *a * *b).sum()))
    });
    let products =
        equations.iter().zip(cofactors).map(|(f, c)| f.term_count() as f64 * c.unwrap_or(0.0));

    // A term of an entry takes one monomial in the parameters from each equation.
    let parameters = equations[0].variables() - unknowns;
    let (mut choices, mut degree, mut degrees) = (1.0, 0.0, vec![0.0; parameters]);
    for f in equations {
        let own = Support::new(parameters, f.terms().map(|term| term.1[unknowns..].to_vec()));
        let totals = own.points().iter().map(|point| point.iter().map(|&e| f64::from(e)).sum());
        choices *= own.points().len() as f64;
        degree += totals.fold(0.0, f64::max);
        degrees.iter_mut().zip(own.sides()).for_each(|(sum, side)| *sum += f64::from(side));
    }
    let simplex = monomials_up_to(degree, parameters);
    let cuboid: f64 = degrees.iter().map(|degree| degree + 1.0).product();
    products.sum::<f64>().min(entries as f64 * choices.min(simplex).min(cuboid))
}

/// Adds up products, and counts the result against `room`, the bytes that are left.
fn sum(ring: Ring, products: &[Product<Poly>], room: &mut f64) -> Result<Option<Poly>> {
    let bytes = |f: &Poly| f.term_count() as f64 * (32 + 2 * f.variables()) as f64;
    let mut sum = None;
    for &(left, right, negative) in products {
        let product = ring.multiply(left, right)?;
        // Both are there twice while they are merged.
        if 2.0 * (bytes(&product) + sum.as_ref().map_or(0.0, bytes)) > *room {
            return Err(Cause::Memory.fault(format!(
                "the Dixon polynomial takes more than the {:.1e} bytes of memory allowed",
                ring.cx.max_memory() as f64
            )));
        }
        sum = Some(match (&sum, negative) {
            (None, false) => product,
            (None, true) => ring.neg(&product),
            (Some(sum), false) => ring.add(sum, &product),
            (Some(sum), true) => ring.sub(sum, &product),
        });
    }
    *room -= sum.as_ref().map_or(0.0, bytes);
    Ok(sum.filter(|sum| !sum.is_zero()))
}

/// The θᵢ(1) of Theorem 3.1, for which θ = Σ fᵢ·θᵢ(1). `None` stands for zero.
pub(super) fn cofactors(
    ring: Ring,
    equations: &[Poly],
    order: &[usize],
) -> Result<Vec<Option<Poly>>> {
    let row = |step| equations.iter().map(|f| difference(f, order, step)).collect();
    let rows: Vec<Vec<_>> = (0..order.len()).map(row).collect();
    let one = Poly::constant(order.len() + equations[0].variables(), 1);
    let mut room = ring.cx.max_memory() as f64;
    expansion::cofactors(&rows, one, &mut |products| sum(ring, products, &mut room))
}

/// Divides the cofactors by the greatest monomial in x that divides them all. That lowers the
/// monomials of the columns and leaves the entries, and a lower monomial makes a stronger claim.
pub(super) fn lower(cofactors: &mut [Option<Poly>], unknowns: usize) {
    let mut least = vec![Exponent::MAX; unknowns];
    for (_, exponents) in cofactors.iter().flatten().flat_map(Poly::terms) {
        least.iter_mut().zip(&exponents[unknowns..]).for_each(|(low, &e)| *low = e.min(*low));
    }
    if least.iter().all(|&low| low == 0) {
        return;
    }
    let by = [vec![0; unknowns], least].concat();
    for cofactor in cofactors.iter_mut().flatten() {
        *cofactor = map_exponents(cofactor, |v, e| e - by.get(v).unwrap_or(&0));
    }
}

/// Σ fᵢ·cofactorᵢ.
pub(super) fn combine(ring: Ring, equations: &[Poly], cofactors: &[Option<Poly>]) -> Result<Poly> {
    let unknowns = equations.len() - 1;
    let variables = unknowns + equations[0].variables();
    let positions: Vec<_> = (unknowns..variables).map(Some).collect();
    let moved = |f: &Poly| (!f.is_zero()).then(|| f.rename(variables, &positions));
    let first_row: Vec<_> = equations.iter().map(moved).collect();
    let room = &mut (ring.cx.max_memory() as f64);
    Ok(sum(ring, &expansion::pairs(&first_row, cofactors), room)?.unwrap_or(Poly::zero(variables)))
}

/// The coefficients of the monomials in the first `leading` variables, in the other variables.
pub(super) fn split(f: &Poly, leading: usize) -> Vec<(&[Exponent], Poly)> {
    let mut parts: Vec<(&[Exponent], Poly)> = Vec::new();
    for (coefficient, exponents) in f.terms() {
        let (head, tail) = exponents.split_at(leading);
        if parts.last().is_none_or(|part| part.0 != head) {
            parts.push((head, Poly::zero(tail.len())));
        }
        let last = parts.len() - 1;
        parts[last].1.push(coefficient.clone(), tail);
    }
    parts
}
