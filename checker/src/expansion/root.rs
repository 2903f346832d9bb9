//! The root of a formula as a determinant whose operands are expanded, and its constant.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigInt;

use super::determinant::{Determinant, Expanded};
use super::lines::Constant;
use super::number::Number;
use super::products::{VARIABLES, power};
use super::slices::{Slices, budget};
use crate::arithmetic::coefficient::gcd;
use crate::arithmetic::sparse::{Stop, Term};
use crate::formula::Formula;
use crate::limits::at_most;

/// The step `root` of a formula that keeps all rules. The steps below it share `memory`.
///
/// Each loses the common factor of its coefficients, which changes the root only by a constant.
pub fn determinant<C: Number>(
    formula: &Formula,
    root: usize,
    memory: u64,
) -> Result<Determinant<C>, Stop> {
    let resultant = |step: usize| formula.steps[step].resultant;
    let mut needed = BTreeSet::from([root]);
    for step in (0..=root).rev() {
        if let Some(it) = resultant(step).filter(|_| needed.contains(&step)) {
            needed.extend(it.operands);
        }
    }
    let (whole, mut steps) = (budget(memory), BTreeMap::new());
    let hold = |terms: u64| whole.hold(terms.saturating_mul(2 * size_of::<Term<C>>() as u64));
    let determinant = |step, steps: &BTreeMap<usize, Expanded<C>>| match resultant(step) {
        Some(it) => {
            let operands = it.operands.map(|operand| &steps[&operand]);
            Determinant::new(operands, it.edge, it.degrees, &whole)
        }
        None => Determinant::of(&steps[&step], &whole),
    };
    for step in needed {
        let (edges, mut terms) = (formula.steps[step].support.clone(), Vec::new());
        at_most(VARIABLES as u64, "the number of variables to expand", edges.len() as u64)?;
        if let Some(stored) = formula.expanded.get(step) {
            hold(stored.term_count())?;
            let highest = stored.degrees.iter().max().map_or(0, |&e| e.into());
            at_most(255, "an exponent to expand", highest)?;
            stored.for_each(|coefficient, exponents| {
                let monomial = (0..).zip(exponents).map(|(v, &e)| power(v, e as usize)).sum();
                terms.push((monomial, C::new(coefficient).ok_or(Stop::Overflow)?));
                Ok::<_, Stop>(())
            })?;
        } else if step != root {
            let operand = determinant(step, &steps)?;
            Slices::new(&operand, memory, 1)?.terms(&[], &mut |block| {
                hold(block.len() as u64)?;
                terms.extend_from_slice(block);
                Ok(())
            })?;
        }
        let content = gcd(BigInt::ZERO, terms.iter().map(|(_, c)| c.clone().into()));
        let content = C::new(&content.into()).ok_or(Stop::Overflow)?;
        terms.iter_mut().for_each(|(_, c)| *c = c.clone() / content.clone());
        steps.insert(step, Expanded { edges, terms });
    }
    determinant(root, &steps)
}

/// The greatest common divisor of the root's coefficients, with the sign of the first. `slices`
/// descend, and hold all its terms.
pub fn constant<C: Number>(root: &Slices<C>, slices: &[[u32; 3]]) -> Result<Constant<C>, Stop> {
    let (mut divisor, mut negative) = (BigInt::ZERO, None);
    for exponents in slices {
        root.terms(exponents, &mut |block| {
            negative = negative.or(block.first().map(|(_, c)| *c < C::default()));
            divisor = gcd(divisor.clone(), block.iter().map(|(_, c)| c.clone().into()));
            Ok(())
        })?;
        if divisor.bits() == 1 {
            break;
        }
    }
    // The rule `line` has shown that the root is not 0.
    let size = C::new(&divisor.into()).ok_or(Stop::Overflow)?;
    Ok(Constant { size, negative: negative == Some(true) })
}
