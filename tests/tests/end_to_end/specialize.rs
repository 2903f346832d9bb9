//! `eliminant specialize`: the forms of `--set`, what it prints and what it refuses.

use eliminant_tests::{Run, Sandbox};
use insta::assert_snapshot;

fn specialize(arguments: &[&str]) -> Run {
    Sandbox::new().eliminant(&[&["specialize"], arguments].concat())
}

fn wheel(rim: u64) -> Vec<[u64; 2]> {
    (1..=rim).flat_map(|i| [[0, i], [i, i % rim + 1]]).collect()
}

/// The graph, and the squared lengths of all its edges but the first, on scattered points.
fn planted(edges: &[[u64; 2]]) -> [String; 2] {
    let point = |v: u64| [(v * v * 37 + v * 11) % 101, (v * v * v * 13 + v * 7) % 97];
    let length = |u, v| (0..2).map(|k| point(u)[k].abs_diff(point(v)[k]).pow(2)).sum::<u64>();
    let names: Vec<_> = edges.iter().map(|[u, v]| format!("{u}-{v}")).collect();
    let set: Vec<_> =
        edges[1..].iter().map(|&[u, v]| format!("{u}-{v}={}", length(u, v))).collect();
    [names.join(","), set.join(",")]
}

#[test]
fn results() {
    let square = "1-2=1,2-3=1,3-4=1,1-4=1";
    let k33 = "1-3=1,1-6=1,2-4=1,2-5=1,3-4=1,3-5=1,4-5=2,4-6=3,5-6=1";
    let cases: [&[&str]; 8] = [
        &["k4"],
        &["k4", "--set", square],
        &["k4", "--set", square, "--set", "1-3=2", "--json"],
        &["k4", "--set", square, "--set", "1-3=2,2-4=2"],
        &["k4", "--set", square, "--set", "1-3=2,2-4=3"],
        &["k4", "--set", square, "--set", "1-3=0"],
        &["w4", "--set", "1-5=1,2-5=1,3-5=1,4-5=1,1-2=3/2,2-3=0.25,3-4=-1"],
        &["k33+1", "--set", k33],
    ];
    assert_snapshot!(
        cases.map(|case| format!("{}\n{}", case.join(" "), specialize(case))).join("\n")
    );
}

#[test]
fn every_spelling_gives_one_result() {
    let plain = specialize(&["k4", "--set", "1-2=1/4,1-3=100"]).success();
    for set in ["2-1=0.25, x1_3 = 1e2,", "1-2=2/8;1-3=100;1-2=.25"] {
        assert_eq!(specialize(&["k4", "--set", set]).success(), plain, "{set}");
    }
}

#[test]
fn errors() {
    let sets = ["1-5=1", "1-2=1,2-1=2", "1-2", "1-2=0,5", "1-1=3", "12=3", "1-2=one", "1-2=1/0"];
    let mut messages = sets.map(|set| specialize(&["k4", "--set", set]).failure(2)).concat();
    messages += &specialize(&["1-2,2-3,1-3"]).failure(2);
    assert_snapshot!(messages);
}

#[test]
fn a_wheel_far_beyond_expanding_has_its_degree_on_any_threads() {
    let [graph, set] = planted(&wheel(10));
    let [one, three] =
        ["1", "3"].map(|n| specialize(&[&graph, "--set", &set, "--json", "--threads", n]).json());
    assert_eq!((&one["degree"], &one["probabilistic"]), (&256.into(), &false.into()));
    assert_eq!(one, three);
}

#[test]
fn jobs_beyond_reach_are_refused() {
    let ([large, set], [huge, _], [small, _]) =
        (planted(&wheel(25)), planted(&wheel(99)), planted(&wheel(6)));
    let cases: [&[&str]; 3] = [&[&large, "--set", &set], &[&huge], &[&small]];
    let refusal = |case: &[&str]| specialize(&[case, &["--max-memory", "1G"]].concat()).failure(3);
    assert_snapshot!(cases.map(refusal).concat());
}
