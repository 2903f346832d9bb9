//! The two programs, run as a user would. One module a topic, in one binary to save linking.

mod certificates;
mod compute;
mod export;
mod graphs;
mod info;
mod install;
mod published;
mod reproduce;
mod shell;
mod specialize;
mod trees;
mod verify;
