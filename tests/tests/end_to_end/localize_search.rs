//! `localize` misses no placement and invents none, judged by Newton's method.

use eliminant_tests::{Run, Sandbox};
use serde_json::Value;

use crate::localize_oracle::{Edges, Linkage, Points, Random, gap, laman_graphs, squared};

const PRISM: [[usize; 2]; 9] =
    [[0, 1], [0, 2], [1, 2], [3, 4], [3, 5], [4, 5], [0, 3], [1, 4], [2, 5]];
const K33: [[usize; 2]; 9] =
    [[0, 3], [0, 4], [0, 5], [1, 3], [1, 4], [1, 5], [2, 3], [2, 4], [2, 5]];

#[derive(Clone, Copy, PartialEq)]
enum Lengths {
    Generic,
    /// From a 4 by 4 grid, where equal bars and three points in a line are the rule.
    SmallGrid,
    AllEqual,
}

fn localize(file: &str, options: &[&str]) -> Run {
    Sandbox::new().eliminant_with_input(&[&["localize", "-", "--json"], options].concat(), file)
}

fn placements(report: &Value, n: usize) -> Vec<Points> {
    let point = |placement: &Value, v: usize| {
        [0, 1].map(|axis| placement[v.to_string()][axis].as_f64().unwrap())
    };
    let listed = report["placements"].as_array().unwrap().iter();
    listed.map(|placement| (0..n).map(|v| point(placement, v)).collect()).collect()
}

/// What is wrong with the answer for a linkage, if anything.
fn judge(
    linkage: &Linkage,
    planted: Option<&Points>,
    lengths: Lengths,
    starts: usize,
) -> Result<(), String> {
    let (size, random) = (linkage.size(), &mut Random(1));
    let run = localize(&linkage.file(), &["--squared"]);
    match run.code {
        Some(0 | 1) => {}
        Some(2) if run.stderr.contains("moves") && linkage.moves(planted, random) => return Ok(()),
        _ => return Err(run.to_string()),
    }
    let report: Value = serde_json::from_str(&run.stdout).unwrap();
    let listed = placements(&report, linkage.n);
    let lacks =
        |points: &Points, within: f64| listed.iter().all(|own| gap(own, points) > within * size);
    if let Some(false_one) = listed.iter().find(|own| linkage.misfit(own) > 1e-11) {
        return Err(format!("not a placement: {false_one:?}"));
    } else if (0..listed.len())
        .any(|i| listed[..i].iter().any(|own| gap(own, &listed[i]) < 1e-10 * size))
    {
        return Err("two placements are congruent".into());
    } else if planted.is_some_and(|planted| lacks(planted, 1e-11)) {
        return Err(format!("the planted placement is missing: {planted:?}"));
    } else if report["complete"] != true || listed.is_empty() != (run.code == Some(1)) {
        return Err(run.to_string());
    }
    // Past 7 vertices, the count for these very lengths may be unknown.
    let [complex, generic] = ["complex", "generic"].map(|count| report[count].as_u64());
    let too_few = |count: Option<u64>| count.is_some_and(|count| count < listed.len() as u64);
    let unknown = linkage.n <= 7 && complex.is_none();
    let differ = complex.zip(generic).is_some_and(|(complex, generic)| complex != generic);
    if too_few(complex) || too_few(generic) || (lengths == Lengths::Generic && (unknown || differ))
    {
        return Err(format!("{} real, {complex:?} complex, {generic:?} generic", listed.len()));
    }
    let roots: Vec<_> = (0..starts).filter_map(|_| linkage.random_root(random)).collect();
    if let Some(root) =
        roots.iter().find(|root| lacks(&root.points, if root.shaky { 0.02 } else { 1e-7 }))
    {
        return Err(format!("Newton's method found another placement: {:?}", root.points));
    } else if lengths == Lengths::Generic && roots.is_empty() {
        return Err("Newton's method found nothing, so it checked nothing".into());
    }
    Ok(())
}

fn sweep(sizes: &[usize], lengths: Lengths, seeds: std::ops::Range<u64>, starts: usize) {
    let mut failures = Vec::new();
    for &n in sizes {
        let graphs = laman_graphs(n);
        assert_eq!(graphs.len(), [1, 1, 3, 13, 70, 608][n - 3]);
        for seed in seeds.clone() {
            let mut random = Random(seed);
            for edges in &graphs {
                let points =
                    random.grid_points(n, if lengths == Lengths::Generic { 10_000 } else { 4 });
                let mut linkage = Linkage::planted(edges, &points);
                if lengths == Lengths::AllEqual {
                    linkage.bars.iter_mut().for_each(|bar| bar.1 = 1.0);
                }
                let planted = (lengths != Lengths::AllEqual).then_some(&points);
                if let Err(why) = judge(&linkage, planted, lengths, starts) {
                    failures.push(format!("{:?}\n{why}", linkage.file()));
                }
            }
        }
    }
    assert!(failures.is_empty(), "{} failures:\n{}", failures.len(), failures.join("\n"));
}

const UP_TO_7: [usize; 5] = [3, 4, 5, 6, 7];

#[test]
fn generic_lengths_up_to_7_vertices() {
    sweep(&UP_TO_7, Lengths::Generic, 0..1, 200);
}

#[test]
fn small_integer_coordinates_up_to_7_vertices() {
    sweep(&UP_TO_7, Lengths::SmallGrid, 0..1, 200);
}

#[test]
fn equal_bars_up_to_7_vertices() {
    sweep(&UP_TO_7, Lengths::AllEqual, 0..1, 200);
}

#[test]
#[ignore = "slow"]
fn more_lengths_and_starts_up_to_7_vertices() {
    sweep(&UP_TO_7, Lengths::SmallGrid, 1..6, 500);
    sweep(&UP_TO_7, Lengths::Generic, 1..3, 2000);
}

#[test]
#[ignore = "slow"]
fn generic_lengths_with_8_vertices() {
    sweep(&[8], Lengths::Generic, 0..1, 300);
}

#[test]
#[ignore = "slow"]
fn special_lengths_with_8_vertices() {
    sweep(&[8], Lengths::SmallGrid, 0..1, 200);
    sweep(&[8], Lengths::AllEqual, 0..1, 200);
}

#[test]
fn the_oracle_tells_a_flex_from_a_multiple_root() {
    // Two vertices on one spot leave a third free on its circle.
    let edges = [[0, 1], [0, 2], [1, 2], [1, 3], [2, 3], [0, 4], [3, 4]];
    let kite = vec![[0.0, 0.0], [1.0, 1.0], [1.0, -1.0], [2.0, 0.0], [1.0, 3.0]];
    assert!(Linkage::planted(&edges, &kite).moves(None, &mut Random(0)));
    let line: Points = [0.0, 1.0, 3.0, 7.0, 12.0].iter().map(|&x| [x, 0.0]).collect();
    assert!(!Linkage::planted(&edges, &line).moves(Some(&line), &mut Random(0)));
}

#[test]
fn the_prism_has_12_complex_placements_and_k33_has_8() {
    let points = Random(5).grid_points(6, 1000);
    for (edges, complex) in [(PRISM, 12), (K33, 8)] {
        let report = localize(&Linkage::planted(&edges, &points).file(), &["--squared"]).json();
        assert_eq!((&report["complex"], &report["certainty"]), (&complex.into(), &"proved".into()));
    }
}

/// A network in which each vertex has three earlier neighbours.
fn network(n: usize) -> (Edges, Points) {
    let (mut random, mut edges) = (Random(7), vec![[0, 1], [0, 2], [1, 2]]);
    for v in 3..n {
        let end = edges.len() + 3;
        while edges.len() < end {
            let edge = [random.below(v), v];
            if !edges.contains(&edge) {
                edges.push(edge);
            }
        }
    }
    (edges, random.grid_points(n, 100_000))
}

#[test]
fn a_network_of_200_vertices_has_one_placement() {
    let (edges, points) = network(200);
    let report = localize(&Linkage::planted(&edges, &points).file(), &["--squared"]).json();
    let listed = placements(&report, 200);
    assert_eq!(listed.len(), 1);
    assert!(gap(&listed[0], &points) < 1e-7);
}

#[test]
fn rounded_lengths_need_a_tolerance_and_anchors_fix_the_frame() {
    let (edges, points) = network(200);
    let row = |&[u, v]: &[usize; 2]| format!("{u} {v} {:.3}\n", squared(&points, [u, v]).sqrt());
    let file: String = edges.iter().map(row).collect();
    let exact = localize(&file, &[]);
    assert!(exact.code == Some(1) && exact.stderr.contains("--tolerance"), "{exact}");

    let anchors = [0, 70, 199].map(|v| format!("{v}={},{}", points[v][0], points[v][1])).join(";");
    let report = localize(&file, &["--tolerance", "0.01", "--anchors", &anchors]).json();
    let listed = placements(&report, 200);
    assert_eq!((listed.len(), &report["certainty"]), (1, &"fitted".into()));
    assert!(report["worst_residual"].as_f64().unwrap() < 0.01);
    for (&found, &planted) in listed[0].iter().zip(&points) {
        assert!(squared(&[found, planted], [0, 1]) < 1.0, "{found:?} for {planted:?}");
    }
}
