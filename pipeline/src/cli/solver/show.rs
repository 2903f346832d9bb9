//! `eliminant solver show`.

use std::path::PathBuf;

use eliminant::base::Result;
use eliminant::io;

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
        let solver = io::read_solver(&self.file, global.max_memory())?;
        let outline = if self.action { solver.to_action().outline() } else { solver.outline() };
        if global.json {
            print_json(&outline.to_json())?;
        } else {
            print(outline)?;
        }
        Ok(Outcome::Done)
    }
}
