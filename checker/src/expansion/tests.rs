//! The terms of a determinant against the schoolbook's, for what no small circuit has: every way
//! to share variables, vanishing leading coefficients, tiny blocks and wide coefficients.

use num_bigint::BigInt;
use proptest::prelude::*;

use super::blocks::budget;
use super::laplace::{Determinant, Expanded};
use super::lines::{Constant, Number, hash};
use crate::arithmetic::sparse::Stop;

#[allow(dead_code, clippy::duplicate_mod)]
#[path = "../../tests/checker/naive.rs"]
mod naive;
use naive::{Poly, sylvester};

/// Variable 0 is eliminated. Each of the other five is there if `set` says so.
fn operand(degree: u8, bits: u32) -> impl Strategy<Value = Poly> {
    let term = (0..=degree, any::<[u8; 5]>(), -(1i128 << bits)..1 << bits);
    (0..32, prop::collection::vec(term, 1..12)).prop_map(|(set, terms)| {
        let mut poly = Poly::default();
        for (x, exponents, c) in terms {
            let mut monomial = [0; 16];
            monomial[0] = x;
            (0..5).for_each(|v| monomial[v + 1] = exponents[v] % 3 * ((set >> v) & 1) as u8);
            poly.add_term(monomial, c);
        }
        poly
    })
}

fn terms<C: Number>(
    operands: [&Poly; 2],
    degrees: [u32; 2],
    exponents: &[u32],
    memory: u64,
) -> Result<Vec<(u128, BigInt)>, Stop> {
    let expanded = |poly: &Poly| {
        let term = |(m, c): (&[u8; 16], &i128)| {
            Some((u128::from_be_bytes(*m), C::new(&BigInt::from(*c).into())?))
        };
        let terms = poly.0.iter().rev().map(term).collect::<Option<_>>().unwrap();
        Expanded { edges: (1..=6).map(|j| [0, j]).collect(), terms }
    };
    let ([f, g], mut all) = (operands.map(expanded), Vec::new());
    let determinant = Determinant::new([&f, &g], [0, 1], degrees, &budget(1 << 30))?;
    let (sum, mut store) = (determinant.summands(), [Vec::new(), Vec::new()]);
    let sum = match exponents {
        [] => determinant.multiply_out(&sum, &mut store, &budget(1 << 30))?,
        _ => sum,
    };
    determinant.terms(&sum, exponents, memory, &mut |block| {
        all.extend(block.into_iter().map(|(m, c)| (m >> 8, c.into())));
        Ok(())
    })?;
    Ok(all)
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]

    #[test]
    fn determinants(
        (r, s, f, g) in (1..4u8, 1..3u8, prop::sample::select(vec![3, 20]))
            .prop_flat_map(|(r, s, bits)| (Just(r), Just(s), operand(r, bits), operand(s, bits))),
        first in 0..4u8,
    ) {
        let sign = if (s * s.saturating_sub(1) / 2) % 2 == 0 { 1 } else { -1 };
        let whole = sylvester([r.into(), s.into()], &f, &g).scaled(sign);
        let whole = whole.0.iter().rev().map(|(m, &c)| (u128::from_be_bytes(*m), BigInt::from(c)));
        let whole: Vec<_> = whole.collect();
        let (operands, degrees) = ([&f, &g], [r.into(), s.into()]);
        prop_assert_eq!(&terms::<BigInt>(operands, degrees, &[], 1 << 30).unwrap(), &whole);
        // Blocks of 64 cells.
        prop_assert_eq!(&terms::<i128>(operands, degrees, &[], 3 << 12).unwrap(), &whole);
        let narrow = terms::<i64>(operands, degrees, &[], 1 << 30);
        prop_assert!(narrow == Err(Stop::Overflow) || narrow.as_ref() == Ok(&whole));
        let mut slice = whole;
        slice.retain(|(m, _)| m.to_be_bytes()[1..3] == [first, 2]);
        let found = terms::<i128>(operands, degrees, &[first.into(), 2], 1 << 30);
        prop_assert_eq!(found.unwrap(), slice);
    }
}

#[test]
fn lines_of_every_width() {
    let monomial = |e: u8| u128::from_be_bytes([e; 16]);
    let terms = [(monomial(127), -3i128 << 100), (monomial(10), -3 << 63), (monomial(0), 30)];
    let mut hasher = blake3::Hasher::new();
    hash(&terms, 16, &Constant { size: 3, negative: true }, &mut hasher);
    let line = |c: i128, e: &str| format!("{c}{}\n", e.repeat(16));
    let text = line(1 << 100, " 127") + &line(1 << 63, " 10") + &line(-10, " 0");
    assert_eq!(hasher.finalize(), blake3::hash(text.as_bytes()));
}
