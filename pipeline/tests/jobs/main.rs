//! Every job under a context: its faults are typed, its bound holds, and it can be cancelled.

mod circuit;
mod eliminate;
mod expand;
mod localize;
mod readers;
mod solver;
mod specialize;

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use eliminant::base::{Cause, Context, Fault, Job};

/// The fault with which a job ends.
fn fault<J: Job>(cx: &Context, job: J) -> Fault {
    cx.run(job).err().expect("the job should fail")
}

/// The job asks at least `often` times whether to stop, and stops cleanly wherever it is told to.
/// How long it goes between questions is for the benchmark.
fn assert_cancellable<J: Job>(often: u64, job: impl Fn() -> J) {
    let one_thread = Context::default().with_threads(1).unwrap();
    let run = |stop_at| {
        let asked = AtomicU64::new(0);
        let cancel = || asked.fetch_add(1, Relaxed) >= stop_at;
        let outcome = one_thread.clone().with_cancel(&cancel).run(job());
        (outcome.map(drop).map_err(|fault| fault.cause()), asked.into_inner())
    };
    let (outcome, asked) = run(u64::MAX);
    assert_eq!(outcome, Ok(()));
    assert!(asked >= often, "it asked only {asked} times");
    for eighth in 0..8 {
        assert_eq!(run(asked * eighth / 8).0, Err(Cause::Cancelled), "at {eighth}/8");
    }
}
