//! The tree is held against substitution into the expanded polynomial, and against planted points.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::*;
use crate::algebra::random::Sequence;
use crate::circuit::cayley::{scatter, squared_lengths};
use crate::rigidity::enumerate::all_circuits;
use crate::rigidity::graph_file::read_graph;
use crate::rigidity::realizations::degrees_in_edges;

fn tree_route(circuit: &Graph, lengths: &[(Edge, Integer)]) -> Poly {
    let cx = Context::default().with_max_memory(1 << 30);
    let (free, budget) = prepare(circuit, lengths, &cx);
    let mut root = budget.plan(circuit, free.edges()).unwrap();
    by_tree(&mut root, lengths, budget).unwrap().into_primitive().1
}

fn specialize(circuit: &Graph, set: &[(Edge, Rational)]) -> Result<Specialized> {
    Context::default().run(Specialize::new(circuit, set))
}

/// Generic numbers, equal ones, a few small ones, points of a small grid, and points on a line.
fn lengths_of_kind(circuit: &Graph, kind: u8, numbers: &mut Sequence) -> Vec<Integer> {
    let mut draw = |bound, shift: i64| {
        circuit.edges().iter().map(|_| Integer::from(numbers.below(bound) as i64 + shift)).collect()
    };
    match kind {
        0 => draw(2000, -1000),
        1 => draw(1, 1),
        2 => draw(1, 0),
        3 => draw(2, 0),
        4 => draw(2, 1),
        5 => squared_lengths(circuit, &scatter(circuit, 3, numbers)),
        _ => {
            let mut points = scatter(circuit, 6, numbers);
            points.iter_mut().for_each(|point| point.y = 0);
            squared_lengths(circuit, &points)
        }
    }
}

fn agrees_with_substitution(name: &str, most_free: usize, cases: u32) {
    let graph = read_graph(name).unwrap();
    let labels = Just((0..=8).collect::<Vec<u64>>()).prop_shuffle();
    let places =
        proptest::sample::subsequence((0..graph.edges().len()).collect::<Vec<_>>(), 0..=most_free);
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&(labels, places, 0..7u8, any::<u64>()), |case| {
        let (labels, places, kind, seed) = case;
        let circuit = graph.relabel(|vertex| labels[vertex as usize]);
        let values = lengths_of_kind(&circuit, kind, &mut Sequence::new(seed));
        let all = circuit.edges().iter().copied().zip(values).enumerate();
        let lengths: Vec<_> = all.filter(|(i, _)| !places.contains(i)).map(|(_, l)| l).collect();
        let expected =
            substitute::expanded(Compute::new(&circuit), &lengths, &Context::default()).unwrap();
        prop_assert_eq!(tree_route(&circuit, &lengths), expected.into_primitive().1);
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn small_circuits_agree_with_substitution() {
    agrees_with_substitution("k4", 6, 60);
    agrees_with_substitution("w4", 5, 100);
    agrees_with_substitution("double-banana", 5, 100);
}

#[test]
fn larger_circuits_agree_with_substitution() {
    for name in ["w5", "desargues+1", "banana+16"] {
        agrees_with_substitution(name, 3, 5);
    }
}

#[test]
fn a_common_divisor_agrees_with_substitution() {
    agrees_with_substitution("k33+1", 3, 12);
}

/// With one edge free, on points with coordinates below `bound`.
fn planted(circuit: &Graph, bound: u64, numbers: &mut Sequence) -> (usize, Poly) {
    let values = squared_lengths(circuit, &scatter(circuit, bound, numbers));
    let mut lengths: Vec<_> = circuit.edges().iter().copied().zip(values).collect();
    let place = numbers.below(lengths.len() as u64) as usize;
    let (_, distance) = lengths.remove(place);
    let poly = tree_route(circuit, &lengths);
    assert!(poly.evaluate(&[distance]).is_zero(), "{circuit}");
    (place, poly)
}

fn planted_distances_are_roots(vertices: usize) {
    let mut numbers = Sequence::new(7);
    // The two circuits that docs/reference/distance.md lists as out of reach.
    let refused = [
        "1-2,1-3,1-4,1-7,2-3,2-4,2-8,3-5,3-6,4-5,4-6,5-8,6-7,7-8",
        "1-2,1-3,1-4,1-7,2-3,2-4,2-7,3-5,3-6,4-5,4-6,5-8,6-8,7-8",
    ];
    for circuit in all_circuits(vertices, &Context::default()).unwrap() {
        if refused.contains(&circuit.to_string().as_str()) {
            let values = circuit.edges()[1..].iter().zip(3u8..).map(|(&edge, n)| (edge, n.into()));
            let outcome = specialize(&circuit, &values.collect::<Vec<_>>());
            assert!(outcome.is_err_and(|fault| fault.cause().is_limit()), "{circuit}");
            continue;
        }
        let (place, poly) = planted(&circuit, 200, &mut numbers);
        let degrees = degrees_in_edges(&circuit, &Context::default()).unwrap();
        assert_eq!(u64::from(poly.degree()), degrees[place], "{circuit}");
    }
}

#[test]
fn planted_distances_are_roots_on_seven_vertices() {
    planted_distances_are_roots(7);
}

#[test]
#[ignore = "slow"]
fn planted_distances_are_roots_on_eight_vertices() {
    planted_distances_are_roots(8);
}

/// Nothing on seven vertices with extraneous factors can be expanded, so a polynomial with two free
/// edges stands in for it: it is found by another tree, and is generic where the other is special.
#[test]
fn special_lengths_can_be_put_in_one_at_a_time() {
    let mut numbers = Sequence::new(8);
    for (circuit, kind) in
        all_circuits(7, &Context::default()).unwrap().iter().zip([1, 4, 5, 6].into_iter().cycle())
    {
        let values = lengths_of_kind(circuit, kind, &mut numbers);
        let lengths: Vec<_> = circuit.edges().iter().copied().zip(values).collect();
        let in_two = tree_route(circuit, &lengths[2..]);
        let put = |(c, e): (&Integer, &[Exponent])| (c * lengths[1].1.pow(e[1].into()), [e[0]]);
        let expected = Poly::from_terms(1, in_two.terms().map(put)).into_primitive().1;
        assert_eq!(tree_route(circuit, &lengths[1..]), expected, "{circuit}");
    }
}

#[test]
fn fractions_scale_the_variables() {
    let wheel = read_graph("w4").unwrap();
    let value = |i: usize| Rational::from_parts((i + 2).into(), (i % 3 + 1).into());
    let values: Vec<_> = (1..8).map(|i| (wheel.edges()[i], value(i))).collect();
    let found = specialize(&wheel, &values).unwrap();
    let whole = specialize(&wheel, &[]).unwrap().poly;
    assert_eq!(whole.term_count(), 843);
    let mut expected = vec![Rational::ZERO; 5];
    for (coefficient, exponents) in whole.terms() {
        let powers = (1..8).flat_map(|i| std::iter::repeat_n(value(i), exponents[i].into()));
        expected[usize::from(exponents[0])] +=
            powers.fold(Rational::from(coefficient.clone()), |a, b| a * b);
    }
    let lead = Rational::from(found.poly.terms().next().unwrap().0.clone());
    assert_eq!(found.poly.term_count(), 5);
    for (coefficient, exponents) in found.poly.terms() {
        let expected_here = &expected[usize::from(exponents[0])];
        assert_eq!(Rational::from(coefficient.clone()) / &lead, expected_here / &expected[4]);
    }
}
