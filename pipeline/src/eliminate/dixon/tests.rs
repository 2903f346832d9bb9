use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::algebra::minor::Scalars;
use crate::algebra::modular::{Field, FiniteField};
use crate::algebra::random::Sequence;
use crate::algebra::{Integer, Poly, Ring};
use crate::eliminate::plan::candidates;
use crate::eliminate::support::Support;
use crate::eliminate::systems::{K4, generic, grid, meter, parsed, permutations, ring};

fn first(equations: &[Poly], choices: &Choices) -> Matrix {
    let found = candidates(ring(), equations, equations.len() - 1, choices).unwrap();
    found[0].build(ring(), equations).unwrap()
}

fn size(matrix: &Matrix) -> [usize; 2] {
    [matrix.entries.len(), matrix.columns.len()]
}

fn with(method: Method) -> Choices {
    Choices { method, ..Choices::default() }
}

fn dot(ring: Ring, left: &[Poly], right: &[Poly]) -> Poly {
    let products = left.iter().zip(right).map(|(a, b)| ring.multiply(a, b).unwrap());
    products.fold(Poly::zero(left[0].variables()), |sum, product| ring.add(&sum, &product))
}

fn theta(ring: Ring, equations: &[Poly], order: &[usize]) -> Poly {
    polynomial::combine(ring, equations, &polynomial::cofactors(ring, equations, order).unwrap())
        .unwrap()
}

/// `f` in x̄, x and the parameters, with these unknowns replaced.
fn replaced(f: &Poly, unknowns: usize, barred: &[usize]) -> Poly {
    let place = |at| Some(if barred.contains(&at) { at } else { unknowns + at });
    f.rename(unknowns + f.variables(), &(0..f.variables()).map(place).collect::<Vec<_>>())
}

fn assert_rows_are_in_the_ideal(ring: Ring, equations: &[Poly], matrix: &Matrix) {
    let variables = equations[0].variables();
    for (row, cofactors) in matrix.entries.iter().zip(matrix.cofactors(equations)) {
        let terms = row.iter().zip(&matrix.columns).flat_map(|(entry, column)| {
            entry.terms().map(move |(c, exponents)| (c.clone(), [&column[..], exponents].concat()))
        });
        assert_eq!(dot(ring, &cofactors, equations), Poly::from_terms(variables, terms));
    }
}

#[test]
fn generic_systems_have_the_sizes_of_the_paper() {
    let cut: Vec<_> = grid(&[2, 2]).into_iter().filter(|point| point != &[2, 2]).collect();
    for (points, n) in [(grid(&[2, 2]), 8), (cut, 7), (grid(&[1, 1, 1]), 6), (grid(&[1, 1]), 2)] {
        let count = points[0].len() + 1;
        let equations = generic(&vec![points; count]).0;
        for (method, n) in [(Method::Auto, n), (Method::DixonMultiplier, count * n)] {
            let matrix = first(&equations, &with(method));
            assert_eq!((size(&matrix), matrix.exact), ([n, n], true));
            assert_rows_are_in_the_ideal(ring(), &equations, &matrix);
        }
    }
}

#[test]
fn one_unknown_gives_the_matrices_of_bezout_and_sylvester() {
    let equations = parsed("unknowns: x\nx^2 + 2*x + 3\n5*x + 7").0;
    let numbers = |rows: &[&[i32]]| -> Vec<Vec<_>> {
        rows.iter().map(|row| row.iter().map(|&c| Poly::constant(0, c)).collect()).collect()
    };
    let bezout = first(&equations, &with(Method::Dixon));
    assert_eq!(bezout.entries, numbers(&[&[1, -7], &[-7, -5]]));
    assert!(!bezout.exact);
    let sylvester = first(&equations, &with(Method::DixonMultiplier));
    assert_eq!(sylvester.entries, numbers(&[&[3, 2, 1], &[7, 5, 0], &[0, 7, 5]]));
}

#[test]
fn k4_is_singular_and_its_order_matters() {
    let equations = parsed(K4).0;
    let sample = Sample::new(None, &equations, 5);
    let shape = |order: &[usize]| sample.dixon(order, &mut meter().work(usize::MAX)).unwrap()[0];
    let given = shape(&[0, 1, 2, 3, 4]);
    assert_eq!((given.rows, given.columns, given.rank), (27, 30, Some(25)));
    let least = permutations(5).iter().map(|order| shape(order)).map(|s| (s.proof, s.size())).min();
    let best = first(&equations, &Choices::default());
    assert_eq!(Some((shape(&best.order).proof, shape(&best.order).size())), least);
    assert_rows_are_in_the_ideal(ring(), &equations, &best);
}

#[test]
fn a_monomial_factor_does_not_cost_the_column_of_one() {
    let equations = parsed("unknowns: x\nx^5*(x - a)\nx - b").0;
    let matrix = first(&equations, &Choices::default());
    assert_eq!((size(&matrix), &matrix.columns[0]), ([6, 6], &vec![0]));
    // Translations give up the zero at x = 0 for a smaller matrix.
    assert_eq!(first(&equations, &with(Method::DixonMultiplier)).columns, [[5], [6]]);
}

#[test]
fn a_monomial_common_to_the_cofactors_is_divided_out() {
    let equations = parsed("unknowns: x, y\nx*y + a\nx*y + y + b\ny + c").0;
    assert_eq!(Matrix::dixon(ring(), &equations, &[0, 1]).unwrap().columns, [[0, 0]]);
}

#[test]
fn an_equation_free_of_the_unknowns_is_the_whole_matrix() {
    let equations = parsed("unknowns: x, y\nx^2 + y^2 - 1\na - 2\nx^2*y - a").0;
    let matrix = first(&equations, &Choices::default());
    assert_eq!(matrix.columns, [[0, 0]]);
    assert_eq!(matrix.entries, [[equations[1].rename(1, &[None, None, Some(0)])]]);
}

#[test]
fn what_is_past_a_limit_is_refused() {
    let refusal = |equations: &[Poly], choices: &Choices| {
        candidates(ring(), equations, equations.len() - 1, choices).unwrap_err().to_string()
    };
    let any = Choices::default();
    assert!(refusal(&vec![Poly::variable(17, 0); 18], &any).contains("17 unknowns"));
    assert!(refusal(&parsed("unknowns: x\nx^1001\nx - a").0, &any).contains("degree 1001"));
    let wide = parsed("unknowns: x, y\nx^60 + a\ny^60 + b\nx^60*y^60 + c").0;
    assert!(refusal(&wide, &with(Method::Dixon)).contains("the limit is 2000"));
    let dense = generic(&vec![grid(&[2, 2, 2]); 4]).0;
    let built = candidates(ring(), &dense, 3, &any).unwrap()[0].build(ring(), &dense);
    assert!(built.unwrap_err().to_string().contains("48 × 48 Dixon matrix may have"));
    let twice = Choices { order: Some(vec![0, 0]), ..any };
    assert!(refusal(&wide, &twice).contains("each unknown once"));
}

#[test]
fn small_primes_are_extended_to_fields() {
    for prime in [2, 3, 101] {
        let field = Scalars::quick(Field::new(prime).unwrap());
        let numbers = &mut Sequence::new(1);
        for n in 0..200 {
            let [a, b, c] = [(); 3].map(|()| field.random(numbers));
            assert_eq!(field.mul(a, field.add(b, c)), field.add(field.mul(a, b), field.mul(a, c)));
            assert_eq!(field.add(a, field.add(b, c)), field.add(field.add(a, b), c));
            assert_eq!((field.add(a, field.neg(a)), field.mul(a, field.inverse(a))), (0, 1));
            assert_eq!(field.add(field.integer(&n.into()), 1), field.integer(&(n + 1).into()));
        }
    }
}

/// Equations in d unknowns and one parameter, and an order.
fn systems() -> impl Strategy<Value = (Vec<Poly>, Vec<usize>)> {
    (1..4_usize).prop_flat_map(|d| {
        let term =
            ((-3..4).prop_map(|c: i32| Integer::from(c)), prop::collection::vec(0..3_u16, d + 1));
        let f =
            prop::collection::vec(term, 1..5).prop_map(move |terms| Poly::from_terms(d + 1, terms));
        (prop::collection::vec(f, d + 1), prop::sample::select(permutations(d)))
    })
}

fn rings() -> impl Strategy<Value = Option<u64>> {
    prop::sample::select(vec![None, Some(2), Some(3), Some(101), Some(u64::MAX - 58)])
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 60, ..ProptestConfig::default() })]

    #[test]
    fn theta_is_the_quotient_of_definition_2_2((equations, order) in systems()) {
        let (d, ring) = (order.len(), ring());
        let variables = d + equations[0].variables();
        let mut determinant = Poly::zero(variables);
        for columns in permutations(d + 1) {
            let inversions: usize = (0..=d).map(|i| columns[..i].iter().filter(|&&c| c > columns[i]).count()).sum();
            let sign = Poly::constant(variables, if inversions.is_multiple_of(2) { 1 } else { -1 });
            let entries = (0..=d).map(|row| replaced(&equations[columns[row]], d, &order[..row]));
            determinant = ring.add(&determinant, &entries.fold(sign, |p, e| ring.multiply(&p, &e).unwrap()));
        }
        let gaps = (0..d).map(|i| ring.sub(&Poly::variable(variables, i), &Poly::variable(variables, d + i)));
        let product = gaps.fold(theta(ring, &equations, &order), |p, gap| ring.multiply(&p, &gap).unwrap());
        prop_assert_eq!(product, determinant);
    }

    #[test]
    fn theorem_3_1((equations, order) in systems(), m in [0..3_u16, 0..3_u16, 0..3_u16], modulus in rings()) {
        let (d, ring) = (order.len(), Ring::within(modulus, u64::MAX));
        let equations: Vec<_> = equations.iter().map(|f| ring.reduce(f)).collect();
        let m = Poly::from_terms(d + 1, [(Integer::ONE, [&m[..d], &[0]].concat())]);
        let theta_i = |i: usize| theta(ring, &[&equations[..i], std::slice::from_ref(&m), &equations[i + 1..]].concat(), &order);
        let plain: Vec<_> = equations.iter().map(|f| replaced(f, d, &[])).collect();
        prop_assert_eq!(
            ring.multiply(&replaced(&m, d, &[]), &theta(ring, &equations, &order)).unwrap(),
            dot(ring, &plain, &(0..=d).map(theta_i).collect::<Vec<_>>())
        );
    }

    #[test]
    fn every_row_of_every_candidate_is_in_the_ideal((equations, order) in systems(), modulus in rings()) {
        let ring = Ring::within(modulus, u64::MAX);
        let equations: Vec<_> = equations.iter().map(|f| ring.reduce(f)).collect();
        for candidate in candidates(ring, &equations, order.len(), &Choices::default()).unwrap() {
            assert_rows_are_in_the_ideal(ring, &equations, &candidate.build(ring, &equations).unwrap());
        }
    }

    #[test]
    fn a_sample_has_the_size_of_the_matrix((equations, order) in systems(), modulus in rings()) {
        let ring = Ring::within(modulus, u64::MAX);
        let equations: Vec<_> = equations.iter().map(|f| ring.reduce(f)).collect();
        let sample = Sample::new(modulus, &equations, order.len());
        let shapes = sample.dixon(&order, &mut meter().work(usize::MAX)).unwrap();
        for (shape, order) in shapes.iter().zip([order.clone(), order.iter().rev().copied().collect()]) {
            let matrix = Matrix::dixon(ring, &equations, &order).unwrap();
            prop_assert_eq!([shape.rows, shape.columns], size(&matrix));
            prop_assert!(shape.proof != Proof::Everywhere || matrix.columns[0].iter().all(|&e| e == 0));
        }
    }

    /// So a minor can be a multiple of the resultant, wherever the search puts the supports.
    #[test]
    fn generic_ranks_reach_the_bkk_degrees((equations, order) in systems()) {
        let supports = Support::of_each(&equations, order.len());
        let (bkk, sample) = (Support::bkk(&supports, meter()).unwrap(), Sample::generic(&supports));
        prop_assume!(!bkk.contains(&0));
        let work = &mut meter().work(usize::MAX);
        prop_assert!(sample.dixon(&order, work).unwrap()[0].rank.unwrap() as u64 >= *bkk.iter().max().unwrap());
        for placement in sample.placements(&order, &mut meter().work(100_000)) {
            let rows = sample.multiples(&order, &placement, work).unwrap();
            prop_assert!(sample.multiplier(&rows, work).unwrap().rank.unwrap() as u64 >= bkk.iter().sum::<u64>());
        }
    }
}
