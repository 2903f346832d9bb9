//! A polynomial as a form in the coefficients of two operands.

use std::collections::BTreeMap;

use crate::{Exponent, Integer, Poly};

/// The bytes of one term of a summand: packed, and then in a matrix that is about half full.
const TERM_BYTES: f64 = 56.0;

pub(super) type Powers = Vec<Exponent>;

/// For each monomial in the coefficients of the larger operand, the terms in those of the smaller
/// that it is multiplied by.
type Groups = BTreeMap<Powers, Vec<(Integer, Powers)>>;

/// A homogeneous polynomial, not yet expanded.
pub struct Form {
    /// The coefficients of the larger operand, and those of the smaller.
    pub(super) operands: [Vec<Poly>; 2],
    pub(super) groups: Groups,
}

/// An estimate of what it takes to form the summands.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    pub bytes: f64,
    /// Products of two terms.
    pub products: f64,
}

impl Form {
    /// A homogeneous polynomial that is expanded already.
    pub fn of_terms(poly: Poly) -> Self {
        let one = Poly::constant(poly.variables(), 1);
        let groups = BTreeMap::from([(vec![1], vec![(Integer::ONE, vec![1])])]);
        Self::new([vec![poly], vec![one]], groups)
    }

    /// The resultant of two homogeneous polynomials, given by their coefficients, lowest first.
    /// `generic` is in those of f and then those of g.
    pub fn resultant(f: Vec<Poly>, g: Vec<Poly>, generic: &Poly) -> Self {
        let size = |parts: &[Poly]| parts.iter().map(Poly::term_count).sum::<usize>();
        let swap = size(&f) < size(&g);
        let mut groups = Groups::new();
        for (coefficient, exponents) in generic.terms() {
            let (a, b) = exponents[..f.len() + g.len()].split_at(f.len());
            let (large, small) = if swap { (b, a) } else { (a, b) };
            groups.entry(large.to_vec()).or_default().push((coefficient.clone(), small.to_vec()));
        }
        Self::new(if swap { [g, f] } else { [f, g] }, groups)
    }

    /// Without the terms that have a factor 0.
    fn new(operands: [Vec<Poly>; 2], mut groups: Groups) -> Self {
        let is_live = |side: usize, powers: &Powers| {
            powers.iter().zip(&operands[side]).all(|(&power, part)| power == 0 || !part.is_zero())
        };
        groups.retain(|large, group| {
            group.retain(|(_, small)| is_live(1, small));
            is_live(0, large) && !group.is_empty()
        });
        Self { operands, groups }
    }

    pub fn variables(&self) -> usize {
        self.operands[0][0].variables()
    }

    /// The monomials in the coefficients of one operand that occur.
    pub(super) fn powers(&self, side: usize) -> Vec<&Powers> {
        match side {
            0 => self.groups.keys().collect(),
            _ => self.groups.values().flatten().map(|(_, powers)| powers).collect(),
        }
    }

    /// An upper bound on the degree in a set of variables.
    pub fn bound(&self, set: &[usize]) -> u32 {
        let degree = |poly: &Poly| {
            let each = poly.terms().map(|(_, e)| set.iter().map(|&v| u32::from(e[v])).sum());
            each.max().unwrap_or(0)
        };
        let degrees: [Vec<u32>; 2] =
            self.operands.each_ref().map(|parts| parts.iter().map(degree).collect());
        let weigh = |side: usize, powers: &Powers| -> u32 {
            powers.iter().zip(&degrees[side]).map(|(&power, d)| u32::from(power) * d).sum()
        };
        let each = self.groups.iter().flat_map(|(large, group)| {
            group.iter().map(move |(_, small)| weigh(0, large) + weigh(1, small))
        });
        each.max().unwrap_or(0)
    }

    /// The degree of an operand in each variable, and that of the form in its coefficients.
    fn shape(&self, side: usize) -> (Vec<u32>, u32) {
        let mut degrees = vec![0; self.variables()];
        for part in &self.operands[side] {
            degrees.iter_mut().zip(part.degrees()).for_each(|(d, e)| *d = u32::from(e).max(*d));
        }
        let power = self.powers(side).first().map_or(0, |powers| powers.iter().sum());
        (degrees, power.into())
    }

    /// Bounds on the degree in each variable of the A_α, and of the B_α.
    pub(super) fn degrees(&self) -> [Vec<u32>; 2] {
        let scaled =
            |(degrees, power): (Vec<u32>, u32)| degrees.iter().map(|d| d * power).collect();
        [0, 1].map(|side| scaled(self.shape(side)))
    }

    /// Those of the first so many variables that are the larger operand's alone.
    pub fn own(&self, count: usize) -> Vec<usize> {
        let (of_small, _) = self.shape(1);
        (0..count).filter(|&v| of_small[v] == 0).collect()
    }

    /// A form that has the same terms with these first exponents. Its operands have only the
    /// terms that can contribute to them.
    pub fn within(&self, prefix: &[u32]) -> Self {
        let [large, small] = self.degrees();
        let operands = [0, 1].map(|side| {
            let (own, _) = self.shape(side);
            let fits = |exponents: &[Exponent]| {
                prefix.iter().zip(exponents).enumerate().all(|(v, (&wanted, &e))| {
                    let from_others = large[v] + small[v] - own[v];
                    (wanted.saturating_sub(from_others)..=wanted).contains(&e.into())
                })
            };
            let cut = |part: &Poly| {
                let mut kept = Poly::zero(part.variables());
                part.terms().filter(|(_, e)| fits(e)).for_each(|(c, e)| kept.push(c.clone(), e));
                kept
            };
            self.operands[side].iter().map(cut).collect()
        });
        Self::new(operands, self.groups.clone())
    }

    /// Each factor is taken to fill a simplex, and the sides of the simplices add up in a product.
    pub fn cost(&self) -> Cost {
        let mut cost = Cost::default();
        for (side, parts) in self.operands.iter().enumerate() {
            let dimension = self.shape(side).0.iter().filter(|&&d| d > 0).count().max(2) - 1;
            let points =
                |side: f64| (1..=dimension).map(|i| 1.0 + side / i as f64).product::<f64>();
            let side_of = |part: &Poly| {
                let (mut low, mut high) = (0.0, part.term_count() as f64);
                for _ in 0..60 {
                    let middle = (low + high) / 2.0;
                    *(if points(middle) < part.term_count() as f64 {
                        &mut low
                    } else {
                        &mut high
                    }) = middle;
                }
                low
            };
            let sides: Vec<f64> = parts.iter().map(side_of).collect();
            let mut wanted = self.powers(side);
            wanted.sort();
            wanted.dedup();
            for powers in wanted {
                let factors = || (0..parts.len()).filter(|&i| powers[i] > 0);
                let least = factors().min_by_key(|&i| parts[i].term_count());
                let Some(least) = least else { continue };
                let whole: f64 = factors().map(|i| f64::from(powers[i]) * sides[i]).sum();
                cost.bytes += TERM_BYTES * points(whole);
                cost.products += points(whole - sides[least]) * points(sides[least]);
            }
        }
        cost
    }
}
