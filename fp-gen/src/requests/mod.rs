//! What the commands of `fp-gen` do, as requests that yield typed rows.
//!
//! A *request* is a value that holds the options of one command, such as [`Search`] for
//! `fp-gen search`. The trait [`Request`] gives its rows, or [prepares](Prepared) it for a run with
//! notes and progress, or for a table as the command prints it. The requests share these terms:
//!
//! - In √D = [a0; a1, …, an, 2·a0], the *quotients* are the palindrome a1 … an, and the *period*
//!   is n + 1.
//! - The *form* says whether √D or (1 + √D)/2 is expanded.
//! - A *parity class*, or just *class*, is a pattern of odd and even quotients that some D has.
//!   The classes of a period are numbered from 1. They have nothing to do with ideal classes.
//! - A *family* is a polynomial F whose values are the D with given quotients, together with the
//!   solution (C, H) of Pell's equation. Its variable *t0* fixes a0, and any others fix the
//!   quotients.
//! - The *members* of a family with fixed quotients are its D in ascending order, numbered by k
//!   from 0.
//! - A *shard* is one of several consecutive parts of a run, which different machines can do.
//!
//! ```
//! use fp_gen::requests::{Field, Request, Row, Search};
//!
//! let mut search = Search::new(9, 1..=1_000_000);
//! search.least = true;
//! let rows = search.rows()?;
//! assert_eq!((rows.len(), rows[0].d), (11, 106));
//! let json = serde_json::to_string(&rows[0].record(&[Field::D, Field::A0])).unwrap();
//! assert_eq!(json, r#"{"d":"106","a0":"10"}"#);
//! # Ok::<(), fp_gen::Error>(())
//! ```

pub(crate) mod batch;
mod cell;
mod columns;
pub(crate) mod condition;
mod eval;
mod find;
mod growing;
mod list;
mod members;
mod missing;
mod note;
mod numbers;
mod pipeline;
mod prepared;
mod recognise;
pub(crate) mod schema;
mod search;
mod several;
mod show;
mod steps;
mod verify;

pub use crate::field::{Field, Variable};
pub use crate::table::{Format, TableOptions};
pub use batch::Progress;
pub(crate) use cell::Cell;
pub use cell::Record;
pub use condition::Condition;
pub use eval::{Eval, EvalFiltered, EvalRow, EvalSolutions};
pub use find::{Find, FindRow};
pub use growing::{GrowingRow, GrowingStep, GrowingSteps, ShowGrowing};
pub use list::{Count, CountRow, List};
pub use members::{MemberRow, Members};
pub(crate) use note::MissingValues;
pub use note::{Note, NoteKind};
pub use numbers::{Classify, ClassifyRow, Numbers, Unit, UnitRow};
pub(crate) use pipeline::UNDECIDED_CONDITION;
pub use pipeline::{FieldFacts, Invariants};
pub use prepared::{Canceller, Event, Prepared};
pub use recognise::{Recognise, RecogniseRow};
pub use search::{Search, SearchCount, SearchCountRow};
pub use show::{Show, ShowRow};
pub use steps::{StepValue, Steps};
pub use verify::{CheckRow, Verify};
#[cfg(feature = "cli")]
pub(crate) use {
    missing::Missing, pipeline::Solutions, prepared::growing_notes, prepared::selection_notes,
};

use crate::error::{Error, Result};
use columns::{Column, Need};
pub(crate) use prepared::Runner;
use std::io;
use std::ops::ControlFlow;

/// Whether `field` is one of the columns about the field Q(√D).
pub(crate) fn is_about_field(field: Field) -> bool {
    pipeline::FieldCells::has(field)
}

/// How a request is run: on how many threads, and for which columns.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The number of threads, by default one for each core. The rows are the same for any number.
    pub threads: usize,
    /// The columns that the caller will read. Only what they need is computed.
    ///
    /// The default has every column but the class numbers. With the default, [`Members`] and [`Eval`] compute no
    /// [`FieldFacts`], since those may need D factored, and no request computes a density. Name the columns that you want in order to get them.
    pub fields: Vec<Field>,
    /// The significant digits that the regulators of the rows print with, from 1 to the default of 15.
    pub digits: u8,
    /// The conditions that a row of a table of numbers must meet. One that is not proved to fail them is
    /// kept. Their columns need not be among the `fields`.
    pub conditions: Vec<Condition>,
}

impl Default for Settings {
    fn default() -> Self {
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        Self {
            threads,
            fields: Self::usual_fields().collect(),
            digits: fp_core::Regulator::MOST_DIGITS,
            conditions: Vec::new(),
        }
    }
}

impl Settings {
    /// Returns whether one of the chosen columns of rows of type `R` has this `need`.
    fn needs<R: Row>(&self, need: Need) -> bool {
        Column::any_needs(R::columns(), &self.fields, need)
    }

    /// Yields the columns of the default settings.
    fn usual_fields() -> impl Iterator<Item = Field> {
        Field::ALL
            .iter()
            .copied()
            .filter(|field| !matches!(field, Field::ClassNumber | Field::NarrowClassNumber))
    }

    /// Returns the columns that the caller has named, which are none if the default is kept.
    fn named_fields(&self) -> &[Field] {
        if self.fields.iter().copied().eq(Self::usual_fields()) { &[] } else { &self.fields }
    }
}

/// One row of an answer. Only this crate implements it.
pub trait Row: Send + Sync {
    /// Returns a view of the row's `fields` that serde can serialise. A field that the row lacks is
    /// null.
    fn record<'a>(&'a self, fields: &'a [Field]) -> Record<'a, Self>
    where
        Self: Sized,
    {
        Record { row: self, fields }
    }

    /// Returns the columns that rows of this type have. The macro `columns!` declares them together
    /// with `cell`.
    #[doc(hidden)]
    fn columns() -> &'static [Column]
    where
        Self: Sized,
    {
        &[]
    }

    /// Returns the row's value in the column `field`.
    #[doc(hidden)]
    fn cell(&self, field: Field) -> Cell<'_>;

    /// Returns whether the row stands among squarefree or prime D, though its D could not be proved to be one.
    fn is_undecided(&self) -> bool {
        self.unproved().is_some()
    }

    /// Returns the column `squarefree` or `prime`, if the row's D was asked to be that and could not be proved so.
    #[doc(hidden)]
    fn unproved(&self) -> Option<Field> {
        None
    }

    /// Returns roughly the length of the row's text, for a type of row whose text can be hundreds
    /// of megabytes. Other types return 0.
    #[doc(hidden)]
    fn bytes(&self) -> u64 {
        0
    }

    /// Writes the row as a page of its own, for a request whose text format has pages in place of a
    /// table.
    ///
    /// # Errors
    ///
    /// Fails if `out` does.
    #[doc(hidden)]
    fn page(&self, _out: &mut dyn io::Write) -> io::Result<()> {
        Ok(())
    }
}

/// A question whose answer is rows, as one command of `fp-gen` asks it. Only this crate implements
/// it.
pub trait Request: Sized + Sync {
    /// The type of the rows that the request yields.
    type Row: Row + 'static;

    /// Reads and checks the request, and does the work that all its rows share.
    ///
    /// # Errors
    ///
    /// Fails if the request can be seen to be malformed or past a limit before any row is computed.
    fn prepare(&self) -> Result<Prepared<'_, Self::Row>> {
        self.runner().map(Prepared::new).map_err(Error::for_library)
    }

    /// Gives each row to `take`, in order, until that breaks. The notes are dropped.
    ///
    /// # Errors
    ///
    /// Fails if the request is malformed, passes a limit or has no answer. Where only some of
    /// several numbers or families have no answer, `take` gets the rows of the rest, and the first
    /// error is returned.
    fn for_each(
        &self,
        settings: &Settings,
        mut take: impl FnMut(Self::Row) -> ControlFlow<()>,
    ) -> Result<()> {
        let mut first_failure = None;
        let outcome = self.prepare()?.for_each(settings, |event| {
            match event {
                Event::Row(row) => return take(row),
                Event::Note(note) if first_failure.is_none() => {
                    first_failure = note.error().cloned()
                }
                _ => {}
            }
            ControlFlow::Continue(())
        });
        match first_failure {
            Some(error) => Err(error.into()),
            None => outcome,
        }
    }

    /// Returns the columns that the command prints unless others are chosen. They include one for
    /// each variable that runs through a range.
    ///
    /// # Errors
    ///
    /// Fails if the request can be seen to be malformed or past a limit before any row is computed.
    fn fields(&self) -> Result<Vec<Field>> {
        Ok(self.prepare()?.fields().into())
    }

    /// Returns all the rows, computed with the default settings.
    ///
    /// # Errors
    ///
    /// Fails as [`for_each`](Self::for_each) does, and then returns no rows, even if only one of
    /// several numbers or families has no answer.
    fn rows(&self) -> Result<Vec<Self::Row>> {
        let mut rows = Vec::new();
        self.for_each(&Settings::default(), |row| {
            rows.push(row);
            ControlFlow::Continue(())
        })?;
        Ok(rows)
    }

    /// Does the work of [`prepare`](Self::prepare), and leaves the settings in an error unnamed.
    ///
    /// # Errors
    ///
    /// Fails as [`prepare`](Self::prepare) does.
    #[doc(hidden)]
    fn runner(&self) -> Result<Runner<'_>>;
}

/// Returns the outcome of a run in which each failure has been reported as it happened: `Ok(())`
/// if there was none, and otherwise an error such as "2 of 5 checks failed", which ends in `what`.
fn summary(failures: usize, total: usize, what: &str) -> Result<()> {
    if failures == 0 { Ok(()) } else { Err(Error::Unmet(format!("{failures} of {total} {what}"))) }
}
