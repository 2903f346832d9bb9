//! One resultant of a tree: from two polynomials in the ideal to the factor that is kept.

use eliminant_certificates::Polynomial;
use eliminant_certificates::circuit::{self as format, Cofactors, Discarded, Resultant};

use super::Summary;
use super::cayley::{embed, names, nonvanishing, support, usual_factors};
use super::degree::resultant_degree;
use crate::algebra::kernel::line::{self, Line, Survey};
use crate::algebra::kernel::{Elimination, Obstacle, Quotient};
use crate::algebra::size::monomials_within;
use crate::algebra::stored::{Sealed, store, store_in_ring, store_integer};
use crate::algebra::sylvester::Identity;
use crate::algebra::{Integer, Poly};
use crate::base::{
    Cause, Context, Fault, Place, Result, Setting, bytes_in_words, message, unstorable,
};
use crate::rigidity::{Edge, Graph, Tree, is_sparse};

/// The share of its possible monomials that a resultant is taken to have. The published ones have
/// from 1 in 4 to 1 in 120.
const DENSITY: f64 = 1.0 / 16.0;

/// The memory of one term at its peak, in our own types and in a CAS that factors.
const KERNEL_BYTES: f64 = 150.0;
const CAS_BYTES: f64 = 250.0;

/// How each resultant is computed. The polynomial is the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Our own kernels, with no factoring where a witness makes it needless.
    #[default]
    Tuned,
    /// Algorithm 2 of Malić and Streinu on the CAS alone.
    Cas,
}

/// The polynomial of a node.
pub(super) enum Kept {
    /// For a parent to use, with the edges that are the variables of its ring.
    Inner(Poly, Graph),
    /// What is reported of the root, and the proof that it is irreducible.
    Root(Summary, format::Line),
}

/// A kept factor as the certificate stores it, and as the rest of the job needs it.
type Stored = (Polynomial, Kept);

fn root(graph: &Graph, sealed: Sealed, line: &Line) -> Stored {
    let [point, direction] =
        [&line.point, &line.direction].map(|vector| vector.iter().map(|&x| x.into()).collect());
    let summary = Summary::of(graph, &sealed);
    let line = format::Line { modulus: line::MODULUS.into(), point, direction };
    (sealed.polynomial, Kept::Root(summary, line))
}

/// resultant = constant · kept^multiplicity · ∏ discarded, in the step's ring.
struct Split<P> {
    constant: Integer,
    kept: P,
    multiplicity: u32,
    discarded: Vec<(Poly, u32)>,
}

/// A resultant that is about to be computed.
pub(super) struct Step<'a> {
    index: usize,
    operands: [usize; 2],
    edge: Edge,
    is_root: bool,
    graph: &'a Graph,
    /// The graph with the eliminated edge.
    ring: Graph,
    f: Poly,
    g: Poly,
    variable: usize,
    /// By Proposition 12.
    degree: u32,
    edge_bounds: Vec<u64>,
    identity: Identity,
    cx: &'a Context<'a>,
}

impl<'a> Step<'a> {
    pub fn new(
        tree: &'a Tree,
        index: usize,
        operands: [(usize, &(Poly, Graph)); 2],
        edge: Edge,
        cx: &'a Context,
    ) -> Result<Self> {
        let graph = &tree.nodes()[index].graph;
        let ring = graph.with(edge);
        let variable = graph.edges().partition_point(|&other| other < edge);
        let [f, g] = operands.map(|(_, (poly, own))| embed(poly, own, &ring));
        let (of_f, of_g) = (f.degrees(), g.degrees());
        let (r, s) = (u32::from(of_f[variable]), u32::from(of_g[variable]));
        let bound = |(&a, b)| u64::from(s) * u64::from(a) + u64::from(r) * u64::from(b);
        let mut edge_bounds: Vec<_> = of_f.iter().zip(of_g).map(bound).collect();
        edge_bounds.remove(variable);
        let identity = Identity::unless(&|| cx.is_cancelled(), r as usize, s as usize);
        cx.checkpoint()?;
        let identity = identity.ok_or_else(|| {
            Cause::Size.fault(format!(
                "the cofactors for eliminating {edge}, in which the operands have degrees {r} and \
                 {s}, are too large to write out; choose another tree"
            ))
        })?;
        let degree = resultant_degree([f.degree(), r], [g.degree(), s]);
        let (is_root, operands) = (index + 1 == tree.nodes().len(), operands.map(|(node, _)| node));
        Ok(Self {
            index,
            operands,
            edge,
            is_root,
            graph,
            ring,
            f,
            g,
            variable,
            degree,
            edge_bounds,
            identity,
            cx,
        })
    }

    /// The step as the certificate has it, and its polynomial.
    pub fn run(&self, method: Method) -> Result<(Resultant, Kept)> {
        let Split { constant, kept: (stored, kept), multiplicity, mut discarded } = match method {
            Method::Tuned => self.tuned()?,
            Method::Cas => self.by_cas()?,
        };
        if stored.variables() != names(self.graph) {
            return Err(self.unusable(&format!(
                "the factor of its resultant that is in the ideal has only the variables {}",
                stored.variables().join(", ")
            )));
        }
        // The order depends on nothing but the factors.
        discarded.sort_by_key(|(factor, _)| (factor.degree(), std::cmp::Reverse(factor.clone())));
        let discard = |(factor, multiplicity): (Poly, u32)| {
            let configuration = nonvanishing(&factor, &self.ring)
                .ok_or_else(|| Cause::Internal.fault("a discarded factor is in the ideal"))?;
            Ok(Discarded {
                factor: store(&factor, &names(&self.ring)).map_err(unstorable)?,
                multiplicity,
                configuration,
            })
        };
        let Identity { resultant, left, right, names } = &self.identity;
        let record = Resultant {
            left: self.operands[0] as u64,
            right: self.operands[1] as u64,
            edge: self.edge.ends(),
            degree: self.degree.into(),
            cofactors: Cofactors {
                resultant: store_in_ring(resultant, names).map_err(unstorable)?,
                left: store_in_ring(left, names).map_err(unstorable)?,
                right: store_in_ring(right, names).map_err(unstorable)?,
            },
            constant: store_integer(&constant),
            discarded: discarded.into_iter().map(discard).collect::<Result<_>>()?,
            multiplicity,
            kept: stored,
        };
        Ok((record, kept))
    }

    /// Algorithm 2 of Malić and Streinu.
    fn by_cas(&self) -> Result<Split<Stored>> {
        self.require_room(self.degree, CAS_BYTES)?;
        self.begin("resultant")?;
        let resultant = self.cx.cas()?.resultant(&self.f, &self.g, self.variable)?;
        self.finish(self.factor(Integer::ONE, resultant, Vec::new())?, None)
    }

    /// Lines show which of the usual factors divide the resultant, and whether the rest is
    /// irreducible. The kernels then expand only the rest, and the CAS factors it only if it must.
    fn tuned(&self) -> Result<Split<Stored>> {
        let candidates = usual_factors(self.graph, &self.ring);
        let generic = &self.identity.resultant;
        let cancel = || self.cx.is_cancelled();
        let &Self { ref f, ref g, variable, degree, .. } = self;
        let survey = (degree < line::MODULUS)
            .then(|| line::survey(f, g, variable, generic, degree as usize, &candidates, &cancel));
        self.cx.checkpoint()?;
        let Some(Survey { powers, witness }) = survey.flatten() else {
            return self.by_cas();
        };
        let discarded: Vec<_> =
            candidates.into_iter().zip(powers).filter(|(_, power)| *power > 0).collect();
        let degree =
            degree - discarded.iter().map(|(factor, power)| factor.degree() * power).sum::<u32>();

        let elimination = Elimination { f, g, variable, generic, divisors: &discarded };
        let progress = |done, total| self.report("resultant", done, total);
        let budget = || self.cx.budget(&progress);
        self.begin("resultant")?;
        // An irreducible root is the circuit polynomial, whose size was estimated before the first step.
        if self.is_root
            && let Some(line) = &witness
        {
            match elimination.seal(&names(&self.ring), &budget()) {
                Ok(Quotient { constant, primitive }) => {
                    let kept = root(self.graph, primitive, line);
                    return Ok(Split { constant, kept, multiplicity: 1, discarded });
                }
                Err(Obstacle::Memory) => return Err(self.out_of_memory()),
                Err(_) => self.cx.checkpoint()?,
            }
        }
        self.require_room(degree, if witness.is_some() { KERNEL_BYTES } else { CAS_BYTES })?;
        match elimination.expand(&budget()) {
            Ok(Quotient { constant, primitive }) if witness.is_some() => self
                .finish(Split { constant, kept: primitive, multiplicity: 1, discarded }, witness),
            Ok(Quotient { constant, primitive }) => {
                self.finish(self.factor(constant, primitive, discarded)?, None)
            }
            Err(Obstacle::Memory) => Err(self.out_of_memory()),
            Err(_) => self.cx.checkpoint().and_then(|()| self.by_cas()),
        }
    }

    /// Factors what is left of a resultant, and keeps the factors that are in the ideal.
    fn factor(
        &self,
        constant: Integer,
        rest: Poly,
        mut discarded: Vec<(Poly, u32)>,
    ) -> Result<Split<Poly>> {
        if rest.is_zero() {
            let why = "its resultant is zero, since the operands have a common factor";
            return Err(self.unusable(why));
        }
        self.begin("factoring")?;
        let factorization = self.cx.cas()?.factor(&rest)?;
        drop(rest);
        // A polynomial on an independent graph is not in the ideal. Some factor is, so a last one needs no test.
        let dependent = |(factor, _): &(Poly, u32)| !is_sparse(&support(factor, &self.ring));
        let (mut members, independent): (Vec<_>, Vec<_>) =
            factorization.factors.into_iter().partition(dependent);
        discarded.extend(independent);
        let mut tested = 0;
        while members.len() > 1 && tested < members.len() {
            self.cx.checkpoint()?;
            match nonvanishing(&members[tested].0, &self.ring) {
                Some(_) => discarded.push(members.remove(tested)),
                None => tested += 1,
            }
        }
        let constant = constant * factorization.constant;
        if members.len() == 1 {
            let (kept, multiplicity) = members.remove(0);
            return Ok(Split { constant, kept, multiplicity, discarded });
        }
        // On a dependent graph that is no circuit, several factors may be in the ideal. None can be discarded.
        let mut powers =
            members.iter().flat_map(|(factor, power)| std::iter::repeat_n(factor, *power as usize));
        let first = powers
            .next()
            .ok_or_else(|| Cause::Internal.fault("no factor of a resultant is in the ideal"))?;
        let kept = powers
            .try_fold(first.clone(), |product, factor| self.cx.cas()?.multiply(&product, factor))?;
        Ok(Split { constant, kept, multiplicity: 1, discarded })
    }

    fn finish(&self, split: Split<Poly>, witness: Option<Line>) -> Result<Split<Stored>> {
        let Split { constant, kept, multiplicity, discarded } = split;
        let kept = if self.is_root {
            let poly = embed(&kept, &self.ring, self.graph);
            drop(kept);
            self.begin("writing the proof")?;
            keep(poly, self.graph, true, witness, self.cx)?
        } else {
            keep(kept, &self.ring, false, None, self.cx)?
        };
        Ok(Split { constant, kept, multiplicity, discarded })
    }

    /// Starts a stage, unless the job is cancelled.
    fn begin(&self, stage: &str) -> Result<()> {
        self.report(stage, 0, 0);
        self.cx.checkpoint()
    }

    fn report(&self, stage: &str, done: u64, total: u64) {
        self.cx.progress(&format!("eliminating {}: {stage}", self.edge), done, total);
    }

    fn require_room(&self, degree: u32, term_bytes: f64) -> Result<()> {
        let terms = DENSITY * monomials_within(degree.into(), self.edge_bounds.iter().copied());
        if terms * term_bytes <= self.cx.max_memory() as f64 {
            return Ok(());
        }
        let [needed, limit] = [terms * term_bytes, self.cx.max_memory() as f64].map(bytes_in_words);
        Err(self.too_large(format!(
            "has degree {}, and an estimated {terms:.0e} terms that need {needed}; the limit is \
             {limit}. Use the default tree and method, or raise ",
            self.degree
        )))
    }

    fn out_of_memory(&self) -> Fault {
        let limit = bytes_in_words(self.cx.max_memory() as f64);
        self.too_large(format!("outgrew its estimate and the limit of {limit}. Raise "))
    }

    fn too_large(&self, how: String) -> Fault {
        let Self { edge, index, .. } = self;
        let which = format!("the resultant that eliminates {edge} (node {index} of the tree) ");
        Cause::Memory.fault(message![which, how, Setting::MaxMemory])
    }

    fn unusable(&self, why: &str) -> Fault {
        let Self { edge, index, .. } = self;
        let why =
            format!("node {index} of the tree, which eliminates {edge}, cannot be used: {why}");
        Cause::Invalid.fault(why).about(Place::Setting(Setting::Tree))
    }
}

/// Stores a polynomial that is already expanded. A root is also hashed, and shown to be irreducible.
pub(super) fn keep(
    poly: Poly,
    graph: &Graph,
    is_root: bool,
    witness: Option<Line>,
    cx: &Context,
) -> Result<Stored> {
    if !is_root {
        return Ok((
            store(&poly, &names(graph)).map_err(unstorable)?,
            Kept::Inner(poly, graph.clone()),
        ));
    }
    let line = witness.or_else(|| line::witness(&poly, &|| cx.is_cancelled()));
    cx.checkpoint()?;
    let line =
        line.ok_or_else(|| Cause::Internal.fault("no line shows that the root is irreducible"))?;
    Ok(root(graph, Sealed::new(&poly, &names(graph)).map_err(unstorable)?, &line))
}
