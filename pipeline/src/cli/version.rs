//! `eliminant version`. Unlike `--version`, it loads the CAS, so it also shows whether that works.

use eliminant::base::Result;
use serde_json::json;

use super::output::{print, print_json};
use super::{Global, Outcome};

/// Print the version of this program, and of the computer algebra system that it uses
#[derive(clap::Args)]
#[command(after_help = "Examples:
  eliminant version
  eliminant version --json")]
pub struct Args {}

impl Args {
    pub fn run(self, global: &Global) -> Result<Outcome> {
        let (version, cas) = (env!("CARGO_PKG_VERSION"), global.cx.cas_version()?);
        if global.json {
            print_json(&json!({ "version": version, "cas": cas }))?;
        } else {
            print(format_args!("eliminant {version}\n{cas}"))?;
        }
        Ok(Outcome::Done)
    }
}
