//! Prints the rows of a request. Workers encode them, and one [`Table`] writes those in order.
//!
//! A *request* is the library's value for one command. Its *schema* describes the table before the
//! first row, and the rows then come in *batches* of consecutive ones.

use super::arguments::{Format, Output};
use super::destination::Destination;
use super::{interrupt, progress, resume, tell};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::present::latex::{Document, Heading, Style, TableCell};
use crate::present::prose::{Letters, joined, phrase};
use crate::requests::batch::{Batch, Content, Remaining, Remark};
use crate::requests::schema::{Printed, Schema};
use crate::requests::{Cell, Radicands, Request, Settings};
use crate::table::align::{Aligner, Cells};
use crate::table::encode::{Encoded, Encoder};
use crate::table::extent::Extent;
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

/// The bytes of a LaTeX row that count as one row towards `--max-rows`. A longer row counts for
/// several, in proportion.
const BYTES_A_ROW: f64 = 1000.0;

/// Runs a request and prints its rows as the output options say.
#[derive(Clone, Copy)]
pub(super) struct Printer<'a> {
    options: &'a Output,
    /// How many threads compute and encode the rows.
    threads: usize,
    /// Whether each row is printed as a block of text, as a statement is, and not as a line of a table.
    has_pages: bool,
    /// Says how to resume the run after a signal, or is `None` if it cannot be resumed.
    resume: Option<Resume<'a>>,
}

/// A function that makes the error of an interrupted run, which says how to do the rest. It gets
/// what is left to do, or `None` if the run has not reached its start.
pub(super) type Resume<'a> = &'a (dyn Fn(Option<&Remaining>) -> Error + Sync);

impl<'a> Printer<'a> {
    pub fn new(options: &'a Output, threads: usize) -> Self {
        Self { options, threads, has_pages: false, resume: None }
    }

    /// Returns this printer set to call `resume` after a signal, unless that is `None`.
    pub fn resuming(self, resume: Option<Resume<'a>>) -> Self {
        Self { resume, ..self }
    }

    /// Returns this printer set to print a page for each row in place of a table, if `has_pages` is
    /// true and the format is text.
    pub fn pages(self, has_pages: bool) -> Self {
        Self { has_pages: has_pages && self.options.format == Format::Text, ..self }
    }

    /// Runs `request` and prints its rows. A signal ends the process after the finished rows are
    /// saved.
    ///
    /// # Errors
    ///
    /// Fails if the request does, if the output options do not suit it, or if the output cannot be
    /// written.
    pub fn print(self, request: &impl Request) -> Result<()> {
        self.print_rows(request.schema()?, &|settings, encoder, take| {
            request.run(settings, |rows| encoder.encode(rows), take)
        })
    }

    /// Prints the rows of a `request` about given numbers, as [`print`](Self::print) does. If no
    /// column needs the periods of those numbers, it runs `without_periods` in place of the
    /// request.
    ///
    /// # Errors
    ///
    /// Fails as [`print`](Self::print) does.
    pub fn print_numbers(self, request: &impl Request, without_periods: Radicands) -> Result<()> {
        self.print_rows(request.schema()?, &|settings, encoder, take| {
            if settings.fields.iter().copied().all(Radicands::has) {
                without_periods.run(settings, |rows| encoder.encode(rows), take)
            } else {
                request.run(settings, |rows| encoder.encode(rows), take)
            }
        })
    }

    /// Opens the table, fills it by calling `run`, and closes it. This part of printing is the same
    /// for every type of request, so it is compiled only once.
    fn print_rows(self, schema: Schema, run: Run) -> Result<()> {
        let Self { options, threads, has_pages, resume } = self;
        let style = options.latex_style()?;
        let fields = chosen_fields(&schema, options)?;
        if options.digits.is_some() && !fields.contains(&Field::Regulator) {
            let advice = "--digits is for the column regulator; ask for that column with --columns";
            return Err(Error::Malformed(advice.into()));
        }
        let digits = options.digits.unwrap_or(Settings::default().digits);
        let settings = Settings { threads, fields: fields.clone(), digits };
        let encoder = Encoder {
            format: options.format,
            fields,
            has_pages,
            spare_buffers: Default::default(),
        };
        let table = Table::open(&encoder, &schema, options, style)?;
        let is_to_a_file = table.destination.is_staged();
        let table = Mutex::new(Some(table));
        let lock = || table.lock().unwrap_or_else(PoisonError::into_inner);
        let work = || {
            fp_core::internal::with_threads(threads, || {
                run(&settings, &encoder, &mut |batch| {
                    lock().as_mut().expect(STILL_OPEN).take(batch)
                })
            })
        };
        // A run can be resumed only from the end of a write, so it waits for one even to a pipe.
        let waits_for_write = is_to_a_file || resume.is_some();
        let outcome = interrupt::with_rescue(|| rescue(&table, waits_for_write, resume), work);
        let table = lock().take().expect(STILL_OPEN);
        table.close(outcome)
    }
}

/// The reason that the table is still open whenever the printing thread gets its lock.
const STILL_OPEN: &str =
    "a rescue closes the table, but keeps it locked until the process has ended";

/// A function that runs a request, encodes its rows, and gives each batch to a table.
type Run<'a> = &'a dyn Fn(&Settings, &Encoder, Take) -> Result<()>;
/// A function that writes one batch of encoded rows, and says whether the run should go on.
type Take<'a> = &'a mut dyn FnMut(Batch<Encoded>) -> Result<ControlFlow<()>>;

/// Closes the `table` of a run that a signal has stopped, so that its finished rows are kept, and
/// says how to `resume` the run. Unless it `waits_for_write`, it waits only a second for a write
/// that is under way, since a write to a pipe may never end. The table is then left unclosed.
fn rescue(table: &Mutex<Option<Table>>, waits_for_write: bool, resume: Option<Resume>) {
    let try_lock_or_sleep =
        |_| table.try_lock().inspect_err(|_| std::thread::sleep(Duration::from_millis(10))).ok();
    let locked =
        if waits_for_write { table.lock().ok() } else { (0..100).find_map(try_lock_or_sleep) };
    let Some(mut locked) = locked else { return };
    if let Some(mut table) = locked.take() {
        let outcome = match resume {
            _ if table.extent.rest().is_some_and(Remaining::is_empty) => Ok(()),
            Some(resume) => Err(resume(table.extent.rest())),
            None => Err(Error::Unmet("interrupted".into())),
        };
        if outcome.is_err() {
            table.extent.interrupt(resume.is_some());
        }
        table.close(outcome).unwrap_or_else(tell);
    }
    // The table stays locked, so that the printing thread never finds it closed.
    std::mem::forget(locked);
}

/// Returns the columns to print: those that `--columns` names, or else the usual ones for the
/// format. Fails if a name is not a column of the request.
fn chosen_fields(schema: &Schema, options: &Output) -> Result<Vec<Field>> {
    let usual = if options.format == Format::Latex { &schema.typeset } else { &schema.fields };
    // LaTeX has a heading for nearly every field, so `--columns` may also name those that its
    // tables usually leave out.
    let others =
        schema.fields.iter().filter(|field| !usual.contains(field) && !field.heading().is_empty());
    // Where a variable has the key of a column that is printed only on request, the key means the variable.
    let mut known: Vec<Field> = Vec::new();
    for &field in usual.iter().chain(others).chain(&schema.extra) {
        known.extend(
            Some(field).filter(|field| known.iter().all(|earlier| earlier.key() != field.key())),
        );
    }
    let field_named = |name: &String| {
        known.iter().copied().find(|field| field.key() == name.trim()).ok_or_else(|| {
            let keys = joined(known.iter().map(|field| field.key()), ", ");
            let is_about_the_field =
                [Field::Regulator, Field::ClassNumber].iter().any(|field| field.key() == name);
            let hint = if is_about_the_field { "; unit, members and eval have it" } else { "" };
            Error::Malformed(format!("there is no column {name:?}; the columns are {keys}{hint}"))
        })
    };
    if options.columns.is_empty() {
        Ok(usual.clone())
    } else {
        let chosen: Vec<Field> = options.columns.iter().map(field_named).collect::<Result<_>>()?;
        for field in known.iter().filter(|field| !chosen.contains(field)) {
            if let Field::Variable(variable) = field
                && chosen.iter().any(|chosen| chosen.key() == variable.name)
            {
                let (name, key) = (&variable.name, field.key());
                tell(format_args!(
                    "note: the column {name} is not your variable {name}, whose column is {key}"
                ));
            }
        }
        Ok(chosen)
    }
}

/// The output of one run, which takes batches of encoded rows in order and writes them.
struct Table<'a> {
    encoder: &'a Encoder,
    destination: Destination,
    /// The caption, label and width that the user chose for a LaTeX table.
    style: Style,
    /// The description of the request's table, which has its caption for LaTeX.
    schema: &'a Schema,
    /// Whether `--columns` has chosen the columns, so that LaTeX leaves none of them out.
    has_chosen_columns: bool,
    /// Whether the header is still to be written. It is written with the first row, so that a
    /// request that fails outright prints nothing.
    owes_header: bool,
    /// Pads the cells of a text table into columns.
    aligner: Aligner,
    /// The rows of a LaTeX table. All are kept until the end, since the widths of the columns
    /// depend on every row.
    typeset: Vec<Vec<TableCell>>,
    /// How many rows the kept LaTeX rows count for, where a long row counts for several.
    typeset_weight: f64,
    /// The most rows of a LaTeX table, from `--max-rows`.
    most_rows: u64,
    /// The topics of the notes that are printed only once, and have been.
    noted_topics: Vec<&'static str>,
    /// What the rows so far cover.
    extent: Extent,
}

impl<'a> Table<'a> {
    /// Opens the destination for a table. Fails if it cannot be written, or if the `schema` already
    /// shows that a LaTeX table would have too many rows.
    fn open(
        encoder: &'a Encoder,
        schema: &'a Schema,
        options: &Output,
        style: Style,
    ) -> Result<Self> {
        if options.format == Format::Latex {
            let widths = schema.widths.iter().flatten();
            let chosen = widths.filter(|(field, _)| encoder.fields.contains(field));
            let row_bytes = chosen.map(|&(_, width)| width).sum();
            check_rows(schema.rows * row_weight(row_bytes), options.max_rows)?;
        }
        // How wide the columns about a field are cannot be foreseen, so a table that has one is measured.
        let is_unforeseen = |field: &Field| {
            matches!(
                field,
                Field::Radicand | Field::Unit | Field::UnitA | Field::UnitB | Field::ClassNumber
            )
        };
        let widths = schema.widths.as_deref().filter(|_| !encoder.fields.iter().any(is_unforeseen));
        Ok(Self {
            encoder,
            destination: Destination::open(options.output.as_deref())?,
            style,
            schema,
            has_chosen_columns: !options.columns.is_empty(),
            owes_header: schema.has_header && !encoder.has_pages,
            aligner: Aligner::new(&encoder.fields, widths),
            typeset: Vec::new(),
            typeset_weight: 0.0,
            most_rows: options.max_rows,
            noted_topics: Vec::new(),
            extent: Extent::default(),
        })
    }

    /// Prints a batch's notes and errors to standard error, writes its rows and reports its
    /// progress. After a signal it writes nothing and returns `Break`.
    fn take(&mut self, batch: Batch<Encoded>) -> Result<ControlFlow<()>> {
        if interrupt::is_requested() {
            return Ok(ControlFlow::Break(()));
        }
        self.extent.record(&batch);
        for Remark { place, content } in batch.remarks {
            match content {
                Content::Note(note) | Content::Missing { note, .. } => {
                    tell(format_args!("note: {place}{note}"))
                }
                Content::NoteOnce { topic, .. } if self.noted_topics.contains(&topic) => {}
                Content::NoteOnce { topic, text } => {
                    self.noted_topics.push(topic);
                    tell(format_args!("note: {place}{text}"));
                }
                Content::Failure(error) => {
                    tell(format_args!("error: {place}{}", Error::Family(error)))
                }
            }
        }
        if let Some(rows) = batch.rows {
            self.write(rows)?;
        }
        progress::report(batch.progress);
        Ok(ControlFlow::Continue(()))
    }

    /// Writes `rows`, after the header if that is still owed. LaTeX rows are only kept for later,
    /// and this fails once there are too many.
    fn write(&mut self, rows: Encoded) -> Result<()> {
        match rows {
            Encoded::Bytes(bytes) if bytes.is_empty() => Ok(()),
            Encoded::Cells(cells) if cells.is_empty() => Ok(()),
            Encoded::Bytes(bytes) => {
                self.write_header()?;
                self.destination.write(&bytes)?;
                self.encoder.recycle(bytes);
                Ok(())
            }
            Encoded::Deferred(rows) => {
                self.write_header()?;
                let rows = Vec::from_iter(rows.iter().map(Box::as_ref));
                self.destination.write_with(|out| self.encoder.write(&rows, out))
            }
            Encoded::Cells(cells) => {
                self.write_header()?;
                self.aligner.push(&cells, &mut |bytes| self.destination.write(bytes))
            }
            Encoded::Latex(rows) => {
                let weights =
                    rows.iter().map(|row| row_weight(row.iter().map(TableCell::bytes).sum()));
                self.typeset_weight += weights.sum::<f64>();
                check_rows(self.typeset_weight, self.most_rows)?;
                self.typeset.extend(rows);
                Ok(())
            }
        }
    }

    /// Writes the line of column names if it is still owed and the format is CSV or text.
    fn write_header(&mut self) -> Result<()> {
        let keys = self.encoder.fields.iter().map(|field| field.key());
        match (std::mem::take(&mut self.owes_header), self.encoder.format) {
            (true, Format::Csv) => self.destination.write((joined(keys, ",") + "\n").as_bytes()),
            (true, Format::Text) => {
                let mut cells = Cells::default();
                keys.for_each(|key| cells.push(Cell::Printed(key)));
                self.write(Encoded::Cells(cells))
            }
            _ => Ok(()),
        }
    }

    /// Writes what is due at the end: the whole of a LaTeX table, or the header of another table
    /// that has had no rows.
    fn finish(&mut self) -> Result<()> {
        if self.encoder.format != Format::Latex {
            return self.write_header();
        }
        let (style, fields) = (&self.style, &self.encoder.fields);
        let letters = &Letters::of_table(&self.schema.variables, fields);
        let mut headings = Vec::from_iter(fields.iter().map(|&field| Heading::of(field, letters)));
        headings.iter_mut().for_each(|heading| heading.is_kept = self.has_chosen_columns);
        let printed =
            Printed { fields, letters, rows: self.typeset.len(), range: self.extent.range() };
        let caption = phrase![(self.schema.caption)(&printed), self.extent.sentences()];
        let out = &mut |bytes: &[u8]| self.destination.write(bytes);
        Document::write_all(style, &resume::recorded_command(), out, |document| {
            document.table(style, headings, std::mem::take(&mut self.typeset), &caption, letters)
        })
    }

    /// Ends the table after a run with this `outcome`, and returns the run's error if it had one.
    /// After an error or a signal the rows so far are kept, but apart from the file that was asked
    /// for.
    fn close(mut self, outcome: Result<()>) -> Result<()> {
        let has_partial_latex = self.extent.is_cut_short() && !self.typeset.is_empty();
        if outcome.is_ok() || has_partial_latex {
            self.finish()?;
        }
        self.aligner.flush(&mut |bytes| self.destination.write(bytes))?;
        self.destination.close(outcome)
    }
}

/// Returns how many rows a LaTeX row of `bytes` bytes counts for, which is at least 1.
fn row_weight(bytes: usize) -> f64 {
    (bytes as f64 / BYTES_A_ROW).max(1.0)
}

/// Fails if a LaTeX table that counts for `rows` rows is past the limit `most`.
fn check_rows(rows: f64, most: u64) -> Result<()> {
    if rows <= most as f64 {
        return Ok(());
    }
    Err(Error::Unmet(format!(
        "the table has more than {most} rows, which is the limit for LaTeX; a row of more than \
         {BYTES_A_ROW} characters counts for several\n--max-rows raises this limit"
    )))
}
