//! Σ A·B as sums of outer products of vectors.
//!
//! A monomial of A is u·w, where u has the variables that B lacks, and one of B is v·w′. The
//! coefficients of A that go with one w are a vector, indexed by the u's of one degree. The sum's
//! coefficients at u·v·ww′, for one ww′ and one degree of u and of v, are a matrix.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use super::determinant::Summand;
use super::number::{Bound, Number};
use super::products::{self, Factor, VARIABLES, add_multiple, degree, exponent, power};
use super::slices::afford;
use crate::arithmetic::sparse::{Sparse, Stop, Term};
use crate::limits::Budget;

/// The most entries of the matrices in a block, if memory allows.
const BLOCK: u64 = 1 << 24;

/// What is given the terms, some at a time. Their monomials descend.
pub type Sink<'a, C> = &'a mut dyn FnMut(&[Term<C>]) -> Result<(), Stop>;

struct Vector<C> {
    w: u128,
    /// The degree of its u's.
    degree: usize,
    /// The coefficients that are not 0, each after the place of its u. The places ascend.
    entries: Vec<(usize, C)>,
}

/// The A's, or the B's.
struct Side<C> {
    /// The u's by degree, and descending within each degree.
    own: Vec<u128>,
    vectors: Vec<Vector<C>>,
    /// Which vectors belong to each A.
    factors: Vec<Range<usize>>,
    highest: Vec<usize>,
}

impl<C: Number> Side<C> {
    fn new(
        factors: Vec<&Factor<C>>,
        highest: &[usize],
        shared: u128,
        hold: &mut impl FnMut(usize) -> Result<(), Stop>,
    ) -> Result<Self, Stop> {
        // The u's of each degree, descending, each with a number that it gets when it is first met.
        let mut own = BTreeMap::<_, Sparse<usize>>::new();
        let (mut count, mut vectors, mut ranges) = (0, Vec::new(), Vec::new());
        for factor in factors {
            let mut by_w = BTreeMap::<_, Sparse<C>>::new();
            products::multiply(factor, highest, &mut |(monomial, c)| {
                by_w.entry(monomial & shared).or_default().push((monomial & !shared, c));
                hold(size_of::<Term<C>>())
            })?;
            ranges.push(vectors.len()..vectors.len() + by_w.len());
            for (w, terms) in by_w {
                // A is homogeneous, so w decides the degree of u.
                let degree = degree(terms[0].0);
                let (list, mut new) = (own.entry(degree).or_default(), Vec::new());
                let (mut known, mut entries) =
                    (list.iter().peekable(), Vec::with_capacity(terms.len()));
                for (u, c) in terms {
                    while known.next_if(|it| it.0 > u).is_some() {}
                    let found = known.next_if(|it| it.0 == u);
                    entries.push((found.map_or(count, |it| it.1), c));
                    if found.is_none() {
                        new.push((u, count));
                        count += 1;
                    }
                }
                hold(64 * new.len())?;
                list.extend(new);
                list.sort_by_key(|&(u, _)| Reverse(u));
                vectors.push(Vector { w, degree, entries });
            }
        }
        let (own, numbers): (Vec<_>, Vec<_>) = own.into_values().flatten().unzip();
        let mut places = vec![0; own.len()];
        (0..).zip(numbers).for_each(|(place, number)| places[number] = place);
        vectors.iter_mut().flat_map(|it| &mut it.entries).for_each(|it| it.0 = places[it.0]);
        Ok(Self { own, vectors, factors: ranges, highest: highest.to_vec() })
    }
}

/// The numbers of a vector of an A, and of one of its B.
type Pair = [usize; 2];

/// The part of the sum whose terms begin with some exponents.
struct Part<'a, C> {
    /// How many exponents.
    level: usize,
    /// What is left of each vector.
    runs: [Vec<&'a [(usize, C)]>; 2],
    /// The pairs that are left, by matrix. No run of theirs is empty.
    pairs: Vec<Pair>,
}

impl<C> Part<'_, C> {
    /// The places that one matrix has for its u's, and for its v's.
    fn places(&self, pairs: &[Pair]) -> [Range<usize>; 2] {
        [0, 1].map(|k| {
            let runs = pairs.iter().map(|pair| self.runs[k][pair[k]]);
            let ends = runs.map(|run| run[0].0..run[run.len() - 1].0 + 1);
            ends.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or_default()
        })
    }
}

pub struct Matrices<C> {
    sides: [Side<C>; 2],
    pairs: Vec<Pair>,
}

impl<C: Number> Matrices<C> {
    pub fn new(sum: &[Summand<C>], highest: &[Vec<usize>; 2], memory: u64) -> Result<Self, Stop> {
        let both = (0..highest[0].len()).filter(|&v| highest[0][v] > 0 && highest[1][v] > 0);
        let (shared, budget, mut held) =
            (both.map(|v| power(v, 255)).sum(), Budget::new(memory), 0u64);
        let mut hold = |bytes: usize| {
            held = held.saturating_add(bytes as u64);
            Ok(budget.fits(held)?)
        };
        let mut side = |k: usize| {
            Side::new(sum.iter().map(|it| &it[k]).collect(), &highest[k], shared, &mut hold)
        };
        let mut this = Self { sides: [side(0)?, side(1)?], pairs: Vec::new() };
        let (mut pairs, [a, b]) = (Vec::new(), &this.sides);
        for (left, right) in a.factors.iter().zip(&b.factors) {
            hold(left.len().saturating_mul(64 * right.len()))?;
            pairs.extend(left.clone().flat_map(|i| right.clone().map(move |j| [i, j])));
        }
        pairs.sort_by_key(|pair| this.matrix(pair));
        let [x, y] = [a, b].map(|side| {
            let bound = |vector: &Vector<C>| Bound::of(vector.entries.iter().map(|it| &it.1));
            side.vectors.iter().map(bound).collect::<Result<Vec<_>, _>>()
        });
        let (x, y) = (x?, y?);
        for matrix in this.by_matrix(&pairs) {
            let mut bound = Bound::default();
            matrix.iter().try_for_each(|&[i, j]| bound.add_product(&x[i], &y[j]))?;
        }
        this.pairs = pairs;
        Ok(this)
    }

    /// ww′, and the degrees of u and v. Different matrices have no monomial in common.
    fn matrix(&self, pair: &Pair) -> (u128, [usize; 2]) {
        let [x, y] = [0, 1].map(|k| &self.sides[k].vectors[pair[k]]);
        (x.w + y.w, [x.degree, y.degree])
    }

    fn by_matrix<'a>(&self, pairs: &'a [Pair]) -> impl Iterator<Item = &'a [Pair]> {
        pairs.chunk_by(|one, next| self.matrix(one) == self.matrix(next))
    }

    /// Gives the sink all the terms that begin with these exponents.
    pub fn terms(&self, exponents: &[u32], budget: &Budget, sink: Sink<C>) -> Result<(), Stop> {
        let runs = [0, 1].map(|k| self.sides[k].vectors.iter().map(|it| &*it.entries).collect());
        let whole = Part { level: 0, runs, pairs: self.pairs.clone() };
        let part = exponents.iter().fold(whole, |mut part, &e| self.cut(&mut part, e as usize));
        let work = |&[i, j]: &Pair| part.runs[0][i].len() as u64 * part.runs[1][j].len() as u64;
        let work = part.pairs.iter().map(work).fold(0, u64::saturating_add);
        afford(work)?;
        budget.spend(work)?;
        self.blocks(part, budget, &mut Vec::new(), sink)
    }

    /// The part that has the exponent e in the next variable, which is in u, in v, or else in w.
    /// Only for lower exponents can `part` be cut again, as its runs may lose the others.
    fn cut<'a>(&self, part: &mut Part<'a, C>, e: usize) -> Part<'a, C> {
        let (level, mut found) = (part.level, part.runs.clone());
        let owner = (0..2).find(|k| self.sides[1 - k].highest[level] == 0);
        if let Some(k) = owner {
            let split = |run: &'a [(usize, C)], least: usize| {
                let is_high = |it: &(usize, C)| exponent(self.sides[k].own[it.0], level) >= least;
                let any = run.first().is_some_and(is_high);
                run.split_at(if any { run.partition_point(is_high) } else { 0 })
            };
            for (found, rest) in found[k].iter_mut().zip(&mut part.runs[k]) {
                (*found, *rest) = split(split(rest, e + 1).1, e);
            }
        }
        let is_left = |pair: &Pair| match owner {
            Some(k) => !found[k][pair[k]].is_empty(),
            None => exponent(self.matrix(pair).0, level) == e,
        };
        let pairs: Vec<_> = part.pairs.iter().copied().filter(is_left).collect();
        let mut runs = found.each_ref().map(|runs| vec![&[][..]; runs.len()]);
        for &[i, j] in &pairs {
            (runs[0][i], runs[1][j]) = (found[0][i], found[1][j]);
        }
        Part { level: level + 1, runs, pairs }
    }

    /// Cuts a part into blocks, which are computed and sorted.
    fn blocks(
        &self,
        mut part: Part<C>,
        budget: &Budget,
        block: &mut Vec<(u64, C)>,
        sink: Sink<C>,
    ) -> Result<(), Stop> {
        let matrices: Vec<_> =
            self.by_matrix(&part.pairs).map(|it| (it, part.places(it))).collect();
        let size = matrices.iter().map(|(_, [u, v])| u.len() as u64 * v.len() as u64);
        let size = size.fold(0, u64::saturating_add);
        // A block's terms differ only in the last eight variables, so that one word sorts them.
        let fixed = self.sides[0].highest.len().saturating_sub(8);
        let fits = size <= BLOCK && budget.fits(size * 2 * size_of::<(u64, C)>() as u64).is_ok();
        // With no variable left to cut by, there is one entry.
        if size > 1 && (part.level < fixed || !fits) {
            let highest = self.sides.iter().map(|side| side.highest[part.level]).sum();
            let visit = |e| self.blocks(self.cut(&mut part, e), budget, block, sink);
            return (0..=highest).rev().try_for_each(visit);
        }
        block.clear();
        let (mut sums, zero, mut start) = (Vec::new(), C::default(), 0);
        let shift = 8 * (VARIABLES - 8 - fixed);
        let word = |monomial: u128| (monomial >> shift) as u64;
        for (pairs, places) in matrices {
            // The inner loop should be the long one.
            let (short, long) = if places[0].len() < places[1].len() { (0, 1) } else { (1, 0) };
            let [rows, columns] = [short, long].map(|k| &self.sides[k].own[places[k].clone()]);
            sums.resize(sums.len().max(rows.len() * columns.len()), zero.clone());
            for pair in pairs {
                for (row, c) in part.runs[short][pair[short]] {
                    let offset = (row - places[short].start) * columns.len();
                    let offset = offset.wrapping_sub(places[long].start);
                    add_multiple(&mut sums, offset, c.clone(), part.runs[long][pair[long]]);
                }
            }
            let w = self.matrix(&pairs[0]).0;
            start = (rows[0] + columns[0] + w) & !(u128::from(u64::MAX) << shift);
            for (u, sums) in rows.iter().zip(sums.chunks_mut(columns.len())) {
                let found = columns.iter().zip(sums).filter(|(_, sum)| **sum != zero);
                block.extend(found.map(|(v, sum)| (word(u + v + w), std::mem::take(sum))));
            }
        }
        block.sort_unstable_by_key(|term| Reverse(term.0));
        let term = |(word, c): &(u64, C)| (start + (u128::from(*word) << shift), c.clone());
        block.chunks(1 << 13).try_for_each(|some| sink(&Vec::from_iter(some.iter().map(term))))
    }
}
