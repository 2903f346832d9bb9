//! The polynomial of a node modulo one prime, by evaluation and interpolation.
//!
//! A polynomial is a dense array with the shape of [`Node::shape`], the last axis the fastest. The
//! first variable is t: deforming replaces each length v by v + t·b, for a random direction b.

use super::extraneous::candidates;
use super::plan::{Budget, Divisor, Node, Origin, Step, inherit};
use crate::algebra::modular::{Field, Newton};
use crate::algebra::random::Sequence;
use crate::algebra::{Integer, Poly};
use crate::base::{Cause, Result};
use crate::circuit::degree::resultant_degree;
use crate::rigidity::Edge;

/// How many decompositions of one circuit are tried for a common divisor.
const MOST_STEPS: usize = 16;

/// Lengths modulo a prime. An edge that is neither a variable nor given has a random length.
#[derive(Clone, Copy)]
pub(super) struct Image<'a> {
    pub field: Field,
    /// In the order of the edges.
    pub lengths: &'a [(Edge, Integer)],
    pub budget: Budget<'a>,
}

/// An operand, with an axis for each variable of its parent and one for the eliminated edge.
struct Operand {
    coefficients: Vec<u64>,
    shape: Vec<usize>,
}

/// The points `origin` + τ·`direction`, on which the coordinate `axis` is τ.
struct Line {
    axis: usize,
    origin: Vec<u64>,
    direction: Vec<u64>,
}

impl Image<'_> {
    fn random(self, edge: Edge, purpose: u64) -> u64 {
        let mix = |state: u64, word: u64| Sequence::new(state ^ word).below(u64::MAX);
        edge.ends().into_iter().fold(mix(self.field.modulus(), purpose), mix) % self.field.modulus()
    }

    fn length(self, edge: Edge) -> u64 {
        match self.lengths.binary_search_by_key(&edge, |given| given.0) {
            Ok(index) => self.field.integer(&self.lengths[index].1),
            Err(_) => self.random(edge, 0),
        }
    }

    fn direction(self, edge: Edge) -> u64 {
        self.random(edge, 1)
    }

    /// The circuit polynomial in the edges `free`. Unless [`Node::norm_bits`] has a bound, it is
    /// right only up to a constant that is not zero.
    pub fn polynomial(self, node: &Node, free: &[Edge], deformed: bool) -> Result<Vec<u64>> {
        let shape = node.shape(free, deformed);
        match &node.origin {
            Origin::K4(poly) => Ok(self.k4(poly, node, free, &shape)),
            Origin::Resultant(step) => {
                let [f, g] = self.operands(step, free, deformed)?;
                let mut fractions = Vec::with_capacity(shape.iter().product());
                let (mut a, mut b) = (f.coefficients, g.coefficients);
                self.sweep([&mut a, &mut b], [&f.shape, &g.shape], &shape, &mut fractions)?;
                let mut values = self.field.quotients(&fractions);
                self.interpolate(&mut values, &shape, &vec![0; shape.len()])?;
                Ok(values)
            }
            Origin::Divisor(divisor) => {
                if !deformed {
                    if !free.is_empty()
                        && let Some(found) = self.divisor(node, divisor, free, &shape, false)?
                    {
                        return Ok(found);
                    }
                    self.budget.admit(node, true)?;
                }
                self.divisor(node, divisor, free, &shape, true)?.ok_or_else(|| {
                    Cause::Internal.fault(format!("a random line was special for {}", node.circuit))
                })
            }
        }
    }

    fn k4(self, poly: &Poly, node: &Node, free: &[Edge], shape: &[usize]) -> Vec<u64> {
        let (field, width) = (self.field, shape[1..].iter().product::<usize>());
        let mut sum = vec![0; shape[0] * width];
        let edges = node.circuit.edges();
        let lines: Vec<_> = edges.iter().map(|&e| [self.length(e), self.direction(e)]).collect();
        for (coefficient, exponents) in poly.terms() {
            let mut in_t = [field.integer(coefficient), 0, 0, 0];
            for (i, &[v, b]) in lines.iter().enumerate().filter(|(i, _)| !free.contains(&edges[*i]))
            {
                for _ in 0..exponents[i] {
                    for k in (0..shape[0]).rev() {
                        let lower = if k > 0 { field.mul(in_t[k - 1], b) } else { 0 };
                        in_t[k] = field.add(field.mul(in_t[k], v), lower);
                    }
                }
            }
            let power =
                |&edge| node.circuit.position(edge).map_or(0, |i| usize::from(exponents[i]));
            let index = free.iter().fold(0, |index, edge| 3 * index + power(edge));
            for (row, value) in sum.chunks_exact_mut(width).zip(in_t) {
                row[index] = field.add(row[index], value);
            }
        }
        sum
    }

    fn operands(self, step: &Step, free: &[Edge], deformed: bool) -> Result<[Operand; 2]> {
        let operand = |node: &Node| -> Result<_> {
            let own = inherit(&node.circuit, free, step.edge);
            let shape = node.shape(&[free, &[step.edge]].concat(), deformed);
            Ok(Operand { coefficients: self.polynomial(node, &own, deformed)?, shape })
        };
        Ok([operand(&step.operands[0])?, operand(&step.operands[1])?])
    }

    /// Appends the resultant at each point of the grid 0, 1, … of this shape.
    fn sweep(
        self,
        [f, g]: [&mut [u64]; 2],
        [in_f, in_g]: [&[usize]; 2],
        shape: &[usize],
        fractions: &mut Vec<[u64; 2]>,
    ) -> Result<()> {
        let Some((&count, shape)) = shape.split_first() else {
            fractions.push(self.field.resultant(f, g, |_, _| ()));
            return Ok(());
        };
        let (mut a, mut b) = (Vec::new(), Vec::new());
        for at in 0..count as u64 {
            if !shape.is_empty() || at % 64 == 63 {
                self.budget.cx.checkpoint()?;
            }
            self.evaluate(f, f.len() / in_f[0], at, &mut a);
            self.evaluate(g, g.len() / in_g[0], at, &mut b);
            self.sweep([&mut a, &mut b], [&in_f[1..], &in_g[1..]], shape, fractions)?;
        }
        Ok(())
    }

    /// Horner's rule on coefficients that are rows of `width` elements.
    fn evaluate(self, rows: &[u64], width: usize, at: u64, value: &mut Vec<u64>) {
        let (field, (lower, top)) = (self.field, rows.split_at(rows.len() - width));
        let times_at = field.times(at);
        value.clear();
        value.extend_from_slice(top);
        for row in lower.rchunks_exact(width) {
            value.iter_mut().zip(row).for_each(|(sum, &c)| *sum = field.add(times_at(*sum), c));
        }
    }

    /// The quotient of polynomials that are not zero, if there is no remainder.
    fn quotient(self, f: &[u64], g: &[u64]) -> Option<Vec<u64>> {
        let (quotient, rest) = (!f.is_empty() && !g.is_empty()).then(|| self.field.divide(f, g))?;
        rest.is_empty().then_some(quotient)
    }

    /// From the values on a grid of unit steps that starts at `corner`, to coefficients.
    fn interpolate(self, values: &mut [u64], shape: &[usize], corner: &[u64]) -> Result<()> {
        let mut width = values.len();
        for (&count, &start) in shape.iter().zip(corner).filter(|axis| *axis.0 > 1) {
            width /= count;
            let newton = Newton::new(self.field, count);
            for rows in values.chunks_exact_mut(count * width) {
                self.budget.cx.checkpoint()?;
                newton.interpolate(rows, width, start);
            }
        }
        Ok(())
    }

    /// A random line; if deformed, it starts on t = 0.
    fn line(self, free: &[Edge], deformed: bool) -> Line {
        let axis = usize::from(!deformed);
        let random =
            |purpose| [0].into_iter().chain(free.iter().map(move |&e| self.random(e, purpose)));
        let mut line = Line { axis, origin: random(2).collect(), direction: random(3).collect() };
        (line.origin[axis], line.direction[axis]) = (0, 1);
        line
    }

    /// The common divisor of the resultants, from its restrictions to parallel lines. On each it has
    /// the same top coefficient, so they fit together once they are monic. `None` if the lengths
    /// are special, so that the divisor may be more than the circuit polynomial.
    fn divisor(
        self,
        node: &Node,
        divisor: &Divisor,
        free: &[Edge],
        shape: &[usize],
        deformed: bool,
    ) -> Result<Option<Vec<u64>>> {
        let field = self.field;
        let operands = divisor.steps.iter().map(|step| self.operands(step, free, deformed));
        let operands = operands.collect::<Result<Vec<_>>>()?;
        let first = self.line(free, deformed);
        let (count, across) = (shape[first.axis], &shape[first.axis + 1..]);
        let width = across.iter().product();
        let (mut values, mut value) = (vec![0; count * width], Vec::new());
        for index in 0..width {
            let (mut line, mut rest) = (self.line(free, deformed), index);
            for (coordinate, &side) in line.origin.iter_mut().rev().zip(across.iter().rev()) {
                *coordinate = field.add(*coordinate, (rest % side) as u64);
                rest /= side;
            }
            let (mut common, degrees) = self.common(&operands, &line)?;
            for factor in &divisor.shared {
                let factor = self.factor_on(factor, node, free, &line);
                let Some(quotient) = self.quotient(&common, &factor) else { return Ok(None) };
                common = quotient;
            }
            if deformed {
                // The line meets special lengths only at t = 0, so all that is too much is a power of t.
                let excess = common.len().checked_sub(node.degree + 1);
                match excess.filter(|&excess| common[..excess].iter().all(|&c| c == 0)) {
                    Some(excess) => drop(common.drain(..excess)),
                    None => return Ok(None),
                }
            } else {
                // If a resultant keeps its degree, so does its factor, the circuit polynomial.
                let steps = operands.len();
                let keeps_degree = (0..steps).any(|i| degrees[i] == divisor.generic[i]);
                if !keeps_degree || degrees[steps] != divisor.generic[steps] {
                    return Ok(None);
                }
            }
            for (k, row) in values.chunks_exact_mut(width).enumerate() {
                self.evaluate(&common, 1, k as u64, &mut value);
                row[index] = value[0];
            }
        }
        for (k, row) in values.chunks_exact_mut(width).enumerate() {
            let corner = self.point(&first, k as u64);
            self.interpolate(row, across, &corner[first.axis + 1..])?;
        }
        self.interpolate(&mut values, &[count], &[0])?;
        Ok(Some(values))
    }

    fn point(self, line: &Line, at: u64) -> Vec<u64> {
        let coordinate = |(&v, &b)| self.field.add(v, self.field.mul(at, b));
        line.origin.iter().zip(&line.direction).map(coordinate).collect()
    }

    /// A polynomial of low degree in the edges of a node, on a line; monic, or empty if zero.
    fn factor_on(self, factor: &Poly, node: &Node, free: &[Edge], line: &Line) -> Vec<u64> {
        let (field, mut values) = (self.field, Vec::new());
        for k in 0..=factor.degree() {
            let point = self.point(line, k.into());
            let value = |edge: Edge| match free.iter().position(|&other| other == edge) {
                Some(place) => point[place + 1],
                None => field.add(self.length(edge), field.mul(point[0], self.direction(edge))),
            };
            let mut sum = 0;
            for (coefficient, exponents) in factor.terms() {
                let mut term = field.integer(coefficient);
                for (&edge, &power) in node.circuit.edges().iter().zip(exponents) {
                    (0..power).for_each(|_| term = field.mul(term, value(edge)));
                }
                sum = field.add(sum, term);
            }
            values.push(sum);
        }
        field.monic(field.interpolate(0, values))
    }

    /// The gcd of the resultants on a line; and the number of coefficients of each, then of the gcd.
    fn common(self, operands: &[[Operand; 2]], line: &Line) -> Result<(Vec<u64>, Vec<usize>)> {
        let (mut common, mut lengths) = (Vec::new(), Vec::new());
        for pair in operands {
            let resultant = self.resultant_on(pair, line)?;
            lengths.push(resultant.len());
            common = self.field.gcd(resultant, common);
        }
        lengths.push(common.len());
        Ok((common, lengths))
    }

    fn resultant_on(self, pair: &[Operand; 2], line: &Line) -> Result<Vec<u64>> {
        let [[a, m, r], [b, n, s]] = pair.each_ref().map(Operand::degrees);
        let samples = resultant_degree([m, r], [n, s]).min(a * s + b * r) + 1;
        let (mut f, mut g) = (self.restrict(&pair[0], a, line)?, self.restrict(&pair[1], b, line)?);
        let (mut left, mut right) = (vec![0; r + 1], vec![0; s + 1]);
        let mut fractions = Vec::with_capacity(samples);
        for _ in 0..samples {
            left.copy_from_slice(&f[..=r]);
            right.copy_from_slice(&g[..=s]);
            fractions.push(self.field.resultant(&mut left, &mut right, |_, _| ()));
            self.field.advance(&mut f, r + 1);
            self.field.advance(&mut g, s + 1);
        }
        Ok(self.field.interpolate(0, self.field.quotients(&fractions)))
    }

    /// The forward differences along a line of an operand's coefficients in the eliminated edge.
    fn restrict(self, operand: &Operand, degree: usize, line: &Line) -> Result<Vec<u64>> {
        let (mut rows, mut partial, mut next) = (Vec::new(), Vec::new(), Vec::new());
        for k in 0..=degree {
            self.budget.cx.checkpoint()?;
            let point = self.point(line, k as u64);
            for (axis, (&at, &side)) in point.iter().zip(&operand.shape).enumerate() {
                let source = if axis == 0 { &operand.coefficients } else { &partial };
                self.evaluate(source, source.len() / side, at, &mut next);
                std::mem::swap(&mut partial, &mut next);
            }
            rows.extend_from_slice(&partial);
        }
        self.field.differences(&mut rows, partial.len());
        Ok(rows)
    }

    /// Completes a plan, on random lengths.
    pub fn settle(self, node: &mut Node) -> Result<()> {
        match &mut node.origin {
            Origin::K4(_) => Ok(()),
            Origin::Resultant(step) => self.settle_operands(step),
            Origin::Divisor(divisor) => {
                let planned = std::mem::take(divisor);
                node.origin = Origin::Divisor(self.settle_divisor(node, planned)?);
                Ok(())
            }
        }
    }

    /// Takes resultants until their gcd, without the usual factors, has the total degree of the
    /// circuit polynomial, and so is that. Then notes the generic degrees.
    fn settle_divisor(self, node: &Node, mut divisor: Divisor) -> Result<Divisor> {
        let (free, line) = (node.free_edges(), self.line(&[], true));
        let usual = candidates(&node.circuit);
        let (mut planned, mut common) =
            (std::mem::take(&mut divisor.steps).into_iter(), Vec::new());
        for _ in 0..MOST_STEPS {
            let spare = || divisor.spare.pop().map(|next| self.budget.step(&next, &free));
            let Some(mut step) = planned.next().map(Ok).or_else(spare).transpose()? else { break };
            self.settle_operands(&mut step)?;
            let resultant = self.resultant_on(&self.operands(&step, &[], true)?, &line)?;
            let before = common.len();
            common = self.field.gcd(resultant, common);
            if common.len() == before {
                continue;
            }
            divisor.steps.push(step);
            divisor.shared.clear();
            let mut rest = common.clone();
            for factor in &usual {
                let on_line = self.factor_on(factor, node, &[], &line);
                while on_line.len() > 1
                    && let Some(quotient) = self.quotient(&rest, &on_line)
                {
                    divisor.shared.push(factor.clone());
                    rest = quotient;
                }
            }
            if rest.len() == node.degree + 1 {
                let steps = divisor.steps.iter().filter(|_| !free.is_empty());
                let operands = steps.map(|step| self.operands(step, &free, false));
                let operands = operands.collect::<Result<Vec<_>>>()?;
                divisor.generic = self.common(&operands, &self.line(&free, free.is_empty()))?.1;
                return Ok(divisor);
            }
        }
        Err(Cause::Undecided.fault(format!(
            "beyond reach: the resultants that were tried for {} all share an extraneous factor",
            node.circuit
        )))
    }

    fn settle_operands(self, step: &mut Step) -> Result<()> {
        step.operands.iter_mut().try_for_each(|operand| self.settle(operand))
    }
}

impl Operand {
    /// The degree in the parent's variables, that in all, and the formal one in the eliminated edge.
    fn degrees(&self) -> [usize; 3] {
        let (width, outer) =
            (self.shape[self.shape.len() - 1], &self.shape[..self.shape.len() - 1]);
        let (mut in_outer, mut in_all) = (0, width - 1);
        for (mut index, row) in self.coefficients.chunks_exact(width).enumerate() {
            let Some(top) = row.iter().rposition(|&c| c != 0) else { continue };
            let mut degree = 0;
            for side in outer.iter().rev() {
                (degree, index) = (degree + index % side, index / side);
            }
            (in_outer, in_all) = (in_outer.max(degree), in_all.max(degree + top));
        }
        [in_outer, in_all, width - 1]
    }
}
