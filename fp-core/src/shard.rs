//! Deterministic splitting of a job between processes.

use crate::error::{Error, Result};
use num_bigint::BigUint;
use std::{fmt, ops::Range, str::FromStr};

/// One of several nearly equal parts of a job. Part I of S is written `I/S`, with I counted from 1.
/// The parts are consecutive, so their results in order are the result of the whole job.
///
/// ```
/// let shard: fp_core::Shard = "2/3".parse()?;
/// assert_eq!(shard.of(0u32.into()..9u32.into()), 3u32.into()..6u32.into());
/// # Ok::<(), fp_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shard {
    /// Which part this is, from 1 to `count`.
    index: u64,
    /// The number of parts that the job is split into.
    count: u64,
}

impl Shard {
    /// Whether this shard is part 1, which alone prints the header of a table.
    pub fn is_first(self) -> bool {
        self.index == 1
    }

    /// Returns this shard's part of the range `whole`.
    pub fn of(self, whole: Range<BigUint>) -> Range<BigUint> {
        let length = (&whole.end).max(&whole.start) - &whole.start;
        let boundary = |index: u64| &whole.start + &length * index / self.count;
        boundary(self.index - 1)..boundary(self.index)
    }
}

/// The default shard is the whole job, `1/1`.
impl Default for Shard {
    fn default() -> Self {
        Self { index: 1, count: 1 }
    }
}

impl FromStr for Shard {
    type Err = Error;

    /// Reads a shard that is written `I/S`, such as `2/3`.
    ///
    /// # Errors
    ///
    /// Fails unless I and S are integers that fit a `u64`, with I from 1 to S.
    fn from_str(text: &str) -> Result<Self> {
        let numbers =
            text.split_once('/').map(|(index, count)| (index.trim().parse(), count.trim().parse()));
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
