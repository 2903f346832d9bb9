//! `eliminant compute`.

use std::path::{Path, PathBuf};

use eliminant::base::Result;
use eliminant::certificates::Certificate;
use eliminant::circuit::{self, Compute, FindFormula};
use eliminant::rigidity::{read_graph, read_tree};

use super::convert::write_certificate;
use super::output::{Output, is_stdout, print_certified};
use super::progress::with_progress;
use super::{GRAPH_HELP, Global, Outcome};

/// Compute a circuit polynomial, and the certificate that proves it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  eliminant compute desargues+1 -o d.cert
  eliminant compute \"12 14 15 23 25 34 35 45\" --json
  eliminant compute w6 --formula -o w6.cert
  eliminant tree k33+1 --json > tree.json && eliminant compute k33+1 --tree tree.json")]
pub struct Args {
    #[arg(help = GRAPH_HELP)]
    graph: String,

    /// Write the certificate here: as JSON if the name ends in .json, else in binary
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Follow this resultant tree, in the form that `tree --json` prints
    #[arg(long, value_name = "FILE")]
    tree: Option<PathBuf>,

    /// How each resultant is computed; the polynomial is the same
    #[arg(long, value_enum, default_value_t = Method::Tuned, ignore_case = true)]
    method: Method,

    /// Leave the polynomial unexpanded, as an iterated resultant; this reaches far larger circuits
    #[arg(long, conflicts_with_all = ["tree", "method"])]
    formula: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Method {
    /// Our own kernels, with no factoring where a witness makes it needless
    Tuned,
    /// Algorithm 2 of Malić and Streinu on the computer algebra system alone
    Cas,
}

impl Args {
    pub fn run(self, global: &Global) -> Result<Outcome> {
        is_stdout(self.output.as_deref(), global.json)?;
        let graph = read_graph(&self.graph)?;
        let tree = self.tree.map(read_tree).transpose()?;
        let path = self.output.as_deref();
        let output = path.map(|path| Output::open(Some(path))).transpose()?;
        if self.formula {
            let formula = global.run(FindFormula::new(&graph))?;
            if let Some((file, path)) = output.zip(path) {
                save(&formula.certificate, file, path)?;
            }
            print_certified(&formula, path, global.json)?;
            return Ok(Outcome::Done);
        }
        let mut job = Compute::new(&graph);
        job.tree = tree.as_ref();
        job.method = match self.method {
            Method::Tuned => circuit::Method::Tuned,
            Method::Cas => circuit::Method::Cas,
        };
        let computed = global.run(job)?;
        if let Some((file, path)) = output.zip(path) {
            save(&computed.certificate, file, path)?;
        }
        print_certified(&computed, path, global.json)?;
        Ok(Outcome::Done)
    }
}

/// Writes a certificate, which may take a while.
pub fn save(certificate: &Certificate, file: Output, path: &Path) -> Result<()> {
    with_progress(|progress| {
        progress("writing the certificate", 0, 0);
        write_certificate(certificate, file, path)
    })
}
