//! The `terms` text of a block, by walking the three tries at once.

use dashu_int::UBig;
use dashu_int::ops::UnsignedAbs;

use super::axis::{Node, Tail};
use super::cells::{Cells, Cuboid};
use super::layout::{Block, Expansion};
use crate::Integer;

/// Text is handed on in pieces of this size, a power of two, which BLAKE3 hashes fastest.
const PIECE: usize = 1 << 17;

/// The bytes of a line's first exponents that are copied as one vector.
const HEAD: usize = 48;

/// The room that the fast way writes in: a sign, sixteen digits, a head and a tail.
const LINE: usize = 128;

type Sink<'a> = &'a mut dyn FnMut(&[u8]);

/// What has been printed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub terms: u64,
    pub bytes: u64,
    /// The largest size of a coefficient.
    pub largest: UBig,
}

/// Prints blocks on one thread.
pub struct Printer<'a> {
    expansion: &'a Expansion,
    content: &'a Integer,
    /// The content, if a cell divided by it is a coefficient.
    divisor: Option<f64>,
    cells: Cells,
    /// The text of the exponents so far.
    head: Vec<u8>,
    text: Vec<u8>,
    length: usize,
    tally: Tally,
    largest: u64,
}

impl<'a> Printer<'a> {
    /// Every coefficient is divided by `content`, which must divide it.
    pub fn new(expansion: &'a Expansion, content: &'a Integer) -> Self {
        Self {
            expansion,
            content,
            divisor: (expansion.planes == 1).then(|| content.to_f64().value()),
            cells: Cells::default(),
            head: vec![0; 11 * expansion.head.len() + HEAD],
            text: vec![0; PIECE + Cells::MARKS * LINE],
            length: 0,
            tally: Tally::default(),
            largest: 0,
        }
    }

    /// Prints a block. The end of its text may be kept back until [`finish`](Self::finish).
    pub fn print(&mut self, block: &Block, sink: Sink) {
        self.cells.multiply(self.expansion, block);
        let head = block.exponents.iter().fold(0, |at, &exponent| self.extend(at, exponent));
        self.walk(block.exponents.len(), block.nodes.each_ref(), head, sink);
    }

    /// Hands on the rest of the text, and starts a new count.
    pub fn finish(&mut self, sink: Sink) -> Tally {
        sink(&self.text[..self.length]);
        let mut tally = std::mem::take(&mut self.tally);
        tally.bytes += std::mem::take(&mut self.length) as u64;
        tally.largest = tally.largest.max(std::mem::take(&mut self.largest).into());
        tally
    }

    /// Writes an exponent into the head, and returns its end.
    #[inline(always)]
    fn extend(&mut self, at: usize, exponent: u32) -> usize {
        let digit = |value: u32| b'0' + (value % 10) as u8;
        if exponent < 10 {
            self.head[at..at + 2].copy_from_slice(&[b' ', digit(exponent)]);
            return at + 2;
        }
        let digits = exponent.ilog10() as usize + 1;
        self.head[at] = b' ';
        self.head[at + 1..=at + digits].iter_mut().rev().fold(exponent, |rest, byte| {
            *byte = digit(rest);
            rest / 10
        });
        at + 1 + digits
    }

    fn walk(&mut self, depth: usize, nodes: [&Node; 3], head: usize, sink: Sink) {
        let expansion = self.expansion;
        let Some(&axis) = expansion.head.get(depth) else { return self.run(nodes, head, sink) };
        let mut below = nodes;
        for child in expansion.axes[axis].children(nodes[axis]) {
            below[axis] = child;
            if expansion.reaches(below) {
                let head = self.extend(head, child.exponent);
                if depth + 1 == expansion.head.len() {
                    self.run(below, head, sink);
                } else {
                    self.walk(depth + 1, below, head, sink);
                }
            }
        }
    }

    /// The terms that differ only in their tails. Two axes are down to one monomial, and that
    /// fixes the degree on the third.
    #[inline(always)]
    fn run(&mut self, nodes: [&Node; 3], head: usize, sink: Sink) {
        let Expansion { axes, last, degree, .. } = self.expansion;
        let spare = degree - nodes[0].least - nodes[1].least - nodes[2].least;
        let degrees = [0, 1, 2].map(|k| nodes[k].least + if k == *last { spare } else { 0 });
        let cuboid =
            self.cells.cuboids[degrees[0] as usize * axes[1].degrees() + degrees[1] as usize];
        if cuboid.size == 0 {
            return;
        }
        let mut cell = cuboid.origin;
        for k in 0..3 {
            cell = cell
                .wrapping_add(axes[k].run(nodes[k], degrees[k])[0] as usize * cuboid.strides[k]);
        }
        let [from, to] = axes[*last].run(nodes[*last], degrees[*last]);
        let (tails, stride) =
            (&axes[*last].tails[from as usize..to as usize], cuboid.strides[*last]);
        let Some(divisor) = self.divisor.filter(|_| head <= HEAD) else {
            return self.run_of_any_size(&cuboid, cell, tails, head, sink);
        };
        for tails in tails.chunks(Cells::MARKS) {
            let marks = self.cells.marks(cell, stride, tails.len());
            if marks != 0 {
                self.lines(marks, [cell, stride], tails, head, divisor);
                if self.length >= PIECE {
                    self.hand_on(sink);
                }
            }
            cell += Cells::MARKS * stride;
        }
    }

    /// Prints the marked ones of some cells.
    #[inline(always)]
    fn lines(
        &mut self,
        mut marks: u64,
        [first, stride]: [usize; 2],
        tails: &[Tail],
        head: usize,
        divisor: f64,
    ) {
        let mut start = [0; HEAD];
        start.copy_from_slice(&self.head[..HEAD]);
        let (values, text) = (&self.cells.values[first..], &mut self.text[..]);
        let (mut length, mut largest, mut terms) = (self.length, self.largest, 0);
        while marks != 0 {
            let index = marks.trailing_zeros() as usize;
            // The quotient is an integer that a double holds, so it is not rounded.
            let (value, tail) = ((values[index * stride] / divisor) as i64, &tails[index]);
            let (line, size) = (&mut text[length..length + LINE], value.unsigned_abs());
            line[0] = b'-';
            let at = decimal(size, usize::from(value < 0), line);
            line[at..at + HEAD].copy_from_slice(&start);
            line[at + head..at + head + 16].copy_from_slice(tail);
            length += at + head + usize::from(tail[15]);
            (largest, terms, marks) = (largest.max(size), terms + 1, marks & (marks - 1));
        }
        (self.length, self.largest) = (length, largest);
        self.tally.terms += terms;
    }

    #[cold]
    fn hand_on(&mut self, sink: Sink) {
        sink(&self.text[..PIECE]);
        self.text.copy_within(PIECE..self.length, 0);
        self.length -= PIECE;
        self.tally.bytes += PIECE as u64;
    }

    #[inline(never)]
    fn run_of_any_size(
        &mut self,
        cuboid: &Cuboid,
        first: usize,
        tails: &[Tail],
        head: usize,
        sink: Sink,
    ) {
        let (expansion, mut buffer) = (self.expansion, itoa::Buffer::new());
        for (index, tail) in tails.iter().enumerate() {
            let cell = first + index * cuboid.strides[expansion.last];
            let coefficient = self.cells.coefficient(expansion, cuboid, cell);
            if coefficient.is_zero() {
                continue;
            }
            let (coefficient, long) = (coefficient / self.content, &mut String::new());
            let digits = match i128::try_from(&coefficient) {
                Ok(short) => buffer.format(short),
                Err(_) => {
                    *long = coefficient.to_string();
                    long
                }
            };
            for part in [digits.as_bytes(), &self.head[..head], &tail[..tail[15].into()]] {
                let end = self.length + part.len();
                self.text.resize(self.text.len().max(end), 0);
                self.text[self.length..end].copy_from_slice(part);
                self.length = end;
            }
            while self.length >= PIECE {
                self.hand_on(sink);
            }
            self.tally.terms += 1;
            self.tally.largest =
                std::mem::take(&mut self.tally.largest).max(coefficient.unsigned_abs());
        }
    }
}

/// Writes a number from 1 to 10¹⁶ − 1 at `at`, and returns its end.
#[inline(always)]
fn decimal(value: u64, at: usize, line: &mut [u8]) -> usize {
    const EIGHT: u64 = 100_000_000;
    const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);
    let mut leading = |value: u64| {
        let digits = digits(value);
        let zeros = (digits | 1 << 63).trailing_zeros() / 8;
        line[at..at + 8].copy_from_slice(&((digits + ZEROS) >> (8 * zeros)).to_le_bytes());
        at + 8 - zeros as usize
    };
    if value < EIGHT {
        return leading(value);
    }
    let at = leading(value / EIGHT);
    line[at..at + 8].copy_from_slice(&(digits(value % EIGHT) + ZEROS).to_le_bytes());
    at + 8
}

/// The eight digits of a number, the first in the lowest byte. Each step halves all fields at once.
#[inline(always)]
fn digits(value: u64) -> u64 {
    let high = u64::from(value as u32 / 10_000);
    let fours = high | (value - high * 10_000) << 32;
    let high = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let twos = high | (fours - high * 100) << 16;
    let high = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    high | (twos - high * 10) << 8
}
