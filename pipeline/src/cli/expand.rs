//! `eliminant expand`.

use std::ffi::OsString;
use std::fmt::Display;
use std::io::{IsTerminal, stderr};
use std::path::{Path, PathBuf};

use eliminant::base::{Fault, Result};
use eliminant::circuit::{Expand, ExpandOnSlurm, ExpandSlice, Expanded, Gather, Portion};
use eliminant::rigidity::read_graph;

use super::options::flag;
use super::output::{Output, is_stdout, print, print_json, tell};
use super::{GRAPH_HELP, Global, Outcome};

/// Expand a circuit polynomial too large to hold, slice by slice, or print a part of it
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eliminant expand w6 -o w6 && eliminant-check w6 --sample 10
  eliminant expand w6 -o w6 --store --shard 0/4
  eliminant expand w6 -o w6 --slurm 8 --wait -- --time=30 --mem=2G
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

    /// Submit N shards to Slurm as a job array, and a last job that gathers them
    #[arg(long, value_name = "N", conflicts_with_all = ["shard", "gather"])]
    slurm: Option<u64>,

    /// With --slurm, return when the jobs have ended, and fail if slices are lacking
    #[arg(long, requires = "slurm", conflicts_with_all = ["shard", "gather", "slice"])]
    wait: bool,

    /// Expand nothing: write the table of what shards have done, or fail if slices are lacking
    #[arg(long, conflicts_with = "shard")]
    gather: bool,

    /// Print the terms that begin with these exponents, however many are given
    #[arg(long, value_name = "A,B,...", value_delimiter = ',')]
    #[arg(conflicts_with_all = ["store", "shard", "slurm", "gather"])]
    slice: Vec<u32>,

    /// With --slurm, options for sbatch; both jobs get them
    #[arg(last = true, value_name = "SBATCH-OPTIONS", requires = "slurm")]
    #[arg(conflicts_with_all = ["shard", "gather", "slice"])]
    sbatch: Vec<OsString>,

    #[arg(from_global)]
    threads: Option<u16>,

    #[arg(from_global)]
    max_memory: Option<u64>,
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
        job.announce = &|room| announce(room);
        let Some(shards) = self.slurm else {
            let expanded = if self.gather { global.run(Gather::new(job)) } else { global.run(job) };
            return report(&expanded?, &path, global);
        };
        let program = std::env::current_exe()
            .map_err(|why| Fault::io("cannot find this program, for the nodes to run", why))?;
        let mut job = ExpandOnSlurm::new(job, shards, &program, flag);
        job.announce = &|news: &str| announce(news);
        (job.wait, job.options) = (self.wait, &self.sbatch);
        (job.threads, job.max_memory) = (self.threads.map(usize::from), self.max_memory);
        let submitted = global.run(job)?;
        match &submitted.slurm {
            None => return report(&submitted.expanded, &path, global),
            Some(_) if global.json => print_json(&submitted)?,
            Some(jobs) => print(format_args!("{}\n{jobs}", submitted.expanded))?,
        }
        Ok(Outcome::Done)
    }
}

fn report(expanded: &Expanded, folder: &Path, global: &Global) -> Result<Outcome> {
    if global.json {
        print_json(expanded)?;
    } else {
        let next = match expanded.table_digest {
            Some(_) => "check it with eliminant-check",
            None => "the last shard to end writes the table",
        };
        print(format_args!("{expanded}\nwritten to           {}  ({next})", folder.display()))?;
    }
    Ok(Outcome::Done)
}

fn announce(news: impl Display) {
    // The progress bar may be on this line.
    let erase = if stderr().is_terminal() { "\r\x1b[2K" } else { "" };
    tell(format_args!("{erase}{news}"));
}
