//! Decides whether a row meets the conditions of `--where`. A column is computed only once the cheaper
//! conditions have held.

use super::room::{Room, Unanswered};
use super::row::RootCells;
use super::{FieldCells, Listed, NumberRow, Question, Solutions};
use crate::error::message;
use crate::field::Field;
use crate::requests::columns::{Column, Need};
use crate::requests::condition::Test;
use crate::requests::{Cell, Note, NoteKind, Row};
use fp_core::internal::Message;
use fp_core::{BigInt, Form, Limits};
use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

/// The topic of the note that a row is kept though a condition is undecided for it.
pub(crate) const UNDECIDED_CONDITION: &str = "condition";

/// The conditions of one run.
pub(in crate::requests) struct Examiner {
    /// The tests that hold for every solution of a D or for none, from the cheapest up. Each has the
    /// question that gives its column.
    of_number: Vec<(Test, Question)>,
    /// The tests on a solution other than the least, and the question that gives their columns.
    of_solutions: (Vec<Test>, Question),
    limits: Limits,
    /// The note on the first D that a source has kept without a decision.
    undecided: OnceLock<Note>,
}

/// What is known of a D that is not proved to fail the conditions.
#[derive(Default)]
pub(super) struct Passed {
    /// The numbers of the solutions that pass, or `None` if they all do.
    pub numbers: Option<Vec<u32>>,
    /// The note that a condition is undecided, if one is.
    pub note: Option<Note>,
}

/// Returns the rank of the work for the column `field`, from 0 for a column that needs none.
fn cost(field: Field) -> usize {
    const TIERS: [&[Need]; 4] = [
        &[Need::Period, Need::Radicand],
        &[Need::UnitNorm, Need::Regulator],
        &[Need::Place, Need::Solution, Need::PlusSolution, Need::Unit],
        &[Need::ClassNumber],
    ];
    let tables = [RootCells::COLUMNS, FieldCells::COLUMNS];
    let has = |need: &Need| tables.iter().any(|table| Column::any_needs(table, &[field], *need));
    TIERS.iter().rposition(|tier| tier.iter().any(has)).map_or(0, |tier| tier + 1)
}

/// Returns whether `row` passes `test`, or `None` if it lacks the value.
fn outcome(Test { field, condition }: &Test, row: &NumberRow) -> Option<bool> {
    match field {
        Field::Regulator => {
            row.facts.field.regulator.as_ref().map(|it| condition.holds_for_regulator(it))
        }
        _ => condition.holds(&row.cell(*field)),
    }
}

/// Returns the note that `test` is undecided for a row that is kept, perhaps for this `cause`.
fn note(test: &Test, cause: Option<Message>) -> Note {
    let text = format!("for some D it is undecided whether {}, and they are kept", test.condition);
    let cause = cause.map(|cause| message![": ", cause]);
    Note::new(NoteKind::Undecided, message![text, cause.unwrap_or_default()])
        .once(UNDECIDED_CONDITION)
}

impl Examiner {
    /// Returns the examiner for `tests`, in a run that answers `question`. Returns `None` if there are
    /// no tests.
    pub fn new(tests: &[Test], question: &Question, limits: &Limits) -> Option<Arc<Self>> {
        let varies =
            |test: &Test| question.solutions.greatest().get() > 1 && test.field.is_of_solution();
        let (of_solutions, mut of_number): (Vec<_>, Vec<_>) =
            tests.iter().cloned().partition(varies);
        of_number.sort_by_key(|test| cost(test.field));
        let with_question = |test: Test| {
            let question = question.for_other(&[test.field], Solutions::default());
            (test, question)
        };
        let fields = Vec::from_iter(of_solutions.iter().map(|test| test.field));
        (!tests.is_empty()).then(|| {
            Arc::new(Self {
                of_number: of_number.into_iter().map(with_question).collect(),
                of_solutions: (of_solutions, question.for_other(&fields, question.solutions)),
                limits: *limits,
                undecided: OnceLock::new(),
            })
        })
    }

    /// Whether a condition needs a class number, which takes far longer than listing a D does.
    pub fn needs_class_number(&self) -> bool {
        self.of_number.iter().any(|(_, question)| question.field.class_number)
    }

    /// Returns after how many rejected D in a row a run without an end gives up, if a filter alone would give
    /// up after the `usual` number.
    pub fn patience(&self, usual: u64) -> u64 {
        usual / if self.needs_class_number() { 20 } else { 1 }
    }

    /// Returns the least bound that a condition puts on a column which `is_meant`, or `None` if none does.
    pub fn upper_bound(&self, is_meant: impl Fn(Field) -> bool) -> Option<BigInt> {
        let tests = self.of_number.iter().filter(|(test, _)| is_meant(test.field));
        tests.filter_map(|(test, _)| test.condition.upper_bound()).min()
    }

    /// Returns whether a D of this `period` meets the conditions on its period and on its norm.
    pub fn allows_period(&self, period: usize) -> bool {
        self.of_number.iter().all(|(Test { field, condition }, _)| {
            let cell = match field {
                Field::Period => Cell::count(period),
                Field::Norm => Cell::count(if period % 2 == 1 { -1 } else { 1 }),
                _ => Cell::Null,
            };
            condition.holds(&cell) != Some(false)
        })
    }

    /// Returns whether a source should keep its `row`, which is of this `form`.
    pub fn keeps(&self, row: &(impl Listed + Clone), form: Form) -> bool {
        let passed = self.examine(&mut row.clone().enter(form), &mut Room::new(None, &self.limits));
        let Ok(Some(Passed { note, .. })) = passed else { return false };
        if let Some(note) = note {
            self.undecided.get_or_init(|| note);
        }
        true
    }

    /// Returns the note on a D that [`keeps`](Self::keeps) has kept without a decision, if there is one.
    pub fn undecided(&self) -> Option<&Note> {
        self.undecided.get()
    }

    /// Whether the rows that [`keeps`](Self::keeps) has kept so far must be examined again, for a note or
    /// for their solutions.
    pub(super) fn has_more_to_tell(&self) -> bool {
        self.undecided().is_some() || !self.of_solutions.0.is_empty()
    }

    /// Returns what is known of `row` unless it fails a condition. The row keeps the facts that were
    /// computed last. Fails only if a column does not fit the `room`.
    pub(super) fn examine(
        &self,
        row: &mut NumberRow,
        room: &mut Room,
    ) -> Result<Option<Passed>, Unanswered> {
        if self.of_number.iter().any(|(test, _)| outcome(test, row) == Some(false)) {
            return Ok(None);
        }
        let mut passed = Passed::default();
        // A D that has no answer at all goes on, so that its failure is reported.
        let mut answered =
            |question: &Question, row: &mut NumberRow| match question.answer(row, room) {
                Err(Unanswered::Failure(error)) => Ok(Err(super::field::with_remedy(&error))),
                other => other.map(Ok),
            };
        for (test, question) in &self.of_number {
            let answer =
                outcome(test, row).is_none().then(|| answered(question, row)).transpose()?;
            match outcome(test, row) {
                Some(true) => {}
                Some(false) => return Ok(None),
                None => {
                    let cause = answer.and_then(|answer| answer.map_or_else(Some, |it| it.cause()));
                    passed.note.get_or_insert(note(test, cause));
                }
            }
        }
        let (tests @ [first, ..], question) = (&self.of_solutions.0[..], &self.of_solutions.1)
        else {
            return Ok(Some(passed));
        };
        let answer = match answered(question, row)? {
            Ok(answer) => answer,
            Err(cause) => {
                return Ok(Some(Passed { note: Some(note(first, Some(cause))), numbers: None }));
            }
        };
        let (mut numbers, cause) = (Vec::new(), answer.cause());
        answer.for_each_row(row.clone(), &mut |row| {
            if tests.iter().all(|test| outcome(test, &row) != Some(false)) {
                numbers.push(row.number);
                let open = tests.iter().find(|test| outcome(test, &row).is_none());
                passed.note = passed.note.take().or(open.map(|test| note(test, cause.clone())));
            }
            ControlFlow::Continue(())
        });
        Ok((!numbers.is_empty()).then_some(Passed { numbers: Some(numbers), ..passed }))
    }
}
