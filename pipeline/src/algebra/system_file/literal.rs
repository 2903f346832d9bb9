//! Square brackets: matrices written out, and their entries.

use std::ops::Range;

use super::lexer::Kind;
use super::{Parser, shape};
use crate::algebra::program::Matrix;
use crate::base::Result;

/// An index with its offset; none for `:`.
type Subscript = (usize, Option<Matrix>);

impl Parser<'_> {
    /// Reads `[a, b, c]`, `[[a, b], [c, d]]` or `[a, b; c, d]`.
    pub(super) fn literal(&mut self) -> Result<Matrix> {
        self.enter('[')?;
        let (mut rows, mut items, mut count) = (Vec::new(), Vec::new(), 0);
        loop {
            let (at, item) = (self.peek().at, self.expression()?);
            count += item.entries.len();
            self.require_size(at, count, 1)?;
            items.push((at, item));
            let goes_on = self.eat(',');
            if self.eat(';') {
                rows.push(std::mem::take(&mut items));
            } else if !goes_on {
                break;
            }
            if self.peek().kind == Kind::Sign(']') {
                break;
            }
        }
        self.leave(']')?;
        if rows.is_empty() {
            return self.list(items);
        }
        // The items of a row stand side by side, and the rows one below another.
        let mut joined = Vec::new();
        for row in rows.into_iter().chain([items]).filter(|row| !row.is_empty()) {
            joined.push((row[0].0, self.stack(row, true)?));
        }
        self.stack(joined, false)
    }

    /// Each item is a row.
    fn list(&self, mut items: Vec<(usize, Matrix)>) -> Result<Matrix> {
        for (at, item) in &mut items {
            if !item.is_vector() {
                let why = format!("{} cannot be a row; to join blocks, write [A, B;]", shape(item));
                return self.refuse(*at, why);
            }
            (item.rows, item.columns) = (1, item.entries.len());
        }
        self.stack(items, false)
    }

    fn stack(&self, blocks: Vec<(usize, Matrix)>, is_sideways: bool) -> Result<Matrix> {
        let turn = |block: &Matrix| if is_sideways { block.transpose() } else { block.clone() };
        let mut whole = turn(&blocks[0].1);
        for (at, block) in &blocks[1..] {
            let turned = turn(block);
            if turned.columns != whole.columns {
                let (side, count) =
                    if is_sideways { ("beside", "rows") } else { ("below", "columns") };
                let (block, first) = (shape(block), shape(&blocks[0].1));
                let why = format!("{block} cannot stand {side} {first}; it needs as many {count}");
                return self.refuse(*at, why);
            }
            whole.rows += turned.rows;
            whole.entries.extend(turned.entries);
        }
        Ok(turn(&whole))
    }

    /// Reads `[i]`, `[i, j]`, `[i, :]` or `[:, j]` after a value.
    pub(super) fn index(&mut self, value: &Matrix) -> Result<Matrix> {
        let at = self.lexer.next.at;
        self.enter('[')?;
        let first = self.subscript()?;
        let second = if self.eat(',') { Some(self.subscript()?) } else { None };
        self.leave(']')?;
        let every = (at, None);
        let (row, column) = match second {
            Some(second) => (first, second),
            None if value.columns == 1 => (first, every),
            None if value.rows == 1 => (every, first),
            None => {
                let why = format!("{} needs two indices, as in A[1,2] or A[1,:]", shape(value));
                return self.refuse(at, why);
            }
        };
        let rows = self.range(row, value.rows, value)?;
        let columns = self.range(column, value.columns, value)?;
        let entry = &mut |i, j| value.at(rows.start + i, columns.start + j);
        Ok(Matrix::from_fn(rows.len(), columns.len(), entry))
    }

    fn subscript(&mut self) -> Result<Subscript> {
        let at = self.peek().at;
        Ok((at, if self.eat(':') { None } else { Some(self.expression()?) }))
    }

    fn range(&self, (at, index): Subscript, count: usize, value: &Matrix) -> Result<Range<usize>> {
        match index.map(|index| self.count(&index)) {
            None => Ok(0..count),
            Some(Some(index)) if index <= count => Ok(index - 1..index),
            _ => {
                let why =
                    format!("this index of {} must be a number from 1 to {count}", shape(value));
                self.refuse(at, why)
            }
        }
    }

    /// The value of a positive whole number.
    pub(super) fn count(&self, value: &Matrix) -> Option<usize> {
        let whole = self.constant(value).filter(|value| value.is_int())?;
        usize::try_from(whole.numerator()).ok().filter(|&count| count > 0)
    }
}
