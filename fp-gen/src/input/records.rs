//! Reads the CSV record that starts at a given place in a file. A *record* is one row. A quoted
//! cell may span lines, so only the CSV parser can say where a record ends.

use crate::error::{Error, Result};
use std::io::{Cursor, SeekFrom};

/// The characters that may separate cells, in the order in which they are tried. The space is for
/// this program's own text tables.
pub(super) const DELIMITERS: [u8; 4] = [b'\t', b';', b',', b' '];

/// One row of a file, split into cells.
pub(super) struct CsvRecord {
    /// The text of each cell, trimmed.
    pub cells: Vec<String>,
    /// The byte offset in the file at which the next record starts.
    pub end: usize,
}

/// A file's text, from which a line or a record can be read at any offset.
pub(super) struct Records<'a> {
    text: &'a str,
    /// A CSV parser over the text for each delimiter but the space.
    parsers: Vec<Parser<'a>>,
}

/// A CSV parser, and the delimiter that it was built for.
struct Parser<'a> {
    delimiter: u8,
    reader: csv::Reader<Cursor<&'a str>>,
}

/// One line of a file.
pub(super) struct Line<'a> {
    /// The text of the line, without its line end.
    pub text: &'a str,
    /// The byte offset in the file at which the next line starts.
    pub end: usize,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str) -> Self {
        let parser = |&delimiter: &u8| {
            let mut builder = csv::ReaderBuilder::new();
            builder.has_headers(false).flexible(true).delimiter(delimiter).buffer_capacity(256);
            Parser { delimiter, reader: builder.from_reader(Cursor::new(text)) }
        };
        Self {
            text,
            parsers: DELIMITERS
                .iter()
                .filter(|&&delimiter| delimiter != b' ')
                .map(parser)
                .collect(),
        }
    }

    /// Returns the line that starts at the byte offset `start`.
    pub fn line(&self, start: usize) -> Line<'a> {
        let rest = &self.text[start..];
        match rest.find('\n') {
            Some(length) => Line { text: &rest[..length], end: start + length + 1 },
            None => Line { text: rest, end: self.text.len() },
        }
    }

    /// Returns the record at the byte offset `start`, which must begin a line that is not empty.
    /// With a space as `delimiter`, the cells are the words of that line.
    ///
    /// # Errors
    ///
    /// Fails if the CSV parser does, or if a quotation mark does not enclose a whole cell.
    pub fn at(&mut self, start: usize, delimiter: u8) -> Result<CsvRecord> {
        let Line { text: line, end } = self.line(start);
        let parser = self.parsers.iter_mut().find(|parser| parser.delimiter == delimiter);
        let Some(Parser { reader, .. }) = parser else {
            return Ok(CsvRecord { cells: line.split_whitespace().map(Into::into).collect(), end });
        };
        let mut record = csv::StringRecord::new();
        reader
            .seek_raw(SeekFrom::Start(start as u64), csv::Position::new())
            .and_then(|()| reader.read_record(&mut record))
            .map_err(|error| Error::Malformed(error.to_string()))?;
        let end = start + reader.position().byte() as usize;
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

/// Returns whether a parsed `cell` comes from a misplaced quotation mark in the text of its
/// `record`. The parser forgives a quotation that is never closed, or that starts after a space.
/// The first would swallow rows, and the second would make rows out of a cell's lines.
fn has_stray_quote(cell: &str, record: &str) -> bool {
    let is_left_open = cell.trim_start().starts_with('"') && cell.matches('"').count() % 2 == 1;
    let is_well_quoted = || record.contains(&format!("\"{}\"", cell.replace('"', "\"\"")));
    (cell.contains('\n') || is_left_open) && !is_well_quoted()
}
