//! The resultant of two homogeneous polynomials, less the factors that are known to divide it.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::divide::divide;
use crate::packed::{Layout, Packed, Terms};
use crate::product::{Factors, expand};
use crate::seal::seal;
use crate::stored::Sealed;
use crate::summed::Summed;
use crate::{Attempt, Budget, Exponent, Integer, Obstacle, Poly};

/// Res(f, g) in `variable`, divided by a product of small polynomials.
pub struct Elimination<'a> {
    pub f: &'a Poly,
    pub g: &'a Poly,
    pub variable: usize,
    /// The generic resultant, in the coefficients of f and then those of g, lowest first.
    pub generic: &'a Poly,
    /// Each has the first coefficient 1, and comes with its power.
    pub divisors: &'a [(Poly, u32)],
}

/// A constant times a primitive polynomial with a positive first coefficient.
pub struct Quotient<P> {
    pub constant: Integer,
    pub primitive: P,
}

/// Σ products / (denominator · monomial · ∏ divisors), with the last product not yet formed.
struct Unexpanded<C> {
    /// A missing second factor makes a square.
    products: Vec<(Packed<C>, Option<Packed<C>>)>,
    monomial: Vec<u32>,
    divisors: Vec<Packed<C>>,
    denominator: Integer,
    layout: Layout,
}

impl Elimination<'_> {
    /// The quotient, in the ring of f and g.
    pub fn expand(&self, budget: &Budget) -> Attempt<Quotient<Poly>> {
        match self.prepare::<i64>(budget).and_then(|sum| sum.expand(budget)) {
            Err(Obstacle::Coefficients) => self.prepare::<Integer>(budget)?.expand(budget),
            other => other,
        }
    }

    /// The quotient as a certificate stores it, hashed and packed as it is produced and never held
    /// unpacked. It needs small coefficients and exponents below 16, and no division but by a term:
    /// [`Elimination::expand`] may succeed where this meets an obstacle.
    pub fn seal(&self, names: &[String], budget: &Budget) -> Attempt<Quotient<Sealed>> {
        self.prepare::<i64>(budget)?.seal(names, budget)
    }

    fn prepare<C: Summed>(&self, budget: &Budget) -> Attempt<Unexpanded<C>> {
        let x = self.variable;
        let (of_f, of_g) = (self.f.degrees(), self.g.degrees());
        let (r, s) = (u32::from(of_f[x]), u32::from(of_g[x]));
        let swap = self.f.term_count() < self.g.term_count();
        let (large, small) = if swap { (self.g, self.f) } else { (self.f, self.g) };
        let monomial_lead = || small.terms().filter(|(_, e)| e[x] == 2).count() == 1;
        let by_norm =
            !self.divisors.is_empty() && (if swap { r } else { s }) == 2 && monomial_lead();

        // A norm squares a remainder, in which the small operand's degrees count double.
        let (f_scale, g_scale) = match (by_norm, swap) {
            (false, _) => (s, r),
            (true, false) => (s, 2 * r),
            (true, true) => (2 * s, r),
        };
        let bound = |(&a, &b): (&Exponent, &Exponent)| {
            (f_scale * u32::from(a)).saturating_add(g_scale * u32::from(b))
        };
        let mut degrees: Vec<u32> = of_f.iter().zip(&of_g).map(bound).collect();
        degrees[x] = 0;
        let layout = Layout::holding(&degrees)?;

        let mut sum = Unexpanded {
            products: Vec::new(),
            monomial: vec![0; degrees.len()],
            divisors: Vec::new(),
            denominator: Integer::ONE,
            layout,
        };
        for (divisor, power) in self.divisors {
            let own: Vec<u32> = divisor.degrees().into_iter().map(u32::from).collect();
            if !sum.layout.holds(&own) {
                return Err(Obstacle::Remainder);
            } else if divisor.term_count() == 1 {
                sum.monomial.iter_mut().zip(own).for_each(|(total, e)| *total += e * power);
            } else {
                let packed = Packed::from_poly(divisor, &sum.layout)?;
                sum.divisors.extend(std::iter::repeat_n(packed, *power as usize));
            }
        }
        let large = Packed::coefficients_of(large, Some(x), &sum.layout)?;
        let small = Packed::coefficients_of(small, Some(x), &sum.layout)?;
        if by_norm {
            sum.norm(&large, &small, budget)?;
        } else {
            sum.substitute(self.generic, swap, large, small, budget)?;
        }
        Ok(sum)
    }
}

/// Products of powers of some polynomials, each formed once, from the two parts that `split` gives.
pub(crate) fn monomials<C: Summed>(
    bases: Vec<Packed<C>>,
    wanted: Vec<Vec<Exponent>>,
    split: impl Fn(&[Exponent]) -> [Vec<Exponent>; 2],
    layout: &Layout,
    budget: &Budget,
) -> Attempt<BTreeMap<Vec<Exponent>, Packed<C>>> {
    let count = bases.len();
    let unit = |i| (0..count).map(|j| Exponent::from(i == j)).collect();
    let mut known: BTreeMap<Vec<Exponent>, _> = (0..count).map(unit).zip(bases).collect();
    known.insert(vec![0; count], Packed::constant(C::from(1), layout));
    // Each monomial is the product of two lower ones, so all of one degree can be formed at once.
    let mut by_degree: BTreeMap<Exponent, BTreeMap<_, _>> = BTreeMap::new();
    let mut stack = wanted;
    while let Some(powers) = stack.pop() {
        if !known.contains_key(&powers) {
            let parts = split(&powers);
            let level = by_degree.entry(powers.iter().sum()).or_default();
            if level.insert(powers, parts.clone()).is_none() {
                stack.extend(parts);
            }
        }
    }
    for level in by_degree.into_values() {
        let level: Vec<_> = level.into_iter().collect();
        let form = |(powers, [a, b]): (_, [Vec<Exponent>; 2])| {
            Ok((powers, expand(&[(&known[&a], &known[&b])], layout, budget)?))
        };
        let formed: Vec<_> =
            level.into_par_iter().with_max_len(1).map(form).collect::<Attempt<_>>()?;
        known.extend(formed);
    }
    Ok(known)
}

/// Two monomials of about equal degree with this product; equal ones for a square.
fn halves(powers: &[Exponent]) -> [Vec<Exponent>; 2] {
    let mut turn = 0;
    let first = powers.iter().map(|power| {
        turn ^= power & 1;
        power / 2 + (power & turn)
    });
    let first: Vec<_> = first.collect();
    let second = powers.iter().zip(&first).map(|(power, half)| power - half).collect();
    [first, second]
}

impl<C: Summed> Unexpanded<C> {
    /// Groups the generic resultant by monomials in the large operand: Σ fᵢfⱼ·Wᵢⱼ(g) for a quadratic g.
    fn substitute(
        &mut self,
        generic: &Poly,
        swap: bool,
        large: Vec<Packed<C>>,
        small: Vec<Packed<C>>,
        budget: &Budget,
    ) -> Attempt<()> {
        let (layout, count) = (&self.layout, large.len() + small.len());
        let mut groups: BTreeMap<Vec<Exponent>, Vec<_>> = BTreeMap::new();
        for (coefficient, exponents) in generic.terms() {
            let (a, b) = exponents[..count].split_at(if swap { small.len() } else { large.len() });
            let (of_large, of_small) = if swap { (b, a) } else { (a, b) };
            let coefficient = C::from_integer(coefficient).ok_or(Obstacle::Coefficients)?;
            let coefficient = Packed::constant(coefficient, layout);
            groups.entry(of_large.to_vec()).or_default().push((coefficient, of_small.to_vec()));
        }
        let weights = || {
            let wanted = groups.values().flatten().map(|(_, powers)| powers.clone()).collect();
            let of_small = monomials(small, wanted, halves, layout, budget)?;
            let weight = |group: &Vec<(Packed<C>, Vec<Exponent>)>| {
                let factors: Vec<_> =
                    group.iter().map(|(c, powers)| (c, &of_small[powers])).collect();
                expand(&factors, layout, budget)
            };
            groups.values().map(weight).collect::<Attempt<Vec<_>>>()
        };
        let of_large =
            || monomials(large, groups.keys().cloned().collect(), halves, layout, budget);
        let (of_large, weights) = rayon::join(of_large, weights);
        let (mut of_large, weighted) = (of_large?, groups.keys().zip(weights?));
        let products = weighted.filter_map(|(powers, w)| Some((of_large.remove(powers)?, Some(w))));
        self.products = products.collect();
        Ok(())
    }

    /// For g = g₂x² + g₁x + g₀ with g₂ a single term. At a root of g, y = 2g₂x + g₁ is a square
    /// root of D = g₁² − 4g₀g₂, and (2g₂)ʳ·f = U + V·y. So U² − D·V² = (4g₂)ʳ·Res(f, g). A divisor
    /// of both U and V is removed before they are squared, and the resultant is never formed.
    fn norm(&mut self, f: &[Packed<C>], g: &[Packed<C>], budget: &Budget) -> Attempt<()> {
        let layout = &self.layout.clone();
        let sum = |factors: &[Factors<C>]| expand(factors, layout, budget);
        let constant = |value: i8| Packed::constant(C::from(value), layout);
        let (one, minus_one) = (constant(1), constant(-1));
        let (minus_g1, twice_g2) = (sum(&[(&g[1], &minus_one)])?, sum(&[(&g[2], &constant(2))])?);
        let discriminant = sum(&[(&g[1], &g[1]), (&twice_g2, &sum(&[(&g[0], &constant(-2))])?)])?;

        // Row i holds (y − g₁)ⁱ·(2g₂)ᵏ⁻ⁱ, as its parts without and with y, for k up to r.
        let mut rows = vec![[one.clone(), Packed::new(Terms::default(), layout)]];
        while rows.len() < f.len() {
            let [p, q] = &rows[rows.len() - 1];
            let next =
                [sum(&[(p, &minus_g1), (q, &discriminant)])?, sum(&[(p, &one), (q, &minus_g1)])?];
            for part in rows.iter_mut().flatten() {
                *part = sum(&[(part, &twice_g2)])?;
            }
            rows.push(next);
        }
        let part =
            |k: usize| sum(&f.iter().zip(&rows).map(|(f, row)| (f, &row[k])).collect::<Vec<_>>());
        let (u, v) = rayon::join(|| part(0), || part(1));
        let (mut u, mut v) = (u?, v?);

        let r = f.len() - 1;
        let lead: Integer = g[2].terms.coefficients[0].clone().into();
        self.denominator = (lead * 4u8).pow(r);
        self.monomial.iter_mut().zip(&g[2].degrees).for_each(|(total, e)| *total += e * r as u32);
        self.remove_common_monomial(&mut u, &mut v);
        let mut divisors = std::mem::take(&mut self.divisors).into_iter().peekable();
        while let Some(divisor) = divisors.next() {
            if divisors.peek().is_some_and(|next| next.terms == divisor.terms)
                && let (Ok(u_part), Ok(v_part)) = rayon::join(
                    || divide(&u, &divisor, layout, budget),
                    || divide(&v, &divisor, layout, budget),
                )
            {
                (u, v) = (u_part, v_part);
                divisors.next();
            } else {
                self.divisors.push(divisor);
            }
        }
        let minus_discriminant = sum(&[(&discriminant, &minus_one)])?;
        self.products = vec![(u, None), (sum(&[(&v, &v)])?, Some(minus_discriminant))];
        Ok(())
    }

    /// Takes out of U and V as much of the monomial as both hold.
    fn remove_common_monomial(&mut self, u: &mut Packed<C>, v: &mut Packed<C>) {
        let layout = &self.layout;
        let keys = || u.terms.keys.iter().chain(&v.terms.keys);
        let shared = |(variable, &wanted): (usize, &u32)| match wanted / 2 {
            0 => 0,
            half => keys().fold(half, |least, &key| least.min(layout.exponent(key, variable))),
        };
        let shared: Vec<u32> = self.monomial.iter().enumerate().map(shared).collect();
        self.monomial.iter_mut().zip(&shared).for_each(|(total, e)| *total -= 2 * e);
        for part in [u, v].into_iter().filter(|part| !part.terms.is_empty()) {
            let key = layout.key(shared.iter().copied());
            part.terms.keys.iter_mut().for_each(|own| *own -= key);
            part.degrees.iter_mut().zip(&shared).for_each(|(degree, e)| *degree -= e);
        }
    }

    fn factors(&self) -> Vec<Factors<'_, C>> {
        self.products.iter().map(|(a, b)| (a, b.as_ref().unwrap_or(a))).collect()
    }

    fn scale<P>(&self, content: Integer, primitive: P) -> Attempt<Quotient<P>> {
        let exact = (&content % &self.denominator).is_zero();
        exact
            .then(|| Quotient { constant: content / &self.denominator, primitive })
            .ok_or(Obstacle::Remainder)
    }

    fn expand(self, budget: &Budget) -> Attempt<Quotient<Poly>> {
        let layout = &self.layout;
        let mut sum = expand(&self.factors(), layout, budget)?;
        if !layout.holds(&self.monomial) && !sum.terms.is_empty() {
            return Err(Obstacle::Remainder);
        }
        let key = layout.key(self.monomial.iter().copied());
        let monomial = Terms { keys: vec![key], coefficients: vec![C::from(1)] };
        let monomial = (key != 0).then(|| Packed::new(monomial, layout));
        for divisor in monomial.iter().chain(&self.divisors) {
            sum = divide(&sum, divisor, layout, budget)?;
        }
        budget.spend(sum.terms.len() * (size_of::<Integer>() + 2 * layout.variables()))?;
        let (content, primitive) = sum.into_poly(layout).into_primitive();
        self.scale(content, primitive)
    }
}

impl Unexpanded<i64> {
    fn seal(self, names: &[String], budget: &Budget) -> Attempt<Quotient<Sealed>> {
        if !self.divisors.is_empty() {
            return Err(Obstacle::Remainder);
        }
        let (content, sealed) = seal(&self.factors(), &self.layout, &self.monomial, names, budget)?;
        self.scale(content.into(), sealed)
    }
}
