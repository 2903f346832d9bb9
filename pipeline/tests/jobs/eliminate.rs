use eliminant::algebra::{RationalPoly, System, parse_system, read_expressions};
use eliminant::base::{Cause, Context, Fault, Place, Setting};
use eliminant::eliminate::{Composition, Eliminate, Explain, Method, PrintMatrix, TakeResultant};

use crate::{assert_cancellable, fault};

const K4: &str = include_str!("../../../examples/eliminate/k4.txt");

fn system(text: &str) -> System {
    parse_system(text).unwrap()
}

fn operands(texts: &[&str]) -> Vec<RationalPoly> {
    read_expressions(texts, "x", &Context::default()).unwrap()
}

fn assert_names(fault: Fault, cause: Cause, setting: Setting) {
    assert_eq!(fault.cause(), cause, "{fault}");
    assert!(fault.message().settings().any(|named| named == setting), "{fault}");
}

#[test]
fn every_job_can_be_cancelled() {
    let k4 = system(K4);
    assert_cancellable(200, || Eliminate::new(&k4));
    assert_cancellable(200, || modulo(&k4, 3));
    assert_cancellable(20, || Explain::new(Eliminate::new(&k4)));
    assert_cancellable(50, || PrintMatrix::new(Eliminate::new(&k4)));
    let p = operands(&["(x + a)^5 + b*x", "(x - b)^4 + a", "x^2 + a*x + 1"]);
    for method in [Composition::Composed, Composition::Expanded] {
        assert_cancellable(50, || {
            let mut job = TakeResultant::new(&p[0], &p[1]);
            (job.inner, job.method, job.certify) = (vec![&p[2]], method, true);
            job
        });
    }
}

fn modulo(system: &System, prime: u64) -> Eliminate<'_> {
    let mut job = Eliminate::new(system);
    job.modulus = Some(prime);
    job
}

#[test]
fn every_job_obeys_the_bound() {
    let cx = Context::default().with_max_memory(100_000);
    // The equations are short, and the matrices are not.
    let wide = system("unknowns: x, y\nx^15 + a\ny^15 + b\nx^15*y^15 + x + c");
    let job = Eliminate::new(&wide);
    let p = operands(&["(x + a + b)^6 + c", "(x + c)^6 + d*x + e"]);
    for fault in [
        fault(&cx, Explain::new(job.clone())),
        fault(&cx, PrintMatrix::new(job.clone())),
        fault(&cx, job),
        fault(&cx, TakeResultant::new(&p[0], &p[1])),
    ] {
        assert_names(fault, Cause::Memory, Setting::MaxMemory);
    }
}

#[test]
fn faults_have_causes_and_places() {
    let cx = Context::default();
    for text in ["unknowns: x, y\nx + y = a", "unknowns: x\n(x - a)*(x + 1)\n(x - a)*(x + 2)"] {
        assert_eq!(fault(&cx, Eliminate::new(&system(text))).cause(), Cause::Degenerate);
    }
    let (cusp, p) = (system("unknowns: t\nx = t^2\ny = t^3"), operands(&["x", "x + a"]));
    let (mut order, mut monomial) = (Eliminate::new(&cusp), Eliminate::new(&cusp));
    (order.order, monomial.monomial) = (Some(vec!["s".into()]), Some("t^-1".into()));
    let mut plain = TakeResultant::new(&p[0], &p[1]);
    plain.method = Composition::Composed;
    for (fault, setting) in [
        (fault(&cx, order), Setting::Order),
        (fault(&cx, monomial), Setting::Monomial),
        (fault(&cx, modulo(&cusp, 6)), Setting::Modulus),
        (fault(&cx, plain), Setting::Inner),
    ] {
        assert_eq!(fault.cause(), Cause::Invalid);
        assert_eq!(fault.place(), Some(&Place::Setting(setting)));
    }
}

#[test]
fn an_explanation_has_the_size_of_the_chosen_matrix() {
    let cusp = system("unknowns: t\nx = t^2\ny = t^3");
    let mut job = Eliminate::new(&cusp);
    job.method = Method::DixonMultiplier;
    let json = serde_json::to_value(Context::default().run(Explain::new(job)).unwrap()).unwrap();
    assert_eq!(json["matrix"], serde_json::json!([5, 5]));
}
