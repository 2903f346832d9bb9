use super::*;

fn induced_subgraphs(graph: &Graph) -> impl Iterator<Item = Graph> {
    (0..256u32).map(|set| {
        let inside = |edge: &Edge| edge.ends().iter().all(|v| set >> v & 1 == 1);
        graph.edges().iter().copied().filter(inside).collect()
    })
}

fn sparse_by_counting(graph: &Graph) -> bool {
    induced_subgraphs(graph)
        .all(|part| part.edges().is_empty() || part.edges().len() + 3 <= 2 * part.vertices().len())
}

fn circuit_by_counting(graph: &Graph) -> bool {
    !sparse_by_counting(graph)
        && graph.edges().iter().all(|&edge| sparse_by_counting(&graph.without(edge)))
}

fn basis_by_counting(graph: &Graph) -> Graph {
    graph.edges().iter().fold(Graph::default(), |basis, &edge| {
        if sparse_by_counting(&basis.with(edge)) { basis.with(edge) } else { basis }
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_pebble_game_agrees_with_counting(graph in small_graphs()) {
        let independent = basis_by_counting(&graph).edges().len();
        let rigid = independent + 3 == 2 * graph.vertices().len();
        prop_assert_eq!(rank(&graph), independent);
        prop_assert_eq!(is_sparse(&graph), sparse_by_counting(&graph));
        prop_assert_eq!(is_rigid(&graph), rigid);
        prop_assert_eq!(is_laman(&graph), rigid && sparse_by_counting(&graph));
        prop_assert_eq!(is_circuit(&graph), circuit_by_counting(&graph));
        if let Some(circuit) = find_circuit(&graph) {
            prop_assert!(circuit_by_counting(&circuit) && is_circuit(&circuit));
            prop_assert_eq!(graph.union(&circuit), graph);
        }
    }

    #[test]
    fn components_are_the_maximal_rigid_subgraphs(graph in small_graphs()) {
        let rigid: Vec<_> = induced_subgraphs(&graph).filter(is_rigid).collect();
        let is_maximal = |a: &&Graph| rigid.iter().all(|b| b == *a || a.union(b) != *b);
        let mut maximal: Vec<_> = rigid.iter().filter(is_maximal).cloned().collect();
        maximal.sort();
        maximal.dedup();
        prop_assert_eq!(rigid_components(&graph), maximal);
    }

    #[test]
    fn a_dependent_edge_closes_a_circuit(graph in small_graphs(), u in 0..4u64, v in 4..8u64) {
        let new = edge(u, v);
        let basis = basis_by_counting(&graph).without(new);
        match fundamental_circuit(&basis, new) {
            None => prop_assert!(sparse_by_counting(&basis.with(new))),
            Some(circuit) => {
                prop_assert!(circuit_by_counting(&circuit));
                prop_assert_eq!(basis.union(&circuit), basis.with(new));
            }
        }
    }

    #[test]
    fn labels_do_not_matter(graph in small_graphs(), seed: u64) {
        let facts = |graph: &Graph| {
            (rank(graph), degrees_of_freedom(graph), is_circuit(graph), rigid_components(graph).len())
        };
        prop_assert_eq!(facts(&Dice::new(seed).relabel(&graph)), facts(&graph));
    }
}

#[test]
fn a_refusal_says_why() {
    let why = |graph: &Graph| require_circuit(graph, &Context::default()).unwrap_err().to_string();
    let k4 = published("k4");
    assert!(require_circuit(&k4, &Context::default()).is_ok());
    insta::assert_snapshot!(why(&Graph::default()), @"the graph is not a circuit: it has 0 edges, and the smallest circuit, K4, has 6");
    insta::assert_snapshot!(why(&k4.without(edge(1, 2))), @"the graph is not a circuit: it has 5 edges, and a circuit on 4 vertices has 6");
    insta::assert_snapshot!(why(&k4.union(&parse("0-1,0-2"))), @"the graph is not a circuit: it contains the smaller circuit 1-2,1-3,1-4,2-3,2-4,3-4");
    insta::assert_snapshot!(why(&k4.with(edge(4, 5))), @"the graph is not a circuit: it has 7 edges, and a circuit on 5 vertices has 8; it contains the smaller circuit 1-2,1-3,1-4,2-3,2-4,3-4");
}

#[test]
fn large_graphs_are_decided() {
    assert!(is_circuit(&Dice::new(1).relabel(&wheel(5000))));
    let path: Graph = (0..3000).map(|v| edge(v, v + 1)).collect();
    assert_eq!((degrees_of_freedom(&path), rigid_components(&path).len()), (2999, 3000));
    assert_eq!(rank(&Graph::complete(&Vec::from_iter(0..400))), 797);
}
