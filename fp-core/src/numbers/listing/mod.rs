//! The members of a family that has one variable left, in order, perhaps only those that pass a filter.
//!
//! A member's *position* is the value of that variable. If the quotients are fixed, the variable is t0, and the
//! position is the member's number k. A polynomial may have a family on each of several residue classes, and
//! their members are then merged. A *segment* is a range of positions, which one thread can list.

mod differences;
mod fixed;
mod positions;
mod strand;

pub use fixed::Sieve;
pub use positions::{Coverage, Progression};

use super::{Filter, sieve, unit};
use crate::budgets;
use crate::error::{Error, ErrorKind, Result};
use crate::family::{Family, Member};
use crate::statement::{SquareFactor, square_factor};
use num_bigint::BigUint;
use num_integer::Integer;
use std::ops::Range;
use std::sync::Arc;
use strand::Strand;

/// What is known of a D in which no square factor was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Squarefree {
    /// D is squarefree, and the least solution is the field's fundamental unit.
    Unit,
    /// D is squarefree, and the least solution is the cube of the field's fundamental unit.
    Cube,
    /// D is too large to be proved squarefree with the effort that [`Limits::prime`](crate::Limits::prime)
    /// allows.
    Undecided,
}

/// One member that a [`Listing`] keeps.
#[derive(Debug)]
pub struct Listed<'a> {
    /// The member with its least solution. Its `k` is its position.
    pub member: Member,
    /// The member's family, as the listing was given it.
    pub family: &'a Arc<Family>,
    /// Whether D is proved to pass the filter. It is `None` unless the filter asks for a squarefree or a prime D.
    pub squarefree: Option<Squarefree>,
}

/// The members of a family, or of the families on a polynomial's residue classes, that pass a filter. Threads
/// can share one listing.
pub struct Listing {
    /// The strands, which have no position in common. There is none if no member has a residue that
    /// the filter allows.
    strands: Vec<Strand>,
    filter: Filter,
    /// Whether the members end only because no later one can be prime.
    ends_after_primes: bool,
}

impl std::fmt::Debug for Listing {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let families = Vec::from_iter(self.strands.iter().map(|strand| strand.family.quotients()));
        f.debug_struct("Listing")
            .field("quotients", &families)
            .field("filter", &self.filter)
            .finish_non_exhaustive()
    }
}

/// Returns why no member of `family` is squarefree, or `None` if some member may be.
fn square_in_every_member(family: &Family) -> Result<Option<SquareFactor>> {
    if family.only_variable().is_some() {
        return Ok(square_factor(family));
    }
    // D(k) mod 4 has period 4, and no odd prime divides every member twice.
    let mut first_members = family.least().members(&[])?.take(4);
    let has_four = first_members.all(|member| member.solution.d.is_multiple_of(&4.into()));
    Ok(has_four.then(|| SquareFactor::Fixed(4.into())))
}

impl Listing {
    /// Returns the listing of `families`: one family with fixed quotients, or families in one variable that are
    /// confined to different residue classes of it.
    ///
    /// # Errors
    ///
    /// Fails if a family has no variable or several, or if the filter asks for squarefree members and there is
    /// proved to be none.
    pub fn new(families: &[Family], filter: Filter) -> Result<Self> {
        let (mut strands, mut squares) = (Vec::new(), Vec::new());
        for family in families.iter().map(|family| Arc::new(family.clone())) {
            if filter.squarefree
                && let Some(square) = square_in_every_member(&family)?
            {
                squares.push(square);
            } else if family.only_variable().is_some() {
                strands.extend(Strand::of_variable(&family));
            } else {
                strands.push(Strand::of_quotients(&family)?);
            }
        }
        if strands.is_empty() {
            let cause = match &squares[..] {
                [SquareFactor::Fixed(square), ..]
                    if squares.iter().all(|other| *other == squares[0]) =>
                {
                    format!("is a multiple of {square}")
                }
                _ => "has a square factor".into(),
            };
            let message = format!("every member {cause}, so none is squarefree");
            return Err(Error::new(ErrorKind::OutsideDomain, message));
        }
        if let Some(congruent) = &filter.congruent {
            for strand in std::mem::take(&mut strands) {
                let room = budgets::CONGRUENT_CLASSES.saturating_sub(strands.len());
                strands.extend(strand.congruent_parts(congruent, room).unwrap_or(vec![strand]));
            }
        }
        let endless_count = |strands: &[Strand]| {
            strands.iter().filter(|strand| strand.positions.count.is_none()).count()
        };
        let mut has_factors = false;
        if filter.prime {
            strands.iter_mut().for_each(|strand| has_factors |= strand.end_after_primes());
        } else if filter.squarefree && endless_count(&strands) <= budgets::SIEVED_CLASSES {
            strands.iter_mut().for_each(Strand::add_sieve);
        }
        let ends_after_primes = has_factors && endless_count(&strands) == 0;
        Ok(Self { strands, filter, ends_after_primes })
    }

    /// Returns whether the members end only because D is a product of two polynomials, so that no later member can
    /// be prime.
    pub fn ends_after_primes(&self) -> bool {
        self.ends_after_primes
    }

    /// Returns whether it is proved that no member has a residue that the filter allows.
    pub fn lacks_residue(&self) -> bool {
        self.strands.is_empty()
    }

    /// Returns whether a domain has a condition that is tested at each position, since it could not
    /// be solved.
    pub fn tests_domain(&self) -> bool {
        !self.strands.iter().all(|strand| strand.is_in_domain)
    }

    /// Returns whether the residue of each member has to be tested.
    fn tests_residues(&self) -> bool {
        self.filter.congruent.is_some() && !self.strands.iter().all(|strand| strand.is_congruent)
    }

    /// Returns whether every position that [`count`](Self::count) counts has a member that is kept.
    pub fn keeps_all_it_counts(&self) -> bool {
        !(self.filter.implies_squarefree() || self.tests_residues() || self.tests_domain())
    }

    /// Returns how many positions of the `segment` may have a member that is kept.
    pub fn count(&self, segment: &Range<BigUint>) -> BigUint {
        let count = |Strand { positions, .. }: &Strand| {
            positions.count_below(&segment.end) - positions.count_below(&segment.start)
        };
        if segment.is_empty() { BigUint::ZERO } else { self.strands.iter().map(count).sum() }
    }

    /// Returns the position after the first `count` positions from `from` on that may have a member
    /// that is kept. If there are fewer, it returns the position after the last of them, or `from`
    /// if there is none.
    pub fn position_after(&self, from: &BigUint, count: u64) -> BigUint {
        let after = |Strand { positions, .. }: &Strand| {
            positions.position(&(positions.count_below(from) + count))
        };
        let (mut low, mut high) =
            (from.clone(), self.strands.iter().map(after).max().unwrap_or_default());
        let count = self.count(&(from.clone()..high.clone())).min(count.into());
        while low < high {
            let middle = (&low + &high) >> 1u8;
            match self.count(&(from.clone()..middle.clone())) < count {
                true => low = middle + 1u8,
                false => high = middle,
            }
        }
        low
    }

    /// Returns the strand that has the first position from `from` on, with the bits of D at that
    /// position. Returns `None` if the members have ended.
    fn strand_from(&self, from: &BigUint) -> Option<(&Strand, u64)> {
        let next = |strand: &&Strand| strand.positions.next_position(from);
        let strand =
            self.strands.iter().filter(|strand| next(strand).is_some()).min_by_key(next)?;
        Some((strand, strand.bits_of_d(&strand.positions.count_below(from)).max(1)))
    }

    /// Returns how many members from the position `from` on make a segment of some milliseconds' work. Returns
    /// `None` if the members have ended.
    pub fn efficient_count(&self, from: &BigUint) -> Option<u64> {
        let (strand, bits) = self.strand_from(from)?;
        let is_sieved = strand.sieve.is_some();
        Some(if self.filter.prime && bits > 64 {
            (1 << 18) / bits.pow(2).min(1 << 18) * 16
        } else if self.filter.squarefree
            && bits > 66
            && (!is_sieved || sieve::is_factored(bits, &strand.family.limits))
        {
            // The time to factor a member doubles with about every nine bits.
            1 << (160u64.saturating_sub(bits) / 9)
        } else if bits < 52 {
            1 << 13
        } else {
            // A large D has more primes to go through for each segment, but also longer rows.
            ((1 << 23) / bits).clamp(1, 1 << 16)
        })
    }

    /// Returns how many members in a row from the position `from` on may fail the filter, before it is likely that
    /// all later ones fail it too.
    pub fn patience(&self, from: &BigUint) -> u64 {
        let bits = self.strand_from(from).map_or(1, |(_, bits)| bits);
        let modulus = if self.tests_residues() { self.filter.modulus() } else { 1 };
        let rarity = modulus.saturating_mul(if self.filter.prime { bits } else { 1 });
        rarity.saturating_mul(64 * self.strands.len() as u64).max(budgets::LEAST_PATIENCE)
    }

    /// Checks that no member up to `position`, with its solution of this `number`, passes the limit on digits.
    ///
    /// # Errors
    ///
    /// Fails if a member would pass that limit.
    pub fn check_digits(&self, position: &BigUint, number: u32) -> Result<()> {
        self.strands.iter().try_for_each(|strand| {
            strand
                .family
                .limits
                .check_bits("a member this far along", strand.bits_up_to(position, number)?)
        })
    }

    /// Gives `take` each member of the `segment` that is not proved to fail the filter, in order of position.
    ///
    /// # Errors
    ///
    /// Fails if a member passes the limits.
    pub fn for_each<'a>(
        &'a self,
        segment: &Range<BigUint>,
        mut take: impl FnMut(Listed<'a>),
    ) -> Result<()> {
        let indices = |Strand { positions, .. }: &Strand| {
            positions.count_below(&segment.start)..positions.count_below(&segment.end)
        };
        let strands =
            Vec::from_iter(self.strands.iter().filter(|strand| !indices(strand).is_empty()));
        let mut unordered = Vec::new();
        for &strand in &strands {
            let (family, power) = (&strand.family, strand.family.power());
            strand.for_each(indices(strand), &self.filter, |member, is_proved| {
                let is_cube = || {
                    unit::cube_root_trace(&member.solution.d, &member.solution.x, power.norm)
                        .is_some()
                };
                let squarefree = self.filter.implies_squarefree().then(|| match is_proved {
                    false => Squarefree::Undecided,
                    true if power.form.may_be_cube() && is_cube() => Squarefree::Cube,
                    true => Squarefree::Unit,
                });
                let listed = Listed { member, family, squarefree };
                if strands.len() == 1 { take(listed) } else { unordered.push(listed) }
            })?;
        }
        unordered.sort_by(|a, b| a.member.k.cmp(&b.member.k));
        unordered.into_iter().for_each(take);
        Ok(())
    }
}
