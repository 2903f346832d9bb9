//! The identity R(f₀, …, fᵣ, g₀, …, gₛ) = c · ∏ factorᵉ, multiplied out or tested at random.

use std::collections::BTreeMap;
use std::rc::Rc;

use eliminant_certificates::Integer;
use num_bigint::BigInt;

use super::coefficient::{Coefficient, bits};
use super::random;
use super::restriction::restrict;
use super::sparse::{self, Product, Ring, Sparse, Stop};
use super::stored::Stored;
use crate::limits::{self, Budget};
use crate::{Limit, Refusal};

/// A term of R: its coefficient, and its exponents of the fᵢ and of the gⱼ.
pub type GenericTerm = (Integer, [Vec<u32>; 2]);

/// The identity, where f = Σ fᵢxⁱ and g = Σ gⱼxʲ. No factor is 0, and neither is c.
pub struct Substitution<'a> {
    /// R, with r + 1 and s + 1 exponents in each term.
    pub generic: &'a [GenericTerm],
    /// f and g.
    pub operands: [&'a Stored<'a>; 2],
    /// x.
    pub eliminated: &'a str,
    /// The other variables of f and g. It is quickest if every polynomial has them in this order.
    pub variables: Vec<&'a str>,
    pub constant: &'a Integer,
    pub factors: Vec<(&'a Stored<'a>, u32)>,
    pub budget: &'a Budget,
}

impl Substitution<'_> {
    /// Whether the identity is true. The answer does not depend on chance.
    pub fn holds(&self) -> Result<bool, Refusal> {
        if !self.degrees_allow() {
            return Ok(false);
        }
        let mut outcome = self.expand::<i64>();
        if outcome == Err(Stop::Overflow) {
            outcome = self.expand::<i128>();
        }
        if outcome == Err(Stop::Overflow) {
            outcome = self.expand::<BigInt>();
        }
        match outcome {
            Err(Stop::Refused(refusal)) => Err(refusal),
            outcome => Ok(outcome.is_ok()),
        }
    }

    /// `None` if the identity is found false. Otherwise an n ≥ `wanted` such that a false one
    /// would have come this far with probability at most 2⁻ⁿ.
    pub fn test(&self, wanted: u32) -> Result<Option<u32>, Refusal> {
        if !self.degrees_allow() {
            return Ok(None);
        }
        // The sum of the absolute values of a product is at most the product of those sums.
        let largest = self.generic.iter().map(|(c, _)| bits(c)).max().unwrap_or(0);
        let left = largest + self.generic.len().max(1).ilog2() as u64 + 1;
        let left = left + self.left_bound(Stored::norm_bits);
        let right = bits(self.constant) + self.right_bound(Stored::norm_bits);
        let each = random::bits_per_trial(self.left_bound(|p| p.degree), left.max(right) + 1);
        let trials = wanted.div_ceil(each);
        for _ in 0..trials {
            if !self.passes_trial()? {
                return Ok(None);
            }
        }
        Ok(Some(trials * each))
    }

    /// Bounds, on any term of the left side, a measure that at most adds up in products.
    fn left_bound<'s>(&'s self, measure: impl Fn(&'s Stored<'s>) -> u64) -> u64 {
        let side = |k: usize| {
            let degrees = self.generic.iter().map(|(_, e)| e[k].iter().sum::<u32>());
            u64::from(degrees.max().unwrap_or(0)) * measure(self.operands[k])
        };
        side(0) + side(1)
    }

    /// The same on the right side. For a degree this is its exact value.
    fn right_bound<'s>(&'s self, measure: impl Fn(&'s Stored<'s>) -> u64) -> u64 {
        self.factors.iter().map(|&(factor, e)| u64::from(e) * measure(factor)).sum()
    }

    /// Whether the right side is within the degrees of the left, in all variables and in each.
    fn degrees_allow(&self) -> bool {
        let known = |(v, &degree): (&String, &u32)| degree == 0 || self.variables.contains(&&**v);
        let within = |v: &&str| {
            let degree = |p: &Stored| p.degree_in(v).into();
            self.right_bound(degree) <= self.left_bound(degree)
        };
        self.right_bound(|p| p.degree) <= self.left_bound(|p| p.degree)
            && self.factors.iter().all(|(p, _)| p.variables().iter().zip(&p.degrees).all(known))
            && self.variables.iter().all(within)
    }

    /// Whether both sides are homogeneous, of one degree.
    fn is_homogeneous(&self) -> bool {
        let degree_of = |(_, exponents): &GenericTerm| -> u64 {
            // If f is homogeneous of degree m, fᵢ is so of degree m − i.
            let side = |k: usize| {
                (0..=self.operands[k].degree).rev().zip(&exponents[k]).map(|(d, &e)| d * e as u64)
            };
            side(0).chain(side(1)).sum()
        };
        let degree = self.right_bound(|p| p.degree);
        self.operands.iter().all(|p| p.is_homogeneous())
            && self.factors.iter().all(|(p, _)| p.is_homogeneous())
            && self.generic.iter().all(|term| degree_of(term) == degree)
    }

    /// Compares the two sides at a random point modulo a random prime.
    fn passes_trial(&self) -> Result<bool, Refusal> {
        self.budget.spend((1 << 16) + 1024 * self.generic.len() as u64)?;
        let field = random::field()?;
        let mut line = BTreeMap::from([(self.eliminated, [0, 1])]);
        for &variable in &self.variables {
            line.insert(variable, [random::element(field)?, 0]);
        }
        // With t for x, the coefficients of a restriction are the values of the fᵢ.
        let values = |p: &Stored| {
            let line = p.variables().iter().map(|v| line.get(&**v).copied().unwrap_or([0, 0]));
            restrict(p, &line.collect::<Vec<_>>(), field, self.budget)
        };
        let times_power = |product, values: &[u64], i: usize, e: u32| {
            field.mul(product, field.pow(values.get(i).copied().unwrap_or(0), e.into()))
        };
        let operands = [values(self.operands[0])?, values(self.operands[1])?];
        let mut left = 0;
        for (coefficient, exponents) in self.generic {
            let [a, b] = [0, 1].map(|k| {
                let powers = exponents[k].iter().enumerate();
                powers.fold(1, |product, (i, &e)| times_power(product, &operands[k], i, e))
            });
            left = field.mul_add(field.residue(coefficient), field.mul(a, b), left);
        }
        let mut right = field.residue(self.constant);
        for &(factor, e) in &self.factors {
            right = times_power(right, &values(factor)?, 0, e);
        }
        Ok(left == right)
    }

    /// Multiplies out left − right. With f the longer operand, the left side is grouped as
    /// Σ (monomial in the fᵢ) · (polynomial in the gⱼ), so each long product is formed once.
    pub(super) fn expand<C: Coefficient>(&self) -> Result<(), Stop> {
        // Forms of one degree are equal if they are equal where the last variable is 1.
        let count = self.variables.len().saturating_sub(self.is_homogeneous().into());
        let degree = |v: &str| self.left_bound(|p| p.degree_in(v).into());
        let degrees: Vec<_> = self.variables[..count].iter().map(|&v| (v, degree(v))).collect();
        let mut expansion = Expansion::<C>::new(self, Ring::new(&degrees, self.budget)?);
        let constant = |c| Ok::<_, Stop>([(0, C::new(c).ok_or(Stop::Overflow)?)]);

        let mut factors = Vec::new();
        for &(factor, e) in &self.factors {
            let factor = Rc::new(expansion.ring.load(factor, |_| true)?);
            factors.extend(std::iter::repeat_n(factor, e as usize));
        }
        factors.sort_by_key(|factor| factor.len());
        let longest = factors.pop().unwrap_or_else(|| Rc::new(vec![(0, C::from(1))]));
        let mut rest = expansion.sum(&[[&constant(self.constant)?, &[(0, C::from(-1))]]])?;
        for factor in factors {
            rest = expansion.sum(&[[&rest, &factor]])?;
        }
        let mut products = vec![(longest, rest)];

        let long = usize::from(self.operands[0].term_count() < self.operands[1].term_count());
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for (c, exponents) in self.generic {
            let short = expansion.monomial(1 - long, &exponents[1 - long])?;
            groups.entry(&exponents[long]).or_default().push((constant(c)?, short));
        }
        for (exponents, group) in groups {
            let group: Vec<Product<C>> = group.iter().map(|(c, p)| [&c[..], &p[..]]).collect();
            products.push((expansion.monomial(long, exponents)?, expansion.sum(&group)?));
        }
        let products: Vec<Product<C>> = products.iter().map(|(a, b)| [&a[..], &b[..]]).collect();
        expansion.before(&products)?;
        expansion.ring.vanishes(&products)
    }
}

/// An expansion under way.
struct Expansion<'a, C> {
    identity: &'a Substitution<'a>,
    ring: Ring<'a>,
    /// The monomials in the fᵢ, and those in the gⱼ, that are multiplied out so far.
    monomials: [BTreeMap<Vec<u32>, Rc<Sparse<C>>>; 2],
    /// The work that may yet be done before a trial, or `None` after it.
    untried: Option<u64>,
}

impl<'a, C: Coefficient> Expansion<'a, C> {
    fn new(identity: &'a Substitution<'a>, ring: Ring<'a>) -> Self {
        let terms: u64 = identity.factors.iter().map(|(factor, _)| factor.term_count()).sum();
        Self {
            identity,
            ring,
            monomials: Default::default(),
            untried: Some((1 << 22) + 64 * terms),
        }
    }

    /// A trial can only reject, and does so far sooner: one is made before the work grows long.
    fn before(&mut self, products: &[Product<C>]) -> Result<(), Stop> {
        let Some(untried) = self.untried else { return Ok(()) };
        self.untried = untried.checked_sub(sparse::work(products));
        match self.untried.map_or_else(|| self.identity.passes_trial(), |_| Ok(true)) {
            Ok(true) | Err(Refusal::Limit(Limit::Randomness)) => Ok(()),
            Ok(false) => Err(Stop::NotZero),
            Err(refusal) => Err(refusal.into()),
        }
    }

    fn sum(&mut self, products: &[Product<C>]) -> Result<Sparse<C>, Stop> {
        self.before(products)?;
        self.ring.sum(products)
    }

    /// ∏ fᵢ^exponents[i] on side 0, and the same of g on side 1.
    fn monomial(&mut self, side: usize, exponents: &[u32]) -> Result<Rc<Sparse<C>>, Stop> {
        if let Some(known) = self.monomials[side].get(exponents) {
            return Ok(known.clone());
        }
        self.ring.hold(1, 256 + 4 * limits::VARIABLES)?;
        let value = match exponents.iter().position(|&e| e > 0) {
            None => vec![(0, C::from(1))],
            Some(i) if exponents.iter().sum::<u32>() == 1 => {
                let operand = self.identity.operands[side];
                let x = operand.position(self.identity.eliminated);
                self.ring.load(operand, |e| x.map_or(0, |x| e[x] as usize) == i)?
            }
            Some(i) => {
                let (mut first, mut rest) = (vec![0; exponents.len()], exponents.to_vec());
                (first[i], rest[i]) = (1, rest[i] - 1);
                let (first, rest) = (self.monomial(side, &first)?, self.monomial(side, &rest)?);
                self.sum(&[[&first, &rest]])?
            }
        };
        Ok(self.monomials[side].entry(exponents.to_vec()).or_insert(Rc::new(value)).clone())
    }
}
