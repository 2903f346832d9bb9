//! `eliminant reproduce`, and `eliminant-check` on its folder.

mod formulas;

use std::fs;
use std::io::{BufRead, BufReader};

use eliminant_tests::{Run, Sandbox, fixture};
use insta::assert_snapshot;
use serde_json::{Value, json};

use crate::published::PUBLISHED;

const SMALL: [&str; 2] = ["--only", "k4,w4,double-banana"];

fn attempt(sandbox: &Sandbox, folder: &str, arguments: &[&str]) -> Run {
    sandbox.eliminant(&[&["reproduce", "-o", folder], arguments].concat())
}

#[track_caller]
fn reproduce(sandbox: &Sandbox, folder: &str, arguments: &[&str]) -> Run {
    let run = attempt(sandbox, folder, arguments);
    assert_eq!(run.code, Some(0), "{run}");
    run
}

/// A sandbox with a small artifact in `a`.
fn small() -> Sandbox {
    let sandbox = Sandbox::new();
    reproduce(&sandbox, "a", &SMALL);
    sandbox
}

/// Each file of a folder with its hash, in order.
fn hashes(sandbox: &Sandbox, folder: &str) -> Vec<(String, String)> {
    let entries = fs::read_dir(sandbox.path(folder)).unwrap().flatten();
    let hash = |path| blake3::hash(&fs::read(path).unwrap_or_default()).to_string();
    let mut files: Vec<_> =
        entries.map(|e| (e.file_name().into_string().unwrap(), hash(e.path()))).collect();
    files.sort();
    files
}

/// As a forger would, with `b3sum`.
fn regenerate_sums(sandbox: &Sandbox) {
    let files = hashes(sandbox, "a").into_iter().filter(|(name, _)| name != "B3SUMS");
    let lines: String = files.map(|(name, hash)| format!("{hash}  {name}\n")).collect();
    sandbox.write("a/B3SUMS", lines);
}

fn edit(sandbox: &Sandbox, file: &str, from: &str, to: &str) {
    let text = sandbox.read_text(file);
    assert!(text.contains(from), "{file} has no {from}");
    sandbox.write(file, text.replacen(from, to, 1));
}

fn remove(sandbox: &Sandbox, file: &str) {
    fs::remove_file(sandbox.path(file)).unwrap();
}

fn flip_a_bit(sandbox: &Sandbox, file: &str) {
    let mut bytes = sandbox.read(file);
    bytes[100] ^= 1;
    sandbox.write(file, bytes);
}

/// Puts a well-formed but false certificate in the place of that of K4.
fn falsify_k4(sandbox: &Sandbox) {
    sandbox.eliminant(&["convert", "a/k4.cert", "k4.json"]).success();
    let mut certificate: Value = serde_json::from_slice(&sandbox.read("k4.json")).unwrap();
    certificate["certificate"]["circuit"]["steps"][0]["leaf"]["constant"] = json!("7");
    sandbox.write("k4.json", certificate.to_string());
    sandbox.eliminant(&["convert", "k4.json", "a/k4.cert"]).success();
}

/// Without what changes with the wording of the documents, or with the release.
fn manifest(sandbox: &Sandbox) -> String {
    let mut text = sandbox.read_text("a/manifest.json");
    for document in ["a/CITATION.cff", "a/report.html"] {
        text = text.replace(&blake3::hash(&sandbox.read(document)).to_string(), "[its hash]");
    }
    text.replace(env!("CARGO_PKG_VERSION"), "[version]")
}

fn lines(json: &str) -> Vec<Value> {
    json.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn a_small_selection() {
    let sandbox = Sandbox::new();
    let run = reproduce(&sandbox, "a", &SMALL);
    assert_eq!(run.stderr.matches("computed in").count(), 3, "{run}");
    let sums = blake3::hash(&sandbox.read("a/B3SUMS")).to_string();
    assert_snapshot!("text", run.stdout.replace(&sums, "[its hash]"));
    assert_snapshot!("small_manifest", manifest(&sandbox));

    let listed = sandbox.read_text("a/B3SUMS");
    let files = hashes(&sandbox, "a");
    assert_eq!((files.len(), listed.lines().count()), (7, 6));
    assert!(files[1..].iter().all(|(name, hash)| listed.contains(&format!("{hash}  {name}\n"))));

    let verdict = sandbox.check(&["a"]).success();
    assert!(verdict.contains("a: the folder is verified exactly"), "{verdict}");
    assert!(verdict.contains("only hashed, not proved"), "{verdict}");
    assert!(sandbox.check(&["a", "--fast"]).success().contains("folder is verified probabil"));
    let checked = lines(&sandbox.check(&["a/", "--json"]).success());
    let printed = lines(&reproduce(&sandbox, "a", &["--json", SMALL[0], SMALL[1]]).stdout);
    assert_eq!((checked.len(), printed.len(), &printed[0]["b3sums"]), (3, 1, &json!(sums)));
    for (entry, (name, .., digest)) in
        printed[0]["circuits"].as_array().unwrap().iter().zip(PUBLISHED)
    {
        let line = checked.iter().find(|line| line["file"] == format!("a/{name}.cert")).unwrap();
        assert_eq!((&line["digest"], &entry["digest"]), (&json!(digest), &json!(digest)));
        assert_eq!(entry["agrees_with_paper"], true);
    }
}

#[test]
fn the_report_tells_the_proof_and_fetches_nothing() {
    let sandbox = Sandbox::new();
    reproduce(&sandbox, "a", &["--only", "w5"]);
    let report = sandbox.read_text("a/report.html");
    assert_eq!(report.matches("<svg").count(), 2);
    assert_eq!(report.matches("not in this folder").count(), 7);
    assert_eq!(report.matches("href=").count(), report.matches("href=\"#").count());
    assert!(["<script", "src=", "url(", "@import"].iter().all(|word| !report.contains(word)));
    assert_snapshot!(proof_in_words(&report));
}

/// The first proof of a report, without its markup.
fn proof_in_words(report: &str) -> String {
    let proof = report.split("<ol class=\"proof\">").nth(1).unwrap().split("</ol>").next().unwrap();
    let proof = proof.replace("<sup>", "^").replace("</b>", ": ").replace("&nbsp;", " ");
    proof.split('<').map(|part| part.split_once('>').map_or("", |p| p.1)).collect()
}

#[test]
fn runs_are_identical_byte_for_byte() {
    let sandbox = Sandbox::new();
    reproduce(&sandbox, "a", &["--only", "k4,w4,w5", "--threads", "1"]);
    reproduce(&sandbox, "b/c", &["--only", "W5", "k4", "--only", "w4,k4", "--threads", "3"]);
    reproduce(&sandbox, "d", &["--circuits", "a/manifest.json"]);
    assert_eq!(hashes(&sandbox, "a"), hashes(&sandbox, "b/c"));
    assert_eq!(hashes(&sandbox, "a"), hashes(&sandbox, "d"));
}

#[test]
fn a_run_keeps_what_checks_and_repairs_the_rest() {
    let sandbox = small();
    let whole = hashes(&sandbox, "a");
    let resume = |kept| {
        let run = reproduce(&sandbox, "a", &SMALL);
        assert_eq!(run.stderr.matches(": kept, checked exactly").count(), kept, "{run}");
        assert_eq!(hashes(&sandbox, "a"), whole);
        run.stderr
    };
    resume(3);
    for (file, _) in &whole {
        remove(&sandbox, &format!("a/{file}"));
        resume(if file.ends_with(".cert") { 2 } else { 3 });
    }
    flip_a_bit(&sandbox, "a/w4.cert");
    assert!(resume(2).contains("replaced, as the certificate is cut short or damaged"));
    falsify_k4(&sandbox);
    assert!(resume(2).contains("breaks the rule `leaf`"));
    sandbox.write("a/w4.cert", sandbox.read("a/k4.cert"));
    assert!(resume(2).contains("it is of another circuit"));
    for file in ["w4.cert", "B3SUMS", "manifest.json", ".eliminant-a1B2c3"] {
        sandbox.write(format!("a/{file}"), "rubbish");
    }
    sandbox.write("a/report.html", "");
    resume(2);
}

#[test]
fn a_killed_run_is_rejected_until_it_is_resumed() {
    let (sandbox, more) = (small(), ["--only", "k4,w4,double-banana,desargues+1"]);
    let arguments = ["reproduce", "-o", "a", more[0], more[1]];
    let mut child = sandbox.command("eliminant", &arguments).spawn().unwrap();
    BufReader::new(child.stderr.take().unwrap()).read_line(&mut String::new()).unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    // On a starved machine the run may have finished first.
    let finished = sandbox.read_text("a/B3SUMS").contains("desargues");
    assert_eq!(sandbox.check(&["a"]).code, Some(if finished { 0 } else { 1 }));
    assert!(reproduce(&sandbox, "a", &more).stderr.contains("w4.cert: kept"));
    assert_eq!(lines(&sandbox.check(&["a", "--json"]).success()).len(), 4);
}

#[test]
fn a_certificate_by_another_tree_is_kept_with_a_warning() {
    let (sandbox, tree) = (small(), fixture("trees/w4-roundabout.json"));
    sandbox.eliminant(&["compute", "w4", "--tree", &tree, "-o", "a/w4.cert"]).success();
    let own = sandbox.read("a/w4.cert");
    assert_eq!(reproduce(&sandbox, "a", &SMALL).stderr.matches("another tree").count(), 1);
    assert_eq!(sandbox.read("a/w4.cert"), own);
    let report = sandbox.read_text("a/report.html");
    assert_snapshot!(proof_in_words(report.split_once("id=\"w4.cert\"").unwrap().1));
    sandbox.check(&["a"]).success();
}

#[test]
fn nothing_of_the_users_is_touched() {
    let sandbox = small();
    edit(&sandbox, "a/CITATION.cff", "The Eliminant contributors", "My laboratory");
    sandbox.write("a/.notes", "mine");
    fs::create_dir(sandbox.path("a/drafts")).unwrap();
    sandbox.eliminant(&["compute", "23 24 25 34 35 45", "-o", "a/k4.cert"]).success();
    fs::create_dir(sandbox.path("b")).unwrap();
    for file in ["B3SUMS", "k4.cert", "manifest.json", "report.html"] {
        sandbox.write(format!("b/{file}"), "mine");
    }
    let before = [hashes(&sandbox, "a"), hashes(&sandbox, "b")];
    let refusals =
        ["a", "b", "b/k4.cert"].map(|to| attempt(&sandbox, to, &["--only", "k4,w4"]).failure(2));
    assert_eq!([hashes(&sandbox, "a"), hashes(&sandbox, "b")], before);
    assert_snapshot!(refusals.concat());
}

#[test]
fn lists_that_cannot_be_used_are_refused_before_any_work() {
    let sandbox = Sandbox::new();
    let w7 = "12 23 34 45 56 67 17 18 28 38 48 58 68 78";
    let lists = [
        ("k4\n\ntriangle: 12 13 23\n", 2),
        ("k4\n1-2,1-x\n", 2),
        ("a: k4\na: w4\n", 2),
        ("a\x1b[2J: k4\n", 2),
        ("a:\n", 2),
        ("# nothing\n", 2),
        (&format!("k4\nwheel: {w7}\n"), 3),
        (&"12 13 15 23 25 35\n".repeat(1001), 3),
    ];
    let mut errors = attempt(&sandbox, "a", &["--only", "k4,k5"]).failure(2);
    for (list, status) in lists {
        sandbox.write("list", list);
        errors +=
            &attempt(&sandbox, "a", &["--circuits", "list", "--max-memory", "1GB"]).failure(status);
    }
    assert_eq!(sandbox.files(), ["list"]);
    assert_snapshot!(errors);
}

#[test]
fn what_circuits_prints_is_a_list() {
    let sandbox = Sandbox::new();
    for (folder, form) in [("a", "--format=edges"), ("b", "--format=graph6"), ("c", "--json")] {
        let list = sandbox.eliminant(&["circuits", "5", form]).success();
        let arguments = ["reproduce", "--circuits", "-", "-o", folder, "--json"];
        let run = sandbox.eliminant_with_input(&arguments, list);
        let wheel = &lines(&run.stdout).pop().unwrap_or_else(|| panic!("{run}"))["circuits"][0];
        assert_eq!((&wheel["terms"], &wheel["agrees_with_paper"]), (&json!(843), &json!(true)));
        sandbox.check(&[folder]).success();
    }
}

#[test]
fn names_are_safe_as_files_and_stay_text() {
    let sandbox = Sandbox::new();
    let hostile = r#"<script>alert("x\")</script>: &"#;
    let list = format!(
        "\u{feff}# Mine\r\n../../up: k4\r\n{hostile}: w4\r\n\r\nUP: k4 # again\r\nNUL: k4\r\n\
         Колесо: w4\r\n\"2-3,2-4,2-9,3-4,3-9,4-9\"\r\nbeside: graph.txt\r\ndouble-banana\r\n"
    );
    fs::create_dir(sandbox.path("mine")).unwrap();
    sandbox.write("mine/graph.txt", "1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n");
    sandbox.write("mine/list", list.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    reproduce(&sandbox, "a", &["--circuits", "mine/list"]);
    sandbox.check(&["a"]).success();
    let manifest: Value = serde_json::from_slice(&sandbox.read("a/manifest.json")).unwrap();
    let circuits = manifest["circuits"].as_array().unwrap();
    let files: Vec<_> = circuits.iter().map(|entry| entry["file"].as_str().unwrap()).collect();
    assert_eq!(
        files.join(" ").replace(".cert", ""),
        "up script_alert_x_script UP-2 NUL_ circuit-5 circuit-6 beside double-banana"
    );
    assert_eq!(circuits[1]["name"], hostile);
    let report = sandbox.read_text("a/report.html");
    assert!(!report.contains("<script") && report.contains("&lt;/script&gt;: &amp;</h3>"));
    let citation = sandbox.read_text("a/CITATION.cff");
    let citation = citation.rsplit_once("\n# ").unwrap().0;
    assert_snapshot!(citation.replace(env!("CARGO_PKG_VERSION"), "[version]"));
}

type Tampering = (&'static str, &'static dyn Fn(&Sandbox));

/// Each rejection of a tampered folder, before and after `B3SUMS` is made to match.
fn rejections(tamperings: &[Tampering], regenerating: &[bool]) -> String {
    let (original, mut transcript) = (small(), String::new());
    for (what, tamper) in tamperings {
        let sandbox = Sandbox::new();
        fs::create_dir(sandbox.path("a")).unwrap();
        for file in hashes(&original, "a").iter().map(|(name, _)| format!("a/{name}")) {
            sandbox.write(&file, original.read(&file));
        }
        tamper(&sandbox);
        transcript += &format!("{what}\n");
        for &regenerate in regenerating {
            regenerate.then(|| regenerate_sums(&sandbox));
            let (run, words) = (sandbox.check(&["a", "--json"]), sandbox.check(&["a"]));
            assert_eq!((run.code, words.code), (Some(1), Some(1)), "{what}: {run}");
            assert!(!words.stdout.contains("folder is verified"), "{what}: {words}");
            for line in lines(&run.stdout).iter().filter(|line| line["verdict"] != "verified") {
                let [file, reason] = ["file", "reason"].map(|key| line[key].as_str().unwrap());
                assert!(words.stdout.contains(&format!("{file}: rejected: {reason}")), "{words}");
                let when = if regenerate { "regenerated" } else { "as it is" };
                transcript += &format!("  B3SUMS {when}: {file}: {reason}\n");
            }
        }
    }
    transcript
}

#[test]
fn a_changed_missing_or_added_file_is_named() {
    const M: &str = "a/manifest.json";
    assert_snapshot!(rejections(
        &[
            ("changed certificate", &|s| flip_a_bit(s, "a/w4.cert")),
            ("swapped certificate", &|s| s.write("a/w4.cert", s.read("a/k4.cert"))),
            ("changed report", &|s| edit(s, "a/report.html", "843", "844")),
            ("changed citation", &|s| flip_a_bit(s, "a/CITATION.cff")),
            ("missing certificate", &|s| remove(s, "a/w4.cert")),
            ("missing report", &|s| remove(s, "a/report.html")),
            ("missing manifest", &|s| remove(s, M)),
            ("added certificate", &|s| s.write("a/more.cert", s.read("a/k4.cert"))),
            ("added hidden file", &|s| s.write("a/.hidden", "")),
            ("added folder", &|s| fs::create_dir(s.path("a/more")).unwrap()),
            ("false terms", &|s| edit(s, M, "\"terms\": 843", "\"terms\": 844")),
            ("false degree", &|s| edit(s, M, "\"degree\": 3", "\"degree\": 4")),
            ("false edge degree", &|s| edit(s, M, "\"x1_2\": 2", "\"x1_2\": 3")),
            ("false digest", &|s| edit(s, M, "fffb0566", "fffb0567")),
            ("false circuit", &|s| edit(s, M, "[1, 2]", "[1, 9]")),
            ("absent claim", &|s| edit(s, M, "\"terms\": 22,", "")),
            ("listed twice", &|s| edit(s, M, "w4.cert", "k4.cert")),
            ("a path out", &|s| edit(s, M, "w4.cert", "../a/w4.cert")),
            ("a cut manifest", &|s| s.write(M, &s.read(M)[..40])),
            ("an empty manifest", &|s| s.write(M, "{}")),
            ("a false certificate with its hash", &|s| {
                let hash = || blake3::hash(&s.read("a/k4.cert")).to_string();
                let before = hash();
                falsify_k4(s);
                edit(s, M, &before, &hash());
            }),
        ],
        &[false, true]
    ));
}

#[test]
fn b3sums_must_list_each_file_once_and_nothing_else() {
    const S: &str = "a/B3SUMS";
    assert_snapshot!(rejections(
        &[
            ("missing", &|s| remove(s, S)),
            ("a line fewer", &|s| s.write(S, s.read_text(S).split_once('\n').unwrap().1)),
            ("a line twice", &|s| {
                s.write(
                    S,
                    format!("{}{}\n", s.read_text(S), s.read_text(S).lines().next().unwrap()),
                );
            }),
            ("not a list", &|s| s.write(S, "verified\n")),
            ("a path out", &|s| edit(s, S, "  k4.cert", "  ../a/k4.cert")),
            ("an absolute path", &|s| edit(s, S, "  k4.cert", "  /k4.cert")),
        ],
        &[false]
    ));
}

#[cfg(unix)]
#[test]
fn links_are_refused_by_both_programs() {
    for file in ["k4.cert", "B3SUMS", "manifest.json"] {
        let (sandbox, inside) = (small(), format!("a/{file}"));
        fs::rename(sandbox.path(&inside), sandbox.path(file)).unwrap();
        std::os::unix::fs::symlink(sandbox.path(file), sandbox.path(&inside)).unwrap();
        let run = sandbox.check(&["a"]);
        assert!(run.stdout.contains(&format!("{inside}: rejected: it is a link")), "{run}");
        assert_eq!(run.code, Some(1));
        assert!(attempt(&sandbox, "a", &SMALL).failure(2).contains(&format!("`{file}`: a link")));
    }
}

#[test]
fn all_ten() {
    let sandbox = Sandbox::new();
    let printed = &lines(&reproduce(&sandbox, "a", &["--json"]).stdout)[0]["circuits"];
    for (index, (name, terms, .., digest)) in PUBLISHED.into_iter().enumerate() {
        let fields =
            ["name", "terms", "digest", "agrees_with_paper"].map(|key| &printed[index][key]);
        assert_eq!(json!(fields), json!([name, terms, digest, (index < 8).then_some(true)]));
    }
    assert_eq!(lines(&sandbox.check(&["a", "--json"]).success()).len(), 10);
    assert_snapshot!("full_manifest", manifest(&sandbox));
}
