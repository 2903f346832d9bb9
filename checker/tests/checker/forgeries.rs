//! Every rule is needed: for each, a forgery that keeps all the others.

use eliminant_certificates::circuit::{Line, Point};
use eliminant_check::{Mode, Refusal, Rule, Rule::*, broken_rules, check};

use crate::builder::*;
use crate::naive::Poly;

/// In both modes exactly these rules are broken, at these steps, and `check` tells of the first.
#[track_caller]
pub fn breaks(proof: &Proof, expected: &[(usize, Rule)]) {
    for mode in [Mode::Exact, Mode::Fast] {
        let broken = broken_rules(&proof.certificate(), mode).unwrap();
        let found: Vec<_> = broken.iter().map(|r| (r.step().unwrap(), r.rule())).collect();
        assert_eq!(found, expected, "{mode:?}: {broken:?}");
        assert_eq!(check(&proof.certificate(), mode), Err(Refusal::Rejected(broken[0].clone())));
    }
}

pub fn forge(proof: &Proof, change: impl FnOnce(&mut Proof)) -> Proof {
    let mut proof = proof.clone();
    change(&mut proof);
    proof
}

/// W4 with one coefficient changed. An amount that the witness's modulus divides keeps the witness.
pub fn w4_off_by(amount: i128) -> Proof {
    let mut root = W4.polynomials[2].clone();
    root.add_term(*root.0.keys().nth(400).unwrap(), amount);
    W4.clone().with_polynomial(2, root)
}

#[test]
fn terms_out_of_order() {
    let swap = |p: &mut Proof| edit(&mut p.step(2).kept, |_, terms| terms.swap(7, 8));
    breaks(&forge(&W4, swap), &[(2, Terms)]);
    let swap = |p: &mut Proof| edit(&mut p.step(2).cofactors.left, |_, terms| terms.swap(0, 1));
    breaks(&forge(&W4, swap), &[(2, Terms)]);
}

#[test]
fn term_repeated() {
    let split = |p: &mut Proof| {
        edit(&mut p.leaf_at(0).polynomial, |_, terms| {
            terms.insert(0, (integer(2), terms[0].1.clone()));
            terms[1].0 = integer(-1);
        });
    };
    breaks(&forge(&K4, split), &[(0, Terms)]);
}

#[test]
fn term_zero() {
    let pad = |p: &mut Proof| {
        edit(&mut p.leaf_at(0).polynomial, |_, t| t.push((integer(0), vec![0, 0, 0, 0, 1, 2])));
    };
    breaks(&forge(&K4, pad), &[(0, Terms)]);
}

#[test]
fn variable_unused() {
    let pad = |p: &mut Proof| {
        edit(&mut p.step(4).discarded[0].factor, |names, terms| {
            names.push("x5_6".into());
            terms[0].1.push(0);
        });
    };
    breaks(&forge(&DISCARDING, pad), &[(4, Variables)]);
}

#[test]
fn variable_misspelt_or_out_of_order() {
    for name in ["x01_2", "x+1_2", "x2_1", "x1_1", "y1_2", "x1_2 ", "x1_2_3", "", "x1_3", "x5_6"] {
        let rename = |p: &mut Proof| edit(&mut p.leaf_at(0).polynomial, |n, _| n[0] = name.into());
        breaks(&forge(&K4, rename), &[(0, Variables)]);
    }
}

#[test]
fn constant_factor() {
    let one = discard(&Poly::constant(1), 1);
    breaks(&forge(&W4, |p| p.step(2).discarded.push(one)), &[(2, Homogeneous)]);
}

#[test]
fn inhomogeneous_factor_that_is_right_where_the_last_variable_is_1() {
    let lower = |p: &mut Proof| {
        edit(&mut p.step(2).kept, |_, t| t.iter_mut().find(|t| t.1[7] > 0).unwrap().1[7] -= 1);
    };
    breaks(&forge(&W4, lower).then_k4(), &[(2, Homogeneous), (2, Product)]);
}

#[test]
fn leaf_is_no_5_by_5_minor() {
    breaks(&Proof::default().leaf(&[0, 1, 2, 3], &[0, 1, 2, 3]).then_k4(), &[(0, Minor)]);
    breaks(&forge(&K4, |p| p.leaf_at(0).rows[1] = None), &[(0, Minor), (0, Leaf)]);
}

#[test]
fn leaf_is_another_polynomial() {
    let mut wrong = K4.polynomials[0].clone();
    wrong.add_term(*wrong.0.keys().nth(3).unwrap(), 11);
    breaks(&K4.clone().with_polynomial(0, wrong), &[(0, Leaf)]);
    breaks(&forge(&K4, |p| p.leaf_at(0).rows.swap(1, 2)), &[(0, Leaf)]);
    for constant in [0, 1, (1 << 64) - 2] {
        breaks(&forge(&K4, |p| p.leaf_at(0).constant = integer(constant)), &[(0, Leaf)]);
    }
}

#[test]
fn operand_comes_later() {
    let swap = |p: &mut Proof| {
        p.body.steps.swap(1, 2);
        p.step(1).right = 2;
    };
    breaks(&forge(&W4, swap).then_k4(), &[(1, Order)]);
}

#[test]
fn edge_is_in_one_operand() {
    // The resultant of a linear g with an f that is free of x is f.
    let leaves = Proof::default().k4([1, 2, 3, 4]).leaf(&[0, 1, 2, 3, 4], &[0, 1, 2, 3, 5]);
    breaks(&leaves.resultant([0, 1], [4, 5], &[]).witnessed(), &[(2, Tree)]);
}

#[test]
fn kept_factor_has_a_smaller_support() {
    let proof = Proof::default()
        .leaf(&[0, 1, 2, 3, 4], &[0, 1, 2, 3, 5])
        .leaf(&[0, 1, 2, 4, 3], &[0, 1, 2, 4, 5])
        .resultant([0, 1], [4, 5], &[(minor(&[0, 1, 2, 3], &[0, 1, 2, 5]), 1)]);
    breaks(&proof.witnessed(), &[(2, Tree)]);
}

#[test]
fn wrong_cofactors() {
    let [r, u, v] = generic(2, 2);
    for wrong in [
        [r.clone(), u.scaled(2), v.clone()],
        [r.clone(), v, u],
        [r, <_>::default(), <_>::default()],
    ] {
        breaks(&forge(&W4, |p| p.step(2).cofactors = cofactors(2, 2, wrong)), &[(2, Cofactors)]);
    }
    let rename = |p: &mut Proof| edit(&mut p.step(2).cofactors.right, |names, _| names.swap(0, 1));
    breaks(&forge(&W4, rename), &[(2, Cofactors)]);
}

#[test]
fn x_is_not_eliminated() {
    let times_x = generic(2, 2).map(|p| p.times(&Poly::variable(6)));
    breaks(&forge(&W4, |p| p.step(2).cofactors = cofactors(2, 2, times_x)), &[(2, Cofactors)]);
}

#[test]
fn multiple_of_the_resultant() {
    let negate = |p: &mut Proof| {
        let step = p.step(2);
        step.cofactors = cofactors(2, 2, generic(2, 2).map(|p| p.scaled(-1)));
        step.constant = (-num_bigint::BigInt::from(&step.constant)).into();
    };
    breaks(&forge(&W4, negate), &[(2, Resultant)]);
    let times_a2 = cofactors(2, 2, generic(2, 2).map(|p| p.times(&Poly::variable(2))));
    breaks(&forge(&W4, |p| p.step(2).cofactors = times_a2), &[(2, Resultant), (2, Product)]);
}

#[test]
fn wrong_degree() {
    for degree in [0, 7, 9, u64::MAX] {
        breaks(&forge(&W4, |p| p.step(2).degree = degree), &[(2, Degree)]);
    }
}

#[test]
fn wrong_coefficient() {
    for amount in [1, 1 << 32, 1 << 64, (1 << 61) - 1, 1 << 120] {
        breaks(&w4_off_by(11 * amount), &[(2, Product)]);
    }
}

#[test]
fn wrong_constant_or_multiplicity() {
    breaks(&forge(&W4, |p| p.step(2).constant = integer(3)), &[(2, Product)]);
    for multiplicity in [0, 2, u32::MAX] {
        breaks(&forge(&W4, |p| p.step(2).multiplicity = multiplicity), &[(2, Product)]);
    }
    let absent = discard(&x([1, 2]), 0);
    breaks(&forge(&W4, |p| p.step(2).discarded.push(absent)), &[(2, Product)]);
}

#[test]
fn wrong_discarded_factor() {
    for edge in [[1, 2], [2, 3], [5, 6]] {
        let other = discard(&x(edge), 1);
        breaks(&forge(&DISCARDING, |p| p.step(4).discarded[0] = other), &[(4, Product)]);
    }
}

#[test]
fn zero_resultant() {
    // Res(f, f) = 0 = 0 · anything.
    let mut anything = x([1, 2]).pow(4);
    for edge in [[1, 2], [1, 5], [2, 3], [2, 5], [3, 5]] {
        anything.add_product(&x(edge), &x([1, 2]).pow(3));
    }
    let zero = |p: &mut Proof| (p.step(2).right, p.step(2).constant) = (0, integer(0));
    let proof = forge(&W4, zero).with_polynomial(2, anything.pow(2)).then_k4();
    breaks(&proof, &[(2, Product)]);
    breaks(&forge(&proof, |p| p.step(2).constant = integer(1)), &[(2, Product)]);
}

#[test]
fn true_factor_discarded() {
    let discard_one_of_two = |p: &mut Proof| {
        let factor = discard(&p.polynomials[4], 1);
        p.step(4).discarded.push(factor);
        p.step(4).multiplicity = 1;
    };
    breaks(&forge(&REPEATING, discard_one_of_two), &[(4, Discarded)]);
    let exchange = |p: &mut Proof| {
        let step = p.step(4);
        std::mem::swap(&mut step.kept, &mut step.discarded[1].factor);
    };
    breaks(&forge(&DISCARDING, exchange).then_k4(), &[(4, Tree), (4, Discarded)]);
}

#[test]
fn bad_configuration() {
    let changes: [fn(&mut Vec<_>); 3] = [
        |points: &mut Vec<Point>| {
            points.iter_mut().for_each(|point| (point.x, point.y) = (i64::MAX - point.x.abs(), 0));
        },
        |points| points.push(points[0]),
        |points| points.retain(|point| point.vertex != 3),
    ];
    for change in changes {
        let proof = forge(&DISCARDING, |p| change(&mut p.step(4).discarded[1].configuration));
        breaks(&proof, &[(4, Discarded)]);
    }
}

#[test]
fn another_graphs_polynomial() {
    breaks(&forge(&W4, |p| p.body.circuit = DISCARDING.body.circuit.clone()), &[(2, Support)]);
    breaks(&forge(&W4, |p| p.body.circuit.swap(0, 1)), &[(2, Support)]);
    breaks(&forge(&K4, |p| p.body.circuit[0] = [2, 1]), &[(0, Support)]);
}

#[test]
fn no_steps() {
    let Err(Refusal::Rejected(rejection)) = check(&Proof::default().certificate(), Mode::Exact)
    else {
        panic!("not rejected")
    };
    assert_eq!((rejection.step(), rejection.rule()), (None, Support));
}

#[test]
fn support_is_not_a_circuit() {
    let k5 = Proof::default().leaf(&[0, 1, 2, 3, 4], &[0, 1, 2, 3, 5]);
    breaks(&k5.witnessed(), &[(0, Circuit)]);
}

#[test]
fn root_not_normalised() {
    for scale in [-1, 2] {
        let scaled = K4.clone().with_polynomial(0, K4.polynomials[0].scaled(scale));
        let constant = minor(&[0, 1, 2, 3, 4], &[0, 1, 2, 3, 4]).normalised().0 / scale;
        breaks(&forge(&scaled, |p| p.leaf_at(0).constant = integer(constant)), &[(0, Normalised)]);
    }
}

#[test]
fn composite_modulus() {
    // Among them Carmichael numbers, and strong pseudoprimes to the first 1, 4 and 9 primes.
    for modulus in [0, 1, 121, 561, 41041, 2047, 3215031751, 3825123056546413051, u64::MAX] {
        breaks(&forge(&W4, |p| p.body.irreducibility.modulus = modulus), &[(2, Prime)]);
    }
}

#[test]
fn root_times_a_factor() {
    let root = DISCARDING.polynomials[4].times(&x([1, 4]));
    let mut proof = DISCARDING.clone().with_polynomial(4, root);
    proof.step(4).discarded.remove(0);
    breaks(&proof, &[(4, Irreducible)]);
    // On this line the factor is a constant, and what is left is irreducible.
    let mut seed = 1;
    let found = (0..200).any(|_| {
        let [point, mut direction] = [(); 2].map(|()| coordinates(8, 11, &mut seed));
        direction[2] = 0;
        let f = crate::naive::on_line(&proof.polynomials[4], &point, &direction, 11);
        proof.body.irreducibility = Line { modulus: 11, point, direction };
        f[8] != 0 && crate::naive::survives_trial_division(&f[..9], 11)
    });
    assert!(found);
    breaks(&proof, &[(4, Irreducible)]);
}

#[test]
fn root_squared() {
    let square = K4.clone().with_polynomial(0, K4.polynomials[0].pow(2));
    breaks(&square, &[(0, Leaf), (0, Irreducible)]);
    // Here the square does divide the resultant. Its 8 edges on 5 vertices hold a K4.
    let mut proof = REPEATING.clone().with_polynomial(4, REPEATING.polynomials[4].pow(2));
    proof.step(4).multiplicity = 1;
    proof.body.steps.pop();
    let (step, root) = (proof.body.steps.pop().unwrap(), proof.polynomials[4].clone());
    proof.body.irreducibility = W4.body.irreducibility.clone();
    breaks(&proof.push(step, root), &[(4, Circuit), (4, Irreducible)]);
}

#[test]
fn bad_line() {
    let changes: [fn(&mut Line); 4] = [
        |line| line.point[0] += line.modulus,
        |line| line.direction.push(0),
        |line| line.direction.fill(0),
        |line| line.point.fill(0),
    ];
    for change in changes {
        breaks(&forge(&W4, |p| change(&mut p.body.irreducibility)), &[(2, Irreducible)]);
    }
}
