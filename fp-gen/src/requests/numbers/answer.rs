//! Asking one question of every D, on several threads.
//!
//! Worker threads answer for most D. A D with a very long period is put off, and answered alone.

use super::given::Entry;
use super::{Numbers, PlacedEntry};
use crate::error::{Result, name_of};
use crate::requests::batch::{Batch, Content, Remark};
use crate::requests::missing::{Missing, place_at};
use crate::requests::proof::Proof;
use crate::requests::{Row, Settings, summary};
use crate::workers;
use fp_core::internal::{FormulaValue, Gap, brief};
use fp_core::{BigInt, ContinuedFraction, ErrorKind, Filter, Form, Limits, Setting};
use std::ops::ControlFlow;
use std::vec;

/// What a request asks about each D. `classify` and `unit` each have one such question.
pub(super) trait Question: Sync {
    /// The type of the rows that answer the question.
    type Row: Row + 'static;

    /// Returns whether √D or (1 + √D)/2 is expanded, for a D that is not typed under a root.
    fn form(&self) -> Form {
        Form::default()
    }

    /// Returns the conditions that a D must meet to be answered.
    fn filter(&self) -> &Filter;

    /// Returns the answer for one D, or why it has none. Any period that it needs is walked by
    /// `room`.
    fn answer(&self, kept: &Kept, room: &mut Room) -> Result<Answer<Self::Row>, Unanswered>;
}

/// Why a [`Question`] has no answer for one D.
pub(super) enum Unanswered {
    /// The answer does not fit the [`Room`], so D is put off until it can be answered alone.
    TooLarge,
    Failure(fp_core::Error),
}

impl From<fp_core::Error> for Unanswered {
    fn from(error: fp_core::Error) -> Self {
        Self::Failure(error)
    }
}

/// The memory that a thread has left for answers.
pub(super) struct Room<'a> {
    /// The bits that are left, or `None` for a D that is answered alone.
    bits: Option<u64>,
    pub limits: &'a Limits,
}

impl Room<'_> {
    /// The bits that a row takes besides its numbers.
    pub const ROW_BITS: u64 = 4000;

    /// Takes `bits` from the room, and fails if fewer are left.
    pub fn take(&mut self, bits: u64) -> Result<(), Unanswered> {
        if let Some(left) = &mut self.bits {
            *left = left.checked_sub(bits).ok_or(Unanswered::TooLarge)?;
        }
        Ok(())
    }

    /// Returns the continued fraction of `d` in this `form`, and takes the size of its answer from
    /// the room. `answer_bits` gives that size from the bits of the least solution. It is `None` if
    /// the answer does not grow with the period.
    pub fn root(
        &mut self,
        form: Form,
        d: &BigInt,
        answer_bits: Option<impl Fn(u64) -> u64>,
    ) -> Result<ContinuedFraction, Unanswered> {
        let (Some(left), Some(answer_bits)) = (self.bits, answer_bits) else {
            return Ok(ContinuedFraction::of_form(form, d, self.limits)?);
        };
        // A very long period would take much memory only to be walked, so a trial with fewer steps
        // comes first.
        let mut trial_limits = *self.limits;
        trial_limits.steps = trial_limits.steps.min(left);
        if d.bits() > 40 && trial_limits != *self.limits {
            let trial = ContinuedFraction::of_form(form, d, &trial_limits);
            if trial.is_err_and(|error| error.kind() == ErrorKind::Limit) {
                return Err(Unanswered::TooLarge);
            }
        }
        let root = ContinuedFraction::of_form(form, d, self.limits)?;
        self.take(answer_bits(root.solution_bits())).map(|()| root)
    }
}

/// The answer to a [`Question`] for one D.
pub(super) struct Answer<R> {
    /// The rows, which are made as they are asked for. There are several for a range of solutions.
    pub rows: Box<dyn Iterator<Item = R>>,
    /// What the user should know of this D, such as why some of its cells are null.
    pub note: Option<String>,
    /// A note that may hold for many D.
    pub remark: Option<Remark>,
}

/// A D that the filter has kept.
pub(super) struct Kept {
    /// The number of the line that gave D, if D comes from a file.
    line: Option<usize>,
    pub d: BigInt,
    /// Whether √D or (1 + √D)/2 is to be expanded.
    pub form: Form,
    /// The name and the value of each variable of the formula that gave D. There is none for a typed number.
    pub variables: Vec<(String, BigInt)>,
    pub proof: Proof,
    /// The point that gave D, if D is the value of a formula over ranges. It is passed over if D
    /// has no period.
    point: Option<Gap>,
}

impl Kept {
    /// Returns the words that start a remark about D, such as "line 3: " or "n = 5: ". They may be
    /// empty.
    fn place(&self) -> String {
        let line = self.line.map_or(String::new(), |line| format!("line {line}: "));
        line + &place_at(self.point.as_ref().map_or(&[], |gap| &gap.point))
    }
}

/// What a worker makes of one chunk of numbers: the answers up to the first that is too large.
struct WorkedChunk<'a, B> {
    answers: Answers<B>,
    /// The first D whose answer did not fit the worker's room, if there is one.
    large: Option<Kept>,
    /// The rest of the chunk, after that D.
    postponed: vec::IntoIter<PlacedEntry<'a>>,
}

/// The rows and remarks for some consecutive numbers.
struct Answers<B> {
    /// How many numbers have been dealt with, those that failed or were passed over included.
    count: usize,
    rows: B,
    report: Report,
}

/// What is to be said of some consecutive numbers.
#[derive(Default)]
struct Report {
    remarks: Vec<Remark>,
    /// The points of ranges that are passed over.
    gaps: Vec<Gap>,
}

impl Numbers {
    /// Asks `question` of each number, and gives the rows to `take` in order. Workers compute the
    /// small answers. A large one may need most of the memory, so it waits for its turn and is then
    /// the only large one in hand.
    ///
    /// Fails if `take` does, or if some number has no answer.
    pub(super) fn answer<Q: Question, B: Send>(
        &self,
        question: &Q,
        settings: &Settings,
        prepare: impl Fn(Vec<Q::Row>) -> B + Sync,
        mut take: impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        /// The bits of solutions that all workers together may have in hand.
        const SHARED_BITS: u64 = 24_000_000;

        let (total, threads) =
            (self.count(question.form(), question.filter()), settings.threads.max(1));
        let work = |(): &mut (), chunk| {
            let WorkedChunk { answers: Answers { count, rows, report }, large, postponed } =
                self.work(question, chunk, SHARED_BITS / threads as u64);
            WorkedChunk {
                answers: Answers { count, rows: prepare(rows), report },
                large,
                postponed,
            }
        };
        let (mut done, mut failures, mut missing) = (0, 0, Missing::default());
        let mut deliver = |count: usize, rows: Option<B>, Report { mut remarks, gaps }, stage| {
            let reason = || ", where D has no period, or a value is no integer".into();
            remarks.extend(gaps.iter().filter_map(|gap| missing.add(gap, reason)));
            done += count;
            failures += remarks.iter().filter(|remark| remark.is_failure()).count();
            // The failure of the only number is the error of the whole run.
            match remarks.pop_if(|remark| total == 1 && remark.is_failure()) {
                Some(Remark { content: Content::Failure(only), .. }) => Err(only.into()),
                _ => take(Batch {
                    rows,
                    remarks,
                    ..Batch::without_rows(stage, done as f64, total as f64)
                }),
            }
        };
        let finish_chunk = |WorkedChunk { answers, mut large, mut postponed }: WorkedChunk<B>| {
            let mut is_over =
                deliver(answers.count, Some(answers.rows), answers.report, "")?.is_break();
            while !is_over && (large.is_some() || postponed.len() > 0) {
                if deliver(0, None, Report::default(), "multiplying out the period")?.is_break() {
                    return Ok(ControlFlow::Break(()));
                }
                let mut report = Report::default();
                let kept =
                    large.take().or_else(|| self.kept(question, postponed.next()?, &mut report));
                let mut room = Room { bits: None, limits: &self.limits };
                let rows = kept.and_then(|kept| rows(question, &kept, &mut room, &mut report));
                is_over = deliver(1, None, report, "printing")?.is_break();
                for row in rows.into_iter().flatten() {
                    if is_over {
                        break;
                    }
                    is_over =
                        deliver(0, Some(prepare(vec![row])), Report::default(), "")?.is_break();
                }
            }
            Ok(workers::break_if(is_over))
        };
        let chunks = self.chunks(question.form(), question.filter(), threads);
        workers::in_order(threads.min(total), chunks, work, finish_chunk)?;
        missing.finish(take)?;
        summary(failures, total, "numbers have no answer")
    }

    /// Answers `question` for the entries of a `chunk`, for as long as the answers fit in so many
    /// `bits`.
    fn work<'a, Q: Question>(
        &self,
        question: &Q,
        chunk: Vec<PlacedEntry<'a>>,
        bits: u64,
    ) -> WorkedChunk<'a, Vec<Q::Row>> {
        let mut room = Room { bits: Some(bits), limits: &self.limits };
        let (mut answers, mut entries) =
            (Answers { count: 0, rows: Vec::new(), report: Report::default() }, chunk.into_iter());
        while let Some(entry) = entries.next() {
            if let Some(kept) = self.kept(question, entry, &mut answers.report) {
                let Some(rows) = rows(question, &kept, &mut room, &mut answers.report) else {
                    return WorkedChunk { answers, large: Some(kept), postponed: entries };
                };
                answers.rows.extend(rows);
            }
            answers.count += 1;
        }
        WorkedChunk { answers, large: None, postponed: entries }
    }

    /// Returns the D of an entry. Returns `None` if the filter passes over it, or if it is a
    /// formula's value that is no integer or cannot be computed, which is then added to the report.
    fn kept(
        &self,
        question: &impl Question,
        PlacedEntry { line, entry, form }: PlacedEntry,
        Report { remarks, gaps }: &mut Report,
    ) -> Option<Kept> {
        let (d, variables, point) = match entry {
            Entry::Number(d) => (d, Vec::new(), None),
            Entry::Point { formula, index } => {
                let failure = |error| {
                    remarks.push(Remark { place: String::new(), content: Content::Failure(error) })
                };
                let FormulaValue { d, variables, point, .. } =
                    formula.value(index).map_err(failure).ok()?;
                let named = (self.given.len() > 1).then_some(&formula.tree.expr);
                let point = (!point.is_empty()).then(|| Gap {
                    source: named.map(|expr| brief(expr.span.as_str())).unwrap_or_default(),
                    formula: Vec::from_iter(named.cloned()),
                    point,
                });
                let Some(d) = d else {
                    gaps.extend(point);
                    return None;
                };
                (d, variables, point)
            }
        };
        let filter = question.filter();
        // A D below 1 goes on to be refused, so that a mistake is not taken for a D that fails the filter.
        let verdict = if d > BigInt::ZERO { filter.keeps(&d, &self.limits) } else { Some(true) };
        let proof = Proof::new(filter, verdict.is_some());
        (verdict != Some(false)).then_some(Kept { line, d, form, variables, proof, point })
    }
}

/// Returns the rows that answer `question` for one D, and adds its notes to the report. There is no
/// row if D is passed over or has no answer, which is then reported too. Returns `None` if the
/// answer does not fit the `room`.
fn rows<R: 'static>(
    question: &impl Question<Row = R>,
    kept @ Kept { d, proof, point, .. }: &Kept,
    room: &mut Room,
    Report { remarks, gaps }: &mut Report,
) -> Option<Box<dyn Iterator<Item = R>>> {
    match question.answer(kept, room) {
        Ok(Answer { rows, note, remark }) => {
            let unproved = proof.unproved().map(|property| {
                let (property, limit) = (property.key(), name_of(&Setting::Limit("prime")));
                format!("it is undecided whether D is {property}, so its row is kept; a higher {limit} may decide it")
            });
            for note in unproved.into_iter().chain(note) {
                let content = Content::Note(format!("for {}, {note}", brief(d)));
                remarks.push(Remark { place: kept.place(), content });
            }
            remarks.extend(remark);
            return Some(rows);
        }
        Err(Unanswered::TooLarge) => return None,
        Err(Unanswered::Failure(error))
            if point.is_some()
                && matches!(error.kind(), ErrorKind::Square | ErrorKind::OutsideDomain) =>
        {
            gaps.extend(point.clone())
        }
        Err(Unanswered::Failure(error)) => {
            remarks.push(Remark { place: kept.place(), content: Content::Failure(error) })
        }
    }
    Some(Box::new(std::iter::empty()))
}
