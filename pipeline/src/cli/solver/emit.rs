//! `eliminant solver emit`.

use std::path::{Path, PathBuf};

use eliminant::base::{Cause, Result};
use eliminant::solver::{Emit, Language, read_solver};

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
    lang: Option<Lang>,

    /// The title of the source, and its namespace in C++ [default: from the name of FILE]
    #[arg(long)]
    name: Option<String>,

    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Lang {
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

impl Args {
    pub fn run(self, global: &Global) -> Result<Outcome> {
        let path = self.output.as_deref().filter(|path| *path != Path::new("-"));
        let lang = match self.lang {
            Some(Lang::Rust) => Language::Rust,
            Some(Lang::Cpp) => Language::Cpp,
            Some(Lang::Python) => Language::Python,
            None => path.and_then(Language::of_file).ok_or_else(|| {
                Cause::Invalid.fault(
                    "which language? Give --lang rust, cpp or python, or -o with a name that ends \
                     in .rs, .hpp or .py",
                )
            })?,
        };
        let output = open_beside(path, &[&self.file])?;
        let solver = read_solver(&self.file, &global.cx)?;
        let mut job = Emit::new(&solver, lang);
        job.name = self.name.unwrap_or_else(|| lang.name_after(&self.file));
        let mut emitted = global.run(job)?;
        if path.is_some() || !global.json {
            output.write(|out| write!(out, "{emitted}"))?;
        }
        if global.json {
            emitted.file = path.map(Path::to_owned);
            print_json(&emitted)?;
        }
        Ok(Outcome::Done)
    }
}
