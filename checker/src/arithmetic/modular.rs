//! Arithmetic modulo a prime below 2⁶⁴, on numbers and on polynomials in one variable t.

use eliminant_certificates::Integer;
use num_bigint::Sign;

/// Residues, lowest power of t first, with no zero at the end.
pub type Univariate = Vec<u64>;

/// The integers modulo a prime.
#[derive(Clone, Copy, Debug)]
pub struct Field(u64);

impl Field {
    /// The field of q elements, if q is prime. No composite below 2⁶⁴ is a strong probable prime
    /// to all of the first twelve primes (Sorenson and Webster), so the test is a proof.
    pub fn new(q: u64) -> Option<Self> {
        const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
        if q < 2 || BASES.iter().any(|&base| q.is_multiple_of(base)) {
            return BASES.contains(&q).then_some(Self(q));
        }
        let (ring, twos) = (Self(q), (q - 1).trailing_zeros());
        let passes = |base| {
            let odd = ring.pow(base, (q - 1) >> twos);
            odd == 1 || (0..twos).any(|i| ring.pow(odd, 1 << i) == q - 1)
        };
        BASES.into_iter().all(passes).then_some(ring)
    }

    pub fn modulus(self) -> u64 {
        self.0
    }

    #[inline]
    fn reduce(self, n: u128) -> u64 {
        u64::try_from(n).map_or_else(|_| (n % u128::from(self.0)) as u64, |n| n % self.0)
    }

    #[inline]
    pub fn residue(self, n: &Integer) -> u64 {
        let (negative, magnitude) = match n {
            Integer::Small(small) => (*small < 0, small.unsigned_abs() % self.0),
            Integer::Big(big) => {
                let words = big.iter_u64_digits().rev();
                let step = |high, low| self.reduce(u128::from(high) << 64 | u128::from(low));
                (big.sign() == Sign::Minus, words.fold(0, step))
            }
        };
        if negative && magnitude > 0 { self.0 - magnitude } else { magnitude }
    }

    /// a·b + c
    pub fn mul_add(self, a: u64, b: u64, c: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b) + u128::from(c))
    }

    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.mul_add(a, b, 0)
    }

    pub fn pow(self, base: u64, exponent: u64) -> u64 {
        power(1, &base, exponent, |a, b| self.mul(*a, *b))
    }

    /// 1/a, for a ≠ 0.
    pub fn inverse(self, a: u64) -> u64 {
        self.pow(a, self.0 - 2)
    }

    /// The sum of the rows, each times its weight.
    pub fn combination<'a>(
        self,
        weights: impl IntoIterator<Item = &'a u64>,
        rows: &[Vec<u64>],
    ) -> Univariate {
        let mut sum = Sum::new(self);
        weights.into_iter().zip(rows).for_each(|(&weight, row)| sum.add_multiple(weight, row));
        sum.take()
    }

    pub fn product(self, a: &[u64], b: &[u64]) -> Univariate {
        let mut sum = Sum::new(self);
        sum.add_product(a, b);
        sum.take()
    }

    /// The remainder of a on division by b ≠ 0.
    fn remainder(self, mut a: Univariate, b: &[u64]) -> Univariate {
        let minus_inverse = self.0 - self.inverse(b[b.len() - 1]);
        while a.len() >= b.len() {
            let (shift, multiple) = (a.len() - b.len(), self.mul(a[a.len() - 1], minus_inverse));
            a[shift..].iter_mut().zip(b).for_each(|(a, &b)| *a = self.mul_add(multiple, b, *a));
            a = trimmed(a);
        }
        a
    }

    /// A greatest common divisor, which need not be monic.
    pub fn gcd(self, mut a: Univariate, mut b: Univariate) -> Univariate {
        while !b.is_empty() {
            (b, a) = (self.remainder(a, &b), b);
        }
        a
    }

    /// Res(m, n; f, g), for deg f ≤ m and deg g ≤ n.
    pub fn resultant(self, [mut m, mut n]: [u64; 2], mut f: Univariate, mut g: Univariate) -> u64 {
        let mut scale = 1;
        while n > 0 {
            if let Some(&leading) = f.get(m as usize) {
                // Rows of f are taken from those of g, which leaves fₘ alone in the first columns.
                g = self.remainder(g, &f);
                let degree = g.len().saturating_sub(1) as u64;
                (scale, n) = (self.mul(scale, self.pow(leading, n - degree)), degree);
            } else if g.get(n as usize).is_none() {
                return 0;
            }
            scale = if m * n % 2 == 1 { self.0 - scale } else { scale };
            (m, n, f, g) = (n, m, g, f);
        }
        self.mul(scale, self.pow(g.first().copied().unwrap_or(0), m))
    }

    /// Whether these rows, all of one length, are linearly independent.
    pub fn independent(self, mut rows: Vec<Vec<u64>>) -> bool {
        while let Some(pivot) = rows.pop() {
            let Some(at) = pivot.iter().position(|&entry| entry != 0) else { return false };
            let minus_inverse = self.0 - self.inverse(pivot[at]);
            for row in rows.iter_mut().filter(|row| row[at] != 0) {
                let multiple = self.mul(row[at], minus_inverse);
                let entries = row.iter_mut().zip(&pivot).filter(|(_, b)| **b != 0);
                entries.for_each(|(a, &b)| *a = self.mul_add(multiple, b, *a));
            }
        }
        true
    }

    /// A reducible f has an irreducible factor of some degree i ≤ deg f / 2, and every irreducible
    /// polynomial of degree i divides t^(qⁱ) − t.
    pub fn is_irreducible(self, f: &[u64]) -> bool {
        let mut frobenius = vec![0, 1];
        f.len() > 1
            && (0..(f.len() - 1) / 2).all(|_| {
                frobenius = self.frobenius(&frobenius, f);
                self.fixed_degree(&frobenius, f) == 0
            })
    }

    /// a^q modulo f.
    fn frobenius(self, a: &Univariate, f: &[u64]) -> Univariate {
        power(vec![1], a, self.0, |a, b| self.remainder(self.product(a, b), f))
    }

    /// The degree of the greatest common divisor of a − t and f ≠ 0.
    fn fixed_degree(self, a: &[u64], f: &[u64]) -> usize {
        let mut difference = Sum::new(self);
        difference.add_multiple(1, a);
        difference.add_multiple(self.0 - 1, &[0, 1]);
        self.gcd(f.to_vec(), difference.take()).len() - 1
    }

    /// The degrees of the irreducible factors of f, in order, unless f is 0 or one is repeated.
    ///
    /// t^(qⁱ) − t is the product of the irreducible polynomials whose degree divides i.
    pub fn factor_degrees(self, f: &[u64]) -> Option<Vec<usize>> {
        let derivative = (1..).zip(f.get(1..)?).map(|(k, &c)| self.mul(k, c)).collect();
        if self.gcd(f.to_vec(), trimmed(derivative)).len() > 1 {
            return None;
        }
        // Modulo f, multiplying by t^q is linear, and so is raising to the power q.
        let orbit = |first, next: &dyn Fn(&Univariate) -> Univariate| -> Vec<_> {
            std::iter::successors(Some(first), |a| Some(next(a))).take(f.len() - 1).collect()
        };
        let times_t = |a: &Univariate| self.remainder(self.product(&[0, 1], a), f);
        let times_t_to_q = orbit(self.frobenius(&vec![0, 1], f), &times_t);
        let to_q = orbit(vec![1], &|a| self.combination(a, &times_t_to_q));

        let (mut degrees, mut rest, mut power, mut i) = (Vec::new(), f.len() - 1, vec![0, 1], 1);
        // What is left has no factor of a degree below i, so it is irreducible if rest < 2i.
        while rest >= 2 * i {
            power = self.combination(&power, &to_q);
            let known: usize = degrees.iter().filter(|&&degree| i.is_multiple_of(degree)).sum();
            let new = self.fixed_degree(&power, f) - known;
            degrees.extend(std::iter::repeat_n(i, new / i));
            (rest, i) = (rest - new, i + 1);
        }
        degrees.extend((rest > 0).then_some(rest));
        Some(degrees)
    }
}

/// Square and multiply.
fn power<T>(one: T, base: &T, exponent: u64, multiply: impl Fn(&T, &T) -> T) -> T {
    (0..64 - exponent.leading_zeros()).rev().fold(one, |result, bit| {
        let square = multiply(&result, &result);
        if exponent >> bit & 1 == 1 { multiply(&square, base) } else { square }
    })
}

pub fn trimmed(mut polynomial: Vec<u64>) -> Univariate {
    while polynomial.last() == Some(&0) {
        polynomial.pop();
    }
    polynomial
}

/// A sum of polynomials in t that is reduced only when it would overflow, and when it is taken.
pub struct Sum(Field, Vec<u128>);

impl Sum {
    pub fn new(field: Field) -> Self {
        Self(field, Vec::new())
    }

    #[inline]
    pub fn add_multiple(&mut self, multiple: u64, polynomial: &[u64]) {
        self.add_product(&[multiple], polynomial);
    }

    #[inline]
    pub fn add_product(&mut self, a: &[u64], b: &[u64]) {
        let Self(field, sums) = self;
        if sums.len() < a.len() + b.len() {
            sums.resize(a.len() + b.len(), 0);
        }
        for (shift, &a) in a.iter().enumerate() {
            for (sum, &b) in sums[shift..].iter_mut().zip(b) {
                // At most (2⁶⁴ − 1)², which leaves room for a residue.
                let product = u128::from(a) * u128::from(b);
                *sum = sum
                    .checked_add(product)
                    .unwrap_or_else(|| product + u128::from(field.reduce(*sum)));
            }
        }
    }

    /// Gives the sum, and starts again from 0.
    pub fn take(&mut self) -> Univariate {
        trimmed(self.1.drain(..).map(|sum| self.0.reduce(sum)).collect())
    }
}
