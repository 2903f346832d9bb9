//! The polynomial of a distance: that of a circuit, or what stands in for it.

use dashu_int::ops::BitTest;
use itertools::Itertools;

use super::Source;
use super::circuits::closed_by;
use super::values::Values;
use crate::algebra::real::{Ball, RealRoot, dense};
use crate::algebra::{Exponent, Integer, Poly, Rational};
use crate::base::{Cause, Context, Job, Result, message};
use crate::circuit::{Specialize, Specialized};
use crate::localize::Framework;
use crate::rigidity::operations::separating_pairs;
use crate::rigidity::{Edge, Graph};

/// Roots are isolated for circuits whose degree in an edge is about 2 to this power, or less.
const MOST_DOUBLINGS: usize = 8;

/// The most bars whose lengths are varied at once.
const MOST_VARIED: usize = 6;

/// The most distances that are recognised as fractions, and the precision at which that ends.
const MOST_FRACTIONS: usize = 256;
const MOST_FRACTION_BITS: u32 = 4096;

/// A polynomial that all the distances satisfy.
pub(super) struct Found {
    pub polynomial: Poly,
    pub source: Source,
    pub probabilistic: bool,
    /// Each with whether it is attained.
    pub roots: Vec<(RealRoot, bool)>,
}

/// The first that serves of: the bar, a circuit, the limit of a circuit, the placements.
pub(super) fn polynomial(
    framework: &Framework,
    pair: Edge,
    values: &mut Values,
    cx: &Context,
) -> Result<Found> {
    let graph = framework.graph();
    let length = |edge| graph.position(edge).map(|bar| framework.bars()[bar].squared.clone());
    let no_root =
        || Cause::Internal.fault("a distance in a placement is no root of its polynomial");
    if let Some(squared) = length(pair) {
        return values.offer(with_roots(&[squared]), Source::Bar, false)?.ok_or_else(no_root);
    }
    let put_in = |circuit: &Graph, varied: &[Edge]| -> Result<Specialized> {
        require_reach(circuit)?;
        let set = circuit.edges().iter().filter(|edge| !varied.contains(edge));
        let set: Vec<_> = set.filter_map(|&edge| Some((edge, length(edge)?))).collect();
        Specialize::new(circuit, &set).work(cx)
    };

    let (mut vanishing, mut obstacle) = (None, None);
    for circuit in closed_by(&graph, pair, cx) {
        match put_in(&circuit, &[]) {
            Ok(found) if found.poly.is_zero() => vanishing = vanishing.or(Some(circuit)),
            Ok(Specialized { poly, probabilistic, .. }) => {
                let found = values.offer(poly, Source::Circuit(circuit), probabilistic)?;
                return found.ok_or_else(no_root);
            }
            Err(fault) if fault.cause().is_limit() => obstacle = obstacle.or(Some(fault)),
            Err(other) => return Err(other),
        }
    }

    // An isolated solution survives a small change of the lengths, so its distance is a root of
    // the limit. Whether that covers every real placement is seen from the placements.
    if let Some(circuit) = &vanishing {
        let bars = circuit.without(pair);
        let several = (2..=MOST_VARIED).filter_map(|count| bars.edges().get(..count));
        for varied in bars.edges().chunks(1).chain(several) {
            let Specialized { free, mut poly, probabilistic } = match put_in(circuit, varied) {
                Err(fault) if fault.cause().is_limit() => break,
                found => found?,
            };
            if poly.is_zero() {
                continue;
            }
            for (variable, &edge) in free.edges().iter().enumerate() {
                poly = length(edge).map(|at| lowest_order(&poly, variable, &at)).unwrap_or(poly);
            }
            let places: Vec<_> = free.edges().iter().map(|&e| (e == pair).then_some(0)).collect();
            let source =
                Source::Limit { circuit: circuit.clone(), bars: varied.iter().copied().collect() };
            let poly = poly.rename(1, &places).into_primitive().1;
            if let Some(found) = values.offer(poly, source, probabilistic)? {
                return Ok(found);
            }
        }
    }

    if let Some(fractions) = values.fractions()? {
        let found = values.offer(with_roots(&fractions), Source::Placements, false)?;
        return found.ok_or_else(no_root);
    }
    let vanish = "with these lengths the polynomials of the circuits that the pair closes vanish";
    let fault = obstacle.unwrap_or_else(|| Cause::Undecided.fault(vanish));
    Err(fault
        .reword(|why| message![why, "\n`eliminant localize` lists the placements without it."]))
}

fn require_reach(circuit: &Graph) -> Result<()> {
    let n = circuit.vertices().len();
    // A separating pair halves the degree, and there are fewer than n / 2 of them.
    if n <= 2 * (MOST_DOUBLINGS + 1) && n - 3 - separating_pairs(circuit)?.len() <= MOST_DOUBLINGS {
        return Ok(());
    }
    Err(Cause::Size.fault(format!(
        "the polynomial of this distance is beyond reach: the smallest circuit found for the pair \
         has {n} vertices, and roots are isolated up to a degree of about {}.",
        1 << MOST_DOUBLINGS
    )))
}

/// The first Taylor coefficient that is not zero, up to a constant, of a polynomial that is not.
fn lowest_order(poly: &Poly, variable: usize, at: &Rational) -> Poly {
    let degree = usize::from(poly.degrees()[variable]);
    let denominator = Integer::from(at.denominator().clone());
    let derivative = |order: usize| {
        let mut terms = Vec::new();
        for (coefficient, exponents) in poly.terms() {
            let mut rest = exponents.to_vec();
            let power = usize::from(std::mem::take(&mut rest[variable]));
            if let Some(left) = power.checked_sub(order) {
                let falling = (left + 1..=power).fold(coefficient.clone(), |c, k| c * k);
                let scale = at.numerator().pow(left) * denominator.pow(degree - left);
                terms.push((falling * scale, rest));
            }
        }
        Poly::from_terms(poly.variables(), terms)
    };
    (0..degree).map(derivative).find(|found| !found.is_zero()).unwrap_or_else(|| derivative(degree))
}

fn with_roots(roots: &[Rational]) -> Poly {
    let times = |product: Vec<Integer>, root: &Rational| {
        dense::product(&product, &[-root.numerator(), root.denominator().clone().into()])
    };
    let dense = roots.iter().fold(vec![Integer::ONE], times);
    let terms = dense.into_iter().enumerate().map(|(power, c)| (c, [power as Exponent]));
    Poly::from_terms(1, terms).into_primitive().1
}

/// The simplest fraction in a ball, if it is far simpler than chance would make it.
fn fraction(ball: &Ball, bits: u32) -> Option<Rational> {
    let (lower, upper) = (ball.lower(), ball.upper());
    let simplest = match ball.contains_zero() {
        true => Rational::ZERO,
        false if lower == upper => lower,
        false => Rational::simplest_in(lower, upper),
    };
    let size = simplest.numerator().bit_len() + simplest.denominator().bit_len();
    (size <= bits as usize / 2).then_some(simplest)
}

impl Values<'_> {
    fn offer(
        &mut self,
        polynomial: Poly,
        source: Source,
        probabilistic: bool,
    ) -> Result<Option<Found>> {
        let roots = self.among_roots(&polynomial)?;
        Ok(roots.map(|roots| Found { polynomial, source, probabilistic, roots }))
    }

    /// The distinct values, if all seem to be fractions, as in a network with redundant bars.
    fn fractions(&mut self) -> Result<Option<Vec<Rational>>> {
        loop {
            let all = self.attained.values.iter().map(|ball| fraction(ball, self.bits));
            if let Some(all) = all.collect::<Option<Vec<_>>>() {
                let distinct = all.into_iter().unique().take(MOST_FRACTIONS + 1).collect_vec();
                return Ok((distinct.len() <= MOST_FRACTIONS).then_some(distinct));
            } else if self.bits >= MOST_FRACTION_BITS || self.attained.values.len() > MOST_FRACTIONS
            {
                return Ok(None);
            }
            self.refine()?;
        }
    }
}
