//! From a number back to its family, and computations over many numbers.

mod classify;
mod factor;
mod fraction;
mod primes;
mod regulator;
mod search;
mod sieve;
mod unit;
mod verify;
mod walk;

pub use classify::{Classification, classify};
pub(crate) use factor::squarefree_part;
pub use fraction::ContinuedFraction;
pub use regulator::Regulator;
pub use search::{Found, Search};
pub use sieve::{Sieve, Squarefree};
pub use unit::{FieldUnit, Pell, Units, units};
pub use verify::{Check, Finding, Method, verify_partition};
