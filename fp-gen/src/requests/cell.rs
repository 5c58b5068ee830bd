//! The values in rows: as they are, as text, and as serde sees them.

use super::Row;
use crate::field::Field;
use crate::present::prose::{Phrase, joined};
use fp_core::{
    BigInt, BigUint, ContinuedFraction, FieldUnit, Parity, Periodic, Polynomial, to_decimal,
};
use num_traits::ToPrimitive;
use serde::ser::{Serialize, Serializer};

/// The value of one field in one row.
pub enum Cell<'a> {
    Null,
    /// Null, which tables for people spell out.
    Undecided,
    /// A JSON number. Every other integer is a JSON string.
    Count(i64),
    Flag(bool),
    Word(u64),
    Natural(&'a BigUint),
    Integer(&'a BigInt),
    /// Half of this.
    Half(&'a BigInt),
    /// Text that needs no escaping, such as an integer that has been printed already.
    Printed(&'a str),
    Text(String),
    Phrase(Phrase),
    Parity(&'a Parity),
    Words(&'a [u64]),
    /// The quotients of a D, or its t.
    Quotients(&'a ContinuedFraction),
    T(&'a ContinuedFraction),
    /// Names or polynomials.
    Items(Vec<String>),
    /// Clauses, which may have commas of their own.
    Clauses(Vec<String>),
    Polynomial(&'a Polynomial),
    Polynomials(&'a [Polynomial]),
    /// Digits with a point or commas among them, which LaTeX sets as mathematics.
    Numeral(String),
    /// A whole continued fraction, which only LaTeX has in one cell.
    Fraction(&'a Periodic),
    /// A field's unit (a + b·√field)/den, which only LaTeX has in one cell.
    Unit(&'a FieldUnit),
}

/// A value that is missing is null.
impl<'a> From<Option<Cell<'a>>> for Cell<'a> {
    #[inline(always)]
    fn from(cell: Option<Cell<'a>>) -> Self {
        cell.unwrap_or(Self::Null)
    }
}

impl Cell<'_> {
    pub(crate) fn count(count: impl TryInto<i64>) -> Self {
        count.try_into().map_or(Self::Null, Self::Count)
    }

    pub(crate) fn optional(count: Option<u64>) -> Self {
        count.map_or(Self::Null, Self::count)
    }

    /// Its value, if that is an integer that fits a word, as in most cells of a long run. Where this
    /// is inlined after [`Row::cell`], such a cell is never built.
    #[inline(always)]
    pub(crate) fn into_word(self) -> Result<u64, Self> {
        let value = match self {
            Self::Word(value) => Some(value),
            Self::Count(value) => value.to_u64(),
            Self::Natural(value) => value.to_u64(),
            Self::Integer(value) => value.to_u64(),
            _ => None,
        };
        let Some(value) = value else { return Err(self) };
        // These variants own nothing, so nothing leaks. Dropping is a call that takes the address of the
        // cell, which would force it into memory.
        std::mem::forget(self);
        Ok(value)
    }

    /// Appends it as tables for people show it. Null appends nothing.
    pub(crate) fn append_to(&self, out: &mut String) {
        match self {
            Self::Null | Self::Unit(_) | Self::Fraction(_) => {}
            Self::Undecided => out.push_str("undecided"),
            Self::Count(count) => word(out, *count),
            Self::Flag(flag) => out.push_str(if *flag { "yes" } else { "no" }),
            Self::Word(value) => word(out, *value),
            Self::Natural(value) => integer(out, &(*value).clone().into()),
            Self::Integer(value) => integer(out, value),
            Self::Half(twice) if twice.bit(0) => {
                integer(out, twice);
                out.push_str("/2");
            }
            Self::Half(twice) => match twice.to_i64() {
                Some(twice) => word(out, twice / 2),
                None => integer(out, &(*twice / 2)),
            },
            Self::Printed(text) => out.push_str(text),
            Self::Text(text) | Self::Numeral(text) => out.push_str(text),
            Self::Phrase(phrase) => out.push_str(&phrase.to_string()),
            Self::Parity(_) | Self::Words(_) | Self::Quotients(_) | Self::T(_) => {
                self.append_integers(out, |out| out.push(','));
            }
            Self::Items(items) => out.push_str(&items.join(",")),
            Self::Clauses(clauses) => out.push_str(&clauses.join("; ")),
            Self::Polynomial(polynomial) => out.push_str(&polynomial.to_string()),
            Self::Polynomials(all) => out.push_str(&joined(*all, ",")),
        }
    }

    /// Appends a list of integers, and calls `separate` between them.
    pub(crate) fn append_integers(&self, out: &mut String, separate: impl Fn(&mut String)) {
        fn list<T>(
            out: &mut String,
            items: impl Iterator<Item = T>,
            separate: impl Fn(&mut String),
            append: impl Fn(&mut String, T),
        ) {
            for (index, item) in items.enumerate() {
                if index > 0 {
                    separate(out);
                }
                append(out, item);
            }
        }
        match self {
            Self::Parity(parity) => list(out, parity.entries(), separate, |out, bit| {
                out.push(if bit == 0 { '0' } else { '1' })
            }),
            Self::Words(values) => list(out, values.iter().copied(), separate, word),
            Self::Quotients(root) => {
                list(out, root.quotients(), separate, |out, a| integer(out, &a))
            }
            Self::T(root) => list(out, root.t(), separate, |out, t| integer(out, &t)),
            _ => {}
        }
    }

    pub(crate) fn text(&self) -> String {
        let mut text = String::new();
        self.append_to(&mut text);
        text
    }
}

#[inline]
fn word(out: &mut String, value: impl itoa::Integer) {
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(value);
    // Most quotients have one digit, which is not worth a call of memcpy.
    match *digits.as_bytes() {
        [digit] => out.push(digit.into()),
        _ => out.push_str(digits),
    }
}

#[inline(always)]
fn integer(out: &mut String, value: &BigInt) {
    match value.to_i64() {
        Some(value) => word(out, value),
        None => match value.to_i128() {
            Some(value) => word(out, value),
            None => out.push_str(&to_decimal(value)),
        },
    }
}

impl Serialize for Cell<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null | Self::Undecided | Self::Unit(_) | Self::Fraction(_) => {
                serializer.serialize_none()
            }
            Self::Count(count) => serializer.serialize_i64(*count),
            Self::Flag(flag) => serializer.serialize_bool(*flag),
            Self::Parity(parity) => serializer.collect_seq(parity.entries()),
            Self::Words(values) => serializer.collect_seq(values.iter().map(|&a| Cell::Word(a))),
            Self::Quotients(root) => {
                serializer.collect_seq(root.quotients().map(|own| to_decimal(&own)))
            }
            Self::T(root) => serializer.collect_seq(root.t().map(|own| to_decimal(&own))),
            Self::Items(items) | Self::Clauses(items) => items.serialize(serializer),
            Self::Polynomial(polynomial) => serializer.collect_str(polynomial),
            Self::Polynomials(all) => serializer.collect_seq(all.iter().map(Cell::Polynomial)),
            _ => serializer.serialize_str(&self.text()),
        }
    }
}

/// Some fields of a row, which serde sees as the object that `--format json` prints.
pub struct Record<'a, R> {
    pub(super) row: &'a R,
    pub(super) fields: &'a [Field],
}

impl<R: Row> Serialize for Record<'_, R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.fields.iter().map(|&field| (field.key(), self.row.cell(field))))
    }
}
