use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{Ball, RealRoot, dense};
use crate::algebra::{Integer, Rational};
use crate::base::Context;

fn real_roots(f: &[Integer]) -> Vec<RealRoot> {
    super::real_roots(f, &Context::default()).unwrap()
}

fn fraction((numerator, denominator): (i64, i64)) -> Rational {
    Rational::from_parts_signed(numerator.into(), denominator.into())
}

fn holds(ball: &Ball, value: &Rational) -> bool {
    ball.lower() <= *value && *value <= ball.upper()
}

fn polynomial(coefficients: &[i64]) -> Vec<Integer> {
    coefficients.iter().map(|&c| c.into()).collect()
}

proptest! {
    #![proptest_config(Config {
        cases: 200, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default()
    })]

    #[test]
    fn balls_hold_the_true_value(
        steps in prop::collection::vec((0..5u8, (-999..999i64, 1..99i64), -90..90isize), 1..12),
        bits in 2..90u32,
    ) {
        let (mut ball, mut exact) = (Ball::zero(), Rational::ZERO);
        for (operation, operand, scale) in steps {
            let other = Ball::from_rational(&fraction(operand), bits).scaled(scale);
            let value = fraction(operand) * super::ball::dyadic(&Integer::ONE, scale);
            (ball, exact) = match (operation, other.divide(&ball)) {
                (0, Some(quotient)) => (quotient, value / exact),
                (1, _) => (&ball * &other, exact * value),
                (2, _) => (&ball - &other, exact - value),
                (3, _) => ((&ball * &ball).sqrt().unwrap(), exact.clone().max(-exact)),
                _ => (&ball + &other, exact + value),
            };
            prop_assert!(holds(&ball, &exact));
        }
    }

    #[test]
    fn planted_roots_are_found_once_each(
        planted in prop::collection::vec((-20..20i64, 1..9i64), 0..9),
    ) {
        let mut f = polynomial(&[3, 1, 1]);
        for &(numerator, denominator) in &planted {
            f = dense::product(&f, &polynomial(&[-numerator, denominator]));
        }
        let mut expected: Vec<_> = planted.into_iter().map(fraction).collect();
        expected.sort();
        expected.dedup();
        let roots = real_roots(&f);
        prop_assert_eq!(roots.len(), expected.len());
        for (root, value) in roots.iter().zip(expected) {
            prop_assert!(holds(&root.ball(300), &value) && root.ball(300).radius_below(-290));
            prop_assert_eq!(root.rational(), Some(value));
        }
    }
}

#[test]
fn close_irrational_roots_are_told_apart() {
    let scale = 10i64.pow(18);
    let (two, near) = (polynomial(&[-2, 0, 1]), polynomial(&[-2 * scale - 1, 0, scale]));
    let roots = real_roots(&dense::product(&dense::product(&two, &near), &two));
    let of_two: Vec<_> =
        roots.iter().map(|root| root.is_root_of(&two, &Context::default()).unwrap()).collect();
    assert_eq!(of_two, [false, true, true, false]);
    assert!(roots.iter().all(|root| root.rational().is_none()));
    assert_eq!(roots[2].ball(80).to_f64(), 2f64.sqrt());
    assert!(real_roots(&[]).is_empty() && real_roots(&polynomial(&[7, 0])).is_empty());
}
