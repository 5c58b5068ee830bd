//! From a number back to its family, and computations over many numbers.

mod classify;
mod fraction;
mod regulator;
mod search;
mod sieve;
mod unit;
mod verify;
mod walk;

pub use classify::{Classification, classify};
pub use fraction::ContinuedFraction;
pub use regulator::Regulator;
pub use search::{Found, PrefixWalk, Search, Stretch, Task};
pub use sieve::{Sieve, Squarefree};
pub use unit::{FieldUnit, Pell, Units, units};
pub use verify::{Check, Finding, Method, verify_partition};
