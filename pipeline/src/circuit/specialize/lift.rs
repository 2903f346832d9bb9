//! From images modulo primes to coefficients over the integers.

use std::cmp::Ordering;

use rayon::prelude::*;

use super::image::Image;
use super::plan::{BATCH, Budget, Node, PRIME_BITS};
use crate::algebra::Integer;
use crate::algebra::interpolation::combine;
use crate::algebra::modular::{Field, Remainders, trimmed};
use crate::algebra::random::Sequence;
use crate::base::{Cause, Context, Result};
use crate::rigidity::Edge;

/// A reconstruction is believed when the modulus has so many bits more than it needs.
const MARGIN: usize = 80;

/// Distinct primes. They depend on the lengths, so that no lengths are unlucky by design.
fn primes_for(lengths: &[(Edge, Integer)]) -> impl Iterator<Item = Field> {
    let mut hasher = blake3::Hasher::new();
    for (edge, length) in lengths {
        hasher.update(format!("{edge}={length},").as_bytes());
    }
    let mut seed = [0; 8];
    hasher.finalize_xof().fill(&mut seed);
    let start = (1 << 61) + Sequence::new(u64::from_le_bytes(seed)).below(1 << 60);
    (start | 1..).step_by(2).filter_map(Field::new)
}

/// The dense coefficients of the root, up to a constant. Zeros at the top may be missing.
pub(super) fn coefficients(
    root: &mut Node,
    lengths: &[(Edge, Integer)],
    budget: Budget,
) -> Result<Vec<Integer>> {
    let (cx, mut primes) = (budget.cx, primes_for(lengths));
    cx.progress("choosing resultants", 0, 0);
    primes.next().map_or(Ok(()), |field| Image { field, lengths: &[], budget }.settle(root))?;

    let (root, free) = (&*root, root.free_edges());
    let bound = root.norm_bits().map(|bits| bits + root.degree as f64 * budget.bits + 2.0);
    let expected = bound.map_or(budget.primes(root), |bits| (bits / PRIME_BITS).ceil()) as usize;
    let most = if bound.is_some() { expected } else { 4 * expected + 16 };
    let size = rayon::current_num_threads().min(BATCH);
    let images = (0..most).step_by(size).flat_map(|done| {
        cx.progress("eliminating modulo primes", done as u64, expected.max(done + 1) as u64);
        let batch: Vec<_> = primes.by_ref().take(size.min(most - done)).collect();
        let image =
            |field| (field, Image { field, lengths, budget }.polynomial(root, &free, false));
        batch.into_par_iter().map(image).collect::<Vec<_>>()
    });
    if bound.is_none() {
        return up_to_constants(cx, images);
    }
    let terms: usize = root.shape(&free, false).iter().product();
    let (mut fields, mut residues) = (Vec::new(), Vec::with_capacity(most * terms));
    for (field, image) in images {
        fields.push(field);
        residues.extend(image?);
    }
    combine(cx, &fields, &residues)
}

/// Takes images that are each known up to a constant, until they are those of short fractions.
fn up_to_constants(
    cx: &Context,
    images: impl Iterator<Item = (Field, Result<Vec<u64>>)>,
) -> Result<Vec<Integer>> {
    let (mut fields, mut kept, mut next_attempt) = (Vec::new(), Vec::<Vec<u64>>::new(), 2);
    for (done, (field, image)) in (1..).zip(images) {
        let mut image = field.monic(trimmed(image?));
        // A prime that divides the first coefficient is of no use.
        match kept.first().map(|first| image.len().cmp(&first.len())) {
            Some(Ordering::Less) => continue,
            Some(Ordering::Greater) => (fields, kept) = Default::default(),
            _ => {}
        }
        // The highest powers come first: they have the lowest degree in the lengths.
        image.reverse();
        fields.push(field);
        kept.push(image);
        if done >= next_attempt && kept.len() > 1 {
            next_attempt = done + 1 + done / 16;
            let basis = Remainders::new(fields.clone());
            if let Some(numerators) = basis.numerators(cx, &kept, Integer::ONE, MARGIN)? {
                return Ok(numerators.into_iter().rev().collect());
            }
        }
    }
    Err(Cause::Internal.fault("the images modulo primes fit no polynomial"))
}
