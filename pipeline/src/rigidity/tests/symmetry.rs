use dashu_int::UBig;

use super::*;

/// Every automorphism, as the images of the vertices in order, by plain backtracking.
fn automorphisms(graph: &Graph) -> Vec<Vec<Vertex>> {
    let vertices = graph.vertices();
    vertices.iter().fold(vec![Vec::new()], |partial, &v| {
        let fits = |images: &[Vertex], w: Vertex| {
            let alike =
                |(&u, &x)| x != w && graph.contains(edge(u, v)) == graph.contains(edge(x, w));
            vertices.iter().zip(images).all(alike)
        };
        let choices = partial.iter().flat_map(|images| vertices.iter().map(move |&w| (images, w)));
        choices
            .filter(|(images, w)| fits(images, *w))
            .map(|(images, w)| [images, &[w][..]].concat())
            .collect()
    })
}

fn assert_relabelling_is_found(graph: &Graph, seed: u64) {
    let other = Dice::new(seed).relabel(graph);
    let form = canonical_form(graph, &cx()).unwrap();
    assert_eq!(graph.relabel(|v| form.relabelling[&v]), form.graph);
    assert_eq!(canonical_form(&other, &cx()).unwrap().graph, form.graph);
    let map = isomorphism(graph, &other, &cx()).unwrap().unwrap();
    assert_eq!(graph.relabel(|v| map[&v]), other);
}

/// Disjoint cycles, whose vertices all look alike to refinement.
fn cycles(lengths: &[u64]) -> Graph {
    let cycle =
        |(i, &n): (u64, &u64)| (0..n).map(move |v| edge(100 * i + v, 100 * i + (v + 1) % n));
    (0..).zip(lengths).flat_map(cycle).collect()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_group_agrees_with_backtracking(graph in prop_oneof![small_graphs(), random_circuits(10)]) {
        let (all, vertices) = (automorphisms(&graph), graph.vertices());
        let found = symmetries(&graph, &cx()).unwrap();
        prop_assert_eq!(found.order, UBig::from(all.len()));
        prop_assert_eq!(found.edge_orbits.concat().len(), graph.edges().len());
        for orbit in found.edge_orbits {
            let [u, v] = orbit[0].ends().map(|v| vertices.binary_search(&v).unwrap());
            let images: Graph = all.iter().map(|images| edge(images[u], images[v])).collect();
            prop_assert_eq!(images.edges(), orbit);
        }
    }

    #[test]
    fn the_canonical_form_ignores_labels(graph in prop_oneof![small_graphs(), random_circuits(30)], seed: u64) {
        assert_relabelling_is_found(&graph, seed);
    }
}

#[test]
fn regular_graphs_are_told_apart() {
    assert_eq!(isomorphism(&cycles(&[3, 3]), &cycles(&[6]), &cx()).unwrap(), None);
    let graph = cycles(&[3, 4, 3, 5, 4]);
    for seed in 0..20 {
        assert_relabelling_is_found(&graph, seed);
        let order = symmetries(&Dice::new(seed).relabel(&graph), &cx()).unwrap().order;
        assert_eq!(order, UBig::from(6 * 6 * 2 * 8 * 8 * 2 * 10u32));
    }
}

#[test]
fn huge_groups_are_measured() {
    let facts = |graph: &Graph| {
        assert_relabelling_is_found(graph, 5);
        let found = symmetries(graph, &cx()).unwrap();
        (found.order, found.edge_orbits.len())
    };
    assert_eq!(facts(&wheel(99)), (UBig::from(198u32), 2));
    assert_eq!(facts(&chain(49)), (UBig::ONE << 51, 26));
    let factorial = (1..=40u32).map(UBig::from).product();
    assert_eq!(facts(&Graph::complete(&Vec::from_iter(0..40))), (factorial, 1));
    assert_eq!(cause(symmetries(&wheel(1000), &cx())), Some(Cause::Size));
}
