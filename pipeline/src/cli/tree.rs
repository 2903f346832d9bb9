//! `eliminant tree`

use std::ffi::OsString;
use std::path::PathBuf;

use clap::ValueEnum;
use eliminant::base::{Cause, Result};
use eliminant::circuit::{Decompose, PlanTree};
use eliminant::rigidity::{self, read_graph, read_tree};

use super::output::{Form, Output, OutputOptions};
use super::progress::with_progress;
use super::{GRAPH_HELP, Global, Outcome};

/// Show the resultant tree of a circuit, without computing any polynomial
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eliminant tree desargues+1
  eliminant tree double-banana --all          every decomposition, with its degree
  eliminant tree \"12 14 15 23 25 34 35 45\" -o wheel.svg
  eliminant tree w5 --json > w5.json          to edit, and give to compute --tree
  eliminant tree --tree w5.json -o w5.svg     check and draw a tree of your own")]
pub struct Args {
    #[arg(help = GRAPH_HELP, required_unless_present = "tree")]
    graph: Option<OsString>,

    /// Show the tree in this JSON file instead of choosing one
    #[arg(long, value_name = "FILE")]
    tree: Option<PathBuf>,

    /// List every way to write the circuit as one combinatorial resultant, with its degree
    #[arg(long, conflicts_with = "tree")]
    all: bool,

    #[command(flatten)]
    output: OutputOptions<Format>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Text,
    Json,
    #[value(alias = "gv")]
    Dot,
    Svg,
}

impl Form for Format {
    const DEFAULT: Self = Self::Text;
    const JSON: Self = Self::Json;
    const FORMAT_HELP: &str =
        "The form of the output [default: by the extension of the output file, else text]";
}

pub fn run(args: Args, global: &Global) -> Result<Outcome> {
    // Here --json is the form of the output, wherever that goes.
    let format = match args.output.format {
        _ if !global.json => args.output.form(false)?,
        None | Some(Format::Json) => Format::Json,
        Some(_) => {
            let why = "--json and --format ask for different forms; give one";
            return Err(Cause::Invalid.fault(why));
        }
    };
    let output = Output::open(args.output.file())?;
    let graph = args.graph.map(read_graph).transpose()?;
    let given = args.tree.map(read_tree).transpose()?;
    let circuit = graph.or_else(|| Some(given.as_ref()?.root().graph.clone())).unwrap_or_default();
    if args.all {
        if matches!(format, Format::Dot | Format::Svg) {
            return Err(Cause::Invalid.fault("--all gives a list, as text or JSON, not a drawing"));
        }
        let all = global.run(Decompose::new(&circuit))?;
        output.write(|out| match format {
            Format::Json => writeln!(out, "{}", serde_json::to_string(&all)?),
            _ => writeln!(out, "{all}"),
        })?;
        return Ok(Outcome::Done);
    }
    let mut job = PlanTree::new(&circuit);
    job.tree = given.as_ref();
    let tree = global.run(job)?;
    let text = with_progress(|report| {
        report("laying out the tree", 0, 0);
        match format {
            Format::Text => rigidity::tree_to_text(&tree),
            Format::Json => rigidity::tree_to_json(&tree),
            Format::Dot => rigidity::tree_to_dot(&tree),
            Format::Svg => rigidity::draw_tree(&tree),
        }
    });
    output.write(|out| out.write_all(text.as_bytes()))?;
    Ok(Outcome::Done)
}
