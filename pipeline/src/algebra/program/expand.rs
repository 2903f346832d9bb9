//! Multiplying a program out.
//!
//! Sums stay lists of terms until they are multiplied or shared, so a long one costs one sort.
//! Products stay lists of factors until they are added, so a hopeless one is refused unopened.

use std::cell::Cell;
use std::rc::Rc;

use dashu_int::UBig;
use dashu_int::ops::{BitTest, Gcd};
use eliminant_certificates::limits::INTEGER_BITS;

use super::builder::{bits, cost};
use super::product::Plan;
use super::{Node, NodeId, Program};
use crate::algebra::size::exponent_limit;
use crate::algebra::{Exponent, Poly, Rational, RationalPoly};
use crate::base::number::too_long;
use crate::base::{Cause, Context, Fault, Place, Result, Setting, message};

/// The products of machine words that one expansion may take.
const WORK: f64 = 2e10;

/// Memory that is given back when its holder goes.
struct Lease<'a> {
    free: &'a Cell<u64>,
    bytes: u64,
}

impl Drop for Lease<'_> {
    fn drop(&mut self) {
        self.free.set(self.free.get() + self.bytes);
    }
}

type Term = (Rational, Vec<Exponent>);

/// Terms in any order, which may repeat.
struct Sum<'a> {
    terms: Vec<Term>,
    is_negated: bool,
    lease: Lease<'a>,
}

/// A term times powers of polynomials of several terms.
struct Product<'a> {
    term: Term,
    factors: Vec<(Rc<(Poly, Lease<'a>)>, u32)>,
    lease: Lease<'a>,
}

enum Value<'a> {
    Sum(Sum<'a>),
    Product(Product<'a>),
}

struct Expansion<'a> {
    cx: &'a Context<'a>,
    variables: usize,
    free: &'a Cell<u64>,
    work: f64,
    /// The value of each node, from its turn until its last use.
    values: Vec<Option<Box<Value<'a>>>>,
    uses: Vec<u32>,
}

impl Program {
    /// Expands `roots` in these variables. An error starts with the place of the root at fault.
    pub(crate) fn expand(
        &self,
        cx: &Context,
        roots: &[NodeId],
        names: &[String],
        places: &[String],
    ) -> Result<Vec<RationalPoly>> {
        let (nodes, free) = (self.nodes(), Cell::new(cx.max_memory()));
        let mut uses = vec![0; nodes.len()];
        let operands = nodes.iter().flat_map(Node::operands);
        operands.chain(roots.iter().copied()).for_each(|id| uses[id] += 1);
        let values = nodes.iter().map(|_| None).collect();
        let mut expansion =
            Expansion { cx, variables: names.len(), free: &free, work: WORK, values, uses };
        let (mut results, mut is_done) = (Vec::new(), vec![false; nodes.len()]);
        for (&root, place) in roots.iter().zip(places) {
            let order = pending(nodes, root, &mut is_done);
            let outcome = order.into_iter().try_for_each(|id| expansion.evaluate(id, &nodes[id]));
            let outcome = outcome.and_then(|()| expansion.result(root, names));
            results.push(outcome.map_err(|fault| match fault.cause().is_limit() {
                true => fault.at(Place::input(place)),
                false => fault,
            })?);
        }
        Ok(results)
    }
}

/// The nodes that `root` needs and no earlier root did, in ascending order.
fn pending(nodes: &[Node], root: NodeId, is_done: &mut [bool]) -> Vec<NodeId> {
    let (mut found, mut stack) = (Vec::new(), vec![root]);
    while let Some(id) = stack.pop() {
        if !std::mem::replace(&mut is_done[id], true) {
            found.push(id);
            stack.extend(nodes[id].operands());
        }
    }
    found.sort_unstable();
    found
}

fn shift(monomial: &mut [Exponent], by: &[Exponent]) -> Result<()> {
    for (exponent, &more) in monomial.iter_mut().zip(by) {
        *exponent = exponent.checked_add(more).ok_or_else(exponent_limit)?;
    }
    Ok(())
}

fn too_large(terms: f64) -> Fault {
    if terms <= 1000.0 {
        let why = "expanded, this needs more memory than allowed; raise ";
        return Cause::Memory.fault(message![why, Setting::MaxMemory]);
    }
    let terms = if terms < 1e300 { format!("{terms:.1e}") } else { "over 1e300".into() };
    let why = format!("expanded, this may have {terms} terms, more than fit in the memory allowed");
    Cause::Memory.fault(message![why, "; raise ", Setting::MaxMemory, ", or make it smaller"])
}

impl<'a> Expansion<'a> {
    fn spend(&mut self, work: f64) -> Result<()> {
        self.cx.checkpoint()?;
        self.work -= work;
        if self.work < 0.0 {
            return Err(Cause::Work.fault(format!(
                "expanding this takes more than {WORK:.0e} operations, the limit"
            )));
        }
        Ok(())
    }

    /// Takes the memory of so many terms, with coefficients of so many bits.
    fn lease(&self, terms: f64, bits: f64) -> Result<Lease<'a>> {
        let bytes = (terms * (128.0 + 2.0 * self.variables as f64 + bits / 8.0)) as u64;
        match self.free.get().checked_sub(bytes) {
            Some(left) if bytes < u64::MAX => self.free.set(left),
            _ => return Err(too_large(terms)),
        }
        Ok(Lease { free: self.free, bytes })
    }

    fn monomial(&self, term: Term) -> Result<Product<'a>> {
        Ok(Product { lease: self.lease(1.0, bits(&term.0) as f64)?, term, factors: Vec::new() })
    }

    fn evaluate(&mut self, id: NodeId, node: &Node) -> Result<()> {
        let value = match *node {
            Node::Constant(ref value) => {
                Value::Product(self.monomial(((**value).clone(), vec![0; self.variables]))?)
            }
            Node::Variable(index) => {
                let exponents = (0..self.variables).map(|v| Exponent::from(v == index));
                Value::Product(self.monomial((Rational::ONE, exponents.collect()))?)
            }
            Node::Neg(a) => {
                let mut value = self.take(a, false)?;
                match &mut value {
                    Value::Sum(sum) => sum.is_negated ^= true,
                    Value::Product(product) => product.term.0 = -&product.term.0,
                }
                value
            }
            Node::Add(a, b) | Node::Sub(a, b) => {
                let (mut long, mut short) = (self.sum(a)?, self.sum(b)?);
                short.is_negated ^= matches!(node, Node::Sub(..));
                if long.terms.len() < short.terms.len() {
                    std::mem::swap(&mut long, &mut short);
                }
                if long.is_negated != short.is_negated {
                    short.terms.iter_mut().for_each(|term| term.0 = -std::mem::take(&mut term.0));
                }
                long.terms.append(&mut short.terms);
                long.lease.bytes += std::mem::take(&mut short.lease.bytes);
                Value::Sum(long)
            }
            Node::Mul(a, b) => {
                let (a, b) = (self.take(a, false)?, self.take(b, false)?);
                let (a, b) = (self.collect(a)?, self.collect(b)?);
                Value::Product(self.multiply(a, b)?)
            }
        };
        self.values[id] = Some(Box::new(value));
        Ok(())
    }

    /// The value of a node for one of its uses. If `opens`, a product has one factor at most.
    fn take(&mut self, id: NodeId, opens: bool) -> Result<Value<'a>> {
        let missing = || Cause::Internal.fault("a node was used before it was expanded");
        self.uses[id] -= 1;
        let is_last = self.uses[id] == 0;
        let mut product = match *self.values[id].take().ok_or_else(missing)? {
            sum @ Value::Sum(_) if is_last => return Ok(sum),
            value => self.collect(value)?,
        };
        if opens {
            self.open(&mut product)?;
        }
        if !is_last {
            self.spend(10.0 * product.factors.len() as f64)?;
            let mut copy = self.monomial(product.term.clone())?;
            copy.factors.clone_from(&product.factors);
            self.values[id] = Some(Box::new(Value::Product(copy)));
        }
        Ok(Value::Product(product))
    }

    fn multiply(&mut self, mut a: Product<'a>, mut b: Product<'a>) -> Result<Product<'a>> {
        self.spend(cost(&a.term.0, &b.term.0) as f64)?;
        if a.term.0.is_zero() || b.term.0.is_zero() {
            return self.monomial((Rational::ZERO, vec![0; self.variables]));
        }
        if !b.term.0.is_one() {
            a.term.0 *= b.term.0;
            a.lease = self.lease(1.0, bits(&a.term.0) as f64)?;
        }
        if bits(&a.term.0) > INTEGER_BITS {
            return Err(too_long());
        }
        shift(&mut a.term.1, &b.term.1)?;
        if a.factors.len() < b.factors.len() {
            std::mem::swap(&mut a.factors, &mut b.factors);
        }
        self.spend((a.factors.len() * b.factors.len()) as f64)?;
        for (factor, exponent) in b.factors {
            match a.factors.iter_mut().find(|own| Rc::ptr_eq(&own.0, &factor)) {
                Some(own) if own.1 + exponent > u32::from(Exponent::MAX) => {
                    return Err(exponent_limit());
                }
                Some(own) => own.1 += exponent,
                None => a.factors.push((factor, exponent)),
            }
        }
        Ok(a)
    }

    /// Multiplies the factors of a product into one.
    fn open(&mut self, product: &mut Product<'a>) -> Result<()> {
        if matches!(product.factors[..], [] | [(_, 1)]) {
            return Ok(());
        }
        let powers: Vec<_> = product.factors.iter().map(|(factor, k)| (&factor.0, *k)).collect();
        let plan = Plan::new(&powers, self.variables)?;
        drop(self.lease(plan.terms, 2.0 * plan.bits)?);
        self.spend(plan.work)?;
        let poly = plan.multiply(self.cx, self.variables)?;
        let lease = self.lease(poly.term_count() as f64, plan.bits)?;
        product.factors = vec![(Rc::new((poly, lease)), 1)];
        Ok(())
    }

    /// The memory for the terms of an open product, whose work is counted too.
    fn room(&mut self, coefficient: &Rational, poly: &Poly) -> Result<Lease<'a>> {
        let own = poly.terms().map(|term| term.0.bit_len()).max().unwrap_or(0) as f64;
        let (terms, other) = (poly.term_count() as f64, bits(coefficient) as f64);
        let each = 200.0 + self.variables as f64 + (1.0 + own / 64.0) * (1.0 + other / 64.0);
        self.spend(terms * each)?;
        self.lease(terms, own + other)
    }

    /// The terms of a node, for one of its uses.
    fn sum(&mut self, id: NodeId) -> Result<Sum<'a>> {
        let Product { term, factors, lease } = match self.take(id, true)? {
            Value::Sum(sum) => return Ok(sum),
            Value::Product(product) => product,
        };
        let Some((factor, _)) = factors.first() else {
            return Ok(Sum { terms: vec![term], is_negated: false, lease });
        };
        let lease = self.room(&term.0, &factor.0)?;
        let mut terms = Vec::with_capacity(factor.0.term_count());
        for (coefficient, exponents) in factor.0.terms() {
            let mut monomial = exponents.to_vec();
            shift(&mut monomial, &term.1)?;
            terms.push((&term.0 * coefficient, monomial));
        }
        Ok(Sum { terms, is_negated: false, lease })
    }

    /// Collects the like terms of a sum, over a common denominator.
    fn collect(&mut self, value: Value<'a>) -> Result<Product<'a>> {
        let Sum { terms, is_negated, mut lease } = match value {
            Value::Sum(sum) => sum,
            Value::Product(product) => return Ok(product),
        };
        let (count, mut common) = (terms.len() as f64, UBig::ONE);
        for below in terms.iter().map(|term| term.0.denominator()).filter(|below| !below.is_one()) {
            self.spend(4.0 * ((1 + common.bit_len() / 64) * (1 + below.bit_len() / 64)) as f64)?;
            common *= below / (&common).gcd(below);
            if common.bit_len() as u64 > INTEGER_BITS {
                return Err(too_long());
            }
            drop(self.lease(count, common.bit_len() as f64)?);
        }
        let mut more = self.lease(count, common.bit_len() as f64)?;
        lease.bytes += std::mem::take(&mut more.bytes);
        let whole = terms.into_iter().map(|(coefficient, monomial)| {
            let (above, below) = coefficient.into_parts();
            (if below == common { above } else { above * (&common / below) }, monomial)
        });
        let (content, poly) = Poly::from_terms(self.variables, whole).into_primitive();
        let content = Rational::from_parts(if is_negated { -content } else { content }, common);
        if poly.term_count() <= 1 {
            let monomial = poly.terms().next().map(|term| term.1.to_vec());
            return self.monomial((content, monomial.unwrap_or_else(|| vec![0; self.variables])));
        }
        let mut product = self.monomial((content, vec![0; self.variables]))?;
        product.factors.push((Rc::new((poly, lease)), 1));
        Ok(product)
    }

    fn result(&mut self, root: NodeId, names: &[String]) -> Result<RationalPoly> {
        let value = self.take(root, true)?;
        let Product { term: (coefficient, by), factors, .. } = self.collect(value)?;
        let one = Poly::constant(self.variables, 1);
        let poly = factors.first().map_or(&one, |(factor, _)| &factor.0);
        // The result outlives the expansion.
        self.room(&coefficient, poly)?.bytes = 0;
        let (above, below) = coefficient.into_parts();
        let (mut numerator, mut monomial) = (Poly::zero(self.variables), by.clone());
        for (coefficient, exponents) in poly.terms() {
            monomial.copy_from_slice(exponents);
            shift(&mut monomial, &by)?;
            numerator.push(coefficient * &above, &monomial);
        }
        Ok(RationalPoly::new(names.to_vec(), numerator, below.into()))
    }
}
