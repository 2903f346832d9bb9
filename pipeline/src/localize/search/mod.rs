//! The depth-first search through the steps of a plan.
//!
//! A dead end blames a set of vertices: no placement has them as they now lie, up to congruence.
//! The search goes straight back to the latest of them, and ends if bars alone fix their distances.

mod expand;

use std::rc::Rc;

use self::expand::Expansion;
use super::part::Part;
use super::plan::{self, Plan, Planner, Step};
use super::plane::{Choice, Flow, Plane, Shape, Stop};
use super::{Certainty, Placement};
use crate::algebra::Integer;
use crate::base::{Cause, Setting, message};

/// The work that a search may do without finding a placement.
pub(super) const BUDGET: u64 = 20_000_000;

/// The deepest that bodies may lie within bodies.
const MAX_NESTING: usize = 100;

/// The positions that are tried for a vertex that is free on a circle.
const SAMPLES: i32 = 24;

/// What a search is for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    /// The placements, up to this many.
    List(usize),
    /// A placement for each distance of this pair, up to this many.
    Distance([usize; 2], usize),
}

/// The placements of a part.
pub(super) struct Found<G: Plane> {
    pub shapes: Vec<Shape<G::Point>>,
    pub complete: bool,
}

/// A step of the whole framework that could not be taken.
pub(super) struct DeadEnd {
    depth: usize,
    pub placed: Vec<usize>,
    pub supports: Vec<usize>,
}

/// What a search came to: placements, or something measured in each.
pub(super) struct Outcome<T = Placement> {
    pub list: Vec<T>,
    pub complete: bool,
    pub complex: Option<Integer>,
    pub certainty: Certainty,
    pub dead_end: Option<DeadEnd>,
}

impl Outcome {
    pub fn empty(certainty: Certainty) -> Self {
        Self { list: Vec::new(), complete: true, complex: None, certainty, dead_end: None }
    }
}

/// A body and its placements; `None` if it moves.
type Solved<G> = (Rc<Part>, Option<Rc<Found<G>>>);

/// What the searches of a framework and of the bodies in it share.
pub(super) struct Search<G: Plane> {
    pub plane: G,
    pub budget: u64,
    /// Whether a vertex or a group was ever free to move.
    pub degenerate: bool,
    /// The deepest so far.
    pub dead_end: Option<DeadEnd>,
    /// The most choices of a step, and the most placements of a body.
    breadth: usize,
    /// Whether some of those were left out.
    truncated: bool,
    bodies: Vec<Solved<G>>,
    nesting: usize,
    steps: u64,
    planning: u64,
    last_find: u64,
}

type Steps = Rc<Vec<Step>>;

/// What a level places.
#[derive(Clone)]
enum Source {
    Step(Steps, usize),
    /// A vertex on a bar of length zero.
    Pinned,
    /// Samples of a vertex that is free on a circle.
    Circle,
    /// Samples of the joints of a group that moves, which later bars may stop.
    Linkage(Vec<usize>),
}

struct Level<G: Plane> {
    source: Source,
    choices: Vec<Choice<G::Point>>,
    /// How many choices have been tried. The last of them is in place.
    tried: usize,
    /// The vertices that it placed.
    own: Vec<usize>,
    /// The earlier vertices that its choices and their failures depend on.
    blame: Vec<usize>,
    /// Whether a placement was listed below it, so that nothing is to blame.
    fruitful: bool,
}

/// The state of the search of one part.
struct Descent<'a, G: Plane> {
    part: &'a Part,
    points: Vec<G::Point>,
    placed: Vec<bool>,
    left: usize,
    levels: Vec<Level<G>>,
}

/// The levels with more than one choice on the way to a placement: depth, choice and vertex.
type Path = Vec<[usize; 3]>;

impl<G: Plane> Search<G> {
    pub fn new(plane: G, limit: usize) -> Self {
        Self {
            plane,
            budget: BUDGET,
            degenerate: false,
            dead_end: None,
            breadth: limit.max(4096),
            truncated: false,
            bodies: Vec::new(),
            nesting: 0,
            steps: 0,
            planning: 0,
            last_find: 0,
        }
    }

    /// Forgets the search so far, so that another plan can be tried.
    pub fn restart(&mut self) {
        (self.truncated, self.last_find) = (false, self.work());
    }

    /// The placements of a rigid part, up to congruence.
    pub fn run(&mut self, part: &Part, goal: Goal) -> Flow<Found<G>> {
        let Some(plan) = plan::steps(part, self.plane.cx()) else {
            let points = vec![self.plane.origin(); part.order()];
            return Ok(Found { shapes: vec![Shape { points, flat: true }], complete: true });
        };
        self.follow(part, goal, plan)
    }

    /// The same, by this plan.
    pub fn follow(&mut self, part: &Part, goal: Goal, (bar, steps): Plan) -> Flow<Found<G>> {
        if self.nesting == MAX_NESTING {
            let why = format!("rigid parts lie more than {MAX_NESTING} deep within each other");
            return Err(Cause::Size.fault(why).into());
        }
        let origin = self.plane.origin();
        let mut descent = Descent {
            part,
            points: vec![origin.clone(); part.order()],
            placed: vec![false; part.order()],
            left: part.order() - 2,
            levels: Vec::new(),
        };
        let [u, v] = part.bars[bar].ends;
        descent.points[v] = self.plane.around(&origin, part, bar, [0, 1]);
        (descent.placed[u], descent.placed[v]) = (true, true);
        self.nesting += 1;
        let found = self.descend(&mut descent, goal, Rc::new(steps));
        self.nesting -= 1;
        found
    }

    fn descend(&mut self, descent: &mut Descent<G>, goal: Goal, steps: Steps) -> Flow<Found<G>> {
        let (Goal::List(limit) | Goal::Distance(_, limit)) = goal;
        let (mut shapes, mut paths) = (Vec::<Shape<G::Point>>::new(), Vec::<Path>::new());
        loop {
            self.plane.cx().checkpoint()?;
            let mut blame = None;
            if descent.left > 0 {
                if let Err(stop) = self.afford() {
                    let listing = !shapes.is_empty() && matches!(goal, Goal::List(_));
                    return if listing { Ok(Found { shapes, complete: false }) } else { Err(stop) };
                }
                let level = self.open(descent, &steps)?;
                descent.levels.push(level);
            } else if let Some(shape) = self.complete(descent)? {
                let path = descent.path();
                // Where the way to this placement left the way to an earlier one that is the same.
                let mut earlier = shapes.iter().zip(&paths).filter(|_| G::CONVERGES);
                let fork = earlier.find_map(|(other, way)| {
                    let (&[depth, _, vertex], _) = path.iter().zip(way).find(|(a, b)| a != b)?;
                    self.plane.congruent(&shape.points, &other.points, vertex).then_some(depth)
                });
                if let Some(depth) = fork {
                    // That choice has been drawn into an earlier one, and all below it will be too.
                    while descent.levels.len() > depth + 1 {
                        descent.withdraw();
                        descent.levels.pop();
                    }
                } else if shapes.len() == limit {
                    return Ok(Found { shapes, complete: false });
                } else {
                    shapes.push(shape);
                    paths.push(path);
                    self.last_find = self.work();
                }
                if let Goal::Distance(pair, _) = goal {
                    blame = Some(vec![pair[0].min(pair[1]), pair[0].max(pair[1])]);
                }
            }
            if !self.advance(descent, blame)? {
                if self.truncated && shapes.is_empty() && self.nesting == 1 {
                    let why = format!(
                        "a rigid part has more than {} placements by itself, and none of the first \
                         fits the rest; a larger ",
                        self.breadth
                    );
                    let why = message![why, Setting::Limit, " tries more"];
                    return Err(Cause::Size.fault(why).into());
                }
                return Ok(Found { shapes, complete: !self.truncated });
            }
        }
    }

    fn work(&self) -> u64 {
        self.plane.work() + self.planning + self.steps
    }

    /// Counts a step against the budget.
    fn afford(&mut self) -> Flow<()> {
        self.steps += 1;
        if self.work() - self.last_find <= self.budget {
            return Ok(());
        }
        let why = format!(
            "the search used up its budget, {} steps in all, without finding a placement: too many \
             choices come before the bars that tell them apart. More bars would prune it",
            self.steps
        );
        Err(Cause::Work.fault(why).into())
    }

    /// The placement that is now in place, if it stands.
    fn complete(&mut self, descent: &Descent<G>) -> Flow<Option<Shape<G::Point>>> {
        let mut points = descent.points.clone();
        if !self.plane.finish(descent.part, &mut points) {
            return Ok(None);
        }
        for level in &descent.levels {
            if matches!(level.source, Source::Circle | Source::Linkage(_)) {
                let name = &descent.part.names[level.own[0]];
                return Err(Stop::Moves(format!("vertex {name} is free on a circle")));
            }
        }
        Ok(Some(Shape { points, flat: descent.is_flat() }))
    }

    /// The next level: the planned step, or what becomes of it when placed vertices coincide.
    fn open(&mut self, descent: &mut Descent<G>, steps: &Steps) -> Flow<Level<G>> {
        let mut next = match descent.levels.last().map(|level| &level.source) {
            None => Some((steps.clone(), 0)),
            Some(Source::Step(plan, index)) => Some((plan.clone(), index + 1)),
            Some(_) => None,
        };
        let mut moving = None;
        for fresh in [false, true] {
            if fresh {
                self.degenerate = true;
                next = Some((Rc::new(self.replan(descent)?), 0));
                moving = None;
            }
            let Some((plan, index)) = next.take().filter(|(plan, index)| *index < plan.len())
            else {
                continue;
            };
            let step = &plan[index];
            let (choices, blame) = match self.expand(descent, step)? {
                Expansion::Choices(choices) => (choices, step.supports.clone()),
                Expansion::Impossible => (Vec::new(), Vec::new()),
                Expansion::Moves => {
                    moving = Some(step.placed.clone());
                    continue;
                }
            };
            let Descent { part, points, placed, .. } = descent;
            let choices = self.plane.sift(part, step, points, placed, choices)?;
            let depth = descent.levels.len();
            let deepest = self.dead_end.as_ref().is_none_or(|at| at.depth < depth);
            if choices.is_empty() && self.nesting == 1 && deepest {
                let (placed, supports) = (step.placed.clone(), step.supports.clone());
                self.dead_end = Some(DeadEnd { depth, placed, supports });
            }
            return Ok(Level::new(Source::Step(plan, index), choices, blame));
        }
        self.sample(descent, moving)
    }

    fn replan(&mut self, descent: &Descent<G>) -> Flow<Vec<Step>> {
        let frontier = descent.frontier();
        let rough: Vec<_> =
            frontier.iter().map(|&v| self.plane.rough(&descent.points[v])).collect();
        let near = descent.part.scale() / 64.0;
        let mut same: Vec<usize> = (0..descent.part.order()).collect();
        for (i, &v) in frontier.iter().enumerate() {
            self.plane.cx().checkpoint()?;
            for (j, &u) in frontier[..i].iter().enumerate() {
                let apart = (0..2).any(|axis| (rough[i][axis] - rough[j][axis]).abs() > near);
                if same[u] == u
                    && !apart
                    && self.plane.coincide(&descent.points[u], &descent.points[v])?
                {
                    same[v] = u;
                    break;
                }
            }
        }
        self.planning += descent.part.bars.len() as u64;
        Ok(Planner::new(descent.part, &descent.placed, &same).plan(None, self.plane.cx()))
    }

    /// Tries a vertex around a placed neighbour. If the rest follows, the framework moves.
    fn sample(&mut self, descent: &mut Descent<G>, moving: Option<Vec<usize>>) -> Flow<Level<G>> {
        let part = descent.part;
        let mut arms = Vec::new();
        for v in (0..part.order()).filter(|&v| !descent.placed[v]) {
            let held = part.stars[v].iter().filter(|at| descent.placed[at.0]);
            arms.extend(held.map(|&(u, bar)| (v, u, bar)));
        }
        let source = if let Some(&arm) = arms.iter().find(|arm| part.bars[arm.2].squared.is_zero())
        {
            arms = vec![arm];
            Source::Pinned
        } else if let Some(group) = moving {
            arms.retain(|arm| group.contains(&arm.0));
            arms.dedup_by_key(|arm| arm.0);
            arms.truncate(8);
            Source::Linkage(group)
        } else {
            arms.truncate(1);
            Source::Circle
        };
        let pinned = matches!(source, Source::Pinned);
        let mut all = Vec::new();
        for (v, centre, bar) in arms {
            let mut choices = Vec::new();
            for k in 0..if pinned { 1 } else { SAMPLES } {
                // Half-angle tangents, evenly spread and none of them special.
                let angle = std::f64::consts::PI * (f64::from(k) + 0.381) / f64::from(SAMPLES);
                let t = [angle.sin(), angle.cos()].map(|part| (1009.0 * part) as i32);
                let point = self.plane.around(&descent.points[centre], part, bar, t);
                choices.push(Choice { moves: vec![(v, point)], flat: pinned && descent.is_flat() });
            }
            let held = part.stars[v].iter().filter(|at| descent.placed[at.0] && at.1 != bar);
            let checks = held.map(|at| at.1).collect();
            let step = Step { placed: vec![v], checks, unchecked: true, ..Step::default() };
            let Descent { points, placed, .. } = descent;
            all.extend(self.plane.sift(part, &step, points, placed, choices)?);
        }
        Ok(Level::new(source, all, descent.frontier()))
    }

    /// Takes the next choice that the blame leaves any hope for. False if there is none.
    fn advance(&mut self, descent: &mut Descent<G>, mut blame: Option<Vec<usize>>) -> Flow<bool> {
        while !descent.levels.is_empty() {
            // Within a tolerance, a nearly flat triangle has many shapes.
            if let Some(blame) = &blame
                && (blame.len() <= 2 || !G::CONVERGES)
                && descent.part.is_clique(blame)
                && !descent.levels.iter().any(|level| level.fruitful)
            {
                break;
            }
            let own = descent.withdraw();
            let Some(mut level) = descent.levels.pop() else { break };
            match &blame {
                None => level.fruitful |= level.tried > 0,
                Some(blame) if level.fruitful || level.bears_on(blame, &own) => {
                    level.blame.extend(blame.iter().filter(|v| !own.contains(v)));
                    level.blame.sort_unstable();
                    level.blame.dedup();
                }
                Some(_) => continue,
            }
            if level.tried < level.choices.len() {
                descent.take(level);
                return Ok(true);
            }
            match &level.source {
                Source::Circle if level.tried > 0 => self.plane.doubt(
                    "a vertex was free on a circle, and the rest fitted at no position tried",
                ),
                Source::Linkage(group) => {
                    let why = format!(
                        "with these lengths the vertices {} can move against those placed before \
                         them, and where the other bars stop them cannot be decided",
                        descent.part.list(group)
                    );
                    return Err(Cause::Undecided.fault(why).into());
                }
                _ => {}
            }
            blame = (!level.fruitful).then_some(level.blame);
        }
        Ok(false)
    }
}

impl<G: Plane> Level<G> {
    fn new(source: Source, choices: Vec<Choice<G::Point>>, blame: Vec<usize>) -> Self {
        Self { source, choices, tried: 0, own: Vec::new(), blame, fruitful: false }
    }

    /// Whether a choice places one of these vertices, which ascend, or has a rival and moves one.
    fn bears_on(&self, vertices: &[usize], own: &[usize]) -> bool {
        let among = |v: &usize| vertices.binary_search(v).is_ok();
        let moves = |choice: &Choice<G::Point>| choice.moves.iter().any(|at| among(&at.0));
        own.iter().any(among) || self.choices.len() > 1 && self.choices.iter().any(moves)
    }
}

impl<G: Plane> Descent<'_, G> {
    fn is_flat(&self) -> bool {
        self.levels.last().is_none_or(|level| level.choices[level.tried - 1].flat)
    }

    /// The placed vertices that have a neighbour still to be placed.
    fn frontier(&self) -> Vec<usize> {
        let open = |v: usize| self.part.stars[v].iter().any(|at| !self.placed[at.0]);
        (0..self.part.order()).filter(|&v| self.placed[v] && open(v)).collect()
    }

    fn path(&self) -> Path {
        let forks = self.levels.iter().enumerate().filter(|(_, level)| level.choices.len() > 1);
        forks.map(|(depth, level)| [depth, level.tried, level.own[0]]).collect()
    }

    /// Puts the level's next choice in place, and the level on top.
    fn take(&mut self, mut level: Level<G>) {
        let choice = &mut level.choices[level.tried];
        level.tried += 1;
        choice.exchange(&mut self.points);
        level.own = choice.moves.iter().map(|at| at.0).filter(|&v| !self.placed[v]).collect();
        level.own.iter().for_each(|&v| self.placed[v] = true);
        self.left -= level.own.len();
        self.levels.push(level);
    }

    /// Takes back the top level's choice, and gives the vertices that it had placed.
    fn withdraw(&mut self) -> Vec<usize> {
        let Some(level) = self.levels.last_mut().filter(|level| level.tried > 0) else {
            return Vec::new();
        };
        level.choices[level.tried - 1].exchange(&mut self.points);
        level.own.iter().for_each(|&v| self.placed[v] = false);
        self.left += level.own.len();
        std::mem::take(&mut level.own)
    }
}
