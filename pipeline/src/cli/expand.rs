//! `eliminant expand`.

use std::io::{IsTerminal, stderr};
use std::path::PathBuf;

use eliminant::base::Result;
use eliminant::circuit::{Expand, ExpandSlice, Portion, Room};
use eliminant::rigidity::read_graph;

use super::output::{Output, is_stdout, print, print_json, tell};
use super::{GRAPH_HELP, Global, Outcome};

/// Expand a circuit polynomial too large to hold, slice by slice, or print a part of it
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eliminant expand w6 -o w6 && eliminant-check w6 --sample 10
  eliminant expand w6 -o w6 --store --shard 0/4
  eliminant expand w6 --slice 8,4,2,0,1

Run it again to resume: slices that are done are kept.")]
pub struct Args {
    #[arg(help = GRAPH_HELP)]
    graph: String,

    /// The folder to write: new, or left by an earlier run. With --slice, a file
    #[arg(short, long, value_name = "DIR", required_unless_present = "slice")]
    output: Option<PathBuf>,

    /// Keep the terms too, not only their hashes
    #[arg(long)]
    store: bool,

    /// Only part K of N, from 0; any number may run at once on one folder
    #[arg(long, value_name = "K/N", value_parser = shard)]
    shard: Option<Portion>,

    /// Print the terms that begin with these exponents, however many are given
    #[arg(long, value_name = "A,B,...", value_delimiter = ',')]
    #[arg(conflicts_with_all = ["store", "shard"])]
    slice: Vec<u32>,
}

fn shard(text: &str) -> Result<Portion, &'static str> {
    let numbers = text.split_once('/').and_then(|(k, n)| k.parse().ok().zip(n.parse().ok()));
    let (index, count) = numbers.ok_or("write it as K/N, such as 0/4")?;
    if index < count { Ok(Portion::Shard { index, count }) } else { Err("K runs from 0 to N - 1") }
}

impl Args {
    pub fn run(self, global: &Global) -> Result<Outcome> {
        let (graph, path) = (read_graph(&self.graph)?, self.output.unwrap_or("-".into()));
        if !self.slice.is_empty() {
            if global.json && is_stdout(Some(&path), false)? {
                let clash = "--slice and --json both write to standard output; add -o FILE";
                return Err(eliminant::base::Cause::Invalid.fault(clash));
            }
            let job = ExpandSlice::new(&graph, &self.slice, Output::open(Some(&path))?);
            let sliced = global.run(job)?;
            if global.json {
                print_json(&sliced)?;
            }
            return Ok(Outcome::Done);
        }
        let mut job = Expand::new(&graph, &path);
        (job.store, job.portion) = (self.store, self.shard.unwrap_or_default());
        job.announce = &announce;
        let expanded = global.run(job)?;
        if global.json {
            print_json(&expanded)?;
        } else {
            let next = match expanded.table_digest {
                Some(_) => "check it with eliminant-check",
                None => "the last shard to end writes the table",
            };
            print(format_args!("{expanded}\nwritten to           {}  ({next})", path.display()))?;
        }
        Ok(Outcome::Done)
    }
}

fn announce(room: Room) {
    // The progress bar may be on this line.
    let erase = if stderr().is_terminal() { "\r\x1b[2K" } else { "" };
    tell(format_args!("{erase}{room}"));
}
