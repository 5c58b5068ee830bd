//! One point of some ranges.

use crate::error::{brief, joined};
use num_bigint::BigInt;
use std::fmt;

/// The name and the value of each variable that runs through a range, at one point. It prints like
/// `a = 1, b = 2`, with a huge value shortened.
#[derive(Clone, Copy, Debug)]
pub struct RangePoint<'a>(pub &'a [(String, BigInt)]);

impl fmt::Display for RangePoint<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let equations = self.0.iter().map(|(name, value)| format!("{name} = {}", brief(value)));
        f.write_str(&joined(equations, ", "))
    }
}
