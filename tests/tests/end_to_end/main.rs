//! The two programs, run as a user would. One module a topic, in one binary to save linking.

mod graphs;
mod info;
mod shell;
mod trees;
