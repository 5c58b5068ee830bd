//! Rows as lines of JSON or CSV.
//!
//! Numbers and polynomials need no escaping, and most output is nothing else. Passing them through
//! serde_json or the csv crate halves the speed of a long run, so they are written as they are.

use crate::field::Field;
use crate::requests::{Cell, Row};
use std::io::{self, Write};

pub(super) struct Lines<'a, W> {
    out: &'a mut W,
    /// Each field, and its key as JSON has it before the value.
    fields: Vec<(Field, String)>,
    is_json: bool,
    pending: String,
}

impl<'a, W: Write> Lines<'a, W> {
    pub fn new(out: &'a mut W, fields: &[Field], is_json: bool) -> Self {
        let fields = fields.iter().map(|&field| (field, format!("\"{}\":", field.key())));
        Self { out, fields: fields.collect(), is_json, pending: String::new() }
    }

    pub fn push(&mut self, row: &impl Row) -> io::Result<()> {
        const MOST_PENDING: usize = 1 << 14;

        if self.is_json {
            self.pending.push('{');
        }
        for index in 0..self.fields.len() {
            let (field, key) = &self.fields[index];
            if index > 0 {
                self.pending.push(',');
            }
            if self.is_json {
                self.pending.push_str(key);
            }
            self.value(&row.cell(*field))?;
        }
        if self.is_json {
            self.pending.push('}');
        }
        self.pending.push('\n');
        if self.pending.len() > MOST_PENDING { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.write_all(self.pending.as_bytes()).map(|()| self.pending.clear())
    }

    #[inline(always)]
    fn value(&mut self, cell: &Cell) -> io::Result<()> {
        match cell {
            Cell::Count(_) => cell.append_to(&mut self.pending),
            Cell::Flag(flag) => self.pending.push_str(if *flag { "true" } else { "false" }),
            Cell::Word(_) | Cell::Natural(_) | Cell::Integer(_) | Cell::Half(_) => {
                self.quote_for_json();
                cell.append_to(&mut self.pending);
                self.quote_for_json();
            }
            // These two may be too long to copy.
            Cell::Digits(digits) => self.stream(|out| out.write_all(digits.as_bytes()))?,
            Cell::Polynomial(polynomial) => {
                self.stream(|out| polynomial.try_for_each_piece(|piece| out.write_all(piece)))?;
            }
            _ if self.is_json => {
                self.flush()?;
                serde_json::to_writer(&mut *self.out, cell)?;
            }
            _ => self.csv_text(cell),
        }
        Ok(())
    }

    fn quote_for_json(&mut self) {
        if self.is_json {
            self.pending.push('"');
        }
    }

    fn stream(&mut self, write: impl FnOnce(&mut W) -> io::Result<()>) -> io::Result<()> {
        self.quote_for_json();
        self.flush()?;
        write(self.out).map(|()| self.quote_for_json())
    }

    /// Quotes as RFC 4180 asks. A lone empty field is quoted too, or its row would be a blank line.
    fn csv_text(&mut self, cell: &Cell) {
        let start = self.pending.len();
        if !matches!(cell, Cell::Undecided) {
            cell.append_to(&mut self.pending);
        }
        let text = &self.pending[start..];
        let is_special = |byte| matches!(byte, b',' | b'"' | b'\r' | b'\n');
        if text.bytes().any(is_special) || text.is_empty() && self.fields.len() == 1 {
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

    struct Sample(&'static str);

    impl Row for Sample {
        fn cell(&self, field: Field) -> Cell<'_> {
            match field {
                Field::D => Cell::Word(14),
                Field::X => Cell::Digits("15"),
                _ => Cell::Text(self.0.into()),
            }
        }
    }

    #[test]
    fn the_lines_are_those_of_serde_json_and_the_csv_crate() {
        for text in ["", "plain", "a,b", "say \"so\"", "two\nlines"] {
            for fields in [&[Field::D, Field::Name, Field::X][..], &[Field::Name]] {
                let written = |is_json| {
                    let mut bytes = Vec::new();
                    let mut lines = Lines::new(&mut bytes, fields, is_json);
                    lines.push(&Sample(text)).and_then(|()| lines.flush()).unwrap();
                    String::from_utf8(bytes).unwrap()
                };
                assert_eq!(
                    written(true),
                    serde_json::to_string(&Sample(text).record(fields)).unwrap() + "\n"
                );
                let mut writer = csv::Writer::from_writer(Vec::new());
                writer
                    .write_record(fields.iter().map(|&field| Sample(text).cell(field).text()))
                    .unwrap();
                assert_eq!(written(false).as_bytes(), writer.into_inner().unwrap());
            }
        }
    }
}
