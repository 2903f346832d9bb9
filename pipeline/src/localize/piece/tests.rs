use std::sync::Arc;

use super::frame::Frame;
use super::{Link, Piece, Solution, Source, exact, solve};
use crate::algebra::Rational;
use crate::algebra::random::Sequence;
use crate::algebra::real::Ball;
use crate::base::Context;

const PRISM: &str = "01 12 02 34 45 35 03 14 25";
const K33: &str = "03 04 05 13 14 15 23 24 25";
/// The graphs on seven and eight vertices with the most placements.
const SEVEN: &str = "01 02 03 04 14 15 23 26 35 46 56";
const EIGHT: &str = "02 03 04 07 12 13 15 16 27 36 45 46 57";

fn edges(graph: &str) -> Vec<[usize; 2]> {
    let end = |edge: &str, at| usize::from_str_radix(&edge[at..=at], 36).unwrap();
    graph.split(' ').map(|edge| [end(edge, 0), end(edge, 1)]).collect()
}

fn with_lengths(graph: &str, squared: &[i64]) -> Vec<Link> {
    let bars = edges(graph).into_iter().zip(squared.iter().cycle());
    bars.map(|(ends, &d)| (ends, d.into())).collect()
}

fn distance(points: &[[i64; 2]], [a, b]: [usize; 2]) -> Rational {
    (0..2).map(|c| i128::from(points[a][c] - points[b][c]).pow(2)).sum::<i128>().into()
}

fn planted(graph: &str, points: &[[i64; 2]]) -> Vec<Link> {
    edges(graph).into_iter().map(|ends| (ends, distance(points, ends))).collect()
}

fn random_points(count: usize, range: u64, seed: u64) -> Vec<[i64; 2]> {
    let mut random = Sequence::new(seed);
    (0..count).map(|_| [(); 2].map(|()| random.below(range) as i64)).collect()
}

fn pairs(count: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..count).flat_map(|a| (0..a).map(move |b| [a, b]))
}

fn measured(points: &[[Ball; 2]], [a, b]: [usize; 2]) -> Ball {
    let [x, y] = [0, 1].map(|axis| &points[a][axis] - &points[b][axis]);
    &(&x * &x) + &(&y * &y)
}

fn coordinates(solution: &Solution, bits: u32) -> Vec<[Ball; 2]> {
    solution.points(bits, &Context::default()).unwrap()
}

fn congruent(one: &Solution, other: &Solution) -> bool {
    let (p, q) = (coordinates(one, 100), coordinates(other, 100));
    pairs(p.len()).all(|pair| measured(&p, pair).overlaps(&measured(&q, pair)))
}

/// The answer, after checking that its placements have the lengths and differ.
fn placed(count: usize, bars: &[Link]) -> (Option<u64>, Vec<Solution>, bool) {
    let Piece::Finite { complex, real, proved } = solve(count, bars, &Context::default()).unwrap()
    else {
        panic!("it moves")
    };
    for (at, solution) in real.iter().enumerate() {
        let points = coordinates(solution, 300);
        for (ends, squared) in bars {
            let miss = &measured(&points, *ends) - &Ball::from_rational(squared, 400);
            assert!(miss.contains_zero() && miss.radius_below(-150));
        }
        assert!(real[..at].iter().all(|other| !congruent(solution, other)));
    }
    (complex, real, proved)
}

fn is_planted(solution: &Solution, points: &[[i64; 2]]) -> bool {
    let found = coordinates(solution, 100);
    let expected = |pair| Ball::from_rational(&distance(points, pair), 200);
    pairs(points.len()).all(|pair| measured(&found, pair).overlaps(&expected(pair)))
}

/// The same, after checking that the planted placement is there once.
fn recovered(graph: &str, points: &[[i64; 2]]) -> (Option<u64>, Vec<Solution>, bool) {
    let answer = placed(points.len(), &planted(graph, points));
    assert_eq!(answer.1.iter().filter(|solution| is_planted(solution, points)).count(), 1);
    answer
}

fn moves(count: usize, bars: &[Link]) -> bool {
    matches!(solve(count, bars, &Context::default()).unwrap(), Piece::Moves)
}

#[test]
fn generic_lengths_give_the_generic_count_with_proof() {
    for (graph, count, expected) in [(PRISM, 6, 12), (K33, 6, 8), (SEVEN, 7, 28), (EIGHT, 8, 68)] {
        let (complex, _, proved) = recovered(graph, &random_points(count, 1 << 40, 7));
        assert_eq!((complex, proved), (Some(expected), true), "{graph}");
    }
}

#[test]
fn tracking_and_elimination_agree() {
    for (seed, (graph, count)) in (0..).zip([(PRISM, 6), (K33, 6), (PRISM, 6), (SEVEN, 7)]) {
        let bars = planted(graph, &random_points(count, 200, seed));
        let (complex, real, _) = placed(count, &bars);
        assert!(matches!(real[0].source, Source::Tracked(_)));
        let frame = Arc::new(Frame::new(count, &bars).unwrap());
        let points = exact::solve(&frame, &Context::default()).unwrap().unwrap();
        assert_eq!((points.complex, points.real.len()), (complex, real.len()));
        for root in points.real {
            let solution = Solution { frame: frame.clone(), source: Source::Exact(root) };
            assert!(real.iter().any(|other| congruent(&solution, other)));
        }
    }
}

#[test]
fn small_pieces() {
    assert!(recovered("01", &[[0, 0], [3, 1]]).1[0].is_collinear());
    assert!(!recovered("01 12 02", &[[0, 0], [3, 1], [1, 1]]).1[0].is_collinear());
    assert!(recovered("01 12 02", &[[0, 0], [3, 3], [1, 1]]).1[0].is_collinear());
    let (complex, real, proved) = placed(3, &with_lengths("01 12 02", &[1, 1, 9]));
    assert_eq!((complex, real.len(), proved), (Some(1), 0, true));
}

#[test]
fn redundant_bars_are_decided_exactly() {
    let (k4, points) = ("01 02 03 12 13 23", [[0, 0], [7, 1], [2, 5], [3, -4]]);
    let (complex, _, proved) = recovered(k4, &points);
    assert_eq!((complex, proved), (Some(1), true));
    let mut bars = planted(k4, &points);
    bars[5].1 += Rational::from_parts(1.into(), 10u128.pow(38).into());
    assert_eq!(placed(4, &bars).0, Some(0));
    assert_eq!(recovered(&format!("{K33} 01"), &random_points(6, 1000, 1)).1.len(), 1);
}

#[test]
fn multiple_roots_come_once() {
    // A flat triangle; six points on a circle; all the points on a line.
    let (complex, _, proved) = recovered(PRISM, &[[0, 0], [2, 0], [7, 0], [1, 5], [4, 9], [8, 3]]);
    assert_eq!((complex, proved), (Some(6), false));
    let conic = [[1, 8], [4, 7], [-7, 4], [8, -1], [-4, -7], [7, 4]];
    assert!(recovered(K33, &conic).0 < Some(8));
    let line = [0, 1, 5, 12, 25, 27].map(|x| [x, 0]);
    assert!(recovered(PRISM, &line).1.iter().any(Solution::is_collinear));
}

#[test]
fn zero_lengths_join_their_ends() {
    assert_eq!(recovered("01 12 02", &[[1, 1]; 3]).1.len(), 1);
    assert_eq!(placed(3, &with_lengths("01 12 02", &[0, 0, 1])).1.len(), 0);
    recovered(PRISM, &[[0, 0], [5, 1], [2, 7], [0, 0], [-4, 9], [8, 3]]);
    assert!(moves(4, &with_lengths("01 02 12 03 13", &[0, 1, 1, 4, 4])));
}

#[test]
fn motions_are_found() {
    assert!(moves(6, &with_lengths(PRISM, &[1])));
    assert!(moves(6, &with_lengths(K33, &[1])));
    assert!(moves(6, &planted(PRISM, &[[0, 0], [5, 1], [2, 7], [3, 4], [8, 5], [5, 11]])));
    // Dixon's mechanism: the two sides lie on perpendicular lines.
    assert!(moves(6, &planted(K33, &[[1, 0], [3, 0], [-7, 0], [0, 2], [0, 5], [0, -11]])));
}

#[test]
fn a_curve_may_have_a_short_arc_or_one_real_point_or_none() {
    // When 0 and 1 coincide, 4 turns about them, from 2 to 8 units away from 2. It is also tied to
    // 2 by a chain through 5, of about 2 units.
    let unit = 100_000_000i64;
    let chained = |slack: i64| {
        let lengths = [5, 5, 4, 4, 6, 3, 3, 1].map(|length: i64| (length * unit).pow(2));
        let last = (unit + slack).pow(2);
        with_lengths("02 12 03 13 23 04 14 45 25", &[&lengths[..], &[last]].concat())
    };
    assert!(moves(6, &chained(1)));
    for (slack, count) in [(0, 1), (-1, 0)] {
        let (complex, real, _) = placed(6, &chained(slack));
        assert_eq!((complex, real.len()), (None, count));
    }
}

#[test]
fn a_complex_curve_of_k33_has_one_real_point() {
    // With 0 and 5 together, one chain holds 4 within two units of them and another at least so far.
    let bars = with_lengths("01 02 03 15 25 35 14 24 34", &[1, 1, 9, 1, 1, 9, 1, 9, 9]);
    let (complex, real, proved) = placed(6, &bars);
    assert_eq!((complex, real.len(), proved), (None, 1, false));
}

#[test]
fn the_moser_spindle_has_equal_bars() {
    let (_, real, _) = placed(7, &with_lengths("01 02 12 13 23 04 05 45 46 56 36", &[1]));
    assert!(!real.is_empty());
}

#[test]
fn large_pieces_are_refused() {
    assert!(solve(40, &[], &Context::default()).is_err_and(|fault| fault.cause().is_limit()));
}
