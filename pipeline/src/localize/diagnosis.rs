//! What is said when there are no placements, or infinitely many.

use super::anchors::Anchors;
use super::decimal::round_up;
use super::fitted::{Fit, worst_bar};
use super::part::{Part, abridge, rigid_sets};
use super::search::{BUDGET, DeadEnd};
use crate::algebra::Rational;
use crate::base::text::{counted, plural};
use crate::base::{Cause, Context, Message, Result, Setting, message};
use crate::rigidity::matroid::try_degrees_of_freedom;

/// Accepts a rigid graph, and tells a flexible one how it moves.
pub(super) fn require_rigid(part: &Part, cx: &Context) -> Result<()> {
    let freedom = try_degrees_of_freedom(&part.graph(), cx)?;
    if freedom == 0 {
        return Ok(());
    }
    let mut components = rigid_sets(&part.graph(), cx)?;
    components.sort_by_key(|component| usize::MAX - component.len());
    let parts = abridge(components.iter().map(|set| format!("{{{}}}", part.list(set))).collect());
    Err(Cause::Flexible.fault(format!(
        "the graph is flexible: it has {} of freedom, and needs {freedom} more {} between its {} \
         rigid parts, which are {parts}",
        counted(freedom, "degree"),
        plural(freedom, "bar", "bars"),
        components.len()
    )))
}

/// The triangle that is furthest from closing, of those that the tolerance cannot close.
pub(super) fn violated_triangle(
    part: &Part,
    tolerance: Option<f64>,
    cx: &Context,
) -> Option<String> {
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
        !cx.is_cancelled()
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

/// Why there is no placement, and a tolerance with which there is one if bars are redundant.
/// `cause` is what is known so far.
pub(super) fn explain(
    part: &Part,
    anchors: &Anchors,
    tolerance: Option<f64>,
    cause: Misfit,
    cx: &Context,
) -> Message {
    let worth_fitting =
        part.is_redundant() || tolerance.is_some() || matches!(cause, Misfit::Search(_));
    let nearest = if worth_fitting { nearest_fit(part, anchors, tolerance, cx) } else { None };
    let text = match (cause, nearest) {
        (Misfit::Triangle(text), _) => text,
        (Misfit::Search(_), Some((bar, misfit, _))) => format!(
            "the lengths do not fit together: in a least-squares fit the worst bar is {}, off by {}",
            part.describe(bar),
            format!("{misfit:.1e}").parse().unwrap_or(misfit),
        ),
        (Misfit::Search(Some(DeadEnd { placed, supports, .. })), None) => {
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
    let (measured, setting) = (". If the lengths were measured, ", Setting::Tolerance);
    match nearest {
        Some((.., enough)) if tolerance.is_some() => {
            message![text, ". ", setting, format!(" {enough} would do")]
        }
        Some((.., enough)) => message![text, measured, "try ", setting, format!(" {enough}")],
        None if tolerance.is_none() && part.is_redundant() => {
            message![text, measured, "give their accuracy with ", setting]
        }
        None => text.into(),
    }
}

pub(super) enum Misfit {
    Triangle(String),
    Search(Option<DeadEnd>),
}

/// The worst bar of the first fit that ever larger tolerances allow, its misfit, and a tolerance
/// that was seen to do.
fn nearest_fit(
    part: &Part,
    anchors: &Anchors,
    failed: Option<f64>,
    cx: &Context,
) -> Option<(usize, f64, f64)> {
    let attempt = |tolerance: f64| {
        let fit = Fit { part, anchors, tolerance, limit: 1, digits: 1 };
        let outcome = fit.attempt(1.0, BUDGET / 10, cx).ok()?;
        Some(worst_bar(part, &outcome.list.first()?.points))
    };
    let failed = failed.unwrap_or(0.0);
    let ladder =
        [1e-9, 1e-6, 1e-4, 1e-3, 1e-2, 3e-2, 0.1, 0.4].map(|share| round_up(share * part.scale()));
    let mut larger = ladder.into_iter().filter(|&tolerance| tolerance > failed);
    let (rung, (bar, misfit)) = larger.find_map(|rung| Some((rung, attempt(rung)?)))?;
    let tight = round_up((1.5 * misfit).max(failed).max(1e-12 * part.scale()));
    Some((bar, misfit, if tight < rung && attempt(tight).is_some() { tight } else { rung }))
}
