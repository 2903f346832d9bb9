//! Lengths put into the expanded polynomial, which is the quicker way when most edges stay free.

use std::collections::BTreeMap;

use crate::algebra::stored::load_integer;
use crate::algebra::{Exponent, Integer, Poly};
use crate::base::{Cause, Context, Result};
use crate::certificates::Certificate;
use crate::circuit::compute::Compute;
use crate::rigidity::Edge;

/// The polynomial in the edges that have no length.
pub(super) fn expanded(
    compute: Compute,
    lengths: &[(Edge, Integer)],
    cx: &Context,
) -> Result<Poly> {
    let (circuit, computed) = (compute.circuit, cx.run(compute)?);
    let root = match &computed.certificate {
        Certificate::Circuit(certificate) => certificate.steps.last(),
        _ => None,
    };
    let stored = root.ok_or_else(|| Cause::Internal.fault("the tree has no root"))?.polynomial();
    let powers_of = |(edge, &degree): (&Edge, &u32)| -> Option<Vec<Integer>> {
        let (_, length) = lengths.iter().find(|given| given.0 == *edge)?;
        Some((0..=degree as usize).map(|k| length.pow(k)).collect())
    };
    let powers: Vec<_> =
        circuit.edges().iter().zip(&computed.summary.edge_degrees).map(powers_of).collect();

    let mut result = Poly::zero(powers.len() - lengths.len());
    // Terms come in order, so the sums are final when the free edges before the first length change,
    // and the products of the first few powers are those of the term before.
    let head = powers.iter().take_while(|powers| powers.is_none()).count();
    let mut sums = BTreeMap::<Vec<Exponent>, Integer>::new();
    let mut flush = |sums: &mut BTreeMap<Vec<Exponent>, Integer>| {
        std::mem::take(sums).into_iter().rev().for_each(|(monomial, c)| result.push(c, &monomial));
    };
    let mut products = vec![Integer::ONE; powers.len() + 1];
    let (mut before, mut monomial) = (vec![u32::MAX; powers.len()], Vec::new());
    for (done, block) in stored.blocks().enumerate() {
        cx.checkpoint()?;
        cx.progress("putting lengths in", done as u64, stored.block_count() as u64);
        let block = block.map_err(|why| Cause::Internal.fault(why.to_string()))?;
        for (coefficient, exponents) in block.iter() {
            let same = before.iter().zip(exponents).take_while(|(a, b)| a == b).count();
            if same < head {
                flush(&mut sums);
            }
            for i in same..powers.len() {
                products[i + 1] = match &powers[i] {
                    Some(powers) => &products[i] * &powers[exponents[i] as usize],
                    None => products[i].clone(),
                };
            }
            before.copy_from_slice(exponents);
            monomial.clear();
            let free = exponents.iter().zip(&powers).filter(|(_, powers)| powers.is_none());
            monomial.extend(free.map(|(&exponent, _)| exponent as Exponent));
            let term = &products[powers.len()] * load_integer(coefficient);
            match sums.get_mut(&monomial) {
                Some(sum) => *sum += term,
                None => drop(sums.insert(monomial.clone(), term)),
            }
        }
    }
    flush(&mut sums);
    Ok(result)
}
