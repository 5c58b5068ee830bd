//! The numbers and ranges that options take.

use crate::error::{Error, Result};
use crate::requests::Solutions;
use fp_core::{BigInt, Congruent, Limits, parse_integer};
use std::num::NonZeroU32;
use std::ops::RangeInclusive;

/// Reads `text` as an integer from 0 up, for the option `name`.
///
/// # Errors
///
/// Fails if the text is malformed or negative, or passes the `limits`.
pub(in crate::cli) fn natural(name: &str, text: &str, limits: &Limits) -> Result<fp_core::BigUint> {
    let value: BigInt = parse_integer(text, limits)?;
    value.try_into().map_err(|_| Error::Malformed(format!("{name} cannot be negative")))
}

/// Reads an option's value as an integer that fits a machine word, in any spelling such as `1e6`.
///
/// # Errors
///
/// Fails unless the text is an integer from 0 to below 2^64.
pub(super) fn word(text: &str) -> Result<u64> {
    natural("it", text, &Limits::default())?
        .try_into()
        .map_err(|_| Error::Malformed("it must be below 2^64".into()))
}

/// Reads the value of `--solution`: a number such as `3`, counted from 1, or an inclusive range such as `1..6`.
///
/// # Errors
///
/// Fails unless each number is an integer from 1 to below 2^32.
pub(super) fn solutions(text: &str) -> Result<Solutions> {
    let number = |text: &str| {
        let number = u32::try_from(word(text)?).ok().and_then(NonZeroU32::new);
        number.ok_or_else(|| Error::Malformed("solutions are counted from 1, to below 2^32".into()))
    };
    Ok(match text.split_once("..") {
        Some((first, last)) => {
            Solutions { first: number(first)?, last: Some(number(last.trim_start_matches('='))?) }
        }
        None => Solutions { first: number(text)?, last: None },
    })
}

/// Reads the value of `--congruent`, such as `5 mod 8`.
///
/// # Errors
///
/// Fails unless the text has residues and a modulus.
pub(super) fn congruent(text: &str) -> Result<Congruent> {
    Ok(text.parse()?)
}

/// Reads one period. One that does not fit a `usize` becomes `usize::MAX`.
fn period(text: &str) -> Result<usize> {
    word(text).map(|period| usize::try_from(period).unwrap_or(usize::MAX))
}

/// Reads a period such as `9`, or an inclusive range such as `2..9` or `2..=9`.
///
/// # Errors
///
/// Fails if an end is not an integer from 0 to below 2^64, or if the range is written with a dash.
pub(super) fn periods(text: &str) -> Result<RangeInclusive<usize>> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    let has_inner_dash = text.trim().find(['-', '–']).is_some_and(|position| position > 0);
    if has_inner_dash && !text.contains("..") {
        return Err(Error::Malformed("write a range of periods with two dots, as in 2..9".into()));
    }
    Ok(period(first)?..=period(last.trim_start_matches('='))?)
}
