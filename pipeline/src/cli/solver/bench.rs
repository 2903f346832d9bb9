//! `eliminant solver bench`.

use std::path::PathBuf;

use eliminant::base::{Cause, Result};
use eliminant::io;
use eliminant::solver::Stability;
use serde_json::json;

use crate::cli::output::{is_stdout, open_beside, print, print_json, tell};
use crate::cli::progress::with_progress;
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

fn figures(stability: &Stability) -> serde_json::Value {
    json!({ "mean": stability.mean, "median": stability.median, "failures": stability.failures })
}

fn row(name: &str, Stability { mean, median, failures, .. }: &Stability) -> String {
    format!("{name:26}{mean:7.2}{median:9.2}{failures:9.2}%")
}

impl Args {
    pub fn run(self, global: &Global) -> Result<Outcome> {
        let path = self.output.as_deref();
        let to_stdout = is_stdout(path, global.json)?;
        let picture = path.map(|_| open_beside(path, &[&self.file])).transpose()?;
        let solver = io::read_solver(&self.file, global.max_memory())?;
        let (instances, solutions) = (self.instances as usize, solver.solution_count());
        let bytes = instances as u64 * (160 + 56 * solutions as u64);
        if bytes > global.max_memory() {
            return Err(Cause::Memory.fault(format!(
                "the residuals need about {} MiB; ask for fewer --instances, or raise --max-memory",
                bytes.div_ceil(1 << 20)
            )));
        }
        let benchmark = with_progress(|progress| {
            progress("solving", 0, 0);
            solver.benchmark(instances, self.seed, self.polish)
        });
        if let Some(picture) = picture {
            picture.write(|out| out.write_all(io::svg::draw_histogram(&benchmark).as_bytes()))?;
        }

        let [rows, columns] = solver.template_size();
        if global.json {
            let mut object = figures(&benchmark.relative);
            object["over_norm"] = figures(&benchmark.over_norm);
            object["instances"] = json!(instances);
            object["seed"] = json!(self.seed);
            object["polish"] = json!(self.polish);
            object["solutions"] = json!(solutions);
            object["template"] = json!([rows, columns]);
            print_json(&object)?;
        } else if !to_stdout {
            print(format_args!(
                "template {rows}×{columns}, {solutions} solutions; {instances} instances, seed {}, \
                 {}\n\nlog10 of the residual        mean   median  failures\n{}\n{}",
                self.seed,
                if self.polish { "polished" } else { "not polished" },
                row("relative to the terms", &benchmark.relative),
                row("over the solution's norm", &benchmark.over_norm),
            ))?;
        }
        // Standard output is the same on every run.
        tell(format_args!("time: {:.1} µs an instance", benchmark.time.as_secs_f64() * 1e6));
        Ok(Outcome::Done)
    }
}
