//! Where a D lies: its period, class and point.

use super::{huge, walk};
use crate::error::Result;
use crate::family::HalfInteger;
use crate::limits::Limits;
use crate::sequence::{Parity, mirrored};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

/// The one family and point that give a D.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Classification {
    /// The integer part of √D.
    pub a0: BigInt,
    /// a1 … an.
    pub quotients: Vec<BigInt>,
    /// The parities of the quotients, which give the period and the class.
    pub parity: Parity,
    /// The value of t0.
    pub t0: HalfInteger,
    /// The values of t1 … tk.
    pub t: Vec<BigInt>,
    /// Which member D is among those with its quotients.
    pub k: BigUint,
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
    let walk::Half { period, quotients: half } = half.into_big();
    let length = period - 1;

    // 2·a0 = σ·P_{n-1}·P_n + 2·t0·Q_n.
    let offset = huge::mul(&whole.r, &whole.p);
    let along = if whole.is_even_length() { &a0 * 2 - offset } else { &a0 * 2 + offset };
    let twice_t0 = huge::div(&along, &whole.q);

    let step = if whole.q.is_even() { &whole.q / 2 } else { whole.q };
    let (below, least) = (&a0 - 1u32).div_rem(&step);
    let least_collapses = half.contains(&((least + 1) * 2));
    Ok(Classification {
        a0,
        quotients: (0..length).map(|index| mirrored(&half, length, index).clone()).collect(),
        parity: Parity::from_half(length, half.iter().map(Integer::is_odd).collect())
            .expect("by Theorem 1 the quotients of a square root are permissible"),
        t0: HalfInteger(twice_t0),
        t: half.iter().map(|a| (a - 1) / 2).collect(),
        k: below.magnitude() - u32::from(least_collapses),
    })
}
