//! Absurd certificates end in a refusal, never in a panic or a long wait.

use eliminant_certificates::{Block, Certificate, Packing, Polynomial};
use eliminant_check::{Limit, Mode, Refusal, Rule, check, check_within};
use num_bigint::BigInt;

use crate::builder::*;
use crate::forgeries::forge;
use crate::naive::Poly;

fn refusal(proof: &Proof) -> Refusal {
    let [exact, fast] = [Mode::Exact, Mode::Fast].map(|mode| check(&proof.certificate(), mode));
    assert_eq!(exact, fast);
    exact.unwrap_err()
}

fn rule(proof: &Proof) -> Rule {
    let Refusal::Rejected(rejection) = refusal(proof) else { panic!("not rejected") };
    rejection.rule()
}

pub fn huge_exponent() -> Proof {
    forge(&W4, |p| edit(&mut p.step(2).kept, |_, terms| terms[0].1[0] = u32::MAX))
}

#[test]
fn cycles_and_missing_steps() {
    for operand in [2, 3, u64::MAX] {
        assert_eq!(rule(&forge(&W4, |p| p.step(2).left = operand)), Rule::Order);
    }
}

#[test]
fn sizes_past_the_limits() {
    let coefficient = |p: &mut Proof| {
        edit(&mut p.step(2).kept, |_, terms| terms[0].0 = (BigInt::from(1) << 70_000u32).into());
    };
    let names = (1..200).map(|j| format!("x0_{j}")).collect();
    let variables = |p: &mut Proof| p.step(2).kept = pack(names, &vec![(integer(1), vec![1; 199])]);
    for proof in [huge_exponent(), forge(&W4, coefficient), forge(&W4, variables)] {
        assert!(matches!(refusal(&proof), Refusal::Limit(Limit::Size { .. })));
    }
}

#[test]
fn huge_constant() {
    let constant = (BigInt::from(1) << 1_000_000u32).into();
    assert_eq!(rule(&forge(&W4, |p| p.step(2).constant = constant)), Rule::Product);
}

#[test]
fn empty_polynomial() {
    assert_eq!(rule(&W4.clone().with_polynomial(2, Poly::default())), Rule::Homogeneous);
}

#[test]
fn terms_out_of_order_between_blocks() {
    let mut terms: Terms =
        (0..Block::TERMS as u32).rev().map(|n| (integer(1), vec![n >> 7, n & 127])).collect();
    terms.push(terms[Block::TERMS - 1].clone());
    let polynomial = pack(vec!["x1_2".into(), "x1_3".into()], &terms);
    let refusal = refusal(&forge(&W4, |p| p.step(2).kept = polynomial));
    assert!(refusal.to_string().contains("`terms`: term 16385 "), "{refusal}");
}

#[test]
fn block_that_does_not_decode() {
    let (packing, block) =
        (Packing { bits: 4, degree: None }, Block { terms: 1, bytes: vec![0xff; 2] });
    let polynomial = Polynomial::from_blocks(vec!["x1_2".into()], packing, vec![block]).unwrap();
    let proof = forge(&W4, |p| p.step(2).kept = polynomial);
    assert!(matches!(refusal(&proof), Refusal::Malformed(_)));
}

#[test]
fn small_file_that_asks_for_an_enormous_expansion() {
    // The resultant of two 4-wheels has degree 48, and far more terms than fit in memory.
    let two_wheels = W4.clone().k4([1, 2, 3, 6]).k4([1, 3, 4, 6]).resultant([3, 4], [1, 3], &[]);
    let mut sum = Poly::default();
    let edges = two_wheels.polynomials[2].support().into_iter();
    for v in edges.chain(two_wheels.polynomials[5].support()).filter(|&v| EDGES[v] != [1, 2]) {
        sum.0.extend(Poly::variable(v).pow(2).0);
    }
    let mut step = W4.clone().step(2).clone();
    (step.left, step.right, step.edge, step.degree) = (2, 5, [1, 2], 48);
    (step.cofactors, step.kept) = (cofactors(4, 4, generic(4, 4)), store(&sum));
    step.multiplicity = 8;
    step.discarded = vec![discard(&x([1, 4]), 16), discard(&x([2, 3]), 16)];
    let step = eliminant_certificates::circuit::Step::Resultant(step.into());
    assert_eq!(rule(&two_wheels.push(step, sum).then_k4()), Rule::Product);
}

#[test]
fn memory_bounds_the_exact_check() {
    let check = |mode| check_within(&DISCARDING.certificate(), mode, 100_000);
    assert!(matches!(check(Mode::Exact), Err(Refusal::Limit(Limit::Memory { .. }))));
    assert!(check(Mode::Fast).is_ok());
}

#[test]
fn damage_behind_a_correct_checksum() {
    let mut bytes = Vec::new();
    W4.certificate().write_binary(&mut bytes).unwrap();
    bytes.truncate(bytes.len() - 32);
    let (truth, mut rejected) = (check(&W4.certificate(), Mode::Exact).unwrap(), 0);
    for (position, flip) in (12..bytes.len()).step_by(3).zip([1, 2, 0x80, 0xff].iter().cycle()) {
        let mut bytes = bytes.clone();
        bytes[position] ^= flip;
        bytes.extend(*blake3::hash(&bytes).as_bytes());
        match Certificate::from_bytes(&bytes).map(|certificate| check(&certificate, Mode::Exact)) {
            // Another line may be a witness too.
            Ok(Ok(verified)) => assert_eq!(verified, truth),
            Ok(Err(Refusal::Rejected(_))) => rejected += 1,
            _ => {}
        }
    }
    assert!(rejected > 100);
}
