//! The rigid part that holds a pair, in a framework that is flexible elsewhere.

use super::FIRST_BITS;
use crate::base::{Cause, Result};
use crate::localize::{Attained, Certainty, Framework, Options, attained};
use crate::rigidity::{Graph, degrees_of_freedom, rigid_components};

/// A framework in which a pair has the distances that it has in the whole, if `rest` can be placed.
pub(super) struct Holder {
    pub part: Framework,
    pub pair: [usize; 2],
    /// What is known of the other rigid parts. It has no values.
    pub rest: Attained,
}

/// Rigid parts that are hinged together with no cycle can be placed one by one. Whether a flexible
/// cycle closes is not decided.
pub(super) fn holder(framework: &Framework, pair: [usize; 2], options: &Options) -> Result<Holder> {
    let mut rest = Attained { values: Vec::new(), certainty: Certainty::Proved, why_none: None };
    let (graph, names) = (framework.graph(), framework.names());
    let freedom = degrees_of_freedom(&graph);
    if freedom == 0 {
        return Ok(Holder { part: framework.clone(), pair, rest });
    }
    let flexible = |why: &str| {
        let (plural, [a, b]) = (if freedom == 1 { "" } else { "s" }, pair.map(|v| &names[v]));
        Cause::Invalid.fault(format!(
            "the graph is flexible, with {freedom} degree{plural} of freedom, and {a} and {b} {why}"
        ))
    };
    let mut parts = rigid_components(&graph);
    let holds = |part: &Graph| pair.iter().all(|&v| part.vertices().contains(&(v as u64)));
    let place = parts.iter().position(holds).ok_or_else(|| {
        flexible("lie in no rigid part of it, so the bars do not hold them at a distance")
    })?;
    if has_cycle(&parts, names.len()) {
        return Err(flexible(
            "lie in a rigid part, but whether the flexible cycles close cannot be decided; give \
             the bars of that part alone",
        ));
    }
    let restrict = |part: &Graph| {
        let bars =
            part.edges().iter().filter_map(|&edge| Some(&framework.bars()[graph.position(edge)?]));
        let rows = bars.map(|bar| (bar.ends.map(|v| &*names[v]), bar.squared.clone(), bar.row));
        Framework::from_bars(&rows.collect::<Vec<_>>())
    };
    let part = restrict(&parts.remove(place))?;
    for other in parts.iter().filter(|other| other.edges().len() > 1) {
        let other = restrict(other)?;
        match attained(&other, other.bars()[0].ends, FIRST_BITS, options) {
            // A part that moves with these lengths has a placement.
            Err(fault) if fault.cause().is_input() => {}
            Err(error) => return Err(error),
            Ok(found) if found.why_none.is_some() => {
                rest = found;
                break;
            }
            Ok(found) if found.certainty != Certainty::Proved => rest.certainty = found.certainty,
            Ok(_) => {}
        }
    }
    let pair = pair.map(|vertex| part.vertex(&names[vertex]).unwrap_or(0));
    Ok(Holder { part, pair, rest })
}

/// Whether some part joins two vertices that the earlier parts connect.
fn has_cycle(parts: &[Graph], order: usize) -> bool {
    let mut parents: Vec<usize> = (0..order).collect();
    parts.iter().any(|part| {
        let mut first = None;
        part.vertices().into_iter().any(|vertex| {
            let mut root = vertex as usize;
            while parents[root] != root {
                parents[root] = parents[parents[root]];
                root = parents[root];
            }
            let closes = first == Some(root);
            parents[root] = *first.get_or_insert(root);
            closes
        })
    })
}
