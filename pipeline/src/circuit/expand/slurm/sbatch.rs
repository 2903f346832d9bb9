//! Slurm's `sbatch`: its options, and a run of it.

use std::env;
use std::ffi::{OsStr, OsString};
use std::io::{BufRead, BufReader, ErrorKind, Read, Write};
use std::iter::repeat_n;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use crate::base::text::quote;
use crate::base::{Cause, Context, Fault, Message, Result, Setting, message};

/// How long a silent `sbatch` is left before the job asks whether to stop.
const PATIENCE: Duration = Duration::from_millis(100);

/// The variables that would undo our options, or pass for those of the new jobs when they are
/// submitted from within another.
const UNINHERITED: [&str; 6] = [
    "SBATCH_ARRAY_INX",
    "SBATCH_ERROR",
    "SBATCH_WAIT",
    "SLURM_ARRAY_TASK_ID",
    "SLURM_MEM_PER_CPU",
    "SLURM_MEM_PER_NODE",
];

/// A long option of `sbatch`.
pub(super) fn option(name: &str, value: impl AsRef<OsStr>) -> OsString {
    let mut option = OsString::from(format!("--{name}="));
    option.push(value);
    option
}

/// The pattern for a log in a folder. Slurm reads patterns in the folder's name too, also in that
/// of the working folder. After a backslash anywhere it reads none, so all jobs share one log.
pub(super) fn log(folder: &Path, pattern: &str) -> OsString {
    let bytes = folder.as_os_str().as_encoded_bytes();
    let (special, name) = if bytes.contains(&b'\\') { (b'\\', "slurm") } else { (b'%', pattern) };
    let doubled = bytes.iter().flat_map(|&byte| repeat_n(byte, 1 + usize::from(byte == special)));
    let mut log = os_string(doubled.collect());
    log.push(format!("/{name}.log"));
    log
}

#[cfg(unix)]
fn os_string(bytes: Vec<u8>) -> OsString {
    std::os::unix::ffi::OsStringExt::from_vec(bytes)
}

#[cfg(not(unix))]
fn os_string(bytes: Vec<u8>) -> OsString {
    String::from_utf8_lossy(&bytes).into_owned().into()
}

/// Asks for the processors and the memory that a task is told to use. The user's own options come
/// later and win, but Slurm refuses two ways of asking for memory.
pub(super) fn allocation(
    threads: Option<usize>,
    max_memory: Option<u64>,
    given: &[OsString],
) -> impl Iterator<Item = OsString> {
    let is_memory = |name: &str| name == "mem" || name.starts_with("mem-per-");
    let has_memory = given.iter().filter_map(|word| long_name(word.to_str()?)).any(is_memory);
    // The bound is on the work alone, and by default nine tenths of the whole.
    let whole = |bytes: u64| option("mem", format!("{}M", bytes.div_ceil(1 << 20) * 10 / 9 + 1));
    let cpus = threads.map(|threads| option("cpus-per-task", threads.to_string()));
    cpus.into_iter().chain(max_memory.filter(|_| !has_memory).map(whole))
}

fn long_name(word: &str) -> Option<&str> {
    word.strip_prefix("--")?.split('=').next()
}

/// Refuses options that would undo ours, or would submit something else.
pub(super) fn require_compatible(options: &[OsString]) -> Result<()> {
    let logs = || message!["the logs are kept in the folder of the expansion"];
    let script = || message!["the jobs have scripts of their own"];
    let number = || message!["the numbers of the jobs are needed"];
    let reserved: [(&str, Option<char>, Message); 8] = [
        ("array", Some('a'), message!["the number of tasks is given by ", Setting::Slurm]),
        ("wait", Some('W'), message!["give ", Setting::Wait, " before the options for sbatch"]),
        ("chdir", Some('D'), message!["the jobs run in the folder of the expansion"]),
        ("output", Some('o'), logs()),
        ("error", Some('e'), logs()),
        ("wrap", None, script()),
        ("quiet", Some('Q'), number()),
        ("test-only", None, number()),
    ];
    let mut may_be_value = false;
    for word in options.iter().map(|word| word.to_string_lossy()) {
        let (long, short) =
            (long_name(&word), word.strip_prefix('-').and_then(|s| s.chars().next()));
        // `sbatch` takes the start of a name for the name.
        let is_given = |(name, letter, _): &&(&str, Option<char>, Message)| match long {
            Some(start) => !start.is_empty() && name.starts_with(start),
            None => short.is_some() && short == *letter,
        };
        let is_script = short.is_none() && !may_be_value || long == Some("");
        let why = reserved.iter().find(is_given).map(|(.., why)| why.clone());
        if let Some(why) = why.or(is_script.then(script)) {
            let what = format!("{} cannot be passed on to sbatch: ", quote(&word));
            return Err(Cause::Invalid.fault(message![what, why]));
        }
        may_be_value = short.is_some() && !word.contains('=');
    }
    Ok(())
}

/// Refuses a program that is not there, without running it.
pub(super) fn require_program(program: &Path) -> Result<()> {
    let path = env::var_os("PATH").unwrap_or_default();
    let is_there = env::split_paths(&path).any(|folder| folder.join(program).is_file());
    if is_there || program.is_file() { Ok(()) } else { Err(missing(program)) }
}

fn missing(program: &Path) -> Fault {
    Cause::Io(ErrorKind::NotFound).fault(message![
        format!("cannot find {}, which submits jobs to Slurm; ", program.display()),
        "run this where you submit jobs, or use ",
        Setting::Shard,
        " with another scheduler"
    ])
}

/// Lines to follow a sentence.
pub(super) fn indented<'a>(lines: impl Iterator<Item = &'a String>) -> String {
    lines.map(|line| format!("\n  {line}")).collect()
}

enum Line {
    Output(String),
    Error(String),
}

/// A running `sbatch`. Dropping it ends it, and leaves its job alone.
pub(super) struct Sbatch {
    child: Child,
    lines: Receiver<Line>,
}

impl Sbatch {
    pub fn start(program: &Path, options: &[OsString], script: &[u8]) -> Result<Self> {
        let failed = |why: std::io::Error| match why.kind() {
            ErrorKind::NotFound => missing(program),
            _ => Fault::io(format!("cannot run {}", program.display()), why),
        };
        let mut command = Command::new(program);
        command.arg(["--", "parsable"].concat()).args(options);
        for name in UNINHERITED {
            command.env_remove(name);
        }
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let (sender, lines) = mpsc::channel();
        let mut sbatch = Self { child: command.spawn().map_err(failed)?, lines };
        let Child { stdin, stdout, stderr, .. } = &mut sbatch.child;
        relay(stdout.take(), Line::Output, sender.clone()).map_err(failed)?;
        relay(stderr.take(), Line::Error, sender).map_err(failed)?;
        // It may refuse without reading, and then says why.
        let _ = stdin.take().map(|mut stdin| stdin.write_all(script));
        Ok(sbatch)
    }

    /// The number of the job, and its cluster if it has named one.
    pub fn job(
        &mut self,
        what: &str,
        warn: &dyn Fn(&str),
        cx: &Context,
    ) -> Result<(u64, Option<String>)> {
        let mut said = Vec::new();
        cx.progress(&format!("submitting {what}"), 0, 0);
        while let Some(line) = self.next(cx, &mut || {})? {
            if let Line::Output(line) = &line
                && let Some(job) = parse_job(line)
            {
                said.iter().for_each(|line: &String| warn(line));
                return Ok(job);
            }
            let (Line::Output(line) | Line::Error(line)) = line;
            // While the queue is full, it says so and tries again.
            cx.progress(&line, 0, 0);
            said.push(line);
        }
        let status = self.child.wait().map_err(|why| Fault::io("cannot wait for sbatch", why))?;
        let why = match status.success() {
            true => format!("sbatch gave no number for {what}, which may be queued all the same"),
            false => format!("sbatch refused {what} ({status})"),
        };
        Err(Cause::Io(ErrorKind::Other).fault(format!("{why}{}", indented(said.iter()))))
    }

    /// Waits for its end, and returns what else it has said. Its status is no news: the job is
    /// queued, and what that has done is in the folder.
    pub fn end(mut self, cx: &Context, mut meanwhile: impl FnMut()) -> Result<Vec<String>> {
        let mut said = Vec::new();
        while let Some(Line::Output(line) | Line::Error(line)) = self.next(cx, &mut meanwhile)? {
            said.push(line);
        }
        let _ = self.child.wait();
        Ok(said)
    }

    fn next(&self, cx: &Context, meanwhile: &mut dyn FnMut()) -> Result<Option<Line>> {
        loop {
            match self.lines.recv_timeout(PATIENCE) {
                Err(RecvTimeoutError::Timeout) => cx.checkpoint().map(|()| meanwhile())?,
                line => return Ok(line.ok()),
            }
        }
    }
}

impl Drop for Sbatch {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

/// `12` or `12;cluster`, or the sentence that a site's wrapper may print instead.
fn parse_job(line: &str) -> Option<(u64, Option<String>)> {
    let line = line.strip_prefix("Submitted batch job ").unwrap_or(line);
    let parts = line.split_once(';').or(line.split_once(" on cluster "));
    let (number, cluster) = parts.map_or((line, None), |(n, cluster)| (n, Some(cluster.into())));
    Some((number.parse().ok()?, cluster))
}

/// The thread is not joined: a child of `sbatch` may hold the pipe open.
fn relay(
    pipe: Option<impl Read + Send + 'static>,
    kind: fn(String) -> Line,
    sender: Sender<Line>,
) -> std::io::Result<()> {
    let lines = pipe.into_iter().flat_map(|pipe| BufReader::new(pipe).split(b'\n'));
    let relay = move || {
        let lines = lines.map_while(Result::ok);
        let lines = lines.map(|line| String::from_utf8_lossy(&line).trim().to_owned());
        lines.filter(|line| !line.is_empty()).try_for_each(|line| sender.send(kind(line)))
    };
    thread::Builder::new().spawn(relay).map(drop)
}
