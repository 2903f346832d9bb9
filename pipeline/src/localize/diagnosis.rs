//! What is said when there are no placements, or infinitely many.

use super::anchors::Anchors;
use super::fitted::worst_bar;
use super::part::{Part, abridge};
use super::search::BUDGET;
use super::solve::fit;
use crate::algebra::Rational;
use crate::base::{Cause, Result};
use crate::rigidity::{degrees_of_freedom, rigid_components};

/// The vertices of each largest rigid part.
pub(super) fn components(part: &Part) -> Vec<Vec<usize>> {
    let components = rigid_components(&part.graph());
    components.iter().map(|graph| graph.vertices().iter().map(|&v| v as usize).collect()).collect()
}

/// Accepts a rigid graph, and tells a flexible one how it moves.
pub(super) fn require_rigid(part: &Part) -> Result<()> {
    let freedom = degrees_of_freedom(&part.graph());
    if freedom == 0 {
        return Ok(());
    }
    let mut components = components(part);
    components.sort_by_key(|component| usize::MAX - component.len());
    let parts =
        abridge(components.iter().map(|part_of| format!("{{{}}}", part.list(part_of))).collect());
    let (degrees, bars) = if freedom == 1 { ("degree", "bar") } else { ("degrees", "bars") };
    Err(Cause::Invalid.fault(format!(
        "the graph is flexible: it has {freedom} {degrees} of freedom, and needs {freedom} more \
         {bars} between its {} rigid parts, which are {parts}",
        components.len()
    )))
}

/// The triangle that is furthest from closing, of those that the tolerance cannot close.
pub(super) fn violated_triangle(part: &Part, tolerance: Option<f64>) -> Option<String> {
    let mut worst: Option<(f64, [usize; 3], [usize; 3])> = None;
    part.triangles(&mut |[u, v, w]| {
        let [Some(a), Some(b), Some(c)] = [part.bar(u, v), part.bar(u, w), part.bar(v, w)] else {
            return true;
        };
        let [x, y, z] = [a, b, c].map(|bar| part.lengths[bar]);
        let excess = 2.0 * x.max(y).max(z) - (x + y + z);
        let rounding = 1e-12 * (x + y + z);
        let violated = match tolerance {
            Some(tolerance) => excess > 3.0 * tolerance + rounding,
            None if excess < -rounding => false,
            None => {
                let [x, y, z] = [a, b, c].map(|bar| &part.bars[bar].squared);
                (x + y - z).sqr() > Rational::from(4) * x * y
            }
        };
        if violated && worst.is_none_or(|worst| excess > worst.0) {
            worst = Some((excess, [u, v, w], [a, b, c]));
        }
        true
    });
    let (_, vertices, mut bars) = worst?;
    for i in 1..3 {
        if part.bars[bars[i]].squared > part.bars[bars[0]].squared {
            bars.swap(0, i);
        }
    }
    let [long, first, second] =
        bars.map(|bar| format!("{} of length {}", part.describe(bar), part.lengths[bar]));
    Some(format!(
        "the triangle {} cannot close: the bar {long} is longer than {first} and {second} together",
        part.list(&vertices)
    ))
}

/// The next number above with one significant digit.
pub(super) fn round_up(value: f64) -> f64 {
    let exponent = value.max(1e-300).log10().floor();
    let digit = (value / 10f64.powf(exponent)).floor() + 1.0;
    format!("{digit}e{exponent}").parse().unwrap_or(value)
}

/// Why there is no placement, and a tolerance with which there is one if bars are redundant.
/// `cause` is what is known so far.
pub(super) fn explain(
    part: &Part,
    anchors: &Anchors,
    tolerance: Option<f64>,
    cause: Misfit,
) -> String {
    let worth_fitting =
        part.is_redundant() || tolerance.is_some() || matches!(cause, Misfit::Search(_));
    let nearest = if worth_fitting { nearest_fit(part, anchors, tolerance) } else { None };
    let mut text = match (cause, nearest) {
        (Misfit::Triangle(text), _) => text,
        (Misfit::Search(_), Some((bar, misfit, _))) => format!(
            "the lengths do not fit together: in a least-squares fit the worst bar is {}, off by {}",
            part.describe(bar),
            format!("{misfit:.1e}").parse().unwrap_or(misfit),
        ),
        (Misfit::Search(Some((placed, supports))), None) => {
            let bars =
                placed.iter().flat_map(|&v| supports.iter().filter_map(move |&u| part.bar(u, v)));
            format!(
                "the lengths do not fit together: the search got furthest at {}, for which the \
                 bars {} leave no position",
                part.list(&placed),
                abridge(bars.map(|bar| part.describe(bar)).collect())
            )
        }
        (Misfit::Search(None), None) => "the lengths do not fit together".into(),
    };
    match nearest {
        Some((.., enough)) if tolerance.is_some() => {
            text += &format!(". --tolerance {enough} would do")
        }
        Some((.., enough)) => {
            text += &format!(". If the lengths were measured, try --tolerance {enough}")
        }
        None if tolerance.is_none() && part.is_redundant() => {
            text += ". If the lengths were measured, give their accuracy with --tolerance";
        }
        None => {}
    }
    text
}

pub(super) enum Misfit {
    Triangle(String),
    /// The vertices of the latest step that failed, and those that it hangs on.
    Search(Option<(Vec<usize>, Vec<usize>)>),
}

/// The worst bar of the first fit that ever larger tolerances allow, its misfit, and a tolerance
/// that was seen to do.
fn nearest_fit(part: &Part, anchors: &Anchors, failed: Option<f64>) -> Option<(usize, f64, f64)> {
    let attempt = |tolerance: f64| {
        let outcome = fit(part, anchors, tolerance, 1, 1, &[1.0], BUDGET / 10).ok()?;
        Some(worst_bar(part, &outcome.placements.first()?.points))
    };
    let failed = failed.unwrap_or(0.0);
    let ladder =
        [1e-9, 1e-6, 1e-4, 1e-3, 1e-2, 3e-2, 0.1, 0.4].map(|share| round_up(share * part.scale()));
    let mut larger = ladder.into_iter().filter(|&tolerance| tolerance > failed);
    let (rung, (bar, misfit)) = larger.find_map(|rung| Some((rung, attempt(rung)?)))?;
    let tight = round_up((1.5 * misfit).max(failed).max(1e-12 * part.scale()));
    Some((bar, misfit, if tight < rung && attempt(tight).is_some() { tight } else { rung }))
}
