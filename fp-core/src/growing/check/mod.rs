//! The checker, which proves a table for every n and every value of the parameters.
//!
//! It expands no number, and uses nothing of the guess but the table. The quotient a leads from the
//! form [A, B, C] to [C + a·(B − a·A), 2·a·A − B, A], which are the recurrences P′ = a·Q − P and
//! Q·Q′ = D − P′² without a division. Let b be the closing quotient, and Δ = b² + 4·e. The checker
//! verifies that:
//!
//! 1. the quotients lead from [e, b, 1] to [1, b, e], as identities of polynomials;
//! 2. a0, e and every quotient are positive integers;
//! 3. every form before the last has A > 1.
//!
//! A closed cycle with positive quotients is the continued fraction. The shortest period ends at
//! the first form with A = 1, so by the third claim this period is the shortest.

mod natural;

pub(super) use natural::{Case, Natural, Region};

use super::table::{Attempt, Poly, Progression, Run, Segment, T, Table, X, Y};
use super::table::{power, require, substituted};
use crate::algebra::Form;
use crate::algebra::rational::BudgetedRing;

/// A table that has been proved, with the reasons.
#[derive(Clone)]
pub(super) struct Checked {
    pub table: Table,
    /// The proof that the base less 1 is a natural number.
    pub base: Natural,
    pub a0: Term,
    pub closing: Term,
    /// The e of Δ = b² + 4·e.
    pub excess: Term,
    /// The rows of each of the table's segments. A run has those of its block j.
    pub rows: Vec<Vec<Row>>,
    /// The form after each segment.
    pub after: Vec<[Poly; 3]>,
}

impl Checked {
    /// Yields the form of every row, and every form that follows one.
    pub fn forms(&self) -> impl Iterator<Item = &[Poly; 3]> {
        self.rows.iter().flatten().flat_map(|row| [&row.form, &row.next]).chain(&self.after)
    }
}

/// A polynomial whose values are positive integers.
#[derive(Clone)]
pub(super) struct Term {
    pub value: Poly,
    /// The proof that the value less 1 is a natural number.
    pub proof: Natural,
}

/// One step of the continued fraction.
#[derive(Clone)]
pub(super) struct Row {
    pub form: [Poly; 3],
    pub quotient: Term,
    /// The form that the quotient leads to.
    pub next: [Poly; 3],
    /// The proof that the numerator of A − 1, less 1, is a natural number.
    pub is_inner: Natural,
}

/// Proves that `table` gives the continued fraction of this `form`, wherever each parameter has one
/// of its `values`.
pub(super) fn check(
    table: Table,
    form: Form,
    values: &[Progression],
    ring: &mut BudgetedRing,
) -> Attempt<Checked> {
    let Table { base, discriminant, closing, segments } = &table;
    let region = Region { base, parameters: values, least_blocks: 0 };
    let is_fixed = |value: &Poly| value.variables().iter().all(|&index| index >= T);
    require(base.variables().iter().all(|&index| index > T))?;
    require(is_fixed(discriminant) && is_fixed(closing))?;
    let (one, t) = (Poly::constant(1), Poly::variable(T));
    let excess = (discriminant - &ring.square(closing)?).scaled(&1.into(), &4.into());
    let a0 = closing.plus(form.closing_parity()).scaled(&1.into(), &2.into());
    let base_proof = region.natural(base.plus(-1), ring)?;
    let (a0, closing_term) = (term(a0, region, ring)?, term(closing.clone(), region, ring)?);
    let excess_term = term(excess.clone(), region, ring)?;

    let mut current = [excess.clone(), closing.clone(), one.clone()];
    let (mut rows, mut after) = (Vec::new(), Vec::new());
    for segment in segments {
        rows.push(match segment {
            Segment::Fixed(quotient) => {
                require(is_fixed(quotient))?;
                vec![step(&mut current, quotient, region, ring)?]
            }
            Segment::Run(run) => {
                let whole = &power(base, run.extra, ring)? * &t;
                require(current == entry_at(run, [&one, &whole], ring)?)?;
                current = entry_at(run, [&whole, &one], ring)?;
                block(run, region, ring)?
            }
        });
        after.push(current.clone());
    }
    require(current == [one, closing.clone(), excess])?;
    Ok(Checked {
        table,
        base: base_proof,
        a0,
        closing: closing_term,
        excess: excess_term,
        rows,
        after,
    })
}

/// Returns the form with which a block of `run` begins, at these values of X and Y.
fn entry_at(run: &Run, [x, y]: [&Poly; 2], ring: &mut BudgetedRing) -> Attempt<[Poly; 3]> {
    let [a, b, c] = run.entry.each_ref().map(|part| substituted(part, &[(X, x), (Y, y)], ring));
    Ok([a?, b?, c?])
}

/// Proves the rows of block j of `run`, and that they lead to block j + 1.
fn block(run: &Run, outside: Region, ring: &mut BudgetedRing) -> Attempt<Vec<Row>> {
    require(run.entry.iter().chain(&run.block).all(|value| !value.variables().contains(&T)))?;
    let (x, y) = (Poly::variable(X), Poly::variable(Y));
    let region = Region { least_blocks: run.extra, ..outside };
    let mut current = entry_at(run, [&x, &(region.base * &y)], ring)?;
    let rows = run.block.iter().map(|quotient| step(&mut current, quotient, region, ring));
    let rows = rows.collect::<Attempt<_>>()?;
    require(current == entry_at(run, [&(region.base * &x), &y], ring)?).map(|()| rows)
}

/// Proves the row with the form `current` and this `quotient`, and moves on to the next form.
fn step(
    current: &mut [Poly; 3],
    quotient: &Poly,
    region: Region,
    ring: &mut BudgetedRing,
) -> Attempt<Row> {
    let [a, b, c] = &*current;
    let is_inner = region.natural(a.plus(-1).numerator().plus(-1), ring)?;
    let product = ring.mul(quotient, a)?;
    let rest = b - &product;
    let next = [ring.mul_add(quotient, &rest, c)?, &product - &rest, a.clone()];
    let quotient = term(quotient.clone(), region, ring)?;
    Ok(Row { form: std::mem::replace(current, next.clone()), quotient, next, is_inner })
}

/// Proves that `value` is a positive integer throughout the `region`.
pub(super) fn term(value: Poly, region: Region, ring: &mut BudgetedRing) -> Attempt<Term> {
    Ok(Term { proof: region.natural(value.plus(-1), ring)?, value })
}

#[cfg(test)]
mod tests;
