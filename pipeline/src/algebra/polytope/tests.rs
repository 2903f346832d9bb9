use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

fn volume(sets: &[Vec<Vec<i64>>]) -> u64 {
    let polytopes: Vec<_> = sets.iter().cloned().map(Polytope::cornered).collect();
    mixed_volume(&polytopes.iter().collect::<Vec<_>>(), &mut |_| Some(())).unwrap()
}

fn sum(first: &[Vec<i64>], second: &[Vec<i64>]) -> Vec<Vec<i64>> {
    let add = |a: &Vec<i64>, b: &Vec<i64>| a.iter().zip(b).map(|(a, b)| a + b).collect();
    first.iter().flat_map(|a| second.iter().map(move |b| add(a, b))).collect()
}

/// Twice the area of the hull, by Andrew's chains and the shoelace formula.
fn double_area(mut points: Vec<Vec<i64>>) -> i64 {
    let cross = |a: &[i64], b: &[i64]| a[0] * b[1] - a[1] * b[0];
    points.sort();
    let mut area = 0;
    for _ in 0..2 {
        let mut chain: Vec<&Vec<i64>> = Vec::new();
        for c in &points {
            while matches!(chain[..], [.., a, b] if cross(a, b) + cross(b, c) + cross(c, a) <= 0) {
                chain.pop();
            }
            chain.push(c);
        }
        area += chain.windows(2).map(|pair| cross(pair[0], pair[1])).sum::<i64>();
        points.reverse();
    }
    area
}

/// The supports of the cyclic n-roots.
fn cyclic(n: usize) -> Vec<Vec<Vec<i64>>> {
    let run = |length, start| (0..n).map(|at| i64::from((at + n - start) % n < length)).collect();
    let mut sets: Vec<Vec<_>> =
        (1..n).map(|k| (0..n).map(|start| run(k, start)).collect()).collect();
    sets.push(vec![vec![0; n], vec![1; n]]);
    sets
}

#[test]
fn the_cyclic_roots_have_their_known_counts() {
    assert_eq!([3, 4, 5, 6, 7].map(|n| volume(&cyclic(n))), [6, 16, 70, 156, 924]);
}

#[test]
fn the_work_is_limited() {
    let polytopes: Vec<_> = cyclic(7).into_iter().map(Polytope::cornered).collect();
    let mut work = 10_000_usize;
    let spend = &mut |cost| work.checked_sub(cost).map(|left| work = left);
    assert_eq!(mixed_volume(&polytopes.iter().collect::<Vec<_>>(), spend), None);
}

fn points(dimension: usize) -> impl Strategy<Value = Vec<Vec<i64>>> {
    prop::collection::vec(prop::collection::vec(-2..3_i64, dimension), 1..7)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 100, ..ProptestConfig::default() })]

    #[test]
    fn in_the_plane_it_is_a_difference_of_areas(p in points(2), q in points(2)) {
        let expected = double_area(sum(&p, &q)) - double_area(p.clone()) - double_area(q.clone());
        prop_assert_eq!(2 * volume(&[p, q]) as i64, expected);
    }

    #[test]
    fn it_is_symmetric_and_additive(p in points(3), q in points(3), r in points(3), s in points(3)) {
        let whole = volume(&[sum(&p, &q), r.clone(), s.clone()]);
        prop_assert_eq!(whole, volume(&[r.clone(), p, s.clone()]) + volume(&[s, r, q]));
    }

    #[test]
    fn boxes_agree_with_the_homotopy(sides in prop::collection::vec([1..4_i64, 0..4_i64, 0..3_i64], 3)) {
        let corners = |side: &[i64; 3]| (0..8).map(|k| (0..3).map(|at| side[at] * (k >> at & 1)).collect()).collect();
        let boxes: Vec<_> = sides.iter().map(corners).map(Polytope::cornered).collect();
        prop_assert!(boxes.iter().all(|polytope| polytope.sides().is_some()));
        let (boxes, work): (Vec<_>, _) = (boxes.iter().collect(), &mut |_| Some(()));
        prop_assert_eq!(mixed_volume(&boxes, work), homotopy::mixed_volume(&boxes, 0, work));
    }
}
