//! `eliminant solver generate`.

use std::path::PathBuf;
use std::time::Duration;

use eliminant::algebra::read_system;
use eliminant::base::Result;
use eliminant::solver::{Generate, Goal};

use crate::cli::convert::write_certificate;
use crate::cli::output::{is_stdout, open_beside, print_certified, tell};
use crate::cli::{Global, Outcome};

/// Find a small, stable solver for a system, as a certificate
#[derive(clap::Args)]
#[command(after_help = "A system names its unknowns, and has one equation a line. \
Every other name is a parameter:
  unknowns: x, y
  x^2 + y^2 = r^2
  x*y = a*x + b

Examples:
  eliminant solver generate five-point.txt -o five-point.cert
  eliminant solver generate pnp.txt -o pnp.cert --prefer speed --seed 7 --json")]
pub struct Args {
    /// A file of equations, or - for standard input
    system: PathBuf,

    /// Write the certificate here: as JSON if the name ends in .json, else in binary
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// What to make least, among stable templates
    #[arg(long, value_enum, default_value_t = Prefer::Size, ignore_case = true)]
    prefer: Prefer,

    /// Cut the search short after this long, and keep the best so far
    #[arg(long, value_name = "SECONDS", default_value = "600", value_parser = seconds)]
    #[arg(allow_negative_numbers = true)]
    time: Duration,

    /// Fixes every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Prefer {
    /// The columns of the template
    Size,
    /// The arithmetic for one instance: often a larger template, with a smaller eigenproblem
    Speed,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    let seconds = seconds.ok_or("expected a positive number of seconds, such as 30 or 0.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

impl Args {
    pub fn run(self, global: &Global) -> Result<Outcome> {
        let path = self.output.as_deref();
        is_stdout(path, global.json)?;
        let system = read_system(&self.system)?;
        let file = path.map(|path| open_beside(Some(path), &[&self.system])).transpose()?;
        let mut job = Generate::new(&system);
        (job.seed, job.time) = (self.seed, self.time);
        job.prefer = match self.prefer {
            Prefer::Size => Goal::Size,
            Prefer::Speed => Goal::Speed,
        };
        let found = global.run(job)?;
        if let Some((file, path)) = file.zip(path) {
            write_certificate(&found.solver.to_certificate(), file, path)?;
        }
        found.notes.iter().for_each(|note| tell(format_args!("note: {note}")));
        print_certified(&found, path, global.json)?;
        Ok(Outcome::Done)
    }
}
