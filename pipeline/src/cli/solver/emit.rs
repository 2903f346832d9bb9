//! `eliminant solver emit`.

use std::path::{Path, PathBuf};

use eliminant::base::{Cause, Result};
use eliminant::io;

use crate::cli::output::{open_beside, print_json};
use crate::cli::{Global, Outcome};

/// Write a solver as stand-alone source in Rust, C++ or Python
#[derive(clap::Args)]
#[command(after_help = "Each has `solve`, for all solutions, and `solve_real`.

Examples:
  eliminant solver emit pose.cert --lang python > pose.py
  eliminant solver emit pose.cert -o src/pose.rs
  eliminant solver emit pose.cert -o pose.hpp --name relpose    eliminant::relpose::solve")]
pub struct Args {
    /// The certificate of a template, from `eliminant solver generate`, or - for standard input
    file: PathBuf,

    /// The language [default: by the extension of -o]
    #[arg(long, value_enum, ignore_case = true)]
    lang: Option<Language>,

    /// The title of the source, and its namespace in C++ [default: from the name of FILE]
    #[arg(long)]
    name: Option<String>,

    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Language {
    /// A module that needs no crate (.rs)
    #[value(alias = "rs")]
    Rust,
    /// A header for C++17 and Eigen (.hpp, .h)
    #[value(alias = "c++")]
    Cpp,
    /// A module that needs NumPy (.py)
    #[value(alias = "py")]
    Python,
}

impl Language {
    fn of_file(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "rs" => Some(Self::Rust),
            "h" | "hh" | "hpp" | "hxx" | "cc" | "cpp" | "cxx" => Some(Self::Cpp),
            "py" => Some(Self::Python),
            _ => None,
        }
    }
}

/// `five-point.cert` gives `five_point`, and `5pt.cert` gives `solver_5pt`.
fn default_name(file: &Path, language: io::Language) -> String {
    let stem = file.file_stem().unwrap_or_default().to_string_lossy();
    let words = stem.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let mut words: Vec<_> = words.collect();
    if !language.allows_name(&words.join("_")) {
        words.insert(0, "solver");
    }
    words.join("_")
}

impl Args {
    pub fn run(self, global: &Global) -> Result<Outcome> {
        let path = self.output.as_deref().filter(|path| *path != Path::new("-"));
        let language = match self.lang.or_else(|| Language::of_file(path?)) {
            Some(Language::Rust) => io::Language::Rust,
            Some(Language::Cpp) => io::Language::Cpp,
            Some(Language::Python) => io::Language::Python,
            None => {
                return Err(Cause::Invalid.fault(
                    "which language? Give --lang rust, cpp or python, or -o with a name that ends \
                     in .rs, .hpp or .py",
                ));
            }
        };
        let name = self.name.unwrap_or_else(|| default_name(&self.file, language));
        let output = open_beside(path, &[&self.file])?;
        let solver = io::read_solver(&self.file, global.max_memory())?;
        let source = io::emit_solver(&solver, language, &name)?;
        if path.is_some() || !global.json {
            output.write(|out| out.write_all(source.as_bytes()))?;
        }
        if global.json {
            print_json(&match path {
                Some(path) => serde_json::json!({ "name": name, "file": path.to_string_lossy() }),
                None => serde_json::json!({ "name": name, "source": source }),
            })?;
        }
        Ok(Outcome::Done)
    }
}
