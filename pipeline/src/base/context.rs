//! The one way to run a job.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};

use eliminant_kernels::Budget;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::memory::available_memory;
use super::{Cause, Message, Result, Setting, bytes_in_words, message};

/// A question with its arguments, for [`Context::run`] to answer.
pub trait Job: Send {
    /// The answer. It serialises to what the command prints under its JSON option.
    type Output: serde::Serialize + Send;

    /// The work itself, on the threads of the caller.
    #[doc(hidden)]
    fn work(self, cx: &Context) -> Result<Self::Output>;
}

/// A computer algebra system. No result depends on the choice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CasName {
    /// FLINT.
    #[default]
    Flint,
    /// Symbolica, which needs the cargo feature `symbolica` and a licence key.
    Symbolica,
}

/// What a job may use, and whom it tells: threads, memory, the CAS, progress and cancellation.
/// It can serve many jobs, from several threads at once.
///
/// ```
/// use eliminant::base::Context;
///
/// let cx = Context::default().with_threads(2)?.with_max_memory(1 << 30);
/// assert_eq!(cx.max_memory(), 1 << 30);
/// # Ok::<(), eliminant::base::Fault>(())
/// ```
#[derive(Clone)]
pub struct Context<'a> {
    pool: Option<Arc<ThreadPool>>,
    /// The system is asked only when a job needs to know.
    max_memory: OnceLock<u64>,
    pub(crate) cas_name: CasName,
    progress: &'a (dyn Fn(&str, u64, u64) + Sync),
    cancel: &'a (dyn Fn() -> bool + Sync),
    spelling: fn(Setting) -> String,
}

/// The threads of the current rayon pool, most of the free memory and FLINT, with nobody listening.
impl Default for Context<'_> {
    fn default() -> Self {
        Self {
            pool: None,
            max_memory: OnceLock::new(),
            cas_name: CasName::Flint,
            progress: &|_, _, _| {},
            cancel: &|| false,
            spelling: Setting::quoted,
        }
    }
}

impl<'a> Context<'a> {
    /// Starts threads of its own; 0 is one for each core. No result depends on their number.
    pub fn with_threads(self, count: usize) -> Result<Self> {
        self.with_pool(ThreadPoolBuilder::new().num_threads(count))
    }

    /// As [`with_threads`](Self::with_threads), but this thread is one of them for the rest of its
    /// life, so that it works instead of waiting for another to wake up. For a program's `main`.
    pub fn with_threads_from_here(self, count: usize) -> Result<Self> {
        self.with_pool(ThreadPoolBuilder::new().num_threads(count).use_current_thread())
    }

    fn with_pool(self, builder: ThreadPoolBuilder) -> Result<Self> {
        let pool = builder.build().map_err(|why| {
            let why = format!("cannot start the threads ({why}); ask for fewer with ");
            Cause::Size.fault(message![why, Setting::Threads])
        })?;
        Ok(Self { pool: Some(Arc::new(pool)), ..self })
    }

    /// Bounds each job to this many bytes.
    pub fn with_max_memory(self, bytes: u64) -> Self {
        Self { max_memory: bytes.into(), ..self }
    }

    /// Chooses the computer algebra system. It is loaded when a job first needs it.
    pub fn with_cas(self, cas_name: CasName) -> Self {
        Self { cas_name, ..self }
    }

    /// `progress` hears the stage, how much of it is done and of how much (0 if that is not known).
    pub fn with_progress(self, progress: &'a (dyn Fn(&str, u64, u64) + Sync)) -> Self {
        Self { progress, ..self }
    }

    /// `cancel` is asked often and from any thread, so it should be cheap. Once it has said yes,
    /// the job ends with [`Cause::Cancelled`]. A call to the CAS is not interrupted.
    pub fn with_cancel(self, cancel: &'a (dyn Fn() -> bool + Sync)) -> Self {
        Self { cancel, ..self }
    }

    /// How the notes in results spell a setting. By default it is its name, in backticks.
    pub fn with_spelling(self, spelling: fn(Setting) -> String) -> Self {
        Self { spelling, ..self }
    }

    /// Runs a job.
    pub fn run<J: Job>(&self, job: J) -> Result<J::Output> {
        let stopped = AtomicBool::new(false);
        let cancel = || {
            if !stopped.load(Relaxed) && (self.cancel)() {
                stopped.store(true, Relaxed);
            }
            stopped.load(Relaxed)
        };
        let cx = self.clone().with_cancel(&cancel);
        cx.checkpoint()?;
        let outcome = self.install(|| job.work(&cx));
        // A loop that cannot fail just ends early, and what is made of it must not get out.
        if stopped.load(Relaxed) {
            cx.checkpoint()?;
        }
        outcome
    }

    /// The bound on a job, in bytes.
    pub fn max_memory(&self) -> u64 {
        *self.max_memory.get_or_init(available_memory)
    }

    /// A message with its settings in this context's spelling.
    pub fn spell(&self, message: impl Into<Message>) -> String {
        message.into().spell(self.spelling)
    }

    /// Tells whoever listens how far a stage is.
    pub fn progress(&self, stage: &str, done: u64, total: u64) {
        (self.progress)(stage, done, total);
    }

    /// Does some work on this context's threads.
    pub(crate) fn install<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        match &self.pool {
            Some(pool) => pool.install(work),
            None => work(),
        }
    }

    /// Refuses `what` if it needs more bytes than the bound.
    pub(crate) fn require_room(&self, what: &str, bytes: u64) -> Result<()> {
        // So little is always free, and asking the system would slow a small job.
        if bytes < 1 << 20 && self.max_memory.get().is_none() || bytes <= self.max_memory() {
            return Ok(());
        }
        let [needed, limit] = [bytes, self.max_memory()].map(|bytes| bytes_in_words(bytes as f64));
        let why = format!("{what} needs {needed} or more, and the limit is {limit}; raise ");
        Err(Cause::Memory.fault(message![why, Setting::MaxMemory]))
    }

    /// Whether the job should stop. Within [`run`](Self::run), a yes is final.
    pub(crate) fn is_cancelled(&self) -> bool {
        (self.cancel)()
    }

    /// The bound and the cancellation, for a kernel. After an obstacle that has a slower way round
    /// it, pass a [`checkpoint`](Self::checkpoint) before taking that.
    pub(crate) fn budget<'b>(&'b self, progress: &'b (dyn Fn(u64, u64) + Sync)) -> Budget<'b> {
        Budget::new(self.max_memory(), progress).with_cancel(self.cancel)
    }

    /// Every long loop passes here, several times a second at least.
    pub(crate) fn checkpoint(&self) -> Result<()> {
        if self.is_cancelled() { Err(Cause::Cancelled.fault("cancelled")) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicU32;

    use super::*;

    impl Job for fn(&Context) -> usize {
        type Output = usize;

        fn work(self, cx: &Context) -> Result<usize> {
            Ok(self(cx))
        }
    }

    #[test]
    fn a_job_runs_on_the_threads_of_its_context() {
        let count: fn(&Context) -> usize = |_| rayon::current_num_threads();
        assert_eq!(Context::default().with_threads(3).unwrap().run(count).unwrap(), 3);
    }

    #[test]
    fn what_a_cancelled_loop_leaves_is_no_result() {
        let cut: fn(&Context) -> usize = |cx| (0..9).filter(|_| !cx.is_cancelled()).count();
        let asked = AtomicU32::new(0);
        let only_once = || asked.fetch_add(1, Relaxed) == 4;
        let cx = Context::default().with_cancel(&only_once);
        assert_eq!(cx.run(cut).unwrap_err().cause(), Cause::Cancelled);
        assert_eq!(cx.run(cut).unwrap(), 9);
    }
}
