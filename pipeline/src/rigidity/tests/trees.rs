use std::collections::HashSet;

use super::*;

/// The tree for a circuit, after checking all that `k4_tree` promises of its shape.
fn checked_tree(circuit: &Graph) -> Tree {
    let tree = k4_tree(circuit, &cx()).unwrap();
    assert_eq!(tree.root().graph, *circuit);
    let size = |index: usize| tree.nodes()[index].graph.edges().len();
    let mut seen = HashSet::new();
    for (index, node) in tree.nodes().iter().enumerate() {
        assert!(is_circuit(&node.graph) && seen.insert(&node.graph));
        match node.origin {
            Origin::Leaf(minor) => assert!(minor.is_k4()),
            Origin::Resultant { left, right, .. } => {
                assert!(size(right) <= size(left) && size(left) < size(index));
            }
        }
    }
    tree
}

fn root_bound(tree: &Tree) -> DegreeBound {
    degree_bounds(tree).pop().unwrap()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn every_circuit_has_one_tree(circuit in random_circuits(16)) {
        prop_assert_eq!(checked_tree(&circuit), k4_tree(&circuit, &cx()).unwrap());
    }

    #[test]
    fn published_circuits_get_their_cheapest_tree(seed: u64) {
        for (name, edges, degree, _) in &figures::PUBLISHED[1..] {
            let tree = checked_tree(&Dice::new(seed).relabel(&parse(edges)));
            let Origin::Resultant { right, .. } = tree.root().origin else { panic!("{name}") };
            let expected = if *name == "k33+1" { (48, 8) } else { (*degree, 6) };
            let right_edges = tree.nodes()[right].graph.edges().len();
            prop_assert_eq!((root_bound(&tree).total.unwrap(), right_edges), expected, "{}", name);
        }
    }

    #[test]
    fn bounds_hold_for_the_census(seed: u64) {
        for (_, edges, degree, edge_degrees) in figures::census() {
            let (circuit, rename) = (parse(edges), Dice::new(seed).relabelling());
            let renamed: Graph = circuit.edges().iter().copied().map(&rename).collect();
            let bound = root_bound(&checked_tree(&renamed));
            prop_assert!(bound.total >= Some(degree));
            for (&edge, &degree) in circuit.edges().iter().zip(&edge_degrees) {
                prop_assert!(bound.edges[renamed.position(rename(edge)).unwrap()] >= Some(degree));
            }
        }
    }
}

#[test]
fn edge_bounds_are_exact_one_step_from_k4() {
    for name in ["w4", "double-banana"] {
        assert!(root_bound(&checked_tree(&published(name))).edges.iter().all(|&d| d == Some(4)));
    }
}

#[test]
fn bounds_hold_with_other_minors() {
    let indices = |vertices: [Vertex; 4]| {
        let [a, b, c, d] = vertices.map(CayleyIndex::Vertex);
        [CayleyIndex::Border, a, b, c, d]
    };
    let k4 = |vertices| Origin::Leaf(Minor::k4(vertices).unwrap());
    let tree = Tree::from_origins([
        Origin::Leaf(Minor::new(indices([2, 3, 4, 5]), indices([2, 4, 5, 6])).unwrap()),
        k4([1, 2, 3, 6]),
        Origin::Resultant { left: 0, right: 1, edge: edge(3, 6) },
        k4([2, 3, 4, 5]),
        Origin::Resultant { left: 2, right: 3, edge: edge(2, 3) },
        k4([2, 4, 5, 6]),
        Origin::Resultant { left: 4, right: 5, edge: edge(2, 6) },
    ])
    .unwrap();
    let bounds = degree_bounds(&tree);
    let in_leaf = |edge| bounds[0].edges[tree.nodes()[0].graph.position(edge).unwrap()];
    assert_eq!([bounds[0].total, in_leaf(edge(3, 6)), in_leaf(edge(4, 5))], [3, 1, 2].map(Some));
    assert_eq!(bounds[2].total, Some(7));
    assert!(bounds[6].total >= Some(18) && bounds[6].edges.iter().all(|&d| d >= Some(8)));
}

#[test]
fn wheels_and_chains_get_trees_of_linear_size() {
    let mut dice = Dice::new(2);
    let wheel = checked_tree(&dice.relabel(&wheel(99)));
    assert_eq!((wheel.nodes().len(), root_bound(&wheel).total), (2 * 97 - 1, None));
    let chain = checked_tree(&dice.relabel(&chain(49)));
    assert_eq!((chain.nodes().len(), root_bound(&chain).total), (2 * 49 - 1, Some(51 << 48)));
}

#[test]
fn huge_trees_are_refused() {
    assert_eq!(cause(k4_tree(&wheel(3000), &cx())), Some(Cause::Size));
    assert_eq!(cause(k4_tree(&Dice::new(3).circuit(120, false), &cx())), Some(Cause::Size));
    assert_eq!(cause(k4_tree(&parse("1-2,2-3"), &cx())), Some(Cause::NotCircuit));
}

#[test]
fn any_graph_can_be_drawn_with_any_layout() {
    let apart: Graph = [Edge::new(1, 2), Edge::new(3, u64::MAX)].into_iter().flatten().collect();
    let graphs = [Graph::default(), Graph::complete(&[1, 2]), apart, wheel(800)];
    for graph in &graphs {
        let svg = draw_graph(graph, None, &Layout::of_graph(&graphs[1]));
        assert_eq!(svg.matches("<circle").count(), graph.vertices().len());
        assert!(!svg.contains("NaN") && !svg.contains("inf"));
    }
}
