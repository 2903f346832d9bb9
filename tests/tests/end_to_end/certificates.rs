//! Certificates as files: `convert`, `export`, and those that earlier releases wrote.

use eliminant_tests::{Sandbox, fixture};
use insta::assert_snapshot;
use serde_json::Value;

use crate::published::PUBLISHED;

fn with_certificate(name: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.eliminant(&["compute", name, "-o", "c.cert"]).success();
    sandbox
}

#[test]
fn conversion_is_lossless() {
    let sandbox = with_certificate("w5");
    sandbox.eliminant(&["convert", "c.cert", "c.json"]).success();
    sandbox.eliminant(&["convert", "c.json", "back.CERT"]).success();
    assert!(sandbox.read("c.cert") == sandbox.read("back.CERT"));
    assert_eq!(sandbox.check(&["c.json", "--json"]).json()["digest"], PUBLISHED[3].4);
}

#[test]
fn the_json_form() {
    assert_snapshot!(with_certificate("k4").eliminant(&["convert", "c.cert", "-"]).success());
}

#[test]
fn a_false_certificate_converts_and_is_then_rejected() {
    let sandbox = with_certificate("w4");
    let mut document: Value = sandbox.eliminant(&["convert", "c.cert", "-"]).json();
    document["certificate"]["circuit"]["steps"][2]["resultant"]["kept"]["terms"][100][0] =
        "36893488147419103233".into();
    sandbox.write("false.json", document.to_string());
    sandbox.eliminant(&["convert", "false.json", "false.cert"]).success();
    assert_snapshot!(sandbox.check(&["false.cert"]));
}

#[test]
fn the_hash_of_the_terms_text_is_the_digest() {
    for (name, .., digest) in [PUBLISHED[0], PUBLISHED[4]] {
        let sandbox = with_certificate(name);
        let text = sandbox
            .eliminant_with_input(&["export", "-", "--format", "terms"], sandbox.read("c.cert"))
            .success();
        assert_eq!(blake3::hash(text.as_bytes()).to_string(), digest);
    }
}

#[test]
fn unusable_files_are_named_with_the_cause() {
    let sandbox = with_certificate("w4");
    sandbox.write("cut.cert", &sandbox.read("c.cert")[..2000]);
    sandbox.write("notes.txt", "12 13 14");
    sandbox.write("empty.cert", "");
    let runs = [
        ["cut.cert", "o.json"],
        ["notes.txt", "o.json"],
        ["empty.cert", "o.json"],
        ["none.cert", "o.json"],
        ["c.cert", "o.txt"],
    ];
    assert_snapshot!(
        runs.map(|[from, to]| sandbox.eliminant(&["convert", from, to]).failure(2)).concat()
    );
    assert_eq!(sandbox.files(), ["c.cert", "cut.cert", "empty.cert", "notes.txt"]);
}

#[test]
fn stored_certificates_keep_opening() {
    let sandbox = Sandbox::new();
    for name in ["certificates/circuit-v1.cert", "certificates/circuit-v1.json"] {
        let checked = sandbox.check(&[&fixture(name), "--json"]).json();
        let text = sandbox.eliminant(&["export", &fixture(name), "--format", "terms"]).success();
        assert_eq!(
            (&checked["verdict"], &checked["digest"]),
            (&"verified".into(), &PUBLISHED[1].4.into())
        );
        assert_eq!(blake3::hash(text.as_bytes()).to_string(), PUBLISHED[1].4);
    }
}
