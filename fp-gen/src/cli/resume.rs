//! The command line of this process, rewritten: as a file records it, and as an interrupted run resumes it.

use crate::error::Error;
use crate::requests::batch::Remaining;

/// Returns this process's command line with the options `dropped` and their values taken out, and
/// the arguments `added` at the end.
fn command_with(dropped: &[&str], added: &[String]) -> String {
    let mut arguments =
        std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned());
    let mut kept = Vec::new();
    while let Some(argument) = arguments.next() {
        if dropped.contains(&argument.as_str()) {
            // The next argument is the option's value.
            arguments.next();
        } else if !dropped.iter().any(|option| has_attached_value(&argument, option)) {
            kept.push(argument);
        }
    }
    crate::emit::command::line(kept.into_iter().chain(added.iter().cloned()))
}

/// Returns whether `argument` is `option` and its value in one word, as in `--from=3` or `-ofile`.
fn has_attached_value(argument: &str, option: &str) -> bool {
    let is_short = option.len() == 2;
    argument.strip_prefix(option).is_some_and(|rest| rest.starts_with('=') || is_short)
}

/// The options that say where output goes, which a recorded or resumed command leaves out.
const DESTINATION: [&str; 2] = ["-o", "--output"];

/// Returns this process's command line as a LaTeX file records it: without `-o` and `--threads`,
/// which do not change the text.
pub(super) fn recorded_command() -> String {
    command_with(&[&DESTINATION[..], &["--threads"]].concat(), &[])
}

/// Returns the error of a run that a signal stopped. Its message has the command that does the
/// `rest`: this process's command without `-o`, and with new values for `--limit` and for the
/// options `first` and `last`, which bound the range, in place of `--shard`. Without a `rest`, the
/// command starts again.
pub(super) fn resumption([first, last]: [&str; 2], rest: Option<&Remaining>) -> Error {
    let (mut dropped, mut added) = (Vec::from(DESTINATION), Vec::new());
    if let Some(Remaining { next, end, rows }) = rest {
        dropped.extend([first, last, "--limit", "--shard"]);
        added.extend([first.into(), next.to_string()]);
        added.extend(end.iter().flat_map(|end| [last.into(), (end - 1u8).to_string()]));
        added.extend(rows.iter().flat_map(|rows| ["--limit".into(), rows.to_string()]));
    }
    Error::Unmet(format!("interrupted; resume with: {}", command_with(&dropped, &added)))
}
