//! What is known about a graph without expanding any polynomial.

mod report;

use dashu_int::UBig;

use super::degree::{bezout_bound, exact_degree};
use super::estimate::{Estimate, MAX_PAIRS_VERTICES};
use super::formula::{Outlook, outlook};
use crate::base::{Cause, Context, Job, Result, Setting};
use crate::rigidity::matroid::{try_find_circuit, try_rank, try_rigid_components};
use crate::rigidity::operations::separating_pairs;
use crate::rigidity::realizations::degrees_in_edges;
use crate::rigidity::symmetry::symmetries;
use crate::rigidity::{Edge, Graph, Symmetries};

/// The most vertices of a flexible graph whose rigid parts are listed; that takes quadratic time.
const MAX_PARTS_VERTICES: usize = 10_000;

/// The memory of an edge, in the copies of the graph and in the pebble game.
const EDGE_BYTES: usize = 160;

/// Finds what can be said of any graph within seconds. What cannot is left out, with the reason.
///
/// ```
/// use eliminant::base::Context;
/// use eliminant::circuit::Examine;
///
/// let wheel = Context::default().run(Examine::new(&eliminant::rigidity::read_graph("w4")?))?;
/// assert_eq!(wheel.circuit.map(|circuit| circuit.degree), Some(Ok(8)));
/// # Ok::<(), eliminant::base::Fault>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Examine<'a> {
    /// The graph.
    pub graph: &'a Graph,
}

/// An answer, or the reason why it is out of reach.
pub type Known<T> = std::result::Result<T, String>;

/// The rigidity of a graph in the plane, for generic lengths. It displays and serialises as the
/// command prints it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Info {
    /// The graph.
    pub graph: Graph,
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
    /// How the text names the JSON form, where it cuts a list short.
    json: String,
    /// How it names the way to a formula.
    formula: String,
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
    /// Whether a formula with one root has the total degree. No line has been tried on it. It is
    /// never false, as several roots may do where one does not.
    pub has_formula: Known<bool>,
}

impl CircuitInfo {
    /// The vertex connectivity, which is 2 or 3, if the separating pairs are known.
    pub fn connectivity(&self) -> Option<usize> {
        self.separating_pairs.as_ref().ok().map(|pairs| if pairs.is_empty() { 3 } else { 2 })
    }

    fn of(circuit: &Graph, cx: &Context) -> Result<Self> {
        let n = circuit.vertices().len();
        let separating_pairs = up_to(MAX_PAIRS_VERTICES, n, || separating_pairs(circuit))?;
        cx.checkpoint()?;
        let (degree, edge_degrees) =
            rayon::join(|| exact_degree(circuit, cx), || degrees_in_edges(circuit, cx));
        let (degree, edge_degrees) = (within_reach(degree, cx)?, within_reach(edge_degrees, cx)?);
        let bezout = || bezout_bound(n, separating_pairs.as_ref().map_or(0, Vec::len), cx);
        let degree_bound = match (&degree, &edge_degrees) {
            (Ok(degree), _) => UBig::from(*degree),
            (_, Ok(degrees)) => bezout()?.min(degrees.iter().map(|&d| UBig::from(d)).sum()),
            _ => bezout()?,
        };
        let symmetries = within_reach(symmetries(circuit, cx), cx)?;
        cx.checkpoint()?;
        let estimate = Estimate::of(circuit, cx)?;
        let has_formula = match outlook(circuit, cx)? {
            Outlook::Expanded | Outlook::OneRoot => Ok(true),
            Outlook::SeveralRoots => {
                Err("no single resultant was found, and several together were not tried".into())
            }
            Outlook::Unknown(why) => Err(why),
        };
        Ok(Self {
            separating_pairs,
            symmetries,
            edge_degrees,
            degree,
            degree_bound,
            estimate,
            has_formula,
        })
    }
}

impl<'a> Examine<'a> {
    /// For any graph.
    pub fn new(graph: &'a Graph) -> Self {
        Self { graph }
    }
}

impl Job for Examine<'_> {
    type Output = Info;

    fn work(self, cx: &Context) -> Result<Info> {
        let graph = self.graph;
        let (n, edges) = (graph.vertices().len(), graph.edges().len());
        cx.progress("examining the graph", 0, 0);
        cx.require_room("examining the graph", (edges * EDGE_BYTES) as u64)?;
        let rank = try_rank(graph, cx)?;
        let degrees_of_freedom = (2 * n).saturating_sub(3) - rank;
        let is_rigid = edges > 0 && degrees_of_freedom == 0;
        let rigid_parts = if is_rigid {
            Ok(vec![graph.clone()])
        } else {
            up_to(MAX_PARTS_VERTICES, n, || try_rigid_components(graph, cx))?
        };
        let circuit_inside = if rank < edges { try_find_circuit(graph, cx)? } else { None };
        let is_circuit = circuit_inside.as_ref() == Some(graph);
        Ok(Info {
            graph: graph.clone(),
            rank,
            degrees_of_freedom,
            is_rigid,
            is_laman: is_rigid && rank == edges,
            rigid_parts,
            circuit_inside,
            circuit: is_circuit.then(|| CircuitInfo::of(graph, cx)).transpose()?,
            json: cx.spell(Setting::Json),
            formula: cx.spell(Setting::Formula),
        })
    }
}

/// Turns a fixed limit into an answer that is left out. No answer depends on the memory.
fn within_reach<T>(result: Result<T>, cx: &Context) -> Result<Known<T>> {
    match result {
        Err(fault) if matches!(fault.cause(), Cause::Size | Cause::Work) => {
            Ok(Err(cx.spell(fault.message())))
        }
        other => other.map(Ok),
    }
}

fn up_to<T>(limit: usize, vertices: usize, work: impl FnOnce() -> Result<T>) -> Result<Known<T>> {
    if vertices <= limit {
        return work().map(Ok);
    }
    Ok(Err(format!("the graph has {vertices} vertices, and the limit for this is {limit}")))
}
