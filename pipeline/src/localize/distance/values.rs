//! The squared distances that a pair has in the real placements.

use super::hinges::Holder;
use crate::algebra::real::{Ball, RealRoot, real_roots};
use crate::algebra::{Integer, Poly};
use crate::base::{Cause, Context, Message, Result, Setting, message};
use crate::localize::anchors::Anchors;
use crate::localize::diagnosis::{Misfit, explain, violated_triangle};
use crate::localize::exact::{Exact, Point};
use crate::localize::part::Part;
use crate::localize::plane::Shape;
use crate::localize::search::Goal;
use crate::localize::solve::exactly;
use crate::localize::{Certainty, Framework};

/// The precision at which distances are first compared with roots, and the last.
const FIRST_BITS: u32 = 256;
const MOST_BITS: u32 = 1 << 14;

/// The placements that are looked at: so many under any bound on memory, and never more than so many.
const PLACEMENTS: [u64; 2] = [1000, 100_000];

pub(in crate::localize) struct Attained {
    /// Each value that a real placement attains, at least once and in no order.
    pub values: Vec<Ball>,
    pub certainty: Certainty,
    /// Why there is no placement, if there is none.
    pub why_none: Option<Message>,
}

/// The squared distance of two vertices in every real placement of a rigid framework, to `bits` bits.
pub(in crate::localize) fn attained(
    framework: &Framework,
    pair: [usize; 2],
    bits: u32,
    limit: usize,
    cx: &Context,
) -> Result<Attained> {
    let part = Part::of(framework);
    if let Some(triangle) = violated_triangle(&part, None, cx) {
        let why_none = Some(triangle.into());
        return Ok(Attained { values: Vec::new(), certainty: Certainty::Proved, why_none });
    }
    let measure = |plane: &Exact, shapes: &[Shape<Point>]| {
        shapes.iter().map(|shape| plane.distance(&part, &shape.points, pair, bits)).collect()
    };
    // A placement shares most of its points with others, and keeps the choices that led to it.
    let bytes = 32 * part.order() as u64 + 500 + u64::from(bits);
    let most = (cx.max_memory() / bytes).clamp(PLACEMENTS[0], PLACEMENTS[1]);
    let outcome = exactly(&part, Goal::Distance(pair, most as usize), bits, limit, &measure, cx)?;
    if !outcome.complete {
        let why = "the pair takes its distances in too many placements to go through";
        return Err(match most < PLACEMENTS[1] && outcome.list.len() as u64 == most {
            true => Cause::Memory.fault(message![why, " within ", Setting::MaxMemory]),
            false => Cause::Size.fault(why),
        });
    }
    let explain =
        || explain(&part, &Anchors::default(), None, Misfit::Search(outcome.dead_end), cx);
    let why_none = outcome.list.is_empty().then(explain);
    Ok(Attained { values: outcome.list, certainty: outcome.certainty, why_none })
}

/// The attained values, to a precision that can be raised.
pub(super) struct Values<'a> {
    holder: Holder,
    limit: usize,
    cx: &'a Context<'a>,
    pub bits: u32,
    pub attained: Attained,
}

impl<'a> Values<'a> {
    /// There are none unless the other rigid parts can be placed too.
    pub fn new(holder: Holder, limit: usize, cx: &'a Context<'a>) -> Result<Self> {
        let (bits, mut others) = (FIRST_BITS, Certainty::Proved);
        for other in &holder.others {
            match attained(other, other.bars()[0].ends, bits, limit, cx) {
                // A part that moves with these lengths has a placement.
                Err(fault) if fault.cause() == Cause::Flexible => {}
                Err(fault) => return Err(fault),
                Ok(none) if none.why_none.is_some() => {
                    return Ok(Self { holder, limit, cx, bits, attained: none });
                }
                Ok(found) if found.certainty != Certainty::Proved => others = found.certainty,
                Ok(_) => {}
            }
        }
        let mut attained = attained(&holder.part, holder.pair, bits, limit, cx)?;
        if attained.certainty == Certainty::Proved && attained.why_none.is_none() {
            attained.certainty = others;
        }
        Ok(Self { holder, limit, cx, bits, attained })
    }

    pub fn refine(&mut self) -> Result<()> {
        if self.bits >= MOST_BITS {
            let why = format!("two roots of the polynomial agree to {MOST_BITS} bits, the limit");
            return Err(Cause::Size.fault(why));
        }
        self.bits *= 4;
        let Holder { part, pair, .. } = &self.holder;
        self.attained.values = attained(part, *pair, self.bits, self.limit, self.cx)?.values;
        Ok(())
    }

    /// The real roots, each with whether it is attained; `None` if a distance is no root.
    ///
    /// A distance that is known to be a root, and whose ball meets only one root's, is that root.
    pub fn among_roots(&mut self, polynomial: &Poly) -> Result<Option<Vec<(RealRoot, bool)>>> {
        let mut dense = vec![Integer::ZERO; polynomial.degree() as usize + 1];
        polynomial.terms().for_each(|(c, power)| dense[usize::from(power[0])] = c.clone());
        let mut roots = real_roots(&dense, self.cx)?;
        'precision: loop {
            for root in &mut roots {
                self.cx.checkpoint()?;
                root.refine(self.bits);
            }
            let balls: Vec<Ball> = roots.iter().map(|root| root.ball(self.bits)).collect();
            let mut hit = vec![false; roots.len()];
            for value in &self.attained.values {
                self.cx.checkpoint()?;
                let mut near = (0..balls.len()).filter(|&i| balls[i].overlaps(value));
                match (near.next(), near.next()) {
                    (None, _) => return Ok(None),
                    (Some(only), None) => hit[only] = true,
                    _ => {
                        self.refine()?;
                        continue 'precision;
                    }
                }
            }
            return Ok(Some(roots.into_iter().zip(hit).collect()));
        }
    }
}
