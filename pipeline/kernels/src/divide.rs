//! Exact division by a polynomial with few terms.

use crate::coefficient::Coefficient;
use crate::packed::{Layout, Packed, Terms};
use crate::{Attempt, Budget, Obstacle};

/// The quotient by a divisor whose first coefficient is 1, as in a variable or Heron's polynomial.
pub(crate) fn divide<C: Coefficient>(
    dividend: &Packed<C>,
    divisor: &Packed<C>,
    layout: &Layout,
    budget: &Budget,
) -> Attempt<Packed<C>> {
    let Terms { keys, coefficients } = &dividend.terms;
    assert!(divisor.terms.coefficients.first() == Some(&C::from(1)), "the divisor is monic");
    if keys.is_empty() {
        return Ok(dividend.clone());
    }
    let degrees = dividend.degrees.iter().zip(&divisor.degrees).map(|(a, b)| a.checked_sub(*b));
    let degrees: Vec<u32> = degrees.collect::<Option<_>>().ok_or(Obstacle::Remainder)?;
    let (lead, ceiling) = (divisor.terms.keys[0], layout.key(degrees.iter().copied()));
    let (rest_keys, rest_coefficients) =
        (&divisor.terms.keys[1..], &divisor.terms.coefficients[1..]);

    // Each later term of the divisor walks down the quotient. With so few, a scan beats a heap.
    let mut quotient = Terms::with_capacity(keys.len());
    let mut cursors = vec![0; rest_keys.len()];
    let mut next = 0;
    loop {
        let heads = cursors
            .iter()
            .zip(rest_keys)
            .filter_map(|(&at, key)| Some(quotient.keys.get(at)? + key));
        let Some(key) = heads.max().max(keys.get(next).copied()) else {
            return Ok(Packed { terms: quotient, degrees });
        };
        let mut sum = C::default();
        if keys.get(next) == Some(&key) {
            sum = coefficients[next].clone();
            next += 1;
        }
        for ((at, own), coefficient) in cursors.iter_mut().zip(rest_keys).zip(rest_coefficients) {
            if quotient.keys.get(*at).is_some_and(|q| q + own == key) {
                sum = sum
                    .checked_sub_product(coefficient, &quotient.coefficients[*at])
                    .ok_or(Obstacle::Coefficients)?;
                *at += 1;
            }
        }
        if sum != C::default() {
            // The ceiling also keeps the sums of keys above from overflowing a field.
            if layout.borrows(key, lead) != 0 || layout.borrows(ceiling, key - lead) != 0 {
                return Err(Obstacle::Remainder);
            }
            quotient.push(key - lead, sum);
            if quotient.len().is_multiple_of(1 << 16) {
                budget.checkpoint()?;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Sequence;
    use crate::{Integer, Poly, sum_of_products};

    #[test]
    fn division_is_exact_or_says_so() {
        let (budget, mut numbers) = (Budget::new(u64::MAX, &|_, _| {}), Sequence::new(0));
        let mut random = |terms, degree, bits| {
            let term = |_| {
                let mut exponents = [0; 5];
                (0..degree).for_each(|_| exponents[numbers.below(5) as usize] += 1);
                (Integer::from(numbers.below(9) + 1) << bits, exponents)
            };
            Poly::from_terms(5, (0..terms).map(term))
        };
        let terms = [(1, [0, 2, 0, 0, 0]), (-2, [0, 1, 1, 0, 0]), (3, [0, 0, 1, 1, 0])];
        let divisor = Poly::from_terms(5, terms.map(|(c, exponents)| (c.into(), exponents)));
        let layout = Layout::holding(&[8; 5]).unwrap();
        let pack = |poly: &Poly| Packed::<Integer>::from_poly(poly, &layout).unwrap();
        let by_kernel = |dividend: &Poly| {
            divide(&pack(dividend), &pack(&divisor), &layout, &budget).map(|q| q.into_poly(&layout))
        };
        for round in 0..120 {
            let (degree, bits) = (round % 6, round % 5 * 30);
            let quotient = random(30, degree, bits);
            let product = sum_of_products(&[(&quotient, &divisor)], &budget).unwrap();
            assert_eq!(by_kernel(&product), Ok(quotient));
            let stray = random(1, degree + 2, 0);
            let spoilt = product.terms().chain(stray.terms()).map(|(c, e)| (c.clone(), e));
            assert_eq!(by_kernel(&Poly::from_terms(5, spoilt)), Err(Obstacle::Remainder));
        }
    }
}
