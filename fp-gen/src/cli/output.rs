//! Gives the table of a request its destination, and saves its rows if a signal ends the run.

use super::destination::Destination;
use super::{interrupt, progress, tell, tell_note};
use crate::error::{Error, Result};
use crate::requests::Runner;
use crate::requests::batch::{Batch, Remaining};
use crate::table::{Table, TableOptions};
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

/// A function that makes the error of an interrupted run, which says how to do the rest. It gets
/// what is left to do, or `None` if the run has not reached its start.
pub(super) type Resume<'a> = &'a (dyn Fn(Option<&Remaining>) -> Error + Sync);

/// The reason that the table is still open whenever the printing thread gets its lock.
const STILL_OPEN: &str =
    "a rescue closes the table, but keeps it locked until the process has ended";

/// A table, and the place that it is written to.
struct OpenTable<'a> {
    table: Table<'a>,
    destination: Destination,
}

impl OpenTable<'_> {
    /// Prints a batch's notes to standard error, writes its rows and reports its progress. After a
    /// signal it writes nothing and returns `Break`.
    fn take(&mut self, batch: Batch) -> Result<ControlFlow<()>> {
        if interrupt::is_requested() {
            return Ok(ControlFlow::Break(()));
        }
        let done = batch.progress;
        self.table.take(batch, &mut tell_note, &mut |bytes| self.destination.write(bytes))?;
        progress::report(done);
        Ok(ControlFlow::Continue(()))
    }

    /// Ends the table after a run with this `outcome`, and returns the run's error if it had one.
    /// After an error or a signal the rows so far are kept, but apart from the file that was asked
    /// for.
    fn close(mut self, outcome: Result<()>) -> Result<()> {
        self.table.close(outcome.is_ok(), &mut |bytes| self.destination.write(bytes))?;
        self.destination.close(outcome)
    }
}

/// Runs a request, and writes its table to the file at `path`, or to standard output for `None`. A
/// signal ends the process after the finished rows are saved. If the run can be resumed, `resume`
/// then says how.
///
/// # Errors
///
/// Fails if the request does, if the `options` do not suit it, or if the output cannot be written.
pub(super) fn print(
    runner: &Runner,
    options: &TableOptions,
    path: Option<&Path>,
    resume: Option<Resume>,
) -> Result<()> {
    let (settings, encoder) = options.plan(&runner.schema, &mut tell_note)?;
    let destination = Destination::open(path)?;
    // A run can be resumed only from the end of a write, so it waits for one even to a pipe.
    let waits_for_write = destination.is_staged() || resume.is_some();
    let table = Table::new(&encoder, &runner.schema, options);
    let open = Mutex::new(Some(OpenTable { table, destination }));
    let lock = || open.lock().unwrap_or_else(PoisonError::into_inner);
    let work = || {
        runner.run(&settings, Some(&encoder), &mut |batch| {
            lock().as_mut().expect(STILL_OPEN).take(batch)
        })
    };
    let outcome = interrupt::with_rescue(|| rescue(&open, waits_for_write, resume), work);
    let table = lock().take().expect(STILL_OPEN);
    table.close(outcome)
}

/// Closes the `open` table of a run that a signal has stopped, so that its finished rows are kept,
/// and says how to `resume` the run. Unless it `waits_for_write`, it waits only a second for a write
/// that is under way, since a write to a pipe may never end. The table is then left unclosed.
fn rescue(open: &Mutex<Option<OpenTable>>, waits_for_write: bool, resume: Option<Resume>) {
    let try_lock_or_sleep =
        |_| open.try_lock().inspect_err(|_| std::thread::sleep(Duration::from_millis(10))).ok();
    let locked =
        if waits_for_write { open.lock().ok() } else { (0..100).find_map(try_lock_or_sleep) };
    let Some(mut locked) = locked else { return };
    if let Some(mut open) = locked.take() {
        let extent = &mut open.table.extent;
        let outcome = match resume {
            _ if extent.rest().is_some_and(Remaining::is_empty) => Ok(()),
            Some(resume) => Err(resume(extent.rest())),
            None => Err(Error::Unmet("interrupted".into())),
        };
        if outcome.is_err() {
            extent.interrupt(resume.is_some());
        }
        open.close(outcome).unwrap_or_else(tell);
    }
    // The table stays locked, so that the printing thread never finds it closed.
    std::mem::forget(locked);
}
