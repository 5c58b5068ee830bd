//! Rows as text, CSV, JSON or LaTeX. Workers encode the rows, and one [`Table`] writes them in order.

mod align;
mod encode;
mod extent;
mod groups;
mod lines;
mod options;

pub(crate) use encode::{Encoded, Encoder};
#[cfg(feature = "cli")]
pub(crate) use options::NO_COLUMNS;
pub use options::{Format, TableOptions};

use crate::error::{Error, Result};
use crate::field::Field;
use crate::present::latex::{Document, Heading, TableCell};
use crate::present::prose::{Letters, joined, phrase};
use crate::requests::batch::{Batch, Rows};
use crate::requests::condition::Test;
use crate::requests::schema::{Printed, Schema};
use crate::requests::{Cell, Note};
use crate::templates::Sink;
use align::{Aligner, Cells};
use extent::Extent;
use groups::Groups;
use options::row_weight;
use std::io::{self, BufWriter, Write};

/// The table of one run, which takes batches of encoded rows in order and writes them.
pub(crate) struct Table<'a> {
    encoder: &'a Encoder,
    schema: &'a Schema,
    options: &'a TableOptions,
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
    /// The rows so far, if they are only counted.
    groups: Groups,
    /// What the rows so far cover.
    pub extent: Extent,
}

impl<'a> Table<'a> {
    /// Returns the empty table for rows that `encoder` has encoded.
    pub fn new(encoder: &'a Encoder, schema: &'a Schema, options: &'a TableOptions) -> Self {
        use Field::{K, Parity, PlusX, PlusY, T, T0, TwiceT0, X, Y};
        // A table is measured if it has a column that can be wide, and whose width was not foreseen.
        let widths = schema.widths.as_deref().filter(|widths| {
            let is_wide = |field: &&Field| {
                matches!(field, X | Y | PlusX | PlusY | K | T0 | TwiceT0 | T | Parity)
                    || crate::requests::is_about_field(**field)
                        && !matches!(field, Field::Power | Field::UnitDen)
            };
            let mut chosen = encoder.fields.iter().filter(is_wide);
            options.has_every_row()
                && chosen.all(|field| widths.iter().any(|(foreseen, _)| foreseen == field))
        });
        Self {
            encoder,
            schema,
            options,
            owes_header: schema.has_header && !encoder.has_pages,
            aligner: Aligner::new(&encoder.fields, widths),
            typeset: Vec::new(),
            typeset_weight: 0.0,
            groups: Groups::default(),
            extent: Extent::default(),
        }
    }

    /// Gives the notes of `batch` to `tell`, and writes its rows to `out`.
    ///
    /// # Errors
    ///
    /// Fails if `out` does, or if a LaTeX table now has too many rows.
    pub fn take(&mut self, batch: Batch, tell: &mut dyn FnMut(Note), out: Sink) -> Result<()> {
        self.extent.record(&batch);
        batch.notes.into_iter().for_each(tell);
        match batch.rows {
            Some(Rows::Encoded(rows)) => self.write(rows, out),
            Some(Rows::Typed(_)) => unreachable!("the run of a table has an encoder"),
            None => Ok(()),
        }
    }

    /// Writes `rows`, after the header if that is still owed. LaTeX rows are only kept for later.
    fn write(&mut self, rows: Encoded, out: Sink) -> Result<()> {
        match rows {
            Encoded::Bytes(bytes) if bytes.is_empty() => Ok(()),
            Encoded::Cells(cells) if cells.is_empty() => Ok(()),
            Encoded::Bytes(bytes) => {
                self.write_header(out)?;
                out(&bytes).map(|()| self.encoder.recycle(bytes))
            }
            Encoded::Deferred(rows) => {
                self.write_header(out)?;
                let rows = Vec::from_iter(rows.iter().map(Box::as_ref));
                let mut writer =
                    BufWriter::with_capacity(1 << 16, SinkWriter { out, failure: None });
                // Every error of the writer stands for the failure that it keeps.
                let _ = self.encoder.write(&rows, &mut writer).and_then(|()| writer.flush());
                writer.into_parts().0.failure.map_or(Ok(()), Err)
            }
            Encoded::Cells(cells) => {
                self.write_header(out)?;
                self.aligner.push(&cells, out)
            }
            Encoded::Groups(groups) => {
                self.extent.keeps_undecided |= groups.has_undecided;
                self.groups.add(groups);
                Ok(())
            }
            Encoded::Latex(rows) => {
                let weights =
                    rows.iter().map(|row| row_weight(row.iter().map(TableCell::bytes).sum()));
                self.typeset_weight += weights.sum::<f64>();
                self.options.check_rows(self.typeset_weight).map(|()| self.typeset.extend(rows))
            }
        }
    }

    /// Writes the line of column names if it is still owed and the format is CSV or text.
    fn write_header(&mut self, out: Sink) -> Result<()> {
        let keys = self.encoder.fields.iter().map(|field| field.key());
        match (std::mem::take(&mut self.owes_header), self.encoder.format) {
            (true, Format::Csv) => out((joined(keys, ",") + "\n").as_bytes()),
            (true, Format::Text) => {
                let mut cells = Cells::default();
                keys.for_each(|key| cells.push(Cell::Printed(key)));
                self.aligner.push(&cells, out)
            }
            _ => Ok(()),
        }
    }

    /// Writes the whole of a LaTeX table.
    fn typeset(&mut self, out: Sink) -> Result<()> {
        let (style, fields) = (&self.options.style(), &self.encoder.fields);
        let letters = &Letters::of_table(&self.schema.variables, fields);
        let has_unit = fields.iter().any(|&field| field.is_of_unit() || field == Field::UnitNorm);
        let heading = |&field: &Field| match field {
            Field::Norm if has_unit => Heading::of(field, letters).reworded("Solution's norm"),
            _ => Heading::of(field, letters),
        };
        let mut headings = Vec::from_iter(fields.iter().map(heading));
        headings.iter_mut().for_each(|heading| heading.is_kept = !self.options.columns.is_empty());
        let printed =
            Printed { fields, letters, rows: self.typeset.len(), range: self.extent.range() };
        let conditions =
            Test::sentence(&Test::all(&self.options.conditions, &self.schema.comparable)?, letters);
        let caption = phrase![
            (self.schema.caption)(&printed),
            conditions,
            self.extent.sentences(self.options.count)
        ];
        Document::write_all(style, &self.options.origin, out, |document| {
            document.table(style, headings, std::mem::take(&mut self.typeset), &caption, letters)
        })
    }

    /// Writes what is due at the end of a run, which may not be complete. A table without rows has
    /// a header only if the run is complete.
    ///
    /// # Errors
    ///
    /// Fails if `out` does.
    pub fn close(mut self, is_complete: bool, out: Sink) -> Result<()> {
        if self.encoder.is_counting && is_complete {
            let rows = std::mem::take(&mut self.groups).into_rows(self.encoder.fields.len() == 1);
            self.write(self.encoder.printed(rows), out)?;
        }
        let has_partial_latex = self.extent.is_cut_short() && !self.typeset.is_empty();
        match self.encoder.format {
            Format::Latex if is_complete || has_partial_latex => self.typeset(out)?,
            _ if is_complete => self.write_header(out)?,
            _ => {}
        }
        self.aligner.flush(out)
    }
}

/// An adapter that gives a [`Sink`] the trait [`Write`].
struct SinkWriter<'a> {
    out: Sink<'a>,
    /// The first error of the sink, kept here because [`Write`] can return only an `io::Error`.
    failure: Option<Error>,
}

impl Write for SinkWriter<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        (self.out)(bytes).map(|()| bytes.len()).map_err(|error| {
            self.failure.get_or_insert(error);
            io::ErrorKind::Other.into()
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
