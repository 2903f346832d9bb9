//! A stored polynomial on a line, modulo a prime. A point is a line with no direction.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use eliminant_certificates::FormatError;
use rayon::prelude::*;

use super::modular::{Field, Sum, Univariate, trimmed};
use super::stored::Stored;
use crate::Refusal;
use crate::limits::Budget;

/// The most bytes in the table of tails.
const TABLE_BYTES: u64 = 1 << 27;

/// Puts a + b·t for each variable, where `line` has the residues `[a, b]` of each.
pub fn restrict(
    polynomial: &Stored,
    line: &[[u64; 2]],
    field: Field,
    budget: &Budget,
) -> Result<Univariate, Refusal> {
    Ok(restrict_parts(polynomial, line, |_| 0, field, budget)?.remove(&0).unwrap_or_default())
}

/// The same, with a sum for each number that `part_of` gives to the exponents of a term.
///
/// A monomial is cut into a head and a tail. There are few tails, so each is restricted once;
/// neighbouring terms mostly share their head, so it multiplies their sum.
pub fn restrict_parts(
    polynomial: &Stored,
    line: &[[u64; 2]],
    part_of: impl Fn(&[u32]) -> usize + Sync,
    field: Field,
    budget: &Budget,
) -> Result<BTreeMap<usize, Univariate>, Refusal> {
    let Stored { packed, degrees, degree, .. } = polynomial;
    budget.spend(packed.term_count().saturating_mul(64 + degree + polynomial.bits / 8))?;
    let powers: Vec<_> = line.iter().zip(degrees).map(|(&x, &d)| powers(x, d, field)).collect();
    let times =
        |p: &[u64], variable: usize, e: u32| field.product(&powers[variable][e as usize], p);

    let most_tails = (packed.term_count() / 4).min(TABLE_BYTES / (48 + 8 * degree));
    let (mut cut, mut tail_count) = (degrees.len(), 1);
    while cut > 0 && tail_count * u64::from(degrees[cut - 1] + 1) <= most_tails {
        cut -= 1;
        tail_count *= u64::from(degrees[cut] + 1);
    }
    let tails = vec![OnceLock::<Univariate>::new(); tail_count as usize];
    let tail = |exponents: &[u32]| {
        let digits = exponents[cut..].iter().zip(&degrees[cut..]);
        tails[digits.fold(0, |index, (e, d)| index * (d + 1) + e) as usize]
            .get_or_init(|| (cut..degrees.len()).fold(vec![1], |p, v| times(&p, v, exponents[v])))
    };

    let add = |sums: &mut BTreeMap<usize, Sum>, part, a: &[u64], b: &[u64]| {
        sums.entry(part).or_insert_with(|| Sum::new(field)).add_product(a, b);
    };
    let take = |sums: BTreeMap<usize, Sum>| -> BTreeMap<_, _> {
        sums.into_iter().map(|(part, mut sum)| (part, sum.take())).collect()
    };
    let restrict_block = |index| {
        let block = packed.block(index)?;
        let (mut totals, mut run, mut part) = (BTreeMap::new(), Sum::new(field), 0);
        // heads[v] is the restriction of the first v variables of the current head.
        let (mut head, mut heads): (&[u32], _) = (&[], vec![vec![1]; cut + 1]);
        for (coefficient, exponents) in block.iter() {
            let shared = head.iter().zip(exponents).take_while(|(a, b)| a == b).count();
            if shared < cut || part_of(exponents) != part {
                add(&mut totals, part, &run.take(), &heads[cut]);
                (head, part) = (&exponents[..cut], part_of(exponents));
                (shared..cut).for_each(|v| heads[v + 1] = times(&heads[v], v, head[v]));
            }
            run.add_multiple(field.residue(coefficient), tail(exponents));
        }
        add(&mut totals, part, &run.take(), &heads[cut]);
        Ok::<_, FormatError>(take(totals))
    };
    let blocks: Vec<_> = (0..packed.block_count()).into_par_iter().map(restrict_block).collect();
    let mut totals = BTreeMap::new();
    for block in blocks {
        block?.iter().for_each(|(&part, sum)| add(&mut totals, part, &[1], sum));
    }
    Ok(take(totals))
}

/// The powers of a + b·t, from 0 to `highest`.
fn powers(linear: [u64; 2], highest: u32, field: Field) -> Vec<Univariate> {
    let linear = trimmed(linear.to_vec());
    let powers = std::iter::successors(Some(vec![1]), |p| Some(field.product(&linear, p)));
    powers.take(highest as usize + 1).collect()
}
