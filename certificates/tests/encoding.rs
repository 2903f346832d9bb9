//! Whatever is written reads back, and whatever else is read gets a refusal.

use eliminant_certificates::circuit::{self, Leaf, Line, Step};
use eliminant_certificates::{Block, Certificate, FormatError, Integer, Packing, Polynomial};
use num_bigint::BigInt;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

type TermList = Vec<(Integer, Vec<u32>)>;

fn pack(variables: usize, terms: &TermList) -> Polynomial {
    let names = (0..variables).map(|i| format!("y{i}")).collect();
    Polynomial::from_terms(names, terms.iter().map(|(c, e)| (c, e))).unwrap()
}

fn unpack(polynomial: &Polynomial) -> TermList {
    let blocks = polynomial.blocks().map(Result::unwrap);
    blocks
        .flat_map(|block| block.iter().map(|(c, e)| (c.clone(), e.to_vec())).collect::<Vec<_>>())
        .collect()
}

fn holding(constant: Integer, polynomial: Polynomial) -> Certificate {
    let leaf =
        Leaf { rows: vec![None, Some(0)], columns: vec![Some(u64::MAX)], constant, polynomial };
    Certificate::Circuit(circuit::Certificate {
        circuit: vec![[0, 10]],
        steps: vec![Step::Leaf(leaf)],
        irreducibility: Line { modulus: 7, point: vec![1], direction: vec![2] },
    })
}

fn sample() -> Certificate {
    holding(2.into(), pack(2, &vec![(1.into(), vec![2, 0]), ((-65).into(), vec![0, 2])]))
}

fn binary(certificate: &Certificate) -> Vec<u8> {
    let mut bytes = Vec::new();
    certificate.write_binary(&mut bytes).unwrap();
    bytes
}

fn json(certificate: &Certificate) -> String {
    let mut bytes = Vec::new();
    certificate.write_json(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn reseal(bytes: &mut [u8]) {
    let (content, checksum) = bytes.split_last_chunk_mut::<32>().unwrap();
    *checksum = blake3::hash(content).into();
}

fn integer() -> impl Strategy<Value = Integer> {
    let near_power = (0..200u32, -2..3i32, any::<bool>()).prop_map(|(bits, offset, negative)| {
        let value = (BigInt::from(1) << bits) + offset;
        Integer::from(if negative { -value } else { value })
    });
    prop_oneof![any::<i64>().prop_map(Integer::from), near_power]
}

fn terms() -> impl Strategy<Value = (usize, TermList)> {
    (0..40usize, prop::sample::select(vec![1, 15, 16, 300, u32::MAX])).prop_flat_map(|(n, top)| {
        (Just(n), prop::collection::vec((integer(), prop::collection::vec(0..=top, n)), 0..12))
    })
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn both_forms_round_trip((variables, terms) in terms(), constant in integer()) {
        let polynomial = pack(variables, &terms);
        prop_assert_eq!(unpack(&polynomial), terms);
        let certificate = holding(constant, polynomial);
        prop_assert_eq!(&Certificate::from_bytes(&binary(&certificate)).unwrap(), &certificate);
        prop_assert_eq!(&Certificate::from_bytes(json(&certificate).as_bytes()).unwrap(), &certificate);
    }
}

#[test]
fn long_polynomials_span_blocks() {
    let terms: TermList =
        (0..40_000u32).map(|i| (i64::from(i).into(), vec![40_000 - i, i])).collect();
    let certificate = holding(1.into(), pack(2, &terms));
    assert_eq!(pack(2, &terms).block_count(), 3);
    assert_eq!(unpack(&pack(2, &terms)), terms);
    assert_eq!(Certificate::from_bytes(&binary(&certificate)).unwrap(), certificate);
}

#[test]
fn the_documented_example_has_the_documented_bytes() {
    let terms = vec![(1.into(), vec![2, 0, 0]), ((-65).into(), vec![0, 1, 1])];
    let block = Block { terms: 2, bytes: vec![0x20, 0x02, 0x1f, 0x81, 0x01] };
    let names = pack(3, &terms).variables().to_vec();
    let stored = Polynomial::from_blocks(names, Packing { bits: 4, degree: Some(2) }, vec![block]);
    assert_eq!(stored.unwrap(), pack(3, &terms));
}

#[test]
fn every_cut_and_every_changed_byte_is_refused() {
    let bytes = binary(&sample());
    for at in 0..bytes.len() {
        assert!(Certificate::from_bytes(&bytes[..at]).is_err(), "cut at {at}");
        let mut changed = bytes.clone();
        changed[at] ^= 4;
        assert!(Certificate::from_bytes(&changed).is_err(), "changed at {at}");
    }
}

#[test]
fn absurd_counts_under_a_good_checksum_allocate_nothing() {
    let bytes = binary(&sample());
    let mut refused = 0;
    for at in 12..bytes.len() - 40 {
        let mut forged = bytes.clone();
        forged[at..at + 8].copy_from_slice(&(1u64 << 60).to_le_bytes());
        reseal(&mut forged);
        refused += usize::from(Certificate::from_bytes(&forged).is_err());
    }
    assert!(refused > bytes.len() / 3, "only {refused} were refused");
}

#[test]
fn a_newer_version_is_named() {
    let mut bytes = binary(&sample());
    bytes[8] = 9;
    assert_eq!(Certificate::from_bytes(&bytes), Err(FormatError::NewerVersion(9)));
    let text = json(&sample()).replace("\"version\": 1", "\"version\": 9, \"more\": []");
    assert_eq!(Certificate::from_bytes(text.as_bytes()), Err(FormatError::NewerVersion(9)));
}

#[test]
fn json_opens_however_it_was_saved() {
    let text = format!("\u{feff}{}", json(&sample()).replace('\n', "\r\n"));
    let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    for bytes in [text.as_bytes(), &little, &big, &little[2..]] {
        assert_eq!(Certificate::from_bytes(bytes), Ok(sample()));
    }
}

#[test]
fn a_json_mistake_has_a_line() {
    let text = json(&sample()).replace("\"-65\"", "\"6.5\"");
    let message = Certificate::from_bytes(text.as_bytes()).unwrap_err().to_string();
    assert!(message.contains("\"6.5\" is not an integer at line"), "{message}");
}

#[test]
fn a_minor_with_too_many_rows_is_refused() {
    let text = json(&sample()).replace("[null,0]", &format!("[{}0]", "null,".repeat(16)));
    let message = Certificate::from_bytes(text.as_bytes()).unwrap_err().to_string();
    assert!(message.contains("past the limit of 16 entries"), "{message}");
}
