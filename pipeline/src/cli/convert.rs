//! `eliminant convert`.

use std::path::{Path, PathBuf};

use eliminant::base::{Cause, Result};
use eliminant::certificates::Certificate;
use eliminant::io;

use super::output::{Output, print_json};
use super::progress::with_progress;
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
        let to_stdout = self.output == Path::new("-");
        let json = to_stdout || has_extension(&self.output, "json");
        if !json && !has_extension(&self.output, "cert") {
            return Err(Cause::Invalid.fault(format!(
                "{}: the name does not say which form to write; end it in .cert or .json",
                self.output.display()
            )));
        }
        let file = Output::open(Some(&self.output))?;
        let convert = || {
            let certificate = io::read_certificate(&self.input, global.max_memory())?;
            write_certificate(
                &certificate,
                file,
                if to_stdout { Path::new("out.json") } else { &self.output },
            )
        };
        if to_stdout {
            convert()?;
        } else {
            with_progress(|_| convert())?;
            if global.json {
                print_json(
                    &serde_json::json!({ "file": self.output.to_string_lossy(), "form": if json { "json" } else { "binary" } }),
                )?;
            }
        }
        Ok(Outcome::Done)
    }
}
