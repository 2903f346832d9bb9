//! `eliminant solver run`.

use std::path::{Path, PathBuf};

use eliminant::base::{Cause, Result};
use eliminant::solver::{Instances, Solve, read_solver};

use crate::cli::convert::has_extension;
use crate::cli::output::{Output, open_beside, tell};
use crate::cli::{Global, Outcome};

/// The most degenerate rows that standard error lists.
const WARNINGS: usize = 10;

/// Solve every row of a table, numerically
#[derive(clap::Args)]
#[command(after_help = "The header names the parameters, in any order; other columns are ignored:
  a,b,c
  3,4,5
  1.5,2,5/2

Examples:
  eliminant solver run pose.cert data.csv --real
  eliminant solver run pose.cert - --polish --json < data.csv")]
pub struct Args {
    /// The certificate of a template, from `eliminant solver generate`
    file: PathBuf,

    /// A CSV file with a row for each instance, or - for standard input
    data: PathBuf,

    /// Give the real solutions only
    #[arg(long)]
    real: bool,

    /// Improve every solution by Newton's method
    #[arg(long)]
    polish: bool,

    /// Write to this file: JSON if the name ends in .json, else CSV
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Args {
    pub fn run(self, global: &Global) -> Result<Outcome> {
        let standard = Path::new("-");
        if self.file == standard && self.data == standard {
            return Err(Cause::Invalid
                .fault("the template and the data cannot both come from standard input"));
        }
        let path = self.output.as_deref().filter(|path| *path != standard);
        let output = open_beside(path, &[&self.file, &self.data])?;
        let solver = read_solver(&self.file, &global.cx)?;
        let instances = Instances::read(&self.data, solver.parameters(), &global.cx)?;
        let mut job = Solve::new(&solver, &instances);
        (job.real, job.polish) = (self.real, self.polish);
        let solved = global.run(job)?;

        let json = path.map_or(global.json, |path| has_extension(path, "json"));
        output.write(|out| if json { solved.write_json(out) } else { solved.write_csv(out) })?;
        if global.json && path.is_some() {
            Output::open(None)?.write(|out| solved.write_json(out))?;
        }
        let rows = solved.rows().iter();
        let mut degenerate =
            rows.filter_map(|(line, found)| Some((line, found.degenerate.as_ref()?)));
        for (line, why) in degenerate.by_ref().take(WARNINGS) {
            tell(format_args!("warning: {}, line {line}: {why}", instances.name));
        }
        if let more @ 1.. = degenerate.count() {
            tell(format_args!("warning: and {more} more; the output has each degenerate row"));
        }
        if instances.rows.is_empty() {
            tell(format_args!("warning: {} has no row below its header", instances.name));
        }
        Ok(Outcome::Done)
    }
}
