//! The members of one family in segments, each of which is a job for one thread.
//!
//! The *members* are the family's D in ascending order, numbered by k. A *segment* is a run of
//! consecutive members, and its rows are handed over in smaller *parts*.

use super::MemberRow;
use crate::error::Result;
use crate::requests::Row;
use crate::workers;
use fp_core::internal::PellClaim;
use fp_core::{BigUint, Family, Member, Sieve};
use num_traits::ToPrimitive;
use std::sync::Arc;

/// The members of a family that are still to be looked at. At least one of `end` and `rows` is
/// known.
pub(super) struct Remaining {
    /// The number k of the next member to look at.
    pub next: BigUint,
    /// The k after the last member to look at. `None` if only `rows` ends the run.
    pub end: Option<BigUint>,
    /// How many more rows are wanted. `None` if only `end` ends the run.
    pub rows: Option<u64>,
}

impl Remaining {
    /// Returns how many rows are still wanted, or if that is not limited, how many members are
    /// left.
    pub fn left(&self) -> f64 {
        let members =
            || self.end.as_ref().and_then(|end| (end.max(&self.next) - &self.next).to_f64());
        self.rows.map(|rows| rows as f64).or_else(members).unwrap_or(0.0)
    }

    /// Returns the k of the last member, or a guess at it that assumes that the sieve keeps every
    /// second member. The result is at least 1.
    pub fn likely_last(&self) -> BigUint {
        let guess = self.rows.map(|rows| &self.next + rows.saturating_mul(2));
        let end = self.end.clone().into_iter().chain(guess).min().unwrap_or_default();
        end.max(2u32.into()) - 1u32
    }
}

/// A run of consecutive members, which is one job for a thread.
pub(super) struct Segment {
    /// The number k of the first member.
    pub start: BigUint,
    /// How many members the segment has.
    pub length: u32,
}

/// The rows that some consecutive members give, ready to be printed.
pub(super) struct Part<B> {
    /// The rows, converted for output.
    pub rows: B,
    /// How many rows there are.
    pub count: u64,
    /// How many members the rows were sieved from.
    pub length: u32,
    /// The number k of the first row whose squarefreeness is undecided.
    pub first_undecided: Option<BigUint>,
}

impl<B> Part<B> {
    /// Returns the part with the `rows` that `length` members gave, converted for output by
    /// `prepare`.
    pub fn new(rows: Vec<MemberRow>, length: u32, prepare: impl Fn(Vec<MemberRow>) -> B) -> Self {
        let first_undecided =
            rows.iter().find(|row| row.is_undecided()).map(|row| row.member.k.clone());
        Self { count: rows.len() as u64, rows: prepare(rows), length, first_undecided }
    }
}

/// The source of one family's rows, from which threads can make the rows of any segment of members.
pub(super) struct Supply {
    pub family: Family,
    /// The family that each row is to name. `None` unless the request is for several families.
    pub label: Option<Arc<Family>>,
    /// The significant digits that the regulators of the rows print with.
    pub digits: u8,
    /// The endless stream of the family's members, from k = 0.
    pub members: fp_core::Members,
    /// The sieve that drops members with a square factor. `None` if every member is a row.
    pub sieve: Option<Sieve>,
}

impl Supply {
    /// Returns the member with the number `k`.
    pub fn member(&self, k: &BigUint) -> Member {
        self.members.clone().skip_ahead(k).next().expect("members are endless")
    }

    /// Returns the rows of the `length` members from the number `start` on.
    pub fn rows(&self, start: &BigUint, length: u32) -> Vec<MemberRow> {
        let mut rows = Vec::new();
        self.for_each_row(start, length, |row| rows.push(row));
        rows
    }

    /// Gives `take` the rows of the `length` members from the number `start` on.
    fn for_each_row(&self, start: &BigUint, length: u32, mut take: impl FnMut(MemberRow)) {
        let pell = PellClaim::of(&self.family);
        let row = |member, squarefree| MemberRow {
            member,
            squarefree,
            family: self.label.clone(),
            pell,
            digits: self.digits,
        };
        match &self.sieve {
            Some(sieve) => sieve
                .segment(start, length)
                .for_each(|(member, squarefree)| take(row(member, Some(squarefree)))),
            None => {
                let members = self.members.clone().skip_ahead(start).take(length as usize);
                members.for_each(|member| take(row(member, None)));
            }
        }
    }

    /// Returns the rows of a segment, in parts that fit the cache, each of which `prepare` has
    /// turned into output.
    pub fn parts<B>(
        &self,
        start: BigUint,
        length: u32,
        prepare: impl Fn(Vec<MemberRow>) -> B,
    ) -> Vec<Part<B>> {
        const ROWS_A_PART: usize = 1024;
        let (mut rows, mut parts, mut members_covered) =
            (Vec::with_capacity(ROWS_A_PART), Vec::new(), 0);
        self.for_each_row(&start, length, |row| {
            rows.push(row);
            if let Some(last_row) = rows.get(ROWS_A_PART - 1)
                && let Some(last_offset) = (&last_row.member.k - &start).to_u32()
            {
                let full = std::mem::replace(&mut rows, Vec::with_capacity(ROWS_A_PART));
                parts.push(Part::new(full, last_offset + 1 - members_covered, &prepare));
                members_covered = last_offset + 1;
            }
        });
        if members_covered < length {
            parts.push(Part::new(rows, length - members_covered, &prepare));
        }
        parts
    }

    /// Splits the `remaining` members into segments, each a job for one thread. The segments never
    /// end if `remaining` has no `end`.
    pub fn segments(&self, remaining: &Remaining) -> impl Iterator<Item = Segment> + use<'_> {
        let (mut next, end, rows) = (remaining.next.clone(), remaining.end.clone(), remaining.rows);
        std::iter::from_fn(move || {
            // A large D has more primes to go through for each segment, but also longer rows.
            let bits = self.member(&next).solution.d.bits();
            let efficient_length =
                if bits < 52 { 1 << 13 } else { ((1 << 23) / bits).clamp(1, 1 << 16) };
            let members_left = end.as_ref().and_then(|end| (end.max(&next) - &next).to_u64());
            let enough_for_rows = rows.map(|rows| rows.saturating_mul(2).max(64));
            let length =
                members_left.into_iter().chain(enough_for_rows).fold(efficient_length, u64::min);
            let start = next.clone();
            next += length;
            (length > 0).then_some(Segment { start, length: length as u32 })
        })
    }

    /// Returns the k after the last of the `remaining` rows. Where a number of squarefree rows is
    /// wanted, finding it takes a sieving.
    ///
    /// # Errors
    ///
    /// Fails if a thread cannot be started.
    pub fn end_of(&self, remaining: Remaining, threads: usize) -> Result<BigUint> {
        let Some(rows) = remaining.rows else { return Ok(remaining.end.unwrap_or_default()) };
        let (mut end, mut left) = (remaining.next.clone(), rows as usize);
        let sieve_segment = |(): &mut (), Segment { start, length }| -> Vec<BigUint> {
            self.rows(&start, length).into_iter().map(|row| row.member.k).collect()
        };
        workers::in_order(threads, self.segments(&remaining), sieve_segment, |kept| {
            let taken = &kept[..kept.len().min(left)];
            left -= taken.len();
            end = taken.last().map_or(end.clone(), |k| k + 1u32);
            Ok(workers::break_if(left == 0))
        })?;
        Ok(end)
    }
}
