//! Table 1 of Malić and Streinu. It is only ever compared with: no result is taken from it.

use crate::base::Context;
use crate::circuit::Summary;
use crate::rigidity::symmetry::isomorphism;
use crate::rigidity::{Graph, catalogue};

pub(super) const TITLE: &str = "Combinatorial Resultants in the Algebraic Rigidity Matroid";
pub(super) const ARXIV: &str = "arXiv:2103.08432";

pub(super) struct Row {
    /// The circuit, by its name in the catalogue.
    pub name: &'static str,
    /// What the paper calls it, in HTML.
    pub label: &'static str,
    /// Each method, with the seconds that it took the authors.
    pub times: &'static [(&'static str, &'static str)],
    pub terms: u64,
    pub degree: u32,
}

#[rustfmt::skip]
pub(super) const TABLE_1: [Row; 8] = [
    Row { name: "k4", label: "K<sub>4</sub>", times: &[("Determinant", "0.0008")], terms: 22, degree: 3 },
    Row { name: "w4", label: "Wheel on 4 vertices", times: &[("Gröbner", "0.02"), ("Resultant", "0.013")], terms: 843, degree: 8 },
    Row { name: "double-banana", label: "2D double banana", times: &[("Gröbner", "0.164"), ("Resultant", "0.029")], terms: 1_752, degree: 8 },
    Row { name: "w5", label: "Wheel on 5 vertices", times: &[("Gröbner", "10 857"), ("Resultant", "7.07")], terms: 273_123, degree: 20 },
    Row { name: "desargues+1", label: "Desargues-plus-one", times: &[("Gröbner", "454 753"), ("Resultant", "14.62")], terms: 658_175, degree: 20 },
    Row { name: "k33+1", label: "K<sub>3,3</sub>-plus-one", times: &[("Extended resultant", "1 402")], terms: 1_018_050, degree: 18 },
    Row { name: "banana+16", label: "2D double banana ⊕<sub>16</sub>&nbsp;K<sub>4</sub><sup>1567</sup>", times: &[("Resultant", "38.14")], terms: 1_053_933, degree: 20 },
    Row { name: "banana+56", label: "2D double banana ⊕<sub>56</sub>&nbsp;K<sub>4</sub><sup>4567</sup>", times: &[("Resultant", "89.86")], terms: 2_579_050, degree: 20 },
];

impl Row {
    pub fn circuit(&self) -> Graph {
        catalogue::get(self.name).unwrap_or_default()
    }

    /// Whether this is the row of a circuit, under any labelling.
    pub fn is_of(&self, circuit: &Graph) -> bool {
        let own = self.circuit();
        own.edges().len() == circuit.edges().len()
            && matches!(isomorphism(&own, circuit, &Context::default()), Ok(Some(_)))
    }
}

/// Whether a result has the terms and the degree of its row, if it has one.
pub(super) fn agrees(summary: &Summary) -> Option<bool> {
    let row = TABLE_1.iter().find(|row| row.is_of(&summary.circuit))?;
    Some((row.terms, row.degree) == (summary.terms, summary.degree))
}

pub(super) fn in_a_word(agrees: Option<bool>) -> &'static str {
    match agrees {
        Some(true) => "agrees",
        Some(false) => "DIFFERS",
        None => "not listed",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agreement_is_a_comparison_under_isomorphism() {
        let compare = |name, terms, degree| {
            let circuit = catalogue::get(name).unwrap().relabel(|v| 20 - v);
            agrees(&Summary { circuit, terms, degree, edge_degrees: vec![], digest: "".into() })
        };
        assert_eq!(compare("w5", 273_123, 20), Some(true));
        assert_eq!(compare("w5", 273_124, 20), Some(false));
        assert_eq!(compare("w5", 273_123, 18), Some(false));
        assert_eq!(compare("desargues+1", 273_123, 20), Some(false));
        assert_eq!(compare("banana8+45", 3_413_204, 20), None);
    }
}
