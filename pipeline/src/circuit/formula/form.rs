//! A tree of resultants that is not expanded, and the bounds on its degrees.

use std::sync::{Arc, OnceLock};

use eliminant_certificates::circuit::Step;

use crate::circuit::degree::resultant_degree;
use crate::rigidity::{Edge, Graph, Vertex};

/// The highest formal degree of a form. It is the limit of our checker.
pub(super) const MAX_FORMAL_DEGREE: u64 = 4096;

/// Some edges of a circuit, a bit for each position.
pub(super) type Edges = u32;

/// A multiple of a circuit's polynomial, which may be 0.
pub(super) struct Form {
    pub circuit: Graph,
    /// The formal degree.
    pub degree: u64,
    /// About how many operations a value takes by nested interpolation. Shallow trees take fewest.
    pub cost: f64,
    /// How many of its expanded operands are larger than K4. Each takes megabytes.
    pub heavy: u32,
    pub source: Source,
}

pub(super) enum Source {
    Terms(Terms),
    Resultant(Edge, [Operand; 2]),
}

/// A polynomial that is written out. In the search, some corners of its Newton polytope stand in
/// for it, with no coefficients and no steps.
pub(super) struct Terms {
    pub coefficients: Vec<i64>,
    /// Those of one term after those of another.
    pub exponents: Vec<u8>,
    /// The proof, which ends in this polynomial.
    pub steps: Vec<Step>,
    /// The degree in each set of edges, once it is asked for.
    degrees: Vec<OnceLock<u64>>,
}

/// A form, placed on some vertices of a larger circuit.
pub(super) struct Operand {
    pub form: Arc<Form>,
    /// Where each of its vertices goes, in their order.
    pub labels: Vec<Vertex>,
    /// The position of each of its edges in the larger circuit; none for the eliminated one.
    pub positions: Vec<Option<usize>>,
    /// The degree in the eliminated edge at which it is taken: its bound.
    pub degree: u64,
}

impl Form {
    /// For a circuit on a few vertices.
    pub fn terms(
        circuit: Graph,
        coefficients: Vec<i64>,
        exponents: Vec<u8>,
        steps: Vec<Step>,
    ) -> Self {
        let edges = circuit.edges().len();
        let degree = exponents.iter().take(edges).map(|&e| u64::from(e)).sum();
        let degrees = vec![OnceLock::new(); 1 << edges];
        // On a line, even a million terms fall together into few.
        let (cost, heavy) = ((degree * degree) as f64, u32::from(circuit.circuit_order() > 4));
        let source = Source::Terms(Terms { coefficients, exponents, steps, degrees });
        Self { circuit, degree, cost, heavy, source }
    }

    /// The resultant in `edge` of two forms, each with the labels that its vertices get. There is
    /// none past [`MAX_FORMAL_DEGREE`].
    pub fn resultant(
        circuit: &Graph,
        edge: Edge,
        operands: [(Arc<Self>, Vec<Vertex>); 2],
    ) -> Option<Self> {
        let operands = operands.map(|(form, labels)| {
            let vertices = form.circuit.vertices();
            let label = |v| labels[vertices.partition_point(|&other| other < v)];
            let position = |own: &Edge| {
                let [u, v] = own.ends().map(label);
                circuit.position(Edge::new(u, v)?)
            };
            let positions: Vec<_> = form.circuit.edges().iter().map(position).collect();
            let degree = form.bound(subset(&positions, Option::is_none));
            Operand { form, labels, positions, degree }
        });
        let [f, g] = &operands;
        let degree = resultant_degree([f.form.degree, f.degree], [g.form.degree, g.degree]);
        let values = |operand: &Operand| (operand.degree + 1) as f64 * operand.form.cost;
        let cost = values(f) + values(g) + (f.degree + g.degree).pow(2) as f64;
        let heavy = f.form.heavy + g.form.heavy;
        (f.degree > 0 && g.degree > 0 && degree <= MAX_FORMAL_DEGREE).then(|| Self {
            circuit: circuit.clone(),
            degree,
            cost,
            heavy,
            source: Source::Resultant(edge, operands),
        })
    }

    /// The bound B of the specification on the degree in a set of edges.
    pub fn bound(&self, set: Edges) -> u64 {
        match &self.source {
            _ if set == 0 => 0,
            Source::Terms(terms) => *terms.degrees[set as usize].get_or_init(|| {
                let edges = self.circuit.edges().len();
                let chosen: Vec<_> = (0..edges).filter(|i| set >> i & 1 == 1).collect();
                let degree = |term: &[u8]| chosen.iter().map(|&i| u64::from(term[i])).sum();
                terms.exponents.chunks(edges).map(degree).max().unwrap_or(0)
            }),
            Source::Resultant(_, [f, g]) => {
                let weighed = |with_eliminated: bool| {
                    let is_in =
                        |at: &Option<usize>| at.map_or(with_eliminated, |i| set >> i & 1 == 1);
                    let bound =
                        |operand: &Operand| operand.form.bound(subset(&operand.positions, is_in));
                    g.degree * bound(f) + f.degree * bound(g)
                };
                let isobaric = weighed(true).saturating_sub(f.degree * g.degree);
                self.degree.min(weighed(false)).min(isobaric)
            }
        }
    }
}

/// The edges whose entries pass a test.
pub(super) fn subset<T>(entries: &[T], test: impl Fn(&T) -> bool) -> Edges {
    entries.iter().enumerate().map(|(i, entry)| Edges::from(test(entry)) << i).sum()
}
