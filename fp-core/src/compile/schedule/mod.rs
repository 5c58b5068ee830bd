//! From a program to statements that a target only has to spell.
//!
//! These words recur in this folder:
//!
//! | word | meaning |
//! |---|---|
//! | index | a function's first parameter, which chooses a0: t0, 2·t0 or the number k of a member |
//! | word | a 64-bit integer |
//! | limb | one 64-bit digit of a longer integer |
//! | register | a reusable integer of variable length, which routines change in place |
//! | lane | one word of a vector; each lane holds a different point |
//! | tier | one way to evaluate a family, which hands arguments that it cannot take to a slower fallback |
//! | guard | a test that an argument, or a value on the way, is small enough for a tier |
//! | solver | the run-time routine that computes a0, d, x and y from the values of the quotients |
//!
//! With fixed quotients, a function of fixed width is a range test and a few products (`closed`).
//! Otherwise it has up to four tiers, and its cost follows the values that it meets:
//!
//! | tier | runs when | computes in |
//! |---|---|---|
//! | fast (`words`) | Q_n and a0 fit a word, or the arguments suit a wide type (`guard`) | words, or limbs of fixed length |
//! | general (`general`) | the quotients fit 63 bits | words for as long as they last, then limbs |
//! | huge (`general`) | the quotients fit 127 bits | limbs |
//! | exact (`registers`) | a polynomial quotient may not fit 127 bits | integers that are long enough for any argument |
//!
//! Batches use `lanes` under the guards of `lane_guard`, the type `big` uses `registers`, and
//! scripting languages use `unbounded`.

pub(crate) mod closed;
pub(crate) mod code;
pub(crate) mod columns;
pub(crate) mod general;
pub(crate) mod guard;
mod lane_guard;
pub(crate) mod lanes;
mod limbs;
pub(crate) mod range;
pub(crate) mod registers;
mod two_words;
pub(crate) mod unbounded;
pub(crate) mod words;
