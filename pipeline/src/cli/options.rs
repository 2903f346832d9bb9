//! The options that every command takes.

use clap::builder::{EnumValueParser, TypedValueParser};
use eliminant::base::{CasName, Context, Job, Result, Setting, parse_size};

use super::progress::with_progress;

const MAX_THREADS: i64 = 1024;

#[derive(clap::Args)]
#[command(next_help_heading = "Global options")]
pub struct Options {
    /// Print the result as one JSON object
    #[arg(long, global = true)]
    json: bool,

    /// Threads to use; the output does not depend on it [default: all cores]
    #[arg(long, global = true, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=MAX_THREADS))]
    threads: Option<u16>,

    /// Bound on a computation, such as 512M or 2G [default: most of what is free]
    #[arg(long, global = true, value_name = "SIZE", value_parser = parse_size)]
    max_memory: Option<u64>,

    /// The computer algebra system; the output does not depend on it
    #[arg(long, global = true, value_name = "NAME", default_value = "flint", ignore_case = true)]
    #[arg(value_parser = EnumValueParser::<System>::new().try_map(System::built_in))]
    cas: CasName,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum System {
    Flint,
    Symbolica,
}

impl System {
    /// Refuses a system that this build lacks, also for a command that would not have called it.
    fn built_in(self) -> Result<CasName, &'static str> {
        match self {
            Self::Flint => Ok(CasName::Flint),
            Self::Symbolica if cfg!(feature = "symbolica") => Ok(CasName::Symbolica),
            Self::Symbolica => Err("this eliminant was built without Symbolica; build it with \
                 `cargo build --release --features symbolica` (`cargo install` takes the same \
                 flag), and set SYMBOLICA_LICENSE to your licence key"),
        }
    }
}

impl Options {
    /// Starts the threads.
    pub fn start(self) -> Result<Global> {
        let mut cx = Context::default().with_cas(self.cas).with_spelling(flag);
        if let Some(bytes) = self.max_memory {
            cx = cx.with_max_memory(bytes);
        }
        let cx = cx.with_threads_from_here(self.threads.map_or(0, usize::from))?;
        Ok(Global { json: self.json, cx })
    }
}

/// What every command is given.
pub struct Global {
    pub json: bool,
    pub cx: Context<'static>,
}

impl Global {
    /// Runs a job, with a progress bar if it turns out to be slow.
    pub fn run<J: Job>(&self, job: J) -> Result<J::Output> {
        with_progress(|progress| self.cx.clone().with_progress(progress).run(job))
    }
}

/// A setting as the command line spells it.
pub fn flag(setting: Setting) -> String {
    format!("--{}", setting.name().replace('_', "-"))
}
