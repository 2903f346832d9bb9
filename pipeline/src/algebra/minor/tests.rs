//! Each method, alone and in company, against the CAS's determinant.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::evaluation::Evaluation;
use super::*;
use crate::algebra::random::Sequence;
use crate::algebra::{Backend, Exponent, Flint};

const MODULI: [Option<u64>; 8] =
    [None, None, None, Some(2), Some(3), Some(101), Some(32003), Some(u64::MAX - 58)];

const NONE: Methods =
    Methods { peeling: false, evaluation: false, expansion: false, elimination: false };

const METHODS: [Methods; 7] = [
    Methods::ALL,
    Methods { evaluation: true, ..NONE },
    Methods { expansion: true, ..NONE },
    Methods { elimination: true, ..NONE },
    Methods { evaluation: true, peeling: true, ..NONE },
    Methods { expansion: true, peeling: true, ..NONE },
    Methods { elimination: true, peeling: true, ..NONE },
];

type Matrix = Vec<Vec<Poly>>;

fn ring(modulus: Option<u64>) -> Ring<'static> {
    Ring::within(modulus, 1 << 30)
}

/// Random polynomials and matrices, in a style that the seed picks too.
struct Source {
    numbers: Sequence,
    ring: Ring<'static>,
    variables: usize,
    homogeneous: bool,
    large: bool,
    zeros: u64,
}

impl Source {
    fn new(seed: u64) -> Self {
        let mut numbers = Sequence::new(seed);
        let mut below = |bound| numbers.below(bound);
        let (ring, variables) = (ring(MODULI[below(8) as usize]), below(4) as usize);
        let (homogeneous, large, zeros) = (below(3) == 0, below(5) == 0, below(4));
        Self { numbers, ring, variables, homogeneous, large, zeros }
    }

    fn below(&mut self, bound: usize) -> usize {
        self.numbers.below(bound as u64) as usize
    }

    fn poly(&mut self, degree: usize) -> Poly {
        let mut terms = Vec::new();
        for _ in 0..=self.below(3) {
            let mut exponents: Vec<Exponent> = vec![0; self.variables + 1];
            for _ in 0..degree {
                let choices = (self.variables + usize::from(!self.homogeneous)).max(1);
                exponents[self.below(choices)] += 1;
            }
            exponents.pop();
            let c = Integer::from(self.below(7) as i64 - 3);
            terms.push((if self.large { (c << 70) + self.below(9) } else { c }, exponents));
        }
        self.ring.reduce(&Poly::from_terms(self.variables, terms))
    }

    /// Sparse or dense, with constant lines and with contents.
    fn matrix(&mut self, height: usize, width: usize) -> Matrix {
        let degrees: Vec<_> = (0..height + width).map(|_| self.below(2)).collect();
        let mut content = |_| match self.below(5) {
            0 => self.poly(1),
            _ => Poly::constant(self.variables, 1),
        };
        let contents: Vec<_> = (0..height + width).map(&mut content).collect();
        let mut entry = |i: usize, k: usize| {
            if self.numbers.below(6) < self.zeros {
                return Poly::zero(self.variables);
            }
            let (f, ring) = (self.poly(degrees[i] + degrees[k]), self.ring);
            ring.multiply(&ring.multiply(&f, &contents[i]).unwrap(), &contents[k]).unwrap()
        };
        (0..height).map(|i| (0..width).map(|k| entry(i, height + k)).collect()).collect()
    }

    /// The same, with a row and a column that depend on others, half of the time each.
    fn singular(&mut self) -> Matrix {
        let (height, width) = (1 + self.below(4), 1 + self.below(4));
        let mut matrix = self.matrix(height, width);
        for _ in 0..2 {
            if self.below(2) == 0 {
                let weights: Vec<_> = matrix.iter().take(2).map(|_| self.poly(1)).collect();
                let row = combine(self.ring, &weights, &matrix);
                matrix.insert(self.below(matrix.len() + 1), row);
            }
            let column = |k: usize| matrix.iter().map(|row: &Vec<Poly>| row[k].clone()).collect();
            matrix = (0..matrix[0].len()).map(column).collect();
        }
        matrix
    }
}

fn combine(ring: Ring, weights: &[Poly], matrix: &Matrix) -> Vec<Poly> {
    let mut sums = vec![Poly::zero(matrix[0][0].variables()); matrix[0].len()];
    for (weight, row) in weights.iter().zip(matrix) {
        for (sum, entry) in sums.iter_mut().zip(row) {
            *sum = ring.add(sum, &ring.multiply(weight, entry).unwrap());
        }
    }
    sums
}

/// The minors of this order that are not zero, each with its columns as bits.
fn all_minors(ring: Ring, matrix: &Matrix, order: usize) -> Vec<(u32, Poly)> {
    let sets = |size: usize| (0..1_u32 << size).filter(move |set| set.count_ones() == order as u32);
    let members = |set: u32| (0..8).filter(move |bit| set >> bit & 1 == 1);
    let mut minors = Vec::new();
    for rows in sets(matrix.len()) {
        for columns in sets(matrix[0].len()) {
            let row = |i: usize| members(columns).map(|k| matrix[i][k].clone()).collect();
            let minor = Flint.determinant(&members(rows).map(row).collect::<Matrix>()).unwrap();
            minors.push((columns, ring.reduce(&minor)));
        }
    }
    minors.retain(|minor| !minor.1.is_zero());
    minors
}

fn product(ring: Ring, first: Poly, powers: impl Iterator<Item = (Poly, u32)>) -> Poly {
    powers.fold(first, |all, (f, k)| ring.multiply(&all, &ring.power(&f, k).unwrap()).unwrap())
}

/// Each entry is the sum of `terms` variables of its own.
fn generic(order: usize, terms: usize) -> Matrix {
    let variables = order * order * terms;
    let entry = |at: usize| {
        let own = (at * terms..(at + 1) * terms).map(|x| Poly::variable(variables, x));
        own.fold(Poly::zero(variables), |sum, x| ring(None).add(&sum, &x))
    };
    (0..order).map(|i| (0..order).map(|k| entry(i * order + k)).collect()).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        max_shrink_iters: 0,
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_method_gives_the_determinant(seed: u64, order in 0..6_usize) {
        let mut source = Source::new(seed);
        let matrix = source.matrix(order, order);
        let expected = source.ring.reduce(&Flint.determinant(&matrix).unwrap());
        for methods in METHODS {
            let found = determinant_by(source.ring, &matrix, methods).unwrap();
            prop_assert_eq!(&found, &expected, "{:?}", methods);
        }
    }

    #[test]
    fn every_method_isolates_alike(seed: u64) {
        let mut source = Source::new(seed);
        let (matrix, ring, variables) = (source.singular(), source.ring, source.variables);
        let Profile { rank, isolated } = profile(ring, &matrix).unwrap();
        let minors = all_minors(ring, &matrix, rank);
        prop_assert!(!minors.is_empty() && all_minors(ring, &matrix, rank + 1).is_empty());
        let in_every_basis = |k: &usize| minors.iter().all(|minor| minor.0 >> k & 1 == 1);
        prop_assert_eq!(&isolated, &(0..matrix[0].len()).filter(in_every_basis).collect::<Vec<_>>());

        for column in isolated {
            let found = isolate(ring, &matrix, column).unwrap();
            let (zero, one) = (Poly::zero(variables), Poly::constant(variables, 1));
            let mut expected = vec![zero.clone(); matrix[0].len()];
            let powers = found.factors.iter().map(|(f, _, power)| (f.clone(), *power));
            expected[column] = product(ring, ring.scale(&one, &found.constant), powers);
            prop_assert!(found.constant > Integer::ZERO);
            prop_assert_eq!(combine(ring, &found.weights, &matrix), expected);
            let common = found.weights.iter().fold(zero, |gcd, w| ring.gcd(&gcd, w).unwrap());
            prop_assert_eq!(common, one);
            let factors: Vec<_> = found.factors.iter().map(|(f, k, _)| (f.clone(), *k)).collect();
            prop_assert!(minors.iter().any(|minor| ring.factor(&minor.1).unwrap().factors == factors));
            for methods in METHODS {
                let other = isolate_by(ring, &matrix, column, methods).unwrap();
                prop_assert_eq!(&other, &found, "{:?}", methods);
            }
        }
    }

    #[test]
    fn residues_agree_with_integers(seed: u64) {
        let mut source = Source::new(seed);
        let (ring, one) = (source.ring, Poly::constant(source.variables, 1));
        let [f, g, h] = [0; 3].map(|_| {
            let degree = source.below(3);
            product(ring, source.poly(degree), [(source.poly(1), 2)].into_iter())
        });
        let (fh, gh) = (ring.multiply(&f, &h).unwrap(), ring.multiply(&g, &h).unwrap());
        prop_assert_eq!(&fh, &ring.reduce(&Flint.multiply(&f, &h).unwrap()));
        prop_assert_eq!(ring.sub(&fh, &gh), ring.multiply(&ring.add(&f, &ring.neg(&g)), &h).unwrap());
        if h.degree() > 0 {
            prop_assert_eq!(ring.divide(&fh, &h).unwrap(), Some(f.clone()));
            prop_assert_eq!(ring.divide(&ring.add(&fh, &one), &h).unwrap(), None);
        }
        let common = ring.multiply(&ring.gcd(&f, &g).unwrap(), &h).unwrap();
        prop_assert_eq!(ring.normalise(ring.gcd(&fh, &gh).unwrap()).1, ring.normalise(common).1);
        let found = ring.factor(&fh).unwrap();
        prop_assert!(ring.modulus.is_some() || found == Flint.factor(&fh).unwrap());
        prop_assert!(found.factors.iter().all(|(f, _)| ring.normalise(f.clone()).0.is_one()));
        let constant = ring.scale(&one, &found.constant);
        prop_assert_eq!(&product(ring, constant, found.factors.into_iter()), &fh);
        if source.variables > 0 {
            let expected = ring.reduce(&Flint.resultant(&f, &g, 0).unwrap());
            prop_assert_eq!(ring.resultant(&f, &g, 0).unwrap(), expected);
        }
    }
}

#[test]
fn a_tiny_field_does_not_hide_the_rank() {
    for prime in [2, 3, 5, 251] {
        // x^p − x is 0 at every point of the field.
        let f = Poly::from_terms(1, [(1.into(), [prime as Exponent]), ((prime - 1).into(), [1])]);
        let (ring, matrix) = (ring(Some(prime)), [vec![f]]);
        assert_eq!(profile(ring, &matrix).unwrap(), Profile { rank: 1, isolated: vec![0] });
        assert_eq!(isolate(ring, &matrix, 0).unwrap().factors.len() as u64, prime);
    }
}

#[test]
fn light_lines_are_preferred_and_dependent_columns_refused() {
    let x = Poly::variable(1, 0);
    let square = ring(None).power(&x, 2).unwrap();
    let found = isolate(ring(None), &[vec![square.clone()], vec![x.clone()]], 0).unwrap();
    assert_eq!(found.factors, [(x.clone(), 1, 1)]);
    assert_eq!(found.weights, [Poly::zero(1), Poly::constant(1, 1)]);
    assert!(
        isolate(ring(None), &[vec![square, x]], 0)
            .is_err_and(|fault| fault.cause() == Cause::Internal)
    );
}

#[test]
fn a_measured_degree_that_is_too_low_is_noticed() {
    let mut source = Source { variables: 2, zeros: 0, ring: ring(None), ..Source::new(1) };
    source.homogeneous = false;
    let matrix: Matrix = (0..4).map(|_| (0..4).map(|_| source.poly(2)).collect()).collect();
    let (expected, all) = (Flint.determinant(&matrix).unwrap(), [0, 1, 2, 3]);
    assert!(expected.degree() > 1);
    let mut plan =
        Evaluation::new(source.ring, Square::new(&matrix, &all, &all, 2, false)).unwrap();
    let low = crate::algebra::interpolation::Bound { degrees: vec![1, 1], total: 1, bits: 50 };
    plan.measured = Some(low);
    assert_eq!(plan.run(source.ring).unwrap().ledger.expand(source.ring, 2).unwrap(), expected);
}

#[test]
fn the_generic_determinant_has_a_term_for_each_permutation() {
    let found = isolate(ring(None), &generic(7, 1), 3).unwrap();
    assert!(matches!(&found.factors[..], [(f, 1, 1)] if f.term_count() == 5040));
    assert!(found.weights.iter().all(|weight| weight.term_count() == 720));
}

#[test]
fn hopeless_sizes_are_refused_with_advice() {
    let small = Ring::within(None, 1 << 20);
    let fault = isolate(small, &generic(8, 2), 0).err().unwrap();
    assert!(fault.cause().is_limit());
    let message = fault.to_string();
    assert!(message.contains("8×8") && message.contains("Put numbers in"), "{message}");
}

#[test]
fn a_product_is_refused_by_its_terms_and_not_by_its_pairs() {
    let small = Ring::within(None, 1 << 20);
    let line = |x: usize| {
        let term = |power| (Integer::ONE, if x == 0 { [power, 0] } else { [0, power] });
        Poly::from_terms(2, (0..500).map(term))
    };
    assert_eq!(small.multiply(&line(0), &line(0)).unwrap().term_count(), 999);
    assert!(small.multiply(&line(0), &line(1)).is_err_and(|fault| fault.cause().is_limit()));
}

#[test]
fn a_modulus_must_be_prime() {
    for modulus in [0, 1, 91] {
        assert!(ring(None).cx.ring(Some(modulus)).is_err_and(|fault| fault.cause().is_input()));
    }
}
