//! Goes through a file record by record, and tells titles, headers, comments and numbers apart.

use super::cell::{
    self, TypedNumber, after_comment_mark, is_error_value, is_named_number, is_numeric,
};
use super::json;
use super::lists::{self, Arrangement};
use super::records::{CsvRecord, DELIMITERS, Records};
use super::totals::{RowKind, Totals};
use crate::error::{Error, Result};
use crate::field::Field;
use fp_core::{BigInt, Limits};
use std::collections::VecDeque;

/// Lines of text that may stand before the first number.
const MOST_TITLE_LINES: usize = 5;

pub(super) enum Reading {
    Number(TypedNumber),
    Note(&'static str),
    Warning(&'static str),
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Header {
    delimiter: u8,
    /// Of the column `d`.
    position: usize,
    columns: usize,
}

/// Yields what it finds, each after the line on which its record starts.
pub(super) struct Scanner<'a> {
    text: &'a str,
    limits: &'a Limits,
    records: Records<'a>,
    /// Where the record in hand starts, in bytes and in lines.
    start: usize,
    line: usize,
    titles: Vec<&'a str>,
    header: Option<Header>,
    /// Known from the first number that is not in a table.
    layout: Option<Arrangement>,
    /// The last index of a b-file.
    index: Option<i64>,
    totals: Totals,
    found: VecDeque<(usize, Result<Reading>)>,
}

impl Iterator for Scanner<'_> {
    type Item = (usize, Result<Reading>);

    fn next(&mut self) -> Option<Self::Item> {
        while self.found.is_empty() && self.start < self.text.len() {
            let end = self.record().unwrap_or_else(|error| {
                self.found.push_back((self.line, Err(error)));
                self.text.len()
            });
            self.line += self.text[self.start..end].matches('\n').count();
            self.start = end;
        }
        self.found.pop_front()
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
            layout: None,
            index: None,
            totals: Totals::default(),
            found: VecDeque::new(),
        }
    }

    pub fn has_titles(&self) -> bool {
        !self.titles.is_empty()
    }

    fn has_started(&self) -> bool {
        self.header.is_some() || self.layout.is_some()
    }

    fn report(&mut self, found: Reading) {
        self.found.push_back((self.line, Ok(found)));
    }

    /// Reads the record in hand, and returns where it ends.
    fn record(&mut self) -> Result<usize> {
        let (line, line_end) = self.records.line(self.start);
        let line = line.trim();
        if line.is_empty() {
            return Ok(line_end);
        }
        if json::starts(&self.text[self.start..]) {
            return self.json();
        }
        if let Some(end) = self.header(line) {
            return Ok(end);
        }
        let table = self.header.filter(|header| header.columns > 1);
        match (after_comment_mark(line), table) {
            (Some(comment), _) => self.comment(line, comment, table),
            (None, Some(header)) => {
                let record = self.records.at(self.start, header.delimiter)?;
                self.row(&record, header).map(|()| record.end)
            }
            (None, None) => self.outside_a_table(line, line_end),
        }
    }

    /// Takes the record as a header if it names a column `d`, and returns where it ends.
    fn header(&mut self, line: &str) -> Option<usize> {
        // A first column may be called # or #id.
        let is_comment = after_comment_mark(line).is_some_and(|rest| {
            !line.starts_with('#') || rest.starts_with([' ', '#']) || self.has_started()
        });
        // Before the data, the name d may come after a cell of several lines.
        if is_comment || self.has_started() && !line.contains(['d', 'D']) {
            return None;
        }
        let (header, record) = DELIMITERS.into_iter().find_map(|delimiter| {
            let record = self.records.at(self.start, delimiter).ok()?;
            let cells = &record.cells;
            let position = cells.iter().position(|cell| cell.eq_ignore_ascii_case("d"))?;
            // A title may well have the word D in it, and a row may have a cell that says d.
            let is_field = |cell: &String| Field::ALL.iter().any(|field| field.key() == cell);
            let is_header = match delimiter {
                b' ' => {
                    let is_known = cells.iter().all(is_field)
                        || cells.iter().any(|c| c == "a0" || c == "norm");
                    is_known || self.is_above_a_row(&record, position)
                }
                _ => !(self.has_started() && cells.iter().any(|cell| is_numeric(cell))),
            };
            is_header.then_some((Header { delimiter, position, columns: cells.len() }, record))
        })?;
        // Headings are short, known or set apart, where the words of a title are none of these.
        let is_heading =
            |cell: &String| cell.len() <= 2 || Field::ALL.iter().any(|field| field.key() == cell);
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

    /// Whether the words of a line head the columns of the next: that has a cell under each word, with a
    /// number at `position`. The words of a title, as in "Values of D", head nothing.
    fn is_above_a_row(&self, words: &CsvRecord, position: usize) -> bool {
        const TITLE_WORDS: [&str; 6] = ["of", "for", "the", "with", "von", "de"];
        let mut lines =
            self.text[words.end..].lines().filter(|line| after_comment_mark(line).is_none());
        let row = lines.find(|line| !line.trim().is_empty()).map(cell::without_comment);
        let cells = Vec::from_iter(row.unwrap_or_default().split_whitespace());
        let is_aligned = self.records.line(self.start).0.trim().contains("  ");
        let is_title =
            !is_aligned && words.cells.iter().any(|word| TITLE_WORDS.contains(&word.as_str()));
        cells.len() == words.cells.len()
            && is_numeric(cells[position])
            && !cells.iter().any(|cell| cell.ends_with(','))
            && !words.cells.iter().any(|word| is_numeric(word) || word == "=")
            && !is_title
    }

    /// Reads the JSON value that starts in the line in hand, and returns where it ends.
    fn json(&mut self) -> Result<usize> {
        let text = &self.text[self.start..];
        let value = json::first_value(text)?;
        let (first_line, mut counted) = (self.line, 0);
        for cell in value.cells {
            // An array may span lines, and a message names the line of the element.
            let cell = cell?;
            let offset = cell.as_ptr().addr() - text.as_ptr().addr();
            self.line += text[counted..offset].matches('\n').count();
            counted = offset;
            self.number(cell)?;
        }
        self.line = first_line;
        self.layout.get_or_insert(Arrangement::OneOnEachLine);
        Ok(self.start + value.length)
    }

    /// A line that starts with a comment mark, which `comment` follows. It may yet be a row whose
    /// first cell starts so, or a spreadsheet's error value.
    fn comment(&mut self, line: &str, comment: &str, table: Option<Header>) -> Result<usize> {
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
                return self.row(record, header).map(|()| record.end);
            }
            _ => return self.number(&cells[0]).map(|()| self.text.len()),
        }
        let may_be_row = table.is_some_and(|header| cells.len() == header.columns || is_data);
        let may_be_cell = !is_spaced
            && (comment.starts_with(|c: char| c.is_ascii_digit())
                || self.has_started() && !comment.is_empty() && !comment.contains(' '));
        if may_be_row || may_be_cell {
            self.report(Reading::Note("skipped as a comment"));
        }
        Ok(self.records.line(self.start).1)
    }

    fn row(&mut self, record: &CsvRecord, header: Header) -> Result<()> {
        let Header { position, columns, .. } = header;
        let cells = &record.cells;
        if cells.iter().all(String::is_empty) {
            return Ok(());
        }
        let mut extra = cells.iter().skip(columns).filter(|cell| !cell.is_empty());
        let is_comment =
            |extra: &String| extra.starts_with('#') || cells[columns - 1].contains(" #");
        if position >= cells.len() || extra.next().is_some_and(|extra| !is_comment(extra)) {
            return Err(malformed(format!(
                "this line has {} columns, but the header has {columns}",
                cells.len()
            )));
        }
        self.summed_number(record, position)
    }

    fn outside_a_table(&mut self, line: &'a str, line_end: usize) -> Result<usize> {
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
        let has_name = is_named_number(cell, self.limits);
        if has_name && !cell.trim_start_matches(['$', '\\']).starts_with(['d', 'D']) {
            self.report(Reading::Note(
                "read as a D, though it has another name; a comment starts with #",
            ));
        }
        let is_text = cell.starts_with(char::is_alphabetic) && !is_numeric(cell) && !has_name;
        if is_text && !self.has_started() && self.titles.len() < MOST_TITLE_LINES {
            self.titles.push(line);
            self.report(Reading::Note("skipped as a title"));
            return Ok(record.end);
        }
        let title = self.titles.last().copied().unwrap_or_default();
        match *self.layout.get_or_insert_with(|| Arrangement::of(&self.text[self.start..], title)) {
            Arrangement::BFile => self.indexed_number(data)?,
            Arrangement::Commas => lists::terms(data).try_for_each(|term| self.number(term))?,
            Arrangement::OneOnEachLine => {
                let words = data.split_whitespace();
                let is_spaced = words.clone().all(|word| word.parse::<BigInt>().is_ok());
                match filled.len().max(if is_spaced { words.count() } else { 1 }) {
                    1 => self.summed_number(&record, first)?,
                    count => return Err(several_values(count)),
                }
            }
        }
        Ok(record.end)
    }

    fn indexed_number(&mut self, line: &str) -> Result<()> {
        let (index, value) = lists::indexed_term(line)
            .ok_or_else(|| malformed("a line of a b-file has an index, a space and a value"))?;
        match self.index.replace(index) {
            None => self.report(Reading::Note("read as a b-file, whose first column is an index")),
            Some(last) if last.checked_add(1) == Some(index) => {}
            Some(last) => {
                return Err(malformed(format!(
                    "the index {index} follows {last}, but those of a b-file are consecutive"
                )));
            }
        }
        self.number(value)
    }

    fn number(&mut self, cell: &str) -> Result<()> {
        cell::number(cell, self.limits).map(|value| self.accept(cell, value))
    }

    /// A number in a column, which may be the column's total.
    fn summed_number(&mut self, record: &CsvRecord, position: usize) -> Result<()> {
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

    fn accept(&mut self, cell: &str, value: TypedNumber) {
        if cell::looks_truncated(cell) {
            self.report(Reading::Warning(
                "only zeros follow the 15th digit, as when a spreadsheet has rounded a number",
            ));
        }
        self.report(Reading::Number(value));
    }
}

fn delimiter_of(line: &str) -> u8 {
    DELIMITERS.into_iter().find(|&d| d != b' ' && line.contains(char::from(d))).unwrap_or(b',')
}

fn several_values(count: usize) -> Error {
    malformed(format!(
        "this line has {count} values; write one D without spaces or thousands separators, a list \
         as 3, 7, 19, or a table under a header that names the column d"
    ))
}

fn malformed(message: impl Into<String>) -> Error {
    Error::Malformed(message.into())
}
