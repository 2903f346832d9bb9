//! Artifacts with formulas and slice tables. Each forger rewrites both lists of hashes.

use std::fs;
use std::path::Path;

use eliminant_certificates::Certificate;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::builder::W4;
use crate::expansion::{expansion, run, w4};

type Forgery = fn(&Path, &mut Value);

fn rehash(folder: &Path, value: &mut Value) {
    match value {
        Value::Array(entries) => entries.iter_mut().for_each(|entry| rehash(folder, entry)),
        Value::Object(fields) => fields.values_mut().for_each(|field| rehash(folder, field)),
        _ => {}
    }
    if let Some(Ok(bytes)) = value["file"].as_str().map(|name| fs::read(folder.join(name))) {
        value["blake3"] = json!(blake3::hash(&bytes).to_string());
    }
}

/// The 4-wheel's formula and its table, after this change.
fn artifact(forge: Forgery) -> TempDir {
    let folder = expansion(&w4(), &W4.polynomials[2]);
    let path = |name: &str| folder.path().join(name);
    let slices = fs::read_dir(path("terms")).unwrap().count();
    fs::remove_dir_all(path("terms")).unwrap();
    fs::rename(path("formula.cert"), path("w4.cert")).unwrap();
    fs::rename(path("slices.txt"), path("w4.slices.txt")).unwrap();
    let documents = ["CITATION.cff", "report.html"].map(|name| {
        fs::write(path(name), name).unwrap();
        json!({"file": name})
    });
    let table = json!({"file": "w4.slices.txt", "terms": 843, "slices": slices});
    let formula = json!({"name": "w4", "file": "w4.cert", "circuit": w4().circuit, "degree": 8, "table": table});
    let mut manifest = json!({"format": "eliminant-artifact", "version": 2,
        "circuits": [], "formulas": [formula], "documents": documents});
    forge(folder.path(), &mut manifest);
    rehash(folder.path(), &mut manifest);
    fs::write(path("manifest.json"), manifest.to_string()).unwrap();
    let line = |entry: fs::DirEntry| {
        let hash = blake3::hash(&fs::read(entry.path()).unwrap());
        format!("{hash}  {}\n", entry.file_name().display())
    };
    let sums: String = fs::read_dir(&folder).unwrap().flatten().map(line).collect();
    fs::write(path("B3SUMS"), sums).unwrap();
    folder
}

fn without_table(folder: &Path, manifest: &mut Value) {
    fs::remove_file(folder.join("w4.slices.txt")).unwrap();
    manifest["formulas"][0]["table"] = Value::Null;
}

fn edit_table(folder: &Path, edit: fn(&str) -> String) {
    let path = folder.join("w4.slices.txt");
    fs::write(&path, edit(&fs::read_to_string(&path).unwrap())).unwrap();
}

fn write_formula(folder: &Path, formula: eliminant_certificates::formula::Certificate) {
    let file = fs::File::create(folder.join("w4.cert")).unwrap();
    Certificate::Formula(formula.into()).write_binary(file).unwrap();
}

#[test]
fn verdicts() {
    let (folder, bare) = (artifact(|_, _| {}), artifact(without_table));
    let runs = [(&folder, "."), (&folder, ". --shard 1/2"), (&folder, ". --shard 1/2 --json")];
    let transcript =
        runs.into_iter().chain([(&bare, ". --sample 1")]).map(|(folder, arguments)| {
            let (status, text) = run(folder, arguments);
            format!("$ eliminant-check {arguments}\n{text}exit {status}\n\n")
        });
    insta::assert_snapshot!(transcript.collect::<String>());
    let (status, text) = run(&folder, ". --sample 1000");
    assert!(status == 0 && text.contains("the folder is partly checked"), "{text}");
    assert_eq!(run(&artifact(|_, manifest| manifest["version"] = json!(3)), ".").0, 2);
}

#[test]
fn each_forgery_breaks_one_rule() {
    let forgeries: [(&str, Forgery); 19] = [
        ("version 1 has no `formulas`", |_, m| {
            (m["version"], m["circuits"]) = (json!(1), m["formulas"].clone());
            m["formulas"] = json!([]);
        }),
        ("lists no formula", |folder, m| {
            without_table(folder, m);
            fs::remove_file(folder.join("w4.cert")).unwrap();
            m["formulas"] = json!([]);
        }),
        ("it lacks the format", |_, m| m["circuits"] = Value::Null),
        ("among `circuits`", |folder, m| {
            fs::copy(folder.join("w4.cert"), folder.join("other.cert")).unwrap();
            m["circuits"] = json!([{"file": "other.cert"}]);
        }),
        ("and it is none", |folder, m| {
            without_table(folder, m);
            let file = fs::File::create(folder.join("w4.cert")).unwrap();
            W4.certificate().write_binary(file).unwrap();
        }),
        ("rule `formula-degree`", |folder, m| {
            without_table(folder, m);
            write_formula(
                folder,
                eliminant_certificates::formula::Certificate { degree: 7, ..w4() },
            );
            m["formulas"][0]["degree"] = json!(7);
        }),
        ("several roots", |folder, _| {
            let mut formula = w4();
            formula.roots.push(2);
            write_formula(folder, formula);
        }),
        ("`circuit` as", |_, m| m["formulas"][0]["circuit"][0][1] = json!(3)),
        ("`degree` as 9", |_, m| m["formulas"][0]["degree"] = json!(9)),
        ("`terms` as 844", |_, m| m["formulas"][0]["table"]["terms"] = json!(844)),
        ("the key \"terms\"", |_, m| m["formulas"][0]["terms"] = json!(999)),
        ("the key \"digest\"", |_, m| m["formulas"][0]["table"]["digest"] = json!("0")),
        ("`slices` as 1", |_, m| m["formulas"][0]["table"]["slices"] = json!(1)),
        ("nor the file w4.slices.txt", |_, m| m["formulas"][0]["table"]["file"] = json!("w5")),
        ("neither null", |folder, m| {
            without_table(folder, m);
            m["formulas"][0].as_object_mut().unwrap().remove("table");
        }),
        ("was added", |_, m| m["formulas"][0]["table"] = Value::Null),
        ("is missing", |folder, _| fs::remove_file(folder.join("w4.slices.txt")).unwrap()),
        ("rule `slice`", |folder, _| {
            edit_table(folder, |text| format!("{}{}\n", &text[..text.len() - 65], "0".repeat(64)));
        }),
        ("rule `complete`", |folder, m| {
            edit_table(folder, |text| {
                let line = text.split_inclusive('\n').nth(1).unwrap();
                assert!(line.starts_with("4 0 0 1 "));
                text.replace(line, "")
            });
            let table = &mut m["formulas"][0]["table"];
            table["terms"] = json!(842);
            table["slices"] = json!(table["slices"].as_u64().unwrap() - 1);
        }),
    ];
    for (words, forge) in forgeries {
        let (status, text) = run(&artifact(forge), ".");
        assert!(status == 1 && text.contains(words), "{words}: {text}");
        assert_eq!(text.matches(": rejected: ").count(), 1, "{text}");
        assert!(!text.contains("folder is verified"), "{text}");
    }
}
