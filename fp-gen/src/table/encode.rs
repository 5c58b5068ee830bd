//! Turns rows into the text of a format. This runs on the worker threads, since printing costs more
//! than computing.

use super::Format;
use super::align::Cells;
use super::groups::Groups;
use super::lines::Lines;
use crate::field::Field;
use crate::present::latex::TableCell;
use crate::present::prose::{Phrase, signs};
use crate::requests::Cell;
use crate::requests::Row;
use fp_core::internal::map_in_parallel;
use fp_core::{BigInt, FieldUnit, Formula, Polynomial, to_decimal};
use std::io::{self, Write};
use std::sync::Mutex;

/// Some consecutive rows, as far converted to output as a worker thread can take them.
pub(crate) enum Encoded {
    /// The bytes, ready to be written, of JSON, of CSV, or of text that is not a table.
    Bytes(Vec<u8>),
    /// The cells of a text table, which are still to be aligned.
    Cells(Cells),
    /// The cells of each row of a LaTeX table.
    Latex(Vec<Vec<TableCell>>),
    /// Rows that are too long to hold as text, and so are encoded as they are written.
    Deferred(Vec<Box<dyn Printable>>),
    /// Rows that have been counted, and are printed as their groups at the end.
    Groups(Groups),
}

/// A row with the loops over its cells. Only these loops are compiled for each type of row, since
/// they gain from it and the rest would only lengthen the build.
pub(crate) trait Printable: Row {
    /// Appends the row to `lines` as a line of JSON or CSV. Fails if their writer does.
    fn add_to_lines(&self, lines: &mut Lines) -> io::Result<()>;
    /// Appends the row's value in each of `fields` to the `cells` of a text table.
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

/// Converts rows to the chosen format. The worker threads share one.
pub(crate) struct Encoder {
    pub format: Format,
    /// The columns to print, in order.
    pub fields: Vec<Field>,
    /// Whether each row is printed as a block of text, as a statement is, and not as a line of a table.
    pub has_pages: bool,
    /// Whether the rows are only counted.
    pub is_counting: bool,
    /// Empty buffers whose text has been written. Reusing them saves a page fault for every 4 kB of
    /// text.
    pub spare_buffers: Mutex<Vec<Vec<u8>>>,
}

impl Encoder {
    /// Returns `rows` as far converted as a worker thread can take them.
    pub fn encode(&self, rows: Vec<impl Row + 'static>) -> Encoded {
        if self.is_counting {
            Encoded::Groups(Groups::of(rows, &self.fields))
        } else {
            self.printed(rows)
        }
    }

    /// Returns `rows` in the chosen format, or as they are if their text is too long to hold.
    pub(super) fn printed(&self, rows: Vec<impl Row + 'static>) -> Encoded {
        let encoded = self.encode_now(&Vec::from_iter(rows.iter().map(|row| row as _)));
        encoded.unwrap_or_else(|| {
            Encoded::Deferred(rows.into_iter().map(|row| Box::new(row) as _).collect())
        })
    }

    /// Returns `rows` in the chosen format, or `None` if their text would be too long to hold in memory.
    /// Rows for a table are always returned.
    fn encode_now(&self, rows: &[&dyn Printable]) -> Option<Encoded> {
        const MOST_BYTES: u64 = 200_000_000;

        let fields = &self.fields;
        Some(match self.format {
            Format::Text if !self.has_pages => {
                let mut cells = Cells::default();
                for &row in rows {
                    ConvertedRow::new(row, fields).as_row().add_to_cells(fields, &mut cells);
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

    /// Returns the cells of a row of a LaTeX table. A row whose D is not proved squarefree or prime, as it
    /// was asked to be, gets a dagger, unless the column `squarefree` or `prime` is there to say so.
    fn typeset(&self, row: &dyn Printable) -> Vec<TableCell> {
        let converted = ConvertedRow::new(row, &self.fields);
        let mut cells =
            Vec::from_iter(self.fields.iter().map(|&field| converted.latex_cell(field)));
        if let Some(property) = row.unproved().filter(|property| !self.fields.contains(property)) {
            let first_number =
                || cells.iter().position(|cell| matches!(cell, TableCell::Number(_)));
            let place =
                self.fields.iter().position(|&field| field == Field::D).or_else(first_number);
            cells[place.unwrap_or(0)].add_dagger(property.key());
        }
        cells
    }

    /// Keeps a `buffer` whose text has been written, for use by later rows.
    pub fn recycle(&self, mut buffer: Vec<u8>) {
        buffer.clear();
        if let Ok(mut spare) = self.spare_buffers.lock() {
            spare.push(buffer);
        }
    }

    /// Writes `rows` to `out` as JSON, as CSV, or as one block of text for each row.
    ///
    /// # Errors
    ///
    /// Fails if `out` does.
    pub fn write(&self, rows: &[&dyn Printable], out: &mut dyn Write) -> io::Result<()> {
        if self.has_pages {
            return rows.iter().try_for_each(|row| row.page(out));
        }
        let mut lines = Lines::new(out, &self.fields, self.format == Format::Json);
        for &row in rows {
            ConvertedRow::new(row, &self.fields).as_row().add_to_lines(&mut lines)?;
        }
        lines.flush()
    }
}

/// A row whose long integers have been converted to decimal. A row of `unit` has the same integer
/// in several fields, so each distinct value is converted once, and in parallel where the memory
/// allows.
struct ConvertedRow<'r> {
    row: &'r dyn Printable,
    /// Each distinct integer of the row with its digits. It is empty for a short row.
    decimals: Vec<Decimal<'r>>,
}

/// An integer of a row, and its decimal digits.
struct Decimal<'r> {
    value: &'r BigInt,
    digits: String,
}

impl<'r> ConvertedRow<'r> {
    /// Converts the integers in the `fields` of `row`, if the row is long enough to gain from it.
    #[inline]
    fn new(row: &'r dyn Printable, fields: &[Field]) -> Self {
        const LONG_BYTES: u64 = 2000;
        let is_long = row.bytes() > LONG_BYTES;
        Self { row, decimals: if is_long { Self::decimals(row, fields) } else { Vec::new() } }
    }

    /// Returns each distinct integer in the `fields` of `row`, with its decimal digits.
    fn decimals(row: &'r dyn Printable, fields: &[Field]) -> Vec<Decimal<'r>> {
        /// The sizes of a row's greatest integer at which threads pay, and the memory suffices to
        /// convert all the integers at once.
        const PARALLEL_BITS: std::ops::Range<u64> = 100_000..40_000_000;

        let mut long = Vec::new();
        for &field in fields {
            match row.cell(field) {
                Cell::Integer(value) => long.push(value),
                Cell::Unit(unit) => long.extend([&unit.a, &unit.b]),
                _ => {}
            }
        }
        long.sort_unstable_by(|left, right| right.cmp(left));
        long.dedup();
        let print = |&value: &&'r BigInt| Decimal { value, digits: to_decimal(value) };
        match long.first().is_some_and(|longest| PARALLEL_BITS.contains(&longest.bits())) {
            true => map_in_parallel(&long, &print),
            false => long.iter().map(print).collect(),
        }
    }

    /// Returns the row to print: this one, or the plain row if nothing was converted.
    fn as_row(&self) -> &dyn Printable {
        if self.decimals.is_empty() { self.row } else { self }
    }

    /// Returns the row's value in `field` as a cell of a LaTeX table.
    fn latex_cell(&self, field: Field) -> TableCell {
        let text = |cell: Cell| self.converted_cell(&cell).unwrap_or(cell).text();
        match self.row.cell(field) {
            Cell::Unit(FieldUnit { a, b, field: radicand, den, .. }) => {
                TableCell::Unit([a, b, radicand].map(Cell::Integer).map(text).into(), *den)
            }
            Cell::Phrase(phrase) => TableCell::of(&phrase),
            Cell::Phrases(phrases) => TableCell::of(&Phrase::joined(phrases, signs::COMMA)),
            Cell::Label(phrase) => TableCell::of(phrase),
            Cell::Polynomial(polynomial) => {
                TableCell::of(&polynomial.over_one_denominator().into())
            }
            Cell::Polynomials(polynomials) => TableCell::of(&Phrase::list(
                polynomials.iter().map(Polynomial::over_one_denominator),
            )),
            Cell::Fraction(fraction) => {
                let terms = fraction.quotients.iter().chain([&fraction.closing]);
                let period = Phrase::list(terms.map(Polynomial::over_one_denominator));
                TableCell::of(&Phrase::continued_fraction(
                    fraction.a0.over_one_denominator().into(),
                    period,
                ))
            }
            Cell::Formulas(formulas) => TableCell::of(&Phrase::list(formulas)),
            Cell::Words(quotients) => {
                quotient_cell(Vec::from_iter(quotients.iter().map(|&a| a.into())))
            }
            Cell::Quotients(root) if root.period() <= LONGEST_ABBREVIATED => {
                quotient_cell(root.quotients().collect())
            }
            cell @ (Cell::Text(_) | Cell::Flag(_) | Cell::Undecided) => {
                TableCell::of(&text(cell).into())
            }
            cell => TableCell::number(text(cell)),
        }
    }

    /// Returns a cell with the ready digits of `cell`, or `None` unless it is one of the converted
    /// integers.
    fn converted_cell(&self, cell: &Cell) -> Option<Cell<'_>> {
        let Cell::Integer(value) = cell else { return None };
        let decimal = self.decimals.iter().find(|decimal| decimal.value == *value)?;
        Some(Cell::Printed(&decimal.digits))
    }
}

/// The longest period whose quotients LaTeX searches for runs to abbreviate.
const LONGEST_ABBREVIATED: usize = 10_000;

/// Returns the LaTeX cell for a list of `quotients`, in which a long run is abbreviated.
fn quotient_cell(quotients: Vec<BigInt>) -> TableCell {
    TableCell::of(&Phrase::list(quotients.into_iter().map(Formula::Int)))
}

impl Row for ConvertedRow<'_> {
    fn cell(&self, field: Field) -> Cell<'_> {
        let cell = self.row.cell(field);
        self.converted_cell(&cell).unwrap_or(cell)
    }
}
