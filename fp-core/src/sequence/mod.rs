//! The palindromes of quotients that can occur in a continued fraction, and how they are numbered.
//!
//! In √D = [a0; a1, …, an, 2·a0] the quotients a1 … an form a palindrome, so only its first *half*
//! is stored, with the middle entry if n is odd. By Mc Laughlin's Theorem 1, the parities of the
//! quotients alone decide whether some D has them. A 0/1 palindrome of parities that passes is
//! *permissible*. The permissible palindromes of one period are its *parity classes*, and are
//! numbered from 1 in lexicographic order. Each *form*, √D or (1 + √D)/2, has its own classes.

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

/// Returns entry `index`, counted from 0, of the palindrome of `length` entries that starts with
/// `half`.
pub(crate) fn mirrored<T>(half: &[T], length: usize, index: usize) -> &T {
    &half[index.min(length - 1 - index)]
}

/// Refuses `entries` unless they read the same from both ends, as judged by `equal`. The error
/// blames the later entry of the outermost pair that differs. An error from `equal` is passed on.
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
