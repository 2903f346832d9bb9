//! `eliminant solver`.

mod bench;
mod emit;
mod generate;
mod run;
mod show;

use eliminant::base::Result;

use super::{Global, Outcome};

/// Make and run numerical solvers for the minimal problems of vision and kinematics
#[derive(clap::Args)]
#[command(after_help = "Examples:
  eliminant solver generate pose.txt -o pose.cert    a template, as a certificate
  eliminant solver run pose.cert data.csv --real     the real solutions of every row
  eliminant solver emit pose.cert --lang cpp         stand-alone source
  eliminant solver bench pose.cert -o pose.svg       the accuracy on random data")]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    Generate(generate::Args),
    Run(run::Args),
    Emit(emit::Args),
    Bench(bench::Args),
    Show(show::Args),
}

impl Args {
    pub fn run(self, global: &Global) -> Result<Outcome> {
        match self.command {
            Command::Generate(args) => args.run(global),
            Command::Run(args) => args.run(global),
            Command::Emit(args) => args.run(global),
            Command::Bench(args) => args.run(global),
            Command::Show(args) => args.run(global),
        }
    }
}
