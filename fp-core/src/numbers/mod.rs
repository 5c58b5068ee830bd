//! From a number back to its family, and computations over many numbers.

mod classify;
mod factor;
mod primes;
mod search;
mod sieve;
mod unit;
mod verify;
pub(crate) mod walk;

pub use crate::huge::decimal;
pub use classify::{Classification, classify, period_of};
pub use search::{Found, Search, search_blocks};
pub use sieve::{Sieve, Squarefree};
pub use unit::{FieldUnit, Pell, Units, units};
pub use verify::{Check, verify_family, verify_partition};
