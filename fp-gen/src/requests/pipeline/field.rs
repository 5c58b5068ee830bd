//! The columns about the field Q(√D).

use crate::error::message;
use crate::field::Field;
use crate::requests::Cell;
use crate::requests::columns::{Need, shared_columns};
use fp_core::internal::{Message, QuadraticField};
use fp_core::{BigInt, FieldUnit, Form, Regulator, Setting};
use num_traits::ToPrimitive;

/// What was computed of the field Q(√D) of one row. A value is `None` if no chosen column needs it, or if it could
/// not be found within the limits. In a request on discriminants, the unit, its norm, the regulator and the class
/// numbers are those of the order.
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
    /// The further numbers that describe the field, if a chosen column needs one of them.
    pub invariants: Option<Box<Invariants>>,
}

/// The numbers that describe the field of one row, beside its [`FieldFacts`]. A value is `None` if no
/// chosen column needs it, or if it could not be found within the limits.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Invariants {
    /// The discriminant of the field.
    pub discriminant: Option<BigInt>,
    /// The conductor of the row's order, whose discriminant is 4·D for √D, and D for (1 + √D)/2.
    pub conductor: Option<BigInt>,
    /// The norm of the fundamental unit.
    pub unit_norm: Option<i8>,
    /// The class number. For an order it may be too large for [`FieldFacts::class_number`].
    pub class_number: Option<BigInt>,
    /// The narrow class number.
    pub narrow_class_number: Option<BigInt>,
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
            invariants: self.invariants.as_deref(),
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
    pub invariants: Option<&'a Invariants>,
}

impl<'a> FieldCells<'a> {
    /// Whether `field` is one of the columns about the field Q(√D).
    pub fn has(field: Field) -> bool {
        Self::COLUMNS.iter().any(|column| column.field == field)
    }

    /// Returns the cell of the one of the invariants that `pick` chooses, if the row has it.
    fn integer(self, pick: fn(&Invariants) -> &Option<BigInt>) -> Option<Cell<'a>> {
        pick(self.invariants?).as_ref().map(Cell::Integer)
    }

    shared_columns! { 'a, facts;
        Radicand: Always, Radicand => facts.field.map(Cell::Integer);
        Unit: InLatex, Unit => facts.unit.map(Cell::Unit);
        UnitA: OutsideLatex, Unit => facts.unit.map(|unit| Cell::Integer(&unit.a));
        UnitB: OutsideLatex, Unit => facts.unit.map(|unit| Cell::Integer(&unit.b));
        UnitDen: OutsideLatex, Unit => facts.unit.map(|unit| Cell::Word(unit.den.into()));
        Power: Always, Unit, Period => facts.unit.map(|unit| Cell::count(unit.power));
        Regulator: OnRequest, Regulator => facts.regulator.map(|regulator| Cell::Numeral(regulator.to_string()));
        ClassNumber: OnRequest, ClassNumber => facts.class_number.map(Cell::Word).or_else(|| facts.integer(|it| &it.class_number));
        Discriminant: OnRequest, Radicand, Discriminant => facts.integer(|it| &it.discriminant);
        Conductor: OnRequest, Radicand, Discriminant => facts.integer(|it| &it.conductor);
        UnitNorm: OnRequest, UnitNorm => facts.invariants.and_then(|it| it.unit_norm).map(Cell::count);
        NarrowClassNumber: OnRequest, UnitNorm, ClassNumber => facts.integer(|it| &it.narrow_class_number);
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
    /// Whether the discriminant or the conductor is printed.
    discriminant: bool,
    /// Whether the norm of the fundamental unit is needed.
    unit_norm: bool,
    /// Whether each row is about the order of a discriminant, and not about its field.
    pub is_of_order: bool,
    /// The significant digits that the regulator prints with.
    pub digits: u8,
}

/// The answer to a [`FieldQuestion`] for one D.
#[derive(Default)]
pub(super) struct FieldAnswer {
    pub facts: FieldFacts,
    /// Why something that was asked for is missing, if it is undecided.
    pub undecided: Option<Message>,
    /// Why the class number is missing, if it is missing for another reason.
    pub no_class_number: Option<Message>,
}

/// Returns the first line of `error`, and the name of any limit whose raising would help.
pub(super) fn with_remedy(error: &fp_core::Error) -> Message {
    let remedy =
        error.limit().map(|limit| message!["; ", Setting::Limit(limit), " raises this limit"]);
    error.first_line() + remedy.unwrap_or_default()
}

impl FieldQuestion {
    /// Returns the question for columns with these `needs`. A regulator prints with so many `digits`.
    pub fn new(needs: &dyn Fn(Need) -> bool, digits: u8, is_of_order: bool) -> Self {
        Self {
            radicand: needs(Need::Radicand),
            unit: needs(Need::Unit),
            regulator: needs(Need::Regulator),
            class_number: needs(Need::ClassNumber),
            discriminant: needs(Need::Discriminant),
            unit_norm: needs(Need::UnitNorm),
            is_of_order,
            digits,
        }
    }

    /// Returns whether no column is about the field.
    pub fn is_empty(&self) -> bool {
        !(self.radicand || self.unit || self.regulator || self.class_number || self.unit_norm)
    }

    /// Answers the question for the `d` of this `form`. `field` is its field or why that is undecided,
    /// and is `None` if the question is empty. If the question needs the unit, the caller has sought it,
    /// and `unit` is what was found. A class number that is `known` is not computed again.
    pub fn answer(
        &self,
        (form, d): (Form, &BigInt),
        field: Option<fp_core::Result<QuadraticField>>,
        unit: Option<FieldUnit>,
        known: Option<u64>,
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
        let conductor = (self.discriminant || self.is_of_order).then(|| field.conductor(form, d));
        let needs_order =
            self.is_of_order && (self.regulator || self.class_number || self.unit_norm);
        let order =
            conductor.as_ref().filter(|_| needs_order).map(|conductor| field.order(conductor));
        // An order that is undecided leaves only what does not depend on it.
        let (question, order, no_order) = match order.transpose() {
            Ok(order) => (*self, order, None),
            Err(error) => {
                let rest =
                    Self { regulator: false, class_number: false, unit_norm: false, ..*self };
                (rest, None, Some(message!["the order is undecided, since ", with_remedy(&error)]))
            }
        };
        let regulator = question.regulator.then(|| field.regulator().ok()).flatten();
        let regulator = regulator.map(|regulator| match &order {
            Some(order) => regulator.of_power(&order.unit_index).with_digits(self.digits),
            None => regulator.with_digits(self.digits),
        });
        let is_even_power = order.as_ref().is_some_and(|order| !order.unit_index.bit(0));
        let unit_norm = question.unit_norm.then(|| field.unit_norm().ok()).flatten();
        let unit_norm = unit_norm.map(|norm| if is_even_power { 1 } else { norm });
        let lacks_unit = self.unit && unit.is_none()
            || question.regulator && regulator.is_none()
            || question.unit_norm && unit_norm.is_none();
        let undecided = no_order.or(lacks_unit.then(|| {
            let cause = "the field's unit is undecided, since the field's period is too long; ";
            message![cause, Setting::Limit("steps"), " raises this limit"]
        }));
        let computed = || {
            let of_field = BigInt::from(field.class_number()?);
            Ok(order.as_ref().map_or(of_field.clone(), |order| of_field * &order.class_factor))
        };
        let class_number =
            question.class_number.then(|| known.map_or_else(computed, |h| Ok(h.into())));
        let no_class_number =
            class_number.as_ref().and_then(|found| found.as_ref().err()).map(with_remedy);
        let class_number: Option<BigInt> = class_number.and_then(Result::ok);
        let narrow = class_number.as_ref().zip(unit_norm).map(|(h, norm)| h << u8::from(norm == 1));
        let word = class_number.as_ref().and_then(ToPrimitive::to_u64);
        let invariants = (self.discriminant || self.unit_norm || self.is_of_order).then(|| {
            let discriminant = Some(field.discriminant());
            Box::new(Invariants {
                discriminant,
                conductor,
                unit_norm,
                class_number,
                narrow_class_number: narrow,
            })
        });
        let field = Some(field.radicand.into_owned());
        let facts = FieldFacts { field, unit, regulator, class_number: word, invariants };
        FieldAnswer { facts, undecided, no_class_number }
    }
}
