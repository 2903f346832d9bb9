//! The kernels against the CAS.

use eliminant_kernels::{Budget, Elimination, Obstacle, Quotient, line, sum_of_products};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::random::Sequence;
use super::stored::Sealed;
use super::sylvester::Identity;
use super::{Backend, Exponent, Flint, Integer, Poly};

fn unlimited() -> Budget<'static> {
    Budget::new(u64::MAX, &|_, _| {})
}

/// A homogeneous polynomial of about this many terms, with coefficients of about this many bits.
fn random(
    variables: usize,
    degree: u16,
    terms: usize,
    bits: usize,
    numbers: &mut Sequence,
) -> Poly {
    let term = |_| {
        let mut exponents = vec![0; variables];
        (0..degree).for_each(|_| exponents[numbers.below(variables as u64) as usize] += 1);
        let size = (Integer::from(1 + numbers.below(7)) << bits) + numbers.below(8);
        (if numbers.below(2) == 0 { size } else { -size }, exponents)
    };
    Poly::from_terms(variables, (0..terms).map(term))
}

fn add(parts: &[Poly]) -> Poly {
    Poly::from_terms(
        parts[0].variables(),
        parts.iter().flat_map(Poly::terms).map(|(c, e)| (c.clone(), e)),
    )
}

fn times(f: &Poly, g: &Poly) -> Poly {
    Flint.multiply(f, g).unwrap()
}

/// x₁² − 2x₁x₂ + 3x₂x₃, which is monic like Heron's polynomial and free of x₀.
fn small_divisor(variables: usize) -> Poly {
    let x = |i| Poly::variable(variables, i);
    let term = |c: i32, i, j| times(&Poly::constant(variables, c), &times(&x(i), &x(j)));
    add(&[term(1, 1, 1), term(-2, 1, 2), term(3, 2, 3)])
}

/// A polynomial that has exactly this degree in the first variable.
fn operand(variables: usize, power: u16, spare: u16, bits: usize, numbers: &mut Sequence) -> Poly {
    let parts = (0..=power).map(|k| {
        let terms = if k == power { 1 + numbers.below(2) as usize } else { 5 };
        let rest = random(variables - 1, power + spare - k, terms, bits, numbers);
        let rest = if rest.is_zero() {
            random(variables - 1, power + spare - k, 1, bits, numbers)
        } else {
            rest
        };
        let terms: Vec<_> = rest.terms().map(|(c, e)| (c.clone(), [&[k], e].concat())).collect();
        Poly::from_terms(variables, terms)
    });
    add(&parts.collect::<Vec<_>>())
}

/// a·b + c².
fn check_products(variables: usize, degree: u16, terms: usize, bits: usize, seed: u64) {
    let mut numbers = Sequence::new(seed);
    let polys =
        [degree + 1, degree - 1, degree].map(|d| random(variables, d, terms, bits, &mut numbers));
    let expected = add(&[times(&polys[0], &polys[1]), times(&polys[2], &polys[2])]);
    let pairs = [(&polys[0], &polys[1]), (&polys[2], &polys[2])];
    assert_eq!(sum_of_products(&pairs, &unlimited()), Ok(expected));
}

/// Both sides of the edge of a machine word, after one product and after several.
fn bits() -> impl Strategy<Value = usize> {
    prop_oneof![Just(0), 4..16usize, 24..34usize, 58..66usize, Just(200)]
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 200, ..ProptestConfig::default() })]

    #[test]
    fn sums_of_products_agree_with_the_cas(variables in 1..12usize, degree in 1..7u16, terms in 0..60usize, bits in bits(), seed: u64) {
        check_products(variables, degree, terms, bits, seed);
    }

    /// A factor of f that is free of x comes out of the resultant to the power s.
    #[test]
    fn resultants_agree_with_the_cas_and_proposition_12(variables in 4..7usize, r in 1..5u16, s in 1..4u16, planted in 0..3, bits in bits(), seed: u64) {
        let mut numbers = Sequence::new(seed);
        let (f, g) = (operand(variables, r, 1, bits, &mut numbers), operand(variables, s, 1, 0, &mut numbers));
        let divisors = &[(small_divisor(variables), u32::from(s)), (Poly::variable(variables, 2), u32::from(s))][..planted as usize];
        let quotient = Flint.resultant(&f, &g, 0).unwrap();
        prop_assume!(!quotient.is_zero());
        let (r, s) = (u32::from(r), u32::from(s));
        let proposition_12 = f.degree() * s + g.degree() * r - r * s;
        prop_assert!(quotient.terms().all(|(_, e)| u32::from(e.iter().sum::<u16>()) == proposition_12));

        let f = divisors.iter().fold(f, |f, (divisor, _)| times(&f, divisor));
        let generic = Identity::unless(&|| false, r as usize, s as usize).unwrap().resultant;
        let elimination = Elimination { f: &f, g: &g, variable: 0, generic: &generic, divisors };
        let Quotient { constant, primitive } = elimination.expand(&unlimited()).unwrap();
        let names: Vec<_> = (0..variables).map(|i| format!("y{i}")).collect();
        if let Ok(streamed) = elimination.seal(&names, &unlimited()) {
            prop_assert_eq!(streamed.constant, constant.clone());
            prop_assert_eq!(streamed.primitive, Sealed::new(&primitive, &names).unwrap());
        }
        prop_assert_eq!((constant, primitive), quotient.into_primitive());
    }
}

#[test]
fn large_products_come_in_parts_that_agree_with_the_cas() {
    check_products(10, 6, 700, 3, 1);
    check_products(5, 6, 3000, 3, 2);
}

#[test]
fn a_streamed_resultant_is_stored_as_the_plain_way_stores_it() {
    let mut numbers = Sequence::new(3);
    let wide = |numbers: &mut Sequence| add(&[0; 40].map(|_| operand(12, 2, 2, 0, numbers)));
    let (f, g) = (wide(&mut numbers), operand(12, 2, 1, 0, &mut numbers));
    let f = times(&f, &Poly::constant(12, -2));
    let generic = Identity::unless(&|| false, 2, 2).unwrap().resultant;
    let elimination = Elimination { f: &f, g: &g, variable: 0, generic: &generic, divisors: &[] };
    let names: Vec<_> = (0..12).map(|i| format!("y{i}")).collect();
    let (content, primitive) = Flint.resultant(&f, &g, 0).unwrap().into_primitive();
    let streamed = elimination.seal(&names, &unlimited()).unwrap();
    assert!(streamed.primitive.polynomial.block_count() > 1);
    assert_eq!(
        (streamed.constant, streamed.primitive),
        (content, Sealed::new(&primitive, &names).unwrap())
    );
    assert_eq!(
        elimination.seal(&names, &Budget::new(200_000, &|_, _| {})).err(),
        Some(Obstacle::Memory)
    );
    let cancelled = unlimited().with_cancel(&|| true);
    assert_eq!(elimination.seal(&names, &cancelled).err(), Some(Obstacle::Cancelled));
    assert_eq!(elimination.expand(&cancelled).err(), Some(Obstacle::Cancelled));
}

#[test]
fn lines_find_planted_factors_and_witness_only_the_irreducible() {
    let mut numbers = Sequence::new(4);
    let (f, g) = (operand(6, 3, 2, 70, &mut numbers), operand(6, 2, 1, 0, &mut numbers));
    let (generic, divisor) =
        (Identity::unless(&|| false, 3, 2).unwrap().resultant, small_divisor(6));
    let survey = |f: &Poly, candidates: &[Poly]| {
        line::survey(f, &g, 0, &generic, 2 * f.degree() as usize + 3, candidates, &|| false)
    };
    let planted = times(&f, &divisor);
    let found = survey(&planted, &[Poly::variable(6, 1), divisor.clone()]).unwrap();
    assert_eq!((found.powers, found.witness.is_some()), (vec![0, 2], true));
    assert_eq!(survey(&planted, &[]).unwrap().witness, None);
    assert!(survey(&times(&g, &operand(6, 1, 1, 0, &mut numbers)), &[]).is_none());
    assert!(line::witness(&f, &|| false).is_some() && line::witness(&planted, &|| false).is_none());
    assert!(line::witness(&f, &|| true).is_none());
}

#[test]
fn the_identity_holds_and_gives_the_sylvester_determinant() {
    for (r, s) in [(1, 1), (1, 2), (2, 1), (1, 3), (3, 3), (4, 2), (2, 5), (4, 4), (12, 2)] {
        let Identity { resultant, left, right, names } = Identity::unless(&|| false, r, s).unwrap();
        let x = names.len() - 1;
        let generic = |first: usize, degree: usize| {
            let term = |i: usize| {
                let mut exponents = vec![0; names.len()];
                (exponents[first + i], exponents[x]) = (1, i as Exponent);
                (Integer::ONE, exponents)
            };
            Poly::from_terms(names.len(), (0..=degree).map(term))
        };
        let (f, g) = (generic(0, r), generic(r + 1, s));
        assert_eq!(resultant, Flint.resultant(&f, &g, x).unwrap(), "{r}, {s}");
        let products = [Flint.multiply(&left, &f).unwrap(), Flint.multiply(&right, &g).unwrap()];
        let terms = products.iter().flat_map(Poly::terms).map(|(c, e)| (c.clone(), e));
        assert_eq!(Poly::from_terms(names.len(), terms), resultant, "{r}, {s}");
    }
}

#[test]
fn a_huge_identity_is_refused() {
    assert!(Identity::unless(&|| false, 16, 16).is_none());
}
