//! The state of the parser, and the arithmetic on its stacks.
//!
//! Each rule leaves its value as a product: it returns the constant, and pushes powers of variables
//! and of sums on two stacks. So a monomial needs no allocation, however it is bracketed.

use std::collections::BTreeMap;

use super::cursor::Cursor;
use super::number::Ratio;
use super::sum::{Meter, Power, Sum, exponent_limit};
use super::variable::Variables;
use super::{expand, limit, refuse};
use crate::base::Result;

/// How deep brackets and powers may nest. A Horner form needs about its degree.
pub const DEPTH: usize = 256;

/// The heights of the two stacks.
#[derive(Clone, Copy, PartialEq)]
pub struct Mark(usize, usize);

pub struct Parser<'a, 'm> {
    pub cursor: Cursor<'a>,
    pub variables: Variables,
    pub meter: &'m Meter<'m>,
    /// The values of all the assignments so far, and which of them each name has now.
    pub named: Vec<Sum<'m>>,
    pub names: BTreeMap<Vec<u8>, Name>,
    /// Whether this statement has multiplied without a sign, within one line.
    pub juxtaposes: bool,
    /// How often a name has been used.
    pub uses: u64,
    pub powers: Vec<Power>,
    pub sums: Vec<(Sum<'m>, u32)>,
    pub depth: usize,
    /// Whether a number such as `2e12` has been read, which rules out variables such as `e12`.
    pub has_e_notation: bool,
    /// The name that was assigned last. An expression on its own has the empty name.
    pub last: Option<Vec<u8>>,
    /// The variables of the last declaration that had any, for a table without a header.
    pub declared: Vec<Vec<u8>>,
    /// Whether every statement is closed by a sign, so that one without has been cut.
    pub closes_statements: bool,
}

pub struct Name {
    pub value: usize,
    pub is_used: bool,
}

impl<'a, 'm> Parser<'a, 'm> {
    pub fn new(cursor: Cursor<'a>, meter: &'m Meter<'m>) -> Self {
        Self {
            cursor,
            variables: Variables::default(),
            meter,
            named: Vec::new(),
            names: BTreeMap::new(),
            juxtaposes: false,
            uses: 0,
            powers: Vec::new(),
            sums: Vec::new(),
            depth: 0,
            has_e_notation: false,
            last: None,
            declared: Vec::new(),
            closes_statements: false,
        }
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark(self.powers.len(), self.sums.len())
    }

    /// Moves the product above the mark into a sum.
    #[inline]
    pub fn add_to(&mut self, sum: &mut Sum<'m>, mark: Mark, constant: Ratio) -> Result<()> {
        if self.sums.len() == mark.1 {
            sum.push(constant, &self.powers[mark.0..], self.variables.edges.len())?;
        } else {
            sum.append(self.expanded(mark, &constant)?)?;
        }
        self.powers.truncate(mark.0);
        Ok(())
    }

    fn expanded(&mut self, mark: Mark, constant: &Ratio) -> Result<Sum<'m>> {
        let variables = self.variables.edges.len();
        let mut factors = self.sums.split_off(mark.1);
        let is_single = matches!(factors[..], [(_, 1)]);
        if !is_single || self.powers.len() > mark.0 {
            for (factor, _) in &mut factors {
                let steps = factor.resolve(&mut self.named, true)?;
                self.meter.work(50.0 * steps as f64)?;
            }
        }
        let mut sum = match factors.pop_if(|_| is_single) {
            Some((sum, _)) => sum,
            None => expand::product(factors, variables, self.meter)?,
        };
        sum.shift(&self.powers[mark.0..], variables)?;
        sum.scale(constant)?;
        Ok(sum)
    }

    /// The value of the product above the mark, which must have no variable.
    #[inline]
    pub fn constant(&mut self, mark: Mark, constant: Ratio, role: &str) -> Result<Ratio> {
        if self.mark() == mark { Ok(constant) } else { self.evaluate(mark, constant, role) }
    }

    fn evaluate(&mut self, mark: Mark, constant: Ratio, role: &str) -> Result<Ratio> {
        let mut sum = Sum::new(self.meter)?;
        self.add_to(&mut sum, mark, constant)?;
        let steps = sum.resolve(&mut self.named, true)?;
        self.meter.work(50.0 * steps as f64)?;
        let order: Vec<_> = (0..self.variables.edges.len()).collect();
        let (poly, denominator) = sum.collect(&order)?;
        if poly.degree() > 0 {
            return refuse(format!("this is not a polynomial: {role} before here has a variable"));
        }
        Ratio::new(poly.terms().map(|(constant, _)| constant).sum(), denominator)
    }

    pub fn raise(&mut self, mark: Mark, mut base: Ratio, exponent: &Ratio) -> Result<Ratio> {
        let Some(exponent) = exponent.integer() else {
            return refuse("this is not a polynomial: the exponent before here is a fraction");
        };
        let exponent = i32::try_from(exponent).map_err(|_| exponent_limit())?;
        if exponent < 0 {
            base = self.constant(mark, base, "the base of the negative power")?.inverse()?;
        }
        let exponent = exponent.unsigned_abs();
        let powers = self.powers[mark.0..].iter_mut().map(|power| &mut power.1);
        for own in powers.chain(self.sums[mark.1..].iter_mut().map(|sum| &mut sum.1)) {
            *own = own.checked_mul(exponent).ok_or_else(exponent_limit)?;
        }
        base.power(exponent)
    }

    #[inline]
    pub fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > DEPTH {
            return limit(format!("brackets nest more than {DEPTH} deep, the limit"));
        }
        Ok(())
    }
}
