use std::time::Duration;

use eliminant::algebra::{System, parse_system};
use eliminant::base::{Cause, Context, Job, Place, Setting};
use eliminant::solver::{Bench, Emit, Generate, Instances, Language, Show, Solve, Solver};

use crate::{assert_cancellable, fault};

fn conics() -> System {
    parse_system("unknowns: x, y\nx^2 + y^2 = r\nx*y = a").unwrap()
}

fn solver() -> Solver {
    Context::default().run(Generate::new(&conics())).unwrap().solver
}

fn instances(count: u32) -> Instances {
    (0..count).map(|row| vec![2.0, f64::from(5 + row)]).collect()
}

fn bench(solver: &Solver) -> Bench<'_> {
    let mut job = Bench::new(solver);
    job.instances = 100;
    job
}

#[test]
fn the_jobs_can_be_cancelled() {
    let (system, solver, instances) = (conics(), solver(), instances(100));
    assert_cancellable(1000, || Generate::new(&system));
    assert_cancellable(100, || Solve::new(&solver, &instances));
    assert_cancellable(100, || bench(&solver));
    assert_cancellable(3, || Emit::new(&solver, Language::Rust));
}

#[test]
fn the_jobs_obey_the_bound() {
    fn assert_refused(job: impl Job) {
        let fault = fault(&Context::default().with_max_memory(200), job);
        assert_eq!(fault.cause(), Cause::Memory);
        assert!(fault.message().settings().any(|setting| setting == Setting::MaxMemory));
    }
    let solver = solver();
    assert_refused(Generate::new(&conics()));
    assert_refused(Solve::new(&solver, &instances(1)));
    assert_refused(bench(&solver));
    assert_refused(Emit::new(&solver, Language::Rust));
}

#[test]
fn a_bound_refuses_or_changes_nothing() {
    let (system, usual) = (conics(), solver().to_certificate());
    for threads in [1, 3] {
        let cx = Context::default().with_threads(threads).unwrap();
        let is_enough = |power: &u32| {
            let outcome = cx.clone().with_max_memory(1 << power).run(Generate::new(&system));
            match &outcome {
                Ok(found) => assert_eq!(found.solver.to_certificate(), usual),
                Err(fault) => assert_eq!(fault.cause(), Cause::Memory),
            }
            outcome.is_ok()
        };
        assert!((8..24).find(is_enough).is_some_and(|power| power > 14));
    }
}

#[test]
fn faults_have_their_causes() {
    let cx = Context::default();
    for (equations, cause) in [
        ("x*y = a", Cause::Degenerate),
        ("x = a\nx = b\ny = 1", Cause::Degenerate),
        ("x^101 = a\ny = 1", Cause::Size),
    ] {
        let system = parse_system(&format!("unknowns: x, y\n{equations}")).unwrap();
        assert_eq!(fault(&cx, Generate::new(&system)).cause(), cause, "{equations}");
    }

    let system = conics();
    let mut hurried = Generate::new(&system);
    hurried.time = Duration::ZERO;
    let late = fault(&cx, hurried);
    assert_eq!(late.cause(), Cause::Work);
    assert!(late.to_string().ends_with("raise `time`"));

    let solver = solver();
    let mut misnamed = Emit::new(&solver, Language::Cpp);
    misnamed.name = "class".into();
    assert_eq!(fault(&cx, misnamed).place(), Some(&Place::Setting(Setting::Name)));
    let short = Instances::from_iter([vec![1.0]]);
    assert_eq!(fault(&cx, Solve::new(&solver, &short)).cause(), Cause::Invalid);
}

#[test]
fn results_serialise_as_the_commands_print_them() {
    let (cx, solver) = (Context::default(), solver());
    let solved = cx.run(Solve::new(&solver, &instances(3))).unwrap();
    let mut printed = Vec::new();
    solved.write_json(&mut printed).unwrap();
    assert_eq!(serde_json::to_vec(&solved).unwrap(), printed.trim_ascii_end());
    let outline = cx.run(Show::new(&solver)).unwrap();
    assert_eq!(serde_json::to_value(&outline).unwrap(), outline.to_json());
}
