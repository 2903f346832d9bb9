//! The released options are obeyed, and errors come as the released variants.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use eliminant::algebra::Flint;
use eliminant::certificates::{Certificate, FormatError};
use eliminant::eliminate::{self, Composition, EliminationOptions, ResultantOptions};
use eliminant::rigidity::{self, Edge};
use eliminant::{Error, artifact, circuit, io, localize, solver};
use eliminant_check::{Limit, Mode, Refusal, check_within};

use crate::{MEMORY, conics, expressions, fixture, graph, heron, kite, text};

macro_rules! fails {
    ($error:pat, $($call:expr),+ $(,)?) => {$(
        let error = $call.err();
        assert!(matches!(error, Some($error)), "{}: {error:?}", stringify!($call));
    )+};
}

#[test]
fn defaults() {
    let o = circuit::Options::default();
    assert_eq!((o.method, o.tree, o.max_memory), (circuit::Method::Tuned, None, 8 << 30));
    assert!(o.cas.name().unwrap().starts_with("FLINT"));
    let o = circuit::VerifyOptions::default();
    assert_eq!((o.circuit, o.denominator, o.compute.max_memory), (None, None, 8 << 30));
    assert_eq!(artifact::Options::default().compute.max_memory, 8 << 30);
    let o = EliminationOptions::default();
    assert_eq!((o.method, o.max_memory), (eliminate::Method::Auto, 8 << 30));
    assert_eq!((o.order, o.monomial, o.modulus), (None, None, None));
    let o = ResultantOptions::default();
    assert_eq!((o.modulus, o.certify), (None, false));
    assert_eq!((o.composition, o.max_memory), (Composition::Auto, 4 << 30));
    let o = localize::Options::default();
    assert_eq!((o.tolerance, o.anchors.len(), o.limit, o.digits), (None, 0, 1000, 15));
    assert_eq!(o.max_memory, 4 << 30);
    let o = solver::GenerateOptions::default();
    assert_eq!((o.goal, o.seed, o.time), (solver::Goal::Size, 0, Duration::from_secs(600)));
    let o = solver::SolveOptions::default();
    assert_eq!((o.real, o.polish), (false, false));
    assert_eq!(Mode::default(), Mode::Exact);
}

#[test]
fn progress_is_reported() {
    let calls = AtomicUsize::new(0);
    let progress = |_: &str, _: u64, _: u64| {
        calls.fetch_add(1, Relaxed);
    };

    let mut options = circuit::Options::default();
    options.progress = &progress;
    circuit::compute(&graph("w4"), &options).unwrap();
    assert_ne!(calls.swap(0, Relaxed), 0, "compute");

    let mut outer = artifact::Options::default();
    outer.compute = options;
    let list = artifact::List::published().only(&["w4"]).unwrap();
    artifact::reproduce(&list, tempfile::tempdir().unwrap().path(), &outer).unwrap();
    assert_ne!(calls.swap(0, Relaxed), 0, "reproduce");

    let mut options = EliminationOptions::default();
    options.progress = &progress;
    eliminate::eliminate(&heron(), &options).unwrap();
    assert_ne!(calls.swap(0, Relaxed), 0, "eliminate");

    let mut options = solver::GenerateOptions::default();
    options.progress = &progress;
    solver::generate(&conics(), &options).unwrap();
    assert_ne!(calls.swap(0, Relaxed), 0, "generate");
}

#[test]
fn a_tree_and_a_method_are_followed() {
    let tree = io::read_tree(fixture("trees/w4-roundabout.json")).unwrap();
    let mut options = circuit::Options::default();
    let usual = circuit::compute(&tree.root().graph, &options).unwrap();
    (options.tree, options.method) = (Some(&tree), circuit::Method::Cas);
    let given = circuit::compute(&tree.root().graph, &options).unwrap();
    assert_eq!(given.summary, usual.summary);
    assert!(matches!(given.certificate, Certificate::Circuit(c) if c.steps.len() == 5));
}

#[test]
fn verify_judges_against_the_circuit_and_the_denominator_given() {
    let read = io::read_polynomial(fixture("polynomials/k4-gram.sing"), MEMORY).unwrap();
    let (wheel, three) = (graph("w4"), 3.into());
    let mut options = circuit::VerifyOptions::default();
    options.denominator = Some(&three);
    let verdict = circuit::verify(&read.support, read.poly.clone(), &options).unwrap();
    let circuit::Verdict::Verified { constant, .. } = verdict else { panic!("{verdict}") };
    assert_eq!(constant.to_string(), "-2/3");
    options.circuit = Some(&wheel);
    let verdict = circuit::verify(&read.support, read.poly, &options).unwrap();
    assert!(matches!(verdict, circuit::Verdict::Rejected(_)), "{verdict}");
}

#[test]
fn elimination_takes_a_method_an_order_a_monomial_and_a_modulus() {
    let order = ["y".to_owned(), "x".to_owned()];
    let mut options = EliminationOptions::default();
    (options.method, options.order) = (eliminate::Method::DixonMultiplier, Some(&order[..]));
    (options.monomial, options.modulus) = (Some("1"), Some(32003));
    let found = eliminate::eliminate(&heron(), &options).unwrap();
    assert_eq!((found.method, found.modulus), (Some(options.method), Some(32003)));
    assert_eq!(found.order, order);

    let p = expressions(&["x - 1", "x + 9"]);
    let mut options = ResultantOptions::default();
    options.modulus = Some(7);
    let found = eliminate::resultant(&p[0], &p[1], &options).unwrap();
    assert_eq!((&*found.polynomial.to_string(), found.certificate), ("3", None));
}

#[test]
fn localize_takes_a_limit_digits_a_tolerance_and_anchors() {
    let kite = kite();
    let mut options = localize::Options::default();
    options.limit = 1;
    let found = localize::localize(&kite, &options).unwrap();
    assert_eq!((found.placements.len(), found.complete), (1, false));

    options = Default::default();
    options.digits = 3;
    assert_eq!(localize::distance(&kite, [0, 3], &options).unwrap().roots[1].squared, "25.0");
    options.tolerance = Some(0.01);
    assert_eq!(localize::localize(&kite, &options).unwrap().certainty, localize::Certainty::Fitted);

    let anchors = io::read_anchors("1=1,1;2=4,1;3=1,5", &kite).unwrap();
    (options.tolerance, options.anchors) = (None, &anchors);
    assert_eq!(localize::localize(&kite, &options).unwrap().placements[1].points[3], [4.0, 5.0]);
}

#[test]
fn the_memory_bound_gives_a_limit() {
    let (wheel, folder) = (graph("w4"), tempfile::tempdir().unwrap());
    let mut compute = circuit::Options::default();
    compute.max_memory = 1;
    let mut reproduce = artifact::Options::default();
    reproduce.compute = compute;
    let list = artifact::List::published().only(&["w4"]).unwrap();
    let mut elimination = EliminationOptions::default();
    elimination.max_memory = 1;
    let mut resultant = ResultantOptions::default();
    resultant.max_memory = 1;
    let p = expressions(&["a*x^2 + b*x + c", "x^3 + d*x + e"]);
    let mut placing = localize::Options::default();
    placing.max_memory = 1;
    let platform = io::read_lengths(fixture("lengths/platform.csv"), false).unwrap();
    let file = fixture("certificates/circuit-v1.cert");
    fails!(
        Error::Limit(_),
        circuit::compute(&wheel, &compute),
        circuit::require_memory(&wheel, 1),
        circuit::specialize(&wheel, &[(Edge::new(1, 2).unwrap(), 1.into())], &compute),
        artifact::reproduce(&list, folder.path(), &reproduce),
        eliminate::eliminate(&heron(), &elimination),
        eliminate::resultant(&p[0], &p[1], &resultant),
        eliminate::composed_resultant(&p[0], &p[1], &p[0], None, &resultant),
        localize::distance(&platform, [0, 4], &placing),
        heron().expand(&Flint, 1),
        io::read_expressions(&["(x + a + b)^9"], "x", &Flint, 1),
        io::read_certificate(&file, 1),
        io::read_polynomial(fixture("polynomials/k4-gram.sing"), 1),
    );
    // Placements that do not fit are left off the list.
    let cut = localize::localize(&platform, &placing).unwrap();
    assert_eq!((cut.placements.len(), cut.complete), (1, false));
    let certificate = io::read_certificate(file, MEMORY).unwrap();
    fails!(Refusal::Limit(Limit::Memory { .. }), check_within(&certificate, Mode::Exact, 1));
}

#[test]
fn too_large_a_job_gives_a_limit() {
    fails!(
        Error::Limit(_),
        rigidity::circuits(1000),
        io::text::Text::read_at_most(fixture("lengths/platform.csv"), 1),
    );
}

#[test]
fn bad_input_is_an_input_error() {
    let path = io::read_graph("1-2,2-3").unwrap();
    let hinge = io::parse_lengths(&text("1 2 1\n2 3 1"), false, None).unwrap();
    let p = expressions(&["x - 1", "x + a"]);
    let mut composite = ResultantOptions::default();
    composite.modulus = Some(6);
    let line = io::parse_system("unknowns: x, y\nx + y = a").unwrap();
    let table = fixture("lengths/platform.csv");
    fails!(
        Error::Input(_),
        circuit::compute(&path, &Default::default()),
        circuit::plan(&path),
        circuit::estimate(&path),
        circuit::specialize(&path, &[], &Default::default()),
        rigidity::decompositions(&path),
        localize::localize(&hinge, &Default::default()),
        localize::distance(&hinge, [0, 2], &Default::default()),
        eliminate::resultant(&p[0], &p[1], &composite),
        solver::generate(&line, &Default::default()),
        artifact::List::published().only(&["nothing"]),
        io::parse_graph(&text("1-1")),
        io::parse_system("unknowns: x\nx + = 1"),
        io::parse_lengths(&text("1 2 -1"), false, None),
        io::parse_tree(&text("{")),
        io::parse_rational("1/0"),
        io::parse_size("much"),
        io::read_certificate(table, MEMORY),
        io::read_solver(fixture("certificates/circuit-v1.cert"), MEMORY),
    );
    fails!(FormatError::Empty, Certificate::from_bytes(b""));
}

#[test]
fn a_missing_file_is_an_io_error() {
    let missing = fixture("no/such.file");
    fails!(
        Error::Io { .. },
        io::text::Text::read(&missing),
        io::read_certificate(&missing, MEMORY),
        io::read_solver(&missing, MEMORY),
        io::read_polynomial(&missing, MEMORY),
        io::read_system(&missing),
        io::read_tree(&missing),
        io::read_lengths(&missing, false),
        io::read_instances(&missing, &["a".into()]),
        io::AtomicFile::create(&missing),
        artifact::List::read(&missing),
    );
}
