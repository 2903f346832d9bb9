//! The ten published circuit polynomials, computed and checked. The figures were found with
//! FLINT 3, apart from this project; the four smallest digests are also those of the authors' files.

use eliminant_tests::Sandbox;
use serde_json::Value;

/// The name, terms, degree, edge degrees and digest.
type Row = (&'static str, u64, u64, &'static [u64], &'static str);

#[rustfmt::skip]
pub const PUBLISHED: [Row; 10] = [
    ("k4", 22, 3, &[2; 6], "4cdafcda3777ab8dcd5ab67912134bff7149b2a97c53d8732ca4657500a2ea41"),
    ("w4", 843, 8, &[4; 8], "fffb056680285d42879e44aa35aaeb42a3bbc182da269f4cfa3c166f03d7cf41"),
    ("double-banana", 1_752, 8, &[4; 10], "32e0659f9d7485fdacd2fc9dd9a9b782dd61bf2e850e78e61e72a7717b5cabed"),
    ("w5", 273_123, 20, &[8; 10], "cb9bf8838110ce236c515328e9f1842a4f453a59cab4038ef9352ed187a6a456"),
    ("desargues+1", 658_175, 20, &[8, 8, 8, 8, 12, 8, 8, 8, 8, 8], "75cca64b3e288d8ad39fd4fcbf2ca9614aa85e414199884daf6c8f14d51e998a"),
    ("k33+1", 1_018_050, 18, &[8; 10], "625c8da0b4ce871af1f209e936cc4f9de1707f0b29784ffa452cf923587fbc21"),
    ("banana+16", 1_053_933, 20, &[8; 12], "4732597c951ee74b20e88ded39a3f10d40879605b34eb11cd1426b08296f4583"),
    ("banana+56", 2_579_050, 20, &[8; 12], "5b4766fcc3c8f88ca2c15b032f30de00da1d226fb94ac4ea23d9bd3b53ae62ed"),
    ("banana8+45", 3_413_204, 20, &[8; 14], "73ae0f9dbe2f6a8e1de35ec5e0fadab26a47df5b74ce76c334830086bf2ed4ef"),
    ("banana8+56", 9_223_437, 20, &[8; 14], "e3d17074aa86cdf9a31af1b5082bdbe9ea1a07fad3c3d0c7318bdb07488ccf41"),
];

fn row(name: &str) -> Row {
    *PUBLISHED.iter().find(|row| row.0 == name).unwrap()
}

/// Computes into `out.cert`, and has the checker confirm every field.
pub fn compute_and_check(sandbox: &Sandbox, arguments: &[&str], check: &[&str]) -> Value {
    let computed =
        sandbox.eliminant(&[&["compute", "--json", "-o", "out.cert"], arguments].concat()).json();
    let checked = sandbox.check(&[&["--json", "out.cert"], check].concat()).json();
    assert_eq!(checked["verdict"], "verified");
    assert_eq!(checked["mode"], if check.is_empty() { "exact" } else { "fast" });
    for field in ["circuit", "terms", "degree", "edge_degrees", "digest"] {
        assert_eq!(computed[field], checked[field], "{field}");
    }
    computed
}

fn edges(result: &Value) -> Vec<[u64; 2]> {
    serde_json::from_value(result["circuit"].clone()).unwrap()
}

fn assert_published(name: &str, arguments: &[&str], check: &[&str]) {
    let (_, terms, degree, edge_degrees, digest) = row(name);
    let sandbox = Sandbox::new();
    let result = compute_and_check(&sandbox, &[&[name], arguments].concat(), check);
    assert_eq!(
        (&result["terms"], &result["degree"], &result["digest"]),
        (&terms.into(), &degree.into(), &digest.into()),
        "{name}"
    );
    let found: Vec<_> = edges(&result)
        .iter()
        .map(|[i, j]| result["edge_degrees"][format!("x{i}_{j}")].as_u64().unwrap())
        .collect();
    assert_eq!(found, edge_degrees, "{name}");
    assert!(terms < 10_000 || sandbox.read("out.cert").len() as u64 <= 5 * terms, "{name}");
}

/// Moves the vertices by the permutation with this rank, onto labels whose text sorts differently.
fn assert_relabelled(name: &str, mut rank: usize, check: &[&str]) {
    let sandbox = Sandbox::new();
    let mut labels = vec![0, 2, 9, 10, 11, 100, 4_000_000_000, u64::MAX];
    let mut images = Vec::new();
    while !labels.is_empty() {
        let count = labels.len();
        images.push(labels.remove(rank % count));
        rank /= count;
    }
    let original = edges(&sandbox.eliminant(&["tree", name, "--json"]).json());
    let moved: Vec<_> = original.iter().map(|edge| edge.map(|v| images[v as usize - 1])).collect();
    let text: Vec<_> = moved.iter().map(|[u, v]| format!("{u}-{v}")).collect();
    let result = compute_and_check(&sandbox, &[&text.join(",")], check);
    let (_, terms, degree, edge_degrees, _) = row(name);
    assert_eq!((&result["terms"], &result["degree"]), (&terms.into(), &degree.into()), "{text:?}");
    for ([u, v], degree) in moved.iter().zip(edge_degrees) {
        assert_eq!(
            result["edge_degrees"][format!("x{}_{}", u.min(v), u.max(v))],
            *degree,
            "{text:?}"
        );
    }
}

#[test]
fn those_on_up_to_seven_vertices_verify_exactly() {
    for name in ["k4", "w4", "double-banana", "w5", "desargues+1", "banana+16", "banana+56"] {
        assert_published(name, &[], &[]);
    }
}

#[test]
fn those_on_eight_vertices_verify_exactly() {
    assert_published("banana8+45", &[], &[]);
    assert_published("banana8+56", &[], &[]);
}

#[test]
fn k33_plus_one_verifies_exactly() {
    assert_published("k33+1", &[], &[]);
}

#[test]
fn algorithm_2_on_the_cas_gives_the_same() {
    for name in ["k4", "w4", "double-banana", "w5"] {
        assert_published(name, &["--method", "cas"], &[]);
    }
}

#[test]
fn any_labelling_works() {
    for rank in [0, 7_777, 23_456, 40_319] {
        for name in ["k4", "w4", "double-banana", "w5", "desargues+1"] {
            assert_relabelled(name, rank, &[]);
        }
        assert_relabelled("k33+1", rank, &["--fast"]);
    }
}

#[test]
#[ignore = "slow"]
fn all_ten_verify_exactly_under_many_labellings() {
    for (name, ..) in PUBLISHED {
        (1..=6).for_each(|k| assert_relabelled(name, 6_007 * k, &[]));
    }
}

#[test]
#[ignore = "slow"]
fn algorithm_2_on_the_cas_gives_all_ten() {
    for (name, ..) in PUBLISHED {
        assert_published(name, &["--method", "cas"], &["--fast"]);
    }
}
