//! A certificate's proof of membership, expanded into one identity.

mod script;

use std::cell::Cell;

use dashu_int::ops::{BitTest, UnsignedAbs};
use eliminant_certificates::Polynomial;
use eliminant_certificates::circuit::{Certificate, Discarded, Resultant, Step};
pub use script::{ExportMembership, export_membership};

use super::cayley::names;
use crate::algebra::stored::{load_integer, store};
use crate::algebra::{Exponent, Integer, Poly};
use crate::base::{Cause, Context, Fault, Job, Result, Setting, message, unstorable};
use crate::certificates;
use crate::rigidity::{Edge, Graph, Vertex};

const MAX_VERTICES: u64 = 10;
const MAX_STEPS: u64 = 64;
const MAX_TERMS: u64 = 500_000;
/// Of products of two terms, with long coefficients counted by the word.
const MAX_WORK: u64 = 20_000_000;
/// What a multiplication counts at the least.
const LEAST_WORK: u64 = 200;
const MAX_POWER: u32 = 1_000;
/// The memory of a term of a product, besides its exponents: in the CAS, here, and in a sum.
const TERM_BYTES: usize = 100;

/// Substitutes the cofactors of each resultant through the tree of a small circuit's certificate.
/// Nothing is checked: a false certificate gives a false identity.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ExpandMembership<'a> {
    /// The certificate.
    pub certificate: &'a certificates::Certificate,
}

impl<'a> ExpandMembership<'a> {
    /// The job refuses a certificate of another kind with [`Cause::WrongKind`].
    pub fn new(certificate: &'a certificates::Certificate) -> Self {
        Self { certificate }
    }
}

impl Job for ExpandMembership<'_> {
    type Output = Membership;

    fn work(self, cx: &Context) -> Result<Membership> {
        if let certificates::Certificate::Formula(_) = self.certificate {
            return Err(Cause::WrongKind.fault(
                "this is the certificate of a formula, which has no membership script; check it \
                 with eliminant-check",
            ));
        }
        let certificates::Certificate::Circuit(certificate) = self.certificate else {
            let why = "only the certificate of a circuit has a membership script; check this one \
                with eliminant-check, or export its polynomial with ";
            return Err(Cause::WrongKind.fault(message![why, Setting::Format, " singular"]));
        };
        expand(certificate, cx)
    }
}

/// The claim that constant · ∏ discarded^multiplicity · polynomial^power = Σ cofactor · minor.
/// It displays as the script of [`export_membership`], and serialises as that text.
#[derive(Clone, Debug)]
pub struct Membership {
    vertices: Vec<Vertex>,
    polynomial: Polynomial,
    /// 1, unless some step keeps a repeated factor.
    power: u32,
    constant: Integer,
    discarded: Vec<Discarded>,
    summands: Vec<Summand>,
}

/// A minor of the Cayley matrix and its cofactor.
#[derive(Clone, Debug)]
struct Summand {
    rows: Vec<Option<Vertex>>,
    columns: Vec<Option<Vertex>>,
    cofactor: Polynomial,
}

/// The same claim for one step.
struct Identity<'a> {
    kept: Poly,
    power: u32,
    constant: Poly,
    /// Each factor with its power here.
    discarded: Vec<(&'a Discarded, u32)>,
    /// One for each step of the certificate; 0 unless it is a leaf below this one.
    cofactors: Vec<Poly>,
}

pub(crate) fn expand(certificate: &Certificate, cx: &Context) -> Result<Membership> {
    let steps = &certificate.steps;
    let mut vertices = Vec::new();
    for step in steps {
        at_most(MAX_TERMS, step.polynomial().term_count(), "terms in a polynomial")?;
        if let Step::Leaf(leaf) = step {
            if leaf.rows.len() != 5 || leaf.columns.len() != 5 {
                return Err(unusable("a minor does not have five rows and five columns"));
            }
            vertices.extend(leaf.rows.iter().chain(&leaf.columns).flatten());
        }
    }
    vertices.sort_unstable();
    vertices.dedup();
    at_most(MAX_VERTICES, vertices.len() as u64, "vertices")?;
    at_most(MAX_STEPS, steps.len() as u64, "steps")?;
    let graph = Graph::complete(&vertices);
    let ring = Ring { names: names(&graph), graph, cx, work: Cell::new(0) };

    let mut identities = Vec::new();
    for (index, step) in steps.iter().enumerate() {
        identities.push(match step {
            Step::Leaf(leaf) => Identity {
                kept: ring.load(&leaf.polynomial, &ring.names)?,
                power: 1,
                constant: ring.constant(load_integer(&leaf.constant)),
                discarded: Vec::new(),
                cofactors: (0..steps.len()).map(|i| ring.constant((i == index).into())).collect(),
            },
            Step::Resultant(resultant) => ring.eliminate(resultant, &identities)?,
        });
    }
    let root = identities.pop().ok_or_else(|| unusable("it has no step"))?;

    let stored = |poly: &Poly| store(poly, &ring.names).map_err(unstorable);
    let mut summands = Vec::new();
    for (step, cofactor) in steps.iter().zip(&root.cofactors) {
        if let Step::Leaf(leaf) = step {
            let (rows, columns) = (leaf.rows.clone(), leaf.columns.clone());
            summands.push(Summand { rows, columns, cofactor: stored(cofactor)? });
        }
    }
    let mut discarded = Vec::new();
    for (own, multiplicity) in root.discarded {
        let factor = stored(&ring.load(&own.factor, &ring.names)?)?;
        let configuration = own.configuration.clone();
        discarded.push(Discarded { factor, multiplicity, configuration });
    }
    let constant = root.constant.terms().next().map_or(Integer::ZERO, |(c, _)| c.clone());
    let polynomial = stored(&root.kept)?;
    Ok(Membership { vertices, polynomial, power: root.power, constant, discarded, summands })
}

fn too_large(what: &str, limit: u64) -> Fault {
    Cause::Size.fault(format!(
        "the proof is too large to expand: {what}, and the limit is {limit}. Check the certificate with eliminant-check instead"
    ))
}

fn at_most(limit: u64, count: u64, things: &str) -> Result<()> {
    if count > limit { Err(too_large(&format!("{count} {things}"), limit)) } else { Ok(()) }
}

fn unusable(why: &str) -> Fault {
    Cause::Invalid.fault(format!("the certificate's proof cannot be expanded: {why}"))
}

fn bounded_power(power: u64) -> Result<u32> {
    if power > u64::from(MAX_POWER) {
        return Err(too_large(&format!("a power of {power}"), MAX_POWER.into()));
    }
    Ok(power as u32)
}

/// Arithmetic in the variables of a complete graph, within limits of work and memory.
struct Ring<'a> {
    graph: Graph,
    names: Vec<String>,
    cx: &'a Context<'a>,
    work: Cell<u64>,
}

impl Ring<'_> {
    /// From Df·fᵃ = Σ… and Dg·gᵇ = Σ… to the same for the kept factor. With n = a + b − 1, each
    /// term of Rⁿ = (U·f + V·g)ⁿ is a multiple of fᵃ or of gᵇ, so Df·Dg·Rⁿ is a sum over minors.
    fn eliminate<'a>(&self, step: &'a Resultant, earlier: &[Identity<'a>]) -> Result<Identity<'a>> {
        let operand = |index: u64| {
            let found = usize::try_from(index).ok().and_then(|index| earlier.get(index));
            found.ok_or_else(|| unusable("an operand is not an earlier step"))
        };
        let (f, g) = (operand(step.left)?, operand(step.right)?);
        let [u, v] = self.cofactors(step, &f.kept, &g.kept)?;
        if step.multiplicity == 0 {
            return Err(unusable("a kept factor has the multiplicity 0"));
        }
        let n = f.power + g.power - 1;
        let power = bounded_power(u64::from(n) * u64::from(step.multiplicity))?;

        let (mut of_f, mut of_g, mut binomial) = (Vec::new(), Vec::new(), Integer::ONE);
        for i in 0..=n {
            let (multiples, i_left, j_left) = match i.checked_sub(f.power) {
                Some(rest) => (&mut of_f, rest, n - i),
                None => (&mut of_g, i, n - i - g.power),
            };
            let scale = self.constant(binomial.clone());
            let factors = [(&scale, 1), (&u, i), (&v, n - i), (&f.kept, i_left), (&g.kept, j_left)];
            multiples.push(self.product(factors)?);
            binomial = binomial * (n - i) / (i + 1);
        }
        let of_f = self.product([(&self.multiplier(g)?, 1), (&self.sum(&of_f), 1)])?;
        let of_g = self.product([(&self.multiplier(f)?, 1), (&self.sum(&of_g), 1)])?;
        let mut cofactors = Vec::new();
        for (left, right) in f.cofactors.iter().zip(&g.cofactors) {
            cofactors.push(self.sum(&[self.multiply(left, &of_f)?, self.multiply(right, &of_g)?]));
        }

        let mut discarded = [f.discarded.as_slice(), &g.discarded].concat();
        for own in &step.discarded {
            discarded.push((own, bounded_power(u64::from(n) * u64::from(own.multiplicity))?));
        }
        self.spend(discarded.len() as u64 * LEAST_WORK)?;
        let own = self.constant(load_integer(&step.constant));
        let constant = self.product([(&f.constant, 1), (&g.constant, 1), (&own, n)])?;
        let kept = self.load(&step.kept, &self.names)?;
        Ok(Identity { kept, power, constant, discarded, cofactors })
    }

    /// U and V, with the coefficients of f and g put in.
    fn cofactors(&self, step: &Resultant, f: &Poly, g: &Poly) -> Result<[Poly; 2]> {
        let variable = Edge::new(step.edge[0], step.edge[1])
            .and_then(|edge| self.graph.position(edge))
            .ok_or_else(|| unusable("an eliminated edge does not join vertices of the minors"))?;
        let (mut names, mut values) = (Vec::new(), Vec::new());
        for (letter, operand) in [('a', f), ('b', g)] {
            for (i, coefficient) in operand.coefficients_in(variable).into_iter().enumerate() {
                names.push(format!("{letter}{i}"));
                values.push(coefficient);
            }
        }
        names.push("x".into());
        values.push(Poly::variable(self.names.len(), variable));
        let substitute = |generic: &Polynomial| -> Result<Poly> {
            let mut terms = Vec::new();
            for (coefficient, exponents) in self.load(generic, &names)?.terms() {
                let scale = self.constant(coefficient.clone());
                let powers = values.iter().zip(exponents).map(|(value, &e)| (value, e.into()));
                terms.push(self.product([(&scale, 1)].into_iter().chain(powers))?);
            }
            Ok(self.sum(&terms))
        };
        Ok([substitute(&step.cofactors.left)?, substitute(&step.cofactors.right)?])
    }

    /// The constant times the discarded factors.
    fn multiplier(&self, identity: &Identity) -> Result<Poly> {
        let mut product = identity.constant.clone();
        for (own, power) in &identity.discarded {
            let factor = self.load(&own.factor, &self.names)?;
            product = self.product([(&product, 1), (&factor, *power)])?;
        }
        Ok(product)
    }

    /// A stored polynomial, in the variables of these names.
    fn load(&self, stored: &Polynomial, names: &[String]) -> Result<Poly> {
        self.spend(stored.term_count() * (1 + names.len() as u64 / 16))?;
        let mut positions = Vec::new();
        for name in stored.variables() {
            match names.iter().position(|known| known == name) {
                Some(position) if !positions.contains(&position) => positions.push(position),
                _ => return Err(unusable(&format!("the variable {name:?} is out of place"))),
            }
        }
        let mut terms = Vec::new();
        for block in stored.blocks() {
            let block = block.map_err(|why| unusable(&why.to_string()))?;
            for (coefficient, exponents) in block.iter() {
                let mut monomial = vec![0; names.len()];
                for (&position, &exponent) in positions.iter().zip(exponents) {
                    monomial[position] = bounded_power(exponent.into())? as Exponent;
                }
                terms.push((load_integer(coefficient), monomial));
            }
        }
        Ok(Poly::from_terms(names.len(), terms))
    }

    fn constant(&self, value: Integer) -> Poly {
        Poly::constant(self.names.len(), value)
    }

    fn sum(&self, summands: &[Poly]) -> Poly {
        let terms = summands.iter().flat_map(Poly::terms);
        Poly::from_terms(self.names.len(), terms.map(|(c, monomial)| (c.clone(), monomial)))
    }

    fn product<'p>(&self, powers: impl IntoIterator<Item = (&'p Poly, u32)>) -> Result<Poly> {
        let mut product = self.constant(Integer::ONE);
        for (factor, power) in powers {
            for _ in 0..power {
                product = self.multiply(&product, factor)?;
            }
        }
        Ok(product)
    }

    fn multiply(&self, f: &Poly, g: &Poly) -> Result<Poly> {
        let words = |poly: &Poly| -> u64 {
            poly.terms().map(|(c, _)| 1 + c.unsigned_abs().bit_len() as u64 / 64).sum()
        };
        self.spend(words(f).saturating_mul(words(g)).max(LEAST_WORK))?;
        let product = self.cx.cas()?.multiply(f, g)?;
        let bytes = product.term_count() * (TERM_BYTES + self.names.len() * size_of::<Exponent>());
        self.cx.require_room("expanding the proof", bytes as u64)?;
        Ok(product)
    }

    fn spend(&self, work: u64) -> Result<()> {
        self.work.set(self.work.get().saturating_add(work));
        at_most(MAX_WORK, self.work.get(), "products of terms or more")?;
        self.cx.checkpoint()
    }
}
