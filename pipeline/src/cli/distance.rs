//! `eliminant distance`.

use std::path::PathBuf;

use eliminant::base::Result;
use eliminant::localize::{FindDistance, MAX_DIGITS, read_lengths};

use super::output::{print, print_json};
use super::{Global, Outcome};

/// Find the distances that two vertices of a framework can have, from the lengths of its bars
#[derive(clap::Args)]
#[command(after_help = "Examples:
  eliminant distance linkage.csv --pair 2-4
  eliminant distance linkage.csv --pair knee,left-hip --digits 50 --json")]
pub struct Args {
    /// A file with a row `i j length` per bar, or - for standard input
    lengths: PathBuf,

    /// The two vertices, as I-J or I,J
    #[arg(long, value_name = "I-J")]
    pair: String,

    /// The numbers in and out are squared lengths
    #[arg(long)]
    squared: bool,

    /// Significant digits of the values, which are correctly rounded
    #[arg(long, value_name = "N", default_value_t = 15)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_DIGITS)))]
    digits: u32,
}

impl Args {
    pub fn run(self, global: &Global) -> Result<Outcome> {
        let framework = read_lengths(&self.lengths, self.squared)?;
        let mut job = FindDistance::new(&framework, framework.pair(&self.pair)?);
        (job.squared, job.digits) = (self.squared, self.digits);
        let found = global.run(job)?;
        if global.json { print_json(&found) } else { print(&found) }?;
        Ok(if found.why_none.is_some() { Outcome::Refuted } else { Outcome::Done })
    }
}
