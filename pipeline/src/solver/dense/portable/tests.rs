use super::{eigen, solve};
use crate::algebra::random::congruential;

/// Numbers in (−1, 1), from a linear congruence.
fn numbers(count: usize, seed: u64) -> Vec<f64> {
    let mut next = congruential(seed);
    (0..count).map(|_| next() as i64 as f64 / i64::MAX as f64).collect()
}

fn matrix(n: usize, entry: impl Fn(usize, usize) -> f64) -> Vec<f64> {
    (0..n * n).map(|at| entry(at / n, at % n)).collect()
}

/// The eigenvalues, after checking each pair and that their sum is the trace.
#[track_caller]
fn spectrum(n: usize, a: &[f64]) -> Vec<[f64; 2]> {
    let (mut values, mut vectors) = (vec![[0.0; 2]; n], vec![[0.0; 2]; n * n]);
    assert!(eigen(n, &mut a.to_vec(), &mut values, &mut vectors), "{a:?}");
    let bound = 1e-14 * n as f64 * a.iter().fold(0.0, |largest, x| x.abs().max(largest));
    for ([re, im], vector) in values.iter().zip(vectors.chunks(n)) {
        let length: f64 = vector.as_flattened().iter().map(|part| part * part).sum();
        assert!((length - 1.0).abs() < 1e-12, "{a:?}");
        for (row, [x, y]) in a.chunks(n).zip(vector) {
            let image = |part: usize| row.iter().zip(vector).map(|(a, v)| a * v[part]).sum::<f64>();
            let error = (image(0) - (re * x - im * y)).hypot(image(1) - (re * y + im * x));
            assert!(error <= bound, "{error} in {a:?}");
        }
    }
    let excess: f64 = (0..n).map(|i| values[i][0] - a[i * n + i]).sum();
    assert!(excess.abs() <= bound, "{a:?}");
    values
}

#[test]
fn random_matrices_have_small_residuals_at_any_scale() {
    for seed in 0..300 {
        let n = 1 + seed % 25;
        let scale = [1.0, 1e300, 1e-290][seed % 3];
        spectrum(n, &numbers(n * n, seed as u64).iter().map(|x| x * scale).collect::<Vec<_>>());
    }
}

#[test]
fn defective_and_cyclic_matrices_converge() {
    for n in 1..12 {
        spectrum(n, &matrix(n, |_, _| 0.0));
        spectrum(n, &matrix(n, |_, _| 1.0));
        spectrum(n, &matrix(n, |i, j| f64::from(i == j + 1)));
        spectrum(n, &matrix(n, |i, j| f64::from(i == j || i + 1 == j)));
        for [re, im] in spectrum(n, &matrix(n, |i, j| f64::from(i == (j + 1) % n))) {
            assert!((re.hypot(im) - 1.0).abs() < 1e-14);
        }
    }
    for seed in 0..3000 {
        let n = 2 + seed % 6;
        spectrum(
            n,
            &numbers(n * n, seed as u64).iter().map(|x| (1.5 * x).trunc()).collect::<Vec<_>>(),
        );
    }
}

#[test]
fn bad_scaling_does_not_move_the_eigenvalues() {
    let a = numbers(64, 1);
    let scaled = matrix(8, |i, j| a[i * 8 + j] * 1e3f64.powi(i as i32 - j as i32));
    let found = spectrum(8, &scaled);
    for [re, im] in spectrum(8, &a) {
        assert!(found.iter().any(|[x, y]| (x - re).hypot(y - im) < 1e-13));
    }
}

#[test]
fn systems_are_solved_with_pivoting() {
    for n in 2..20 {
        let (mut a, x) = (numbers(n * n, 7), numbers(n * 3, 8));
        a[0] = 0.0;
        let entry = |at: usize| (0..n).map(|j| a[at / 3 * n + j] * x[j * 3 + at % 3]).sum();
        let mut b: Vec<f64> = (0..n * 3).map(entry).collect();
        assert!(solve(n, &mut a, &mut b));
        assert!(b.iter().zip(&x).all(|(found, x)| (found - x).abs() < 1e-11));
    }
}

#[test]
fn singular_and_infinite_matrices_are_refused() {
    assert!(!solve(2, &mut [1.0, 2.0, 2.0, 4.0], &mut [1.0, 1.0]));
    for bad in [f64::NAN, f64::INFINITY] {
        assert!(!solve(2, &mut [1.0, 2.0, bad, 4.0], &mut [1.0, 1.0]));
        assert!(!eigen(1, &mut [bad], &mut [[0.0; 2]], &mut [[0.0; 2]]));
    }
    assert!(solve(0, &mut [], &mut []) && eigen(0, &mut [], &mut [], &mut []));
}
