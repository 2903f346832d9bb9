//! `eliminant convert`.

use std::path::{Path, PathBuf};

use eliminant::base::{CertificateForm, Convert, Result, read_certificate};
use eliminant::certificates::Certificate;

use super::output::{Output, print_json};
use super::{Global, Outcome};

/// Convert a certificate between binary and JSON, losslessly, judging no mathematics
#[derive(clap::Args)]
#[command(after_help = "Examples:
  eliminant convert w4.cert w4.json
  eliminant convert w4.json w4.cert")]
pub struct Args {
    /// A certificate in either form, or - for standard input
    #[arg(value_name = "IN")]
    input: PathBuf,

    /// A name that ends in .cert or .json, or - for JSON on standard output
    #[arg(value_name = "OUT")]
    output: PathBuf,
}

pub fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

/// Writes JSON if the name asks for it, and otherwise the binary form.
pub fn write_certificate(certificate: &Certificate, file: Output, name: &Path) -> Result<()> {
    let json = has_extension(name, "json");
    file.write(|out| if json { certificate.write_json(out) } else { certificate.write_binary(out) })
}

impl Args {
    pub fn run(self, global: &Global) -> Result<Outcome> {
        let form = CertificateForm::of_path(&self.output)?;
        let output = Output::open(Some(&self.output))?;
        let certificate = read_certificate(&self.input, &global.cx)?;
        let job = Convert::new(&certificate, form, output);
        if self.output == Path::new("-") {
            // A progress bar would run through the result.
            global.cx.run(job)?;
        } else if global.json {
            print_json(&global.run(job)?)?;
        } else {
            global.run(job)?;
        }
        Ok(Outcome::Done)
    }
}
