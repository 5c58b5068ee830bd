//! `classify` and `unit`: one row for each given D.
//!
//! The *form* of a D says whether √D or (1 + √D)/2 is expanded.

mod classify;
mod given;
mod unit;

pub use classify::{Classify, ClassifyRow};
pub use unit::{Unit, UnitRow};

use super::batch::{Batch, Run, Take};
use super::missing::Missing;
use super::pipeline::{Answers, Candidate, FromPipeline, Pipeline, Question, Solutions};
use super::schema::{Printed, Schema};
use super::{NoteKind, summary};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::input::{self, Input, NumberOnLine};
use crate::present::prose::signs::{CONGRUENT, EQUALS};
use crate::present::prose::typed::typed;
use crate::present::prose::{Phrase, phrase, ranges, tables};
use fp_core::internal::{Assignments, with_each_sign};
use fp_core::{BigInt, Filter, Form, Limits};
use given::{Given, Reading};
use std::collections::HashSet;
use std::path::Path;

/// The D that a [`Classify`] or [`Unit`] request is about: single numbers, ranges, the values of formulas,
/// and the numbers of a file.
#[derive(Debug, Default)]
pub struct Numbers {
    /// The numbers and ranges that were given directly. They come before those of the file.
    given: Vec<Given>,
    /// The values and ranges of the variables of the formulas.
    assignments: Assignments,
    file: Option<Input>,
    /// The limits on reading the numbers and on the work for each.
    limits: Limits,
}

impl Numbers {
    /// Returns the list of these `numbers`, to be worked on within `limits`.
    pub fn new(numbers: impl IntoIterator<Item = BigInt>, limits: Limits) -> Self {
        Self {
            given: numbers.into_iter().map(|d| Given::One { d, form: None }).collect(),
            limits,
            ..Self::default()
        }
    }

    /// Reads numbers as the command line spells them: `61`, `sqrt(13)`, a list such as `2, 3, 5`
    /// or a range such as `2..1000`.
    ///
    /// # Errors
    ///
    /// Fails if a text is malformed or passes the `limits`, or if a range is empty or starts below
    /// 0.
    pub fn parse(texts: impl IntoIterator<Item = impl AsRef<str>>, limits: Limits) -> Result<Self> {
        Self::of_formulas(texts, [""; 0], limits)
    }

    /// Reads numbers as [`parse`](Self::parse) does, and also formulas such as `(2^n+3)^2-8`. Each of `assignments`
    /// is a list such as `a=3, n=1..20`. A formula has a D for each combination of the ranges of its variables,
    /// except where its value has no periodic continued fraction.
    ///
    /// ```
    /// use fp_gen::Limits;
    /// use fp_gen::requests::{Classify, Numbers, Request};
    ///
    /// let numbers = Numbers::of_formulas(["2^n + 1"], ["n=1..5"], Limits::default())?;
    /// let rows = Classify::new(numbers).rows()?;
    /// assert_eq!(Vec::from_iter(rows.iter().map(|row| row.root.d().to_string())), ["3", "5", "17", "33"]);
    /// # Ok::<(), fp_gen::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails as [`parse`](Self::parse) does. Fails if a formula has a variable without a value, or if no formula
    /// has a variable that is given one. Fails if a value at an end of the ranges would pass the limit on digits.
    pub fn of_formulas(
        texts: impl IntoIterator<Item = impl AsRef<str>>,
        assignments: impl IntoIterator<Item = impl Into<String>>,
        limits: Limits,
    ) -> Result<Self> {
        let assignments =
            Assignments::parse(&Vec::from_iter(assignments.into_iter().map(Into::into)), &limits)?;
        let mut given = Vec::new();
        for text in texts {
            for term in input::list_terms(text.as_ref()).into_iter().flat_map(with_each_sign) {
                given.push(Given::parse(&term, &assignments, &limits)?);
            }
        }
        let is_used = |name: &&str| {
            given.iter().any(|given| matches!(given, Given::Formula(formula) if formula.assignments.variables().contains(name)))
        };
        if let Some(name) = assignments.variables().into_iter().find(|name| !is_used(name)) {
            return Err(Error::Malformed(format!(
                "{name} is given a value, but no formula for D has that variable"
            )));
        }
        Ok(Self { given, assignments, file: None, limits })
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
        self.read_file(path, tell).map_err(Error::for_library)
    }

    /// Does what [`and_file`](Self::and_file) does, but leaves the settings in an error for the caller to name.
    pub(crate) fn read_file(self, path: &Path, tell: impl Fn(String)) -> Result<Self> {
        Ok(Self { file: Some(Input::read(path, &self.limits, tell)?), ..self })
    }

    /// Returns whether no number and no range is given, directly or in a file.
    pub fn is_empty(&self) -> bool {
        self.given.is_empty() && self.count(Reading::default(), &Filter::default()) == 0
    }

    /// Returns how many D there are, or a few more. The `reading` and the `filter` decide which D of a
    /// range count.
    fn count(&self, reading: Reading, filter: &Filter) -> usize {
        let counts = self.given.iter().map(|given| given.count(reading, filter));
        counts.fold(self.file.as_ref().map_or(0, Input::count), usize::saturating_add)
    }

    /// Returns the distinct forms of the numbers, with `usual` for those that were typed without a
    /// root.
    fn forms(&self, usual: Form) -> Vec<Form> {
        let typed = self.given.iter().map(Given::form);
        let read = self.file.iter().flat_map(Input::forms);
        let distinct: HashSet<Form> =
            typed.chain(read).map(|shown| shown.unwrap_or(usual)).collect();
        Vec::from_iter(distinct)
    }

    /// Checks that the numbers can be read as discriminants, if the `reading` asks for that. Only an odd
    /// one may be typed with its root, as (1 + √D)/2, and only if all must be odd.
    fn require_readable(&self, Reading { form, is_of_order }: Reading) -> Result<()> {
        let shown =
            self.given.iter().map(Given::form).chain(self.file.iter().flat_map(Input::forms));
        match is_of_order && shown.flatten().any(|shown| shown != form || form == Form::Sqrt) {
            true => Err(Error::Malformed(
                "each number is taken for a discriminant, so type it without a root".into(),
            )),
            false => Ok(()),
        }
    }

    /// Sends the numbers through the pipeline, and gives `take` a row for each of their `solutions`.
    /// The `reading` is for the numbers that were typed without a root. A caller who takes the rows themselves
    /// gets them in the type `R`, and always with their periods.
    ///
    /// Fails if `take` does, or if some number has no answer.
    fn answer<R: FromPipeline>(
        &self,
        (reading, filter, solutions): (Reading, &Filter, Solutions),
        run: &Run,
        take: Take,
    ) -> Result<()> {
        let question = Question::for_run::<R>(
            run,
            run.settings.fields.clone(),
            solutions,
            Some(reading.is_of_order),
        );
        let pipeline = Pipeline::new::<R>(run, question, filter, &self.limits);
        let read =
            self.file.iter().flat_map(Input::numbers).map(|NumberOnLine { line, number }| {
                Candidate::Number {
                    d: number.d,
                    form: number.form.unwrap_or(reading.form),
                    line: Some(line),
                }
            });
        let is_named = self.given.len() > 1;
        let given = self.given.iter().flat_map(|given| given.entries(reading, filter, is_named));
        let (total, threads) = (self.count(reading, filter), run.settings.threads.max(1));
        let (mut done, mut failures, mut missing) = (0, 0, Missing::default());
        let mut deliver = |Answers { count, rows, mut notes, gaps, stage }| {
            notes.extend(gaps.iter().filter_map(|gap| missing.add_point(gap, reading.is_of_order)));
            done += count;
            failures += notes.iter().filter(|note| note.kind() == NoteKind::Failure).count();
            match notes.last().and_then(|note| note.error()).filter(|_| total == 1) {
                // The failure of the only number is the error of the whole run.
                Some(only) => Err(only.clone().into()),
                None => take(Batch {
                    rows,
                    notes,
                    ..Batch::without_rows(stage, done as f64, total as f64)
                }),
            }
        };
        let length = (total / (32 * threads)).clamp(1, 64);
        pipeline
            .answer(&mut given.chain(read), length, threads.min(total), &mut deliver)
            .map(drop)?;
        missing.finish(take)?;
        summary(failures, total, "numbers have no answer")
    }

    /// Returns `schema` as that of a table of these numbers, with the columns of the variables and the number
    /// of rows. The `reading` decides which D of a range there are. The table cannot have the columns `absent`.
    fn complete(
        &self,
        schema: Schema,
        filter: &Filter,
        reading: Reading,
        absent: &[Field],
    ) -> Schema {
        let variables = self.assignments.variables();
        let is_counted = filter.is_empty() && variables.is_empty() && !reading.is_of_order;
        let schema = schema.with_labels(Vec::new(), &variables).with_variables(variables);
        let rows = if is_counted { self.count(reading, filter) as f64 } else { 0.0 };
        Schema { rows, ..schema.of_numbers(filter, absent) }
    }

    /// Returns a function that words these numbers for a caption, such as "squarefree D = n² + 5
    /// with 1 ≤ n ≤ 9". The reading decides which D of a range there are.
    fn described(
        &self,
        filter: &Filter,
        Reading { form, is_of_order }: Reading,
    ) -> impl Fn(&Printed) -> Phrase + use<> {
        let is_short = self.file.is_none() && self.given.len() <= tables::MOST_ALTERNATIVES;
        let listed = is_short.then_some(&self.given);
        let formula = |given: &Given| match given {
            Given::Formula(formula) => typed(std::slice::from_ref(&formula.tree.expr)),
            _ => None,
        };
        let range = |given: &Given| match given {
            Given::Range { first, last } => Some((first.max(&2.into()).clone(), last.clone())),
            _ => None,
        };
        let formulas: Option<Vec<Phrase>> =
            listed.and_then(|given| given.iter().map(formula).collect());
        let ranges: Option<Vec<(BigInt, BigInt)>> =
            listed.and_then(|given| given.iter().map(range).collect());
        let (filter, assignments) = (filter.clone(), self.assignments.clone());
        move |&Printed { letters, fields, .. }| {
            let (d, is_count) = (letters.f(), fields.contains(&Field::CountOfD));
            let noun =
                is_of_order.then_some(if is_count { "discriminants " } else { "discriminant " });
            let kind = tables::kind(&filter);
            let with = |subject, conditions| {
                tables::with_conditions(subject, conditions, &filter, letters)
            };
            match (formulas.clone(), ranges.clone()) {
                (Some(formulas), _) => {
                    let conditions = [
                        tables::single_values(&assignments),
                        tables::range_conditions(&assignments),
                    ];
                    let subject = phrase![d, EQUALS, tables::either_formula(formulas, letters)];
                    phrase![kind, noun, with(subject, conditions.concat())]
                }
                (_, Some(ranges)) => {
                    let bounds =
                        |(first, last)| ranges::between(d.clone(), Some(first), Some(last));
                    let bounds = Phrase::listed(ranges.into_iter().filter_map(bounds), "or");
                    let residue = (form == Form::Omega).then(|| {
                        phrase![d.clone(), CONGRUENT, Phrase::number(1), Phrase::modulo(4)]
                    });
                    let conditions = [bounds].into_iter().chain(residue).collect();
                    phrase![kind.unwrap_or("non-square "), noun, with(d, conditions)]
                }
                _ => phrase![
                    kind,
                    noun,
                    with(d, Vec::new()),
                    if is_count { " in a given list" } else { " in the table" }
                ],
            }
        }
    }
}
