//! The arithmetic against naive twins.

use std::collections::BTreeMap;

use eliminant_certificates::{Integer, Polynomial};
use num_bigint::BigInt;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::coefficient::Coefficient;
use super::modular::{Field, trimmed};
use super::random;
use super::restriction::restrict;
use super::sparse::{Ring, Sparse, Stop};
use super::stored::Stored;
use super::substitution::Substitution;
use crate::digest::digest;
use crate::limits::Budget;
use crate::{Limit, Refusal};

const NAMES: [&str; 4] = ["u", "v", "w", "x"];
const PRIMES: [u64; 5] = [2, 7, 32003, (1 << 61) - 1, u64::MAX - 58];

type Naive = BTreeMap<[u32; 4], BigInt>;

pub fn seeded() -> ProptestConfig {
    ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() }
}

fn collect(terms: impl IntoIterator<Item = ([u32; 4], BigInt)>) -> Naive {
    let mut sum = Naive::new();
    terms.into_iter().for_each(|(m, c)| *sum.entry(m).or_default() += c);
    sum.retain(|_, c| *c != BigInt::ZERO);
    sum
}

fn times(a: &Naive, b: &Naive) -> Naive {
    let product = |(m, c): (&[u32; 4], &BigInt)| -> Vec<_> {
        b.iter().map(|(n, d)| (std::array::from_fn(|v| m[v] + n[v]), c * d)).collect()
    };
    collect(a.iter().flat_map(product))
}

fn pack(naive: &Naive) -> Polynomial {
    let terms = naive.iter().rev().map(|(m, c)| (Integer::from(c.clone()), m));
    Polynomial::from_terms(NAMES.map(String::from).into(), terms).unwrap()
}

/// Exponents up to these degrees, and coefficients near the edge of one of the integer types.
fn naive(degrees: [u32; 4]) -> impl Strategy<Value = Naive> {
    let terms = vec((degrees.map(|d| 0..=d), -4..=4i64, -1..=1i64), 1..30);
    (terms, prop::sample::select(&[0u32, 0, 29, 61, 62, 125, 200])).prop_map(|(terms, shift)| {
        collect(terms.into_iter().map(|(m, high, low)| (m, (BigInt::from(high) << shift) + low)))
    })
}

fn residue(n: &BigInt, q: u64) -> u64 {
    ((n % q + q) % q).try_into().unwrap()
}

/// a·b + c·d in one type of coefficient, unless that overflows.
fn sum_of_products<C: Coefficient + Into<BigInt>>(
    operands: &[Naive; 4],
) -> Option<Vec<(u128, BigInt)>> {
    let budget = Budget::new(u64::MAX);
    let ring = Ring::new(&NAMES.map(|name| (name, 9)), &budget).unwrap();
    let load = |p| ring.load(&Stored::survey(&pack(p), &budget).unwrap(), |_| true);
    let loaded: Result<Vec<Sparse<C>>, _> = operands.iter().map(load).collect();
    match loaded.and_then(|p| ring.sum(&[[&p[0], &p[1]], [&p[2], &p[3]]])) {
        Ok(sum) => Some(sum.into_iter().map(|(m, c)| (m, c.into())).collect()),
        Err(Stop::Overflow) => None,
        Err(other) => panic!("{other:?}"),
    }
}

/// Whether f₁g₀ − f₀g₁ = `claimed`, exactly and at random.
fn decide(f: &Naive, g: &Naive, claimed: &Naive) -> (bool, bool) {
    let (budget, packed) = (Budget::new(u64::MAX), [f, g, claimed].map(pack));
    let [f, g, claimed] = packed.each_ref().map(|p| Stored::survey(p, &budget).unwrap());
    let identity = Substitution {
        generic: &[(1.into(), [vec![0, 1], vec![1, 0]]), ((-1).into(), [vec![1, 0], vec![0, 1]])],
        operands: [&f, &g],
        eliminated: "x",
        variables: NAMES[..3].into(),
        constant: &1.into(),
        factors: vec![(&claimed, 1)],
        budget: &budget,
    };
    (identity.holds().unwrap(), identity.test(100).unwrap().is_some_and(|bits| bits >= 100))
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn sums_of_products(operands in [(); 4].map(|()| naive([4, 1, 2, 4]))) {
        let [a, b, c, d] = &operands;
        let number = |m: [u32; 4]| m.iter().fold(0, |n, &e| 10 * n + u128::from(e));
        let sum = collect(times(a, b).into_iter().chain(times(c, d)));
        let expected: Vec<_> = sum.into_iter().rev().map(|(m, c)| (number(m), c)).collect();
        prop_assert_eq!(&sum_of_products::<BigInt>(&operands).unwrap(), &expected);
        let widest = operands.iter().flat_map(Naive::values).map(BigInt::bits).max().unwrap_or(0);
        let narrow = [(63, sum_of_products::<i64>(&operands)), (127, sum_of_products::<i128>(&operands))];
        for (bits, sum) in narrow {
            prop_assert!(sum.map_or(2 * widest + 6 > bits, |sum| sum == expected));
        }
    }

    #[test]
    fn substitutions(
        operands in [(); 2].map(|()| naive([3, 3, 3, 1])),
        homogeneous: bool,
        error in prop::sample::select(&[1u128, 1 << 64, (1 << 61) - 1, u128::MAX]),
    ) {
        let level = |[u, v, w, x]: [u32; 4]| [u, v, if homogeneous { 7 - u - v - x } else { w }, x];
        let [f, g] = operands.map(|p| collect(p.into_iter().map(|(m, c)| (level(m), c))));
        let part = |p: &Naive, i, sign: i32| {
            let terms = p.iter().filter(|(m, _)| m[3] == i);
            collect(terms.map(|(m, c)| ([m[0], m[1], m[2], 0], c * sign)))
        };
        let first = times(&part(&f, 1, 1), &part(&g, 0, 1));
        let truth = collect(first.into_iter().chain(times(&part(&f, 0, -1), &part(&g, 1, 1))));
        prop_assume!(!truth.is_empty());
        prop_assert_eq!(decide(&f, &g, &truth), (true, true));
        let mut wrong = truth.clone();
        *wrong.values_mut().last().unwrap() += error;
        prop_assert_eq!(decide(&f, &g, &wrong), (false, false));
        // Wrong, but for the last variable being 1.
        let shifted = collect(truth.into_iter().map(|([u, v, w, x], c)| ([u, v, w ^ 1, x], c)));
        prop_assert_eq!(decide(&f, &g, &shifted), (false, false));
    }

    #[test]
    fn restrictions(p in naive([3, 2, 1, 1]), line: [[u64; 2]; 4], q in prop::sample::select(&PRIMES)) {
        let (line, budget, packed) = (line.map(|x| x.map(|n| n % q)), Budget::new(u64::MAX), pack(&p));
        let linear = line.map(|[a, b]| collect([([0; 4], a.into()), ([1, 0, 0, 0], b.into())]));
        let term = |(m, c): (&[u32; 4], &BigInt)| {
            let factors = (0..4).flat_map(|v| vec![&linear[v]; m[v] as usize]);
            factors.fold(collect([([0; 4], c.clone())]), |a, b| times(&a, b))
        };
        let exact = collect(p.iter().flat_map(term));
        let expected = (0..8).map(|i| exact.get(&[i, 0, 0, 0]).map_or(0, |c| residue(c, q)));
        let stored = Stored::survey(&packed, &budget).unwrap();
        let found = restrict(&stored, &line, Field::new(q).unwrap(), &budget).unwrap();
        prop_assert_eq!(found, trimmed(expected.collect()));
        let at_zero = stored.evaluate(&line.map(|[a, _]| a.into()), &budget).unwrap();
        prop_assert_eq!(at_zero, exact.get(&[0; 4]).cloned().unwrap_or_default());
    }

    #[test]
    fn digests(p in naive([120, 12, 1, 0])) {
        let line = |([u, v, w, x], c): (&[u32; 4], &BigInt)| format!("{c} {u} {v} {w} {x}\n");
        let text = format!("u v w x\n{}", p.iter().rev().map(line).collect::<String>());
        prop_assert_eq!(digest(&pack(&p)).unwrap(), blake3::hash(text.as_bytes()).to_string());
    }

    #[test]
    fn products_are_reducible(
        factors in [(); 2].map(|()| vec(any::<u64>(), 1..6)),
        q in prop::sample::select(&PRIMES),
    ) {
        let field = Field::new(q).unwrap();
        let [a, b] = factors.map(|f| f.iter().map(|c| c % q).chain([1]).collect::<Vec<_>>());
        prop_assert!(!field.is_irreducible(&field.product(&a, &b)));
    }
}

#[test]
fn polynomial_of_many_blocks() {
    // (1 + u + … + u¹⁴)(1 + v + …)…, whose value at 2 is (2¹⁵ − 1)⁴.
    let monomial = |n: u32| [3375, 225, 15, 1].map(|unit| n / unit % 15);
    let p = collect((0..50625).map(|n| (monomial(n), 1.into())));
    let (packed, budget, q) = (pack(&p), Budget::new(u64::MAX), u64::MAX - 58);
    let stored = Stored::survey(&packed, &budget).unwrap();
    assert_eq!((stored.degree, stored.low_degree, stored.unsorted_term), (56, 0, None));
    let value = restrict(&stored, &[[2, 0]; 4], Field::new(q).unwrap(), &budget).unwrap();
    assert_eq!(value, [32767u64.pow(4)]);

    let ring = Ring::new(&NAMES.map(|name| (name, 15)), &budget).unwrap();
    let loaded = ring.load::<i64>(&stored, |_| true).unwrap();
    let mut product = loaded;
    for name in NAMES {
        product = ring.sum(&[[&product, &[(ring.monomial(name), 1), (0, -1)]]]).unwrap();
    }
    assert_eq!(product.len(), 16);

    let line = |[u, v, w, x]: &[u32; 4]| format!("1 {u} {v} {w} {x}\n");
    let text = format!("u v w x\n{}", p.keys().rev().map(line).collect::<String>());
    assert_eq!(digest(&packed).unwrap(), blake3::hash(text.as_bytes()).to_string());
}

#[test]
fn primes_against_trial_division() {
    for n in (0..20_000).chain((1 << 32) - 200..(1 << 32) + 200u64) {
        let prime = n > 1 && (2..=n.isqrt()).all(|d| n % d != 0);
        assert_eq!(Field::new(n).is_some(), prime, "{n}");
    }
}

#[test]
fn irreducible_polynomials_are_as_many_as_gauss_counted() {
    for (q, counts) in [(2u64, &[2, 1, 2, 3, 6, 9, 18, 30][..]), (5, &[5, 10, 40, 150, 624])] {
        let field = Field::new(q).unwrap();
        for (degree, &count) in (1..).zip(counts) {
            let digits = |n: u64| (0..=degree).map(|i| n / q.pow(i) % q).collect::<Vec<_>>();
            let all = q.pow(degree)..q.pow(degree + 1);
            assert_eq!(
                all.filter(|&n| field.is_irreducible(&digits(n))).count() as u64,
                count * (q - 1)
            );
        }
    }
}

#[test]
fn random_primes_are_large_and_fresh() {
    let [p, q] = [(); 2].map(|()| random::field().unwrap().modulus());
    assert!(p != q && p.min(q) > 1 << 63);
}

#[test]
fn error_bound_grows_with_the_sizes() {
    // 2·2⁷ + 20 chances in 2⁶³, then 16645·2⁷ + 256.
    assert_eq!(random::bits_per_trial(20, 100), 54);
    assert_eq!(random::bits_per_trial(256, 1 << 20), 41);
}

#[test]
fn expansions_past_the_limits_are_refused_before_they_start() {
    let budget = Budget::new(u64::MAX);
    assert_eq!(Ring::new(&[("u", 255); 16], &budget).err(), Some(Limit::Monomials));
    let ring = Ring::new(&[("u", 1 << 17)], &budget).unwrap();
    let long: Sparse<i64> = (0..1 << 16).rev().map(|m| (m, 1)).collect();
    let outcome = ring.sum(&[[&long, &long]]);
    assert!(matches!(outcome, Err(Stop::Refused(Refusal::Limit(Limit::Work { .. })))));
}
