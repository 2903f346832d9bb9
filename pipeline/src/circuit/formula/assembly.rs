//! From the forms of the search to the steps of a certificate.

use std::collections::BTreeMap;
use std::sync::Arc;

use eliminant_certificates::Integer;
use eliminant_certificates::circuit::{Line, Step};
use eliminant_certificates::formula::{Certificate, Resultant};

use super::form::{Form, Operand, Source};
use crate::base::{Cause, Context, Result, unstorable};
use crate::circuit::estimate::require_memory;
use crate::circuit::planner::plan;
use crate::circuit::step::Method;
use crate::circuit::traversal::traverse;
use crate::rigidity::{Graph, Vertex};

/// The memory of a term of an expanded step, for as long as the job runs.
const TERM_BYTES: u64 = 30;

/// Gives forms their final labels and their terms. Each circuit is expanded once.
pub(super) struct Assembly<'a> {
    expanded: BTreeMap<Graph, Arc<Form>>,
    terms: u64,
    cx: &'a Context<'a>,
}

impl<'a> Assembly<'a> {
    pub fn new(cx: &'a Context) -> Self {
        Self { expanded: BTreeMap::new(), terms: 0, cx }
    }

    /// The form with true terms and bounds, which may raise its degree.
    pub fn realise(&mut self, form: &Form) -> Result<Option<Arc<Form>>> {
        self.relabel(form, &form.circuit.vertices())
    }

    fn relabel(&mut self, form: &Form, labels: &[Vertex]) -> Result<Option<Arc<Form>>> {
        let vertices = form.circuit.vertices();
        let label = |v| labels[vertices.partition_point(|&other| other < v)];
        let circuit = form.circuit.relabel(label);
        let Source::Resultant(edge, operands) = &form.source else {
            return self.expand(circuit).map(Some);
        };
        let edge = Graph::from_iter([*edge]).relabel(label).edges()[0];
        let mut place = |operand: &Operand| -> Result<_> {
            let labels: Vec<_> = operand.labels.iter().map(|&v| label(v)).collect();
            let form = self.relabel(&operand.form, &labels)?;
            Ok(form.map(|form| (form.clone(), form.circuit.vertices())))
        };
        let operands = place(&operands[0])?.zip(place(&operands[1])?);
        Ok(operands.and_then(|(f, g)| Form::resultant(&circuit, edge, [f, g])).map(Arc::new))
    }

    fn expand(&mut self, circuit: Graph) -> Result<Arc<Form>> {
        if let Some(form) = self.expanded.get(&circuit) {
            return Ok(form.clone());
        }
        if circuit.circuit_order() > 4 {
            require_memory(&circuit, self.cx)?;
        }
        let (summary, proof) = traverse(&plan(&circuit, self.cx)?, Method::default(), self.cx)?;
        self.terms += summary.terms;
        self.cx.require_room("keeping the expanded steps", self.terms * TERM_BYTES)?;
        let mut coefficients = Vec::with_capacity(summary.terms as usize);
        let mut exponents = Vec::with_capacity(summary.terms as usize * circuit.edges().len());
        for block in proof.steps.last().into_iter().flat_map(|root| root.polynomial().blocks()) {
            self.cx.checkpoint()?;
            for (coefficient, monomial) in block.map_err(unstorable)?.iter() {
                let &Integer::Small(coefficient) = coefficient else {
                    return Err(Cause::Internal.fault("a small circuit has a huge coefficient"));
                };
                coefficients.push(coefficient);
                exponents.extend(monomial.iter().map(|&e| e as u8));
            }
        }
        let form = Arc::new(Form::terms(circuit.clone(), coefficients, exponents, proof.steps));
        self.expanded.insert(circuit, form.clone());
        Ok(form)
    }
}

/// The certificate for roots from one assembly.
pub(super) fn certificate(
    circuit: &Graph,
    roots: &[Arc<Form>],
    degree: u64,
    lines: Vec<Line>,
) -> Certificate {
    let mut steps = Steps::default();
    roots.iter().for_each(|root| steps.add_expanded(root));
    let roots = roots.iter().map(|root| steps.number(root)).collect();
    let circuit = circuit.edges().iter().map(|edge| edge.ends()).collect();
    let Steps { expanded, resultants, .. } = steps;
    Certificate { circuit, expanded, resultants, roots, degree, lines }
}

#[derive(Default)]
struct Steps {
    expanded: Vec<Step>,
    resultants: Vec<Resultant>,
    /// The expanded step that has each circuit's polynomial.
    numbers: BTreeMap<Graph, u64>,
}

impl Steps {
    fn add_expanded(&mut self, form: &Form) {
        match &form.source {
            Source::Resultant(_, both) => both.iter().for_each(|it| self.add_expanded(&it.form)),
            Source::Terms(_) if self.numbers.contains_key(&form.circuit) => {}
            Source::Terms(terms) => {
                let offset = self.expanded.len() as u64;
                for mut step in terms.steps.iter().cloned() {
                    if let Step::Resultant(resultant) = &mut step {
                        resultant.left += offset;
                        resultant.right += offset;
                    }
                    self.expanded.push(step);
                }
                self.numbers.insert(form.circuit.clone(), self.expanded.len() as u64 - 1);
            }
        }
    }

    /// The number of a form's step. Its resultants are added unless they are there.
    fn number(&mut self, form: &Form) -> u64 {
        let Source::Resultant(edge, [f, g]) = &form.source else {
            return self.numbers[&form.circuit];
        };
        let (left, right) = (self.number(&f.form), self.number(&g.form));
        let degrees = [f.degree as u32, g.degree as u32];
        let step = Resultant { left, right, edge: edge.ends(), degrees };
        let known = self.resultants.iter().position(|&other| other == step);
        let index = known.unwrap_or_else(|| {
            self.resultants.push(step);
            self.resultants.len() - 1
        });
        (self.expanded.len() + index) as u64
    }
}
