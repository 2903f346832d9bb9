//! The options that every command takes.

use clap::builder::{EnumValueParser, TypedValueParser};
use eliminant::algebra::{Cas, Flint};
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

    /// The computer algebra system; the output does not depend on it
    #[arg(long, global = true, value_name = "NAME", default_value = "flint", ignore_case = true)]
    #[arg(value_parser = EnumValueParser::<System>::new().try_map(System::built_in))]
    cas: System,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum System {
    Flint,
    Symbolica,
}

impl System {
    /// Refuses a system that this build lacks, also for a command that would not have called it.
    fn built_in(self) -> Result<Self> {
        if cfg!(feature = "symbolica") { Ok(self) } else { self.open().map(|_| self) }
    }

    fn open(self) -> Result<&'static dyn Cas> {
        match self {
            Self::Flint => Ok(&Flint),
            #[cfg(feature = "symbolica")]
            Self::Symbolica => Ok(eliminant::algebra::Symbolica::licensed()?),
            #[cfg(not(feature = "symbolica"))]
            Self::Symbolica => Err(Error::Input(
                "this eliminant was built without Symbolica; build it with \
                 `cargo build --release --features symbolica` (`cargo install` takes the same \
                 flag), and set SYMBOLICA_LICENSE to your licence key"
                    .into(),
            )),
        }
    }
}

impl Options {
    /// The computer algebra system. For Symbolica, this is where the licence key is asked for.
    pub fn cas(&self) -> Result<&'static dyn Cas> {
        self.cas.open()
    }

    /// The bound in bytes. The system is asked only now, since few commands need to know.
    pub fn max_memory(&self) -> u64 {
        self.max_memory.unwrap_or_else(io::available_memory)
    }

    /// The main thread joins the pool, so that it works instead of waiting for another to wake up.
    pub(super) fn size_thread_pool(&self) -> Result<()> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from));
        pool.use_current_thread().build_global().map_err(|why| {
            Error::Limit(format!("cannot start the threads ({why}); ask for fewer with --threads"))
        })
    }
}
