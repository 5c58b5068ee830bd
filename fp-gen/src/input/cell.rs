//! What one cell of a file holds.

use crate::error::{Error, Result};
use fp_core::{BigInt, Form, Limits, parse_radicand};

/// A D from a file.
pub(crate) struct TypedNumber {
    /// The number D itself, without any root.
    pub d: BigInt,
    /// Whether the number was typed as √D or as (1 + √D)/2. `None` if it was typed without a root.
    pub form: Option<Form>,
}

/// Reads a cell as a D. This is stricter than the command line, because a spreadsheet may have
/// rewritten what was typed.
///
/// # Errors
///
/// Fails if the cell is empty or malformed, passes the `limits`, or could be another number than
/// was meant.
pub(super) fn number(cell: &str, limits: &Limits) -> Result<TypedNumber> {
    let cell = bare_value(cell);
    if let Ok(word) = cell.parse::<u64>()
        && cell.len() as u64 <= limits.digits
    {
        return Ok(TypedNumber { d: word.into(), form: None });
    }
    let decimals = cell.split_once('.').map_or("", |(_, decimals)| decimals);
    let is_formula = cell.contains(['^', '*']) || has_root(cell);
    let doubt = if cell.is_empty() {
        return Err(Error::Malformed("the cell for d is empty".into()));
    } else if is_error_value(cell) {
        "is a spreadsheet's error value, not a number; a comment has a space after its #"
    } else if decimals.contains(['e', 'E']) {
        "may have been rounded, as a spreadsheet does; write every digit (format the column as text)"
    } else if decimals.len() == 3 || decimals.contains('.') || cell.contains(',') {
        "could have a thousands separator or a decimal mark; write the digits alone"
    } else if !is_formula && cell.trim_start_matches(['-', '+']).contains(['-', '/', '(']) {
        "could be a date or an amount; write the digits alone"
    } else {
        return Ok(parse_radicand(cell, limits).map(|(d, form)| TypedNumber { d, form })?);
    };
    Err(Error::Malformed(format!("{} {doubt}", cell.chars().take(60).collect::<String>())))
}

/// Returns a cell without a comment after it, and without the `'` or `="..."` by which a
/// spreadsheet keeps it as text.
fn bare_value(cell: &str) -> &str {
    without_comment(cell).trim_start_matches(['\'', '=']).trim_matches('"')
}

/// Returns `text` trimmed, and cut off at the first ` #`.
pub(super) fn without_comment(text: &str) -> &str {
    text.split_once(" #").map_or(text, |(before, _)| before).trim()
}

/// Returns what follows the comment mark that starts `line`, or `None` if the line starts with no
/// such mark.
pub(super) fn after_comment_mark(line: &str) -> Option<&str> {
    ["#", "//", "%"].into_iter().find_map(|mark| line.trim_start().strip_prefix(mark))
}

/// The spellings of a square root.
const ROOTS: [&str; 4] = ["sqrt", "Sqrt", r"\sqrt", "√"];

fn has_root(cell: &str) -> bool {
    ROOTS.iter().any(|root| cell.contains(root))
}

/// Returns whether a cell starts as a number or the root of a number does. The number may still be
/// malformed.
pub(super) fn is_numeric(cell: &str) -> bool {
    let cell = bare_value(cell);
    let after_root = ROOTS.iter().find_map(|root| cell.strip_prefix(root));
    let digits = match after_root {
        Some(rest) => rest.trim_start_matches(['(', '[', '{', ' ']),
        None => cell.trim_start_matches(['+', '-', '(']),
    };
    digits.starts_with(|c: char| c.is_ascii_digit())
}

/// Returns whether a cell gives a number the name D, as `D = 13` does and `period = 5` does not.
/// [`number`] may still refuse the value, for example as rounded.
pub(super) fn is_named_d(cell: &str, limits: &Limits) -> bool {
    let is_d = |name: &str| {
        let stem = name.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
        stem.eq_ignore_ascii_case("d") || has_root(name)
    };
    cell.split_once('=').is_some_and(|(name, _)| is_d(name))
        && parse_radicand(bare_value(cell), limits).is_ok()
}

/// Returns whether a cell looks like a spreadsheet's error value, such as `#N/A`, `#WERT!`,
/// `#¿NOMBRE?` or `#NV`. Each language has its own words for these, but nearly all are in capitals
/// or end in `!` or `?`. The few that are plain ASCII words are listed, to tell them from a comment
/// such as `#TODO`.
pub(super) fn is_error_value(cell: &str) -> bool {
    let Some(text) = cell.strip_prefix('#') else { return false };
    let word = text.split(char::is_whitespace).next().unwrap_or_default();
    let is_in_capitals = word.contains(char::is_alphabetic) && !word.contains(char::is_lowercase);
    let has_mark = word.ends_with(['!', '?']);
    let is_one_word = word == text;
    match is_one_word {
        true if word.bytes().all(|byte| byte.is_ascii_alphabetic()) => {
            ["NV", "YOK", "Error"].contains(&word)
        }
        true => is_in_capitals || has_mark,
        false => is_in_capitals && (has_mark || word.contains('/')),
    }
}

/// Returns whether a cell has a number that a spreadsheet may have cut to the 15 significant digits
/// that it keeps: one of 17 digits or more, with 10 to 15 before its trailing zeros.
pub(super) fn looks_truncated(cell: &str) -> bool {
    cell.split(|c: char| !c.is_ascii_digit())
        .any(|digits| digits.len() > 16 && matches!(digits.trim_end_matches('0').len(), 10..=15))
}
