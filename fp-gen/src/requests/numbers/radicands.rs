//! The columns of `classify` and `unit` that do not need the period of D.

use super::Numbers;
use super::answer::{Answer, Kept, Question, Room, Unanswered};
use crate::error::Result;
use crate::field::Field;
use crate::requests::batch::Batch;
use crate::requests::columns::columns;
use crate::requests::field_facts::{
    FieldAnswer, FieldCells, FieldFacts, FieldQuestion, why_undecided,
};
use crate::requests::proof::Proof;
use crate::requests::schema::Schema;
use crate::requests::several::variable_cell;
use crate::requests::solutions::Solutions;
use crate::requests::{Cell, Request, Row, Settings};
use fp_core::internal::{QuadraticField, floor_of_root};
use fp_core::{BigInt, Filter, Form};
use std::ops::ControlFlow;

/// The request for each D and the facts about its field, which never walks the period of D.
///
/// The rows of [`Classify`](super::Classify) and [`Unit`](super::Unit) always have that period. So
/// the command line runs this request in their place if it [has](Self::has) all the columns that
/// are chosen.
pub(crate) struct Radicands<'a> {
    pub(super) numbers: &'a Numbers,
    /// Whether √D or (1 + √D)/2 must have a period, for each D that is not typed under a root.
    pub(super) form: Form,
    pub(super) filter: &'a Filter,
    /// Each D has a row for each of these solutions.
    pub(super) solutions: Solutions,
}

impl Radicands<'_> {
    /// Returns whether the rows have the column `field`.
    pub fn has(field: Field) -> bool {
        let mut columns = RadicandRow::columns().iter().chain(FieldCells::COLUMNS);
        // The power of the unit is that of the solution for D, which needs its period.
        matches!(field, Field::Variable(_))
            || field != Field::Power && columns.any(|column| column.field == field)
    }
}

/// One D, with the facts about its field.
#[derive(Clone)]
pub(crate) struct RadicandRow {
    d: BigInt,
    a0: BigInt,
    solution_number: u32,
    facts: FieldFacts,
    variables: Vec<(String, BigInt)>,
    proof: Proof,
}

impl Row for RadicandRow {
    columns! { row;
        D: Always => Cell::Integer(&row.d);
        A0: Always => Cell::Integer(&row.a0);
        Solution: ByRequest => Cell::Word(row.solution_number.into());
        Squarefree: ByRequest => row.proof.cell(Field::Squarefree);
        Prime: ByRequest => row.proof.cell(Field::Prime);
        @variable variable => variable_cell(&row.variables, variable);
        @other field => row.facts.cells().cell(field);
    }

    fn unproved(&self) -> Option<Field> {
        self.proof.unproved()
    }

    fn bytes(&self) -> u64 {
        // Up to four numbers' worth, at 0.3 digits a bit.
        self.facts.unit.as_ref().map_or(0, |unit| unit.a.bits() * 6 / 5)
    }
}

/// What must be computed for each D of a [`Radicands`] request, given the chosen columns.
struct RadicandQuestion<'a> {
    request: &'a Radicands<'a>,
    field: FieldQuestion,
}

impl Question for RadicandQuestion<'_> {
    type Row = RadicandRow;

    fn form(&self) -> Form {
        self.request.form
    }

    fn filter(&self) -> &Filter {
        self.request.filter
    }

    fn answer(&self, kept: &Kept, room: &mut Room) -> Result<Answer<RadicandRow>, Unanswered> {
        let (Kept { d, proof, .. }, solutions) = (kept, self.request.solutions);
        let a0 =
            (floor_of_root(kept.form, d)? + kept.form.closing_parity()) / kept.form.denominator();
        room.take(Room::ROW_BITS * u64::from(solutions.count()))?;
        let field = (!self.field.is_empty())
            .then(|| QuadraticField::of(d, proof.is_squarefree(), room.limits))
            .flatten();
        let (mut root, mut unit) = (None, None);
        if let Some(field) = field.as_ref().filter(|_| self.field.unit) {
            let answer_bits = |bits: u64| bits.saturating_mul(solutions.count().into());
            match room.root(Form::Sqrt, &field.radicand, Some(answer_bits)) {
                // The period of a proper divisor of D leaves the field undecided, as it does in
                // other tables.
                Err(Unanswered::Failure(_)) if *field.radicand != *d => {}
                outcome => {
                    let root = root.insert(outcome?);
                    root.record_squarefree();
                    unit = root.field_unit()?;
                }
            }
        }
        let FieldAnswer { facts, is_undecided, note: remark } = match &root {
            Some(root) => self.field.answer(d, QuadraticField::of_fraction(root), unit),
            None => self.field.answer(d, field, unit),
        };
        let variables = kept.variables.clone();
        let row =
            RadicandRow { d: d.clone(), a0, solution_number: 1, facts, variables, proof: *proof };
        let rows = std::iter::repeat_n(row, solutions.count() as usize).zip(solutions.numbers());
        let rows = rows.map(|(row, solution_number)| RadicandRow { solution_number, ..row });
        Ok(Answer { rows: Box::new(rows), note: is_undecided.then(why_undecided), remark })
    }
}

impl Request for Radicands<'_> {
    type Row = RadicandRow;

    fn schema(&self) -> Result<Schema> {
        Ok(Schema::of::<RadicandRow>(""))
    }

    fn run<B: Send>(
        &self,
        settings: &Settings,
        prepare: impl Fn(Vec<RadicandRow>) -> B + Sync,
        take: impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        let field = FieldQuestion::of(&settings.fields, settings);
        self.numbers.answer(&RadicandQuestion { request: self, field }, settings, prepare, take)
    }
}
