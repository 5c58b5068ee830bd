//! Where a D lies: its period, class and point.

use super::ContinuedFraction;
use crate::algebra::Integers;
use crate::error::Result;
use crate::family::HalfInteger;
use crate::family::rules::Palindrome;
use crate::limits::Limits;
use crate::sequence::Parity;
use num_bigint::{BigInt, BigUint};

/// The one family and point that give a D.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Classification {
    /// The integer part of √D, or of (1 + √D)/2.
    pub a0: BigInt,
    /// The parities of the quotients, which give the period and the class.
    pub parity: Parity,
    /// The value of t0.
    pub t0: HalfInteger,
    /// Which member D is among those with its quotients.
    pub k: BigUint,
    root: ContinuedFraction,
}

impl Classification {
    /// a1 … an.
    pub fn quotients(&self) -> impl ExactSizeIterator<Item = BigInt> {
        self.root.quotients()
    }

    /// The values of t1 … tk.
    pub fn t(&self) -> impl ExactSizeIterator<Item = BigInt> {
        self.root.t()
    }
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
    ContinuedFraction::of(d, limits)?.classify()
}

impl ContinuedFraction {
    /// The family and the point that give D.
    pub fn classify(&self) -> Result<Classification> {
        let collapsing = Vec::from_iter(self.half().max());
        let palindrome = Palindrome { whole: self.continuants()?, collapsing, odd_q: None };
        let line = palindrome.progression(&mut Integers);
        let steps = Integers::quotient(&(&self.root - &line.least_root), &line.root_step);
        Ok(Classification {
            a0: self.a0().clone(),
            parity: self.parity(),
            t0: HalfInteger(&line.least_twice_t0 + &steps * &line.t0_step),
            k: (steps - palindrome.skipped(&mut Integers, &line)).into_parts().1,
            root: self.clone(),
        })
    }
}
