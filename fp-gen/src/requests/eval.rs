//! `eval`: one point of each chosen family.

use super::plumbing::{Batch, Remark, Schema};
use super::{Cell, Request, Row, Settings, summary};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::prose::joined;
use fp_core::{ErrorKind, Family, Selection, Solution};
use num_traits::ToPrimitive;
use std::ops::ControlFlow;

/// The solution of each family of a selection that sets every variable, as `fp-gen eval` prints it.
#[derive(Clone, Debug)]
pub struct Eval(pub Selection);

/// One family at one point.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EvalRow {
    /// The family, with its variables set.
    pub family: Family,
    /// Its values.
    pub solution: Solution,
}

impl Row for EvalRow {
    fn cell(&self, field: Field) -> Cell<'_> {
        match field {
            Field::Period => Cell::count(self.family.period()),
            Field::Class => Cell::optional(self.family.class()),
            Field::Norm => Cell::count(self.family.norm()),
            _ => solution_cell(&self.solution, field),
        }
    }
}

pub(super) fn solution_cell(solution: &Solution, field: Field) -> Cell<'_> {
    match field {
        Field::A0 => Cell::Integer(&solution.a0),
        Field::D => Cell::Integer(&solution.d),
        Field::X => Cell::Integer(&solution.x),
        Field::Y => Cell::Integer(&solution.y),
        _ => Cell::Null,
    }
}

impl Request for Eval {
    type Row = EvalRow;

    fn schema(&self) -> Result<Schema> {
        use Field::*;
        self.0.families()?;
        Ok(Schema::new(
            &[Period, Class, A0, D, X, Y, Norm],
            r"The least solution of $x^2-Dy^2=\pm1$.",
        ))
    }

    fn run<B: Send>(
        &self,
        _: &Settings,
        prepare: impl Fn(Vec<EvalRow>) -> B + Sync,
        mut take: impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<Option<Self>> {
        let families = self.0.families()?;
        let total = families.remaining().to_f64().unwrap_or(f64::MAX);
        let (mut failures, mut done) = (0, 0);
        for family in families {
            done += 1;
            let mut batch = Batch::without_rows("", done as f64, total);
            match family {
                // The point may suit the other classes.
                Err(error)
                    if total > 1.0
                        && matches!(
                            error.kind(),
                            ErrorKind::OutsideDomain | ErrorKind::Collapsed
                        ) =>
                {
                    failures += 1;
                    batch.remarks.push((format!("family {done}: "), Remark::Failure(error)));
                }
                family => {
                    let family = family?;
                    require_set(&family, &family.variables())?;
                    batch.rows =
                        Some(prepare(vec![EvalRow { solution: family.eval(&[])?, family }]));
                }
            }
            if take(batch)?.is_break() {
                break;
            }
        }
        summary(failures, done, "families have no solution at this point")
    }
}

/// Refuses a family in which the variables `unset` have no value.
pub(super) fn require_set(family: &Family, unset: &[&str]) -> Result<()> {
    if unset.is_empty() {
        return Ok(());
    }
    let example =
        joined(unset.iter().map(|&name| format!("{name}={}", u8::from(name == "t0"))), ",");
    Err(Error::Malformed(format!(
        "{} has no value for {}; add --set {example}, for example",
        family.name(),
        unset.join(", ")
    )))
}
