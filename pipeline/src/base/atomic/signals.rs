//! Puts off Ctrl-C for the moment in which a finished file has a temporary name.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Mutex, PoisonError};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

static WANTED: AtomicBool = AtomicBool::new(false);
static GATE: Mutex<Option<Gate>> = Mutex::new(None);

/// Lets [`AtomicFile::commit`](super::AtomicFile::commit) put off SIGINT and SIGTERM while a
/// finished file has a temporary name. Otherwise they end the process as usual.
///
/// Call this only from a program that has no handlers of its own for those signals.
pub fn defer_signals_during_commits() {
    WANTED.store(true, SeqCst);
}

struct Gate {
    open: Arc<AtomicBool>,
    waiting: Arc<AtomicUsize>,
}

impl Gate {
    fn install() -> Self {
        let gate = Self { open: Arc::new(AtomicBool::new(true)), waiting: Arc::default() };
        for signal in [SIGINT, SIGTERM] {
            // Without a handler the file is still whole, so a failure here need not stop the write.
            let _ = flag::register_conditional_default(signal, gate.open.clone())
                .and_then(|_| flag::register_usize(signal, gate.waiting.clone(), signal as usize));
        }
        gate
    }
}

/// Runs a step to its end, and then obeys a signal that came meanwhile.
pub(super) fn uninterrupted<T>(step: impl FnOnce() -> T) -> T {
    if !WANTED.load(SeqCst) {
        return step();
    }
    let mut gate = GATE.lock().unwrap_or_else(PoisonError::into_inner);
    let gate = gate.get_or_insert_with(Gate::install);
    gate.open.store(false, SeqCst);
    let outcome = step();
    gate.open.store(true, SeqCst);
    if let signal @ 1.. = gate.waiting.load(SeqCst) {
        let _ = low_level::emulate_default_handler(signal as i32);
    }
    outcome
}
