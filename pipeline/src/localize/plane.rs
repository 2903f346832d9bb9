//! The geometry that the search needs, which is either exact or fitted to measurements.

use super::part::Part;
use super::plan::Step;
use crate::base::{Cause, Context, Fault, Setting, message};

/// The most bits that balls are given, beyond twice those that are asked for.
pub(super) const MAX_PRECISION: u32 = 1 << 15;

/// Why a search ended early.
pub(super) enum Stop {
    /// The balls grew too wide to decide something. More bits will do it.
    Imprecise,
    /// There are infinitely many placements. The text says what moves.
    Moves(String),
    Failed(Fault),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Failed(fault)
    }
}

impl Stop {
    /// What the user is told if there is nothing else to try.
    pub fn into_fault(self) -> Fault {
        match self {
            Self::Failed(fault) => fault,
            Self::Moves(what) => Cause::Flexible.fault(format!(
                "the graph is rigid, but with these lengths the framework moves, so it has \
                 infinitely many placements{}{what}",
                if what.is_empty() { "" } else { ": " }
            )),
            Self::Imprecise => {
                let why = format!(
                    "rounding errors grow along this framework past what {MAX_PRECISION} more bits \
                     make up for; "
                );
                Cause::Size.fault(message![why, Setting::Tolerance, " fits it in floating point"])
            }
        }
    }
}

pub(super) type Flow<T> = Result<T, Stop>;

/// Every position of some vertices; `None` if they can move.
pub(super) type Ways<P> = Flow<Option<Vec<Shape<P>>>>;

/// Points up to congruence.
#[derive(Clone)]
pub(super) struct Shape<P> {
    pub points: Vec<P>,
    /// Whether they are all on one line. In a step, it speaks of all that is placed.
    pub flat: bool,
}

/// One way to take a step: new points for its vertices, and perhaps for some near them.
#[derive(Clone)]
pub(super) struct Choice<P> {
    pub moves: Vec<(usize, P)>,
    pub flat: bool,
}

/// Joints to be placed at given distances from each other and from pins.
pub(super) struct Task<'a, G: Plane> {
    pub part: &'a Part,
    pub joints: usize,
    /// Each pin's vertex, and its point. In the links, pins are numbered after the joints.
    pub pins: Vec<(usize, G::Point)>,
    /// The first end is a joint. The first links, two for each joint, are independent.
    pub links: Vec<([usize; 2], G::Length)>,
    /// All that is placed lies on the x-axis, so only one of two mirror images is wanted.
    pub flat: bool,
}

/// The frame of a search has its first bar on the x-axis.
pub(super) trait Plane: Sized {
    type Point: Clone;
    type Length;

    /// Whether two branches can end in the same placement.
    const CONVERGES: bool;

    fn cx(&self) -> &Context<'_>;

    fn origin(&self) -> Self::Point;

    /// The point at a bar's length from the centre, in the direction (1 − t², 2t) for t = p/q.
    fn around(&self, centre: &Self::Point, part: &Part, bar: usize, t: [i32; 2]) -> Self::Point;

    fn rough(&self, point: &Self::Point) -> [f64; 2];

    fn coincide(&mut self, p: &Self::Point, q: &Self::Point) -> Flow<bool>;

    fn given(&self, part: &Part, bar: usize) -> Self::Length;

    /// The distance of two vertices of a part in one of its shapes.
    fn within(&self, part: &Part, points: &[Self::Point], ends: [usize; 2]) -> Self::Length;

    /// Every position of the joints.
    fn solve(&mut self, task: &Task<Self>) -> Ways<Self::Point>;

    /// Every way to lay a shape so that these of its points fall on the targets.
    /// If `spanned`, their distances from the first two are known to be right.
    fn glue(
        &mut self,
        shape: &Shape<Self::Point>,
        targets: &[(usize, Self::Point)],
        flat: bool,
        spanned: bool,
    ) -> Ways<Self::Point>;

    /// The choices in which the step's bars fit. `placed` tells the vertices placed before it.
    fn sift(
        &mut self,
        part: &Part,
        step: &Step,
        points: &mut [Self::Point],
        placed: &[bool],
        choices: Vec<Choice<Self::Point>>,
    ) -> Flow<Vec<Choice<Self::Point>>>;

    /// Has the last word on a placement of every vertex.
    fn finish(&mut self, _part: &Part, _points: &mut [Self::Point]) -> bool {
        true
    }

    /// Whether two placements are one. They took different choices for the vertex `hint`.
    fn congruent(&self, _a: &[Self::Point], _b: &[Self::Point], _hint: usize) -> bool {
        false
    }

    /// Notes that the list is not proved to be complete, and why.
    fn doubt(&mut self, _why: &str) {}

    /// The work done so far, in units of about a microsecond.
    fn work(&self) -> u64;
}

impl<P> Choice<P> {
    /// Puts its points in place. Doing so again takes them back.
    pub fn exchange(&mut self, points: &mut [P]) {
        self.moves.iter_mut().for_each(|(v, point)| std::mem::swap(&mut points[*v], point));
    }
}
