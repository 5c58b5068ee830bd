//! Where a D lies: its period, its parity class, and the point at which that class's family gives D.

use super::ContinuedFraction;
use crate::algebra::Integers;
use crate::error::Result;
use crate::family::HalfInteger;
use crate::family::rules::Palindrome;
use crate::limits::Limits;
use crate::sequence::Parity;
use num_bigint::{BigInt, BigUint};

/// The one parity class whose family gives a D, and the values of the family's variables at which it does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Classification {
    /// The integer part of √D, or of (1 + √D)/2.
    pub a0: BigInt,
    /// The parities of the partial quotients a1 … an, which determine the period and the parity class.
    pub parity: Parity,
    /// The value of t0, the family's variable that chooses a0 once the quotients are fixed.
    pub t0: HalfInteger,
    /// The position of D, counted from 0, in the ascending list of all D with the same quotients a1 … an.
    pub k: BigUint,
    /// The continued fraction that was classified.
    root: ContinuedFraction,
}

impl Classification {
    /// Returns the palindrome of partial quotients a1 … an, which is the period without its last term.
    pub fn quotients(&self) -> impl ExactSizeIterator<Item = BigInt> {
        self.root.quotients()
    }

    /// Returns the values of the family's variables t1, t2, …, one for each quotient up to the middle of the
    /// palindrome. The quotient a_i is 2·t_i + 1 or 2·t_i + 2.
    pub fn t(&self) -> impl ExactSizeIterator<Item = BigInt> {
        self.root.t()
    }
}

/// Finds the parity class whose family gives `d`, and the point at which it does.
///
/// # Errors
///
/// Fails if `d` is negative or a square, or if half the period of √d is longer than [`Limits::steps`]. It also
/// fails if the quotients are so large that they count for more steps than both that limit and its default.
///
/// # Examples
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
    /// Finds the parity class whose family gives D, and the point at which it does.
    ///
    /// # Errors
    ///
    /// Fails if the quotients are so large that they count for more than both [`Limits::steps`] and its default.
    pub fn classify(&self) -> Result<Classification> {
        // No quotient exceeds the closing one, so only the greatest can equal it and shorten the period.
        let collapsing = Vec::from_iter(self.first_half().max());
        let palindrome = Palindrome { whole: self.continuants()?, collapsing, odd_q: None };
        let progression = palindrome.progression(&mut Integers);
        let steps =
            Integers::quotient(&(&self.root - &progression.least_root), &progression.root_step);
        let t0 = HalfInteger(&progression.least_twice_t0 + &steps * &progression.t0_step);
        // The first term of the progression is no member if its period is shorter.
        let (_sign, k) = (steps - palindrome.skipped(&mut Integers, &progression)).into_parts();
        Ok(Classification {
            a0: self.a0().clone(),
            parity: self.parity(),
            t0,
            k,
            root: self.clone(),
        })
    }
}
