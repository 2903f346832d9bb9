//! Sums of products of homogeneous polynomials, produced in order, part by part.
//!
//! The operands are split by their leading variables. All pairs of pieces whose exponents add up
//! to the same leading monomial are then summed in one small dense array over the trailing
//! variables. Nothing is hashed or sorted, and the parts can be computed on any thread.

use rayon::prelude::*;

use crate::accumulator::{Accumulator, Grid};
use crate::packed::{Layout, Packed, Terms};
use crate::summed::Summed;
use crate::trie::Trie;
use crate::vector::scatter;
use crate::{Attempt, Budget, Integer, Obstacle, Poly};

/// Two factors. If they are the same object, half of the work is saved.
pub(crate) type Factors<'a, C> = (&'a Packed<C>, &'a Packed<C>);

/// The most slots of a box. A larger one makes the inner loops longer, but leaves the nearest
/// caches and takes longer to scan.
const SLOTS: u64 = 20_000;

/// The least term products in a part, and how many parts to aim at. A part's text should fit in the cache.
const PART_WORK: u64 = 30_000;
const PARTS: u64 = 2048;

/// With this many term products for each group of the box, scanning all of it beats marking.
const DENSE: u64 = 48;

/// How a pair of branches counts in the sum.
#[derive(Clone, Copy, PartialEq)]
enum Weight {
    Once,
    /// It stands for its mirror image too.
    Twice,
    /// It is a branch times itself.
    Square,
}

/// A branch of each factor of one summand.
#[derive(Clone, Copy)]
struct Pair {
    left: u32,
    right: u32,
    summand: u32,
    weight: Weight,
}

/// All that contributes to the terms with some leading exponents.
struct Slice {
    depth: usize,
    /// The key of the first monomial with those exponents and none in the variables after them but the last.
    head: u64,
    pairs: Vec<Pair>,
}

/// A sum of products, ready to be expanded.
pub(crate) struct Product<'a, C> {
    summands: Vec<(Trie<'a, C>, Option<Trie<'a, C>>)>,
    /// For each leading variable: what its exponent adds to a key, and its degree.
    leading: Vec<(u64, u32)>,
    grid: Grid,
    /// Consecutive slices with enough work for one task.
    parts: Vec<Vec<Slice>>,
}

/// A bound on the degree of the sum in each variable.
pub(crate) fn degrees_of<C>(factors: &[Factors<C>], variables: usize) -> Vec<u32> {
    let live = factors.iter().filter(|(a, b)| !a.terms.is_empty() && !b.terms.is_empty());
    let degree = |v| live.clone().map(|(a, b)| a.degrees[v] + b.degrees[v]).max().unwrap_or(0);
    (0..variables).map(degree).collect()
}

/// Σ aₖ·bₖ, for homogeneous polynomials of one ring whose products all have the same degree.
pub fn sum_of_products(pairs: &[(&Poly, &Poly)], budget: &Budget) -> Attempt<Poly> {
    fn with<C: Summed>(
        pairs: &[(&Poly, &Poly)],
        layout: &Layout,
        budget: &Budget,
    ) -> Attempt<Poly> {
        let pack = |&(a, b): &(&Poly, &Poly)| {
            let second = (!std::ptr::eq(a, b)).then(|| Packed::from_poly(b, layout));
            Ok((Packed::<C>::from_poly(a, layout)?, second.transpose()?))
        };
        let packed: Vec<_> = pairs.iter().map(pack).collect::<Attempt<_>>()?;
        let factors: Vec<_> = packed.iter().map(|(a, b)| (a, b.as_ref().unwrap_or(a))).collect();
        Ok(expand(&factors, layout, budget)?.into_poly(layout))
    }
    let mut degrees = vec![0; pairs.first().map_or(0, |(a, _)| a.variables())];
    for (a, b) in pairs {
        let sums =
            a.degrees().into_iter().zip(b.degrees()).map(|(a, b)| u32::from(a) + u32::from(b));
        degrees.iter_mut().zip(sums).for_each(|(degree, sum)| *degree = sum.max(*degree));
    }
    let layout = Layout::holding(&degrees)?;
    match with::<i64>(pairs, &layout, budget) {
        Err(Obstacle::Coefficients) => with::<Integer>(pairs, &layout, budget),
        other => other,
    }
}

/// Expands a sum of products that all have the same degree.
pub(crate) fn expand<C: Summed>(
    factors: &[Factors<C>],
    layout: &Layout,
    budget: &Budget,
) -> Attempt<Packed<C>> {
    let product = Product::new(factors, layout, layout)?;
    let part = |index| {
        budget.checkpoint()?;
        let mut terms = Terms::default();
        product.expand_part(index, &mut terms);
        budget.spend(terms.len() * C::TERM_BYTES).map(|()| terms)
    };
    let terms = if product.parts() == 1 {
        part(0)?
    } else {
        let parts: Vec<_> =
            (0..product.parts()).into_par_iter().map(part).collect::<Attempt<_>>()?;
        let mut terms = Terms::with_capacity(parts.iter().map(Terms::len).sum());
        for part in parts {
            terms.keys.extend(part.keys);
            terms.coefficients.extend(part.coefficients);
        }
        terms
    };
    // Nothing cancels at the top of a single product, so its degrees need no scan.
    Ok(match factors {
        [_] => Packed { terms, degrees: degrees_of(factors, layout.variables()) },
        _ => Packed::new(terms, layout),
    })
}

impl<'a, C: Summed> Product<'a, C> {
    /// Plans the sum of `factors`, which are in the layout `input`, for keys in the layout `output`.
    pub fn new(factors: &[Factors<'a, C>], input: &Layout, output: &Layout) -> Attempt<Self> {
        let degrees = degrees_of(factors, input.variables());
        let factors: Vec<_> =
            factors.iter().filter(|(a, b)| !a.terms.is_empty() && !b.terms.is_empty()).collect();
        if !output.holds(&degrees) || !input.holds(&degrees) {
            return Err(Obstacle::Exponents);
        }
        if factors.iter().any(|(a, b)| a.terms.len().max(b.terms.len()) >= u32::MAX as usize) {
            return Err(Obstacle::Memory);
        }
        // By Cauchy–Schwarz, this bounds every partial sum of every coefficient.
        if C::LIMIT.is_some_and(|limit| {
            factors.iter().map(|(a, b)| a.norm() * b.norm()).sum::<f64>() >= limit
        }) {
            return Err(Obstacle::Coefficients);
        }
        let total_degree = |(a, b): &&Factors<C>| a.degree(input) + b.degree(input);
        let degree = factors.first().map_or(0, total_degree);
        let is_homogeneous = factors.iter().all(|pair| total_degree(pair) == degree);
        assert!(is_homogeneous, "the summands have one degree");

        let work: u64 =
            factors.iter().map(|(a, b)| a.terms.len() as u64 * b.terms.len() as u64).sum();
        let mut occurring: Vec<usize> = (0..degrees.len()).filter(|&v| degrees[v] > 0).collect();
        let last = occurring.pop().unwrap_or(0);
        let room = (work / 8).clamp(64, SLOTS);
        let fits = |&split: &usize| {
            let mut sizes = occurring[split..].iter().map(|&v| u64::from(degrees[v]) + 1);
            sizes
                .try_fold(1, |slots, size| Some(slots * size).filter(|&slots| slots <= room))
                .is_some()
        };
        let (leading, indexed) =
            occurring.split_at((0..occurring.len()).find(fits).unwrap_or(occurring.len()));
        let grid = Grid::new(indexed, last, &degrees, output);

        let index = |&&(a, b): &&Factors<'a, C>| {
            let trie = |poly| Trie::new(poly, input, leading, &grid);
            (trie(a), (!std::ptr::eq(a, b)).then(|| trie(b)))
        };
        let large =
            factors.iter().map(|(a, b)| a.terms.len() + b.terms.len()).sum::<usize>() > 20_000;
        let summands: Vec<_> = if large {
            factors.par_iter().map(index).collect()
        } else {
            factors.iter().map(index).collect()
        };
        let pairs = summands.iter().zip(0..).map(|((_, right), summand)| {
            let weight = if right.is_some() { Weight::Once } else { Weight::Square };
            Pair { left: 0, right: 0, summand, weight }
        });
        let whole =
            Slice { depth: 0, head: u64::from(degree) * output.unit(last), pairs: pairs.collect() };
        let leading =
            leading.iter().map(|&v| (output.unit(v) - output.unit(last), degrees[v])).collect();
        let mut product = Self { summands, leading, grid, parts: Vec::new() };
        product.parts = product.divide_work(whole, (work / PARTS).clamp(PART_WORK, 1 << 22));
        Ok(product)
    }

    /// How many parts the expansion comes in. Some may be empty.
    pub fn parts(&self) -> usize {
        self.parts.len()
    }

    /// Appends the terms of one part. They all come after those of the parts before it.
    pub fn expand_part(&self, index: usize, out: &mut Terms<C>) {
        let mut buckets: Vec<_> =
            (0..self.leading.len()).map(|depth| self.buckets(depth)).collect();
        C::with_accumulator(|accumulator| {
            accumulator.make_room(&self.grid);
            for Slice { depth, head, pairs } in &self.parts[index] {
                self.descend(*head, pairs, &mut buckets[*depth..], accumulator, out);
            }
        });
    }

    fn tries(&self, pair: &Pair) -> (&Trie<'a, C>, &Trie<'a, C>) {
        let (left, right) = &self.summands[pair.summand as usize];
        (left, right.as_ref().unwrap_or(left))
    }

    fn work(&self, depth: usize, pairs: &[Pair]) -> u64 {
        let products = |pair: &Pair| {
            let (left, right) = self.tries(pair);
            left.term_count(depth, pair.left) * right.term_count(depth, pair.right)
        };
        pairs.iter().map(products).sum()
    }

    fn buckets(&self, depth: usize) -> Vec<Vec<Pair>> {
        vec![Vec::new(); self.leading[depth].1 as usize + 1]
    }

    /// Sorts the pairs of children by the sum of their exponents in the next variable.
    fn split(&self, depth: usize, pairs: &[Pair], buckets: &mut [Vec<Pair>]) {
        for pair in pairs {
            let (left, right) = self.tries(pair);
            let right_children = right.children(depth, pair.right);
            for (left, i) in left.children(depth, pair.left) {
                for (right, j) in right_children.clone() {
                    let weight = match pair.weight {
                        Weight::Square if right < left => continue,
                        Weight::Square if right > left => Weight::Twice,
                        weight => weight,
                    };
                    buckets[i + j].push(Pair { left, right, summand: pair.summand, weight });
                }
            }
        }
    }

    fn divide_work(&self, whole: Slice, target: u64) -> Vec<Vec<Slice>> {
        let (mut parts, mut part, mut filled) = (Vec::new(), Vec::new(), 0);
        let mut stack = vec![whole];
        while let Some(slice) = stack.pop() {
            let work = self.work(slice.depth, &slice.pairs);
            if work > target && slice.depth < self.leading.len() {
                let mut buckets = self.buckets(slice.depth);
                self.split(slice.depth, &slice.pairs, &mut buckets);
                let (depth, unit) = (slice.depth + 1, self.leading[slice.depth].0);
                let children = buckets.into_iter().zip(0..).filter(|(pairs, _)| !pairs.is_empty());
                let child =
                    |(pairs, e): (_, u64)| Slice { depth, head: slice.head + e * unit, pairs };
                stack.extend(children.map(child));
                continue;
            }
            if filled > 0 && filled + work > target {
                parts.push(std::mem::take(&mut part));
                filled = 0;
            }
            part.push(slice);
            filled += work;
        }
        parts.push(part);
        parts
    }

    /// `buckets` has room for each level that is still to be split.
    fn descend(
        &self,
        head: u64,
        pairs: &[Pair],
        buckets: &mut [Vec<Vec<Pair>>],
        accumulator: &mut Accumulator<C>,
        out: &mut Terms<C>,
    ) {
        let depth = self.leading.len() - buckets.len();
        let Some((here, below)) = buckets.split_first_mut() else {
            self.accumulate(pairs, accumulator);
            return C::harvest(accumulator, &self.grid, head, out);
        };
        self.split(depth, pairs, here);
        for (exponent, bucket) in
            here.iter_mut().enumerate().rev().filter(|(_, bucket)| !bucket.is_empty())
        {
            let head = head + exponent as u64 * self.leading[depth].0;
            self.descend(head, bucket, below, accumulator, out);
            bucket.clear();
        }
    }

    fn accumulate(&self, pairs: &[Pair], accumulator: &mut Accumulator<C>) {
        let dense = self.work(self.leading.len(), pairs) > DENSE * self.grid.groups() as u64;
        if dense {
            accumulator.mark_all(&self.grid);
        }
        for pair in pairs {
            let (left, right) = self.tries(pair);
            let (a, b) = (left.run(pair.left), right.run(pair.right));
            let (short, long) = if a.0.len() < b.0.len() { (a, b) } else { (b, a) };
            let weight = C::from(if pair.weight == Weight::Twice { 2 } else { 1 });
            if dense {
                scatter::<C, false>(accumulator, self.grid.origin, &weight, short, long);
            } else {
                scatter::<C, true>(accumulator, self.grid.origin, &weight, short, long);
            }
        }
    }
}
