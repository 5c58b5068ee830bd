//! `classify` and `unit`: one row for each given D.

mod classify;
mod given;
mod unit;

pub use classify::{Classify, ClassifyRow};
pub use unit::{Unit, UnitRow};

use super::batch::{Batch, Content, Remark};
use super::{Row, Settings, summary};
use crate::error::Result;
use crate::input::Input;
use crate::workers;
use fp_core::{BigInt, ContinuedFraction, ErrorKind, Form, Limits};
use given::Given;
use std::collections::HashSet;
use std::ops::ControlFlow;
use std::path::Path;

/// The D that a request is about.
#[derive(Debug, Default)]
pub struct Numbers {
    given: Vec<Given>,
    file: Option<Input>,
    limits: Limits,
}

/// One D to answer for.
struct PlacedNumber {
    /// Its line, if it comes from a file.
    line: Option<usize>,
    d: BigInt,
    /// The form whose continued fraction is meant.
    form: Form,
}

impl Numbers {
    /// These numbers, to be worked on within `limits`.
    pub fn new(numbers: impl IntoIterator<Item = BigInt>, limits: Limits) -> Self {
        Self {
            given: numbers.into_iter().map(|d| Given::One(d, None)).collect(),
            file: None,
            limits,
        }
    }

    /// The same as the command line spells them: `61`, `sqrt(13)` or a range such as `2..1000`.
    pub fn parse(texts: impl IntoIterator<Item = impl AsRef<str>>, limits: Limits) -> Result<Self> {
        let given = texts.into_iter().map(|text| Given::parse(text.as_ref(), &limits));
        Ok(Self { given: given.collect::<Result<_>>()?, file: None, limits })
    }

    /// Followed by those of a file, or of standard input for `-`. The whole file is checked now,
    /// and `tell` gets a line for each thing in it that is skipped or doubtful.
    pub fn and_file(self, path: &Path, tell: impl Fn(String)) -> Result<Self> {
        Ok(Self { file: Some(Input::read(path, &self.limits, tell)?), ..self })
    }

    /// Whether nothing at all is given.
    pub fn is_empty(&self) -> bool {
        self.given.is_empty() && self.count(Form::default()) == 0
    }

    fn count(&self, form: Form) -> usize {
        let given = self.given.iter().map(|own| own.count(form));
        given.fold(self.file.as_ref().map_or(0, Input::count), usize::saturating_add)
    }

    /// The distinct forms of the numbers, with `usual` for those that were typed without one.
    fn forms(&self, usual: Form) -> Vec<Form> {
        let typed = self
            .given
            .iter()
            .map(|own| if let Given::One(_, Some(shown)) = own { *shown } else { usual });
        Vec::from_iter(
            typed
                .chain(self.file.iter().flat_map(Input::forms).map(|shown| shown.unwrap_or(usual)))
                .collect::<HashSet<_>>(),
        )
    }

    /// Runs of numbers, each a job for one thread.
    fn chunks(&self, form: Form, threads: usize) -> impl Iterator<Item = Vec<PlacedNumber>> + Send {
        let read = self.file.iter().flat_map(Input::numbers).map(move |(line, number)| {
            PlacedNumber { line: Some(line), d: number.d, form: number.form.unwrap_or(form) }
        });
        let given = self.given.iter().flat_map(move |own| own.numbers(form));
        let mut entries = given.map(|(d, form)| PlacedNumber { line: None, d, form }).chain(read);
        let length = (self.count(form) / (16 * threads)).clamp(1, 64);
        std::iter::from_fn(move || {
            Some(Vec::from_iter(entries.by_ref().take(length))).filter(|chunk| !chunk.is_empty())
        })
    }

    /// Runs `question` on each number. Workers take the small answers. A large one may need most
    /// of the memory, so it waits for its turn and is then the only one.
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
                entries.peek().and_then(|entry| self.small_root(question, entry, &mut room))
                && let Some(entry) = entries.next()
            {
                answers.add(question, entry, root);
            }
            (answers.count, prepare(answers.rows), answers.remarks, entries)
        };
        let (mut done, mut failures) = (0, 0);
        let mut deliver = |count: usize, rows: Option<B>, mut remarks: Vec<Remark>, stage| {
            done += count;
            failures += remarks.iter().filter(|remark| remark.is_failure()).count();
            match remarks.pop_if(|remark| total == 1 && remark.is_failure()) {
                Some(Remark { content: Content::Failure(only), .. }) => Err(only.into()),
                _ => take(Batch {
                    rows,
                    remarks,
                    ..Batch::without_rows(stage, done as f64, total as f64)
                }),
            }
        };
        workers::in_order(
            threads.min(total),
            self.chunks(question.form(), threads),
            work,
            |(count, rows, remarks, large)| {
                let mut is_over = deliver(count, Some(rows), remarks, "")?.is_break();
                for entry in large {
                    if is_over
                        || deliver(0, None, Vec::new(), "multiplying out the period")?.is_break()
                    {
                        return Ok(ControlFlow::Break(()));
                    }
                    let (mut answers, root) = (
                        Answers::default(),
                        ContinuedFraction::of_form(entry.form, &entry.d, &self.limits),
                    );
                    answers.add(question, entry, root);
                    is_over = deliver(0, None, Vec::new(), "printing")?.is_break()
                        || deliver(1, Some(prepare(answers.rows)), answers.remarks, "")?.is_break();
                }
                Ok(workers::unless(is_over))
            },
        )?;
        summary(failures, total, "numbers have no answer")
    }

    /// The continued fraction of √`d`, or why it has none. `None` if its answer does not fit the
    /// `room` that is left, in bits.
    fn small_root(
        &self,
        question: &impl Question,
        &PlacedNumber { ref d, form, .. }: &PlacedNumber,
        room: &mut u64,
    ) -> Option<fp_core::Result<ContinuedFraction>> {
        // A period this long would take much memory only to be walked.
        let mut modest = self.limits;
        modest.steps = modest.steps.min(*room);
        if question.is_large() && d.bits() > 40 && modest != self.limits {
            let trial = ContinuedFraction::of_form(form, d, &modest);
            if trial.is_err_and(|error| error.kind() == ErrorKind::Limit) {
                return None;
            }
        }
        let root = ContinuedFraction::of_form(form, d, &self.limits);
        if let (Ok(root), true) = (&root, question.is_large()) {
            *room =
                room.checked_sub(root.solution_bits().saturating_mul(question.exponent().into()))?;
        }
        Some(root)
    }
}

/// What is asked about each D.
trait Question: Sync {
    type Row: Row;

    /// Which continued fraction it is about, unless a D is typed with one.
    fn form(&self) -> Form {
        Form::default()
    }

    /// The power of the least solution that a row has.
    fn exponent(&self) -> u32 {
        1
    }

    /// Whether a row grows with the period.
    fn is_large(&self) -> bool;

    /// The row, and a note about it if there is one.
    fn row(&self, root: ContinuedFraction) -> fp_core::Result<(Self::Row, Option<&'static str>)>;
}

struct Answers<R> {
    /// How many numbers they are for.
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
    fn add(
        &mut self,
        question: &impl Question<Row = R>,
        PlacedNumber { line, d, .. }: PlacedNumber,
        root: fp_core::Result<ContinuedFraction>,
    ) {
        let place = || line.map_or(String::new(), |line| format!("line {line}: "));
        self.count += 1;
        match root.and_then(|root| question.row(root)) {
            Ok((row, note)) => {
                self.rows.push(row);
                let about = |note| {
                    if d.bits() < 400 { format!("for {d}, {note}") } else { String::from(note) }
                };
                self.remarks.extend(
                    note.map(|note| Remark { place: place(), content: Content::Note(about(note)) }),
                );
            }
            Err(error) => {
                self.remarks.push(Remark { place: place(), content: Content::Failure(error) })
            }
        }
    }
}
