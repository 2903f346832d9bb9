//! True certificates are verified, with the right facts.

use eliminant_certificates::circuit::Line;
use eliminant_check::{CircuitPolynomial, Claim, Mode, check};

use crate::builder::*;

fn verified(proof: &Proof) -> CircuitPolynomial {
    let [exact, fast] = [Mode::Exact, Mode::Fast].map(|m| check(&proof.certificate(), m).unwrap());
    assert_eq!(exact.claim, fast.claim);
    assert_eq!(exact.error_bits, None);
    assert!(fast.error_bits.unwrap() >= 100);
    let Claim::Circuit(root) = exact.claim else { panic!("another kind") };
    root
}

#[test]
fn published_polynomials() {
    for (proof, terms, degree, edge_degree, digest) in [
        (&K4, 22, 3, 2, "4cdafcda3777ab8dcd5ab67912134bff7149b2a97c53d8732ca4657500a2ea41"),
        (&W4, 843, 8, 4, "fffb056680285d42879e44aa35aaeb42a3bbc182da269f4cfa3c166f03d7cf41"),
        (
            &DOUBLE_BANANA,
            1752,
            8,
            4,
            "32e0659f9d7485fdacd2fc9dd9a9b782dd61bf2e850e78e61e72a7717b5cabed",
        ),
    ] {
        let root = verified(proof);
        assert_eq!((root.terms, root.degree, &*root.digest), (terms, degree, digest));
        assert_eq!(root.edge_degrees, vec![edge_degree; proof.body.circuit.len()]);
        assert_eq!(root.circuit, proof.body.circuit);
    }
}

#[test]
fn discarded_factors_leave_the_same_polynomial() {
    let direct = Proof::default().k4([1, 2, 3, 4]).k4([1, 2, 3, 5]).resultant([0, 1], [2, 3], &[]);
    assert_eq!(verified(&DISCARDING), verified(&direct.witnessed()));
}

#[test]
fn a_kept_factor_may_repeat() {
    assert_eq!(verified(&REPEATING).terms, 22);
}

#[test]
fn minors_may_lack_the_border() {
    let proof = Proof::default().leaf(&[1, 2, 3, 4, 5], &[1, 2, 3, 4, 5]);
    assert_eq!(verified(&proof.leaf(&[3, 0, 1, 2, 4], &[5, 4, 3, 2, 1]).then_k4()).terms, 22);
}

/// K4 on labels that sort differently as text.
pub fn relabelled_k4() -> Proof {
    let (mut proof, label) = (K4.clone(), |v: u64| [0, 2, 9, 10][v as usize - 1]);
    proof.body.circuit.iter_mut().for_each(|edge| *edge = edge.map(label));
    let names = proof.body.circuit.iter().map(|[i, j]| format!("x{i}_{j}")).collect();
    let leaf = proof.leaf_at(0);
    leaf.rows.iter_mut().chain(&mut leaf.columns).for_each(|v| *v = v.map(label));
    edit(&mut leaf.polynomial, |old, _| *old = names);
    proof
}

#[test]
fn labels_are_numbers() {
    assert_eq!(verified(&relabelled_k4()).circuit[3..], [[2, 9], [2, 10], [9, 10]]);
}

#[test]
fn any_prime_may_be_the_modulus() {
    for modulus in [3, 32003, (1 << 61) - 1, u64::MAX - 58] {
        let (mut proof, mut seed) = (W4.clone(), 1);
        let witnesses = (0..200).filter(|_| {
            let [point, direction] = [(); 2].map(|()| coordinates(8, modulus, &mut seed));
            proof.body.irreducibility = Line { modulus, point, direction };
            check(&proof.certificate(), Mode::Exact).is_ok()
        });
        assert_eq!(witnesses.take(1).count(), 1, "modulo {modulus}");
    }
}
