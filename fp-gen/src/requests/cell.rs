//! A cell as text, and as serde sees it.

use super::Row;
use crate::field::{Cell, Field};
use fp_core::{BigInt, to_decimal};
use num_traits::ToPrimitive;
use serde::ser::{Serialize, Serializer};

impl Cell<'_> {
    /// Appends it as tables for people show it. Null appends nothing.
    pub(crate) fn append_to(&self, out: &mut String) {
        fn word(out: &mut String, value: impl itoa::Integer) {
            out.push_str(itoa::Buffer::new().format(value));
        }
        fn integer(out: &mut String, value: &BigInt) {
            match value.to_i64() {
                Some(value) => word(out, value),
                None => out.push_str(&to_decimal(value)),
            }
        }
        fn list<T>(out: &mut String, items: impl Iterator<Item = T>, append: fn(&mut String, T)) {
            for (index, item) in items.enumerate() {
                out.extend((index > 0).then_some(','));
                append(out, item);
            }
        }
        match self {
            Self::Null | Self::Unit { .. } => {}
            Self::Undecided => out.push_str("undecided"),
            Self::Count(count) => word(out, *count),
            Self::Flag(flag) => out.push_str(if *flag { "yes" } else { "no" }),
            Self::Word(value) => word(out, *value),
            Self::Natural(value) => match value.to_u64() {
                Some(value) => word(out, value),
                None => integer(out, &(*value).clone().into()),
            },
            Self::Integer(value) => integer(out, value),
            Self::Half(twice) if twice.bit(0) => {
                integer(out, twice);
                out.push_str("/2");
            }
            Self::Half(twice) => match twice.to_i64() {
                Some(twice) => word(out, twice / 2),
                None => integer(out, &(*twice / 2)),
            },
            Self::Digits(text) => out.push_str(text),
            Self::Text(text) => out.push_str(text),
            Self::Parity(parity) => list(out, parity.entries(), word),
            Self::Words(values) => list(out, values.iter().copied(), word),
            Self::Quotients(root) => list(out, root.quotients(), |out, a| integer(out, &a)),
            Self::T(root) => list(out, root.t(), |out, t| integer(out, &t)),
            Self::Items(items) => out.push_str(&items.join(",")),
            Self::Clauses(clauses) => out.push_str(&clauses.join("; ")),
            Self::Polynomial(polynomial) => out.push_str(&polynomial.to_string()),
        }
    }

    pub(crate) fn text(&self) -> String {
        let mut text = String::new();
        self.append_to(&mut text);
        text
    }
}

impl Serialize for Cell<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let word =
            |serializer: S, word: i128| serializer.serialize_str(itoa::Buffer::new().format(word));
        match self {
            Self::Null | Self::Undecided => serializer.serialize_none(),
            Self::Count(count) => serializer.serialize_i64(*count),
            Self::Flag(flag) => serializer.serialize_bool(*flag),
            Self::Word(value) => word(serializer, (*value).into()),
            Self::Integer(value) => match value.to_i128() {
                Some(value) => word(serializer, value),
                None => serializer.serialize_str(&to_decimal(value)),
            },
            Self::Digits(digits) => serializer.serialize_str(digits),
            Self::Parity(parity) => serializer.collect_seq(parity.entries()),
            Self::Words(values) => serializer.collect_seq(values.iter().map(|&a| Cell::Word(a))),
            Self::Quotients(root) => serializer.collect_seq(root.quotients().map(Decimal)),
            Self::T(root) => serializer.collect_seq(root.t().map(Decimal)),
            Self::Items(items) | Self::Clauses(items) => items.serialize(serializer),
            Self::Polynomial(polynomial) => serializer.collect_str(polynomial),
            _ => serializer.serialize_str(&self.text()),
        }
    }
}

struct Decimal(BigInt);

impl Serialize for Decimal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Cell::Integer(&self.0).serialize(serializer)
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
