//! Whether somebody's polynomial is a circuit polynomial, and if not, what is wrong with it.

mod differences;
mod factors;
mod membership;
mod reference;
mod report;
mod verdict;

use std::cmp::Reverse;

use membership::Membership;
use reference::Reference;
pub use verdict::{Diagnosis, Difference, Fraction, Rejection, Verdict};

use super::cayley::{embed, names};
use super::degree::total_degree;
use super::info::within_reach;
use super::{Options, Summary, cayley};
use crate::algebra::stored::Sealed;
use crate::algebra::{Integer, Poly, line};
use crate::base::{Cause, Fault, Result, unstorable};
use crate::rigidity::matroid::require_circuit;
use crate::rigidity::symmetry::isomorphism;
use crate::rigidity::{Graph, Vertex, find_circuit, is_sparse};

/// Past this degree, neither a line nor a factorization is found in reasonable time.
const MOST_DEGREE: u32 = 256;

/// The choices of [`verify`]. Start from `VerifyOptions::default()`.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct VerifyOptions<'a> {
    /// The circuit that the polynomial is said to belong to. By default it is the support.
    pub circuit: Option<&'a Graph>,
    /// What the polynomial is to be divided by, so that coefficients are reported as their author
    /// wrote them.
    pub denominator: Option<&'a Integer>,
    /// How the circuit polynomial is computed, and within what memory. Its `tree` is not used.
    pub compute: Options<'a>,
}

/// Judges whether a polynomial in the squared lengths of the edges of `graph` is a non-zero
/// constant times a circuit polynomial.
pub(crate) fn verify(graph: &Graph, poly: Poly, options: &VerifyOptions) -> Result<Verdict> {
    options.circuit.map(require_circuit).transpose()?;
    let subject = Subject::new(graph, poly, options)?;
    let verdict = if subject.support.edges().is_empty() {
        rejected(Diagnosis::Constant(subject.constant.clone()), None)
    } else if let Err(why) = require_circuit(&subject.support) {
        subject.judge_off_circuit(&why, options.circuit)?
    } else {
        subject.judge_on_circuit()?
    };
    match options.circuit {
        Some(claimed) => hold_to_claim(verdict, claimed),
        None => Ok(verdict),
    }
}

/// The polynomial under judgement, which is `constant · poly`.
struct Subject<'a> {
    /// The edges that occur, which are the variables of `poly`.
    support: Graph,
    /// Primitive, with a positive first coefficient.
    poly: Poly,
    constant: Fraction,
    cx: crate::base::Context<'a>,
    // TEMPORARY: use `cx`.
    options: Options<'a>,
}

impl<'a> Subject<'a> {
    fn new(graph: &Graph, poly: Poly, options: &VerifyOptions<'a>) -> Result<Self> {
        let (variables, edges) = (poly.variables(), graph.edges().len());
        if variables != edges {
            return Err(Cause::Invalid.fault(format!(
                "the polynomial has {variables} variables, and the graph has {edges} edges"
            )));
        }
        let denominator = options.denominator.cloned().unwrap_or(Integer::ONE);
        if denominator.is_zero() {
            return Err(Cause::Invalid.fault("the denominator of the polynomial is 0"));
        }
        let support = cayley::support(&poly, graph);
        let poly = if support == *graph { poly } else { embed(&poly, graph, &support) };
        let (content, poly) = poly.into_primitive();
        let constant = Fraction::new(content, denominator);
        Ok(Self {
            support,
            poly,
            constant,
            cx: options.compute.context(),
            options: Options { tree: None, ..options.compute },
        })
    }

    fn report(&self, stage: &str) {
        self.cx.progress(stage, 0, 0);
    }

    fn judge_on_circuit(&self) -> Result<Verdict> {
        let reference = match within_reach(Reference::new(&self.support, &self.options))? {
            Ok(reference) => reference,
            Err(obstacle) => return self.judge_without_reference(&obstacle),
        };
        self.report("comparing");
        if reference.equals(&self.support, &self.poly)? {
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
    fn judge_without_reference(&self, obstacle: &str) -> Result<Verdict> {
        let circuit = Some(self.support.clone());
        let error_bits = match self.membership()? {
            Membership::Probable { error_bits } => error_bits,
            Membership::Refuted(field) => return Ok(rejected(self.non_zero(field), circuit)),
        };
        // The rest of that message is advice for `compute`.
        let obstacle = obstacle.lines().next().unwrap_or_default().trim_end_matches('.');
        let degree = self.poly.degree();
        let expected = within_reach(total_degree(&self.support))?.ok();
        let excluded = if !self.is_homogeneous() {
            Some(Diagnosis::NotHomogeneous)
        } else {
            expected.filter(|&own| own != u64::from(degree)).map(|own| self.wrong_degree(own))
        };
        self.report("looking for a line");
        let on_line =
            excluded.is_none() && degree <= MOST_DEGREE && line::witness(&self.poly).is_some();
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
                return Err(Cause::Memory.fault(format!(
                    "undecided: the polynomial vanishes at random planar configurations, but no \
                     line shows that it is irreducible, and it is too large to factor. Nor can it \
                     be compared, since {obstacle}. Raise --max-memory if the machine has more"
                )));
            }
        }
        let sealed = Sealed::new(&self.poly, &names(&self.support)).map_err(unstorable)?;
        let summary = Summary {
            circuit: self.support.clone(),
            terms: self.poly.term_count() as u64,
            degree,
            edge_degrees: sealed.degrees,
            digest: sealed.digest.to_string(),
        };
        let (constant, obstacle) = (self.constant.clone(), obstacle.into());
        Ok(Verdict::Probable { summary, constant, error_bits, obstacle })
    }

    /// The verdict is certain, but a factor or a stray term may explain the support.
    fn judge_off_circuit(&self, why: &Fault, claimed: Option<&Graph>) -> Result<Verdict> {
        if !is_sparse(&self.support) {
            let vanishes = matches!(self.membership()?, Membership::Probable { .. });
            let inside = claimed.filter(|claimed| claimed.union(&self.support) == self.support);
            let stressed = if vanishes { self.stressed_circuit()? } else { None };
            let mut suspects: Vec<Graph> = Vec::new();
            for circuit in [inside.cloned(), stressed, self.commonest_circuit()] {
                suspects.extend(circuit.filter(|circuit| !suspects.contains(circuit)));
            }
            for circuit in &suspects {
                let Ok(reference) = within_reach(Reference::new(circuit, &self.options))? else {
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
        let why = why.to_string();
        let why = why.split_once(": ").map_or(&*why, |(_, reasons)| reasons).into();
        Ok(rejected(Diagnosis::NotACircuit { support: self.support.clone(), why }, None))
    }

    /// The first circuit that forms as edges are taken by how many terms have them. Stray
    /// variables come last, and so stay out of it.
    fn commonest_circuit(&self) -> Option<Graph> {
        let mut counts: Vec<_> = self.support.edges().iter().map(|&edge| (0u64, edge)).collect();
        for (_, exponents) in self.poly.terms() {
            counts.iter_mut().zip(exponents).for_each(|(count, &e)| count.0 += u64::from(e > 0));
        }
        counts.sort_unstable_by_key(|&(count, edge)| (Reverse(count), edge));
        let first = |n: usize| -> Graph { counts.iter().take(n).map(|count| count.1).collect() };
        let sizes: Vec<_> = (0..counts.len()).collect();
        find_circuit(&first(sizes.partition_point(|&n| is_sparse(&first(n)))))
    }

    fn is_homogeneous(&self) -> bool {
        let degree = self.poly.degree();
        self.poly.terms().all(|(_, e)| e.iter().map(|&e| u32::from(e)).sum::<u32>() == degree)
    }

    fn wrong_degree(&self, expected: u64) -> Diagnosis {
        Diagnosis::WrongDegree { found: self.poly.degree().into(), expected }
    }
}

fn rejected(diagnosis: Diagnosis, circuit: Option<Graph>) -> Verdict {
    Verdict::Rejected(Box::new(Rejection { diagnosis, circuit, digest: None, claimed: None }))
}

/// The polynomial of one circuit is not that of another, however good it is.
fn hold_to_claim(verdict: Verdict, claimed: &Graph) -> Result<Verdict> {
    let (Summary { circuit, digest, .. }, proved) = match verdict {
        Verdict::Rejected(mut rejection) => {
            rejection.claimed = Some(claimed.clone());
            return Ok(Verdict::Rejected(rejection));
        }
        Verdict::Verified { summary, .. } if summary.circuit != *claimed => (summary, true),
        Verdict::Probable { summary, .. } if summary.circuit != *claimed => (summary, false),
        agreed => return Ok(agreed),
    };
    let diagnosis = match relabelling(&circuit, claimed)? {
        Some(map) => Diagnosis::Relabelled { map, proved },
        None => Diagnosis::OtherCircuit { proved },
    };
    let (circuit, digest, claimed) =
        (Some(circuit), proved.then_some(digest), Some(claimed.clone()));
    Ok(Verdict::Rejected(Box::new(Rejection { diagnosis, circuit, digest, claimed })))
}

/// An isomorphism. The likely slips come first: labels that are only shifted, or two swapped.
fn relabelling(from: &Graph, to: &Graph) -> Result<Option<Vec<[Vertex; 2]>>> {
    let Some(any) = isomorphism(from, to)? else { return Ok(None) };
    let (old, in_order) = (from.vertices(), to.vertices());
    let swaps = (0..old.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
    let simple = [(0, 0)].into_iter().chain(swaps).find_map(|(i, j)| {
        let mut new = in_order.clone();
        new.swap(i, j);
        (from.relabel(|v| new[old.partition_point(|&u| u < v)]) == *to).then_some(new)
    });
    let new = simple.unwrap_or_else(|| any.into_values().collect());
    Ok(Some(old.into_iter().zip(new).map(<[Vertex; 2]>::from).collect()))
}
