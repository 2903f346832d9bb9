//! Graphviz's DOT. Node ids are the labels; attributes and directions are ignored.

use std::collections::BTreeSet;

use super::MAX_DEPTH;
use super::edges::Edges;
use crate::base::text::quote;
use crate::base::{Fault, Result};
use crate::rigidity::Vertex;

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    Id(&'a str),
    /// `--` or `->`.
    Join,
    Mark(char),
    End,
}

#[derive(Clone)]
struct Lexer<'a> {
    source: &'a str,
    rest: &'a str,
    token: Token<'a>,
    /// Where the token starts.
    offset: usize,
}

impl<'a> Lexer<'a> {
    fn new(source: &'a str) -> Self {
        let mut lexer = Self { source, rest: source, token: Token::End, offset: 0 };
        lexer.advance();
        lexer
    }

    fn advance(&mut self) {
        self.skip_comments();
        let rest = self.rest;
        self.offset = self.source.len() - rest.len();
        let in_id = |c: char| c.is_alphanumeric() || "._".contains(c);
        let (token, length) = match rest.chars().next() {
            None => (Token::End, 0),
            Some('-') if rest[1..].starts_with(['-', '>']) => (Token::Join, 2),
            Some(open @ ('"' | '<')) => match closing(rest) {
                Some(end) => (Token::Id(&rest[1..end]), end + 1),
                None => (Token::Mark(open), rest.len()),
            },
            Some(c) if in_id(c) || c == '-' => {
                let length = rest.len() - rest[c.len_utf8()..].trim_start_matches(in_id).len();
                (Token::Id(&rest[..length]), length)
            }
            Some(c) => (Token::Mark(c), c.len_utf8()),
        };
        (self.token, self.rest) = (token, &rest[length..]);
    }

    fn skip_comments(&mut self) {
        loop {
            self.rest = self.rest.trim_start();
            let comments = [("#", "\n"), ("//", "\n"), ("/*", "*/")];
            let Some((_, close)) = comments.iter().find(|(open, _)| self.rest.starts_with(open))
            else {
                return;
            };
            self.rest = self.rest.split_once(close).map_or("", |(_, rest)| rest);
        }
    }

    fn eat(&mut self, token: Token) -> bool {
        let found = match (self.token, token) {
            (Token::Id(id), Token::Id(keyword)) => id.eq_ignore_ascii_case(keyword),
            _ => self.token == token,
        };
        if found {
            self.advance();
        }
        found
    }

    fn eat_id(&mut self) -> Option<&'a str> {
        let Token::Id(id) = self.token else { return None };
        self.advance();
        Some(id)
    }

    /// Passes `strict graph name {`, if that is how the text starts.
    fn eat_opening(&mut self) -> bool {
        self.eat(Token::Id("strict"));
        (self.eat(Token::Id("graph")) || self.eat(Token::Id("digraph"))) && {
            self.eat_id();
            self.eat(Token::Mark('{'))
        }
    }
}

/// Where the quoted string or `<html>` at the start of a text ends.
fn closing(text: &str) -> Option<usize> {
    let (html, mut depth, mut escaped) = (text.starts_with('<'), 1, false);
    let mut characters = text.char_indices().skip(1);
    let end = characters.find(|&(_, c)| {
        depth += i64::from(c == '<') - i64::from(c == '>');
        let ends = if html { depth == 0 } else { c == '"' && !escaped };
        escaped = c == '\\' && !escaped;
        ends
    });
    end.map(|(end, _)| end)
}

pub(super) fn recognises(content: &str) -> bool {
    Lexer::new(content).eat_opening()
}

pub(super) fn parse(edges: &mut Edges) -> Result<()> {
    let mut parser = Parser { lexer: Lexer::new(edges.text.content()), edges };
    parser.lexer.eat_opening();
    parser.statements(0)?;
    parser.lexer.eat(Token::Mark(';'));
    if parser.lexer.clone().eat_opening() {
        return Err(parser.error("a second graph starts here; give one at a time".into()));
    }
    parser.expect(Token::End, "nothing after the closing `}`")
}

struct Parser<'a, 'b> {
    lexer: Lexer<'a>,
    edges: &'b mut Edges<'a>,
}

impl Parser<'_, '_> {
    /// Reads up to the closing brace, and gives the vertices that were named.
    fn statements(&mut self, depth: usize) -> Result<BTreeSet<Vertex>> {
        if depth > MAX_DEPTH {
            return Err(self.error(format!("subgraphs nest more than {MAX_DEPTH} deep")));
        }
        let mut named = BTreeSet::new();
        while !self.lexer.eat(Token::Mark('}')) {
            let mut ahead = self.lexer.clone();
            if ahead.eat_id().is_some() && ahead.eat(Token::Mark('=')) && ahead.eat_id().is_some() {
                self.lexer = ahead;
            } else if !["graph", "node", "edge"].iter().any(|id| self.lexer.eat(Token::Id(id))) {
                self.chain(depth, &mut named)?;
            }
            while self.lexer.eat(Token::Mark('[')) {
                while !matches!(self.lexer.token, Token::Mark(']' | '}') | Token::End) {
                    self.lexer.advance();
                }
                self.expect(Token::Mark(']'), "`]`")?;
            }
            while self.lexer.eat(Token::Mark(';')) || self.lexer.eat(Token::Mark(',')) {}
        }
        Ok(named)
    }

    /// `1 -- 2 -- {3 4}`, or a vertex alone.
    fn chain(&mut self, depth: usize, named: &mut BTreeSet<Vertex>) -> Result<()> {
        let mut tails = self.operand(depth)?;
        named.extend(&tails);
        while self.lexer.eat(Token::Join) {
            let offset = self.lexer.offset;
            let heads = self.operand(depth)?;
            for &tail in &tails {
                heads.iter().try_for_each(|&head| self.edges.add([tail, head], offset))?;
            }
            named.extend(&heads);
            tails = heads;
        }
        Ok(())
    }

    fn operand(&mut self, depth: usize) -> Result<BTreeSet<Vertex>> {
        if self.lexer.eat(Token::Id("subgraph")) {
            self.lexer.eat_id();
        }
        if self.lexer.eat(Token::Mark('{')) {
            return self.statements(depth + 1);
        }
        let mut vertices = BTreeSet::new();
        loop {
            let offset = self.lexer.offset;
            let id = self.lexer.eat_id().ok_or_else(|| self.unexpected("a vertex or `}`"))?;
            let vertex = self.edges.label(id, offset)?;
            self.edges.declare(vertex, Some(offset));
            vertices.insert(vertex);
            // A port, as in `1:north`.
            while self.lexer.eat(Token::Mark(':')) {
                self.lexer.eat_id();
            }
            // Graphviz takes `1 -- 2, 3` for two edges.
            if !self.lexer.eat(Token::Mark(',')) || self.lexer.token == Token::Mark('}') {
                return Ok(vertices);
            }
        }
    }

    fn expect(&mut self, token: Token, wanted: &str) -> Result<()> {
        if self.lexer.eat(token) { Ok(()) } else { Err(self.unexpected(wanted)) }
    }

    fn unexpected(&self, wanted: &str) -> Fault {
        let found = self.lexer.source[self.lexer.offset..].lines().next();
        let found = found.map_or("the end of the text".into(), quote);
        self.error(format!("expected {wanted}, found {found}"))
    }

    fn error(&self, why: String) -> Fault {
        self.edges.text.fault_at(self.lexer.offset, why)
    }
}
