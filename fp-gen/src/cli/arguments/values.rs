//! The numbers and ranges that options take.

use crate::error::{Error, Result};
use fp_core::{BigInt, Limits, parse_integer};
use std::num::NonZeroU32;
use std::ops::RangeInclusive;

/// A number that is not negative, for the option `name`.
pub(in crate::cli) fn natural(name: &str, text: &str, limits: &Limits) -> Result<fp_core::BigUint> {
    let value: BigInt = parse_integer(text, limits)?;
    value.try_into().map_err(|_| Error::Malformed(format!("{name} cannot be negative")))
}

pub(super) fn word(text: &str) -> Result<u64> {
    natural("it", text, &Limits::default())?
        .try_into()
        .map_err(|_| Error::Malformed("it must be below 2^64".into()))
}

pub(super) fn from_one(text: &str) -> Result<NonZeroU32> {
    let number = u32::try_from(word(text)?).ok().and_then(NonZeroU32::new);
    number.ok_or_else(|| Error::Malformed("solutions are counted from 1, to below 2^32".into()))
}

fn period(text: &str) -> Result<usize> {
    word(text).map(|period| usize::try_from(period).unwrap_or(usize::MAX))
}

pub(super) fn periods(text: &str) -> Result<RangeInclusive<usize>> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    if !text.contains("..") && text.trim().find(['-', '–']).is_some_and(|at| at > 0) {
        return Err(Error::Malformed("write a range of periods with two dots, as in 2..9".into()));
    }
    Ok(period(first)?..=period(last.trim_start_matches('='))?)
}
