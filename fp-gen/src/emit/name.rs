//! The name that a family has in generated code.

use crate::error::Result;

/// Whether no Rust module can have this name, in any edition.
pub(super) fn is_rust_keyword(name: &str) -> bool {
    "Self abstract as async await become box break const continue crate do dyn else enum extern \
     false final fn for gen if impl in let loop macro match mod move mut override priv pub ref \
     return self static struct super trait true try type typeof unsafe unsized use virtual where \
     while yield"
        .split(' ')
        .any(|keyword| keyword == name)
}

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
