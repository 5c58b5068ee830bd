//! The conditions of `--where`, each of which compares a numeric column with a number.

use super::Cell;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::present::prose::signs::OVER;
use crate::present::prose::{Letters, Phrase, joined, phrase, tables};
use fp_core::{BigInt, Limits, Regulator, parse_integer};
use num_traits::{One, Signed};
use std::cmp::Ordering;
use std::fmt;

/// How a value must compare with a number: the sign, the words for it, and whether the value may be
/// below, equal and above.
type Relation = (&'static str, &'static str, [bool; 3]);

/// The relations, each before those whose sign starts its own.
const RELATIONS: [Relation; 6] = [
    ("<=", "at most", [true, true, false]),
    (">=", "at least", [false, true, true]),
    ("!=", "other than", [true, false, true]),
    ("<", "below", [true, false, false]),
    (">", "above", [false, false, true]),
    ("=", "equal to", [false, true, false]),
];

/// The condition that a numeric column compares with a number in some way. It is read from text such as
/// `h=1` or `regulator < 2.5`, with one of the signs `=`, `!=`, `<`, `<=`, `>` and `>=`.
///
/// ```
/// use fp_gen::requests::{Numbers, Request, Settings, Unit};
///
/// let mut settings = Settings::default();
/// settings.conditions = vec!["h=3".parse()?];
/// let (request, mut kept) = (Unit::new(Numbers::parse(["2..150"], Default::default())?), Vec::new());
/// request.for_each(&settings, |row| {
///     kept.push(row.d.to_string());
///     std::ops::ControlFlow::Continue(())
/// })?;
/// assert_eq!(kept, ["79", "142"]);
/// # Ok::<(), fp_gen::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    /// The key of the column.
    column: String,
    /// The column that is meant even if a variable has its key, if there is one.
    field: Option<Field>,
    relation: Relation,
    numerator: BigInt,
    /// The denominator of the number, which is positive.
    denominator: BigInt,
    /// The number as it was typed, if that was as a decimal.
    decimal: Option<String>,
}

impl std::str::FromStr for Condition {
    type Err = Error;

    /// Reads a condition. Fails unless it has a column, a sign, and an integer, a decimal or a fraction.
    fn from_str(text: &str) -> Result<Self> {
        let refusal = |cause: &str| {
            Error::Malformed(format!(
                "{cause}; write one column, one of = != < <= > >= and a number, as in 'h=1'"
            ))
        };
        let plain =
            text.replace('≤', "<=").replace('≥', ">=").replace('≠', "!=").replace("==", "=");
        let (column, rest) =
            plain.split_at(plain.find(['<', '>', '!', '=']).unwrap_or(plain.len()));
        let relation = RELATIONS.into_iter().find(|(sign, ..)| rest.starts_with(sign));
        let relation = relation.ok_or_else(|| refusal("there is no sign of comparison"))?;
        let (column, number) = (column.trim(), rest[relation.0.len()..].trim());
        let integer = |text: &str| parse_integer(text, &Limits::default()).ok();
        let as_decimal = number.split_once('.').and_then(|(whole, decimals)| {
            let are_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
            (are_digits(whole.trim_start_matches('-')) && are_digits(decimals)).then_some(())?;
            Some((
                format!("{whole}{decimals}").parse().ok()?,
                BigInt::from(10).pow(decimals.len() as u32),
            ))
        });
        let decimal = as_decimal.is_some().then(|| number.to_owned());
        let as_fraction = || {
            let (above, below) = number.split_once('/')?;
            Some((integer(above)?, integer(below).filter(Signed::is_positive)?))
        };
        let value =
            as_decimal.or_else(|| Some((integer(number)?, BigInt::one()))).or_else(as_fraction);
        let (numerator, denominator) =
            value.ok_or_else(|| refusal("the sign is not followed by just a number"))?;
        Ok(Self { column: column.into(), field: None, relation, numerator, denominator, decimal })
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.column, self.relation.0, self.number())
    }
}

impl Condition {
    /// Returns the condition of `--fundamental`, that the conductor is 1.
    pub fn fundamental() -> Self {
        let [.., relation] = RELATIONS;
        Self {
            column: Field::Conductor.key().into(),
            field: Some(Field::Conductor),
            relation,
            numerator: BigInt::one(),
            denominator: BigInt::one(),
            decimal: None,
        }
    }

    /// Returns an integer above which none meets the condition, or `None` if there is no such integer.
    pub(super) fn upper_bound(&self) -> Option<BigInt> {
        let greatest = &self.numerator - u8::from(!self.allows(Ordering::Equal));
        (!self.allows(Ordering::Greater)).then(|| greatest / &self.denominator)
    }

    fn number(&self) -> Phrase {
        let denominator = (!self.denominator.is_one())
            .then(|| phrase![OVER, Phrase::number(self.denominator.clone())]);
        self.decimal.clone().map_or_else(
            || phrase![Phrase::number(self.numerator.clone()), denominator],
            Phrase::from,
        )
    }

    fn allows(&self, order: Ordering) -> bool {
        self.relation.2[(order as i8 + 1) as usize]
    }

    /// Returns whether the value of `cell` meets the condition, or `None` if it has none.
    pub(super) fn holds(&self, cell: &Cell) -> Option<bool> {
        let twice = cell.twice_value()?;
        Some(self.allows((twice * &self.denominator).cmp(&(&self.numerator * 2))))
    }

    /// Returns whether `regulator` meets the condition, whatever digits it prints with.
    pub(super) fn holds_for_regulator(&self, regulator: &Regulator) -> bool {
        self.allows(regulator.compare(&self.numerator, &self.denominator))
    }
}

/// A condition, with the column that its key means in one table.
#[derive(Clone, Debug)]
pub(crate) struct Test {
    pub field: Field,
    pub condition: Condition,
}

impl Test {
    /// Returns the tests for `conditions`, in a table whose columns that can be compared are `known`.
    ///
    /// # Errors
    ///
    /// Fails if a condition is on no such column.
    pub fn all(conditions: &[Condition], known: &[Field]) -> Result<Vec<Self>> {
        let is_numeric =
            |field: &Field| tables::numeric_noun(*field, &Letters::default()).is_some();
        let numeric = Vec::from_iter(known.iter().copied().filter(is_numeric));
        let test =
            |condition: &Condition| match numeric.iter().find(|it| it.key() == condition.column) {
                Some(&field) => Ok(Self {
                    field: condition.field.unwrap_or(field),
                    condition: condition.clone(),
                }),
                None if known.is_empty() => Err(Error::Malformed(
                    "only a table of numbers D takes conditions on its columns".into(),
                )),
                None => Err(Error::Malformed(format!(
                    "there is no numeric column {:?}; the numeric columns are {}",
                    condition.column,
                    joined(numeric.iter().map(|field| field.key()), ", ")
                ))),
            };
        conditions.iter().map(test).collect()
    }

    /// Returns the sentence that ends a caption by stating the `tests`, after a space. It is empty if
    /// there are none.
    pub fn sentence(tests: &[Self], letters: &Letters) -> Phrase {
        let clause = |Self { field, condition }: &Self| {
            phrase![
                tables::numeric_noun(*field, letters),
                format!(" {} ", condition.relation.1),
                condition.number()
            ]
        };
        let clauses = Phrase::listed(tests.iter().map(clause), "and");
        let is_on_solution = tests.iter().any(|test| test.field.is_of_solution());
        let subject = if is_on_solution { "cases".into() } else { letters.f() };
        (!tests.is_empty())
            .then(|| phrase![" Only the ", subject, " with ", clauses, " are considered."])
            .into()
    }
}
