//! Lists of numbers as people type, save and export them. What is ambiguous is refused.

use super::tell;
use crate::error::{Error, Result};
use fp_core::{BigInt, ErrorKind, Limits, parse_integer};
use std::io::Read;
use std::path::Path;

/// Lines of text that may stand before the first number.
const MOST_TITLE_LINES: usize = 5;

/// The numbers of a file, or of standard input for `-`, each with its line.
pub(super) fn read(path: &Path, limits: &Limits) -> Result<Vec<(usize, BigInt)>> {
    let mut bytes = Vec::new();
    let (name, read) = match path.to_str() {
        Some("-") => ("standard input".into(), std::io::stdin().read_to_end(&mut bytes)),
        _ => (
            path.display().to_string(),
            std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)),
        ),
    };
    read.map_err(|error| Error::Malformed(format!("cannot read {name}: {error}")))?;
    if bytes.starts_with(b"PK\x03\x04")
        || bytes.starts_with(b"\xd0\xcf\x11\xe0")
        || bytes.starts_with(b"\x1f\x8b")
    {
        return Err(Error::Malformed(format!(
            "{name} is a workbook or an archive; save the column as CSV or plain text"
        )));
    }

    let (mut reader, mut numbers) =
        (Reader { limits, column: None, titles: Vec::new(), has_started: false }, Vec::new());
    for (line, number) in decode(&bytes).replace("\r\n", "\n").split(['\n', '\r']).zip(1..) {
        let place = format_args!("{name}, line {number}");
        match reader.line(line, number) {
            Ok(Some(value)) => {
                if looks_truncated(line) {
                    tell(format_args!(
                        "warning: {place}: only zeros follow the 15th digit, as when a spreadsheet has rounded a number"
                    ));
                }
                numbers.push((number, value));
            }
            Ok(None) => {}
            Err(Error::Family(error)) if error.kind() == ErrorKind::Limit => {
                return Err(Error::Unmet(format!("{place}: {error}")));
            }
            Err(error) => return Err(Error::Malformed(format!("{place}: {error}"))),
        }
    }
    if numbers.is_empty() && !reader.titles.is_empty() {
        return Err(Error::Malformed(format!(
            "{name} has text but no numbers; put one D on each line"
        )));
    }
    for line in reader.titles {
        tell(format_args!("note: {name}, line {line}: skipped as a title"));
    }
    Ok(numbers)
}

/// By the byte-order mark, or else as UTF-16 if zero bytes say so, or else as UTF-8. A legacy code
/// page can garble only titles and comments, since digits are ASCII in all of them.
fn decode(bytes: &[u8]) -> String {
    let utf32 = |word: fn([u8; 4]) -> u32| {
        bytes
            .as_chunks()
            .0
            .iter()
            .map(|&chunk| char::from_u32(word(chunk)).unwrap_or(char::REPLACEMENT_CHARACTER))
            .collect()
    };
    let encoding = match bytes {
        [0xff, 0xfe, 0, 0, ..] => return utf32(u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => return utf32(u32::from_be_bytes),
        [0, _, ..] => encoding_rs::UTF_16BE,
        [_, 0, ..] => encoding_rs::UTF_16LE,
        _ if std::str::from_utf8(bytes).is_err() => encoding_rs::WINDOWS_1252,
        _ => encoding_rs::UTF_8,
    };
    encoding.decode(bytes).0.into_owned()
}

/// A spreadsheet keeps 15 significant digits.
fn looks_truncated(line: &str) -> bool {
    line.split(|c: char| !c.is_ascii_digit())
        .any(|digits| digits.len() > 16 && matches!(digits.trim_end_matches('0').len(), 10..=15))
}

struct Reader<'a> {
    limits: &'a Limits,
    /// The delimiter, the position of the column `d` and the number of columns, from a header.
    column: Option<(u8, usize, usize)>,
    titles: Vec<usize>,
    /// After a header or a number, text is no title.
    has_started: bool,
}

impl Reader<'_> {
    fn line(&mut self, line: &str, number: usize) -> Result<Option<BigInt>> {
        let line = line.trim_matches(|c: char| {
            c.is_whitespace() && c != '\t' || matches!(c, '\u{feff}' | '\u{1a}' | '\u{200b}')
        });
        let is_comment = ["#", "//", "%"].iter().any(|mark| line.trim_start().starts_with(mark));
        // These start like comments, but stand where a number should.
        if ["#N/A", "#VALUE!", "#NUM!", "#REF!", "#DIV/0!", "#NAME?"]
            .iter()
            .any(|error| line.starts_with(error))
        {
            return Err(Error::Malformed(
                "this is a spreadsheet's error value, not a number".into(),
            ));
        }
        if let Some(header) = [b',', b';', b'\t', b' ']
            .into_iter()
            .find_map(|delimiter| header(line, delimiter, is_comment))
        {
            (self.column, self.has_started) = (Some(header), true);
            return Ok(None);
        }
        if is_comment {
            return Ok(None);
        }
        if let Ok(serde_json::Value::Object(row)) = serde_json::from_str(line) {
            let d = row
                .get("d")
                .and_then(|d| d.as_str())
                .ok_or_else(|| Error::Malformed("this JSON object has no string d".into()))?;
            return self.number(d).map(Some);
        }
        let line = line.split(" #").next().unwrap_or_default();
        let delimiter = self
            .column
            .map(|column| column.0)
            .or(b"\t;,".iter().copied().find(|&delimiter| line.contains(delimiter as char)));
        let mut cells = cells(line, delimiter.unwrap_or(b','));
        if cells.iter().all(String::is_empty) {
            return Ok(None);
        }
        if let Some((_, position, count)) = self.column.filter(|column| column.2 > 1) {
            if cells.iter().skip(count).any(|cell| !cell.is_empty()) || position >= cells.len() {
                return Err(Error::Malformed(format!(
                    "this line has {} columns, but the header has {count}",
                    cells.len()
                )));
            }
            return self.number(&cells[position]).map(Some);
        }
        cells.retain(|cell| !cell.is_empty());
        if !self.has_started
            && self.titles.len() < MOST_TITLE_LINES
            && cells[0].starts_with(char::is_alphabetic)
        {
            self.titles.push(number);
            return Ok(None);
        }
        match &cells[..] {
            [cell] => self.number(cell).map(Some),
            _ => Err(Error::Malformed(format!(
                "this line has {} values; put one D on each line without thousands separators, or add a header that names the column d",
                cells.len()
            ))),
        }
    }

    /// Stricter than the command line, because a program may have rewritten what was typed.
    fn number(&mut self, cell: &str) -> Result<BigInt> {
        self.has_started = true;
        // Spreadsheets mark a number that is kept as text with ' or ="...".
        let cell = cell.trim_start_matches(['\'', '=']).trim_matches('"');
        let decimals = cell.split_once('.').map_or("", |(_, decimals)| decimals);
        let is_formula = cell.contains(['^', '*']);
        let doubt = if decimals.contains(['e', 'E']) {
            "may have been rounded, as a spreadsheet does; write every digit (format the column as text)"
        } else if decimals.len() == 3 || decimals.contains('.') || cell.contains(',') {
            "could have a thousands separator or a decimal mark; write the digits alone"
        } else if !is_formula && cell.trim_start_matches(['-', '+']).contains(['-', '/', '(']) {
            "could be a date or an amount; write the digits alone"
        } else {
            return Ok(parse_integer(cell, self.limits)?);
        };
        Err(Error::Malformed(format!("{} {doubt}", cell.chars().take(60).collect::<String>())))
    }
}

fn cells(line: &str, delimiter: u8) -> Vec<String> {
    if delimiter == b' ' {
        return line.split_whitespace().map(Into::into).collect();
    }
    if !line.contains('"') {
        return line.split(delimiter as char).map(|cell| cell.trim().into()).collect();
    }
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .delimiter(delimiter)
        .from_reader(line.as_bytes());
    reader
        .records()
        .flatten()
        .take(1)
        .flat_map(|record| record.iter().map(|cell| cell.trim().into()).collect::<Vec<_>>())
        .collect()
}

/// The line as a header that names a column `d`. Spaces separate only in this program's own tables,
/// whose names are lower case, since a title may well have the word D in it.
fn header(line: &str, delimiter: u8, is_comment: bool) -> Option<(u8, usize, usize)> {
    if is_comment || !line.contains(['d', 'D']) || line.starts_with('{') {
        return None;
    }
    let cells = cells(line, delimiter);
    let is_ours = || cells.iter().any(|cell| cell == "a0" || cell == "norm");
    let position = cells
        .iter()
        .position(|cell| cell.eq_ignore_ascii_case("d"))
        .filter(|_| delimiter != b' ' || is_ours())?;
    Some((delimiter, position, cells.len()))
}
