//! Artifacts with formulas and slice tables.

use super::*;

/// Its formula has several roots, and needs no expanded step.
const SEVERAL: &str = "1-2,1-3,1-5,1-6,2-3,2-6,2-7,3-5,3-7,4-5,4-6,4-7";
const W4: [&str; 3] = ["--only", "w4", "--expand"];
const TABLE: &str = "a/w4.slices.txt";

fn without_markup(html: &str) -> String {
    let html = html.replace("</dt>", ": ").replace("&nbsp;", " ");
    html.split('<').map(|part| part.split_once('>').map_or(part, |p| p.1)).collect()
}

/// What the report says of one circuit, beside its picture.
fn facts(report: &str, file: &str) -> String {
    let section = report.split_once(&format!("id=\"{file}\"")).unwrap().1;
    without_markup(section.split_once("<dl>").unwrap().1.split_once("</dl>").unwrap().0)
}

/// Changes the first slice's number of terms.
fn falsify(sandbox: &Sandbox, table: &str) {
    let text = sandbox.read_text(table);
    let line = text.lines().nth(1).unwrap();
    let (start, hash) = line.rsplit_once(' ').unwrap();
    edit(sandbox, table, line, &format!("{start}0 {hash}"));
}

#[test]
fn a_mixed_list_is_checked_reported_and_rebuilt() {
    let sandbox = Sandbox::new();
    let list = format!(
        "w5 [expand]\nКолесо: w4 [formula]\nseveral: {SEVERAL} [expand]\nw6 [formula] # large\n\
         k4\nsliced: k4 [expand]\n"
    );
    sandbox.write("list", list);
    let run = reproduce(&sandbox, "a", &["--circuits", "list"]);
    let sums = blake3::hash(&sandbox.read("a/B3SUMS")).to_string();
    assert_snapshot!("text", run.stdout.replace(&sums, "[its hash]"));
    let hidden = |text: String, name| {
        let hash = blake3::hash(&sandbox.read(&format!("a/{name}.cert")));
        text.replace(&hash.to_string(), "[its hash]")
    };
    assert_snapshot!("manifest", ["w5", "w6"].into_iter().fold(manifest(&sandbox), hidden));
    assert_eq!(
        blake3::hash(&sandbox.read("a/w5.slices.txt")).to_string(),
        "c0273cf1c703ebbb7fd64cef912853826dac52b3755eadb4af8bd3ba186e11ca"
    );
    assert!(sandbox.check(&["a"]).success().contains("the folder is verified exactly"));

    let report = sandbox.read_text("a/report.html");
    let of = |file: &str| {
        let section = report.split_once(&format!("id=\"{file}\"")).unwrap().1;
        let pictures = section.split_once("</section>").unwrap().0.matches("<svg").count();
        format!("{file}, {pictures} pictures{}{}", facts(&report, file), proof_in_words(section))
    };
    assert_snapshot!(
        "report",
        [facts(&report, "w5.cert"), of("circuit-3.cert"), of("several.cert")].join("\n")
    );
    assert!(!report.contains("claimed") && !report.contains("sample"));

    reproduce(&sandbox, "b", &["--circuits", "a/manifest.json", "--threads", "1"]);
    assert_eq!(hashes(&sandbox, "a"), hashes(&sandbox, "b"));
}

#[test]
fn a_sample_never_reads_like_the_whole() {
    let sandbox = Sandbox::new();
    let mut transcript = String::new();
    for count in ["2", "1000"] {
        let arguments = [&W4[..], &["--sample", count]].concat();
        let run = reproduce(&sandbox, count, &arguments);
        assert!(!run.stdout.contains("verified") && run.stderr.contains("a sample of"), "{run}");
        let json =
            lines(&reproduce(&sandbox, count, &[&arguments[..], &["--json"]].concat()).stdout);
        assert_eq!(json[0]["formulas"][0]["table"]["verdict"], "partial");
        let report = sandbox.read_text(&format!("{count}/report.html"));
        assert!(report.contains(&format!("manifest.json --sample {count} -o")));
        let line = |start| report.lines().find(|line| line.starts_with(start)).unwrap();
        let [lead, row] = ["<p class=\"lead\">", "<tr><td"].map(line);
        let lead = lead.replace(env!("CARGO_PKG_VERSION"), "[version]");
        transcript += &format!(
            "{}\n{}\n{}{}\n",
            run.stdout.lines().nth(1).unwrap(),
            without_markup(&lead),
            without_markup(&row.replace("</td>", " | ")),
            facts(&report, "w4.cert"),
        );
    }
    assert_snapshot!(transcript);
    reproduce(&sandbox, "again", &["--circuits", "2/manifest.json", "--sample", "2"]);
    assert_eq!(hashes(&sandbox, "2"), hashes(&sandbox, "again"));
}

#[test]
fn tables_are_kept_repaired_and_resumed() {
    let sandbox = Sandbox::new();
    reproduce(&sandbox, "a", &["--only", "w4", "--formula"]);
    assert!(reproduce(&sandbox, "a", &W4).stderr.contains("w4.cert: kept"));
    let whole = hashes(&sandbox, "a");
    let resume = |expected: &str| {
        let run = reproduce(&sandbox, "a", &W4);
        assert!(run.stderr.contains(expected), "{run}");
        assert_eq!(hashes(&sandbox, "a"), whole);
    };
    resume("w4.slices.txt: kept, checked exactly");
    falsify(&sandbox, TABLE);
    resume("replaced, as the rule `slice` is broken");
    flip_a_bit(&sandbox, "a/w4.cert");
    resume("replaced, as the certificate is cut short or damaged");
    falsify(&sandbox, TABLE);
    let sampled = reproduce(&sandbox, "a", &[&W4[..], &["--sample", "1"]].concat());
    assert!(sampled.stderr.contains("replaced, as it was changed"), "{sampled}");

    // What a run leaves that is killed halfway.
    remove(&sandbox, TABLE);
    let work = "a/.eliminant-expanding-w4";
    sandbox.eliminant(&["expand", "w4", "-o", work, "--shard", "0/2"]).success();
    assert_eq!(sandbox.check(&["a"]).code, Some(1));
    let refusal = attempt(&sandbox, "a", &["--only", "w4", "--formula"]).failure(2);
    assert!(refusal.contains("the work on a table that is not asked for"), "{refusal}");
    resume("w4.slices.txt: computed");
}

#[test]
fn a_filled_folder_gives_its_table_and_is_only_read() {
    let sandbox = Sandbox::new();
    sandbox.eliminant(&["expand", "w4", "-o", "w4"]).success();
    let before = hashes(&sandbox, "w4");
    let from = [&W4[..], &["--from", "w4"]].concat();
    assert!(reproduce(&sandbox, "a", &from).stderr.contains("w4.slices.txt: copied, checked"));
    assert_eq!(hashes(&sandbox, "w4"), before);
    reproduce(&sandbox, "b", &W4);
    assert_eq!(hashes(&sandbox, "a"), hashes(&sandbox, "b"));

    falsify(&sandbox, "w4/slices.txt");
    assert_snapshot!(attempt(&sandbox, "a", &from).failure(2).lines().last().unwrap());
    assert_eq!(hashes(&sandbox, "a"), hashes(&sandbox, "b"));
}

#[test]
fn what_cannot_be_done_is_refused_and_nothing_is_lost() {
    let sandbox = small();
    reproduce(&sandbox, "tables", &W4);
    sandbox.eliminant(&["expand", "w4", "-o", "half", "--shard", "0/2"]).success();
    sandbox.eliminant(&["expand", "k4", "-o", "k4"]).success();
    sandbox.write("w7", "w7: 12 23 34 45 56 67 17 18 28 38 48 58 68 78");
    let before = [hashes(&sandbox, "a"), hashes(&sandbox, "tables")];
    let attempts = [
        ("a --only k4,w4,double-banana --formula", 2),
        ("tables --only w4", 2),
        ("tables --only w4 --formula", 2),
        ("new --only w4 --formula --sample 3", 2),
        ("new --only w4 --expand --from half", 2),
        ("new --only w4 --expand --from k4", 2),
        ("new --only w4 --expand --from a", 2),
        ("new --only w6 --max-memory 1G", 3),
        ("large --circuits w7 --expand", 3),
    ];
    let refusal = |(line, status): (&str, i32)| {
        let words: Vec<_> = line.split(' ').collect();
        format!("> {line}\n{}", attempt(&sandbox, words[0], &words[1..]).failure(status))
    };
    assert_snapshot!(attempts.map(refusal).concat());
    assert_eq!([hashes(&sandbox, "a"), hashes(&sandbox, "tables")], before);
    assert!(!sandbox.path("new").exists() && !sandbox.path("large/w7.cert").exists());
}

#[test]
fn a_stored_artifact_of_version_2_opens() {
    let (sandbox, stored) = (Sandbox::new(), fixture("artifact-v2"));
    let verdicts = lines(&sandbox.check(&[&stored, "--json"]).success());
    let kinds: Vec<_> = verdicts.iter().map(|it| json!([it["kind"], it["verdict"]])).collect();
    let expected = ["circuit", "formula", "expansion"].map(|kind| json!([kind, "verified"]));
    assert_eq!(kinds, expected);
    reproduce(&sandbox, "a", &["--circuits", &format!("{stored}/manifest.json")]);
    assert_eq!(sandbox.read(TABLE), fs::read(format!("{stored}/w4.slices.txt")).unwrap());
}

#[test]
fn a_table_is_named_after_the_file_of_its_formula() {
    let sandbox = Sandbox::new();
    sandbox.write("list", "Figure 3: w4 [expand]");
    reproduce(&sandbox, "a", &["--circuits", "list"]);
    assert!(sandbox.check(&["a"]).success().contains("Figure_3.slices.txt: verified exactly"));
}
