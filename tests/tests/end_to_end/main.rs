//! The two programs, run as a user would. One module a topic, in one binary to save linking.

mod certificates;
mod compute;
mod distance;
mod eliminate;
mod eliminate_random;
mod expand;
mod export;
mod graphs;
mod info;
mod install;
mod localize;
mod localize_oracle;
mod localize_search;
mod published;
mod released;
mod reproduce;
mod resultant;
mod shell;
mod solver_emit;
mod solver_generate;
mod solver_more_problems;
mod solver_problems;
mod solver_run;
mod specialize;
mod trees;
mod verify;
