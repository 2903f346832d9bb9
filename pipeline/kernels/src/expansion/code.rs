//! A monomial as one word, which sorts as it does.

use std::ops::Range;

use crate::vector::{Field, LOW_BITS};

/// Where the last exponents of a monomial lie in its *code*. The very last is left out, as the degree
/// gives it, and so are the first if they do not fit: a block has those fixed.
#[derive(Clone)]
pub(super) struct Coding {
    /// The first variable that is coded.
    pub first: usize,
    pub fields: Vec<Field>,
}

impl Coding {
    /// For these bounds on the degrees in the variables.
    pub fn new(bounds: &[u32]) -> Self {
        let (mut fields, mut shift) = (Vec::new(), LOW_BITS);
        for bound in bounds.iter().rev().skip(1) {
            let width = (bound | 1).ilog2() + 1;
            if shift + width > u64::BITS {
                break;
            }
            fields.insert(0, Field { shift, width });
            shift += width;
        }
        Self { first: bounds.len() - 1 - fields.len(), fields }
    }

    /// The code of a monomial, given by some variables and their exponents. Codes add.
    pub fn code(&self, exponents: impl Iterator<Item = (usize, u32)>) -> u64 {
        let field = |v: usize| self.fields.get(v.checked_sub(self.first)?);
        exponents.filter_map(|(v, e)| Some(u64::from(e) << field(v)?.shift)).sum()
    }

    /// The bits that hold some variables, none of them before the first.
    pub fn bits(&self, variables: Range<usize>) -> Range<u32> {
        let top = |v: usize| self.fields.get(v - self.first).map_or(LOW_BITS, Field::end);
        if variables.is_empty() { 0..0 } else { top(variables.end)..top(variables.start) }
    }
}
