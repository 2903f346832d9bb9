//! How long jobs go without looking for cancellation: `cargo bench --bench cancellation [NAME]`.

mod circuit;
mod eliminate;
mod localize;
mod readers;
mod solver;
mod specialize;

use std::sync::Mutex;
use std::time::{Duration, Instant};

use eliminant::base::{Context, Result};

/// How long a case runs before it is cancelled.
const PATIENCE: Duration = Duration::from_secs(5);

/// A name, and a job that takes long.
type Case = (&'static str, fn(&Context) -> Result<()>);

fn main() {
    let wanted = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    println!("| job | ran for, s | longest wait, s | ended |\n|---|---:|---:|---|");
    let rooms = [
        circuit::CASES,
        specialize::CASES,
        localize::CASES,
        eliminate::CASES,
        solver::CASES,
        readers::CASES,
    ];
    for (name, job) in rooms.concat() {
        if wanted.as_ref().is_some_and(|wanted| !name.contains(wanted)) {
            continue;
        }
        let start = Instant::now();
        // The time of the last question, and the longest time between two or after the last.
        let waits = Mutex::new((start, Duration::ZERO));
        let cancel = || {
            let (last, longest) = &mut *waits.lock().unwrap();
            *longest = last.elapsed().max(*longest);
            *last = Instant::now();
            start.elapsed() > PATIENCE
        };
        let outcome = job(&Context::default().with_cancel(&cancel));
        cancel();
        let [time, wait] = [start.elapsed(), waits.lock().unwrap().1].map(|t| t.as_secs_f64());
        let ended = outcome.map_or_else(|fault| format!("{:?}", fault.cause()), |()| "Done".into());
        println!("| {name} | {time:.1} | {wait:.2} | {ended} |");
    }
}
