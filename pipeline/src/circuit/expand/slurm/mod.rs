//! An expansion on a cluster: its shards as a job array of Slurm, and a last job that gathers them.

mod sbatch;
mod script;

use std::ffi::OsString;
use std::fmt;
use std::io::ErrorKind;
use std::path::Path;
use std::time::{Duration, Instant};

use serde::Serialize;

use self::sbatch::{Sbatch, option};
use self::script::{DONE, Script};
use super::folder::{count_records, create, read_up_to};
use super::gather::Survey;
use super::slices::{Expand, Expanded};
use crate::base::text::counted;
use crate::base::{CasName, Cause, Context, Fault, Job, Place, Result, Setting, message};

const LOGS: &str = "logs";

/// No more of a log is read.
const LOG_BYTES: u64 = 1 << 20;

/// So many tasks that failed are named.
const NAMED_TASKS: usize = 3;

/// How often the folder is looked at during the wait. Its disk may serve a whole cluster.
const GLANCE: Duration = Duration::from_secs(5);

/// Submits what a folder lacks to Slurm: shards as a job array, and a job that gathers them once
/// all have ended, well or not. Cancelling this job ends only the wait, and leaves those to Slurm.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct ExpandOnSlurm<'a> {
    /// The expansion, in a folder that the nodes see under the same path. Its portion is ignored.
    pub expand: Expand<'a>,
    /// The number of tasks. No more are submitted than there are slices.
    pub shards: u64,
    /// The `eliminant` that the nodes run, by its absolute path.
    pub program: &'a Path,
    /// How that program's command line spells a setting.
    pub spelling: fn(Setting) -> String,
    /// Whether to wait for the jobs, and fail unless they have finished the folder.
    pub wait: bool,
    /// The threads of a task. By default it has one for each processor that Slurm gives it.
    pub threads: Option<usize>,
    /// The bound on a task, in bytes. By default it is most of what Slurm gives it.
    pub max_memory: Option<u64>,
    /// The program that submits. By default it is the `sbatch` on the path.
    pub sbatch: &'a Path,
    /// Its options, for both jobs.
    pub options: &'a [OsString],
    /// Hears of each job as soon as Slurm has it, and what `sbatch` warns of.
    pub announce: &'a (dyn Fn(&str) + Sync),
}

/// What [`ExpandOnSlurm`] has left.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Submitted {
    /// What the folder holds so far.
    #[serde(flatten)]
    pub expanded: Expanded,
    /// The jobs that are to finish it. There are none if it is finished.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub slurm: Option<SlurmJobs>,
}

/// The two jobs of an expansion.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SlurmJobs {
    /// Slurm's number for the job array.
    pub array: u64,
    /// The number of its tasks.
    pub shards: u64,
    /// Slurm's number for the gathering job.
    pub gather: u64,
    /// The folder of their logs.
    pub logs: String,
}

impl<'a> ExpandOnSlurm<'a> {
    /// The job that submits, and does not wait.
    pub fn new(
        expand: Expand<'a>,
        shards: u64,
        program: &'a Path,
        spelling: fn(Setting) -> String,
    ) -> Self {
        Self {
            expand,
            shards,
            program,
            spelling,
            wait: false,
            threads: None,
            max_memory: None,
            sbatch: Path::new("sbatch"),
            options: &[],
            announce: &|_| {},
        }
    }

    /// What both jobs run, but for the last setting.
    fn script(&self, folder: &Path, cx: &Context) -> Script {
        let mut script = Script::new(&folder.join(LOGS), self.program, self.spelling);
        script.push("expand");
        script.push(self.expand.circuit.to_string());
        script.set(Setting::Output, folder);
        if self.expand.store {
            script.switch(Setting::Store);
        }
        if cx.cas_name == CasName::Symbolica {
            script.set(Setting::Cas, "symbolica");
        }
        script.limit(self.threads, self.max_memory);
        script
    }

    /// Submits both jobs, and returns them with what `sbatch` said during the wait.
    fn submit(&self, survey: &Survey, cx: &Context) -> Result<(SlurmJobs, Vec<String>)> {
        let before = count_records(self.expand.folder);
        let slices = survey.lacking.max(before + survey.expanded.slices_left);
        let (shards, logs) = (self.shards.min(slices), self.expand.folder.join(LOGS));
        create(&logs)?;
        let folder = self.expand.folder.canonicalize().map_err(|why| {
            Fault::io(format!("cannot find the folder {}", self.expand.folder.display()), why)
        })?;
        let script = self.script(&folder, cx);
        let start = |name: &str, log: &str, own: Vec<OsString>, script: &[u8]| {
            let mut options = vec![option("job-name", name)];
            options.extend(sbatch::allocation(self.threads, self.max_memory, self.options));
            options.extend_from_slice(self.options);
            options.extend([option("open-mode", "append"), option("chdir", &folder)]);
            options.push(option("output", sbatch::log(&folder.join(LOGS), log)));
            options.extend(own);
            Sbatch::start(self.sbatch, &options, script)
        };

        let tasks = option("array", format!("0-{}", shards - 1));
        let mut sbatch = start("eliminant", "%A_%a", vec![tasks], &script.shard(shards))?;
        let (array, cluster) = sbatch.job("the job array", self.announce, cx)?;
        (self.announce)(&format!(
            "submitted the job array {array}, of {}",
            counted(shards, "shard")
        ));
        sbatch.end(cx, || {})?.iter().for_each(|line| (self.announce)(line));

        // After `afterok`, it would be pending for ever once a task had failed.
        let mut own = vec![option("dependency", format!("afterany:{array}"))];
        own.extend(cluster.map(|cluster| option("clusters", cluster)));
        own.extend(self.wait.then(|| "-W".into()));
        let second = start("eliminant-gather", "%j", own, &script.gather())
            .and_then(|mut it| Ok((it.job("the gathering job", self.announce, cx)?.0, it)));
        let (gather, sbatch) = second.map_err(|fault| {
            fault.cause().fault(message![
                fault.message(),
                format!("\nThe job array {array} goes on, unless you run `scancel {array}`. "),
                "When it has ended, ",
                Setting::Gather,
                " in place of ",
                Setting::Slurm,
                " says whether the folder is finished."
            ])
        })?;
        (self.announce)(&format!("submitted the gathering job {gather}"));
        let logs = logs.display().to_string();
        if self.wait {
            (self.announce)(&format!(
                "waiting, with logs in {logs}; Ctrl-C ends the wait, and `scancel {array} {gather}` \
                 the jobs"
            ));
        }
        let mut last = None::<Instant>;
        let said = sbatch.end(cx, || {
            if self.wait && last.is_none_or(|last| last.elapsed() >= GLANCE) {
                let total = survey.expanded.slices_left;
                let done = count_records(&folder).saturating_sub(before).min(total);
                cx.progress("waiting for Slurm", done, total);
                last = Some(Instant::now());
            }
        })?;
        Ok((SlurmJobs { array, shards, gather, logs }, said))
    }

    /// Why the folder is not finished, as far as the logs tell.
    fn unfinished(&self, survey: &Survey, jobs: &SlurmJobs, said: &[String]) -> Fault {
        let SlurmJobs { array, shards, gather, logs } = jobs;
        let trouble = |task| {
            let log = self.expand.folder.join(LOGS).join(format!("{array}_{task}.log"));
            let Ok(Some(log)) = read_up_to(&log, LOG_BYTES) else {
                return Some(format!("task {task} has left no log"));
            };
            let log = String::from_utf8_lossy(&log);
            let words = log.lines().rfind(|line| line.contains("error")).or(log.lines().last());
            let words = words.map(|words| format!(": {words}")).unwrap_or_default();
            log.lines()
                .all(|line| line != DONE)
                .then(|| format!("task {task} did not finish{words}"))
        };
        let troubles: Vec<_> = (0..*shards).filter_map(trouble).collect();
        let more =
            troubles.len().checked_sub(NAMED_TASKS + 1).map(|n| format!("and {} more", n + 1));
        let lines = said.iter().chain(troubles.iter().take(NAMED_TASKS)).chain(&more);
        let why = format!(
            "the wait for job {gather} has ended, and {}{}\nThe logs are in {logs}. Once the job \
             array {array} has left the queue, the same command does what is lacking.",
            survey.lack(),
            sbatch::indented(lines)
        );
        Cause::Io(ErrorKind::Other).fault(why).about(Place::input(self.expand.folder.display()))
    }
}

impl Job for ExpandOnSlurm<'_> {
    type Output = Submitted;

    fn work(self, cx: &Context) -> Result<Submitted> {
        if self.shards == 0 {
            let fault = Cause::Invalid.fault("there must be at least one shard");
            return Err(fault.at(Place::Setting(Setting::Slurm)));
        }
        sbatch::require_compatible(self.options)?;
        // A folder that is there may be finished, and need no Slurm.
        if !self.expand.folder.exists() {
            sbatch::require_program(self.sbatch)?;
        }
        let survey = Survey::of(self.expand, cx)?;
        if survey.lacking == 0 {
            (self.announce)("the folder is finished, so nothing was submitted");
            return Ok(Submitted { expanded: survey.expanded, slurm: None });
        }
        let (jobs, said) = self.submit(&survey, cx)?;
        let expanded = if self.wait {
            // Listing the records makes NFS forget that they were missing.
            count_records(self.expand.folder);
            match Survey::of(self.expand, cx)? {
                Survey { lacking: 0, expanded, .. } => expanded,
                survey => return Err(self.unfinished(&survey, &jobs, &said)),
            }
        } else {
            survey.expanded
        };
        said.iter().for_each(|line| (self.announce)(line));
        Ok(Submitted { expanded, slurm: (!self.wait).then_some(jobs) })
    }
}

impl fmt::Display for SlurmJobs {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "job array            {}  ({})", self.array, counted(self.shards, "shard"))?;
        writeln!(f, "gathering job        {}  (it fails if slices are lacking)", self.gather)?;
        write!(f, "logs                 {}", self.logs)
    }
}
