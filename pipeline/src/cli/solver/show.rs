//! `eliminant solver show`.

use std::path::PathBuf;

use eliminant::base::Result;
use eliminant::solver::{Show, read_solver};

use crate::cli::output::{print, print_json};
use crate::cli::{Global, Outcome};

/// Print the rows and the monomials of a template, without checking it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  eliminant solver show pose.cert
  eliminant solver show pose.cert --action")]
pub struct Args {
    /// The certificate of a template, or - for standard input
    file: PathBuf,

    /// Show the equivalent action-matrix solver: its excess, reducible and basis monomials
    #[arg(long)]
    action: bool,
}

impl Args {
    pub fn run(self, global: &Global) -> Result<Outcome> {
        let solver = read_solver(&self.file, &global.cx)?;
        let mut job = Show::new(&solver);
        job.action = self.action;
        let outline = global.run(job)?;
        if global.json {
            print_json(&outline)?;
        } else {
            print(outline)?;
        }
        Ok(Outcome::Done)
    }
}
