//! Polynomials that are given as arguments: inline, or as files.

use std::path::Path;

use super::lexer::Kind;
use super::names::Names;
use super::{Parser, shape};
use crate::algebra::RationalPoly;
use crate::algebra::program::{Builder, NodeId};
use crate::base::text::{Text, quote};
use crate::base::{Cause, Context, Place, Result, Setting};

/// Reads and expands polynomials, all in `variable` and then their other names, sorted.
///
/// An argument that names a file, or is `-` for standard input, is read from there; any other is
/// the polynomial itself. The language and the errors are those of [`read_system`], but after any
/// `let` lines all the rest is one expression.
///
/// [`read_system`]: super::read_system
///
/// ```
/// use eliminant::{algebra::read_expressions, base::Context};
///
/// let read = read_expressions(&["(x - b)^2", "0.5*a"], "x", &Context::default())?;
/// assert_eq!(read[0].variables(), ["x", "a", "b"]);
/// assert_eq!(read[1].to_string(), "1/2*a");
/// # Ok::<(), eliminant::base::Fault>(())
/// ```
pub fn read_expressions(
    arguments: &[&str],
    variable: &str,
    cx: &Context,
) -> Result<Vec<RationalPoly>> {
    if arguments.iter().filter(|&&argument| argument == "-").count() > 1 {
        return Err(Cause::Invalid.fault("only one operand can be `-`, standard input"));
    }
    let (mut builder, mut names) = (Builder::new(), Names::default());
    let text = Text::inline("the variable", variable);
    let mut parser = Parser::new(&text, &mut builder, &mut names);
    let name = parser.lexer.take();
    if name.kind != Kind::Name || name.text != text.content().trim() {
        let rule = "a letter, then letters, digits and underscores";
        let why = format!("the variable {} is not a name: {rule}", quote(variable));
        return Err(Cause::Syntax.fault(why).about(Place::Setting(Setting::Var)));
    }
    parser.declare(name.text, name.at)?;
    names.unknowns = 1;

    let mut roots = Vec::new();
    for (index, &argument) in arguments.iter().enumerate() {
        let path = Path::new(argument);
        let is_file = argument == "-" || path.metadata().is_ok_and(|file| !file.is_dir());
        let mut name = title(index);
        if !is_file && is_like_path(argument) {
            // Only a fault shows this name.
            let found = if path.is_dir() { "is a folder" } else { "does not exist" };
            name += &format!(": the file {} {found}; as a polynomial", quote(argument));
        }
        let text = if is_file { Text::load(path)? } else { Text::inline(name, argument) };
        let name = if is_file { text.name().into() } else { title(index) };
        names.leave_text();
        match Parser::new(&text, &mut builder, &mut names).polynomial() {
            Ok(root) => roots.push((root, name)),
            Err(fault) => {
                let Some(&Place::Input { line, column, .. }) = fault.place() else {
                    return Err(fault);
                };
                return Err(fault.about(Place::Input { name, line, column }));
            }
        }
    }
    names.into_system(builder, roots).expanded(cx)
}

fn title(index: usize) -> String {
    let ordinal = ["first", "second", "third", "fourth"].get(index);
    ordinal.map_or_else(|| format!("operand {}", index + 1), |nth| format!("the {nth} operand"))
}

/// Whether it ends in an extension or in a name after a slash, and has no arithmetic.
fn is_like_path(argument: &str) -> bool {
    let last = argument.rsplit_once(['.', '/', '\\']).map(|(_, last)| last);
    last.is_some_and(|last| last.starts_with(char::is_alphabetic) || last.is_empty())
        && !argument.contains(['+', '*', '^', '=', '\n'])
}

impl Parser<'_> {
    /// Reads definitions, and then one expression to the end.
    fn polynomial(&mut self) -> Result<NodeId> {
        self.lexer.skip_blanks();
        while self.lexer.is_at_let() {
            self.definition()?;
            self.lexer.skip_blanks();
        }
        let start = self.lexer.next;
        if start.kind == Kind::End {
            return Err(self.lexer.text.fault("there is no polynomial; write one such as x^2 - a"));
        } else if self.lexer.is_at_heading() {
            return self.refuse(start.at, "this is a system, and one polynomial is needed here");
        }
        self.joins_lines = true;
        let value = self.expression()?;
        let mut ahead = self.lexer;
        ahead.skip_blanks();
        if ahead.is_at_let() {
            return self.refuse(ahead.next.at, "a `let` must come before the polynomial");
        } else if self.lexer.next.kind == Kind::Sign('=') {
            let why = "a polynomial is needed, not an equation; for `a = b`, write `a - (b)`";
            return self.refuse(self.lexer.next.at, why);
        } else if ahead.next.kind != Kind::End {
            return self.unexpected("an operator or the end of the polynomial");
        }
        match value.as_scalar() {
            Some(root) => Ok(root),
            None => self.refuse(start.at, format!("this is {}, not a polynomial", shape(&value))),
        }
    }
}
