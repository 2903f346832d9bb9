//! The cheapest tree for a small circuit, by branch and bound over all decompositions.

use std::collections::HashMap;
use std::rc::Rc;

use crate::base::{Cause, Result};
use crate::rigidity::indexed::Indexed;
use crate::rigidity::{Decomposition, Edge, Graph};

/// The search looks at every set of vertices, so it is for circuits up to this size.
pub(super) const MAX_VERTICES: usize = 9;

/// The cheapest way to a circuit, and what is predicted of its polynomial.
struct Plan {
    /// `None` for K4.
    step: Option<Decomposition>,
    degree: f64,
    edge_degrees: Vec<f64>,
    /// The monomials that the resultants of the whole tree could have.
    cost: f64,
}

/// The plans found so far.
#[derive(Default)]
pub(super) struct Search {
    plans: HashMap<Graph, Rc<Plan>>,
}

impl Search {
    /// The root of the cheapest tree for a circuit other than K4.
    pub fn cheapest_step(&mut self, circuit: &Graph) -> Result<Decomposition> {
        let step = self.plan(circuit).and_then(|plan| plan.step.clone());
        step.ok_or_else(|| {
            Cause::Internal.fault(format!("the circuit {circuit} has no decomposition"))
        })
    }

    fn plan(&mut self, circuit: &Graph) -> Option<Rc<Plan>> {
        if let Some(plan) = self.plans.get(circuit) {
            return Some(Rc::clone(plan));
        }
        let plan = Rc::new(match circuit.circuit_order() {
            4 => Plan { step: None, degree: 3.0, edge_degrees: vec![2.0; 6], cost: least_cost(4) },
            _ => self.cheapest(circuit)?,
        });
        self.plans.insert(circuit.clone(), Rc::clone(&plan));
        Some(plan)
    }

    fn cheapest(&mut self, circuit: &Graph) -> Option<Plan> {
        let indexed = Indexed::new(circuit);
        let mut best: Option<Plan> = None;
        for Candidate { floor, sides, ends } in candidates(&indexed) {
            if best.as_ref().is_some_and(|best| best.cost <= floor) {
                break;
            }
            let [a, b] = sides.map(|side| indexed.induced_with(|v| side >> v & 1 == 1, ends));
            let plan = self.predict(circuit, Decomposition::new(a, b, indexed.edge(ends)?))?;
            if best.as_ref().is_none_or(|best| plan.cost < best.cost) {
                best = Some(plan);
            }
        }
        best
    }

    fn predict(&mut self, circuit: &Graph, step: Decomposition) -> Option<Plan> {
        let (f, g) = (self.plan(&step.left)?, self.plan(&step.right)?);
        let in_f = |edge: Edge| step.left.position(edge).map_or(0.0, |i| f.edge_degrees[i]);
        let in_g = |edge: Edge| step.right.position(edge).map_or(0.0, |i| g.edge_degrees[i]);
        let (r, s) = (in_f(step.edge), in_g(step.edge));
        let degree = resultant_degree((f.degree, r), (g.degree, s));
        // In an edge of both operands the sum is the bound, but the larger term is the usual truth.
        let edge_degrees =
            circuit.edges().iter().map(|&e| (in_f(e) * s).max(in_g(e) * r)).collect();
        let cost = monomials(degree, circuit.edges().len()) + (f.cost + g.cost);
        Some(Plan { step: Some(step), degree, edge_degrees, cost })
    }
}

/// A decomposition into smaller circuits, before its graphs are built.
struct Candidate {
    /// No tree with this root is predicted to cost less.
    floor: f64,
    /// The vertices of the two operands, as bits.
    sides: [usize; 2],
    ends: [usize; 2],
}

/// Every decomposition into smaller circuits, the most promising first.
///
/// An operand is the new edge with a minimal rigid subgraph around its ends, and any two such
/// subgraphs cover the circuit.
fn candidates(circuit: &Indexed) -> Vec<Candidate> {
    let n = circuit.order();
    let mut adjacent = [0usize; MAX_VERTICES];
    for &[u, v] in &circuit.edges {
        adjacent[u] |= 1 << v;
        adjacent[v] |= 1 << u;
    }
    let rigid = proper_rigid_sets(&adjacent[..n]);
    let mut candidates = Vec::new();
    let mut minimal = Vec::new();
    for ends @ [u, v] in (0..n).flat_map(|u| (u + 1..n).map(move |v| [u, v])) {
        if adjacent[u] >> v & 1 == 1 {
            continue;
        }
        minimal.clear();
        for &set in rigid.iter().filter(|&&set| set >> u & set >> v & 1 == 1) {
            if minimal.iter().all(|&smaller| smaller & !set != 0) {
                for sides in minimal.iter().map(|&other| [other, set]) {
                    let [a, b] = sides.map(|side: usize| side.count_ones() as usize);
                    let degree = resultant_degree(least_degrees(a), least_degrees(b));
                    let floor = monomials(degree, 2 * n - 2) + (least_cost(a) + least_cost(b));
                    candidates.push(Candidate { floor, sides, ends });
                }
                minimal.push(set);
            }
        }
    }
    candidates.sort_by(|a, b| a.floor.total_cmp(&b.floor));
    candidates
}

/// The sets of k ≥ 4 vertices of a circuit that span 2k − 3 edges, subsets before supersets.
fn proper_rigid_sets(adjacent: &[usize]) -> Vec<usize> {
    let mut spanned = [0u8; 1 << MAX_VERTICES];
    let mut rigid = Vec::new();
    for set in 1usize..1 << adjacent.len() {
        let star = adjacent[set.trailing_zeros() as usize] & set;
        spanned[set] = spanned[set & (set - 1)] + star.count_ones() as u8;
        if spanned[set] >= 5 && u32::from(spanned[set]) + 3 == 2 * set.count_ones() {
            rigid.push(set);
        }
    }
    rigid
}

/// The degree of a resultant, from each operand's degree and its degree in the variable.
fn resultant_degree((m, r): (f64, f64), (n, s): (f64, f64)) -> f64 {
    m * s + n * r - r * s
}

/// The least degree and degree in an edge on this many vertices: those of a 2-sum of K4s.
fn least_degrees(order: usize) -> (f64, f64) {
    let k4s = (order - 1) / 2;
    (((k4s + 2) << (k4s - 1)) as f64, (1 << k4s) as f64)
}

fn least_cost(order: usize) -> f64 {
    monomials(least_degrees(order).0, 2 * order - 2)
}

/// The number of monomials of a degree in so many variables.
fn monomials(degree: f64, variables: usize) -> f64 {
    let factors = (1..variables).map(|i| i as f64);
    factors.clone().map(|i| degree + i).product::<f64>() / factors.product::<f64>()
}
