//! Standard normal numbers that are the same on every host. Nothing here calls a function of the
//! system's mathematics library, whose last bit varies.

use std::f64::consts::{LN_2, SQRT_2};

use crate::algebra::random::Sequence;

/// The natural logarithm of a positive normal float, by the series of 2·artanh.
pub(super) fn ln(x: f64) -> f64 {
    let power = ((x * SQRT_2).to_bits() >> 52) as i64 - 1023;
    let mantissa = f64::from_bits((x.to_bits() as i64 - (power << 52)) as u64);
    let t = (mantissa - 1.0) / (mantissa + 1.0);
    let series = (0..11).rev().fold(0.0, |sum, k| sum * t * t + 1.0 / f64::from(2 * k + 1));
    power as f64 * LN_2 + 2.0 * t * series
}

/// The standard normal numbers of one instance, by Marsaglia's polar method.
pub(super) fn normal_sample(seed: u64, index: usize, count: usize) -> Vec<f64> {
    let stream = Sequence::new(seed).below(u64::MAX) ^ index as u64;
    let mut random = Sequence::new(Sequence::new(stream).below(u64::MAX));
    let mut sample = Vec::with_capacity(count + 1);
    while sample.len() < count {
        let [x, y] = [(); 2].map(|()| random.below(1 << 53) as f64 * f64::EPSILON - 1.0);
        let square = x * x + y * y;
        if square > 0.0 && square < 1.0 {
            let factor = (-2.0 * ln(square) / square).sqrt();
            sample.extend([x * factor, y * factor]);
        }
    }
    sample.truncate(count);
    sample
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_logarithm_agrees_with_the_library() {
        for x in [1e-30, 0.3, 0.707, 0.708, 1.0, 1.414, 1.415, 2.0, 7e22] {
            assert!((ln(x) - f64::ln(x)).abs() <= 1e-15 * f64::ln(x).abs(), "{x}");
        }
    }

    #[test]
    fn samples_have_the_moments_of_the_normal_distribution() {
        let sample: Vec<f64> = (0..20_000).flat_map(|index| normal_sample(1, index, 5)).collect();
        for (power, moment) in [(1, 0.0), (2, 1.0), (3, 0.0), (4, 3.0)] {
            let mean = sample.iter().map(|x| x.powi(power)).sum::<f64>() / 1e5;
            assert!((mean - moment).abs() < 0.02 * f64::from(power), "{power}: {mean}");
        }
    }
}
