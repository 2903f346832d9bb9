//! `eliminant circuits`

use clap::ValueEnum;
use eliminant::base::Result;
use eliminant::{io, rigidity};
use serde_json::{Value, json};

use super::info::pairs;
use super::output::Output;
use super::progress::with_progress;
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

pub fn run(args: Args, options: &Global) -> Result<Outcome> {
    let circuits = with_progress(|report| {
        report("listing circuits", 0, 0);
        rigidity::circuits(args.vertices)
    })?;
    Output::open(None)?.write(|out| {
        if !options.json {
            return circuits.iter().try_for_each(|circuit| match args.format {
                Format::Edges => writeln!(out, "{circuit}"),
                Format::Graph6 => writeln!(out, "{}", io::to_graph6(circuit)),
            });
        }
        // One at a time, as there may be hundreds of thousands.
        write!(out, r#"{{"vertices":{},"count":{},"circuits":["#, args.vertices, circuits.len())?;
        for (i, circuit) in circuits.iter().enumerate() {
            let value: Value = match args.format {
                Format::Edges => pairs(circuit.edges()),
                Format::Graph6 => json!(io::to_graph6(circuit)),
            };
            write!(out, "{}{value}", if i == 0 { "" } else { "," })?;
        }
        writeln!(out, "]}}")
    })?;
    Ok(Outcome::Done)
}
