//! One row as one line: JSON, CSV, or cells between tabs for the layouts that come later.

use crate::cli::arguments::{Format, Rows};
use crate::error::{Error, Result};
use crate::latex::Column;
use crate::prose::joined;
use fp_core::to_decimal;
use fp_core::{BigInt, BigUint, Classification, HalfInteger, Parity, Polynomial};
use num_traits::ToPrimitive;

#[derive(Clone, Copy)]
pub(in crate::cli) enum Cell<'a> {
    Null,
    /// Null, which tables for people spell out.
    Undecided,
    /// A JSON number. Every other integer is a JSON string.
    Number(i64),
    Flag(bool),
    Word(u64),
    Natural(&'a BigUint),
    Int(&'a BigInt),
    Half(&'a HalfInteger),
    /// Text with nothing to escape or quote.
    Digits(&'a str),
    Text(&'a str),
    Parity(&'a Parity),
    Words(&'a [u64]),
    /// The quotients of a D, or its t.
    Quotients(&'a Classification),
    T(&'a Classification),
    /// Names or polynomials.
    Items(&'a [String]),
    /// Clauses, which may have commas of their own.
    Clauses(&'a [String]),
    Polynomial(&'a Polynomial),
}

impl Cell<'_> {
    pub fn count(count: impl TryInto<i64>) -> Self {
        count.try_into().map_or(Self::Null, Self::Number)
    }

    pub fn optional(count: Option<u64>) -> Self {
        count.map_or(Self::Null, Self::count)
    }
}

pub(in crate::cli) struct Encoder {
    format: Format,
    /// Which cells to print, each with what goes before it.
    chosen: Vec<(usize, Vec<u8>)>,
    keys: Vec<&'static str>,
}

impl Encoder {
    pub(super) fn new(options: &Rows, columns: &[Column]) -> Result<Self> {
        let position = |name: &String| {
            columns.iter().position(|column| column.key == name.trim()).ok_or_else(|| {
                Error::Malformed(format!(
                    "there is no column {name:?}; the columns are {}",
                    joined(columns.iter().map(|column| column.key), ", ")
                ))
            })
        };
        let positions: Vec<usize> = match options.columns.is_empty() {
            true => (0..columns.len()).collect(),
            false => options.columns.iter().map(position).collect::<Result<_>>()?,
        };
        let keys: Vec<_> = positions.iter().map(|&position| columns[position].key).collect();
        let lead = |(index, key): (usize, &&str)| match (options.format, index) {
            (Format::Json, 0) => format!("{{\"{key}\":"),
            (Format::Json, _) => format!(",\"{key}\":"),
            (_, 0) => String::new(),
            (Format::Csv, _) => ",".into(),
            _ => "\t".into(),
        };
        let chosen = positions
            .into_iter()
            .zip(keys.iter().enumerate().map(lead).map(String::into_bytes))
            .collect();
        Ok(Self { format: options.format, chosen, keys })
    }

    pub(super) fn columns(&self, all: &[Column]) -> Vec<Column> {
        self.chosen.iter().map(|&(position, _)| all[position]).collect()
    }

    pub(super) fn header(&self) -> Option<Vec<u8>> {
        match self.format {
            Format::Csv => Some((self.keys.join(",") + "\n").into()),
            Format::Text => Some((self.keys.join("\t") + "\n").into()),
            _ => None,
        }
    }

    pub fn wants(&self, key: &str) -> bool {
        self.keys.contains(&key)
    }

    pub fn wants_only(&self, keys: &[&str]) -> bool {
        self.keys.iter().all(|key| keys.contains(key))
    }

    pub fn line(&self, cells: &[Cell]) -> Vec<u8> {
        let mut line = Vec::new();
        self.row(&mut line, cells);
        line
    }

    pub fn row(&self, out: &mut Vec<u8>, cells: &[Cell]) {
        for (position, lead) in &self.chosen {
            out.extend_from_slice(lead);
            self.cell(out, cells[*position]);
        }
        out.extend_from_slice(if self.format == Format::Json { b"}\n" } else { b"\n" });
    }

    fn cell(&self, out: &mut Vec<u8>, cell: Cell) {
        let is_json = self.format == Format::Json;
        let is_quoted = is_json
            && matches!(
                cell,
                Cell::Word(_)
                    | Cell::Natural(_)
                    | Cell::Int(_)
                    | Cell::Half(_)
                    | Cell::Digits(_)
                    | Cell::Polynomial(_)
            );
        if is_quoted {
            out.push(b'"');
        }
        match cell {
            Cell::Null | Cell::Undecided if is_json => out.extend_from_slice(b"null"),
            Cell::Undecided if self.format != Format::Csv => out.extend_from_slice(b"undecided"),
            Cell::Null | Cell::Undecided => {}
            Cell::Number(number) => word(out, number),
            Cell::Flag(flag) => out.extend_from_slice(match (self.format, flag) {
                (Format::Json | Format::Csv, true) => b"true",
                (Format::Json | Format::Csv, false) => b"false",
                (_, true) => b"yes",
                (_, false) => b"no",
            }),
            Cell::Word(value) => word(out, value),
            Cell::Natural(value) => match value.to_u64() {
                Some(value) => word(out, value),
                None => integer(out, &value.clone().into()),
            },
            Cell::Int(value) => integer(out, value),
            Cell::Half(value) if value.twice().bit(0) => {
                integer(out, value.twice());
                out.extend_from_slice(b"/2");
            }
            Cell::Half(value) => match value.twice().to_i64() {
                Some(twice) => word(out, twice / 2),
                None => integer(out, &(value.twice() / 2)),
            },
            Cell::Digits(text) => out.extend_from_slice(text.as_bytes()),
            Cell::Text(text) if is_json => {
                out.extend_from_slice(serde_json::Value::from(text).to_string().as_bytes())
            }
            Cell::Text(text) if self.format == Format::Csv && text.contains([',', '"', '\n']) => {
                out.extend_from_slice(format!("\"{}\"", text.replace('"', "\"\"")).as_bytes());
            }
            Cell::Text(text) => out.extend_from_slice(text.replace(['\n', '\t'], " ").as_bytes()),
            Cell::Parity(parity) => self.list(out, parity.entries(), word),
            Cell::Words(values) => {
                self.list(out, values.iter(), |out, &value| self.cell(out, Cell::Word(value)))
            }
            Cell::Quotients(place) => {
                self.list(out, place.quotients(), |out, a| self.cell(out, Cell::Int(&a)))
            }
            Cell::T(place) => self.list(out, place.t(), |out, t| self.cell(out, Cell::Int(&t))),
            Cell::Items(items) => {
                self.list(out, items.iter(), |out, item| self.cell(out, Cell::Digits(item)))
            }
            Cell::Clauses(clauses) if is_json => {
                self.list(out, clauses.iter(), |out, clause| self.cell(out, Cell::Text(clause)))
            }
            Cell::Clauses(clauses) => self.cell(out, Cell::Text(&clauses.join("; "))),
            Cell::Polynomial(polynomial) => out.extend(polynomial.to_string().bytes()),
        }
        if is_quoted {
            out.push(b'"');
        }
    }

    fn list<T>(
        &self,
        out: &mut Vec<u8>,
        items: impl ExactSizeIterator<Item = T>,
        append: impl Fn(&mut Vec<u8>, T),
    ) {
        let brackets = match self.format {
            Format::Json => Some([b'[', b']']),
            Format::Csv if items.len() > 1 => Some([b'"', b'"']),
            _ => None,
        };
        out.extend(brackets.map(|pair| pair[0]));
        for (index, item) in items.enumerate() {
            out.extend((index > 0).then_some(b','));
            append(out, item);
        }
        out.extend(brackets.map(|pair| pair[1]));
    }
}

fn word(out: &mut Vec<u8>, value: impl itoa::Integer) {
    out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
}

fn integer(out: &mut Vec<u8>, value: &BigInt) {
    match value.to_i64() {
        Some(value) => word(out, value),
        None => out.extend_from_slice(to_decimal(value).as_bytes()),
    }
}
