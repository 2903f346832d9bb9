//! From images modulo primes to coefficients over the integers.

use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};
use rayon::prelude::*;

use super::field::{Field, PRIME_BITS};
use super::image::Image;
use super::plan::{BATCH, Budget, Node};
use crate::algebra::Integer;
use crate::base::{Cause, Result};
use crate::rigidity::Edge;

/// A reconstruction is believed when the modulus has so many bits more than it needs.
const MARGIN: usize = 80;

/// The dense coefficients of the root, up to a constant.
pub(super) fn coefficients(
    root: &mut Node,
    lengths: &[(Edge, Integer)],
    budget: Budget,
    progress: &(dyn Fn(&str, u64, u64) + Sync),
) -> Result<Vec<Integer>> {
    // The primes depend on the lengths, so that no lengths are unlucky by design.
    let mut hasher = blake3::Hasher::new();
    for (edge, length) in lengths {
        hasher.update(format!("{edge}={length},").as_bytes());
    }
    let mut seed = [0; 8];
    hasher.finalize_xof().fill(&mut seed);
    let mut fields = Field::sequence(u64::from_le_bytes(seed));
    progress("choosing resultants", 0, 0);
    fields.next().map_or(Ok(()), |field| Image { field, lengths: &[], budget }.settle(root))?;

    let (root, free) = (&*root, root.free_edges());
    let bound = root.norm_bits().map(|bits| bits + root.degree as f64 * budget.bits + 2.0);
    let expected = bound.map_or(budget.primes(root), |bits| (bits / PRIME_BITS).ceil()) as usize;
    let most = if bound.is_some() { expected } else { 4 * expected + 16 };
    let mut lifted = Lifted::new(root.shape(&free, false).iter().product());
    let (mut done, mut next_attempt) = (0, 2);
    while done < most {
        progress("eliminating modulo primes", done as u64, expected.max(done + 1) as u64);
        let count = rayon::current_num_threads().min(BATCH).min(most - done);
        let batch: Vec<_> = fields.by_ref().take(count).collect();
        let image =
            |&field: &Field| Image { field, lengths, budget }.polynomial(root, &free, false);
        let images: Vec<_> = batch.par_iter().map(image).collect();
        for (field, image) in batch.into_iter().zip(images) {
            done += 1;
            if bound.is_some() {
                lifted.add(field, &image?);
                continue;
            }
            lifted.add_monic(field, image?);
            if done >= next_attempt {
                next_attempt = done + 1 + done / 16;
                if let Some(coefficients) = lifted.fractions() {
                    return Ok(coefficients);
                }
            }
        }
    }
    match bound {
        Some(_) => Ok(lifted.residues.iter().map(|r| balanced(r, &lifted.modulus)).collect()),
        None => Err(Cause::Internal.fault("the images modulo primes fit no polynomial")),
    }
}

/// Numbers known modulo a product of primes.
struct Lifted {
    residues: Vec<Integer>,
    modulus: Integer,
    /// The place of the first term of the images, once one is not zero.
    lead: Option<usize>,
}

impl Lifted {
    fn new(count: usize) -> Self {
        Self { residues: vec![Integer::ZERO; count], modulus: Integer::ONE, lead: None }
    }

    /// The Chinese remainder theorem, for one prime more.
    fn add(&mut self, field: Field, image: &[u64]) {
        let inverse = field.invert(field.reduce(&self.modulus));
        for (known, &value) in self.residues.iter_mut().zip(image) {
            let digit = field.residue(field.mul(field.sub(value, field.reduce(known)), inverse));
            if digit != 0 {
                *known += &self.modulus * digit;
            }
        }
        self.modulus *= field.prime;
    }

    /// Adds an image that is known up to a constant. A prime that divides the first coefficient is
    /// of no use.
    fn add_monic(&mut self, field: Field, mut image: Vec<u64>) {
        let lead = image.iter().rposition(|&c| c != 0);
        if lead > self.lead {
            *self = Self { lead, ..Self::new(image.len()) };
        }
        if lead == self.lead {
            let scale = lead.map_or(0, |lead| field.invert(image[lead]));
            field.scale(&mut image, scale);
            self.add(field, &image);
        }
    }

    /// The numerators of the fractions that the residues stand for, over a common denominator.
    fn fractions(&self) -> Option<Vec<Integer>> {
        let (mut numerators, mut common) = (Vec::<Integer>::new(), Integer::ONE);
        // The highest powers come first: they have the lowest degree in the lengths.
        for residue in self.residues.iter().rev() {
            let (numerator, denominator) =
                fraction(residue * &common % &self.modulus, &self.modulus)?;
            if denominator != Integer::ONE {
                numerators.iter_mut().for_each(|earlier| *earlier *= &denominator);
                common *= denominator;
            }
            numerators.push(numerator);
        }
        numerators.reverse();
        (self.modulus.bit_len() > MARGIN).then_some(numerators)
    }
}

fn balanced(residue: &Integer, modulus: &Integer) -> Integer {
    if residue << 1 > *modulus { residue - modulus } else { residue.clone() }
}

/// The fraction before the first huge quotient in Euclid's algorithm, as in Monagan's maximal
/// quotient rational reconstruction. Its denominator is positive.
fn fraction(residue: Integer, modulus: &Integer) -> Option<(Integer, Integer)> {
    let (mut a, mut b) = (modulus.clone(), residue);
    let (mut u, mut v) = (Integer::ZERO, Integer::ONE);
    if b.is_zero() {
        return Some((b, v));
    }
    while !b.is_zero() {
        if a.bit_len() > b.bit_len() + MARGIN {
            return Some((b * v.sign(), v.unsigned_abs().into()));
        }
        let (quotient, remainder) = a.div_rem(&b);
        let next = u - quotient * &v;
        (a, b, u, v) = (b, remainder, v, next);
    }
    None
}
