//! `eliminant reproduce`.

use std::io::{IsTerminal, Write, stderr};
use std::path::PathBuf;

use eliminant::artifact::{Finished, List, Reproduce};
use eliminant::base::Result;

use super::output::{print, print_json};
use super::{Global, Outcome};

/// Compute and check the ten published polynomials, or your own, as a folder to publish
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eliminant reproduce -o artifact && eliminant-check artifact
  eliminant reproduce -o small --only k4,w4,double-banana
  eliminant circuits 6 | eliminant reproduce --circuits - -o six

Run it again to resume: certificates that check are kept.")]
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
}

impl Args {
    pub fn run(self, global: &Global) -> Result<Outcome> {
        let mut list = self.circuits.map_or_else(|| Ok(List::published()), List::load)?;
        if !self.only.is_empty() {
            list = list.select(&self.only.iter().map(String::as_str).collect::<Vec<_>>())?;
        }
        let mut job = Reproduce::new(&list, &self.output);
        job.finished = &announce;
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

fn announce(finished: &Finished) {
    // The progress bar may be on this line.
    let erase = if stderr().is_terminal() { "\r\x1b[2K" } else { "" };
    let _ = stderr().write_all(format!("{erase}{finished}\n").as_bytes());
}
