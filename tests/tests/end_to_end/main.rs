//! The two programs, run as a user would. One module a topic, in one binary to save linking.

mod graphs;
mod shell;
mod trees;
