//! What must be computed of each D, given the chosen columns, and the rows that come of it.

use super::field::{FieldAnswer, FieldQuestion};
use super::room::{Room, Unanswered};
use super::row::{Facts, NumberRow, Origin, RootCells};
use super::{FieldCells, FromPipeline, Solutions};
use crate::field::Field;
use crate::requests::batch::Run;
use crate::requests::columns::{Column, Need};
use fp_core::internal::{Message, QuadraticField, floor_of_root};
use fp_core::{BigInt, ContinuedFraction, Form, Pell};
use std::borrow::Cow;
use std::num::NonZeroU32;
use std::ops::ControlFlow;

/// What must be computed of each D.
#[derive(Clone, Copy, Debug)]
pub(in crate::requests) struct Question {
    /// Whether the period of D must be walked.
    period: bool,
    /// Whether the parities of the quotients are needed.
    parity: bool,
    /// Whether k and t0 are needed.
    place: bool,
    /// Whether the quotients or the values of t1, t2, … are printed.
    lists: bool,
    /// Whether x and y of the chosen solutions are printed.
    chosen: bool,
    /// Whether the least solution of norm 1 is printed.
    plus: bool,
    /// Whether it is printed that D is proved to pass the filter.
    proof: bool,
    /// Whether the norm of the solution is printed beside the unit, without the unit's own norm.
    pub(super) has_norm_beside_unit: bool,
    pub(super) field: FieldQuestion,
    /// Each D has a row for each of these solutions.
    pub(super) solutions: Solutions,
}

/// The part of the answer to a [`Question`] for one D that is not in the row of D.
#[derive(Default)]
pub(super) struct Answer {
    /// The least solution, if rows before the last need it.
    least: Option<Pell>,
    solutions: Solutions,
    /// Why some of the cells are null, if they are.
    pub undecided: Option<Message>,
    /// Why the class number is missing, if it is missing for another reason.
    pub no_class_number: Option<Message>,
    /// The numbers of the solutions that have a row, or `None` if they all do.
    pub numbers: Option<Vec<u32>>,
    /// Whether each x is doubled, as it is for the discriminant 4·D.
    doubles_x: bool,
}

/// Returns `solution` with its x doubled, if `is_doubled` says so.
fn doubled(mut solution: Pell, is_doubled: bool) -> Pell {
    solution.x <<= u8::from(is_doubled);
    solution
}

impl Question {
    /// Returns the question that answers the columns `fields` for these `solutions`. A regulator
    /// prints with so many `digits`. If it `is_of_order`, each number is a discriminant.
    fn new(fields: &[Field], solutions: Solutions, digits: u8, is_of_order: bool) -> Self {
        let tables = [RootCells::COLUMNS, FieldCells::COLUMNS];
        let needs = |need: Need| tables.iter().any(|table| Column::any_needs(table, fields, need));
        Self {
            // The unit of an order is its least solution.
            period: needs(Need::Period) || is_of_order && needs(Need::Unit),
            parity: needs(Need::Parity),
            place: needs(Need::Place),
            lists: needs(Need::List),
            chosen: needs(Need::Solution),
            plus: needs(Need::PlusSolution),
            proof: needs(Need::Proof),
            has_norm_beside_unit: false,
            field: FieldQuestion::new(&needs, digits, is_of_order),
            solutions,
        }
    }

    /// Returns the question for the columns `fields` in a `run` whose typed rows are of the type `R`.
    /// A typed row gets only the columns that it can hold. It has the power of its unit, which needs
    /// the period. `is_of_order` is `None` for a source that lists its own rows. Otherwise it says whether
    /// each number is a discriminant, and every typed row has the period.
    pub fn for_run<R: FromPipeline>(
        run: &Run,
        mut fields: Vec<Field>,
        solutions: Solutions,
        is_of_order: Option<bool>,
    ) -> Self {
        let (is_typed, printed) = (run.encoder.is_none(), run.settings.named_fields());
        fields.retain(|&field| !is_typed || R::holds(field));
        let mut question =
            Self::new(&fields, solutions, run.settings.digits, is_of_order == Some(true));
        question.period |= is_typed && (is_of_order.is_some() || question.field.unit);
        question.has_norm_beside_unit = printed.contains(&Field::Norm)
            && printed.iter().any(|field| field.is_of_unit())
            && !printed.contains(&Field::UnitNorm);
        question
    }

    /// Returns the question for other columns `fields` and other `solutions` of the same numbers.
    pub(super) fn for_other(&self, fields: &[Field], solutions: Solutions) -> Self {
        Self::new(fields, solutions, self.field.digits, self.field.is_of_order)
    }

    /// Returns the number under the root of `row`, which is a quarter of an even discriminant.
    fn radicand<'a>(&self, row: &'a NumberRow) -> Cow<'a, BigInt> {
        if self.is_quartered(row) { Cow::Owned(&row.d >> 2) } else { Cow::Borrowed(&row.d) }
    }

    /// Whether the number of `row` is the discriminant 4·D of its root √D.
    fn is_quartered(&self, row: &NumberRow) -> bool {
        self.field.is_of_order && row.form == Form::Sqrt
    }

    /// Returns whether a listed row is complete as its source made it.
    pub(super) fn is_empty(&self) -> bool {
        !self.period && !self.proof && self.field.is_empty() && self.solutions.last.is_none()
    }

    /// Answers the question for the D of `row`, within `room`. The row gets the facts that hold for
    /// the least solution, but with the last of the chosen solutions. A D whose source has listed it
    /// keeps its row whatever fails, and the answer then says why cells are null.
    pub(super) fn answer(
        &self,
        row: &mut NumberRow,
        room: &mut Room,
    ) -> Result<Answer, Unanswered> {
        /// The bits that a row takes besides its numbers.
        const ROW_BITS: u64 = 4000;
        let (count, last) = (u64::from(self.solutions.count()), self.solutions.greatest().get());
        let own_bits = row.origin.solution_bits().saturating_mul(last.into());
        room.take(own_bits.saturating_add(ROW_BITS).saturating_mul(count))?;
        let is_given = matches!(row.origin, Origin::Given(_));
        // Nothing is known of the field of a listed D that could not be proved squarefree, and its
        // source has a note on that.
        if !is_given && row.proof.unproved() == Some(Field::Squarefree) && !self.chosen {
            return Ok(Answer { solutions: self.solutions, ..Answer::default() });
        }
        let outcome = match self.period {
            true => self.answer_with_period(row, room),
            false => self.answer_without_period(row, room),
        };
        match outcome {
            Err(Unanswered::Failure(error)) if !is_given => {
                let mut question = *self;
                question.field.unit = false;
                let answer = question.answer_without_period(row, room)?;
                Ok(Answer { undecided: Some(super::field::with_remedy(&error)), ..answer })
            }
            outcome => outcome,
        }
    }

    fn answer_with_period(
        &self,
        row: &mut NumberRow,
        room: &mut Room,
    ) -> Result<Answer, Unanswered> {
        let (count, last) = (self.solutions.count(), self.solutions.greatest());
        let grows =
            self.chosen || self.plus || self.field.unit || self.parity || self.place || self.lists;
        let exponent = if self.chosen { last.get().into() } else { u64::from(grows) };
        let root = room.root(row.form, &self.radicand(row), exponent * u64::from(count))?;
        if row.proof.is_squarefree() {
            root.record_squarefree();
        }
        let (mut least, unit) = match (self.chosen || self.plus, self.field.unit) {
            (_, true) if self.field.is_of_order => {
                let least = root.least_solution()?;
                let unit = root.unit_of_order(&least);
                (Some(least), unit)
            }
            (true, true) => root.solution_and_unit().map(|(least, unit)| (Some(least), unit))?,
            (true, false) => (Some(root.least_solution()?), None),
            (false, true) => (None, root.field_unit()?),
            (false, false) => (None, None),
        };
        let plus =
            least.as_ref().filter(|_| self.plus).map(|least| root.solution_of_norm_one(least));
        // The last solution is the largest, so if it is within the limits, all are.
        let solution = match least.as_ref().filter(|_| self.chosen && last.get() > 1) {
            Some(least) => Some(root.later_solution(least, last)?),
            None => least.take().filter(|_| last.get() == 1),
        };
        let doubles_x = self.is_quartered(row);
        let [solution, plus] = [solution, plus].map(|it| it.map(|it| doubled(it, doubles_x)));
        let parity = self.parity.then(|| root.parity());
        let place = self.place.then(|| root.classify()).transpose()?;
        let field = (!self.field.is_empty()).then(|| QuadraticField::of_fraction(&root));
        let FieldAnswer { facts: field, undecided, no_class_number } =
            self.field.answer((row.form, root.d()), field, unit, row.facts.field.class_number);
        let (root, is_about_field) = (Some(root), !self.field.is_empty());
        row.facts = Facts { a0: None, root, parity, place, solution, plus, field, is_about_field };
        Ok(Answer {
            least,
            solutions: self.solutions,
            undecided,
            no_class_number,
            numbers: None,
            doubles_x,
        })
    }

    /// Answers a question that needs at most the field of D, and never walks the period of D.
    fn answer_without_period(
        &self,
        row: &mut NumberRow,
        room: &mut Room,
    ) -> Result<Answer, Unanswered> {
        let (NumberRow { form, proof, origin, .. }, d) = (&*row, &*self.radicand(row));
        let is_given = matches!(origin, Origin::Given(_));
        let floor = is_given.then(|| floor_of_root(*form, d)).transpose()?;
        let a0 = floor.map(|floor| (floor + form.closing_parity()) / form.denominator());
        let field = (!self.field.is_empty())
            .then(|| QuadraticField::of(d, proof.is_squarefree(), room.limits));
        let mut root: Option<ContinuedFraction> = None;
        if let Some(Ok(field)) = field.as_ref().filter(|_| self.field.unit) {
            match room.root(Form::Sqrt, &field.radicand, self.solutions.count().into()) {
                // A long period of a proper divisor of D only leaves the field undecided.
                Err(Unanswered::Failure(_)) if *field.radicand != *d => {}
                outcome => root.insert(outcome?).record_squarefree(),
            }
        }
        let unit = root.as_ref().map_or(Ok(None), ContinuedFraction::field_unit)?;
        let field = root.as_ref().map(QuadraticField::of_fraction).or(field);
        let FieldAnswer { facts: field, undecided, no_class_number } =
            self.field.answer((*form, d), field, unit, row.facts.field.class_number);
        row.facts = Facts { a0, field, is_about_field: !self.field.is_empty(), ..Facts::default() };
        Ok(Answer { solutions: self.solutions, undecided, no_class_number, ..Answer::default() })
    }
}

impl Answer {
    /// Returns why some cells are null, if that is known.
    pub fn cause(&self) -> Option<Message> {
        self.undecided.clone().or(self.no_class_number.clone())
    }

    /// Returns the answer for a D that has no row.
    pub fn without_rows() -> Self {
        Self { numbers: Some(Vec::new()), ..Self::default() }
    }

    /// Gives `take` a copy of `row` for each solution, until `take` breaks.
    pub fn for_each_row(
        self,
        mut row: NumberRow,
        take: &mut dyn FnMut(NumberRow) -> ControlFlow<()>,
    ) {
        let Self { least, solutions, numbers, doubles_x, .. } = self;
        let mut take =
            |row: NumberRow| match numbers.as_ref().is_none_or(|kept| kept.contains(&row.number)) {
                true => take(row),
                false => ControlFlow::Continue(()),
            };
        let last = solutions.greatest().get();
        if last == 1 {
            let _ = take(row);
            return;
        }
        let last_solution = row.facts.solution.take();
        let for_solution = |mut row: NumberRow, number: u32, solution: Option<Pell>| {
            // A source has the solution that is asked for, unless that is one of a range.
            if solutions.last.is_some() {
                row.origin.advance_to(number);
            }
            row.facts.field.advance_to(number);
            (row.number, row.facts.solution) = (number, solution);
            row
        };
        for number in (solutions.first.get()..last).filter_map(NonZeroU32::new) {
            let root_and_least = row.facts.root.as_ref().zip(least.as_ref());
            let solution =
                root_and_least.and_then(|(root, least)| root.later_solution(least, number).ok());
            if take(for_solution(
                row.clone(),
                number.get(),
                solution.map(|it| doubled(it, doubles_x)),
            ))
            .is_break()
            {
                return;
            }
        }
        let _ = take(for_solution(row, last, last_solution));
    }
}
