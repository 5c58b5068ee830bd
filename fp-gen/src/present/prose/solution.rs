//! Which solution of Pell's equation is meant, in words.

use super::phrase::Sign;
use super::signs::*;
use super::{Phrase, phrase};
use fp_core::internal::PellClaim;

/// Returns the English ordinal of `n`: a word from "first" to "tenth", and then "11th", "21st" and
/// so on.
pub(crate) fn ordinal(n: u64) -> String {
    const WORDS: [&str; 10] = [
        "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth",
        "tenth",
    ];
    let (units, tens) = (n % 10, n / 10 % 10);
    match n {
        1..=10 => WORDS[n as usize - 1].into(),
        _ if matches!(units, 1..=3) && tens != 1 => {
            format!("{n}{}", ["st", "nd", "rd"][units as usize - 1])
        }
        _ => format!("{n}th"),
    }
}

/// Returns the word for the `n`th solution of Pell's equation: "least" for the first, and otherwise
/// the ordinal, such as "second".
pub(crate) fn nth(n: u32) -> String {
    if n == 1 { "least".into() } else { ordinal(n.into()) }
}

/// Returns the words for the solution that `pell` claims, such as "the least solution of x^2 -
/// D*y^2 = -1". `left` is the left side of the equation. Later solutions are counted over both
/// signs of the right side.
pub(crate) fn which(pell: PellClaim, left: Sign) -> Phrase {
    match pell.number {
        1 => phrase!["the least solution of ", left, EQUALS, Phrase::number(pell.constant)],
        _ => which_of_either_sign(pell, left),
    }
}

/// Returns the words for the solution that `pell` claims, with a right side of either sign, such as
/// "the least solution of x^2 - D*y^2 = +-1". `left` is the left side of the equation.
pub(crate) fn which_of_either_sign(pell: PellClaim, left: Sign) -> Phrase {
    let (rank, magnitude) = (nth(pell.number), Phrase::number(pell.constant.abs()));
    phrase![format!("the {rank} solution of "), left, EQUALS, EITHER_SIGN, magnitude]
}
