//! What the rows of a table cover, and what they lack.

use crate::present::prose::{Phrase, phrase};
use crate::requests::batch::{Batch, Remaining};
use crate::requests::{MissingValues, NoteKind, UNDECIDED_CONDITION};
use fp_core::BigUint;

/// What the batches of a run have said of its rows, from which its caption and its resumption are
/// made.
#[derive(Default)]
pub(crate) struct Extent {
    /// The position at which the run started, and what is left to do. `None` unless the run tells
    /// its positions.
    positions: Option<(BigUint, Remaining)>,
    /// The words for the values of the variables that have no row.
    missing: Vec<Phrase>,
    /// Whether more values have no row than a caption can list.
    lacks_unlisted: bool,
    /// Whether some value has no row because it is undecided whether it has a family.
    lacks_undecided: bool,
    /// Whether rows are missing for a reason that the caption cannot describe: a failure, or a
    /// signal to a run that cannot be resumed.
    is_incomplete: bool,
    /// Whether a signal has ended the run just before the positions that are left to do.
    ends_early: bool,
    /// Whether a D is kept for which a condition is undecided, and no dagger marks it.
    pub(super) keeps_undecided: bool,
}

impl Extent {
    /// Takes note of the next `batch`.
    pub fn record(&mut self, batch: &Batch) {
        /// The most characters of the values that a caption lists.
        const LONGEST_LIST: usize = 400;

        if let Some(rest) = &batch.rest {
            let start = self.positions.take().map_or_else(|| rest.next.clone(), |(start, _)| start);
            self.positions = Some((start, rest.clone()));
        }
        for note in &batch.notes {
            self.is_incomplete |= note.kind() == NoteKind::Failure;
            self.keeps_undecided |= note.topic == Some(UNDECIDED_CONDITION);
            let Some(values) = &note.missing else { continue };
            let is_undecided = note.kind() == NoteKind::Undecided;
            self.lacks_undecided |= is_undecided;
            match values {
                MissingValues::Listed(values) if !self.lacks_unlisted => {
                    let why = is_undecided.then_some(", where the period is undecided");
                    self.missing.push(phrase![values.clone(), why]);
                    let lengths = self.missing.iter().map(|values| values.to_string().len());
                    self.lacks_unlisted = lengths.sum::<usize>() > LONGEST_LIST;
                }
                _ => self.lacks_unlisted = true,
            }
        }
    }

    /// Takes note that a signal has stopped the run. The rows of a run that `is_resumable` end at a
    /// position.
    pub fn interrupt(&mut self, is_resumable: bool) {
        self.ends_early = is_resumable;
        self.is_incomplete |= !is_resumable;
    }

    /// Returns what is left to do, or `None` if the run has not told that.
    pub fn rest(&self) -> Option<&Remaining> {
        self.positions.as_ref().map(|(_, rest)| rest)
    }

    /// Returns whether a failure or a signal has cost the table some rows.
    pub fn is_cut_short(&self) -> bool {
        self.is_incomplete || self.ends_early
    }

    /// Returns the range for [`Printed::range`](crate::requests::schema::Printed::range).
    pub fn range(&self) -> Option<(BigUint, Option<BigUint>)> {
        let (start, Remaining { next, end, rows }) = self.positions.clone()?;
        Some((start, if self.ends_early || rows == Some(0) { Some(next) } else { end }))
    }

    /// Returns the sentences that end a caption by saying which rows the table lacks, each after a
    /// space. `is_count` says that the rows are only counted.
    pub fn sentences(&self, is_count: bool) -> Phrase {
        let (lack, lead) = match is_count {
            true => ("are not counted", " Nothing is counted for "),
            false => ("have no row", " There is no row for "),
        };
        let missing = match self.lacks_unlisted {
            true if self.lacks_undecided => {
                format!(" Values without a known family {lack}.").into()
            }
            true => format!(" Values outside the domain of their family {lack}.").into(),
            false if self.missing.is_empty() => Phrase::default(),
            false => {
                phrase![lead, Phrase::joined(self.missing.clone(), "; "), "."]
            }
        };
        let undecided = self
            .keeps_undecided
            .then_some(" A number for which a condition is undecided is taken to meet it.");
        phrase![undecided, missing, self.is_incomplete.then_some(" The table is incomplete.")]
    }
}
