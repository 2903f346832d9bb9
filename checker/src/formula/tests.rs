//! The restriction to a line, and with it the bound B, against nested determinants at points.

use eliminant_certificates::circuit::{Leaf, Line, Step};
use eliminant_certificates::{Integer, Polynomial};
use proptest::collection::vec;
use proptest::prelude::*;

use super::steps::Resultant;
use super::{Formula, restriction};
use crate::Mode;
use crate::arithmetic::modular::Field;
use crate::arithmetic::tests::seeded;
use crate::circuit::Schedule;
use crate::limits::Budget;

/// The edges are 0-1 to 0-5, and a point has a coordinate for each.
type Point = [u64; 5];

/// A quadratic form in all edges but one, which need not be in the ideal.
fn quadric(coefficients: &[i64], without: u64) -> Step {
    let names = (0..5).filter(|&v| v != without).map(|v| format!("x0_{}", v + 1)).collect();
    let pairs = (0..4).flat_map(|i| (i..4).map(move |j| [i, j]));
    let monomials = pairs.map(|[i, j]| [0, 1, 2, 3].map(|v| u32::from(v == i) + u32::from(v == j)));
    let terms = coefficients.iter().zip(monomials).filter(|(c, _)| **c != 0);
    let polynomial = Polynomial::from_terms(names, terms.map(|(&c, m)| (Integer::from(c), m)));
    let (rows, columns, constant) = (Vec::new(), Vec::new(), 1.into());
    Step::Leaf(Leaf { rows, columns, constant, polynomial: polynomial.unwrap() })
}

fn determinant(mut rows: Vec<Vec<u64>>, field: Field) -> u64 {
    let (q, mut product) = (field.modulus(), 1);
    for k in 0..rows.len() {
        let Some(at) = (k..rows.len()).find(|&i| rows[i][k] != 0) else { return 0 };
        rows.swap(k, at);
        let pivot = rows[k].clone();
        product = field.mul(product, if at == k { pivot[k] } else { q - pivot[k] });
        for row in &mut rows[k + 1..] {
            let multiple = field.mul(q - row[k], field.inverse(pivot[k]));
            row.iter_mut().zip(&pivot).for_each(|(a, &b)| *a = field.mul_add(multiple, b, *a));
        }
    }
    product
}

/// Newton's interpolation at 0, 1, …
fn coefficients(mut values: Vec<u64>, field: Field) -> Vec<u64> {
    let (q, n) = (field.modulus(), values.len());
    for k in 1..n {
        for i in (k..n).rev() {
            let difference = field.mul_add(q - 1, values[i - 1], values[i]);
            values[i] = field.mul(difference, field.inverse(k as u64));
        }
    }
    for k in (0..n - 1).rev() {
        (k..n - 1).for_each(|i| values[i] = field.mul_add(q - k as u64, values[i + 1], values[i]));
    }
    values
}

fn value(formula: &Formula, step: usize, point: Point, field: Field) -> u64 {
    let Some(Resultant { operands, edge, degrees }) = formula.steps[step].resultant else {
        let (polynomial, mut sum) = (&formula.expanded[step], 0);
        for (c, exponents) in polynomial.packed.block(0).unwrap().iter() {
            let powers = polynomial.support.iter().zip(exponents);
            let powers = powers.map(|(edge, &e)| field.pow(point[edge[1] as usize - 1], e.into()));
            sum = field.mul_add(field.residue(c), powers.fold(1, |a, b| field.mul(a, b)), sum);
        }
        return sum;
    };
    let ([r, s], mut matrix) = (degrees.map(|degree| degree as usize), Vec::new());
    for (operand, degree, rows) in [(operands[0], r, s), (operands[1], s, r)] {
        let values = (0..=formula.steps[operand].degree).map(|x| {
            let mut point = point;
            point[edge[1] as usize - 1] = x;
            value(formula, operand, point, field)
        });
        let mut row = coefficients(values.collect(), field);
        assert!(row.drain(degree + 1..).all(|c| c == 0), "B is not a bound");
        row.reverse();
        matrix.extend((0..rows).map(|k| [&vec![0; k][..], &row, &vec![0; rows - 1 - k]].concat()));
    }
    determinant(matrix, field)
}

proptest! {
    #![proptest_config(seeded())]

    /// Steps are shared, degrees are loose, leading coefficients vanish, and edges are eliminated
    /// twice or come back.
    #[test]
    fn restriction_against_nested_determinants(
        quadrics in vec((vec(-2..=2i64, 10), 0..5u64), 3),
        choices in vec((0..2usize, 0..6usize, 1..=5u64, any::<[bool; 2]>()), 1..=3),
        modulus in prop::sample::select(vec![37, 32003, u64::MAX - 58]),
        coordinates in any::<[Point; 2]>(),
    ) {
        let steps: Vec<_> = quadrics.iter().map(|(c, without)| quadric(c, *without)).collect();
        let (budget, field) = (Budget::new(u64::MAX), Field::new(modulus).unwrap());
        let mut lenient = Schedule { step: None, budget: &budget, report: &mut |_| Ok(()) };
        let mut formula = Formula::new(lenient.expanded(&steps, Mode::Exact).unwrap().0, &budget);
        for (back, right, vertex, loose) in choices {
            let (count, edge) = (formula.steps.len(), [0, vertex]);
            let operands = [count - 1 - back, right % count];
            let degrees = [0, 1].map(|k| {
                let bound = formula.bound(operands[k], &[edge]).unwrap() + u64::from(loose[k]);
                bound.clamp(1, formula.steps[operands[k]].degree)
            });
            formula.push(Resultant { operands, edge, degrees }).unwrap();
        }
        let root = formula.steps.iter().rposition(|step| step.degree < 37).unwrap();
        formula.roots = vec![root];

        let [a, b] = coordinates.map(|point| point.map(|x| x % modulus));
        let support = &formula.steps[root].support;
        let [point, direction] =
            [a, b].map(|all| support.iter().map(|edge| all[edge[1] as usize - 1]).collect());
        let line = Line { modulus, point, direction };
        let restriction = restriction::roots(&formula, &line, field).unwrap().remove(0);
        for t in [0, 5, modulus - 1] {
            let point = std::array::from_fn(|v| field.mul_add(b[v], t, a[v]));
            let found = restriction.iter().rev().fold(0, |sum, &c| field.mul_add(sum, t, c));
            prop_assert_eq!(found, value(&formula, root, point, field));
        }
    }
}

#[test]
fn factor_degrees_against_products_of_irreducible_polynomials() {
    let field = Field::new(3).unwrap();
    let digits = |n: u64| (0..=n.ilog(3)).map(|i| n / 3u64.pow(i) % 3).collect::<Vec<_>>();
    let monic = (3..486).map(digits).filter(|f| f.last() == Some(&1));
    let irreducible: Vec<_> = monic.filter(|f| field.is_irreducible(f)).collect();
    for (first, stride, count) in (0..4000).map(|n| (n % 80, 1 + n / 80 % 10 * 3, 1 + n / 800)) {
        let factors: Vec<_> = irreducible[first..].iter().step_by(stride).take(count).collect();
        let product = factors.iter().fold(vec![2], |p, f| field.product(&p, f));
        let degrees = factors.iter().map(|f| f.len() - 1).collect();
        assert_eq!(field.factor_degrees(&product), Some(degrees));
        assert_eq!(field.factor_degrees(&field.product(&product, factors[0])), None);
    }
    assert_eq!(field.factor_degrees(&[]), None);
    assert_eq!(field.factor_degrees(&[2]), Some(Vec::new()));
    assert_eq!(field.factor_degrees(&[1, 0, 0, 1]), None);
}
