//! Arithmetic on polynomials in the unknowns whose coefficients are nodes of a program.

use std::collections::BTreeMap;

use super::residue;
use crate::algebra::modular::{Field, primes};
use crate::algebra::program::{Builder, Node, NodeId, Program};
use crate::algebra::random::Sequence;
use crate::base::{Cause, Context, Result, message};
use crate::solver::budget::afford;
use crate::solver::monomial::{MAX_EXPONENT, Monomial, product};

type Polynomial = BTreeMap<Monomial, NodeId>;
type Terms = Vec<(Monomial, NodeId)>;

/// The values of a growing program at a random point, which tell the nodes that are identically 0.
struct Probe {
    field: Field,
    point: Vec<u64>,
    values: Vec<u64>,
}

impl Probe {
    fn new(field: Field, parameters: usize) -> Self {
        let mut random = Sequence::new(field.modulus());
        let point = (0..parameters).map(|_| random.below(field.modulus())).collect();
        Self { field, point, values: Vec::new() }
    }

    fn vanishes(&mut self, id: NodeId, builder: &Builder) -> bool {
        for next in self.values.len()..=id {
            let value = residue(builder.node(next), self.field, &self.values, &|v| self.point[v]);
            self.values.push(value);
        }
        self.values[id] == 0
    }
}

/// The program of the coefficients of these nodes, and the terms of each.
pub(super) fn collect(
    program: &Program,
    roots: &[NodeId],
    unknowns: usize,
    parameters: usize,
    cx: &Context,
) -> Result<(Program, Vec<Terms>)> {
    let nodes = program.nodes();
    let mut uses = vec![0u32; nodes.len()];
    nodes.iter().flat_map(Node::operands).for_each(|operand| uses[operand] += 1);
    roots.iter().for_each(|&root| uses[root] += 1);

    let mut builder = Builder::new();
    let mut probes: Vec<_> = primes().take(2).map(|field| Probe::new(field, parameters)).collect();
    let mut polynomials: Vec<Polynomial> = Vec::with_capacity(nodes.len());
    let term_cost = 2 + unknowns as u64 / 4;
    let mut live_terms = 0;
    for node in nodes {
        // Probes have a value for each node of the builder.
        let held = (live_terms, probes[0].values.len());
        let room = |terms| afford((held.0 + terms) * (64 + 4 * unknowns) + 80 * held.1, 0, cx);
        room(0)?;
        let mut take = |id: NodeId| {
            uses[id] -= 1;
            if uses[id] == 0 {
                live_terms -= polynomials[id].len();
                std::mem::take(&mut polynomials[id])
            } else {
                polynomials[id].clone()
            }
        };
        let mut monomial = vec![0; unknowns];
        let mut polynomial = match *node {
            Node::Constant(ref value) => [(monomial, builder.constant((**value).clone()))].into(),
            Node::Variable(index) if index < unknowns => {
                monomial[index] = 1;
                [(monomial, Builder::ONE)].into()
            }
            Node::Variable(index) => [(monomial, builder.variable(index - unknowns))].into(),
            Node::Add(a, b) => combine(take(a), take(b), Builder::add, &mut builder),
            Node::Sub(a, b) => combine(take(a), take(b), Builder::sub, &mut builder),
            Node::Neg(a) => combine(Polynomial::new(), take(a), Builder::sub, &mut builder),
            Node::Mul(a, b) => {
                let (a, b) = (take(a), take(b));
                spend(&mut builder, a.len() as u64 * b.len() as u64 * term_cost)?;
                multiply(&a, &b, &mut builder, &room)?
            }
        };
        spend(&mut builder, polynomial.len() as u64 / 8)?;
        polynomial.retain(|_, id| !probes.iter_mut().all(|probe| probe.vanishes(*id, &builder)));
        live_terms += polynomial.len();
        polynomials.push(polynomial);
    }

    let mut terms: Vec<Terms> = Vec::new();
    for &root in roots {
        spend(&mut builder, polynomials[root].len() as u64 * term_cost)?;
        terms.push(polynomials[root].clone().into_iter().rev().collect());
    }
    let mut coefficients: Vec<NodeId> = terms.iter().flatten().map(|term| term.1).collect();
    let program = builder.finish(&mut coefficients, &(0..parameters).collect::<Vec<_>>());
    terms.iter_mut().flatten().zip(coefficients).for_each(|(term, moved)| term.1 = moved);
    Ok((program, terms))
}

fn spend(builder: &mut Builder, work: u64) -> Result<()> {
    builder.spend(work);
    let start = "the equations are too large to collect in the unknowns: ";
    builder.check().map_err(|why| why.reword(|why| message![start, why]))
}

fn combine(
    mut a: Polynomial,
    b: Polynomial,
    operation: fn(&mut Builder, NodeId, NodeId) -> NodeId,
    builder: &mut Builder,
) -> Polynomial {
    builder.spend(b.len() as u64);
    for (monomial, coefficient) in b {
        let sum = a.entry(monomial).or_insert(Builder::ZERO);
        *sum = operation(builder, *sum, coefficient);
    }
    a
}

/// `room` fails if there is none for so many more terms.
fn multiply(
    a: &Polynomial,
    b: &Polynomial,
    builder: &mut Builder,
    room: &dyn Fn(usize) -> Result<()>,
) -> Result<Polynomial> {
    let mut result = Polynomial::new();
    for (left, &p) in a {
        room(result.len())?;
        for (right, &q) in b {
            let monomial = product(left, right);
            if monomial.iter().any(|&exponent| exponent > MAX_EXPONENT) {
                return Err(Cause::Size.fault(format!(
                    "an unknown has a power above {MAX_EXPONENT}, the limit for a solver"
                )));
            }
            let term = builder.mul(p, q);
            let sum = result.entry(monomial).or_insert(Builder::ZERO);
            *sum = builder.add(*sum, term);
        }
    }
    Ok(result)
}
