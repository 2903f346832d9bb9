//! Every real placement of one small rigid piece.
//!
//! Most lengths give as many complex placements as the graph can have. Those are [`tracked`] in
//! floating point and then proved, one by one; the count proves that none is missing. Any other
//! lengths are left to [`exact`] elimination.

mod exact;
mod frame;
#[cfg(test)]
mod tests;
mod tracked;

use std::sync::Arc;

use self::frame::Frame;
pub(crate) use self::frame::Link;

use crate::algebra::real::Ball;
use crate::base::{Cause, Context, Result, message};
use crate::rigidity::realizations::count_realizations;

/// The most vertices in a piece.
pub(crate) const MAX_VERTICES: usize = 14;

/// What the lengths of a piece allow.
pub(crate) enum Piece {
    /// It has a real motion.
    Moves,
    /// It has finitely many real placements.
    Finite {
        /// How many distinct complex placements there are, up to congruence and with the real ones;
        /// `None` if infinitely many. The ends of a bar of length zero count as one point.
        complex: Option<u64>,
        /// The real placements, once each up to congruence. Each is proved to exist.
        real: Vec<Solution>,
        /// Whether it is proved that none is missing. If not, that was shown modulo large primes.
        proved: bool,
    },
}

/// One real placement, to any precision.
#[derive(Clone)]
pub(crate) struct Solution {
    frame: Arc<Frame>,
    source: Source,
}

#[derive(Clone)]
enum Source {
    Tracked(tracked::Root),
    Exact(exact::Root),
}

/// All the real placements of a connected framework on the vertices `0..vertices`.
///
/// Beyond reach, and in the rare case that cannot be decided, the fault is a limit.
pub(crate) fn solve(vertices: usize, bars: &[Link], cx: &Context) -> Result<Piece> {
    let solved = if vertices > MAX_VERTICES {
        Err(Cause::Size.fault(format!("the limit is {MAX_VERTICES} vertices")))
    } else if let Some(frame) = Frame::new(vertices, bars) {
        solve_frame(&Arc::new(frame), cx)
    } else {
        Ok(Piece::Finite { complex: Some(0), real: Vec::new(), proved: true })
    };
    solved.map_err(|fault| {
        let part = format!(
            "a rigid part of {vertices} vertices, which neither splits nor can be built by \
             trilateration, is beyond reach: "
        );
        fault.reword(|why| message![part, why, "; measure more distances within it"])
    })
}

fn solve_frame(frame: &Arc<Frame>, cx: &Context) -> Result<Piece> {
    let solution = |source| Solution { frame: frame.clone(), source };
    // No more placements than this exist, if so many are found.
    let mut most = None;
    if let Some((graph, independent)) = frame.laman_part() {
        let generic = count_realizations(&graph, cx)?;
        let redundant = independent.len() < frame.bars.len();
        most = (!redundant).then_some(generic);
        let tracked = tracked::solve(frame.free, &independent, generic, cx);
        cx.checkpoint()?;
        if let Some(all) = tracked {
            let fitting = all.iter().filter(|root| root.may_fit(&frame.bars)).count() as u64;
            if !redundant || fitting == 0 {
                let real = all.into_iter().filter(|root| !redundant && root.is_real());
                let real = real.map(|root| solution(Source::Tracked(root))).collect();
                return Ok(Piece::Finite { complex: Some(fitting), real, proved: true });
            }
            most = Some(fitting);
        } else if !redundant && generic > exact::MAX_PLACEMENTS {
            return Err(Cause::Size.fault(format!("it has up to {generic} complex placements")));
        }
    }
    Ok(match exact::solve(frame, cx)? {
        None => Piece::Moves,
        Some(exact::Points { complex, real }) => Piece::Finite {
            complex,
            real: real.into_iter().map(|root| solution(Source::Exact(root))).collect(),
            proved: frame.free == 0 || complex.is_some() && complex == most,
        },
    })
}

impl Solution {
    /// The coordinates of every vertex, always in the same frame and the same mirror image, with
    /// radii of about `2^−bits` times the longest bar.
    pub(crate) fn points(&self, bits: u32, cx: &Context) -> Result<Vec<[Ball; 2]>> {
        let unit =
            Ball::from_rational(&self.frame.unit, bits + 32).sqrt().unwrap_or_else(Ball::zero);
        let points = match &self.source {
            Source::Tracked(root) => root.points(bits + 8, cx)?,
            Source::Exact(root) => root.points(bits + 8, cx)?,
        };
        Ok(self.frame.point.iter().map(|&at| points[at].each_ref().map(|c| c * &unit)).collect())
    }

    /// Whether all the vertices lie on one line, exactly. The placement is then its own mirror image.
    pub(crate) fn is_collinear(&self) -> bool {
        matches!(&self.source, Source::Exact(root) if root.is_collinear())
    }
}
