//! The jobs on formulas and their expansions.

use std::io::{ErrorKind, sink};
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::{fs, thread};

use eliminant::algebra::{Export, Format};
use eliminant::base::{Cause, Context, Destination, Job, Place, Setting};
use eliminant::certificates::Certificate;
use eliminant::circuit::{
    Compute, Expand, ExpandOnSlurm, ExpandSlice, ExportFormula, FindFormula, Gather, Portion,
};
use eliminant::rigidity::{Graph, read_graph};
use tempfile::tempdir;

use crate::{assert_cancellable, fault};

fn graph(text: &str) -> Graph {
    read_graph(text).unwrap()
}

fn formula(name: &str) -> Certificate {
    Context::default().run(FindFormula::new(&graph(name))).unwrap().certificate
}

fn nowhere() -> Destination<'static> {
    Destination::writer(sink())
}

/// Whatever is submitted goes to `sbatch`, which is never the system's.
fn on_slurm<'a>(expand: Expand<'a>, sbatch: &'a Path) -> ExpandOnSlurm<'a> {
    let mut job = ExpandOnSlurm::new(expand, 2, "/eliminant".as_ref(), |it| it.name().into());
    job.sbatch = sbatch;
    job
}

/// What a job has told of its progress.
fn progress<J: Job>(job: J) -> Vec<(String, u64, u64)> {
    let heard = Mutex::new(Vec::new());
    let hear = |stage: &str, done, total| heard.lock().unwrap().push((stage.into(), done, total));
    Context::default().with_threads(1).unwrap().with_progress(&hear).run(job).unwrap();
    heard.into_inner().unwrap()
}

#[test]
fn every_job_can_be_cancelled() {
    let (w4, w5, proof) = (graph("w4"), graph("w5"), formula("w4"));
    assert_cancellable(10, || FindFormula::new(&w5));
    assert_cancellable(10, || ExpandSlice::new(&w4, &[1], nowhere()));
    assert_cancellable(5, || ExportFormula::new(&proof, Format::Terms, nowhere()));
    assert_cancellable(10, || ExportFormula::new(&proof, Format::Singular, nowhere()));
    let home = tempdir().unwrap();
    let (folder, none) = (home.path().join("x"), home.path().join("sbatch"));
    let mut expand = Expand::new(&w4, &folder);
    expand.store = true;
    assert_cancellable(100, || {
        let _ = fs::remove_dir_all(&folder);
        expand
    });
    assert_eq!(Context::default().run(expand).unwrap().terms, 843, "after the last was cancelled");
    assert_cancellable(50, || Gather::new(expand));
    assert_cancellable(50, || on_slurm(expand, &none));
}

#[test]
fn every_job_obeys_the_bound() {
    let (w5, proof, home) = (graph("w5"), formula("w5"), tempdir().unwrap());
    let (expand, none) = (Expand::new(&w5, home.path()), home.path().join("sbatch"));
    let (cx, mut text) = (Context::default().with_max_memory(100), Vec::new());
    let faults = [
        fault(&cx, FindFormula::new(&graph("k33+1"))),
        fault(&cx, expand),
        fault(&cx, Gather::new(expand)),
        fault(&cx, on_slurm(expand, &none)),
        fault(&cx, ExpandSlice::new(&w5, &[1], Destination::writer(&mut text))),
        fault(&cx, ExportFormula::new(&proof, Format::Json, Destination::writer(&mut text))),
        fault(&cx, ExportFormula::new(&proof, Format::Sympy, Destination::writer(&mut text))),
    ];
    for fault in faults {
        assert_eq!(fault.cause(), Cause::Memory, "{fault}");
        assert!(fault.message().settings().any(|named| named == Setting::MaxMemory), "{fault}");
    }
    assert!(text.is_empty() && fs::read_dir(&home).unwrap().next().is_none());
}

#[test]
fn every_job_tells_its_progress() {
    let (w4, proof, folder) = (graph("w4"), formula("w4"), tempdir().unwrap());
    let mut counted = progress(Expand::new(&w4, folder.path()));
    counted.retain(|(stage, _, total)| stage.starts_with("expanding") && *total > 0);
    let (stage, done, total) = counted.last().unwrap();
    assert!(counted.len() > 10 && counted.is_sorted_by_key(|report| report.1), "{counted:?}");
    assert!(done == total && stage.ends_with("left"), "{counted:?}");
    assert!(!progress(FindFormula::new(&graph("w5"))).is_empty());
    let slice = progress(ExpandSlice::new(&w4, &[1], nowhere()));
    for heard in [slice, progress(ExportFormula::new(&proof, Format::Maple, nowhere()))] {
        assert!(heard.iter().any(|(stage, ..)| stage.contains("terms so far")), "{heard:?}");
    }
}

#[test]
fn faults_have_their_causes_and_places() {
    let (cx, k4, w4, path) = (Context::default(), graph("k4"), graph("w4"), graph("12 23"));
    let home = tempdir().unwrap();
    let (mut expand, none) = (Expand::new(&k4, home.path()), home.path().join("sbatch"));
    assert_eq!(fault(&cx, FindFormula::new(&path)).cause(), Cause::NotCircuit);
    assert_eq!(fault(&cx, Expand::new(&path, home.path())).cause(), Cause::NotCircuit);
    assert_eq!(fault(&cx, ExpandSlice::new(&k4, &[0; 7], nowhere())).cause(), Cause::Invalid);
    let plain = cx.run(Compute::new(&k4)).unwrap().certificate;
    let export = ExportFormula::new(&plain, Format::Terms, nowhere());
    assert_eq!(fault(&cx, export).cause(), Cause::WrongKind);

    let folder = Place::input(home.path().display());
    let lacking = fault(&cx, Gather::new(expand));
    assert_eq!((lacking.cause(), lacking.place()), (Cause::Io(ErrorKind::NotFound), Some(&folder)));
    assert_eq!(fault(&cx, Expand::new(&w4, home.path())).place(), Some(&folder));
    let mut slurm = on_slurm(expand, &none);
    assert_eq!(fault(&cx, slurm).cause(), Cause::Io(ErrorKind::NotFound));
    slurm.shards = 0;
    assert_eq!(fault(&cx, slurm).place(), Some(&Place::Setting(Setting::Slurm)));
    expand.portion = Portion::Shard { index: 2, count: 2 };
    assert_eq!(fault(&cx, expand).cause(), Cause::Invalid);
}

#[test]
fn a_script_of_many_blocks_is_that_of_the_expanded_certificate() {
    let (cx, proof) = (Context::default().with_threads(3).unwrap(), formula("w5"));
    let plain = cx.run(Compute::new(&graph("w5"))).unwrap().certificate;
    let (mut expected, mut text, format) = (Vec::new(), Vec::new(), Format::Macaulay2);
    let held = cx.run(Export::new(&plain, format, Destination::writer(&mut expected))).unwrap();
    let streamed = cx.run(ExportFormula::new(&proof, format, Destination::writer(&mut text)));
    assert!(streamed.unwrap() == held && text == expected);
}

#[cfg(unix)]
#[test]
fn a_wait_for_slurm_tells_its_progress_and_can_be_cancelled() {
    let (k4, home) = (graph("k4"), tempdir().unwrap());
    let sbatch = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/jobs/sbatch");
    let (heard, is_waiting) = (Mutex::new(Vec::new()), AtomicBool::new(false));
    let mut job = on_slurm(Expand::new(&k4, home.path()), sbatch.as_ref());
    let announce = |news: &str| heard.lock().unwrap().push(news.to_owned());
    (job.wait, job.announce) = (true, &announce);
    let has_both = || heard.lock().unwrap().iter().any(|news| news.contains("`scancel 7 7`"));
    let hear = |stage: &str, _, total| {
        is_waiting.fetch_or(stage == "waiting for Slurm" && total > 0 && has_both(), Relaxed);
    };
    let cancel = || is_waiting.load(Relaxed);
    let cx = Context::default().with_progress(&hear).with_cancel(&cancel);
    assert_eq!(fault(&cx, job).cause(), Cause::Cancelled);
    assert!(heard.lock().unwrap().iter().any(|news| news == "sbatch: warning: this is a mock"));
}

#[test]
fn a_file_appears_even_if_another_run_sweeps_it_on_its_way() {
    let (home, is_done) = (tempdir().unwrap(), AtomicBool::new(false));
    let file = home.path().join("file");
    let sweep = || {
        let passing = fs::read_dir(&home).unwrap().flatten().filter(|it| it.file_name() != "file");
        passing
            .filter(|it| it.file_name().to_string_lossy().starts_with(".eliminant-"))
            .filter(|it| fs::remove_file(it.path()).is_ok())
            .count()
    };
    let written = thread::scope(|scope| {
        scope.spawn(|| {
            let mut swept = 0;
            while swept < 20 && !is_done.load(Relaxed) {
                swept += sweep();
            }
        });
        let write = |k| Destination::open(Some(&file))?.write(|out| write!(out, "{k}"));
        let written = (0..=500).try_for_each(write);
        is_done.store(true, Relaxed);
        written
    });
    written.unwrap();
    assert_eq!(fs::read_to_string(file).unwrap(), "500");
}
