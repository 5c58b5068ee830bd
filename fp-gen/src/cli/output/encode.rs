//! Rows as the bytes of a format. This runs on the workers, since printing costs more than computing.

use super::align::Cells;
use super::lines::Lines;
use crate::cli::arguments::Format;
use crate::field::Field;
use crate::latex::TableCell;
use crate::requests::Cell;
use crate::requests::Row;
use fp_core::{BigInt, to_decimal};
use rayon::prelude::*;
use std::io::{self, Write};
use std::sync::Mutex;

pub(super) enum Encoded<R> {
    /// JSON, CSV or pages, which are final.
    Bytes(Vec<u8>),
    /// For a text table, which still aligns them.
    Cells(Cells),
    Latex(Vec<Vec<TableCell>>),
    /// Too long to hold as text, so they are encoded as they are written.
    Deferred(Vec<R>),
}

/// Writes a row as a page of its own, in place of a table.
pub(in crate::cli) type Page<R> = fn(&R, &mut dyn Write) -> io::Result<()>;

pub(super) struct Encoder<R> {
    pub format: Format,
    pub fields: Vec<Field>,
    pub page: Option<Page<R>>,
    /// Reusing the buffers saves a page fault for every 4 kB of text.
    pub spare_buffers: Mutex<Vec<Vec<u8>>>,
}

impl<R: Row> Encoder<R> {
    pub fn encode(&self, rows: Vec<R>) -> Encoded<R> {
        const MOST_BYTES: u64 = 200_000_000;

        let fields = &self.fields;
        match (self.format, self.page) {
            (Format::Text, None) => {
                let mut cells = Cells::default();
                for row in rows.iter().map(|row| Printed::new(row, fields)) {
                    fields.iter().for_each(|&field| cells.push(&row.cell(field)));
                }
                Encoded::Cells(cells)
            }
            (Format::Latex, _) => {
                let entries =
                    |row: Printed<R>| fields.iter().map(|&field| row.entry(field)).collect();
                Encoded::Latex(
                    rows.iter().map(|row| Printed::new(row, fields)).map(entries).collect(),
                )
            }
            _ if rows.iter().map(Row::bytes).sum::<u64>() > MOST_BYTES => Encoded::Deferred(rows),
            _ => {
                let spare = self.spare_buffers.lock().ok().and_then(|mut spare| spare.pop());
                let mut bytes = spare.unwrap_or_default();
                self.write(&rows, &mut bytes).expect("a vector takes any bytes");
                Encoded::Bytes(bytes)
            }
        }
    }

    pub fn recycle(&self, mut buffer: Vec<u8>) {
        buffer.clear();
        if let Ok(mut spare) = self.spare_buffers.lock() {
            spare.push(buffer);
        }
    }

    /// As pages, JSON or CSV.
    pub fn write(&self, rows: &[R], out: &mut impl Write) -> io::Result<()> {
        if let Some(page) = self.page {
            return rows.iter().try_for_each(|row| page(row, out));
        }
        let mut lines = Lines::new(out, &self.fields, self.format == Format::Json);
        rows.iter().try_for_each(|row| lines.push(&Printed::new(row, &self.fields)))?;
        lines.flush()
    }
}

/// A row whose long integers are printed. A unit has the same one in several fields, so each
/// distinct value is printed once, and side by side where the memory allows.
struct Printed<'r, R> {
    row: &'r R,
    digits: Vec<(&'r BigInt, String)>,
}

impl<'r, R: Row> Printed<'r, R> {
    fn new(row: &'r R, fields: &[Field]) -> Self {
        const LONG_BITS: u64 = 2000;
        const PARALLEL_BITS: std::ops::Range<u64> = 100_000..40_000_000;

        let mut long = Vec::new();
        if row.bytes() > LONG_BITS {
            for &field in fields {
                match row.cell(field) {
                    Cell::Integer(value) => long.push(value),
                    Cell::Unit { a, b, .. } => long.extend([a, b]),
                    _ => {}
                }
            }
        }
        long.sort_unstable_by(|a, b| b.cmp(a));
        long.dedup();
        let print = |value| (value, to_decimal(value));
        let digits =
            match long.first().is_some_and(|longest| PARALLEL_BITS.contains(&longest.bits())) {
                true => long.into_iter().par_bridge().map(print).collect(),
                false => long.into_iter().map(print).collect(),
            };
        Self { row, digits }
    }

    fn entry(&self, field: Field) -> TableCell {
        let text = |cell: Cell| self.printed(&cell).unwrap_or(cell).text();
        match self.row.cell(field) {
            Cell::Unit { a, b, radicand, den } => {
                TableCell::Unit([a, b, radicand].map(Cell::Integer).map(text).into(), den)
            }
            Cell::Phrase(phrase) => TableCell::of(&phrase),
            Cell::Polynomial(own) => TableCell::of_polynomials(std::slice::from_ref(own)),
            Cell::Fraction(own) => TableCell::of_fraction(own),
            Cell::Polynomials(all) => TableCell::of_polynomials(all),
            cell @ (Cell::Text(_) | Cell::Flag(_) | Cell::Undecided) => {
                TableCell::of(&text(cell).into())
            }
            cell => TableCell::math(text(cell)),
        }
    }

    fn printed(&self, cell: &Cell) -> Option<Cell<'_>> {
        let is_its =
            |own: &&(&BigInt, String)| matches!(cell, Cell::Integer(value) if *value == own.0);
        self.digits.iter().find(is_its).map(|own| Cell::Digits(&own.1))
    }
}

impl<R: Row> Row for Printed<'_, R> {
    #[inline]
    fn cell(&self, field: Field) -> Cell<'_> {
        if self.digits.is_empty() {
            return self.row.cell(field);
        }
        let cell = self.row.cell(field);
        self.printed(&cell).unwrap_or(cell)
    }
}
