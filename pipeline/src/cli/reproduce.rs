//! `eliminant reproduce`.

use std::io::{IsTerminal, Write, stderr};
use std::num::NonZeroU64;
use std::path::PathBuf;

use eliminant::artifact::{Finished, List, Reproduce};
use eliminant::base::Result;
use eliminant::rigidity::catalogue;

use super::output::{print, print_json};
use super::{Global, Outcome};

/// Compute and check the ten published polynomials, or your own, as a folder to publish
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eliminant reproduce -o artifact && eliminant-check artifact
  eliminant reproduce -o small --only k4,w4,double-banana
  eliminant circuits 6 | eliminant reproduce --circuits - -o six
  eliminant circuits 7 | eliminant reproduce --circuits - --formula -o seven
  eliminant reproduce -o wheel --only w6 --expand --sample 10

Run it again to resume: certificates and tables that check are kept, and so are finished slices.")]
pub struct Args {
    /// The folder to write: new, empty, or left by an earlier run
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,

    /// Only the circuits with these names
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', num_args = 1..)]
    only: Vec<String>,

    /// Your own circuits instead: GRAPH or `name: GRAPH` on each line; - is standard input
    #[arg(long, value_name = "FILE")]
    circuits: Option<PathBuf>,

    /// Store formulas instead of terms; `[formula]` at the end of a line does so for one circuit
    #[arg(long)]
    formula: bool,

    /// Store formulas and their slice tables; `[expand]` does so for one circuit
    #[arg(long)]
    expand: bool,

    /// Take a table from this folder, which `eliminant expand` has filled
    #[arg(long, value_name = "DIR", num_args = 1..)]
    from: Vec<PathBuf>,

    /// Check only K random slices of each table; the report says so
    #[arg(long, value_name = "K")]
    sample: Option<NonZeroU64>,
}

impl Args {
    pub fn run(self, global: &Global) -> Result<Outcome> {
        let mut list = self.circuits.map_or_else(|| named(&self.only), List::load)?;
        if !self.only.is_empty() {
            list = list.select(&self.only.iter().map(String::as_str).collect::<Vec<_>>())?;
        }
        let mut job = Reproduce::new(&list, &self.output);
        (job.formula, job.expand) = (self.formula, self.expand);
        (job.from, job.sample, job.finished) = (&self.from, self.sample, &announce);
        let artifact = global.run(job)?;
        if global.json {
            print_json(&artifact)?;
        } else {
            let folder = self.output.display();
            print(format_args!(
                "{artifact}\nwritten to      {folder}  (open report.html; check it with eliminant-check)"
            ))?;
        }
        Ok(Outcome::Done)
    }
}

/// The published circuits, and any other of the catalogue that is named.
fn named(names: &[String]) -> Result<List> {
    let mut list = List::published();
    for circuit in names.iter().filter_map(|name| catalogue::get(name.trim())) {
        list.add("", circuit)?;
    }
    Ok(list)
}

fn announce(finished: &Finished) {
    // The progress bar may be on this line.
    let erase = if stderr().is_terminal() { "\r\x1b[2K" } else { "" };
    let _ = stderr().write_all(format!("{erase}{finished}\n").as_bytes());
}
