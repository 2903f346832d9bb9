//! Polynomials from their values: dense interpolation modulo primes of one word.
//!
//! The points are the exponent vectors that a [`Bound`] allows, read as coordinates. They form a
//! lower set, on which Newton's interpolation works one variable at a time.

mod evaluate;
mod grid;
mod remainders;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

use self::evaluate::Inputs;
use self::grid::Grid;
pub(crate) use self::remainders::combine;
use super::modular::{Field, primes_below};
use super::{Exponent, Poly};
use crate::base::{Cause, Context, Result};

/// What is known of every polynomial that is sought. A bound that is wrong gives a wrong result.
#[derive(Clone, Debug)]
pub(crate) struct Bound {
    /// The degree in each variable.
    pub degrees: Vec<u32>,
    /// The total degree.
    pub total: u32,
    /// Every coefficient is at most `2^bits` in size. With a modulus this is not read.
    pub bits: u64,
}

/// Sets the outputs from the values of the inputs, which it may overwrite.
pub(crate) type AtPoint<'a> = &'a (dyn Fn(Field, &mut [u64], &mut [u64]) + Sync);

impl Bound {
    /// The degree in each variable, which the total degree bounds too.
    fn tight_degrees(&self) -> impl Iterator<Item = u32> {
        self.degrees.iter().map(|&degree| degree.min(self.total))
    }

    /// The number of monomials within the bound, and so of points for each prime.
    pub(crate) fn points(&self) -> f64 {
        let sum: u64 = self.tight_degrees().map(u64::from).sum();
        let whole_box: f64 = self.tight_degrees().map(|degree| f64::from(degree) + 1.0).product();
        // Past this size the box is near enough, and counting would take long.
        if sum <= u64::from(self.total)
            || u64::from(self.total) * self.degrees.len() as u64 > 1 << 24
        {
            return whole_box;
        }
        let mut of_degree = vec![0.0; self.total as usize + 1];
        of_degree[0] = 1.0;
        for degree in self.tight_degrees() {
            // Times 1 + t + … + t^degree, which is (1 − t^(degree + 1)) / (1 − t).
            let step = degree as usize + 1;
            (1..of_degree.len()).for_each(|t| of_degree[t] += of_degree[t - 1]);
            (step..of_degree.len()).rev().for_each(|t| of_degree[t] -= of_degree[t - step]);
        }
        // `min` also stands in for a count that overflowed.
        of_degree.iter().sum::<f64>().min(whole_box)
    }

    /// The modulus, unless it has too few points: the residues are then taken as integers.
    pub(crate) fn working_modulus(&self, modulus: Option<u64>) -> Option<u64> {
        modulus.filter(|_| is_possible(modulus, self))
    }

    /// How many primes are used.
    pub(crate) fn primes(&self, modulus: Option<u64>) -> u64 {
        // Each has all but a sliver of 62 bits. Their product must be four times a coefficient.
        let bits = self.bits.saturating_add(self.bits / 4096 + 3);
        if modulus.is_some() { 1 } else { bits.div_ceil(62) }
    }

    /// The bytes that [`from_values`] needs at most, its results included.
    pub(crate) fn memory(&self, modulus: Option<u64>, outputs: usize) -> f64 {
        let (variables, primes) = (self.degrees.len() as f64, self.primes(modulus) as f64);
        let each_output = 16.0 * primes + 64.0 + 2.0 * variables;
        self.points() * (8.0 + 10.0 * variables + outputs as f64 * each_output) + 256.0 * primes
    }
}

/// Whether the field has enough points, and a [`Poly`] room for the exponents.
pub(crate) fn is_possible(modulus: Option<u64>, bound: &Bound) -> bool {
    let nodes = modulus.unwrap_or(u64::MAX).min(u64::from(Exponent::MAX) + 1);
    bound.tight_degrees().all(|degree| u64::from(degree) < nodes)
}

/// The `outputs` polynomials within `bound` whose values `at` computes from those of `inputs`,
/// over the integers or with coefficients in `0..modulus`.
///
/// `at` must be right at every point, however special: the coordinates are 0, 1, 2 and so on.
/// The outputs that it is handed are 0. Without a modulus its primes lie between `2^61` and `2^62`.
pub(crate) fn from_values(
    cx: &Context,
    modulus: Option<u64>,
    inputs: &[Poly],
    bound: &Bound,
    outputs: usize,
    at: AtPoint,
) -> Result<Vec<Poly>> {
    let variables = bound.degrees.len();
    if inputs.iter().any(|input| input.variables() != variables) {
        return Err(Cause::Internal.fault("polynomials of different rings were interpolated"));
    }
    if !is_possible(modulus, bound) {
        return Err(Cause::Size.fault("the degree of the result is too high to interpolate"));
    }
    let (points, memory) = (bound.points(), bound.memory(modulus, outputs));
    let max_memory = cx.max_memory();
    if memory > max_memory as f64 || points >= f64::from(u32::MAX) {
        return Err(Cause::Memory.fault(format!(
            "interpolation at {points:.2e} points needs about {:.2e} bytes of memory, and \
             {:.2e} are allowed",
            memory, max_memory as f64
        )));
    }
    if outputs == 0 {
        return Ok(Vec::new());
    }
    let fields: Vec<Field> = match modulus {
        Some(p) => {
            vec![Field::new(p).ok_or_else(|| Cause::Invalid.fault(format!("{p} is not a prime")))?]
        }
        None => primes_below(1 << 62).take(bound.primes(None) as usize).collect(),
    };
    let (grid, inputs) = (Grid::new(bound), Inputs::new(inputs, variables));
    let size = grid.len() * outputs;
    // A batch of points starts its evaluation afresh, so there are no more than the threads need.
    let batch = grid.len().div_ceil((8 * rayon::current_num_threads()).div_ceil(fields.len()));
    let mut images = vec![0; fields.len() * size];
    in_parallel(cx, &mut images, size, &|prime, image| {
        let field = fields[prime];
        let residues = inputs.residues(field);
        let evaluated = in_parallel(cx, image, batch * outputs, &|index, values| {
            let mut evaluator = inputs.evaluator(field, &residues);
            let points = (index * batch..).zip(values.chunks_mut(outputs));
            for (point, values) in points.take_while(|_| !cx.is_cancelled()) {
                at(field, evaluator.at(grid.point(point)), values);
            }
        });
        if evaluated.is_ok() {
            grid.interpolate(cx, field, image, outputs);
        }
    })?;

    let mut coefficients = match modulus {
        Some(_) => images.iter().map(|&residue| residue.into()).collect(),
        None => combine(cx, &fields, &images)?,
    };
    drop(images);
    let mut polys = vec![Poly::zero(variables); outputs];
    for (point, row) in coefficients.chunks_mut(outputs).enumerate().rev() {
        for (poly, coefficient) in polys.iter_mut().zip(row) {
            poly.push(std::mem::take(coefficient), grid.point(point));
        }
    }
    Ok(polys)
}

/// Works on each chunk, given with its index, on all threads. The work may end early if cancelled.
fn in_parallel<T: Send>(
    cx: &Context,
    items: &mut [T],
    chunk: usize,
    work: &(dyn Fn(usize, &mut [T]) + Sync),
) -> Result<()> {
    let step = |(index, items): (usize, &mut [T])| {
        work(index, items);
        cx.checkpoint()
    };
    if items.len() <= chunk {
        return step((0, items));
    }
    items.par_chunks_mut(chunk).enumerate().try_for_each(step)
}
