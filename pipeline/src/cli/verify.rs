//! `eliminant verify`.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use eliminant::base::{Cause, Result};
use eliminant::circuit::{Verdict, Verify};
use eliminant::rigidity::read_graph;

use super::compute::save;
use super::output::{Output, is_stdout, print, print_certified, print_json, replaced_input, tell};
use super::{Global, Outcome};

/// Judge whether somebody's polynomial is a circuit polynomial, and if not, say what is wrong
#[derive(clap::Args)]
#[command(after_help = "Examples:
  eliminant verify wheel5.wdx -o w5.cert
  eliminant verify theirs.txt --circuit desargues+1 --json

Exit status: 0 verified (or probable, for a circuit too large to compute), 1 rejected,
2 bad usage or input, 3 past a limit.")]
pub struct Args {
    /// The polynomial: a .wdx file, text from a computer algebra system or LaTeX, or - for
    /// standard input
    file: PathBuf,

    /// The circuit that it should belong to, in any form that `compute` takes [default: its support]
    #[arg(long, value_name = "GRAPH")]
    circuit: Option<String>,

    /// If it is verified, write the certificate here: as JSON if the name ends in .json
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Args {
    pub fn run(self, global: &Global) -> Result<Outcome> {
        self.refuse_clashes(global)?;
        let circuit = self.circuit.as_deref().map(read_graph).transpose()?;
        let path = self.output.as_deref();
        let output = path.map(|path| Output::open(Some(path))).transpose()?;
        let mut job = Verify::of_file(&self.file);
        job.circuit = circuit.as_ref();
        let verdict = global.run(job)?;
        if let (Verdict::Verified { certificate, .. }, Some(file), Some(path)) =
            (&verdict, output, path)
        {
            save(certificate, file, path)?;
        }
        let accepted = matches!(verdict, Verdict::Verified { .. } | Verdict::Probable { .. });
        match self.show(&verdict, global) {
            // A closed pipe must not turn a rejection into exit 0.
            Err(fault) if accepted || fault.cause() != Cause::Io(ErrorKind::BrokenPipe) => {
                Err(fault)
            }
            _ => Ok(if accepted { Outcome::Done } else { Outcome::Refuted }),
        }
    }

    fn refuse_clashes(&self, global: &Global) -> Result<()> {
        is_stdout(self.output.as_deref(), global.json)?;
        let replaced = replaced_input(self.output.as_deref(), [self.file.as_path()]);
        let clash = if self.file == Path::new("-") && self.circuit.as_deref() == Some("-") {
            "the polynomial and --circuit cannot both come from standard input"
        } else if replaced.is_some_and(Path::is_file) {
            "-o names the file that is being verified, and would replace it; choose another name"
        } else {
            return Ok(());
        };
        Err(Cause::Invalid.fault(clash))
    }

    fn show(&self, verdict: &Verdict, global: &Global) -> Result<()> {
        let path = self.output.as_deref();
        if is_stdout(path, global.json)? {
            // Standard output is for the certificate alone.
            tell(format_args!("{verdict}"));
            return Ok(());
        }
        let unwritten = match verdict {
            Verdict::Verified { .. } => return print_certified(verdict, path, global.json),
            Verdict::Probable { .. } => "random tests give no certificate",
            _ => "the polynomial is rejected",
        };
        if global.json {
            if matches!(verdict, Verdict::Probable { .. }) && path.is_some() {
                tell(format_args!("note: {unwritten} to write"));
            }
            print_json(verdict)
        } else if path.is_some() {
            print(format_args!("{verdict}\ncertificate   not written: {unwritten}"))
        } else {
            print(verdict)
        }
    }
}
