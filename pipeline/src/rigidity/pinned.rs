//! Rigidity relative to vertices that are pinned to the plane.

use itertools::Itertools;

use super::pebble::PebbleGame;
use crate::base::{Context, Result};

/// The game in which the pinned vertices are one rigid body, with its pebbles on the pair returned.
fn pin(pinned: &[bool], cx: &Context) -> Result<Option<(PebbleGame, [usize; 2])>> {
    let mut pins = (0..pinned.len()).filter(|&v| pinned[v]);
    let Some(base) = pins.next_array::<2>() else { return Ok(None) };
    let fan = pins.flat_map(|v| base.map(|end| [v, end]));
    Ok(Some((PebbleGame::with_edges(pinned.len(), [base].into_iter().chain(fan), cx)?, base)))
}

/// Which of the edges are independent of the pins and of the edges before them.
pub(crate) fn try_pinned_basis(
    pinned: &[bool],
    edges: &[[usize; 2]],
    cx: &Context,
) -> Result<Vec<bool>> {
    let Some((mut game, _)) = pin(pinned, cx)? else { return Ok(vec![false; edges.len()]) };
    edges.iter().map(|&ends| game.insert(ends, cx)).collect()
}

/// A smallest set of other vertices that the first independent edges hold still: an Assur group.
/// There must be two pins at least.
pub(crate) fn try_assur_group(
    pinned: &[bool],
    edges: &[[usize; 2]],
    cx: &Context,
) -> Result<Option<Vec<usize>>> {
    let Some((mut game, base)) = pin(pinned, cx)? else { return Ok(None) };
    for &ends in edges {
        game.insert(ends, cx)?;
    }
    game.tight_set(base);
    // With three pebbles on the pins, what a vertex reaches is held still unless it has a fourth.
    let mut best: Option<Vec<usize>> = None;
    let mut seen = vec![usize::MAX; pinned.len()];
    'starts: for start in (0..pinned.len()).filter(|&v| !pinned[v]) {
        cx.checkpoint()?;
        let mut group = vec![start];
        seen[start] = start;
        let mut next = 0;
        while let Some(&tail) = group.get(next) {
            next += 1;
            let beaten = best.as_ref().is_some_and(|best| best.len() <= group.len());
            if beaten || game.edges_from(tail).count() < 2 {
                continue 'starts;
            }
            for [_, head] in game.edges_from(tail) {
                if !pinned[head] && std::mem::replace(&mut seen[head], start) != start {
                    group.push(head);
                }
            }
        }
        best = Some(group);
    }
    Ok(best)
}
