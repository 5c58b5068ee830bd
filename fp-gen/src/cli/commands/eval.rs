//! `eval`: one point of each chosen family.

use super::{A0, D, NORM, PERIOD, Resources, X, Y, summary};
use crate::cli::arguments::Eval;
use crate::cli::output::{Cell, Table};
use crate::cli::tell;
use crate::error::{Error, Result};
use crate::latex::Column;
use crate::prose::joined;
use fp_core::{ErrorKind, Family};

pub(super) fn run(options: &Eval, resources: &Resources) -> Result<()> {
    let families = options.families.selection(&resources.limits)?.families()?;
    let is_single = *families.remaining() == 1u32.into();
    let columns = [PERIOD, Column::CLASS, A0, D, X, Y, NORM];
    let (mut table, encoder) =
        Table::open(&options.rows, &columns, r"The least solution of $x^2-Dy^2=\pm1$.")?;
    let (mut failures, mut total) = (0, 0);
    let outcome = families.into_iter().try_for_each(|family| {
        total += 1;
        let family = match family {
            // The point may suit the other classes.
            Err(error)
                if !is_single
                    && matches!(error.kind(), ErrorKind::OutsideDomain | ErrorKind::Collapsed) =>
            {
                failures += 1;
                tell(format_args!("error: family {total}: {error}"));
                return Ok(());
            }
            family => family?,
        };
        require_set(&family, &family.variables())?;
        let solution = family.eval(&[])?;
        let [a0, d, x, y] = [&solution.a0, &solution.d, &solution.x, &solution.y].map(Cell::Int);
        table.write(&encoder.line(&[
            Cell::count(family.period()),
            Cell::optional(family.class()),
            a0,
            d,
            x,
            y,
            Cell::count(family.norm()),
        ]))
    });
    table.close(
        outcome.and_then(|()| summary(failures, total, "families have no solution at this point")),
    )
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
