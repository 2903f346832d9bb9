//! `eliminant eliminate`.

use std::fmt::Display;
use std::path::PathBuf;

use eliminant::algebra::read_system;
use eliminant::base::Result;
use eliminant::eliminate::{self, Eliminate, Explain, PrintMatrix};

use super::convert::write_certificate;
use super::output::{is_stdout, open_beside, print, print_certified, print_json, tell};
use super::progress::with_progress;
use super::{Global, Outcome};

/// Eliminate d unknowns from d + 1 equations, with a certificate
#[derive(clap::Args)]
#[command(after_help = "A system names its unknowns, and has one equation a line. \
Every other name is a parameter:
  unknowns: x, y
  let r = x^2 + y^2
  r = b^2
  r - 2*c*x + c^2 = a^2
  c*y = 2*S

Examples:
  eliminant eliminate heron.txt -o heron.cert
  eliminant eliminate heron.txt --explain
  eliminant eliminate heron.txt --order y,x --modulus 32003 --json")]
pub struct Args {
    /// A file of equations, or - for standard input
    system: PathBuf,

    /// Write the certificate here: as JSON if the name ends in .json, else in binary
    #[arg(short, long, value_name = "FILE", conflicts_with_all = ["explain", "matrix"])]
    output: Option<PathBuf>,

    /// The matrix whose minor is taken
    #[arg(long, value_enum, default_value_t = Method::Auto, ignore_case = true)]
    method: Method,

    /// The order of the unknowns in the matrix [default: the one predicted to be best]
    #[arg(long, value_name = "X,Y,...")]
    order: Option<String>,

    /// The monomial of the multiplier matrix, such as x*y [default: the one predicted to be best]
    #[arg(long)]
    monomial: Option<String>,

    /// Work modulo this prime, which is below 2^64
    #[arg(long, value_name = "P", value_parser = super::resultant::parse_modulus, allow_negative_numbers = true)]
    modulus: Option<u64>,

    /// Print each method's size, exactness and extraneous degree, and stop
    #[arg(long, conflicts_with = "matrix")]
    explain: bool,

    /// Print the matrix, and stop
    #[arg(long)]
    matrix: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Method {
    /// The smallest matrix that gives a proof
    Auto,
    /// The Dixon matrix
    Dixon,
    /// The Dixon multiplier matrix: larger, with the coefficients themselves as entries
    DixonMultiplier,
}

fn show(result: impl Display + serde::Serialize, global: &Global) -> Result<Outcome> {
    if global.json { print_json(&result) } else { print(result) }.map(|()| Outcome::Done)
}

impl Args {
    pub fn run(self, global: &Global) -> Result<Outcome> {
        is_stdout(self.output.as_deref(), global.json)?;
        let system = read_system(&self.system)?;
        let mut job = Eliminate::new(&system);
        job.order = self.order.map(|list| {
            list.split([',', ';', ' ']).filter(|name| !name.is_empty()).map(Into::into).collect()
        });
        job.method = match self.method {
            Method::Auto => eliminate::Method::Auto,
            Method::Dixon => eliminate::Method::Dixon,
            Method::DixonMultiplier => eliminate::Method::DixonMultiplier,
        };
        (job.monomial, job.modulus) = (self.monomial, self.modulus);
        if self.explain {
            return show(global.run(Explain::new(job))?, global);
        } else if self.matrix {
            return show(global.run(PrintMatrix::new(job))?, global);
        }
        let path = self.output.as_deref();
        let file = path.map(|path| open_beside(Some(path), &[&self.system])).transpose()?;
        let found = global.run(job)?;
        if let Some((file, path)) = file.zip(path) {
            with_progress(|progress| {
                progress("writing the certificate", 0, 0);
                write_certificate(&found.certificate, file, path)
            })?;
        }
        found.notes.iter().for_each(|note| tell(format_args!("note: {note}")));
        print_certified(&found, path, global.json)?;
        Ok(Outcome::Done)
    }
}
