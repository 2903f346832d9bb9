//! A form on a line, modulo a prime of 14 bits.
//!
//! Each step becomes a dense polynomial in t and in the edges that the steps above it eliminate. It
//! is interpolated at its own degrees, so the costs of the levels add up instead of multiplying.

use eliminant_certificates::circuit::Line;
use rayon::prelude::*;

use super::form::{Form, Operand, Source, Terms, subset};
use crate::algebra::modular::{Field, Newton, trimmed};
use crate::base::{Context, Result};

/// What becomes of a variable.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// It takes this coordinate of the line.
    Line(usize),
    /// It stays, as this axis. Axis 0 is t.
    Axis(usize),
}

/// The dense polynomial of a step, before any line is chosen.
pub(super) struct Grid<'a> {
    /// The coefficients along each axis. The last axis runs fastest.
    sizes: Vec<usize>,
    recipe: Recipe<'a>,
}

enum Recipe<'a> {
    Terms(&'a Terms, Vec<Role>),
    /// The operands have one axis more.
    Resultant(Box<[Grid<'a>; 2]>),
}

impl<'a> Grid<'a> {
    pub fn of(root: &'a Form) -> Self {
        Self::new(root, (0..root.circuit.edges().len()).map(Role::Line).collect(), 1)
    }

    fn new(form: &'a Form, roles: Vec<Role>, axes: usize) -> Self {
        let size = |axis| {
            let is_along = |role: &Role| match *role {
                Role::Line(_) => axis == 0,
                Role::Axis(own) => own == axis,
            };
            form.bound(subset(&roles, is_along)) as usize + 1
        };
        let sizes = (0..axes).map(size).collect();
        let below = |operand: &'a Operand| {
            let role = |at: &Option<usize>| at.map_or(Role::Axis(axes), |i| roles[i]);
            Self::new(&operand.form, operand.positions.iter().map(role).collect(), axes + 1)
        };
        let recipe = match &form.source {
            Source::Resultant(_, both) => Recipe::Resultant(Box::new(both.each_ref().map(below))),
            Source::Terms(terms) => Recipe::Terms(terms, roles),
        };
        Self { sizes, recipe }
    }

    /// About how many multiplications a line takes.
    pub fn work(&self) -> f64 {
        let sizes = &self.sizes;
        let interpolation = volume(sizes) * sizes.iter().sum::<usize>() as f64;
        match &self.recipe {
            Recipe::Terms(terms, _) => interpolation + (terms.exponents.len() * sizes[0]) as f64,
            Recipe::Resultant(both) => {
                let evaluation = |operand: &Self| -> f64 {
                    let along = |axis| volume(&sizes[..=axis]) * volume(&operand.sizes[axis..]);
                    (0..sizes.len()).map(along).sum()
                };
                let [r, s] = both.each_ref().map(|operand| operand.sizes[sizes.len()] as f64);
                let operands: f64 = both.iter().map(|it| it.work() + evaluation(it)).sum();
                interpolation + operands + volume(sizes) * (3.0 * r * s + 100.0)
            }
        }
    }

    /// The memory that a line takes, at most.
    pub fn bytes(&self) -> f64 {
        let below = match &self.recipe {
            Recipe::Terms(terms, _) => terms.exponents.len() as f64 * 2.0,
            Recipe::Resultant(both) => both.iter().map(Self::bytes).sum(),
        };
        32.0 * volume(&self.sizes) + below
    }

    /// The polynomial in t, for the grid of a realised root.
    pub fn restrict(&self, line: &Line, field: Field, cx: &Context) -> Result<Vec<u64>> {
        self.coefficients(line, field, cx).map(trimmed)
    }

    fn coefficients(&self, line: &Line, field: Field, cx: &Context) -> Result<Vec<u64>> {
        let (mut values, sampled) = match &self.recipe {
            Recipe::Terms(terms, roles) => (self.sum(terms, roles, line, field, cx)?, 1),
            Recipe::Resultant(both) => (self.resultants(both, line, field, cx)?, self.sizes.len()),
        };
        for (axis, &size) in self.sizes[..sampled].iter().enumerate().filter(|axis| *axis.1 > 1) {
            cx.checkpoint()?;
            let (newton, width) = (Newton::new(field, size), volume(&self.sizes[axis + 1..]));
            let blocks = values.par_chunks_mut(size * width as usize);
            blocks.for_each(|rows| newton.interpolate(rows, width as usize, 0));
        }
        Ok(values)
    }

    /// The coefficients in the other axes, at t = 0, 1, ….
    fn sum(
        &self,
        terms: &Terms,
        roles: &[Role],
        line: &Line,
        field: Field,
        cx: &Context,
    ) -> Result<Vec<u64>> {
        let (points, width) = (self.sizes[0], volume(&self.sizes[1..]) as usize);
        // Two tables have the value of every monomial in half of the variables on the line. Each
        // variable has its stride in one of them, or in the result.
        let mut tables = [vec![1; points], vec![1; points]];
        let (mut strides, mut half) = (Vec::new(), 0);
        for (variable, &role) in roles.iter().enumerate() {
            match role {
                Role::Axis(axis) => strides.push((2, volume(&self.sizes[axis + 1..]) as usize)),
                Role::Line(i) => {
                    half = 1 - half;
                    let (table, at) =
                        (&mut tables[half], |t| line.point[i] + t * line.direction[i]);
                    let length = table.len();
                    strides.push((half, length / points));
                    let column = terms.exponents[variable..].iter().step_by(roles.len());
                    for k in 0..length * usize::from(column.copied().max().unwrap_or(0)) {
                        table.push(field.mul(table[k], at((k % points) as u64)));
                    }
                }
            }
        }
        // Products have 42 bits, so four million of them add up within a word.
        let mut sums = vec![0u64; width * points];
        let all = terms.coefficients.iter().zip(terms.exponents.chunks(roles.len()));
        for (count, (&coefficient, exponents)) in all.enumerate() {
            if count % (1 << 16) == 0 {
                cx.checkpoint()?;
            }
            let mut rows = [0; 3];
            for (&(which, stride), &exponent) in strides.iter().zip(exponents) {
                rows[which] += stride * usize::from(exponent);
            }
            let coefficient = coefficient.rem_euclid(field.modulus() as i64) as u64;
            let [a, b] = [0, 1].map(|half| &tables[half][rows[half] * points..][..points]);
            for ((sum, a), b) in sums[rows[2] * points..].iter_mut().zip(a).zip(b) {
                *sum += coefficient * a * b;
            }
        }
        let entry = |k: usize| field.join(0, sums[k % width * points + k / width]);
        Ok((0..sums.len()).map(entry).collect())
    }

    /// The values at 0, 1, … along every axis.
    fn resultants(
        &self,
        [f, g]: &[Self; 2],
        line: &Line,
        field: Field,
        cx: &Context,
    ) -> Result<Vec<u64>> {
        let operands = [f.coefficients(line, field, cx)?, g.coefficients(line, field, cx)?];
        let width = volume(&self.sizes[1..]) as usize;
        let mut values = vec![0; self.sizes[0] * width];
        values.par_chunks_mut(width).enumerate().try_for_each(|(t, values)| {
            cx.checkpoint()?;
            let room = |axis: usize| [f, g].map(|it| vec![0; volume(&it.sizes[axis..]) as usize]);
            let mut levels: Vec<_> = (1..=self.sizes.len()).map(room).collect();
            substitute(&operands, t, &mut levels[0], field);
            let mut fractions = Vec::with_capacity(width);
            descend(&self.sizes[1..], &mut levels, field, &mut fractions);
            values.copy_from_slice(&field.quotients(&fractions));
            Ok(())
        })?;
        Ok(values)
    }
}

/// The resultants at every point of the remaining axes, of the pair that is first in `levels`.
fn descend(sizes: &[usize], levels: &mut [[Vec<u64>; 2]], field: Field, out: &mut Vec<[u64; 2]>) {
    match (sizes, levels) {
        ([size, sizes @ ..], [pair, levels @ ..]) => {
            for value in 0..*size {
                substitute(pair, value, &mut levels[0], field);
                descend(sizes, levels, field, out);
            }
        }
        ([], [[f, g], ..]) => out.push(field.resultant(f, g, |_, _| ())),
        (_, []) => {}
    }
}

/// Puts a value in for the first axis of two polynomials.
fn substitute(pair: &[Vec<u64>; 2], value: usize, results: &mut [Vec<u64>; 2], field: Field) {
    for (polynomial, sums) in pair.iter().zip(results) {
        let (constant, rest) = polynomial.split_at(sums.len());
        sums.copy_from_slice(constant);
        let mut power = 1;
        for row in rest.chunks(sums.len()) {
            power = field.mul(power, value as u64);
            for (sum, &c) in sums.iter_mut().zip(row) {
                *sum = sum.wrapping_add(power.wrapping_mul(c));
            }
        }
        if !rest.is_empty() {
            sums.iter_mut().for_each(|sum| *sum = field.join(0, *sum));
        }
    }
}

fn volume(sizes: &[usize]) -> f64 {
    sizes.iter().map(|&size| size as f64).product()
}
