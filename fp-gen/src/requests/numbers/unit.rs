//! `unit`: the Pell solutions of each D, and the unit of its field.

use super::{Answer, Numbers, Question};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::present::prose::signs::{EITHER_SIGN, EQUALS, PELL_FORM, PLUS_PELL_EQUATION};
use crate::present::prose::{Letters, Phrase, phrase, solution};
use crate::requests::batch::Batch;
use crate::requests::columns::{Need, columns};
use crate::requests::schema::Schema;
use crate::requests::{Cell, Request, Row, Settings};
use fp_core::{BigInt, ContinuedFraction, FieldUnit, Form, Pell, Regulator};
use std::num::NonZeroU32;
use std::ops::ControlFlow;

/// The request for the solutions of Pell's equation for each D, and for the fundamental unit of
/// Q(√D), as `fp-gen unit` prints them.
///
/// ```
/// use fp_gen::Limits;
/// use fp_gen::requests::{Numbers, Request, Unit};
///
/// let rows = Unit::new(Numbers::parse(["61"], Limits::default())?).rows()?;
/// assert_eq!(rows[0].plus.as_ref().unwrap().x.to_string(), "1766319049");
/// let unit = rows[0].unit.as_ref().unwrap();
/// assert_eq!(format!("({} + {}√61)/{}", unit.a, unit.b, unit.den), "(39 + 5√61)/2");
/// # Ok::<(), fp_gen::Error>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Unit {
    /// The D to solve Pell's equation for.
    pub numbers: Numbers,
    /// Which solution of x² − d·y² = ±1 a row has. The least is number 1.
    pub solution: NonZeroU32,
}

impl Unit {
    /// Returns the request for the least solution for each of `numbers`.
    pub fn new(numbers: Numbers) -> Self {
        Self { numbers, solution: NonZeroU32::MIN }
    }
}

/// The Pell solutions and the field's unit for one D. A value that no chosen column needs may be
/// `None`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct UnitRow {
    /// The number D.
    pub d: BigInt,
    /// The period of the continued fraction of √d.
    pub period: usize,
    /// The value, 1 or −1, of x² − d·y² for the solution that was asked for.
    pub norm: i8,
    /// The solution of x² − d·y² = ±1 that was asked for.
    pub solution: Option<Pell>,
    /// The least solution of x² − d·y² = 1.
    pub plus: Option<Pell>,
    /// The squarefree part of d. It is also `None` where it is undecided, because d could not be
    /// factored with proof or its field's period is too long.
    pub field: Option<BigInt>,
    /// The fundamental unit of Q(√d), with the `power` of it that is `solution`. It is also `None`
    /// where the field is undecided.
    pub unit: Option<FieldUnit>,
    /// The regulator of Q(√d), which is the logarithm of its fundamental unit. It is also `None`
    /// where the field is undecided.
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

/// What `unit` must compute for each D, given the chosen columns.
struct UnitQuestion {
    /// Whether the least solution is needed, for itself or to compute another.
    least: bool,
    /// Whether x and y of the chosen solution are printed.
    chosen: bool,
    /// Whether the least solution of x² − D·y² = +1 is printed.
    plus: bool,
    /// Whether the squarefree part of D is printed.
    field: bool,
    /// Whether the fundamental unit of Q(√D) is needed.
    unit: bool,
    /// Whether the regulator of Q(√D) is printed.
    regulator: bool,
    /// The significant digits that the regulator prints with.
    digits: u8,
    /// The number of the chosen solution. The least is number 1.
    solution: NonZeroU32,
}

impl Question for UnitQuestion {
    type Row = UnitRow;

    fn exponent(&self) -> u32 {
        if self.chosen { self.solution.get() } else { 1 }
    }

    fn is_large(&self) -> bool {
        self.least || self.unit
    }

    fn answer(&self, root: ContinuedFraction) -> fp_core::Result<Answer<UnitRow>> {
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
        let regulator =
            self.regulator.then(|| Some(root.regulator()?.with_digits(self.digits))).flatten();
        let later = least.as_ref().filter(|_| self.exponent() > 1);
        let later = later.map(|least| root.later_solution(least, self.solution)).transpose()?;
        let plus =
            least.as_ref().filter(|_| self.plus).map(|least| root.solution_of_norm_one(least));
        let solution = later.or(least.filter(|_| self.chosen || self.solution.get() == 1));
        let norm = root.norm().pow(self.solution.get());
        if let Some(unit) = &mut unit {
            unit.power *= u64::from(self.solution.get());
        }
        let lacks_field = (self.field || self.unit) && field.is_none();
        let lacks_regulator = self.regulator && regulator.is_none();
        let (d, period) = (root.d().clone(), root.period());
        Ok(Answer {
            row: UnitRow { d, period, norm, solution, plus, field, unit, regulator },
            note: (lacks_field || lacks_regulator).then_some(UNDECIDED),
        })
    }
}

/// Returns the caption of a table with the columns `fields`, whose x and y are solution `number`.
fn caption(number: u32, fields: &[Field]) -> Phrase {
    use Field::{PlusX, PlusY, Power, Radicand, Regulator, Unit, X, Y};
    let has = |wanted: &[Field]| wanted.iter().any(|field| fields.contains(field));
    let letters = Letters::of_numbers(&Default::default());
    let either_sign = phrase![PELL_FORM, EQUALS, EITHER_SIGN, Phrase::number(1)];
    let unit = if has(&[Regulator]) {
        "the fundamental unit and regulator of "
    } else {
        "the fundamental unit of "
    };
    let unit = if has(&[Unit, Power]) { unit } else { "the regulator of " };
    let power = has(&[Power])
        .then(|| phrase![", of which ", letters.unit(Form::Sqrt), " is the given power"]);
    let contents = [
        has(&[X, Y, Power]).then(|| solution::numbered(number, either_sign)),
        has(&[PlusX, PlusY]).then(|| phrase!["the least one of ", PLUS_PELL_EQUATION]),
        has(&[Radicand])
            .then(|| phrase!["the squarefree part of ", letters.f(), " that names its field"]),
        has(&[Unit, Power, Regulator]).then(|| phrase![unit, letters.field(), power]),
    ];
    match Phrase::listed(contents.into_iter().flatten(), "and") {
        contents if contents.is_empty() => {
            phrase!["The expansion of each ", letters.root(Form::Sqrt), "."]
        }
        contents => phrase!["For each ", letters.f(), ", ", contents, "."],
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
        let number = self.solution.get();
        Ok(Schema {
            rows: self.numbers.count(Form::default()) as f64,
            ..Schema::captioned::<UnitRow>(move |fields| caption(number, fields))
        })
    }

    fn run<B: Send>(
        &self,
        settings: &Settings,
        prepare: impl Fn(Vec<UnitRow>) -> B + Sync,
        take: impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<Option<Self>> {
        let needs = |need: Need| settings.needs::<UnitRow>(need);
        let question = UnitQuestion {
            least: needs(Need::Solution) || needs(Need::PlusSolution),
            chosen: needs(Need::Solution),
            plus: needs(Need::PlusSolution),
            field: needs(Need::Radicand),
            unit: needs(Need::Unit),
            regulator: needs(Need::Regulator),
            digits: settings.digits,
            solution: self.solution,
        };
        self.numbers.answer(&question, settings, prepare, take)
    }
}
