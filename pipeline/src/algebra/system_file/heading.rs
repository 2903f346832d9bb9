//! The line that names the unknowns, and the title above it.

use std::ops::Range;

use super::Parser;
use super::lexer::{Kind, Lexer};
use crate::base::Result;

impl Lexer<'_> {
    pub(super) fn is_at_heading(&self) -> bool {
        (self.next.is_word("unknowns") || self.next.is_word("unknown"))
            && self.after(self.next).kind == Kind::Sign(':')
    }

    fn skip_line(&mut self) {
        while !self.take().ends_line() {}
    }
}

impl Parser<'_> {
    /// Finds and reads the list of unknowns, then goes back to the first line that is no title.
    /// Gives where the keyword and its list stand.
    pub(super) fn heading(&mut self) -> Result<Range<usize>> {
        self.lexer.skip_blanks();
        let top = self.lexer;
        while !self.lexer.is_at_heading() {
            if self.lexer.next.kind == Kind::End {
                let why = "start with a line that names the unknowns, such as `unknowns: x, y`";
                if top.next.kind == Kind::End {
                    return Err(top.text.fault(format!("this is empty; {why}")));
                }
                return self.refuse(top.next.at, format!("there is no `unknowns:` line; {why}"));
            }
            self.lexer.skip_line();
            self.lexer.skip_blanks();
        }
        let start = self.lexer.take().at;
        self.lexer.take();
        self.unknowns()?;
        self.names.unknowns = self.names.count();
        let heading = start..self.lexer.next.at;
        if self.names.unknowns == 0 {
            return self.refuse(start, "no unknown is named; list them, as in `unknowns: x, y`");
        }
        self.lexer = top;
        while self.lexer.next.at < start && self.is_at_title() {
            self.lexer.skip_line();
            self.lexer.skip_blanks();
        }
        Ok(heading)
    }

    fn unknowns(&mut self) -> Result<()> {
        loop {
            let token = self.lexer.next;
            match token.kind {
                Kind::Sign(',' | ';') => {}
                Kind::Newline if self.list_goes_on() => {}
                Kind::Newline | Kind::End => return Ok(()),
                Kind::Name if self.lexer.after(token).kind != Kind::Sign('(') => {
                    self.declare(token.text, token.at)?;
                }
                Kind::Name if token.is_word("matrix") || token.is_word("vector") => {
                    let (before, name) = (self.names.count(), self.lexer.take());
                    if self.call(name)?.entries.len() != self.names.count() - before {
                        return self.refuse(token.at, "one of these unknowns is listed twice");
                    }
                    continue;
                }
                _ => return self.unexpected("the name of an unknown, as in `unknowns: x, y`"),
            }
            self.lexer.take();
        }
    }

    /// Whether the line ends in a comma or the colon, and the next has new names alone.
    fn list_goes_on(&self) -> bool {
        let mut token = self.lexer.after(self.lexer.next);
        if !matches!(self.lexer.last.kind, Kind::Sign(',' | ':')) || token.kind != Kind::Name {
            return false;
        }
        while token.kind == Kind::Sign(',')
            || (token.kind == Kind::Name && !self.names.is_variable(token.text))
        {
            token = self.lexer.after(token);
        }
        token.ends_line()
    }

    /// Whether this line, above the unknowns, is words and not a statement.
    fn is_at_title(&self) -> bool {
        let mut lexer = self.lexer;
        if lexer.is_at_let() && lexer.after(lexer.after(lexer.next)).kind == Kind::Sign('=') {
            return false;
        }
        let (mut has_operand, mut has_operator, mut is_formula) = (false, false, false);
        let mut has_unknown = false;
        while !lexer.next.ends_line() {
            let (token, next) = (lexer.take(), lexer.next);
            match token.kind {
                Kind::Sign(':') if !matches!(next.kind, Kind::Sign(',' | ']')) => return true,
                Kind::Name
                    if token.text.len() > 2 && matches!(next.kind, Kind::Name | Kind::Number) =>
                {
                    return true;
                }
                Kind::Name | Kind::Number => {
                    is_formula |= has_operator;
                    has_operand = true;
                    has_unknown |= self.names.is_variable(token.text);
                }
                Kind::Sign('=' | '^' | '*' | '+') | Kind::Superscript => has_operator = has_operand,
                _ => {}
            }
        }
        !is_formula && !has_unknown
    }
}
