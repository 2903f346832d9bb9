//! `eliminant solver bench`.

use std::path::PathBuf;

use eliminant::base::Result;
use eliminant::solver::{Bench, draw_histogram, read_solver};

use crate::cli::output::{is_stdout, open_beside, print, print_json, tell};
use crate::cli::{Global, Outcome};

/// Measure the accuracy of a solver on instances with standard normal parameters
#[derive(clap::Args)]
#[command(after_help = "Examples:
  eliminant solver bench pose.cert -o pose.svg
  eliminant solver bench pose.cert --instances 500 --polish --json")]
pub struct Args {
    /// The certificate of a template, or - for standard input
    file: PathBuf,

    /// How many instances to solve
    #[arg(long, value_name = "N", default_value_t = 5000)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=10_000_000))]
    instances: u32,

    /// Chooses the instances
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,

    /// Improve every solution by Newton's method
    #[arg(long)]
    polish: bool,

    /// Draw the histogram of the residuals here, as SVG
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Args {
    pub fn run(self, global: &Global) -> Result<Outcome> {
        let path = self.output.as_deref();
        let to_stdout = is_stdout(path, global.json)?;
        let picture = path.map(|_| open_beside(path, &[&self.file])).transpose()?;
        let solver = read_solver(&self.file, &global.cx)?;
        let mut job = Bench::new(&solver);
        (job.instances, job.seed, job.polish) = (self.instances as usize, self.seed, self.polish);
        let benchmark = global.run(job)?;
        if let Some(picture) = picture {
            picture.write(|out| out.write_all(draw_histogram(&benchmark).as_bytes()))?;
        }
        if global.json {
            print_json(&benchmark)?;
        } else if !to_stdout {
            print(&benchmark)?;
        }
        // Standard output is the same on every run.
        tell(format_args!("time: {:.1} µs an instance", benchmark.time.as_secs_f64() * 1e6));
        Ok(Outcome::Done)
    }
}
