//! `eval`: one point of each chosen family.

use super::plumbing::{Batch, Schema};
use super::several::{Tally, any_solution, label, with_labels};
use super::{Cell, Request, Row, Settings, root_in_tex, summary};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::present::latex::tex;
use crate::present::prose::signs::PELL_FORM;
use crate::present::prose::{joined, solution};
use fp_core::internal::PellClaim;
use fp_core::{Family, Selection, Solution};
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
            Field::Quotients | Field::Variable(_) => label(&self.family, field),
            _ => solution_cell(&self.solution, field),
        }
    }
}

#[inline(always)]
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
        let fields = with_labels(&self.0, &[Period, Class, A0, D, X, Y, Norm])?;
        let mut schema =
            Schema::new(&fields, format!("Values $D$, and {}.", any_solution(&self.0)?));
        // In one family's table of values, the caption has what is the same in each row.
        let families = self.0.families()?;
        let is_of_one = fields[0] != Period && families.has_one_source();
        if let Some(family) = families.largest().next().filter(|_| is_of_one) {
            schema.typeset.retain(|field| !matches!(field, Period | Class | Norm));
            schema.caption = format!(
                "Values $D$ for which {} has period {}, and {}.",
                root_in_tex(family.form()),
                family.period(),
                tex(&solution::which(PellClaim::of(&family), PELL_FORM))
            );
        }
        Ok(schema)
    }

    fn run<B: Send>(
        &self,
        _: &Settings,
        prepare: impl Fn(Vec<EvalRow>) -> B + Sync,
        mut take: impl FnMut(Batch<B>) -> Result<ControlFlow<()>>,
    ) -> Result<Option<Self>> {
        let families = self.0.families()?;
        let mut tally = Tally::of(&families);
        for family in families {
            if let Ok(family) = &family {
                require_set(family, &family.variables())?;
            }
            let row = family.and_then(|family| Ok(EvalRow { solution: family.eval(&[])?, family }));
            if take(tally.batch(row.map(|row| prepare(vec![row])))?)?.is_break() {
                break;
            }
        }
        summary(tally.failures, tally.done, "families have no solution at this point")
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
