//! `compute --formula`, with the checker's verdict on each, and what other commands make of one.

use std::process::{Command, Stdio};

use eliminant_tests::{Run, Sandbox, fixture};
use serde_json::Value;

use crate::export::find;
use crate::published::PUBLISHED;

const WHEEL_6: &str = "1-2,1-6,1-7,2-3,2-7,3-4,3-7,4-5,4-7,5-6,5-7,6-7";
const K34: &str = "14 15 16 17 24 25 26 27 34 35 36 37";

fn wheel(spokes: u64) -> String {
    (1..=spokes).map(|v| format!("0-{v} {v}-{} ", v % spokes + 1)).collect()
}

fn circuits(vertices: &str) -> Vec<String> {
    Sandbox::new().eliminant(&["circuits", vertices]).success().lines().map(From::from).collect()
}

/// No single resultant gives its polynomial, and its operands need no large step.
fn two_roots() -> String {
    circuits("7").swap_remove(6)
}

fn with_formula(graph: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.eliminant(&["compute", graph, "--formula", "-o", "f.cert"]).success();
    sandbox
}

/// The record of a formula that the checker has verified, with the degree that `info` gives.
fn verified(graph: &str) -> Option<Value> {
    let sandbox = Sandbox::new();
    let run = sandbox.eliminant(&["compute", graph, "--formula", "-o", "f.cert", "--json"]);
    if run.code == Some(3) {
        assert!(sandbox.files().is_empty());
        return None;
    }
    let (found, checked) = (run.json(), sandbox.check(&["f.cert", "--json"]).json());
    assert_eq!(checked["verdict"], "verified", "{graph}");
    assert_eq!((&found["circuit"], &found["degree"]), (&checked["circuit"], &checked["degree"]));
    assert_eq!(found["degree"], sandbox.eliminant(&["info", graph, "--json"]).json()["degree"]);
    // An expanded step can be hundreds of megabytes of JSON.
    if sandbox.read("f.cert").len() > 100_000 {
        return Some(found);
    }
    Some(sandbox.eliminant(&["convert", "f.cert", "-"]).json()["certificate"]["formula"].take())
}

fn length(record: &Value, key: &str) -> usize {
    record[key].as_array().unwrap().len()
}

#[test]
fn the_published_circuits_have_formulas() {
    for (name, _, degree, ..) in PUBLISHED.into_iter().filter(|row| row.0 != "k33+1") {
        let formula = verified(name).unwrap();
        assert_eq!((&formula["degree"], length(&formula, "roots")), (&degree.into(), 1), "{name}");
    }
}

#[test]
fn wheels_are_halved() {
    for (spokes, degree) in [(6, 48), (7, 112), (8, 256)] {
        assert_eq!(verified(&wheel(spokes)).unwrap()["degree"], degree);
    }
    let six = verified(WHEEL_6).unwrap();
    assert_eq!(six["resultants"][2]["degrees"], Value::from([4, 4]));
}

#[test]
fn several_roots_do_where_one_does_not() {
    assert!(length(&verified(&two_roots()).unwrap(), "roots") > 1);
}

#[test]
fn labels_do_not_matter() {
    let odd = "70-9,70-11,70-5,9-1000,9-5,1000-2,1000-5,2-33,2-5,33-11,33-5,11-5";
    assert_eq!(verified(odd).unwrap()["degree"], 48);
}

#[test]
fn threads_do_not_matter() {
    for graph in [wheel(7), two_roots()] {
        let sandbox = with_formula(&graph);
        for threads in ["1", "3"] {
            let line = ["compute", &graph, "--formula", "--threads", threads, "-o", "g.cert"];
            sandbox.eliminant(&line).success();
            assert!(sandbox.read("f.cert") == sandbox.read("g.cert"));
        }
    }
}

#[test]
#[ignore = "slow"]
fn expanded_operands_and_large_wheels() {
    for (graph, degree) in [("k33+1", 18), (K34, 39), (&wheel(9), 576)] {
        assert_eq!(verified(graph).unwrap()["degree"], degree);
    }
}

/// How many of some circuits get a formula that the checker verifies.
fn census(circuits: Vec<String>) -> usize {
    let found = circuits.iter().filter_map(|circuit| verified(circuit)).count();
    println!("{found} of {} circuits have a verified formula", circuits.len());
    found
}

#[test]
#[ignore = "slow"]
fn the_census_on_7_vertices() {
    assert_eq!(census(circuits("7")), 15);
}

#[test]
#[ignore = "slow"]
fn the_census_on_8_vertices() {
    assert!(census(circuits("8")) > 53);
}

#[test]
#[ignore = "slow"]
fn the_census_on_9_vertices() {
    // Looking for several roots would take hours.
    let info = |graph: &String| Sandbox::new().eliminant(&["info", graph, "--json"]).json();
    let single = circuits("9").into_iter().filter(|graph| info(graph)["has_formula"] == true);
    assert!(census(single.collect()) > 294);
}

#[test]
fn refusals() {
    let sandbox = Sandbox::new();
    let refuse = |arguments: &[&str], code, part: &str| {
        let run = sandbox.eliminant(&[&["compute", "--formula", "-o", "f"], arguments].concat());
        let why = run.failure(code);
        assert!(why.contains(part), "{why}");
    };
    refuse(&["12 13 23"], 2, "not a circuit");
    refuse(&["w4", "--method", "cas"], 2, "--method");
    refuse(&["w4", "--tree", "tree.json"], 2, "--tree");
    refuse(&[&wheel(13)], 3, "3-connected piece");
    refuse(&[&wheel(99)], 3, "100 vertices");
    refuse(&[&wheel(9), "--max-memory", "1MB"], 3, "--max-memory");
    assert!(sandbox.files().is_empty());
}

#[test]
fn compute_and_info_point_to_a_formula() {
    let sandbox = Sandbox::new();
    let refusal = |graph| sandbox.eliminant(&["compute", graph, "--max-memory", "1GB"]).failure(3);
    let info = |graph| sandbox.eliminant(&["info", graph, "--json"]).json();
    assert!(["--formula", "eliminant expand"].iter().all(|it| refusal(WHEEL_6).contains(it)));
    assert!(refusal(K34).contains("--formula") && !refusal(K34).contains("eliminant expand"));
    assert_eq!(info(WHEEL_6)["has_formula"], true);
    assert_eq!(info(K34).get("has_formula"), Some(&Value::Null));
    assert!(info(K34)["omitted"]["has_formula"].is_string());
    let seven = circuits("7");
    assert_eq!(seven.iter().filter(|graph| info(graph)["has_formula"] == true).count(), 10);
}

#[test]
fn the_stored_formula_keeps_opening() {
    let sandbox = Sandbox::new();
    let [binary, json] =
        ["cert", "json"].map(|end| fixture(&format!("certificates/formula-v1.{end}")));
    for file in [&binary, &json] {
        let checked = sandbox.check(&[file, "--json"]).json();
        assert_eq!((&checked["verdict"], &checked["degree"]), (&"verified".into(), &48.into()));
    }
    sandbox.eliminant(&["convert", &json, "back.cert"]).success();
    assert!(sandbox.read("back.cert") == std::fs::read(binary).unwrap());
}

#[test]
fn other_commands_say_what_it_is() {
    let sandbox = with_formula("w4");
    for line in [
        &["verify", "f.cert"][..],
        &["solver", "show", "f.cert"],
        &["export", "f.cert", "--format", "membership"],
        &["export", "f.cert", "--format", "maple", "--unexpanded"],
        &["export", &fixture("certificates/circuit-v1.cert"), "-o", "p.py", "--unexpanded"],
    ] {
        let why = sandbox.eliminant(line).failure(2);
        assert!(why.contains("formula"), "{why}");
    }
    assert_eq!(sandbox.files(), ["f.cert"]);
}

#[test]
fn a_malformed_formula_is_not_exported() {
    let sandbox = with_formula("w4");
    let honest = sandbox.eliminant(&["convert", "f.cert", "-"]).json();
    for (place, value) in [
        ("resultants/0/left", Value::from(2)),
        ("roots/0", u64::MAX.into()),
        ("expanded/0/leaf/polynomial/variables/0", "quit".into()),
    ] {
        let mut forged = honest.clone();
        *forged.pointer_mut(&format!("/certificate/formula/{place}")).unwrap() = value;
        sandbox.write("forged.json", forged.to_string());
        let run = sandbox.eliminant(&["export", "forged.json", "--unexpanded", "-o", "p.sing"]);
        assert!(run.failure(2).contains("malformed"));
    }
}

#[test]
fn the_streamed_expansion_is_that_of_compute() {
    for name in ["k4", "w4", "double-banana"] {
        let sandbox = with_formula(name);
        sandbox.eliminant(&["compute", name, "-o", "c.cert"]).success();
        for format in "terms text json latex mathematica maple singular m2 sage sympy".split(' ') {
            let export = |file| sandbox.eliminant(&["export", file, "--format", format]).success();
            assert!(export("f.cert") == export("c.cert"), "{name} as {format}");
        }
    }
}

/// What a script prints beside `f.END`, a formula, and `p.END`, the 4-wheel's polynomial.
fn evaluate(graph: &str, end: &str, command: &[&str], script: &str) -> String {
    let sandbox = with_formula(graph);
    sandbox.eliminant(&["export", "f.cert", "--unexpanded", "-o", &format!("f.{end}")]).success();
    let wheel = fixture("certificates/circuit-v1.cert");
    sandbox.eliminant(&["export", &wheel, "-o", &format!("p.{end}")]).success();
    sandbox.write("script", script);
    let mut program = Command::new(command[0]);
    program.args(&command[1..]).arg("script").current_dir(sandbox.path(".")).stdin(Stdio::null());
    Run::from(program.output().unwrap()).success()
}

/// The 6-wheel on the points (k, k²), and a line.
const PLANAR: &str = "10, 1250, 2340, 26, 2050, 50, 1616, 82, 1098, 122, 580, 170";
const LINE: &str =
    "t+1, 2*t+7, 5*t-3, 3*t+2, 7*t+4, 11*t+9, 4*t-5, 13*t+6, 6*t+1, 17*t-8, 9*t+5, 19*t+3";

#[test]
fn singular_evaluates_a_formula() {
    let Some(singular) = find("Singular", &["Singular"], &["-q", "-c", "quit;"]) else { return };
    let print = |graph: &str, script: &str| {
        evaluate(graph, "sing", &[singular, "-q"], &format!("{script} quit;"))
    };
    // A length of 0 makes a leading coefficient vanish.
    let same = r#"< "p.sing"; def P = R; kill R; < "f.sing"; poly p = imap(P, p);
        poly c = formula(edges) / p; deg(c);
        for (int k = 1; k <= 8; k++) {
          ideal at = edges; at[k] = 0; formula(at) == c * subst(p, var(k), 0); kill at;
        }"#;
    assert_eq!(print("w4", same), format!("0\n{}", "1\n".repeat(8)));
    let line = format!(r#"< "f.sing"; deg(formula(ideal({LINE})));"#);
    assert_eq!(print(WHEEL_6, &format!("{line} formula(ideal({PLANAR}));")), "48\n0\n");
    assert_eq!(print(&two_roots(), &line), "48\n");
}

#[test]
fn sympy_evaluates_a_formula() {
    let candidates = ["python3", "/usr/bin/python3"];
    let Some(python) = find("SymPy", &candidates, &["-c", "import sympy"]) else { return };
    let print = |graph, script: &str| evaluate(graph, "py", &[python, "-B"], script);
    let same = "from f import edges, formula\nfrom p import p\nfrom sympy import Integer\n\
        points = [[Integer((i != k) * (i * i + 2)) for i in range(8)] for k in range(9)]\n\
        print(len({formula(at) / p.xreplace(dict(zip(edges, at))) for at in points}))";
    assert_eq!(print("w4", same), "1\n");
    let planar = format!(
        "from f import formula\nat = [{PLANAR}]\nprint(formula(at), formula([11] + at[1:]) != 0)"
    );
    assert_eq!(print(WHEEL_6, &planar), "0 True\n");
}
