//! Planted configurations of every shape, and lengths of every special kind.

use super::distance::values::attained;
use super::{Anchor, Bar, Certainty, Framework, Localization, Localize, Placement, decimal, piece};
use crate::algebra::random::Sequence;
use crate::algebra::real::Ball;
use crate::algebra::{Integer, Rational};
use crate::base::{Cause, Context, Result};
use crate::rigidity::realizations::count_realizations;

type Edges = Vec<[usize; 2]>;

const PRISM: [[usize; 2]; 9] =
    [[0, 1], [1, 2], [0, 2], [3, 4], [4, 5], [3, 5], [0, 3], [1, 4], [2, 5]];

fn framework(bars: impl IntoIterator<Item = ([usize; 2], Rational)>) -> Framework {
    let named: Vec<_> =
        bars.into_iter().map(|(ends, squared)| (ends.map(|v| v.to_string()), squared)).collect();
    let rows = named
        .iter()
        .zip(1..)
        .map(|(([a, b], squared), row)| ([&a[..], &b[..]], squared.clone(), row));
    Framework::from_bars(&rows.collect::<Vec<_>>()).unwrap()
}

fn squares(bars: &[(usize, usize, i64)]) -> Framework {
    framework(bars.iter().map(|&(u, v, squared)| ([u, v], squared.into())))
}

fn quadrance(points: &[[i64; 2]], [u, v]: [usize; 2]) -> i64 {
    (0..2).map(|i| (points[u][i] - points[v][i]).pow(2)).sum()
}

fn planted(edges: &[[usize; 2]], points: &[[i64; 2]]) -> Framework {
    framework(edges.iter().map(|&ends| (ends, quadrance(points, ends).into())))
}

/// Each length is off by up to `noise`.
fn measured(edges: &[[usize; 2]], points: &[[i64; 2]], noise: f64) -> Framework {
    let mut random = Sequence::new(7);
    framework(edges.iter().map(|&ends| {
        let error = noise * (random.below(2001) as f64 / 1000.0 - 1.0);
        let length = (quadrance(points, ends) as f64).sqrt() + error;
        (ends, (Rational::from((length * 1e9) as i64) / Rational::from(1_000_000_000)).sqr())
    }))
}

fn scatter(edges: &[[usize; 2]], side: u64, seed: u64) -> Vec<[i64; 2]> {
    let mut random = Sequence::new(seed);
    let order = edges.iter().flatten().max().unwrap() + 1;
    (0..order).map(|_| [(); 2].map(|()| random.below(side) as i64)).collect()
}

/// Adds vertices up to `order`, each on so many of the `window` vertices before it.
fn grow(mut edges: Edges, order: usize, bars: usize, window: usize, seed: u64) -> Edges {
    let mut random = Sequence::new(seed);
    for v in edges.iter().flatten().max().unwrap() + 1..order {
        let mut earlier = Vec::from_iter(v.saturating_sub(window)..v);
        for _ in 0..bars.min(v) {
            edges.push([earlier.swap_remove(random.below(earlier.len() as u64) as usize), v]);
        }
    }
    edges
}

/// Each vertex on three earlier ones, with the labels shuffled.
fn network(order: usize, window: usize, seed: u64) -> Edges {
    let edges = grow(vec![[0, 1]], order, 3, window, seed);
    edges.iter().map(|ends| ends.map(|v| (v * 7919 + 5) % order)).collect()
}

/// Each new vertex splits an edge.
fn laman(order: usize, seed: u64) -> Edges {
    let mut random = Sequence::new(seed);
    let mut edges = vec![[0, 1], [0, 2], [1, 2]];
    for v in 3..order {
        let [a, b] = edges.swap_remove(random.below(edges.len() as u64) as usize);
        let others: Vec<_> = (0..v).filter(|&u| u != a && u != b).collect();
        edges.extend([[a, v], [b, v], [others[random.below(others.len() as u64) as usize], v]]);
    }
    edges
}

/// Adds a copy of a graph. Each `shared` pair is a vertex of the copy and the one that it becomes.
fn attach(mut edges: Edges, other: &[[usize; 2]], shared: &[(usize, usize)]) -> Edges {
    let next = edges.iter().flatten().max().unwrap() + 1;
    let label = |v: usize| match shared.iter().find(|pair| pair.0 == v) {
        Some(pair) => pair.1,
        None => next + v - shared.iter().filter(|pair| pair.0 < v).count(),
    };
    edges.extend(other.iter().map(|ends| ends.map(label)));
    edges
}

fn apart(points: &[[f64; 2]], u: usize, v: usize) -> f64 {
    (points[u][0] - points[v][0]).hypot(points[u][1] - points[v][1])
}

fn congruent(a: &[[f64; 2]], b: &[[f64; 2]], within: f64) -> bool {
    (0..a.len()).all(|u| (0..u.min(20)).all(|v| (apart(a, u, v) - apart(b, u, v)).abs() <= within))
}

fn holds(found: &Localization, points: &[[i64; 2]], within: f64) -> bool {
    let points: Vec<_> = points.iter().map(|p| p.map(|x| x as f64)).collect();
    found.placements.iter().any(|placement| congruent(&placement.points, &points, within))
}

fn localize(job: Localize) -> Result<Localization> {
    Ok(Context::default().run(job)?.found)
}

/// Checks that every placement has the lengths and is listed once.
fn checked(job: Localize) -> Localization {
    let found = localize(job.clone()).unwrap();
    for (i, Placement { points, .. }) in found.placements.iter().enumerate() {
        for Bar { ends: [u, v], squared, .. } in job.framework.bars() {
            let misfit = apart(points, *u, *v) - squared.to_f64().value().sqrt();
            assert!(misfit.abs() <= job.tolerance.unwrap_or(1e-8), "{u}-{v} is off by {misfit}");
        }
        let twice =
            found.placements[..i].iter().any(|other| congruent(points, &other.points, 1e-9));
        assert!(!twice || !job.anchors.is_empty(), "a placement is listed twice");
    }
    found
}

fn exact(framework: &Framework) -> Localization {
    checked(Localize::new(framework))
}

fn tolerant(framework: &Framework, tolerance: f64) -> Localization {
    checked(Localize { tolerance: Some(tolerance), ..Localize::new(framework) })
}

/// Both kinds of arithmetic find the planted points, and as many placements as each other.
fn recovers(edges: &[[usize; 2]], seed: u64) -> Localization {
    let points = scatter(edges, 1000, seed);
    let framework = planted(edges, &points);
    let (found, fitted) = (exact(&framework), tolerant(&framework, 1e-7));
    assert!(found.complete && holds(&found, &points, 1e-8), "{edges:?}, seed {seed}");
    assert!(holds(&fitted, &points, 1e-4), "fitted: {edges:?}, seed {seed}");
    assert_eq!(found.placements.len(), fitted.placements.len(), "{edges:?}, seed {seed}");
    found
}

fn refusal(job: Localize, cause: Cause) -> String {
    match localize(job) {
        Err(fault) if fault.cause() == cause => fault.to_string(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn prism_and_k33_have_their_counts() {
    let k33: Edges = (0..9).map(|i| [i / 3, 3 + i % 3]).collect();
    for (edges, count) in [(&PRISM[..], 12), (&k33, 8)] {
        let found = recovers(edges, 1);
        assert_eq!((found.complex, found.generic), (Some(count.into()), Some(count.into())));
        assert_eq!(found.certainty, Certainty::Proved);
    }
}

#[test]
fn random_laman_graphs_are_recovered_and_counted() {
    for seed in 0..15 {
        let edges = laman(7 + seed as usize % 3, seed);
        let found = recovers(&edges, seed);
        let graph = planted(&edges, &scatter(&edges, 9, 0)).graph();
        let count = Integer::from(count_realizations(&graph, &Context::default()).unwrap());
        assert!(found.generic.is_none_or(|generic| generic == count), "{edges:?}");
        assert!(found.complex.is_none_or(|complex| complex == count), "{edges:?}");
    }
}

#[test]
fn networks_are_proved_unique() {
    for (order, window) in [(200, 200), (200, 3), (300, 10)] {
        let found = recovers(&network(order, window, 3), 4);
        assert_eq!((found.placements.len(), found.certainty), (1, Certainty::Proved));
    }
}

#[test]
fn networks_on_a_small_grid_survive_lines_and_coincidences() {
    for seed in 0..20 {
        let edges = network(40, 40, seed);
        let points = scatter(&edges, 12, seed);
        match localize(Localize::new(&planted(&edges, &points))) {
            Ok(found) => assert!(holds(&found, &points, 1e-9), "seed {seed}"),
            Err(error) => panic!("seed {seed}: {error}"),
        }
    }
}

#[test]
fn parts_are_solved_apart() {
    let on_a_bar = attach(PRISM.into(), &PRISM[1..], &[(0, 3), (1, 4)]);
    let found = recovers(&on_a_bar, 2);
    assert_eq!((found.complex, found.certainty), (Some(288.into()), Certainty::Proved));

    recovers(&attach(PRISM.into(), &PRISM, &[(0, 0), (4, 4)]), 2);
    let decorated = recovers(&grow(PRISM.into(), 106, 3, 200, 5), 2);
    assert_eq!((decorated.placements.len(), decorated.certainty), (1, Certainty::Proved));

    let body = grow(vec![[0, 1]], 12, 3, 3, 0);
    assert_eq!(recovers(&attach(body.clone(), &body, &[(0, 0), (11, 11)]), 3).placements.len(), 2);
    let two = attach(body.clone(), &body, &[(0, 11)]);
    assert_eq!(recovers(&attach(two, &body, &[(0, 0), (11, 22)]), 3).placements.len(), 8);
    let mut on_three_bars = attach(body.clone(), &body, &[]);
    on_three_bars.extend([[0, 12], [5, 18], [11, 23]]);
    assert_eq!(recovers(&on_three_bars, 3).certainty, Certainty::Proved);
    let two = attach(PRISM.into(), &PRISM, &[(0, 4)]);
    recovers(&attach(two, &[[0, 1]], &[(0, 0), (1, 9)]), 4);
}

#[test]
fn a_group_at_irrational_distances_is_numerical() {
    let triad = attach(PRISM.into(), &PRISM[3..], &[(0, 0), (1, 4), (2, 5)]);
    assert!(matches!(recovers(&triad, 6).certainty, Certainty::Numerical(_)));
}

#[test]
fn a_long_list_is_cut_and_a_hopeless_end_is_seen_at_once() {
    let mut edges: Edges = PRISM.into();
    for k in 0..30 {
        edges = attach(edges, &PRISM[1..], &[(0, 4 + 4 * k), (1, 5 + 4 * k)]);
    }
    let cut = |framework| localize(Localize { limit: 50, ..Localize::new(&framework) }).unwrap();
    let points = scatter(&edges, 1000, 1);
    let found = cut(planted(&edges, &points));
    assert_eq!((found.placements.len(), found.complete), (50, false));
    assert_eq!(found.generic, Some(Integer::from(24).pow(31) / 2));

    let stretch = |&ends: &[usize; 2]| {
        (ends, (quadrance(&points, ends) << (20 * i64::from(ends == edges[200 + 7]))).into())
    };
    let none = cut(framework(edges.iter().map(stretch)));
    assert!(none.placements.is_empty() && none.complete, "{:?}", none.why_none);
}

#[test]
fn special_lengths_give_each_placement_once() {
    let unit = |edges: &[[usize; 2]]| framework(edges.iter().map(|&ends| (ends, 1.into())));
    let strip = exact(&unit(&grow(vec![[0, 1]], 9, 2, 2, 0)));
    assert_eq!((strip.placements.len(), strip.complex), (64, Some(64.into())));
    // The rim of a wheel walks round a hexagon and returns: 20 ways back and forth, and 2 around.
    let wheel: Edges = (1..=6).flat_map(|v| [[0, v], [v, v % 6 + 1]]).collect();
    let found = exact(&unit(&wheel));
    assert_eq!((found.placements.len(), found.certainty), (11, Certainty::Proved));
    assert_eq!(tolerant(&unit(&wheel), 1e-6).placements.len(), 11);

    let edges = grow(vec![[0, 1]], 10, 2, 4, 1);
    let mut points: Vec<_> = (0..10).map(|i| [i * i, i * i]).collect();
    assert_eq!(exact(&planted(&edges, &points)).placements.len(), 1);
    points[9] = [0, 7];
    assert_eq!(exact(&planted(&edges, &points)).placements.len(), 1);
    assert_eq!(exact(&squares(&[(0, 1, 0), (0, 2, 0), (1, 2, 0)])).placements.len(), 1);
    assert_eq!(exact(&squares(&[(0, 1, 2)])).placements[0].decimals[1], ["1.4142135623731", "0"]);
}

#[test]
fn motions_are_told() {
    let refusal = |framework: &Framework, tolerance| {
        refusal(Localize { tolerance, ..Localize::new(framework) }, Cause::Flexible)
    };
    let prism = framework(PRISM.map(|ends| (ends, 1.into())));
    assert!(refusal(&prism, None).contains("moves"));
    // 3 can fold onto 2, which leaves 4 on a circle.
    let kite = [(0, 1, 4), (0, 2, 2), (1, 2, 2), (0, 3, 2), (1, 3, 2), (2, 4, 5), (3, 4, 5)];
    assert!(refusal(&squares(&kite), None).contains("vertex 4 is free on a circle"));
    assert!(refusal(&squares(&kite), Some(1e-6)).contains("moves"));
    // A later vertex holds it still.
    let points = [[0, 0], [9, 0], [3, 4], [3, 4], [7, 9], [12, 5], [-3, 8]];
    let edges = [
        [0, 1],
        [0, 2],
        [1, 2],
        [0, 3],
        [1, 3],
        [2, 4],
        [3, 4],
        [4, 5],
        [4, 6],
        [5, 6],
        [1, 5],
        [0, 6],
    ];
    assert!(holds(&exact(&planted(&edges, &points)), &points, 1e-9));

    let hinged = squares(&[(0, 1, 1), (0, 2, 1), (1, 2, 1), (2, 3, 1)]);
    let why = refusal(&hinged, None);
    assert!(why.contains("1 degree of freedom") && why.contains("{0, 1, 2}, {2, 3}"), "{why}");
}

#[test]
fn impossible_lengths_name_their_cause() {
    let why = exact(&squares(&[(0, 1, 1), (0, 2, 9), (1, 2, 1)])).why_none.unwrap();
    assert!(why.contains("triangle 0, 1, 2") && why.contains("0-2 (row 2) of length 3"), "{why}");

    let edges = network(30, 30, 1);
    let noisy = measured(&edges, &scatter(&edges, 1000, 1), 0.01);
    let why = exact(&noisy).why_none.unwrap();
    let suggested = why.split("`tolerance` ").nth(1).unwrap().parse().unwrap();
    assert!(why.contains("(row ") && suggested < 0.1, "{why}");
    assert!(!tolerant(&noisy, suggested).placements.is_empty());
    assert!(tolerant(&noisy, 1e-5).why_none.unwrap().contains("would do"));
}

#[test]
fn measured_lengths_are_fitted() {
    for (seed, window) in [(1, 200), (2, 200), (3, 3), (4, 8), (5, 20)] {
        let edges = network(200, window, seed);
        let points = scatter(&edges, 1000, seed);
        let found = tolerant(&measured(&edges, &points, 0.01), 0.02);
        assert!(found.complete && holds(&found, &points, 20.0), "seed {seed}");
        assert!(found.placements[0].residual.is_some_and(|worst| worst > 1e-4 && worst <= 0.02));
    }
    // Short bars to the nearest earlier vertices make many triangles nearly flat.
    for seed in 0..6 {
        let points = scatter(&[[0, 99]], 1000, seed);
        let mut edges = Vec::new();
        for v in 1..100 {
            let mut earlier =
                Vec::from_iter((0..v).map(|u| (quadrance(&points, [u, v]) as usize, u)));
            earlier.sort_unstable();
            edges.extend(earlier.iter().take(3).map(|&(_, u)| [u, v]));
        }
        assert!(
            holds(&tolerant(&measured(&edges, &points, 0.1), 0.3), &points, 5.0),
            "seed {seed}"
        );
    }
    let flat = framework(
        [([0, 1], 1_000_000), ([1, 2], 1_000_000), ([0, 2], 4_000_400)].map(|(e, d)| (e, d.into())),
    );
    assert!(exact(&flat).placements.is_empty());
    assert_eq!(tolerant(&flat, 0.04).placements.len(), 1);
}

#[test]
fn anchors_give_the_frame() {
    let points = [[1, 2], [9, 3], [4, 8], [7, 7], [17, 4]];
    let anchors = |vertices: &[usize]| -> Vec<Anchor> {
        vertices
            .iter()
            .map(|&vertex| Anchor { vertex, at: points[vertex].map(Rational::from) })
            .collect()
    };
    let star = planted(&[[0, 3], [1, 3], [2, 3]], &points);
    let line = planted(&[[0, 3], [1, 3], [4, 3], [2, 3], [2, 0], [2, 1]], &points);
    let triangle = planted(&[[0, 1], [0, 2], [1, 2]], &points);
    for tolerance in [None, Some(1e-6)] {
        let with = |framework, anchors: &[Anchor]| {
            checked(Localize { anchors, tolerance, digits: 6, ..Localize::new(framework) })
                .placements
        };
        assert_eq!(
            Vec::from_iter(with(&star, &anchors(&[0, 1, 2])).iter().map(|p| &p.decimals[3])),
            [&["7", "7"]]
        );
        assert_eq!(with(&line, &anchors(&[0, 1, 4])).len(), 2);
        let both = with(&triangle, &anchors(&[0, 1]));
        assert!(both.len() == 2 && both.iter().any(|p| p.decimals[2] == ["4", "8"]));
        let shifted = with(&triangle, &anchors(&[1]));
        assert!(
            shifted.len() == 1
                && shifted[0].decimals[1] == ["9", "3"]
                && shifted[0].decimals[0][1] == "3"
        );
    }
    let (other, anchors) = (squares(&[(0, 1, 64), (0, 2, 45), (1, 2, 50)]), &anchors(&[0, 1]));
    let why = refusal(Localize { anchors, ..Localize::new(&other) }, Cause::Invalid);
    assert!(why.contains("anchors 0 and 1") && why.contains("0-1 (row 1)"), "{why}");
}

#[test]
fn distances_skip_what_does_not_bear_on_them() {
    let edges = grow(vec![[0, 1]], 60, 2, 2, 0);
    let points = scatter(&edges, 1000, 2);
    for pair in [[0, 3], [30, 33], [56, 59]] {
        let found =
            attained(&planted(&edges, &points), pair, 80, 1000, &Context::default()).unwrap();
        let truth = Ball::from_integer(&quadrance(&points, pair).into(), 80);
        assert!(found.values.len() <= 4 && found.values.iter().any(|value| value.overlaps(&truth)));
        assert!(found.values.iter().any(|value| !value.overlaps(&truth)));
    }
}

#[test]
fn decimals_are_rounded() {
    let cases =
        [(2, 3, 3, "0.667"), (-1, 800, 2, "-0.0013"), (99_999, 1, 2, "100000"), (25, 2, 9, "12.5")];
    for (numerator, denominator, digits, text) in cases {
        let value = Rational::from(numerator) / Rational::from(denominator);
        assert_eq!(decimal::decimal(&value, digits), text);
    }
}

#[test]
#[ignore = "slow"]
fn large_networks_are_recovered() {
    for window in [2000, 3, 30] {
        let edges = network(2000, window, 1);
        let points = scatter(&edges, 10_000, 1);
        assert!(holds(&exact(&planted(&edges, &points)), &points, 1e-7));
        assert!(holds(&tolerant(&measured(&edges, &points, 0.01), 0.02), &points, 500.0));
    }
}

#[test]
fn steps_agree_with_one_piece_on_a_small_grid() {
    for seed in 0..40 {
        let edges = grow(laman(4 + seed as usize % 3, seed), 6, 2, 6, seed);
        let framework = planted(&edges, &scatter(&edges, 4, seed));
        let bars =
            Vec::from_iter(framework.bars().iter().map(|bar| (bar.ends, bar.squared.clone())));
        match (localize(Localize::new(&framework)), piece::solve(6, &bars, &Context::default())) {
            (Ok(found), Ok(piece::Piece::Finite { real, .. })) => {
                assert_eq!(found.placements.len(), real.len(), "seed {seed}");
            }
            (Err(fault), Ok(piece::Piece::Moves)) if fault.cause().is_input() => {}
            (found, _) => panic!("seed {seed}: {found:?}"),
        }
    }
}
