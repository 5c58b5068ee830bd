//! A request that has been checked, and is ready to yield its rows.

use super::batch::{Batch, Progress, Run, Take};
use super::condition::Test;
use super::schema::Schema;
use super::{Note, NoteKind, Row, Settings};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::table::{Encoder, Table, TableOptions};
use fp_core::Selection;
use fp_core::internal::with_threads;
use std::convert::Infallible;
use std::marker::PhantomData;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{fmt, io};

/// What a running request yields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Event<R> {
    /// The next row.
    Row(R),
    /// Something that the reader of the rows should know, such as why one is missing.
    Note(Note),
    /// How far the run has come.
    Progress(Progress),
}

/// A handle by which any thread can end the runs of a [`Prepared`] request.
#[derive(Clone, Debug, Default)]
pub struct Canceller(Arc<AtomicBool>);

impl Canceller {
    /// Makes the current run and every later run end with [`Error::Cancelled`]. A run ends once the
    /// work on its current rows is done, which for one huge number can take long.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// A request that has been read and checked, and yields rows of the type `R`.
/// [`Request::prepare`](super::Request::prepare) makes it, and it can be run any number of times.
///
/// ```
/// use fp_gen::Selection;
/// use fp_gen::requests::{Eval, Event, NoteKind, Request, Settings};
/// use std::ops::ControlFlow;
///
/// let request = Eval(Selection::polynomial("n^2 + 3").set("n=1..6"));
/// let (mut values, mut notes) = (Vec::new(), Vec::new());
/// request.prepare()?.for_each(&Settings::default(), |event| {
///     match event {
///         Event::Row(row) => values.push(row.solution.d.to_string()),
///         Event::Note(note) => notes.push(note),
///         _ => {}
///     }
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(values, ["12", "39"]);
/// assert_eq!(notes[0].kind(), NoteKind::NoRow);
/// assert!(notes[0].to_string().starts_with("the range passes over n = 1, 2, 4 and 5"));
/// # Ok::<(), fp_gen::Error>(())
/// ```
pub struct Prepared<'a, R> {
    runner: Runner<'a>,
    row: PhantomData<fn() -> R>,
}

/// A prepared request with the type of its rows hidden, so that its code is compiled once.
pub struct Runner<'a> {
    pub(crate) schema: Schema,
    /// The notes that are known before the first row.
    notes: Vec<Note>,
    canceller: Canceller,
    compute: Compute<'a>,
}

/// A function that computes the rows of a run, and gives them to a [`Take`] until that breaks.
type Compute<'a> = Box<dyn Fn(&Run, Take) -> Result<()> + Send + Sync + 'a>;

impl<'a> Runner<'a> {
    /// Returns the request whose table `schema` describes, and whose rows `compute` makes.
    pub(super) fn new(
        schema: Schema,
        compute: impl Fn(&Run, Take) -> Result<()> + Send + Sync + 'a,
    ) -> Self {
        Self {
            schema,
            notes: Vec::new(),
            canceller: Canceller::default(),
            compute: Box::new(compute),
        }
    }

    /// Returns this request with more `notes` to come before its rows.
    pub(super) fn noting(mut self, notes: impl IntoIterator<Item = Note>) -> Self {
        self.notes.extend(notes);
        self
    }

    /// Computes the rows in batches, and gives the batches to `take` in order until it breaks. The
    /// `encoder` turns them into text, and without one they stay typed.
    ///
    /// # Errors
    ///
    /// Fails if `take` does, if a condition is on no column, if the run is cancelled, or if the request or a part of it has no
    /// answer.
    pub(crate) fn run(
        &self,
        settings: &Settings,
        encoder: Option<&Encoder>,
        take: Take,
    ) -> Result<()> {
        let tests = &Test::all(&settings.conditions, &self.schema.comparable)?;
        let run = &Run { settings, encoder, tests };
        let mut topics = Vec::new();
        let mut pass_on = |mut batch: Batch| {
            if self.canceller.0.load(Ordering::Relaxed) {
                return Err(Error::Cancelled);
            }
            batch.notes.retain(|note| {
                let is_new = note.topic.is_none_or(|topic| !topics.contains(&topic));
                topics.extend(note.topic.filter(|_| is_new));
                is_new
            });
            take(batch)
        };
        if pass_on(Batch::of_notes(self.notes.clone()))?.is_break() {
            return Ok(());
        }
        with_threads(run.settings.threads, || (self.compute)(run, &mut pass_on))
    }

    fn write(
        &self,
        options: &TableOptions,
        out: &mut dyn io::Write,
        tell: &mut dyn FnMut(Event<Infallible>),
    ) -> Result<()> {
        let out = &mut |bytes: &[u8]| {
            out.write_all(bytes).map_err(|source| Error::Write { path: "the table".into(), source })
        };
        let (settings, encoder) =
            options.plan(&self.schema, &mut |note| tell(Event::Note(note)))?;
        let mut table = Table::new(&encoder, &self.schema, options);
        let outcome = self.run(&settings, Some(&encoder), &mut |batch| {
            let progress = batch.progress;
            table.take(batch, &mut |note| tell(Event::Note(note)), out)?;
            tell(Event::Progress(progress));
            Ok(ControlFlow::Continue(()))
        });
        table.close(outcome.is_ok(), out).and(outcome)
    }
}

/// Returns what the user should know of how `selection` was read. There is nothing if it is malformed.
pub(crate) fn selection_notes(selection: &Selection) -> Vec<Note> {
    let messages = selection.families().map(|families| families.messages().to_vec());
    messages.into_iter().flatten().map(|message| Note::new(NoteKind::Remark, message)).collect()
}

/// Returns what the user should know of the families of `selection` whose period grows. There is
/// nothing if it has none.
pub(crate) fn growing_notes(selection: &Selection) -> Vec<Note> {
    let messages = selection.growing().map(|growing| growing.notes).unwrap_or_default();
    messages.into_iter().map(|message| Note::new(NoteKind::Remark, message)).collect()
}

impl<'a, R: Row + 'static> Prepared<'a, R> {
    pub(super) fn new(runner: Runner<'a>) -> Self {
        Self { runner, row: PhantomData }
    }

    /// Returns the columns that the command prints unless others are chosen. They include one for
    /// each variable that runs through a range.
    pub fn fields(&self) -> &[Field] {
        &self.runner.schema.fields
    }

    /// Returns a handle by which another thread, or a callback, can end the runs of this request.
    pub fn canceller(&self) -> Canceller {
        self.runner.canceller.clone()
    }

    /// Gives `take` the rows in order, with the notes and the progress, until it breaks.
    ///
    /// # Errors
    ///
    /// Fails if the run is cancelled, passes a limit or has no answer. Where only some of several
    /// numbers or families have no answer, `take` gets a note on each and the rows of the rest, and
    /// the error counts the failures.
    pub fn for_each(
        &self,
        settings: &Settings,
        mut take: impl FnMut(Event<R>) -> ControlFlow<()>,
    ) -> Result<()> {
        let mut is_stopped = false;
        let outcome = self.runner.run(settings, None, &mut |batch| {
            let notes = batch.notes.into_iter().map(Event::Note);
            let rows =
                batch.rows.into_iter().flat_map(|rows| rows.typed().into_iter().map(Event::Row));
            let mut events = notes.chain(rows).chain([Event::Progress(batch.progress)]);
            is_stopped = is_stopped || events.try_for_each(&mut take).is_break();
            Ok(crate::workers::break_if(is_stopped))
        });
        outcome.map_err(Error::for_library)
    }

    /// Writes the rows to `out`, byte for byte as the command prints them with the same `options`.
    /// `tell` gets the notes and the progress, which the command shows on standard error.
    ///
    /// ```
    /// use fp_gen::requests::{Format, Request, Search, TableOptions};
    ///
    /// let (search, mut csv) = (Search::new(5, 1..=30), Vec::new());
    /// let mut options = TableOptions::new(Format::Csv);
    /// options.columns = vec!["d".into(), "unit".into()];
    /// search.prepare()?.write(&options, &mut csv, |_| {})?;
    /// assert_eq!(csv, b"d,unit\n13,(3+sqrt(13))/2\n29,(5+sqrt(29))/2\n");
    /// # Ok::<(), fp_gen::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails as [`for_each`](Self::for_each) does, and `out` then has the rows so far. Also fails if
    /// the `options` do not suit the request, or if `out` does.
    pub fn write(
        &self,
        options: &TableOptions,
        mut out: impl io::Write,
        mut tell: impl FnMut(Event<Infallible>),
    ) -> Result<()> {
        self.runner.write(options, &mut out, &mut tell).map_err(Error::for_library)
    }
}

impl<R> fmt::Debug for Prepared<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Prepared")
            .field("fields", &self.runner.schema.fields)
            .finish_non_exhaustive()
    }
}
