//! From residues modulo many primes to a vector of fractions.

use dashu_int::ops::{BitTest, DivRem};

use super::Field;
use crate::algebra::Integer;
use crate::algebra::random::Sequence;
use crate::base::{Context, Result};

/// A fraction is believed when it is this many bits shorter than the modulus.
const MARGIN: usize = 36;

/// The images of one vector of fractions, gathered until they seem to determine it.
#[derive(Default)]
pub(crate) struct Lift {
    fields: Vec<Field>,
    images: Vec<Vec<u64>>,
    /// How many images had another length. They come from unlucky primes, unless they are the most.
    strays: usize,
    next_attempt: usize,
}

impl Lift {
    /// Adds an image. Returns a guess, which the caller must check, at the vector times a common
    /// denominator.
    pub(crate) fn add(
        &mut self,
        cx: &Context,
        field: Field,
        image: Vec<u64>,
    ) -> Result<Option<Vec<Integer>>> {
        cx.checkpoint()?;
        if self.images.first().is_some_and(|first| first.len() != image.len()) {
            self.strays += 1;
            if self.strays <= self.images.len() {
                return Ok(None);
            }
            *self = Self::default();
        }
        self.fields.push(field);
        self.images.push(image);
        if self.images.len() < self.next_attempt {
            return Ok(None);
        }
        self.next_attempt = self.images.len() + self.images.len() / 6 + 1;
        let basis = Remainders::new(self.fields.clone());
        // One combination of the entries tells whether the primes suffice, and most of the denominator.
        let mix = |(field, image): (&Field, &Vec<u64>)| {
            let mut random = Sequence::new(0);
            image.iter().fold(0, |sum, &c| field.add(sum, field.mul(c, 1 + random.below(256))))
        };
        let mixed = basis.combine(self.fields.iter().zip(&self.images).map(mix).collect());
        match fraction(cx, mixed, basis.modulus(), MARGIN)? {
            Some((_, denominator)) => basis.numerators(cx, &self.images, denominator, MARGIN),
            None => Ok(None),
        }
    }
}

/// The Chinese remainder theorem, by a tree of products.
pub(crate) struct Remainders {
    fields: Vec<Field>,
    /// For each prime, the inverse of the product of the others.
    weights: Vec<u64>,
    levels: Vec<Vec<Integer>>,
}

impl Remainders {
    pub(crate) fn new(fields: Vec<Field>) -> Self {
        let weight = |field: &Field| {
            let others = fields.iter().filter(|other| other.modulus() != field.modulus());
            field.inverse(others.fold(1, |product, other| field.mul(product, other.modulus())))
        };
        let weights = fields.iter().map(weight).collect();
        let mut levels =
            vec![fields.iter().map(|field| Integer::from(field.modulus())).collect::<Vec<_>>()];
        while let Some(level) = levels.last().filter(|level| level.len() > 1) {
            levels.push(level.chunks(2).map(|pair| pair.iter().product()).collect());
        }
        Self { fields, weights, levels }
    }

    pub(crate) fn modulus(&self) -> &Integer {
        &self.levels[self.levels.len() - 1][0]
    }

    pub(crate) fn combine(&self, residues: Vec<u64>) -> Integer {
        let leaf = |i: usize| Integer::from(self.fields[i].mul(residues[i], self.weights[i]));
        let mut sums: Vec<_> = (0..residues.len()).map(leaf).collect();
        for level in &self.levels {
            let join = |(sums, moduli): (&[Integer], &[Integer])| match sums {
                [left, right] => left * &moduli[1] + right * &moduli[0],
                _ => sums[0].clone(),
            };
            sums = sums.chunks(2).zip(level.chunks(2)).map(join).collect();
        }
        &sums[0] % self.modulus()
    }

    /// The fractions that have these images, over a common denominator, if each is `margin` bits
    /// shorter than the modulus. What is known of the denominator makes the later ones shorter.
    pub(crate) fn numerators(
        &self,
        cx: &Context,
        images: &[Vec<u64>],
        mut denominator: Integer,
        margin: usize,
    ) -> Result<Option<Vec<Integer>>> {
        let residues = |of: &Integer| self.fields.iter().map(|field| field.integer(of)).collect();
        let mut scales: Vec<u64> = residues(&denominator);
        let mut entries: Vec<Integer> = Vec::new();
        for at in 0..images[0].len() {
            if images.iter().all(|image| image[at] == 0) {
                entries.push(Integer::ZERO);
                continue;
            }
            cx.checkpoint()?;
            let scaled = |i: usize| self.fields[i].mul(images[i][at], scales[i]);
            let residue = self.combine((0..images.len()).map(scaled).collect());
            let Some((entry, missing)) = fraction(cx, residue, self.modulus(), margin)? else {
                return Ok(None);
            };
            if !missing.is_one() {
                entries.iter_mut().for_each(|entry| *entry *= &missing);
                denominator *= missing;
                scales = residues(&denominator);
            }
            entries.push(entry);
        }
        Ok(Some(entries))
    }
}

/// The numerator and denominator of a short fraction with this residue. It shows as a long
/// quotient in Euclid's algorithm (Monagan, 2004).
fn fraction(
    cx: &Context,
    residue: Integer,
    modulus: &Integer,
    margin: usize,
) -> Result<Option<(Integer, Integer)>> {
    if residue.is_zero() {
        return Ok(Some((residue, Integer::ONE)));
    }
    let (mut r, mut s) = ((modulus.clone(), residue), (Integer::ZERO, Integer::ONE));
    while !r.1.is_zero() {
        if r.0.bit_len() > r.1.bit_len() + margin {
            return Ok(Some(if s.1 < Integer::ZERO { (-r.1, -s.1) } else { (r.1, s.1) }));
        }
        cx.checkpoint()?;
        let (quotient, remainder) = r.0.div_rem(&r.1);
        let next = s.0 - quotient * &s.1;
        (r, s) = ((r.1, remainder), (s.1, next));
    }
    Ok(None)
}
