//! The job of `eliminant localize`.

use super::anchors::Anchors;
use super::diagnosis::{self, Misfit};
use super::exact::{Exact, Point};
use super::fitted::Fit;
use super::plane::Shape;
use super::search::{Goal, Outcome};
use super::solve::exactly;
use super::{
    Anchor, Certainty, DIGITS, Framework, LIMIT, Localization, Localized, MAX_DIGITS, Placement,
    count, invalid,
};
use crate::base::{Cause, Context, Job, Result, Setting};

/// All real placements of a framework, once each up to congruence. The list is cut where it would
/// outgrow the context's memory.
///
/// ```
/// use eliminant::base::Context;
/// use eliminant::localize::{Certainty, Framework, Localize};
///
/// let bars = [(["a", "b"], 9), (["a", "c"], 16), (["b", "c"], 25), (["b", "d"], 16), (["c", "d"], 9)];
/// let framework = Framework::from_bars(&bars.map(|(ends, squared)| (ends, squared.into(), 0)))?;
/// let found = Context::default().run(Localize::new(&framework))?.found;
/// assert_eq!(found.placements.len(), 2);
/// assert_eq!(found.placements[1].points, [[0.0, 0.0], [3.0, 0.0], [0.0, 4.0], [3.0, 4.0]]);
/// assert_eq!(found.certainty, Certainty::Proved);
/// # Ok::<(), eliminant::base::Fault>(())
/// ```
///
/// # Errors
/// [`Cause::Flexible`] if the graph is flexible or the framework moves with these lengths, and
/// [`Cause::Invalid`] if the anchors contradict a bar. A limit if a rigid core is too large, or if
/// the search finds nothing within its budget. Lengths that no placement has are not a fault.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Localize<'a> {
    /// The bars.
    pub framework: &'a Framework,
    /// How far the length of a bar may be from the one given. `None` takes the lengths as exact.
    pub tolerance: Option<f64>,
    /// Vertices whose coordinates are known. The placements are then in their frame.
    pub anchors: &'a [Anchor],
    /// The most placements that are listed.
    pub limit: usize,
    /// The significant digits of [`Placement::decimals`].
    pub digits: u32,
}

impl<'a> Localize<'a> {
    /// For exact lengths without anchors: up to 1,000 placements, to 15 digits.
    pub fn new(framework: &'a Framework) -> Self {
        Self { framework, tolerance: None, anchors: &[], limit: LIMIT, digits: DIGITS }
    }

    pub(crate) fn find(&self, cx: &Context) -> Result<Localization> {
        let Self { framework, tolerance, anchors, limit, digits } = *self;
        if tolerance.is_some_and(|tolerance| !(tolerance.is_finite() && tolerance >= 0.0)) {
            let why = "the tolerance must be a number that is not negative";
            return Err(invalid(Setting::Tolerance, why));
        } else if limit == 0 {
            return Err(invalid(Setting::Limit, "the limit must be at least 1"));
        } else if !(1..=MAX_DIGITS).contains(&digits) {
            let why = format!("the digits must be between 1 and {MAX_DIGITS}");
            return Err(invalid(Setting::Digits, why));
        }
        cx.progress("placing the vertices", 0, 0);
        let anchors = Anchors::new(framework, anchors)?;
        let part = anchors.brace(framework, tolerance)?;
        diagnosis::require_rigid(&part, cx)?;
        if tolerance.is_some() && !(1e-100..=1e100).contains(&part.scale()) {
            let why = "with a tolerance, the longest bar must be between 1e-100 and 1e100";
            return Err(Cause::Invalid.fault(why));
        }
        let fitting = cx.max_memory() / (part.order() as u64 * (400 + 4 * u64::from(digits)));
        let most = limit.min(usize::try_from(fitting.max(1)).unwrap_or(usize::MAX));

        let triangle = diagnosis::violated_triangle(&part, tolerance, cx);
        let place =
            |plane: &Exact, shapes: &[Shape<Point>]| plane.placements(shapes, &anchors, digits);
        let outcome = match (&triangle, tolerance) {
            (Some(_), Some(_)) => Outcome::empty(Certainty::Fitted),
            (Some(_), None) => Outcome::empty(Certainty::Proved),
            (None, Some(tolerance)) => {
                Fit { part: &part, anchors: &anchors, tolerance, limit: most, digits }.run(cx)?
            }
            (None, None) => {
                exactly(&part, Goal::List(most), 4 * digits.max(17), limit, &place, cx)?
            }
        };
        let mut placements = outcome.list;
        let complete = outcome.complete && placements.len() <= most;
        placements.truncate(most);
        // Coordinates that differ only by rounding must not decide the order.
        let near = tolerance.unwrap_or(0.0).max(1e-11 * part.scale());
        placements.sort_by_cached_key(|Placement { points, .. }| {
            Vec::from_iter(points.iter().flatten().map(|x| (x / near + 0.123).floor() as i64))
        });

        let misfit = triangle.map_or(Misfit::Search(outcome.dead_end), Misfit::Triangle);
        let explain = || cx.spell(diagnosis::explain(&part, &anchors, tolerance, misfit, cx));
        Ok(Localization {
            why_none: placements.is_empty().then(explain),
            placements,
            complete,
            // Anchors on a line tell mirror images apart, which the counts do not.
            complex: outcome.complex.filter(|_| anchors.base.len() != 2),
            generic: if anchors.base.len() < 2 { count::generic(&part, cx) } else { None },
            certainty: outcome.certainty,
        })
    }
}

impl Job for Localize<'_> {
    type Output = Localized;

    fn work(self, cx: &Context) -> Result<Localized> {
        Ok(Localized {
            found: self.find(cx)?,
            framework: self.framework.clone(),
            anchors: self.anchors.to_vec(),
            limit: (self.limit, cx.spell(Setting::Limit)),
        })
    }
}
