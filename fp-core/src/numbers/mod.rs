//! From a number back to its family, and computations over many numbers.
//!
//! These words recur in this folder:
//!
//! | word | meaning |
//! |---|---|
//! | form | which number is expanded: √D, or ω = (1 + √D)/2. The form's *denominator* is 1 or 2 |
//! | quotients | the palindrome a1 … an in the continued fraction [a0; a1, …, an, b], whose period is n + 1 |
//! | closing quotient | the b that ends the period: 2·a0 for √D, and 2·a0 − 1 for ω |
//! | root | the integer a0 for √D, and 2·a0 − 1 for ω. It lies just below √D |
//! | continuants | P_{n-1}, P_n and Q_n, where P_i/Q_i are the convergents of [0; a1, …, an] |
//! | least solution | the least positive x and y with x² − D·y² = ±1, or ±4 for ω. The sign is its *norm* |
//! | class | a pattern of parities of the quotients. Each has a family of polynomials that gives its D |
//! | t0 | the variable of a family that chooses a0 once the quotients are fixed |
//! | member | one of the D with given quotients. They are numbered from 0 in ascending order |

mod class_number;
mod classify;
mod field;
mod filter;
mod fraction;
mod listing;
mod order;
mod quadratics;
mod regulator;
mod search;
mod sieve;
mod steps;
mod unit;
mod verify;

pub use classify::{Classification, classify};
pub use field::QuadraticField;
pub use filter::{Congruent, Filter};
pub use fraction::{ContinuedFraction, floor_of_root};
pub use listing::{Coverage, Listed, Listing, Progression, Sieve, Squarefree};
pub use order::Order;
pub use quadratics::{Quadratic, Wish};
pub use regulator::Regulator;
pub use search::{Count, Found, PrefixWalk, Search, Stretch, Task};
pub use steps::Steps;
pub use unit::{FieldUnit, Pell, Units, pell, units};
pub use verify::{Check, Finding, Method, verify_partition};
