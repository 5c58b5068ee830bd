//! Which solution of Pell's equation is meant, in words.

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

/// Returns the words for the solution that `pell` claims, such as "the least solution of x^2 -
/// D*y^2 = -1 in positive integers". `left` is the left side of the equation. Later solutions are
/// counted over both signs of the right side.
pub(crate) fn which(pell: PellClaim, left: impl Into<Phrase>) -> Phrase {
    match pell.number {
        1 => numbered(1, phrase![left.into(), EQUALS, Phrase::number(pell.constant)]),
        _ => which_of_either_sign(pell, left),
    }
}

/// Returns the words for the solution that `pell` claims, with a right side of either sign, such as
/// "the least solution of x^2 - D*y^2 = +-1 in positive integers". `left` is the left side of the equation.
pub(crate) fn which_of_either_sign(pell: PellClaim, left: impl Into<Phrase>) -> Phrase {
    numbered(
        pell.number,
        phrase![left.into(), EQUALS, EITHER_SIGN, Phrase::number(pell.constant.abs())],
    )
}

/// Returns the words for the solution of `equation` that has this `number`, where the least is 1.
pub(crate) fn numbered(number: u32, equation: Phrase) -> Phrase {
    let rank = if number == 1 { "least".into() } else { ordinal(number.into()) + " smallest" };
    phrase![format!("the {rank} solution of "), equation, " in positive integers"]
}

/// Returns the words for the solutions of the equation `left` = ±`constant` that have these
/// `numbers`.
#[cfg(feature = "requests")]
pub(crate) fn several(
    left: Phrase,
    constant: i8,
    numbers: std::ops::RangeInclusive<u32>,
) -> Phrase {
    let equation = phrase![left, EQUALS, EITHER_SIGN, Phrase::number(constant)];
    let (first, last) = numbers.into_inner();
    let which =
        format!(" in positive integers (numbers {first} to {last}, counted from the least)");
    phrase!["the solutions of ", equation, which]
}

/// Returns the words for a power with this `exponent`: "square", "cube", "fourth power" and so on.
pub(crate) fn power(exponent: u64) -> String {
    match exponent {
        2 => "square".into(),
        3 => "cube".into(),
        _ => format!("{} power", ordinal(exponent)),
    }
}
