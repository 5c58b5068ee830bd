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
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct IntType(u64);

impl IntType {
    /// 64 bits.
    pub const U64: Self = Self(64);
    /// 128 bits.
    pub const U128: Self = Self(128);
    /// Unbounded: num-bigint in Rust, GMP in C.
    pub const BIG: Self = Self(u64::MAX);

    /// `None` for `big`.
    pub fn bits(self) -> Option<u64> {
        (self != Self::BIG).then_some(self.0)
    }

    /// The number of limbs, for the types that are arrays of them.
    pub fn limbs(self) -> Option<u64> {
        self.bits().filter(|&bits| bits > 128).map(|bits| bits / 64)
    }
}

impl FromStr for IntType {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match (text.trim(), text.trim().strip_prefix('u').and_then(|bits| bits.parse().ok())) {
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
