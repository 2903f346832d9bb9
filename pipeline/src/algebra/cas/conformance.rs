//! What every CAS must do, tested against naive arithmetic.

use std::io::Write;
use std::sync::LazyLock;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rayon::prelude::*;

use super::{Backend, Flint, licence};
use crate::algebra::{Exponent, Integer, Poly};

/// Every test runs on each of these.
fn systems() -> Vec<&'static dyn Backend> {
    static SYMBOLICA: LazyLock<Option<&'static dyn Backend>> = LazyLock::new(symbolica);
    [Some(&Flint as &dyn Backend), *SYMBOLICA].into_iter().flatten().collect()
}

/// Symbolica, if it is built in and a key is set. A key that it refuses fails every test.
fn symbolica() -> Option<&'static dyn Backend> {
    let reason = match licence::key(std::env::var_os(licence::VARIABLE)) {
        #[cfg(feature = "symbolica")]
        Ok(_) => return Some(super::Symbolica::open().unwrap()),
        #[cfg(not(feature = "symbolica"))]
        Ok(_) => "the cargo feature is off",
        Err(_) => "no licence key is set",
    };
    // Unlike `eprintln!`, this is shown when the tests pass.
    writeln!(std::io::stderr(), "note: conformance tests skipped on Symbolica: {reason}").unwrap();
    None
}

fn poly<const N: usize>(terms: &[(i64, [Exponent; N])]) -> Poly {
    Poly::from_terms(N, terms.iter().map(|(c, exponents)| (Integer::from(*c), exponents)))
}

fn sum(variables: usize, parts: &[Poly]) -> Poly {
    Poly::from_terms(variables, parts.iter().flat_map(Poly::terms).map(|(c, e)| (c.clone(), e)))
}

fn times(f: &Poly, g: &Poly) -> Poly {
    let products = f.terms().flat_map(|(a, d)| {
        g.terms().map(move |(b, e)| (a * b, d.iter().zip(e).map(|(d, e)| d + e).collect()))
    });
    Poly::from_terms::<Vec<_>>(f.variables(), products)
}

fn scaled(f: &Poly, by: impl Into<Integer>) -> Poly {
    times(f, &Poly::constant(f.variables(), by))
}

/// Expansion along the first row.
fn laplace(variables: usize, matrix: &[Vec<Poly>]) -> Poly {
    let Some((first, rest)) = matrix.split_first() else {
        return Poly::constant(variables, 1);
    };
    let cofactor = |(j, entry): (usize, &Poly)| {
        let minor: Vec<_> = rest.iter().map(|row| [&row[..j], &row[j + 1..]].concat()).collect();
        times(&scaled(entry, if j % 2 == 0 { 1 } else { -1 }), &laplace(variables, &minor))
    };
    let entries = first.iter().enumerate().filter(|(_, entry)| !entry.is_zero());
    sum(variables, &entries.map(cofactor).collect::<Vec<_>>())
}

fn sylvester(f: &Poly, g: &Poly, variable: usize) -> Vec<Vec<Poly>> {
    let (a, b) = (f.coefficients_in(variable), g.coefficients_in(variable));
    let (r, s) = (a.len() - 1, b.len() - 1);
    let row = |coefficients: &[Poly], shift: usize| {
        let mut row = vec![Poly::zero(f.variables()); shift];
        row.extend(coefficients.iter().rev().cloned());
        row.resize(r + s, Poly::zero(f.variables()));
        row
    };
    (0..s).map(|i| row(&a, i)).chain((0..r).map(|i| row(&b, i))).collect()
}

/// Small numbers, those at the edges of the machine's and FLINT's words, and ones of many limbs.
fn coefficient() -> impl Strategy<Value = Integer> {
    let edge = (prop::sample::select(vec![62_usize, 63, 64, 127, 128]), -1..=1)
        .prop_map(|(bits, offset)| (Integer::ONE << bits) + offset);
    let limbs = vec(any::<u64>(), 1..5)
        .prop_map(|limbs| limbs.iter().fold(Integer::ZERO, |n, limb| (n << 64) + limb));
    let size = prop_oneof![4 => (1..6).prop_map(Integer::from), 1 => edge, 1 => limbs];
    (size, any::<bool>()).prop_map(|(size, negative)| if negative { -size } else { size })
}

fn polys(variables: usize, degree: Exponent, terms: usize) -> impl Strategy<Value = Poly> {
    vec((coefficient(), vec(0..=degree, variables)), 0..=terms)
        .prop_map(move |terms| Poly::from_terms(variables, terms))
}

fn non_zero(variables: usize, degree: Exponent, terms: usize) -> impl Strategy<Value = Poly> {
    polys(variables, degree, terms).prop_filter("zero", |f| !f.is_zero())
}

/// Pairs in rings of many sizes, with exponents of every packed width.
fn pairs() -> impl Strategy<Value = (Poly, Poly)> {
    (0..24_usize, prop::sample::select(vec![1, 127, 128, 255, 4000, Exponent::MAX / 2]))
        .prop_flat_map(|(n, degree)| (polys(n, degree, 30), polys(n, degree, 30)))
}

fn matrices() -> impl Strategy<Value = (usize, Vec<Vec<Poly>>)> {
    (0..5_usize, 1..6_usize).prop_flat_map(|(variables, order)| {
        (Just(variables), vec(vec(polys(variables, 2, 2), order), order))
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 128,
        rng_seed: RngSeed::Fixed(0xCA5),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn products_are_the_naive_ones((f, g) in pairs()) {
        for cas in systems() {
            prop_assert_eq!(cas.multiply(&f, &g)?, times(&f, &g));
        }
    }

    #[test]
    fn division_undoes_a_product_and_nothing_else(f in polys(3, 4, 8), g in non_zero(3, 4, 8)) {
        let product = times(&f, &g);
        let one_more = sum(3, &[product.clone(), Poly::constant(3, 1)]);
        let unit = times(&g, &g) == Poly::constant(3, 1);
        for cas in systems() {
            prop_assert_eq!(cas.divide(&product, &g)?, Some(f.clone()));
            prop_assert_eq!(cas.divide(&one_more, &g)?.is_some(), unit);
        }
    }

    #[test]
    fn resultants_are_sylvester_determinants(
        f in non_zero(3, 3, 4), g in non_zero(3, 3, 4), variable in 0..3_usize,
    ) {
        let expected = laplace(3, &sylvester(&f, &g, variable));
        for cas in systems() {
            prop_assert_eq!(&cas.resultant(&f, &g, variable)?, &expected);
        }
    }

    /// Gaps in the degrees are where subresultant algorithms lose signs.
    #[test]
    fn resultants_of_lacunary_operands_keep_their_sign(
        operands in vec((non_zero(1, 9, 4), non_zero(1, 9, 4)), 8),
    ) {
        for (f, g) in operands {
            for cas in systems() {
                let matrix = sylvester(&f, &g, 0);
                if !matrix.is_empty() {
                    prop_assert_eq!(cas.resultant(&f, &g, 0)?, cas.determinant(&matrix)?);
                }
            }
        }
    }

    #[test]
    fn determinants_are_the_naive_ones((variables, matrix) in matrices()) {
        for cas in systems() {
            prop_assert_eq!(cas.determinant(&matrix)?, laplace(variables, &matrix));
        }
    }

    /// f and f·k + 1 have no common factor.
    #[test]
    fn the_gcd_is_the_planted_one(h in non_zero(3, 3, 5), f in polys(3, 3, 5), k in polys(3, 2, 3)) {
        let g = sum(3, &[times(&f, &k), Poly::constant(3, 1)]);
        let negative = h.clone().into_primitive().0 < Integer::ZERO;
        let expected = scaled(&h, if negative { -1 } else { 1 });
        for cas in systems() {
            prop_assert_eq!(&cas.gcd(&times(&h, &f), &times(&h, &g))?, &expected);
        }
    }

    /// c·x + p(y, z) is irreducible once it is primitive.
    #[test]
    fn the_factors_are_the_planted_ones(
        constant in coefficient(),
        planted in vec((coefficient(), polys(2, 2, 3), 1..3_u32), 0..4),
    ) {
        let mut product = Poly::constant(3, constant);
        let mut expected = std::collections::BTreeMap::new();
        for (c, p, multiplicity) in planted {
            let factor = sum(3, &[scaled(&Poly::variable(3, 1), c), p.rename(3, &[Some(0), Some(2)])]);
            product = (0..multiplicity).fold(product, |product, _| times(&product, &factor));
            let factor = factor.into_primitive().1;
            *expected.entry((factor.degree(), factor.term_count(), factor)).or_insert(0) += multiplicity;
        }
        let expected: Vec<_> = expected.into_iter().map(|(key, power)| (key.2, power)).collect();
        for cas in systems() {
            let found = cas.factor(&product)?;
            prop_assert_eq!(&found.factors, &expected);
            prop_assert_eq!(found.constant, product.clone().into_primitive().0);
        }
    }
}

#[test]
fn resultants_follow_the_conventions() {
    let constant = |c| Poly::constant(1, c);
    let (linear, cube) = (poly(&[(1, [1]), (5, [0])]), poly(&[(1, [3])]));
    let quadratic = poly(&[(1, [2]), (1, [0])]);
    let cases = [
        (&linear, &cube, -125),
        (&cube, &linear, 125),
        (&constant(7), &quadratic, 49),
        (&quadratic, &constant(7), 49),
        (&constant(-2), &cube, -8),
        (&cube, &constant(-2), -8),
        (&constant(7), &constant(3), 1),
        (&linear, &linear, 0),
        (&constant(0), &cube, 0),
        (&cube, &constant(0), 0),
        (&constant(0), &constant(7), 0),
        (&constant(0), &constant(0), 0),
    ];
    for cas in systems() {
        for (f, g, expected) in cases {
            assert_eq!(cas.resultant(f, g, 0).unwrap(), constant(expected), "{f:?}, {g:?}");
        }
    }
}

#[test]
fn zero_and_constants_are_handled_in_any_ring() {
    for (cas, variables) in systems().into_iter().flat_map(|cas| [(cas, 0), (cas, 2)]) {
        let constant = |c| Poly::constant(variables, c);
        for c in [0, 1, -12] {
            let found = cas.factor(&constant(c)).unwrap();
            assert_eq!((found.constant, found.factors), (c.into(), vec![]));
        }
        for (a, b, gcd) in [(0, 0, 0), (0, -4, 4), (-4, 0, 4), (-4, -6, 2)] {
            assert_eq!(cas.gcd(&constant(a), &constant(b)).unwrap(), constant(gcd));
        }
        assert_eq!(cas.divide(&constant(3), &constant(2)).unwrap(), None);
        assert_eq!(cas.determinant(&[]).unwrap(), Poly::constant(0, 1));
    }
}

#[test]
fn a_large_vandermonde_determinant_is_the_product_of_differences() {
    let nodes: Vec<_> = (0..16).map(|i| poly(&[(1, [1]), (i * i - 20 * i / 3, [0])])).collect();
    let powers = |node: &Poly| {
        let next = |power: &Poly| Some(times(power, node));
        std::iter::successors(Some(Poly::constant(1, 1)), next).take(nodes.len()).collect()
    };
    let matrix: Vec<Vec<_>> = nodes.iter().map(powers).collect();
    let mut expected = Poly::constant(1, 1);
    for (j, later) in nodes.iter().enumerate() {
        for earlier in &nodes[..j] {
            expected = times(&expected, &sum(1, &[later.clone(), scaled(earlier, -1)]));
        }
    }
    assert!(!expected.is_zero());
    for cas in systems() {
        assert_eq!(cas.determinant(&matrix).unwrap(), expected);
    }
}

#[test]
fn exponents_reach_the_limit_and_no_further() {
    let power = |e| poly(&[(1, [0, e])]);
    let x_plus = |e| poly(&[(1, [1, 0]), (1, [0, e])]);
    let square = poly(&[(1, [2, 0])]);
    let diagonal = [vec![power(40_000), Poly::zero(2)], vec![Poly::zero(2), power(40_000)]];
    for cas in systems() {
        assert_eq!(cas.multiply(&power(Exponent::MAX), &power(0)).unwrap(), power(Exponent::MAX));
        assert_eq!(cas.resultant(&x_plus(32_767), &square, 0).unwrap(), power(65_534));
        for result in [
            cas.multiply(&power(Exponent::MAX), &power(1)),
            cas.resultant(&x_plus(32_768), &square, 0),
            cas.resultant(&power(32_768), &square, 0),
            cas.determinant(&diagonal),
        ] {
            assert!(result.as_ref().is_err_and(|fault| fault.cause().is_limit()), "{result:?}");
        }
    }
}

#[test]
fn unusable_operands_are_errors() {
    let (x, y) = (Poly::variable(1, 0), Poly::variable(2, 1));
    for cas in systems() {
        for error in [
            cas.multiply(&x, &y).err(),
            cas.gcd(&x, &y).err(),
            cas.divide(&x, &y).err(),
            cas.divide(&x, &Poly::zero(1)).err(),
            cas.resultant(&x, &y, 0).err(),
            cas.resultant(&x, &x, 1).err(),
            cas.determinant(&[vec![x.clone(), x.clone()]]).err(),
            cas.determinant(&[vec![x.clone(), x.clone()], vec![x.clone(), y.clone()]]).err(),
        ] {
            assert!(error.as_ref().is_some_and(|fault| fault.cause().is_input()), "{error:?}");
        }
    }
}

#[test]
fn concurrent_callers_in_pools_of_any_size_agree() {
    let base = sum(6, &(0..6).map(|i| scaled(&Poly::variable(6, i), i + 1)).collect::<Vec<_>>());
    let f = (0..6).fold(Poly::constant(6, u64::MAX), |power, _| times(&power, &base));
    let square = times(&f, &f);
    for (cas, threads) in systems().into_iter().flat_map(|cas| [(cas, 1), (cas, 5)]) {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            (0..5).into_par_iter().for_each(|_| {
                assert_eq!(cas.multiply(&f, &f).unwrap(), square);
                assert_eq!(cas.divide(&square, &f).unwrap().as_ref(), Some(&f));
            });
        });
    }
}

#[test]
fn the_name_has_a_version() {
    for cas in systems() {
        let name = cas.name().unwrap();
        let (_, version) = name.split_once(' ').unwrap();
        assert!(version.starts_with(|c: char| c.is_ascii_digit()), "{name}");
    }
}
