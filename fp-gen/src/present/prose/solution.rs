//! Which solution of Pell's equation is meant, in words.

use super::phrase::Sign;
use super::signs::*;
use super::{Phrase, phrase};
use fp_core::internal::PellClaim;

/// "second", "third", … "11th".
pub(crate) fn ordinal(n: u64) -> String {
    const WORDS: [&str; 10] = [
        "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth",
        "tenth",
    ];
    match (n, n % 10, n / 10 % 10) {
        (1..=10, ..) => WORDS[n as usize - 1].into(),
        (_, last @ 1..=3, tens) if tens != 1 => {
            format!("{n}{}", ["st", "nd", "rd"][last as usize - 1])
        }
        _ => format!("{n}th"),
    }
}

/// The same, with "least" for the first.
pub(crate) fn nth(n: u32) -> String {
    if n == 1 { "least".into() } else { ordinal(n.into()) }
}

/// Which solution `pell` claims, such as "the least solution of x^2 - D*y^2 = -1". `left` is the left side of
/// the equation. Later solutions are counted over both signs.
pub(crate) fn which(pell: PellClaim, left: Sign) -> Phrase {
    match pell.number {
        1 => phrase!["the least solution of ", left, EQUALS, Phrase::number(pell.constant)],
        _ => which_of_either_sign(pell, left),
    }
}

/// Which solution `pell` claims, with a right side of either sign: "the least solution of x^2 - D*y^2 = +-1".
pub(crate) fn which_of_either_sign(pell: PellClaim, left: Sign) -> Phrase {
    let (which, size) = (nth(pell.number), Phrase::number(pell.constant.abs()));
    phrase![format!("the {which} solution of "), left, EQUALS, EITHER_SIGN, size]
}
