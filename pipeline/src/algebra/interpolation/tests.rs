use super::*;
use crate::algebra::random::Sequence;
use crate::algebra::{Backend, Flint, Integer};

fn within(bytes: u64) -> Context<'static> {
    Context::default().with_max_memory(bytes)
}

fn random_poly(random: &mut Sequence, variables: usize, bits: usize) -> Poly {
    let terms = (0..random.below(7)).map(|_| {
        let coefficient = (Integer::from(random.below(19)) - 9) << bits;
        let exponents: Vec<_> = (0..variables).map(|_| random.below(4) as Exponent).collect();
        (coefficient + random.below(9), exponents)
    });
    Poly::from_terms(variables, terms)
}

#[test]
fn products_are_recovered_from_their_values() {
    let mut random = Sequence::new(7);
    for round in 0..120 {
        let modulus =
            [None, None, None, Some(7), Some((1 << 31) - 1), Some(u64::MAX - 58)][round % 6];
        let variables = random.below(4) as usize;
        // The last has more primes than are summed.
        let bits = [0, 20, 250, if variables < 2 { 13_000 } else { 60 }][random.below(4) as usize];
        let inputs = [0; 2].map(|_| random_poly(&mut random, variables, bits));
        let [f, g] = &inputs;
        let degrees = f.degrees().into_iter().zip(g.degrees()).map(|(a, b)| u32::from(a + b));
        let (total, bits) = (f.degree() + g.degree(), 2 * bits as u64 + 14);
        let bound = Bound { degrees: degrees.collect(), total, bits };
        let found = from_values(
            &within(1 << 30),
            modulus,
            &inputs,
            &bound,
            2,
            &|field, values, outputs| {
                outputs.copy_from_slice(&[field.mul(values[0], values[1]), values[1]]);
                values.fill(1);
            },
        );
        let expected = [Flint.multiply(f, g).unwrap(), g.clone()].map(|poly| {
            let Some(field) = modulus.and_then(Field::new) else { return poly };
            Poly::from_terms(variables, poly.terms().map(|(c, e)| (field.integer(c).into(), e)))
        });
        assert_eq!(found.unwrap(), expected, "round {round}");
        assert_eq!(bound.points(), Grid::new(&bound).len() as f64);
    }
}

#[test]
fn coefficients_may_reach_the_bound() {
    for bits in 0..200 {
        let extremes = [-1, 1].map(|sign| Poly::constant(0, Integer::from(sign) << bits));
        let bound = Bound { degrees: Vec::new(), total: 0, bits: bits as u64 };
        let found =
            from_values(&within(1 << 20), None, &extremes, &bound, 2, &|_, values, outputs| {
                outputs.copy_from_slice(values);
            });
        assert_eq!(found.unwrap(), extremes);
    }
}

#[test]
fn what_cannot_be_interpolated_is_refused() {
    let bound = Bound { degrees: vec![18; 3], total: 18, bits: 500 };
    assert_eq!(bound.points(), 1330.0);
    assert!(is_possible(Some(19), &bound) && !is_possible(Some(17), &bound));
    for (modulus, memory) in [(Some(17), 1 << 30), (None, 1 << 10)] {
        let refused = from_values(&within(memory), modulus, &[], &bound, 1, &|_, _, _| ());
        assert!(refused.is_err_and(|fault| fault.cause().is_limit()));
    }
}
