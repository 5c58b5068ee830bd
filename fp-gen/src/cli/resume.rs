//! The command line of this process, rewritten: as a file records it, and as an interrupted run resumes it.

use crate::error::Error;

/// This process's command with the options `dropped` taken out, and `added` at the end.
fn command_with(dropped: &[&str], added: &[String]) -> String {
    let mut arguments =
        std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned());
    let mut kept = Vec::new();
    while let Some(argument) = arguments.next() {
        if dropped.contains(&argument.as_str()) {
            arguments.next();
        } else if !dropped.iter().any(|option| {
            argument
                .strip_prefix(option)
                .is_some_and(|rest| rest.starts_with('=') || option.len() == 2)
        }) {
            kept.push(argument);
        }
    }
    crate::emit::command::line(kept.into_iter().chain(added.iter().cloned()))
}

/// The options that say where output goes, which a recorded or resumed command leaves out.
const DESTINATION: [&str; 2] = ["-o", "--output"];

/// The command of this process, as a LaTeX file records it.
pub(super) fn recorded_command() -> String {
    command_with(&[&DESTINATION[..], &["--threads"]].concat(), &[])
}

/// The error of a run that a signal ended: its command again, with these `options` in place of
/// those that said which part to do.
pub(super) fn resumption(options: &[(&str, Option<String>)]) -> Error {
    let dropped: Vec<&str> =
        options.iter().map(|option| option.0).chain(DESTINATION).chain(["--shard"]).collect();
    let given =
        options.iter().filter_map(|(name, value)| Some([(*name).to_owned(), value.clone()?]));
    Error::Unmet(format!(
        "interrupted; resume with: {}",
        command_with(&dropped, &Vec::from_iter(given.flatten()))
    ))
}
