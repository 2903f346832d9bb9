//! A polynomial as a form in the coefficients of two operands, and its summands A_α·B_α.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::packed::{Layout, Packed};
use crate::product::expand;
use crate::resultant::monomials;
use crate::summed::Summed;
use crate::{Attempt, Budget, Exponent, Integer, Obstacle, Poly};

/// The bytes of one term of a summand: packed, and then in a matrix that is about half full.
const TERM_BYTES: f64 = 32.0;

type Powers = Vec<Exponent>;

/// A homogeneous polynomial, not yet expanded.
pub struct Form {
    /// The coefficients of the larger operand, and those of the smaller.
    operands: [Vec<Poly>; 2],
    /// For each monomial in the former, the terms in the latter that it is multiplied by.
    groups: BTreeMap<Powers, Vec<(Integer, Powers)>>,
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
        Self { operands: [vec![poly], vec![one]], groups }
    }

    /// The resultant of two homogeneous polynomials, given by their coefficients, lowest first.
    /// `generic` is in those of f and then those of g.
    pub fn resultant(f: Vec<Poly>, g: Vec<Poly>, generic: &Poly) -> Self {
        let size = |parts: &[Poly]| parts.iter().map(Poly::term_count).sum::<usize>();
        let swap = size(&f) < size(&g);
        let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (coefficient, exponents) in generic.terms() {
            let (a, b) = exponents[..f.len() + g.len()].split_at(f.len());
            let (large, small) = if swap { (b, a) } else { (a, b) };
            groups.entry(large.to_vec()).or_default().push((coefficient.clone(), small.to_vec()));
        }
        Self { operands: if swap { [g, f] } else { [f, g] }, groups }
    }

    pub fn variables(&self) -> usize {
        self.operands[0][0].variables()
    }

    /// The monomials in the coefficients of one operand that occur.
    fn powers(&self, side: usize) -> Vec<&Powers> {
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
        Self { operands, groups: self.groups.clone() }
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
                let Some(least) = least.filter(|&i| !parts[i].is_zero()) else { continue };
                let whole: f64 = factors().map(|i| f64::from(powers[i]) * sides[i]).sum();
                cost.bytes += TERM_BYTES * points(whole);
                cost.products += points(whole - sides[least]) * points(sides[least]);
            }
        }
        cost
    }

    /// The A_α and the B_α, each side in its own layout.
    pub(super) fn summands<C: Summed>(
        &self,
        layouts: &[Layout; 2],
        budget: &Budget,
    ) -> Attempt<[Vec<Packed<C>>; 2]> {
        let products = |side: usize| {
            let (parts, layout) = (&self.operands[side], &layouts[side]);
            let bases = parts.iter().map(|part| Packed::from_poly(part, layout));
            // Taking off the smallest factor is far less work than halving, for so many variables.
            let peel = |powers: &[Exponent]| {
                let factors = (0..parts.len()).filter(|&i| powers[i] > 0);
                let least = factors.min_by_key(|&i| parts[i].term_count());
                let unit: Powers = (0..parts.len()).map(|i| (Some(i) == least).into()).collect();
                [powers.iter().zip(&unit).map(|(power, one)| power - one).collect(), unit]
            };
            let wanted = self.powers(side).into_iter().cloned().collect();
            monomials(bases.collect::<Attempt<_>>()?, wanted, peel, layout, budget)
        };
        let of_small = products(1)?;
        let weight = |(_, group): (_, &Vec<(Integer, Powers)>)| {
            let constant = |(c, _): &(Integer, _)| {
                Ok(Packed::constant(C::from_integer(c).ok_or(Obstacle::Coefficients)?, &layouts[1]))
            };
            let constants = group.iter().map(constant).collect::<Attempt<Vec<_>>>()?;
            let factors =
                constants.iter().zip(group).map(|(c, (_, powers))| (c, &of_small[powers]));
            expand(&factors.collect::<Vec<_>>(), &layouts[1], budget)
        };
        let weights = self.groups.par_iter().map(weight).collect::<Attempt<_>>()?;
        drop(of_small);
        let mut of_large = products(0)?;
        Ok([self.groups.keys().filter_map(|powers| of_large.remove(powers)).collect(), weights])
    }
}
