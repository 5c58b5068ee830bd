//! From a polynomial F to the continued fraction of its root, on each residue class that has one.
//!
//! In one variable, `pell` first finds the classes on which the period can be bounded at all. `walk`
//! then runs the usual recurrence on polynomials, for large values of the variables, and splits a class
//! wherever a floor is no polynomial on it. `rows` joins the classes again as far as it can, checks each
//! answer against the construction, and finds the point from which it holds. So a wrong guess, as the
//! walk may make in several variables, never becomes a row.

mod pell;
mod rows;
mod walk;

pub(crate) use rows::PeriodicClass;

use crate::algebra::Form;
use crate::algebra::Variables;
use crate::algebra::class::{PointClass, ResidueClass};
use crate::algebra::polynomial::Polynomial;
use crate::algebra::power::least_norm;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::budgets;
use crate::error::{Error, Result, brief, joined};
use crate::limits::{Limits, check};
use crate::syntax::{self, Radicand, TextKind};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;
use rows::Checked;
use walk::{Sharing, Walk, walk};

/// What [`recognise`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Recognition {
    /// F, multiplied out.
    pub polynomial: Polynomial,
    /// The number whose continued fraction it is about.
    pub form: Form,
    /// They are disjoint, and together cover every point.
    pub verdicts: Vec<Verdict>,
    /// Spellings in the text that may have been meant otherwise.
    pub notes: Vec<String>,
    /// The name of the field of [`Limits`] that left some periodic classes undecided, if one did.
    pub limit: Option<&'static str>,
}

/// What holds on one residue class.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// One for each variable. `None` in a last verdict that stands for all the rest.
    pub class: Option<Vec<ResidueClass>>,
    /// The least value in the class from which on it holds. `None` in several variables, and where
    /// nothing is claimed of single values.
    pub from: Option<BigInt>,
    /// What holds.
    pub status: Status,
}

/// How the period behaves on a class.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Status {
    /// It is fixed.
    Periodic(Box<Periodic>),
    /// It has no bound, by Schinzel's theorems.
    Unbounded,
    /// One of the [`Limits`] ran out, or the method does not apply.
    Undecided,
    /// F is a square, so there is none.
    Square,
    /// F is not 1 modulo 4, as (1 + √F)/2 needs.
    Outside,
}

impl Status {
    /// The word that `fp-gen recognise` prints.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Periodic(_) => "periodic",
            Self::Unbounded => "unbounded",
            Self::Undecided => "undecided",
            Self::Square => "square",
            Self::Outside => "outside",
        }
    }
}

/// A continued fraction and its least solution, as polynomials in the variables of F.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Periodic {
    /// The integer part.
    pub a0: Polynomial,
    /// a1 … an.
    pub quotients: Vec<Polynomial>,
    /// The last term of the period: 2·a0, or 2·a0 − 1 for (1 + √F)/2.
    pub closing: Polynomial,
    /// x² − F·y² is the norm, times 4 for (1 + √F)/2.
    pub x: Polynomial,
    /// Positive.
    pub y: Polynomial,
    /// 1 or −1.
    pub norm: i8,
}

/// Finds the continued fraction of the root of a polynomial whose values are integers. The text may
/// show its form, as `(1 + sqrt(n^2 + 4))/2` does; otherwise that is `form`, or √F.
///
/// ```
/// let found = fp_core::recognise("n^2 + 2", None, &Default::default())?;
/// let fp_core::Status::Periodic(fraction) = &found.verdicts[0].status else { panic!() };
/// assert_eq!([&fraction.quotients[0], &fraction.x].map(ToString::to_string), ["n", "n^2 + 1"]);
/// assert_eq!(found.verdicts[0].from, Some(1.into()));
/// # Ok::<(), fp_core::Error>(())
/// ```
pub fn recognise(text: &str, form: Option<Form>, limits: &Limits) -> Result<Recognition> {
    let notes = syntax::doubts(text, TextKind::Polynomial, &[], limits);
    let answer = Answer::of(text, form, limits).map_err(|error| error.with_notes(&notes))?;
    let polynomial =
        |value: &RationalPolynomial| Polynomial::from_rational(&answer.names, value.clone());
    let first = |class: &PointClass| {
        (class.0.len() <= 1)
            .then(|| class.0.first().map(|own| own.residue.clone()).unwrap_or_default())
    };
    let periodic = answer.rows.iter().map(|row| {
        let fraction = Periodic {
            a0: polynomial(&row.a0),
            quotients: row.quotients.iter().map(polynomial).collect(),
            closing: polynomial(&row.closing),
            x: polynomial(&row.x),
            y: polynomial(&row.y),
            norm: least_norm(row.quotients.len() + 1),
        };
        Verdict {
            class: Some(row.class.0.clone()),
            from: row.from.clone(),
            status: Status::Periodic(fraction.into()),
        }
    });
    let outside = answer.outside.iter().map(|class| Verdict {
        class: Some(class.0.clone()),
        from: first(class),
        status: Status::Outside,
    });
    let mut verdicts: Vec<Verdict> = periodic.chain(outside).collect();
    if let Some(status) = answer.rest {
        let class = verdicts.is_empty().then(|| PointClass::everything(answer.names.len()));
        let from = class.as_ref().filter(|_| matches!(status, Status::Square)).and_then(first);
        verdicts.push(Verdict { class: class.map(|own| own.0), from, status });
    }
    Ok(Recognition {
        polynomial: polynomial(&answer.f),
        form: answer.form,
        verdicts,
        notes,
        limit: answer.limit,
    })
}

/// The same as a [`Recognition`], in the terms that a family is made from.
pub(crate) struct Answer {
    pub names: Vec<String>,
    f: RationalPolynomial,
    pub form: Form,
    pub rows: Vec<PeriodicClass>,
    pub outside: Vec<PointClass>,
    /// What holds on the classes that are left, if there are any.
    pub rest: Option<Status>,
    /// As [`Recognition::limit`].
    pub limit: Option<&'static str>,
}

/// The residue classes of a polynomial's variables, sorted by what holds on them.
struct Solved {
    rows: Vec<PeriodicClass>,
    /// The classes on which F is not 1 modulo 4, where the form needs that.
    outside: Vec<PointClass>,
    /// What holds on any other classes.
    rest: Status,
    /// As [`Recognition::limit`].
    limit: Option<&'static str>,
}

/// One polynomial, and the work that may be spent on it.
struct Problem<'a> {
    f: &'a RationalPolynomial,
    form: Form,
    variables: usize,
    limits: &'a Limits,
}

impl Answer {
    pub fn of(text: &str, form: Option<Form>, limits: &Limits) -> Result<Self> {
        let Radicand { d: typed, form: shown } = syntax::radicand(text, limits)?;
        let (form, all) = (Form::agreed(form, shown)?, Variables::from_iter(typed.names()));
        let in_terms_of = |names: &Variables| {
            let mut ring = BudgetedRing::new(limits.terms as f64);
            typed
                .rational(&mut ring, |name| names.position(name).unwrap_or(0))
                .ok_or_else(|| too_long(limits))
        };
        // A variable that cancels is none of the polynomial's, whatever stands in its place.
        let f = in_terms_of(&all)?;
        let names: Variables =
            f.variables().into_iter().map(|index| all.names[index].as_str()).collect();
        let f = if names.len() == all.len() { f } else { in_terms_of(&names)? };
        // Fractions are reduced at every step, and that costs the square of their length.
        let worth = (f.longest_bits() as f64 / 10.0).powi(2).ceil();
        check("terms", worth, limits.terms, || {
            format!("coefficients this long cost as much as {worth} terms")
        })?;
        let problem = Problem { f: &f, form, variables: names.len(), limits };
        problem.require_whole_and_positive(&names.names)?;
        let Solved { rows, outside, rest, limit } = problem.solve()?;
        let indices: Vec<BigInt> =
            rows.iter().map(|row| &row.class).chain(&outside).map(PointClass::index).collect();
        let all = indices.iter().fold(BigInt::one(), |all, index| all.lcm(index));
        let is_covered = indices.iter().map(|index| &all / index).sum::<BigInt>() == all;
        Ok(Self {
            names: names.names,
            f,
            form,
            rows,
            outside,
            rest: (!is_covered).then_some(rest),
            limit,
        })
    }
}

fn too_long(limits: &Limits) -> Error {
    Error::past_limit(
        "terms",
        format!("the polynomials would cost more than {} terms", limits.terms),
    )
}

impl Problem<'_> {
    /// A ring for work that must be done whatever the effort.
    fn ring(&self) -> BudgetedRing {
        BudgetedRing::new(self.limits.terms as f64)
    }

    fn require_whole_and_positive(&self, names: &[String]) -> Result<()> {
        let everything = PointClass::everything(self.variables);
        if !everything.is_whole(self.f, &mut self.ring()).ok_or_else(|| too_long(self.limits))? {
            let parts = everything
                .sorted_by(self.f, &mut BudgetedRing::new(budgets::SUGGESTED_CLASS))
                .unwrap_or_default();
            let place = |class: &PointClass| {
                let values = names.iter().zip(&class.0).filter(|own| !own.1.modulus.is_one());
                joined(
                    values.map(|(name, own)| format!("{} for {name}", own.in_terms_of(name))),
                    " and ",
                )
            };
            let advice = parts[0]
                .first()
                .map_or(String::new(), |class| format!("; write {}, for example", place(class)));
            return Err(Error::outside(format!(
                "the polynomial has values that are not integers{}",
                brief(advice)
            )));
        }
        if self.f.ends_negative() && self.variables <= 1 {
            return Err(Error::outside(
                "the polynomial is negative for large values of its variable",
            ));
        }
        Ok(())
    }

    /// Sorts the residue classes of the variables by what holds on each.
    fn solve(&self) -> Result<Solved> {
        let (mut ring, too_long) = (self.ring(), || too_long(self.limits));
        let unit = BigInt::from(self.form.denominator()).pow(2);
        let whole_if_of_form =
            self.f.plus(-i16::from(self.form.closing_parity())).scaled(&BigInt::one(), &unit);
        let sorted =
            |class: &PointClass, ring: &mut BudgetedRing| class.sorted_by(&whole_if_of_form, ring);
        let everything = PointClass::everything(self.variables);
        let [_, outside] = sorted(&everything, &mut ring).ok_or_else(too_long)?;
        let is_outside = |class: &PointClass| {
            sorted(class, &mut ring).is_some_and(|[of_form, _]| of_form.is_empty())
        };
        let outside = rows::coarsened(outside, is_outside);

        let degree = self.f.degree();
        let is_in_one = self.variables <= 1;
        let without_rows =
            |outside, rest| Ok(Solved { rows: Vec::new(), outside, rest, limit: None });
        let root = match pell::polynomial_root(self.f, &mut ring).ok_or_else(too_long)? {
            Some(root) if root.rest.is_zero() => return without_rows(outside, Status::Square),
            Some(root) => root,
            None if is_in_one => return without_rows(outside, Status::Unbounded),
            None => return without_rows(outside, Status::Undecided),
        };
        let mut effort = BudgetedRing::new(self.limits.effort as f64);
        let bounded = match (is_in_one, degree) {
            (false, _) | (_, 0) => vec![everything],
            (true, 2) => pell::bounded_quadratic(&root, self.limits)?,
            (true, _) => pell::bounded(&root, &mut effort).unwrap_or_default(),
        };
        let mut starts = Vec::new();
        for class in &bounded {
            let [of_form, _] = sorted(class, &mut ring).ok_or_else(too_long)?;
            starts.extend(of_form);
        }
        // In one variable every class that is left is periodic, so no effort bounds the walk.
        let is_quadratic = is_in_one && degree == 2;
        let Walk { walked, mut shortfall } = match (is_in_one, degree) {
            (false, _) => {
                Walk { shortfall: None, ..walk(self, &root, starts, &mut effort, Sharing::ByParts) }
            }
            (true, ..=2) => walk(self, &root, starts, &mut ring, Sharing::AllOrNothing),
            (true, _) => walk(self, &root, starts, &mut ring, Sharing::InTurns),
        };
        // The other classes of a quadratic are called unbounded, so no periodic one may be missing.
        let require_all = |shortfall: &mut Option<Error>| {
            shortfall.take_if(|_| is_in_one && degree <= 2).map_or(Ok(()), Err)
        };
        require_all(&mut shortfall)?;
        let mut checking = BudgetedRing::new(budgets::CHECKING_FACTOR * self.limits.terms as f64);
        let Checked { rows, is_complete } = rows::checked(self, walked, &mut checking);
        shortfall = shortfall.or_else(|| (!is_complete).then(too_long));
        require_all(&mut shortfall)?;
        let rest = if is_quadratic { Status::Unbounded } else { Status::Undecided };
        Ok(Solved { rows, outside, rest, limit: shortfall.and_then(|error| error.limit()) })
    }
}
