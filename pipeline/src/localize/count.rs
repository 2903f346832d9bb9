//! The number of complex placements, as a product over the steps of a plan.

use super::exact::Exact;
use super::framework::graph_of;
use super::part::Part;
use super::plan::{self, Step};
use super::plane::Plane;
use super::search::Search;
use crate::algebra::Integer;
use crate::base::Context;
use crate::rigidity::realizations::count_realizations;

/// The largest graph, or group with its pins, whose generic count is worth the time.
const MAX_COUNTED: usize = 12;

/// The count for generic lengths, up to congruence, if the graph is minimally rigid.
pub(super) fn generic(part: &Part, cx: &Context) -> Option<Integer> {
    if part.is_redundant() {
        return None;
    }
    if (4..=MAX_COUNTED).contains(&part.order()) {
        return count_realizations(&part.graph(), cx).ok().map(Integer::from);
    }
    let mut product = Integer::ONE;
    for step in plan::steps(part, cx)?.1 {
        for body in &step.bodies {
            // The distances of more than two hinges would not be generic for a group.
            product *= generic(&body.part, cx).filter(|_| body.hinges.len() == 2)? * 2u8;
        }
        product *= match step.joints.len() {
            0 => 1,
            1 => 2,
            _ => group(&step, cx)?,
        };
    }
    Some(if part.order() > 2 { product / 2u8 } else { product })
}

/// A fan of triangles stands for what the group is pinned to, and doubles the count at each pin.
fn group(step: &Step, cx: &Context) -> Option<u64> {
    let pins = &step.supports;
    if pins.len() + step.joints.len() > MAX_COUNTED {
        return None;
    }
    let fan = (0..pins.len()).flat_map(|i| pins[..i.min(2)].iter().map(move |&u| [pins[i], u]));
    let graph = graph_of(step.links.iter().map(|link| link.ends).chain(fan));
    Some((2 * count_realizations(&graph, cx).ok()?) >> (pins.len() - 2))
}

/// The count for these very lengths, if each step hangs on a bar or a triangle, so that the number
/// of its choices does not depend on the choices before it.
pub(super) fn actual(part: &Part, search: &mut Search<Exact>) -> Option<Integer> {
    let (_, steps) = plan::steps(part, search.plane.cx())?;
    let stands_alone = |step: &Step| {
        let plain = step.bodies.is_empty() && step.checks.is_empty();
        plain && step.links.len() == 2 * step.joints.len() && part.is_clique(&step.supports)
    };
    if !steps.iter().all(stands_alone) {
        return None;
    }
    let nowhere = vec![search.plane.origin(); part.order()];
    let (mut all, mut flat) = (Integer::ONE, Integer::ONE);
    for step in &steps {
        search.plane.cx().checkpoint().ok()?;
        let task = search.task(part, step, &nowhere, false, &[]);
        let [choices, collinear] = search.plane.census(&task)?;
        all *= choices;
        flat *= collinear;
    }
    // Each is paired with its mirror image, except those that lie on a line.
    Some((all + flat) / 2u8)
}
