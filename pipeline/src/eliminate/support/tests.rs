use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::algebra::random::Sequence;
use crate::eliminate::dixon::{Sample, Shape};
use crate::eliminate::systems::{grid, meter, permutations};

fn copies(support: &Support) -> Vec<Support> {
    vec![support.clone(); support.dimension + 1]
}

/// The Dixon matrix of the generic unmixed system.
fn shape(support: &Support, order: &[usize]) -> Shape {
    Sample::generic(&copies(support)).dixon(order, &mut meter().work(usize::MAX)).unwrap()[0]
}

fn volume(support: &Support) -> u64 {
    Support::bkk(&copies(support), meter()).unwrap()[0]
}

fn boxed(sides: &[Exponent], keep: &dyn Fn(&Point) -> bool) -> Support {
    Support::new(sides.len(), grid(sides).into_iter().filter(keep))
}

/// A box less a few rectangles at its corners, which may overlap or run its whole length.
fn cut_box(dimension: usize, seed: u64) -> Support {
    let mut numbers = Sequence::new(seed);
    let mut below = |bound: Exponent| numbers.below(bound.into()) as Exponent;
    let sides: Point = (0..dimension).map(|_| 1 + below(6 - dimension as Exponent)).collect();
    let mut points = grid(&sides);
    for _ in 0..=below(4) {
        let cut: Vec<_> =
            sides.iter().map(|&side| (below(2) == 1, 1 + below(side + 1), side)).collect();
        points.retain(|point| {
            let mut depths = point.iter().zip(&cut);
            depths.any(|(&e, &(top, depth, side))| (if top { side - e } else { e }) >= depth)
        });
    }
    Support::new(dimension, points)
}

#[test]
fn theorems_5_2_and_5_3() {
    let (mut corner_cut, mut almost) = (0, 0);
    for (d, seed) in (0..600).map(|seed| (2 + seed as usize % 3, seed)) {
        let support = cut_box(d, seed);
        for order in permutations(d).iter().step_by(d * d - 3) {
            let Some(size) = support.exact_size(order) else { continue };
            assert_eq!(size, volume(&support), "{support:?}");
            if size <= 40 {
                let shape = shape(&support, order);
                assert_eq!([shape.rows, shape.columns, shape.rank.unwrap()], [size as usize; 3]);
                corner_cut += usize::from(support.class() == Some(Class::CornerCut));
                almost += usize::from(matches!(support.class(), Some(Class::AlmostCornerCut(_))));
            }
        }
    }
    assert!(corner_cut > 20 && almost > 5, "{corner_cut} and {almost}");
}

#[test]
fn the_odd_unknown_of_an_almost_corner_cut_goes_last_or_first() {
    let support = boxed(&[1, 1, 1], &|p| p[..2] != [0, 1]);
    assert_eq!((support.class(), volume(&support)), (Some(Class::AlmostCornerCut(2)), 3));
    for (order, exact, rank) in
        [([0, 1, 2], Some(3), 3), ([2, 1, 0], Some(3), 3), ([0, 2, 1], None, 4)]
    {
        assert_eq!((support.exact_size(&order), shape(&support, &order).rank), (exact, Some(rank)));
    }
    // So inequality (1) is no bound.
    assert_eq!(support.column_estimate(&[0, 2, 1]), Some(2));
}

#[test]
fn a_cut_that_sits_on_another_is_not_exact() {
    let support = boxed(&[3, 2, 3], &|p| (p[1] < 2 || p[2] > 1) && p != &[0, 1, 0]);
    let found = (support.class(), volume(&support), shape(&support, &[1, 2, 0]).rank);
    assert_eq!(found, (Some(Class::Other), 88, Some(89)));
}

#[test]
fn theorem_4_1_fails_both_ways_in_three_unknowns() {
    let support = |points: &[[Exponent; 3]]| Support::new(3, points.iter().map(|p| p.to_vec()));
    let size = |points: &[[Exponent; 3]]| {
        let shape = shape(&support(points), &[0, 1, 2]);
        [shape.rows, shape.columns]
    };
    let last_is_interior = |points: &[[Exponent; 3]]| {
        let (last, rest) = points.split_last().unwrap();
        support(rest).closure().unwrap().position(last).is_some()
    };
    let grows = [[1, 0, 2], [1, 2, 2], [2, 0, 0], [2, 1, 1], [1, 1, 2]];
    assert_eq!((last_is_interior(&grows), size(&grows[..4]), size(&grows)), (true, [4, 4], [5, 5]));
    let stays = [[0, 1, 1], [0, 1, 2], [0, 2, 1], [1, 2, 0], [2, 0, 2], [2, 1, 0], [1, 1, 1]];
    assert_eq!((last_is_interior(&stays), size(&stays[..6])), (false, size(&stays)));
}

#[test]
fn lemma_3_2_fails_for_a_cubic_a_conic_and_a_line() {
    let curves = [3, 2, 1].map(|n| boxed(&[n, n], &|p| p[0] + p[1] <= n));
    let mixed = Sample::generic(&curves).dixon(&[0, 1], &mut meter().work(usize::MAX)).unwrap()[0];
    assert_eq!((mixed.columns, shape(&curves[0], &[0, 1]).columns), (9, 12));
}

#[test]
fn classes_are_recognised() {
    let class =
        |sides: &[Exponent], keep: &dyn Fn(&Point) -> bool| boxed(sides, keep).class().unwrap();
    assert_eq!(class(&[2, 3], &|p| p[0] != 1), Class::NDegree);
    assert_eq!(class(&[2, 2], &|p| p != &[2, 2]), Class::CornerCut);
    assert_eq!(class(&[2, 2, 2], &|p| p != &[0, 2, 2]), Class::CornerCut);
    assert_eq!(class(&[2, 2, 2], &|p| p[0] + p[2] < 4), Class::AlmostCornerCut(1));
    assert_eq!(class(&[2, 2], &|p| p[0] + p[1] <= 2), Class::Other);
}

#[test]
fn support_interior_is_less_than_the_hull() {
    let triangle = Support::new(2, vec![vec![1, 1], vec![1, 3], vec![3, 1]]);
    assert_eq!(triangle.closure().unwrap().points, [[1, 1], [1, 2], [1, 3], [2, 1], [3, 1]]);
}

#[test]
fn the_heuristic_starts_with_the_projection_that_loses_most() {
    let support = boxed(&[2, 2, 2], &|p| p[0] + p[2] < 4);
    assert_eq!(support.orders(), [[0, 2, 1], [2, 0, 1]]);
}

fn supports() -> impl Strategy<Value = Support> {
    let points =
        |d| prop::collection::vec(prop::collection::vec(0..6 - d as Exponent, d), d + 1..9);
    let any = (1..3_usize)
        .prop_flat_map(move |d| points(d).prop_map(move |points| Support::new(d, points)));
    any.prop_filter("a flat support has no resultant", |support| volume(support) > 0)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 60, ..ProptestConfig::default() })]

    #[test]
    fn theorem_4_1_in_one_or_two_unknowns(support in supports()) {
        let (d, closure) = (support.dimension, support.closure().unwrap());
        let order: Vec<_> = (0..d).collect();
        let before = shape(&support, &order);
        prop_assert_eq!(shape(&closure, &order), before);
        for point in grid(&vec![5 - d as Exponent; d]) {
            let is_interior = closure.position(&point).is_some();
            let after = shape(&Support::new(d, [&support.points[..], std::slice::from_ref(&point)].concat()), &order);
            prop_assert_eq!(after.columns == before.columns, is_interior, "{:?}", point);
        }
    }
}
