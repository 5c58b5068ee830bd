//! A typed list of terms and runs, with values in place of the variables that have them.

use super::exponential::WithPowers;
use crate::algebra::TypedPolynomial;
use crate::bind::Value;
use crate::error::Result;
use crate::limits::Limits;
use crate::lower::Lowering;
use crate::syntax::{Expr, ExprKind};
use num_traits::{Signed, ToPrimitive};

/// One entry of a period, with its terms as values of the type `V`.
pub(super) struct Entry<V> {
    /// The number of repetitions, or `None` for a single term or a run whose count is a number.
    pub count: Option<TypedPolynomial>,
    pub terms: Vec<V>,
}

/// Lowers one expression, whose run has this `index`.
pub(super) fn lowered(
    expr: &Expr,
    index: Option<&String>,
    values: &[Value],
    limits: &Limits,
) -> Result<WithPowers> {
    let values = values.iter().filter(|value| index.is_none_or(|index| index != value.name));
    let values = Vec::from_iter(values.cloned());
    let lowering = Lowering::new(&values, limits).keeping_powers();
    let formula = lowering.polynomial(expr)?;
    Ok(WithPowers { formula, powers: lowering.into_powers(), index: index.cloned() })
}

/// Lowers the entries of a list, with `values` in place of their variables. Fails if a run whose
/// count has a variable stands inside another.
pub(super) fn entries(
    list: &[Expr],
    values: &[Value],
    limits: &Limits,
) -> Result<Vec<Entry<WithPowers>>> {
    let mut all = Vec::new();
    for entry in list {
        let ExprKind::Repeat { entries: block, count, index } = &entry.kind else {
            all.push(Entry { count: None, terms: vec![lowered(entry, None, values, limits)?] });
            continue;
        };
        let repetitions = Lowering::new(values, limits).polynomial(count)?;
        if !repetitions.names().is_empty() {
            let mut terms = Vec::new();
            for term in block {
                if !matches!(term.kind, ExprKind::Repeat { .. }) {
                    terms.push(lowered(term, index.as_ref(), values, limits)?);
                    continue;
                }
                for inner in entries(std::slice::from_ref(term), values, limits)? {
                    if inner.count.is_some() {
                        return Err(term
                            .span
                            .error("a run inside another needs a number for its count"));
                    }
                    terms.extend(inner.terms);
                }
            }
            all.extend((!terms.is_empty()).then_some(Entry { count: Some(repetitions), terms }));
            continue;
        }
        let number = repetitions.integer().filter(|number| !number.is_negative());
        let number =
            number.ok_or_else(|| count.span.error("a count is a whole number, 0 or more"))?;
        limits.check_period(number.to_usize().unwrap_or(usize::MAX).max(1))?;
        for j in 0..number.to_usize().unwrap_or_default() {
            let value = index.iter().map(|index| Value::new(index, crate::Formula::int(j).into()));
            all.extend(entries(
                block,
                &Vec::from_iter(value.chain(values.iter().cloned())),
                limits,
            )?);
            limits.check_period(all.len().max(1))?;
        }
    }
    Ok(all)
}
