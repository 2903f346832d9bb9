//! Divided differences and the expansion by minors, for any kind of coefficient.

use crate::algebra::Exponent;

/// Two factors, and whether their product is subtracted.
pub(super) type Product<'a, T> = (&'a T, &'a T, bool);

/// Adds up products; `None` stands for zero.
pub(super) type Summer<'a, T, E> = dyn FnMut(&[Product<T>]) -> Result<Option<T>, E> + 'a;

/// Gives each monomial of the divided difference of x^`point` in the unknown `order[step]`, as its
/// exponents of x̄ and of x. It is (x̄ⁿ − xⁿ)/(x̄ − x) = Σ x̄ᵏxⁿ⁻¹⁻ᵏ, so nothing is divided.
pub(super) fn divided_difference(
    point: &[Exponent],
    order: &[usize],
    step: usize,
    visit: &mut dyn FnMut(&[Exponent], &[Exponent]),
) {
    let axis = order[step];
    if point[axis] == 0 {
        return;
    }
    let (mut barred, mut plain) = (vec![0; point.len()], point.to_vec());
    for &replaced in &order[..step] {
        barred[replaced] = std::mem::take(&mut plain[replaced]);
    }
    for power in 0..point[axis] {
        (barred[axis], plain[axis]) = (power, point[axis] - 1 - power);
        visit(&barred, &plain);
    }
}

/// For n rows of n + 1 entries, the cofactors of one more row on top of them: (−1)ʲ times the minor
/// without column j. Each smaller minor is found once, and only if it can be other than zero.
pub(super) fn cofactors<T, E>(
    rows: &[Vec<Option<T>>],
    one: T,
    sum: &mut Summer<T, E>,
) -> Result<Vec<Option<T>>, E> {
    let width = rows.len() + 1;
    let all = (1_usize << width) - 1;
    let (mut sets, mut minors) = (vec![0_usize], vec![one]);
    for row in rows.iter().rev() {
        let mut larger = Vec::new();
        for column in (0..width).filter(|&column| row[column].is_some()) {
            let without = sets.iter().filter(|&set| set >> column & 1 == 0);
            larger.extend(without.map(|set| set | 1 << column));
        }
        larger.sort_unstable();
        larger.dedup();
        let mut next = (Vec::new(), Vec::new());
        for set in larger {
            let missing = all & !set;
            let mut negative = missing.is_power_of_two() && missing.trailing_zeros() % 2 == 1;
            let mut products = Vec::new();
            for column in (0..width).filter(|column| set >> column & 1 == 1) {
                if let (Some(entry), Ok(at)) =
                    (&row[column], sets.binary_search(&(set ^ 1 << column)))
                {
                    products.push((entry, &minors[at], negative));
                }
                negative = !negative;
            }
            if let Some(minor) = sum(&products)? {
                next.0.push(set);
                next.1.push(minor);
            }
        }
        (sets, minors) = next;
    }
    let mut cofactors: Vec<_> = (0..width).map(|_| None).collect();
    for (set, minor) in sets.into_iter().zip(minors) {
        cofactors[(all & !set).trailing_zeros() as usize] = Some(minor);
    }
    Ok(cofactors)
}

/// The products of two lists, entry by entry, without the zeros.
pub(super) fn pairs<'a, T>(left: &'a [Option<T>], right: &'a [Option<T>]) -> Vec<Product<'a, T>> {
    left.iter().zip(right).filter_map(|(a, b)| Some((a.as_ref()?, b.as_ref()?, false))).collect()
}
