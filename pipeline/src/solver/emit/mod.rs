//! Stand-alone source for a solver. What is the same for all solvers is in `source/`, where
//! `@KEY@` stands for a part, and the lines from `@IF_SMALL@` to `@END@` are for small eigenproblems.

mod formulas;
mod order;
mod tables;

use std::fmt;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde::{Serialize, Serializer};
use serde_json::json;

use super::budget::afford;
use super::{Solver, is_plain_name, malformed};
use crate::base::{Cause, Context, Job, Place, Result, Setting};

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
        is_plain_name(name) && !(self == Self::Cpp && RESERVED.split(' ').any(|word| word == name))
    }

    /// The language that the extension of a file stands for.
    pub fn of_file(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "rs" => Some(Self::Rust),
            "h" | "hh" | "hpp" | "hxx" | "cc" | "cpp" | "cxx" => Some(Self::Cpp),
            "py" => Some(Self::Python),
            _ => None,
        }
    }

    /// A name that it allows: `five-point.cert` gives `five_point`, and `5pt.cert` `solver_5pt`.
    pub fn name_after(self, file: &Path) -> String {
        let stem = file.file_stem().unwrap_or_default().to_string_lossy();
        let words = stem.split(|c: char| !c.is_ascii_alphanumeric());
        let mut words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
        if !self.allows_name(&words.join("_")) {
            words.insert(0, "solver");
        }
        words.join("_")
    }
}

/// Writes a solver as source that needs nothing of this library.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Emit<'a> {
    /// What is written.
    pub solver: &'a Solver,
    /// The language.
    pub lang: Language,
    /// The title of the source, and in C++ its namespace within `eliminant`.
    pub name: String,
}

/// The source of a solver, as which it displays.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Emitted {
    /// Its title.
    pub name: String,
    /// Its text.
    pub source: String,
    /// Where the caller has saved it. If this is set, the JSON has it in place of the source.
    pub file: Option<PathBuf>,
}

impl<'a> Emit<'a> {
    /// With the name `solver`.
    pub fn new(solver: &'a Solver, lang: Language) -> Self {
        Self { solver, lang, name: "solver".into() }
    }
}

impl Job for Emit<'_> {
    type Output = Emitted;

    fn work(self, cx: &Context) -> Result<Emitted> {
        let source = source(self.solver, self.lang, &self.name, cx)?;
        Ok(Emitted { name: self.name, source, file: None })
    }
}

impl Serialize for Emitted {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let object = match &self.file {
            Some(file) => json!({ "name": self.name, "file": file.to_string_lossy() }),
            None => json!({ "name": self.name, "source": self.source }),
        };
        object.serialize(serializer)
    }
}

impl fmt::Display for Emitted {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.source)
    }
}

fn source(solver: &Solver, language: Language, name: &str, cx: &Context) -> Result<String> {
    if !language.allows_name(name) {
        let why = format!(
            "{name:?} cannot name a solver: use an ASCII letter followed by letters, digits and \
             underscores, and in C++ no reserved word"
        );
        return Err(Cause::Invalid.fault(why).about(Place::Setting(Setting::Name)));
    }
    if solver.template.rows.iter().any(|row| solver.equations.terms[row.0].is_empty()) {
        return Err(malformed("one of its rows is 0"));
    }
    // A formula for each operation, and a few copies of the text of each entry.
    let entries: usize = solver.layout.columns.iter().map(Vec::len).sum();
    afford(120 * solver.equations.program.nodes().len() + 20 * entries, 0, cx)?;
    let mut parts = tables::parts(solver, language, name, cx);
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
    source.lines().map(indent).join("\n")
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
