//! The jobs of the rooms `rigidity`, `circuit` and `artifact`.

use std::fs;

use eliminant::algebra::Poly;
use eliminant::artifact::{List, Reproduce};
use eliminant::base::{Cause, Context, Place, Setting};
use eliminant::certificates::Certificate;
use eliminant::circuit::{
    Compute, Decompose, Examine, ExpandMembership, Method, PlanTree, Verdict, Verify,
};
use eliminant::rigidity::{Edge, Graph, ListCircuits, read_graph, tree_to_json};

use crate::{assert_cancellable, fault};

fn graph(text: &str) -> Graph {
    read_graph(text).unwrap()
}

fn certificate(name: &str) -> Certificate {
    Context::default().run(Compute::new(&graph(name))).unwrap().certificate
}

fn wheel(spokes: u64) -> Graph {
    (1..=spokes).flat_map(|v| [Edge::new(0, v), Edge::new(v, v % spokes + 1)]).flatten().collect()
}

/// A prism with diagonals in all but two of its side faces, which is a circuit.
fn prism(sides: u64) -> Graph {
    let rungs = (0..sides).map(|v| (v, v + sides));
    let rims = (0..sides).flat_map(|v| [0, sides].map(|up| (v + up, (v + 1) % sides + up)));
    let braces = (0..sides - 2).map(|v| (v, v + 1 + sides));
    rungs.chain(rims).chain(braces).filter_map(|(u, v)| Edge::new(u, v)).collect()
}

#[test]
fn every_job_can_be_cancelled() {
    let (w4, w5, k33, large) = (graph("w4"), graph("w5"), graph("k33+1"), prism(5));
    assert_cancellable(20, || Compute::new(&w5));
    assert_cancellable(5, || {
        let mut job = Compute::new(&w4);
        job.method = Method::Cas;
        job
    });
    assert_cancellable(10, || PlanTree::new(&k33));
    assert_cancellable(50, || Decompose::new(&w5));
    assert_cancellable(40, || Examine::new(&w5));
    assert_cancellable(20, || Examine::new(&large));
    assert_cancellable(100, || ListCircuits::new(9));
    let proof = certificate("w4");
    assert_cancellable(20, || ExpandMembership::new(&proof));
    let product = Poly::from_terms(8, [(1.into(), [1; 8])]);
    assert_cancellable(10, || Verify::new(&w4, product.clone(), 1.into()));
}

#[test]
fn a_cancelled_artifact_has_no_sums_and_is_resumed() {
    let (list, folder) =
        (List::published().select(&["k4", "w4"]).unwrap(), tempfile::tempdir().unwrap());
    let job = Reproduce::new(&list, folder.path());
    let has_first = || folder.path().join("k4.cert").exists();
    assert_eq!(fault(&Context::default().with_cancel(&has_first), job).cause(), Cause::Cancelled);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2, "the citation and one certificate");
    assert_eq!(Context::default().run(job).unwrap().circuits.len(), 2);
}

#[test]
fn every_job_obeys_the_bound() {
    let (w4, proof, list) = (graph("w4"), certificate("w4"), List::published());
    let folder = tempfile::tempdir().unwrap();
    // The table that counts its realizations takes megabytes.
    let tangle = (0..13).map(|v| (v, v + 1)).chain((0..11).map(|v| (v, v + 5)));
    let tangle: Graph = tangle.filter_map(|(u, v)| Edge::new(u, v % 13)).collect();
    let bounded = |bytes| Context::default().with_max_memory(bytes);
    let faults = [
        fault(&bounded(100), Compute::new(&w4)),
        fault(&bounded(100), PlanTree::new(&w4)),
        fault(&bounded(1 << 20), PlanTree::new(&wheel(99))),
        fault(&bounded(100), Decompose::new(&w4)),
        fault(&bounded(100), Examine::new(&w4)),
        fault(&bounded(1 << 20), Examine::new(&tangle)),
        fault(&bounded(100 << 20), ListCircuits::new(11)),
        fault(&bounded(100), ExpandMembership::new(&proof)),
        fault(&bounded(100), Reproduce::new(&list, folder.path())),
    ];
    for fault in faults {
        assert_eq!(fault.cause(), Cause::Memory, "{fault}");
        assert!(fault.message().settings().any(|named| named == Setting::MaxMemory), "{fault}");
    }
}

#[test]
fn without_the_memory_to_compute_a_verdict_is_only_probable() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/../fixtures/polynomials/k4-gram.sing");
    let verdict = Context::default().with_max_memory(1).run(Verify::of_file(file.as_ref()));
    let Ok(Verdict::Probable { obstacle, .. }) = verdict else { panic!("{verdict:?}") };
    assert!(obstacle.ends_with("the memory limit is 0 MB"), "{obstacle}");
}

#[test]
fn faults_have_their_causes_and_places() {
    let (cx, k4, w4, path) = (Context::default(), graph("k4"), graph("w4"), graph("12 23"));
    assert_eq!(fault(&cx, Compute::new(&path)).cause(), Cause::NotCircuit);
    assert_eq!(fault(&cx, PlanTree::new(&path)).cause(), Cause::NotCircuit);
    assert_eq!(fault(&cx, Decompose::new(&wheel(16))).cause(), Cause::Size);
    assert_eq!(fault(&cx, ListCircuits::new(12)).cause(), Cause::Size);

    let tree = cx.run(PlanTree::new(&k4)).unwrap();
    let mut compute = Compute::new(&w4);
    compute.tree = Some(&tree);
    assert_eq!(fault(&cx, compute).place(), Some(&Place::Setting(Setting::Tree)));

    let mut verify = Verify::of_file("not read".as_ref());
    verify.circuit = Some(&path);
    let claim = fault(&cx, verify);
    assert_eq!(claim.cause(), Cause::NotCircuit);
    assert_eq!(claim.place(), Some(&Place::Setting(Setting::Circuit)));

    let other =
        Certificate::from_bytes(include_bytes!("../../../fixtures/certificates/resultant-v1.cert"));
    assert_eq!(fault(&cx, ExpandMembership::new(&other.unwrap())).cause(), Cause::WrongKind);
}

#[test]
fn a_tree_serialises_as_the_command_prints_it() {
    let tree = Context::default().run(PlanTree::new(&graph("w5"))).unwrap();
    assert_eq!(serde_json::to_string(&tree).unwrap() + "\n", tree_to_json(&tree));
}
