//! One file for each command.

mod emit;
mod eval;
mod list;
mod members;
mod numbers;
mod search;
mod show;
mod verify;

use super::arguments::{Arguments, Command};
use super::interrupt;
use super::output::Destination;
use crate::error::{Error, Result};
use crate::latex::{Column, Kind};
use clap::CommandFactory;
use fp_core::Limits;

/// What every command is given besides its own options.
struct Resources {
    limits: Limits,
    threads: usize,
}

pub(super) fn run(arguments: Arguments) -> Result<()> {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let resources = &Resources {
        limits: arguments.limits.limits(),
        threads: arguments.threads.map_or_else(cores, usize::from),
    };
    match &arguments.command {
        Command::List(options) => list::run(options, resources),
        Command::Show(options) => show::run(options, resources),
        Command::Eval(options) => eval::run(options, resources),
        Command::Members(options) => members::run(options, resources),
        Command::Classify(options) => numbers::classify(options, resources),
        Command::Unit(options) => numbers::unit(options, resources),
        Command::Search(options) => search::run(options, resources),
        Command::Verify(options) => verify::run(options, resources),
        Command::Emit(options) => emit::run(options, resources),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "fp-gen", &mut script);
            Destination::open(None)?.write(&script)
        }
    }
}

const fn number(key: &'static str, heading: &'static str) -> Column {
    Column::new(key, heading, Kind::Number)
}

const PERIOD: Column = number("period", "Period");
const NORM: Column = number("norm", "Norm");
const POWER: Column = number("power", "Power");
const K: Column = number("k", "$k$");
const T0: Column = number("t0", "$t_0$");
const A0: Column = number("a0", "$a_0$");
const D: Column = number("d", "$D$");
const X: Column = number("x", "$x$");
const Y: Column = number("y", "$y$");
const QUOTIENTS: Column = Column::new("quotients", r"$a_1,\dots,a_n$", Kind::List);

/// The error of a run that Ctrl-C ended: its command again, with `replaced` options in place of
/// those that said which part to do.
fn interrupted(dropped: &[&str], replaced: &[(&str, String)]) -> Error {
    let dropped = [
        dropped,
        &interrupt::DESTINATION,
        &replaced.iter().map(|option| option.0).collect::<Vec<_>>(),
    ]
    .concat();
    let added: Vec<String> =
        replaced.iter().flat_map(|(name, value)| [(*name).to_owned(), value.clone()]).collect();
    Error::Unmet(format!("interrupted; resume with: {}", interrupt::command_with(&dropped, &added)))
}

/// The first `count` lines.
fn first_lines(lines: &[u8], count: u64) -> &[u8] {
    &lines
        [..lines.split_inclusive(|&byte| byte == b'\n').take(count as usize).map(<[u8]>::len).sum()]
}

/// The outcome of a run in which each failure has been reported as it happened.
fn summary(failures: usize, total: usize, what: &str) -> Result<()> {
    if failures == 0 { Ok(()) } else { Err(Error::Unmet(format!("{failures} of {total} {what}"))) }
}
