//! The values in rows: as they are, as text, and as serde sees them.

use super::Row;
use crate::field::Field;
use crate::present::prose::{Phrase, joined};
use fp_core::internal::Expr;
use fp_core::{
    BigInt, BigUint, ContinuedFraction, Density, FieldUnit, Formula, Parity, Periodic, Polynomial,
    to_decimal,
};
use num_traits::{One, ToPrimitive};
use serde::ser::{Serialize, Serializer};

/// The value of one field in one row.
#[derive(Debug)]
pub enum Cell<'a> {
    /// No value: null in JSON, empty in CSV and `-` in text.
    Null,
    /// An answer that could not be proved. It is null in JSON and empty in CSV, and tables for
    /// people say "undecided".
    Undecided,
    /// A small integer, such as a period or a norm, which is a number in JSON. Every other integer
    /// is a JSON string.
    Count(i64),
    /// A truth value, which tables for people show as "yes" or "no".
    Flag(bool),
    /// An integer that fits a machine word.
    Word(u64),
    /// An integer of any size that is not negative.
    Natural(&'a BigUint),
    /// An integer of any size and sign.
    Integer(&'a BigInt),
    /// An integer or half an odd integer, given by twice its value.
    Half(&'a BigInt),
    /// Text that needs no escaping, such as an integer that has been printed already.
    Printed(&'a str),
    /// Plain text, which each format escapes as it needs.
    Text(String),
    /// Words mixed with mathematics, which text and LaTeX each spell in their own way.
    Phrase(Phrase),
    /// A list of formulas with variables in their exponents, which text joins with commas.
    Phrases(Vec<Phrase>),
    /// Mathematics that labels a row. Its text has no spaces, so that a text table can be read again.
    Label(&'a Phrase),
    /// The parities of a list of quotients, as zeros and ones.
    Parity(&'a Parity),
    /// A list of integers that each fit a machine word.
    Words(&'a [u64]),
    /// The quotients a1 … an of this continued fraction.
    Quotients(&'a ContinuedFraction),
    /// The values of t1, t2, … at which a family has the quotients of this continued fraction.
    T(&'a ContinuedFraction),
    /// A list of formulas, which text joins with commas.
    Formulas(Vec<Formula>),
    /// A list of names, which text joins with commas.
    Items(Vec<String>),
    /// A list of clauses. They may have commas of their own, so text joins them with semicolons.
    Clauses(Vec<String>),
    /// A polynomial, multiplied out.
    Polynomial(&'a Polynomial),
    /// A list of polynomials, which text joins with commas.
    Polynomials(&'a [Polynomial]),
    /// Digits with a point or commas among them, which LaTeX sets as mathematics.
    Numeral(String),
    /// A whole continued fraction, which only LaTeX has in one cell.
    Fraction(&'a Periodic),
    /// A field's unit (a + b·√field)/den. Its text has no spaces, as in `(1+sqrt(5))/2`.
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
    /// Returns a cell that JSON shows as a number, or a null cell if `count` does not fit an `i64`.
    pub(crate) fn count(count: impl TryInto<i64>) -> Self {
        count.try_into().map_or(Self::Null, Self::Count)
    }

    /// Returns the cell for a formula that may have variables in its exponents.
    pub(crate) fn expr(expr: &Expr) -> Self {
        Self::Phrase(expr.into())
    }

    /// Returns the cell for a list of such formulas.
    pub(crate) fn exprs(list: &[Expr]) -> Self {
        Self::Phrases(list.iter().map(Phrase::from).collect())
    }

    /// Returns the cell with the norm of the solution with this `number`, from 1, for this `period`.
    pub(crate) fn norm(period: usize, number: u32) -> Self {
        Self::Count(if period % 2 == 1 && number % 2 == 1 { -1 } else { 1 })
    }

    /// Returns the cell with the decimals of `density`, which is undecided for `None`.
    pub(crate) fn density(density: Option<Density>) -> Self {
        density.map_or(Self::Undecided, |density| Self::Numeral(density.to_string()))
    }

    /// Returns a cell that JSON shows as a number, or a null cell for `None`.
    pub(crate) fn optional_count(count: Option<u64>) -> Self {
        count.map_or(Self::Null, Self::count)
    }

    /// Returns the cell's value if that is an integer that fits a `u64`, as in most cells of a long
    /// run. Otherwise it gives the cell back as the error. Where this is inlined after
    /// [`Row::cell`], a cell with such a value is never built.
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

    /// Returns twice the cell's value, or `None` unless that is an integer or half of one.
    pub(crate) fn twice_value(&self) -> Option<BigInt> {
        Some(match self {
            Self::Count(value) => BigInt::from(*value) * 2,
            Self::Word(value) => BigInt::from(*value) * 2,
            Self::Natural(value) => (*value * 2u8).into(),
            Self::Integer(value) => *value * 2,
            Self::Half(twice) => (*twice).clone(),
            _ => return None,
        })
    }

    /// Appends the cell to `out` as tables for people show it. A null cell appends nothing, and nor
    /// does the cell that only LaTeX has.
    pub(crate) fn append_to(&self, out: &mut String) {
        match self {
            Self::Null | Self::Fraction(_) => {}
            Self::Unit(FieldUnit { a, b, field, den, .. }) => {
                let multiple = if b.is_one() { String::new() } else { to_decimal(b) + "*" };
                let sum = format!("{}+{multiple}sqrt({})", to_decimal(a), to_decimal(field));
                out.push_str(&if *den == 1 { sum } else { format!("({sum})/{den}") });
            }
            Self::Undecided => out.push_str("undecided"),
            Self::Count(count) => append_word(out, *count),
            Self::Flag(flag) => out.push_str(if *flag { "yes" } else { "no" }),
            Self::Word(value) => append_word(out, *value),
            Self::Natural(value) => append_integer(out, &(*value).clone().into()),
            Self::Integer(value) => append_integer(out, value),
            Self::Half(twice) if twice.bit(0) => {
                append_integer(out, twice);
                out.push_str("/2");
            }
            Self::Half(twice) => match twice.to_i64() {
                Some(twice) => append_word(out, twice / 2),
                None => append_integer(out, &(*twice / 2)),
            },
            Self::Printed(text) => out.push_str(text),
            Self::Text(text) | Self::Numeral(text) => out.push_str(text),
            Self::Phrase(phrase) => out.push_str(&phrase.to_string()),
            Self::Phrases(phrases) => out.push_str(&joined(phrases, ",")),
            Self::Label(phrase) => out.extend(phrase.to_string().split(' ')),
            Self::Parity(_) | Self::Words(_) | Self::Quotients(_) | Self::T(_) => {
                self.append_integers(out, |out| out.push(','));
            }
            Self::Formulas(formulas) => out.push_str(&joined(formulas, ",")),
            Self::Items(items) => out.push_str(&items.join(",")),
            Self::Clauses(clauses) => out.push_str(&clauses.join("; ")),
            Self::Polynomial(polynomial) => out.push_str(&polynomial.to_string()),
            Self::Polynomials(polynomials) => out.push_str(&joined(*polynomials, ",")),
        }
    }

    /// Appends the integers of a cell that is a list of them, and calls `separate` between them.
    /// Any other cell appends nothing.
    pub(crate) fn append_integers(&self, out: &mut String, separate: impl Fn(&mut String)) {
        fn append_list<T>(
            out: &mut String,
            entries: impl Iterator<Item = T>,
            separate: impl Fn(&mut String),
            append: impl Fn(&mut String, T),
        ) {
            for (index, entry) in entries.enumerate() {
                if index > 0 {
                    separate(out);
                }
                append(out, entry);
            }
        }
        match self {
            Self::Parity(parity) => append_list(out, parity.entries(), separate, |out, bit| {
                out.push(if bit == 0 { '0' } else { '1' })
            }),
            Self::Words(values) => append_list(out, values.iter().copied(), separate, append_word),
            Self::Quotients(root) => {
                append_list(out, root.quotients(), separate, |out, quotient| {
                    append_integer(out, &quotient)
                })
            }
            Self::T(root) => append_list(out, root.t(), separate, |out, t| append_integer(out, &t)),
            _ => {}
        }
    }

    /// Returns the cell as tables for people show it.
    pub(crate) fn text(&self) -> String {
        let mut text = String::new();
        self.append_to(&mut text);
        text
    }
}

/// Appends the decimal digits of a machine integer to `out`.
#[inline]
fn append_word(out: &mut String, value: impl itoa::Integer) {
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(value);
    // Most quotients have one digit, which is not worth a call of memcpy.
    match *digits.as_bytes() {
        [digit] => out.push(digit.into()),
        _ => out.push_str(digits),
    }
}

/// Appends the decimal digits of `value` to `out`, without a temporary string if it fits an `i128`.
#[inline(always)]
fn append_integer(out: &mut String, value: &BigInt) {
    match value.to_i64() {
        Some(value) => append_word(out, value),
        None => match value.to_i128() {
            Some(value) => append_word(out, value),
            None => out.push_str(&to_decimal(value)),
        },
    }
}

impl Serialize for Cell<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null | Self::Undecided | Self::Fraction(_) => serializer.serialize_none(),
            Self::Count(count) => serializer.serialize_i64(*count),
            Self::Flag(flag) => serializer.serialize_bool(*flag),
            Self::Parity(parity) => serializer.collect_seq(parity.entries()),
            Self::Words(values) => {
                serializer.collect_seq(values.iter().map(|&value| Cell::Word(value)))
            }
            Self::Quotients(root) => {
                serializer.collect_seq(root.quotients().map(|quotient| to_decimal(&quotient)))
            }
            Self::T(root) => serializer.collect_seq(root.t().map(|t| to_decimal(&t))),
            Self::Formulas(formulas) => {
                serializer.collect_seq(formulas.iter().map(Formula::to_string))
            }
            Self::Phrases(phrases) => serializer.collect_seq(phrases.iter().map(Phrase::to_string)),
            Self::Items(items) | Self::Clauses(items) => items.serialize(serializer),
            Self::Polynomial(polynomial) => serializer.collect_str(polynomial),
            Self::Polynomials(polynomials) => {
                serializer.collect_seq(polynomials.iter().map(Cell::Polynomial))
            }
            _ => serializer.serialize_str(&self.text()),
        }
    }
}

/// A view of some fields of a row, which serde sees as the object that `--format json` prints.
/// [`Row::record`] makes it.
#[derive(Debug)]
pub struct Record<'a, R> {
    pub(super) row: &'a R,
    pub(super) fields: &'a [Field],
}

impl<R: Row> Serialize for Record<'_, R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.fields.iter().map(|&field| (field.key(), self.row.cell(field))))
    }
}
