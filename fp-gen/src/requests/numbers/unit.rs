//! `unit`: the Pell solutions of each D, and the unit of its field.

use super::Numbers;
use super::answer::{Answer, Kept, Question, Room, Unanswered};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::present::prose::signs::{EITHER_SIGN, EQUALS, MINUS, SUBSCRIPT_PLUS};
use crate::present::prose::{Letters, Phrase, Span, phrase, solution, tables::FieldWords};
use crate::requests::batch::Batch;
use crate::requests::columns::{Need, columns};
use crate::requests::field_facts::{
    FieldAnswer, FieldCells, FieldFacts, FieldQuestion, why_undecided,
};
use crate::requests::proof::Proof;
use crate::requests::schema::Schema;
use crate::requests::several::variable_cell;
use crate::requests::solutions::Solutions;
use crate::requests::{Cell, Request, Row, Settings};
use fp_core::{BigInt, FieldUnit, Filter, Form, Pell, Regulator};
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

    /// Returns the request for the columns of this one that do not need the period of D.
    #[cfg(feature = "cli")]
    pub(crate) fn without_periods(&self) -> super::Radicands<'_> {
        let (Self { numbers, filter, .. }, solutions) = (self, self.solutions());
        super::Radicands { numbers, form: Form::default(), filter, solutions }
    }

    fn solutions(&self) -> Solutions {
        Solutions { first: self.solution, last: self.last_solution }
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
    columns! { row;
        D: Always => Cell::Integer(&row.d);
        Solution: ByRequest => Cell::Word(row.solution_number.into());
        Period: Always => Cell::count(row.period);
        Norm: Always => Cell::count(row.norm);
        X: Always, Solution => row.solution.as_ref().map(|solution| Cell::Integer(&solution.x));
        Y: Always, Solution => row.solution.as_ref().map(|solution| Cell::Integer(&solution.y));
        PlusX: Always, PlusSolution => row.plus.as_ref().map(|plus| Cell::Integer(&plus.x));
        PlusY: Always, PlusSolution => row.plus.as_ref().map(|plus| Cell::Integer(&plus.y));
        Squarefree: ByRequest => row.proof.cell(Field::Squarefree);
        Prime: ByRequest => row.proof.cell(Field::Prime);
        @variable variable => variable_cell(&row.variables, variable);
        @other field => FieldCells {
            field: row.field.as_ref(),
            unit: row.unit.as_ref(),
            regulator: row.regulator.as_ref(),
            class_number: row.class_number,
        }.cell(field);
    }

    fn unproved(&self) -> Option<Field> {
        self.proof.unproved()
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
struct UnitQuestion<'a> {
    filter: &'a Filter,
    /// Whether x and y of the chosen solutions are printed.
    chosen: bool,
    /// Whether the least solution of x² − D·y² = +1 is printed.
    plus: bool,
    field: FieldQuestion,
    solutions: Solutions,
}

impl Question for UnitQuestion<'_> {
    type Row = UnitRow;

    fn filter(&self) -> &Filter {
        self.filter
    }

    fn answer(&self, kept: &Kept, room: &mut Room) -> Result<Answer<UnitRow>, Unanswered> {
        let (count, exponent) =
            (self.solutions.count(), if self.chosen { self.solutions.greatest().get() } else { 1 });
        let answer_bits = |solution_bits: u64| {
            let row_bits =
                solution_bits.saturating_mul(exponent.into()).saturating_add(Room::ROW_BITS);
            row_bits.saturating_mul(count.into())
        };
        let grows = self.chosen || self.plus || self.field.unit || count > 1;
        let root = room.root(kept.form, &kept.d, grows.then_some(answer_bits))?;
        let (variables, proof) = (kept.variables.clone(), kept.proof);
        if proof.is_squarefree() {
            root.record_squarefree();
        }
        let (least, unit) = match (self.chosen || self.plus, self.field.unit) {
            (true, true) => root.solution_and_unit().map(|(least, unit)| (Some(least), unit))?,
            (true, false) => (Some(root.least_solution()?), None),
            (false, true) => (None, root.field_unit()?),
            (false, false) => (None, None),
        };
        let (chosen, last) = (self.chosen, self.solutions.greatest());
        // The last solution is the largest, so if it is within the limits, all are.
        let last_solution = least.as_ref().filter(|_| chosen && last.get() > 1);
        let last_solution =
            last_solution.map(|least| root.later_solution(least, last)).transpose()?;
        let plus =
            least.as_ref().filter(|_| self.plus).map(|least| root.solution_of_norm_one(least));
        let FieldAnswer { facts, is_undecided, note: remark } =
            self.field.answer_for_root(&root, unit);
        let (d, period, least_norm) = (root.d().clone(), root.period(), root.norm());
        let row = move |number: u32, solution: Option<Pell>, shared: SharedParts| {
            let FieldFacts { field, unit, regulator, class_number } =
                shared.facts.for_solution(number);
            let SharedParts { d, plus, variables, .. } = shared;
            let (norm, solution_number) = (least_norm.pow(number), number);
            UnitRow {
                d,
                period,
                norm,
                solution,
                plus,
                field,
                unit,
                regulator,
                class_number,
                solution_number,
                variables,
                proof,
            }
        };
        let (shared, numbers) =
            (SharedParts { d, plus, facts, variables }, self.solutions.first.get()..last.get());
        let earlier_rows = (!numbers.is_empty()).then(|| {
            let (shared, least) = (shared.clone(), least.clone().filter(|_| chosen));
            numbers.filter_map(NonZeroU32::new).map(move |number| {
                let solution =
                    least.as_ref().and_then(|least| root.later_solution(least, number).ok());
                row(number.get(), solution, shared.clone())
            })
        });
        let last_row = row(last.get(), last_solution.or(least.filter(|_| last.get() == 1)), shared);
        let rows = Box::new(earlier_rows.into_iter().flatten().chain([last_row]));
        Ok(Answer { rows, note: is_undecided.then(why_undecided), remark })
    }
}

/// The parts of a row that are the same for every solution of one D.
#[derive(Clone)]
struct SharedParts {
    d: BigInt,
    plus: Option<Pell>,
    /// The facts about the field, with the power of its unit that is the least solution.
    facts: FieldFacts,
    variables: Vec<(String, BigInt)>,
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

    fn schema(&self) -> Result<Schema> {
        if self.numbers.forms(Form::default()).iter().any(|&form| form != Form::default()) {
            let advice =
                "unit expands sqrt(D), and gives the field's unit whatever its form; give D alone";
            return Err(Error::Malformed(advice.into()));
        }
        let described = self.numbers.described(&self.filter, Form::default());
        let solutions = self.solutions();
        let schema = Schema::captioned::<UnitRow>(move |printed| {
            caption(described(printed.letters), solutions, printed.fields, printed.letters)
        });
        let schema = solutions.add_column(schema.with_columns(FieldCells::COLUMNS))?;
        let schema = self.numbers.complete(schema, &self.filter, Form::default());
        Ok(Schema { rows: schema.rows * f64::from(solutions.count()), ..schema })
    }

    fn run<B: Send>(
        &self,
        settings: &Settings,
        prepare: impl Fn(Vec<UnitRow>) -> B + Sync,
        take: impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        let needs = |need: Need| settings.needs::<UnitRow>(need);
        let question = UnitQuestion {
            filter: &self.filter,
            chosen: needs(Need::Solution),
            plus: needs(Need::PlusSolution),
            field: FieldQuestion::of(&settings.fields, settings),
            solutions: self.solutions(),
        };
        self.numbers.answer(&question, settings, prepare, take)
    }
}
