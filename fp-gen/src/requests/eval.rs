//! `eval`: one point of each chosen family.

use super::batch::Batch;
use super::schema::Schema;
use super::several::{Tally, caption_of_values, range_value, with_labels};
use super::{Cell, Request, Row, Settings, summary};
use crate::error::{Error, Result, name_of};
use crate::field::Field;
use crate::present::prose::joined;
use crate::requests::columns::columns;
use fp_core::Setting;
use fp_core::{Family, Selection, Solution};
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

/// The values of one family at one point.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EvalRow {
    /// The family, with its variables set.
    pub family: Family,
    /// The values of a0 and D at the point, and the solution (x, y) of Pell's equation.
    pub solution: Solution,
}

impl Row for EvalRow {
    columns! { row;
        Quotients: AsLabel => Cell::Formulas(row.family.palindrome());
        Period: Always => Cell::count(row.family.period());
        Class: Always => Cell::optional_count(row.family.class());
        A0: Always => Cell::Integer(&row.solution.a0);
        D: Always => Cell::Integer(&row.solution.d);
        X: Always => Cell::Integer(&row.solution.x);
        Y: Always => Cell::Integer(&row.solution.y);
        Norm: Always => Cell::count(row.family.norm());
        @variable variable => range_value(&row.family, variable);
    }
}

impl Request for Eval {
    type Row = EvalRow;

    fn schema(&self) -> Result<Schema> {
        let Self(selection) = self;
        let (families, number) = (selection.families()?, selection.choice().solution.get());
        // In one family's table of values, the caption has the continued fraction.
        let is_one_family_over_ranges =
            !families.ranged_variables().is_empty() && families.has_one_source();
        let caption =
            move |fields: &[Field]| caption_of_values(&families, number, "Values", fields);
        let mut schema = with_labels(selection, Schema::captioned::<EvalRow>(caption))?;
        if is_one_family_over_ranges {
            schema
                .typeset
                .retain(|field| !matches!(field, Field::Period | Field::Class | Field::Norm));
        }
        Ok(schema)
    }

    fn run<B: Send>(
        &self,
        _: &Settings,
        prepare: impl Fn(Vec<EvalRow>) -> B + Sync,
        mut take: impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<Option<Self>> {
        let Self(selection) = self;
        let families = selection.families()?;
        let mut tally = Tally::of(&families);
        for family in families {
            if let Ok(family) = &family {
                require_set(family, &family.variables())?;
            }
            let row = family.and_then(|family| Ok(EvalRow { solution: family.eval(&[])?, family }));
            let batch = tally.batch(row.map(|row| prepare(vec![row])))?;
            if take(batch)?.is_break() {
                break;
            }
        }
        summary(tally.failures, tally.done, "families have no solution at this point")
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
