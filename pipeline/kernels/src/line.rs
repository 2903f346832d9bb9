//! Restrictions to lines modulo a prime: they show what divides a resultant, and that the rest is
//! irreducible, before anything is expanded.
//!
//! The lines tried lie in one plane, where they differ in the first variable alone. A polynomial
//! is restricted to that plane once, and each further line then costs next to nothing.
//!
//! A search that is cancelled finds nothing, so the caller asks before it tries a slower way.

use std::array::from_fn;

use crate::random::Sequence;
pub use crate::univariate::MODULUS;
use crate::univariate::{Univariate, multiply, power};
use crate::{Cancel, Exponent, Integer, Poly};

/// About one line in d works for degree d, so an irreducible polynomial fails on a whole plane
/// about once in e¹² times.
const TRIES_PER_DEGREE: usize = 12;

/// `point + t·direction`, with a coordinate for each variable that is not eliminated.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    pub point: Vec<u32>,
    pub direction: Vec<u32>,
}

/// What lines say about a resultant.
pub struct Survey {
    /// How often each candidate divides it. This is a guess, which the exact division confirms.
    pub powers: Vec<u32>,
    /// A line on which the rest keeps its degree and is irreducible, if one was found.
    pub witness: Option<Line>,
}

/// A line on which the polynomial keeps its degree and is irreducible: a proof that it is irreducible.
pub fn witness(poly: &Poly, cancel: Cancel) -> Option<Line> {
    let degree = poly.degree() as usize;
    (0..8).find_map(|seed| {
        let mut plane = Plane::new(seed, poly.variables(), None, degree, cancel);
        let section = plane.restrict(poly)?;
        plane.survey(|first| section.on(first).swap_remove(0), &[])?.witness
    })
}

/// Surveys Res(f, g) in `variable`, which has this `degree` unless it is zero; `None` if it seems to be.
pub fn survey(
    f: &Poly,
    g: &Poly,
    variable: usize,
    generic: &Poly,
    degree: usize,
    candidates: &[Poly],
    cancel: Cancel,
) -> Option<Survey> {
    let mut plane = Plane::new(0, f.variables(), Some(variable), degree, cancel);
    let (f, g) = (plane.restrict(f)?, plane.restrict(g)?);
    let values = |first: &[u32]| {
        let coefficients = [f.on(first), g.on(first)].concat();
        let mut sums = vec![0; first.len()];
        let mut term = sums.clone();
        for (coefficient, exponents) in generic.terms() {
            term.fill(residue(coefficient));
            for (values, &exponent) in coefficients.iter().zip(exponents) {
                for _ in 0..exponent {
                    term.iter_mut()
                        .zip(values)
                        .for_each(|(product, &value)| *product = multiply(*product, value));
                }
            }
            sums.iter_mut().zip(&term).for_each(|(sum, value)| *sum = (*sum + value) % MODULUS);
        }
        sums
    };
    plane.survey(values, candidates)
}

fn residue(value: &Integer) -> u32 {
    let small = i64::try_from(value).unwrap_or_else(|_| value % i64::from(MODULUS));
    small.rem_euclid(MODULUS.into()) as u32
}

/// Values at consecutive parameters, in Montgomery's signed form, which any vector unit multiplies.
type Lanes = [i16; LANES];
const LANES: usize = 32;
/// The form of 1.
const RADIX: u32 = (1 << 16) % MODULUS;

/// a·b / 2¹⁶, between −q and q.
#[inline(always)]
fn montgomery(a: &Lanes, b: &Lanes) -> Lanes {
    // The units modulo 2¹⁶ have exponent 2¹⁴.
    const INVERSE: i16 = (MODULUS as i16).wrapping_pow((1 << 14) - 1);
    let high = |a: i16, b: i16| ((i32::from(a) * i32::from(b)) >> 16) as i16;
    let mut product = [0; LANES];
    for i in 0..LANES {
        product[i] = high(a[i], b[i])
            .wrapping_sub(high(a[i].wrapping_mul(b[i]).wrapping_mul(INVERSE), MODULUS as i16));
    }
    product
}

struct Plane<'a> {
    numbers: Sequence,
    line: Line,
    /// The variables that the coordinates of a line stand for.
    coordinates: Vec<usize>,
    eliminated: Option<usize>,
    degree: usize,
    cancel: Cancel<'a>,
}

/// For each power of the eliminated variable and of the first, the values at t = 0, 1, …
struct Section(Vec<Vec<Vec<u32>>>);

impl Section {
    /// The values of each coefficient in the eliminated variable, given those of the first.
    fn on(&self, first: &[u32]) -> Vec<Vec<u32>> {
        let horner = |rows: &Vec<Vec<u32>>| {
            let mut sums = vec![0; first.len()];
            for row in rows.iter().rev() {
                sums.iter_mut()
                    .zip(row)
                    .zip(first)
                    .for_each(|((sum, c), y)| *sum = (*sum * y + c) % MODULUS);
            }
            sums
        };
        self.0.iter().map(horner).collect()
    }
}

impl<'a> Plane<'a> {
    fn new(
        seed: u64,
        variables: usize,
        eliminated: Option<usize>,
        degree: usize,
        cancel: Cancel<'a>,
    ) -> Self {
        assert!(degree < MODULUS as usize, "there are enough points to interpolate");
        let coordinates: Vec<_> = (0..variables).filter(|&v| Some(v) != eliminated).collect();
        let mut numbers = Sequence::new(seed);
        let mut vector = || {
            coordinates.iter().map(|_| 1 + numbers.below(u64::from(MODULUS) - 1) as u32).collect()
        };
        let line = Line { point: vector(), direction: vector() };
        Self { numbers, line, coordinates, eliminated, degree, cancel }
    }

    fn coordinate(&self, index: usize, t: usize) -> u32 {
        (self.line.point[index] + self.line.direction[index] * t as u32) % MODULUS
    }

    fn restrict(&self, poly: &Poly) -> Option<Section> {
        let degrees = poly.degrees();
        let (first, others) = (self.coordinates[0], &self.coordinates[1..]);
        let width = usize::from(degrees[first]) + 1;
        let height = self.eliminated.map_or(0, |x| usize::from(degrees[x])) + 1;
        let mut section = vec![vec![Vec::new(); width]; height];
        for start in (0..=self.degree).step_by(LANES) {
            let powers_of = |(index, &variable): (usize, &usize)| {
                let base: Lanes =
                    from_fn(|i| multiply(self.coordinate(index + 1, start + i), RADIX) as i16);
                let powers = std::iter::successors(Some([RADIX as i16; LANES]), |power| {
                    Some(montgomery(power, &base))
                });
                powers.take(usize::from(degrees[variable]) + 1).collect()
            };
            let powers: Vec<Vec<Lanes>> = others.iter().enumerate().map(powers_of).collect();
            // Neighbouring terms share their first exponents, and so their partial products.
            let mut partial = vec![[RADIX as i16; LANES]; others.len() + 1];
            let mut sums = vec![[0i32; LANES]; width * height];
            let mut previous = None;
            for (count, (coefficient, exponents)) in poly.terms().enumerate() {
                let same = |previous: &[_]| {
                    others.iter().take_while(|&&v| previous[v] == exponents[v]).count()
                };
                for depth in previous.replace(exponents).map_or(0, same)..others.len() {
                    partial[depth + 1] = montgomery(
                        &partial[depth],
                        &powers[depth][usize::from(exponents[others[depth]])],
                    );
                }
                let row = self.eliminated.map_or(0, |x| usize::from(exponents[x]));
                let value =
                    montgomery(&partial[others.len()], &[residue(coefficient) as i16; LANES]);
                let sum = &mut sums[row * width + usize::from(exponents[first])];
                sum.iter_mut().zip(value).for_each(|(sum, value)| *sum += i32::from(value));
                if count % 60_000 == 59_999 {
                    sums.as_flattened_mut().iter_mut().for_each(|sum| *sum %= MODULUS as i32);
                    if (self.cancel)() {
                        return None;
                    }
                }
            }
            for (values, sum) in section.iter_mut().flatten().zip(sums) {
                values.extend(
                    sum.iter()
                        .take(self.degree + 1 - start)
                        .map(|sum| sum.rem_euclid(MODULUS as i32) as u32),
                );
            }
        }
        Some(Section(section))
    }

    /// A polynomial with a few terms, on the present line.
    fn small_on_line(&self, poly: &Poly) -> Univariate {
        let value = |t| {
            let term = |(coefficient, exponents): (_, &[Exponent])| {
                let factors =
                    self.coordinates.iter().enumerate().filter(|&(_, &v)| exponents[v] > 0);
                factors
                    .map(|(i, &v)| power(self.coordinate(i, t), exponents[v].into()))
                    .fold(residue(coefficient), multiply)
            };
            poly.terms().map(term).fold(0, |sum, value| (sum + value) % MODULUS)
        };
        Univariate::interpolate((0..=poly.degree() as usize).map(value).collect())
    }

    /// Moves to the next line on which the polynomial with these `values` keeps its degree.
    fn next_line(&mut self, values: &impl Fn(&[u32]) -> Vec<u32>) -> Option<Univariate> {
        (0..4).take_while(|_| !(self.cancel)()).find_map(|_| {
            self.line.point[0] = self.numbers.below(MODULUS.into()) as u32;
            self.line.direction[0] = self.numbers.below(MODULUS.into()) as u32;
            let first: Vec<_> = (0..=self.degree).map(|t| self.coordinate(0, t)).collect();
            Some(Univariate::interpolate(values(&first)))
                .filter(|on_line| on_line.degree() == Some(self.degree))
        })
    }

    fn survey(
        &mut self,
        values: impl Fn(&[u32]) -> Vec<u32>,
        candidates: &[Poly],
    ) -> Option<Survey> {
        let mut powers = vec![u32::MAX; candidates.len()];
        for attempt in 0..TRIES_PER_DEGREE * self.degree {
            let mut rest = self.next_line(&values)?;
            // A chance divisibility on one line is corrected by the next.
            let mut settled = attempt > 0 || candidates.is_empty();
            for (candidate, power) in
                candidates.iter().zip(&mut powers).filter(|(_, power)| **power > 0)
            {
                let divisor = self.small_on_line(candidate);
                let mut count = 0;
                while count < *power
                    && let Some(quotient) = rest.divide(&divisor)
                {
                    (rest, count) = (quotient, count + 1);
                }
                settled &= std::mem::replace(power, count) == count;
            }
            if (settled || powers.iter().all(|&power| power == 0)) && rest.is_irreducible() {
                return Some(Survey { powers, witness: Some(self.line.clone()) });
            }
        }
        Some(Survey { powers, witness: None })
    }
}
