//! What lines show: which roots have the circuit polynomial as their greatest common divisor, and
//! that it is irreducible.

use std::sync::Arc;

use eliminant_certificates::circuit::Line;
use rayon::prelude::*;

use super::assembly::Assembly;
use super::form::{Form, MAX_FORMAL_DEGREE};
use super::pattern;
use super::restriction::Grid;
use crate::algebra::modular::Field;
use crate::algebra::random::Sequence;
use crate::base::{Cause, Context, Result};

/// The most multiplications on one line, for a root or for one round of candidates.
pub(super) const MAX_WORK: f64 = 5e9;

/// What expanding a large operand counts as.
const EXPANSION_WORK: f64 = 4e8;

/// A smaller prime spoils more lines, and a larger one slows the factoring.
const LEAST_MODULUS: u64 = 2000;

/// Some five lines do as a rule, whatever the degree.
const MAX_LINES: u64 = 200;

/// The most lines that are tried at once.
const ABREAST: usize = 4;

fn field_above(degree: u64) -> Result<Field> {
    let prime = (degree.max(LEAST_MODULUS) + 1..1 << 14).find_map(Field::new);
    prime.ok_or_else(|| Cause::Internal.fault("a formal degree is past its limit"))
}

fn line(seed: u64, edges: usize, field: Field) -> Line {
    let (modulus, mut numbers) = (field.modulus(), Sequence::new(seed));
    let [point, direction] = [(); 2].map(|()| (0..edges).map(|_| numbers.below(modulus)).collect());
    Line { modulus, point, direction }
}

/// Multiples of a circuit polynomial on one line. Each has lowered their greatest common divisor.
#[derive(Default)]
pub(super) struct Multiples {
    roots: Vec<(Arc<Form>, Vec<u64>)>,
    divisor: Vec<u64>,
}

impl Multiples {
    /// Tries more, cheapest first. Once the divisor has the circuit's degree, it gives those that
    /// are needed.
    pub fn extend(
        &mut self,
        mut candidates: Vec<Form>,
        degree: u64,
        assembly: &mut Assembly,
        cx: &Context,
    ) -> Result<Option<Vec<Arc<Form>>>> {
        candidates.sort_by_cached_key(|form| (form.heavy, Grid::of(form).work() as u128));
        let (field, mut spent) = (field_above(MAX_FORMAL_DEGREE)?, 0.0);
        for (tried, candidate) in candidates.iter().enumerate() {
            cx.progress("comparing resultants", tried as u64, candidates.len() as u64);
            let work = Grid::of(candidate).work() + f64::from(candidate.heavy) * EXPANSION_WORK;
            if spent + work > MAX_WORK {
                continue;
            }
            spent += work;
            let Some(root) = assembly.realise(candidate)? else { continue };
            let grid = Grid::of(&root);
            cx.require_room("evaluating the formula", grid.bytes() as u64)?;
            let image = grid.restrict(&line(0, root.circuit.edges().len(), field), field, cx)?;
            // It is 0 if both bounds are loose, or the operands share a factor.
            if image.len() as u64 != root.degree + 1 {
                continue;
            }
            let common = field.gcd(self.divisor.clone(), image.clone());
            if common != self.divisor {
                self.divisor = common;
                self.roots.push((root, image));
            }
            if self.divisor.len() as u64 == degree + 1 {
                let suffice = |roots: &[&(_, Vec<u64>)]| {
                    let common = |h, (_, f): &&(_, Vec<u64>)| field.gcd(h, f.clone());
                    roots.iter().fold(Vec::new(), common) == self.divisor
                };
                let needed = thinned(std::mem::take(&mut self.roots), suffice);
                return Ok(Some(needed.into_iter().map(|(root, _)| root).collect()));
            }
        }
        Ok(None)
    }
}

/// Lines on which the degrees of the factors leave no degree for a factor of the whole.
pub(super) fn witnesses(roots: &[Arc<Form>], degree: u64, cx: &Context) -> Result<Vec<Line>> {
    let field = field_above(roots.iter().map(|root| root.degree).max().unwrap_or(0))?;
    let grids: Vec<_> = roots.iter().map(|root| Grid::of(root)).collect();
    let bytes = grids.iter().map(|grid| grid.bytes() as u64).fold(pattern::bytes(degree), u64::max);
    cx.require_room("evaluating the formula", bytes)?;
    let abreast = rayon::current_num_threads().min(ABREAST) as u64;
    let abreast = abreast.min(cx.max_memory() / bytes).max(1);

    let survey = |seed| -> Result<_> {
        let (line, mut h) = (line(seed, roots[0].circuit.edges().len(), field), Vec::new());
        for (root, grid) in roots.iter().zip(&grids) {
            let image = grid.restrict(&line, field, cx)?;
            if image.len() as u64 != root.degree + 1 {
                return Ok(None);
            }
            h = field.gcd(image, h);
        }
        if h.len() as u64 != degree + 1 || field.gcd(h.clone(), field.derivative(&h)) != [1] {
            return Ok(None);
        }
        Ok(Some((line, subset_sums(&pattern::factor_degrees(&h, field, cx)?))))
    };
    let suffice = |lines: &[&(Line, Vec<bool>)]| {
        (1..degree as usize).all(|k| lines.iter().any(|(_, allowed)| !allowed[k]))
    };
    let mut lines = Vec::new();
    for first in (0..MAX_LINES).step_by(abreast as usize) {
        cx.progress("trying lines", first, 0);
        let seeds = (first..MAX_LINES.min(first + abreast)).into_par_iter();
        // They count in order, so that nothing depends on how many are tried at once.
        for found in seeds.map(survey).collect::<Result<Vec<_>>>()?.into_iter().flatten() {
            lines.push(found);
            if suffice(&lines.iter().collect::<Vec<_>>()) {
                return Ok(thinned(lines, suffice).into_iter().map(|(line, _)| line).collect());
            }
        }
    }
    Err(Cause::Undecided.fault(format!("{MAX_LINES} lines do not show the formula irreducible")))
}

/// Whether each number is the sum of some of these.
fn subset_sums(degrees: &[usize]) -> Vec<bool> {
    let mut sums = vec![false; degrees.iter().sum::<usize>() + 1];
    sums[0] = true;
    for &degree in degrees {
        (degree..sums.len()).rev().for_each(|k| sums[k] |= sums[k - degree]);
    }
    sums
}

/// Drops, from the last back, each item without which the others suffice.
fn thinned<T>(mut items: Vec<T>, suffice: impl Fn(&[&T]) -> bool) -> Vec<T> {
    for index in (0..items.len()).rev() {
        if suffice(&items[..index].iter().chain(&items[index + 1..]).collect::<Vec<_>>()) {
            items.remove(index);
        }
    }
    items
}
