//! `eliminant circuits`

use clap::ValueEnum;
use eliminant::base::Result;
use eliminant::rigidity::{CensusFormat, ListCircuits};

use super::output::{Output, print_json};
use super::{Global, Outcome};

/// List every circuit on N vertices, up to isomorphism
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eliminant circuits 6
  eliminant circuits 9 --format graph6 > nine.g6
  eliminant circuits 7 | xargs -n 1 eliminant info --json")]
pub struct Args {
    /// The number of vertices, at most 11; there is no circuit on fewer than 4
    #[arg(value_name = "N")]
    vertices: usize,

    /// How each circuit is written
    #[arg(long, value_enum, ignore_case = true, default_value_t = Format::Edges)]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Edges,
    #[value(alias = "g6")]
    Graph6,
}

pub fn run(args: Args, global: &Global) -> Result<Outcome> {
    let mut job = ListCircuits::new(args.vertices);
    job.format = match args.format {
        Format::Edges => CensusFormat::Edges,
        Format::Graph6 => CensusFormat::Graph6,
    };
    let census = global.run(job)?;
    if global.json {
        print_json(&census)?;
    } else {
        Output::open(None)?.write(|out| write!(out, "{census}"))?;
    }
    Ok(Outcome::Done)
}
