//! Each job, called as it was released.

use std::fs;
use std::io::Write;

use eliminant::algebra::{Cas, Flint, Integer, Poly, Rational};
use eliminant::certificates::Certificate;
use eliminant::circuit::{self, Diagnosis, Verdict};
use eliminant::eliminate::{self, ResultantOptions, Role};
use eliminant::io::{self, Format, Language};
use eliminant::localize::{self, Certainty};
use eliminant::rigidity::{self, Edge};
use eliminant::{artifact, solver};
use eliminant_check::{Claim, Mode, Refusal, check};

use crate::{KITE, MEMORY, conics, expressions, fixture, graph, heron, kite, text};

const K4: &str = "4cdafcda3777ab8dcd5ab67912134bff7149b2a97c53d8732ca4657500a2ea41";
const W4: &str = "fffb056680285d42879e44aa35aaeb42a3bbc182da269f4cfa3c166f03d7cf41";

fn computed(name: &str) -> circuit::Computed {
    circuit::compute(&graph(name), &Default::default()).unwrap()
}

fn proved(certificate: &Certificate) -> Claim {
    check(certificate, Mode::Exact).unwrap().claim
}

fn written(write: impl FnOnce(&mut dyn Write) -> std::io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn univariate(descending: &[i32]) -> Poly {
    let terms = descending.iter().rev().zip(0..).map(|(&c, power)| (Integer::from(c), [power]));
    Poly::from_terms(1, terms)
}

#[test]
fn arithmetic() {
    let (f, g) = (univariate(&[1, 1]), univariate(&[1, -2]));
    let product = Flint.multiply(&f, &g).unwrap();
    assert_eq!(product, univariate(&[1, -1, -2]));
    assert_eq!(product.evaluate(&[5.into()]), Integer::from(18));
    assert_eq!(Flint.factor(&product).unwrap().factors.len(), 2);
    assert_eq!(Flint.resultant(&f, &g, 0).unwrap(), Poly::constant(1, -3));
    assert_eq!(heron().expand(&Flint, MEMORY).unwrap()[2].to_string(), "y*c - 2*S");
}

#[test]
fn compute_and_check() {
    let circuit::Computed { summary, certificate, .. } = computed("w4");
    assert_eq!((summary.terms, summary.degree, &*summary.digest), (843, 8, W4));
    assert!(matches!(proved(&certificate), Claim::Circuit(claim) if claim.digest == W4));
    assert!(check(&certificate, Mode::Fast).unwrap().error_bits >= Some(100));

    let Certificate::Circuit(mut forged) = certificate else { panic!("another kind") };
    forged.circuit.pop();
    let forged = Certificate::Circuit(forged);
    assert!(matches!(check(&forged, Mode::Exact), Err(Refusal::Rejected(_))));
    assert!(!eliminant_check::broken_rules(&forged, Mode::Exact).unwrap().is_empty());
}

#[test]
fn certificates_keep_their_bytes() {
    for kind in ["circuit", "resultant", "composed", "elimination", "template"] {
        let [binary, json] =
            ["cert", "json"].map(|form| fixture(&format!("certificates/{kind}-v1.{form}")));
        let certificate = io::read_certificate(&json, MEMORY).unwrap();
        let mut bytes = Vec::new();
        certificate.write_binary(&mut bytes).unwrap();
        assert_eq!(bytes, fs::read(binary).unwrap(), "{kind}");
        assert_eq!(Certificate::from_bytes(&bytes).unwrap(), certificate, "{kind}");
        assert_eq!(written(|out| certificate.write_json(out)), fs::read_to_string(json).unwrap());
        assert_eq!(check(&certificate, Mode::Exact).unwrap().error_bits, None, "{kind}");
    }
}

#[test]
fn verify() {
    let read = io::read_polynomial(fixture("polynomials/k4-gram.sing"), MEMORY).unwrap();
    let verdict = |poly| circuit::verify(&read.support, poly, &Default::default()).unwrap();
    let Verdict::Verified { summary, constant, .. } = verdict(read.poly.clone()) else {
        panic!("not verified")
    };
    assert_eq!((&*summary.digest, constant.numerator), (K4, Integer::from(-2)));

    let short = Poly::from_terms(6, read.poly.terms().skip(1).map(|(c, e)| (c.clone(), e)));
    let Verdict::Rejected(rejection) = verdict(short) else { panic!("not rejected") };
    assert!(matches!(rejection.diagnosis, Diagnosis::TermsDiffer { missing: 1, .. }));
}

#[test]
fn info_plan_and_estimate() {
    let wheel = graph("w4");
    let info = circuit::info(&wheel).unwrap();
    assert_eq!((info.rank, info.is_rigid, info.is_laman), (7, true, false));
    let known = info.circuit.unwrap();
    assert_eq!(known.connectivity(), Some(3));
    assert_eq!((known.degree, known.edge_degrees), (Ok(8), Ok(vec![4; 8])));
    assert_eq!(circuit::total_degree(&wheel).unwrap(), 8);
    assert!((400.0..2000.0).contains(&circuit::estimate(&wheel).unwrap().terms));

    let tree = circuit::plan(&wheel).unwrap();
    assert_eq!((tree.nodes().len(), &tree.root().graph), (3, &wheel));
    assert_eq!(io::parse_tree(&text(&io::tree_to_json(&tree))).unwrap(), tree);
    assert!(io::svg::draw_tree(&tree).contains("<svg"));
}

#[test]
fn circuits_and_decompositions() {
    assert_eq!(rigidity::circuits(6).unwrap().len(), 4);
    let wheel = graph("w4");
    let ranked = circuit::ranked_decompositions(&wheel).unwrap();
    assert_eq!((ranked[0].degree, ranked[2].degree), (8, 20));
    let all = rigidity::decompositions(&wheel).unwrap();
    assert_eq!(all.len(), ranked.len());
    for one in all {
        let joined = rigidity::combinatorial_resultant(&one.left, &one.right, one.edge);
        assert_eq!(joined.unwrap(), wheel);
    }
    assert_eq!(rigidity::realizations(&kite().graph()).unwrap(), 2);
}

#[test]
fn specialize() {
    let values = [(1, 2, 9), (1, 3, 16), (2, 3, 25), (2, 4, 16), (3, 4, 9)]
        .map(|(i, j, squared)| (Edge::new(i, j).unwrap(), Rational::from(squared)));
    let found = circuit::specialize(&graph("k4"), &values, &Default::default()).unwrap();
    assert_eq!(found.poly, univariate(&[25, -674, 1225]));
    assert_eq!(found.free.edges(), [Edge::new(1, 4).unwrap()]);
}

#[test]
fn export_and_membership() {
    let certificate = computed("w4").certificate;
    let polynomial = io::certified_polynomial(&certificate).unwrap();
    let terms = written(|out| io::export(polynomial, Format::Terms, out));
    assert_eq!(blake3::hash(terms.as_bytes()).to_string(), W4);
    let whole = io::CertifiedPolynomial::new(&certificate, MEMORY).unwrap();
    assert_eq!(written(|out| whole.write(Format::Terms, out)), terms);

    let Certificate::Circuit(inner) = &certificate else { panic!("another kind") };
    let proof = circuit::membership(inner, &Flint).unwrap();
    let script = written(|out| io::export_membership(&proof, out));
    assert!(script.contains("ring ") && script.contains("x4_5"), "{script}");
}

#[test]
fn localize_and_distance() {
    let (kite, options) = (kite(), localize::Options::default());
    let found = localize::localize(&kite, &options).unwrap();
    assert_eq!((found.placements.len(), found.complete), (2, true));
    assert_eq!(found.certainty, Certainty::Proved);
    assert_eq!(found.placements[1].points, [[0.0, 0.0], [3.0, 0.0], [0.0, 4.0], [3.0, 4.0]]);
    let json = written(|out| io::Placements::new(&kite, &options, &found).write_json(out));
    assert_eq!(serde_json::from_str::<serde_json::Value>(&json).unwrap()["real"], 2);

    let distance = localize::distance(&kite, [0, 3], &options).unwrap();
    assert_eq!(distance.text(), "25*x1_4^2 - 674*x1_4 + 1225");
    let roots = distance.roots.iter().map(|root| (root.squared.parse().unwrap(), root.attained));
    assert_eq!(roots.collect::<Vec<(f64, bool)>>(), [(1.96, true), (25.0, true)]);

    let broken = io::parse_lengths(&text("1 2 1\n1 3 1\n2 3 5"), false, None).unwrap();
    let none = localize::localize(&broken, &options).unwrap();
    assert!(none.placements.is_empty() && none.why_none.is_some());
}

#[test]
fn resultants() {
    let mut options = ResultantOptions::default();
    options.certify = true;
    let p = expressions(&["x^2 - a", "x - b", "x^2 + 1"]);
    let plain = eliminate::resultant(&p[0], &p[1], &options).unwrap();
    assert_eq!(plain.polynomial.to_string(), "-a + b^2");
    let claim = proved(plain.certificate.as_ref().unwrap());
    assert!(matches!(claim, Claim::Resultant(claim) if claim.digest == plain.digest()));

    options.composition = eliminate::Composition::Composed;
    let composed = eliminate::composed_resultant(&p[0], &p[1], &p[2], None, &options).unwrap();
    assert_eq!(composed.polynomial.to_string(), "a^2 - 2*a*b + 2*a + b^2 - 2*b + 1");
    assert_eq!(composed.composition, Some(options.composition));
    let claim = proved(&composed.certificate.unwrap());
    assert!(matches!(claim, Claim::Resultant(claim) if claim.inner.is_some()));
}

#[test]
fn eliminate_and_explain() {
    let (system, options) = (heron(), Default::default());
    let found = eliminate::eliminate(&system, &options).unwrap();
    let formula = "16*S^2 + a^4 - 2*a^2*b^2 - 2*a^2*c^2 + b^4 - 2*b^2*c^2 + c^4";
    assert_eq!(found.factors[0].polynomial.to_string(), formula);
    let roles: Vec<_> = found.factors.iter().map(|factor| factor.role).collect();
    assert_eq!(roles, [Role::Eliminant, Role::Extraneous]);
    assert!(
        matches!(proved(&found.certificate), Claim::Elimination(c) if c.digest == found.digest)
    );
    assert_eq!(eliminate::explain(&system, &options).unwrap().bkk, Some(vec![2, 2, 4]));
    assert_eq!(eliminate::matrix(&system, &options).unwrap().matrix, [3, 3]);
}

#[test]
fn solvers() {
    let generated = solver::generate(&conics(), &Default::default()).unwrap();
    assert_eq!((generated.solutions, generated.template, generated.eigenproblem), (4, [3, 7], 4));
    let certificate = generated.solver.to_certificate();
    assert!(matches!(proved(&certificate), Claim::Template(claim) if claim.solutions == 4));
    let solver = solver::Solver::from_certificate(&certificate).unwrap();
    assert_eq!(solver.parameters(), ["a", "r"]);

    let mut options = solver::SolveOptions::default();
    let found = solver.solve(&[2.0, 5.0], &options).unwrap().solutions;
    let millionths: Vec<_> = found.iter().map(|one| (one.values[0][0] * 1e6).round()).collect();
    assert_eq!(millionths, [-2e6, -1e6, 1e6, 2e6]);
    assert_eq!(solver.solve(&[3.0, 1.0], &options).unwrap().solutions.len(), 4);
    options.real = true;
    assert_eq!(solver.solve(&[3.0, 1.0], &options).unwrap().solutions, []);

    let benchmark = solver.benchmark(20, 1, true);
    assert!(benchmark.instances == 20 && benchmark.relative.median < -12.0, "{benchmark:?}");
    assert_eq!(solver.to_action().to_solver().unwrap().solution_count(), 4);
    for language in [Language::Rust, Language::Cpp, Language::Python] {
        assert!(io::emit_solver(&solver, language, "conics").unwrap().contains("solve_real("));
    }

    let folder = tempfile::tempdir().unwrap();
    let data = folder.path().join("data.csv");
    fs::write(&data, "r,a\n5,2\n").unwrap();
    let instances = io::read_instances(data, solver.parameters()).unwrap();
    assert_eq!(instances.rows[0].values, Ok(vec![2.0, 5.0]));
    assert_eq!(instances.solve(&solver, &options, MEMORY).unwrap().rows()[0].1.solutions.len(), 4);
}

#[test]
fn reproduce() {
    let folder = tempfile::tempdir().unwrap();
    let list = artifact::List::published().only(&["k4"]).unwrap();
    let finished = std::cell::RefCell::new(Vec::new());
    let note = |one: &artifact::Finished| finished.borrow_mut().push(one.file.to_owned());
    let mut options = artifact::Options::default();
    options.finished = &note;
    let made = artifact::reproduce(&list, folder.path(), &options).unwrap();
    let entry = &made.circuits[0];
    assert_eq!((&*entry.summary.digest, entry.agrees_with_paper), (K4, Some(true)));
    let bytes = fs::read(folder.path().join(&entry.file)).unwrap();
    assert_eq!(blake3::hash(&bytes).to_string(), entry.blake3);
    assert_eq!(*finished.borrow(), ["k4.cert"]);
}

#[test]
fn readers() {
    assert_eq!(io::read_graph("12 13 14 23 24 34").unwrap(), graph("k4"));
    assert_eq!(io::parse_graph(&text("1 2\n1 3\n1 4\n2 3\n2 4\n3 4")).unwrap(), graph("k4"));
    assert_eq!(io::to_graph6(&graph("k4")), "C~");
    assert_eq!(io::parse_size("2K").unwrap(), 2048);
    assert_eq!(io::parse_rational("0.25").unwrap().to_string(), "1/4");
    assert_eq!(io::read_tree(fixture("trees/w4-roundabout.json")).unwrap().nodes().len(), 5);
    let template = fixture("certificates/template-v1.cert");
    let solver = io::read_solver(&template, MEMORY).unwrap();
    assert_eq!(solver.to_certificate(), io::read_certificate(template, MEMORY).unwrap());

    let folder = tempfile::tempdir().unwrap();
    let save = |content: &str| {
        let path = folder.path().join("input");
        let mut file = io::AtomicFile::create(&path).unwrap();
        file.write_all(content.as_bytes()).unwrap();
        file.commit().unwrap();
        path
    };
    assert_eq!(io::read_lengths(save(KITE), false).unwrap(), kite());
    assert_eq!(io::read_system(save("unknowns: x\nx = a")).unwrap().parameters(), ["a"]);
    let list = artifact::List::read(save("k4\n")).unwrap();
    assert_eq!(list, artifact::List::published().only(&["k4"]).unwrap());
}
