//! `eliminant completions`.

use clap::CommandFactory;
use clap_complete::Shell;
use eliminant::base::Result;
use serde_json::json;

use super::output::{Output, print_json};
use super::{Cli, Global, Outcome};

/// Print a script that lets a shell complete commands and options
#[derive(clap::Args)]
#[command(after_help = "Examples:
  source <(eliminant completions bash)
  eliminant completions zsh > ~/.zfunc/_eliminant
  eliminant completions fish > ~/.config/fish/completions/eliminant.fish")]
pub struct Args {
    /// The shell
    #[arg(value_enum, ignore_case = true)]
    shell: Shell,
}

impl Args {
    pub fn run(self, global: &Global) -> Result<Outcome> {
        // Into memory, since the generator panics if a write fails.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "eliminant", &mut script);
        if global.json {
            let (shell, script) = (self.shell.to_string(), String::from_utf8_lossy(&script));
            print_json(&json!({ "shell": shell, "script": script }))?;
        } else {
            Output::open(None)?.write(|out| out.write_all(&script))?;
        }
        Ok(Outcome::Done)
    }
}
