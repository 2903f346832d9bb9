//! One block of Σ A·B, as products of dense vectors.
//!
//! A monomial of A is u·w, where u has the variables that B lacks, and one of B is v·w′. The
//! coefficients that go with one w, and with the u's of one degree, are a vector with few zeros.
//! The product's coefficients at u·v·ww′ are a sum of outer products of such vectors.

use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasherDefault, Hasher};

use super::laplace::{Side, VARIABLES};
use crate::arithmetic::coefficient::Coefficient;
use crate::arithmetic::sparse::{Product, Sparse, Stop, Term};

/// The most u's in a block. A larger table of them would not stay in the cache.
const OWN: usize = 1 << 16;

/// The A's, or the B's.
struct Vectors<C> {
    /// The u's of each degree, in bytes, in the order of the vectors' entries.
    own: Vec<Vec<u128>>,
    /// The vectors of each A, by the degree of u and by w, in bytes. Zeros at the end are left out.
    vectors: Vec<Vec<(usize, u128, Vec<C>)>>,
}

impl<C: Coefficient> Vectors<C> {
    /// Gives up if the vectors have more than `cells` entries, or there are too many u's.
    fn new<'a>(
        [side, other]: [&Side<C>; 2],
        factors: impl Iterator<Item = &'a [Term<C>]>,
        mut cells: usize,
    ) -> Option<Self>
    where
        C: 'a,
    {
        let both = side.digits.iter().zip(&other.digits).filter(|(_, other)| other.highest > 0);
        let shared: u128 = both.map(|(digit, _)| digit.mask()).sum();
        let in_bytes = |monomial| {
            let mut bytes = [0; VARIABLES];
            bytes.iter_mut().zip(&side.digits).for_each(|(e, digit)| *e = digit.of(monomial) as u8);
            u128::from_be_bytes(bytes)
        };
        let (mut own, mut all) = (Vec::<Vec<u128>>::new(), Vec::new());
        let mut places = HashMap::<_, _, BuildHasherDefault<Mixer>>::default();
        for terms in factors {
            let mut vectors = BTreeMap::<_, Vec<C>>::new();
            for (monomial, c) in terms {
                let (degree, place) = *places.entry(monomial & !shared).or_insert_with_key(|&u| {
                    let degree: usize = side.digits.iter().map(|digit| digit.of(u) as usize).sum();
                    own.resize(own.len().max(degree + 1), Vec::new());
                    own[degree].push(in_bytes(u));
                    (degree, own[degree].len() - 1)
                });
                let vector = vectors.entry((degree, monomial & shared)).or_default();
                if vector.len() <= place {
                    OWN.checked_sub(places.len())?;
                    cells = cells.checked_sub(place + 1 - vector.len())?;
                    vector.resize(place + 1, C::default());
                }
                vector[place] = c.clone();
            }
            all.push(
                vectors.into_iter().map(|((d, w), vector)| (d, in_bytes(w), vector)).collect(),
            );
        }
        Some(Self { own, vectors: all })
    }
}

/// The terms of the sum in no order, with monomials in bytes; `None` if it should be cut further.
pub fn multiply<C: Coefficient>(
    [f, g]: &[Side<C>; 2],
    pairs: &[Product<C>],
    cells: usize,
) -> Result<Option<Sparse<C>>, Stop> {
    if pairs.iter().map(|[a, b]| a.len().max(b.len())).sum::<usize>() > cells {
        return Ok(None);
    }
    let Some(a) = Vectors::new([f, g], pairs.iter().map(|p| p[0]), cells) else { return Ok(None) };
    let Some(b) = Vectors::new([g, f], pairs.iter().map(|p| p[1]), cells) else { return Ok(None) };
    // Different matrices have no monomial in common.
    let (mut matrices, mut needed) = (BTreeMap::<_, Vec<[&[C]; 2]>>::new(), 0);
    for (left, right) in a.vectors.iter().zip(&b.vectors) {
        for (d, w, x) in left {
            for (e, z, y) in right {
                let matrix = matrices.entry((*d, *e, w + z)).or_insert_with(|| {
                    needed += a.own[*d].len() * b.own[*e].len();
                    Vec::new()
                });
                matrix.push([x, y]);
                needed += 1;
                if needed > cells {
                    return Ok(None);
                }
            }
        }
    }
    let (mut terms, zero) = (Vec::with_capacity(needed), C::default());
    for ((d, e, w), mut products) in matrices {
        let (mut rows, mut columns) = (&a.own[d], &b.own[e]);
        if rows.len() > columns.len() {
            // The inner loop should be the long one.
            (rows, columns) = (columns, rows);
            products.iter_mut().for_each(|product| product.reverse());
        }
        let mut sums = vec![zero.clone(); columns.len()];
        for (row, u) in rows.iter().enumerate() {
            for [x, y] in &products {
                if let Some(c) = x.get(row).filter(|&c| *c != zero) {
                    add_multiple(&mut sums, c, y).ok_or(Stop::Overflow)?;
                }
            }
            let found = columns.iter().zip(&mut sums).filter(|(_, sum)| **sum != zero);
            terms.extend(found.map(|(v, sum)| (u + v + w, std::mem::take(sum))));
        }
    }
    Ok(Some(terms))
}

#[inline(never)]
fn add_multiple<C: Coefficient>(sums: &mut [C], c: &C, vector: &[C]) -> Option<()> {
    sums.iter_mut().zip(vector).try_for_each(|(sum, y)| sum.add_product(c, y))
}

/// A quick hash of a monomial. Only the speed depends on it.
#[derive(Default)]
struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u128(byte.into()));
    }

    fn write_u128(&mut self, n: u128) {
        self.0 = (self.0 ^ n as u64 ^ (n >> 64) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }

    fn finish(&self) -> u64 {
        self.0.rotate_left(26)
    }
}
