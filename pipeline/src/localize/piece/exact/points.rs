//! Finitely many placements over the rationals: lifted from primes, then proved by substitution.

use std::cmp::Ordering;
use std::sync::Arc;

use super::Points;
use super::image::{Powers, Unknown};
use super::system::{Slice, System, unlucky};
use crate::algebra::Integer;
use crate::algebra::modular::{Element, Field, Lift, Quotient};
use crate::algebra::random::Sequence;
use crate::algebra::real::dense::{self, add_scaled, product};
use crate::algebra::real::{Ball, RealRoot, real_roots};
use crate::base::{Cause, Context, Result};
use crate::localize::piece::frame::Link;

/// The most that the cube of the number of points, times the bits of a length, may be.
const MAX_COST: usize = 100_000_000;
const MAX_PRIMES: usize = 6000;

/// A ring modulo a prime, and an element of it that picks out finitely many points.
pub(super) type Picked = (Quotient, Element);
type Locus<'a> = &'a mut dyn FnMut(&mut System, Field) -> Result<Picked>;

/// The points of a locus, all of which solve the system.
pub(super) fn lift(system: &mut System, locus: Locus) -> Result<Points> {
    let (free, cx, mut random) = (system.frame.free, system.cx, Sequence::new(2));
    let mut primes = system.primes();
    // Small forms keep the numbers short. They must see as much as random residues do at another prime.
    for bound in [1 << 6, 1 << 10, 1 << 16, 1 << 30] {
        let field = primes.next().ok_or_else(unlucky)?;
        let (mut ring, start) = locus(system, field)?;
        let generic = Unknown::random(free, field.modulus(), &mut random);
        let shape = Powers::new(&mut ring, &start, &generic, cx)?.shape();
        let count = shape[0];
        if count.pow(3).saturating_mul(system.length_bits()) > MAX_COST {
            return Err(Cause::Size.fault(format!(
                "these special lengths need an exact polynomial of degree {count} with very long \
                 coefficients"
            )));
        }
        let (unknown, mut lift) = (Unknown::random(free, bound, &mut random), Lift::default());
        for (used, field) in primes.by_ref().enumerate() {
            let (mut ring, start) = locus(system, field)?;
            let powers = Powers::new(&mut ring, &start, &unknown, cx)?;
            if used > MAX_PRIMES {
                return Err(Cause::Size.fault("the numbers in its exact solution are too long"));
            } else if powers.shape() != shape {
                break;
            }
            let Some(lifted) = lift.add(cx, field, powers.representation())? else { continue };
            let points = Representation::new(&lifted, &unknown);
            if !points.solves(system, &unknown)? {
                break;
            }
            return Ok(Points { complex: Some(count as u64), real: points.real(cx)? });
        }
    }
    Err(unlucky())
}

/// At each root of `f`, a point has the coordinates `x/q` and `w/(qL)`, where `L² = s/q`.
/// Where `s` is zero the placement is collinear.
struct Representation {
    f: Vec<Integer>,
    q: Vec<Integer>,
    s: Vec<Integer>,
    /// `x` and `w` for each point, the pinned ones too.
    points: Vec<[Vec<Integer>; 2]>,
}

impl Representation {
    fn new(lifted: &[Integer], unknown: &Unknown) -> Self {
        let free = unknown.a.len();
        let length = lifted.len() / (2 * free + 1);
        let part = |at: usize| dense::trimmed(lifted[at * length..][..length].to_vec());
        let q = dense::derivative(&part(0));
        let mut points: Vec<_> = (1..=free).map(|at| [part(at), part(free + at)]).collect();
        points.extend([[Vec::new(), Vec::new()], [q.clone(), Vec::new()]]);
        let mut this = Self { f: dense::primitive(&part(0)), q, s: Vec::new(), points };
        this.s = this.form(&unknown.l, 1);
        this
    }

    /// A linear form in the `x` or in the `w`.
    fn form(&self, coefficients: &[u64], axis: usize) -> Vec<Integer> {
        let terms = coefficients.iter().zip(&self.points);
        terms.fold(Vec::new(), |sum, (&c, point)| add_scaled(sum, &c.into(), &point[axis]))
    }

    /// The polynomials that vanish where a bar fits: at collinear placements, and at the others.
    fn misfit(&self, ([a, b], squared): &Link, q_squared: &[Integer]) -> [Vec<Integer>; 2] {
        let denominator = Integer::from(squared.denominator().clone());
        let [x, w] = [0, 1].map(|axis| {
            let [from, to] = [a, b].map(|&end| &self.points[end][axis]);
            let along = add_scaled(from.clone(), &Integer::NEG_ONE, to);
            add_scaled(Vec::new(), &denominator, &product(&along, &along))
        });
        let flat = add_scaled(x, &-squared.numerator(), q_squared);
        let general = add_scaled(product(&self.s, &flat), &Integer::ONE, &product(&self.q, &w));
        [flat, general]
    }

    /// Whether the roots of `f` are distinct solutions of the system, with `t` the unknown.
    fn solves(&self, system: &System, unknown: &Unknown) -> Result<bool> {
        let cx = system.cx;
        let vanishes = |g: &[Integer]| dense::quotient(g, &self.f).is_some();
        let (collinear, q_squared) = (dense::gcd(&self.f, &self.s, cx)?, product(&self.q, &self.q));
        for bar in &system.frame.bars {
            cx.checkpoint()?;
            let [flat, general] = self.misfit(bar, &q_squared);
            if dense::quotient(&flat, &collinear).is_none() || !vanishes(&general) {
                return Ok(false);
            }
        }
        let lies_on = |(form, value): &Slice| {
            let scaled =
                add_scaled(Vec::new(), &value.denominator().clone().into(), &self.form(form, 0));
            vanishes(&add_scaled(scaled, &-value.numerator(), &self.q))
        };
        let t = add_scaled(self.form(&unknown.a, 0), &Integer::ONE, &self.s);
        let tq = product(&self.q, &[0.into(), 1.into()]);
        Ok(dense::gcd(&self.f, &self.q, cx)?.len() == 1
            && vanishes(&add_scaled(tq, &Integer::NEG_ONE, &t))
            && system.slices.iter().all(lies_on))
    }

    /// The real placements: those at which `t` is real and `L²` is not negative.
    fn real(self, cx: &Context) -> Result<Vec<Root>> {
        let all = Arc::new(self);
        let mut real = Vec::new();
        for mut t in real_roots(&all.f, cx)? {
            cx.checkpoint()?;
            t.refine(256);
            let collinear = t.is_root_of(&all.s, cx)?;
            let sign = |bits: u32| {
                let t = t.ball(bits);
                (&dense::evaluate(&all.s, &t, bits) * &dense::evaluate(&all.q, &t, bits)).sign()
            };
            if collinear || (8..32).find_map(|log| sign(1 << log)) == Some(Ordering::Greater) {
                real.push(Root { all: all.clone(), t, collinear });
            }
        }
        Ok(real)
    }
}

/// A real placement with algebraic coordinates.
#[derive(Clone)]
pub(in crate::localize::piece) struct Root {
    all: Arc<Representation>,
    t: RealRoot,
    collinear: bool,
}

impl Root {
    pub fn is_collinear(&self) -> bool {
        self.collinear
    }

    /// The points, to `bits` bits after the point.
    pub fn points(&self, bits: u32, cx: &Context) -> Result<Vec<[Ball; 2]>> {
        let mut precision = (bits + 128).max(256);
        loop {
            cx.checkpoint()?;
            let sharp = |points: &Vec<[Ball; 2]>| {
                points.iter().flatten().all(|c| c.radius_below(-(bits as isize)))
            };
            if let Some(points) = self.evaluate(precision, cx).filter(sharp) {
                return Ok(points);
            }
            precision *= 2;
        }
    }

    fn evaluate(&self, bits: u32, cx: &Context) -> Option<Vec<[Ball; 2]>> {
        let t = self.t.ball(bits);
        let at = |g: &[Integer]| dense::evaluate(g, &t, bits);
        let q = at(&self.all.q);
        let ql =
            if self.collinear { None } else { Some(&q * &at(&self.all.s).divide(&q)?.sqrt()?) };
        let point = |[x, w]: &[Vec<Integer>; 2]| {
            cx.checkpoint().ok()?;
            let y = ql.as_ref().map_or(Some(Ball::zero()), |ql| at(w).divide(ql));
            Some([at(x).divide(&q)?, y?])
        };
        self.all.points.iter().map(point).collect()
    }
}
