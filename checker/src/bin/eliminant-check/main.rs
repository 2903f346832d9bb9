//! The command `eliminant-check`.

#![forbid(unsafe_code)]

mod expansion;
mod folder;
mod input;
mod outcome;

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use clap::Parser;
use eliminant_check::expansion::Part;
use eliminant_check::{Mode, available_memory, check_within};

use crate::outcome::{Outcome, Printer};

const AFTER_HELP: &str = "\
Examples:
  eliminant-check w5.cert                prove the claim of a certificate, exactly
  eliminant-check --fast --json *.cert   test many at random points, a JSON object a line
  eliminant-check - < w5.json            read standard input
  eliminant-check artifact/              check a whole folder: hashes, proofs, manifest
  eliminant-check w6/ --sample 20        recompute 20 random slices of an expansion

Exit status (of several files, the first of 1, 2, 3 that applies):
  0  every certificate is verified; with --shard or --sample, that part is right
  1  a certificate breaks a rule of the proof, or a folder's file is changed, missing or added
  2  bad usage, or a file that cannot be read as a certificate
  3  a certificate is past the checker's limits";

/// Checks certificates written by Eliminant, and says what they prove.
#[derive(Parser)]
#[command(name = "eliminant-check", version, after_help = AFTER_HELP)]
struct Arguments {
    /// Certificates, binary or JSON, or folders from `eliminant reproduce` or `expand`; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Test the large identities at random points, with a chance of error of at most 2^-100
    #[arg(long)]
    fast: bool,
    /// Print a JSON object for each file, one a line
    #[arg(long)]
    json: bool,
    /// Of each slice table, check only part K of N, from 0
    #[arg(long, value_name = "K/N", value_parser = expansion::shard, conflicts_with = "sample")]
    shard: Option<Part>,
    /// Of each slice table, check only K slices, drawn at random
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u64).range(1..))]
    sample: Option<u64>,
    /// The number of threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// The most memory to use, such as 500M or 4G [default: most of what is free]
    #[arg(long, value_name = "SIZE", value_parser = input::size)]
    max_memory: Option<u64>,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let part = arguments.shard.or(arguments.sample.map(Part::Sample));
    let has_parts = |path| expansion::is_expansion(path) || folder::is_artifact(path);
    if part.is_some()
        && let Some(other) = arguments.files.iter().find(|path| !has_parts(path))
    {
        let name = outcome::printable(&other.to_string_lossy());
        complain(&format!(
            "--shard and --sample are for an expansion's folder or an artifact, and {name} is neither"
        ));
        return ExitCode::from(2);
    }
    let threads = arguments.threads.map_or(0, usize::from);
    if let Err(error) = rayon::ThreadPoolBuilder::new().num_threads(threads).build_global() {
        complain(&format!("cannot start the threads: {error}; try fewer with --threads"));
        return ExitCode::from(3);
    }
    let mode = if arguments.fast { Mode::Fast } else { Mode::Exact };
    let memory = arguments.max_memory.unwrap_or_else(available_memory);
    let part = part.unwrap_or(Part::All);
    let mut printer = Printer { json: arguments.json, failures: Vec::new() };
    for (index, path) in arguments.files.iter().enumerate() {
        let is_folder = path != Path::new("-") && path.is_dir();
        let printed = match is_folder {
            true if expansion::is_expansion(path) => {
                expansion::print(path, part, expansion::check(path, part, memory), &mut printer)
            }
            true => folder::check(path, mode, part, memory, &mut printer),
            false => printer.print(check_file(path, mode, memory)),
        };
        if let Err(error) = printed {
            let closed = error.kind() == ErrorKind::BrokenPipe;
            if !closed {
                complain(&format!("cannot write the result: {error}"));
            }
            // Status 0 would vouch for files that were never looked at.
            let unfinished = !closed || is_folder || index + 1 < arguments.files.len();
            printer.failures.extend(unfinished.then_some(2));
            break;
        }
    }
    ExitCode::from(printer.failures.into_iter().min().unwrap_or(0))
}

fn check_file(path: &Path, mode: Mode, memory: u64) -> Outcome {
    let input = input::read(path, memory);
    let (kind, mode) = input.as_ref().map_or((None, mode), |(it, _)| outcome::kind(it, mode));
    let result = input.and_then(|(certificate, bytes)| {
        Ok(with_progress(|_| check_within(&certificate, mode, memory.saturating_sub(bytes)))?)
    });
    Outcome { file: path.to_string_lossy().into(), mode, kind, result }
}

/// On a terminal, counts the seconds that the work takes, from the first on, and the slices that
/// it reports done.
fn with_progress<T>(work: impl FnOnce(&(dyn Fn(usize, usize) + Sync)) -> T) -> T {
    let slices = &[0, 0].map(AtomicUsize::new);
    let work =
        || work(&|done, all| slices.iter().zip([done, all]).for_each(|(a, n)| a.store(n, Relaxed)));
    if !io::stderr().is_terminal() {
        return work();
    }
    let (working, done) = mpsc::channel::<()>();
    let count = move || {
        let mut seconds = 0;
        while done.recv_timeout(Duration::from_secs(1)) == Err(RecvTimeoutError::Timeout) {
            seconds += 1;
            let _ = match slices.each_ref().map(|n| n.load(Relaxed)) {
                [_, 0] => write!(io::stderr(), "\rchecking: {seconds} s"),
                [done, all] => {
                    write!(io::stderr(), "\rchecking: {seconds} s, {done} of {all} slices ")
                }
            };
        }
        if seconds > 0 {
            let _ = write!(io::stderr(), "\r{:56}\r", "");
        }
    };
    std::thread::scope(|scope| {
        let _ = std::thread::Builder::new().spawn_scoped(scope, count);
        let _working = working;
        work()
    })
}

fn complain(message: &str) {
    let _ = writeln!(io::stderr(), "eliminant-check: {message}");
}
