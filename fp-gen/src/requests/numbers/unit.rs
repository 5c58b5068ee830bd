//! `unit`: the Pell solutions of each D, and the unit of its field.

use super::{Numbers, Question};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::present::prose::solution::nth;
use crate::requests::plumbing::{Batch, Schema};
use crate::requests::{Cell, Request, Row, Settings};
use fp_core::{BigInt, ContinuedFraction, FieldUnit, Form, Pell, Regulator};
use std::num::NonZeroU32;
use std::ops::ControlFlow;

/// The least solutions and the fundamental unit for each D, as `fp-gen unit` prints them.
#[derive(Debug)]
#[non_exhaustive]
pub struct Unit {
    /// The D.
    pub numbers: Numbers,
    /// Which solution of x² − d·y² = ±1 a row has, from 1 at the least.
    pub solution: NonZeroU32,
}

impl Unit {
    /// With the least solution.
    pub fn new(numbers: Numbers) -> Self {
        Self { numbers, solution: NonZeroU32::MIN }
    }
}

/// The answer for one D. What was not asked for may be `None`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct UnitRow {
    /// The number.
    pub d: BigInt,
    /// The period of √d.
    pub period: usize,
    /// x² − d·y² for `solution`.
    pub norm: i8,
    /// The solution of x² − d·y² = ±1 that was asked for.
    pub solution: Option<Pell>,
    /// The least solution of x² − d·y² = 1.
    pub plus: Option<Pell>,
    /// The squarefree part of d. `None` also where it is undecided.
    pub field: Option<BigInt>,
    /// The fundamental unit of the field. `None` also where that is undecided. Its `power` gives
    /// `solution`.
    pub unit: Option<FieldUnit>,
    /// Its logarithm.
    pub regulator: Option<Regulator>,
}

impl Row for UnitRow {
    fn cell(&self, field: Field) -> Cell<'_> {
        let (solution, plus, unit) =
            (self.solution.as_ref(), self.plus.as_ref(), self.unit.as_ref());
        let cell = match field {
            Field::D => Some(Cell::Integer(&self.d)),
            Field::Period => Some(Cell::count(self.period)),
            Field::Norm => Some(Cell::count(self.norm)),
            Field::X => solution.map(|own| Cell::Integer(&own.x)),
            Field::Y => solution.map(|own| Cell::Integer(&own.y)),
            Field::PlusX => plus.map(|plus| Cell::Integer(&plus.x)),
            Field::PlusY => plus.map(|plus| Cell::Integer(&plus.y)),
            Field::Radicand => self.field.as_ref().map(Cell::Integer),
            Field::UnitA => unit.map(|unit| Cell::Integer(&unit.a)),
            Field::UnitB => unit.map(|unit| Cell::Integer(&unit.b)),
            Field::UnitDen => unit.map(|unit| Cell::Word(unit.den.into())),
            Field::Power => unit.map(|unit| Cell::count(unit.power)),
            Field::Regulator => self.regulator.as_ref().map(|own| Cell::Numeral(own.to_string())),
            Field::Unit => unit.map(|FieldUnit { a, b, field, den, .. }| Cell::Unit {
                a,
                b,
                radicand: field,
                den: *den,
            }),
            _ => None,
        };
        cell.unwrap_or(Cell::Null)
    }

    fn bytes(&self) -> u64 {
        // Up to eight numbers' worth, at 0.3 digits a bit.
        self.solution
            .as_ref()
            .or(self.plus.as_ref())
            .map_or(0, |solution| solution.x.bits() * 12 / 5)
    }
}

struct UnitColumns {
    /// Whether the least solution is needed, for itself or for another.
    least: bool,
    /// Whether x and y of the chosen solution are printed.
    chosen: bool,
    plus: bool,
    field: bool,
    unit: bool,
    regulator: bool,
    solution: NonZeroU32,
}

impl Question for UnitColumns {
    type Row = UnitRow;

    fn exponent(&self) -> u32 {
        if self.chosen { self.solution.get() } else { 1 }
    }

    fn is_large(&self) -> bool {
        self.least || self.unit
    }

    fn row(&self, root: ContinuedFraction) -> fp_core::Result<(UnitRow, Option<&'static str>)> {
        const UNDECIDED: &str = "the field is undecided, since D could not be factored with proof or \
                                 its field's period is too long; --max-prime and --max-steps raise the effort";
        let (least, mut unit) = match (self.least, self.unit) {
            (true, true) => root.solution_and_unit().map(|(least, unit)| (Some(least), unit))?,
            (true, false) => (Some(root.least_solution()?), None),
            (false, true) => (None, root.field_unit()?),
            (false, false) => (None, None),
        };
        let field = match self.unit {
            true => unit.as_ref().map(|unit| unit.field.clone()),
            false => self.field.then(|| root.field()).flatten().map(|field| field.d().clone()),
        };
        let regulator = self.regulator.then(|| root.regulator()).flatten();
        let later = least.as_ref().filter(|_| self.exponent() > 1);
        let later = later.map(|least| root.later_solution(least, self.solution)).transpose()?;
        let (d, period, norm) = (root.d().clone(), root.period(), root.norm());
        let plus = least.as_ref().filter(|_| self.plus).map(|own| root.solution_of_norm_one(own));
        let (solution, norm) = (
            later.or(least.filter(|_| self.chosen || self.solution.get() == 1)),
            norm.pow(self.solution.get()),
        );
        unit.iter_mut().for_each(|unit| unit.power *= u64::from(self.solution.get()));
        let is_undecided =
            (self.field || self.unit) && field.is_none() || self.regulator && regulator.is_none();
        Ok((
            UnitRow { d, period, norm, solution, plus, field, unit, regulator },
            is_undecided.then_some(UNDECIDED),
        ))
    }
}

impl Request for Unit {
    type Row = UnitRow;

    fn schema(&self) -> Result<Schema> {
        use Field::{D, Norm, Period, PlusX, PlusY, Power, Radicand, UnitA, UnitB, UnitDen, X, Y};
        let with = |unit: &[Field]| {
            [&[D, Period, Norm, X, Y, PlusX, PlusY, Radicand], unit, &[Power]].concat()
        };
        if self.numbers.forms(Form::default()).iter().any(|&form| form != Form::default()) {
            let advice =
                "unit expands sqrt(D), and gives the field's unit whatever its form; give D alone";
            return Err(Error::Malformed(advice.into()));
        }
        let solutions = match self.solution.get() {
            1 => r"least solutions of $x^2-Dy^2=\pm1$ and".into(),
            n => format!(r"{} solution of $x^2-Dy^2=\pm1$, the least", nth(n)),
        };
        let caption = format!(
            r"The {solutions} of $x_+^2-Dy_+^2=1$, and the fundamental unit of the field, of which $x+y\sqrt{{D}}$ is a power."
        );
        Ok(Schema {
            extra: vec![Field::Regulator],
            rows: self.numbers.count(Form::default()) as f64,
            typeset: with(&[Field::Unit]),
            ..Schema::new(&with(&[UnitA, UnitB, UnitDen]), caption)
        })
    }

    fn run<B: Send>(
        &self,
        settings: &Settings,
        prepare: impl Fn(Vec<UnitRow>) -> B + Sync,
        take: impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<Option<Self>> {
        use Field::{PlusX, PlusY, Power, Radicand, UnitA, UnitB, UnitDen, X, Y};
        let wanted = UnitColumns {
            least: settings.wants(&[X, Y, PlusX, PlusY]),
            chosen: settings.wants(&[X, Y]),
            plus: settings.wants(&[PlusX, PlusY]),
            field: settings.wants(&[Radicand]),
            unit: settings.wants(&[Field::Unit, UnitA, UnitB, UnitDen, Power]),
            regulator: settings.wants(&[Field::Regulator]),
            solution: self.solution,
        };
        self.numbers.answer(&wanted, settings, prepare, take)
    }
}
