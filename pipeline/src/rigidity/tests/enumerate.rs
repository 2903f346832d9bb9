use std::collections::BTreeSet;

use super::*;

fn rim_and_hub([a, b, c, d]: [Vertex; 4], hub: Vertex) -> Graph {
    wheel(4).relabel(|v| [hub, a, b, c, d][v as usize])
}

#[test]
fn the_numbers_of_circuits_are_the_known_ones() {
    let counts: Vec<_> = (0..=8).map(|n| all_circuits(n, &cx()).unwrap().len()).collect();
    assert_eq!(counts, [0, 0, 0, 0, 1, 1, 4, 15, 109]);
    let nine = all_circuits(9, &cx()).unwrap();
    assert_eq!(nine.len(), 1075);
    assert!(
        nine.iter().all(|graph| is_circuit(graph) && graph.vertices() == Vec::from_iter(1..=9))
    );
    assert_eq!(cause(all_circuits(usize::MAX, &cx())), Some(Cause::Size));
}

#[test]
fn the_circuits_are_those_of_the_census() {
    let census = figures::census()
        .into_iter()
        .map(|row| canonical_form(&parse(row.1), &cx()).unwrap().graph);
    let listed = (4..=7).flat_map(|n| all_circuits(n, &cx()).unwrap());
    assert_eq!(BTreeSet::from_iter(listed), BTreeSet::from_iter(census));
}

#[test]
fn the_published_decompositions_are_listed() {
    let banana = decompositions(&published("double-banana"), &Context::default()).unwrap();
    let k4s = [[1, 2, 3, 4], [1, 4, 5, 6]].map(|vertices| Graph::complete(&vertices));
    assert_eq!(banana[0], Decomposition::new(k4s[0].clone(), k4s[1].clone(), edge(1, 4)));
    let (a, b) = (rim_and_hub([1, 2, 4, 5], 3), rim_and_hub([1, 3, 4, 6], 5));
    assert!(banana.contains(&Decomposition::new(a, b, edge(3, 5))));

    let two_wheels = |d: &Decomposition| d.left.edges().len() == 8 && d.right.edges().len() == 8;
    assert!(
        decompositions(&published("k33+1"), &Context::default()).unwrap().iter().any(two_wheels)
    );
    assert!(decompositions(&published("k4"), &Context::default()).unwrap().is_empty());
    assert_eq!(cause(decompositions(&wheel(16), &Context::default())), Some(Cause::Size));
}

#[test]
fn decompositions_agree_with_a_search_of_all_edge_sets() {
    for circuit in (5..=6).flat_map(|n| all_circuits(n, &cx()).unwrap()) {
        let mut expected = BTreeSet::new();
        for &new in Graph::complete(&circuit.vertices()).edges() {
            let subset = |bits: u32| {
                let chosen = (0..).zip(circuit.edges()).filter(|(i, _)| bits >> i & 1 == 1);
                chosen.map(|(_, &edge)| edge).chain([new]).collect()
            };
            let inside: Vec<Graph> =
                (0..1 << circuit.edges().len()).map(subset).filter(is_circuit).collect();
            for (a, b) in inside.iter().flat_map(|a| inside.iter().map(move |b| (a, b))) {
                if combinatorial_resultant(a, b, new).is_ok_and(|graph| graph == circuit) {
                    expected.insert(Decomposition::new(a.clone(), b.clone(), new));
                }
            }
        }
        let mut listed = decompositions(&circuit, &Context::default()).unwrap();
        listed.sort();
        assert_eq!(listed, Vec::from_iter(expected));
    }
}
