//! `eliminant resultant`.

use std::num::IntErrorKind;
use std::path::{Path, PathBuf};

use eliminant::algebra::read_expressions;
use eliminant::base::{Cause, Result};
use eliminant::eliminate::{Composition, TakeResultant};

use super::convert::write_certificate;
use super::output::{is_stdout, open_beside, print, print_json, tell};
use super::{Global, Outcome};

/// The Sylvester resultant of two polynomials, with a certificate
#[derive(clap::Args)]
#[command(after_help = "Examples:
  eliminant resultant \"a*x^2 + b*x + c\" \"2*a*x + b\" --var x
  eliminant resultant f.txt g.txt --var x --modulus 32003 -o r.cert
  eliminant resultant \"x^2 - a\" \"x^3 + x + 1\" --var x --inner \"x^2 + b\" --inner \"x - 1\"")]
pub struct Args {
    /// A polynomial, a file that holds one, or - for standard input
    #[arg(value_name = "F", allow_hyphen_values = true)]
    first: String,

    /// The other polynomial, whose rows come second; with --inner, the outer one
    #[arg(value_name = "G", allow_hyphen_values = true)]
    second: String,

    /// The variable to eliminate; every other name is a parameter
    #[arg(long, value_name = "NAME")]
    var: String,

    /// Work modulo this prime, which is below 2^64
    #[arg(long, value_name = "P", value_parser = parse_modulus, allow_negative_numbers = true)]
    modulus: Option<u64>,

    /// Write the certificate here: as JSON if the name ends in .json, else in binary
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Once: take G(G1) for G. Twice: take the sum of G_i * G1^i * G2^(deg G - i)
    #[arg(long, value_name = "G1", allow_hyphen_values = true)]
    inner: Vec<String>,

    /// How a composition is treated; the polynomial is the same
    #[arg(long, value_enum, default_value_t = Method::Auto, ignore_case = true)]
    method: Method,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Method {
    /// The one that is predicted to be faster
    Auto,
    /// Minimair's theorem, which never expands the composition
    Composed,
    /// Expand the composition first
    Expanded,
}

/// Whether the number is a prime is for the library to say.
pub(super) fn parse_modulus(text: &str) -> Result<u64> {
    text.trim().parse().map_err(|why: std::num::ParseIntError| {
        Cause::Invalid.fault(match why.kind() {
            IntErrorKind::PosOverflow => "the modulus must be a prime below 2^64",
            _ => "the modulus must be a prime, written out in digits",
        })
    })
}

impl Args {
    pub fn run(self, global: &Global) -> Result<Outcome> {
        let arguments = [&self.first, &self.second].into_iter().chain(&self.inner);
        let arguments: Vec<&str> = arguments.map(String::as_str).collect();
        // Since an operand may start with a minus sign, a mistyped option can land in its place.
        let is_option = |text: &&&str| {
            text.strip_prefix("--").is_some_and(|name| name.starts_with(char::is_alphabetic))
        };
        if let Some(option) = arguments.iter().find(is_option) {
            return Err(Cause::Syntax.fault(format!(
                "expected a polynomial and found {option}; see eliminant resultant --help"
            )));
        }
        let path = self.output.as_deref();
        let is_stdout = is_stdout(path, global.json)?;
        let read = read_expressions(&arguments, &self.var, &global.cx)?;
        let inputs: Vec<&Path> = arguments.iter().map(Path::new).collect();
        let file = path.map(|path| open_beside(Some(path), &inputs)).transpose()?;

        let mut job = TakeResultant::new(&read[0], &read[1]);
        job.inner = read[2..].iter().collect();
        (job.modulus, job.certify) = (self.modulus, path.is_some());
        job.method = match self.method {
            Method::Auto => Composition::Auto,
            Method::Composed => Composition::Composed,
            Method::Expanded => Composition::Expanded,
        };
        let found = global.run(job)?;
        if let (Some(certificate), Some(file), Some(path)) = (&found.certificate, file, path) {
            write_certificate(certificate, file, path)?;
        }
        found.notes.iter().for_each(|note| tell(format_args!("note: {note}")));
        if global.json {
            print_json(&found)?;
        } else if !is_stdout {
            print(&found)?;
        }
        Ok(Outcome::Done)
    }
}
