//! `eliminant export`.

use std::path::PathBuf;

use eliminant::algebra::{self, Export};
use eliminant::base::{Cause, Place, Result, read_certificate};
use eliminant::certificates::Certificate;
use eliminant::circuit::ExportMembership;

use super::output::{Form, Output, OutputOptions, print_json, replaced_input};
use super::{Global, Outcome};

/// Write the polynomial of a certificate for another program, without checking it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  eliminant export w5.cert --format terms | b3sum              prints the digest
  eliminant export w5.cert -o w5.py                            a module that defines p in SymPy
  eliminant export heron.cert --factor 1 --format latex        one factor of an elimination
  eliminant export w4.cert --format membership | Singular -q   Singular checks the proof")]
// This moves `-o` to the end, after `--factor`.
#[command(mut_arg("output", |output| output.display_order(3)))]
pub struct Args {
    /// A certificate, or - for standard input
    file: PathBuf,

    #[command(flatten)]
    output: OutputOptions<Format>,

    /// Write this factor of an elimination, counted from 1, instead of the product of them all
    #[arg(long, value_name = "N")]
    factor: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// The variables, then a line per term: the coefficient and every exponent (.terms)
    Terms,
    /// One expression with + - * ^ (.txt)
    Text,
    /// The variables and the terms, as in a certificate (.json)
    Json,
    /// A formula for math mode (.tex)
    Latex,
    /// A script that defines p, in x[1,2] (.m, .wl)
    Mathematica,
    /// A script that defines p (.mpl)
    Maple,
    /// A script that declares a ring and defines p (.sing)
    Singular,
    /// A script that declares a ring and defines p, in x_(1,2) (.m2)
    #[value(alias = "m2")]
    Macaulay2,
    /// A script that declares a ring and defines p (.sage)
    Sage,
    /// A Python module that defines p (.py)
    Sympy,
    /// The proof that a small circuit polynomial is in the ideal, as a Singular script
    Membership,
}

impl Form for Format {
    const DEFAULT: Self = Self::Terms;
    const JSON: Self = Self::Json;
    const FORMAT_HELP: &str =
        "How to write the polynomial [default: by the extension of -o, or else terms]";

    fn of_extension(extension: &str) -> Result<Option<Self>> {
        Ok(Some(match extension {
            "terms" => Self::Terms,
            "txt" => Self::Text,
            "json" => Self::Json,
            "tex" => Self::Latex,
            "m" | "wl" => Self::Mathematica,
            "mpl" => Self::Maple,
            "sing" => Self::Singular,
            "m2" => Self::Macaulay2,
            "sage" => Self::Sage,
            "py" => Self::Sympy,
            _ => return Ok(None),
        }))
    }
}

impl Format {
    fn of_polynomial(self) -> Option<algebra::Format> {
        Some(match self {
            Self::Terms => algebra::Format::Terms,
            Self::Text => algebra::Format::Text,
            Self::Json => algebra::Format::Json,
            Self::Latex => algebra::Format::Latex,
            Self::Mathematica => algebra::Format::Mathematica,
            Self::Maple => algebra::Format::Maple,
            Self::Singular => algebra::Format::Singular,
            Self::Macaulay2 => algebra::Format::Macaulay2,
            Self::Sage => algebra::Format::Sage,
            Self::Sympy => algebra::Format::Sympy,
            Self::Membership => return None,
        })
    }
}

impl Args {
    pub fn run(self, global: &Global) -> Result<Outcome> {
        let (file, format) = (self.output.file(), self.output.form(global.json)?);
        if replaced_input(file, [self.file.as_path()]).is_some() {
            return Err(Cause::Invalid.fault(format!(
                "{}: the export would replace the certificate; give -o another name",
                self.file.display()
            )));
        }

        let output = Output::open(file)?;
        let certificate = read_certificate(&self.file, &global.cx)?;
        let exported = if let Some(format) = format.of_polynomial() {
            let mut job = Export::new(&certificate, format, output);
            job.factor = self.factor;
            global.cx.run(job)?
        } else if let (Some(_), Certificate::Circuit(_)) = (self.factor, &certificate) {
            return Err(Cause::Invalid.fault("only the certificate of an elimination has factors"));
        } else {
            let exported = global.cx.run(ExportMembership::new(&certificate, output));
            exported.map_err(|fault| match fault.cause() {
                Cause::WrongKind => fault.at(Place::input(self.file.display())),
                _ => fault,
            })?
        };
        if global.json && file.is_some() {
            print_json(&exported)?;
        }
        Ok(Outcome::Done)
    }
}
