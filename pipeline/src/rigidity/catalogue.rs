//! The ten circuits whose polynomials Malić and Streinu computed, and the next wheel, by name.

use super::{Edge, Graph, Vertex};

/// Each edge is two digits, as the paper writes it.
const CIRCUITS: [(&str, &[Vertex]); 10] = [
    ("k4", &[12, 13, 14, 23, 24, 34]),
    ("w4", &[12, 14, 15, 23, 25, 34, 35, 45]),
    ("double-banana", &[12, 13, 15, 16, 23, 24, 34, 45, 46, 56]),
    ("w5", &[12, 15, 16, 23, 26, 34, 36, 45, 46, 56]),
    ("desargues+1", &[12, 14, 15, 23, 25, 26, 34, 36, 45, 56]),
    ("k33+1", &[12, 13, 16, 24, 25, 34, 35, 45, 46, 56]),
    ("banana+16", &[12, 13, 15, 17, 23, 24, 34, 45, 46, 56, 57, 67]),
    ("banana+56", &[12, 13, 15, 16, 23, 24, 34, 45, 46, 47, 57, 67]),
    ("banana8+45", &[12, 13, 15, 16, 23, 24, 34, 46, 47, 48, 56, 57, 58, 78]),
    ("banana8+56", &[12, 13, 15, 16, 23, 24, 34, 45, 46, 57, 58, 67, 68, 78]),
];

/// Circuits that were not published. Only [`get`] knows them.
const FURTHER: [(&str, &[Vertex]); 1] = [("w6", &[12, 16, 17, 23, 27, 34, 37, 45, 47, 56, 57, 67])];

/// The published names, in the order of the published table.
pub fn names() -> impl Iterator<Item = &'static str> {
    CIRCUITS.iter().map(|&(name, _)| name)
}

/// Every name that [`get`] knows.
pub(crate) fn all_names() -> impl Iterator<Item = &'static str> {
    CIRCUITS.iter().chain(&FURTHER).map(|&(name, _)| name)
}

/// Every published circuit with its name, in the order of [`names`].
pub fn circuits() -> impl Iterator<Item = (&'static str, Graph)> {
    CIRCUITS.iter().map(|&(name, edges)| (name, graph(edges)))
}

/// The circuit of this name, in any letter case.
pub fn get(name: &str) -> Option<Graph> {
    let found = CIRCUITS.iter().chain(&FURTHER).find(|(known, _)| known.eq_ignore_ascii_case(name));
    found.map(|(_, edges)| graph(edges))
}

/// The name of a published circuit that has exactly the catalogue's labelling.
pub fn name_of(circuit: &Graph) -> Option<&'static str> {
    circuits().find(|(_, known)| known == circuit).map(|(name, _)| name)
}

fn graph(edges: &[Vertex]) -> Graph {
    edges.iter().filter_map(|digits| Edge::new(digits / 10, digits % 10)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_entry_has_the_edge_count_of_a_circuit_and_is_found_again() {
        for (name, circuit) in circuits() {
            assert_eq!(circuit.edges().len(), 2 * circuit.vertices().len() - 2, "{name}");
            assert_eq!(get(&name.to_uppercase()).as_ref(), Some(&circuit));
            assert_eq!(name_of(&circuit), Some(name));
        }
        assert_eq!(get("k4"), Some(Graph::complete(&[1, 2, 3, 4])));
        assert_eq!(get("k5"), None);
    }
}
