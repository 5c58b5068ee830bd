//! The integer types of generated code.

use crate::error::{Error, Result};
use std::{fmt, str::FromStr};

/// An integer type for the results of generated functions: `u64`, `u128`, `u192` and every other
/// multiple of 64 bits up to `u4096`, or `big`.
///
/// ```
/// assert_eq!("u256".parse::<fp_core::IntType>()?.to_string(), "u256");
/// assert!("u100".parse::<fp_core::IntType>().is_err());
/// # Ok::<(), fp_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct IntType(u64);

impl IntType {
    /// The unsigned type of 64 bits, `u64`.
    pub const U64: Self = Self(64);
    /// The unsigned type of 128 bits, `u128`.
    pub const U128: Self = Self(128);
    /// The type `big`, which has no bound: num-bigint in Rust, and GMP in C.
    pub const BIG: Self = Self(u64::MAX);

    /// Returns the width of the type in bits, or `None` for `big`.
    pub fn bits(self) -> Option<u64> {
        let Self(bits) = self;
        (self != Self::BIG).then_some(bits)
    }

    /// Returns the number of limbs (64-bit digits) of a type from `u192` up, which is an array of
    /// them. Returns `None` for `u64`, `u128` and `big`.
    pub fn limbs(self) -> Option<u64> {
        self.bits().filter(|&bits| bits > 128).map(|bits| bits / 64)
    }
}

impl FromStr for IntType {
    type Err = Error;

    /// Reads the name of a type, such as `u256` or `big`.
    ///
    /// # Errors
    ///
    /// Fails unless the text is `big`, or `u` and a multiple of 64 from 64 to 4096.
    fn from_str(text: &str) -> Result<Self> {
        let name = text.trim();
        let bits = name.strip_prefix('u').and_then(|digits| digits.parse().ok());
        match (name, bits) {
            ("big", _) => Ok(Self::BIG),
            (_, Some(bits @ 64..=4096)) if bits % 64 == 0 => Ok(Self(bits)),
            _ => Err(Error::malformed(
                "an integer type is u64, u128, u192, ... (any multiple of 64 up to u4096) or big",
            )),
        }
    }
}

impl fmt::Display for IntType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.bits() {
            Some(bits) => write!(f, "u{bits}"),
            None => f.write_str("big"),
        }
    }
}
