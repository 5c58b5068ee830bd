//! The points at which a family's claims hold, in the simplest conditions that can be proved.
//!
//! `rules` decides single points. This describes all of them at once: `region` reasons about
//! inequalities, `analysis` applies that to the quotients and a0, and `collapse` to the exception.

mod analysis;
mod collapse;
mod example;
mod region;

use crate::error::Result;
use crate::family::{Domain, Family};
use analysis::Analysis;

impl Family {
    /// The conditions on the variables.
    ///
    /// ```
    /// let family = fp_core::Selection::quotients("5-s,2t,5-s").family()?;
    /// let s = &family.domain().ranges[0].intervals[0];
    /// assert_eq!((&s.least, &s.greatest), (&0.into(), &Some(4.into())));
    /// # Ok::<(), fp_core::Error>(())
    /// ```
    pub fn domain(&self) -> &Domain {
        self.domain.get_or_init(|| Analysis::new(self).conclude().0)
    }

    /// Refuses a family whose domain is provably empty.
    pub(crate) fn require_a_point(&self) -> Result<()> {
        if self.has_a_plain_point() {
            return Ok(());
        }
        let (domain, refusal) = Analysis::new(self).conclude();
        self.domain.get_or_init(|| domain);
        refusal.map_or(Ok(()), Err)
    }
}
