//! The one way from a source of D to the rows of a table: source → filter → columns → rows.
//!
//! `unit`, `classify`, `members`, `eval` and `search` differ only in their source. A source hands
//! over each D with the columns that it has anyway, as a family has its solution. The pipeline
//! computes every other column that is asked for, and makes a row for each solution of a range. A
//! source that has a limit applies the filter and the conditions as it goes, since it counts what is kept.
//!
//! Worker threads answer for most D. A D with a very long period is put off, and answered alone.

mod examiner;
mod field;
mod listed;
mod proof;
mod question;
mod room;
mod row;
mod solutions;

pub(super) use examiner::Examiner;
pub(crate) use examiner::UNDECIDED_CONDITION;
pub(super) use field::FieldCells;
pub use field::{FieldFacts, Invariants};
pub(super) use listed::{Listed, Output};
pub(super) use proof::{Proof, proof_columns};
pub(super) use question::Question;
pub(super) use row::{NumberRow, Origin, RootCells};
pub(crate) use solutions::Solutions;

use super::batch::{Rows, Run};
use super::missing::place_at;
use super::{Cell, Note, NoteKind, Row};
use crate::error::{Result, message};
use crate::field::Field;
use crate::workers;
use examiner::Passed;
use fp_core::internal::{FormulaValue, FormulaWithValues, Gap, brief};
use fp_core::{BigInt, BigUint, ErrorKind, Filter, Form, Limits, Setting};
use question::Answer;
use room::{Room, Unanswered};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::vec;

/// What the rows of one run must have, and what becomes of them.
pub(super) struct Pipeline<'a> {
    run: &'a Run<'a>,
    question: Question,
    /// The conditions that a D must meet, unless its source has applied them.
    filter: &'a Filter,
    /// The conditions on the columns, or `None` if there are none.
    pub examiner: Option<Arc<Examiner>>,
    limits: &'a Limits,
    /// Turns finished rows into the rows of the request, for a caller who takes the rows themselves.
    typed: fn(Vec<NumberRow>) -> Rows,
}

/// A type of row that a caller of the library takes from the pipeline.
pub(super) trait FromPipeline: Row + Sized + 'static {
    /// Whether the type has a place for the column `field`. No other column is computed for it.
    fn holds(field: Field) -> bool;
    /// Returns a row that has been through the pipeline.
    fn finished(row: NumberRow) -> Self;
}

/// One D on its way into the pipeline.
pub(super) enum Candidate<'a> {
    /// A typed number, or one from this `line` of a file.
    Number { d: BigInt, form: Form, line: Option<usize> },
    /// The point of a formula with this `index`. The formula is evaluated by the thread that works on
    /// its D. `is_named` says that a note must say which formula is meant.
    Point { formula: &'a FormulaWithValues, index: BigUint, form: Form, is_named: bool },
    /// A row that a source has listed.
    Listed(Box<NumberRow>),
}

/// A D that the filter has kept.
struct Kept {
    row: NumberRow,
    /// The number of the line that gave D, if D comes from a file.
    line: Option<usize>,
    /// The point that gave D, if D is the value of a formula over ranges. It is passed over if D
    /// has no period.
    point: Option<Gap>,
}

/// The rows and the notes for some consecutive candidates.
#[derive(Default)]
pub(super) struct Answers {
    /// How many candidates are finished with these rows, those that failed or were passed over included.
    pub count: usize,
    pub rows: Option<Rows>,
    pub notes: Vec<Note>,
    /// The points of ranges that are passed over.
    pub gaps: Vec<Gap>,
    /// A few words on what is done next, if that takes long. Otherwise it is empty.
    pub stage: &'static str,
}

/// What a worker makes of one chunk of candidates: the answers up to the first that is too large.
struct WorkedChunk<'a> {
    answers: Answers,
    /// The first D whose answer did not fit the worker's room, if there is one.
    large: Option<Kept>,
    /// The rest of the chunk, after that D.
    postponed: vec::IntoIter<Candidate<'a>>,
}

/// A function that takes the next answers, and says whether the run should go on.
type Deliver<'a> = &'a mut dyn FnMut(Answers) -> Result<ControlFlow<()>>;

impl<'p> Pipeline<'p> {
    /// Returns the pipeline that answers `question` in a `run` whose typed rows are of the type `R`.
    pub fn new<R: FromPipeline>(
        run: &'p Run<'p>,
        question: Question,
        filter: &'p Filter,
        limits: &'p Limits,
    ) -> Self {
        let typed = |rows: Vec<NumberRow>| {
            Rows::Typed(Box::new(Vec::from_iter(rows.into_iter().map(R::finished))))
        };
        Self {
            run,
            question,
            filter,
            examiner: Examiner::new(run.tests, &question, limits),
            limits,
            typed,
        }
    }

    /// Answers for the `candidates`, which `threads` take in chunks of this `length`. `deliver` gets
    /// the answers in order until it breaks, and the result says whether it did.
    ///
    /// # Errors
    ///
    /// Fails if `deliver` does, or if a thread cannot be started.
    pub fn answer<'a>(
        &self,
        candidates: &mut (dyn Iterator<Item = Candidate<'a>> + Send),
        length: usize,
        threads: usize,
        deliver: Deliver,
    ) -> Result<ControlFlow<()>> {
        /// The bits of solutions that all workers together may have in hand.
        const SHARED_BITS: u64 = 24_000_000;
        let chunks = std::iter::from_fn(|| {
            Some(Vec::from_iter(candidates.take(length))).filter(|chunk| !chunk.is_empty())
        });
        let bits = SHARED_BITS / self.run.settings.threads.max(1) as u64;
        let mut flow = ControlFlow::Continue(());
        workers::in_order(
            threads,
            chunks,
            |(): &mut (), chunk| self.work(chunk, bits),
            |worked| self.finish(worked, deliver).inspect(|&outcome| flow = outcome),
        )?;
        Ok(flow)
    }

    /// Answers for the candidates of a `chunk`, for as long as the answers fit in so many `bits`.
    fn work<'a>(&self, chunk: Vec<Candidate<'a>>, bits: u64) -> WorkedChunk<'a> {
        let (mut room, mut answers) = (Room::new(Some(bits), self.limits), Answers::default());
        let (mut rows, mut large) = (Vec::with_capacity(chunk.len()), None);
        let mut postponed = chunk.into_iter();
        for candidate in postponed.by_ref() {
            if let Some(mut kept) = self.kept(candidate, &mut answers) {
                match self.answer_for(&mut kept, &mut room, &mut answers) {
                    Ok(answer) => answer.for_each_row(kept.row, &mut |row| {
                        self.compare_norms(&row, &mut answers.notes);
                        rows.push(row);
                        ControlFlow::Continue(())
                    }),
                    Err(Unanswered::TooLarge) => {
                        large = Some(kept);
                        break;
                    }
                    Err(Unanswered::Failure(error)) => kept.fail(error, &mut answers),
                }
            }
            answers.count += 1;
        }
        WorkedChunk {
            answers: Answers { rows: Some(self.output(rows)), ..answers },
            large,
            postponed,
        }
    }

    /// Delivers the answers of a worker, and then answers for what it has put off. A large answer may
    /// need most of the memory, so it is the only one in hand.
    fn finish(&self, worked: WorkedChunk, deliver: Deliver) -> Result<ControlFlow<()>> {
        let WorkedChunk { answers, mut large, mut postponed } = worked;
        let mut flow = deliver(answers)?;
        while flow.is_continue() && (large.is_some() || postponed.len() > 0) {
            if deliver(Answers { stage: "multiplying out the period", ..Answers::default() })?
                .is_break()
            {
                return Ok(ControlFlow::Break(()));
            }
            let mut answers = Answers { count: 1, ..Answers::default() };
            let kept = large.take().or_else(|| self.kept(postponed.next()?, &mut answers));
            let mut room = Room::new(None, self.limits);
            flow = match kept
                .map(|mut kept| (self.answer_for(&mut kept, &mut room, &mut answers), kept))
            {
                Some((Ok(answer), kept)) => {
                    self.deliver_alone(answer, kept.row, answers, deliver)?
                }
                Some((Err(Unanswered::Failure(error)), kept)) => {
                    kept.fail(error, &mut answers);
                    deliver(answers)?
                }
                _ => deliver(answers)?,
            };
        }
        Ok(flow)
    }

    /// Delivers the notes in `answers`, and then each row that `answer` makes of `row`.
    fn deliver_alone(
        &self,
        answer: Answer,
        row: NumberRow,
        answers: Answers,
        deliver: Deliver,
    ) -> Result<ControlFlow<()>> {
        let mut outcome = deliver(Answers { count: 0, stage: "printing", ..answers });
        let last = self.question.solutions.greatest().get();
        let has_last = answer.numbers.as_ref().is_none_or(|numbers| numbers.contains(&last));
        if matches!(outcome, Ok(ControlFlow::Continue(()))) {
            answer.for_each_row(row, &mut |row| {
                let mut answers =
                    Answers { count: usize::from(row.number == last), ..Answers::default() };
                self.compare_norms(&row, &mut answers.notes);
                outcome = deliver(Answers { rows: Some(self.output(vec![row])), ..answers });
                *outcome.as_ref().unwrap_or(&ControlFlow::Break(()))
            });
        }
        match outcome {
            Ok(ControlFlow::Continue(())) if !has_last => {
                deliver(Answers { count: 1, ..Answers::default() })
            }
            outcome => outcome,
        }
    }

    /// Adds a note to `notes` if `row` prints the norm of its solution beside a unit of the other norm.
    fn compare_norms(&self, row: &NumberRow, notes: &mut Vec<Note>) {
        const TOPIC: &str = "norms";
        let unit = row.facts.field.unit.as_ref().filter(|_| self.question.has_norm_beside_unit);
        // A power of a unit has another norm only if its exponent is even.
        let is_open = unit.is_some_and(|unit| unit.power % 2 == 0 || row.facts.root.is_none());
        if is_open
            && notes.iter().all(|note| note.topic != Some(TOPIC))
            && matches!(row.cell(Field::Norm), Cell::Count(1))
            && unit.is_some_and(|unit| unit.norm() == -1)
        {
            let text = format!(
                "the column norm is that of the solution of Pell's equation; for D = {} the fundamental unit \
                 has the norm -1, which the column unit_norm gives",
                brief(&row.d)
            );
            notes.push(Note::new(NoteKind::Remark, text).once(TOPIC));
        }
    }

    /// Returns finished `rows` as the run hands them on.
    fn output(&self, rows: Vec<NumberRow>) -> Rows {
        if self.run.encoder.is_some() { self.run.output(rows) } else { (self.typed)(rows) }
    }

    /// Returns the D of a candidate. Returns `None` if the filter passes over it, or if it is a
    /// formula's value that is no integer or cannot be computed, which is then added to `answers`.
    fn kept(&self, candidate: Candidate, answers: &mut Answers) -> Option<Kept> {
        let (d, form, line, variables, point) = match candidate {
            Candidate::Listed(mut row) => {
                let verdict = match row.origin {
                    Origin::Member(_) => return Some(Kept { row: *row, line: None, point: None }),
                    Origin::Point(_) => self.filter.keeps(&row.d, self.limits),
                    _ => Some(true),
                };
                row.proof = Proof::new(self.filter, verdict.is_some());
                return (verdict != Some(false)).then(|| Kept {
                    row: *row,
                    line: None,
                    point: None,
                });
            }
            Candidate::Number { d, form, line } => (d, form, line, Vec::new(), None),
            Candidate::Point { formula, index, form, is_named } => {
                let value = formula.value(index);
                let value = value.map_err(|error| answers.notes.push(Note::failure(error))).ok()?;
                let FormulaValue { d, variables, point, .. } = value;
                let named = is_named.then_some(&formula.tree.expr);
                let point = (!point.is_empty()).then(|| Gap {
                    source: named.map(|expr| brief(expr.span.as_str())).unwrap_or_default(),
                    formula: Vec::from_iter(named.cloned()),
                    point,
                });
                let Some(d) = d else {
                    answers.gaps.extend(point);
                    return None;
                };
                (d, form, None, variables, point)
            }
        };
        // A D below 1 goes on to be refused, so that a mistake is not taken for a D that fails the filter.
        let verdict =
            if d > BigInt::ZERO { self.filter.keeps(&d, self.limits) } else { Some(true) };
        let proof = Proof::new(self.filter, verdict.is_some());
        let row = || NumberRow::new(d, form, proof, Origin::Given(variables));
        (verdict != Some(false)).then(|| Kept { row: row(), line, point })
    }

    /// Answers the question for one D within `room`, and adds the notes on that D to `answers`.
    fn answer_for(
        &self,
        kept: &mut Kept,
        room: &mut Room,
        answers: &mut Answers,
    ) -> Result<Answer, Unanswered> {
        if self.question.field.is_of_order {
            kept.row.form = Form::of_discriminant(&kept.row.d, kept.row.form)?;
        }
        let is_examined = matches!(kept.row.origin, Origin::Member(_) | Origin::Found(_));
        let examiner = self.examiner.as_ref().filter(|it| !is_examined || it.has_more_to_tell());
        let passed =
            examiner.map_or(Ok(Some(Passed::default())), |it| it.examine(&mut kept.row, room))?;
        let Some(Passed { numbers, note: on_conditions }) = passed else {
            return Ok(Answer::without_rows());
        };
        let mut answer = self.question.answer(&mut kept.row, room)?;
        answer.numbers = numbers;
        answers.notes.extend(on_conditions);
        let NumberRow { d, proof, origin, .. } = &kept.row;
        let note = |text| Note::new(NoteKind::Undecided, text);
        if matches!(origin, Origin::Given(_))
            || matches!(origin, Origin::Point(_)) && proof.unproved().is_some()
        {
            let unproved = proof.unproved().map(|property| {
                let cause = format!("it is undecided whether D is {}", property.key());
                message![
                    cause,
                    ", so its row is kept; a higher ",
                    Setting::Limit("prime"),
                    " may decide it"
                ]
            });
            for why in unproved.into_iter().chain(answer.undecided.take()) {
                answers
                    .notes
                    .push(note(message![format!("for {}, ", brief(d)), why]).at(kept.place()));
            }
        } else if let Some(why) = answer.undecided.take() {
            let lead = format!("for D = {}, and in any later row like it, ", brief(d));
            answers.notes.push(note(message![lead, why]).once("field"));
        }
        answers.notes.extend(answer.no_class_number.take().map(|why| {
            let lead = format!("h is missing for D = {}, and in any later row like it: ", brief(d));
            note(message![lead, why]).once("class number")
        }));
        Ok(answer)
    }
}

impl Kept {
    /// Returns the words that start a note about D, such as "line 3: " or "n = 5: ". They may be
    /// empty.
    fn place(&self) -> String {
        let line = self.line.map_or(String::new(), |line| format!("line {line}: "));
        line + &place_at(self.point.as_ref().map_or(&[], |gap| &gap.point))
    }

    /// Adds to `answers` that D has no row because of `error`. A point of a range at which D has no
    /// period is only passed over.
    fn fail(self, error: fp_core::Error, answers: &mut Answers) {
        match error.kind() {
            ErrorKind::Square | ErrorKind::OutsideDomain if self.point.is_some() => {
                answers.gaps.extend(self.point)
            }
            _ => answers.notes.push(Note::failure(error).at(self.place())),
        }
    }
}
