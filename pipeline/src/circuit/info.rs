//! What is known about a graph without expanding any polynomial.

use dashu_int::UBig;

use super::Estimate;
use super::degree::{bezout_bound, total_degree};
use super::estimate::{MAX_PAIRS_VERTICES, estimate};
use crate::base::Result;
use crate::rigidity::{self, Edge, Graph, Symmetries};

/// The most vertices of a flexible graph whose rigid parts are listed; that takes quadratic time.
const MAX_PARTS_VERTICES: usize = 10_000;

/// An answer, or the reason why it is out of reach.
pub type Known<T> = std::result::Result<T, String>;

/// The rigidity of a graph in the plane, for generic lengths.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Info {
    /// The largest number of independent edges.
    pub rank: usize,
    /// The number of independent motions, besides those of the whole plane.
    pub degrees_of_freedom: usize,
    /// Whether it has no such motion.
    pub is_rigid: bool,
    /// Whether it is rigid with no edge to spare.
    pub is_laman: bool,
    /// The maximal rigid subgraphs.
    pub rigid_parts: Known<Vec<Graph>>,
    /// A circuit inside the graph, or the graph itself, unless its edges are independent.
    pub circuit_inside: Option<Graph>,
    /// What else is known, if the graph is a circuit.
    pub circuit: Option<CircuitInfo>,
}

/// What is known about a circuit and its polynomial.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CircuitInfo {
    /// The pairs of vertices whose removal disconnects it.
    pub separating_pairs: Known<Vec<Edge>>,
    /// Its automorphisms.
    pub symmetries: Known<Symmetries>,
    /// The exact degree in each edge, in the order of the edges.
    pub edge_degrees: Known<Vec<u64>>,
    /// The exact total degree.
    pub degree: Known<u64>,
    /// An upper bound on the total degree, which is the degree itself where that is known.
    pub degree_bound: UBig,
    /// An estimate of the terms, and of the memory that they take.
    pub estimate: Estimate,
}

impl CircuitInfo {
    /// The vertex connectivity, which is 2 or 3, if the separating pairs are known.
    pub fn connectivity(&self) -> Option<usize> {
        self.separating_pairs.as_ref().ok().map(|pairs| if pairs.is_empty() { 3 } else { 2 })
    }

    fn of(circuit: &Graph) -> Result<Self> {
        let n = circuit.vertices().len();
        let separating_pairs = match up_to(MAX_PAIRS_VERTICES, n) {
            Ok(()) => Ok(rigidity::operations::separating_pairs(circuit)?),
            Err(why) => Err(why),
        };
        let (degree, edge_degrees) = rayon::join(
            || total_degree(circuit),
            || rigidity::realizations::degrees_in_edges(circuit, &Default::default()),
        );
        let (degree, edge_degrees) = (within_reach(degree)?, within_reach(edge_degrees)?);
        let bezout = || bezout_bound(n, separating_pairs.as_ref().map_or(0, Vec::len));
        let degree_bound = match (&degree, &edge_degrees) {
            (Ok(degree), _) => UBig::from(*degree),
            (_, Ok(degrees)) => bezout().min(degrees.iter().map(|&d| UBig::from(d)).sum()),
            _ => bezout(),
        };
        let symmetries = within_reach(rigidity::symmetry::symmetries(circuit))?;
        let estimate = estimate(circuit)?;
        Ok(Self { separating_pairs, symmetries, edge_degrees, degree, degree_bound, estimate })
    }
}

/// What can be said of any graph within seconds. What cannot is left out, with the reason.
pub(crate) fn info(graph: &Graph) -> Result<Info> {
    let (n, edges) = (graph.vertices().len(), graph.edges().len());
    let rank = rigidity::rank(graph);
    let degrees_of_freedom = (2 * n).saturating_sub(3) - rank;
    let is_rigid = edges > 0 && degrees_of_freedom == 0;
    let rigid_parts = if is_rigid {
        Ok(vec![graph.clone()])
    } else {
        up_to(MAX_PARTS_VERTICES, n).map(|()| rigidity::rigid_components(graph))
    };
    let circuit_inside = if rank < edges { rigidity::find_circuit(graph) } else { None };
    let is_circuit = circuit_inside.as_ref() == Some(graph);
    let circuit = is_circuit.then(|| CircuitInfo::of(graph)).transpose()?;
    let is_laman = is_rigid && rank == edges;
    Ok(Info { rank, degrees_of_freedom, is_rigid, is_laman, rigid_parts, circuit_inside, circuit })
}

/// Turns a limit into an answer that is left out, and lets other errors through.
pub(super) fn within_reach<T>(result: Result<T>) -> Result<Known<T>> {
    match result {
        Err(fault) if fault.cause().is_limit() => Ok(Err(fault.to_string())),
        other => other.map(Ok),
    }
}

fn up_to(limit: usize, vertices: usize) -> Known<()> {
    if vertices > limit {
        return Err(format!(
            "the graph has {vertices} vertices, and the limit for this is {limit}"
        ));
    }
    Ok(())
}
