//! From a program over the rationals to one over the integers.

use dashu_int::UBig;
use dashu_int::ops::{BitTest, Gcd};
use eliminant_certificates::limits::INTEGER_BITS;
use eliminant_certificates::template::Node as Source;

use crate::algebra::System;
use crate::algebra::program::{Builder, Node, NodeId};
use crate::algebra::stored::store_integer;
use crate::base::{Cause, Context, Result};

/// The program of the equations, each times a positive integer, and their positions in it.
pub(super) fn clear_denominators(system: &System, cx: &Context) -> Result<(Vec<Source>, Vec<u32>)> {
    let mut builder = Builder::new();
    // Each node is a numerator over a constant.
    let mut fractions: Vec<(NodeId, UBig)> = Vec::new();
    for node in system.program().nodes() {
        let (numerator, denominator) = match *node {
            Node::Constant(ref value) => {
                (builder.constant(value.numerator().clone().into()), value.denominator().clone())
            }
            Node::Variable(index) => (builder.variable(index), UBig::ONE),
            Node::Neg(a) => (builder.neg(fractions[a].0), fractions[a].1.clone()),
            Node::Mul(a, b) => {
                (builder.mul(fractions[a].0, fractions[b].0), &fractions[a].1 * &fractions[b].1)
            }
            Node::Add(a, b) | Node::Sub(a, b) => {
                let (left, right) = (&fractions[a].1, &fractions[b].1);
                let common = left / left.gcd(right) * right;
                let [a, b] = [a, b].map(|id| {
                    let factor = builder.constant((&common / &fractions[id].1).into());
                    builder.mul(factor, fractions[id].0)
                });
                let is_sum = matches!(node, Node::Add(..));
                (if is_sum { builder.add(a, b) } else { builder.sub(a, b) }, common)
            }
        };
        if denominator.bit_len() as u64 > INTEGER_BITS {
            return Err(Cause::Size.fault("a denominator has more than 315000 digits, the limit"));
        }
        builder.spend((denominator.bit_len() / 64) as u64);
        builder.check()?;
        cx.checkpoint()?;
        fractions.push((numerator, denominator));
    }
    let mut roots: Vec<_> = system.equations().iter().map(|&root| fractions[root].0).collect();
    let positions: Vec<_> = (0..system.unknowns().len() + system.parameters().len()).collect();
    let program = builder.finish(&mut roots, &positions);
    let source = program.nodes().iter().map(|node| match *node {
        Node::Constant(ref value) => Source::Constant(store_integer(value.numerator())),
        Node::Variable(index) => Source::Variable(index as u32),
        Node::Add(a, b) => Source::Add(a as u32, b as u32),
        Node::Sub(a, b) => Source::Sub(a as u32, b as u32),
        Node::Mul(a, b) => Source::Mul(a as u32, b as u32),
        Node::Neg(a) => Source::Neg(a as u32),
    });
    Ok((source.collect(), roots.iter().map(|&root| root as u32).collect()))
}
