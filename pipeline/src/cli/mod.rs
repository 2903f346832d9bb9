//! The command line. Each command is a file that parses, calls the library and prints.

mod circuits;
mod completions;
mod compute;
mod convert;
mod distance;
mod eliminate;
mod expand;
mod export;
mod info;
mod localize;
mod options;
mod output;
mod progress;
mod reproduce;
mod resultant;
mod solver;
mod specialize;
mod tree;
mod verify;
mod version;

use std::io::ErrorKind;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use eliminant::base::{Cause, Result, defer_signals_during_commits};
use options::{Global, Options, flag};
use output::tell;

const AFTER_HELP: &str = "\
Examples:
  eliminant compute desargues+1 -o d.cert    a circuit polynomial and its certificate
  eliminant-check d.cert                     check the proof
  eliminant tree w5 -o w5.svg                draw the resultant tree

Exit status: 0 done, 1 the claim is false, 2 bad usage or input, 3 past a limit of size or memory.";

/// The help of every `GRAPH` argument.
const GRAPH_HELP: &str = "A name (k4, w4, double-banana, w5, desargues+1, k33+1, banana+16, \
    banana+56, banana8+45, banana8+56, w6), edges (1-2,1-3,... or \"12 13 ...\" or a Python or \
    Mathematica list), a file (edge list, CSV, JSON, graph6, DOT), or - for standard input";

/// Elimination by resultants, with results that come with a proof
#[derive(Parser)]
#[command(name = "eliminant", version, after_help = AFTER_HELP, arg_required_else_help = true)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    options: Options,
}

#[derive(Subcommand)]
enum Command {
    Compute(compute::Args),
    Expand(expand::Args),
    Tree(tree::Args),
    Info(info::Args),
    Circuits(circuits::Args),
    Distance(distance::Args),
    Specialize(specialize::Args),
    Eliminate(eliminate::Args),
    Solver(solver::Args),
    Convert(convert::Args),
    Export(export::Args),
    Verify(verify::Args),
    Reproduce(reproduce::Args),
    Localize(localize::Args),
    Resultant(resultant::Args),
    Completions(completions::Args),
    Version(version::Args),
}

impl Command {
    fn run(self, global: &Global) -> Result<Outcome> {
        match self {
            Self::Compute(args) => args.run(global),
            Self::Expand(args) => args.run(global),
            Self::Tree(args) => tree::run(args, global),
            Self::Info(args) => info::run(args, global),
            Self::Circuits(args) => circuits::run(args, global),
            Self::Distance(args) => args.run(global),
            Self::Specialize(args) => args.run(global),
            Self::Eliminate(args) => args.run(global),
            Self::Solver(args) => args.run(global),
            Self::Convert(args) => args.run(global),
            Self::Export(args) => args.run(global),
            Self::Verify(args) => args.run(global),
            Self::Reproduce(args) => args.run(global),
            Self::Localize(args) => args.run(global),
            Self::Resultant(args) => args.run(global),
            Self::Completions(args) => args.run(global),
            Self::Version(args) => args.run(global),
        }
    }
}

/// How a command that ran to its end came out.
enum Outcome {
    /// Exit 0.
    Done,
    /// Exit 1: the claim is false, and the command has said why.
    Refuted,
}

pub fn main() -> ExitCode {
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(usage) => {
            // Nobody may be listening.
            let _ = usage.print();
            return ExitCode::from(if usage.use_stderr() { 2 } else { 0 });
        }
    };
    defer_signals_during_commits();
    ExitCode::from(match cli.options.start().and_then(|global| cli.command.run(&global)) {
        Ok(Outcome::Done) => 0,
        Ok(Outcome::Refuted) => 1,
        Err(fault) if fault.cause() == Cause::Io(ErrorKind::BrokenPipe) => 0,
        Err(fault) => {
            tell(format_args!("error: {}", fault.message().spell(flag)));
            match fault.cause() {
                Cause::Internal => 70,
                cause if cause.is_limit() => 3,
                _ => 2,
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn every_setting_is_a_flag() {
        fn flags(command: &clap::Command) -> Vec<String> {
            let own =
                command.get_arguments().filter_map(|arg| Some(format!("--{}", arg.get_long()?)));
            own.chain(command.get_subcommands().flat_map(flags)).collect()
        }
        let flags = flags(&Cli::command());
        for &setting in eliminant::base::Setting::ALL {
            assert!(flags.contains(&flag(setting)), "{setting:?}");
        }
    }

    #[test]
    fn every_command_has_an_example_of_itself() {
        let cli = Cli::command();
        cli.clone().debug_assert();
        for command in cli.get_subcommands() {
            let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            let name = command.get_name();
            assert!(help.contains(&format!("eliminant {name} ")), "{name} has no example");
        }
    }
}
