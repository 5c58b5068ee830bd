//! Palindromes: which are permissible (Theorem 1), and how the classes of a period are numbered.

mod classes;
mod parity;

pub(crate) use classes::parity_class_number;
#[cfg(feature = "numbers")]
pub(crate) use classes::require_ascending;
pub use classes::{Classes, class_count};
pub use parity::Parity;

use crate::error::{Culprit, Error, Result, brief, joined};
use crate::message::{Message, Setting};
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
    let first_mismatch = |entries: &[T]| {
        for (index, entry) in entries.iter().enumerate().take(entries.len() / 2) {
            if !equal(entry, &entries[entries.len() - 1 - index])? {
                return Ok(Some(index));
            }
        }
        Ok(None)
    };
    let Some(left) = first_mismatch(entries)? else { return Ok(()) };
    let right = entries.len() - 1 - left;
    let mut message = Message::from(format!(
        "not a palindrome: entry {} is {} but entry {} is {}",
        left + 1,
        brief(&entries[left]),
        right + 1,
        brief(&entries[right]),
    ));
    // A pasted continued fraction has 2*a0 at its end, and perhaps a0 at its start.
    for start in 0..2 {
        let inner = &entries[start..entries.len() - 1];
        if inner.len() > start && first_mismatch(inner)?.is_none() {
            let offer = brief(joined(inner, ","));
            message = message
                + "; if this is a whole continued fraction, give it with "
                + Setting::Fraction
                + format!(", or leave out a0 and the final 2*a0, and give {offer}");
            break;
        }
    }
    Err(Error::malformed(message).blame(Culprit::Entry(right)))
}
