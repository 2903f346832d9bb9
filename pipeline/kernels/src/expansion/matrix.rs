//! One side of the summands as matrices of doubles, one for each degree in its own variables.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasherDefault, Hasher};
use std::ops::Range;

use dashu_int::UBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use rayon::prelude::*;

use super::axis::Axis;
use super::frame::{Frame, SHARED};
use crate::packed::Terms;
use crate::summed::Summed;
use crate::vector::{PANEL, Panel};
use crate::{Attempt, Budget, Integer};

/// Keys are our own words, and the standard hash would take most of the time.
#[derive(Default)]
pub(super) struct Fold(u64);

impl Hasher for Fold {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn write_u64(&mut self, word: u64) {
        let product = u128::from(self.0 ^ word) * 0x9e37_79b9_7f4a_7c15;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

pub(super) type Map<V> = HashMap<u64, V, BuildHasherDefault<Fold>>;

/// The terms of one summand that have the same shared monomial. It is a line of a matrix for each
/// of its limbs.
pub(super) struct Strand {
    /// The shared monomial.
    pub shared: u64,
    /// The degree in the side's own variables.
    pub degree: usize,
    /// The size of the largest coefficient, rounded, and a bound on its length.
    pub largest: f64,
    pub bits: usize,
    pub first_line: usize,
    pub limbs: usize,
    /// Until the matrix is made: for each term, its place in its degree and its index.
    terms: Vec<[u32; 2]>,
}

/// The A_α, or the B_α.
pub(super) struct Side {
    pub axis: Axis,
    /// For each summand.
    pub strands: Vec<Vec<Strand>>,
    /// By degree.
    pub matrices: Vec<Matrix>,
}

/// A line for each limb of a strand, with an entry for each monomial of the degree.
pub(super) struct Matrix {
    pub lines: usize,
    /// For each group of consecutive monomials, the panels that are not zero, line by line.
    panels: Vec<Panel>,
    entries: Vec<u32>,
    starts: Vec<usize>,
    /// For each group, the set of those lines.
    occupied: Vec<u64>,
}

/// Consecutive monomials of one degree, as many as a panel has.
pub(super) struct Group<'a> {
    /// The panels that are not zero, and the set of their lines.
    pub panels: &'a [Panel],
    pub lines: &'a [u64],
    pub codes: &'a [u64; PANEL],
    /// For each panel, the set of its entries that may not be zero; and the set that is wanted.
    entries: &'a [u32],
    wanted: u32,
}

impl Group<'_> {
    /// Visits each line that has a panel, with the set of its entries that count and its number.
    #[inline(always)]
    pub fn each(&self, mut visit: impl FnMut(usize, [u32; 2])) {
        let mut slot = 0;
        for (word, &(mut bits)) in self.lines.iter().enumerate() {
            while bits != 0 {
                let set = self.entries[slot as usize] & self.wanted;
                visit(64 * word + bits.trailing_zeros() as usize, [set, slot]);
                (bits, slot) = (bits & (bits - 1), slot + 1);
            }
        }
    }
}

impl Matrix {
    /// `strands` are those of one degree, in the order of their lines, with their summands.
    fn new<C: Summed>(
        strands: &[(&Strand, &[C])],
        columns: usize,
        limb_bits: Option<usize>,
        budget: &Budget,
    ) -> Attempt<Self> {
        let lines = strands.iter().map(|(strand, _)| strand.limbs).sum::<usize>();
        let (groups, words) = (columns.div_ceil(PANEL), lines.div_ceil(64));
        let group = |[place, _]: &[u32; 2]| *place as usize / PANEL;
        let mut next = vec![0; groups + 1];
        for (strand, _) in strands {
            for run in strand.terms.chunk_by(|a, b| group(a) == group(b)) {
                next[group(&run[0]) + 1] += strand.limbs;
            }
        }
        (0..groups).for_each(|group| next[group + 1] += next[group]);
        budget.spend(next[groups] * size_of::<Panel>() + groups * words * 8)?;
        let mut panels = vec![Panel([0.0; PANEL]); next[groups]];
        let (starts, mut occupied) = (next.clone(), vec![0; groups * words]);
        let mut entries = vec![0; next[groups]];
        for (strand, coefficients) in strands {
            budget.checkpoint()?;
            for limb in 0..strand.limbs {
                let line = strand.first_line + limb;
                for run in strand.terms.chunk_by(|a, b| group(a) == group(b)) {
                    let group = group(&run[0]);
                    for &[place, index] in run {
                        let coefficient = &coefficients[index as usize];
                        entries[next[group]] |= 1 << (place as usize % PANEL);
                        panels[next[group]].0[place as usize % PANEL] = match limb_bits {
                            Some(bits) => digit(coefficient.clone().into(), bits, limb),
                            None => coefficient.to_f64(),
                        };
                    }
                    occupied[group * words + line / 64] |= 1 << (line % 64);
                    next[group] += 1;
                }
            }
        }
        Ok(Self { lines, panels, entries, starts, occupied })
    }

    /// The words of a set of lines.
    pub fn words(&self) -> usize {
        self.lines.div_ceil(64)
    }
}

/// A digit in the base 2^`bits`, with the number's sign.
fn digit(number: Integer, bits: usize, place: usize) -> f64 {
    let (sign, size) = number.into_parts();
    sign * ((size >> (place * bits)) & ((UBig::ONE << bits) - UBig::ONE)).to_f64().value()
}

impl Side {
    /// The groups that some positions of one degree lie in.
    pub fn groups(&self, degree: usize, span: &Range<usize>) -> impl Iterator<Item = Group<'_>> {
        let (matrix, start) = (&self.matrices[degree], self.axis.class(degree).start);
        let [from, to] = [span.start - start, span.end - start];
        (from / PANEL..to.div_ceil(PANEL)).map(move |k| {
            let below = |end: usize| (1u64 << end.saturating_sub(k * PANEL).min(PANEL)) - 1;
            let slots = matrix.starts[k]..matrix.starts[k + 1];
            Group {
                panels: &matrix.panels[slots.clone()],
                lines: &matrix.occupied[k * matrix.words()..][..matrix.words()],
                codes: &self.axis.codes[start + k * PANEL..].as_chunks().0[0],
                entries: &matrix.entries[slots],
                wanted: (below(to) - below(from)) as u32,
            }
        })
    }

    /// Without `limb_bits` each coefficient is one entry, which is rounded if it is too long.
    pub fn new<C: Summed>(
        summands: &[Terms<C>],
        side: usize,
        frame: &Frame,
        limb_bits: Option<usize>,
        budget: &Budget,
    ) -> Attempt<Self> {
        let (layout, own) = (&frame.layouts[side], &frame.variables[side]);
        let mask: u64 = own.iter().map(|&v| layout.mask(v)).sum();
        let mut monomials: HashSet<u64, BuildHasherDefault<Fold>> = HashSet::default();
        for summand in summands {
            budget.checkpoint()?;
            for like in summand.keys.chunk_by(|a, b| (a ^ b) & mask == 0) {
                monomials.insert(like[0] & mask);
            }
        }
        let axis = Axis::new(monomials.into_iter().collect(), layout, own, &frame.coding, budget)?;
        let classes = (0..axis.degrees()).map(|degree| &axis.keys[axis.class(degree)]);
        let places: Map<u32> = classes.flat_map(|keys| keys.iter().copied().zip(0..)).collect();

        let strands_of = |summand: &Terms<C>| {
            budget.checkpoint()?;
            budget.spend(summand.len() * 12)?;
            let mut by_shared: Map<Vec<[u32; 2]>> = Map::default();
            let mut indices = 0..;
            for like in summand.keys.chunk_by(|a, b| (a ^ b) & mask == 0) {
                let place = places[&(like[0] & mask)];
                for (key, index) in like.iter().zip(&mut indices) {
                    by_shared.entry(key & !mask).or_default().push([place, index]);
                }
            }
            let strand = |(key, terms): (u64, Vec<[u32; 2]>)| {
                let each = || terms.iter().map(|term| &summand.coefficients[term[1] as usize]);
                let largest = each().fold(0.0, |largest, c| c.to_f64().abs().max(largest));
                let length = |c: &C| Into::<Integer>::into(c.clone()).unsigned_abs().bit_len();
                let bits = match largest.is_finite() {
                    true => largest.log2() as usize + 2,
                    false => each().map(length).max().unwrap_or(0),
                };
                let exponents = (0..layout.variables()).map(|v| layout.exponent(key, v));
                let whole = summand.keys[terms[0][1] as usize];
                Strand {
                    shared: frame.layouts[SHARED].key(exponents),
                    degree: own.iter().map(|&v| layout.exponent(whole, v) as usize).sum(),
                    largest,
                    bits,
                    first_line: 0,
                    limbs: limb_bits.map_or(1, |limb_bits| bits.div_ceil(limb_bits)),
                    terms,
                }
            };
            let mut strands: Vec<_> = by_shared.into_iter().map(strand).collect();
            strands.sort_unstable_by_key(|strand| strand.shared);
            Ok(strands)
        };
        let mut strands: Vec<Vec<_>> =
            summands.par_iter().map(strands_of).collect::<Attempt<_>>()?;

        let mut lines = vec![0; axis.degrees()];
        for strand in strands.iter_mut().flatten() {
            strand.first_line = lines[strand.degree];
            lines[strand.degree] += strand.limbs;
        }
        let matrix = |degree| {
            let all = strands.iter().zip(summands).flat_map(|(strands, summand)| {
                strands.iter().map(|strand| (strand, &summand.coefficients[..]))
            });
            let strands: Vec<_> = all.filter(|(strand, _)| strand.degree == degree).collect();
            Matrix::new(&strands, axis.class(degree).len(), limb_bits, budget)
        };
        let degrees = (0..axis.degrees()).into_par_iter().with_max_len(1);
        let matrices = degrees.map(matrix).collect::<Attempt<_>>()?;
        strands.iter_mut().flatten().for_each(|strand| strand.terms = Vec::new());
        Ok(Self { axis, strands, matrices })
    }
}
