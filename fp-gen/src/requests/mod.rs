//! What the commands of `fp-gen` do, as requests that yield typed rows.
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
mod eval;
mod list;
mod members;
mod numbers;
mod recognise;
pub(crate) mod schema;
mod search;
mod several;
mod show;
mod verify;

pub use crate::field::{Field, Variable};
pub(crate) use cell::Cell;
pub use cell::Record;
pub use eval::{Eval, EvalRow};
pub use list::{Count, CountRow, List};
pub use members::{MemberRow, Members};
pub use numbers::{Classify, ClassifyRow, Numbers, Unit, UnitRow};
pub use recognise::{Recognise, RecogniseRow};
pub use search::{Search, SearchCount, SearchCountRow};
#[cfg(feature = "cli")]
pub(crate) use show::Overviews;
pub use show::{Show, ShowRow};
pub use verify::{CheckRow, Verify};

use crate::error::{Error, Result};
use batch::{Batch, Content};
use columns::{Column, Need};
use schema::Schema;
use std::io;
use std::ops::ControlFlow;

/// How a request is run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// By default one for each core. The rows are the same for any number.
    pub threads: usize,
    /// Only what these fields need is computed. By default they are all.
    pub fields: Vec<Field>,
}

impl Default for Settings {
    fn default() -> Self {
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        Self { threads, fields: Field::ALL.into() }
    }
}

impl Settings {
    /// Whether one of the chosen columns of rows of type `R` has this `need`.
    fn needs<R: Row>(&self, need: Need) -> bool {
        R::columns()
            .iter()
            .any(|column| column.needs.contains(&need) && self.fields.contains(&column.field))
    }
}

/// One row of an answer. Only this crate implements it.
pub trait Row: Send + Sync {
    /// The given fields, for serde. One that the row lacks is null.
    fn record<'a>(&'a self, fields: &'a [Field]) -> Record<'a, Self>
    where
        Self: Sized,
    {
        Record { row: self, fields }
    }

    /// The columns that rows of this type have. The macro `columns!` declares them together with `cell`.
    #[doc(hidden)]
    fn columns() -> &'static [Column]
    where
        Self: Sized,
    {
        &[]
    }

    /// The row's value in the column `field`.
    #[doc(hidden)]
    fn cell(&self, field: Field) -> Cell<'_>;

    /// Whether the row stands among squarefree D, though it is not proved to be squarefree itself.
    #[doc(hidden)]
    fn is_undecided(&self) -> bool {
        false
    }

    /// About how long its text is, where that can be hundreds of megabytes.
    #[doc(hidden)]
    fn bytes(&self) -> u64 {
        0
    }

    /// Writes it on its own, where the text format has that in place of a table.
    #[doc(hidden)]
    fn page(&self, _out: &mut dyn io::Write) -> io::Result<()> {
        Ok(())
    }
}

/// A question whose answer is rows. Only this crate implements it.
pub trait Request: Sized + Sync {
    /// What it yields.
    type Row: Row + 'static;

    /// Gives each row to `take`, in order, until that breaks. Where only some of several numbers
    /// or families have no answer, `take` gets the rest, and the first error is returned.
    fn for_each(
        &self,
        settings: &Settings,
        mut take: impl FnMut(Self::Row) -> ControlFlow<()>,
    ) -> Result<()> {
        self.schema()?;
        let mut first_failure = None;
        let outcome = self.run(
            settings,
            |rows| rows,
            |batch| {
                for remark in batch.remarks {
                    if let Content::Failure(error) = remark.content {
                        first_failure.get_or_insert(error);
                    }
                }
                Ok(batch.rows.into_iter().flatten().try_for_each(&mut take))
            },
        );
        first_failure.map_or(outcome.map(drop), |error| Err(error.into()))
    }

    /// The fields that the command prints unless others are chosen. A variable with a range has one.
    fn fields(&self) -> Result<Vec<Field>> {
        Ok(self.schema()?.fields)
    }

    /// All the rows, with the default settings.
    fn rows(&self) -> Result<Vec<Self::Row>> {
        let mut rows = Vec::new();
        self.for_each(&Settings::default(), |row| {
            rows.push(row);
            ControlFlow::Continue(())
        })?;
        Ok(rows)
    }

    /// What a table must know before the first row. Fails if the request is malformed.
    #[doc(hidden)]
    fn schema(&self) -> Result<Schema>;

    /// Computes rows on several threads, where `prepare` also runs on them, and gives the results
    /// to `take` in order. If that breaks, a request that can be resumed returns the request for
    /// that batch and all after it.
    #[doc(hidden)]
    fn run<B: Send>(
        &self,
        settings: &Settings,
        prepare: impl Fn(Vec<Self::Row>) -> B + Sync,
        take: impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<Option<Self>>;
}

/// The outcome of a run in which each failure has been reported as it happened.
fn summary<R>(failures: usize, total: usize, what: &str) -> Result<Option<R>> {
    if failures == 0 {
        Ok(None)
    } else {
        Err(Error::Unmet(format!("{failures} of {total} {what}")))
    }
}
