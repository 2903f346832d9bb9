//! Polynomials in one variable modulo the prime of the line witnesses.

/// Large enough that most lines are generic, small enough for 16-bit vector lanes.
pub const MODULUS: u32 = 32003;

pub(crate) fn multiply(a: u32, b: u32) -> u32 {
    a * b % MODULUS
}

pub(crate) fn power(mut base: u32, mut exponent: u32) -> u32 {
    let mut result = 1;
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = multiply(result, base);
        }
        (base, exponent) = (multiply(base, base), exponent >> 1);
    }
    result
}

fn inverse(value: u32) -> u32 {
    power(value, MODULUS - 2)
}

fn reduce(sum: u64) -> u32 {
    (sum % u64::from(MODULUS)) as u32
}

/// Adds a multiple of `row`. Sums are reduced only at the end, which 64 bits allow.
fn add_multiple(sums: &mut [u64], factor: u32, row: &[u32]) {
    sums.iter_mut().zip(row).for_each(|(sum, &entry)| *sum += u64::from(factor) * u64::from(entry));
}

/// The coefficients, lowest first, with no zero at the top.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Univariate(Vec<u32>);

impl Univariate {
    pub fn new(mut coefficients: Vec<u32>) -> Self {
        while coefficients.last() == Some(&0) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    /// The polynomial with these values at 0, 1, 2, …, by Newton's forward differences.
    pub fn interpolate(mut values: Vec<u32>) -> Self {
        let count = values.len();
        for order in 1..count {
            for i in (order..count).rev() {
                let difference = values[i] + MODULUS - values[i - 1];
                values[i] = difference.min(difference.wrapping_sub(MODULUS));
            }
        }
        let mut scale = inverse((1..count as u32).fold(1, multiply));
        for k in (0..count).rev() {
            // Horner's rule: values[k..] becomes values[k] / k! + (t − k)·values[k + 1..].
            values[k] = multiply(values[k], scale);
            scale = multiply(scale, k as u32);
            for i in k..count - 1 {
                values[i] = (values[i] + (MODULUS - k as u32) * values[i + 1]) % MODULUS;
            }
        }
        Self::new(values)
    }

    /// `None` for zero.
    pub fn degree(&self) -> Option<usize> {
        self.0.len().checked_sub(1)
    }

    fn monic(&self) -> Self {
        let scale = inverse(self.0[self.0.len() - 1]);
        Self(self.0.iter().map(|&c| multiply(c, scale)).collect())
    }

    /// The quotient and the remainder of unreduced coefficients by this monic polynomial.
    fn divide_sums(&self, mut sums: Vec<u64>) -> (Vec<u32>, Self) {
        let degree = self.0.len() - 1;
        let mut quotient = vec![0; sums.len().saturating_sub(degree)];
        for (k, digit) in quotient.iter_mut().enumerate().rev() {
            *digit = reduce(sums[k + degree]);
            add_multiple(&mut sums[k..], MODULUS - *digit, &self.0[..degree]);
        }
        (quotient, Self::new(sums.into_iter().take(degree).map(reduce).collect()))
    }

    /// The quotient, up to a constant, if the divisor has a positive degree and leaves no remainder.
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        divisor.degree().filter(|&degree| degree > 0)?;
        let (quotient, remainder) =
            divisor.monic().divide_sums(self.0.iter().map(|&c| c.into()).collect());
        remainder.0.is_empty().then(|| Self::new(quotient))
    }

    /// a·b·tˢʰⁱᶠᵗ modulo this monic polynomial.
    fn product(&self, a: &Self, b: &Self, shift: usize) -> Self {
        let mut sums = vec![0; a.0.len() + b.0.len() + shift];
        a.0.iter().enumerate().for_each(|(i, &c)| add_multiple(&mut sums[i + shift..], c, &b.0));
        self.divide_sums(sums).1
    }

    fn is_coprime_to(&self, other: Self) -> bool {
        let (mut a, mut b) = (self.clone(), other);
        while let Some(degree) = b.degree() {
            // Scaling a, rather than dividing by the lead of b, needs no inverses.
            while let Some(shift) = a.degree().and_then(|own| own.checked_sub(degree)) {
                let (lead, cancel) = (b.0[degree], MODULUS - a.0[shift + degree]);
                let (low, high) = a.0.split_at_mut(shift);
                low.iter_mut().for_each(|c| *c = multiply(*c, lead));
                high.iter_mut()
                    .zip(&b.0)
                    .for_each(|(c, d)| *c = (*c * lead + cancel * d) % MODULUS);
                a = Self::new(a.0);
            }
            (a, b) = (b, a);
        }
        a.degree() == Some(0)
    }

    /// Ben-Or's test: a factor of degree k would divide t^(q^k) − t. Most reducible polynomials
    /// have a small factor, and fail early.
    pub fn is_irreducible(&self) -> bool {
        let Some(degree @ 1..) = self.degree() else { return false };
        let (modulus, one) = (self.monic(), Self(vec![1]));
        let bits = (0..=MODULUS.ilog2()).rev().map(|bit| (MODULUS >> bit & 1) as usize);
        let frobenius = bits.fold(one.clone(), |power, bit| modulus.product(&power, &power, bit));
        let (mut image, mut powers) = (frobenius.clone(), vec![one]);
        for k in 1..=degree / 2 {
            if k > 1 {
                // Raising to the power q is linear, and takes tⁱ to frobeniusⁱ.
                while powers.len() < degree {
                    powers.push(modulus.product(&powers[powers.len() - 1], &frobenius, 0));
                }
                let mut sums = vec![0; degree];
                image
                    .0
                    .iter()
                    .zip(&powers)
                    .for_each(|(&c, power)| add_multiple(&mut sums, c, &power.0));
                image = Self::new(sums.into_iter().map(reduce).collect());
            }
            let mut difference = image.0.clone();
            difference.resize(degree, 0);
            difference[1] = (difference[1] + MODULUS - 1) % MODULUS;
            if !modulus.is_coprime_to(Self::new(difference)) {
                return false;
            }
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Sequence;

    fn random(degree: usize, numbers: &mut Sequence) -> Univariate {
        Univariate((0..degree).map(|_| numbers.below(MODULUS.into()) as u32).chain([1]).collect())
    }

    fn value(f: &Univariate, t: u32) -> u32 {
        f.0.iter().rev().fold(0, |sum, c| (sum * t + c) % MODULUS)
    }

    #[test]
    fn products_divide_and_are_reducible() {
        let mut numbers = Sequence::new(1);
        for _ in 0..500 {
            let [f, g] = [0; 2].map(|_| random(1 + numbers.below(6) as usize, &mut numbers));
            let values = (0..14).map(|t| multiply(value(&f, t), value(&g, t)));
            let product = Univariate::interpolate(values.collect());
            assert_eq!(product.divide(&g), Some(f));
            assert!(!product.is_irreducible());
        }
    }

    #[test]
    fn one_polynomial_in_d_is_irreducible() {
        let mut numbers = Sequence::new(2);
        for degree in [1, 2, 5, 20] {
            let count =
                (0..100 * degree).filter(|_| random(degree, &mut numbers).is_irreducible()).count();
            assert!((70..130).contains(&count), "{count} of degree {degree}");
        }
    }
}
