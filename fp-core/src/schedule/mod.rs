//! From a program to functions that a target only has to spell.
//!
//! A function of fixed width has up to three tiers, each falling back on the next:
//!
//! | tier | runs when | computes in |
//! |---|---|---|
//! | fast | the arguments pass one cheap guard | the narrowest words or limbs, unchecked |
//! | checked (`u64`, `u128`) | every factor stays below 2^62 | 64 and 128 bits |
//! | exact | always | integers that are long enough for any argument |

pub(crate) mod code;
pub(crate) mod columns;
pub(crate) mod guard;
pub(crate) mod lanes;
mod limbs;
pub(crate) mod range;
pub(crate) mod registers;
pub(crate) mod unbounded;
pub(crate) mod words;
