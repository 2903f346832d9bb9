//! Rough real placements, to show where a motion may be. Nothing is concluded from them.

use crate::algebra::Rational;
use crate::algebra::random::Sequence;
use crate::localize::piece::frame::Frame;

const STARTS: usize = 200;
const SWEEPS: usize = 400;
const TOLERANCE: f64 = 1e-4;
/// A prime, so that no isolated placement is likely to share it.
const DENOMINATOR: u64 = 1_000_000_007;

/// A rough placement.
pub(super) struct Guess {
    /// The `x` of the free points, shifted a little at random.
    pub(super) x: Vec<Rational>,
    /// The points that seem to coincide.
    pub(super) joined: Vec<[usize; 2]>,
}

/// Up to `most` different guesses.
pub(super) fn guesses(frame: &Frame, most: usize) -> Vec<Guess> {
    let mut sequence = Sequence::new(4);
    let bars: Vec<_> =
        frame.bars.iter().map(|(ends, d)| (*ends, d.to_f64().value().sqrt())).collect();
    let mut found: Vec<Vec<[f64; 2]>> = Vec::new();
    for _ in 0..STARTS {
        let mut random = || sequence.below(4096) as f64 / 1024.0 - 1.5;
        let mut points: Vec<_> = (0..frame.free).map(|_| [random(), random() - 0.5]).collect();
        points.extend([[0.0, 0.0], [1.0, 0.0]]);
        let settled = (0..SWEEPS).any(|_| relax(&bars, &mut points) < TOLERANCE);
        let differs = |other: &Vec<[f64; 2]>| {
            other.iter().zip(&points).any(|(p, q)| (p[0] - q[0]).abs() > 500.0 * TOLERANCE)
        };
        if settled && found.iter().all(differs) {
            found.push(points);
        }
        if found.len() == most {
            break;
        }
    }
    let mut shifted = |point: &[f64; 2]| {
        let numerator =
            (point[0] * DENOMINATOR as f64) as i128 + i128::from(sequence.below(1 << 18));
        Rational::from_parts(numerator.into(), DENOMINATOR.into())
    };
    let guess = |points: &Vec<[f64; 2]>| {
        let pairs = (0..points.len()).flat_map(|b| (0..b).map(move |a| [a, b]));
        let close = |&[a, b]: &[usize; 2]| {
            (0..2).all(|axis| (points[a][axis] - points[b][axis]).abs() < 100.0 * TOLERANCE)
        };
        let x = points[..frame.free].iter().map(&mut shifted).collect();
        Guess { x, joined: pairs.filter(close).collect() }
    };
    found.iter().map(guess).collect()
}

/// Gives each bar in turn its length, and returns the sum of the errors.
fn relax(bars: &[([usize; 2], f64)], points: &mut [[f64; 2]]) -> f64 {
    let (free, mut errors) = (points.len() - 2, 0.0);
    for &([a, b], length) in bars {
        let along = [0, 1].map(|axis| points[a][axis] - points[b][axis]);
        let distance = (along[0] * along[0] + along[1] * along[1]).sqrt();
        errors += (distance - length).abs();
        let share = (length - distance) / distance * if a < free && b < free { 0.75 } else { 1.5 };
        for (end, share) in [(a, share), (b, -share)].into_iter().filter(|end| end.0 < free) {
            points[end] = [0, 1].map(|axis| points[end][axis] + share * along[axis]);
        }
    }
    errors
}
