//! The columns about the field Q(√D), which `unit`, `members` and `eval` share.

use super::batch::Remark;
use super::columns::{Column, Need, shared_columns};
use super::{Cell, Settings};
use crate::error::name_of;
use crate::field::Field;
use fp_core::internal::{QuadraticField, brief};
use fp_core::{BigInt, ContinuedFraction, FieldUnit, Form, Limits, Regulator, Setting};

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
    /// Returns these facts, which are about the least solution, for the solution with this `number`.
    pub(super) fn for_solution(mut self, number: u32) -> Self {
        self.unit.iter_mut().for_each(|unit| unit.power *= u64::from(number));
        self
    }

    /// Borrows the facts as the cells of a row.
    pub(super) fn cells(&self) -> FieldCells<'_> {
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
pub(super) struct FieldCells<'a> {
    pub field: Option<&'a BigInt>,
    pub unit: Option<&'a FieldUnit>,
    pub regulator: Option<&'a Regulator>,
    pub class_number: Option<u64>,
}

impl<'a> FieldCells<'a> {
    shared_columns! { 'a, facts;
        Radicand: Always, Radicand => facts.field.map(Cell::Integer);
        Unit: InLatex, Unit => facts.unit.map(Cell::Unit);
        UnitA: OutsideLatex, Unit => facts.unit.map(|unit| Cell::Integer(&unit.a));
        UnitB: OutsideLatex, Unit => facts.unit.map(|unit| Cell::Integer(&unit.b));
        UnitDen: OutsideLatex, Unit => facts.unit.map(|unit| Cell::Word(unit.den.into()));
        Power: Always, Unit => facts.unit.map(|unit| Cell::count(unit.power));
        Regulator: OnRequest, Regulator => facts.regulator.map(|regulator| Cell::Numeral(regulator.to_string()));
        ClassNumber: OnRequest, ClassNumber => facts.class_number.map(Cell::Word);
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
    /// Whether something that was asked for is missing, since D could not be factored or its field's period is too
    /// long.
    pub is_undecided: bool,
    /// The note that says why the class number is missing, if it is missing for another reason.
    pub note: Option<Remark>,
}

/// Returns the words that say why the columns about a field are null, and how to raise the effort.
pub(super) fn why_undecided() -> String {
    let [prime, steps] = ["prime", "steps"].map(|limit| name_of(&Setting::Limit(limit)));
    format!(
        "the field is undecided, since D could not be factored with proof or its field's period is too long; \
         {prime} and {steps} raise the effort"
    )
}

impl FieldQuestion {
    /// Returns the question that answers the columns `fields`, with the digits that `settings` ask for.
    pub fn of(fields: &[Field], settings: &Settings) -> Self {
        let needs = |need: Need| Column::any_needs(FieldCells::COLUMNS, fields, need);
        Self {
            radicand: needs(Need::Radicand),
            unit: needs(Need::Unit),
            regulator: needs(Need::Regulator),
            class_number: needs(Need::ClassNumber),
            digits: settings.digits,
        }
    }

    /// Returns whether no column is about the field.
    pub fn is_empty(&self) -> bool {
        !(self.radicand || self.unit || self.regulator || self.class_number)
    }

    /// Answers the question for `d`, whose `field` is `None` if `d` could not be factored. If the
    /// question needs the field's unit, the caller has sought it, and `unit` is what was found.
    pub fn answer(
        &self,
        d: &BigInt,
        field: Option<QuadraticField>,
        unit: Option<FieldUnit>,
    ) -> FieldAnswer {
        let field_if = |is_needed: bool| field.as_ref().filter(|_| is_needed);
        let regulator = field_if(self.regulator).and_then(|field| field.regulator().ok());
        let regulator = regulator.map(|regulator| regulator.with_digits(self.digits));
        let class_number = field_if(self.class_number).map(QuadraticField::class_number);
        let field = field.map(|field| field.radicand.into_owned());
        let note = class_number.as_ref().and_then(|found| found.as_ref().err()).map(|error| {
            let remedy = error
                .limit()
                .map(|limit| format!("; {} raises this limit", name_of(&Setting::Limit(limit))));
            let (d, cause) = (brief(d), error.reworded(name_of));
            let text = format!("h is missing for D = {d}, and in any later row like it: {cause}");
            Remark::note_once("class number", text + &remedy.unwrap_or_default())
        });
        let is_undecided = !self.is_empty() && field.is_none()
            || self.unit && unit.is_none()
            || self.regulator && regulator.is_none();
        let class_number = class_number.and_then(Result::ok);
        FieldAnswer {
            facts: FieldFacts { field, unit, regulator, class_number },
            is_undecided,
            note,
        }
    }

    /// Answers the question for the D whose continued fraction is `root`, as
    /// [`answer`](Self::answer) does.
    pub fn answer_for_root(
        &self,
        root: &ContinuedFraction,
        unit: Option<FieldUnit>,
    ) -> FieldAnswer {
        let field = (!self.is_empty()).then(|| QuadraticField::of_fraction(root)).flatten();
        self.answer(root.d(), field, unit)
    }

    /// Answers the question for a value `d` of a family of this `form`, and adds to `remarks` why any fact is
    /// missing. `is_squarefree` says that `d` has been proved squarefree.
    pub fn answer_for_family(
        &self,
        d: &BigInt,
        form: Form,
        is_squarefree: bool,
        limits: &Limits,
        remarks: &mut Vec<Remark>,
    ) -> FieldFacts {
        // Only the unit needs the period of D itself, for the power of it that is the row's
        // solution.
        let root = self.unit.then(|| ContinuedFraction::of_form(form, d, limits).ok()).flatten();
        let FieldAnswer { facts, is_undecided, note } = match root {
            Some(root) => {
                if is_squarefree {
                    root.record_squarefree();
                }
                self.answer_for_root(&root, root.field_unit().ok().flatten())
            }
            None => self.answer(d, QuadraticField::of(d, is_squarefree, limits), None),
        };
        if is_undecided {
            let text =
                format!("for D = {}, and in any later row like it, {}", brief(d), why_undecided());
            remarks.push(Remark::note_once("field", text));
        }
        remarks.extend(note);
        facts
    }
}
