use super::*;

/// Whether the vertices that are left when a pair is removed fall apart.
fn separates(graph: &Graph, pair: Edge) -> bool {
    let mut rest = graph.vertices();
    rest.retain(|v| !pair.ends().contains(v));
    let mut frontier = Vec::from_iter(rest.pop());
    while let Some(u) = frontier.pop() {
        frontier.extend(rest.extract_if(.., |v| graph.contains(edge(u, *v))));
    }
    !rest.is_empty()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn henneberg_ii_keeps_circuits_and_can_be_undone(n in 4..20u64, seed: u64) {
        let mut dice = Dice::new(seed);
        let circuit = dice.circuit(n, true);
        let split = dice.pick(circuit.edges());
        let others: Vec<_> = (0..n).filter(|v| !split.ends().contains(v)).collect();
        let larger = henneberg_ii(&circuit, split, dice.pick(&others), n).unwrap();
        prop_assert!(is_circuit(&larger));
        prop_assert!(inverse_henneberg_ii(&larger, n).contains(&(split, circuit)));
    }

    #[test]
    fn a_two_sum_is_a_circuit_and_splits_again(a in random_circuits(10), b in random_circuits(10)) {
        let (glue, [u, v]) = (a.edges()[0], b.edges()[3].ends());
        let rename = |w| if w == u { glue.ends()[0] } else if w == v { glue.ends()[1] } else { w };
        let b: Graph = b.edges().iter().map(|e| edge(rename(e.ends()[0]), rename(e.ends()[1]))).collect();
        let sum = two_sum(&a, &b).unwrap();
        prop_assert!(is_circuit(&sum));
        prop_assert_eq!(two_split(&sum, glue).unwrap(), Decomposition::new(a, b, glue));
    }

    #[test]
    fn separating_pairs_are_those_that_disconnect(circuit in random_circuits(16)) {
        let mut pairs = Graph::complete(&circuit.vertices()).edges().to_vec();
        pairs.retain(|&pair| separates(&circuit, pair));
        prop_assert_eq!(connectivity(&circuit).unwrap(), if pairs.is_empty() { 3 } else { 2 });
        prop_assert_eq!(separating_pairs(&circuit).unwrap(), pairs);
    }

    #[test]
    fn algorithm_1_gives_smaller_circuits(circuit in random_circuits(20)) {
        prop_assume!(circuit.edges().len() > 6);
        let Decomposition { left, right, edge } = inverse_combinatorial_resultant(&circuit).unwrap();
        prop_assert!(is_circuit(&left) && is_circuit(&right));
        prop_assert!(right.edges().len() <= left.edges().len());
        prop_assert!(left.edges().len() < circuit.edges().len());
        prop_assert_eq!(combinatorial_resultant(&left, &right, edge).unwrap(), circuit);
    }
}

#[test]
fn connectivity_agrees_with_the_census() {
    for (expected, edges, ..) in figures::census() {
        assert_eq!(connectivity(&parse(edges)).unwrap(), expected, "{edges}");
    }
}

#[test]
fn impossible_operations_are_refused() {
    let (k4, w4) = (published("k4"), published("w4"));
    assert!(henneberg_ii(&w4, edge(1, 3), 2, 9).is_err());
    assert!(henneberg_ii(&w4, edge(1, 2), 2, 9).is_err());
    assert!(henneberg_ii(&w4, edge(1, 2), 7, 9).is_err());
    assert!(henneberg_ii(&w4, edge(1, 2), 3, 4).is_err());
    assert!(inverse_henneberg_ii(&w4, 5).is_empty());
    assert!(two_sum(&k4, &w4).is_err());
    assert!(two_split(&w4, edge(1, 3)).is_err());
    assert!(two_split(&w4, edge(1, 9)).is_err());
    assert!(combinatorial_resultant(&k4, &w4, edge(1, 3)).is_err());
    assert!(combinatorial_resultant(&k4, &k4, edge(1, 3)).is_err());
    assert!(inverse_combinatorial_resultant(&k4).is_err());
}
