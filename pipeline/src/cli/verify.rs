//! `eliminant verify`.

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use eliminant::base::{Cause, Fault, Result};
use eliminant::circuit::{Verdict, VerifyOptions, verify};
use eliminant::{io, rigidity};

use super::convert::write_certificate;
use super::output::{Output, print, print_json};
use super::progress::with_progress;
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
        let circuit = self.circuit.as_deref().map(io::read_graph).transpose()?;
        // Before a long file is read.
        if let Some(Err(why)) = circuit.as_ref().map(rigidity::require_circuit) {
            return Err(Cause::Invalid.fault(format!("--circuit: {why}")));
        }
        let cas = global.cas()?;
        let path = self.output.as_deref();
        let output = path.map(|path| Output::open(Some(path))).transpose()?;
        let verdict = with_progress(|progress| {
            progress("reading the polynomial", 0, 0);
            // --max-memory bounds the computation. A file too large for that can still be tested.
            let room = io::available_memory().max(global.max_memory());
            let read = io::read_polynomial(&self.file, room)?;
            let mut options = VerifyOptions::default();
            options.compute.cas = cas;
            (options.circuit, options.denominator) = (circuit.as_ref(), Some(&read.denominator));
            (options.compute.max_memory, options.compute.progress) =
                (global.max_memory(), progress);
            let verdict = verify(&read.support, read.poly, &options)?;
            if let (Verdict::Verified { certificate, .. }, Some(file), Some(path)) =
                (&verdict, output, path)
            {
                progress("writing the certificate", 0, 0);
                write_certificate(certificate, file, path)?;
            }
            Ok::<_, Fault>(verdict)
        })?;
        let printed = self.show(&verdict, global);
        match (verdict, printed) {
            (Verdict::Verified { .. } | Verdict::Probable { .. }, printed) => {
                printed.map(|()| Outcome::Done)
            }
            // A closed pipe must not turn a rejection into exit 0.
            (_, Err(fault)) if fault.cause() == Cause::Io(ErrorKind::BrokenPipe) => {
                Ok(Outcome::Refuted)
            }
            (_, printed) => printed.map(|()| Outcome::Refuted),
        }
    }

    fn to_stdout(&self) -> bool {
        self.output.as_deref() == Some(Path::new("-"))
    }

    fn refuse_clashes(&self, global: &Global) -> Result<()> {
        let real = |path: &Path| path.canonicalize().ok().filter(|path| path.is_file());
        let input = real(&self.file);
        let clash = if self.to_stdout() && global.json {
            "-o - and --json both write to standard output; choose one"
        } else if self.file == Path::new("-") && self.circuit.as_deref() == Some("-") {
            "the polynomial and --circuit cannot both come from standard input"
        } else if input.is_some() && input == self.output.as_deref().and_then(real) {
            "-o names the file that is being verified, and would replace it; choose another name"
        } else {
            return Ok(());
        };
        Err(Cause::Invalid.fault(clash))
    }

    fn show(&self, verdict: &Verdict, global: &Global) -> Result<()> {
        let note = match (verdict, &self.output) {
            (Verdict::Verified { .. }, Some(path)) => {
                format!("{}  (check it with eliminant-check)", path.display())
            }
            (Verdict::Verified { .. }, None) => "not written (ask for it with -o FILE)".into(),
            (_, None) => String::new(),
            (Verdict::Probable { .. }, _) => "not written: random tests give no certificate".into(),
            _ => "not written: the polynomial is rejected".into(),
        };
        let line = if note.is_empty() { note } else { format!("\ncertificate   {note}") };
        if self.to_stdout() {
            // Standard output is for the certificate alone. Nobody may be listening.
            let _ = writeln!(std::io::stderr(), "{verdict}");
            Ok(())
        } else if global.json {
            if matches!(verdict, Verdict::Probable { .. }) && self.output.is_some() {
                let _ =
                    writeln!(std::io::stderr(), "note: random tests give no certificate to write");
            }
            print_json(verdict)
        } else {
            print(format_args!("{verdict}{line}"))
        }
    }
}
