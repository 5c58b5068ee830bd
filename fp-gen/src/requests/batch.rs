//! What a running request hands to the table that prints it.

use crate::present::prose::Phrase;
use fp_core::BigUint;
use num_traits::ToPrimitive;

/// One delivery from a running request: some consecutive rows, the messages that go with them, and
/// the progress so far. `B` is the type to which the rows have been converted for output.
#[derive(Debug)]
pub struct Batch<B> {
    /// The rows, converted for output. `None` in a batch that has only remarks or progress.
    pub rows: Option<B>,
    /// The notes and failures to print before the rows.
    pub remarks: Vec<Remark>,
    /// How far the request has come.
    pub progress: Progress,
    /// What is left to do after this batch, in a run through a range of D or through the members of
    /// one family. Such a run starts with a batch that has no rows, and so tells where it starts.
    pub rest: Option<Remaining>,
}

/// The positions that a run has still to look at. A *position* is a D of a search, or the number of
/// a member, or the value of its family's variable. At least one of `end` and `rows` is known.
#[derive(Clone, Debug)]
pub struct Remaining {
    /// The next position to look at.
    pub next: BigUint,
    /// The position after the last one to look at. `None` if only `rows` ends the run.
    pub end: Option<BigUint>,
    /// How many more rows are wanted. `None` if only `end` ends the run.
    pub rows: Option<u64>,
}

impl Remaining {
    /// Returns whether nothing is left to do.
    pub(crate) fn is_empty(&self) -> bool {
        self.rows == Some(0) || self.end.as_ref().is_some_and(|end| *end <= self.next)
    }

    /// Returns how many rows are still wanted, or if that is not limited, how many positions are
    /// left.
    pub(super) fn left(&self) -> f64 {
        let positions =
            || self.end.as_ref().and_then(|end| (end.max(&self.next) - &self.next).to_f64());
        self.rows.map(|rows| rows as f64).or_else(positions).unwrap_or(0.0)
    }
}

/// A note or a failure, which is printed as a line on standard error.
#[derive(Debug)]
pub struct Remark {
    /// The prefix that says what the remark is about, such as "line 3: ". It is empty if the remark
    /// needs none, as when it is about the whole request.
    pub place: String,
    pub content: Content,
}

/// What a [`Remark`] says.
#[derive(Debug)]
pub enum Content {
    /// Something that the user should know of a row that is printed.
    Note(String),
    /// A note that may hold for many rows. Only the first one on each `topic` is printed.
    NoteOnce { topic: &'static str, text: String },
    /// A note on values of the variables that have no row. A caption repeats the `values`, such as
    /// "n = 1 and 2". They are `None` if they cannot be listed.
    Missing { note: String, values: Option<Phrase> },
    /// Why one number or family has no row.
    Failure(fp_core::Error),
}

/// How far a request has come.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    /// The share of the work that is done, from 0 to 1.
    pub fraction: f64,
    /// A few words on what is being done now, where one row takes long. Otherwise it is empty.
    pub stage: &'static str,
}

impl Remark {
    /// Returns a note about the whole request.
    pub(super) fn note(text: impl Into<String>) -> Self {
        Self { place: String::new(), content: Content::Note(text.into()) }
    }

    /// Returns a note that is printed only if no earlier one had this `topic`.
    pub(super) fn note_once(topic: &'static str, text: String) -> Self {
        Self { place: String::new(), content: Content::NoteOnce { topic, text } }
    }

    /// Returns whether the remark reports a number or family that has no row.
    pub(crate) fn is_failure(&self) -> bool {
        matches!(self.content, Content::Failure(_))
    }
}

impl<B> Batch<B> {
    /// Returns a batch of `rows`, with which `done` of the `total` work is finished.
    pub(super) fn of(rows: B, done: f64, total: f64) -> Self {
        Self { rows: Some(rows), ..Self::without_rows("", done, total) }
    }

    /// Returns a batch that only reports progress, and the `stage` that the work has reached.
    pub(super) fn without_rows(stage: &'static str, done: f64, total: f64) -> Self {
        Self {
            rows: None,
            remarks: Vec::new(),
            progress: Progress { fraction: done / total, stage },
            rest: None,
        }
    }

    /// Returns a batch that has only `remarks`, for the start of a run.
    pub(super) fn of_remarks(remarks: Vec<Remark>) -> Self {
        Self { remarks, ..Self::without_rows("", 0.0, 1.0) }
    }

    /// Returns the rows of this batch, and the batch without them.
    pub(super) fn taken<C>(self) -> (Option<B>, Batch<C>) {
        let Self { rows, remarks, progress, rest } = self;
        (rows, Batch { rows: None, remarks, progress, rest })
    }
}
