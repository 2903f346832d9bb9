//! Builds small certificates on the vertices 1 to 6 the slow way. In a minor, 0 is the border.

use std::sync::LazyLock;

use eliminant_certificates::circuit::{
    self, Cofactors, Discarded, Edge, Leaf, Line, Point, Resultant, Step,
};
use eliminant_certificates::{Certificate, Integer, Polynomial};
use num_bigint::BigInt;

use crate::naive::{Poly, determinant, on_line, survives_trial_division};

pub static EDGES: LazyLock<Vec<Edge>> =
    LazyLock::new(|| (1..=6).flat_map(|i| (i + 1..=6).map(move |j| [i, j])).collect());

pub static K4: LazyLock<Proof> = LazyLock::new(|| Proof::default().k4([1, 2, 3, 4]).witnessed());

pub static W4: LazyLock<Proof> = LazyLock::new(|| {
    let leaves = Proof::default().k4([1, 2, 3, 5]).k4([1, 3, 4, 5]);
    leaves.resultant([0, 1], [1, 3], &[]).witnessed()
});

pub static DOUBLE_BANANA: LazyLock<Proof> = LazyLock::new(|| {
    let leaves = Proof::default().k4([1, 2, 3, 4]).k4([1, 4, 5, 6]);
    leaves.resultant([0, 1], [1, 4], &[]).witnessed()
});

/// A 4-wheel from minors that are not principal. Step 4 discards four factors, one of them twice.
pub static DISCARDING: LazyLock<Proof> = LazyLock::new(|| {
    let discarded = [
        (x([1, 4]), 1),
        (heron([1, 3, 4]), 1),
        (heron([1, 2, 4]), 1),
        (equal_heights([1, 3], [1, 2, 4], [1, 2], [1, 3, 4]), 2),
    ];
    Proof::default()
        .leaf(&[0, 1, 2, 3, 4], &[0, 1, 2, 3, 5])
        .leaf(&[0, 1, 4, 5, 2], &[0, 1, 4, 5, 3])
        .resultant([0, 1], [4, 5], &[])
        .k4([1, 2, 3, 4])
        .resultant([2, 3], [2, 3], &discarded)
        .witnessed()
});

/// Step 4 keeps a factor with multiplicity 2. The root, step 5, is a K4 that does not use it.
pub static REPEATING: LazyLock<Proof> = LazyLock::new(|| {
    let mut proof = Proof::default()
        .leaf(&[0, 1, 2, 3, 4], &[0, 1, 2, 3, 5])
        .k4([1, 2, 4, 5])
        .resultant([0, 1], [4, 5], &[])
        .k4([1, 2, 3, 4])
        .resultant([3, 2], [1, 4], &[(heron([1, 2, 3]), 2)]);
    let k4 = minor(&[0, 1, 2, 3, 5], &[0, 1, 2, 3, 5]);
    let kept = k4.times(&equal_heights([2, 4], [1, 2, 3], [1, 2], [2, 3, 4])).normalised().1;
    assert!(kept.pow(2) == proof.polynomials[4]);
    proof.step(4).multiplicity = 2;
    proof.with_polynomial(4, kept).k4([1, 2, 3, 4]).witnessed()
});

fn index(edge: Edge) -> usize {
    EDGES.iter().position(|&known| known == edge).unwrap()
}

pub fn x(edge: Edge) -> Poly {
    Poly::variable(index(edge))
}

/// Vanishes where the triangle t on the base d is as high as u on the base e.
fn equal_heights(e: Edge, t: [u64; 3], d: Edge, u: [u64; 3]) -> Poly {
    let mut difference = x(e).times(&heron(t));
    difference.add_product(&x(d).scaled(-1), &heron(u));
    difference
}

pub fn minor(rows: &[u64], columns: &[u64]) -> Poly {
    let entry = |i: u64, j: u64| match i.min(j) {
        _ if i == j => Poly::default(),
        0 => Poly::constant(1),
        low => x([low, i.max(j)]),
    };
    let row = |&i: &u64| columns.iter().map(|&j| entry(i, j)).collect();
    determinant(&rows.iter().map(row).collect::<Vec<_>>())
}

pub fn heron([a, b, c]: [u64; 3]) -> Poly {
    minor(&[0, a, b, c], &[0, a, b, c])
}

pub fn integer(n: i128) -> Integer {
    BigInt::from(n).into()
}

pub type Terms = Vec<(Integer, Vec<u32>)>;

pub fn pack(names: Vec<String>, terms: &Terms) -> Polynomial {
    Polynomial::from_terms(names, terms.iter().map(|(c, e)| (c, e))).unwrap()
}

/// Changes the names or the terms of a stored polynomial.
pub fn edit(polynomial: &mut Polynomial, change: impl FnOnce(&mut Vec<String>, &mut Terms)) {
    let (mut names, mut terms) = (polynomial.variables().to_vec(), Terms::new());
    for block in polynomial.blocks() {
        terms.extend(block.unwrap().iter().map(|(c, e)| (c.clone(), e.to_vec())));
    }
    change(&mut names, &mut terms);
    *polynomial = pack(names, &terms);
}

fn store_as(poly: &Poly, variables: &[usize], names: Vec<String>) -> Polynomial {
    let exponents = |m: &[u8; 16]| variables.iter().map(|&v| m[v].into()).collect();
    pack(names, &poly.0.iter().rev().map(|(m, &c)| (integer(c), exponents(m))).collect())
}

pub fn store(poly: &Poly) -> Polynomial {
    let support = poly.support();
    let names = support.iter().map(|&v| format!("x{}_{}", EDGES[v][0], EDGES[v][1]));
    store_as(poly, &support, names.collect())
}

/// R, U and V from the Sylvester matrix, expanded along its last column.
pub fn generic(r: usize, s: usize) -> [Poly; 3] {
    let row = |shift: usize, first: usize, degree: usize| -> Vec<_> {
        let entry = |k: usize| match (degree + shift).checked_sub(k) {
            Some(i) if i <= degree => Poly::variable(first + i),
            _ => Poly::default(),
        };
        (0..r + s).map(entry).collect()
    };
    let sylvester: Vec<_> =
        (0..s).map(|i| row(i, 0, r)).chain((0..r).map(|j| row(j, r + 1, s))).collect();
    let cofactor = |rows: std::ops::Range<usize>| {
        let mut matrix = sylvester.clone();
        for (i, row) in matrix.iter_mut().enumerate() {
            let power = || Poly::variable(r + s + 2).pow((rows.end - 1 - i) as u32);
            row[r + s - 1] = if rows.contains(&i) { power() } else { Poly::default() };
        }
        determinant(&matrix)
    };
    [determinant(&sylvester), cofactor(0..s), cofactor(s..r + s)]
}

pub fn cofactors(r: usize, s: usize, polys: [Poly; 3]) -> Cofactors {
    let names = (0..=r).map(|i| format!("a{i}")).chain((0..=s).map(|j| format!("b{j}")));
    let names: Vec<_> = names.chain(["x".into()]).collect();
    let all: Vec<_> = (0..names.len()).collect();
    let [resultant, left, right] = polys.map(|p| store_as(&p, &all, names.clone()));
    Cofactors { resultant, left, right }
}

/// A factor with six points in general position.
pub fn discard(factor: &Poly, multiplicity: u32) -> Discarded {
    let points = [(0, 0), (7, 1), (2, 9), (-5, 3), (4, -8), (-11, -6)];
    let configuration = (1..).zip(points).map(|(vertex, (x, y))| Point { vertex, x, y }).collect();
    Discarded { factor: store(factor), multiplicity, configuration }
}

/// A certificate, with the polynomial of each step.
#[derive(Clone)]
pub struct Proof {
    pub body: circuit::Certificate,
    pub polynomials: Vec<Poly>,
}

impl Default for Proof {
    fn default() -> Self {
        let irreducibility = Line { modulus: 11, point: vec![], direction: vec![] };
        let body = circuit::Certificate { circuit: vec![], steps: vec![], irreducibility };
        Self { body, polynomials: vec![] }
    }
}

impl Proof {
    pub fn certificate(&self) -> Certificate {
        Certificate::Circuit(self.body.clone())
    }

    pub fn push(mut self, step: Step, polynomial: Poly) -> Self {
        self.body.circuit = polynomial.support().iter().map(|&v| EDGES[v]).collect();
        self.body.steps.push(step);
        self.polynomials.push(polynomial);
        self
    }

    pub fn leaf(self, rows: &[u64], columns: &[u64]) -> Self {
        let (constant, poly) = minor(rows, columns).normalised();
        let [rows, columns] =
            [rows, columns].map(|list| list.iter().map(|&v| (v > 0).then_some(v)).collect());
        let leaf = Leaf { rows, columns, constant: integer(constant), polynomial: store(&poly) };
        self.push(Step::Leaf(leaf), poly)
    }

    pub fn k4(self, [a, b, c, d]: [u64; 4]) -> Self {
        self.leaf(&[0, a, b, c, d], &[0, a, b, c, d])
    }

    pub fn resultant(self, operands: [usize; 2], edge: Edge, discarded: &[(Poly, u32)]) -> Self {
        let [f, g] = operands.map(|step| self.polynomials[step].in_powers_of(index(edge)));
        let (r, s) = (f.len() - 1, g.len() - 1);
        let generic = generic(r, s);
        let resultant = generic[0].substitute(&[f, g].concat());
        let degree = resultant.degree();
        let rest = discarded
            .iter()
            .fold(resultant, |rest, (factor, e)| (0..*e).fold(rest, |rest, _| rest.over(factor)));
        let (constant, kept) = rest.normalised();
        let step = Resultant {
            left: operands[0] as u64,
            right: operands[1] as u64,
            edge,
            degree,
            cofactors: cofactors(r, s, generic),
            constant: integer(constant),
            discarded: discarded.iter().map(|(factor, e)| discard(factor, *e)).collect(),
            multiplicity: 1,
            kept: store(&kept),
        };
        self.push(Step::Resultant(step.into()), kept)
    }

    /// Finds a line for a root that is irreducible.
    pub fn witnessed(mut self) -> Self {
        let (root, mut seed) = (self.polynomials.last().unwrap(), 1);
        let Line { modulus: q, point, direction } = &mut self.body.irreducibility;
        for _ in 0..1000 {
            [*point, *direction] =
                [(); 2].map(|()| coordinates(root.support().len(), *q, &mut seed));
            let f = on_line(root, point, direction, *q);
            if f.last() != Some(&0) && survives_trial_division(&f, *q) {
                return self;
            }
        }
        panic!("the root seems to be reducible")
    }

    pub fn step(&mut self, index: usize) -> &mut Resultant {
        let Step::Resultant(step) = &mut self.body.steps[index] else { panic!("a leaf") };
        step
    }

    pub fn leaf_at(&mut self, index: usize) -> &mut Leaf {
        let Step::Leaf(leaf) = &mut self.body.steps[index] else { panic!("a resultant") };
        leaf
    }

    /// Replaces the polynomial of a step, and nothing else.
    pub fn with_polynomial(mut self, index: usize, polynomial: Poly) -> Self {
        match &mut self.body.steps[index] {
            Step::Leaf(leaf) => leaf.polynomial = store(&polynomial),
            Step::Resultant(step) => step.kept = store(&polynomial),
        }
        self.polynomials[index] = polynomial;
        self
    }

    /// Ends with a true root, so that the steps before it answer to their own rules alone.
    pub fn then_k4(self) -> Self {
        self.k4([1, 2, 3, 4]).witnessed()
    }
}

/// Seeded residues.
pub fn coordinates(count: usize, q: u64, seed: &mut u64) -> Vec<u64> {
    let next = |_| {
        *seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        seed.rotate_left(32) % q
    };
    (0..count).map(next).collect()
}
