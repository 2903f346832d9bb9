//! The root of a formula as a determinant whose operands are expanded, and its constant.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigInt;

use super::blocks::budget;
use super::laplace::{Determinant, Expanded, Summand, VARIABLES};
use super::lines::{Constant, Number};
use crate::arithmetic::sparse::{Stop, Term};
use crate::formula::Formula;
use crate::limits::at_most;

/// The step `root` of a formula that keeps all rules. The steps below it share `memory`.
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
            Determinant::new(operands, it.edge, it.degrees.map(|degree| degree as u32), &whole)
        }
        None => Determinant::of(&steps[&step], &whole),
    };
    for step in needed {
        let (edges, mut terms) = (formula.steps[step].support.clone(), Vec::new());
        at_most(VARIABLES as u64, "the number of variables to expand", edges.len() as u64)?;
        if let Some(stored) = formula.expanded.get(step) {
            hold(stored.term_count())?;
            for block in stored.packed.blocks() {
                for (coefficient, exponents) in block?.iter() {
                    let mut bytes = [0; VARIABLES];
                    for (byte, &e) in bytes.iter_mut().zip(exponents) {
                        at_most(255, "an exponent to expand", e.into())?;
                        *byte = e as u8;
                    }
                    let coefficient = C::new(coefficient).ok_or(Stop::Overflow)?;
                    terms.push((u128::from_be_bytes(bytes), coefficient));
                }
            }
        } else if step != root {
            let operand = determinant(step, &steps)?;
            operand.terms(&operand.summands(), &[], memory, &mut |block| {
                hold(block.len() as u64)?;
                terms.extend(block);
                Ok(())
            })?;
        }
        steps.insert(step, Expanded { edges, terms });
    }
    determinant(root, &steps)
}

/// The greatest common divisor of the root's coefficients, with the sign of the first. `slices`
/// descend, and hold all its terms.
pub fn constant<C: Number>(
    root: &Determinant<C>,
    sum: &[Summand<C>],
    slices: &[[u32; 3]],
    memory: u64,
) -> Result<Constant<C>, Stop> {
    let (mut divisor, mut negative) = (BigInt::ZERO, None);
    for exponents in slices {
        root.terms(sum, exponents, memory, &mut |block| {
            for (_, coefficient) in block {
                let mut other: BigInt = coefficient.into();
                negative.get_or_insert(other < BigInt::ZERO);
                while divisor.bits() != 1 && other != BigInt::ZERO {
                    (other, divisor) = (&divisor % &other, other);
                }
            }
            Ok(())
        })?;
        if divisor.bits() == 1 {
            break;
        }
    }
    // The rule `line` has shown that the root is not 0.
    let size = BigInt::from(divisor.magnitude().clone());
    let size = C::new(&size.into()).ok_or(Stop::Overflow)?;
    Ok(Constant { size, negative: negative == Some(true) })
}
