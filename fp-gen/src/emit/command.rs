//! A command line that a shell reads back, and that can stand in a comment of any target.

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
