//! Palindromes: which are permissible (Theorem 1), and how the classes of a period are numbered.

mod classes;
mod parity;
mod refusal;

pub(crate) use classes::parity_class_number;
#[cfg(feature = "numbers")]
pub(crate) use classes::require_ascending;
pub use classes::{Classes, class_count};
pub use parity::Parity;
pub(crate) use refusal::{Alternative, not_permissible};

use crate::error::{Culprit, Error, Result, brief};
use std::fmt::Display;

/// Entry `index`, from 0, of the palindrome of length `length` that starts with `half`.
pub(crate) fn mirrored<T>(half: &[T], length: usize, index: usize) -> &T {
    &half[index.min(length - 1 - index)]
}

/// Refuses `entries` unless they read the same from both ends.
pub(crate) fn require_palindrome<T: Display>(
    entries: &[T],
    equal: impl Fn(&T, &T) -> Result<bool>,
) -> Result<()> {
    for (left, right) in (0..entries.len() / 2).zip((0..entries.len()).rev()) {
        if !equal(&entries[left], &entries[right])? {
            let message = format!(
                "not a palindrome: entry {} is {} but entry {} is {}",
                left + 1,
                brief(&entries[left]),
                right + 1,
                brief(&entries[right]),
            );
            return Err(Error::malformed(message).blame(Culprit::Entry(right)));
        }
    }
    Ok(())
}
