//! Rows as a text table. Columns only ever widen, and where they do depends on the rows alone, so
//! the output is the same on every run.

use crate::error::Result;
use crate::field::{Alignment, Field};
use crate::requests::Cell;
use crate::templates::Sink;

/// The rows that are measured together, unless they are streamed, and the most text of such a block.
const BLOCK_ROWS: usize = 1000;
const BLOCK_BYTES: usize = 1 << 25;
/// A longer cell sticks out instead of widening its column.
const WIDEST: usize = 48;

/// The cells of some rows, one after another.
#[derive(Default)]
pub(super) struct Cells {
    text: String,
    ends: Vec<usize>,
}

impl Cells {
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

    fn iter(&self) -> impl Iterator<Item = &str> {
        let starts = [&0].into_iter().chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.text[start..end])
    }
}

pub(super) struct Aligner {
    columns: Vec<(usize, Alignment)>,
    is_streaming: bool,
    waiting: Cells,
}

impl Aligner {
    /// Given the `widths` of the widest cells, rows go out as they come.
    pub fn new(fields: &[Field], widths: Option<&[(Field, usize)]>) -> Self {
        let column = |&field: &Field| {
            let widest =
                widths.into_iter().flatten().find(|own| own.0 == field).map_or(0, |own| own.1);
            (field.key().len().max(widest.min(WIDEST)), field.alignment())
        };
        Self {
            columns: fields.iter().map(column).collect(),
            is_streaming: widths.is_some(),
            waiting: Cells::default(),
        }
    }

    pub fn push(&mut self, cells: &Cells, out: Sink) -> Result<()> {
        if self.is_streaming {
            return self.set(cells, out);
        }
        let count = self.columns.len();
        for (cell, column) in cells.iter().zip((0..count).cycle()) {
            self.columns[column].0 = cell.len().min(WIDEST).max(self.columns[column].0);
            self.waiting.push(Cell::Printed(cell));
            let is_full = self.waiting.ends.len() == BLOCK_ROWS * count
                || self.waiting.text.len() > BLOCK_BYTES;
            if column + 1 == count && is_full {
                self.flush(out)?;
            }
        }
        Ok(())
    }

    pub fn flush(&mut self, out: Sink) -> Result<()> {
        let waiting = std::mem::take(&mut self.waiting);
        self.set(&waiting, out)
    }

    fn set(&self, cells: &Cells, out: Sink) -> Result<()> {
        let (mut lines, mut gap) = (Vec::new(), 0);
        for (cell, (index, &(width, alignment))) in
            cells.iter().zip(self.columns.iter().enumerate().cycle())
        {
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
