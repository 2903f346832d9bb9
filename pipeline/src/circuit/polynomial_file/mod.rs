//! Polynomials in the squared lengths of edges, as people have them.
//!
//! Bytes pass through `container` (gzip, `.wdx`), `decode` (encodings, continued lines) and
//! `cursor` (a window on the text), and are parsed as they come. Errors are raised without a place:
//! the cursor stays where they arose, and [`read`] adds its line and column.

mod container;
mod cursor;
mod decode;
mod expand;
mod expression;
mod json;
mod number;
mod parser;
mod preamble;
mod primary;
mod script;
mod spacing;
mod sum;
mod table;
#[cfg(test)]
mod tests;
mod variable;

use std::io::Read;
use std::path::Path;

use eliminant_certificates::Certificate;

use self::container::Content;
use self::cursor::Cursor;
use self::number::Ratio;
use self::parser::Parser;
use self::sum::{Meter, Sum};
use self::variable::Variables;
use crate::algebra::export::certified_polynomial;
use crate::algebra::stored::load_integer;
use crate::algebra::{Integer, Poly};
use crate::base::stream::{Watched, cannot_read, failure, input_name, open};
use crate::base::text::{self, run};
use crate::base::{Cause, Context, Fault, Place, Result};
use crate::rigidity::Graph;

/// A polynomial with rational coefficients in the squared lengths of edges: `poly / denominator`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EdgePolynomial {
    /// The edges whose variables occur. It is empty for zero and for other constants.
    pub support: Graph,
    /// The numerator, with one variable for each edge of the support, in order.
    pub poly: Poly,
    /// Positive, and without a factor that all the coefficients share.
    pub denominator: Integer,
}

/// Reads a polynomial from a file, or from standard input for `-`, and expands it.
///
/// The file is text from Mathematica, Maple, Singular, Macaulay2, Sage, SymPy or LaTeX, a `.wdx`
/// file, an export or a certificate, and may be gzipped; its name plays no part.
/// `docs/reference/polynomial-files.md` has the forms and the limits. A fault in a text has its
/// line and column.
///
/// ```
/// let file = tempfile::NamedTempFile::new()?;
/// std::fs::write(&file, "p := (x[1,2] - x[3,1])^2 / 4;")?;
/// let read = eliminant::circuit::read_polynomial(&file, &Default::default())?;
/// assert_eq!(read.support.to_string(), "1-2,1-3");
/// assert_eq!((read.poly.term_count(), read.denominator), (3, 4.into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn read_polynomial(path: impl AsRef<Path>, cx: &Context) -> Result<EdgePolynomial> {
    let (path, name) = (path.as_ref(), input_name(path.as_ref()));
    cx.install(|| read(&name, open(path).map_err(|source| cannot_read(&name, source))?, cx))
}

fn read(name: &str, source: Box<dyn Read + '_>, cx: &Context) -> Result<EdgePolynomial> {
    let placed = |fault: Fault| match fault.cause() {
        Cause::Io(_) => fault.doing(format!("cannot read {name}")).about(Place::input(name)),
        _ => fault.at(Place::input(name)),
    };
    let mut cursor = match container::open(source).map_err(placed)? {
        Content::Certificate(bytes) => {
            return read_certified(&mut Watched(bytes, cx), 2, cx).map_err(placed);
        }
        Content::Text(bytes) => Cursor::new(Box::new(Watched(bytes, cx))),
    };
    if json::is_certificate(cursor.window().trim_ascii_start()) {
        let outcome = read_certified(&mut cursor, 5, cx);
        return cursor.failure.take().map_or(outcome, Err).map_err(placed);
    }
    let meter = Meter::new(cx, cx.max_memory());
    let mut parser = Parser::new(cursor, &meter);
    let outcome = parser.file();
    // To the parser, a stream that fails just ends.
    match (parser.cursor.failure.take(), outcome) {
        (Some(failure), _) => Err(placed(failure)),
        (_, Err(fault)) => Err(fault.at(parser.cursor.place(name))),
        (_, Ok(Some(sum))) => finish(sum, &parser.variables).map_err(placed),
        (_, Ok(None)) => Err(Cause::Syntax
            .fault(format!("{name} holds no polynomial"))
            .about(Place::input(name))),
    }
}

/// Reading it takes up to `growth` times the size of the file.
fn read_certified(source: &mut dyn Read, growth: u64, cx: &Context) -> Result<EdgePolynomial> {
    let malformed = |why: eliminant_certificates::FormatError| Cause::Syntax.fault(why.to_string());
    let (mut bytes, limit) = (Vec::new(), cx.max_memory() / growth);
    source.take(limit + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 > limit {
        return Err(sum::out_of_memory());
    }
    let certificate = Certificate::from_bytes(&bytes).map_err(malformed)?;
    let meter = Meter::new(cx, cx.max_memory() - bytes.len() as u64);
    drop(bytes);
    let stored = certified_polynomial(&certificate)?;
    let mut variables = Variables::default();
    let mut columns = Vec::new();
    for name in stored.variables() {
        variables.add_column(name.as_bytes(), &mut columns)?;
    }
    let (mut sum, mut powers) = (Sum::new(&meter)?, Vec::new());
    for block in stored.blocks() {
        for (coefficient, exponents) in block.map_err(malformed)?.iter() {
            powers.clear();
            powers.extend(columns.iter().copied().zip(exponents.iter().copied()));
            sum.push(Ratio::whole(load_integer(coefficient)), &powers, columns.len())?;
        }
    }
    finish(sum, &variables)
}

/// Collects like terms, with the variables in the order of their edges.
fn finish(sum: Sum, variables: &Variables) -> Result<EdgePolynomial> {
    let all: Graph = variables.edges.iter().copied().collect();
    let mut order: Vec<_> = (0..variables.edges.len()).collect();
    order.sort_by_key(|&index| variables.edges[index]);
    let (mut poly, denominator) = sum.collect(&order)?;
    let degrees = poly.degrees();
    let occurring = all.edges().iter().zip(&degrees).filter(|(_, degree)| **degree > 0);
    let support: Graph = occurring.map(|(&edge, _)| edge).collect();
    if support != all {
        let positions: Vec<_> = all.edges().iter().map(|&edge| support.position(edge)).collect();
        poly = poly.rename(support.edges().len(), &positions);
    }
    Ok(EdgePolynomial { support, poly, denominator })
}

/// [`read`] names the stream.
fn unreadable(source: std::io::Error) -> Fault {
    failure("", source)
}

#[cold]
fn refuse<T>(why: impl Into<String>) -> Result<T> {
    Err(Cause::Syntax.fault(why.into()))
}

#[cold]
fn limit<T>(why: String) -> Result<T> {
    Err(Cause::Size.fault(why))
}

/// The start of some text, for a message.
fn quote(text: &[u8]) -> String {
    let line = text.split(|&byte| byte == b'\n').next().unwrap_or_default();
    text::quote(&String::from_utf8_lossy(&line[..line.len().min(200)]))
}

/// The name at the start, which may be empty.
#[inline]
fn word(text: &[u8]) -> &[u8] {
    &text[..run(text, |&byte| byte.is_ascii_alphanumeric() || byte == b'_')]
}

/// Whether a list of words with spaces between them has this one.
fn listed(list: &str, word: &[u8]) -> bool {
    list.split(' ').any(|entry| entry.as_bytes() == word)
}

/// The text up to the end of the line.
fn first_line(text: &[u8]) -> &[u8] {
    &text[..run(text, |&byte| byte != b'\n')]
}
