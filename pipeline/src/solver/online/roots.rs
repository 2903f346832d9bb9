//! Telling solutions from spurious points, and Newton's method.
//!
//! A small residual is not enough: far out, the leading terms drown the others, so a point near a
//! solution at infinity has one too. But Newton's step from there is as long as the point itself.

#![expect(clippy::assign_op_pattern, reason = "`+=` and `-=` of num-complex are not inlined")]

use super::Instance;
use super::eigenproblem::Eigenpoint;
use super::instance::modulus;
use crate::algebra::complex::Complex64;

/// The longest Newton step from an isolated solution, relative to its coordinates.
const ISOLATED: f64 = 0.02;
/// Where the Jacobian matrix is singular: the largest residual and coordinate of a solution, and
/// the error that it is taken to have.
const SINGULAR: (f64, f64, f64) = (1e-12, 1e3, 1e-5);
/// A coordinate below this may be a rounded 0.
const NEGLIGIBLE: f64 = 1e-6;

/// A point in the units of an [`Instance`], with what is known of its quality.
#[derive(Clone)]
pub(in crate::solver) struct Root {
    pub point: Vec<Complex64>,
    /// The largest |Σ terms| / Σ |terms| of an equation. Infinite, not NaN, if there is none.
    pub residual: f64,
    /// Newton's step, and its relative length with what rounding may hide of it.
    step: Vec<Complex64>,
    error: f64,
}

impl Root {
    pub fn is_isolated(&self) -> bool {
        self.error <= ISOLATED
    }

    /// Whether it is near a solution, and not one at infinity.
    pub fn is_finite(&self) -> bool {
        let is_near = || self.point.iter().all(|x| x.l1_norm() <= SINGULAR.1);
        self.is_isolated() || (self.residual <= SINGULAR.0 && is_near())
    }

    pub fn is_real(&self) -> bool {
        self.point.iter().all(|x| x.im == 0.0)
    }

    /// How far off the solution may be. At a root of order m, Newton's step goes 1/m of the way.
    fn radius(&self) -> f64 {
        if self.is_isolated() { 4.0 * self.error } else { SINGULAR.2 }
    }

    fn coincides(&self, other: &Self) -> bool {
        let radius = self.radius() + other.radius();
        let mut pairs = self.point.iter().zip(&other.point);
        pairs.all(|(&a, &b)| (a - b).l1_norm() <= radius * a.l1_norm().max(1.0))
    }

    fn conjugate(&self) -> Self {
        let conjugate = |list: &[Complex64]| list.iter().map(|x| x.conj()).collect();
        Self { point: conjugate(&self.point), step: conjugate(&self.step), ..*self }
    }
}

/// The best distinct roots that are near finite solutions, at most `count` of them.
pub(in crate::solver) fn select(mut roots: Vec<Root>, count: usize) -> Vec<Root> {
    roots.retain(Root::is_finite);
    roots.sort_by(|a, b| a.error.max(a.residual).total_cmp(&b.error.max(b.residual)));
    let mut kept: Vec<Root> = Vec::new();
    for root in roots {
        if kept.len() < count && !kept.iter().any(|other| root.coincides(other)) {
            kept.push(root);
        }
    }
    kept
}

#[inline]
fn worst(a: f64, b: f64) -> f64 {
    if b.is_nan() { f64::INFINITY } else { a.max(b) }
}

impl Instance<'_> {
    fn residual(&self, point: &[Complex64]) -> f64 {
        let monomials = self.equations.monomials.at(point);
        let moduli: Vec<f64> = monomials.iter().map(|&value| modulus(value)).collect();
        let mut residual = 0.0;
        for (terms, coefficients) in self.equations.monomials.terms.iter().zip(&self.coefficients) {
            let (mut sum, mut size) = (Complex64::ZERO, 0.0);
            for (term, &coefficient) in terms.iter().zip(coefficients) {
                sum = sum + monomials[term.monomial] * coefficient;
                size += moduli[term.monomial] * coefficient.abs();
            }
            if size != 0.0 {
                residual = worst(residual, modulus(sum) / size);
            }
        }
        if point.iter().all(|x| x.l1_norm().is_finite()) { residual } else { f64::INFINITY }
    }

    /// The Gauss-Newton step and its length, with each unknown relative to its size, or to `floor`.
    fn newton(&self, point: &[Complex64], floor: f64) -> (Vec<Complex64>, f64) {
        let (n, m) = (point.len(), self.coefficients.len());
        let sizes: Vec<_> =
            point.iter().map(|x| Complex64::new(x.l1_norm().max(floor), 0.0)).collect();
        let list = &self.equations.monomials;
        let (monomials, bounds) = (list.at(point), list.at(&sizes));
        // By columns: the Jacobian matrix, and then the values.
        let mut matrix = vec![Complex64::ZERO; m * (n + 1)];
        for (i, (terms, coefficients)) in list.terms.iter().zip(&self.coefficients).enumerate() {
            let mut total = 0.0;
            for (term, &coefficient) in terms.iter().zip(coefficients) {
                total += bounds[term.monomial].re * coefficient.abs();
                let value = &mut matrix[n * m + i];
                *value = *value + monomials[term.monomial] * coefficient;
                for &(j, exponent, lower) in &term.slopes {
                    let slope = &mut matrix[j * m + i];
                    *slope = *slope + monomials[lower] * (coefficient * exponent * sizes[j].re);
                }
            }
            if total != 0.0 {
                (0..=n).for_each(|j| matrix[j * m + i] = matrix[j * m + i] * (1.0 / total));
            }
        }
        let (mut step, pivot) = least_squares(m, n, &mut matrix.clone());
        if pivot < 1e-12 {
            // The step is not determined, so take one that leaves the zeros alone.
            for j in (0..n).filter(|&j| point[j] == Complex64::ZERO) {
                matrix[j * m..][..m].fill(Complex64::ZERO);
            }
            step = least_squares(m, n, &mut matrix).0;
        }
        let length = step.iter().map(|x| x.l1_norm()).fold(0.0, worst);
        step.iter_mut().zip(&sizes).for_each(|(x, size)| *x = *x * size.re);
        (step, worst(0.0, length + f64::EPSILON / pivot))
    }

    /// The point with its quality. Where an equation has only terms that vanish, the residual stays
    /// near 1 until the coordinates that should be 0 are exactly 0, so that is tried too.
    pub(super) fn assess(&self, mut point: Vec<Complex64>) -> Root {
        let mut residual = self.residual(&point);
        let mut zeroed = point.clone();
        loop {
            let mut least = (NEGLIGIBLE, None);
            for (j, x) in zeroed.iter().enumerate().filter(|(_, x)| **x != Complex64::ZERO) {
                if x.l1_norm() < least.0 {
                    least = (x.l1_norm(), Some(j));
                }
            }
            let Some(j) = least.1 else { break };
            zeroed[j] = Complex64::ZERO;
            let other = self.residual(&zeroed);
            if other <= residual {
                (point, residual) = (zeroed.clone(), other);
            }
        }
        let (mut step, mut error) = self.newton(&point, 1.0);
        // Beside a large coordinate, a small one that is taken as 1 hides the terms that matter.
        if error > NEGLIGIBLE && residual < NEGLIGIBLE && !point.contains(&Complex64::ZERO) {
            let other = self.newton(&point, 0.0);
            if other.1 < error {
                (step, error) = other;
            }
        }
        Root { point, residual, step, error }
    }

    /// A root for every eigenvalue.
    pub(in crate::solver) fn assess_all(&self, points: Vec<Eigenpoint>) -> Vec<Root> {
        let mut roots = Vec::new();
        for Eigenpoint { mut point, action: (unknown, value), is_real } in points {
            if is_real {
                point.iter_mut().for_each(|x| x.im = 0.0);
            }
            let mut other = point.clone();
            other[unknown] = value;
            let is_better = self.residual(&other) <= self.residual(&point);
            let root = self.assess(if is_better { other } else { point });
            if !is_real {
                roots.push(root.conjugate());
            }
            roots.push(root);
        }
        roots
    }

    /// The best point on the path of Newton's method. From afar it may get worse at first, and at a
    /// multiple root it gains only a bit a step.
    pub(in crate::solver) fn polish(&self, mut best: Root) -> Root {
        let (mut last, mut setbacks) = (best.clone(), 0);
        for _ in 0..60 {
            if best.residual <= f64::EPSILON / 4.0 || !last.residual.is_finite() {
                break;
            }
            last = self.assess(last.point.iter().zip(&last.step).map(|(&x, &d)| x - d).collect());
            if last.residual < best.residual && (last.is_finite() || !best.is_finite()) {
                best = last.clone();
            } else if best.residual < 1e-14 || setbacks == 20 {
                break;
            } else {
                setbacks += 1;
            }
        }
        best
    }

    /// The real part, if that cannot be told from the root: rounding splits a double real root.
    pub(super) fn realise(&self, root: Root) -> Root {
        if root.is_real() || !root.coincides(&root.conjugate()) {
            return root;
        }
        let real = self.assess(root.point.iter().map(|x| Complex64::new(x.re, 0.0)).collect());
        if real.residual <= root.residual.max(1e-13) { real } else { root }
    }
}

/// Solves m equations in n unknowns, given by columns with the right side last, by modified
/// Gram-Schmidt. Also gives the least pivot, which is near 0 if the columns are dependent.
fn least_squares(m: usize, n: usize, matrix: &mut [Complex64]) -> (Vec<Complex64>, f64) {
    let inner = |a: &[Complex64], b: &[Complex64]| {
        a.iter().zip(b).fold(Complex64::ZERO, |sum, (a, &b)| sum + a.conj() * b)
    };
    let (mut upper, mut least) = (vec![Complex64::ZERO; n * (n + 1)], f64::INFINITY);
    for k in 0..n {
        let (column, later) = matrix[k * m..].split_at_mut(m);
        let squared = inner(column, column).re;
        least = least.min(squared.sqrt());
        if squared < f64::EPSILON * f64::EPSILON {
            // This unknown stays as it is, and the others can still improve.
            continue;
        }
        for (j, other) in (k + 1..).zip(later.chunks_exact_mut(m)) {
            let along = inner(column, other) * (1.0 / squared);
            other.iter_mut().zip(&*column).for_each(|(x, &q)| *x = *x - along * q);
            upper[k * (n + 1) + j] = along;
        }
    }
    let mut solution = vec![Complex64::ZERO; n];
    for (k, row) in upper.chunks_exact(n + 1).enumerate().rev() {
        solution[k] = (k + 1..n).fold(row[n], |rest, j| rest - row[j] * solution[j]);
    }
    (solution, least)
}
