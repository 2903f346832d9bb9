use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::cost::Way;
use super::determinant::euclid;
use super::*;
use crate::algebra::modular::Field;
use crate::algebra::random::Sequence;
use crate::algebra::{
    Backend, Exponent, Flint, Integer, Poly, RationalPoly, Ring, read_expressions,
};
use crate::eliminate::{Composition, TakeResultant};

const MODULI: [Option<u64>; 7] =
    [None, None, Some(2), Some(3), Some(7), Some((1 << 31) - 1), Some(u64::MAX - 58)];

fn config(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(6);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

fn ring(modulus: Option<u64>) -> Ring<'static> {
    Ring::within(modulus, 1 << 30)
}

/// Small coefficients and few terms, so that much cancels; some are homogeneous, some in x² or a².
fn random_poly(random: &mut Sequence, variables: usize, degree: u64, shape: u64) -> Poly {
    let terms = (0..random.below(8)).map(|_| {
        let mut exponents: Vec<_> = (0..variables).map(|_| random.below(3) as Exponent).collect();
        exponents[0] = random.below(degree + 1) as Exponent;
        let (last, sum) = (variables - 1, exponents.iter().sum::<Exponent>());
        match shape {
            0 if last > 0 => exponents[last] += 2 * last as Exponent + degree as Exponent - sum,
            1 => exponents[0] -= exponents[0] % 2,
            2 if last > 0 => exponents[last] *= 2,
            _ => {}
        }
        let c = Integer::from(random.below(7)) - 3;
        (if shape == 3 { c << random.below(150) as usize } else { c }, exponents)
    });
    Poly::from_terms(variables, terms)
}

/// The definition, over the integers.
fn plain_determinant(f: &Poly, g: &Poly, [m, n]: [usize; 2]) -> Poly {
    let zero = Poly::zero(f.variables() - 1);
    let mut matrix: Vec<Vec<Poly>> = Vec::new();
    for (operand, degree, rows) in [(coefficients(f), m, n), (coefficients(g), n, m)] {
        for row in 0..rows {
            let entry = |column: usize| operand.get((degree + row).checked_sub(column)?);
            matrix.push((0..m + n).map(|column| entry(column).unwrap_or(&zero).clone()).collect());
        }
    }
    if m + n == 0 {
        Poly::constant(zero.variables(), 1)
    } else {
        Flint.determinant(&matrix).unwrap()
    }
}

fn fraction(numerator: Poly, denominator: u64) -> RationalPoly {
    let names = ["x", "a", "b", "c"][..numerator.variables()].iter().map(|&name| name.into());
    RationalPoly::new(names.collect(), numerator, denominator.into())
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn every_way_gives_the_sylvester_determinant(seed: u64, modulus in prop::sample::select(&MODULI[..])) {
        let (mut random, ring) = (Sequence::new(seed), ring(modulus));
        let (variables, shape) = (1 + random.below(4) as usize, random.below(7));
        let [f, g] = [0; 2].map(|_| ring.reduce(&random_poly(&mut random, variables, 4, shape)));
        let degrees = [degree(&f), degree(&g)];
        let expected = ring.reduce(&plain_determinant(&f, &g, degrees));
        let operands = Operands { f: coefficients(&f), g: coefficients(&g) };
        prop_assert_eq!(&operands.determinant(ring).unwrap(), &expected);
        if !degrees.contains(&0) {
            for way in [Way::Interpolation, Way::Subresultants, Way::Minors] {
                let found = operands.by(way, ring, &operands.bound()).unwrap();
                prop_assert_eq!(&found, &expected, "{:?}", way);
            }
        }
    }

    #[test]
    fn formal_degrees_may_pass_the_real_ones(seed: u64, modulus in prop::sample::select(&MODULI[..])) {
        let (mut random, ring) = (Sequence::new(seed), ring(modulus));
        let variables = 1 + random.below(2) as usize;
        let [f, g] = [0; 2].map(|_| random_poly(&mut random, variables, 3, 6));
        let degrees = [&f, &g].map(|f| degree(f) + random.below(5).saturating_sub(2) as usize);
        let expected = plain_determinant(&f, &g, degrees);
        let Formal { value, lift } = formal(ring, [&f, &g], degrees, seed % 2 == 0).unwrap();
        prop_assert_eq!(value, ring.reduce(&expected));
        prop_assert!(lift.is_none_or(|lift| lift == expected));
    }

    #[test]
    fn euclid_agrees_with_flint_at_higher_degrees(seed: u64, modulus in prop::sample::select(&MODULI[2..])) {
        let (mut random, ring) = (Sequence::new(seed), ring(modulus));
        let field = modulus.and_then(Field::new).unwrap();
        let sparsity = 1 + random.below(4);
        let [mut f, mut g] = [0; 2].map(|_| {
            let length = random.below(40);
            let mut draw = |_| random.below(field.modulus()) * u64::from(random.below(sparsity) == 0);
            (0..length).map(&mut draw).chain([field.modulus() - 1]).collect::<Vec<_>>()
        });
        let poly = |f: &[u64]| Poly::from_terms(1, (0..).zip(f).map(|(i, &c)| (c.into(), [i])));
        let expected = ring.resultant(&poly(&f), &poly(&g), 0).unwrap();
        let found = euclid(field, &mut f, &mut g);
        prop_assert_eq!(Poly::constant(1, found), expected);
    }

    #[test]
    fn the_theorem_agrees_with_expansion(seed: u64, modulus in prop::sample::select(&MODULI[..])) {
        let mut random = Sequence::new(seed);
        let variables = 1 + random.below(2) as usize;
        let [f, mut g, g1, mut g2] = [0; 4].map(|_| random_poly(&mut random, variables, 3, 6));
        if random.below(3) == 0 {
            // G(1) = 0 and G2 = G1 + lower terms, so that leading terms cancel.
            let root = ring(None).sub(&Poly::variable(variables, 0), &Poly::constant(variables, 1));
            g = Flint.multiply(&g, &root).unwrap();
            g2 = ring(None).add(&g1, &random_poly(&mut random, variables, 1, 6));
        }
        let [f, g, g1, g2] = [f, g, g1, g2].map(|f| fraction(f, [1, 1, 5, 11][random.below(4) as usize]));
        let [theorem, expanded] = [Composition::Composed, Composition::Expanded].map(|composition| {
            let job = TakeResultant { first: &f, second: &g, inner: vec![&g1, &g2], method: composition, modulus, certify: true };
            let found = ring(None).cx.run(job).unwrap();
            assert_eq!(found.composition, Some(composition));
            found
        });
        prop_assert_eq!(&theorem.polynomial, &expanded.polynomial);
        prop_assert_eq!(&theorem.common_factor, &expanded.common_factor);
        prop_assert_eq!(&theorem.notes, &expanded.notes);
        for found in [theorem, expanded] {
            let checked = eliminant_check::check(found.certificate.as_ref().unwrap(), eliminant_check::Mode::Exact);
            prop_assert!(checked.is_ok(), "{:?}", checked);
        }
    }
}

#[test]
fn the_half_gcd_agrees_with_euclid() {
    let mut random = Sequence::new(6);
    for round in 0..60 {
        let field = MODULI[2 + round % 5].and_then(Field::new).unwrap();
        // Sparse operands and small fields make the degrees of the remainders jump.
        let sparsity = [1, 3, 200][round % 3];
        let [mut f, mut g] = [0; 2].map(|_| {
            let length = 400 + random.below(700);
            let draw = |_| random.below(field.modulus()) * u64::from(random.below(sparsity) == 0);
            [1].into_iter()
                .chain((0..length).map(draw))
                .chain([field.modulus() - 1])
                .collect::<Vec<_>>()
        });
        let by_flint = crate::algebra::dense_resultant(&f, &g, field.modulus());
        assert_eq!(by_flint, Some(euclid(field, &mut f, &mut g)));
    }
}

#[test]
fn degree_bounds_are_the_mixed_areas() {
    let operands = |f: &str, g: &str| {
        let read = read_expressions(&[f, g], "x", ring(None).cx).unwrap();
        Operands { f: coefficients(read[0].numerator()), g: coefficients(read[1].numerator()) }
    };
    // Bézout's 3·2, where n·deg f + m·deg g is 12.
    let curves = operands("x^3 + a*x^2 + a^3", "x^2 + a*x + 2*a^2");
    assert_eq!(curves.bound().degrees, [6]);
    assert!(curves.is_homogeneous(6));
    let sparse = operands("x^100 + a", "x^99 + a + 1");
    assert_eq!(sparse.bound().degrees, [100]);
    assert!(!sparse.is_homogeneous(100));
}

#[test]
fn operands_must_share_their_variables() {
    let [f, g] = [1, 2].map(|variables| fraction(Poly::variable(variables, 0), 1));
    let constant = fraction(Poly::constant(0, 1), 1);
    for (f, g) in [(&f, &g), (&constant, &constant)] {
        assert!(
            ring(None)
                .cx
                .run(TakeResultant::new(f, g))
                .is_err_and(|fault| fault.cause().is_input())
        );
    }
}
