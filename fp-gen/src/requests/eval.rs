//! `eval`: one point of each chosen family.

use super::batch::{Batch, Remark};
use super::field_facts::{FieldCells, FieldFacts, FieldQuestion};
use super::schema::Schema;
use super::several::{Tally, variable_cell, with_labels};
use super::solutions::Solutions;
use super::{Cell, Request, Row, Settings};
use crate::error::{Error, Result, name_of};
use crate::field::Field;
use crate::present::prose::joined;
use crate::present::prose::tables::{Running, ValuesCaption};
use crate::requests::columns::columns;
use crate::workers;
use fp_core::{Family, Filter, Selection, Setting, Solution};
use std::num::NonZeroU32;
use std::ops::ControlFlow;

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
    /// The number of the last solution, or `None` for only the one that the selection has.
    last: Option<NonZeroU32>,
}

impl Eval {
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
        EvalSolutions { selection, last: Some(last) }
    }

    /// Returns this request as one whose range has only the selection's solution.
    fn as_range(&self) -> EvalSolutions {
        let Self(selection) = self;
        EvalSolutions { selection: selection.clone(), last: None }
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
    /// The facts about Q(√D) that [`Settings::fields`] names.
    pub facts: FieldFacts,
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
        @other field => row.facts.cells().cell(field);
    }
}

impl Request for Eval {
    type Row = EvalRow;

    fn schema(&self) -> Result<Schema> {
        self.as_range().schema()
    }

    fn run<B: Send>(
        &self,
        settings: &Settings,
        prepare: impl Fn(Vec<EvalRow>) -> B + Sync,
        take: impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        self.as_range().run(settings, prepare, take)
    }
}

/// One family's row for its least solution, from which the rows for later solutions are made.
struct Point {
    least: EvalRow,
    /// The notes on facts that are missing.
    remarks: Vec<Remark>,
}

impl EvalSolutions {
    fn solutions(&self) -> Solutions {
        Solutions { first: self.selection.choice().solution, last: self.last }
    }

    /// Evaluates `family`, which has no variable left, and answers the `question` about its field. Fails if the
    /// point is outside the domain, or if the last solution would pass the limits.
    fn point(&self, family: Family, question: &FieldQuestion) -> fp_core::Result<Point> {
        if let Some(last) = self.last {
            family.with_solution(last.get()).eval(&[])?;
        }
        let (family, mut remarks) = (family.with_solution(1), Vec::new());
        let solution = family.eval(&[])?;
        let facts = match question.is_empty() {
            true => FieldFacts::default(),
            false => question.answer_for_family(
                &solution.d,
                family.form(),
                false,
                family.limits(),
                &mut remarks,
            ),
        };
        Ok(Point { least: EvalRow { family, solution, facts }, remarks })
    }
}

impl Request for EvalSolutions {
    type Row = EvalRow;

    fn schema(&self) -> Result<Schema> {
        let families = self.selection.families()?;
        let caption = ValuesCaption {
            selection: self.selection.clone(),
            filter: Filter::default(),
            last_solution: self.last,
            shard: self.selection.choice().shard,
        };
        let schema = Schema::captioned::<EvalRow>(move |printed| {
            caption.of(printed.fields, printed.letters, Running::default())
        });
        let schema = self.solutions().add_column(schema.offering_all(FieldCells::COLUMNS))?;
        let mut schema = with_labels(&self.selection, schema, &[])?;
        // In one family's table of values, the caption has the continued fraction.
        if !families.ranged_variables().is_empty() && families.before_ranges().is_some() {
            let is_in_caption = |field: &Field| {
                matches!(field, Field::Period | Field::Class)
                    || *field == Field::Norm && self.last.is_none()
            };
            schema.typeset.retain(|field| !is_in_caption(field));
        }
        Ok(schema)
    }

    fn run<B: Send>(
        &self,
        settings: &Settings,
        prepare: impl Fn(Vec<EvalRow>) -> B + Sync,
        mut take: impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        let (families, question) =
            (self.selection.families()?, FieldQuestion::of(settings.named_fields(), settings));
        let mut tally = Tally::of(families.remaining());
        let work = |(): &mut (), family: fp_core::Result<Family>| {
            if let Ok(family) = &family {
                require_set(family, &family.variables())?;
            }
            Ok(family.and_then(|family| self.point(family, &question)))
        };
        // Without a field to work on, a point takes less time than handing it to a thread.
        let threads = if question.is_empty() { 1 } else { settings.threads };
        workers::in_order(threads, families, work, |point: Result<_>| {
            let (point, batch) = tally.batch(point?)?.taken();
            let Some(Point { least, mut remarks }) = point else { return take(batch) };
            for number in self.solutions().numbers() {
                let row = EvalRow {
                    solution: least.solution.clone().later(
                        least.family.form(),
                        least.family.period(),
                        number,
                    ),
                    family: least.family.with_solution(number),
                    facts: least.facts.clone().for_solution(number),
                };
                let (rows, remarks) = (Some(prepare(vec![row])), std::mem::take(&mut remarks));
                if take(Batch { rows, remarks, progress: batch.progress, rest: None })?.is_break() {
                    return Ok(ControlFlow::Break(()));
                }
            }
            Ok(ControlFlow::Continue(()))
        })?;
        tally.finish(take, "families have no solution at this point")
    }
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
    Err(Error::Malformed(format!(
        "{} has no value for {}; add {}, for example",
        family.name(),
        unset.join(", "),
        name_of(&Setting::Values(example))
    )))
}
