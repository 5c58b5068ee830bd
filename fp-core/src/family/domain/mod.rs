//! The points at which a family's claims hold, as conditions that people can read.

use super::residues::{self, Condition};
use super::{Family, HalfInteger};
use crate::algebra::Symbolic;
use crate::syntax::formula::Formula;

/// Where a family's claims hold. [`Family::domain`] makes it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Domain {
    /// The variables other than t0, which are integers from 0 up.
    pub variables: Vec<String>,
    /// The quotients that must be kept at 1 or more.
    pub may_be_small: Vec<Formula>,
    /// The quotients that collapse the period where they equal 2·a0.
    pub collapsing: Vec<Formula>,
    /// The values that t0 takes.
    pub t0: T0Domain,
    /// Where Q_n is even, if that is everywhere or has a short condition.
    pub even_q: Option<Condition>,
}

/// The values that t0 takes.
#[derive(Clone, Debug)]
pub enum T0Domain {
    /// From this one on. `halves` says whether in steps of 1/2.
    From {
        /// The t0 of member 0.
        least: HalfInteger,
        /// Whether Q_n is even.
        halves: bool,
    },
    /// Above a fraction.
    Above {
        /// ∓P_{n-1}·P_n, or half of it.
        numerator: Formula,
        /// 2·Q_n, or Q_n.
        denominator: Formula,
        /// Whether Q_n is even anywhere.
        halves: bool,
    },
    /// It is set.
    Set {
        /// Its value.
        value: Formula,
        /// Whether a0 can be below 1.
        may_be_small: bool,
    },
}

impl Family {
    /// The conditions on the variables.
    pub fn domain(&self) -> Domain {
        let mut may_be_small = Vec::new();
        for quotient in self.half.iter().filter(|quotient| !quotient.is_plainly_positive()) {
            if !may_be_small.contains(quotient) {
                may_be_small.push(quotient.clone());
            }
        }
        // With fixed quotients, the bound on t0 already leaves a collapse out.
        let collapsing = self.collapsing.iter().filter(|_| !self.t.names.is_empty());
        Domain {
            variables: self.t.names.clone(),
            may_be_small,
            collapsing: collapsing.map(|&index| self.half[index].clone()).collect(),
            t0: self.t0_domain(),
            even_q: residues::even_q(self),
        }
    }

    fn t0_domain(&self) -> T0Domain {
        let halves = self.has_halves();
        if let (Some(set), Some(value)) = (&self.t0, self.set_t0()) {
            let never_negative =
                Formula::sum([set.value().clone(), Formula::int(1)]).is_plainly_positive();
            let adds_offset = self.length.is_multiple_of(2) && self.length > 0;
            let may_be_small = !(adds_offset && never_negative || self.t.names.is_empty());
            return T0Domain::Set { value, may_be_small };
        }
        if let Some(members) = self.fixed_members() {
            return T0Domain::From { least: members.current().t0, halves };
        }
        let mut ring = Symbolic::default();
        let whole = self.named_continuants(&mut ring);
        let (numerator, denominator) = match whole.offset(&mut ring) {
            Formula::Half(product) => (*product, whole.q.scaled(2)),
            offset => (offset, whole.q),
        };
        T0Domain::Above { numerator: numerator.scaled(self.norm()), denominator, halves }
    }
}
