//! The name that a family has in generated code.

use crate::error::Result;

/// Checks that `name` is an identifier in every target. Keywords pass: only Rust uses the name on
/// its own, and checks for them itself. The other targets add a suffix, which no keyword has.
///
/// # Errors
///
/// Fails unless `name` is an ASCII letter followed by up to 47 letters, digits or underscores.
pub(super) fn check_name(name: &str) -> Result<()> {
    let is_word = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if is_word && name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.len() <= 48 {
        return Ok(());
    }
    Err(crate::Error::Malformed(format!(
        "{name:.120?} cannot name generated code: a name is an ASCII letter, then up to 47 letters, digits or _"
    )))
}
