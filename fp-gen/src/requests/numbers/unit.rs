//! `unit`: the Pell solutions of each D, and the unit of its field.

use super::{Numbers, Question};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::present::prose::phrase;
use crate::present::prose::signs::{EITHER_ONE, EQUALS, PELL_FORM, PELL_UNIT, PLUS_PELL_EQUATION};
use crate::present::prose::solution::nth;
use crate::requests::batch::Batch;
use crate::requests::columns::{Need, columns};
use crate::requests::schema::Schema;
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
    columns! { row;
        D: Always => Cell::Integer(&row.d);
        Period: Always => Cell::count(row.period);
        Norm: Always => Cell::count(row.norm);
        X: Always, Solution => row.solution.as_ref().map(|solution| Cell::Integer(&solution.x));
        Y: Always, Solution => row.solution.as_ref().map(|solution| Cell::Integer(&solution.y));
        PlusX: Always, PlusSolution => row.plus.as_ref().map(|plus| Cell::Integer(&plus.x));
        PlusY: Always, PlusSolution => row.plus.as_ref().map(|plus| Cell::Integer(&plus.y));
        Radicand: Always, Radicand => row.field.as_ref().map(Cell::Integer);
        Unit: OnlyInLatex, Unit => row.unit.as_ref().map(Cell::Unit);
        UnitA: OutsideLatex, Unit => row.unit.as_ref().map(|unit| Cell::Integer(&unit.a));
        UnitB: OutsideLatex, Unit => row.unit.as_ref().map(|unit| Cell::Integer(&unit.b));
        UnitDen: OutsideLatex, Unit => row.unit.as_ref().map(|unit| Cell::Word(unit.den.into()));
        Power: Always, Unit => row.unit.as_ref().map(|unit| Cell::count(unit.power));
        Regulator: OnRequest, Regulator => row.regulator.as_ref().map(|regulator| Cell::Numeral(regulator.to_string()));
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
        if self.numbers.forms(Form::default()).iter().any(|&form| form != Form::default()) {
            let advice =
                "unit expands sqrt(D), and gives the field's unit whatever its form; give D alone";
            return Err(Error::Malformed(advice.into()));
        }
        let equation = phrase![PELL_FORM, EQUALS, EITHER_ONE];
        let solutions = match self.solution.get() {
            1 => phrase!["The least solutions of ", equation, " and"],
            n => phrase![format!("The {} solution of ", nth(n)), equation, ", the least"],
        };
        let unit =
            phrase!["the fundamental unit of the field, of which ", PELL_UNIT, " is a power"];
        let caption = phrase![solutions, " of ", PLUS_PELL_EQUATION, ", and ", unit, "."];
        Ok(Schema {
            rows: self.numbers.count(Form::default()) as f64,
            ..Schema::of::<UnitRow>(caption)
        })
    }

    fn run<B: Send>(
        &self,
        settings: &Settings,
        prepare: impl Fn(Vec<UnitRow>) -> B + Sync,
        take: impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<Option<Self>> {
        let needs = |need: Need| settings.needs::<UnitRow>(need);
        let wanted = UnitColumns {
            least: needs(Need::Solution) || needs(Need::PlusSolution),
            chosen: needs(Need::Solution),
            plus: needs(Need::PlusSolution),
            field: needs(Need::Radicand),
            unit: needs(Need::Unit),
            regulator: needs(Need::Regulator),
            solution: self.solution,
        };
        self.numbers.answer(&wanted, settings, prepare, take)
    }
}
