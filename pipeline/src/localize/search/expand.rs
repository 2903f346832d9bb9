//! The ways to take one step: its joints are solved, and its bodies are laid on them.

use std::rc::Rc;

use super::{Descent, Found, Goal, Search};
use crate::localize::part::Part;
use crate::localize::plan::{Body, Span, Step};
use crate::localize::plane::{Choice, Flow, Plane, Shape, Stop, Task};

pub(super) enum Expansion<P> {
    Choices(Vec<Choice<P>>),
    /// A body has no placement by itself.
    Impossible,
    /// There are infinitely many.
    Moves,
}

impl<G: Plane> Search<G> {
    pub(super) fn expand(&mut self, at: &Descent<G>, step: &Step) -> Flow<Expansion<G::Point>> {
        let mut lists = Vec::new();
        for body in &step.bodies {
            let Some(found) = self.body(body)? else { return Ok(Expansion::Moves) };
            self.truncated |= !found.complete;
            if found.shapes.is_empty() {
                return Ok(Expansion::Impossible);
            }
            lists.push(found);
        }
        let mut choices = Vec::new();
        let mut picks = vec![0; lists.len()];
        loop {
            let shapes: Vec<_> =
                lists.iter().zip(&picks).map(|(list, &i)| &list.shapes[i]).collect();
            let Some(more) = self.assemble(at, step, &shapes)? else {
                return Ok(Expansion::Moves);
            };
            choices.extend(more);
            let Some(turn) = (0..picks.len()).find(|&i| picks[i] + 1 < lists[i].shapes.len())
            else {
                break;
            };
            if choices.len() > 16 * self.breadth.min(usize::MAX / 16) {
                self.truncated = true;
                break;
            }
            self.plane.cx().checkpoint()?;
            self.afford()?;
            picks[..turn].fill(0);
            picks[turn] += 1;
        }
        Ok(Expansion::Choices(choices))
    }

    /// The placements of a body by itself, found once. `None` if it moves.
    fn body(&mut self, body: &Body) -> Flow<Option<Rc<Found<G>>>> {
        if let Some((_, found)) = self.bodies.iter().find(|at| Rc::ptr_eq(&at.0, &body.part)) {
            return Ok(found.clone());
        }
        let found = match self.run(&body.part, Goal::List(self.breadth)) {
            Ok(found) => Some(Rc::new(found)),
            Err(Stop::Moves(_)) => None,
            Err(stop) => return Err(stop),
        };
        self.bodies.push((body.part.clone(), found.clone()));
        Ok(found)
    }

    /// The choices in which the bodies have these shapes.
    fn assemble(
        &mut self,
        at: &Descent<G>,
        step: &Step,
        shapes: &[&Shape<G::Point>],
    ) -> Flow<Option<Vec<Choice<G::Point>>>> {
        let (points, flat) = (&at.points, at.is_flat());
        let mut choices = vec![Choice { moves: Vec::new(), flat }];
        if !step.joints.is_empty() {
            let task = self.task(at.part, step, points, flat, shapes);
            let Some(solutions) = self.plane.solve(&task)? else { return Ok(None) };
            let choice = |Shape { points, flat }| Choice {
                moves: step.joints.iter().copied().zip(points).collect(),
                flat,
            };
            choices = solutions.into_iter().map(choice).collect();
        }
        for (body, shape) in step.bodies.iter().zip(shapes) {
            for choice in std::mem::take(&mut choices) {
                let target = |&hinge: &usize| {
                    let v = body.vertices[hinge];
                    let joint = step.joints.iter().position(|&joint| joint == v);
                    (hinge, joint.map_or(&points[v], |joint| &choice.moves[joint].1).clone())
                };
                let targets: Vec<_> = body.hinges.iter().map(target).collect();
                let spanned = !step.joints.is_empty();
                let Some(ways) = self.plane.glue(shape, &targets, choice.flat, spanned)? else {
                    return Ok(None);
                };
                for way in ways {
                    let mut moves = choice.moves.clone();
                    let laid = way.points.into_iter().enumerate();
                    let own = laid.filter(|(i, _)| !body.hinges.contains(i));
                    moves.extend(own.map(|(i, point)| (body.vertices[i], point)));
                    choices.push(Choice { moves, flat: way.flat });
                }
            }
        }
        Ok(Some(choices))
    }

    pub fn task<'a>(
        &self,
        part: &'a Part,
        step: &Step,
        points: &[G::Point],
        flat: bool,
        shapes: &[&Shape<G::Point>],
    ) -> Task<'a, G> {
        let mut vertices = step.joints.clone();
        let mut links = Vec::new();
        for link in &step.links {
            let ends = link.ends.map(|v| {
                vertices.iter().position(|&u| u == v).unwrap_or_else(|| {
                    vertices.push(v);
                    vertices.len() - 1
                })
            });
            let length = match link.span {
                Span::Bar(bar) => self.plane.given(part, bar),
                Span::Body(index) => {
                    let body = &step.bodies[index];
                    let ends = link.ends.map(|v| body.vertices.partition_point(|&u| u < v));
                    self.plane.within(&body.part, &shapes[index].points, ends)
                }
            };
            links.push((ends, length));
        }
        let joints = step.joints.len();
        let pins = vertices[joints..].iter().map(|&v| (v, points[v].clone())).collect();
        Task { part, joints, pins, links, flat }
    }
}
