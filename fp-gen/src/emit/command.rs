//! A command line that a shell reads back, and that can stand in a comment of any target.

use fp_core::{Choice, Limits, Shard, Source};

/// An option of the command line that takes a value, such as `--period 9`.
pub(super) struct CommandOption {
    /// The name of the option, without its dashes.
    name: String,
    value: String,
}

impl CommandOption {
    pub fn new(name: impl Into<String>, value: impl Into<String>) -> Self {
        Self { name: name.into(), value: value.into() }
    }

    /// Returns the arguments that spell the option. A value that starts with a dash is joined to
    /// the name by `=`, so that it is not read as another option.
    pub fn into_arguments(self) -> Vec<String> {
        let Self { name, value } = self;
        match value.starts_with('-') {
            true => vec![format!("--{name}={value}")],
            false => vec![format!("--{name}"), value],
        }
    }
}

/// Returns the options with values that select the families of `choice`. A limit is included only
/// if it differs from its default.
pub(super) fn options(choice: &Choice) -> Vec<CommandOption> {
    let repeated = |name: &str, values: &[String]| {
        values.iter().map(|value| CommandOption::new(name, value)).collect()
    };
    let mut options: Vec<CommandOption> = match &choice.source {
        Source::Periods(range) if range.start() == range.end() => {
            vec![CommandOption::new("period", range.start().to_string())]
        }
        Source::Periods(range) => {
            vec![CommandOption::new("period", format!("{}..{}", range.start(), range.end()))]
        }
        Source::Class(period, class) => {
            vec![
                CommandOption::new("period", period.to_string()),
                CommandOption::new("class", class.to_string()),
            ]
        }
        Source::Parity(parity) => vec![CommandOption::new("parity", parity)],
        Source::Join(even, odd) => {
            vec![CommandOption::new("parity", even), CommandOption::new("join", odd)]
        }
        Source::Quotients(texts) => repeated("quotients", texts),
        Source::Fractions(texts) => repeated("fraction", texts),
        Source::Polynomials(texts) => repeated("polynomial", texts),
        other => unreachable!("fp-core is pinned to a version without {other:?}"),
    };
    options.extend(choice.vars.iter().map(|names| CommandOption::new("vars", names)));
    options.extend(choice.assignments.iter().map(|text| CommandOption::new("set", text)));
    if choice.solution.get() > 1 {
        options.push(CommandOption::new("solution", choice.solution.to_string()));
    }
    if choice.shard != Shard::default() {
        options.push(CommandOption::new("shard", choice.shard.to_string()));
    }
    let (mut limits, mut defaults) = (choice.limits, Limits::default());
    for ((name, limit), (_, default)) in limits.fields_mut().zip(defaults.fields_mut()) {
        if limit != default {
            options.push(CommandOption::new(format!("max-{name}"), limit.to_string()));
        }
    }
    options
}

/// Returns `fp-gen` and its `arguments` on one line, quoted for a shell.
pub(crate) fn line(arguments: impl IntoIterator<Item = String>) -> String {
    arguments.into_iter().fold("fp-gen".into(), |line, argument| line + " " + &quoted(&argument))
}

/// Returns `argument` as one word for a shell, in single quotes if it needs them. Characters that
/// cannot stand in a comment become spaces.
fn quoted(argument: &str) -> String {
    if !argument.is_empty()
        && argument.chars().all(|c| c.is_ascii_alphanumeric() || "-_=+,./:".contains(c))
    {
        return argument.into();
    }
    let mut text = String::from("'");
    for c in argument.chars() {
        // Empty quotes change nothing for the shell, but break up `*/`, `/*` and trigraphs.
        if matches!(
            (text.chars().next_back(), c),
            (Some('*'), '/') | (Some('/'), '*') | (Some('?'), '?')
        ) {
            text += "''";
        }
        match c {
            '\'' => text += r"'\''",
            // Line breaks would end a comment, and compilers refuse marks of text direction.
            '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => text.push(' '),
            _ => text.push(if c.is_control() { ' ' } else { c }),
        }
    }
    text + "'"
}
