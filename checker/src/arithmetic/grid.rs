//! Dense polynomials in several variables modulo a prime, and their values on a grid.
//!
//! A *shape* has the number of entries along each variable, the first varying slowest. Along a
//! variable with n entries the grid has the points 0, …, n − 1, so n must not exceed the prime.

use std::iter::successors;

use rayon::prelude::*;

use super::modular::{Field, Univariate};

/// The values on a grid. The coefficients may have one more variable after those of `shape`: it
/// is left alone, and comes first in the result.
pub fn evaluate(coefficients: Vec<u64>, shape: &[usize], grid: &[usize], field: Field) -> Vec<u64> {
    shape.iter().zip(grid).fold(coefficients, |entries, (&powers, &points)| {
        let next = |row: &Vec<u64>| Some((0..).zip(row).map(|(x, &y)| field.mul(x, y)).collect());
        let vandermonde: Vec<_> = successors(Some(vec![1; points]), next).take(powers).collect();
        turn(&entries, &vandermonde, field)
    })
}

/// The coefficients of the one polynomial of the grid's shape that has these values.
pub fn interpolate(values: Vec<u64>, grid: &[usize], field: Field) -> Vec<u64> {
    grid.iter().fold(values, |entries, &points| turn(&entries, &lagrange(points, field), field))
}

/// Multiplies by a matrix along the first variable, which then becomes the last.
fn turn(entries: &[u64], matrix: &[Vec<u64>], field: Field) -> Vec<u64> {
    let (others, width) = (entries.len() / matrix.len(), matrix[0].len());
    let mut turned = vec![0; others * width];
    turned.par_chunks_mut(width).enumerate().for_each(|(index, row)| {
        let sum = field.combination(entries[index..].iter().step_by(others), matrix);
        row[..sum.len()].copy_from_slice(&sum);
    });
    turned
}

/// For each point, the polynomial of degree `points` − 1 that is 1 there and 0 at the others.
fn lagrange(points: usize, field: Field) -> Vec<Univariate> {
    let points = 0..points as u64;
    let all = points.clone().fold(vec![1], |p, x| field.product(&[field.modulus() - x, 1], &p));
    let basis = points.map(|x| {
        // Horner's rule at x leaves the quotient by t − x, from the highest power down.
        let mut others: Vec<_> = all[1..].iter().rev().copied().collect();
        (1..others.len()).for_each(|k| others[k] = field.mul_add(others[k - 1], x, others[k]));
        let scale = field.inverse(others.iter().fold(0, |value, &c| field.mul_add(value, x, c)));
        others.iter().rev().map(|&c| field.mul(c, scale)).collect()
    });
    basis.collect()
}
