//! The squarefree members of one family with fixed quotients, for users of the library.

use super::{Listing, Squarefree};
use crate::algebra::power::Power;
use crate::error::{Error, Result};
use crate::family::{Family, Member};
use crate::numbers::Filter;
use num_bigint::BigUint;

/// A sieve for the squarefree members of a family with fixed quotients. The members are the D whose continued
/// fraction has those quotients, numbered from 0 in ascending order. Threads can share one sieve.
///
/// ```
/// let family = fp_core::Selection::quotients("2,2").family()?;
/// let sieve = fp_core::Sieve::new(&family)?;
/// let kept = sieve.segment(&3u32.into(), 3).map(|(member, _)| member.solution.d.to_string());
/// assert_eq!(kept.collect::<Vec<_>>(), ["458", "697", "986"]);
/// # Ok::<(), fp_core::Error>(())
/// ```
#[derive(Debug)]
pub struct Sieve {
    listing: Listing,
    /// The power of the least solution that the family asks for. A member is raised to it after sieving.
    power: Power,
}

impl Sieve {
    /// Makes a sieve for `family`, whose only variable must be t0, the one that chooses a0.
    ///
    /// # Errors
    ///
    /// Fails if a quotient is not a number, if [`Family::members`] fails, as it does when t0 is set, or if
    /// every member is a multiple of 4.
    pub fn new(family: &Family) -> Result<Self> {
        if !family.t.names.is_empty() {
            return Err(Error::malformed("a sieve needs every quotient to be a number"));
        }
        let filter = Filter { squarefree: true, ..Filter::default() };
        Ok(Self {
            listing: Listing::new(std::slice::from_ref(family), filter)?,
            power: family.power(),
        })
    }

    /// Sieves the `length` members from number `from` on, and returns those in which no square factor is
    /// found, each with what is known of it. Memory grows with `length`; some tens of thousands are efficient.
    pub fn segment(
        &self,
        from: &BigUint,
        length: u32,
    ) -> impl Iterator<Item = (Member, Squarefree)> + use<> {
        let (mut kept, power) = (Vec::new(), self.power);
        let listed = self.listing.for_each(&(from.clone()..from + length), |listed| {
            kept.extend(listed.squarefree.map(|verdict| (listed.member, verdict)));
        });
        listed.expect("fixed quotients are stepped through, and no step can fail");
        kept.into_iter().map(move |(member, verdict)| {
            (Member { solution: member.solution.raised(power), ..member }, verdict)
        })
    }
}
