//! The order in which a rigid graph is put together.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::framework::graph_of;
use super::part::{Part, rigid_sets};
use crate::base::{Context, Result};
use crate::rigidity::pinned::{try_assur_group, try_pinned_basis};

/// A distance that a step solves for, from one of its joints.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub ends: [usize; 2],
    pub span: Span,
}

/// Where the length of a link comes from.
#[derive(Clone, Copy)]
pub(super) enum Span {
    Bar(usize),
    /// The distance of the two ends within this body of the step.
    Body(usize),
}

/// A rigid part that is solved by itself and then moved into place.
pub(super) struct Body {
    /// Its vertices in the part around it, ascending.
    pub vertices: Vec<usize>,
    /// Which of its own vertices are in place before it is.
    pub hinges: Vec<usize>,
    pub part: Rc<Part>,
}

/// What is placed at once: joints that are solved together, then the bodies that hang on them.
#[derive(Default)]
pub(super) struct Step {
    pub joints: Vec<usize>,
    /// The first, two for each joint, are independent.
    pub links: Vec<Link>,
    pub bodies: Vec<Body>,
    /// The bars that the step closes and that are neither links nor in a body.
    pub checks: Vec<usize>,
    /// Every vertex that it places.
    pub placed: Vec<usize>,
    /// The earlier vertices that it depends on, ascending.
    pub supports: Vec<usize>,
    /// Whether no redundant bar can tell its choices apart, now or later.
    pub unchecked: bool,
}

/// A bar to start from, and the steps after it.
pub(super) type Plan = (usize, Vec<Step>);

/// Plans the vertices that are not placed yet, for as long as some are held still.
pub(super) struct Planner<'a> {
    part: &'a Part,
    /// The part's stars, with placed vertices that coincide taken as one.
    stars: Vec<Vec<(usize, usize)>>,
    placed: Vec<bool>,
    /// Vertices that hang on two bars. They prune nothing, so they come last.
    late: Vec<bool>,
    /// The number of placed neighbours.
    held: Vec<usize>,
    /// Vertices with three placed neighbours or more, by that number. Entries may be stale.
    determined: BinaryHeap<(usize, usize)>,
    /// Vertices with two.
    branching: Vec<usize>,
    steps: Vec<Step>,
}

impl<'a> Planner<'a> {
    /// `same` gives each placed vertex the one that stands for all that coincide with it.
    pub fn new(part: &'a Part, placed: &[bool], same: &[usize]) -> Self {
        let order = part.order();
        let mut stars = vec![Vec::new(); order];
        for v in (0..order).filter(|&v| !placed[v]) {
            let mut star: Vec<_> = part.stars[v].iter().map(|&(u, bar)| (same[u], bar)).collect();
            star.sort_unstable();
            star.dedup_by_key(|&mut (u, _)| u);
            star.iter().filter(|at| placed[at.0]).for_each(|&(u, bar)| stars[u].push((v, bar)));
            stars[v] = star;
        }
        let mut planner = Self {
            part,
            late: hanging(&stars, placed),
            stars,
            placed: vec![false; order],
            held: vec![0; order],
            determined: BinaryHeap::new(),
            branching: Vec::new(),
            steps: Vec::new(),
        };
        (0..order).filter(|&v| placed[v]).for_each(|v| planner.place(v));
        planner
    }

    /// The steps. `first` is placed first, if it has two placed neighbours.
    pub fn plan(mut self, mut first: Option<usize>, cx: &Context) -> Vec<Step> {
        while !cx.is_cancelled() {
            let next = first.take().filter(|&v| self.held[v] >= 2);
            let step = if let Some(v) = next.or_else(|| self.next_vertex(false)) {
                self.vertex_step(v)
            } else if let Some(group) = self.next_group(cx)
                && let Ok(step) = self.group_step(group, cx)
            {
                step
            } else {
                break;
            };
            self.push(step);
        }
        while let Some(v) = self.next_vertex(true) {
            self.push(self.vertex_step(v));
        }
        self.steps
    }

    fn place(&mut self, v: usize) {
        self.placed[v] = true;
        for &(u, _) in &self.stars[v] {
            self.held[u] += 1;
            match self.held[u] {
                1 => {}
                2 => self.branching.push(u),
                held => self.determined.push((held, usize::MAX - u)),
            }
        }
    }

    /// Works out what the step checks and depends on, and takes it.
    fn push(&mut self, mut step: Step) {
        let mut used: Vec<usize> = step.checks.drain(..).collect();
        used.sort_unstable();
        step.placed.sort_unstable();
        for &v in &step.placed {
            for &(u, bar) in &self.part.stars[v] {
                let closes = self.placed[u] || u < v && step.placed.binary_search(&u).is_ok();
                if closes && used.binary_search(&bar).is_err() {
                    step.checks.push(bar);
                }
            }
            let around = self.part.stars[v].iter().chain(&self.stars[v]);
            step.supports.extend(around.map(|at| at.0).filter(|&u| self.placed[u]));
        }
        step.supports.sort_unstable();
        step.supports.dedup();
        step.placed.iter().for_each(|&v| self.place(v));
        self.steps.push(step);
    }

    /// The vertex with most placed neighbours; among those with two, the one that prunes soonest.
    fn next_vertex(&mut self, late: bool) -> Option<usize> {
        while let Some((_, key)) = self.determined.pop() {
            if !self.placed[usize::MAX - key] {
                return Some(usize::MAX - key);
            }
        }
        self.branching.retain(|&v| !self.placed[v]);
        if late {
            return self.branching.pop();
        }
        let is_open = |v: usize| !self.placed[v] && !self.late[v];
        let gain = |v: usize| {
            let mut gain = [0; 3];
            for &(u, _) in self.stars[v].iter().filter(|at| is_open(at.0)) {
                gain[2 - self.held[u].min(2)] += 1;
            }
            gain
        };
        self.branching.iter().copied().filter(|&v| !self.late[v]).min_by_key(|&v| Reverse(gain(v)))
    }

    /// Until a step is pushed, `checks` holds the bars that it uses.
    fn vertex_step(&self, v: usize) -> Step {
        let held = || self.stars[v].iter().filter(|at| self.placed[at.0]);
        Step {
            joints: vec![v],
            links: held().map(|&(u, bar)| Link { ends: [v, u], span: Span::Bar(bar) }).collect(),
            checks: held().map(|at| at.1).collect(),
            placed: vec![v],
            unchecked: self.late[v] || !self.part.is_redundant(),
            ..Step::default()
        }
    }

    /// The bars nearest to what is placed are offered first, which keeps the group small.
    fn next_group(&self, cx: &Context) -> Option<Vec<usize>> {
        let mut queue: Vec<usize> = (0..self.placed.len()).filter(|&v| self.placed[v]).collect();
        let (mut seen, mut reached) = (self.placed.clone(), self.placed.clone());
        let mut edges = Vec::new();
        let mut next = 0;
        while let Some(&v) = queue.get(next) {
            next += 1;
            reached[v] = true;
            for &(u, _) in self.stars[v].iter().filter(|at| !self.late[at.0]) {
                if !std::mem::replace(&mut seen[u], true) {
                    queue.push(u);
                } else if reached[u] && !self.placed[v] {
                    edges.push([v, u]);
                }
            }
        }
        if edges.is_empty() { None } else { try_assur_group(&self.placed, &edges, cx).ok()? }
    }

    /// The bars from these vertices to each other and to the `others`.
    fn bars_from(&self, own: &[usize], others: &dyn Fn(usize) -> bool) -> Vec<([usize; 2], usize)> {
        let mut bars = Vec::new();
        for &v in own {
            for &(u, bar) in &self.stars[v] {
                if if own.binary_search(&u).is_ok() { u < v } else { others(u) } {
                    bars.push(([v, u], bar));
                }
            }
        }
        bars
    }

    /// Splits a group into the rigid bodies within it and the joints between those.
    fn group_step(&self, mut group: Vec<usize>, cx: &Context) -> Result<Step> {
        group.sort_unstable();
        let bars = self.bars_from(&group, &|u| self.placed[u]);
        let mut components = rigid_sets(&graph_of(bars.iter().map(|at| at.0)), cx)?;
        let pins = |component: &[usize]| component.iter().filter(|&&v| self.placed[v]).count();
        if let Some(held) = components.iter().position(|component| pins(component) >= 2) {
            components = vec![components.swap_remove(held)];
        }
        let mut memberships = vec![0; self.placed.len()];
        components.iter().flatten().for_each(|&v| memberships[v] += 1);

        let joints: Vec<usize> = group.iter().copied().filter(|&v| memberships[v] > 1).collect();
        let mut step = Step { placed: joints.clone(), joints, ..Step::default() };
        let mut taken: Vec<bool> = memberships.iter().map(|&count| count > 0).collect();
        let is_hinge = |v: usize| self.placed[v] || memberships[v] > 1;
        for component in components {
            let (own, pins): (Vec<usize>, Vec<usize>) =
                component.iter().partition(|&&v| !self.placed[v]);
            if component.len() <= 3 && component.iter().all(|&v| is_hinge(v)) {
                for (ends, bar) in self.bars_from(&own, &|u| pins.contains(&u)) {
                    step.links.push(Link { ends, span: Span::Bar(bar) });
                    step.checks.push(bar);
                }
                continue;
            }
            // A fan of distances stands for the body. Its pin, if it has one, comes first.
            let fan: Vec<usize> =
                pins.iter().chain(&own).copied().filter(|&v| is_hinge(v)).collect();
            for (i, &v) in fan.iter().enumerate().filter(|_| !step.joints.is_empty()) {
                let span = Span::Body(step.bodies.len());
                step.links.extend(fan[..i.min(2)].iter().map(|&u| Link { ends: [v, u], span }));
            }
            let vertices = self.extended(component, &mut taken);
            let own: Vec<usize> = vertices.iter().copied().filter(|&v| !self.placed[v]).collect();
            let bars = self.bars_from(&own, &|u| pins.binary_search(&u).is_ok());
            step.checks.extend(bars.iter().map(|at| at.1));
            step.placed.extend(own.iter().filter(|&&v| !is_hinge(v)));
            step.bodies.push(Body {
                hinges: fan.iter().map(|&v| vertices.partition_point(|&u| u < v)).collect(),
                part: Rc::new(self.part.restrict(&vertices, &bars)),
                vertices,
            });
        }
        let ends: Vec<_> = step.links.iter().map(|link| link.ends).collect();
        let basis = try_pinned_basis(&self.placed, &ends, cx)?;
        let links = &step.links;
        let pick =
            |wanted| links.iter().zip(&basis).filter(move |at| *at.1 == wanted).map(|at| *at.0);
        step.links = pick(true).chain(pick(false)).collect();
        Ok(step)
    }

    /// A body with every free vertex that three of its vertices fix, since those prune its search.
    fn extended(&self, mut body: Vec<usize>, taken: &mut [bool]) -> Vec<usize> {
        let mut held = vec![0; taken.len()];
        let mut next = 0;
        while let Some(&v) = body.get(next) {
            next += 1;
            for &(u, _) in &self.stars[v] {
                held[u] += 1;
                if held[u] == 3 && !self.placed[u] && !std::mem::replace(&mut taken[u], true) {
                    body.push(u);
                }
            }
        }
        body.sort_unstable();
        body
    }
}

/// The vertices that go when those with two bars are taken off, again and again, down to a triangle.
fn hanging(stars: &[Vec<(usize, usize)>], placed: &[bool]) -> Vec<bool> {
    let mut degrees: Vec<usize> = stars.iter().map(Vec::len).collect();
    let mut late = vec![false; stars.len()];
    let mut pending: Vec<usize> = (0..stars.len()).collect();
    let mut left = stars.len();
    while let Some(v) = pending.pop().filter(|_| left > 3) {
        if degrees[v] == 2 && !placed[v] && !late[v] {
            late[v] = true;
            left -= 1;
            for &(u, _) in &stars[v] {
                degrees[u] -= 1;
                pending.push(u);
            }
        }
    }
    late
}

/// The bar to start from, and the vertex to place next: the triangle from which most vertices
/// follow without a choice. `None` if every bar has length zero.
fn start(part: &Part, cx: &Context) -> Option<(usize, Option<usize>)> {
    let order = part.order();
    let late = hanging(&part.stars, &vec![false; order]);
    let core = late.iter().filter(|&&late| !late).count();
    let usable = |bar: &usize| !part.bars[*bar].squared.is_zero();
    let mut best = (0, None);
    // The largest closure that each vertex lies in, as its size and number.
    let mut covered = vec![(0, 0); order];
    let mut held = vec![(0, 0); order];
    let mut round = 0;
    part.triangles(&mut |[u, v, w]| {
        let known = covered[u].0 > 0 && covered[u] == covered[v] && covered[u] == covered[w];
        if known || late[u] || late[v] || late[w] {
            return true;
        }
        let side = |(a, b, apex)| Some((part.bar(a, b).filter(usable)?, apex));
        let sides = [(u, v, w), (u, w, v), (v, w, u)].into_iter().filter_map(side);
        let longest =
            sides.reduce(|a, b| if part.lengths[b.0] > part.lengths[a.0] { b } else { a });
        let Some((bar, apex)) = longest else { return true };
        round += 1;
        let mut closure = vec![u, v, w];
        closure.iter().for_each(|&v| held[v] = (round, 3));
        let mut next = 0;
        while let Some(&tail) = closure.get(next) {
            next += 1;
            for &(head, _) in &part.stars[tail] {
                held[head] = (round, if held[head].0 == round { held[head].1 + 1 } else { 1 });
                if held[head].1 == 3 {
                    closure.push(head);
                }
            }
        }
        closure.iter().for_each(|&v| covered[v] = covered[v].max((closure.len(), round)));
        if closure.len() > best.0 {
            best = (closure.len(), Some((bar, Some(apex))));
        }
        best.0 < core && !cx.is_cancelled()
    });
    let bars = || (0..part.bars.len()).filter(usable);
    let inner = |&bar: &usize| part.bars[bar].ends.iter().all(|&v| !late[v]);
    best.1.or_else(|| Some((bars().find(inner).or_else(|| bars().next())?, None)))
}

/// `None` if every bar has length zero.
pub(super) fn steps(part: &Part, cx: &Context) -> Option<Plan> {
    let (bar, first) = start(part, cx)?;
    Some((bar, after_bar(part, bar).plan(first, cx)))
}

fn after_bar(part: &Part, bar: usize) -> Planner<'_> {
    let placed = Vec::from_iter((0..part.order()).map(|v| part.bars[bar].ends.contains(&v)));
    Planner::new(part, &placed, &Vec::from_iter(0..part.order()))
}

/// The same, but the first step solves all but the hanging vertices together. `None` if those are
/// more than `most`.
pub(super) fn core_at_once(part: &Part, most: usize, cx: &Context) -> Option<Plan> {
    let late = hanging(&part.stars, &vec![false; part.order()]);
    let core: Vec<usize> = (0..part.order()).filter(|&v| !late[v]).collect();
    let (bar, _) = start(part, cx).filter(|_| (5..=most).contains(&core.len()))?;
    let (base, mut planner) = (part.bars[bar].ends, after_bar(part, bar));
    let joints: Vec<usize> = core.into_iter().filter(|v| !base.contains(v)).collect();
    let bars = planner.bars_from(&joints, &|u| base.contains(&u));
    planner.push(Step {
        links: bars.iter().map(|&(ends, bar)| Link { ends, span: Span::Bar(bar) }).collect(),
        checks: bars.iter().map(|at| at.1).collect(),
        placed: joints.clone(),
        joints,
        ..Step::default()
    });
    Some((bar, planner.plan(None, cx)))
}
