//! Expansions' folders, true and forged, as a user of `eliminant-check` sees them.

use std::collections::BTreeMap;
use std::fs;
use std::process::Command;

use eliminant_certificates::Certificate;
use eliminant_certificates::circuit::{Edge, Line};
use eliminant_certificates::formula::{self, Resultant};
use eliminant_check::Mode;
use serde_json::Value;
use tempfile::TempDir;

use crate::builder::{EDGES, K4, Proof, W4, coordinates, integer, minor};
use crate::naive::Poly;

/// A formula on these steps, whose root is the last.
fn formula(
    proof: &Proof,
    resultants: &[([u64; 2], Edge, [u32; 2])],
    degree: u64,
) -> formula::Certificate {
    let supports =
        proof.polynomials.iter().map(|p| p.support().iter().map(|&v| EDGES[v]).collect());
    let mut supports: Vec<Vec<_>> = supports.collect();
    for (operands, edge, _) in resultants {
        let has = |e| e != edge && operands.iter().any(|&k| supports[k as usize].contains(e));
        supports.push(EDGES.iter().filter(|e| has(e)).copied().collect());
    }
    let resultant =
        |([left, right], edge, degrees): ([u64; 2], _, _)| Resultant { left, right, edge, degrees };
    let (circuit, mut seed) = (supports.pop().unwrap(), 1);
    let mut list = || coordinates(circuit.len(), 32003, &mut seed);
    let lines =
        (0..24).map(|_| Line { modulus: 32003, point: list(), direction: list() }).collect();
    let formula = formula::Certificate {
        circuit,
        expanded: proof.body.steps.clone(),
        resultants: resultants.iter().copied().map(resultant).collect(),
        roots: vec![supports.len() as u64],
        degree,
        lines,
    };
    eliminant_check::check(&Certificate::Formula(formula.clone().into()), Mode::Exact).unwrap();
    formula
}

pub fn w4() -> formula::Certificate {
    formula(&Proof::default().k4([1, 2, 3, 5]).k4([1, 3, 4, 5]), &[([0, 1], [1, 3], [2, 2])], 8)
}

/// A folder with the table of this polynomial, and all its slices stored.
pub fn expansion(formula: &formula::Certificate, polynomial: &Poly) -> TempDir {
    let (folder, support, mut bytes) = (TempDir::new().unwrap(), polynomial.support(), Vec::new());
    Certificate::Formula(formula.clone().into()).write_binary(&mut bytes).unwrap();
    fs::write(folder.path().join("formula.cert"), bytes).unwrap();
    fs::create_dir(folder.path().join("terms")).unwrap();
    let mut slices = BTreeMap::<_, String>::new();
    for (monomial, c) in polynomial.0.iter().rev() {
        let exponents: Vec<_> = support.iter().map(|&v| monomial[v].to_string()).collect();
        let slice = slices.entry([0, 1, 2].map(|k| monomial[support[k]])).or_default();
        *slice += &format!("{c} {}\n", exponents.join(" "));
    }
    let names: Vec<_> = formula.circuit.iter().map(|[i, j]| format!("x{i}_{j}")).collect();
    let mut table = names.join(" ") + "\n";
    for ([a, b, c], text) in slices.iter().rev() {
        let (terms, hash) = (text.lines().count(), blake3::hash(text.as_bytes()));
        table += &format!("{a} {b} {c} {terms} {hash}\n");
        fs::write(folder.path().join(format!("terms/{a}-{b}-{c}.txt")), text).unwrap();
    }
    fs::write(folder.path().join("slices.txt"), table).unwrap();
    folder
}

/// The status, and all that is printed.
pub fn run(folder: &TempDir, arguments: &str) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_eliminant-check"));
    let output = command.current_dir(folder).args(arguments.split(' ')).output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code().unwrap(), text)
}

fn json(folder: &TempDir, options: &str) -> Value {
    let (status, text) = run(folder, format!(". --json {options}").trim());
    let value: Value = serde_json::from_str(&text).unwrap();
    assert_eq!(status, i32::from(value["verdict"] == "rejected"), "{text}");
    value
}

fn assert_verified(formula: &formula::Certificate, polynomial: &Poly) -> Value {
    let verdict = json(&expansion(formula, polynomial), "");
    assert_eq!(verdict["verdict"], "verified", "{verdict}");
    assert_eq!(verdict["kind"], "expansion");
    assert_eq!(verdict["terms"], polynomial.0.len());
    assert_eq!(verdict["terms_checked"], verdict["terms"]);
    assert_eq!(verdict["slices_checked"], verdict["slices"]);
    assert_eq!(verdict["files_checked"], verdict["slices"]);
    verdict
}

#[test]
fn a_root_that_is_expanded() {
    assert_verified(&formula(&K4, &[], 3), &K4.polynomials[0]);
    assert_verified(&formula(&W4, &[], 8), &W4.polynomials[2]);
}

#[test]
fn wheels_and_double_bananas_under_several_labellings() {
    for (f, g, edge) in [
        ([1, 2, 3, 5], [1, 3, 4, 5], [1, 3]),
        ([1, 2, 3, 4], [1, 2, 3, 5], [2, 3]),
        ([2, 3, 4, 5], [1, 3, 4, 5], [4, 5]),
        ([1, 2, 3, 4], [1, 4, 5, 6], [1, 4]),
        ([1, 3, 5, 6], [2, 4, 5, 6], [5, 6]),
    ] {
        let leaves = Proof::default().k4(f).k4(g);
        let polynomial = &leaves.clone().resultant([0, 1], edge, &[]).polynomials[2];
        for operands in [[0, 1], [1, 0]] {
            assert_verified(&formula(&leaves, &[(operands, edge, [2, 2])], 8), polynomial);
        }
    }
}

#[test]
fn the_five_wheel_has_the_digest_of_the_specification() {
    let leaves = Proof::default().k4([1, 2, 3, 6]).k4([1, 3, 4, 6]).k4([1, 4, 5, 6]);
    let formula = formula(&leaves, &[([0, 1], [1, 3], [2, 2]), ([3, 2], [1, 4], [4, 2])], 20);
    let proof = leaves.resultant([0, 1], [1, 3], &[]).resultant([3, 2], [1, 4], &[]);
    assert_eq!(
        assert_verified(&formula, &proof.polynomials[4])["table_digest"],
        "c0273cf1c703ebbb7fd64cef912853826dac52b3755eadb4af8bd3ba186e11ca"
    );
}

#[test]
fn the_constant_of_the_root_is_divided_out_and_no_other_passes() {
    let all = [0, 1, 2, 3, 4];
    let (constant, k4) = minor(&all, &all).normalised();
    for c in [2, -2] {
        let mut leaf = K4.clone().with_polynomial(0, k4.scaled(c));
        leaf.leaf_at(0).constant = integer(constant / c);
        let formula = formula(&leaf, &[], 3);
        assert_verified(&formula, &k4);
        assert_eq!(json(&expansion(&formula, &k4.scaled(c)), "")["rule"], "slice");
        let leaves = leaf.k4([1, 2, 3, 5]);
        let wheel =
            Proof::default().k4([1, 2, 3, 4]).k4([1, 2, 3, 5]).resultant([0, 1], [2, 3], &[]);
        let formula = self::formula(&leaves, &[([0, 1], [2, 3], [2, 2])], 8);
        assert_verified(&formula, &wheel.polynomials[2]);
    }
    assert_eq!(json(&expansion(&w4(), &W4.polynomials[2].scaled(-1)), "")["rule"], "slice");
}

/// The whole is rejected by this rule, and so is some shard of three.
fn assert_breaks(folder: &TempDir, rule: &str) {
    let verdict = json(folder, "");
    assert_eq!(verdict["rule"], rule, "{verdict}");
    let shards = [0, 1, 2].map(|k| json(folder, &format!("--shard {k}/3")));
    assert!(shards.iter().any(|shard| shard["rule"] == rule), "{verdict}");
    assert!(shards.iter().all(|shard| shard["rule"] == rule || shard["verdict"] == "partial"));
}

#[test]
fn forged_tables() {
    fn field(line: &mut String, k: usize, change: impl Fn(&str) -> String) {
        let mut fields: Vec<_> = line.split(' ').map(String::from).collect();
        fields[k] = change(&fields[k]);
        *line = fields.join(" ");
    }
    type Forgery = fn(&mut Vec<String>);
    let forgeries: [(&str, Forgery); 19] = [
        ("complete", |t| drop(t.remove(1))),
        ("complete", |t| drop(t.remove(8))),
        ("complete", |t| drop(t.pop())),
        ("table", |t| t.truncate(1)),
        ("slice", |t| t.insert(1, format!("4 4 4 1 {}\n", blake3::hash(b"")))),
        ("slice", |t| t.insert(1, format!("4294967295 0 0 1 {}\n", blake3::hash(b"")))),
        ("slice", |t| field(&mut t[5], 3, |count| format!("1{count}"))),
        ("slice", |t| field(&mut t[6], 4, |_| format!("{}\n", blake3::hash(b"")))),
        ("table", |t| t.clear()),
        ("table", |t| t[0] = t[0].replace("x1_2", "x1_3")),
        ("table", |t| t.swap(3, 4)),
        ("table", |t| t.insert(3, t[3].clone())),
        ("table", |t| t.insert(1, format!("4 4 4 0 {}\n", blake3::hash(b"")))),
        ("table", |t| t[2].insert(0, '0')),
        ("table", |t| field(&mut t[2], 3, |count| format!("+{count}"))),
        ("table", |t| field(&mut t[2], 3, |_| u64::MAX.to_string())),
        ("table", |t| t[2] = t[2].to_uppercase()),
        ("table", |t| t[2] = t[2].replace('\n', "\r\n")),
        ("table", |t| *t.last_mut().unwrap() = t.last().unwrap().trim_end().into()),
    ];
    let folder = expansion(&w4(), &W4.polynomials[2]);
    fs::remove_dir_all(folder.path().join("terms")).unwrap();
    assert_eq!(json(&folder, "")["verdict"], "verified");
    let path = folder.path().join("slices.txt");
    let table = fs::read_to_string(&path).unwrap();
    for (rule, forge) in forgeries {
        let mut lines = table.split_inclusive('\n').map(String::from).collect();
        forge(&mut lines);
        fs::write(&path, lines.concat()).unwrap();
        assert_breaks(&folder, rule);
    }
}

#[test]
fn the_shard_that_misses_a_slice_is_known_from_its_exponents() {
    let folder = expansion(&w4(), &W4.polynomials[2]);
    fs::remove_dir_all(folder.path().join("terms")).unwrap();
    let path = folder.path().join("slices.txt");
    let table = fs::read_to_string(&path).unwrap();
    for line in table.split_inclusive('\n').skip(1).step_by(7) {
        fs::write(&path, table.replace(line, "")).unwrap();
        let number =
            line.split(' ').take(3).fold(0, |sum, e| 127 * sum + e.parse::<u64>().unwrap());
        assert_eq!(json(&folder, &format!("--shard {}/5", number % 5))["rule"], "complete");
    }
}

#[test]
fn an_artifact_without_its_manifest_is_no_expansion() {
    let folder = expansion(&w4(), &W4.polynomials[2]);
    fs::write(folder.path().join("B3SUMS"), "").unwrap();
    assert_ne!(json(&folder, "")["verdict"], "verified");
}

#[test]
fn forged_files() {
    let formula = w4();
    for name in ["terms/0-0-0.txt", "terms/4-4-4.txt", "terms/notes"] {
        let folder = expansion(&formula, &W4.polynomials[2]);
        fs::write(folder.path().join(name), "1 0 0 0 0 0 0 4 4\n").unwrap();
        assert_breaks(&folder, "stored");
    }
    let wrong_degree = formula::Certificate { degree: 7, ..formula.clone() };
    let two_roots = formula::Certificate { roots: vec![2, 2], ..formula };
    for formula in [wrong_degree, two_roots] {
        let folder = expansion(&formula, &W4.polynomials[2]);
        assert_breaks(&folder, "formula");
        let other_kind = fs::File::create(folder.path().join("formula.cert")).unwrap();
        W4.certificate().write_binary(other_kind).unwrap();
        assert_breaks(&folder, "formula");
    }
}

#[test]
fn a_part_is_never_called_verified() {
    let folder = expansion(&w4(), &W4.polynomials[2]);
    let shards = [0, 1, 2].map(|k| json(&folder, &format!("--shard {k}/3")));
    for (part, whole) in [("slices_checked", "slices"), ("terms_checked", "terms")] {
        assert_eq!(shards[0][whole], shards.iter().map(|s| s[part].as_u64().unwrap()).sum::<u64>());
    }
    assert_eq!(json(&folder, "--sample 4")["slices_checked"], 4);
    assert_eq!(json(&folder, "--shard 0/1")["verdict"], "verified");
    // Even a sample of all does not show that no slice is missing.
    for part in ["--shard 1/3", "--sample 4", "--sample 1000"] {
        assert_eq!(json(&folder, part)["verdict"], "partial");
        let (_, text) = run(&folder, &format!(". {part}"));
        assert!(text.contains("own claim") && !text.contains("verified"), "{text}");
    }
}

#[test]
fn refusals() {
    let folder = expansion(&w4(), &W4.polynomials[2]);
    let assert_refused = |arguments, status, words| {
        let (found, text) = run(&folder, arguments);
        assert!(found == status && text.contains(words), "{found}: {text}");
    };
    assert_refused(". --shard 3/3", 2, "expected K/N");
    assert_refused(". --sample 0", 2, "--sample");
    assert_refused(". --sample 1 --shard 0/2", 2, "cannot be used with");
    assert_refused("formula.cert --sample 1", 2, "expansion's folder");
    assert_refused("terms --shard 0/2", 2, "expansion's folder");
    assert_refused(". --max-memory 4K", 3, "--max-memory");
    let table = folder.path().join("slices.txt");
    fs::File::create(&table).unwrap().set_len(1 << 27).unwrap();
    assert_refused(".", 3, "length of slices.txt");
    fs::remove_file(table).unwrap();
    assert_refused(".", 2, "unfinished");
}
