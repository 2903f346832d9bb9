//! A file as a sequence of statements, and which of their values is the polynomial.

use itertools::Itertools;

use super::cursor::WINDOW;
use super::number::Ratio;
use super::parser::{Name, Parser};
use super::primary::function;
use super::spacing::END;
use super::sum::Sum;
use super::variable::{mentions, spelling};
use super::{first_line, limit, preamble, quote, refuse, run, table, word};
use crate::base::Result;

const SECOND: &str = "a second polynomial starts here, and a file holds one";

impl<'m> Parser<'_, 'm> {
    /// Reads to the end. The sum, if there is one, has no references.
    pub fn file(&mut self) -> Result<Option<Sum<'m>>> {
        let outcome = self.statements();
        // To the rules, a comment in doubt is the end of the text.
        self.cursor.complaint.take().map_or(outcome, refuse)
    }

    fn statements(&mut self) -> Result<Option<Sum<'m>>> {
        let (heading, mark) = (first_line(self.cursor.window()), b"Exported by Eliminant");
        self.closes_statements = heading.windows(mark.len()).any(|window| window == mark);
        loop {
            self.cursor.between_statements = true;
            match self.cursor.peek() {
                END => break,
                b';' | b':' => self.cursor.accept(1),
                _ => self.statement()?,
            }
        }
        if self.cursor.environments > 0 {
            return self.cursor.expected("`\\end`");
        }
        let Some(last) = self.last.take() else { return Ok(None) };
        let result = if self.names.contains_key(&b"p"[..]) { b"p".to_vec() } else { last };
        self.require_every_part(&result)?;
        let mut sum = Sum::new(self.meter)?;
        sum.refer(self.names[&result].value, Ratio::ONE)?;
        sum.resolve(&mut self.named, false)?;
        self.named.clear();
        Ok(Some(sum))
    }

    /// Of names such as p1, p2, …, all or none must reach the result.
    fn require_every_part(&self, result: &[u8]) -> Result<()> {
        let stem = |name: &[u8]| {
            let digits = name.iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
            // Macaulay2 numbers its outputs o1, o2, …
            Some(name[..name.len() - digits].to_vec()).filter(|stem| digits > 0 && stem != b"o")
        };
        let counts = |name: &[u8], known: &Name| known.is_used || name == result;
        let used = self.names.iter().filter(|(name, known)| counts(name, known));
        let stems: Vec<_> = used.filter_map(|(name, _)| stem(name)).sorted().collect();
        for (name, known) in &self.names {
            let is_left_out = !counts(name, known)
                && stem(name).is_some_and(|stem| stems.binary_search(&stem).is_ok());
            // Our own scripts end by adding up their parts.
            if is_left_out || name == result && stem(name).is_some_and(|stem| stem == b"part") {
                return refuse(format!(
                    "{} is never added to the rest: is the file cut short? \
                     End it with a statement such as p = p1 + p2",
                    quote(name)
                ));
            }
        }
        Ok(())
    }

    fn statement(&mut self) -> Result<()> {
        let (letter, text) = (self.variables.letter, self.cursor.window());
        let (line, is_first) = (first_line(text), self.last.is_none());
        let prompt = preamble::prompt(text);
        if prompt > 0 {
            self.cursor.accept(prompt);
        } else if preamble::is_type_of_output(text) {
            self.cursor.skip_line();
        } else if preamble::is_declaration(text) {
            self.declaration()?;
        } else if word(text) == b"poly" && preamble::target(text, letter).is_none() {
            self.zeros()?;
        } else if is_first && matches!(text, [b'{', rest @ ..] if table::starts_key(rest)) {
            let sum = self.json()?;
            self.assign(Vec::new(), sum);
        } else if is_first && table::starts_table(text) {
            let sum = self.table(None)?;
            self.assign(Vec::new(), sum);
        } else if text.starts_with(b"\"\"\"") || text.starts_with(b"'''") {
            self.skip_docstring()?;
        } else if is_first && line.len() < WINDOW && preamble::is_title(line) {
            self.cursor.skip_line();
        } else if let Some(target) = preamble::target(text, letter) {
            let (name, update, length) = (target.name.to_vec(), target.update, target.length);
            if self.names.contains_key(&b""[..]) {
                return refuse(SECOND);
            }
            self.assignment(name, update, length)?;
        } else if text.starts_with(b"def ") {
            return refuse(
                "Python functions are not run, and this one is not that of an export by this \
                 release; print the polynomial, or end the file after its table of terms",
            );
        } else {
            self.lone_expression()?;
        }
        Ok(())
    }

    fn declaration(&mut self) -> Result<()> {
        let text = self.cursor.window();
        let length = match preamble::declaration_length(text, text.len() < WINDOW) {
            Ok(length) => length,
            Err(WINDOW) => {
                return limit(format!("this declaration is longer than {WINDOW} bytes, the limit"));
            }
            Err(length) => {
                self.cursor.accept(length);
                return self.cursor.expected("the end of the declaration");
            }
        };
        match word(text) {
            b"ring" => self.closes_statements = true,
            b"from" | b"import" => self.closes_statements = false,
            _ => {}
        }
        let names = mentions(&text[..length]).into_iter().map(|(name, _)| name);
        let declared: Vec<_> = names.unique().map(<[u8]>::to_vec).collect();
        if !declared.is_empty() {
            self.declared = declared;
        }
        self.cursor.accept(length);
        Ok(())
    }

    /// Singular's `poly a, b;`.
    fn zeros(&mut self) -> Result<()> {
        self.cursor.accept(4);
        loop {
            if !self.cursor.peek().is_ascii_alphabetic() {
                return self.cursor.expected("a name");
            }
            let name = word(self.cursor.window()).to_vec();
            self.cursor.accept(name.len());
            self.names.insert(name, Name { value: self.named.len(), is_used: true });
            self.named.push(Sum::new(self.meter)?);
            if !self.cursor.eat(b',') {
                return self.cursor.expect(b';');
            }
        }
    }

    fn skip_docstring(&mut self) -> Result<()> {
        let mark = [self.cursor.peek(); 3];
        self.cursor.accept(3);
        while !self.cursor.rest().starts_with(&mark) {
            if self.cursor.rest().is_empty() {
                return self.cursor.expected("the end of the string");
            }
            self.cursor.skip(1);
        }
        self.cursor.accept(3);
        Ok(())
    }

    fn assign(&mut self, name: Vec<u8>, sum: Sum<'m>) {
        self.names.insert(name.clone(), Name { value: self.named.len(), is_used: false });
        self.named.push(sum);
        self.last = Some(name);
    }

    fn assignment(&mut self, mut name: Vec<u8>, update: Option<u8>, length: usize) -> Result<()> {
        let earlier = self.names.get(&name).map(|known| known.value);
        if update.is_some() && earlier.is_none() {
            return refuse(format!("{} has not been given a value", quote(&name)));
        }
        self.cursor.accept(length);
        let next = self.cursor.peek();
        let text = self.cursor.window();
        let mut sum = if matches!(next, b'"' | b'\'') && table::starts_string(text, next) {
            self.cursor.accept(3);
            let sum = self.table(Some(next))?;
            if update.is_none() && self.skip_code_of_export(&name) {
                name = b"p".to_vec();
            }
            sum
        } else if table::starts_dictionary(text) {
            self.dictionary()?
        } else {
            self.equation()?
        };
        if let (Some(sign), Some(earlier)) = (update, earlier) {
            sum.scale(&Ratio::whole(if sign == b'-' { -1 } else { 1 }.into()))?;
            sum.refer(earlier, Ratio::ONE)?;
        }
        // A name is stored twice at most, and is no longer than the window.
        sum.spend(2 * name.len() as u64)?;
        self.assign(name, sum);
        Ok(())
    }

    /// After assignments, it may only show a name or combine names.
    fn lone_expression(&mut self) -> Result<()> {
        let (place, uses) = (self.last.as_ref().map(|_| self.cursor.position()), self.uses);
        let sum = self.equation()?;
        if let Some(place) = place {
            if sum.is_one_name() {
                return Ok(());
            }
            if self.uses == uses || [&b"p"[..], b""].iter().any(|&n| self.names.contains_key(n)) {
                self.cursor.blamed = Some(place);
                return refuse(SECOND);
            }
        }
        self.assign(Vec::new(), sum);
        Ok(())
    }

    /// An expression, perhaps `= 0`, up to the end of its statement.
    fn equation(&mut self) -> Result<Sum<'m>> {
        self.juxtaposes = false;
        let sum = self.value()?;
        if self.cursor.eat(b'=') {
            self.cursor.eat(b'=');
            let is_zero = self.cursor.peek() == b'0'
                && run(self.cursor.rest(), u8::is_ascii_digit) == 1
                && self.cursor.number()?.numerator.is_zero();
            if !is_zero {
                return self.cursor.expected("0 (move every term to the left side)");
            }
        }
        let next = self.cursor.peek();
        if !matches!(next, END | b';' | b':')
            && self.cursor.line_ends > 0
            && !self.closes_statements
            && self.starts_statement()
        {
            return Ok(sum);
        }
        match (next, self.cursor.rest()) {
            (b';' | b':', _) => self.cursor.accept(1),
            _ if self.closes_statements => {
                return self.cursor.expected("the end of the statement");
            }
            (END, _) => {}
            // The full stop of a sentence.
            (b'.', [_] | [_, b'\n' | b' ' | b'$' | b'\\', ..]) => self.cursor.accept(1),
            _ => return self.cursor.expected("an operator"),
        }
        Ok(sum)
    }

    /// Whether the line at the cursor, which follows a complete expression, is no factor of it.
    pub(super) fn starts_statement(&mut self) -> bool {
        let (letter, text) = (self.variables.letter, self.cursor.window());
        let is_factor = text.first().is_none_or(|&first| {
            !first.is_ascii_alphabetic() && first != b'_' && !text.starts_with(b"\"\"\"")
                || spelling(text).is_some_and(|found| found.letter == letter || letter == 0)
                || first == letter && text.get(1) == Some(&b'^')
                || function(word(text)).is_some()
        });
        let line = first_line(&text[..text.len().min(200)]);
        !is_factor
            || line.contains(&b'=')
                && (preamble::target(line, letter).is_some() || preamble::is_declaration(line))
    }
}
