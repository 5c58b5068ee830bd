//! `eval`: one point of each chosen family.

use super::batch::{Batch, Take};
use super::pipeline::{
    FieldCells, FieldFacts, FromPipeline, Listed, NumberRow, Origin, Output, Pipeline, Proof,
    Question, Solutions,
};
use super::prepared::selection_notes;
use super::schema::Schema;
use super::several::{Tally, variable_cell, with_labels};
use super::{Cell, Request, Row, Runner};
use crate::error::{Error, Result, message};
use crate::field::Field;
use crate::present::prose::joined;
use crate::present::prose::tables::{Running, ValuesCaption};
use crate::requests::columns::columns;
use fp_core::{Family, Filter, Form, Selection, Setting, Solution};
use std::num::NonZeroU32;
use std::time::{Duration, Instant};

/// The request for D and its Pell solution in each family of a selection, as `fp-gen eval` prints
/// them. The selection must give every variable a value or a range.
///
/// ```
/// use fp_gen::Selection;
/// use fp_gen::requests::{Eval, Request};
///
/// let rows = Eval(Selection::quotients("1,2,1").set("t0=3/2")).rows()?;
/// let solution = &rows[0].solution;
/// assert_eq!(format!("{}^2 - {}*{}^2", solution.x, solution.d, solution.y), "15^2 - 14*4^2");
/// # Ok::<(), fp_gen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Eval(pub Selection);

/// The request for a row for each of a range of solutions, in each family of a selection, as `fp-gen eval
/// --solution 1..6` prints them. [`Eval::through_solution`] makes it.
#[derive(Clone, Debug)]
pub struct EvalSolutions {
    selection: Selection,
    /// The number of the last solution.
    last: NonZeroU32,
}

/// The request for the rows of [`Eval`] whose D pass a filter, as `fp-gen eval --squarefree` prints them.
/// [`Eval::filtered`] makes it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EvalFiltered {
    /// The families, each with a value or a range for every variable.
    pub selection: Selection,
    /// The conditions that a D must meet to have a row. One that is not proved to fail them has one.
    pub filter: Filter,
    /// The number of the last solution, if each D is to have a row for every solution from the
    /// selection's to that one.
    pub last_solution: Option<NonZeroU32>,
}

impl Eval {
    /// Returns the request for only the rows whose D pass `filter`.
    pub fn filtered(self, filter: Filter) -> EvalFiltered {
        let Self(selection) = self;
        EvalFiltered { selection, filter, last_solution: None }
    }

    /// Returns the request for a row for each solution, from the one that the selection has to number `last`.
    ///
    /// ```
    /// use fp_gen::Selection;
    /// use fp_gen::requests::{Eval, Request};
    ///
    /// let rows = Eval(Selection::fraction("[1; 2]")).through_solution(3.try_into().unwrap()).rows()?;
    /// assert_eq!(Vec::from_iter(rows.iter().map(|row| row.solution.x.to_string())), ["1", "3", "7"]);
    /// # Ok::<(), fp_gen::Error>(())
    /// ```
    pub fn through_solution(self, last: NonZeroU32) -> EvalSolutions {
        let Self(selection) = self;
        EvalSolutions { selection, last }
    }
}

/// The values of one family at one point.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EvalRow {
    /// The family, with its variables set.
    pub family: Family,
    /// The values of a0 and D at the point, and the solution (x, y) of Pell's equation.
    pub solution: Solution,
    /// The facts about Q(√D) that [`Settings::fields`](super::Settings::fields) names.
    pub facts: FieldFacts,
    proof: Proof,
}

impl Row for EvalRow {
    columns! { row;
        Quotients: ByRequest => Cell::Formulas(row.family.palindrome());
        Period: Always => Cell::count(row.family.period());
        Class: Always => Cell::optional_count(row.family.class());
        A0: Always => Cell::Integer(&row.solution.a0);
        D: Always => Cell::Integer(&row.solution.d);
        Solution: ByRequest => Cell::Word(row.family.solution_number().into());
        X: Always => Cell::Integer(&row.solution.x);
        Y: Always => Cell::Integer(&row.solution.y);
        Norm: Always => Cell::count(row.family.norm());
        @variable variable => variable_cell(row.family.range_values(), variable);
        @other field => match field {
            Field::Squarefree | Field::Prime => row.proof.cell(field),
            _ => row.facts.cells().cell(field),
        };
    }

    fn unproved(&self) -> Option<Field> {
        self.proof.unproved()
    }
}

impl EvalRow {
    /// Replaces the row's least solution by the solution with this `number`.
    pub(super) fn advance_to(&mut self, number: u32) {
        self.solution =
            self.solution.clone().later(self.family.form(), self.family.period(), number);
        self.family = self.family.with_solution(number);
    }
}

impl Listed for EvalRow {
    const IS_FILTERED: bool = false;

    fn enter(self, form: Form) -> NumberRow {
        NumberRow::new(self.solution.d.clone(), form, Proof::default(), Origin::Point(self.into()))
    }
}

impl FromPipeline for EvalRow {
    fn holds(field: Field) -> bool {
        FieldCells::has(field)
    }

    fn finished(row: NumberRow) -> Self {
        let Origin::Point(point) = row.origin else { unreachable!("eval lists points") };
        Self { facts: row.facts.field, proof: row.proof, ..*point }
    }
}

impl Request for Eval {
    type Row = EvalRow;

    fn runner(&self) -> Result<Runner<'_>> {
        runner(&self.0, Filter::default(), None)
    }
}

impl Request for EvalSolutions {
    type Row = EvalRow;

    fn runner(&self) -> Result<Runner<'_>> {
        runner(&self.selection, Filter::default(), Some(self.last))
    }
}

impl Request for EvalFiltered {
    type Row = EvalRow;

    fn runner(&self) -> Result<Runner<'_>> {
        runner(&self.selection, self.filter.clone(), self.last_solution)
    }
}

/// Prepares the table of the families of `selection` whose D pass the `filter`, with a row for each solution up
/// to number `last`.
fn runner(selection: &Selection, filter: Filter, last: Option<NonZeroU32>) -> Result<Runner<'_>> {
    let (families, choice) = (selection.families()?, selection.choice());
    let (form, solutions) = (families.form(), Solutions { first: choice.solution, last });
    let caption = ValuesCaption {
        selection: selection.clone(),
        filter: filter.clone(),
        last_solution: last,
        shard: choice.shard,
    };
    let schema = Schema::captioned::<EvalRow>(move |printed| {
        caption.of(printed.fields, printed.letters, Running::default())
    });
    let schema = solutions.add_column(schema)?;
    // In one family's table of values, the caption has the continued fraction.
    let in_caption = Box::new(move || {
        let has_one_family =
            families.assignments().has_range() && families.before_ranges().is_some();
        let fields =
            [Field::Period, Field::Class].into_iter().chain(last.is_none().then_some(Field::Norm));
        fields.filter(|_| has_one_family).collect()
    });
    let schema =
        Schema { in_caption, ..with_labels(selection, schema, &[])?.of_numbers(&filter, &[]) };
    let runner = Runner::new(schema, move |run, take| {
        let question = Question::beyond::<EvalRow>(run, &[], solutions);
        let source = |output: Output<EvalRow>, take: Take| points(selection, last, output, take);
        Pipeline::new::<EvalRow>(run, question, &filter, &choice.limits)
            .complete(form, &source, take)
    });
    Ok(runner.noting(selection_notes(selection)))
}

/// Gives `take` the row of each family of `selection`. If the rows are to run through solution number
/// `last`, they have the least solution.
fn points(
    selection: &Selection,
    last: Option<NonZeroU32>,
    output: Output<EvalRow>,
    take: Take,
) -> Result<()> {
    /// The most rows of a batch, and the longest time that a row waits for others.
    const BATCH: (usize, Duration) = (256, Duration::from_millis(20));
    let evaluate = |family: Family| {
        // The last solution is the largest, so if it is within the limits, all are.
        last.map(|last| family.with_solution(last.get()).eval(&[])).transpose()?;
        let family = if last.is_some() { family.with_solution(1) } else { family };
        Ok(EvalRow {
            solution: family.eval(&[])?,
            family,
            facts: FieldFacts::default(),
            proof: Proof::default(),
        })
    };
    let families = selection.families()?;
    let mut tally = Tally::of(families.remaining());
    let (mut rows, mut started, mut families) = (Vec::new(), Instant::now(), families.peekable());
    while let Some(family) = families.next() {
        let unset =
            family.as_ref().map_or(Ok(()), |family| require_set(family, &family.variables()));
        let batch = unset.and_then(|()| {
            tally.batch(family.and_then(evaluate).map(|row| rows.push(row)).map(|()| None))
        });
        let is_quiet = batch.as_ref().is_ok_and(|batch| batch.notes.is_empty());
        if is_quiet
            && rows.len() < BATCH.0
            && started.elapsed() < BATCH.1
            && families.peek().is_some()
        {
            continue;
        }
        // The rows so far come before a note or an error.
        let earlier = Batch { rows: Some(output(std::mem::take(&mut rows))), ..tally.progress() };
        if take(earlier)?.is_break() || take(batch?)?.is_break() {
            return Ok(());
        }
        started = Instant::now();
    }
    tally.finish(take, "families have no solution at this point")
}

/// Checks that `unset`, the variables of `family` that need a value but have none, is empty.
///
/// # Errors
///
/// Returns a message that names the variables and suggests a `--set` for them.
pub(super) fn require_set(family: &Family, unset: &[&str]) -> Result<()> {
    if unset.is_empty() {
        return Ok(());
    }
    // The example is the least point on the diagonal that the family has, if a small one exists.
    let variables = family.variables();
    let value_of = |name: &str, others: u8| if name == "t0" { 1 } else { others };
    let is_a_point = |&others: &u8| {
        family
            .eval(&Vec::from_iter(variables.iter().map(|name| value_of(name, others).into())))
            .is_ok()
    };
    let others = (0..10).find(is_a_point).unwrap_or(0);
    let example =
        joined(unset.iter().map(|name| format!("{name}={}", value_of(name, others))), ",");
    let cause = format!("{} has no value for {}; add ", family.name(), unset.join(", "));
    Err(Error::malformed(message![cause, Setting::Values(example), ", for example"]))
}
