//! A resultant tree chosen for the edges that stay free, with its exact degrees and its cost.
//!
//! The tree of [`Compute`](crate::circuit::Compute) is the cheapest to expand. With lengths put in, the
//! cost is that of the variables that each node still has, and factoring is no way to tell the
//! circuit polynomial from the rest, since it may split. So a node is either the whole resultant of
//! its operands, or the common divisor of the resultants of several decompositions.

use crate::algebra::Poly;
use crate::base::{Cause, Context, Place, Result, Setting, bytes_in_words};
use crate::circuit::cayley::determinant;
use crate::circuit::degree::{degree_in_edge, exact_degree, resultant_degree};
use crate::rigidity::enumerate::decompositions;
use crate::rigidity::operations::{separating_pairs, two_split};
use crate::rigidity::{Decomposition, Edge, Graph, Minor, inverse_henneberg_ii};

/// Past this, every edge has a degree of 2¹⁶ or more.
const MOST_VERTICES: usize = 32;

/// The most vertices of a node that is a common divisor.
const MOST_DIVISOR_VERTICES: usize = 10;

/// The most multiplications modulo a prime: about ten minutes of one core.
const MOST_WORK: f64 = 3e11;

/// Every prime is above 2 to this power.
pub(super) const PRIME_BITS: f64 = 61.0;

/// The most primes that are worked on at once.
pub(super) const BATCH: usize = 8;

/// A circuit, and how its polynomial is found.
pub(super) struct Node {
    pub circuit: Graph,
    /// The edges that are variables here, each with its degree.
    pub free: Vec<(Edge, usize)>,
    /// The total degree in all the edges.
    pub degree: usize,
    pub origin: Origin,
}

pub(super) enum Origin {
    K4(Poly),
    /// The resultant has no other factor.
    Resultant(Box<Step>),
    /// The resultants have other factors.
    Divisor(Divisor),
}

/// Two operands, whose last variable is the edge that is eliminated.
pub(super) struct Step {
    pub operands: [Node; 2],
    pub edge: Edge,
}

#[derive(Default)]
pub(super) struct Divisor {
    pub steps: Vec<Step>,
    /// More decompositions, the best last, in case those of `steps` share an extraneous factor.
    pub spare: Vec<Decomposition>,
    /// The small factors that divide all the resultants, as often as they do.
    pub shared: Vec<Poly>,
    /// For generic lengths, one more than the degree in the free edges: of each resultant, and
    /// then of their gcd.
    pub generic: Vec<usize>,
}

/// What decides whether a node is within reach.
#[derive(Clone, Copy)]
pub(super) struct Budget<'a> {
    /// The bits of the largest length, once denominators are cleared.
    pub bits: f64,
    pub cx: &'a Context<'a>,
}

/// The cost of a polynomial modulo one prime.
#[derive(Clone, Copy, Default)]
struct Cost {
    multiplications: f64,
    words: f64,
}

impl Budget<'_> {
    /// About how many primes the coefficients need.
    pub fn primes(self, node: &Node) -> f64 {
        (node.degree as f64 * (self.bits + 4.0) / PRIME_BITS).ceil() + 1.0
    }

    /// The multiplications that a node needs in all, if it is within the limits.
    pub fn admit(self, node: &Node, deformed: bool) -> Result<f64> {
        let (free, primes) = (node.free_edges(), self.primes(node));
        let (cost, terms) = (node.cost(&free, deformed, false), volume(&node.shape(&free, false)));
        let work = primes * (cost.multiplications + terms * (primes + 100.0));
        let bytes = 8.0 * (BATCH as f64 * cost.words + terms * (3.0 * primes + 16.0));
        let limit = self.cx.max_memory() as f64;
        let (cause, why) = if bytes > limit {
            let [needed, limit] = [bytes, limit].map(bytes_in_words);
            (Cause::Memory, format!("about {needed}, and the memory limit is {limit}"))
        } else if work > MOST_WORK {
            let why = format!("about {work:.0e} multiplications, and the limit is {MOST_WORK:.0e}");
            (Cause::Work, why)
        } else {
            return Ok(work);
        };
        let special = if deformed { "these lengths are special, and " } else { "" };
        let fault = cause.fault(format!(
            "beyond reach: {special}a circuit of {} vertices in the resultant tree, of degree {} \
             with {} of its edges free, needs {why}.\nLeave fewer edges free, or give lengths with \
             fewer digits; `eliminant info` gives the degrees.",
            node.circuit.circuit_order(),
            node.degree,
            free.len(),
        ));
        Err(if bytes > limit { fault.about(Place::Setting(Setting::MaxMemory)) } else { fault })
    }

    /// The tree of a circuit. It is built from the leaves, so that one beyond reach is refused
    /// before the degrees of its large nodes are counted.
    pub fn plan(self, circuit: &Graph, free: &[Edge]) -> Result<Node> {
        self.cx.checkpoint()?;
        let n = circuit.circuit_order();
        if n > MOST_VERTICES {
            return Err(Cause::Size.fault(format!(
                "beyond reach: the circuit has {n} vertices, so its polynomial has a degree of at \
                 least 2^{} in every edge",
                (n - 1) / 2
            )));
        }
        let (degree, origin) = self.origin(circuit, free)?;
        let with_degree = |&edge| match origin {
            Origin::K4(_) => Ok((edge, 2)),
            _ => Ok((edge, degree_in_edge(circuit, edge, self.cx)? as usize)),
        };
        let free = free.iter().map(with_degree).collect::<Result<_>>()?;
        let node = Node { circuit: circuit.clone(), free, degree, origin };
        self.admit(&node, false)?;
        Ok(node)
    }

    fn origin(self, circuit: &Graph, free: &[Edge]) -> Result<(usize, Origin)> {
        if let Some(minor) = circuit.vertices().try_into().ok().and_then(Minor::k4) {
            let (_, poly) = determinant(&minor.rows(), &minor.columns(), circuit).into_primitive();
            return Ok((3, Origin::K4(poly)));
        }
        if let Some(best) = best_last(clean_steps(circuit)?, free)?.pop() {
            let step = self.step(&best, free)?;
            return Ok((step.degree(), Origin::Resultant(Box::new(step))));
        }
        let n = circuit.circuit_order();
        if n > MOST_DIVISOR_VERTICES {
            return Err(Cause::Size.fault(format!(
                "beyond reach: the resultant tree has a circuit of {n} vertices that is no 2-sum \
                 and sheds no K4, and the limit for those is {MOST_DIVISOR_VERTICES} vertices"
            )));
        }
        let degree = exact_degree(circuit, self.cx)? as usize;
        let mut smaller = decompositions(circuit, self.cx)?;
        smaller.retain(|step| step.left.circuit_order() < n);
        let (mut spare, mut steps) = (best_last(smaller, free)?, Vec::new());
        while steps.len() < 2
            && let Some(next) = spare.pop()
        {
            let step = self.step(&next, free)?;
            if step.degree() == degree {
                return Ok((degree, Origin::Resultant(Box::new(step))));
            }
            steps.push(step);
        }
        Ok((degree, Origin::Divisor(Divisor { steps, spare, ..Divisor::default() })))
    }

    pub fn step(self, step: &Decomposition, free: &[Edge]) -> Result<Step> {
        let plan = |operand| self.plan(operand, &inherit(operand, free, step.edge));
        Ok(Step { operands: [plan(&step.left)?, plan(&step.right)?], edge: step.edge })
    }
}

/// The variables of an operand.
pub(super) fn inherit(operand: &Graph, free: &[Edge], eliminated: Edge) -> Vec<Edge> {
    free.iter().copied().filter(|&edge| operand.contains(edge)).chain([eliminated]).collect()
}

/// The decompositions whose resultant is the circuit polynomial itself: the 2-splits, and those
/// that shed the K4 on a vertex of degree 3. The operands share an edge or a triangle, which has
/// one shape for its lengths, and the lengths of the circuit determine the edge that is eliminated.
fn clean_steps(circuit: &Graph) -> Result<Vec<Decomposition>> {
    let splits = separating_pairs(circuit)?.into_iter().map(|pair| two_split(circuit, pair));
    let mut steps = splits.collect::<Result<Vec<_>>>()?;
    for apex in circuit.vertices() {
        let star = circuit.edges().iter().filter(|edge| edge.ends().contains(&apex));
        let right = Graph::complete(&star.copied().collect::<Graph>().vertices());
        let missing = right.edges().iter().filter(|&&edge| !circuit.contains(edge));
        if right.edges().len() == 6
            && missing.count() == 1
            && let Some((edge, left)) = inverse_henneberg_ii(circuit, apex).pop()
        {
            steps.push(Decomposition { left, right, edge });
        }
    }
    Ok(steps)
}

/// Sorts by a guess at the cost, from degrees that double with each vertex.
fn best_last(steps: Vec<Decomposition>, free: &[Edge]) -> Result<Vec<Decomposition>> {
    let mut ranked = Vec::new();
    for step in steps {
        let (mut guess, mut product) = (0.0, 1.0);
        for operand in [&step.left, &step.right] {
            let n = operand.circuit_order();
            let degree = 2f64.powi((n - 3 - separating_pairs(operand)?.len()) as i32);
            let variables = inherit(operand, free, step.edge).len() as i32;
            let is_clean = n <= 5 || !clean_steps(operand)?.is_empty();
            guess += degree.powi(variables + 1) * if is_clean { 1.0 } else { 100.0 };
            product *= degree;
        }
        ranked.push((guess + product * product, step));
    }
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok(ranked.into_iter().rev().map(|(_, step)| step).collect())
}

fn volume(shape: &[usize]) -> f64 {
    shape.iter().map(|&side| side as f64).product()
}

impl Node {
    pub fn free_edges(&self) -> Vec<Edge> {
        self.free.iter().map(|&(edge, _)| edge).collect()
    }

    /// The degree in an edge, which is 0 unless it is a variable here.
    pub fn degree_in(&self, edge: Edge) -> usize {
        self.free.iter().find(|free| free.0 == edge).map_or(0, |free| free.1)
    }

    /// The number of coefficients in t, and then in each of these edges.
    pub fn shape(&self, edges: &[Edge], deformed: bool) -> Vec<usize> {
        let degrees = edges.iter().map(|&edge| self.degree_in(edge));
        [usize::from(deformed) * self.degree].into_iter().chain(degrees).map(|d| d + 1).collect()
    }

    /// If no node below is a common divisor, the bits of the sum of the absolute coefficients at
    /// most: a determinant is bounded by the product of the norms of its rows.
    pub fn norm_bits(&self) -> Option<f64> {
        match &self.origin {
            // K4 has 22 terms, with coefficients ±1.
            Origin::K4(_) => Some(4.5),
            Origin::Resultant(step) => {
                let ([f, g], [r, s]) = (&step.operands, step.degrees());
                Some(s as f64 * f.norm_bits()? + r as f64 * g.norm_bits()?)
            }
            Origin::Divisor(_) => None,
        }
    }

    /// With `deformed`, the operands have the variable t; with `in_t`, so has the result.
    fn cost(&self, free: &[Edge], deformed: bool, in_t: bool) -> Cost {
        let shape = self.shape(free, in_t);
        let sides = shape.iter().sum::<usize>() as f64;
        let mut cost =
            Cost { multiplications: volume(&shape) * sides, words: 3.0 * volume(&shape) };
        let (steps, is_whole) = match &self.origin {
            Origin::K4(_) => return cost,
            Origin::Resultant(step) => (std::slice::from_ref(&**step), true),
            Origin::Divisor(divisor) => (&divisor.steps[..], false),
        };
        let lines = volume(shape.get(if deformed { 1 } else { 2 }..).unwrap_or_default());
        for step in steps {
            let [r, s] = step.degrees().map(|degree| degree as f64);
            let mut on_line = [0.0; 2];
            for (operand, on_line) in step.operands.iter().zip(&mut on_line) {
                let own =
                    operand.cost(&inherit(&operand.circuit, free, step.edge), deformed, deformed);
                cost.multiplications += own.multiplications;
                cost.words += own.words;
                let below = operand.shape(&[free, &[step.edge]].concat(), deformed);
                let degrees = below[..shape.len()].iter().map(|side| side - 1);
                *on_line = degrees.sum::<usize>().min(operand.degree) as f64;
                let sweep = |axis| volume(&shape[..=axis]) * volume(&below[axis..]);
                cost.multiplications += match is_whole {
                    true => (0..shape.len()).map(sweep).sum(),
                    false => lines * *on_line * volume(&below),
                };
            }
            let (resultant, [a, b]) = (2.0 * (r + 4.0) * (s + 4.0), on_line);
            let samples = (a * s + b * r).min(step.degree() as f64);
            cost.multiplications += match is_whole {
                true => volume(&shape) * resultant,
                false => lines * samples * (resultant + (a * r + b * s) / 2.0 + 1.5 * samples),
            };
        }
        cost
    }
}

impl Step {
    /// The degrees of the operands in the edge that is eliminated.
    pub fn degrees(&self) -> [usize; 2] {
        self.operands.each_ref().map(|operand| operand.degree_in(self.edge))
    }

    /// The total degree of the resultant.
    fn degree(&self) -> usize {
        let [f, g] = self.operands.each_ref().map(|node| [node.degree, node.degree_in(self.edge)]);
        resultant_degree(f, g)
    }
}
