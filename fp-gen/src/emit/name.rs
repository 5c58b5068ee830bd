//! The name that a family has in generated code.

use crate::error::Result;

/// Refuses a name that is not an identifier in every target. Only Rust uses it on its own; the
/// other targets add a suffix, which no keyword has.
pub(super) fn check_name(name: &str) -> Result<()> {
    let is_word = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if is_word && name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.len() <= 48 {
        return Ok(());
    }
    Err(crate::Error::Malformed(format!(
        "{name:.120?} cannot name generated code: a name is an ASCII letter, then up to 47 letters, digits or _"
    )))
}
