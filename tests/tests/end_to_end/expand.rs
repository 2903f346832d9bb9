//! `eliminant expand`, against the terms of `compute`.

#[cfg(target_os = "linux")]
mod cluster;
#[cfg(unix)]
mod disk;
#[cfg(unix)]
mod slurm;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use eliminant_tests::{Run, Sandbox};
use serde_json::Value;

const W5_TABLE: &str = "c0273cf1c703ebbb7fd64cef912853826dac52b3755eadb4af8bd3ba186e11ca";

fn run(sandbox: &Sandbox, line: &str) -> Run {
    sandbox.eliminant(&line.split(' ').collect::<Vec<_>>())
}

/// The JSON of a run, which may have told how much room it needs.
fn expand(sandbox: &Sandbox, arguments: &str) -> Value {
    let run = run(sandbox, &format!("expand {arguments} --json"));
    let is_quiet = run.stderr.lines().all(|line| line.starts_with("the terms need about "));
    assert!(run.code == Some(0) && is_quiet, "{run}");
    serde_json::from_str(&run.stdout).unwrap()
}

fn terms_of_compute(sandbox: &Sandbox, graph: &str) -> String {
    run(sandbox, &format!("compute {graph} -o plain.cert")).success();
    run(sandbox, "export plain.cert --format terms").success()
}

/// Every file under a folder, with its bytes.
fn tree(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap().flatten() {
        let name = PathBuf::from(entry.file_name());
        if entry.path().is_dir() {
            files.extend(tree(&entry.path()).into_iter().map(|(path, b)| (name.join(path), b)));
        } else {
            files.insert(name, fs::read(entry.path()).unwrap());
        }
    }
    files
}

fn agrees_with_compute(graph: &str, shards: usize, threads: usize) {
    let (sandbox, mut last) = (Sandbox::new(), Value::Null);
    let expected = terms_of_compute(&sandbox, graph);
    for shard in (0..shards).rev() {
        assert!(last["table_digest"].is_null() && !sandbox.path("x/slices.txt").exists());
        let options = format!("--store --shard {shard}/{shards} --threads {threads}");
        last = expand(&sandbox, &format!("{graph} -o x {options}"));
    }
    let table = sandbox.read_text("x/slices.txt");
    let (header, rows) = table.split_at(table.find('\n').unwrap() + 1);
    let mut rest = expected.strip_prefix(header).unwrap();
    for row in rows.lines() {
        let words: Vec<_> = row.split(' ').collect();
        let text = sandbox.read_text(&format!("x/terms/{}.txt", words[..3].join("-")));
        let figures = format!("{} {}", text.lines().count(), blake3::hash(text.as_bytes()));
        assert_eq!(words[3..].join(" "), figures);
        assert!(text.lines().all(|line| line.split(' ').skip(1).take(3).eq(words[..3].to_vec())));
        rest = rest.strip_prefix(&text).unwrap_or_else(|| panic!("{graph}: {row} differs"));
    }
    assert!(rest.is_empty(), "{graph}");
    let size = |line: &str| line.split(' ').next().unwrap().parse::<i64>().unwrap().abs();
    let largest = expected.lines().skip(1).map(size).max().unwrap();
    assert_eq!(last["largest_coefficient"], largest.to_string());
    assert_eq!(last["terms"], expected.lines().count() - 1);
    assert_eq!(last["slices"], rows.lines().count());
    assert_eq!(last["slices"], fs::read_dir(sandbox.path("x/terms")).unwrap().count());
    assert_eq!(last["table_digest"], blake3::hash(table.as_bytes()).to_string());
}

#[test]
fn the_small_published_circuits_have_the_terms_of_compute() {
    agrees_with_compute("k4", 1, 1);
    agrees_with_compute("w4", 3, 2);
    agrees_with_compute("double-banana", 2, 3);
    agrees_with_compute("w5", 2, 2);
}

#[test]
#[ignore = "slow"]
fn the_large_published_circuits_have_the_terms_of_compute() {
    let names = ["desargues+1", "k33+1", "banana+16", "banana+56", "banana8+45", "banana8+56"];
    for (k, name) in names.into_iter().enumerate() {
        agrees_with_compute(name, 1 + k % 3, 1 + k % 4);
    }
}

#[test]
fn labels_only_change_the_order_of_the_variables() {
    let wheel = [(0, 1), (0, 3), (0, 4), (1, 2), (1, 4), (2, 3), (2, 4), (3, 4)];
    let banana = [(0, 1), (0, 2), (0, 4), (0, 5), (1, 2), (1, 3), (2, 3), (3, 4), (3, 5), (4, 5)];
    for labels in [[5, 4, 3, 2, 1, 6], [2, 10, 7, 30, 9, 1], [6, 1, 3, 5, 2, 4], [1, 3, 6, 2, 4, 5]]
    {
        for edges in [&wheel[..], &banana] {
            let edges = edges.iter().map(|&(u, v)| format!("{}-{}", labels[u], labels[v]));
            agrees_with_compute(&edges.collect::<Vec<_>>().join(","), 1, 2);
        }
    }
}

#[test]
fn the_table_is_the_same_for_every_instruction_set_and_for_shards_at_once() {
    let sandbox = Sandbox::new();
    let shards = [(0, "portable"), (1, "avx2"), (2, "avx512")].map(|(shard, isa)| {
        let arguments = ["expand", "w5", "-o", "x", "--shard", &format!("{shard}/3")];
        sandbox.command("eliminant", &arguments).env("ELIMINANT_ISA", isa).spawn().unwrap()
    });
    for shard in shards {
        Run::from(shard.wait_with_output().unwrap()).success();
    }
    assert_eq!(blake3::hash(&sandbox.read("x/slices.txt")).to_string(), W5_TABLE);
    assert!(!sandbox.path("x/terms").exists());
    assert_eq!(sandbox.check(&["x", "--json"]).json()["table_digest"], W5_TABLE);
}

#[test]
fn a_slice_is_the_lines_that_begin_with_its_exponents() {
    let sandbox = Sandbox::new();
    for graph in ["k4", "w4", "double-banana"] {
        let text = terms_of_compute(&sandbox, graph);
        let lines: Vec<_> = text.split_inclusive('\n').skip(1).collect();
        let exponents = |line: &str| -> Vec<String> {
            line.split_whitespace().skip(1).map(String::from).collect()
        };
        let middle = exponents(lines[lines.len() / 2]);
        for length in [1, 2, 3, 5, middle.len() - 1, middle.len()] {
            let begins = |line: &&str| exponents(line).starts_with(&middle[..length]);
            let slice = middle[..length].join(",");
            let printed = run(&sandbox, &format!("expand {graph} --slice {slice}")).success();
            assert_eq!(printed, lines.iter().copied().filter(begins).collect::<String>());
        }
        for empty in ["4,4,4", "0,0,0,0,0,0", "4000000000"] {
            assert_eq!(run(&sandbox, &format!("expand {graph} --slice {empty}")).success(), "");
        }
    }
}

#[test]
fn a_run_does_only_what_the_folder_lacks() {
    let sandbox = Sandbox::new();
    let whole = expand(&sandbox, "w4 -o whole --store");
    let part = run(&sandbox, "expand w4 -o x --shard 0/2").success();
    assert!(part.contains("none yet: the folder still lacks"), "{part}");
    assert_eq!(expand(&sandbox, "w4 -o x"), whole);
    let stored = run(&sandbox, "expand w4 -o x --store");
    assert!(stored.stderr.starts_with("the terms need about "), "{stored}");
    assert_eq!(tree(&sandbox.path("x")), tree(&sandbox.path("whole")));

    let modified = |name| fs::metadata(sandbox.path(name)).unwrap().modified().unwrap();
    let untouched = modified("x/terms/2-1-1.txt");
    sandbox.write("x/records/0-0-0.txt", format!("1{}", sandbox.read_text("x/records/0-0-0.txt")));
    sandbox.write("x/records/1-0-0.txt", sandbox.read("x/records/0-1-0.txt"));
    sandbox.write("x/records/1-1-0.txt", [0xff, 0]);
    sandbox.write("x/terms/1-1-1.txt", "cut short");
    sandbox.write("x/slices.txt", "cut short");
    fs::remove_file(sandbox.path("x/records/2-0-0.txt")).unwrap();
    fs::remove_file(sandbox.path("x/terms/0-0-1.txt")).unwrap();
    assert_eq!(expand(&sandbox, "w4 -o x --store"), whole);
    assert_eq!(tree(&sandbox.path("x")), tree(&sandbox.path("whole")));
    assert_eq!(modified("x/terms/2-1-1.txt"), untouched);
}

#[test]
fn gathering_expands_nothing_and_fails_until_the_folder_is_finished() {
    let sandbox = Sandbox::new();
    let gather = |more| run(&sandbox, &format!("expand w4 -o x --gather{more}"));
    assert_eq!(gather("").failure(2), "error: the folder x does not exist\n");
    let left = expand(&sandbox, "w4 -o x --shard 0/2")["slices_left"].clone();
    let before = tree(&sandbox.path("x"));
    assert!(gather("").failure(2).contains(&format!("the folder x lacks {left} slices")));
    assert_eq!(tree(&sandbox.path("x")), before);

    let whole = expand(&sandbox, "w4 -o x --shard 1/2");
    fs::remove_file(sandbox.path("x/slices.txt")).unwrap();
    assert_eq!(gather(" --json").json(), whole);
    sandbox.check(&["x"]).success();
    let unstored = format!("lacks the terms of {} slices", whole["slices"]);
    assert!(gather(" --store").failure(2).contains(&unstored));
    expand(&sandbox, "w4 -o x --store");
    assert_eq!(gather(" --store --json").json(), whole);
    sandbox.write("x/terms/1-1-1.txt", "cut short");
    assert!(gather(" --store").failure(2).contains("lacks the terms of 1 slice;"));
}

#[test]
fn a_killed_run_is_taken_up() {
    let sandbox = Sandbox::new();
    let arguments = ["expand", "w5", "-o", "x", "--store", "--threads", "1"];
    let mut child = sandbox.command("eliminant", &arguments).spawn().unwrap();
    let records = || fs::read_dir(sandbox.path("x/records")).map_or(0, Iterator::count);
    while records() < 5 && child.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_eq!(expand(&sandbox, "w5 -o x --store")["table_digest"], W5_TABLE);
    sandbox.check(&["x"]).success();
}

#[test]
fn a_folder_that_is_anothers_is_refused_untouched() {
    let sandbox = Sandbox::new();
    expand(&sandbox, "k4 -o k4");
    for name in ["formula.cert", "slices.txt", "terms", "records"] {
        fs::create_dir(sandbox.path(name)).unwrap();
        sandbox.write(format!("{name}/{name}"), "mine");
    }
    sandbox.write("file", "mine");
    let before = tree(&sandbox.path(""));
    for (folder, why) in [
        ("k4", "the expansion of another circuit, 1-2,1-3,1-4,2-3,2-4,3-4"),
        ("formula.cert", "is not the certificate of a formula"),
        ("slices.txt", "it has `slices.txt`"),
        ("terms", "it has `terms`"),
        ("records", "it has `records`"),
        ("file", "not a folder"),
    ] {
        let error = run(&sandbox, &format!("expand w4 -o {folder} --store")).failure(2);
        assert!(error.contains(why), "{error}");
    }
    assert_eq!(tree(&sandbox.path("")), before);
}

#[test]
fn refusals_leave_no_folder() {
    let sandbox = Sandbox::new();
    let w7 = "1-2,2-3,3-4,4-5,5-6,6-7,1-7,1-8,2-8,3-8,4-8,5-8,6-8,7-8";
    for (arguments, code, why) in [
        ("w4", 2, "--output"),
        ("w4 -o x --shard 2/2", 2, "K runs from 0"),
        ("w4 -o x --shard 2", 2, "K/N"),
        ("w4 --slice 1 --store", 2, "cannot be used with"),
        ("w4 --slice 1 --json", 2, "add -o FILE"),
        ("k4 --slice 1,1,1,0,0,0,0", 2, "7 exponents"),
        ("1-2,2-3 -o x", 2, "circuit"),
        ("w6 -o x --max-memory 20M", 3, "raise --max-memory"),
        (&format!("{w7} -o x"), 3, "estimate"),
    ] {
        let error = run(&sandbox, &format!("expand {arguments}")).failure(code);
        assert!(error.contains(why), "{error}");
    }
    assert_eq!(sandbox.files(), [""; 0]);
}

#[test]
#[ignore = "slow"]
fn the_six_wheel_has_its_figures_within_a_gibibyte() {
    let sandbox = Sandbox::new();
    let wheel = expand(&sandbox, "w6 -o x --max-memory 1G");
    assert_eq!((&wheel["terms"], &wheel["slices"]), (&1_187_006_474.into(), &969.into()));
    assert_eq!(wheel["largest_coefficient"], "3511230960");
    let slice = run(&sandbox, "expand w6 --slice 8,4,2").success();
    let row = format!("\n8 4 2 {} {}\n", slice.lines().count(), blake3::hash(slice.as_bytes()));
    assert!(sandbox.read_text("x/slices.txt").contains(&row));
    sandbox.check(&["x", "--sample", "3"]).success();
}

/// The checker has recomputed these slices, from tables of the whole expansions.
#[test]
#[ignore = "slow"]
fn each_other_expansion_on_seven_vertices_has_its_slice() {
    let sandbox = Sandbox::new();
    for (graph, slice, terms, hash) in [
        ("1-2,1-5,1-7,2-3,2-6,2-7,3-6,3-7,4-5,4-6,4-7,5-7", "10,5,1", 524_765, "fcb55eb6b0c1d30f"),
        ("1-2,1-5,1-6,1-7,2-3,2-7,3-6,3-7,4-5,4-6,4-7,5-7", "12,3,0", 502_013, "9a1eb0bf88d6bd6c"),
        ("1-2,1-5,1-6,1-7,2-5,2-7,3-4,3-5,3-6,3-7,4-6,4-7", "10,5,8", 500_043, "cd8a3daade6322fa"),
        ("1-3,1-4,1-6,2-3,2-4,2-6,3-5,4-5,4-6,4-7,5-7,6-7", "13,1,0", 498_988, "a90ddf75f25a850b"),
        ("1-2,1-3,1-4,1-6,2-3,2-6,3-5,4-5,4-6,4-7,5-7,6-7", "14,1,4", 499_476, "8b0cf004b2ab417c"),
        ("1-2,1-3,1-4,2-5,2-6,3-5,3-6,4-5,4-6,4-7,5-7,6-7", "0,0,16", 433_272, "60c0adb43a23386e"),
        ("1-3,1-5,1-6,2-3,2-4,2-6,3-5,4-5,4-6,4-7,5-7,6-7", "1,1,13", 499_591, "746358e1cd0f1ec6"),
    ] {
        let text = run(&sandbox, &format!("expand {graph} --slice {slice}")).success();
        assert_eq!(text.lines().count(), terms, "{graph}");
        assert!(blake3::hash(text.as_bytes()).to_string().starts_with(hash), "{graph}");
    }
}

#[test]
#[ignore = "slow"]
fn labels_that_need_much_memory_are_refused_with_better_ones() {
    let (sandbox, graph) = (Sandbox::new(), "1-2,1-5,1-7,2-6,2-7,3-5,3-6,3-7,4-5,4-6,4-7,5-7");
    let error = run(&sandbox, &format!("expand {graph} -o x --max-memory 1G")).failure(3);
    let better = error.split_once("renamed, as ").and_then(|(_, rest)| rest.split_once(", the"));
    let shard =
        expand(&sandbox, &format!("{} -o x --max-memory 1G --shard 404/969", better.unwrap().0));
    assert_eq!((&shard["slices"], &shard["slices_left"]), (&1.into(), &968.into()));
}
