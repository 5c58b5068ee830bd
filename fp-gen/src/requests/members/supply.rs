//! The members of one family in segments, each of which is a job for one thread.
//!
//! A member's *position* is its number k, or the value of the family's variable. A *segment* is a range of
//! positions, and its rows are handed over in smaller *parts*.

use super::MemberRow;
use crate::error::{Error, Result, message, named};
use crate::field::Variable;
use crate::present::prose::Phrase;
use crate::requests::Row;
use crate::requests::batch::{Remaining, Rows};
use crate::requests::missing::place_at;
use crate::requests::pipeline::{Examiner, Output, Proof};
use crate::workers;
use fp_core::internal::{Listed, Listing};
use fp_core::{BigUint, Family, Filter, Regulator, Squarefree};
use std::ops::Range;
use std::sync::Arc;

/// The rows that some consecutive positions give.
pub(super) struct Part {
    /// The rows, converted for output.
    pub rows: Rows,
    /// How many rows there are.
    pub count: u64,
    /// The position after the last one that the part covers.
    pub end: BigUint,
    /// The position after the last row, or `None` if there is no row.
    pub after_rows: Option<BigUint>,
    /// The position of the first row that is not proved to pass the filter.
    pub first_undecided: Option<BigUint>,
}

impl Part {
    /// Returns the part with the `rows` before the position `end`, turned into `output`.
    pub fn new(rows: Vec<MemberRow>, end: BigUint, output: Output<MemberRow>) -> Self {
        let first_undecided =
            rows.iter().find(|row| row.is_undecided()).map(|row| row.member.k.clone());
        let after_rows = rows.last().map(|row| &row.member.k + 1u8);
        Self { count: rows.len() as u64, rows: output(rows), end, after_rows, first_undecided }
    }
}

/// Returns the words that start a message about `family`, such as "m = 3: ". They are empty unless the family is
/// one of a range.
pub(super) fn place_of(family: &Family) -> String {
    place_at(family.range_values())
}

/// The source of one family's rows, from which threads can make the rows of any segment.
pub(super) struct Supply {
    pub listing: Listing,
    pub filter: Filter,
    /// The conditions on the columns, or `None` if there are none.
    pub examiner: Option<Arc<Examiner>>,
    /// The families that are listed, which differ in their residue classes. There is at least one.
    pub classes: Vec<Family>,
    /// Whether each row is to name its family, as it must in a request for several.
    pub has_labels: bool,
    /// The polynomial that each row is to name. `None` unless the request is for several polynomials.
    pub polynomial: Option<Arc<Phrase>>,
    /// The variable whose values are the positions. `None` if the quotients are fixed.
    pub variable: Option<&'static Variable>,
    /// The number of the solution that the rows get, from 1 at the least.
    pub number: u32,
}

impl Supply {
    /// Returns the first of the families, for what they have in common.
    pub fn family(&self) -> &Family {
        &self.classes[0]
    }

    /// Returns the words that start a message about these rows, such as "m = 3: ". They are empty
    /// unless the request is for several families.
    pub fn place(&self) -> String {
        let polynomial = self.polynomial.as_ref().map(|polynomial| format!("{polynomial}: "));
        polynomial.unwrap_or_default() + &place_of(self.family())
    }

    /// Returns the position after the last of the `remaining` members, or a guess at it that assumes that the
    /// filter keeps every second member.
    pub fn likely_end(&self, remaining: &Remaining) -> BigUint {
        let looked_at =
            |rows: u64| if self.filter.is_empty() { rows } else { rows.saturating_mul(2) };
        let guess = remaining
            .rows
            .map(|rows| self.listing.position_after(&remaining.next, looked_at(rows)));
        remaining.end.clone().into_iter().chain(guess).min().unwrap_or_default()
    }

    /// Returns the rows of a `segment`.
    pub fn rows(&self, segment: &Range<BigUint>) -> Result<Vec<MemberRow>> {
        let mut rows = Vec::new();
        self.for_each_row(segment, |row| rows.push(row)).map(|()| rows)
    }

    /// Gives `take` the rows of a `segment`, which have no facts about their fields yet.
    fn for_each_row(
        &self,
        segment: &Range<BigUint>,
        mut take: impl FnMut(MemberRow),
    ) -> Result<()> {
        Ok(self.listing.for_each(segment, |Listed { mut member, family, squarefree }| {
            if self.number > 1 {
                member.solution =
                    member.solution.later(family.form(), family.period(), self.number);
            }
            let row = MemberRow {
                member,
                squarefree,
                family: self.has_labels.then(|| family.clone()),
                facts: None,
                proof: Proof::new(&self.filter, squarefree != Some(Squarefree::Undecided)),
                number: self.number,
                period: family.period(),
                form: family.form(),
                variable: self.variable,
                polynomial: self.polynomial.clone(),
                digits: Regulator::MOST_DIGITS,
            };
            if self.examiner.as_ref().is_none_or(|examiner| examiner.keeps(&row, family.form())) {
                take(row)
            }
        })?)
    }

    /// Returns the rows of a `segment`, in parts that fit the cache, each turned into `output`.
    pub fn parts(&self, segment: Range<BigUint>, output: Output<MemberRow>) -> Result<Vec<Part>> {
        const ROWS_A_PART: usize = 1024;
        let (mut rows, mut parts) = (Vec::with_capacity(ROWS_A_PART), Vec::<Part>::new());
        self.for_each_row(&segment, |row| {
            rows.push(row);
            if let Some(last_row) = rows.get(ROWS_A_PART - 1) {
                let end = &last_row.member.k + 1u8;
                let full = std::mem::replace(&mut rows, Vec::with_capacity(ROWS_A_PART));
                parts.push(Part::new(full, end, output));
            }
        })?;
        if parts.last().is_none_or(|part| part.end < segment.end) {
            parts.push(Part::new(rows, segment.end, output));
        }
        Ok(parts)
    }

    /// Splits the `remaining` positions into segments, each a job for one thread. The segments may never
    /// end if `remaining` has no `end`.
    pub fn segments(
        &self,
        remaining: &Remaining,
    ) -> impl Iterator<Item = Range<BigUint>> + use<'_> {
        let Remaining { mut next, end, rows } = remaining.clone();
        let mut enough_for_rows = rows.map_or(u64::MAX, |rows| rows.saturating_mul(2).max(64));
        // The threads list a few segments past the last row. Where each member is factored, those are kept short.
        let factored_count =
            rows.filter(|_| !self.filter.prime).map_or(u64::MAX, |rows| (rows / 32).max(4));
        let most_examined = self
            .examiner
            .as_ref()
            .map_or(u64::MAX, |it| if it.needs_class_number() { 32 } else { 1024 });
        std::iter::from_fn(move || {
            let efficient = self.listing.efficient_count(&next)?.min(most_examined);
            let is_slow = self.filter.squarefree && efficient < 1024;
            let count =
                efficient.min(enough_for_rows).min(if is_slow { factored_count } else { u64::MAX });
            // If more segments are needed, then the filter keeps few members.
            enough_for_rows = enough_for_rows.saturating_add(enough_for_rows / 8);
            let after = self.listing.position_after(&next, count);
            let segment = next.clone()..end.iter().fold(after, |after, end| after.min(end.clone()));
            next = segment.end.clone();
            Some(segment).filter(|segment| !segment.is_empty())
        })
    }

    /// Returns the position after the last of the `remaining` rows. Where a number of rows is wanted, finding
    /// it takes a listing, and `report` gets the share of them that has been found.
    ///
    /// # Errors
    ///
    /// Fails if `report` does, if a thread cannot be started, or if the filter seems to keep no
    /// further member.
    pub fn end_of(
        &self,
        remaining: &Remaining,
        threads: usize,
        report: &mut dyn FnMut(f64) -> Result<()>,
    ) -> Result<BigUint> {
        let Some(rows) = remaining.rows else {
            return Ok(remaining.end.clone().unwrap_or_default());
        };
        let (mut end, mut left) = (remaining.next.clone(), rows as usize);
        let list = |(): &mut (), segment: Range<BigUint>| {
            let positions = self.rows(&segment)?.into_iter().map(|row| row.member.k);
            Ok(KeptPositions { positions: positions.collect(), end: segment.end })
        };
        workers::in_order(
            threads,
            self.segments(remaining),
            list,
            |kept: Result<KeptPositions>| {
                let KeptPositions { positions, end: reached } = kept?;
                let taken = &positions[..positions.len().min(left)];
                left -= taken.len();
                end = taken.last().map_or(end.clone(), |position| position + 1u32);
                report(1.0 - left as f64 / rows as f64)?;
                if left > 0 && remaining.end.is_none() {
                    self.check_patience(&(end.clone()..reached))?;
                }
                Ok(workers::break_if(left == 0))
            },
        )?;
        Ok(end)
    }

    /// Returns the name by which messages call a member's position: `k`, or the family's variable.
    pub fn position_name(&self) -> &str {
        self.variable.map_or("k", |variable| &variable.name)
    }

    /// Fails if the `barren` positions, which gave no row, are so many that no later one is likely to give one.
    pub fn check_patience(&self, barren: &Range<BigUint>) -> Result<()> {
        let usual = self.listing.patience(&barren.start);
        let patience = self.examiner.as_ref().map_or(usual, |examiner| examiner.patience(usual));
        if self.listing.count(barren) <= patience.into() {
            return Ok(());
        }
        let (place, name, last) = (self.place(), self.position_name(), &barren.end - 1u8);
        let cause = format!(
            "{place}no member from {name} = {} to {name} = {last} is kept, and there may be no more; set ",
            barren.start
        );
        Err(Error::unmet(message![cause, named("--to", "Members::to"), " to look further"]))
    }
}

/// The positions in a segment that have a row.
struct KeptPositions {
    positions: Vec<BigUint>,
    /// The end of the segment.
    end: BigUint,
}
