//! The forms of a circuit: one for each way to get it from two smaller circuits. This needs no
//! polynomial.

use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;

use super::form::Form;
use crate::algebra::random::Sequence;
use crate::base::{Cause, Context, Result};
use crate::circuit::cayley::determinant;
use crate::circuit::degree::{degree_in_edge, exact_degree, resultant_degree};
use crate::rigidity::enumerate::decompositions;
use crate::rigidity::symmetry::canonical_form;
use crate::rigidity::{Corners, Decomposition, Edge, Graph, Minor, Vertex};

/// The most smaller circuits, up to isomorphism, that one search decomposes.
const MAX_CIRCUITS: usize = 1500;

/// The memory of such a circuit, with its forms.
const CIRCUIT_BYTES: usize = 50_000;

/// Up to this size a circuit with no exact form is expanded.
const EXPANDED_VERTICES: usize = 6;

/// How many corners of its Newton polytope are drawn.
const CORNERS: usize = 500;

/// Which forms are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    /// Those of the circuit's own degree. Their operands are exact too, and their bounds tight.
    Exact,
    /// Any multiples, with operands of as low a degree as there is, from K4s alone.
    Light,
    /// The same, with an expanded operand where that has a lower degree.
    Heavy,
}

pub(super) struct Search<'a> {
    aim: Aim,
    /// By the canonical form of the circuit.
    forms: BTreeMap<Graph, Vec<Arc<Form>>>,
    degrees: BTreeMap<Graph, u64>,
    edge_degrees: BTreeMap<(Graph, Edge), u64>,
    cx: &'a Context<'a>,
}

/// An operand in canonical form.
struct Placed {
    circuit: Graph,
    /// The edge that is eliminated.
    edge: Edge,
    /// The labels that its vertices had.
    labels: Vec<Vertex>,
}

impl<'a> Search<'a> {
    pub fn new(aim: Aim, cx: &'a Context) -> Self {
        let (forms, degrees, edge_degrees) = Default::default();
        Self { aim, forms, degrees, edge_degrees, cx }
    }

    /// At most so many forms of a circuit, in its own labelling.
    pub fn forms(&mut self, circuit: &Graph, most: usize) -> Result<Vec<Form>> {
        let (order, mut forms) = (circuit.circuit_order(), Vec::new());
        for decomposition in decompositions(circuit, self.cx)? {
            self.cx.checkpoint()?;
            if forms.len() < most && decomposition.left.circuit_order() < order {
                forms.extend(self.form(circuit, &decomposition)?);
            }
        }
        if order == 4 || order <= EXPANDED_VERTICES && self.aim != Aim::Light {
            let degree = self.degree(circuit)?;
            if forms.iter().all(|form| form.degree > degree) {
                return Ok(vec![self.sketch(circuit)?]);
            }
        }
        Ok(forms)
    }

    /// The forms with an operand on all of the circuit's vertices.
    pub fn detours(&mut self, circuit: &Graph) -> Result<Vec<Form>> {
        let mut forms = Vec::new();
        for decomposition in decompositions(circuit, self.cx)? {
            self.cx.checkpoint()?;
            if decomposition.left.circuit_order() == circuit.circuit_order() {
                forms.extend(self.form(circuit, &decomposition)?);
            }
        }
        Ok(forms)
    }

    fn form(&mut self, circuit: &Graph, decomposition: &Decomposition) -> Result<Option<Form>> {
        let Decomposition { left, right, edge } = decomposition;
        let (left, right) = (self.place(left, *edge)?, self.place(right, *edge)?);
        let mut wanted = None;
        if self.aim == Aim::Exact {
            // The true degrees spare most of the descent.
            let least = resultant_degree(self.true_degrees(&left)?, self.true_degrees(&right)?);
            if least != *wanted.insert(self.degree(circuit)?) {
                return Ok(None);
            }
        }
        let Some(f) = self.best(&left)? else { return Ok(None) };
        let Some(g) = self.best(&right)? else { return Ok(None) };
        let form = Form::resultant(circuit, *edge, [(f, left.labels), (g, right.labels)]);
        Ok(form.filter(|form| wanted.is_none_or(|degree| form.degree == degree)))
    }

    fn place(&self, operand: &Graph, edge: Edge) -> Result<Placed> {
        let canonical = canonical_form(operand, self.cx)?;
        let [u, v] = edge.ends().map(|end| canonical.relabelling[&end]);
        let edge = Edge::new(u, v).ok_or_else(|| Cause::Internal.fault("two labels are one"))?;
        let labels = canonical.relabelling.into_iter().sorted_by_key(|&(_, new)| new);
        Ok(Placed { circuit: canonical.graph, edge, labels: labels.map(|(old, _)| old).collect() })
    }

    /// The operand's form that gives the resultant of least degree, and of those the cheapest.
    fn best(&mut self, Placed { circuit, edge, .. }: &Placed) -> Result<Option<Arc<Form>>> {
        if !self.forms.contains_key(circuit) {
            if self.forms.len() >= MAX_CIRCUITS {
                return Err(Cause::Work.fault(format!(
                    "the search for a formula meets more than {MAX_CIRCUITS} smaller circuits, \
                     which is its limit"
                )));
            }
            let bytes = self.forms.len() * CIRCUIT_BYTES;
            self.cx.require_room("the search for a formula", bytes as u64)?;
            let forms = self.forms(circuit, usize::MAX)?.into_iter().map(Arc::new).collect();
            self.forms.insert(circuit.clone(), forms);
        }
        let eliminated = circuit.position(*edge).map_or(0, |position| 1 << position);
        let rank = |form: &&Arc<Form>| {
            (form.degree * form.bound(eliminated), form.heavy, form.cost as u128)
        };
        Ok(self.forms[circuit].iter().min_by_key(rank).cloned())
    }

    fn degree(&mut self, circuit: &Graph) -> Result<u64> {
        if !self.degrees.contains_key(circuit) {
            self.degrees.insert(circuit.clone(), exact_degree(circuit, self.cx)?);
        }
        Ok(self.degrees[circuit])
    }

    fn true_degrees(&mut self, Placed { circuit, edge, .. }: &Placed) -> Result<[u64; 2]> {
        let key = (circuit.clone(), *edge);
        if !self.edge_degrees.contains_key(&key) {
            self.edge_degrees.insert(key.clone(), degree_in_edge(circuit, *edge, self.cx)?);
        }
        Ok([self.degree(circuit)?, self.edge_degrees[&key]])
    }

    /// Stands in for a polynomial that is not yet expanded. Corners can only understate a degree,
    /// and seldom do; a certificate takes its bounds from all the terms.
    fn sketch(&self, circuit: &Graph) -> Result<Form> {
        let mut exponents = Vec::new();
        if let Some(minor) = circuit.vertices().try_into().ok().and_then(Minor::k4) {
            let k4 = determinant(&minor.rows(), &minor.columns(), circuit);
            exponents.extend(k4.terms().flat_map(|term| term.1).map(|&e| e as u8));
        } else {
            let (mut corners, mut dice) = (Corners::new(circuit, self.cx)?, Sequence::new(0));
            let mut order = (0..circuit.edges().len()).collect_vec();
            for _ in 0..CORNERS {
                order.sort_by_cached_key(|_| dice.below(1 << 32));
                exponents.extend(corners.least_term(&order)?.iter().map(|&e| e as u8));
            }
        }
        Ok(Form::terms(circuit.clone(), Vec::new(), exponents, Vec::new()))
    }
}
