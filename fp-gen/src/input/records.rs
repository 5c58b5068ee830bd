//! The record that starts at a given place in a file. A quoted cell may span lines, so only the
//! CSV parser can say where a record ends.

use crate::error::{Error, Result};
use std::io::{Cursor, SeekFrom};

/// In the order in which they are tried. The space is for this program's own text tables.
pub(super) const DELIMITERS: [u8; 4] = [b'\t', b';', b',', b' '];

pub(super) struct CsvRecord {
    /// Trimmed.
    pub cells: Vec<String>,
    /// Where the next record starts.
    pub end: usize,
}

pub(super) struct Records<'a> {
    text: &'a str,
    parsers: Vec<(u8, csv::Reader<Cursor<&'a str>>)>,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str) -> Self {
        let parser = |&delimiter: &u8| {
            let mut builder = csv::ReaderBuilder::new();
            builder.has_headers(false).flexible(true).delimiter(delimiter).buffer_capacity(256);
            (delimiter, builder.from_reader(Cursor::new(text)))
        };
        Self { text, parsers: DELIMITERS.iter().filter(|&&d| d != b' ').map(parser).collect() }
    }

    /// The line that starts at `start`, and where the next one does.
    pub fn line(&self, start: usize) -> (&'a str, usize) {
        let rest = &self.text[start..];
        rest.find('\n').map_or((rest, self.text.len()), |end| (&rest[..end], start + end + 1))
    }

    /// `start` is the start of a line that is not empty.
    pub fn at(&mut self, start: usize, delimiter: u8) -> Result<CsvRecord> {
        let (line, end) = self.line(start);
        let Some((_, parser)) = self.parsers.iter_mut().find(|own| own.0 == delimiter) else {
            return Ok(CsvRecord { cells: line.split_whitespace().map(Into::into).collect(), end });
        };
        let mut record = csv::StringRecord::new();
        parser
            .seek_raw(SeekFrom::Start(start as u64), csv::Position::new())
            .and_then(|()| parser.read_record(&mut record))
            .map_err(|error| Error::Malformed(error.to_string()))?;
        let end = start + parser.position().byte() as usize;
        if record.iter().any(|cell| has_stray_quote(cell, &self.text[start..end])) {
            return Err(Error::Malformed(
                "a quotation mark here does not enclose a whole cell, so the rows after it cannot be \
                 told apart; close it, or remove it"
                    .into(),
            ));
        }
        Ok(CsvRecord { cells: record.iter().map(|cell| cell.trim().into()).collect(), end })
    }
}

/// The parser forgives a quotation that is never closed, or that starts after a space. The first
/// would swallow rows, and the second would make rows out of a cell's lines.
fn has_stray_quote(cell: &str, record: &str) -> bool {
    let is_left_open = cell.trim_start().starts_with('"') && cell.matches('"').count() % 2 == 1;
    let is_well_quoted = || record.contains(&format!("\"{}\"", cell.replace('"', "\"\"")));
    (cell.contains('\n') || is_left_open) && !is_well_quoted()
}
