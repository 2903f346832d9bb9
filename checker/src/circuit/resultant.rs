//! The rules for a resultant. `cofactors` puts R(f, g) in the ideal; as the ideal is prime,
//! `product` and `discarded` leave the kept factor in it.

use std::collections::{BTreeMap, BTreeSet};

use eliminant_certificates::circuit::{Edge, Resultant};
use num_bigint::BigInt;

use super::polynomial::{Supported, variable};
use crate::Refusal;
use crate::arithmetic::coefficient::bits;
use crate::arithmetic::sparse::{Product, Ring, Stop};
use crate::arithmetic::stored::Stored;
use crate::arithmetic::substitution::{GenericTerm, Substitution};
use crate::limits::{self, Budget, at_most};
use crate::refusal::{Flaw, require};

/// `order`: the operands are earlier steps.
pub fn order(step: &Resultant, index: usize) -> Result<(), Refusal> {
    let earlier = |operand| require(operand < index as u64, Flaw::NotEarlier(operand));
    earlier(step.left).and(earlier(step.right))
}

/// A resultant step with its polynomials, named as in the specification.
pub struct Elimination<'a> {
    step: &'a Resultant,
    f: &'a Supported<'a>,
    g: &'a Supported<'a>,
    kept: &'a Supported<'a>,
    discarded: Vec<Supported<'a>>,
    /// R, U and V.
    cofactors: [Stored<'a>; 3],
    r: u32,
    s: u32,
    budget: &'a Budget,
}

impl<'a> Elimination<'a> {
    pub fn new(
        step: &'a Resultant,
        index: usize,
        polynomials: &'a [Supported<'a>],
        discarded: Vec<Supported<'a>>,
        cofactors: [Stored<'a>; 3],
        budget: &'a Budget,
    ) -> Result<Self, Refusal> {
        let operand = |number: u64| {
            let found = usize::try_from(number).ok().and_then(|number| polynomials.get(number));
            found.ok_or(Flaw::NotEarlier(number))
        };
        let (f, g, kept) = (operand(step.left)?, operand(step.right)?, &polynomials[index]);
        let [r, s] = [f, g].map(|p| p.degree_in(&variable(step.edge)));
        Ok(Self { step, f, g, kept, discarded, cofactors, r, s, budget })
    }

    /// The union of the operands' supports, without the edge.
    fn combinatorial_resultant(&self) -> Vec<Edge> {
        let union = BTreeSet::from_iter(self.f.support.iter().chain(&self.g.support).copied());
        union.into_iter().filter(|&edge| edge != self.step.edge).collect()
    }

    /// ms + nr − rs
    fn real_degree(&self) -> u64 {
        let (r, s) = (u64::from(self.r), u64::from(self.s));
        self.f.degree * s + self.g.degree * r - r * s
    }

    /// `tree`: both operands have the edge, and the kept factor has all their others.
    pub fn tree(&self) -> Result<(), Refusal> {
        require(self.r > 0 && self.s > 0, Flaw::EdgeNotShared(self.step.edge))?;
        require(self.kept.support == self.combinatorial_resultant(), Flaw::WrongSupport)
    }

    /// `degree`: the stated degree is that of Proposition 12.
    pub fn degree(&self) -> Result<(), Refusal> {
        let (stated, real) = (self.step.degree, self.real_degree());
        require(stated == real, Flaw::WrongDegree { stated, real })?;
        Ok(at_most(limits::DEGREE, "the degree of a resultant", real)?)
    }

    /// `cofactors`, first half: the variables of R, U and V are a0…ar, b0…bs, x.
    pub fn cofactor_variables(&self) -> Result<(), Refusal> {
        let Self { r, s, .. } = *self;
        let (a, b) = ((0..=r).map(|i| format!("a{i}")), (0..=s).map(|j| format!("b{j}")));
        let names: Vec<_> = a.chain(b).chain(["x".into()]).collect();
        let named = self.cofactors.iter().all(|p| p.variables() == names);
        require(named, Flaw::CofactorVariables { r, s })
    }

    /// `cofactors`, second half: R is free of x, and R = U·Σaᵢxⁱ + V·Σbⱼxʲ.
    pub fn cofactors(&self) -> Result<(), Refusal> {
        require(self.cofactors[0].degree_in("x") == 0, Flaw::NotEliminated)?;
        match self.expand_cofactors() {
            Err(Stop::Refused(refusal)) => Err(refusal),
            outcome => require(outcome.is_ok(), Flaw::WrongCofactors),
        }
    }

    fn expand_cofactors(&self) -> Result<(), Stop> {
        let names = self.cofactors[0].variables();
        let highest = |name: &str| {
            let stored = self.cofactors.iter().fold(0, |d, p| p.degree_in(name).max(d));
            u64::from(stored + if name == "x" { self.r.max(self.s) } else { 1 })
        };
        let degrees: Vec<_> = names.iter().map(|name| (&**name, highest(name))).collect();
        let ring = Ring::new(&degrees, self.budget)?;
        let generic = |letter, degree: u32| -> Vec<_> {
            let term = |i| ring.monomial(&format!("{letter}{i}")) + ring.monomial("x") * i;
            (0..=degree.into()).map(|i| (term(i), BigInt::from(1))).collect()
        };
        let [resultant, u, v] = self.cofactors.each_ref().map(|p| ring.load(p, |_| true));
        let (a, b, minus) = (generic('a', self.r), generic('b', self.s), [(0, BigInt::from(-1))]);
        let products: [Product<_>; 3] = [[&u?, &a], [&v?, &b], [&resultant?, &minus]];
        ring.vanishes(&products)
    }

    /// The terms of R.
    fn generic(&self) -> Result<Vec<GenericTerm>, Refusal> {
        let (resultant, mut terms) = (&self.cofactors[0], Vec::new());
        self.budget.fits(resultant.term_count() * (256 + 4 * resultant.degrees.len() as u64))?;
        resultant.for_each(|coefficient, exponents| {
            let (a, b) = exponents[..exponents.len() - 1].split_at(self.r as usize + 1);
            terms.push((coefficient.clone(), [a.to_vec(), b.to_vec()]));
            Ok::<_, Refusal>(())
        })?;
        Ok(terms)
    }

    /// `resultant`: R has degree s in the a's and r in the b's, and the coefficient 1 on aᵣˢb₀ʳ.
    pub fn resultant(&self) -> Result<(), Refusal> {
        let (r, s, terms) = (self.r, self.s, self.generic()?);
        let bidegree = |(_, e): &GenericTerm| e.each_ref().map(|e| e.iter().sum::<u32>());
        require(terms.iter().all(|term| bidegree(term) == [s, r]), Flaw::WrongBidegree { r, s })?;
        let diagonal = terms.iter().find(|(_, [a, b])| a[r as usize] == s && b[0] == r);
        require(diagonal.is_some_and(|(c, _)| *c == 1.into()), Flaw::WrongScale { r, s })
    }

    /// `discarded`: a factor that is not 0 at some points in the plane is not in the ideal.
    pub fn discarded(&self) -> Result<(), Refusal> {
        for (factor, polynomial) in self.discarded.iter().enumerate() {
            let mut points = BTreeMap::new();
            for point in &self.step.discarded[factor].configuration {
                let earlier = points.insert(point.vertex, [point.x, point.y].map(BigInt::from));
                require(earlier.is_none(), Flaw::PlacedTwice { factor, vertex: point.vertex })?;
            }
            let place = |vertex| points.get(&vertex).ok_or(Flaw::NotPlaced { factor, vertex });
            let mut squared_distances = Vec::new();
            for &[i, j] in &polynomial.support {
                let ([xi, yi], [xj, yj]) = (place(i)?, place(j)?);
                squared_distances.push((xi - xj).pow(2) + (yi - yj).pow(2));
            }
            let value = polynomial.evaluate(&squared_distances, self.budget)?;
            require(value != BigInt::ZERO, Flaw::DiscardedVanishes { factor })?;
        }
        Ok(())
    }

    /// `product`: R(f, g) = constant · kept^multiplicity · ∏ factor^multiplicity.
    pub fn product(&self) -> Result<(), Refusal> {
        require(self.with_product(|identity| identity.holds())?, Flaw::WrongProduct)
    }

    /// `product`, tested at random. Gives an n ≥ `wanted`: the chance of error is at most 2⁻ⁿ.
    pub fn probable_product(&self, wanted: u32) -> Result<u32, Refusal> {
        Ok(self.with_product(|identity| identity.test(wanted))?.ok_or(Flaw::WrongProduct)?)
    }

    /// The side conditions of `product`, then its identity.
    fn with_product<T>(
        &self,
        decide: impl Fn(&Substitution) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        let Resultant { constant, multiplicity, discarded, edge, .. } = self.step;
        let discarded = self.discarded.iter().zip(discarded).map(|(p, d)| (&**p, d.multiplicity));
        let factors: Vec<_> = discarded.chain([(&**self.kept, *multiplicity)]).collect();
        require(bits(constant) > 0, Flaw::ZeroConstant)?;
        require(factors.iter().all(|&(_, e)| e >= 1), Flaw::ZeroMultiplicity)?;
        let sum = factors.iter().map(|&(p, e)| p.degree * u64::from(e)).sum();
        let real = self.real_degree();
        require(sum == real, Flaw::FactorDegrees { factors: sum, real })?;
        let variables: Vec<_> = self.combinatorial_resultant().into_iter().map(variable).collect();
        decide(&Substitution {
            generic: &self.generic()?,
            operands: [self.f, self.g],
            eliminated: &variable(*edge),
            variables: variables.iter().map(String::as_str).collect(),
            constant,
            factors,
            budget: self.budget,
        })
    }
}
