//! `eliminant export`.

use std::path::PathBuf;

use eliminant::{Result, io};

use super::output::Output;
use super::{Options, Outcome};

/// Print the polynomial of a certificate, without checking it
#[derive(clap::Args)]
#[command(after_help = "Example:
  eliminant export w5.cert --format terms | b3sum    prints the digest")]
pub struct Args {
    /// A certificate, or - for standard input
    file: PathBuf,

    /// How to write the polynomial
    #[arg(long, value_enum, default_value_t = Format::Terms, ignore_case = true)]
    format: Format,

    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The variables, then a line per term: the coefficient and every exponent
    Terms,
}

impl Args {
    pub fn run(self, global: &Options) -> Result<Outcome> {
        let output = Output::open(self.output.as_deref())?;
        let certificate = io::read_certificate(&self.file, global.max_memory())?;
        let polynomial = io::certified_polynomial(&certificate)?;
        let format = match self.format {
            Format::Terms => io::Format::Terms,
        };
        output.write(|out| io::export(polynomial, format, out))?;
        Ok(Outcome::Done)
    }
}
