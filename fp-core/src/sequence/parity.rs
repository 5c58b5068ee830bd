//! One parity class: a palindrome of odd and even that the quotients of a continued fraction can
//! follow.

use super::{Alternative, classes, mirrored, not_permissible, require_palindrome};
use crate::algebra::Form;
use crate::error::{Result, brief, joined};
use crate::limits::Limits;
use crate::syntax;
use std::fmt;

/// The parities of the quotients a1 … an in the continued fraction of some √D, or of some (1 +
/// √D)/2. A 0/1 palindrome that occurs in this way is called *permissible*, or a *parity class*.
///
/// ```
/// let limits = fp_core::Limits::default();
/// let parity = fp_core::Parity::parse("10111101", &limits)?;
/// assert_eq!((parity.period(), parity.class()), (9, Some(9)));
/// assert!(fp_core::Parity::parse("1,1", &limits).is_err());
/// # Ok::<(), fp_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Parity {
    form: Form,
    /// The number n of quotients in the palindrome.
    length: usize,
    /// Whether each quotient is odd, up to and including the middle of the palindrome.
    half: Vec<bool>,
}

impl Parity {
    /// The longest period whose parity classes are given numbers. Up to this period the numbers are
    /// below 2^53, so every JSON reader keeps them exact.
    pub const LONGEST_NUMBERED: usize = 100;

    /// Reads a 0/1 palindrome, such as `1,0,1` or `101`, as the parities of the quotients of √D.
    ///
    /// # Errors
    ///
    /// Fails if `text` is not a palindrome of zeros and ones, if it exceeds `limits`, or if by Mc
    /// Laughlin's Theorem 1 no √D has quotients of these parities.
    pub fn parse(text: &str, limits: &Limits) -> Result<Self> {
        Self::of_form(Form::Sqrt, text, limits)
    }

    /// Reads a 0/1 palindrome as the parities of the quotients of √D or of (1 + √D)/2, as `form`
    /// says.
    ///
    /// # Errors
    ///
    /// Fails if `text` is not a palindrome of zeros and ones, if it exceeds `limits`, or if no
    /// number of this form has quotients of these parities.
    pub fn of_form(form: Form, text: &str, limits: &Limits) -> Result<Self> {
        let mut entries = syntax::parity_entries(text, limits)?;
        let length = entries.len();
        limits.check_period(length + 1)?;
        let digits: Vec<u8> = entries.iter().map(|&odd| odd.into()).collect();
        require_palindrome(&digits, |left, right| Ok(left == right))?;
        entries.truncate(length.div_ceil(2));
        Self::from_half(form, length, entries).ok_or_else(|| {
            not_permissible(form, &brief(joined(digits, ",")), length, Alternative::SwitchForm)
        })
    }

    /// Makes the palindrome of `length` parities that starts with `half`, in which `true` means
    /// odd. Returns `None` if no number of this `form` has such quotients.
    pub(crate) fn from_half(form: Form, length: usize, half: Vec<bool>) -> Option<Self> {
        classes::is_permissible(form, length, &half).then_some(Self { form, length, half })
    }

    /// The form, √D or (1 + √D)/2, in which these parities occur and among whose classes they are
    /// numbered.
    pub fn form(&self) -> Form {
        self.form
    }

    /// The period of the continued fraction, which is the length of the palindrome plus one.
    pub fn period(&self) -> usize {
        self.length + 1
    }

    /// The number of this parity class: its position, from 1, among the period's permissible
    /// sequences in lexicographic order. Returns `None` if the period is above 100.
    pub fn class(&self) -> Option<u64> {
        let is_numbered = self.period() <= Self::LONGEST_NUMBERED;
        is_numbered.then(|| {
            classes::parity_class_number(self.form, self.length, self.half.iter().copied())
        })
    }

    /// The whole palindrome, with 1 for an odd quotient and 0 for an even one.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = u8> {
        (0..self.length).map(|index| (*mirrored(&self.half, self.length, index)).into())
    }

    /// Whether each quotient is odd, up to and including the middle of the palindrome.
    #[doc(hidden)]
    pub fn half(&self) -> &[bool] {
        &self.half
    }
}

impl std::str::FromStr for Parity {
    type Err = crate::Error;

    /// Reads the parities of the quotients of √D, as [`Parity::parse`] does with the default limits.
    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text, &Limits::default())
    }
}

impl fmt::Display for Parity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&joined(self.entries(), ","))
    }
}
