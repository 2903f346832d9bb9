//! The root of a formula with its two operands in memory, and the limits on expanding it.

use std::collections::BTreeMap;

use eliminant_certificates::Polynomial;
use eliminant_certificates::formula::{Certificate, Resultant};
use itertools::{Itertools, iproduct};

use crate::algebra::kernel::expansion::Form;
use crate::algebra::kernel::{Elimination, Obstacle};
use crate::algebra::size::monomials_within;
use crate::algebra::stored::{header, load_integer};
use crate::algebra::sylvester::Identity;
use crate::algebra::{Exponent, Integer, Poly};
use crate::base::{Cause, Context, Fault, Result, Setting, bytes_in_words, message};
use crate::circuit::degree::resultant_degree;
use crate::rigidity::{Edge, Graph, Vertex};

/// Far past what can be expanded. They keep a forged formula from taking long to refuse.
const MOST_DEGREE: u32 = 1000;
const MOST_VARIABLES: usize = 64;

/// The most products of two terms in preparing the matrices: about an hour on one core.
const MOST_PRODUCTS: f64 = 2e12;

/// An operand is taken to have one in 16 of its possible monomials, at 150 bytes each.
const MONOMIAL_BYTES: f64 = 150.0 / 16.0;

/// It does not depend on the memory bound, as all shards must cut the work alike.
const WHOLE_BYTES: f64 = 5e8;

/// The first three exponents.
pub(super) type Slice = [u32; 3];

/// A constant multiple of the polynomial that a formula stands for.
pub(super) struct Root {
    /// The circuit's edges, in the order of the variables.
    edges: Vec<Edge>,
    pub form: Form,
    /// Matrices up to this size, by the estimate, are made at once.
    pub whole_bytes: f64,
}

impl Root {
    /// Expands all steps under the root. The formula need not have been checked. If it is
    /// known to be that of `circuit`, it is turned by the symmetry that suits the order of the text.
    pub fn of(formula: &Certificate, circuit: Option<&Graph>, cx: &Context) -> Result<Self> {
        let &[root] = &formula.roots[..] else {
            let why =
                "the formula is the common divisor of several resultants, and has no expansion";
            return Err(Cause::Undecided.fault(why));
        };
        let edges = formula.circuit.iter().map(|&ends| edge(ends)).collect::<Result<Vec<_>>>()?;
        let names = edges.iter().map(|edge| edge.variable()).collect_vec();
        let eliminated = formula.resultants.iter().map(|step| edge(step.edge).map(Edge::variable));
        let eliminated = eliminated.collect::<Result<Vec<_>>>()?;
        let ring: Vec<_> = names.iter().chain(&eliminated).unique().cloned().collect();
        if names.len() < 6 || !names.iter().all_unique() {
            return Err(unusable("its graph is no circuit"));
        } else if ring.len() > MOST_VARIABLES {
            return Err(too_large(format!("it has more than {MOST_VARIABLES} variables")));
        }
        let mut steps = Steps { formula, ring, known: BTreeMap::new(), cx };
        steps.expand_below(root)?;
        let mut positions: Vec<_> = (0..names.len()).map(Some).collect();
        if let Some((circuit, step)) = circuit.zip(steps.resultant(root)?) {
            let operands = [step.left, step.right].map(|index| &steps.known[&index]);
            positions = best_symmetry(circuit, operands).unwrap_or(positions);
        }
        positions.resize(steps.ring.len(), None);
        let narrow = |poly: &Poly| match poly.degrees()[names.len()..].iter().all(|&d| d == 0) {
            true => Ok(poly.rename(names.len(), &positions)),
            false => Err(unusable("its root has a variable that is not the circuit's")),
        };
        let form = match steps.resultant(root)? {
            None => Form::of_terms(narrow(&steps.load(root)?)?),
            Some(step) => {
                let (operands, x, identity) = steps.operands(step)?;
                let [f, g] =
                    operands.map(|poly| poly.coefficients_in(x).iter().map(narrow).try_collect());
                Form::resultant(f?, g?, &identity.resultant)
            }
        };
        Ok(Self { edges, form, whole_bytes: WHOLE_BYTES })
    }

    /// The first line of the `terms` text, and of the slice table.
    pub fn header(&self) -> String {
        header(&self.edges.iter().map(|edge| edge.variable()).collect_vec())
    }

    /// All slices that may have a term, in order.
    pub fn slices(&self) -> Vec<Slice> {
        let sets = (0..3).powerset().skip(1);
        let bounds: Vec<_> = sets.map(|set| (self.form.bound(&set), set)).collect();
        let [a, b, c] = [0, 1, 2].map(|v| (0..=bounds[v].0).rev());
        let is_within = |slice: &Slice| {
            bounds.iter().all(|(bound, set)| set.iter().map(|&v| slice[v]).sum::<u32>() <= *bound)
        };
        iproduct!(a, b, c).map(Slice::from).filter(is_within).collect()
    }

    /// The circuit with the vertices first that only the larger operand has.
    pub fn relabelled(&self) -> Option<Graph> {
        let circuit: Graph = self.edges.iter().copied().collect();
        let own = self.form.own(self.edges.len());
        let others = |vertex: &Vertex| {
            let at = self.edges.iter().positions(|edge| edge.ends().contains(vertex));
            at.filter(|position| !own.contains(position)).count()
        };
        let labels = circuit.vertices();
        let new: BTreeMap<_, _> =
            labels.iter().copied().sorted_by_key(others).zip(&labels).collect();
        Some(circuit.relabel(|vertex| *new[&vertex])).filter(|other| *other != circuit)
    }
}

/// Where each edge goes under the automorphism that suits the order of the text. An automorphism
/// changes at most the sign of the polynomial. Only small circuits are searched.
fn best_symmetry(circuit: &Graph, operands: [&Poly; 2]) -> Option<Vec<Option<usize>>> {
    let vertices = Some(circuit.vertices()).filter(|vertices| vertices.len() <= 7)?;
    let automorphism = |labels: Vec<u64>| {
        let label = |v| labels[vertices.partition_point(|&other| other < v)];
        let position = |edge: &Edge| {
            let [u, v] = edge.ends().map(label);
            circuit.position(Edge::new(u, v)?).map(Some)
        };
        circuit.edges().iter().map(position).collect::<Option<Vec<_>>>()
    };
    let ([f, g], lacks) =
        (operands, |poly: &Poly| poly.degrees().into_iter().map(|d| d == 0).collect_vec());
    let lacking =
        if f.term_count() < g.term_count() { [lacks(f), lacks(g)] } else { [lacks(g), lacks(f)] };
    let merit = |positions: &Vec<Option<usize>>| {
        let order = (0..positions.len()).sorted_by_key(|&v| positions[v]).collect_vec();
        // A much larger operand is cut into batches by those of the first edges that are its own.
        let own = order[..3].iter().filter(|&&v| lacking[0][v]).count();
        // Terms that differ only in one operand's own variables come in runs that need no sorting.
        let tail = |lacks: &Vec<bool>| order.iter().rev().take_while(|&&v| lacks[v]).count();
        let is_lopsided = f.degree() != g.degree();
        std::cmp::Reverse((if is_lopsided { own } else { 0 }, lacking.iter().map(tail).max()))
    };
    vertices.iter().copied().permutations(vertices.len()).filter_map(automorphism).min_by_key(merit)
}

/// `shares` are the parts of the form's products that are made at all, and at once.
pub(super) fn require_reach(form: &Form, shares: [f64; 2], cx: &Context) -> Result<()> {
    let mut cost = form.cost();
    (cost.products, cost.bytes) = (cost.products * shares[0], cost.bytes * shares[1]);
    if cost.products > MOST_PRODUCTS {
        return Err(Cause::Work.fault(format!(
            "this expansion is out of reach: multiplying its operands' coefficients takes an \
             estimated {:.0e} products of terms and {}, and the limit is {MOST_PRODUCTS:.0e} products",
            cost.products,
            bytes_in_words(cost.bytes)
        )));
    }
    cx.require_room("by an estimate, multiplying the operands' coefficients", cost.bytes as u64)
}

/// The steps of a formula, in one ring: the circuit's variables, then the eliminated ones.
struct Steps<'a> {
    formula: &'a Certificate,
    ring: Vec<String>,
    known: BTreeMap<u64, Poly>,
    cx: &'a Context<'a>,
}

impl<'a> Steps<'a> {
    /// The step, unless it is an expanded one.
    fn resultant(&self, index: u64) -> Result<Option<&'a Resultant>> {
        let Some(later) = index.checked_sub(self.formula.expanded.len() as u64) else {
            return Ok(None);
        };
        let step = usize::try_from(later).ok().and_then(|k| self.formula.resultants.get(k));
        let step = step.filter(|step| step.left.max(step.right) < index);
        step.map(Some).ok_or_else(|| unusable("its steps are out of order"))
    }

    fn expand_below(&mut self, root: u64) -> Result<()> {
        let (mut open, mut below) = (vec![root], std::collections::BTreeSet::new());
        while let Some(index) = open.pop() {
            let operands = self.resultant(index)?.into_iter().flat_map(|s| [s.left, s.right]);
            open.extend(operands.filter(|&operand| below.insert(operand)));
        }
        for index in below {
            self.cx.progress("expanding the operands", 0, 0);
            let poly = match self.resultant(index)? {
                None => self.load(index)?,
                Some(step) => self.eliminate(step)?,
            };
            self.known.insert(index, poly);
        }
        Ok(())
    }

    fn load(&self, index: u64) -> Result<Poly> {
        let stored: &Polynomial = self.formula.expanded[index as usize].polynomial();
        let term_bytes = size_of::<Integer>() + 2 * self.ring.len();
        let bytes = stored.term_count().saturating_mul(4 * term_bytes as u64);
        self.cx.require_room("an expanded step", bytes)?;
        let position = |name| self.ring.iter().position(|known| known == name);
        let positions: Option<Vec<_>> = stored.variables().iter().map(position).collect();
        let positions = positions.filter(|positions| positions.iter().all_unique());
        let positions = positions.ok_or_else(|| unusable("a variable is out of place"))?;
        let (mut terms, mut degree) = (Vec::new(), None);
        for block in stored.blocks() {
            self.cx.checkpoint()?;
            for (coefficient, exponents) in block.map_err(unusable)?.iter() {
                let own: u64 = exponents.iter().map(|&e| u64::from(e)).sum();
                if own != *degree.get_or_insert(own) {
                    return Err(unusable("a step is not homogeneous"));
                }
                require_degree(own)?;
                let mut monomial = vec![0; self.ring.len()];
                positions.iter().zip(exponents).for_each(|(&v, &e)| monomial[v] = e as Exponent);
                terms.push((load_integer(coefficient), monomial));
            }
        }
        Ok(Poly::from_terms(self.ring.len(), terms))
    }

    /// The operands, the eliminated variable and the generic resultant.
    fn operands(&self, step: &Resultant) -> Result<([&Poly; 2], usize, Identity)> {
        let (name, [r, s]) = (edge(step.edge)?.variable(), step.degrees);
        let x = self.ring.iter().position(|known| *known == name).unwrap_or_default();
        let [f, g] = [step.left, step.right].map(|index| &self.known[&index]);
        // A degree that is too high would put a leading coefficient into the root as a factor.
        if [f, g].map(|poly| u32::from(poly.degrees()[x])) != [r, s] || r.min(s) == 0 {
            return Err(unusable(format!(
                "its operands have other degrees in {name} than it says"
            )));
        }
        require_degree(resultant_degree([f.degree(), r], [g.degree(), s]).into())?;
        let identity = Identity::unless(&|| self.cx.is_cancelled(), r as usize, s as usize);
        self.cx.checkpoint()?;
        let why = || format!("the generic resultant of the degrees {r} and {s} has too many terms");
        Ok(([f, g], x, identity.ok_or_else(|| too_large(why()))?))
    }

    /// An inner resultant, up to a constant.
    fn eliminate(&self, step: &Resultant) -> Result<Poly> {
        let ([f, g], x, Identity { resultant: generic, .. }) = self.operands(step)?;
        let form = Form::resultant(f.coefficients_in(x), g.coefficients_in(x), &generic);
        require_reach(&form, [1.0; 2], self.cx)?;
        let degree = resultant_degree([f.degree(), step.degrees[0]], [g.degree(), step.degrees[1]]);
        let bounds = (0..self.ring.len()).map(|v| form.bound(&[v]).into()).filter(|&d| d > 0);
        let bytes =
            MONOMIAL_BYTES * monomials_within(degree.into(), bounds.collect_vec().into_iter());
        self.cx.require_room("by an estimate, an operand of the last resultant", bytes as u64)?;
        let elimination = Elimination { f, g, variable: x, generic: &generic, divisors: &[] };
        let quotient = elimination.expand(&self.cx.budget(&|_, _| {}));
        Ok(quotient.map_err(|obstacle| stopped(obstacle, self.cx))?.primitive)
    }
}

fn edge([u, v]: [u64; 2]) -> Result<Edge> {
    Edge::new(u, v).ok_or_else(|| unusable("an edge is a loop"))
}

fn require_degree(degree: u64) -> Result<()> {
    let why = || too_large(format!("it has a step of a degree past {MOST_DEGREE}"));
    if degree > u64::from(MOST_DEGREE) { Err(why()) } else { Ok(()) }
}

pub(super) fn unusable(why: impl std::fmt::Display) -> Fault {
    Cause::Invalid.fault(format!("the formula cannot be expanded: {why}"))
}

fn too_large(why: impl std::fmt::Display) -> Fault {
    Cause::Size.fault(format!("the formula is too large to expand: {why}"))
}

pub(super) fn stopped(obstacle: Obstacle, cx: &Context) -> Fault {
    match obstacle {
        Obstacle::Cancelled => Cause::Cancelled.fault("cancelled"),
        Obstacle::Exponents => too_large("the exponents of an operand do not fit in 63 bits"),
        Obstacle::Memory => {
            let limit = bytes_in_words(cx.max_memory() as f64);
            let why =
                format!("the expansion outgrew its estimate and the limit of {limit}; raise ");
            Cause::Memory.fault(message![why, Setting::MaxMemory])
        }
        other => Cause::Internal.fault(format!("the expansion met the obstacle {other:?}")),
    }
}
