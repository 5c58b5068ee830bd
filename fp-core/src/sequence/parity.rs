//! One permissible 0/1 palindrome.

use super::{Alternative, classes, mirrored, not_permissible, require_palindrome};
use crate::algebra::Form;
use crate::error::{Result, brief, joined};
use crate::limits::Limits;
use crate::syntax;
use std::fmt;

/// A permissible sequence: the parities of a1 … an for some square root.
///
/// ```
/// let limits = fp_core::Limits::default();
/// let parity = fp_core::Parity::parse("10111101", &limits)?;
/// assert_eq!((parity.period(), parity.class()), (9, Some(9)));
/// assert!(fp_core::Parity::parse("1,1", &limits).is_err());
/// # Ok::<(), fp_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Parity {
    form: Form,
    length: usize,
    half: Vec<bool>,
}

impl Parity {
    /// Class numbers up to this period are below 2^53, so every JSON reader keeps them exact.
    pub const LONGEST_NUMBERED: usize = 100;

    /// Reads a 0/1 palindrome and applies Theorem 1 to it.
    pub fn parse(text: &str, limits: &Limits) -> Result<Self> {
        Self::of_form(Form::Sqrt, text, limits)
    }

    /// The same for either form.
    pub fn of_form(form: Form, text: &str, limits: &Limits) -> Result<Self> {
        let mut entries = syntax::parity_entries(text, limits)?;
        let length = entries.len();
        limits.check_period(length + 1)?;
        let digits: Vec<u8> = entries.iter().map(|&odd| odd.into()).collect();
        require_palindrome(&digits, |a, b| Ok(a == b))?;
        entries.truncate(length.div_ceil(2));
        Self::from_half(form, length, entries).ok_or_else(|| {
            not_permissible(form, &brief(joined(digits, ",")), length, Alternative::SwitchForm)
        })
    }

    /// `None` if the palindrome is not permissible.
    pub(crate) fn from_half(form: Form, length: usize, half: Vec<bool>) -> Option<Self> {
        classes::is_permissible(form, length, &half).then_some(Self { form, length, half })
    }

    /// The form that it is permissible for, and numbered in.
    pub fn form(&self) -> Form {
        self.form
    }

    /// The length of the palindrome, plus one.
    pub fn period(&self) -> usize {
        self.length + 1
    }

    /// The position among the period's permissible sequences, from 1. `None` past period 100.
    pub fn class(&self) -> Option<u64> {
        let numbered = self.period() <= Self::LONGEST_NUMBERED;
        numbered.then(|| {
            classes::parity_class_number(self.form, self.length, self.half.iter().copied())
        })
    }

    /// The whole palindrome, as zeros and ones.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = u8> {
        (0..self.length).map(|index| (*mirrored(&self.half, self.length, index)).into())
    }

    pub(crate) fn half(&self) -> &[bool] {
        &self.half
    }
}

impl fmt::Display for Parity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&joined(self.entries(), ","))
    }
}
