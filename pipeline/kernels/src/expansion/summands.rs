//! The summands A_α·B_α of a form, with the last product of each A_α left for later. Where the
//! A_α are too large to hold, that product is made for one batch of terms at a time.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::form::{Form, Powers};
use super::frame::Frame;
use super::layout::Expansion;
use super::matrix::Side;
use crate::packed::{Packed, Terms};
use crate::product::expand;
use crate::resultant::monomials;
use crate::summed::Summed;
use crate::{Attempt, Budget, Exponent, Integer, Obstacle};

/// A form, ready to give the [`Expansion`] of any batch.
pub struct Summands(Kind);

enum Kind {
    Small(Factored<i64>),
    Large(Factored<Integer>),
}

struct Factored<C> {
    frame: Arc<Frame>,
    /// The variables whose exponents tell the batches apart.
    batched: Vec<usize>,
    /// Polynomials, cut by their exponents in those.
    factors: BTreeMap<Powers, BTreeMap<u64, Packed<C>>>,
    /// The two factors of each A_α.
    products: Vec<[Powers; 2]>,
    /// The B_α, and the same as matrices.
    weights: Vec<Terms<C>>,
    side: Arc<Side>,
}

impl Summands {
    /// For the terms that begin with `prefix`. A *batch* is those of them that agree in the
    /// variables `batched`, which must be [own](Form::own) ones.
    pub fn new(form: &Form, prefix: &[u32], batched: &[usize], budget: &Budget) -> Attempt<Self> {
        let frame = Arc::new(Frame::of(form, prefix)?);
        match Factored::new(form, &frame, batched, budget) {
            Err(Obstacle::Coefficients) => {
                Factored::new(form, &frame, batched, budget).map(Kind::Large)
            }
            other => other.map(Kind::Small),
        }
        .map(Self)
    }

    /// The batch of the terms that begin with these exponents.
    pub fn batch(&self, exponents: &[u32], budget: &Budget) -> Attempt<Expansion> {
        match &self.0 {
            Kind::Small(small) => small.batch(exponents, budget),
            Kind::Large(large) => large.batch(exponents, budget),
        }
    }

    /// The products of two terms that it takes to make that batch.
    pub fn work(&self, exponents: &[u32]) -> u64 {
        match &self.0 {
            Kind::Small(small) => small.work(exponents),
            Kind::Large(large) => large.work(exponents),
        }
    }
}

impl<C: Summed> Factored<C> {
    fn new(form: &Form, frame: &Arc<Frame>, batched: &[usize], budget: &Budget) -> Attempt<Self> {
        // Taking off the smallest factor is far less work than halving, for so many variables.
        let peel = |side: usize, powers: &[Exponent]| {
            let parts = &form.operands[side];
            let factors = (0..parts.len()).filter(|&i| powers[i] > 0);
            let least = factors.min_by_key(|&i| parts[i].term_count());
            let unit: Powers = (0..parts.len()).map(|i| (Some(i) == least).into()).collect();
            [powers.iter().zip(&unit).map(|(power, one)| power - one).collect(), unit]
        };
        let multiply = |side: usize, wanted, budget: &Budget| {
            let layout = &frame.layouts[side];
            let bases = form.operands[side].iter().map(|part| Packed::<C>::from_poly(part, layout));
            let bases = bases.collect::<Attempt<_>>()?;
            monomials(bases, wanted, |powers| peel(side, powers), layout, budget)
        };
        let products: Vec<_> = form.groups.keys().map(|powers| peel(0, powers)).collect();
        let mut factors = multiply(0, products.concat(), &budget.part(1))?;
        factors.retain(|powers, _| products.as_flattened().contains(powers));
        budget.spend(factors.values().map(|it| 2 * it.terms.bytes()).sum())?;
        // By Cauchy–Schwarz, no batch will then overflow. Half is left for rounding.
        let bound = |[a, b]: &[Powers; 2]| 2.0 * factors[a].norm() * factors[b].norm();
        if C::LIMIT.is_some_and(|limit| products.iter().any(|product| bound(product) >= limit)) {
            return Err(Obstacle::Coefficients);
        }
        let mask: u64 = batched.iter().map(|&v| frame.layouts[0].mask(v)).sum();
        let cut = |whole: Packed<C>| {
            let mut pieces: BTreeMap<_, Terms<C>> = BTreeMap::new();
            for (key, coefficient) in whole.terms.keys.into_iter().zip(whole.terms.coefficients) {
                pieces.entry(key & mask).or_default().push(key, coefficient);
            }
            let pack = |(key, terms)| (key, Packed::new(terms, &frame.layouts[0]));
            pieces.into_iter().map(pack).collect()
        };
        let factors = factors.into_iter().map(|(powers, whole)| (powers, cut(whole))).collect();

        let layout = &frame.layouts[1];
        let scratch = &budget.part(1);
        let of_small = multiply(1, form.powers(1).into_iter().cloned().collect(), scratch)?;
        let fixed = || frame.variables[1].iter().filter_map(|&v| Some((v, *frame.prefix.get(v)?)));
        let weight = |(_, group): (_, &Vec<(Integer, Powers)>)| {
            let constant = |(c, _): &(Integer, _)| {
                Ok(Packed::constant(C::from_integer(c).ok_or(Obstacle::Coefficients)?, layout))
            };
            let constants = group.iter().map(constant).collect::<Attempt<Vec<_>>>()?;
            let factors =
                constants.iter().zip(group).map(|(c, (_, powers))| (c, &of_small[powers]));
            let all = expand(&factors.collect::<Vec<_>>(), layout, scratch)?.terms;
            Ok(all.those(|key| fixed().all(|(v, wanted)| layout.exponent(key, v) == wanted)))
        };
        let weights: Vec<_> = form.groups.par_iter().map(weight).collect::<Attempt<_>>()?;
        drop(of_small);
        budget.spend(weights.iter().map(Terms::bytes).sum())?;
        let side = Arc::new(Side::new(&weights, 1, frame, None, budget)?);
        let (frame, batched) = (frame.clone(), batched.to_vec());
        Ok(Self { frame, batched, factors, products, weights, side })
    }

    /// The pieces of the two factors of an A_α whose products are in a batch.
    fn pieces(&self, [a, b]: &[Powers; 2], exponents: &[u32]) -> Vec<[&Packed<C>; 2]> {
        let layout = &self.frame.layouts[0];
        let partner = |key: u64| {
            let rest = |&v: &usize| {
                let rest = u64::from(exponents[v].checked_sub(layout.exponent(key, v))?);
                (rest <= layout.mask(v) / layout.unit(v)).then(|| rest * layout.unit(v))
            };
            self.factors[b].get(&self.batched.iter().map(rest).sum::<Option<u64>>()?)
        };
        self.factors[a].iter().filter_map(|(&key, piece)| Some([piece, partner(key)?])).collect()
    }

    fn work(&self, exponents: &[u32]) -> u64 {
        let all = self.products.iter().flat_map(|product| self.pieces(product, exponents));
        all.map(|[a, b]| a.terms.len() as u64 * b.terms.len() as u64).sum()
    }

    fn batch(&self, exponents: &[u32], budget: &Budget) -> Attempt<Expansion> {
        let (frame, layout) = (&self.frame, &self.frame.layouts[0]);
        let scratch = &budget.part(1);
        let summand = |(product, weight): (&[Powers; 2], &Terms<C>)| {
            if weight.is_empty() {
                return Ok(Terms::default());
            }
            let (mut pieces, mut doubled) = (self.pieces(product, exponents), Vec::new());
            if product[0] == product[1] {
                // In a square, the pairs are the same from both ends.
                let two = Packed::constant(C::from(2), layout);
                let twice = |[a, _]: &[&Packed<C>; 2]| expand(&[(a, &two)], layout, scratch);
                doubled = pieces[..pieces.len() / 2].iter().map(twice).collect::<Attempt<_>>()?;
                pieces.truncate(pieces.len().div_ceil(2));
            }
            let pair = |(k, [a, b]): (usize, [_; 2])| (doubled.get(k).unwrap_or(a), b);
            let factors: Vec<_> = pieces.into_iter().enumerate().map(pair).collect();
            Ok(expand(&factors, layout, scratch)?.terms)
        };
        let each = self.products.par_iter().zip(&self.weights).with_max_len(1);
        let summands: Vec<_> = each.map(summand).collect::<Attempt<_>>()?;
        budget.spend(summands.iter().map(Terms::bytes).sum())?;
        let scratch = &budget.part(1);
        let whole = Arc::new(Side::new(&summands, 0, frame, None, scratch)?);
        let whole = Expansion::new(frame, [whole, self.side.clone()], None, scratch)?;
        let Some(bits) = whole.limb_bits_needed()? else { return Ok(whole) };
        drop(whole);
        let side = |side, summands| Side::new(summands, side, frame, Some(bits), budget);
        let sides = [side(0, &summands)?, side(1, &self.weights)?];
        Expansion::new(frame, sides.map(Arc::new), Some(bits), budget)
    }
}
