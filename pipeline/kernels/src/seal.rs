//! The last product of an elimination, normalised, printed, hashed and packed while it is in the cache.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};

use eliminant_certificates::{Block, Packing, Polynomial};

use crate::packed::{Layout, Terms};
use crate::product::{Factors, Product, degrees_of};
use crate::stored::{Sealed, header};
use crate::subtree_hash::{Seam, Share, Subtree};
use crate::vector::{Isa, LINE_BYTES, Summary, TERM_BYTES};
use crate::{Attempt, Budget, Obstacle};

/// One part of the product. Its buffers are used again, since fresh pages are slow.
#[derive(Default)]
struct Piece {
    terms: Terms<i64>,
    text: Vec<u8>,
    length: usize,
}

/// What must see the pieces in order. No thread waits for its turn: a piece that is early is left
/// here, and whoever brings the one before it takes it along.
#[derive(Default)]
struct Queue {
    next: usize,
    early: BTreeMap<usize, Piece>,
    spare: Vec<Piece>,
    seam: Seam,
    subtrees: Vec<Subtree>,
    summary: Summary,
    blocks: Blocks,
    obstacle: Option<Obstacle>,
}

/// The blocks of a stored polynomial, the last still open.
#[derive(Default)]
struct Blocks {
    full: Vec<Block>,
    open: Vec<u8>,
    length: usize,
    terms: usize,
    previous: u64,
}

impl Blocks {
    fn append(&mut self, terms: &Terms<i64>, budget: &Budget) -> Attempt<()> {
        if self.open.is_empty() {
            self.open = vec![0; (Block::TERMS + 4) * TERM_BYTES];
        }
        let (mut keys, mut coefficients) = (&terms.keys[..], &terms.coefficients[..]);
        while !keys.is_empty() {
            let count = keys.len().min(Block::TERMS - self.terms);
            let previous = (self.terms > 0).then_some(self.previous);
            let room = &mut self.open[self.length..];
            self.length += Isa::best().pack(previous, &keys[..count], &coefficients[..count], room);
            (self.previous, self.terms) = (keys[count - 1], self.terms + count);
            (keys, coefficients) = (&keys[count..], &coefficients[count..]);
            if self.terms == Block::TERMS {
                budget.spend(self.length)?;
                self.close();
            }
        }
        Ok(())
    }

    fn close(&mut self) {
        if self.terms > 0 {
            self.full
                .push(Block { terms: self.terms as u64, bytes: self.open[..self.length].to_vec() });
            (self.length, self.terms) = (0, 0);
        }
    }
}

/// The term by which the sum is divided: ±2^twos times a monomial.
#[derive(Clone, Copy)]
struct Divisor {
    negative: bool,
    twos: u32,
    monomial: u64,
}

impl Divisor {
    fn apply(self, terms: &mut Terms<i64>, layout: &Layout) -> Attempt<()> {
        let mut remainder = 0;
        if self.monomial != 0 {
            for key in &mut terms.keys {
                remainder |= layout.borrows(*key, self.monomial);
                *key = key.wrapping_sub(self.monomial);
            }
        }
        if self.negative || self.twos > 0 {
            let sign = -i64::from(self.negative);
            for coefficient in &mut terms.coefficients {
                remainder |= *coefficient as u64 & ((1 << self.twos) - 1);
                *coefficient = ((*coefficient >> self.twos) ^ sign) - sign;
            }
        }
        if remainder == 0 { Ok(()) } else { Err(Obstacle::Remainder) }
    }
}

/// The sum of `factors` over `monomial`, as its content and its primitive part.
pub(crate) fn seal(
    factors: &[Factors<i64>],
    input: &Layout,
    monomial: &[u32],
    names: &[String],
    budget: &Budget,
) -> Attempt<(i64, Sealed)> {
    let bounds = degrees_of(factors, input.variables());
    let layout = Layout::nibbles(&bounds)?;
    if !layout.holds(monomial) {
        return Err(Obstacle::Remainder);
    }
    let product = Product::new(factors, input, &layout)?;
    let occurring = names.iter().zip(&bounds).filter(|(_, bound)| **bound > 0);
    let variables: Vec<_> = occurring.map(|(name, _)| name.clone()).collect();

    // The content must be known before the first line is printed. The first terms give a multiple
    // of it; if that proves too large, a later part has a remainder and the caller takes the slow way.
    let mut first = Piece::default();
    let mut taken = 0;
    while taken < product.parts() && first.terms.len() < 256 {
        budget.checkpoint()?;
        product.expand_part(taken, &mut first.terms);
        taken += 1;
    }
    let (Some(&key), Some(&lead)) = (first.terms.keys.first(), first.terms.coefficients.first())
    else {
        return Err(Obstacle::Remainder);
    };
    let content = gcd_of(&first.terms.coefficients);
    if !content.is_power_of_two() || variables.len() < 2 {
        return Err(Obstacle::Remainder);
    }
    let divisor = Divisor {
        negative: lead < 0,
        twos: content.ilog2(),
        monomial: layout.key(monomial.iter().copied()),
    };
    let degree: u32 =
        (0..bounds.len()).map(|v| layout.exponent(key.wrapping_sub(divisor.monomial), v)).sum();

    let mut queue = Queue { next: taken - 1, ..Queue::default() };
    let header = header(&variables);
    let share = queue.seam.pass(header.as_bytes());
    queue.subtrees = share.map(|share| share.hash(header.as_bytes())).unwrap_or_default();
    let stream = Stream {
        product,
        layout,
        divisor,
        variables: variables.len(),
        claimed: taken.into(),
        queue: queue.into(),
        budget,
    };
    rayon::scope(|scope| {
        for _ in 1..rayon::current_num_threads().min(stream.product.parts()) {
            scope.spawn(|_| stream.work());
        }
        stream.deliver(taken - 1, first);
        stream.work();
    });

    let Queue { seam, subtrees, summary, mut blocks, obstacle, .. } =
        stream.queue.into_inner().unwrap_or_else(PoisonError::into_inner);
    obstacle.map_or(Ok(()), Err)?;
    let degrees: Vec<u32> =
        summary.degrees[..variables.len()].iter().rev().map(|&degree| degree.into()).collect();
    if degrees.contains(&0) {
        // A variable cancelled, so the text that was hashed has a column too many.
        return Err(Obstacle::Remainder);
    }
    blocks.close();
    let packing = Packing { bits: 4, degree: Some(degree.into()) };
    let polynomial = Polynomial::from_blocks(variables, packing, blocks.full)
        .map_err(|_| Obstacle::Exponents)?;
    let digest = seam.finish(subtrees);
    Ok((lead.signum() << divisor.twos, Sealed { polynomial, degree, degrees, digest }))
}

fn gcd_of(values: &[i64]) -> u64 {
    let mut gcd = 0;
    for value in values {
        let mut other = value.unsigned_abs();
        while other != 0 {
            (gcd, other) = (other, gcd % other);
        }
        if gcd == 1 {
            break;
        }
    }
    gcd
}

struct Stream<'a> {
    product: Product<'a, i64>,
    layout: Layout,
    divisor: Divisor,
    variables: usize,
    claimed: AtomicUsize,
    queue: Mutex<Queue>,
    budget: &'a Budget<'a>,
}

impl Stream<'_> {
    fn queue(&self) -> MutexGuard<'_, Queue> {
        // It is held for microseconds, and waking a thread that slept can take a hundred times as long.
        loop {
            match self.queue.try_lock() {
                Ok(queue) => return queue,
                Err(TryLockError::Poisoned(queue)) => return queue.into_inner(),
                Err(TryLockError::WouldBlock) => std::thread::yield_now(),
            }
        }
    }

    fn work(&self) {
        loop {
            let index = self.claimed.fetch_add(1, Relaxed);
            if index >= self.product.parts() {
                return;
            }
            let mut piece = self.queue().spare.pop().unwrap_or_default();
            piece.terms.clear();
            self.product.expand_part(index, &mut piece.terms);
            self.deliver(index, piece);
        }
    }

    fn deliver(&self, index: usize, piece: Piece) {
        if let Err(obstacle) = self.print_and_hash(index, piece) {
            self.queue().obstacle.get_or_insert(obstacle);
            self.claimed.store(self.product.parts(), Relaxed);
        }
    }

    fn print_and_hash(&self, index: usize, mut piece: Piece) -> Attempt<()> {
        self.budget.checkpoint()?;
        self.divisor.apply(&mut piece.terms, &self.layout)?;
        let room = (piece.terms.len() + 1) * LINE_BYTES;
        if piece.text.len() < room {
            // Zeroed pages are not touched until they are written.
            self.budget.spend(room - piece.text.len())?;
            piece.text = vec![0; 2 * room];
        }
        piece.length = Isa::best().print(&piece.terms, self.variables, &mut piece.text);
        let summary = Isa::best().summarise(&piece.terms.keys);

        let mut ready: Vec<(Option<Share>, Piece)> = Vec::new();
        let mut guard = self.queue();
        let queue = &mut *guard;
        queue.summary.merge(&summary);
        queue.early.insert(index, piece);
        while let Some(piece) = queue.early.remove(&queue.next) {
            queue.blocks.append(&piece.terms, self.budget)?;
            ready.push((queue.seam.pass(&piece.text[..piece.length]), piece));
            queue.next += 1;
        }
        (self.budget.progress)(queue.next as u64, self.product.parts() as u64);
        drop(guard);

        for (share, piece) in ready {
            let subtrees = share.map(|share| share.hash(&piece.text)).unwrap_or_default();
            let mut queue = self.queue();
            queue.subtrees.extend(subtrees);
            queue.spare.push(piece);
        }
        Ok(())
    }
}
