//! A command line that a shell reads back, and that can stand in a comment of any target.

use fp_core::{Choice, Limits, Shard, Source};

/// The options that make `choice`, without their dashes.
pub(super) fn options(choice: &Choice) -> Vec<(String, String)> {
    let each = |name, texts: &[String]| texts.iter().map(|text| (name, text.clone())).collect();
    let mut options: Vec<(&str, String)> = match &choice.source {
        Source::Periods(range) if range.start() == range.end() => {
            vec![("period", range.start().to_string())]
        }
        Source::Periods(range) => vec![("period", format!("{}..{}", range.start(), range.end()))],
        Source::Class(period, class) => {
            vec![("period", period.to_string()), ("class", class.to_string())]
        }
        Source::Parity(parity) => vec![("parity", parity.clone())],
        Source::Join(even, odd) => vec![("parity", even.clone()), ("join", odd.clone())],
        Source::Quotients(texts) => each("quotients", texts),
        Source::Fractions(texts) => each("fraction", texts),
        Source::Polynomials(texts) => each("polynomial", texts),
        other => unreachable!("fp-core is pinned to a version without {other:?}"),
    };
    options.extend(choice.vars.iter().map(|names| ("vars", names.clone())));
    options.extend(choice.assignments.iter().map(|text| ("set", text.clone())));
    options.extend((choice.solution.get() > 1).then(|| ("solution", choice.solution.to_string())));
    if choice.shard != Shard::default() {
        options.push(("shard", choice.shard.to_string()));
    }
    let (mut limits, mut defaults) = (choice.limits, Limits::default());
    let raised =
        limits.fields_mut().zip(defaults.fields_mut()).filter(|(own, default)| own != default);
    let raised = raised.map(|((name, value), _)| (format!("max-{name}"), value.to_string()));
    options.into_iter().map(|(name, value)| (name.to_owned(), value)).chain(raised).collect()
}

/// `fp-gen` and its arguments, on one line.
pub(crate) fn line(arguments: impl IntoIterator<Item = String>) -> String {
    arguments.into_iter().fold("fp-gen".into(), |line, argument| line + " " + &quoted(&argument))
}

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
