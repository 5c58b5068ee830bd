//! Where a D lies: its period, class and point.

use super::walk::{self, AnyHalf};
use crate::error::Result;
use crate::family::HalfInteger;
use crate::huge;
use crate::limits::Limits;
use crate::sequence::Parity;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

/// The one family and point that give a D.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Classification {
    /// The integer part of √D.
    pub a0: BigInt,
    /// The parities of the quotients, which give the period and the class.
    pub parity: Parity,
    /// The value of t0.
    pub t0: HalfInteger,
    /// Which member D is among those with its quotients.
    pub k: BigUint,
    half: AnyHalf,
}

impl Classification {
    /// a1 … an.
    pub fn quotients(&self) -> impl ExactSizeIterator<Item = BigInt> {
        let length = self.half.period() - 1;
        (0..length).map(move |index| self.half.quotient(index.min(length - 1 - index)))
    }

    /// The values of t1 … tk.
    pub fn t(&self) -> impl ExactSizeIterator<Item = BigInt> {
        self.half.quotients().map(|a| (a - 1u32) >> 1u32)
    }
}

/// The period of √`d`, which is far less work than [`classify`] where it is long.
pub fn period_of(d: &BigInt, limits: &Limits) -> Result<usize> {
    Ok(walk::half_period(d, limits)?.1.period())
}

/// Finds the family and the point at which it gives `d`.
///
/// ```
/// let place = fp_core::classify(&94.into(), &Default::default())?;
/// assert_eq!((place.parity.period(), place.parity.class()), (16, Some(158)));
/// assert_eq!(place.t0.to_string(), "74327/2");
/// # Ok::<(), fp_core::Error>(())
/// ```
pub fn classify(d: &BigInt, limits: &Limits) -> Result<Classification> {
    let (a0, half) = walk::half_period(d, limits)?;
    let whole = huge::continuants(&half);

    // 2·a0 = σ·P_{n-1}·P_n + 2·t0·Q_n.
    let offset = huge::mul(&whole.r, &whole.p);
    let along = if whole.is_even_length() { &a0 * 2 - offset } else { &a0 * 2 + offset };
    let twice_t0 = huge::div(&along, &whole.q);

    let step = if whole.q.is_even() { &whole.q / 2 } else { whole.q };
    let (below, least) = (&a0 - 1u32).div_rem(&step);
    let twice_least = (least + 1) * 2;
    let least_collapses = half.quotients().any(|a| a == twice_least);
    let parity = Parity::from_half(whole.length, half.quotients().map(|a| a.is_odd()).collect())
        .expect("by Theorem 1 the quotients of a square root are permissible");
    Ok(Classification {
        a0,
        parity,
        t0: HalfInteger(twice_t0),
        k: below.magnitude() - u32::from(least_collapses),
        half,
    })
}
