//! The constructors and methods of [`Selection`] that take numbers in place of text.

use super::Selection;
use crate::error::joined;
use num_bigint::BigInt;

/// Returns `values` as a list for the parser.
fn list(values: impl IntoIterator<Item = impl Into<BigInt>>) -> String {
    joined(values.into_iter().map(Into::<BigInt>::into), ", ")
}

impl Selection {
    /// Chooses the family whose quotients a1 … an are a palindrome of numbers.
    ///
    /// ```
    /// let family = fp_core::Selection::quotient_values([1, 2, 1]).set_value("t0", 2).family()?;
    /// assert_eq!(family.eval(&[])?.d, 33.into());
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn quotient_values(quotients: impl IntoIterator<Item = impl Into<BigInt>>) -> Self {
        Self::quotients(&list(quotients))
    }

    /// Chooses the family whose quotients have the given parities: a palindrome with 0 for an even
    /// quotient and 1 for an odd one.
    pub fn parity_values(parities: impl IntoIterator<Item = u8>) -> Self {
        // Without its comma, a lone 101 would be read as three parities.
        let entries: String = parities.into_iter().map(|parity| format!("{parity}, ")).collect();
        Self::parity(&format!("[{entries}]"))
    }

    /// Chooses the one D whose continued fraction has the integer part `a0` and then repeats `period`.
    /// The last term of the period says which [`Form`](crate::Form) the fraction has.
    pub fn fraction_values(
        a0: impl Into<BigInt>,
        period: impl IntoIterator<Item = impl Into<BigInt>>,
    ) -> Self {
        Self::fraction(&format!("[{}; {}]", a0.into(), list(period)))
    }

    /// Puts the number `value` in place of `variable`, which may also be `t0` or `a0`.
    pub fn set_value(self, variable: &str, value: impl Into<BigInt>) -> Self {
        self.set(&format!("{variable}={}", value.into()))
    }
}
