//! The command line: arguments in, rows or source text out, and an exit status.

mod arguments;
mod commands;
mod destination;
mod interrupt;
mod output;
mod progress;
mod resume;

use crate::error::{Error, option_for};
use crate::requests::{Note, NoteKind};
use clap::Parser;
use std::io::Write;
use std::process::ExitCode;

/// Runs `fp-gen` with the arguments of this process. Returns the exit status: 0 if it is done, 1 if
/// a well-formed request has no answer, and 2 if the request is malformed. After a signal it ends
/// the process and does not return.
pub fn run() -> ExitCode {
    let arguments = arguments::Arguments::parse();
    interrupt::install();
    interrupt::clean_up_on_panic();
    let outcome = commands::run(arguments);
    progress::stop();
    if interrupt::is_requested() {
        if let Err(error) = outcome
            && !is_closed_pipe(&error)
        {
            tell(error.spelt(option_for));
        }
        interrupt::end_process();
    }
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        // Whoever closed the pipe has all they wanted.
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            tell(format_args!("error: {}", error.spelt(option_for)));
            ExitCode::from(if error.is_malformed() { 2 } else { 1 })
        }
    }
}

/// Returns whether `error` says that the reader of the output has gone, as `head` does.
fn is_closed_pipe(error: &Error) -> bool {
    matches!(error, Error::Write { source, .. } if source.kind() == std::io::ErrorKind::BrokenPipe)
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
fn tell(message: impl std::fmt::Display) {
    progress::aside(|| drop(writeln!(std::io::stderr(), "{message}")));
}

/// Writes `note` to standard error, in the words of the command line.
fn tell_note(note: Note) {
    let label = if note.kind() == NoteKind::Failure { "error" } else { "note" };
    tell(format_args!("{label}: {}", note.spelt(option_for)));
}
