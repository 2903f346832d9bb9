use super::*;
use crate::rigidity::bigraph::laman_number;
use crate::rigidity::indexed::Indexed;

#[test]
fn known_graphs_have_their_counts() {
    let count = |edges| count_realizations(&parse(edges), &cx()).unwrap();
    assert_eq!(count("1-2"), 1);
    assert_eq!(count("1-2,1-3,2-3"), 1);
    assert_eq!(count("1-2,1-3,2-3,1-4,2-4,1-5,2-5"), 4);
    assert_eq!(count("1-2,1-3,2-3,4-5,4-6,5-6,1-4,2-5,3-6"), 12);
    assert_eq!(count("1-4,1-5,1-6,2-4,2-5,2-6,3-4,3-5,3-6"), 8);
}

/// Capco et al. give 56 and 136 as the largest Laman numbers on 7 and 8 vertices.
#[test]
fn the_largest_degrees_are_the_published_maxima() {
    for (n, most) in [(7, 56 / 2), (8, 136 / 2)] {
        let all = all_circuits(n, &cx()).unwrap();
        assert_eq!(all.iter().flat_map(|c| degrees_in_edges(c, &cx()).unwrap()).max(), Some(most));
    }
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn edge_degrees_agree_with_the_figures(seed: u64) {
        let census = figures::census().into_iter().map(|row| (row.1, row.3));
        for (edges, expected) in figures::PUBLISHED.map(|row| (row.1, row.3.to_vec())).into_iter().chain(census) {
            let (circuit, rename) = (parse(edges), Dice::new(seed).relabelling());
            let renamed: Graph = circuit.edges().iter().copied().map(&rename).collect();
            let degrees = degrees_in_edges(&renamed, &cx()).unwrap();
            let degree = |&edge| degrees[renamed.position(rename(edge)).unwrap()];
            prop_assert_eq!(Vec::from_iter(circuit.edges().iter().map(degree)), expected, "{}", edges);
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn cutting_agrees_with_the_plain_recursion(circuit in random_circuits(10)) {
        let laman = circuit.without(circuit.edges()[0]);
        prop_assert_eq!(2 * count_realizations(&laman, &cx()).unwrap(), laman_number(&Indexed::new(&laman), &cx()).unwrap());
    }

    #[test]
    fn degrees_multiply_in_nested_two_sums(circuit in random_circuits(13)) {
        let degree = |graph: &Graph, edge| degrees_in_edges(graph, &cx()).unwrap()[graph.position(edge).unwrap()];
        for pair in separating_pairs(&circuit).unwrap() {
            let Decomposition { left, right, .. } = two_split(&circuit, pair).unwrap();
            let edge = left.without(pair).edges()[0];
            prop_assert_eq!(degree(&circuit, edge), degree(&left, edge) * degree(&right, pair));
        }
    }

    #[test]
    fn bounds_lie_above_the_exact_degrees(circuit in random_circuits(11)) {
        let tree = k4_tree(&circuit, &cx()).unwrap();
        let [loose, tight] = [degree_bounds, tight_degree_bounds].map(|f| f(&tree).pop().unwrap());
        let number = |bound: Option<u64>| bound.unwrap_or(u64::MAX);
        prop_assert!(number(tight.total) <= number(loose.total));
        for (i, exact) in degrees_in_edges(&circuit, &cx()).unwrap().into_iter().enumerate() {
            prop_assert!(exact <= number(tight.edges[i]).min(number(tight.total)));
            prop_assert!(number(tight.edges[i]) <= number(loose.edges[i]));
        }
    }
}

#[test]
fn large_graphs_are_counted_in_pieces_or_refused() {
    assert_eq!(degrees_in_edges(&chain(30), &cx()).unwrap(), [1 << 30; 122]);
    assert_eq!(cause(degrees_in_edges(&wheel(99), &cx())), Some(Cause::Size));
    assert_eq!(cause(degrees_in_edges(&Dice::new(4).circuit(40, false), &cx())), Some(Cause::Size));
    assert_eq!(cause(degrees_in_edges(&parse("1-2"), &cx())), Some(Cause::NotCircuit));
    assert_eq!(cause(count_realizations(&wheel(4), &cx())), Some(Cause::Invalid));
}
