//! Building a program, with constants folded and equal nodes shared.

use std::collections::HashMap;

use dashu_int::ops::BitTest;
use eliminant_certificates::limits::INTEGER_BITS;

use super::{Node, NodeId, Program, needed};
use crate::algebra::Rational;
use crate::base::number::too_long;
use crate::base::{Cause, Message, Result};

/// The most nodes of a program, and the most operations that may be asked for on the way.
const NODES: usize = 10_000_000;
const STEPS: u64 = 50_000_000;

/// A program in the making. Past a limit every operation gives 0, so [`Builder::check`] must pass
/// before a node is trusted.
pub(crate) struct Builder {
    nodes: Vec<Node>,
    known: HashMap<Node, NodeId>,
    /// The terms of a long polynomial repeat the same chains of squares.
    powers: HashMap<(NodeId, u32), NodeId>,
    steps: u64,
    failure: Option<Message>,
}

/// The bits of the longer of numerator and denominator.
pub(super) fn bits(value: &Rational) -> u64 {
    value.numerator().bit_len().max(value.denominator().bit_len()) as u64
}

/// About how many products of words an operation on two numbers takes. Fractions need a gcd.
pub(super) fn cost(a: &Rational, b: &Rational) -> u64 {
    let (x, y) = (1 + bits(a) / 64, 1 + bits(b) / 64);
    x + y + if a.is_int() && b.is_int() { x * y / 16 } else { 4 * x * y }
}

impl Builder {
    pub(crate) const ZERO: NodeId = 0;
    pub(crate) const ONE: NodeId = 1;
    const MINUS_ONE: NodeId = 2;

    pub(crate) fn new() -> Self {
        let (nodes, known, powers) = Default::default();
        let mut builder = Self { nodes, known, powers, steps: 0, failure: None };
        for value in [Rational::ZERO, Rational::ONE, Rational::NEG_ONE] {
            builder.constant(value);
        }
        builder
    }

    /// Whether everything so far was within the limits.
    pub(crate) fn check(&self) -> Result<()> {
        self.failure.as_ref().map_or(Ok(()), |why| Err(Cause::Size.fault(why.clone())))
    }

    fn fail(&mut self, why: impl Into<Message>) -> NodeId {
        self.failure.get_or_insert(why.into());
        Self::ZERO
    }

    /// Counts work, and tells whether to go on.
    #[inline]
    pub(crate) fn spend(&mut self, steps: u64) -> bool {
        self.steps += steps;
        if self.steps > STEPS && self.failure.is_none() {
            self.fail(format!("the input takes more than {STEPS} operations to read, the limit"));
        }
        self.failure.is_none()
    }

    fn intern(&mut self, node: Node) -> NodeId {
        if !self.spend(1) {
            return Self::ZERO;
        }
        if self.nodes.len() == NODES {
            return self.fail(format!("the input has more than {NODES} operations, the limit"));
        }
        *self.known.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            self.nodes.len() - 1
        })
    }

    pub(crate) fn constant(&mut self, value: Rational) -> NodeId {
        if bits(&value) > INTEGER_BITS {
            return self.fail(too_long().message());
        }
        self.spend(bits(&value) / 64);
        self.intern(Node::Constant(Box::new(value)))
    }

    pub(crate) fn variable(&mut self, index: usize) -> NodeId {
        self.intern(Node::Variable(index))
    }

    pub(crate) fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id]
    }

    /// The value of a node that is a constant.
    #[inline]
    pub(crate) fn value(&self, id: NodeId) -> Option<&Rational> {
        if let Node::Constant(value) = &self.nodes[id] { Some(value) } else { None }
    }

    /// The result of an operation, if both operands are constants.
    fn fold(
        &mut self,
        [a, b]: [NodeId; 2],
        operation: fn(&Rational, &Rational) -> Rational,
    ) -> Option<NodeId> {
        if !self.spend(1 + cost(self.value(a)?, self.value(b)?) / 128) {
            return Some(Self::ZERO);
        }
        let value = operation(self.value(a)?, self.value(b)?);
        Some(self.constant(value))
    }

    pub(crate) fn add(&mut self, a: NodeId, b: NodeId) -> NodeId {
        let (a, b) = (a.min(b), a.max(b));
        match (&self.nodes[a], &self.nodes[b]) {
            _ if a == Self::ZERO => b,
            (_, &Node::Neg(b)) => self.sub(a, b),
            (&Node::Neg(a), _) => self.sub(b, a),
            _ => self.fold([a, b], |a, b| a + b).unwrap_or_else(|| self.intern(Node::Add(a, b))),
        }
    }

    pub(crate) fn sub(&mut self, a: NodeId, b: NodeId) -> NodeId {
        match self.nodes[b] {
            _ if a == b => Self::ZERO,
            _ if b == Self::ZERO => a,
            _ if a == Self::ZERO => self.neg(b),
            Node::Neg(b) => self.add(a, b),
            _ => self.fold([a, b], |a, b| a - b).unwrap_or_else(|| self.intern(Node::Sub(a, b))),
        }
    }

    pub(crate) fn neg(&mut self, a: NodeId) -> NodeId {
        match &self.nodes[a] {
            &Node::Neg(a) => a,
            Node::Constant(value) => self.constant(-&**value),
            _ => self.intern(Node::Neg(a)),
        }
    }

    pub(crate) fn mul(&mut self, a: NodeId, b: NodeId) -> NodeId {
        let (a, b) = (a.min(b), a.max(b));
        // Signs move outwards, so that products that differ in sign alone are shared.
        let negated = match (&self.nodes[a], &self.nodes[b]) {
            _ if a == Self::ZERO => return a,
            _ if a == Self::ONE => return b,
            _ if a == Self::MINUS_ONE => b,
            (&Node::Neg(a), _) => self.mul(a, b),
            (_, &Node::Neg(b)) => self.mul(a, b),
            _ => {
                let folded = self.fold([a, b], |a, b| a * b);
                return folded.unwrap_or_else(|| self.intern(Node::Mul(a, b)));
            }
        };
        self.neg(negated)
    }

    /// The inverse of a constant other than 0.
    pub(crate) fn inverse(&mut self, a: NodeId) -> Option<NodeId> {
        (a != Self::ZERO).then(|| self.fold([Self::ONE, a], |one, a| one / a))?
    }

    /// By repeated squaring.
    pub(crate) fn power(&mut self, base: NodeId, exponent: u32) -> NodeId {
        if let Some(value) = self.value(base) {
            let least = bits(value).saturating_sub(1) * u64::from(exponent);
            if least > INTEGER_BITS {
                return self.fail(too_long().message());
            }
        }
        if exponent < 2 {
            return if exponent == 0 { Self::ONE } else { base };
        }
        if let Some(&power) = self.powers.get(&(base, exponent)) {
            return power;
        }
        let root = self.power(base, exponent / 2);
        let square = self.mul(root, root);
        let power = if exponent % 2 == 1 { self.mul(square, base) } else { square };
        self.powers.insert((base, exponent), power);
        power
    }

    /// The partial derivatives of these nodes in the variable that is the node `variable`.
    pub(crate) fn derivatives(&mut self, roots: &[NodeId], variable: NodeId) -> Vec<NodeId> {
        let needed = needed(&self.nodes, roots);
        self.spend(needed.len() as u64 / 32);
        let mut slopes = vec![Self::ZERO; needed.len()];
        for id in (variable..needed.len()).filter(|&id| needed[id]) {
            slopes[id] = match self.nodes[id] {
                _ if id == variable => Self::ONE,
                Node::Constant(_) | Node::Variable(_) => Self::ZERO,
                Node::Add(a, b) => self.add(slopes[a], slopes[b]),
                Node::Sub(a, b) => self.sub(slopes[a], slopes[b]),
                Node::Neg(a) => self.neg(slopes[a]),
                Node::Mul(a, b) => {
                    let (left, right) = (self.mul(slopes[a], b), self.mul(a, slopes[b]));
                    self.add(left, right)
                }
            };
        }
        roots.iter().map(|&root| slopes[root]).collect()
    }

    /// The variables that these nodes depend on.
    pub(crate) fn variables(&self, roots: &[NodeId]) -> Vec<usize> {
        let nodes = self.nodes.iter().zip(needed(&self.nodes, roots));
        let index = |pair| if let (&Node::Variable(v), true) = pair { Some(v) } else { None };
        nodes.filter_map(index).collect()
    }

    /// The program of what `roots` need, in which variable `i` becomes `positions[i]`. The roots
    /// are renumbered with it.
    pub(crate) fn finish(self, roots: &mut [NodeId], positions: &[usize]) -> Program {
        drop(self.known);
        let needed = needed(&self.nodes, roots);
        let (mut nodes, mut moved) = (Vec::new(), Vec::with_capacity(needed.len()));
        for (node, is_needed) in self.nodes.into_iter().zip(needed) {
            moved.push(nodes.len());
            if is_needed {
                nodes.push(match node {
                    Node::Constant(_) => node,
                    Node::Variable(index) => Node::Variable(positions[index]),
                    Node::Add(a, b) => Node::Add(moved[a], moved[b]),
                    Node::Sub(a, b) => Node::Sub(moved[a], moved[b]),
                    Node::Mul(a, b) => Node::Mul(moved[a], moved[b]),
                    Node::Neg(a) => Node::Neg(moved[a]),
                });
            }
        }
        roots.iter_mut().for_each(|root| *root = moved[*root]);
        Program { nodes }
    }
}
