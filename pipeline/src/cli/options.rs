//! The options that every command takes.

use eliminant::{Error, Result, io};

const MAX_THREADS: i64 = 1024;

#[derive(clap::Args)]
#[command(next_help_heading = "Global options")]
pub struct Options {
    /// Print the result as one JSON object
    #[arg(long, global = true)]
    pub json: bool,

    /// Threads to use; the output does not depend on it [default: all cores]
    #[arg(long, global = true, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=MAX_THREADS))]
    threads: Option<u16>,

    /// Bound on a computation, such as 512M or 2G [default: most of what is free]
    #[arg(long, global = true, value_name = "SIZE", value_parser = io::parse_size)]
    max_memory: Option<u64>,
}

impl Options {
    /// The bound in bytes. The system is asked only now, since few commands need to know.
    pub fn max_memory(&self) -> u64 {
        self.max_memory.unwrap_or_else(io::available_memory)
    }

    /// Without `--threads`, rayon starts its pool itself when a job first needs it.
    pub(super) fn size_thread_pool(&self) -> Result<()> {
        let Some(threads) = self.threads else { return Ok(()) };
        rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global().map_err(|why| {
            Error::Limit(format!("cannot start {threads} threads ({why}); ask for fewer"))
        })
    }
}
