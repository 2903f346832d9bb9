//! Gröbner bases modulo a prime, by Faugère's F4. A run is recorded, so that with other
//! coefficients only its useful arithmetic is repeated.

use std::collections::HashMap;

use super::Field;
use super::monomial::{MAX_DEGREE, Monomial};
use crate::base::{Cause, Context, Fault, Result};

/// The most entries in all the matrices of a run: they are kept, at four bytes each.
const MAX_ENTRIES: usize = 60_000_000;
/// The most multiplications in a run, a few seconds' worth.
const MAX_WORK: usize = 4_000_000_000;
/// The multiplications that take as long as looking up one entry's column.
const ENTRY_WORK: usize = 16;
/// What the tables of a column take while its matrix is built.
const COLUMN_BYTES: usize = 120;

/// A polynomial modulo a prime, with its monomials descending.
#[derive(Clone, Default)]
pub(crate) struct Sparse {
    pub(super) monomials: Vec<Monomial>,
    pub(super) coefficients: Vec<u64>,
}

impl Sparse {
    /// The sum of some terms.
    pub(crate) fn new(field: Field, mut terms: Vec<(Monomial, u64)>) -> Self {
        terms.sort_unstable();
        let mut sum = Self::default();
        for like in terms.chunk_by(|a, b| a.0 == b.0).rev() {
            let coefficient = like.iter().fold(0, |sum, term| field.add(sum, term.1));
            if coefficient != 0 {
                sum.monomials.push(like[0].0);
                sum.coefficients.push(coefficient);
            }
        }
        sum
    }
}

/// A multiple of a stored polynomial: the column of each of its terms.
#[derive(Clone, Default)]
struct Row {
    source: usize,
    columns: Vec<u32>,
}

impl Row {
    fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.columns[..])
    }
}

/// One step of F4. Columns descend by monomial.
struct Matrix {
    /// For each column the monic row that begins there, or an empty one.
    pivots: Vec<Row>,
    rows: Vec<Row>,
}

/// What a run may still spend: multiplications, and entries of matrices.
struct Allowance {
    work: usize,
    entries: usize,
    /// The bytes that stay to the end of the run, if the bound on memory applies to it.
    held: Option<usize>,
}

impl Allowance {
    fn hold(&mut self, bytes: usize) {
        self.held = self.held.map(|held| held + bytes);
    }

    /// Fails if the job is cancelled, or has no room for `passing` more bytes.
    fn check(&self, cx: &Context, passing: usize) -> Result<()> {
        cx.checkpoint()?;
        match self.held.map(|held| held + passing) {
            // Less is no more than the program takes anyway.
            Some(bytes) if bytes >= 1 << 20 => cx.require_room("a Gröbner basis", bytes as u64),
            _ => Ok(()),
        }
    }
}

/// The columns and the coefficients of a reduced row.
type Reduced = (Vec<u32>, Vec<u64>);

impl Matrix {
    /// The reduced echelon form of the rows modulo the pivots, and the rows that contributed to it.
    /// It is cut short if it uses up `work`, which being cancelled does too.
    fn reduce(
        &self,
        cx: &Context,
        field: Field,
        store: &[Vec<u64>],
        work: &mut usize,
    ) -> (Vec<Reduced>, Vec<usize>) {
        let width = self.pivots.len();
        let mut sums = vec![0u128; width];
        let mut begins: Vec<Option<usize>> = vec![None; width];
        let (mut found, mut useful): (Vec<Reduced>, _) = Default::default();
        let mut sweep =
            |columns: &[u32], values: &[u64], found: &[Reduced], begins: &[Option<usize>]| {
                columns.iter().zip(values).for_each(|(&at, &c)| sums[at as usize] = c.into());
                let mut left = Reduced::default();
                *work = if cx.is_cancelled() { 0 } else { work.saturating_sub(width) };
                for column in columns[0] as usize..width {
                    if sums[column] == 0 {
                        continue;
                    }
                    let value = field.reduce(sums[column]);
                    let pivot = &self.pivots[column];
                    let (columns, values) = match begins[column] {
                        Some(new) => (&found[new].0, &found[new].1),
                        None => (&pivot.columns, &store[pivot.source]),
                    };
                    if value != 0 && columns.is_empty() {
                        left.0.push(column as u32);
                        left.1.push(value);
                    } else if value != 0 {
                        let factor = field.neg(value);
                        for (&at, &c) in columns.iter().zip(values) {
                            sums[at as usize] += field.summand(factor, c);
                        }
                        *work = work.saturating_sub(columns.len());
                    }
                    sums[column] = 0;
                }
                (left, *work == 0)
            };
        for (index, row) in self.rows.iter().enumerate() {
            let (mut left, spent) = sweep(&row.columns, &store[row.source], &found, &begins);
            if spent {
                break;
            }
            if let Some(&lead) = left.1.first() {
                let inverse = field.inverse(lead);
                left.1.iter_mut().for_each(|c| *c = field.mul(*c, inverse));
                begins[left.0[0] as usize] = Some(found.len());
                found.push(left);
                Vec::push(&mut useful, index);
            }
        }
        let mut order = Vec::new();
        for column in (0..width).rev() {
            if let Some(new) = begins[column].take() {
                let (left, spent) = sweep(&found[new].0, &found[new].1, &found, &begins);
                if spent {
                    break;
                }
                found[new] = left;
                begins[column] = Some(new);
                order.push(new);
            }
        }
        (order.iter().rev().map(|&new| std::mem::take(&mut found[new])).collect(), useful)
    }
}

/// Computes bases of ideals that differ only in their coefficients.
#[derive(Default)]
pub(crate) struct Groebner {
    /// The monomials of the generators, then of every polynomial found.
    supports: Vec<Vec<Monomial>>,
    generators: usize,
    /// Each matrix, without the rows that gave zero, and the columns of its results.
    steps: Vec<(Matrix, Vec<Vec<u32>>)>,
    basis: Vec<usize>,
}

/// The least common multiple of two leading monomials, and their polynomials.
type Pair = (Monomial, usize, usize);

fn too_large() -> Fault {
    Cause::Size.fault("the Gröbner basis of its equations is too large")
}

impl Groebner {
    /// A monic basis of the ideal. Rows that gave zero in the recorded run are taken to do so again.
    pub(crate) fn run(
        &mut self,
        cx: &Context,
        field: Field,
        generators: &[Sparse],
    ) -> Result<Vec<Sparse>> {
        let generators: Vec<_> = generators.iter().filter(|f| !f.monomials.is_empty()).collect();
        let store = match self.replay(cx, field, &generators) {
            Some(store) => store,
            None => {
                let mut left = Allowance { work: MAX_WORK, entries: MAX_ENTRIES, held: Some(0) };
                self.record(cx, field, &generators, &mut left)
                    .inspect_err(|_| *self = Self::default())?
            }
        };
        Ok(self.members(&store))
    }

    /// A monic basis of one ideal, paid for out of `work`, which limits its memory too. The bound
    /// does not: a search takes any fault for "undecided", and no verdict may depend on the bound.
    pub(super) fn within(
        cx: &Context,
        field: Field,
        generators: &[Sparse],
        work: &mut usize,
    ) -> Result<Vec<Sparse>> {
        let generators: Vec<_> = generators.iter().filter(|f| !f.monomials.is_empty()).collect();
        let entries = MAX_ENTRIES.min(*work / ENTRY_WORK);
        let (mut run, mut left) = (Self::default(), Allowance { work: *work, entries, held: None });
        let store = run.record(cx, field, &generators, &mut left);
        *work = left.work.saturating_sub((entries - left.entries) * ENTRY_WORK);
        Ok(run.members(&store?))
    }

    fn members(&self, store: &[Vec<u64>]) -> Vec<Sparse> {
        let member = |&at: &usize| Sparse {
            monomials: self.supports[at].clone(),
            coefficients: store[at].clone(),
        };
        self.basis.iter().map(member).collect()
    }

    fn replay(&self, cx: &Context, field: Field, generators: &[&Sparse]) -> Option<Vec<Vec<u64>>> {
        if !generators.iter().map(|f| &f.monomials).eq(&self.supports[..self.generators]) {
            return None;
        }
        let mut store: Vec<_> = generators.iter().map(|f| f.coefficients.clone()).collect();
        for (matrix, expected) in &self.steps {
            let found = matrix.reduce(cx, field, &store, &mut { MAX_WORK }).0;
            if !found.iter().map(|row| &row.0).eq(expected) {
                return None;
            }
            store.extend(found.into_iter().map(|row| row.1));
        }
        Some(store)
    }

    fn record(
        &mut self,
        cx: &Context,
        field: Field,
        generators: &[&Sparse],
        left: &mut Allowance,
    ) -> Result<Vec<Vec<u64>>> {
        let supports: Vec<_> = generators.iter().map(|f| f.monomials.clone()).collect();
        // A generator waits for its degree as a pair with itself.
        let mut pairs: Vec<Pair> = supports.iter().enumerate().map(|(i, f)| (f[0], i, i)).collect();
        *self = Self { supports, generators: generators.len(), ..Self::default() };
        let mut store: Vec<_> = generators.iter().map(|f| f.coefficients.clone()).collect();
        while let Some(degree) = pairs.iter().map(|pair| pair.0.degree()).min() {
            if degree >= MAX_DEGREE {
                return Err(too_large());
            }
            let due = pairs.extract_if(.., |pair| pair.0.degree() == degree).collect();
            let (mut matrix, monomials) = self.matrix(cx, due, left)?;
            let (found, useful) = matrix.reduce(cx, field, &store, &mut left.work);
            cx.checkpoint()?;
            if left.work == 0 {
                return Err(too_large());
            }
            matrix.rows = useful.iter().map(|&at| std::mem::take(&mut matrix.rows[at])).collect();
            self.steps.push((matrix, found.iter().map(|row| row.0.clone()).collect()));
            for (columns, values) in found {
                left.hold(columns.len() * (size_of::<Monomial>() + 12));
                left.check(cx, 0)?;
                self.supports.push(columns.iter().map(|&at| monomials[at as usize]).collect());
                store.push(values);
                self.admit(store.len() - 1, &mut pairs);
            }
        }
        Ok(store)
    }

    /// The matrix of some pairs, with a pivot for every monomial that the basis can reduce.
    fn matrix(
        &self,
        cx: &Context,
        due: Vec<Pair>,
        left: &mut Allowance,
    ) -> Result<(Matrix, Vec<Monomial>)> {
        let mut multiples: Vec<_> =
            due.iter().flat_map(|&(m, f, g)| [(m, f as u64), (m, g as u64)]).collect();
        multiples.sort_unstable();
        multiples.dedup();
        let mut index: HashMap<Monomial, u32> = HashMap::new();
        let mut met: Vec<(Monomial, u64)> = Vec::new();
        let mut row = |lead: Monomial, source: usize, met: &mut Vec<(Monomial, u64)>| {
            let factor = lead.over(self.supports[source][0]);
            let column = |m: &Monomial| {
                *index.entry(m.times(factor)).or_insert_with_key(|&new| {
                    met.push((new, met.len() as u64));
                    met.len() as u32 - 1
                })
            };
            Row { source, columns: self.supports[source].iter().map(column).collect() }
        };
        let mut rows: Vec<_> =
            multiples.iter().map(|&(m, f)| row(m, f as usize, &mut met)).collect();
        let leads: Vec<_> = self.basis.iter().rev().map(|&at| (self.supports[at][0], at)).collect();
        let mut pivots = Vec::new();
        let row_bytes: usize = rows.iter().map(Row::bytes).sum();
        while let Some(&(m, _)) = met.get(pivots.len()) {
            if pivots.len() % 256 == 255 {
                left.check(cx, row_bytes + COLUMN_BYTES * met.len())?;
            }
            let divisor = leads.iter().find(|lead| lead.0.divides(m));
            let pivot = divisor.map(|lead| row(m, lead.1, &mut met)).unwrap_or_default();
            left.hold(pivot.bytes());
            left.entries = left.entries.saturating_sub(pivot.columns.len() + 8);
            if left.entries == 0 || met.len() >= 1 << 20 {
                return Err(too_large());
            }
            pivots.push(pivot);
        }
        met.sort_unstable();
        met.reverse();
        let mut place = vec![0; met.len()];
        met.iter().enumerate().for_each(|(column, &(_, old))| place[old as usize] = column as u32);
        for row in rows.iter_mut().chain(&mut pivots) {
            row.columns.iter_mut().for_each(|column| *column = place[*column as usize]);
        }
        let pivots =
            met.iter().map(|&(_, old)| std::mem::take(&mut pivots[old as usize])).collect();
        Ok((Matrix { pivots, rows }, met.iter().map(|entry| entry.0).collect()))
    }

    /// Adds a polynomial to the basis, with the pairs that Gebauer and Möller's criteria leave.
    fn admit(&mut self, new: usize, pairs: &mut Vec<Pair>) {
        let lead = |at: usize| self.supports[at][0];
        let head = lead(new);
        pairs.retain(|&(m, f, g)| {
            f == g || !head.divides(m) || head.lcm(lead(f)) == m || head.lcm(lead(g)) == m
        });
        let mut fresh: Vec<_> = self.basis.iter().map(|&f| (head.lcm(lead(f)), f as u64)).collect();
        fresh.sort_unstable();
        let mut minimal: Vec<Monomial> = Vec::new();
        for like in fresh.chunk_by(|a, b| a.0 == b.0) {
            let (m, partner) = like[like.len() - 1];
            if !minimal.iter().any(|earlier| earlier.divides(m)) {
                minimal.push(m);
                let coprime = |f: u64| head.degree() + lead(f as usize).degree() == m.degree();
                if !like.iter().any(|&(_, f)| coprime(f)) {
                    pairs.push((m, partner as usize, new));
                }
            }
        }
        self.basis.retain(|&f| !head.divides(self.supports[f][0]));
        self.basis.push(new);
        if head == Monomial::ONE {
            pairs.clear();
        }
    }
}
