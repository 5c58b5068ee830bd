//! Lets `big` use the solver, where its arguments are short enough.

use ::core::prelude::rust_2021::*;
use ::num_bigint::Sign;

use super::solver::Choice;
use super::{BigInt, Solution, Uint};

/// `None` unless each is from 0 to below 2^`bits`.
#[inline]
pub(crate) fn variables<const K: usize>(t: &[BigInt; K], bits: u64) -> Option<[u64; K]> {
    let mut words = [0; K];
    for (word, value) in words.iter_mut().zip(t) {
        *word = u64::try_from(value).ok().filter(|&word| word <= u64::MAX >> (64 - bits))?;
    }
    Some(words)
}

pub(crate) fn member(k: &BigInt) -> Option<Choice<'static>> {
    u64::try_from(k).ok().map(Choice::Member)
}

/// The choice of `factor * index` for `2*t0`. A long one is kept in `room`.
pub(crate) fn twice_t0<'a>(
    factor: u64,
    index: &BigInt,
    room: &'a mut [u64; 64],
) -> Option<Choice<'a>> {
    if let Ok(index) = i64::try_from(index) {
        return Some(Choice::TwiceT0(factor as i128 * index as i128));
    }
    let (size, mut carry) = (room.get_mut(..index.bits() as usize / 64 + 1)?, 0);
    for (limb, digit) in size.iter_mut().zip(index.iter_u64_digits().chain([0])) {
        let total = digit as u128 * factor as u128 + carry;
        (*limb, carry) = (total as u64, total >> 64);
    }
    Some(Choice::LongTwiceT0(index.sign() == Sign::Minus, size))
}

pub(crate) fn store<'s, const L: usize>(
    out: &'s mut Solution<BigInt>,
    from: &Solution<Uint<L>>,
) -> &'s Solution<BigInt> {
    let mut halves = [[0; 2]; L];
    for (out, from) in [
        (&mut out.a0, &from.a0),
        (&mut out.d, &from.d),
        (&mut out.x, &from.x),
        (&mut out.y, &from.y),
    ] {
        let limbs = super::words::trimmed(&from.limbs);
        for (halves, &limb) in halves.iter_mut().zip(limbs) {
            *halves = [limb as u32, (limb >> 32) as u32];
        }
        out.assign_from_slice(Sign::Plus, halves[..limbs.len()].as_flattened());
    }
    out
}
