//! Rows as lines of JSON or CSV.
//!
//! Numbers and polynomials need no escaping, and most output is nothing else. Passing them through
//! serde_json or the csv crate halves the speed of a long run, so they are written as they are.

use crate::field::Field;
use crate::requests::{Cell, Row};
use std::io::{self, Write};

/// A buffered writer of rows as lines of JSON or CSV.
pub(crate) struct Lines<'a> {
    out: &'a mut dyn Write,
    /// The columns to write, in order.
    fields: &'a [Field],
    /// For JSON, the text that stands before each value, such as `{"d":` or `,"x":`. It is empty
    /// for CSV.
    keys: Vec<String>,
    /// Text that has not been written to `out` yet.
    pending: String,
}

impl<'a> Lines<'a> {
    pub fn new(out: &'a mut dyn Write, fields: &'a [Field], is_json: bool) -> Self {
        let key = |(index, field): (usize, &Field)| {
            format!("{}\"{}\":", if index == 0 { '{' } else { ',' }, field.key())
        };
        let keys = fields.iter().filter(|_| is_json).enumerate().map(key);
        Self { out, fields, keys: keys.collect(), pending: String::new() }
    }

    fn is_json(&self) -> bool {
        !self.keys.is_empty()
    }

    /// Appends `row` as one line, and writes the pending text out once there is enough of it.
    ///
    /// # Errors
    ///
    /// Fails if the underlying writer does.
    pub fn push(&mut self, row: &impl Row) -> io::Result<()> {
        const MOST_PENDING: usize = 1 << 14;

        for (index, &field) in self.fields.iter().enumerate() {
            match self.keys.get(index) {
                Some(key) => self.pending.push_str(key),
                None if index > 0 => self.pending.push(','),
                None => {}
            }
            self.push_cell(row.cell(field))?;
        }
        self.add_for_json('}');
        self.pending.push('\n');
        if self.pending.len() > MOST_PENDING { self.flush() } else { Ok(()) }
    }

    /// Writes the pending text out. It must be called after the last row.
    ///
    /// # Errors
    ///
    /// Fails if the underlying writer does.
    pub fn flush(&mut self) -> io::Result<()> {
        self.out.write_all(self.pending.as_bytes()).map(|()| self.pending.clear())
    }

    /// Appends one cell. This is the fast path for an integer that fits a `u64`.
    #[inline(always)]
    fn push_cell(&mut self, cell: Cell) -> io::Result<()> {
        let is_string = self.is_json() && !matches!(cell, Cell::Count(_));
        match cell.into_word() {
            Ok(word) if is_string => {
                self.pending.push('"');
                self.pending.push_str(itoa::Buffer::new().format(word));
                self.pending.push('"');
            }
            Ok(word) => self.pending.push_str(itoa::Buffer::new().format(word)),
            Err(other) => self.push_other_cell(other)?,
        }
        Ok(())
    }

    /// Appends a cell that is not an integer that fits a `u64`.
    fn push_other_cell(&mut self, cell: Cell) -> io::Result<()> {
        match cell {
            Cell::Count(_) => cell.append_to(&mut self.pending),
            Cell::Natural(_) | Cell::Integer(_) | Cell::Half(_) => {
                self.add_for_json('"');
                cell.append_to(&mut self.pending);
                self.add_for_json('"');
            }
            Cell::Flag(flag) => self.pending.push_str(if flag { "true" } else { "false" }),
            // These two may be too long to copy.
            Cell::Printed(digits) => self.stream(|out| out.write_all(digits.as_bytes()))?,
            Cell::Polynomial(polynomial) => {
                self.stream(|out| polynomial.try_for_each_piece(|piece| out.write_all(piece)))?;
            }
            _ if !self.is_json() => self.push_csv_text(&cell),
            Cell::Parity(_) => {
                self.pending.push('[');
                cell.append_to(&mut self.pending);
                self.pending.push(']');
            }
            Cell::Words(_) | Cell::Quotients(_) | Cell::T(_) => self.push_json_strings(&cell),
            _ => {
                self.flush()?;
                serde_json::to_writer(&mut *self.out, &cell)?;
            }
        }
        Ok(())
    }

    /// Appends the punctuation `mark` in JSON, and nothing in CSV.
    fn add_for_json(&mut self, mark: char) {
        if self.is_json() {
            self.pending.push(mark);
        }
    }

    /// Lets `write` send a value straight to the output, within quotes in JSON. The value must need
    /// no escaping.
    fn stream(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        self.add_for_json('"');
        self.flush()?;
        write(self.out).map(|()| self.add_for_json('"'))
    }

    /// Appends a cell that is a list of integers as a JSON array of strings.
    fn push_json_strings(&mut self, integers: &Cell) {
        self.pending.push_str("[\"");
        let start = self.pending.len();
        integers.append_integers(&mut self.pending, |out| out.push_str("\",\""));
        match self.pending.len() == start {
            // The list is empty, so the opening quote is taken back.
            true => self.pending.replace_range(start - 1.., "]"),
            false => self.pending.push_str("\"]"),
        }
    }

    /// Appends a cell to a line of CSV, quoted as RFC 4180 asks. A lone empty field is quoted too,
    /// or its row would be a blank line.
    fn push_csv_text(&mut self, cell: &Cell) {
        let start = self.pending.len();
        if !matches!(cell, Cell::Undecided) {
            cell.append_to(&mut self.pending);
        }
        let text = &self.pending[start..];
        let is_special = |byte| matches!(byte, b',' | b'"' | b'\r' | b'\n');
        let is_blank_line = text.is_empty() && self.fields.len() == 1;
        if text.bytes().any(is_special) || is_blank_line {
            if text.contains('"') {
                let doubled = text.replace('"', "\"\"");
                self.pending.replace_range(start.., &doubled);
            }
            self.pending.insert(start, '"');
            self.pending.push('"');
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A row with fixed numbers, and with `text` in every other column.
    struct Sample {
        text: &'static str,
    }

    impl Row for Sample {
        fn cell(&self, field: Field) -> Cell<'_> {
            match field {
                Field::D => Cell::Word(14),
                Field::X => Cell::Printed("15"),
                Field::Quotients => Cell::Words(&[1, 20, 1]),
                Field::T => Cell::Words(&[]),
                _ => Cell::Text(self.text.into()),
            }
        }
    }

    #[test]
    fn the_lines_are_those_of_serde_json_and_the_csv_crate() {
        use Field::{D, Name, Quotients, T, X};
        for text in ["", "plain", "a,b", "say \"so\"", "two\nlines"] {
            for fields in [&[D, Name, X, Quotients, T][..], &[Name], &[T]] {
                let written = |is_json| {
                    let mut bytes = Vec::new();
                    let mut lines = Lines::new(&mut bytes, fields, is_json);
                    lines.push(&Sample { text }).and_then(|()| lines.flush()).unwrap();
                    String::from_utf8(bytes).unwrap()
                };
                assert_eq!(
                    written(true),
                    serde_json::to_string(&Sample { text }.record(fields)).unwrap() + "\n"
                );
                let mut writer = csv::Writer::from_writer(Vec::new());
                writer
                    .write_record(fields.iter().map(|&field| Sample { text }.cell(field).text()))
                    .unwrap();
                assert_eq!(written(false).as_bytes(), writer.into_inner().unwrap());
            }
        }
    }
}
