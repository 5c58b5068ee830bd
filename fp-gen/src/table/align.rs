//! Rows as a text table. Columns only ever widen, and where they do depends on the rows alone, so
//! the output is the same on every run.

use crate::error::Result;
use crate::field::{Alignment, Field};
use crate::requests::Cell;
use crate::templates::Sink;

/// The most rows that are measured together before they are written, unless rows are streamed.
const BLOCK_ROWS: usize = 1000;
/// The bytes of text after which a block is written, even if it has fewer rows.
const BLOCK_BYTES: usize = 1 << 25;
/// The greatest width to which cells widen a column. A longer cell sticks out instead.
const WIDEST: usize = 48;

/// The text of the cells of some rows, one cell after another.
#[derive(Default)]
pub(crate) struct Cells {
    /// The text of all the cells, with nothing between them.
    text: String,
    /// The offset in `text` at which each cell ends.
    ends: Vec<usize>,
}

impl Cells {
    /// Appends the text of `cell`, or `-` if it has none.
    #[inline(always)]
    pub fn push(&mut self, cell: Cell) {
        let start = self.text.len();
        match cell.into_word() {
            Ok(word) => self.text.push_str(itoa::Buffer::new().format(word)),
            Err(other) => other.append_to(&mut self.text),
        }
        if self.text.len() == start {
            self.text.push('-');
        }
        self.ends.push(self.text.len());
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// Yields the text of each cell.
    fn iter(&self) -> impl Iterator<Item = &str> {
        let starts = [&0].into_iter().chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.text[start..end])
    }
}

/// The layout of one column of a text table.
struct Column {
    /// The width in bytes to which cells are padded.
    width: usize,
    alignment: Alignment,
}

/// Pads cells so that they stand in columns, and writes them as lines.
pub(crate) struct Aligner {
    columns: Vec<Column>,
    /// Whether the widths were known in advance, so that rows are written as they come.
    is_streaming: bool,
    /// The cells of the current block, which have been measured but not written.
    waiting: Cells,
}

impl Aligner {
    /// Returns an aligner for the columns `fields`. Given the `widths` of the widest cells, rows go
    /// out as they come. With `None` they are measured in blocks.
    pub fn new(fields: &[Field], widths: Option<&[(Field, usize)]>) -> Self {
        let column = |&field: &Field| {
            let known = widths.into_iter().flatten().find(|&&(measured, _)| measured == field);
            let widest = known.map_or(0, |&(_, width)| width);
            Column {
                width: field.key().len().max(widest.min(WIDEST)),
                alignment: field.alignment(),
            }
        };
        Self {
            columns: fields.iter().map(column).collect(),
            is_streaming: widths.is_some(),
            waiting: Cells::default(),
        }
    }

    /// Takes the `cells` of whole rows, and writes them to `out` now or when their block is full.
    ///
    /// # Errors
    ///
    /// Fails if `out` does.
    pub fn push(&mut self, cells: &Cells, out: Sink) -> Result<()> {
        if self.is_streaming {
            return self.write_aligned(cells, out);
        }
        let column_count = self.columns.len();
        for (cell, column) in cells.iter().zip((0..column_count).cycle()) {
            let width = &mut self.columns[column].width;
            *width = cell.len().min(WIDEST).max(*width);
            self.waiting.push(Cell::Printed(cell));
            let is_full = self.waiting.ends.len() == BLOCK_ROWS * column_count
                || self.waiting.text.len() > BLOCK_BYTES;
            if column + 1 == column_count && is_full {
                self.flush(out)?;
            }
        }
        Ok(())
    }

    /// Writes the rows that are waiting to `out`.
    ///
    /// # Errors
    ///
    /// Fails if `out` does.
    pub fn flush(&mut self, out: Sink) -> Result<()> {
        let waiting = std::mem::take(&mut self.waiting);
        self.write_aligned(&waiting, out)
    }

    /// Writes `cells` to `out` at the current widths, with two spaces between columns and none at
    /// the end of a line.
    fn write_aligned(&self, cells: &Cells, out: Sink) -> Result<()> {
        let (mut lines, mut gap) = (Vec::new(), 0);
        let columns = self.columns.iter().enumerate().cycle();
        for (cell, (index, &Column { width, alignment })) in cells.iter().zip(columns) {
            let padding = width.saturating_sub(cell.len());
            let (before, after) =
                if alignment == Alignment::Right { (padding, 0) } else { (0, padding) };
            lines.resize(lines.len() + gap + before, b' ');
            lines.extend_from_slice(cell.as_bytes());
            gap = 2 + after;
            if index + 1 == self.columns.len() {
                lines.push(b'\n');
                gap = 0;
            }
        }
        out(&lines)
    }
}
