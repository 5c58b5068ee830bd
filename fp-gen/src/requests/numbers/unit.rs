//! `unit`: the Pell solutions of each D, and the unit of its field.

use super::Numbers;
use super::given::Reading;
use crate::error::{Error, Result, message, named};
use crate::field::Field;
use crate::present::prose::signs::{EITHER_SIGN, EQUALS};
use crate::present::prose::{
    Phrase, phrase, solution,
    tables::{FieldWords, Rows, are_only_numbers, counted},
};
use crate::requests::columns::{Column, column_list};
use crate::requests::pipeline::{
    FieldCells, FieldFacts, FromPipeline, Invariants, NumberRow, Proof, RootCells, Solutions,
};
use crate::requests::schema::{Printed, Schema};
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
    /// Whether each number is a discriminant Δ. The solutions are then those of x² − Δ·y² = ±4, and the
    /// unit, the regulator and the class numbers are those of the order of discriminant Δ.
    pub discriminant: bool,
    /// With [`Form::Omega`], each number is a discriminant that is 1 modulo 4.
    pub form: Form,
}

impl Unit {
    /// Returns the request for the least solution for each of `numbers`.
    pub fn new(numbers: Numbers) -> Self {
        Self {
            numbers,
            solution: NonZeroU32::MIN,
            last_solution: None,
            filter: Filter::default(),
            discriminant: false,
            form: Form::Sqrt,
        }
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
    /// The discriminant, the conductor, the unit's norm and the narrow class number, if a chosen column
    /// needs one of them.
    pub invariants: Option<Box<Invariants>>,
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
                invariants: self.invariants.as_deref(),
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
        let FieldFacts { field, unit, regulator, class_number, invariants } = row.facts.field;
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
            invariants,
            solution_number: row.number,
            variables,
            proof: row.proof,
        }
    }
}

/// Returns the caption of the table that is `printed`, for the D that `described` names.
fn caption(
    described: Phrase,
    solutions: Solutions,
    rows: Rows,
    &Printed { fields, letters, .. }: &Printed,
) -> Phrase {
    use Field::{Power, X, Y};
    if let Some(counted) = counted(fields, described.clone(), rows.is_range) {
        return phrase![
            counted,
            (solutions.greatest().get() == 1).then(|| rows.contents(fields, letters))
        ];
    }
    let has_solution = [X, Y, Power].iter().any(|field| fields.contains(field));
    let constant = rows.form.pell_constant(1);
    let which = match solutions.last {
        Some(_) => solution::several(letters.pell_side(), constant, solutions.numbers()),
        None => solution::numbered(
            solutions.first.get(),
            phrase![letters.pell_side(), EQUALS, EITHER_SIGN, Phrase::number(constant)],
        ),
    };
    let power = fields
        .contains(&Power)
        .then(|| phrase![", of which ", letters.unit(rows.form), " is the given power"]);
    let FieldWords { names, facts } = FieldWords::of(fields, power.is_some(), rows, letters);
    let of_solutions =
        [has_solution.then_some(which), rows.plus_solution(fields, has_solution, letters)];
    let contents =
        of_solutions.into_iter().chain(names).chain([facts.map(|facts| phrase![facts, power])]);
    match Phrase::listed(contents.flatten(), "and") {
        _ if are_only_numbers(fields) => phrase!["Each ", described, "."],
        contents if contents.is_empty() => {
            phrase!["The expansion of ", rows.root(letters), " for each ", described, "."]
        }
        contents => phrase!["For each ", described, ", ", contents, "."],
    }
}

impl Request for Unit {
    type Row = UnitRow;

    fn runner(&self) -> Result<Runner<'_>> {
        let reading =
            Reading { form: self.form, is_of_order: self.discriminant || self.form == Form::Omega };
        self.numbers.require_readable(reading)?;
        if self.numbers.forms(self.form).iter().any(|&form| form != self.form) {
            return Err(Error::malformed(message![
                "unit expands sqrt(D), and gives the field's unit whatever its form; give D alone, or add ",
                named("--omega", "Unit::form"),
                " for the order of (1 + sqrt(D))/2"
            ]));
        }
        let described = self.numbers.described(&self.filter, reading);
        let solutions = Solutions { first: self.solution, last: self.last_solution };
        let rows = Rows {
            is_range: solutions.last.is_some(),
            ..Rows::least(self.form, reading.is_of_order)
        };
        let schema = Schema::captioned::<UnitRow>(move |printed| {
            caption(described(printed), solutions, rows, printed)
        });
        let schema = solutions.add_column(schema.with_columns(FieldCells::COLUMNS))?;
        let schema = self.numbers.complete(schema, &self.filter, reading, &[]);
        let schema = Schema { rows: schema.rows * f64::from(solutions.count()), ..schema };
        let wanted = (reading, &self.filter, solutions);
        Ok(Runner::new(schema, move |run, take| self.numbers.answer::<UnitRow>(wanted, run, take)))
    }
}
