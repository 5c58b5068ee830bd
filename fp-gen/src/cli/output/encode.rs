//! Rows as the bytes of a format. This runs on the workers, since printing costs more than computing.

use super::align::Cells;
use super::lines::Lines;
use crate::cli::arguments::Format;
use crate::field::Field;
use crate::present::latex::TableCell;
use crate::requests::Cell;
use crate::requests::Row;
use fp_core::{BigInt, FieldUnit, to_decimal};
use rayon::prelude::*;
use std::io::{self, Write};
use std::sync::Mutex;

pub(super) enum Encoded {
    /// JSON, CSV or pages, which are final.
    Bytes(Vec<u8>),
    /// For a text table, which still aligns them.
    Cells(Cells),
    Latex(Vec<Vec<TableCell>>),
    /// Too long to hold as text, so they are encoded as they are written.
    Deferred(Vec<Box<dyn Printable>>),
}

/// The loops over a row's cells. Only they are compiled for each type of row, since they gain from
/// it and the rest would only lengthen the build.
pub(super) trait Printable: Row {
    fn add_to_lines(&self, lines: &mut Lines) -> io::Result<()>;
    fn add_to_cells(&self, fields: &[Field], cells: &mut Cells);
}

impl<R: Row> Printable for R {
    fn add_to_lines(&self, lines: &mut Lines) -> io::Result<()> {
        lines.push(self)
    }

    fn add_to_cells(&self, fields: &[Field], cells: &mut Cells) {
        fields.iter().for_each(|&field| cells.push(self.cell(field)));
    }
}

pub(super) struct Encoder {
    pub format: Format,
    pub fields: Vec<Field>,
    /// Whether each row is a page of its own, in place of a table.
    pub has_pages: bool,
    /// Reusing the buffers saves a page fault for every 4 kB of text.
    pub spare_buffers: Mutex<Vec<Vec<u8>>>,
}

impl Encoder {
    pub fn encode(&self, rows: Vec<impl Row + 'static>) -> Encoded {
        let encoded = self.encode_now(&Vec::from_iter(rows.iter().map(|row| row as _)));
        encoded.unwrap_or_else(|| {
            Encoded::Deferred(rows.into_iter().map(|row| Box::new(row) as _).collect())
        })
    }

    /// `None` if the text would be too long.
    fn encode_now(&self, rows: &[&dyn Printable]) -> Option<Encoded> {
        const MOST_BYTES: u64 = 200_000_000;

        let fields = &self.fields;
        Some(match self.format {
            Format::Text if !self.has_pages => {
                let mut cells = Cells::default();
                for &row in rows {
                    Printed::new(row, fields).as_row().add_to_cells(fields, &mut cells);
                }
                Encoded::Cells(cells)
            }
            Format::Latex => Encoded::Latex(rows.iter().map(|&row| self.typeset(row)).collect()),
            _ if rows.iter().map(|row| row.bytes()).sum::<u64>() > MOST_BYTES => return None,
            _ => {
                let spare = self.spare_buffers.lock().ok().and_then(|mut spare| spare.pop());
                let mut bytes = spare.unwrap_or_default();
                self.write(rows, &mut bytes).expect("a vector takes any bytes");
                Encoded::Bytes(bytes)
            }
        })
    }

    /// The cells of a row of a LaTeX table. An undecided row gets a dagger, unless a column says that it is.
    fn typeset(&self, row: &dyn Printable) -> Vec<TableCell> {
        let printed = Printed::new(row, &self.fields);
        let mut cells = Vec::from_iter(self.fields.iter().map(|&field| printed.entry(field)));
        if row.is_undecided() && !self.fields.contains(&Field::Squarefree) {
            let first_number = || cells.iter().position(|cell| matches!(cell, TableCell::Math(_)));
            let place =
                self.fields.iter().position(|&field| field == Field::D).or_else(first_number);
            cells[place.unwrap_or(0)].add_dagger();
        }
        cells
    }

    pub fn recycle(&self, mut buffer: Vec<u8>) {
        buffer.clear();
        if let Ok(mut spare) = self.spare_buffers.lock() {
            spare.push(buffer);
        }
    }

    /// As pages, JSON or CSV.
    pub fn write(&self, rows: &[&dyn Printable], out: &mut dyn Write) -> io::Result<()> {
        if self.has_pages {
            return rows.iter().try_for_each(|row| row.page(out));
        }
        let mut lines = Lines::new(out, &self.fields, self.format == Format::Json);
        for &row in rows {
            Printed::new(row, &self.fields).as_row().add_to_lines(&mut lines)?;
        }
        lines.flush()
    }
}

/// A row whose long integers are printed. A unit has the same one in several fields, so each
/// distinct value is printed once, and side by side where the memory allows.
struct Printed<'r> {
    row: &'r dyn Printable,
    digits: Vec<(&'r BigInt, String)>,
}

impl<'r> Printed<'r> {
    #[inline]
    fn new(row: &'r dyn Printable, fields: &[Field]) -> Self {
        const LONG_BYTES: u64 = 2000;
        let is_long = row.bytes() > LONG_BYTES;
        Self { row, digits: if is_long { Self::digits(row, fields) } else { Vec::new() } }
    }

    fn digits(row: &'r dyn Printable, fields: &[Field]) -> Vec<(&'r BigInt, String)> {
        const PARALLEL_BITS: std::ops::Range<u64> = 100_000..40_000_000;

        let mut long = Vec::new();
        for &field in fields {
            match row.cell(field) {
                Cell::Integer(value) => long.push(value),
                Cell::Unit(unit) => long.extend([&unit.a, &unit.b]),
                _ => {}
            }
        }
        long.sort_unstable_by(|a, b| b.cmp(a));
        long.dedup();
        let print = |value| (value, to_decimal(value));
        match long.first().is_some_and(|longest| PARALLEL_BITS.contains(&longest.bits())) {
            true => long.into_iter().par_bridge().map(print).collect(),
            false => long.into_iter().map(print).collect(),
        }
    }

    fn as_row(&self) -> &dyn Printable {
        if self.digits.is_empty() { self.row } else { self }
    }

    fn entry(&self, field: Field) -> TableCell {
        let text = |cell: Cell| self.printed(&cell).unwrap_or(cell).text();
        match self.row.cell(field) {
            Cell::Unit(FieldUnit { a, b, field: radicand, den, .. }) => {
                TableCell::Unit([a, b, radicand].map(Cell::Integer).map(text).into(), *den)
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
        self.digits.iter().find(is_its).map(|own| Cell::Printed(&own.1))
    }
}

impl Row for Printed<'_> {
    fn cell(&self, field: Field) -> Cell<'_> {
        let cell = self.row.cell(field);
        self.printed(&cell).unwrap_or(cell)
    }
}
