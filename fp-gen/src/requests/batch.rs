//! What a running request hands to whoever takes its rows.

use super::condition::Test;
use super::{Note, Row, Settings};
use crate::error::Result;
use crate::table::{Encoded, Encoder};
use fp_core::BigUint;
use num_traits::ToPrimitive;
use std::any::Any;
use std::ops::ControlFlow;

/// One run of a prepared request: its settings, and what becomes of its rows.
pub(crate) struct Run<'a> {
    pub settings: &'a Settings,
    /// Turns the rows into the text of a table. With `None`, a caller takes the rows themselves.
    pub encoder: Option<&'a Encoder>,
    /// The conditions of the `settings`, each with its column.
    pub tests: &'a [Test],
}

impl Run<'_> {
    /// Returns `rows` as the run hands them on. Workers call this, since printing costs more than
    /// computing.
    pub fn output<R: Row + 'static>(&self, rows: Vec<R>) -> Rows {
        match self.encoder {
            Some(encoder) => Rows::Encoded(encoder.encode(rows)),
            None => Rows::Typed(Box::new(rows)),
        }
    }
}

/// Some consecutive rows, on their way from a worker.
pub(crate) enum Rows {
    /// A vector of rows. Its type is hidden, so that the code that passes rows on is compiled once.
    Typed(Box<dyn Any + Send>),
    Encoded(Encoded),
}

impl Rows {
    /// Returns the rows, which must be of the type `R` and not encoded.
    pub fn typed<R: 'static>(self) -> Vec<R> {
        let Self::Typed(rows) = self else { unreachable!("only a run with an encoder encodes") };
        *rows.downcast().expect("a request yields rows of its own type")
    }
}

/// A function that takes the next batch of a run, and says whether the run should go on.
pub(crate) type Take<'a> = &'a mut dyn FnMut(Batch) -> Result<ControlFlow<()>>;

/// One delivery from a running request: some consecutive rows, the notes that go with them, and the
/// progress so far.
pub(crate) struct Batch {
    /// The rows, or `None` in a batch that has only notes or progress.
    pub rows: Option<Rows>,
    /// The notes to show before the rows.
    pub notes: Vec<Note>,
    /// How far the request has come.
    pub progress: Progress,
    /// What is left to do after this batch, in a run through a range of D or through the members of
    /// one family. Such a run starts with a batch that has no rows, and so tells where it starts.
    pub rest: Option<Remaining>,
}

/// The positions that a run has still to look at. A *position* is a D of a search, or the number of
/// a member, or the value of its family's variable. At least one of `end` and `rows` is known.
#[derive(Clone, Debug)]
pub(crate) struct Remaining {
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

/// How far a request has come.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// The share of the work that is done, from 0 to 1.
    pub fraction: f64,
    /// A few words on what is being done now, where one row takes long. Otherwise it is empty.
    pub stage: &'static str,
}

impl Batch {
    /// Returns a batch of `rows`, with which `done` of the `total` work is finished.
    pub(super) fn of(rows: Rows, done: f64, total: f64) -> Self {
        Self { rows: Some(rows), ..Self::without_rows("", done, total) }
    }

    /// Returns a batch that only reports progress, and the `stage` that the work has reached.
    pub(super) fn without_rows(stage: &'static str, done: f64, total: f64) -> Self {
        let progress = Progress { fraction: done / total, stage };
        Self { rows: None, notes: Vec::new(), progress, rest: None }
    }

    /// Returns a batch that has only `notes`, for the start of a run.
    pub(super) fn of_notes(notes: Vec<Note>) -> Self {
        Self { notes, ..Self::without_rows("", 0.0, 1.0) }
    }
}
