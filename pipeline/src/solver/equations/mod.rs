//! Equations collected by monomials in the unknowns. Their coefficients stay unexpanded.

mod collect;
mod integral;
mod monomials;
mod simplify;

use eliminant_certificates::limits;
use eliminant_certificates::template::{self as stored, Node as Source};
use monomials::Monomials;

use super::{Monomial, is_plain_name, malformed};
use crate::algebra::System;
use crate::algebra::modular::Field;
use crate::algebra::program::{Node, NodeId, Program};
use crate::base::{Cause, Context, Result};

/// A system as a certificate stores it, and as a solver evaluates it.
#[derive(Clone, Debug)]
pub(crate) struct Equations {
    pub unknowns: Vec<String>,
    pub parameters: Vec<String>,
    /// Whether the last unknown and the last equation were added.
    pub auxiliary: bool,
    /// The stored program, over the integers, and the equations in it.
    pub source: Vec<Source>,
    pub roots: Vec<u32>,
    /// The coefficients: variable i is parameter i. A constant is an integer, or one over a power
    /// of 2, and in the range of floats.
    pub program: Program,
    /// For each equation, over a positive constant, its terms in descending lexicographic order.
    pub terms: Vec<Vec<(Monomial, NodeId)>>,
    /// Those constants, without the power of 2 that kept them in range.
    pub contents: Vec<f64>,
    pub(super) monomials: Monomials,
    /// The constants of `program`, in its order.
    constants: Vec<f64>,
}

impl Equations {
    pub(crate) fn from_system(system: &System, cx: &Context) -> Result<Self> {
        let (source, roots) = integral::clear_denominators(system, cx)?;
        let (unknowns, parameters) = (system.unknowns().to_vec(), system.parameters().to_vec());
        Self::new(unknowns, parameters, false, source, roots, cx)
    }

    pub(crate) fn from_certificate(stored: &stored::Certificate, cx: &Context) -> Result<Self> {
        let names: Vec<&String> = stored.unknowns.iter().chain(&stored.parameters).collect();
        if stored.unknowns.len() <= usize::from(stored.auxiliary) || stored.equations.is_empty() {
            return Err(malformed("it has no unknown, or no equation"));
        }
        for (position, name) in names.iter().enumerate() {
            if !is_plain_name(name) || names[..position].contains(name) {
                return Err(malformed(format!("the name {name:?} is repeated, or is no name")));
            }
        }
        for (position, node) in stored.program.iter().enumerate() {
            let exists = match *node {
                Source::Variable(index) => (index as usize) < names.len(),
                _ => operands(node).all(|operand| operand < position),
            };
            if !exists {
                return Err(malformed(format!("node {position} has an operand that is not known")));
            }
        }
        if stored.equations.iter().any(|&root| root as usize >= stored.program.len()) {
            return Err(malformed("an equation is no node of the program"));
        }
        let stored::Certificate { unknowns, parameters, auxiliary, program, equations, .. } =
            stored.clone();
        Self::new(unknowns, parameters, auxiliary, program, equations, cx)
    }

    /// With one more unknown u, and the equation u = Σ weight · unknown.
    pub(crate) fn with_auxiliary(&self, weights: &[i64], cx: &Context) -> Result<Self> {
        let position = self.unknowns.len() as u32;
        let mut source = self.source.clone();
        for node in &mut source {
            if let Source::Variable(index) = node {
                *index += u32::from(*index >= position);
            }
        }
        let mut push = |node| {
            source.push(node);
            source.len() as u32 - 1
        };
        let mut root = push(Source::Variable(position));
        for (unknown, &weight) in (0..position).zip(weights).filter(|(_, weight)| **weight != 0) {
            let (weight, unknown) =
                (push(Source::Constant(weight.into())), push(Source::Variable(unknown)));
            let term = push(Source::Mul(weight, unknown));
            root = push(Source::Sub(root, term));
        }
        let unknowns = [&self.unknowns[..], &[self.unused_name("u")]].concat();
        let roots = [&self.roots[..], &[root]].concat();
        Self::new(unknowns, self.parameters.clone(), true, source, roots, cx)
    }

    fn new(
        unknowns: Vec<String>,
        parameters: Vec<String>,
        auxiliary: bool,
        source: Vec<Source>,
        roots: Vec<u32>,
        cx: &Context,
    ) -> Result<Self> {
        if source.len() > limits::NODES {
            let why = format!("the equations have more than {} operations", limits::NODES);
            return Err(Cause::Size.fault(why));
        }
        let variables = unknowns.len() + parameters.len();
        let (simple, nodes, contents) = simplify::simplify(&source, &roots, variables, cx)?;
        let (program, terms) =
            collect::collect(&simple, &nodes, unknowns.len(), parameters.len(), cx)?;
        let mut constants = Vec::new();
        for node in program.nodes() {
            if let Node::Constant(constant) = node {
                constants.push(constant.to_f64().value());
            }
        }
        if !constants.iter().all(|constant| constant.is_normal()) {
            return Err(Cause::Size.fault(
                "the constants of an equation span more than the range of floats, about 10^308; \
                 rescale the unknowns",
            ));
        }
        Ok(Self {
            monomials: Monomials::new(&terms, unknowns.len())?,
            unknowns,
            parameters,
            auxiliary,
            source,
            roots,
            program,
            terms,
            contents,
            constants,
        })
    }

    /// The stem, with a number if it is taken.
    pub(super) fn unused_name(&self, stem: &str) -> String {
        let (mut name, mut number) = (stem.to_string(), 0);
        while self.unknowns.contains(&name) || self.parameters.contains(&name) {
            (name, number) = (format!("{stem}{number}"), number + 1);
        }
        name
    }

    /// Fails unless this is the number of parameters.
    pub(super) fn check_count(&self, given: usize) -> Result<()> {
        match self.parameters.len() {
            wanted if wanted == given => Ok(()),
            wanted => Err(Cause::Invalid
                .fault(format!("the solver takes {wanted} parameters, and was given {given}"))),
        }
    }

    /// The number of the system's own unknowns.
    pub(crate) fn reported(&self) -> usize {
        self.unknowns.len() - usize::from(self.auxiliary)
    }

    /// The coefficients at a residue for each parameter, aligned with `terms`.
    pub(crate) fn residues(&self, field: Field, point: &[u64]) -> Vec<Vec<u64>> {
        let mut values = Vec::with_capacity(self.program.nodes().len());
        for node in self.program.nodes() {
            values.push(residue(node, field, &values, &|index| point[index]));
        }
        self.terms.iter().map(|terms| terms.iter().map(|(_, id)| values[*id]).collect()).collect()
    }

    /// The coefficients at a float for each parameter, aligned with `terms`. One that is nothing
    /// but rounding error is 0, and one that left the range of floats is not finite.
    pub(crate) fn values(&self, point: &[f64]) -> Vec<Vec<f64>> {
        // Each value with a bound on its error, in units of the rounding error.
        let mut values: Vec<[f64; 2]> = Vec::with_capacity(self.program.nodes().len());
        let mut constants = self.constants.iter();
        for node in self.program.nodes() {
            let (value, inherited) = match *node {
                Node::Constant(_) => (constants.next().copied().unwrap_or(f64::NAN), 0.0),
                Node::Variable(index) => (point[index], 0.0),
                Node::Neg(a) => (-values[a][0], values[a][1] - values[a][0].abs()),
                Node::Add(a, b) => (values[a][0] + values[b][0], values[a][1] + values[b][1]),
                Node::Sub(a, b) => (values[a][0] - values[b][0], values[a][1] + values[b][1]),
                Node::Mul(a, b) => {
                    let ([a, a_error], [b, b_error]) = (values[a], values[b]);
                    let error = a.abs() * b_error + b.abs() * a_error;
                    let is_lost = error == 0.0 && a != 0.0 && b != 0.0;
                    (a * b, if is_lost { f64::MIN_POSITIVE } else { error })
                }
            };
            values.push([value, inherited + value.abs()]);
        }
        let coefficient = |(_, id): &(Monomial, NodeId)| match values[*id] {
            [_, error] if !error.is_finite() || (error > 0.0 && error < 1e-290) => f64::NAN,
            [value, error] if value.abs() <= error * (f64::EPSILON / 2.0) => 0.0,
            [value, _] => value,
        };
        self.terms.iter().map(|terms| terms.iter().map(coefficient).collect()).collect()
    }
}

fn operands(node: &Source) -> impl Iterator<Item = usize> {
    let (operands, count) = match *node {
        Source::Constant(_) | Source::Variable(_) => ([0, 0], 0),
        Source::Neg(a) => ([a, 0], 1),
        Source::Add(a, b) | Source::Sub(a, b) | Source::Mul(a, b) => ([a, b], 2),
    };
    operands.into_iter().take(count).map(|operand| operand as usize)
}

/// The value of a node, given those of the earlier ones.
fn residue(node: &Node, field: Field, values: &[u64], variable: &dyn Fn(usize) -> u64) -> u64 {
    match *node {
        // Denominators are powers of 2.
        Node::Constant(ref constant) => field.rational(constant).unwrap_or(0),
        Node::Variable(index) => variable(index),
        Node::Add(a, b) => field.add(values[a], values[b]),
        Node::Sub(a, b) => field.sub(values[a], values[b]),
        Node::Mul(a, b) => field.mul(values[a], values[b]),
        Node::Neg(a) => field.neg(values[a]),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::system_file::parse_system;

    fn equations(text: &str) -> Equations {
        Equations::from_system(&parse_system(text).unwrap(), &Context::default()).unwrap()
    }

    #[test]
    fn five_point_pose_takes_as_few_products_as_by_hand() {
        let equations = equations(
            "unknowns: x, y, z
            let E = x*matrix(X,3,3) + y*matrix(Y,3,3) + z*matrix(Z,3,3) + matrix(W,3,3)
            det(E) = 0
            2*E*E'*E = trace(E*E')*E",
        );
        assert!(equations.terms.iter().all(|terms| terms.len() == 20));
        // About 300 for the symmetric 2·E·E', 1080 for its product with E, and 216 for det.
        let nodes = equations.program.nodes().iter();
        let products = nodes.filter(|node| matches!(node, Node::Mul(..))).count();
        assert!(products <= 1600, "{products}");
    }

    #[test]
    fn denominators_are_cleared_and_vanishing_coefficients_dropped() {
        let equations = equations(
            "unknowns: x, y
            ((a + b)^2 - a*a - 2*a*b - b*b)*x^3 + (x - a/2)*(y/3 + b) = x*y/3",
        );
        let monomials: Vec<_> = equations.terms[0].iter().map(|term| term.0.clone()).collect();
        assert_eq!(monomials, [[1, 0], [0, 1], [0, 0]]);
        assert_eq!(equations.values(&[5.0, 7.0]), [[42.0, -5.0, -105.0]]);
        assert_eq!(equations.residues(Field::new(101).unwrap(), &[5, 7]), [[42, 96, 97]]);
    }

    #[test]
    fn the_auxiliary_unknown_has_a_name_of_its_own() {
        let equations = equations("unknowns: x, u\nx = u0\nu = 3")
            .with_auxiliary(&[2, -5], &Context::default())
            .unwrap();
        assert_eq!(equations.unknowns, ["x", "u", "u1"]);
        let expected = [vec![1.0, -7.0], vec![1.0, -3.0], vec![-2.0, 5.0, 1.0]];
        assert_eq!(equations.values(&[7.0]), expected);
    }

    #[test]
    fn constants_beyond_floats_are_refused() {
        let system = parse_system("unknowns: x\n10^400*x = a").unwrap();
        assert!(
            Equations::from_system(&system, &Context::default())
                .is_err_and(|fault| fault.cause().is_limit())
        );
    }
}
