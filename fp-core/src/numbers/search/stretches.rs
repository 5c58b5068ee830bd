//! A range of D cut into consecutive stretches, each to be scanned or walked, whichever is quicker.
//!
//! A walk finds its D in no order, so it has no row to show until it ends. It also costs less for each D the
//! longer its stretch is. So the stretches start short and grow, for as long as their D fit the memory.

use super::prefixes::PrefixWalk;
use super::{Search, short};
use crate::numbers::Congruent;
use std::ops::RangeInclusive;

/// How many times as far from the start of the range each stretch ends as the one before, in roots.
const GROWTH: u64 = 8;
/// The roots of the first stretch, when nothing is known of how many D a root has.
const FIRST_ROOTS: u64 = 1 << 12;
/// The D that one walk is meant to hold, at 8 bytes each. Their number for each root grows slowly, so a walk may
/// find twice as many.
const MOST_NUMBERS: f64 = 1.5e7;
/// The nanoseconds that the first walk may take before it shows a row.
const FIRST_WAIT: f64 = 5e5;
/// How many times as fast as the scan a walk must promise to be. The estimates can be wrong by nearly this much.
const MARGIN: f64 = 2.0;
/// Past this period the walk is slower than the scan on any range below 2^64.
const LONGEST_WALKED: usize = 80;

/// Some consecutive D, and the way to search them.
#[derive(Clone, Debug)]
pub enum Stretch {
    /// These are searched in [`Search::blocks`], each by [`Search::within_block`].
    Blocks(RangeInclusive<u64>),
    /// These are searched by the tasks of one walk.
    Walk(PrefixWalk),
}

/// The stretches of a range, in ascending order. [`Search::stretches`] makes it.
#[derive(Clone, Debug)]
pub struct Stretches {
    search: Search,
    /// The first D of the whole range.
    start: u64,
    /// The first D of the next stretch. `None` after the last stretch.
    next: Option<u64>,
    /// The last D of the whole range.
    end: u64,
    /// How many roots the last stretch had.
    last_roots: u64,
    /// How many roots the next walk has the memory for.
    most_roots: u64,
}

impl Search {
    /// The part of `range` in which the periods can occur, as stretches to scan or to walk.
    #[doc(hidden)]
    pub fn stretches(self, range: RangeInclusive<u64>) -> Stretches {
        let (start, end) = (self.lower_bound().max(*range.start()).max(1), *range.end());
        Stretches {
            search: self,
            start,
            next: (start <= end).then_some(start),
            end,
            last_roots: 0,
            most_roots: FIRST_ROOTS,
        }
    }

    /// Returns the range of `stretch` if so few of its D are `congruent` that it is quicker to
    /// expand each of those. Otherwise returns `None`.
    #[doc(hidden)]
    pub fn sparse_range(
        self,
        stretch: &Stretch,
        congruent: &Congruent,
    ) -> Option<RangeInclusive<u64>> {
        /// How many numbers a scan passes in the time that one takes to be expanded alone.
        const SCANNED_FOR_ONE: u64 = 1000;
        let (range, is_scanned) = match stretch {
            Stretch::Blocks(range) => (range, self.longest > short::LONGEST),
            Stretch::Walk(walk) => (walk.range(), false),
        };
        let spacing = congruent.modulus() / congruent.residues().len() as u64;
        // Every method but the scan takes some steps for each root.
        let roots = range.end().isqrt() - range.start().isqrt() + 1;
        let are_few = is_scanned || (range.end() - range.start()) / spacing <= roots;
        (spacing >= SCANNED_FOR_ONE && are_few).then(|| range.clone())
    }

    /// The walk that finds the D of `range`, which is not empty, with this `bound` on denominators.
    pub(super) fn walk(self, range: RangeInclusive<u64>, bound: i64) -> PrefixWalk {
        let closing = |d: u64| {
            (self.form.root_below(d.isqrt()) * u64::from(self.form.closing_factor())) as i64
        };
        let closing = closing(*range.start())..=closing(*range.end());
        PrefixWalk { form: self.form, periods: self.shortest..=self.longest, range, closing, bound }
    }
}

impl Stretches {
    /// Notes how many D of the last stretch had to be held in memory, or would have been if it was scanned. The
    /// next stretch stays short unless this is called.
    pub fn record(&mut self, numbers: u64) {
        let room = MOST_NUMBERS * self.last_roots as f64 / numbers as f64;
        self.most_roots = (room as u64).clamp(1, FIRST_ROOTS.max(2 * GROWTH * self.last_roots));
    }

    /// The position of the root of `d` among the roots of the form.
    fn root_index(&self, d: u64) -> u64 {
        self.search.form.root_below(d.isqrt()) >> self.search.form.closing_parity()
    }

    /// The least number whose root has this position. It is 2^64 or more after the last root.
    fn first_number(&self, root_index: u64) -> u128 {
        let parity = self.search.form.closing_parity();
        (u128::from(root_index) << parity | u128::from(parity)).pow(2)
    }

    /// How many roots the stretch from `first` on should have, if its time and its memory allow.
    fn wanted_roots(&self, first: u64) -> u64 {
        // Counted back from the end of the range, so that the last and dearest walk is a whole one.
        let done = self.root_index(first) - self.root_index(self.start);
        let mut reach = self.root_index(self.end) - self.root_index(self.start) + 1;
        while reach / GROWTH > done + done / 2 && reach > FIRST_ROOTS / GROWTH {
            reach /= GROWTH;
        }
        reach - done
    }

    /// The stretch from `first` on.
    fn stretch_from(&self, first: u64) -> Stretch {
        let search = self.search;
        if !(short::LONGEST + 1..=LONGEST_WALKED).contains(&search.longest) {
            return Stretch::Blocks(first..=self.end);
        }
        let pairs = |numbers: u128| numbers as f64 / f64::from(search.form.denominator().pow(2));
        // A reader may stop at any row, so a walk takes at most half as long as the scan would have to get here.
        let allowed =
            FIRST_WAIT + search.scan_cost(pairs((first - self.start).into()), first.isqrt()) / 2.0;
        let (root_index, mut roots) =
            (self.root_index(first), self.wanted_roots(first).min(self.most_roots));
        loop {
            let past_end = self.first_number(root_index + roots);
            let last = (past_end - 1).min(self.end.into()) as u64;
            let walk = search.walk_cost(pairs(past_end - self.first_number(root_index)));
            if walk.nanoseconds * MARGIN
                > search.scan_cost(pairs(u128::from(last - first) + 1), last.isqrt())
            {
                return Stretch::Blocks(first..=last);
            }
            if walk.nanoseconds <= allowed {
                return Stretch::Walk(search.walk(first..=last, walk.bound));
            }
            if roots == 1 {
                // Even one root takes too long yet, so the scan goes on for as long as is allowed.
                let length = allowed / search.scan_cost(pairs(1), last.isqrt());
                return Stretch::Blocks(first..=last.min(first.saturating_add(length as u64)));
            }
            roots /= 2;
        }
    }
}

impl Iterator for Stretches {
    type Item = Stretch;

    fn next(&mut self) -> Option<Stretch> {
        let first = self.next?;
        let stretch = self.stretch_from(first);
        let (Stretch::Blocks(range) | Stretch::Walk(PrefixWalk { range, .. })) = &stretch;
        self.last_roots = self.root_index(*range.end()) - self.root_index(first) + 1;
        self.next = range.end().checked_add(1).filter(|&next| next <= self.end);
        Some(stretch)
    }
}
