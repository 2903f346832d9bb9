//! What a user of `eliminant-check` sees.

use std::fs::{self, File};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use insta::assert_snapshot;
use tempfile::TempDir;

use crate::builder::*;

fn binary(proof: &Proof) -> Vec<u8> {
    let mut bytes = Vec::new();
    proof.certificate().write_binary(&mut bytes).unwrap();
    bytes
}

/// A folder of files, good and bad.
fn folder() -> TempDir {
    static FILES: LazyLock<Vec<(&str, Vec<u8>)>> = LazyLock::new(|| {
        let (w4, mut json) = (binary(&W4), Vec::new());
        crate::truths::relabelled_k4().certificate().write_json(&mut json).unwrap();
        let text = String::from_utf8(json.clone()).unwrap();
        let changed = |at: usize| [&w4[..at], &[w4[at] ^ 3], &w4[at + 1..]].concat();
        vec![
            ("k4.json", json),
            ("false.cert", binary(&crate::forgeries::w4_off_by(11))),
            ("huge.cert", binary(&crate::hostile::huge_exponent())),
            ("cut.cert", w4[..w4.len() / 2].to_vec()),
            ("damaged.cert", changed(500)),
            ("newer.cert", changed(8)),
            ("empty.cert", Vec::new()),
            ("notes.txt", b"1-2,1-3".to_vec()),
            ("name.json", text.replace("x0_2", "\\u001b[2J\\nverified").into()),
            ("field.json", text.replace("rows", "\\u001b[2J\\nverified").into()),
            ("w4.cert", w4),
        ]
    });
    let folder = TempDir::new().unwrap();
    FILES.iter().for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
    folder
}

fn command(folder: &TempDir, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_eliminant-check"));
    command.current_dir(folder).args(arguments.split_whitespace());
    command.stdin(File::open(folder.path().join("w4.cert")).unwrap());
    command
}

/// Each command with its output, its errors and its status.
fn transcript(commands: &[&str]) -> String {
    let folder = folder();
    let run = |arguments: &&str| {
        let output = command(&folder, arguments).output().unwrap();
        let [out, errors] = [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
        let errors: String = errors.lines().map(|line| format!("stderr: {line}\n")).collect();
        let status = output.status.code().unwrap();
        format!("$ eliminant-check {arguments}\n{out}{errors}exit {status}\n\n")
    };
    commands.iter().map(run).collect()
}

#[test]
fn verdicts() {
    assert_snapshot!(transcript(&[
        "w4.cert",
        "--fast -",
        "--json w4.cert k4.json",
        "--json --fast w4.cert",
        "false.cert",
        "--json false.cert",
        "name.json",
    ]));
}

#[test]
fn refusals() {
    assert_snapshot!(transcript(&[
        "cut.cert damaged.cert newer.cert empty.cert notes.txt field.json",
        "huge.cert",
        "--json huge.cert cut.cert",
        "--max-memory 1K w4.cert",
        "--max-memory lots w4.cert",
        "--threads 0 w4.cert",
    ]));
}

#[test]
fn help() {
    assert_snapshot!(transcript(&["--help"]));
    assert!(transcript(&["--version"]).contains(env!("CARGO_PKG_VERSION")));
}

#[test]
fn every_file_is_checked_and_the_gravest_status_wins() {
    let folder = folder();
    for (files, status) in [
        ("huge.cert missing.cert false.cert w4.cert", 1),
        ("huge.cert . w4.cert", 2),
        ("w4.cert huge.cert k4.json", 3),
    ] {
        let output = command(&folder, &format!("--json {files}")).output().unwrap();
        assert_eq!(output.status.code(), Some(status));
        let objects = serde_json::Deserializer::from_slice(&output.stdout).into_iter();
        let names =
            objects.map(|object: Result<serde_json::Value, _>| object.unwrap()["file"].clone());
        assert!(names.eq(files.split(' ')));
    }
}

#[test]
fn threads_change_nothing() {
    let folder = folder();
    let run = |n| command(&folder, &format!("--threads {n} w4.cert false.cert")).output().unwrap();
    assert_eq!(run(1), run(5));
}

#[test]
fn closed_pipe_is_quiet_and_vouches_for_nothing() {
    let folder = folder();
    for (files, status) in [("w4.cert", 0), ("false.cert", 1), ("w4.cert false.cert", 2)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output =
            command(&folder, files).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(status), &[][..]));
    }
}

#[cfg(unix)]
#[test]
fn endless_file() {
    assert!(transcript(&["/dev/zero"]).contains("not an Eliminant certificate"));
}
