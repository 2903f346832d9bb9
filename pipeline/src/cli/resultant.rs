//! `eliminant resultant`.

use std::num::IntErrorKind;
use std::path::{Path, PathBuf};

use eliminant::base::{Cause, Result};
use eliminant::eliminate::{Composition, ResultantOptions, composed_resultant, resultant};
use eliminant::io;
use serde_json::json;

use super::convert::write_certificate;
use super::output::{open_beside, print, print_json, tell};
use super::progress::with_progress;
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

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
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
    fn check(&self, global: &Global) -> Result<()> {
        // Since an operand may start with a minus sign, a mistyped option can land in its place.
        let operands = [&self.first, &self.second].into_iter().chain(&self.inner);
        let is_option = |text: &&String| {
            text.strip_prefix("--").is_some_and(|name| name.starts_with(char::is_alphabetic))
        };
        Err(Cause::Invalid.fault(if let Some(option) = operands.into_iter().find(is_option) {
            format!("expected a polynomial and found {option}; see eliminant resultant --help")
        } else if self.inner.len() > 2 {
            format!("--inner is given {} times, and there are only G1 and G2", self.inner.len())
        } else if self.inner.is_empty() && self.method == Method::Composed {
            "--method composed needs a composition: give --inner".into()
        } else if global.json && self.output.as_deref() == Some(Path::new("-")) {
            "-o - and --json both write to standard output; choose one".into()
        } else {
            return Ok(());
        }))
    }

    pub fn run(self, global: &Global) -> Result<Outcome> {
        self.check(global)?;
        let mut options = ResultantOptions::default();
        (options.cas, options.max_memory) = (global.cas()?, global.max_memory());
        (options.modulus, options.certify) = (self.modulus, self.output.is_some());
        options.composition = match self.method {
            Method::Auto => Composition::Auto,
            Method::Composed => Composition::Composed,
            Method::Expanded => Composition::Expanded,
        };
        let arguments = [&self.first, &self.second].into_iter().chain(&self.inner);
        let arguments: Vec<&str> = arguments.map(String::as_str).collect();
        let read = io::read_expressions(&arguments, &self.var, options.cas, options.max_memory)?;
        let path = self.output.as_deref();
        let inputs: Vec<&Path> = arguments.iter().map(Path::new).collect();
        let file = path.map(|path| open_beside(Some(path), &inputs)).transpose()?;
        let found = with_progress(|_| match read.get(2) {
            None => resultant(&read[0], &read[1], &options),
            Some(inner) => composed_resultant(&read[0], &read[1], inner, read.get(3), &options),
        })?;
        if let (Some(certificate), Some(file), Some(path)) = (&found.certificate, file, path) {
            write_certificate(certificate, file, path)?;
        }
        found.notes.iter().for_each(|note| tell(format_args!("note: {note}")));
        if global.json {
            let mut object = json!({
                "polynomial": found.polynomial.to_string(),
                "terms": found.polynomial.numerator().term_count(),
                "digest": found.digest(),
                "method": match found.composition {
                    None => "sylvester",
                    Some(Composition::Composed) => "composed",
                    Some(_) => "expanded",
                },
                "modulus": self.modulus,
            });
            if let Some(factor) = &found.common_factor {
                object["common_factor"] = factor.to_string().into();
            }
            print_json(&object)?;
        } else if path != Some(Path::new("-")) {
            print(&found.polynomial)?;
        }
        Ok(Outcome::Done)
    }
}
