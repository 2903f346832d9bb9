//! `info`, `circuits` and `tree --all`: the answers that need no expansion.

use std::collections::BTreeSet;

use eliminant_tests::Sandbox;
use serde_json::{Value, json};

/// Every circuit on up to 7 vertices: connectivity, edges, and the degrees that Singular gave.
fn census() -> Vec<(u64, &'static str, u64, Vec<u64>)> {
    serde_json::from_str(include_str!("../../../fixtures/census.json")).unwrap()
}

/// The published circuits: name, terms, total degree.
const PUBLISHED: [(&str, u32, u64); 10] = [
    ("k4", 22, 3),
    ("w4", 843, 8),
    ("double-banana", 1_752, 8),
    ("w5", 273_123, 20),
    ("desargues+1", 658_175, 20),
    ("k33+1", 1_018_050, 18),
    ("banana+16", 1_053_933, 20),
    ("banana+56", 2_579_050, 20),
    ("banana8+45", 3_413_204, 20),
    ("banana8+56", 9_223_437, 20),
];

fn info(graph: &str) -> Value {
    Sandbox::new().eliminant_with_input(&["info", "-", "--json"], graph).json()
}

fn decompositions(graph: &str) -> Vec<Value> {
    let all = Sandbox::new().eliminant(&["tree", graph, "--all", "--json"]).json();
    all["decompositions"].as_array().unwrap().clone()
}

fn text(edges: impl IntoIterator<Item = [u64; 2]>) -> String {
    edges.into_iter().map(|[u, v]| format!("{u}-{v}")).collect::<Vec<_>>().join(",")
}

fn edges(list: &Value) -> BTreeSet<[u64; 2]> {
    serde_json::from_value(list.clone()).unwrap()
}

fn wheel(spokes: u64) -> String {
    text((1..=spokes).flat_map(|v| [[0, v], [v, v % spokes + 1]]))
}

#[test]
fn the_census_comes_out_under_other_labellings() {
    for (connectivity, graph, degree, edge_degrees) in census() {
        let mut estimates = BTreeSet::new();
        for factor in [1, 5, 17] {
            let label = |v: &str| v.parse::<u64>().unwrap() * factor % 23;
            let ends = graph.split(',').map(|edge| edge.split_once('-').unwrap());
            let ends: Vec<_> = ends.map(|(u, v)| [label(u), label(v)]).collect();
            let info = info(&text(ends.clone()));
            assert_eq!(info["connectivity"], connectivity, "{graph}");
            assert_eq!([&info["degree"], &info["degree_bound"]], [degree; 2], "{graph}");
            for ([u, v], &expected) in ends.iter().zip(&edge_degrees) {
                let variable = format!("x{}_{}", u.min(v), u.max(v));
                assert_eq!(info["edge_degrees"][variable], expected, "{graph}");
            }
            // The circuits of degree 20 or less are the published ones.
            let bytes = info["estimate"]["bytes"].as_f64().unwrap();
            assert!(if degree <= 20 { bytes < 2e8 } else { bytes > 1e11 }, "{graph}: {bytes}");
            estimates.insert(info["estimate"].to_string());
        }
        assert_eq!(estimates.len(), 1, "{graph}");
    }
}

#[test]
fn the_published_circuits_get_their_degree_and_nearly_their_terms() {
    for (name, terms, degree) in PUBLISHED {
        let info = info(name);
        assert_eq!(info["degree"], degree, "{name}");
        let ratio = info["estimate"]["terms"].as_f64().unwrap() / f64::from(terms);
        assert!(0.5 < ratio && ratio < 2.0, "{name}: {ratio}");
    }
}

#[test]
fn variables_are_in_numerical_order() {
    let run = Sandbox::new().eliminant(&["info", "2-9,2-10,2-11,9-10,9-11,10-11", "--json"]);
    insta::assert_snapshot!(run.success());
}

#[test]
fn each_kind_of_graph_reads_well() {
    let sandbox = Sandbox::new();
    let (large, huge) = (wheel(13), wheel(99));
    let graphs = [
        "desargues+1",
        "banana8+56",
        "12 13 23",
        "12 13 23 34 45 15 67",
        "12 13 14 23 24 34 15 25",
        "12 13 14 23 24 34 45",
        &large,
        &huge,
    ];
    insta::assert_snapshot!(graphs.map(|g| sandbox.eliminant(&["info", g]).success()).join("\n"));
}

#[test]
fn a_graph_that_is_no_circuit_is_no_error() {
    let kinds = |info: &Value| ["is_circuit", "is_rigid", "is_laman"].map(|key| info[key].clone());
    assert_eq!(kinds(&info("12 13 23")), [false, true, true]);
    let hinged = info("12 13 14 23 24 34 45");
    assert_eq!(kinds(&hinged), [false; 3]);
    assert_eq!(hinged["degrees_of_freedom"], 1);
    assert_eq!(hinged["rigid_parts"], json!([[1, 2, 3, 4], [4, 5]]));
    assert_eq!(text(edges(&hinged["circuit"])), "1-2,1-3,1-4,2-3,2-4,3-4");
}

#[test]
fn what_is_out_of_reach_is_null_with_a_reason() {
    let info = info(&wheel(99));
    for key in ["degree", "edge_degrees"] {
        assert_eq!(info.get(key), Some(&Value::Null));
        assert!(info["omitted"][key].as_str().unwrap().contains("100 vertices"));
    }
    assert_eq!(info["symmetries"], 198);
    assert!(info["degree_bound"].as_f64().unwrap() > 1e50);
    assert_eq!(info["estimate"]["terms"], Value::Null);

    let run = Sandbox::new().eliminant_with_input(&["info", "-"], wheel(2500)).success();
    assert!(run.contains("connectivity  not computed") && run.contains("a bound"), "{run}");
}

#[test]
fn circuits_are_counted_in_every_format() {
    let sandbox = Sandbox::new();
    for (n, count) in [("0", 0), ("3", 0), ("4", 1), ("5", 1), ("6", 4), ("7", 15), ("8", 109)] {
        for format in ["edges", "graph6"] {
            let lines = sandbox.eliminant(&["circuits", n, "--format", format]).success();
            assert_eq!(lines.lines().count(), count);
            let all = sandbox.eliminant(&["circuits", n, "--format", format, "--json"]).json();
            assert_eq!(all["count"], count);
            assert_eq!(all["circuits"].as_array().unwrap().len(), count);
        }
    }
    assert!(sandbox.eliminant(&["circuits", "12"]).failure(3).contains("at most 11"));
}

#[test]
fn listed_circuits_can_be_read_back() {
    for format in ["edges", "graph6"] {
        let lines = Sandbox::new().eliminant(&["circuits", "6", "--format", format]).success();
        let mut degrees: Vec<_> = lines.lines().map(|line| info(line)["degree"].as_u64()).collect();
        degrees.sort_unstable();
        assert_eq!(degrees, [8, 18, 20, 20].map(Some));
    }
}

/// Example 32 of Malić and Streinu.
#[test]
fn the_double_banana_has_resultants_of_degree_8_and_48() {
    let all = decompositions("double-banana");
    assert_eq!([&all[0]["degree"], &all[0]["edge"]], [&json!(8), &json!([1, 4])]);
    assert!(all.iter().any(|d| d["degree"] == 48 && d["edge"] == json!([3, 5])));
    let run = Sandbox::new().eliminant(&["tree", "double-banana", "--all"]);
    insta::assert_snapshot!(run.success());
}

/// Proposition 36 of Malić and Streinu.
#[test]
fn no_resultant_has_the_degree_of_k33_plus_one() {
    let circuit = edges(&info("k33+1")["circuit"]);
    let all = decompositions("k33+1");
    let degrees: Vec<_> = all.iter().map(|d| d["degree"].as_u64().unwrap()).collect();
    assert!(degrees.is_sorted() && degrees.contains(&48) && !degrees.contains(&18));
    for d in &all {
        assert_eq!(d["degree_is_bound"], false);
        let mut union = &edges(&d["left"]) | &edges(&d["right"]);
        assert!(union.remove(&serde_json::from_value::<[u64; 2]>(d["edge"].clone()).unwrap()));
        assert_eq!(union, circuit);
    }
}

#[test]
fn a_degree_that_is_a_bound_is_marked_and_holds() {
    let all = decompositions(&wheel(10));
    let bounded = all.iter().find(|d| d["degree_is_bound"] == true).unwrap();
    let variable = format!("x{}_{}", bounded["edge"][0], bounded["edge"][1]);
    let [[m, r], [n, s]] = ["left", "right"].map(|side| {
        let info = info(&text(edges(&bounded[side])));
        [&info["degree"], &info["edge_degrees"][&variable]].map(|d| d.as_u64().unwrap())
    });
    assert!(m * s + n * r - r * s <= bounded["degree"].as_u64().unwrap());
}

#[test]
fn all_decompositions_need_a_small_circuit_and_a_list() {
    let sandbox = Sandbox::new();
    assert!(decompositions("k4").is_empty());
    let refusal = |graph: &str, more: &[&str], code| {
        sandbox.eliminant(&[&["tree", graph, "--all"], more].concat()).failure(code)
    };
    assert!(refusal("12 13 23", &[], 2).contains("not a circuit"));
    assert!(refusal("w4", &["-o", "all.svg"], 2).contains("text or JSON"));
    assert!(refusal(&wheel(20), &[], 3).contains("at most 16"));
    assert!(sandbox.files().is_empty());
}
