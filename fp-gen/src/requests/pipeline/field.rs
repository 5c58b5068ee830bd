//! The columns about the field Q(√D).

use crate::error::message;
use crate::field::Field;
use crate::requests::columns::{Need, shared_columns};
use crate::requests::{Cell, Note, NoteKind};
use fp_core::internal::{Message, QuadraticField, brief};
use fp_core::{BigInt, FieldUnit, Regulator, Setting};

/// What was computed of the field Q(√D) of one row. A value is `None` if no chosen column needs it, or if it could
/// not be found within the limits.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FieldFacts {
    /// The squarefree part of D.
    pub field: Option<BigInt>,
    /// The fundamental unit of Q(√D), with the `power` of it that is the row's solution.
    pub unit: Option<FieldUnit>,
    /// The regulator of Q(√D), which is the logarithm of its fundamental unit.
    pub regulator: Option<Regulator>,
    /// The class number h of Q(√D).
    pub class_number: Option<u64>,
}

impl FieldFacts {
    /// Makes these facts, which are about the least solution, those of the solution with this `number`.
    pub(super) fn advance_to(&mut self, number: u32) {
        self.unit.iter_mut().for_each(|unit| unit.power *= u64::from(number));
    }

    /// Borrows the facts as the cells of a row.
    #[inline(always)]
    pub(in crate::requests) fn cells(&self) -> FieldCells<'_> {
        FieldCells {
            field: self.field.as_ref(),
            unit: self.unit.as_ref(),
            regulator: self.regulator.as_ref(),
            class_number: self.class_number,
        }
    }
}

/// The part of a row that is about its field. The values are those of [`FieldFacts`].
#[derive(Clone, Copy, Default)]
pub(in crate::requests) struct FieldCells<'a> {
    pub field: Option<&'a BigInt>,
    pub unit: Option<&'a FieldUnit>,
    pub regulator: Option<&'a Regulator>,
    pub class_number: Option<u64>,
}

impl<'a> FieldCells<'a> {
    /// Whether `field` is one of the columns about the field Q(√D).
    pub fn has(field: Field) -> bool {
        Self::COLUMNS.iter().any(|column| column.field == field)
    }

    shared_columns! { 'a, facts;
        Radicand: Always, Radicand => facts.field.map(Cell::Integer);
        Unit: InLatex, Unit => facts.unit.map(Cell::Unit);
        UnitA: OutsideLatex, Unit => facts.unit.map(|unit| Cell::Integer(&unit.a));
        UnitB: OutsideLatex, Unit => facts.unit.map(|unit| Cell::Integer(&unit.b));
        UnitDen: OutsideLatex, Unit => facts.unit.map(|unit| Cell::Word(unit.den.into()));
        Power: Always, Unit, Period => facts.unit.map(|unit| Cell::count(unit.power));
        Regulator: OnRequest, Regulator => facts.regulator.map(|regulator| Cell::Numeral(regulator.to_string()));
        ClassNumber: OnRequest, ClassNumber => facts.class_number.map(Cell::Word);
        @other _field => Cell::Null;
    }
}

/// What must be computed of each field, given the chosen columns.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct FieldQuestion {
    /// Whether the squarefree part of D is printed.
    radicand: bool,
    /// Whether the fundamental unit of Q(√D) is needed.
    pub unit: bool,
    /// Whether the regulator of Q(√D) is printed.
    regulator: bool,
    /// Whether the class number of Q(√D) is printed.
    pub class_number: bool,
    /// The significant digits that the regulator prints with.
    digits: u8,
}

/// The answer to a [`FieldQuestion`] for one D.
#[derive(Default)]
pub(super) struct FieldAnswer {
    pub facts: FieldFacts,
    /// Why something that was asked for is missing, if it is undecided.
    pub undecided: Option<Message>,
    /// The note that says why the class number is missing, if it is missing for another reason.
    pub note: Option<Note>,
}

/// Returns the first line of `error`, and the name of any limit whose raising would help.
pub(super) fn with_remedy(error: &fp_core::Error) -> Message {
    let remedy =
        error.limit().map(|limit| message!["; ", Setting::Limit(limit), " raises this limit"]);
    error.first_line() + remedy.unwrap_or_default()
}

impl FieldQuestion {
    /// Returns the question for columns with these `needs`. A regulator prints with so many `digits`.
    pub fn new(needs: &dyn Fn(Need) -> bool, digits: u8) -> Self {
        Self {
            radicand: needs(Need::Radicand),
            unit: needs(Need::Unit),
            regulator: needs(Need::Regulator),
            class_number: needs(Need::ClassNumber),
            digits,
        }
    }

    /// Returns whether no column is about the field.
    pub fn is_empty(&self) -> bool {
        !(self.radicand || self.unit || self.regulator || self.class_number)
    }

    /// Answers the question for `d`. `field` is its field or why that is undecided, and is `None` if
    /// the question is empty. If the question needs the field's unit, the caller has sought it, and
    /// `unit` is what was found.
    pub fn answer(
        &self,
        d: &BigInt,
        field: Option<fp_core::Result<QuadraticField>>,
        unit: Option<FieldUnit>,
    ) -> FieldAnswer {
        let field = match field {
            None => return FieldAnswer::default(),
            Some(Ok(field)) => field,
            Some(Err(_)) => {
                let cause = "the field is undecided, since D could not be factored with proof; ";
                let undecided =
                    Some(message![cause, Setting::Limit("prime"), " raises this limit"]);
                return FieldAnswer { undecided, ..FieldAnswer::default() };
            }
        };
        let regulator = self.regulator.then(|| field.regulator().ok()).flatten();
        let regulator = regulator.map(|regulator| regulator.with_digits(self.digits));
        let undecided = (self.unit && unit.is_none() || self.regulator && regulator.is_none())
            .then(|| {
                let cause = "the field's unit is undecided, since the field's period is too long; ";
                message![cause, Setting::Limit("steps"), " raises this limit"]
            });
        let (class_number, note) = match self.class_number.then(|| field.class_number()) {
            Some(Err(error)) => {
                let lead =
                    format!("h is missing for D = {}, and in any later row like it: ", brief(d));
                let note = Note::new(NoteKind::Undecided, message![lead, with_remedy(&error)]);
                (None, Some(note.once("class number")))
            }
            found => (found.and_then(Result::ok), None),
        };
        let field = Some(field.radicand.into_owned());
        FieldAnswer { facts: FieldFacts { field, unit, regulator, class_number }, undecided, note }
    }
}
