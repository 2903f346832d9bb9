//! `eliminant distance`: the roots that placements attain, special lengths, and refusals.

use eliminant_tests::{Run, Sandbox};
use insta::assert_snapshot;

const RECTANGLE: &str = "1 2 3\n1 3 4\n2 3 5\n2 4 4\n3 4 3\n";

fn distance(lengths: &str, arguments: &[&str]) -> Run {
    Sandbox::new().eliminant_with_input(&[&["distance", "-"], arguments].concat(), lengths)
}

fn squared(points: &[[i64; 2]], u: usize, v: usize) -> i64 {
    (0..2).map(|axis| (points[u][axis] - points[v][axis]).pow(2)).sum()
}

/// The squared lengths of bars between points.
fn planted(points: &[[i64; 2]], bars: &[[usize; 2]]) -> String {
    bars.iter().map(|&[u, v]| format!("{u} {v} {}\n", squared(points, u, v))).collect()
}

fn values(run: Run) -> Vec<f64> {
    run.json()["values"].as_array().unwrap().iter().map(|value| value.as_f64().unwrap()).collect()
}

#[test]
fn results() {
    let rhombus = "left-hip knee 1\nleft-hip b 1\nknee b 1\nknee toe 1\nb toe 1\n";
    let braced = format!("{RECTANGLE}1 5 3\n2 5 6\n4 5 2\n");
    let runs = [
        distance(RECTANGLE, &["--pair", "1-4"]),
        distance(RECTANGLE, &["--pair", "4,1", "--json", "--digits", "3"]),
        distance(RECTANGLE, &["--pair", "2-3"]),
        distance(rhombus, &["--pair", "left-hip-toe", "--digits", "60"]),
        distance(rhombus, &["--pair", "toe,left-hip", "--squared", "--json"]),
        distance(&braced, &["--pair", "1-4"]),
        distance("1 2 1\n1 3 1\n2 3 5\n2 4 4\n3 4 3\n", &["--pair", "1-4"]),
    ];
    assert_snapshot!(runs.map(|run| run.to_string()).join("\n"));
}

#[test]
fn a_planted_distance_is_among_the_values() {
    let points = [[0, 0], [9, 1], [4, 8], [-3, 14], [13, -6], [17, 11]];
    let prism = [[0, 1], [1, 2], [0, 2], [3, 4], [4, 5], [3, 5], [0, 3], [1, 4], [2, 5]];
    let k33 = [[0, 3], [0, 4], [0, 5], [1, 3], [1, 4], [1, 5], [2, 3], [2, 4], [2, 5]];
    for (bars, [u, v]) in [(prism, [0, 4]), (k33, [0, 1])] {
        let pair = format!("{u}-{v}");
        let found =
            values(distance(&planted(&points, &bars), &["--pair", &pair, "--squared", "--json"]));
        assert!(found.contains(&(squared(&points, u, v) as f64)), "{found:?}");
        assert!(found.len() > 1 && found.is_sorted_by(|a, b| a < b), "{found:?}");
    }
}

#[test]
fn a_redundant_network_gives_one_distance_near_and_far() {
    let points: Vec<_> = (0..60).map(|v| [7 * v + v * v % 11, v * v * v % 31]).collect();
    let bars: Vec<_> =
        (1..60_usize).flat_map(|v| (v.saturating_sub(3)..v).map(move |u| [u, v])).collect();
    for [u, v] in [[20, 24], [0, 59]] {
        let pair = format!("{u}-{v}");
        let run = distance(&planted(&points, &bars), &["--pair", &pair, "--squared", "--json"]);
        assert_eq!(values(run), [squared(&points, u, v) as f64]);
    }
}

/// Vertices 1 and 2 coincide, so 0 and 3 turn freely about them in the smallest circuit.
#[test]
fn a_circuit_that_vanishes_is_replaced() {
    let points = [[3, 4], [0, 0], [0, 0], [5, -1], [-2, 7]];
    let bars = [[0, 1], [0, 2], [1, 2], [1, 3], [2, 3], [0, 4], [1, 4], [3, 4]];
    let run = distance(&planted(&points, &bars), &["--pair", "0-3", "--squared"]);
    assert!(run.stdout.contains(" 29.0000000000000\n"), "{run}");
    assert_snapshot!(run);
}

#[test]
fn parts_hinged_elsewhere_must_have_a_placement() {
    let with = |bars: &str| distance(&format!("{RECTANGLE}{bars}"), &["--pair", "1-4", "--json"]);
    assert_eq!(values(with("4 5 1\n4 6 1\n5 6 1\n6 7 9\n")), [1.4, 5.0]);
    let impossible = with("4 5 1\n4 6 1\n5 6 3\n");
    assert!(
        impossible.code == Some(1) && impossible.stdout.contains("\"values\":[]"),
        "{impossible}"
    );
}

#[test]
fn errors() {
    let pairs = ["1-9", "1-1", "14"].map(|pair| distance(RECTANGLE, &["--pair", pair]));
    let others = [
        distance("1 2 1\n2 3 1\n3 4 1\n1 4 1\n", &["--pair", "1-3"]),
        distance(&format!("{RECTANGLE}1 5 1\n5 6 1\n4 6 1\n"), &["--pair", "1-4"]),
        distance("1 2 1\n1 3 1\n2 3 0\n2 4 1\n3 4 1\n", &["--pair", "1-4"]),
        distance("a b-c 1\na-b c 1\n", &["--pair", "a-b-c"]),
    ];
    assert_snapshot!(pairs.into_iter().chain(others).map(|run| run.failure(2)).collect::<String>());
}
