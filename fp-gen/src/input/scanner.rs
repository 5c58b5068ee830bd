//! Goes through a file record by record, and tells titles, headers, comments and numbers apart.
//!
//! A *record* is one row: usually a line, but a quoted cell or a JSON value may span several. A
//! *b-file* is the OEIS format that has an index and a value on each line.

use super::cell::{self, TypedNumber, after_comment_mark, is_error_value, is_named_d, is_numeric};
use super::json;
use super::lists::{self, Arrangement, IndexedTerm};
use super::records::{CsvRecord, DELIMITERS, Line, Records};
use super::totals::{RowKind, Totals};
use crate::error::{Error, Result};
use crate::field::Field;
use fp_core::{BigInt, Limits};
use std::collections::VecDeque;

/// The most lines of text that may stand before the first number.
const MOST_TITLE_LINES: usize = 5;

/// Something that the scanner has read: a number, or a message about the file.
pub(super) enum Reading {
    /// A D to work on.
    Number(TypedNumber),
    /// A message that says how a line was understood, such as that it was skipped.
    Note(&'static str),
    /// A message that says why a number that is read may not be the one that was meant.
    Warning(&'static str),
}

/// One result of scanning a file, and the line that it is about.
pub(super) struct Finding {
    /// The line on which the record or the JSON element starts, counted from 1.
    pub line: usize,
    /// What was read there, or why the file is refused.
    pub reading: Result<Reading>,
}

/// The shape of a table, as its header line gives it.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Header {
    /// The character between cells.
    delimiter: u8,
    /// The position of the column `d`, counted from 0.
    position: usize,
    /// How many columns the header has.
    columns: usize,
}

/// An iterator over the numbers, messages and errors of a file. It ends after the first error.
pub(super) struct Scanner<'a> {
    text: &'a str,
    limits: &'a Limits,
    records: Records<'a>,
    /// The byte offset at which the current record starts.
    start: usize,
    /// The line on which the current record starts, counted from 1.
    line: usize,
    /// The lines of text that were skipped before the first number.
    titles: Vec<&'a str>,
    /// The header of the current table. `None` until a header is met.
    header: Option<Header>,
    /// How the numbers outside a table are arranged. `None` until the first such number is met.
    arrangement: Option<Arrangement>,
    /// The index on the previous line of a b-file.
    previous_index: Option<i64>,
    totals: Totals,
    /// The findings of the current record that have not been yielded yet.
    pending: VecDeque<Finding>,
}

impl Iterator for Scanner<'_> {
    type Item = Finding;

    fn next(&mut self) -> Option<Self::Item> {
        while self.pending.is_empty() && self.start < self.text.len() {
            let end = self.read_record().unwrap_or_else(|error| {
                self.pending.push_back(Finding { line: self.line, reading: Err(error) });
                self.text.len()
            });
            self.line += self.text[self.start..end].matches('\n').count();
            self.start = end;
        }
        self.pending.pop_front()
    }
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, limits: &'a Limits) -> Self {
        Self {
            text,
            limits,
            records: Records::new(text),
            start: 0,
            line: 1,
            titles: Vec::new(),
            header: None,
            arrangement: None,
            previous_index: None,
            totals: Totals::default(),
            pending: VecDeque::new(),
        }
    }

    /// Returns whether any line has been skipped as a title.
    pub fn has_titles(&self) -> bool {
        !self.titles.is_empty()
    }

    /// Returns whether the data has begun, with a header or a number.
    fn has_started(&self) -> bool {
        self.header.is_some() || self.arrangement.is_some()
    }

    /// Queues a number or a message for the current line.
    fn report(&mut self, reading: Reading) {
        self.pending.push_back(Finding { line: self.line, reading: Ok(reading) });
    }

    /// Reads the current record, and returns the offset at which it ends.
    fn read_record(&mut self) -> Result<usize> {
        let Line { text: line, end: line_end } = self.records.line(self.start);
        let line = line.trim();
        if line.is_empty() {
            return Ok(line_end);
        }
        if json::starts(&self.text[self.start..]) {
            return self.read_json();
        }
        if let Some(end) = self.read_header(line) {
            return Ok(end);
        }
        let table = self.header.filter(|header| header.columns > 1);
        match (after_comment_mark(line), table) {
            (Some(comment), _) => self.read_comment(line, comment, table),
            (None, Some(header)) => {
                let record = self.records.at(self.start, header.delimiter)?;
                self.read_row(&record, header).map(|()| record.end)
            }
            (None, None) => self.read_outside_a_table(line, line_end),
        }
    }

    /// Takes the current record as a header if it names a column `d`, and returns the offset at
    /// which it ends. Returns `None` if the record is not a header. `line` is its first line,
    /// trimmed.
    fn read_header(&mut self, line: &str) -> Option<usize> {
        // A first column may be called # or #id.
        let is_comment = after_comment_mark(line).is_some_and(|rest| {
            !line.starts_with('#') || rest.starts_with([' ', '#']) || self.has_started()
        });
        // Before the data, the name d may come after a cell of several lines.
        let cannot_name_d = self.has_started() && !line.contains(['d', 'D']);
        if is_comment || cannot_name_d {
            return None;
        }
        let (header, record) = DELIMITERS.into_iter().find_map(|delimiter| {
            let record = self.records.at(self.start, delimiter).ok()?;
            let cells = &record.cells;
            let position = cells.iter().position(|cell| cell.eq_ignore_ascii_case("d"))?;
            // A title may well have the word D in it, and a row may have a cell that says d.
            let is_header = match delimiter {
                b' ' => {
                    let is_known = cells.iter().all(|cell| is_field_key(cell, line))
                        || cells.iter().any(|cell| cell == "a0" || cell == "norm");
                    is_known || self.is_above_a_row(&record, position)
                }
                _ => !(self.has_started() && cells.iter().any(|cell| is_numeric(cell))),
            };
            is_header.then_some((Header { delimiter, position, columns: cells.len() }, record))
        })?;
        // Headings are short, known or set apart, where the words of a title are none of these.
        let is_heading = |cell: &String| cell.len() <= 2 || is_field_key(cell, line);
        let is_plain = record.cells.iter().all(is_heading)
            || line.split("  ").all(|cell| !cell.trim().contains(' '));
        if header.delimiter == b' ' && !is_plain {
            self.report(Reading::Note("taken as the header of a table"));
        }
        if record.cells.iter().filter(|cell| cell.eq_ignore_ascii_case("d")).count() > 1 {
            self.report(Reading::Warning("several columns are called d, and the first is read"));
        }
        if self.header.replace(header).is_some_and(|earlier| earlier != header) {
            self.report(Reading::Note("taken as the header of another table"));
        }
        Some(record.end)
    }

    /// Returns whether the `words` of the current line head the columns of the next line, which
    /// must have a cell under each word and a number at `position`. The words of a title, as in
    /// "Values of D", head nothing.
    fn is_above_a_row(&self, words: &CsvRecord, position: usize) -> bool {
        const TITLE_WORDS: [&str; 8] = ["values", "list", "of", "for", "the", "with", "von", "de"];
        let mut lines =
            self.text[words.end..].lines().filter(|line| after_comment_mark(line).is_none());
        let row = lines.find(|line| !line.trim().is_empty()).map(cell::without_comment);
        let cells = Vec::from_iter(row.unwrap_or_default().split_whitespace());
        // Headings that are set apart by two spaces may have several words each.
        let line = self.records.line(self.start).text.trim();
        let headings =
            Vec::from_iter(line.split("  ").map(str::trim).filter(|text| !text.is_empty()));
        let is_aligned = headings.len() > 1;
        let is_under_headings = cells.len() == headings.len()
            && headings.get(position).is_some_and(|heading| heading.eq_ignore_ascii_case("d"));
        let is_title =
            !is_aligned && words.cells.iter().any(|word| TITLE_WORDS.contains(&word.as_str()));
        (cells.len() == words.cells.len() || is_under_headings)
            && is_numeric(cells[position])
            && !cells.iter().any(|cell| cell.ends_with(','))
            && !words.cells.iter().any(|word| is_numeric(word) || word == "=")
            && !is_title
    }

    /// Reads the JSON value that starts in the current line, and returns the offset at which it
    /// ends.
    fn read_json(&mut self) -> Result<usize> {
        let text = &self.text[self.start..];
        let value = json::first_value(text)?;
        let (first_line, mut counted_to) = (self.line, 0);
        for cell in value.cells {
            // An array may span lines, and a message names the line of the element.
            let cell = cell?;
            let offset = cell.as_ptr().addr() - text.as_ptr().addr();
            self.line += text[counted_to..offset].matches('\n').count();
            counted_to = offset;
            self.read_number(cell)?;
        }
        self.line = first_line;
        self.arrangement.get_or_insert(Arrangement::OneOnEachLine);
        Ok(self.start + value.length)
    }

    /// Reads a `line` that starts with a comment mark, and returns the offset at which its record
    /// ends. `comment` is the text after the mark. The line may yet be a row of the `table` whose
    /// first cell starts with such a mark, or a spreadsheet's error value.
    fn read_comment(&mut self, line: &str, comment: &str, table: Option<Header>) -> Result<usize> {
        let is_spaced = comment.trim_start_matches(['#', '/', '%']).starts_with(' ');
        let delimiter = table.map_or_else(|| delimiter_of(line), |header| header.delimiter);
        let record = self.records.at(self.start, delimiter).ok();
        let cells = record.as_ref().map_or(&[][..], |record| &record.cells);
        let in_place_of_d = cells.get(table.map_or(0, |header| header.position));
        let is_data = in_place_of_d.is_some_and(|cell| is_numeric(cell) || is_error_value(cell));
        match (&record, table) {
            _ if is_spaced || !is_data => {}
            (Some(record), Some(header)) => {
                if !line.trim_start().starts_with('#') {
                    self.report(Reading::Note(
                        "read as a row; a comment has a space after its mark",
                    ));
                }
                return self.read_row(record, header).map(|()| record.end);
            }
            // Outside a table the cell can only be an error value, which this refuses.
            _ => return self.read_number(&cells[0]).map(|()| self.text.len()),
        }
        let may_be_row = table.is_some_and(|header| cells.len() == header.columns || is_data);
        let starts_with_digit = comment.starts_with(|c: char| c.is_ascii_digit());
        let is_word_among_data =
            self.has_started() && !comment.is_empty() && !comment.contains(' ');
        let may_be_cell = !is_spaced && (starts_with_digit || is_word_among_data);
        if may_be_row || may_be_cell {
            self.report(Reading::Note("skipped as a comment"));
        }
        Ok(self.records.line(self.start).end)
    }

    /// Reads the D in one row of a table, and passes over an empty row. Fails if the row ends
    /// before the column `d`, or has more cells than the header and the rest is no comment.
    fn read_row(&mut self, record: &CsvRecord, header: Header) -> Result<()> {
        let Header { position, columns, .. } = header;
        let cells = &record.cells;
        if cells.iter().all(String::is_empty) {
            return Ok(());
        }
        let mut extra = cells.iter().skip(columns).filter(|cell| !cell.is_empty());
        let is_comment =
            |extra: &String| extra.starts_with('#') || cells[columns - 1].contains(" #");
        let is_too_short = position >= cells.len();
        if is_too_short || extra.next().is_some_and(|extra| !is_comment(extra)) {
            return Err(malformed(format!(
                "this line has {} columns, but the header has {columns}",
                cells.len()
            )));
        }
        self.read_number_or_total(record, position)
    }

    /// Reads a `line` that is under no header of several columns: a title, a line of a b-file or of
    /// a comma list, or a single number. Returns the offset at which its record ends.
    fn read_outside_a_table(&mut self, line: &'a str, line_end: usize) -> Result<usize> {
        let data = cell::without_comment(line);
        let record = match data.contains('"') {
            true => self.records.at(self.start, delimiter_of(data))?,
            false => {
                let cells = data.split(char::from(delimiter_of(data)));
                CsvRecord { cells: cells.map(|cell| cell.trim().into()).collect(), end: line_end }
            }
        };
        let filled: Vec<usize> =
            (0..record.cells.len()).filter(|&index| !record.cells[index].is_empty()).collect();
        let Some(&first) = filled.first() else { return Ok(record.end) };
        let cell = &record.cells[first];
        let has_name = is_named_d(cell, self.limits);
        let is_text = cell.starts_with(char::is_alphabetic) && !is_numeric(cell) && !has_name;
        if is_text && !self.has_started() && self.titles.len() < MOST_TITLE_LINES {
            self.titles.push(line);
            self.report(Reading::Note("skipped as a title"));
            return Ok(record.end);
        }
        let title = self.titles.last().copied().unwrap_or_default();
        let rest = &self.text[self.start..];
        let arrangement = *self.arrangement.get_or_insert_with(|| Arrangement::of(rest, title));
        match arrangement {
            Arrangement::BFile => self.read_b_file_line(data)?,
            Arrangement::Commas => {
                lists::terms(data).try_for_each(|term| self.read_number(term))?
            }
            Arrangement::OneOnEachLine => {
                let words = data.split_whitespace();
                let are_all_integers = words.clone().all(|word| word.parse::<BigInt>().is_ok());
                let spaced_values = if are_all_integers { words.count() } else { 1 };
                match filled.len().max(spaced_values) {
                    1 => self.read_number_or_total(&record, first)?,
                    count => return Err(several_values(count)),
                }
            }
        }
        Ok(record.end)
    }

    /// Reads the D on a line of a b-file. Fails unless its index follows that of the line before.
    fn read_b_file_line(&mut self, line: &str) -> Result<()> {
        let IndexedTerm { index, value } = lists::indexed_term(line)
            .ok_or_else(|| malformed("a line of a b-file has an index, a space and a value"))?;
        match self.previous_index.replace(index) {
            None => self.report(Reading::Note("read as a b-file, whose first column is an index")),
            Some(last) if last.checked_add(1) == Some(index) => {}
            Some(last) => {
                return Err(malformed(format!(
                    "the index {index} follows {last}, but those of a b-file are consecutive"
                )));
            }
        }
        self.read_number(value)
    }

    /// Reads `cell` as a D, and queues it.
    fn read_number(&mut self, cell: &str) -> Result<()> {
        cell::number(cell, self.limits).map(|value| self.accept(cell, value))
    }

    /// Reads the cell at `position` as a D and queues it, unless the row is the total of its
    /// column.
    fn read_number_or_total(&mut self, record: &CsvRecord, position: usize) -> Result<()> {
        let (cell, rest) = (&record.cells[position], &self.text[record.end..]);
        let value = cell::number(cell, self.limits)?;
        let is_last = || {
            let has_data = |line: &str| line.contains(char::is_alphanumeric);
            !rest.lines().any(|line| after_comment_mark(line).is_none() && has_data(line))
        };
        match self.totals.judge(&value.d, &record.cells, position, is_last) {
            RowKind::Data => self.accept(cell, value),
            RowKind::Doubtful => {
                self.report(Reading::Note("read as a D, though it looks like a total"));
                self.accept(cell, value);
            }
            RowKind::Total => self.report(Reading::Note("skipped as a total")),
        }
        Ok(())
    }

    /// Queues the `value` that was read from `cell`, after a warning if it looks rounded.
    fn accept(&mut self, cell: &str, value: TypedNumber) {
        if cell::looks_truncated(cell) {
            self.report(Reading::Warning(
                "only zeros follow the 15th digit, as when a spreadsheet has rounded a number",
            ));
        }
        self.report(Reading::Number(value));
    }
}

/// Returns whether the `cell` of `line` is the name of a column that this program prints. A name that a
/// title is likely to have, as in "discriminant d", counts only in a line that is set out in columns.
fn is_field_key(cell: &str, line: &str) -> bool {
    let is_in_titles =
        matches!(cell, "length" | "epsilon" | "density" | "discriminant" | "conductor");
    Field::ALL.iter().any(|field| field.key() == cell) && (!is_in_titles || line.contains("  "))
}

/// Returns the first of tab, semicolon and comma that `line` contains, or a comma if it has none.
fn delimiter_of(line: &str) -> u8 {
    let is_in_line = |&delimiter: &u8| delimiter != b' ' && line.contains(char::from(delimiter));
    DELIMITERS.into_iter().find(is_in_line).unwrap_or(b',')
}

/// Returns the error for a line that has `count` values where one was expected.
fn several_values(count: usize) -> Error {
    malformed(format!(
        "this line has {count} values; write one D without spaces or thousands separators, a list \
         as 3, 7, 19, or a table under a header that names the column d"
    ))
}

fn malformed(message: impl Into<String>) -> Error {
    Error::Malformed(message.into())
}
