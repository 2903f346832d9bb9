//! Stand-alone source for a solver. What is the same for all solvers is in `source/`, where
//! `@KEY@` stands for a part, and the lines from `@IF_SMALL@` to `@END@` are for small eigenproblems.

mod formulas;
mod order;
mod tables;

use crate::base::{Cause, Result};
use crate::solver::Solver;

/// The largest eigenproblem whose real eigenvalues are taken from its characteristic polynomial.
const SMALL: usize = 16;

/// What cannot name a namespace: the keywords of C++, and names that its source relies on or that
/// are commonly macros.
const RESERVED: &str = "alignas alignof and and_eq asm auto bitand bitor bool break case catch char \
    char8_t char16_t char32_t class co_await co_return co_yield compl concept const const_cast \
    consteval constexpr constinit continue decltype default delete do double dynamic_cast else enum \
    explicit export extern false float for friend goto if inline int long mutable namespace new \
    noexcept not not_eq nullptr operator or or_eq private protected public register \
    reinterpret_cast requires return short signed sizeof static static_assert static_cast struct \
    switch template this thread_local throw true try typedef typeid typename typeof union unsigned \
    using virtual void volatile wchar_t while xor xor_eq std Eigen errno linux unix EOF INFINITY \
    NAN NULL";

/// What a solver can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// A module that needs no crate.
    Rust,
    /// A header for C++17 and Eigen.
    Cpp,
    /// A module that needs NumPy.
    Python,
}

impl Language {
    /// Whether a solver in this language can have this name: an ASCII letter, then letters, digits
    /// and underscores, and in C++ no reserved word.
    pub fn allows_name(self, name: &str) -> bool {
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
            && !(self == Self::Cpp && RESERVED.split(' ').any(|word| word == name))
    }
}

/// The source of a solver that needs nothing of this library. `name` is its title, and in C++ its
/// namespace within `eliminant`.
pub fn emit_solver(solver: &Solver, language: Language, name: &str) -> Result<String> {
    if !language.allows_name(name) {
        return Err(Cause::Invalid.fault(format!(
            "{name:?} cannot name a solver: use an ASCII letter followed by letters, digits and \
             underscores, and in C++ no reserved word"
        )));
    }
    if solver.template.rows.iter().any(|row| solver.equations.terms[row.0].is_empty()) {
        return Err(Cause::Invalid.fault("the template is malformed: one of its rows is 0"));
    }
    let mut parts = tables::parts(solver, language, name);
    let source = match language {
        Language::Rust => {
            parts.extend([
                ("REAL", indented(include_str!("source/real.rs.in"))),
                ("LU", indented(include_str!("../dense/portable/lu.rs"))),
                ("SCHUR", indented(include_str!("../dense/portable/schur.rs"))),
            ]);
            include_str!("source/solver.rs.in")
        }
        Language::Cpp => {
            parts.push(("REAL", include_str!("source/real.hpp.in").trim_end().to_owned()));
            include_str!("source/solver.hpp.in")
        }
        Language::Python => include_str!("source/solver.py.in"),
    };
    // Several spurious eigenvalues tend to coincide, and a polynomial cannot resolve them.
    let size = solver.eigenproblem_size();
    fill(source, &parts, (2..=SMALL).contains(&size) && size <= solver.solution_count() + 1)
}

fn indented(source: &str) -> String {
    let indent = |line: &str| if line.is_empty() { String::new() } else { format!("    {line}") };
    source.lines().map(indent).collect::<Vec<_>>().join("\n")
}

/// Puts in the parts, which are not searched for keys in their turn.
fn fill(source: &str, parts: &tables::Parts, is_small: bool) -> Result<String> {
    let (mut text, mut is_wanted) = (String::new(), true);
    for line in source.lines() {
        match line {
            "@IF_SMALL@" => is_wanted = is_small,
            "@END@" => is_wanted = true,
            _ if !is_wanted => {}
            _ => {
                let (start, mut rest) = (text.len(), line);
                while let Some((before, key, after)) = first_key(rest) {
                    let part = parts.iter().find(|part| part.0 == key);
                    let part =
                        part.ok_or_else(|| Cause::Internal.fault(format!("no part for {key}")))?;
                    text.extend([before, &part.1]);
                    rest = after;
                }
                text += rest;
                // An empty part leaves no blank line.
                if line.is_empty() || text.len() > start {
                    text.push('\n');
                }
            }
        }
    }
    Ok(text)
}

/// Splits a line at its first key. Python's products of matrices have an `@` too, before a space.
fn first_key(line: &str) -> Option<(&str, &str, &str)> {
    let (before, rest) = line.split_once('@').filter(|(_, rest)| !rest.starts_with(' '))?;
    let (key, after) = rest.split_once('@')?;
    Some((before, key, after))
}
