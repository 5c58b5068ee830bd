//! From a program to statements that a target only has to spell.
//!
//! With fixed quotients, a function of fixed width is a range test and a few products (`closed`).
//! Otherwise it has up to four tiers, and its cost follows the values that it meets:
//!
//! | tier | runs when | computes in |
//! |---|---|---|
//! | fast (`words`, `limbs`) | the arguments pass a cheap guard | words or limbs of fixed length, unchecked |
//! | general (`general`) | the quotients fit 63 bits | words for as long as they last, then limbs |
//! | huge (`general`) | the quotients fit 127 bits | limbs |
//! | exact (`registers`) | a polynomial quotient may not | integers that are long enough for any argument |

pub(crate) mod closed;
pub(crate) mod code;
pub(crate) mod columns;
pub(crate) mod general;
pub(crate) mod guard;
pub(crate) mod lanes;
mod limbs;
pub(crate) mod range;
pub(crate) mod registers;
pub(crate) mod unbounded;
pub(crate) mod words;
