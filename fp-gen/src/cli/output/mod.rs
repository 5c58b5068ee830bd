//! Prints the rows of a request. Workers encode them, and one [`Table`] writes those in order.

mod align;
mod destination;
mod encode;
mod lines;

pub(super) use destination::Destination;

use super::arguments::{Format, Output};
use super::{interrupt, progress, resume, tell};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::present::latex::{Document, Heading, Style, TableCell, tex};
use crate::present::prose::{Phrase, joined};
use crate::requests::batch::{Batch, Content, Remark};
use crate::requests::schema::Schema;
use crate::requests::{Cell, Request, Settings};
use align::{Aligner, Cells};
use encode::{Encoded, Encoder};
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

/// A longer row of a LaTeX table counts for several, in proportion.
const BYTES_A_ROW: f64 = 1000.0;

#[derive(Clone, Copy)]
pub(super) struct Printer<'a> {
    options: &'a Output,
    threads: usize,
    has_pages: bool,
}

impl<'a> Printer<'a> {
    pub fn new(options: &'a Output, threads: usize) -> Self {
        Self { options, threads, has_pages: false }
    }

    /// Whether the text format has a page for each row, in place of a table.
    pub fn pages(self, has_pages: bool) -> Self {
        Self { has_pages: has_pages && self.options.format == Format::Text, ..self }
    }

    pub fn print(self, request: &impl Request) -> Result<()> {
        self.print_resumable(request, None)
    }

    /// If a signal stops the run, `resume` gives the error that says how to do the rest.
    pub fn print_resumable<Q: Request>(
        self,
        request: &Q,
        resume: Option<fn(Q) -> Error>,
    ) -> Result<()> {
        self.print_rows(request.schema()?, resume.is_some(), &|settings, encoder, take| {
            let rest = request.run(settings, |rows| encoder.encode(rows), take)?;
            Ok(rest.zip(resume).map(|(rest, resume)| resume(rest)))
        })
    }

    fn print_rows(self, schema: Schema, is_resumable: bool, run: Run) -> Result<()> {
        let Self { options, threads, has_pages } = self;
        let (style, fields) = (options.latex_style()?, chosen_fields(&schema, options)?);
        let settings = Settings { threads, fields: fields.clone() };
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
        let work =
            || run(&settings, &encoder, &mut |batch| lock().as_mut().expect(OPEN).take(batch));
        let outcome = if is_resumable {
            interrupt::poll_from_now_on();
            work()
        } else {
            interrupt::with_rescue(|| rescue(&table, is_to_a_file), work)
        };
        let table = lock().take().expect(OPEN);
        table.close(outcome)
    }
}

const OPEN: &str = "a rescue closes the table, but keeps it locked until the process has ended";

/// Runs a request, and gives its batches to a table. It yields an error in `Ok` if a signal stopped it.
type Run<'a> = &'a dyn Fn(&Settings, &Encoder, Take) -> Result<Option<Error>>;
type Take<'a> = &'a mut dyn FnMut(Batch<Encoded>) -> Result<ControlFlow<()>>;

/// Closes the `table` of a run that a signal has stopped, so that its finished rows are kept. A write to a file
/// is waited for. A write to a pipe may never end, so it gets only a second.
fn rescue(table: &Mutex<Option<Table>>, is_to_a_file: bool) {
    let try_again =
        |_| table.try_lock().inspect_err(|_| std::thread::sleep(Duration::from_millis(10))).ok();
    let locked = if is_to_a_file { table.lock().ok() } else { (0..100).find_map(try_again) };
    let Some(mut locked) = locked else { return };
    let interruption = Error::Unmet("interrupted".into());
    if let Some(Err(error)) = locked.take().map(|table| table.close(Ok(Some(interruption)))) {
        tell(error);
    }
    std::mem::forget(locked);
}

fn chosen_fields(schema: &Schema, options: &Output) -> Result<Vec<Field>> {
    let usual = if options.format == Format::Latex { &schema.typeset } else { &schema.fields };
    // LaTeX has a heading for nearly every field, also those that it leaves out unless asked.
    let others =
        schema.fields.iter().filter(|own| !usual.contains(own) && !own.heading().is_empty());
    let known = || usual.iter().chain(others.clone()).chain(&schema.extra).copied();
    let field = |name: &String| {
        known().find(|field| field.key() == name.trim()).ok_or_else(|| {
            let keys = joined(known().map(Field::key), ", ");
            let hint = if name == Field::Regulator.key() {
                "; unit and members --squarefree have it"
            } else {
                ""
            };
            Error::Malformed(format!("there is no column {name:?}; the columns are {keys}{hint}"))
        })
    };
    if options.columns.is_empty() {
        Ok(usual.clone())
    } else {
        options.columns.iter().map(field).collect()
    }
}

struct Table<'a> {
    encoder: &'a Encoder,
    destination: Destination,
    style: Style,
    caption: &'a Phrase,
    /// It is written with the first row, so that a request that fails outright prints nothing.
    owes_header: bool,
    aligner: Aligner,
    /// The widths of LaTeX's columns depend on every row, so all are kept.
    typeset: Vec<Vec<TableCell>>,
    typeset_worth: f64,
    most_rows: u64,
    has_failures: bool,
}

impl<'a> Table<'a> {
    fn open(
        encoder: &'a Encoder,
        schema: &'a Schema,
        options: &Output,
        style: Style,
    ) -> Result<Self> {
        if options.format == Format::Latex {
            let chosen =
                schema.widths.iter().flatten().filter(|own| encoder.fields.contains(&own.0));
            check_rows(schema.rows * worth(chosen.map(|own| own.1).sum()), options.max_rows)?;
        }
        Ok(Self {
            encoder,
            destination: Destination::open(options.output.as_deref())?,
            style,
            caption: &schema.caption,
            owes_header: schema.has_header && !encoder.has_pages,
            aligner: Aligner::new(&encoder.fields, schema.widths.as_deref()),
            typeset: Vec::new(),
            typeset_worth: 0.0,
            most_rows: options.max_rows,
            has_failures: false,
        })
    }

    fn take(&mut self, batch: Batch<Encoded>) -> Result<ControlFlow<()>> {
        if interrupt::is_requested() {
            return Ok(ControlFlow::Break(()));
        }
        self.has_failures |= batch.remarks.iter().any(Remark::is_failure);
        for Remark { place, content } in batch.remarks {
            match content {
                Content::Note(note) => tell(format_args!("note: {place}{note}")),
                Content::Failure(error) => {
                    tell(format_args!("error: {place}{}", Error::Family(error)))
                }
            }
        }
        batch.rows.map_or(Ok(()), |rows| self.write(rows))?;
        progress::report(batch.progress);
        Ok(ControlFlow::Continue(()))
    }

    fn write(&mut self, rows: Encoded) -> Result<()> {
        match rows {
            Encoded::Bytes(bytes) if bytes.is_empty() => Ok(()),
            Encoded::Cells(cells) if cells.is_empty() => Ok(()),
            Encoded::Bytes(bytes) => {
                self.write_header()?;
                self.destination.write(&bytes).map(|()| self.encoder.recycle(bytes))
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
                let each = rows.iter().map(|row| worth(row.iter().map(TableCell::bytes).sum()));
                self.typeset_worth += each.sum::<f64>();
                check_rows(self.typeset_worth, self.most_rows).map(|()| self.typeset.extend(rows))
            }
        }
    }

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

    /// Writes what a table has even if it is empty, and what waits for the last row.
    fn finish(&mut self) -> Result<()> {
        if self.encoder.format != Format::Latex {
            return self.write_header();
        }
        let (style, caption) = (&self.style, self.caption);
        let out = &mut |bytes: &[u8]| self.destination.write(bytes);
        Document::write_all(style, &resume::recorded_command(), false, out, |document| {
            let headings = Heading::of_all(&self.encoder.fields);
            document.table(style, headings, &self.typeset, &tex(caption))
        })
    }

    /// Ends the table after a run with this `outcome`, whose inner error says that a signal stopped it. After
    /// either error the rows so far are kept, but apart from the file that was asked for.
    fn close(mut self, outcome: Result<Option<Error>>) -> Result<()> {
        let is_cut_short = self.has_failures || matches!(outcome, Ok(Some(_)));
        let outcome = outcome.and_then(|interruption| interruption.map_or(Ok(()), Err));
        if outcome.is_ok() || is_cut_short && !self.typeset.is_empty() {
            self.finish()?;
        }
        self.aligner.flush(&mut |bytes| self.destination.write(bytes))?;
        self.destination.close(outcome)
    }
}

/// How many rows one of `bytes` bytes counts for.
fn worth(bytes: usize) -> f64 {
    (bytes as f64 / BYTES_A_ROW).max(1.0)
}

fn check_rows(worth: f64, most: u64) -> Result<()> {
    if worth <= most as f64 {
        return Ok(());
    }
    Err(Error::Unmet(format!(
        "the table has more than {most} rows, which is the limit for LaTeX; a row of more than \
         {BYTES_A_ROW} characters counts for several\n--max-rows raises this limit"
    )))
}
