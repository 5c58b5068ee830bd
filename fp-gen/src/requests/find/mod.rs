//! `find`: the quadratic families that meet some conditions, simplest first.

mod caption;
mod run;

use super::columns::columns;
use super::schema::Schema;
use super::{Cell, Request, Row, Runner};
use crate::error::{Error, Result, message, named};
use crate::field::Field;
use fp_core::internal::Wish;
use fp_core::{
    BigInt, BigUint, Congruent, ContinuedFraction, Density, Filter, Form, Limits, Periodic,
    Polynomial, Shard,
};
use std::ops::RangeInclusive;

/// The request for the quadratic families A·n² + B·n + C that meet some conditions, as `fp-gen find`
/// prints them. They are ordered by A, then C, then B.
///
/// Each family holds for n = 0, 1, 2, … and not for n = −1. A family is left out if it is F(m·n + r)
/// for another family F that meets the conditions.
///
/// ```
/// use fp_gen::requests::{Find, Request};
///
/// let mut find = Find::default();
/// find.through = Some(94.into());
/// assert_eq!(find.rows()?[0].polynomial.to_string(), "22801*n^2 + 2928*n + 94");
/// # Ok::<(), fp_gen::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Find {
    /// Whether the period is that of √D or of (1 + √D)/2.
    pub form: Form,
    /// The lengths of period that are sought, or `None` for any.
    pub periods: Option<RangeInclusive<usize>>,
    /// The number of the parity class that the quotients must have at every n. It needs a single period.
    pub class: Option<BigUint>,
    /// A value that the families must have, with its own period.
    pub through: Option<BigInt>,
    /// The residues that all the values must have.
    pub congruent: Option<Congruent>,
    /// Whether infinitely many of the values must be squarefree.
    pub squarefree: bool,
    /// Whether the least solution must at every n be the cube of a unit (x + y·√D)/2 with x and y odd.
    pub cube: bool,
    /// Whether to keep only the simplest family of each of the `periods`, in the order of the periods.
    pub first: bool,
    /// The least leading coefficient A.
    pub min_leading: u64,
    /// The greatest leading coefficient A, at most 10^18. Without it, a list that has no `through`
    /// ends at [`USUAL_LEADING`](Self::USUAL_LEADING).
    pub max_leading: Option<u64>,
    /// The number of rows after which the list stops. Without it, `max_leading` and `first`, the list
    /// stops after 10 rows.
    pub limit: Option<u64>,
    /// Which part of the leading coefficients to search. `first` and `limit` apply within that part.
    pub shard: Shard,
    /// The bounds on the work.
    pub limits: Limits,
}

/// One quadratic family, in the variable n.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FindRow {
    /// The polynomial D.
    pub polynomial: Polynomial,
    /// The continued fraction and the least solution.
    pub fraction: Periodic,
    /// The number of the parity class. It is `None` if the class varies with n, and past period 100.
    pub class: Option<u64>,
    /// The proportion of the values that are squarefree. It is `None` unless
    /// [`Settings::fields`](super::Settings::fields) names that column, and if it is undecided.
    pub density: Option<Density>,
}

impl Row for FindRow {
    columns! { row;
        Polynomial: Always => Cell::Polynomial(&row.polynomial);
        Period: Always => Cell::count(row.fraction.quotients.len() + 1);
        Norm: Always => Cell::count(row.fraction.norm);
        Fraction: OnlyInLatex => Cell::Fraction(&row.fraction);
        A0: OutsideLatex => Cell::Polynomial(&row.fraction.a0);
        Quotients: OutsideLatex => Cell::Polynomials(&row.fraction.quotients);
        X: Always => Cell::Polynomial(&row.fraction.x);
        Y: Always => Cell::Polynomial(&row.fraction.y);
        Class: OnRequest => Cell::optional_count(row.class);
        Density: OnRequest => Cell::density(row.density);
    }
}

impl Find {
    /// The leading coefficient at which a list ends if no other is given.
    pub const USUAL_LEADING: u64 = 1_000_000_000;

    /// Returns the number of rows after which the list stops, or `None` if it has no such end.
    fn most_rows(&self) -> Option<u64> {
        self.limit.or((self.max_leading.is_none() && !self.first).then_some(10))
    }

    /// Returns the conditions on residues and on squarefree values.
    fn filter(&self) -> Filter {
        let mut filter = Filter::default();
        (filter.squarefree, filter.congruent) = (self.squarefree, self.congruent.clone());
        filter
    }

    /// Checks the request, and returns its conditions on a family.
    fn wish(&self) -> Result<Wish> {
        // A class through a D is one of that D's own period.
        let needs_period = self.class.is_some() && self.periods.is_none();
        let root = self
            .through
            .as_ref()
            .filter(|_| needs_period)
            .map(|d| ContinuedFraction::of_form(self.form, d, &self.limits));
        let periods =
            self.periods.clone().or(root.transpose()?.map(|root| root.period()..=root.period()));
        let has_one_period = periods.as_ref().is_some_and(|it| it.start() == it.end());
        let [least, greatest] = [
            named("--min-leading", "Find::min_leading"),
            named("--max-leading", "Find::max_leading"),
        ];
        let refusal = match self.max_leading {
            _ if self.class.is_some() && !has_one_period => {
                message![named("--class", "Find::class"), " needs a single period"]
            }
            _ if self.first && self.periods.is_none() => {
                message![
                    named("--first", "Find::first"),
                    " needs ",
                    named("--period", "Find::periods")
                ]
            }
            _ if self.through.is_some() && (self.first || self.shard != Shard::default()) => {
                message![named(
                    "--through goes with neither --first nor --shard",
                    "Find::through goes with neither Find::first nor Find::shard"
                )]
            }
            Some(most) if most < self.min_leading => message![least, " is above ", greatest],
            Some(most) if most.isqrt() > Wish::GREATEST_SLOPE && self.through.is_none() => {
                message![greatest, " is at most 10^18"]
            }
            None if self.min_leading > Self::USUAL_LEADING && self.through.is_none() => {
                message![least, " is above 10^9, so it needs ", greatest]
            }
            _ => {
                let class = self.class.as_ref();
                return Ok(Wish::new(
                    self.form,
                    periods,
                    class,
                    self.filter(),
                    self.cube,
                    &self.limits,
                )?);
            }
        };
        Err(Error::malformed(refusal))
    }
}

impl Request for Find {
    type Row = FindRow;

    fn runner(&self) -> Result<Runner<'_>> {
        let (wish, request) = (self.wish()?, self.clone());
        let through = self.through.as_ref().map(|d| wish.through(d)).transpose()?;
        let parity = wish.parity().cloned();
        let schema =
            Schema::captioned::<FindRow>(move |printed| request.caption(parity.as_ref(), printed));
        let has_one_period = self.periods.as_ref().is_some_and(|it| it.start() == it.end());
        let in_caption = Box::new(move || Vec::from_iter(has_one_period.then_some(Field::Period)));
        let schema = Schema {
            has_header: self.shard.is_first(),
            in_caption,
            ..schema.with_variables(["n"])
        };
        Ok(Runner::new(schema, move |run, take| match &through {
            Some(families) => self.give_through(families, run, take),
            None if self.first => self.give_first(&wish, run, take),
            None => self.give_list(&wish, run, take),
        }))
    }
}
