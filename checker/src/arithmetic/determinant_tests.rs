//! Both ways to a resultant against a plain determinant, and the sums that they rest on.

use num_bigint::BigInt;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::algebra::Algebra;
use super::modular::Field;
use super::polynomial::Poly;
use super::sylvester::Sylvester;
use super::tests::seeded;
use crate::limits::Budget;
use crate::naive;

const MODULI: [Option<u64>; 6] = [None, None, Some(2), Some(7), Some(101), Some(u64::MAX - 58)];

/// In x, of degree at most 3, and two parameters.
fn operand() -> impl Strategy<Value = naive::Poly> {
    vec((0..4u8, 0..3u8, 0..2u8, -3..4i128), 0..6).prop_map(|terms| {
        let mut poly = naive::Poly::default();
        for (x, a, b, c) in terms {
            poly.add_term(std::array::from_fn(|v| [x, a, b, 0][v.min(3)]), c);
        }
        poly
    })
}

/// Each of the three variables becomes a product of `width / 3`, each to the power `stride`.
fn spread(poly: &naive::Poly, width: usize, stride: u32) -> Poly {
    let term = |(m, &c): (&naive::Monomial, &i128)| {
        ((0..width).map(|v| u32::from(m[v * 3 / width]) * stride).collect(), BigInt::from(c).into())
    };
    Poly(poly.0.iter().rev().map(term).collect())
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn grid_and_minors_are_the_determinant(
        f in operand(),
        g in operand(),
        // Formal degrees above the real ones.
        slack in [0..4usize, 0..4],
        modulus in select(&MODULI[..]),
        error in (0..12u8, 0..6u8, select(vec![1, -1, 1 << 64 | 1])),
    ) {
        let degree = |p: &naive::Poly, k: usize| p.in_powers_of(0).len().max(1) - 1 + slack[k] / 3;
        let degrees = [degree(&f, 0), degree(&g, 1)];
        let truth = naive::sylvester(degrees, &f, &g);
        let mut lie = truth.clone();
        lie.add_term(std::array::from_fn(|v| [0, error.0, error.1, 0][v.min(3)]), error.2);
        let [f, g, truth, lie] = [f, g, truth, lie].map(|p| spread(&naive::reduced(&p, modulus), 3, 1));
        let (budget, field) = (&Budget::new(1 << 30), modulus.and_then(Field::new));
        let algebra = Algebra { width: 3, field, budget };
        for value in [&truth, &lie] {
            let identity = Sylvester { algebra, degrees: degrees.map(|d| d as u64), operands: [&f, &g], value };
            prop_assert_eq!(&identity.expand().unwrap(), &truth);
            prop_assert_eq!(identity.degrees_allow() && identity.holds().unwrap(), *value == truth);
            if modulus.is_none_or(|p| p > 100) {
                prop_assert_eq!(identity.degrees_allow() && identity.holds_on_grid(), *value == truth);
            }
        }
    }

    #[test]
    fn sums_in_any_number_of_variables(
        polys in [operand(), operand(), operand(), operand()],
        scale in select(&[1, 1 << 32, 1 << 58][..]),
        (width, stride) in select(&[(3, 1), (3, 100), (60, 2), (126, 1)][..]),
        modulus in select(&MODULI[..]),
    ) {
        let [a, b, c, d] = polys.map(|p| p.scaled(scale));
        let mut sum = a.times(&b);
        sum.add_product(&c, &d);
        let [a, b, c, d, sum] = [a, b, c, d, sum].map(|p| spread(&naive::reduced(&p, modulus), width, stride));
        let (budget, field) = (&Budget::new(1 << 30), modulus.and_then(Field::new));
        prop_assert_eq!(Algebra { width, field, budget }.sum(&[[&a, &b], [&c, &d]]), Ok(sum));
    }

    #[test]
    fn rows_are_independent_unless_the_determinant_is_zero(rows in vec(vec(0..3u64, 4), 4)) {
        let row = |row: &Vec<u64>| row.iter().map(|&e| naive::Poly::constant(e.into())).collect();
        let determinant = naive::determinant(&rows.iter().map(row).collect::<Vec<_>>());
        let regular = !naive::reduced(&determinant, Some(3)).0.is_empty();
        prop_assert_eq!(Field::new(3).unwrap().independent(rows), regular);
    }
}

/// Each error is 0 on all of the grid but one point, or modulo all of the primes but one.
#[test]
fn no_point_and_no_prime_is_spare() {
    let [x, a, b] = [0, 1, 2].map(naive::Poly::variable);
    let plus = |mut p: naive::Poly, q: &naive::Poly, c| {
        p.add_product(q, &naive::Poly::constant(c));
        p
    };
    let falling = |t: &naive::Poly, k| {
        let one = naive::Poly::constant(1);
        (0..k).fold(one.clone(), |p, i| p.times(&plus(t.clone(), &one, -i)))
    };
    let (f, g) = (plus(plus(x.clone(), &a, 1), &b, 2), x.pow(3));
    let mut errors: Vec<_> = (0..4).map(|k| falling(&a, k).times(&falling(&b, 3 - k))).collect();
    errors.push(naive::Poly::constant((u64::MAX - 58).into()));
    for error in errors {
        let [f, g, value] =
            [&f, &g, &plus(naive::sylvester([1, 3], &f, &g), &error, 1)].map(|p| spread(p, 3, 1));
        let algebra = Algebra { width: 3, field: None, budget: &Budget::new(1 << 30) };
        let identity = Sylvester { algebra, degrees: [1, 3], operands: [&f, &g], value: &value };
        assert!(identity.degrees_allow() && !identity.holds_on_grid(), "{error:?}");
    }
}

/// Long enough for a head that is longer than it must be.
#[test]
fn long_sums() {
    let base = naive::Poly(
        (0..3)
            .flat_map(|v| naive::Poly::variable(v).scaled(v as i128 + 1).0)
            .chain(naive::Poly::constant(-1).0)
            .collect(),
    );
    let [half, whole] = [9, 18].map(|e| spread(&base.pow(e), 3, 1));
    let algebra = Algebra { width: 3, field: None, budget: &Budget::new(1 << 30) };
    assert_eq!(algebra.sum(&[[&half, &half]]), Ok(whole));
}

/// (cx + 1)(cx − 1) + 1, where c² does not fit in 128 bits.
#[test]
fn sums_never_wrap() {
    let algebra = Algebra { width: 1, field: None, budget: &Budget::new(1 << 30) };
    for c in [BigInt::from(1) << 64u8, BigInt::from(1) << 200u8] {
        let [a, b] =
            [1, -1].map(|d: i64| Poly(vec![(vec![1], c.clone().into()), (vec![0], d.into())]));
        let one = algebra.term(1, &[]);
        assert_eq!(algebra.sum(&[[&a, &b], [&one, &one]]), Ok(algebra.term(c.pow(2), &[2])));
    }
}

proptest! {
    #![proptest_config(seeded())]

    /// The resultant of ∏ (x − root) and g is ∏ g(root), with residues of every size.
    #[test]
    fn euclid_on_full_words(
        roots in vec(any::<u64>(), 0..12),
        g in vec(any::<u64>(), 1..20),
        q in select(&[2, 3, 32003, (1 << 61) - 1, (1 << 63) + 29, u64::MAX - 58][..]),
    ) {
        let (field, g) = (Field::new(q).unwrap(), g.iter().map(|c| c % q).collect::<Vec<_>>());
        let f = roots.iter().fold(vec![1], |f, root| field.product(&f, &[(q - root % q) % q, 1]));
        let value = |&root: &u64| g.iter().rfold(0, |sum, &c| field.mul_add(sum, root, c));
        let expected = roots.iter().map(value).fold(1, |a, b| field.mul(a, b));
        let degrees = [roots.len() as u64, g.len() as u64 - 1];
        prop_assert_eq!(field.resultant(degrees, f, super::modular::trimmed(g)), expected);
    }
}
