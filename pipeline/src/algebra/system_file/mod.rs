//! Systems of equations, and polynomials in any variables, in the language of
//! `docs/reference/system-files.md`.

mod expression;
mod functions;
mod heading;
mod lexer;
mod literal;
mod names;
mod operand;
mod statement;
#[cfg(test)]
mod tests;

use std::path::Path;

pub use operand::read_expressions;

use self::lexer::Lexer;
use self::names::Names;
use crate::algebra::System;
use crate::algebra::program::{Builder, Matrix};
use crate::base::text::Text;
use crate::base::{Cause, Result};

/// The most entries of a matrix.
const ENTRIES: usize = 4096;

/// Reads a system from a file, or from standard input for `-`.
///
/// `docs/reference/system-files.md` has the language and its limits. A fault has its line and column.
pub fn read_system(path: impl AsRef<Path>) -> Result<System> {
    system(&Text::load(path)?)
}

/// Reads a system from the text of a file, as [`read_system`] does.
pub fn parse_system(text: &str) -> Result<System> {
    system(&Text::from_bytes("the system", text.as_bytes())?)
}

fn system(text: &Text) -> Result<System> {
    let (mut builder, mut names) = (Builder::new(), Names::default());
    let mut parser = Parser::new(text, &mut builder, &mut names);
    let heading = parser.heading()?;
    let equations = parser.equations(heading)?;
    let roots: Vec<_> = equations.iter().map(|&(root, _)| root).collect();
    let occurring = parser.builder.variables(&roots);
    if let Some(absent) = (0..parser.names.unknowns).find(|v| !occurring.contains(v)) {
        let (name, at) = parser.names.first_use(absent);
        let like = occurring.iter().map(|&other| parser.names.first_use(other).0);
        let hint = match like.into_iter().find(|other| other.eq_ignore_ascii_case(name)) {
            Some(other) => format!("`{other}` is another name, since letter case counts"),
            None => "use it, or take it out of this list".into(),
        };
        return parser.invalid(at, format!("the unknown `{name}` occurs in no equation; {hint}"));
    }
    Ok(names.into_system(builder, equations))
}

/// Reads one text. Several may share a program and its variables.
struct Parser<'a> {
    lexer: Lexer<'a>,
    builder: &'a mut Builder,
    names: &'a mut Names,
    /// The brackets that are open, with their offsets.
    open: Vec<(usize, char)>,
    /// How many exponents are being read.
    exponents: usize,
    /// Whether an expression goes on past the end of a line, whatever that ends in.
    joins_lines: bool,
}

impl<'a> Parser<'a> {
    fn new(text: &'a Text, builder: &'a mut Builder, names: &'a mut Names) -> Self {
        let lexer = Lexer::new(text);
        Self { lexer, builder, names, open: Vec::new(), exponents: 0, joins_lines: false }
    }

    fn refuse<T>(&self, at: usize, why: impl Into<String>) -> Result<T> {
        Err(self.lexer.placed(at, Cause::Syntax.fault(why.into())))
    }

    /// For what can be read, and has no value.
    fn invalid<T>(&self, at: usize, why: impl Into<String>) -> Result<T> {
        Err(self.lexer.placed(at, Cause::Invalid.fault(why.into())))
    }

    fn limit<T>(&self, at: usize, why: String) -> Result<T> {
        Err(self.lexer.placed(at, Cause::Size.fault(why)))
    }

    /// The result of the operation at `at`, unless that took the program past a limit.
    #[inline]
    fn checked(&mut self, at: usize, value: Matrix) -> Result<Matrix> {
        self.builder.spend(value.entries.len() as u64 / 8);
        self.builder.check().map(|()| value).map_err(|error| self.lexer.placed(at, error))
    }

    fn require_size(&self, at: usize, rows: usize, columns: usize) -> Result<()> {
        if rows.saturating_mul(columns) > ENTRIES {
            let why = format!("a {rows}x{columns} matrix is past the limit of {ENTRIES} entries");
            return self.limit(at, why);
        }
        Ok(())
    }
}

/// What a value is, for a message.
fn shape(value: &Matrix) -> String {
    match (value.rows, value.columns) {
        (1, 1) => "a scalar".into(),
        (rows, columns) if value.is_vector() => format!("a {rows}x{columns} vector"),
        (rows, columns) => format!("a {rows}x{columns} matrix"),
    }
}
