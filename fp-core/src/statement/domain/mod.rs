//! The points at which a family's claims hold, in the simplest conditions that can be proved.
//!
//! `family::rules` decides single points, and this module describes all of them at once. `region` reasons
//! about the sets of points that inequalities cut out. `analysis` applies that to the conditions that every
//! quotient and a0 be at least 1. `collapse` finds the exceptional points at which the period is shorter, and
//! `example` looks for a small point of the domain. `restate` puts a domain in the user's own variables.

mod analysis;
mod collapse;
mod example;
mod region;
pub(super) mod restate;

use crate::algebra::intervals::Intervals;
use crate::error::Result;
use crate::family::{Domain, Family};
use analysis::{Analysis, Conclusion};

/// Returns a set of points that contains the domain of `family`, whose t0 must be set.
pub(super) fn region_of(family: &Family) -> region::Region {
    let mut region = Analysis::new(family).region;
    for (index, range) in family.domain().ranges.iter().enumerate() {
        region.narrow(index, &Intervals(range.intervals.clone()));
    }
    region
}

impl Family {
    /// Returns the conditions on the variables under which the family's claims hold. They are worked out
    /// at the first call.
    ///
    /// ```
    /// let family = fp_core::Selection::quotients("5-s,2t,5-s").family()?;
    /// let interval = &family.domain().ranges[0].intervals[0];
    /// assert_eq!((&interval.least, &interval.greatest), (&0.into(), &Some(4.into())));
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn domain(&self) -> &Domain {
        self.domain.get_or_init(|| Analysis::new(self).conclude().domain)
    }

    /// Checks that the domain may have a point.
    ///
    /// # Errors
    ///
    /// Fails, with the reason, if the domain is provably empty.
    pub(crate) fn require_a_point(&self) -> Result<()> {
        if self.has_a_plain_point() {
            return Ok(());
        }
        let Conclusion { domain, refusal } = Analysis::new(self).conclude();
        self.domain.get_or_init(|| domain);
        refusal.map_or(Ok(()), Err)
    }
}
