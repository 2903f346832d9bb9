//! The functions of the language. Their names are special only before a round bracket.

use itertools::Itertools;

use super::lexer::{Kind, Token};
use super::{Parser, shape};
use crate::algebra::program::{Builder, Matrix, Node};
use crate::base::Result;
use crate::base::text::quote;

/// The most rows of a determinant or an adjugate: n of them have 2ⁿ minors.
const DETERMINANT_ROWS: usize = 8;

/// Each function, with how it is called and on what.
const FUNCTIONS: [(&str, &str); 12] = [
    ("adjugate", "a square matrix"),
    ("cross", "two vectors of 3 entries"),
    ("det", "a square matrix"),
    ("diag", "scalars, or one vector"),
    ("diff", "an expression and a variable, as in diff(e, x)"),
    ("dot", "two vectors of one length"),
    ("identity", "a positive whole number"),
    ("matrix", "a name and two positive whole numbers, as in matrix(X, 3, 3)"),
    ("skew", "a vector of 3 entries"),
    ("trace", "a square matrix"),
    ("transpose", "a matrix"),
    ("vector", "a name and a positive whole number, as in vector(u, 3)"),
];

impl Parser<'_> {
    /// Reads the arguments after `name`, from their bracket on, and applies the function.
    pub(super) fn call(&mut self, name: Token) -> Result<Matrix> {
        let Some(&(function, takes)) = FUNCTIONS.iter().find(|known| name.is_word(known.0)) else {
            return self.refuse(name.at, no_function(name.text));
        };
        self.enter('(')?;
        let (stem, has_stem) = (self.peek(), matches!(function, "matrix" | "vector"));
        if has_stem && !(self.lexer.take().kind == Kind::Name && self.eat(',')) {
            return self.refuse(name.at, format!("`{function}` takes {takes}"));
        }
        let mut arguments = vec![self.expression()?];
        while self.eat(',') {
            self.require_size(name.at, arguments.len(), arguments.len())?;
            arguments.push(self.expression()?);
        }
        self.leave(')')?;
        let value = if has_stem {
            self.named(function, stem, &arguments)?
        } else {
            self.apply(function, name.at, &arguments)?
        };
        let Some(value) = value else {
            let mut why = format!("`{function}` takes {takes}");
            if !has_stem && !matches!(function, "identity" | "diff") {
                why += &format!(", but has {}", arguments.iter().map(shape).join(" and "));
            }
            return self.refuse(name.at, why);
        };
        self.checked(name.at, value)
    }

    /// The value of `matrix` or `vector`, if these are its sizes.
    fn named(&mut self, function: &str, stem: Token, sizes: &[Matrix]) -> Result<Option<Matrix>> {
        let sizes: Vec<_> = sizes.iter().map(|size| self.count(size)).collect();
        let (rows, columns) = match (function, &sizes[..]) {
            ("matrix", &[Some(rows), Some(columns)]) => (rows, columns),
            ("vector", &[Some(rows)]) => (rows, 1),
            _ => return Ok(None),
        };
        self.require_size(stem.at, rows, columns)?;
        let mut entries = Vec::new();
        for k in 0..rows * columns {
            let (i, j) = (k / columns + 1, k % columns + 1);
            let indices = match function {
                "vector" => i.to_string(),
                _ if rows.max(columns) > 9 => format!("{i}_{j}"),
                _ => format!("{i}{j}"),
            };
            entries.push(self.entry(stem.text, &indices, stem.at)?);
        }
        self.builder.spend(2 * entries.len() as u64);
        Ok(Some(Matrix { rows, columns, entries }))
    }

    /// The value of any other function, if it takes these arguments.
    fn apply(&mut self, function: &str, at: usize, arguments: &[Matrix]) -> Result<Option<Matrix>> {
        let has_entries = |v: &Matrix, count| v.is_vector() && v.entries.len() == count;
        let column = |v: &Matrix| Matrix::column(v.entries.clone());
        let diagonal = match (function, arguments) {
            ("identity", [size]) => {
                let Some(size) = self.count(size) else { return Ok(None) };
                self.require_size(at, size, size)?;
                vec![Builder::ONE; size]
            }
            ("diag", [v]) if v.is_vector() => v.entries.clone(),
            ("diag", _) if arguments.iter().all(|entry| entry.as_scalar().is_some()) => {
                arguments.iter().map(|entry| entry.entries[0]).collect()
            }
            _ => Vec::new(),
        };
        self.require_size(at, diagonal.len(), diagonal.len())?;
        let builder = &mut *self.builder;
        Ok(Some(match (function, arguments) {
            _ if !diagonal.is_empty() => Matrix::diagonal(&diagonal),
            ("transpose", [a]) => a.transpose(),
            ("det" | "adjugate" | "trace", [a]) if a.rows != a.columns => return Ok(None),
            ("det" | "adjugate", [a]) if a.rows > DETERMINANT_ROWS => {
                let (most, found) = (DETERMINANT_ROWS, shape(a));
                return self
                    .limit(at, format!("`{function}` goes up to {most}x{most}; this is {found}"));
            }
            ("det", [a]) => Matrix::scalar(a.determinant(builder)),
            ("adjugate", [a]) => a.adjugate(builder),
            ("trace", [a]) => Matrix::scalar(a.trace(builder)),
            ("skew", [u]) if has_entries(u, 3) => u.skew(builder),
            ("cross", [u, v]) if has_entries(u, 3) && has_entries(v, 3) => {
                u.skew(builder).times(&column(v), builder)
            }
            ("dot", [u, v]) if u.is_vector() && has_entries(v, u.entries.len()) => {
                column(u).transpose().times(&column(v), builder)
            }
            ("diff", [e, x]) => match x.as_scalar() {
                Some(x) if matches!(builder.node(x), Node::Variable(_)) => {
                    Matrix { entries: builder.derivatives(&e.entries, x), ..*e }
                }
                _ => return Ok(None),
            },
            _ => return Ok(None),
        }))
    }
}

/// Why a name cannot stand before a bracket, and what would work.
fn no_function(name: &str) -> String {
    let (lower, found) = (name.to_ascii_lowercase(), quote(name));
    let remedy = match &*lower {
        "sqrt" | "cbrt" | "abs" | "norm" => {
            "for a root s of e, add the unknown s and an equation such as `s^2 = e`"
        }
        "sin" | "cos" | "tan" | "cot" => {
            "write s and c for the sine and the cosine, and add the equation `s^2 + c^2 = 1`"
        }
        "exp" | "log" | "ln" | "sinh" | "cosh" | "tanh" | "asin" | "acos" | "atan" => {
            "write a name for its value"
        }
        "inv" | "inverse" => "use adjugate(A), which is det(A) times the inverse",
        _ if name.len() == 1 => {
            return format!("{found} is not a function; for a product, write `{name}*(`");
        }
        _ => {
            let known = FUNCTIONS.map(|known| known.0).join(", ");
            return format!(
                "{found} is not a function; for a product, put `*` before the bracket. \
                 The functions are {known}"
            );
        }
    };
    format!("{found} gives no polynomial; {remedy}")
}
