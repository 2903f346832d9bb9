//! `eliminant export`.

use std::path::PathBuf;

use clap::builder::PossibleValue;
use eliminant::algebra::Format::*;
use eliminant::algebra::{self, Export};
use eliminant::base::{Cause, Place, Result, read_certificate};
use eliminant::certificates::Certificate;
use eliminant::circuit::{ExportFormula, ExportMembership};

use super::output::{Form, Output, OutputOptions, print_json, replaced_input};
use super::{Global, Outcome};

/// Write the polynomial of a certificate for another program, without checking it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  eliminant export w5.cert --format terms | b3sum              prints the digest
  eliminant export w5.cert -o w5.py                            a module that defines p in SymPy
  eliminant export heron.cert --factor 1 --format latex        one factor of an elimination
  eliminant export w6.cert --unexpanded -o w6.sing             a formula that Singular evaluates
  eliminant export w4.cert --format membership | Singular -q   Singular checks the proof")]
// This moves `-o` to the end, after `--unexpanded`.
#[command(mut_arg("output", |output| output.display_order(4)))]
pub struct Args {
    /// A certificate, or - for standard input
    file: PathBuf,

    #[command(flatten)]
    output: OutputOptions<Format>,

    /// Write this factor of an elimination, counted from 1, instead of the product of them all
    #[arg(long, value_name = "N")]
    factor: Option<usize>,

    /// Write a formula as it is, as a script for Singular or SymPy, instead of its terms
    #[arg(long, conflicts_with = "factor")]
    unexpanded: bool,
}

/// The library's format, its name, the extensions that ask for it, and its help.
#[derive(Clone, Copy, PartialEq)]
struct Format(Option<algebra::Format>, &'static str, &'static [&'static str], &'static str);

const TERMS: &str = "The variables, then a line per term: the coefficient and every exponent";
const INDEXED: &str = "A script that declares a ring and defines p, in x_(1,2)";
const PROOF: &str =
    "The proof that a small circuit polynomial is in the ideal, as a Singular script";

const FORMATS: [Format; 11] = [
    Format(Some(Terms), "terms", &["terms"], TERMS),
    Format(Some(Text), "text", &["txt"], "One expression with + - * ^"),
    Format(Some(Json), "json", &["json"], "The variables and the terms, as in a certificate"),
    Format(Some(Latex), "latex", &["tex"], "A formula for math mode"),
    Format(Some(Mathematica), "mathematica", &["m", "wl"], "A script that defines p, in x[1,2]"),
    Format(Some(Maple), "maple", &["mpl"], "A script that defines p"),
    Format(Some(Singular), "singular", &["sing"], "A script that declares a ring and defines p"),
    Format(Some(Macaulay2), "macaulay2", &["m2"], INDEXED),
    Format(Some(Sage), "sage", &["sage"], "A script that declares a ring and defines p"),
    Format(Some(Sympy), "sympy", &["py"], "A Python module that defines p"),
    Format(None, "membership", &[], PROOF),
];

impl clap::ValueEnum for Format {
    fn value_variants<'a>() -> &'a [Self] {
        &FORMATS
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let Self(format, name, extensions, help) = *self;
        let help = match extensions {
            [] => help.into(),
            _ => format!("{help} (.{})", extensions.join(", .")),
        };
        Some(
            PossibleValue::new(name)
                .help(help)
                .aliases((format == Some(Macaulay2)).then_some("m2")),
        )
    }
}

impl Form for Format {
    const DEFAULT: Self = FORMATS[0];
    const JSON: Self = FORMATS[2];
    const FORMAT_HELP: &str =
        "How to write the polynomial [default: by the extension of -o, or else terms]";

    fn of_extension(extension: &str) -> Result<Option<Self>> {
        Ok(FORMATS.into_iter().find(|Self(_, _, extensions, _)| extensions.contains(&extension)))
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
        let is_formula = matches!(certificate, Certificate::Formula(_)) && self.factor.is_none();
        let exported = if self.unexpanded && format.0.is_none() {
            return Err(Cause::Invalid.fault("--unexpanded needs --format singular or sympy"));
        } else if let (Some(format), true) = (format.0, is_formula || self.unexpanded) {
            let mut job = ExportFormula::new(&certificate, format, output);
            job.unexpanded = self.unexpanded;
            // A progress bar would get among terms that go to the terminal.
            if file.is_some() { global.run(job)? } else { global.cx.run(job)? }
        } else if let Format(Some(format), ..) = format {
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
