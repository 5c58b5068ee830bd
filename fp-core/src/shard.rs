//! Deterministic splitting of a job between processes.

use crate::error::{Error, Result};
use num_bigint::BigUint;
use std::{fmt, ops::Range, str::FromStr};

/// Part I of S, counted from 1 and written `I/S`. The parts are consecutive, so that their results
/// in order are the result of the whole.
///
/// ```
/// let shard: fp_core::Shard = "2/3".parse()?;
/// assert_eq!(shard.of(0u32.into()..9u32.into()), 3u32.into()..6u32.into());
/// # Ok::<(), fp_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: u64,
    count: u64,
}

impl Shard {
    /// Whether it is part 1, which alone has the header of a table.
    pub fn is_first(self) -> bool {
        self.index == 1
    }

    /// This shard's part of `whole`.
    pub fn of(self, whole: Range<BigUint>) -> Range<BigUint> {
        let length = (&whole.end).max(&whole.start) - &whole.start;
        let boundary = |index: u64| &whole.start + &length * index / self.count;
        boundary(self.index - 1)..boundary(self.index)
    }
}

/// The whole job, `1/1`.
impl Default for Shard {
    fn default() -> Self {
        Self { index: 1, count: 1 }
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let numbers = text.split_once('/').map(|(i, s)| (i.trim().parse(), s.trim().parse()));
        match numbers {
            Some((Ok(index), Ok(count))) if (1..=count).contains(&index) => {
                Ok(Self { index, count })
            }
            _ => Err(Error::malformed("a shard is I/S with I from 1 to S, such as 1/8 or 8/8")),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
