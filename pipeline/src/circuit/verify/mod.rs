//! Whether somebody's polynomial is a circuit polynomial, and if not, what is wrong with it.

mod differences;
mod factors;
mod membership;
mod reference;
mod report;
mod slices;
mod stream;
mod verdict;

use std::cmp::Reverse;
use std::path::Path;

use itertools::Itertools;
use membership::Membership;
use reference::Reference;
pub use verdict::{Diagnosis, Difference, Fraction, Rejection, Verdict};

use super::cayley::{embed, names};
use super::degree::{MAX_DEGREE_PIECE_VERTICES, degree_in_reach};
use super::{Method, Summary, cayley, read_polynomial};
use crate::algebra::kernel::line;
use crate::algebra::stored::Sealed;
use crate::algebra::{Exponent, Integer, Poly};
use crate::base::memory::available_memory;
use crate::base::{Cause, Context, Job, Message, Place, Result, Setting, message, unstorable};
use crate::rigidity::matroid::{require_circuit, why_no_circuit};
use crate::rigidity::symmetry::isomorphism;
use crate::rigidity::{Graph, Vertex, find_circuit, is_sparse};

/// Past this degree, neither a line nor a factorization is found in reasonable time.
const MOST_DEGREE: u32 = 256;

/// Judges whether a polynomial in squared lengths is a non-zero constant times a circuit polynomial.
///
/// The question may stay [undecided](Cause::Undecided). The checker's part cannot be cancelled.
///
/// ```
/// use eliminant::algebra::Poly;
/// use eliminant::base::Context;
/// use eliminant::circuit::{Verdict, Verify};
///
/// let k4 = eliminant::rigidity::read_graph("k4")?;
/// let product = Poly::from_terms(6, [(1.into(), [1; 6])]);
/// let verdict = Context::default().run(Verify::new(&k4, product, 1.into()))?;
/// assert!(matches!(verdict, Verdict::Rejected(_)));
/// # Ok::<(), eliminant::base::Fault>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verify<'a> {
    source: Source<'a>,
    /// The circuit that the polynomial is said to belong to. By default it is the support.
    pub circuit: Option<&'a Graph>,
    /// How the circuit polynomial is computed.
    pub method: Method,
}

#[derive(Clone, Debug)]
enum Source<'a> {
    Given(&'a Graph, Poly, Integer),
    File(&'a Path),
}

impl<'a> Verify<'a> {
    /// Of `poly / denominator`, with one variable for each edge of `graph`.
    pub fn new(graph: &'a Graph, poly: Poly, denominator: Integer) -> Self {
        let source = Source::Given(graph, poly, denominator);
        Self { source, circuit: None, method: Method::default() }
    }

    /// Of a file that [`read_polynomial`] reads. The memory bound is on the computation: the file
    /// may take all that is free, as one too large to compute can still be tested.
    pub fn of_file(path: &'a Path) -> Self {
        Self { source: Source::File(path), circuit: None, method: Method::default() }
    }
}

impl Job for Verify<'_> {
    type Output = Verdict;

    fn work(self, cx: &Context) -> Result<Verdict> {
        let Self { source, circuit, method } = self;
        // Before a long file is read.
        let claim = circuit.map_or(Ok(()), |circuit| require_circuit(circuit, cx));
        claim.map_err(|fault| fault.at(Place::Setting(Setting::Circuit)))?;
        let subject = match source {
            Source::Given(graph, poly, below) => Subject::new(graph, poly, below, method, cx)?,
            Source::File(path) => {
                cx.progress("reading the polynomial", 0, 0);
                let room = available_memory().max(cx.max_memory());
                let read = read_polynomial(path, &cx.clone().with_max_memory(room))?;
                Subject::new(&read.support, read.poly, read.denominator, method, cx)?
            }
        };
        let verdict = if subject.support.edges().is_empty() {
            rejected(Diagnosis::Constant(subject.constant.clone()), None)
        } else if let Some(why) = why_no_circuit(&subject.support, cx)? {
            subject.judge_off_circuit(why, circuit)?
        } else {
            subject.judge_on_circuit()?
        };
        match circuit {
            Some(claimed) => hold_to_claim(verdict, claimed, cx),
            None => Ok(verdict),
        }
    }
}

/// The polynomial under judgement, which is `constant · poly`.
struct Subject<'a> {
    /// The edges that occur, which are the variables of `poly`.
    support: Graph,
    /// Primitive, with a positive first coefficient.
    poly: Poly,
    constant: Fraction,
    method: Method,
    cx: &'a Context<'a>,
}

impl<'a> Subject<'a> {
    fn new(
        graph: &Graph,
        poly: Poly,
        denominator: Integer,
        method: Method,
        cx: &'a Context,
    ) -> Result<Self> {
        let (variables, edges) = (poly.variables(), graph.edges().len());
        if variables != edges {
            return Err(Cause::Invalid.fault(format!(
                "the polynomial has {variables} variables, and the graph has {edges} edges"
            )));
        }
        if denominator.is_zero() {
            return Err(Cause::Invalid.fault("the denominator of the polynomial is 0"));
        }
        let support = cayley::support(&poly, graph);
        let poly = if support == *graph { poly } else { embed(&poly, graph, &support) };
        cx.checkpoint()?;
        let (content, poly) = poly.into_primitive();
        let constant = Fraction::new(content, denominator);
        Ok(Self { support, poly, constant, method, cx })
    }

    /// The terms in order. They end early if the job is cancelled.
    fn terms(&self) -> impl Iterator<Item = (&Integer, &[Exponent])> {
        let going = |index: usize| !index.is_multiple_of(1 << 16) || !self.cx.is_cancelled();
        self.poly.terms().enumerate().map_while(move |(index, term)| going(index).then_some(term))
    }

    fn report(&self, stage: &str) {
        self.cx.progress(stage, 0, 0);
    }

    fn judge_on_circuit(&self) -> Result<Verdict> {
        let reference = match Reference::new(&self.support, self.method, self.cx)? {
            Ok(reference) => reference,
            Err(obstacle) => return self.judge_without_reference(obstacle),
        };
        self.report("comparing");
        if reference.equals(&self.support, &self.poly, self.cx)? {
            let Reference { summary, certificate } = reference;
            let (constant, certificate) = (self.constant.clone(), Box::new(certificate));
            return Ok(Verdict::Verified { summary, constant, certificate });
        }
        let diagnosis = match self.membership()? {
            Membership::Probable { .. } => self
                .divide_by(&reference)?
                .unwrap_or_else(|| self.wrong_degree(reference.summary.degree.into())),
            Membership::Refuted(field) => match self.differences(&reference)? {
                Some(differences) => differences,
                None => self.non_zero(field),
            },
        };
        Ok(reference.rejected(diagnosis))
    }

    /// A member of the ideal on a circuit is a multiple of the circuit polynomial, so an
    /// irreducible member is that polynomial.
    fn judge_without_reference(&self, obstacle: Message) -> Result<Verdict> {
        let circuit = Some(self.support.clone());
        let error_bits = match self.membership()? {
            Membership::Probable { error_bits } => error_bits,
            Membership::Refuted(field) => {
                let named = self.differences_from_formula()?;
                return Ok(named.unwrap_or_else(|| rejected(self.non_zero(field), circuit)));
            }
        };
        let degree = self.poly.degree();
        let expected = degree_in_reach(&self.support, MAX_DEGREE_PIECE_VERTICES, self.cx)?;
        let excluded = if !self.is_homogeneous() {
            Some(Diagnosis::NotHomogeneous)
        } else {
            expected.filter(|&own| own != u64::from(degree)).map(|own| self.wrong_degree(own))
        };
        if excluded.is_none()
            && expected.is_some()
            && let Some(verdict) = self.verified_by_formula()?
        {
            return Ok(verdict);
        }
        self.report("looking for a line");
        let on_line = excluded.is_none()
            && degree <= MOST_DEGREE
            && line::witness(&self.poly, &|| self.cx.is_cancelled()).is_some();
        if !on_line {
            let factorization = self.factor()?;
            let multiple = factorization.as_ref().map(|found| self.multiple_among(found));
            if let Some(verdict) = multiple.transpose()?.flatten() {
                return Ok(verdict);
            }
            if let Some(diagnosis) = excluded {
                return Ok(rejected(diagnosis, circuit));
            }
            if !factorization.is_some_and(|found| matches!(found.factors[..], [(_, 1)])) {
                let why = "undecided: the polynomial vanishes at random planar configurations, but \
                    no line shows that it is irreducible, and it is too large to factor. Nor can it \
                    be compared, since ";
                let remedy = message![". Raise ", Setting::MaxMemory, " if the machine has more"];
                return Err(Cause::Undecided.fault(message![why, obstacle, remedy]));
            }
        }
        let sealed = Sealed::new(&self.poly, &names(&self.support)).map_err(unstorable)?;
        let summary = Summary::of(&self.support, &sealed);
        let (constant, obstacle) = (self.constant.clone(), self.cx.spell(obstacle));
        Ok(Verdict::Probable { summary, constant, error_bits, obstacle })
    }

    /// The verdict is certain, but a factor or a stray term may explain the support.
    fn judge_off_circuit(&self, why: String, claimed: Option<&Graph>) -> Result<Verdict> {
        if !is_sparse(&self.support) {
            let vanishes = matches!(self.membership()?, Membership::Probable { .. });
            let inside = claimed.filter(|claimed| claimed.union(&self.support) == self.support);
            let stressed = if vanishes { self.stressed_circuit()? } else { None };
            let suspects = [inside.cloned(), stressed, self.commonest_circuit()];
            for circuit in suspects.iter().flatten().unique() {
                let Ok(reference) = Reference::new(circuit, self.method, self.cx)? else {
                    continue;
                };
                let found = if vanishes {
                    self.divide_by(&reference)
                } else {
                    self.differences(&reference)
                };
                if let Some(diagnosis) = found? {
                    return Ok(reference.rejected(diagnosis));
                }
            }
            if vanishes
                && let Some(factorization) = self.factor()?
                && let Some(verdict) = self.multiple_among(&factorization)?
            {
                return Ok(verdict);
            }
        }
        Ok(rejected(Diagnosis::NotACircuit { support: self.support.clone(), why }, None))
    }

    /// The first circuit that forms as edges are taken by how many terms have them. Stray
    /// variables come last, and so stay out of it.
    fn commonest_circuit(&self) -> Option<Graph> {
        let mut counts: Vec<_> = self.support.edges().iter().map(|&edge| (0u64, edge)).collect();
        for (_, exponents) in self.terms() {
            counts.iter_mut().zip(exponents).for_each(|(count, &e)| count.0 += u64::from(e > 0));
        }
        counts.sort_unstable_by_key(|&(count, edge)| (Reverse(count), edge));
        let first = |n: usize| -> Graph { counts.iter().take(n).map(|count| count.1).collect() };
        let sizes: Vec<_> = (0..counts.len()).collect();
        find_circuit(&first(sizes.partition_point(|&n| is_sparse(&first(n)))))
    }

    fn is_homogeneous(&self) -> bool {
        let degree = self.poly.degree();
        self.terms().all(|(_, e)| e.iter().map(|&e| u32::from(e)).sum::<u32>() == degree)
    }

    fn wrong_degree(&self, expected: u64) -> Diagnosis {
        Diagnosis::WrongDegree { found: self.poly.degree().into(), expected }
    }
}

fn rejected(diagnosis: Diagnosis, circuit: Option<Graph>) -> Verdict {
    Verdict::Rejected(Box::new(Rejection { diagnosis, circuit, digest: None, claimed: None }))
}

/// The polynomial of one circuit is not that of another, however good it is.
fn hold_to_claim(verdict: Verdict, claimed: &Graph, cx: &Context) -> Result<Verdict> {
    let (Summary { circuit, digest, .. }, proved) = match verdict {
        Verdict::Rejected(mut rejection) => {
            rejection.claimed = Some(claimed.clone());
            return Ok(Verdict::Rejected(rejection));
        }
        Verdict::Verified { summary, .. } if summary.circuit != *claimed => (summary, true),
        Verdict::Probable { summary, .. } if summary.circuit != *claimed => (summary, false),
        agreed => return Ok(agreed),
    };
    let diagnosis = match relabelling(&circuit, claimed, cx)? {
        Some(map) => Diagnosis::Relabelled { map, proved },
        None => Diagnosis::OtherCircuit { proved },
    };
    let (circuit, digest, claimed) =
        (Some(circuit), proved.then_some(digest), Some(claimed.clone()));
    Ok(Verdict::Rejected(Box::new(Rejection { diagnosis, circuit, digest, claimed })))
}

/// An isomorphism. The likely slips come first: labels that are only shifted, or two swapped.
fn relabelling(from: &Graph, to: &Graph, cx: &Context) -> Result<Option<Vec<[Vertex; 2]>>> {
    let Some(any) = isomorphism(from, to, cx)? else { return Ok(None) };
    let (old, in_order) = (from.vertices(), to.vertices());
    let swaps = (0..old.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
    let simple =
        [(0, 0)].into_iter().chain(swaps).take_while(|_| !cx.is_cancelled()).find_map(|(i, j)| {
            let mut new = in_order.clone();
            new.swap(i, j);
            (from.relabel(|v| new[old.partition_point(|&u| u < v)]) == *to).then_some(new)
        });
    let new = simple.unwrap_or_else(|| any.into_values().collect());
    Ok(Some(old.into_iter().zip(new).map(<[Vertex; 2]>::from).collect()))
}
