//! The order in which an emitted solver keeps its columns.

use crate::solver::{Monomial, Solver};

/// The columns are the eliminated monomials, those that the solver reads coming last, and then the
/// basis.
///
/// The *image* of a monomial is its product with the eigenvalue. The basis is listed in *chains*,
/// in which each monomial is followed by its image. The images of their ends are the last
/// eliminated monomials, in the same order; every other row of X is a unit row.
pub(super) struct Order {
    pub monomials: Vec<Monomial>,
    /// Where each column of the stored template has gone.
    pub columns: Vec<usize>,
    /// The first column that the solver reads.
    pub first_needed: usize,
    /// For each monomial of the basis, its chain and the column of its image.
    pub chain: Vec<usize>,
    pub images: Vec<usize>,
    /// An unknown, and the columns of m and of unknown·m.
    pub ratios: Vec<[usize; 3]>,
}

impl Order {
    pub fn new(Solver { template, layout, .. }: &Solver) -> Self {
        let stored: Vec<&Monomial> = template.eliminated.iter().chain(&template.basis).collect();
        let rows = template.eliminated.len();

        let (mut basis, mut chain, mut ends) = (Vec::new(), Vec::new(), Vec::new());
        for mut column in (rows..stored.len()).filter(|column| !layout.images.contains(column)) {
            while column >= rows {
                basis.push(column);
                chain.push(ends.len());
                column = layout.images[column - rows];
            }
            ends.push(column);
        }

        // An eliminated monomial costs a product with the eigenvector, and is less accurate. Yet
        // the pair of least degree is always kept: it is the last to vanish when unknowns do.
        let cost = |pair: &[usize; 2]| pair.iter().filter(|&&column| column < rows).count();
        let degree = |column: usize| stored[column].iter().sum::<u32>();
        let (mut ratios, mut is_read) = (Vec::new(), vec![false; stored.len()]);
        for (unknown, pairs) in layout.pairs.iter().enumerate() {
            let cheapest = pairs.iter().map(cost).min();
            let lowest = pairs.iter().min_by_key(|pair| (degree(pair[0]), cost(pair)));
            for pair @ &[lower, upper] in pairs {
                if Some(cost(pair)) == cheapest || Some(pair) == lowest {
                    ratios.push([unknown, lower, upper]);
                    (is_read[lower], is_read[upper]) = (true, true);
                }
            }
        }

        let others = (0..rows).filter(|column| !ends.contains(column));
        let (read, unread): (Vec<_>, Vec<_>) = others.partition(|&column| is_read[column]);
        let first_needed = unread.len();
        let order = [unread, read, ends, basis].concat();
        let mut columns = vec![0; order.len()];
        order.iter().enumerate().for_each(|(new, &old)| columns[old] = new);
        for [_, lower, upper] in &mut ratios {
            (*lower, *upper) = (columns[*lower], columns[*upper]);
        }
        Self {
            monomials: order.iter().map(|&old| stored[old].clone()).collect(),
            images: order[rows..].iter().map(|old| columns[layout.images[old - rows]]).collect(),
            columns,
            first_needed,
            chain,
            ratios,
        }
    }
}
