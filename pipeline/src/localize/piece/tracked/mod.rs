//! The placements of a Laman graph whose lengths give the generic number of them.
//!
//! They are found by monodromy, in floating point, and nothing rests on how: each is proved
//! afterwards. The map from placements to lengths has an irreducible source, so a fibre with as
//! many simple points as the generic one has nothing else.

mod path;
mod root;

use std::sync::Arc;

use self::path::{Route, Tracker, along};
pub(super) use self::root::Root;
use super::frame::Link;
use crate::algebra::random::Sequence;
use crate::base::Context;
use crate::localize::lu::{Complex, size};

/// The most complex placements that are tracked.
const MAX_PLACEMENTS: u64 = 4000;
/// A route between the two fibres is added whenever the others give nothing new, up to this many.
const MAX_ROUTES: usize = 32;
/// Once the generic fibre is whole, so many further routes must fail before the lengths are special.
const LAST_ROUTES: usize = 4;

type Placement = Vec<Complex>;

/// All `count` complex placements, mirror images once; `None` if they were not all found and proved,
/// or if the job is cancelled.
pub(super) fn solve(free: usize, links: &[Link], count: u64, cx: &Context) -> Option<Vec<Root>> {
    if count > MAX_PLACEMENTS {
        return None;
    }
    let bars: Vec<_> = links.iter().map(|link| link.0).collect();
    let lengths: Vec<_> =
        links.iter().map(|link| Complex::new(link.1.to_f64().value(), 0.0)).collect();
    let links = Arc::new(links.to_vec());
    let found = monodromy(free, &bars, &lengths, count as usize, cx)?;
    let roots: Vec<_> =
        found.iter().map(|x| Root::prove(&links, &bars, x, cx)).collect::<Option<_>>()?;
    let apart = |(at, root): (usize, &Root)| {
        let mirror = mirrored(&root.center);
        !cx.is_cancelled()
            && !near(&root.center, &mirror, APART)
            && roots[..at].iter().all(|other| {
                !near(&other.center, &root.center, APART) && !near(&other.center, &mirror, APART)
            })
    };
    roots.iter().enumerate().all(apart).then_some(roots)
}

/// Proved placements differ by this much, relative to their size: far more than their error.
const APART: f64 = 1e-9;

fn near(x: &[Complex], y: &[Complex], tolerance: f64) -> bool {
    let bound = tolerance * size(x).max(size(y));
    x.iter().zip(y).all(|(&a, &b)| (a - b).l1_norm() <= bound)
}

fn mirrored(x: &[Complex]) -> Placement {
    (0..x.len()).map(|at| x[at ^ 1]).collect()
}

/// The placement with the conjugate `x` and `y`.
fn conjugated(x: &[Complex]) -> Placement {
    (0..x.len()).map(|at| x[at ^ 1].conj()).collect()
}

/// The placements known for one set of lengths, each with a bit for every route that it has taken.
#[derive(Default)]
struct Fibre(Vec<(Placement, u32)>);

impl Fibre {
    fn insert(&mut self, x: Placement, routes: u32) {
        let same = |y: &Placement, mirror: usize| {
            (0..x.len())
                .all(|at| (x[at] - y[at ^ mirror]).l1_norm() < 1e-7 * (1.0 + x[at].l1_norm()))
        };
        match self.0.iter_mut().find(|(y, _)| same(y, 0) || same(y, 1)) {
            Some(known) => known.1 |= routes,
            None => self.0.push((x, routes)),
        }
    }
}

/// Goes to and fro between random complex lengths, with one known placement, and the given ones.
fn monodromy(
    free: usize,
    bars: &[[usize; 2]],
    lengths: &[Complex],
    count: usize,
    cx: &Context,
) -> Option<Vec<Placement>> {
    let mut sequence = Sequence::new(1);
    let mut random = || {
        let [re, im] = [(); 2].map(|()| sequence.below(1 << 40) as f64 / (1u64 << 39) as f64 - 1.0);
        Complex::new(re, im)
    };
    let mut start: Placement = (0..2 * free).map(|_| random()).collect();
    start.extend([Complex::ZERO, Complex::ZERO, Complex::ONE, Complex::ONE]);
    let generic: Vec<_> =
        bars.iter().map(|&ends| along(&start, ends)).map(|[u, v]| u * v).collect();
    let mut fibres = [Fibre(vec![(start, 0)]), Fibre::default()];
    let mut routes: Vec<[Route; 2]> = Vec::new();
    let (mut tracker, mut spare) = (Tracker::new(bars), LAST_ROUTES);
    let (mut paths, mut lost) = (0, 0);
    while fibres[1].0.len() < count {
        // Paths that leave the fuller fibre are the likeliest to end somewhere new.
        let fuller = usize::from(fibres[1].0.len() > fibres[0].0.len());
        let untried = |(side, route): (usize, usize)| {
            let at = fibres[side].0.iter().position(|known| known.1 >> route & 1 == 0)?;
            Some((side, route, at))
        };
        let whole = fibres[0].0.len() >= count;
        let sides = [fuller, 1 - fuller].into_iter().filter(|&side| side == 0 || !whole);
        let next = sides.flat_map(|side| (0..routes.len()).rev().map(move |route| (side, route)));
        let Some((side, route, at)) = next.filter_map(untried).next() else {
            spare = spare.checked_sub(usize::from(whole)).filter(|_| routes.len() < MAX_ROUTES)?;
            // Wide bends wind about the singular lengths in more ways.
            let bar = |(&from, &to)| [from, random() * 8.0, random() * 8.0, to];
            let out: Route = generic.iter().zip(lengths).map(bar).collect();
            let back = out.iter().map(|&[a, b, c, d]| [d, c, b, a]).collect();
            routes.push([out, back]);
            continue;
        };
        fibres[side].0[at].1 |= 1 << route;
        if let Some(end) = tracker.track(&routes[route][side], &fibres[side].0[at].0) {
            let conjugate = conjugated(&end);
            fibres[1 - side].insert(end, 1 << route);
            if side == 0 {
                fibres[1].insert(conjugate, 0);
            }
        } else {
            lost += 1;
        }
        // Paths are lost where placements merge or escape to infinity.
        paths += 1;
        if lost > 12 + paths / 8 || cx.is_cancelled() {
            return None;
        }
    }
    let [_, Fibre(found)] = fibres;
    (found.len() == count).then(|| found.into_iter().map(|known| known.0).collect())
}
