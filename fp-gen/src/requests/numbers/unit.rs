//! `unit`: the Pell solutions of each D, and the unit of its field.

use super::Numbers;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::present::prose::signs::{EITHER_SIGN, EQUALS, MINUS, SUBSCRIPT_PLUS};
use crate::present::prose::{Letters, Phrase, Span, phrase, solution, tables::FieldWords};
use crate::requests::columns::{Column, column_list};
use crate::requests::pipeline::{
    FieldCells, FieldFacts, FromPipeline, NumberRow, Proof, RootCells, Solutions,
};
use crate::requests::schema::Schema;
use crate::requests::several::variable_cell;
use crate::requests::{Cell, Request, Row, Runner};
use fp_core::{BigInt, FieldUnit, Filter, Form, Pell, Regulator};
use std::num::NonZeroU32;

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
    /// The number of the last solution, if each D is to have a row for every solution from `solution` to that one.
    pub last_solution: Option<NonZeroU32>,
    /// The conditions that a D must meet to have a row. One that is not proved to fail them has one.
    pub filter: Filter,
}

impl Unit {
    /// Returns the request for the least solution for each of `numbers`.
    pub fn new(numbers: Numbers) -> Self {
        Self { numbers, solution: NonZeroU32::MIN, last_solution: None, filter: Filter::default() }
    }
}

/// The Pell solutions and the field's unit for one D. A value that no chosen column needs may be
/// `None`, but every row has the period, so √d is always expanded.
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
    /// factored with proof.
    pub field: Option<BigInt>,
    /// The fundamental unit of Q(√d), with the `power` of it that is `solution`. It is also `None`
    /// where the field is undecided.
    pub unit: Option<FieldUnit>,
    /// The regulator of Q(√d), which is the logarithm of its fundamental unit. It is also `None`
    /// where the field is undecided.
    pub regulator: Option<Regulator>,
    /// The class number h of Q(√d). It is also `None` where the field is undecided, or above
    /// [`Limits::field`](fp_core::Limits::field).
    pub class_number: Option<u64>,
    /// The number of the row's `solution`, counted from 1 at the least.
    pub solution_number: u32,
    /// The name and the value of each variable, if d is the value of a formula.
    pub variables: Vec<(String, BigInt)>,
    proof: Proof,
}

impl Row for UnitRow {
    fn columns() -> &'static [Column] {
        column_list! {
            D: Always; Period: Always; Norm: Always; X: Always; Y: Always; PlusX: Always; PlusY: Always;
        }
    }

    fn cell(&self, field: Field) -> Cell<'_> {
        if let Field::Variable(variable) = field {
            return variable_cell(&self.variables, variable).into();
        }
        RootCells {
            d: Some(&self.d),
            period: Some(self.period),
            number: self.solution_number,
            solution: self.solution.as_ref(),
            plus: self.plus.as_ref(),
            proof: self.proof,
            field: FieldCells {
                field: self.field.as_ref(),
                unit: self.unit.as_ref(),
                regulator: self.regulator.as_ref(),
                class_number: self.class_number,
            },
            ..RootCells::default()
        }
        .cell(field)
    }

    fn unproved(&self) -> Option<Field> {
        self.proof.unproved()
    }
}

impl FromPipeline for UnitRow {
    fn holds(field: Field) -> bool {
        Self::columns().iter().chain(FieldCells::COLUMNS).any(|column| column.field == field)
    }

    fn finished(mut row: NumberRow) -> Self {
        let variables = row.take_variables();
        let root = row.facts.root.expect("a typed row has its period");
        let FieldFacts { field, unit, regulator, class_number } = row.facts.field;
        Self {
            d: row.d,
            period: root.period(),
            norm: root.norm().pow(row.number),
            solution: row.facts.solution,
            plus: row.facts.plus,
            field,
            unit,
            regulator,
            class_number,
            solution_number: row.number,
            variables,
            proof: row.proof,
        }
    }
}

/// Returns the caption of a table with the columns `fields`, for the D that `described` names.
fn caption(described: Phrase, solutions: Solutions, fields: &[Field], letters: &Letters) -> Phrase {
    use Field::{PlusX, PlusY, Power, X, Y};
    let has = |wanted: &[Field]| wanted.iter().any(|field| fields.contains(field));
    let [x_squared, y_squared] = ['x', 'y'].map(|usual| {
        phrase![letters.letter(usual), SUBSCRIPT_PLUS, Span::Exponent(Phrase::number(2))]
    });
    let plus_equation =
        phrase![x_squared, MINUS, letters.f(), y_squared, EQUALS, Phrase::number(1)];
    let which = match solutions.last {
        Some(_) => solution::several(letters.pell_side(), 1, solutions.numbers()),
        None => solution::numbered(
            solutions.first.get(),
            phrase![letters.pell_side(), EQUALS, EITHER_SIGN, Phrase::number(1)],
        ),
    };
    let power = has(&[Power])
        .then(|| phrase![", of which ", letters.unit(Form::Sqrt), " is the given power"]);
    let FieldWords { radicand, facts } = FieldWords::of(fields, power.is_some(), letters);
    let contents = [
        has(&[X, Y, Power]).then_some(which),
        has(&[PlusX, PlusY]).then(|| match has(&[X, Y, Power]) {
            true => phrase!["the least one of ", plus_equation],
            false => solution::numbered(1, plus_equation),
        }),
        radicand,
        facts.map(|facts| phrase![facts, power]),
    ];
    match Phrase::listed(contents.into_iter().flatten(), "and") {
        contents if contents.is_empty() => {
            phrase!["The expansion of ", letters.root(Form::Sqrt), " for each ", described, "."]
        }
        contents => phrase!["For each ", described, ", ", contents, "."],
    }
}

impl Request for Unit {
    type Row = UnitRow;

    fn runner(&self) -> Result<Runner<'_>> {
        if self.numbers.forms(Form::default()).iter().any(|&form| form != Form::default()) {
            let advice =
                "unit expands sqrt(D), and gives the field's unit whatever its form; give D alone";
            return Err(Error::Malformed(advice.into()));
        }
        let described = self.numbers.described(&self.filter, Form::default());
        let solutions = Solutions { first: self.solution, last: self.last_solution };
        let schema = Schema::captioned::<UnitRow>(move |printed| {
            caption(described(printed.letters), solutions, printed.fields, printed.letters)
        });
        let schema = solutions.add_column(schema.with_columns(FieldCells::COLUMNS))?;
        let schema = self.numbers.complete(schema, &self.filter, Form::default());
        let schema = Schema { rows: schema.rows * f64::from(solutions.count()), ..schema };
        let wanted = (Form::default(), &self.filter, solutions);
        Ok(Runner::new(schema, move |run, take| self.numbers.answer::<UnitRow>(wanted, run, take)))
    }
}
