//! `eliminant tree`

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use eliminant::base::{Cause, Result};
use eliminant::{circuit, io, rigidity};

use super::output::Output;
use super::progress::with_progress;
use super::{GRAPH_HELP, Global, Outcome, decompositions};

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

    /// The form of the output [default: by the extension of the output file, else text]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,

    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Text,
    Json,
    #[value(alias = "gv")]
    Dot,
    Svg,
}

pub fn run(args: Args, options: &Global) -> Result<Outcome> {
    let format = format(&args, options)?;
    let output = Output::open(args.output.as_deref())?;
    let graph = args.graph.map(io::read_graph).transpose()?;
    if args.all {
        return list_decompositions(&graph.unwrap_or_default(), format, output);
    }
    let tree = match &args.tree {
        Some(path) => io::read_tree(path)?,
        None => {
            let graph = graph.clone().unwrap_or_default();
            with_progress(|report| {
                report("choosing a tree", 0, 0);
                circuit::plan(&graph)
            })?
        }
    };
    let root = &tree.root().graph;
    if let Some(graph) = graph.filter(|graph| graph != root) {
        return Err(Cause::Invalid.fault(format!("the tree's root is {root}, not {graph}")));
    }
    let text = with_progress(|report| {
        report("laying out the tree", 0, 0);
        match format {
            Format::Text => io::tree_to_text(&tree),
            Format::Json => io::tree_to_json(&tree),
            Format::Dot => io::tree_to_dot(&tree),
            Format::Svg => io::svg::draw_tree(&tree),
        }
    });
    output.write(|out| out.write_all(text.as_bytes()))?;
    Ok(Outcome::Done)
}

fn list_decompositions(graph: &rigidity::Graph, format: Format, output: Output) -> Result<Outcome> {
    let write = match format {
        Format::Text => decompositions::write_text,
        Format::Json => decompositions::write_json,
        Format::Dot | Format::Svg => {
            return Err(Cause::Invalid.fault("--all gives a list, as text or JSON, not a drawing"));
        }
    };
    let all = with_progress(|report| {
        report("finding the degrees", 0, 0);
        circuit::ranked_decompositions(graph)
    })?;
    output.write(|out| write(out, graph, &all))?;
    Ok(Outcome::Done)
}

fn format(args: &Args, options: &Global) -> Result<Format> {
    let extension = args.output.as_deref().and_then(Path::extension).unwrap_or_default();
    let extension = extension.to_string_lossy().to_lowercase();
    match args.format {
        Some(format) if options.json && format != Format::Json => {
            Err(Cause::Invalid.fault("--json and --format ask for different forms; give one"))
        }
        Some(format) => Ok(format),
        None if options.json => Ok(Format::Json),
        None if matches!(&*extension, "pdf" | "png" | "eps" | "jpg") => Err(Cause::Invalid.fault(format!(
            "cannot write a .{extension} file; write an .svg and convert it, as with rsvg-convert"
        ))),
        None => Ok(Format::from_str(&extension, true).unwrap_or(Format::Text)),
    }
}
