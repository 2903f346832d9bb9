//! Definitions and equations, and where they end.

use std::ops::Range;

use eliminant_certificates::limits::LIST;

use super::lexer::{Kind, Lexer};
use super::{Parser, shape};
use crate::algebra::program::{Builder, Matrix, NodeId};
use crate::base::Result;

impl Lexer<'_> {
    /// Otherwise `let` is a name like any other.
    pub(super) fn is_at_let(&self) -> bool {
        self.next.is_word("let")
            && matches!(self.after(self.next).kind, Kind::Name | Kind::Number | Kind::Sign('='))
    }
}

impl Parser<'_> {
    /// Reads to the end, and gives each scalar equation and its place.
    pub(super) fn equations(&mut self, heading: Range<usize>) -> Result<Vec<(NodeId, String)>> {
        let text = self.lexer.text;
        let (mut equations, mut line, mut counted) = (Vec::new(), 1, 0);
        while self.lexer.next.kind != Kind::End {
            let at = self.lexer.next.at;
            if at == heading.start {
                self.lexer.seek(heading.end);
            } else if self.lexer.is_at_heading() {
                let place = text.place(heading.start);
                let why = format!("`unknowns:` is already at {place}; list them all there");
                return self.refuse(at, why);
            } else if self.lexer.is_at_let() {
                self.definition()?;
            } else {
                let Matrix { columns, entries, .. } = self.equation()?;
                line += text.content()[counted..at].matches('\n').count();
                counted = at;
                for (k, &entry) in entries.iter().enumerate() {
                    let mut place = format!("{}, line {line}", text.name());
                    if entries.len() > 1 {
                        place += &format!(", entry [{},{}]", k / columns + 1, k % columns + 1);
                    }
                    equations.push((entry, place));
                }
                if equations.len() > LIST {
                    return self
                        .limit(at, format!("there are more than {LIST} equations, the limit"));
                }
            }
            self.lexer.skip_blanks();
        }
        if equations.is_empty() {
            return Err(text.fault("there is no equation; write one a line below `unknowns:`"));
        }
        Ok(equations)
    }

    /// Reads `let name = value`.
    pub(super) fn definition(&mut self) -> Result<()> {
        let (start, name) = (self.lexer.take().at, self.lexer.next);
        if name.kind != Kind::Name {
            return self.unexpected("a name, as in `let r = x^2 + y^2`");
        }
        self.lexer.take();
        if !self.lexer.eat('=') {
            let why = "`=` must follow the name, as in `let r = x^2 + y^2`; it takes no arguments";
            return self.refuse(self.lexer.next.at, why);
        }
        let value = self.expression()?;
        self.end_statement(start)?;
        self.define(name.text, name.at, value)
    }

    /// Reads an equation, and gives its left side minus its right.
    fn equation(&mut self) -> Result<Matrix> {
        let start = self.lexer.next.at;
        let mut left = self.expression()?;
        if self.lexer.eat('=') {
            let (at, mut right) = (self.lexer.last.at, self.expression()?);
            if right.as_scalar() == Some(Builder::ZERO) {
                right = left.clone().scaled(Builder::ZERO, self.builder);
            } else if left.as_scalar() == Some(Builder::ZERO) {
                left = right.clone().scaled(Builder::ZERO, self.builder);
            } else if (left.rows, left.columns) != (right.rows, right.columns) {
                let (left, right) = (shape(&left), shape(&right));
                let why =
                    format!("{left} cannot equal {right}; give both one shape, or write `= 0`");
                return self.refuse(at, why);
            }
            left = self.sum(at, left, &right, Builder::sub)?;
        }
        self.end_statement(start).map(|()| left)
    }

    /// Requires the end of the statement that began at `start`.
    fn end_statement(&mut self, start: usize) -> Result<()> {
        let mut ahead = self.lexer;
        while ahead.eat(',') {}
        if ahead.next.kind != Kind::Sign(';') && !ahead.next.ends_line() {
            return self.unexpected("an operator or the end of the line");
        }
        // An indented `+ y` is how many continue a line, yet it is also an equation.
        let mut ahead = self.lexer;
        ahead.skip_newlines();
        let sign = ahead.next;
        if matches!(sign.kind, Kind::Sign('+' | '-'))
            && ahead.after(sign).at > sign.end()
            && ahead.before(sign.at).len() > ahead.before(start).len()
        {
            let why = "does this line continue the last? If so, move the sign to the end of that \
                       one; if not, do not indent it";
            return self.refuse(sign.at, why);
        }
        Ok(())
    }
}
