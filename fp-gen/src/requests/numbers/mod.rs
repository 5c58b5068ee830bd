//! `classify` and `unit`: one row for each given D.
//!
//! The *form* of a D says whether √D or (1 + √D)/2 is expanded. Worker threads answer for most D. A
//! D with a very long period is put off, and answered alone.

mod classify;
mod given;
mod unit;

pub use classify::{Classify, ClassifyRow};
pub use unit::{Unit, UnitRow};

use super::batch::{Batch, Content, Remark};
use super::{Row, Settings, summary};
use crate::error::Result;
use crate::input::{Input, NumberOnLine};
use crate::workers;
use fp_core::{BigInt, ContinuedFraction, ErrorKind, Form, Limits};
use given::Given;
use std::collections::HashSet;
use std::iter::Peekable;
use std::ops::ControlFlow;
use std::path::Path;
use std::vec;

/// The D that a [`Classify`] or [`Unit`] request is about: single numbers, ranges, and the numbers
/// of a file.
#[derive(Debug, Default)]
pub struct Numbers {
    /// The numbers and ranges that were given directly. They come before those of the file.
    given: Vec<Given>,
    file: Option<Input>,
    /// The limits on reading the numbers and on the work for each.
    limits: Limits,
}

/// One D to answer for, and where it came from.
struct PlacedNumber {
    /// The line on which D stands, or `None` if it does not come from a file.
    line: Option<usize>,
    d: BigInt,
    /// Whether √D or (1 + √D)/2 is to be expanded.
    form: Form,
}

impl Numbers {
    /// Returns the list of these `numbers`, to be worked on within `limits`.
    pub fn new(numbers: impl IntoIterator<Item = BigInt>, limits: Limits) -> Self {
        Self {
            given: numbers.into_iter().map(|d| Given::One { d, form: None }).collect(),
            file: None,
            limits,
        }
    }

    /// Reads numbers as the command line spells them: `61`, `sqrt(13)` or a range such as
    /// `2..1000`.
    ///
    /// # Errors
    ///
    /// Fails if a text is malformed or passes the `limits`, or if a range is empty or starts below
    /// 0.
    pub fn parse(texts: impl IntoIterator<Item = impl AsRef<str>>, limits: Limits) -> Result<Self> {
        let given = texts.into_iter().map(|text| Given::parse(text.as_ref(), &limits));
        Ok(Self { given: given.collect::<Result<_>>()?, file: None, limits })
    }

    /// Returns these numbers followed by those of a file, or of standard input for `-`. They
    /// replace those of any earlier file. The whole file is checked now, and `tell` gets a line for
    /// each thing in it that is skipped or doubtful.
    ///
    /// # Errors
    ///
    /// Fails if the file cannot be read, has text but no numbers, or has a line that is malformed,
    /// ambiguous or past the limits.
    pub fn and_file(self, path: &Path, tell: impl Fn(String)) -> Result<Self> {
        Ok(Self { file: Some(Input::read(path, &self.limits, tell)?), ..self })
    }

    /// Returns whether no number and no range is given, directly or in a file.
    pub fn is_empty(&self) -> bool {
        self.given.is_empty() && self.count(Form::default()) == 0
    }

    /// Returns how many D there are. The `form` decides which D of a range count.
    fn count(&self, form: Form) -> usize {
        let counts = self.given.iter().map(|given| given.count(form));
        counts.fold(self.file.as_ref().map_or(0, Input::count), usize::saturating_add)
    }

    /// Returns the distinct forms of the numbers, with `usual` for those that were typed without a
    /// root.
    fn forms(&self, usual: Form) -> Vec<Form> {
        let typed = self.given.iter().map(|given| match given {
            Given::One { form, .. } => *form,
            Given::Range { .. } => None,
        });
        let read = self.file.iter().flat_map(Input::forms);
        let distinct: HashSet<Form> =
            typed.chain(read).map(|shown| shown.unwrap_or(usual)).collect();
        Vec::from_iter(distinct)
    }

    /// Splits the numbers into runs of up to 64, each a job for one thread. `form` is for the
    /// numbers that were typed without a root.
    fn chunks(&self, form: Form, threads: usize) -> impl Iterator<Item = Vec<PlacedNumber>> + Send {
        let read =
            self.file.iter().flat_map(Input::numbers).map(move |NumberOnLine { line, number }| {
                PlacedNumber { line: Some(line), d: number.d, form: number.form.unwrap_or(form) }
            });
        let given = self.given.iter().flat_map(move |given| given.numbers(form));
        let mut entries = given.map(|(d, form)| PlacedNumber { line: None, d, form }).chain(read);
        let length = (self.count(form) / (16 * threads)).clamp(1, 64);
        std::iter::from_fn(move || {
            Some(Vec::from_iter(entries.by_ref().take(length))).filter(|chunk| !chunk.is_empty())
        })
    }

    /// Asks `question` of each number, and gives the rows to `take` in order. Workers compute the
    /// small answers. A large one may need most of the memory, so it waits for its turn and is then
    /// the only large one in hand.
    ///
    /// The result is never `Some`, since such a run cannot be resumed. It is an error if `take`
    /// fails or some number has no answer.
    fn answer<Q: Question, B: Send, R>(
        &self,
        question: &Q,
        settings: &Settings,
        prepare: impl Fn(Vec<Q::Row>) -> B + Sync,
        mut take: impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<Option<R>> {
        /// The bits of solutions that all workers together may have in hand.
        const SHARED_BITS: u64 = 24_000_000;

        let (total, threads) = (self.count(question.form()), settings.threads.max(1));
        let work = |(): &mut (), chunk: Vec<PlacedNumber>| {
            let (mut answers, mut room) = (Answers::default(), SHARED_BITS / threads as u64);
            let mut entries = chunk.into_iter().peekable();
            while let Some(root) =
                entries.peek().and_then(|entry| self.root_if_small(question, entry, &mut room))
                && let Some(entry) = entries.next()
            {
                answers.add(question, entry, root);
            }
            let Answers { count, rows, remarks } = answers;
            WorkedChunk { count, rows: prepare(rows), remarks, postponed: entries }
        };
        let (mut done, mut failures) = (0, 0);
        let mut deliver = |count: usize, rows: Option<B>, mut remarks: Vec<Remark>, stage| {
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
        let finish_chunk = |WorkedChunk { count, rows, remarks, postponed }| {
            let mut is_over = deliver(count, Some(rows), remarks, "")?.is_break();
            for entry in postponed {
                if is_over || deliver(0, None, Vec::new(), "multiplying out the period")?.is_break()
                {
                    return Ok(ControlFlow::Break(()));
                }
                let root = ContinuedFraction::of_form(entry.form, &entry.d, &self.limits);
                let mut answers = Answers::default();
                answers.add(question, entry, root);
                is_over = deliver(0, None, Vec::new(), "printing")?.is_break()
                    || deliver(1, Some(prepare(answers.rows)), answers.remarks, "")?.is_break();
            }
            Ok(workers::break_if(is_over))
        };
        let chunks = self.chunks(question.form(), threads);
        workers::in_order(threads.min(total), chunks, work, finish_chunk)?;
        summary(failures, total, "numbers have no answer")
    }

    /// Returns the continued fraction of a number, or why it has none, and takes the size of its
    /// answer from the `room` that is left, in bits. Returns `None` if the answer does not fit.
    fn root_if_small(
        &self,
        question: &impl Question,
        &PlacedNumber { ref d, form, .. }: &PlacedNumber,
        room: &mut u64,
    ) -> Option<fp_core::Result<ContinuedFraction>> {
        // A very long period would take much memory only to be walked, so a trial with fewer steps
        // comes first.
        let mut trial_limits = self.limits;
        trial_limits.steps = trial_limits.steps.min(*room);
        if question.is_large() && d.bits() > 40 && trial_limits != self.limits {
            let trial = ContinuedFraction::of_form(form, d, &trial_limits);
            if trial.is_err_and(|error| error.kind() == ErrorKind::Limit) {
                return None;
            }
        }
        let root = ContinuedFraction::of_form(form, d, &self.limits);
        if let Ok(root) = &root
            && question.is_large()
        {
            let bits = root.solution_bits().saturating_mul(question.exponent().into());
            *room = room.checked_sub(bits)?;
        }
        Some(root)
    }
}

/// What a request asks about each D. `classify` and `unit` each have one such question.
trait Question: Sync {
    /// The type of the row that answers the question for one D.
    type Row: Row;

    /// Returns whether √D or (1 + √D)/2 is expanded, for a D that is not typed under a root.
    fn form(&self) -> Form {
        Form::default()
    }

    /// Returns the power of the least solution that a row has.
    fn exponent(&self) -> u32 {
        1
    }

    /// Returns whether the size of a row grows with the period.
    fn is_large(&self) -> bool;

    /// Returns the answer for the D with the continued fraction `root`, or why it has none.
    fn answer(&self, root: ContinuedFraction) -> fp_core::Result<Answer<Self::Row>>;
}

/// The answer to a [`Question`] for one D.
struct Answer<R> {
    row: R,
    /// What the user should know of the row, such as why some of its cells are null.
    note: Option<&'static str>,
}

/// What a worker makes of one chunk of numbers: the answers up to the first that is too large.
struct WorkedChunk<B> {
    /// How many numbers the worker has answered, those that failed included.
    count: usize,
    /// The rows of the numbers that the worker has answered, converted for output.
    rows: B,
    remarks: Vec<Remark>,
    /// The rest of the chunk, from the first number whose answer did not fit the worker's room.
    postponed: Peekable<vec::IntoIter<PlacedNumber>>,
}

/// The rows and remarks for some consecutive numbers.
struct Answers<R> {
    /// How many numbers have been answered, those that failed included.
    count: usize,
    rows: Vec<R>,
    remarks: Vec<Remark>,
}

impl<R> Default for Answers<R> {
    fn default() -> Self {
        Self { count: 0, rows: Vec::new(), remarks: Vec::new() }
    }
}

impl<R> Answers<R> {
    /// Adds the answer to `question` for one number, whose continued fraction is `root`: its row
    /// and any note, or its failure.
    fn add(
        &mut self,
        question: &impl Question<Row = R>,
        PlacedNumber { line, d, .. }: PlacedNumber,
        root: fp_core::Result<ContinuedFraction>,
    ) {
        let place = || line.map_or(String::new(), |line| format!("line {line}: "));
        self.count += 1;
        match root.and_then(|root| question.answer(root)) {
            Ok(Answer { row, note }) => {
                self.rows.push(row);
                if let Some(note) = note {
                    // A D of more than about 120 digits is too long to repeat in a note.
                    let text =
                        if d.bits() < 400 { format!("for {d}, {note}") } else { note.into() };
                    self.remarks.push(Remark { place: place(), content: Content::Note(text) });
                }
            }
            Err(error) => {
                self.remarks.push(Remark { place: place(), content: Content::Failure(error) })
            }
        }
    }
}
