//! A progress bar for jobs that turn out to be slow.

use std::io::IsTerminal;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

/// How long a job runs before the bar shows.
const PATIENCE: Duration = Duration::from_secs(1);
const FRAME: Duration = Duration::from_millis(100);

#[derive(Clone)]
struct Report {
    stage: String,
    done: u64,
    total: u64,
}

/// Runs a job that reports (stage, done, total), with a total of 0 if it is not known. If standard
/// error is a terminal, a bar shows there after a second, and is gone when this returns.
pub fn with_progress<T>(job: impl FnOnce(&(dyn Fn(&str, u64, u64) + Sync)) -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return job(&|_, _, _| {});
    }
    let latest = Mutex::new(Report { stage: "working".into(), done: 0, total: 0 });
    std::thread::scope(|scope| {
        // Dropping the sender, also on a panic, wakes the drawing thread at once.
        let (_running, finished) = mpsc::channel();
        // If no thread can be started, the job runs without a bar.
        let _ = std::thread::Builder::new().spawn_scoped(scope, || draw(&latest, finished));
        job(&|stage, done, total| {
            // A worker never waits for the bar.
            if let Ok(mut latest) = latest.try_lock() {
                stage.clone_into(&mut latest.stage);
                (latest.done, latest.total) = (done, total);
            }
        })
    })
}

fn draw(latest: &Mutex<Report>, finished: Receiver<()>) {
    let still_running = |wait| finished.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    if !still_running(PATIENCE) {
        return;
    }
    let [counted, uncounted] = [
        "{spinner} {elapsed:>3} [{bar:24}] {percent:>3}% {wide_msg}",
        "{spinner} {elapsed:>3} {wide_msg}",
    ]
    .map(|template| {
        let style = ProgressStyle::with_template(template);
        style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ")
    });
    let bar = ProgressBar::new(0).with_elapsed(PATIENCE);
    loop {
        let report = latest.lock().unwrap_or_else(PoisonError::into_inner).clone();
        bar.set_style(if report.total == 0 { uncounted.clone() } else { counted.clone() });
        bar.update(|state| {
            state.set_len(report.total);
            state.set_pos(report.done);
        });
        bar.set_message(report.stage);
        if !still_running(FRAME) {
            return bar.finish_and_clear();
        }
    }
}
