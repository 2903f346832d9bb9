//! The rigid part that holds a pair, in a framework that is flexible elsewhere.

use petgraph::unionfind::UnionFind;

use crate::base::text::counted;
use crate::base::{Cause, Context, Result};
use crate::localize::Framework;
use crate::rigidity::Graph;
use crate::rigidity::matroid::{try_degrees_of_freedom, try_rigid_components};

/// A framework in which a pair has the distances that it has in the whole, if the others can be placed.
pub(super) struct Holder {
    pub part: Framework,
    pub pair: [usize; 2],
    /// The other rigid parts that are more than a bar.
    pub others: Vec<Framework>,
}

/// Rigid parts that are hinged together with no cycle can be placed one by one. Whether a flexible
/// cycle closes is not decided.
pub(super) fn holder(framework: &Framework, pair: [usize; 2], cx: &Context) -> Result<Holder> {
    let (graph, names) = (framework.graph(), framework.names());
    let freedom = try_degrees_of_freedom(&graph, cx)?;
    if freedom == 0 {
        return Ok(Holder { part: framework.clone(), pair, others: Vec::new() });
    }
    let flexible = |why: &str| {
        let (degrees, [a, b]) = (counted(freedom, "degree"), pair.map(|v| &names[v]));
        let words =
            format!("the graph is flexible, with {degrees} of freedom, and {a} and {b} {why}");
        Cause::Flexible.fault(words)
    };
    let mut parts = try_rigid_components(&graph, cx)?;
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
    let others = parts.iter().filter(|other| other.edges().len() > 1).map(restrict);
    let pair = pair.map(|vertex| part.vertex(&names[vertex]).unwrap_or(0));
    Ok(Holder { part, pair, others: others.collect::<Result<_>>()? })
}

/// Whether some part joins two vertices that the earlier parts connect.
fn has_cycle(parts: &[Graph], order: usize) -> bool {
    let mut connected = UnionFind::<usize>::new(order);
    parts.iter().map(Graph::vertices).any(|vertices| {
        vertices.windows(2).any(|pair| !connected.union(pair[0] as usize, pair[1] as usize))
    })
}
