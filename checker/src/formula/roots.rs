//! The rules for the roots. The circuit polynomial divides each root, so on every line it gives a
//! factor of their greatest common divisor h, of its own degree. The lines leave one such degree.

use eliminant_certificates::circuit::{Edge, Line};
use rayon::prelude::*;

use super::{Formula, restriction};
use crate::arithmetic::modular::{Field, Univariate};
use crate::limits::{self, Budget, at_most};
use crate::refusal::{Flaw, require};
use crate::{Refusal, circuit};

/// `support`, first part: there is a root, and every root is a step.
pub fn steps(formula: &Formula, roots: &[u64]) -> Result<Vec<usize>, Refusal> {
    require(!roots.is_empty(), Flaw::NoRoots)?;
    for &root in roots {
        require(root < formula.steps.len() as u64, Flaw::NotAStep(root))?;
    }
    Ok(roots.iter().map(|&root| root as usize).collect())
}

/// `support`, second part: all roots have the support of the first.
pub fn one_support(formula: &Formula) -> Result<(), Refusal> {
    let support = |root: usize| &formula.steps[root].support;
    let first = support(formula.roots[0]);
    formula.roots.iter().try_for_each(|&root| circuit::support(support(root), first))
}

/// `prime`: the modulus is a prime above every formal degree.
pub fn prime(formula: &Formula, line: &Line) -> Result<Field, Refusal> {
    let (field, modulus) = (circuit::prime(line)?, line.modulus);
    let degree = formula.steps.iter().fold(0, |highest, step| step.degree.max(highest));
    require(modulus > degree, Flaw::SmallModulus { modulus, degree })?;
    Ok(field)
}

/// `line`, first half: there is a residue for each edge.
pub fn coordinates(line: &Line, circuit: &[Edge]) -> Result<(), Refusal> {
    require(circuit::is_line(line, circuit), Flaw::WrongCoordinates)
}

/// `line`, second half: the first root keeps its formal degree, and so do its factors.
pub fn keeps_degree(formula: &Formula, first: &[u64], line: usize) -> Result<(), Refusal> {
    let degree = formula.steps[formula.roots[0]].degree;
    require(first.len() as u64 == degree + 1, Flaw::BelowFormalDegree { line, degree })
}

/// `formula-degree`: h has the stated degree.
pub fn formula_degree(h: &[u64], stated: u64, line: usize) -> Result<(), Refusal> {
    let real = (h.len() as u64).checked_sub(1);
    require(real == Some(stated), Flaw::OtherDegree { line, stated, real: real.unwrap_or(0) })
}

/// `irreducible`: there is a line, no h has a repeated factor, and no k strictly between 0 and
/// `degree` is the degree of a factor of every h.
pub fn irreducible(divisors: &[(Field, Univariate)], degree: u64) -> Result<(), Refusal> {
    let (_, first) = divisors.first().ok_or(Flaw::NoLines)?;
    let factors: Vec<_> = divisors.par_iter().map(|(field, h)| field.factor_degrees(h)).collect();
    let mut common: Vec<_> = (1..first.len()).filter(|&k| (k as u64) < degree).collect();
    for (line, factors) in factors.into_iter().enumerate() {
        let sums = subset_sums(&factors.ok_or(Flaw::RepeatedFactor { line })?);
        common.retain(|&k| sums.get(k) == Some(&true));
    }
    common.first().map_or(Ok(()), |&k| Err(Flaw::CommonDegree(k).into()))
}

/// For each number from 0, whether some of these add up to it.
fn subset_sums(numbers: &[usize]) -> Vec<bool> {
    numbers.iter().fold(vec![true], |without, &n| {
        let is_sum = |k: usize| without.get(k) == Some(&true);
        (0..without.len() + n).map(|k| is_sum(k) || (k >= n && is_sum(k - n))).collect()
    })
}

/// Refuses lines that would take too long, before any is begun. No rule rests on this.
pub fn afford(
    formula: &Formula,
    lines: &[Line],
    degree: u64,
    budget: &Budget,
) -> Result<(), Refusal> {
    let (mut work, mut bytes) = (0.0, 0.0);
    for &root in &formula.roots {
        let [operations, residues] = restriction::cost(formula, root, &[])?;
        (work, bytes) = (work + operations, bytes + 8.0 * residues);
    }
    // `formula-degree` stops an h of any other degree before it is factored.
    let n = degree.min(formula.steps[formula.roots[0]].degree) as f64;
    work += n * n * (3.0 * n + 2048.0);
    // Products of larger residues need a double word.
    let weight = |line: &Line| if line.modulus >> 32 == 0 { 1.0 } else { 4.0 };
    work *= lines.iter().map(weight).sum::<f64>();
    at_most(limits::LINE_WORK, "the number of operations on the lines", work as u64)?;
    Ok(budget.fits(bytes as u64)?)
}
