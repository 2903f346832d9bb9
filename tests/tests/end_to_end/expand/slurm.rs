//! `eliminant expand --slurm`, with a mock `sbatch` that runs the jobs at once.

use std::io::{BufRead, BufReader};
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::{env, fs};

use eliminant_tests::{Run, Sandbox};
use serde_json::{Value, json};

use super::{expand, run, tree};

/// Every way in which a shell or Slurm might read a name as more than text.
pub(super) const AWKWARD: &str =
    "-a b'c\"d $HOME $(touch no) `touch no` %j%% \\e*é\r\n#PBS -q no\n";

/// The arguments are separated by blanks, and `@` stands for [`AWKWARD`].
fn command(sandbox: &Sandbox, arguments: &str) -> Command {
    let words: Vec<_> = arguments.split(' ').map(|word| word.replace('@', AWKWARD)).collect();
    let mock = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/end_to_end/expand");
    let mut command = sandbox.command("eliminant", &["expand"]);
    command.args(words).env("PATH", format!("{mock}:{}", env::var("PATH").unwrap()));
    // Should the mock not be run, a real `sbatch` finds no cluster in this.
    command.env("SLURM_CONF", "/dev/null").env("MOCK", sandbox.path(""));
    command
}

fn submit(sandbox: &Sandbox, arguments: &str) -> Run {
    Run::of(&mut command(sandbox, arguments), b"")
}

#[track_caller]
pub(super) fn json(run: Run) -> Value {
    assert_eq!(run.code, Some(0), "{run}");
    serde_json::from_str(&run.stdout).unwrap()
}

fn options(sandbox: &Sandbox, job: u32) -> String {
    let folder = sandbox.path("").canonicalize().unwrap();
    let options = sandbox.read_text(&format!("{job}.options"));
    options.replace(folder.to_str().unwrap(), "HERE").replace('\n', " ")
}

#[test]
fn waiting_gives_what_a_plain_run_gives_and_a_finished_folder_submits_nothing() {
    let sandbox = Sandbox::new();
    let waited = submit(&sandbox, "w4 -o x --slurm 3 --wait -- -p short --dependency=afterok:9");
    insta::assert_snapshot!(format!(
        "{waited}\n{}\n{}",
        options(&sandbox, 1),
        options(&sandbox, 2)
    ));
    assert_eq!(waited.stdout, run(&Sandbox::new(), "expand w4 -o x").success());
    sandbox.check(&["x"]).success();

    let plain = expand(&sandbox, "w4 -o plain --store");
    for arguments in ["w4 -o x --slurm 3 --json", "w4 -o x --slurm 3 --wait --json"] {
        let again = submit(&sandbox, arguments);
        assert_eq!(again.stderr, "the folder is finished, so nothing was submitted\n");
        assert_eq!(json(again), plain);
    }
    assert!(!sandbox.path("3.options").exists());
    assert_eq!(json(submit(&sandbox, "w4 -o x --slurm 2 --store --wait --json")), plain);
    assert_eq!(tree(&sandbox.path("x/terms")), tree(&sandbox.path("plain/terms")));
}

#[test]
fn without_waiting_the_jobs_are_named() {
    let sandbox = Sandbox::new();
    insta::assert_snapshot!(submit(&sandbox, "k4 -o x --slurm 2"));
    assert!(!options(&sandbox, 2).contains("-W"));
    sandbox.write("hold-3", "");
    let queued =
        json(submit(&sandbox, "k4 -o y --slurm 18446744073709551615 --json -- --clusters=far"));
    let shards = &queued["slices_left"];
    assert_eq!(
        queued["slurm"],
        json!({"array": 3, "shards": shards, "gather": 4, "logs": "y/logs"})
    );
    assert!(
        options(&sandbox, 3).contains(&format!(" --array=0-{} ", shards.as_u64().unwrap() - 1))
    );
    assert!(options(&sandbox, 4).ends_with(" --dependency=afterany:3 --clusters=far "));
}

#[test]
fn names_stay_text_and_the_graph_goes_with_the_job() {
    let sandbox = Sandbox::new();
    let plain = expand(&sandbox, "k4 -o plain");
    let mut command = command(&sandbox, "- --output=@ --store --slurm 2 --wait --json");
    assert_eq!(json(Run::of(&mut command, b"1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n")), plain);
    sandbox.check(&[&format!("./{AWKWARD}")]).success();
    let script = sandbox.read_text("1.sh");
    assert!(!script.contains('\r') && !script.contains("\n#"), "{script}");
    assert!(options(&sandbox, 1).contains(r" %j%% \\e*"));
    submit(&sandbox, "k4 -o 5%j --slurm 1");
    assert!(options(&sandbox, 3).contains(" --chdir=HERE/5%j --output=HERE/5%%j/logs/%A_%a.log "));
    assert!(!tree(&sandbox.path("")).keys().any(|name| name.ends_with("no")));
}

#[test]
fn a_task_that_fails_is_named_and_redone() {
    let sandbox = Sandbox::new();
    let plain = expand(&sandbox, "w4 -o plain");
    sandbox.write("kill-1_1", "");
    let failed = submit(&sandbox, "w4 -o x --slurm 3 --wait");
    insta::assert_snapshot!(failed);
    assert!(sandbox.read_text("x/logs/2.log").contains("/x lacks "));
    assert!(!sandbox.path("x/slices.txt").exists());
    sandbox.write("hold-3", "");
    let error = submit(&sandbox, "w4 -o x --slurm 5 --wait").failure(2);
    assert!(error.contains("task 2 has left no log\n  and 2 more\n"), "{error}");
    assert_eq!(json(submit(&sandbox, "w4 -o x --slurm 3 --wait --json")), plain);
    sandbox.check(&["x"]).success();
}

#[test]
fn a_refusal_is_given_in_the_words_of_sbatch_and_hides_no_job() {
    let sandbox = Sandbox::new();
    sandbox.write("refuse-1", "");
    sandbox.write("refuse-3", "");
    let [first, second] = [(); 2].map(|()| submit(&sandbox, "k4 -o x --slurm 2 --wait"));
    insta::assert_snapshot!(format!("{first}\n{second}"));
}

#[test]
fn a_task_keeps_to_its_allocation_unless_it_is_told_otherwise() {
    let sandbox = Sandbox::new();
    sandbox.write("allocation", "export SLURM_CPUS_ON_NODE=2 SLURM_MEM_PER_CPU=1");
    let error = submit(&sandbox, "w5 -o x --slurm 1 --wait").failure(2);
    assert!(error.contains("task 0 did not finish: error: "), "{error}");
    assert!(error.contains("raise --max-memory"), "{error}");

    json(submit(&sandbox, "k4 -o y --slurm 1 --wait --threads 3 --max-memory 900M --json"));
    assert!(options(&sandbox, 3).contains(" --cpus-per-task=3 --mem=1001M "));
    assert!(sandbox.read_text("3.sh").contains(" '--threads' 3 '--max-memory' '943718400' "));
    submit(&sandbox, "k4 -o z --slurm 1 --max-memory 1G -- --mem-per-cpu=2G");
    assert!(!options(&sandbox, 5).contains("--mem="));
}

#[test]
fn an_interrupted_wait_has_named_the_jobs() {
    let sandbox = Sandbox::new();
    sandbox.write("block-2", "");
    let mut child = command(&sandbox, "k4 -o x --slurm 2 --wait").process_group(0).spawn().unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    let is_told = lines.any(|line| line.contains("`scancel 1 2`"));
    let interrupt = format!("kill -s TERM -- -{}", child.id());
    assert!(Command::new("sh").args(["-c", &interrupt]).status().unwrap().success());
    assert!(is_told && child.wait().unwrap().code().is_none());
}

#[test]
fn refusals_submit_nothing_and_leave_no_folder() {
    let sandbox = Sandbox::new();
    expand(&sandbox, "k4 -o k4");
    for (arguments, code, why) in [
        ("w4 -o x --slurm 0", 2, "--slurm: there must be at least one shard"),
        ("w4 -o x --slurm 2 --shard 0/2", 2, "cannot be used with"),
        ("w4 --slurm 2 --slice 1", 2, "cannot be used with"),
        ("w4 -o x --slurm 2 --gather", 2, "cannot be used with"),
        ("w4 -o x --wait", 2, "--slurm"),
        ("w4 -o x --wait --shard 0/2", 2, "cannot be used with"),
        ("w4 -o x -- -p short", 2, "--slurm"),
        ("w4 -o x --slurm 2 -- --array=0-9", 2, "the number of tasks is given by --slurm"),
        ("w4 -o x --slurm 2 -- -p short --arr 0-9", 2, "`--arr` cannot be passed on"),
        ("w4 -o x --slurm 2 -- -a0-9", 2, "`-a0-9` cannot be passed on"),
        ("w4 -o x --slurm 2 -- --wait", 2, "give --wait before"),
        ("w4 -o x --slurm 2 -- -o my.log", 2, "logs"),
        ("w4 -o x --slurm 2 -- -p short my.sh", 2, "scripts of their own"),
        ("w4 -o k4 --slurm 2", 2, "another circuit"),
        ("1-2,2-3 -o x --slurm 2", 2, "circuit"),
        ("w6 -o x --slurm 2 --max-memory 20M", 3, "raise --max-memory"),
    ] {
        let error = submit(&sandbox, arguments).failure(code);
        assert!(error.contains(why), "{arguments}: {error}");
    }
    let alone = |line| Run::of(command(&sandbox, line).env("PATH", sandbox.path("k4")), b"");
    assert!(alone("w4 -o x --slurm 2").failure(2).contains("cannot find sbatch"));
    assert_eq!(alone("k4 -o k4 --slurm 2").code, Some(0));
    assert_eq!(sandbox.files(), ["k4"]);
    fs::create_dir(sandbox.path("x")).unwrap();
    assert!(alone("w4 -o x --slurm 2").failure(2).contains("cannot find sbatch"));
}
