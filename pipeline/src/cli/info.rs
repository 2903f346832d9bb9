//! `eliminant info`

use std::ffi::OsString;

use eliminant::base::Result;
use eliminant::circuit::Examine;
use eliminant::rigidity::read_graph;

use super::output::{print, print_json};
use super::{GRAPH_HELP, Global, Outcome};

/// Show a graph's rigidity and, for a circuit, the degrees and size of its polynomial
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eliminant info desargues+1
  eliminant info \"12 23 34 14\"
  eliminant info framework.csv --json")]
pub struct Args {
    #[arg(help = GRAPH_HELP)]
    graph: OsString,
}

pub fn run(args: Args, global: &Global) -> Result<Outcome> {
    let info = global.run(Examine::new(&read_graph(args.graph)?))?;
    if global.json { print_json(&info) } else { print(info) }?;
    Ok(Outcome::Done)
}
