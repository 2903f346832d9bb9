//! Runs that find no room for a file, or are killed. A limit on the size of files is the full disk.

use std::fs::{self, File};
use std::process::Command;
use std::time::{Duration, SystemTime};

use eliminant_tests::{Run, Sandbox, binary};

use super::{expand, tree};

/// Expands the 4-wheel into `x`, in files of at most so many blocks of 512 bytes.
fn limited(sandbox: &Sandbox, prelude: &str, blocks: u32, options: &str) -> Run {
    let script = format!("{prelude}; ulimit -f {blocks}; \"$0\" expand w4 -o x {options}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script]).arg(binary("eliminant")).current_dir(sandbox.path(""));
    shell.output().unwrap().into()
}

#[test]
fn a_full_disk_loses_only_what_is_in_flight() {
    let sandbox = Sandbox::new();
    let summary = expand(&sandbox, "w4 -o whole --store");
    let whole = tree(&sandbox.path("whole"));
    // The files that are lacking, the room, and the file that cannot be written.
    for (lacking, blocks, unwritten) in [
        (&["terms/0-0-0.txt", "terms/1-1-1.txt", "slices.txt"][..], 1, "x/terms/"),
        (&["records/0-0-0.txt", "terms/0-0-0.txt", "slices.txt"], 0, "x/terms/0-0-0.txt"),
        (&["slices.txt"], 1, "x/slices.txt"),
    ] {
        expand(&sandbox, "w4 -o x --store");
        lacking.iter().for_each(|name| fs::remove_file(sandbox.path("x").join(name)).unwrap());
        let before = tree(&sandbox.path("x"));
        let error = limited(&sandbox, "trap '' XFSZ", blocks, "--store").failure(2);
        let is_clear = error.contains(&format!("error: cannot write {unwritten}"));
        assert!(is_clear && error.contains("File too large"), "{error}");
        let after = tree(&sandbox.path("x"));
        assert!(before.keys().all(|name| after.contains_key(name)));
        assert!(after.iter().all(|(name, bytes)| whole.get(name) == Some(bytes)));
        assert_eq!(expand(&sandbox, "w4 -o x --store"), summary);
        assert_eq!(tree(&sandbox.path("x")), whole);
    }
}

#[test]
fn a_record_that_finds_no_room_is_not_left_in_part() {
    let sandbox = Sandbox::new();
    expand(&sandbox, "w4 -o x --shard 0/2");
    let before = tree(&sandbox.path("x"));
    let error = limited(&sandbox, "trap '' XFSZ", 0, "").failure(2);
    assert!(error.starts_with("error: cannot write x/records/"), "{error}");
    assert_eq!(tree(&sandbox.path("x")), before);
    assert_eq!(expand(&sandbox, "w4 -o x")["terms"], 843);
}

#[cfg(target_os = "linux")]
#[test]
fn an_export_that_finds_no_room_names_its_file() {
    let sandbox = Sandbox::new();
    sandbox.eliminant(&["compute", "w5", "--formula", "-o", "f.cert"]).success();
    let error = sandbox.eliminant(&["export", "f.cert", "-o", "/dev/full"]).failure(2);
    assert!(error.starts_with("error: cannot write /dev/full: No space"), "{error}");
}

#[test]
fn a_run_that_is_killed_in_the_middle_of_a_file_leaves_none_of_it() {
    let sandbox = Sandbox::new();
    expand(&sandbox, "w4 -o whole --store");
    let whole = tree(&sandbox.path("whole"));
    expand(&sandbox, "w4 -o x --store --shard 0/3");
    // The signal for a file that grows too large is as sudden as SIGKILL.
    assert!(limited(&sandbox, "ulimit -c 0", 1, "--store").code.is_none_or(|code| code > 128));
    assert!(tree(&sandbox.path("x")).iter().all(|(name, bytes)| whole.get(name) == Some(bytes)));
    expand(&sandbox, "w4 -o x --store");
    assert_eq!(tree(&sandbox.path("x")), whole);
}

#[test]
fn what_a_killed_run_was_copying_is_swept_away() {
    let sandbox = Sandbox::new();
    expand(&sandbox, "w4 -o x --store --shard 0/3");
    let [old, fresh, mine] =
        ["x/terms/.eliminant-abc123", "x/terms/.eliminant-XYZ789", "x/.eliminant-my-notes"];
    for name in [old, fresh, mine, "x/records/.eliminant-abc123", "x/.eliminant-abc123"] {
        sandbox.write(name, "1 2 3");
    }
    let earlier = SystemTime::now() - Duration::from_secs(3600);
    File::open(sandbox.path(old)).unwrap().set_modified(earlier).unwrap();
    expand(&sandbox, "w4 -o x --store --shard 1/3");
    assert!(!sandbox.path(old).exists() && sandbox.path(fresh).exists());
    expand(&sandbox, "w4 -o x --store --shard 2/3");
    sandbox.check(&["x"]).success();
    fs::remove_file(sandbox.path(mine)).unwrap();
    expand(&sandbox, "w4 -o whole --store");
    assert_eq!(tree(&sandbox.path("x")), tree(&sandbox.path("whole")));
}
