//! What each method would do with a system, found without expanding anything in the parameters.

mod display;
#[cfg(test)]
mod tests;

use serde::Serialize;

use super::dixon::{Choices, Method, Proof, Sample, Shape};
use super::plan::{self, MATRIX_WORK, Outline, Survey};
use super::support::{Class, Support};
use crate::algebra::text::monomial_text;
use crate::algebra::{Exponent, Poly, Ring};
use crate::base::Result;

/// The supports of a system, and the matrix of each method. It prints as text, or as JSON.
///
/// Sizes and ranks are found at a seeded random point of the parameters.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The degree of the resultant in the coefficients of each equation, were they generic; `None`
    /// if the mixed volumes are too much work.
    pub bkk: Option<Vec<u64>>,
    /// Whether each coefficient is a parameter of its own.
    generic: bool,
    /// The support-interior points of all those that are not among them.
    interior_points: Option<Vec<String>>,
    /// The size of the matrix of `method`.
    matrix: Option<[usize; 2]>,
    /// The method that is tried first; `None` past the limits.
    method: Option<Method>,
    methods: Vec<Prospect>,
    /// How many monomials in the unknowns occur.
    monomials: usize,
    /// The unknowns, in the order in which Dixon's construction replaces them.
    pub order: Vec<String>,
    order_reason: String,
    /// `n-degree`, `corner-cut`, `almost corner-cut`, `unmixed` for any other that the equations
    /// share, or `mixed`.
    pub support: &'static str,
}

/// The best matrix of one method. What is `None` was too much work, or does not apply.
#[derive(Clone, Debug, Serialize)]
struct Prospect {
    /// Whether a maximal minor has no extraneous factor, for generic coefficients.
    exact: bool,
    /// In the coefficients, were they generic.
    extraneous_degree: Option<u64>,
    matrix: Option<[usize; 2]>,
    method: Method,
    monomial: Option<String>,
    proof: Option<Proof>,
    rank: Option<usize>,
    theorem: Option<&'static str>,
    translations: Option<Vec<String>>,
}

/// What the methods are judged against.
struct Theory<'a> {
    survey: &'a Survey<'a>,
    supports: &'a [Support],
    unknowns: &'a [String],
    /// `None` for mixed supports.
    class: Option<Class>,
    generic: bool,
    /// The total degree of the resultant.
    degree: Option<u64>,
}

impl Theory<'_> {
    /// The rank of the same construction with generic coefficients, or a bound on it.
    fn generic_rank(&self, outline: &Outline) -> Option<usize> {
        if self.generic {
            return Some(outline.shape.size().0);
        }
        let sample = Sample::generic(self.supports);
        let work = &mut self.survey.meter.work(MATRIX_WORK / 4);
        let shape = match &outline.multiplier {
            None => sample.dixon(&outline.order, work)?[0],
            Some((placement, _)) => {
                sample.multiplier(&sample.multiples(&outline.order, placement, work)?, work)?
            }
        };
        Some(shape.size().0)
    }

    fn exact_size(&self) -> Option<u64> {
        self.supports[0].exact_size(self.survey.order())
    }

    /// The shape that section 5 gives a generic matrix which is too large to sample.
    fn predicted(&self, method: Method) -> Option<Shape> {
        let is_square = matches!(self.class?, Class::NDegree | Class::CornerCut);
        let size = self.exact_size().filter(|_| is_square && self.generic)?;
        let copies = if method == Method::Dixon { 1 } else { self.supports.len() };
        let size = usize::try_from(size).ok()?.checked_mul(copies)?;
        Some(Shape { rows: size, columns: size, rank: Some(size), proof: Proof::Unknown })
    }

    fn theorem(&self, method: Method) -> &'static str {
        match (self.class.filter(|_| self.exact_size().is_some()), method) {
            (None, _) => "a count of degrees",
            (_, Method::DixonMultiplier) => "Theorem 3.6",
            (Some(Class::NDegree), _) => "Proposition 5.1",
            (Some(Class::CornerCut), _) => "Theorem 5.2",
            _ => "Theorem 5.3",
        }
    }

    fn judge(&self, method: Method, outline: Option<&Outline>) -> Prospect {
        let may_predict = method == Method::Dixon || self.survey.choices.monomial.is_none();
        let predicted = self.predicted(method).filter(|_| may_predict);
        let shape = outline.map(|outline| outline.shape).or(predicted);
        let own_rank = shape.map(|shape| shape.size().0);
        let generic_rank = outline.map_or(own_rank, |outline| self.generic_rank(outline));
        // An entry of the Dixon matrix has degree 1 in the coefficients of each equation.
        let weight = if method == Method::Dixon { self.supports.len() as u64 } else { 1 };
        let extraneous_degree = (generic_rank.filter(|&rank| rank > 0).zip(self.degree))
            .map(|(rank, degree)| (rank as u64).saturating_mul(weight).saturating_sub(degree));
        let exact = extraneous_degree == Some(0) && own_rank == generic_rank;
        let placement = outline.and_then(|outline| Some(&outline.multiplier.as_ref()?.0));
        let text = |exponents: &Vec<Exponent>| monomial_text(exponents, self.unknowns);
        Prospect {
            method,
            matrix: shape.map(|shape| [shape.rows, shape.columns]),
            rank: shape.and_then(|shape| shape.rank).or(predicted.and_then(|shape| shape.rank)),
            exact,
            theorem: exact.then(|| self.theorem(method)),
            extraneous_degree,
            monomial: placement.map(|placement| text(&placement.monomial)),
            translations: placement.map(|own| own.translations.iter().map(text).collect()),
            proof: shape.map(|shape| shape.proof).filter(|&proof| proof != Proof::Unknown),
        }
    }
}

fn order_reason(survey: &Survey) -> String {
    let tried = survey.dixon.len();
    let proposed = survey.proposed.iter().any(|order| order == survey.order());
    match (&survey.choices.order, proposed) {
        (Some(_), _) => "as asked".into(),
        _ if survey.order().len() == 1 => "there is no other".into(),
        _ if tried == 0 => "by the heuristic on the supports".into(),
        (_, true) => {
            format!("by the heuristic on the supports; none of {tried} orders tried is better")
        }
        (_, false) => format!("the best of {tried} orders tried, ahead of the heuristic's"),
    }
}

/// The equations are in the unknowns and then the parameters.
pub(super) fn explain(
    ring: Ring,
    equations: &[Poly],
    unknowns: &[String],
    choices: &Choices,
) -> Result<Explanation> {
    let survey = Survey::new(ring, equations, unknowns.len(), choices)?;
    let supports = &Support::of_each(equations, unknowns.len());
    let union = Support::of(equations, unknowns.len());
    let (order, bkk) = (survey.order(), Support::bkk(supports, &survey.meter));
    let multiplier = survey.multiplier()?;
    let theory = Theory {
        survey: &survey,
        supports,
        unknowns,
        class: Support::are_unmixed(supports).then(|| union.class().unwrap_or(Class::Other)),
        generic: plan::is_generic(equations, unknowns.len()),
        degree: (bkk.iter().flatten().try_fold(0_u64, |sum, &degree| sum.checked_add(degree)))
            .filter(|&degree| degree > 0),
    };
    let ranking = survey.ranking(&|| Ok(multiplier.clone()))?;
    let method = ranking.iter().find(|outline| outline.shape.fits()).map(Outline::method);
    let methods = vec![
        theory.judge(Method::Dixon, survey.dixon.first()),
        theory.judge(Method::DixonMultiplier, multiplier.first()),
    ];
    survey.meter.check()?;
    let interior = |closure: Support| {
        let absent = closure.points().iter().filter(|point| union.position(point).is_none());
        absent.map(|point| monomial_text(point, unknowns)).collect()
    };
    Ok(Explanation {
        order: order.iter().map(|&at| unknowns[at].clone()).collect(),
        order_reason: order_reason(&survey),
        bkk,
        support: match theory.class {
            None => "mixed",
            Some(Class::NDegree) => "n-degree",
            Some(Class::CornerCut) => "corner-cut",
            Some(Class::AlmostCornerCut(_)) => "almost corner-cut",
            Some(Class::Other) => "unmixed",
        },
        monomials: union.points().len(),
        interior_points: union.closure().map(interior),
        generic: theory.generic,
        matrix: methods.iter().find(|one| Some(one.method) == method).and_then(|one| one.matrix),
        method,
        methods,
    })
}
