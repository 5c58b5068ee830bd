//! The members of one family in segments, each of which is a job for one thread.

use super::MemberRow;
use crate::error::Result;
use crate::requests::Row;
use crate::workers;
use fp_core::internal::PellClaim;
use fp_core::{BigUint, Family, Member, Sieve};
use num_traits::ToPrimitive;
use std::sync::Arc;

/// Which members are still to be looked at. One of `end` and `rows` is known.
pub(super) struct Remaining {
    pub next: BigUint,
    /// Exclusive.
    pub end: Option<BigUint>,
    pub rows: Option<u64>,
}

impl Remaining {
    /// How many rows, or else members, are left.
    pub fn left(&self) -> f64 {
        let members =
            || self.end.as_ref().and_then(|end| (end.max(&self.next) - &self.next).to_f64());
        self.rows.map(|rows| rows as f64).or_else(members).unwrap_or(0.0)
    }

    /// The last member, or a guess at it. It is at least 1.
    pub fn likely_last(&self) -> BigUint {
        let guess = self.rows.map(|rows| &self.next + rows.saturating_mul(2));
        self.end.clone().into_iter().chain(guess).min().unwrap_or_default().max(2u32.into()) - 1u32
    }
}

/// The rows that some consecutive members give, ready to be printed.
pub(super) struct Part<B> {
    pub rows: B,
    /// How many rows there are.
    pub count: u64,
    /// How many members they were sieved from.
    pub length: u32,
    /// The number k of the first row whose squarefreeness is undecided.
    pub first_undecided: Option<BigUint>,
}

impl<B> Part<B> {
    pub fn new(rows: Vec<MemberRow>, length: u32, prepare: impl Fn(Vec<MemberRow>) -> B) -> Self {
        let first_undecided =
            rows.iter().find(|row| row.is_undecided()).map(|row| row.member.k.clone());
        Self { count: rows.len() as u64, rows: prepare(rows), length, first_undecided }
    }
}

/// Makes the rows of any segment of members.
pub(super) struct Supply {
    pub family: Family,
    /// The family, if rows are to name it.
    pub shown: Option<Arc<Family>>,
    pub members: fp_core::Members,
    pub sieve: Option<Sieve>,
}

impl Supply {
    pub fn member(&self, k: &BigUint) -> Member {
        self.members.clone().skip_ahead(k).next().expect("members are endless")
    }

    pub fn rows(&self, start: &BigUint, length: u32) -> Vec<MemberRow> {
        let mut rows = Vec::new();
        self.for_each_row(start, length, |row| rows.push(row));
        rows
    }

    fn for_each_row(&self, start: &BigUint, length: u32, mut take: impl FnMut(MemberRow)) {
        let pell = PellClaim::of(&self.family);
        let row =
            |member, squarefree| MemberRow { member, squarefree, family: self.shown.clone(), pell };
        match &self.sieve {
            Some(sieve) => {
                sieve.segment(start, length).for_each(|own| take(row(own.0, Some(own.1))))
            }
            None => {
                let members = self.members.clone().skip_ahead(start).take(length as usize);
                members.for_each(|member| take(row(member, None)));
            }
        }
    }

    /// The rows of a segment, in parts that fit the cache, each of which `prepare` has turned into output.
    pub fn parts<B>(
        &self,
        start: BigUint,
        length: u32,
        prepare: impl Fn(Vec<MemberRow>) -> B,
    ) -> Vec<Part<B>> {
        const ROWS: usize = 1024;
        let (mut rows, mut parts, mut covered) = (Vec::with_capacity(ROWS), Vec::new(), 0);
        self.for_each_row(&start, length, |row| {
            rows.push(row);
            if let Some(last) = rows.get(ROWS - 1).and_then(|row| (&row.member.k - &start).to_u32())
            {
                let full = std::mem::replace(&mut rows, Vec::with_capacity(ROWS));
                parts.push(Part::new(full, last + 1 - covered, &prepare));
                covered = last + 1;
            }
        });
        if covered < length {
            parts.push(Part::new(rows, length - covered, &prepare));
        }
        parts
    }

    /// The start and the length of each job.
    pub fn segments(&self, span: &Remaining) -> impl Iterator<Item = (BigUint, u32)> + use<'_> {
        let (mut next, end, rows) = (span.next.clone(), span.end.clone(), span.rows);
        std::iter::from_fn(move || {
            // A large D has more primes to go through for each segment, but also longer rows.
            let bits = self.member(&next).solution.d.bits();
            let efficient = if bits < 52 { 1 << 13 } else { ((1 << 23) / bits).clamp(1, 1 << 16) };
            let left = end.as_ref().and_then(|end| (end.max(&next) - &next).to_u64());
            let enough = rows.map(|rows| rows.saturating_mul(2).max(64));
            let length = left.into_iter().chain(enough).fold(efficient, u64::min);
            let start = next.clone();
            next += length;
            (length > 0).then_some((start, length as u32))
        })
    }

    /// The k after the last row of `span`, which for a number of squarefree rows takes a sieving.
    pub fn end_of(&self, span: Remaining, threads: usize) -> Result<BigUint> {
        let Some(rows) = span.rows else { return Ok(span.end.unwrap_or_default()) };
        let (mut end, mut left) = (span.next.clone(), rows as usize);
        let kept = |(): &mut (), (start, length): (BigUint, u32)| -> Vec<BigUint> {
            self.rows(&start, length).into_iter().map(|row| row.member.k).collect()
        };
        workers::in_order(threads, self.segments(&span), kept, |kept| {
            let taken = &kept[..kept.len().min(left)];
            left -= taken.len();
            end = taken.last().map_or(end.clone(), |k| k + 1u32);
            Ok(workers::unless(left == 0))
        })?;
        Ok(end)
    }
}
