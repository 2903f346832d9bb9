//! Fewer products. Each one saved here is a product of polynomials that need not be collected.
//!
//! Constants move out of products, so that `2*E*E'` and `E*E'` share their entries, and a·b + a·c
//! becomes a·(b + c). Long constants lose a power of 2, so that floats can hold them.

use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{Sign, UBig};
use eliminant_certificates::limits::INTEGER_BITS;
use eliminant_certificates::template::Node as Source;

use super::operands;
use crate::algebra::program::{Builder, NodeId, Program};
use crate::algebra::stored::load_integer;
use crate::algebra::{Integer, Rational};
use crate::base::{Cause, Context, Result};

/// The most summands that are searched for a common factor.
const SUMMANDS: usize = 64;
/// The most bits of a constant that is left as it is.
const SHORT: usize = 32;

/// A constant times two nodes, in ascending order. The first may be 1, or both.
#[derive(Clone)]
struct Summand(Integer, [NodeId; 2]);

/// A sum that is not a node yet.
type Sum = Vec<Summand>;

fn summand(constant: Integer, a: NodeId, b: NodeId) -> Sum {
    if constant.is_zero() || a == Builder::ZERO || b == Builder::ZERO {
        return Vec::new();
    }
    vec![Summand(constant, [a.min(b), a.max(b)])]
}

/// An equivalent program, its roots, and the constants by which they were divided.
pub(super) fn simplify(
    source: &[Source],
    roots: &[u32],
    variables: usize,
    cx: &Context,
) -> Result<(Program, Vec<NodeId>, Vec<f64>)> {
    let mut uses = vec![0u32; source.len()];
    roots.iter().for_each(|&root| uses[root as usize] += 2);
    for (id, node) in source.iter().enumerate().rev() {
        if uses[id] > 0 {
            operands(node).for_each(|operand| uses[operand] += 1);
        }
    }
    let mut builder = Builder::new();
    let mut sums: Vec<Sum> = Vec::with_capacity(source.len());
    for (id, node) in source.iter().enumerate() {
        let mut take = |id: u32| match id as usize {
            id if uses[id] == 1 => std::mem::take(&mut sums[id]),
            id => sums[id].clone(),
        };
        let mut sum = match *node {
            _ if uses[id] == 0 => Vec::new(),
            Source::Constant(ref value) => summand(load_integer(value), Builder::ONE, Builder::ONE),
            Source::Variable(index) => {
                summand(Integer::ONE, Builder::ONE, builder.variable(index as usize))
            }
            Source::Neg(a) => scaled(take(a), &Integer::NEG_ONE),
            Source::Add(a, b) => [take(a), take(b)].concat(),
            Source::Sub(a, b) => [take(a), scaled(take(b), &Integer::NEG_ONE)].concat(),
            Source::Mul(a, b) => multiply(take(a), take(b), &mut builder),
        };
        for Summand(constant, _) in &sum {
            let bits = constant.unsigned_abs().bit_len() as u64;
            if bits > INTEGER_BITS {
                return Err(Cause::Size.fault("a number has more than 315000 digits, the limit"));
            }
            builder.spend(bits / 64 + (bits / 1024).pow(2));
        }
        if uses[id] > 1 || sum.len() > SUMMANDS {
            let (content, node) = settle(sum, &mut builder);
            sum = summand(content, Builder::ONE, node);
        }
        builder.check()?;
        cx.checkpoint()?;
        sums.push(sum);
    }
    let (mut nodes, mut contents) = (Vec::new(), Vec::new());
    for &root in roots {
        let (content, node) = settle(sums[root as usize].clone(), &mut builder);
        let content = content.unsigned_abs();
        nodes.push(node);
        contents.push(if content.bit_len() > SHORT { 1.0 } else { content.to_f64().value() });
    }
    builder.check()?;
    let program = builder.finish(&mut nodes, &(0..variables).collect::<Vec<_>>());
    Ok((program, nodes, contents))
}

fn scaled(mut sum: Sum, by: &Integer) -> Sum {
    sum.iter_mut().for_each(|summand| summand.0 *= by);
    sum
}

fn multiply(a: Sum, b: Sum, builder: &mut Builder) -> Sum {
    match (&a[..], &b[..]) {
        ([Summand(constant, [_, Builder::ONE])], _) => scaled(b, constant),
        (_, [Summand(constant, [_, Builder::ONE])]) => scaled(a, constant),
        _ => {
            let ((p, a), (q, b)) = (settle(a, builder), settle(b, builder));
            summand(p * q, a, b)
        }
    }
}

/// The sum as a positive constant times a node.
fn settle(mut sum: Sum, builder: &mut Builder) -> (Integer, NodeId) {
    let Some(first) = sum.first() else { return (Integer::ONE, Builder::ZERO) };
    let sizes = || sum.iter().map(|summand| (&summand.0).unsigned_abs());
    let divisor = sizes().fold((&first.0).unsigned_abs(), |divisor, size| divisor.gcd(size));
    let longest = sizes().map(|size| (size / &divisor).bit_len()).max().unwrap_or(0);
    let content: UBig = divisor << if longest > SHORT { longest } else { 0 };

    // Equal sums become the same node, in whatever order they were written.
    sum.sort_by_key(|summand| summand.1);
    let mut total = Builder::ZERO;
    while let Some(Summand(_, factors)) = sum.first() {
        let count = |node: NodeId| sum.iter().filter(|other| other.1.contains(&node)).count();
        let [a, b] = *factors;
        let common = if a != Builder::ONE && count(a) > count(b) { a } else { b };
        let (group, rest): (Sum, Sum) = sum.into_iter().partition(|one| one.1.contains(&common));
        let mut cofactor = Builder::ZERO;
        for Summand(constant, [a, b]) in group {
            let (sign, size) = constant.into_parts();
            let size = builder.constant(Rational::from_parts(size.into(), content.clone()));
            let term = builder.mul(size, if a == common { b } else { a });
            cofactor = match sign {
                Sign::Positive => builder.add(cofactor, term),
                Sign::Negative => builder.sub(cofactor, term),
            };
        }
        let term = builder.mul(cofactor, common);
        (total, sum) = (builder.add(total, term), rest);
    }
    (content.into(), total)
}
