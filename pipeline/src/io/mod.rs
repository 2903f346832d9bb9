//! Reading and writing what users have and want.

mod atomic;
mod graph;
mod memory;
pub mod text;

pub use atomic::{AtomicFile, defer_signals_during_commits};
pub use graph::{parse_graph, read_graph, to_graph6};
pub use memory::{available_memory, parse_size};
