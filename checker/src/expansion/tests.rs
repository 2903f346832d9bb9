//! The terms of a determinant against the schoolbook's, for what no small circuit has: every way
//! to share variables, vanishing leading coefficients, tiny blocks and wide coefficients.

use num_bigint::BigInt;
use proptest::prelude::*;

use super::determinant::{Determinant, Expanded};
use super::lines::{Constant, hash};
use super::number::Number;
use super::slices::{Slices, budget};
use crate::arithmetic::sparse::{Sparse, Stop};
use crate::arithmetic::tests::seeded;
use crate::naive::{Poly, sylvester};

/// A form in variable 0, which is eliminated, in those of the next five that `set` has, and in one
/// more that makes up the degree.
fn operand(degree: u8, bits: u32) -> impl Strategy<Value = Poly> {
    let term = (0..=degree, any::<[u8; 5]>(), -(1i128 << bits)..1 << bits);
    (0..32, 1..12usize, prop::collection::vec(term, 1..12)).prop_map(|(set, filler, terms)| {
        let mut poly = Poly::default();
        for (x, exponents, c) in terms {
            let mut monomial = [0; 16];
            monomial[0] = x;
            (0..5).for_each(|v| monomial[v + 1] = exponents[v] % 3 * ((set >> v) & 1) as u8);
            monomial[filler] += 13 - monomial.iter().sum::<u8>();
            poly.add_term(monomial, c);
        }
        poly
    })
}

fn determinant<C: Number>(operands: [&Poly; 2], degrees: [u64; 2]) -> Result<Determinant<C>, Stop> {
    let [f, g] = operands.map(|poly| {
        let terms = poly.0.iter().rev().map(|(m, &c)| (u128::from_be_bytes(*m), (c as i64).into()));
        Expanded { edges: (1..=12).map(|j| [0, j]).collect(), terms: terms.collect() }
    });
    Determinant::new([&f, &g], [0, 1], degrees, &budget(1 << 30))
}

fn terms<C: Number>(
    operands: [&Poly; 2],
    degrees: [u64; 2],
    exponents: &[u32],
    memory: u64,
) -> Result<Sparse<BigInt>, Stop> {
    let mut all = Vec::new();
    Slices::<C>::new(&determinant(operands, degrees)?, memory, 1)?.terms(
        exponents,
        &mut |terms| {
            all.extend(terms.iter().map(|(m, c)| (m >> 8, c.clone().into())));
            Ok(())
        },
    )?;
    Ok(all)
}

fn listed(poly: &Poly) -> Sparse<BigInt> {
    poly.0.iter().rev().map(|(m, &c)| (u128::from_be_bytes(*m), c.into())).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, ..seeded() })]

    #[test]
    fn determinants(
        (r, s, f, g) in (1..4u8, 1..3u8, prop::sample::select(vec![3, 15, 20]))
            .prop_flat_map(|(r, s, bits)| (Just(r), Just(s), operand(r, bits), operand(s, bits))),
        pick: prop::sample::Index,
    ) {
        let (operands, degrees) = ([&f, &g], [r.into(), s.into()]);
        let truth = sylvester([r.into(), s.into()], &f, &g);
        let mut whole = terms::<BigInt>(operands, degrees, &[], 1 << 30).unwrap();
        prop_assert!(whole == listed(&truth) || whole == listed(&truth.scaled(-1)));
        prop_assert_eq!(&terms::<i128>(operands, degrees, &[], 1 << 14).unwrap(), &whole);
        let narrow = terms::<i64>(operands, degrees, &[], 1 << 30);
        prop_assert!(narrow == Err(Stop::Overflow) || narrow.as_ref() == Ok(&whole));
        let start = |m: u128| [1, 2].map(|v| u32::from(m.to_be_bytes()[v]));
        let exponents = if whole.is_empty() { [0, 0] } else { start(pick.get(&whole).0) };
        whole.retain(|&(m, _)| start(m) == exponents);
        for memory in [1 << 14, 1 << 30] {
            prop_assert_eq!(&terms::<i128>(operands, degrees, &exponents, memory).unwrap(), &whole);
        }
    }
}

/// The sum of these multiples of the variables 0, 1, …
fn linear(coefficients: &[i128]) -> Poly {
    let terms = coefficients.iter().enumerate().flat_map(|(v, &c)| Poly::variable(v).scaled(c).0);
    Poly(terms.collect())
}

#[test]
fn a_sum_that_overflows_is_caught_though_its_products_fit() {
    // In the square of f_0, and then in a matrix: 2·c² for the first, and c² + c² for the second.
    let c = 1 << 31;
    let square = Poly::variable(0).pow(2);
    let cases = [(linear(&[0, c, c]), square, [1, 2]), (linear(&[c, c]), linear(&[c, -c]), [1, 1])];
    for (f, g, degrees) in cases {
        assert_eq!(terms::<i64>([&f, &g], degrees, &[], 1 << 30), Err(Stop::Overflow));
        let wide = terms::<i128>([&f, &g], degrees, &[], 1 << 30).unwrap();
        assert!(wide.iter().any(|(_, c)| c.bits() == 64));
    }
}

#[test]
fn the_constant_is_the_divisor_of_all_slices() {
    // The determinant is ±(6a − 4b).
    let (f, g) = (linear(&[2, 3]), linear(&[2, 0, 2]));
    let determinant = determinant::<i64>([&f, &g], [1, 1]).unwrap();
    let slices = Slices::new(&determinant, 1 << 30, 1).unwrap();
    let constant = super::root::constant(&slices, &[[1, 0, 0], [0, 1, 0]]).unwrap();
    let first = &terms::<i64>([&f, &g], [1, 1], &[], 1 << 30).unwrap()[0].1;
    assert_eq!(*first, BigInt::from(if constant.negative { -6 } else { 6 }));
    assert_eq!(constant.size, 2);
}

#[test]
fn lines_of_every_width() {
    let powers =
        (0..31).map(|k| 10i128.pow(k)).flat_map(|c| [c, -c - 1, 9 * c + c / 7, 10 * c - 1]);
    for (c, e) in powers.chain([1 << 63, -1 << 63]).zip([127u8, 10, 0].into_iter().cycle()) {
        let (term, mut hasher) = ((u128::from_be_bytes([e; 16]), -3 * c), blake3::Hasher::new());
        hash(&[term; 2], 16, &Constant { size: 3, negative: true }, &mut hasher);
        let line = format!("{c}{}\n", format!(" {e}").repeat(16));
        assert_eq!(hasher.finalize(), blake3::hash(line.repeat(2).as_bytes()), "{line}");
    }
}
