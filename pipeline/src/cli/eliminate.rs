//! `eliminant eliminate`.

use std::path::PathBuf;

use eliminant::base::{Fault, Result};
use eliminant::eliminate::{self, EliminationOptions};
use eliminant::io;
use serde_json::{Value, json};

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

/// Repeats the size of the chosen method's matrix at the top, where every other form has it.
fn with_chosen_size(mut explanation: Value) -> Value {
    let mut methods = explanation["methods"].as_array().into_iter().flatten();
    let chosen = methods.find(|one| one["method"] == explanation["method"]);
    explanation["matrix"] = chosen.map_or(Value::Null, |one| one["matrix"].clone());
    explanation
}

impl Args {
    pub fn run(self, global: &Global) -> Result<Outcome> {
        is_stdout(self.output.as_deref(), global.json)?;
        let system = io::read_system(&self.system)?;
        let order: Option<Vec<String>> = self.order.map(|list| {
            list.split([',', ';', ' ']).filter(|name| !name.is_empty()).map(Into::into).collect()
        });
        let mut options = EliminationOptions::default();
        options.method = match self.method {
            Method::Auto => eliminate::Method::Auto,
            Method::Dixon => eliminate::Method::Dixon,
            Method::DixonMultiplier => eliminate::Method::DixonMultiplier,
        };
        (options.order, options.monomial) = (order.as_deref(), self.monomial.as_deref());
        (options.modulus, options.max_memory) = (self.modulus, global.max_memory());
        options.cas = global.cas()?;

        if self.explain {
            let explanation = with_progress(|_| eliminate::explain(&system, &options))?;
            if global.json {
                print_json(&with_chosen_size(json!(explanation)))?
            } else {
                print(explanation)?
            }
            return Ok(Outcome::Done);
        }
        if self.matrix {
            let matrix = with_progress(|_| eliminate::matrix(&system, &options))?;
            if global.json {
                print_json(&matrix)?
            } else {
                print(matrix)?
            }
            return Ok(Outcome::Done);
        }
        let path = self.output.as_deref();
        let file = path.map(|path| open_beside(Some(path), &[&self.system])).transpose()?;
        let found = with_progress(|progress| {
            let mut options = options;
            options.progress = progress;
            let found = eliminate::eliminate(&system, &options)?;
            if let Some((file, path)) = file.zip(path) {
                progress("writing the certificate", 0, 0);
                write_certificate(&found.certificate, file, path)?;
            }
            Ok::<_, Fault>(found)
        })?;
        found.notes.iter().for_each(|note| tell(format_args!("note: {note}")));
        print_certified(&found, self.output.as_deref(), global.json)?;
        Ok(Outcome::Done)
    }
}
