//! From a polynomial F to the continued fraction of √F or (1 + √F)/2, on each residue class that has one.
//!
//! The *form* says which of those two numbers is expanded. A *class* here is always a residue class of the
//! variables, and is *coarser* if its moduli are smaller. The *construction* builds F and its solution of
//! Pell's equation from a palindrome of quotients and a parameter t0, as in Mc Laughlin's Theorem 2.
//!
//! In one variable, `pell` first finds the classes on which the period can be bounded at all. `walk`
//! then runs the usual recurrence on polynomials, for large values of the variables, and splits a class
//! wherever a floor is no polynomial on it. `rows` joins the classes again as far as it can, checks each
//! answer against the construction, and finds the point from which it holds. So a wrong guess, as the
//! walk may make in several variables, never becomes a row.

mod advice;
mod facts;
mod pell;
mod rows;
mod walk;

pub(crate) use pell::polynomial_root;
pub(crate) use rows::PeriodicClass;

use crate::algebra::Form;
use crate::algebra::TypedPolynomial;
use crate::algebra::Variables;
use crate::algebra::class::{PointClass, ResidueClass};
use crate::algebra::polynomial::Polynomial;
use crate::algebra::power::least_norm;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::budgets;
use crate::error::{Error, Result};
use crate::growing::{Bound, Discovery, GrowingFamily};
use crate::limits::{Limits, check};
use crate::lower::{Lowering, Radicand};
use crate::message::Message;
use crate::syntax::{self, Expr, TextKind};
use advice::require_whole;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;
use pell::NoRoot;
use rows::Checked;
use walk::{Sharing, Walk, walk};

/// What [`recognise`] finds about the continued fraction of √F or (1 + √F)/2.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Recognition {
    /// The polynomial F, multiplied out. A power with a variable in its exponent is one of its variables,
    /// with a name such as `(2^k)`.
    pub polynomial: Polynomial,
    /// Whether the continued fractions are those of √F or of (1 + √F)/2.
    pub form: Form,
    /// What holds on each residue class. The classes are disjoint, and together cover every point.
    pub verdicts: Vec<Verdict>,
    /// Notes on spellings in the text that may have been meant otherwise.
    pub notes: Vec<String>,
    /// The name of the field of [`Limits`] that left some periodic classes undecided, if one did.
    pub limit: Option<&'static str>,
    /// The names of the variables that the classes of the verdicts are about. A variable that stands in an
    /// exponent comes first.
    pub variables: Vec<String>,
    /// F as it was typed, if it has a variable in an exponent.
    #[doc(hidden)]
    pub formula: Option<Expr>,
    /// Why some classes of such a variable are undecided, if some are.
    #[doc(hidden)]
    pub undecided: Option<Message>,
}

/// What holds on one residue class.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Verdict {
    /// The residue class of each variable. `None` in a last verdict that stands for all the remaining
    /// classes.
    pub class: Option<Vec<ResidueClass>>,
    /// The least value in the class from which on the verdict holds. If a variable stands in an exponent,
    /// this is a value of that variable. Otherwise it is `None` in several variables. It is also `None`
    /// where nothing is claimed of single values.
    pub from: Option<BigInt>,
    /// The values of the other variables for which the verdict holds, if a variable stands in an exponent.
    pub bounds: Vec<Bound>,
    /// How the period behaves on the class.
    pub status: Status,
}

/// How the period of the continued fraction behaves on a residue class.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// The period has a fixed length, and the continued fraction is this one.
    Periodic(Box<Periodic>),
    /// The length of the period has no bound, by Schinzel's theorems.
    Unbounded,
    /// Nothing is known of the period, since one of the [`Limits`] ran out or the method does not apply.
    Undecided,
    /// F is a square, so there is no period.
    Square,
    /// F is not 1 modulo 4 on the class, which (1 + √F)/2 needs it to be.
    Outside,
    /// F has a variable in an exponent, and the continued fraction is this one. Its period grows with that
    /// variable, unless it has a fixed [`period`](GrowingFamily::period).
    Growing(GrowingFamily),
}

impl Status {
    /// Returns the word that `fp-gen recognise` prints for this status.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Periodic(_) => "periodic",
            Self::Growing(family) if family.period().is_some() => "periodic",
            Self::Growing(_) => "growing",
            Self::Unbounded => "unbounded",
            Self::Undecided => "undecided",
            Self::Square => "square",
            Self::Outside => "outside",
        }
    }
}

impl std::fmt::Display for Status {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.name())
    }
}

/// A continued fraction and its least solution, as polynomials in the variables of F.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Periodic {
    /// The integer part of the continued fraction.
    pub a0: Polynomial,
    /// The quotients a1 … an, which are the period without its last term.
    pub quotients: Vec<Polynomial>,
    /// The last term of the period: 2·a0, or 2·a0 − 1 for (1 + √F)/2.
    pub closing: Polynomial,
    /// The x of the least solution. The value of x² − F·y² is `norm`, or 4 times `norm` for (1 + √F)/2.
    pub x: Polynomial,
    /// The y of the least solution, which is positive.
    pub y: Polynomial,
    /// The norm of the unit that the least solution stands for, which is 1 or −1.
    pub norm: i8,
}

/// Finds the continued fraction of √F or (1 + √F)/2, for a polynomial F whose values are integers.
///
/// The `text` may show which of the two is meant, as `(1 + sqrt(n^2 + 4))/2` does. Otherwise `form` decides,
/// and the default is √F. F may also be a polynomial in a power such as 2^k, and the classes are then
/// those of k.
///
/// ```
/// let found = fp_core::recognise("n^2 + 2", None, &Default::default())?;
/// let fp_core::Status::Periodic(fraction) = &found.verdicts[0].status else { panic!() };
/// assert_eq!([&fraction.quotients[0], &fraction.x].map(ToString::to_string), ["n", "n^2 + 1"]);
/// assert_eq!(found.verdicts[0].from, Some(1.into()));
/// # Ok::<(), fp_core::Error>(())
/// ```
///
/// # Errors
///
/// Fails if `text` is not a polynomial, or shows a form other than `form`. Fails if F has values that are not
/// integers, or has at most one variable and is negative for large values of it. Fails if reading F passes
/// one of the `limits`, or if the search does for a quadratic or a constant. For other polynomials, a limit
/// that ends the search for periods only leaves classes [`Status::Undecided`].
pub fn recognise(text: &str, form: Option<Form>, limits: &Limits) -> Result<Recognition> {
    let notes = syntax::doubts(text, TextKind::Polynomial, &[], limits);
    let tree = syntax::radicand(text, limits).map_err(|error| error.with_notes(&notes))?;
    if tree.has_variable_exponent() {
        let found = Discovery::of(&tree, &[], form, "", limits);
        let Discovery { formula, polynomial, form, verdicts, variables, undecided } =
            found.map_err(|error| error.with_notes(&notes))?;
        let (formula, limit) = (Some(formula), None);
        return Ok(Recognition {
            polynomial,
            form,
            verdicts,
            notes,
            limit,
            variables,
            formula,
            undecided,
        });
    }
    let answer = Lowering::new(&[], limits)
        .radicand(&tree)
        .and_then(|radicand| require_whole(&radicand.d, limits).map(|()| radicand))
        .and_then(|radicand| Answer::of(radicand, form, limits))
        .map_err(|error| error.with_notes(&notes))?;
    let polynomial =
        |value: &RationalPolynomial| Polynomial::from_rational(&answer.names, value.clone());
    // The least value in a class, unless there are several variables.
    let least_value = |axes: &[ResidueClass]| match axes {
        [] => Some(BigInt::ZERO),
        [only] => Some(only.residue.clone()),
        _ => None,
    };
    let periodic = answer.rows.iter().map(|row| {
        let PointClass(axes) = &row.class;
        let fraction = Periodic {
            a0: polynomial(&row.a0),
            quotients: row.quotients.iter().map(polynomial).collect(),
            closing: polynomial(&row.closing),
            x: polynomial(&row.x),
            y: polynomial(&row.y),
            norm: least_norm(row.quotients.len() + 1),
        };
        Verdict {
            class: Some(axes.clone()),
            from: row.from.clone(),
            bounds: Vec::new(),
            status: Status::Periodic(fraction.into()),
        }
    });
    let outside = answer.outside.iter().map(|PointClass(axes)| Verdict {
        class: Some(axes.clone()),
        from: least_value(axes),
        bounds: Vec::new(),
        status: Status::Outside,
    });
    let mut verdicts: Vec<Verdict> = periodic.chain(outside).collect();
    if let Some(status) = answer.rest {
        // If no class has been named, the rest is the one class of all points.
        let class = verdicts.is_empty().then(|| {
            let PointClass(axes) = PointClass::everything(answer.names.len());
            axes
        });
        let from =
            class.as_deref().filter(|_| matches!(status, Status::Square)).and_then(least_value);
        verdicts.push(Verdict { class, from, bounds: Vec::new(), status });
    }
    Ok(Recognition {
        polynomial: polynomial(&answer.f),
        form: answer.form,
        verdicts,
        notes,
        limit: answer.limit,
        variables: answer.names,
        formula: None,
        undecided: None,
    })
}

/// What is found about a polynomial F, in the terms that a family is made from. A [`Recognition`] is the
/// public view of it.
pub(crate) struct Answer {
    /// The names of the variables of F, without any that cancel.
    pub names: Vec<String>,
    /// The polynomial F as it was typed.
    pub typed: TypedPolynomial,
    /// The polynomial F, multiplied out.
    f: RationalPolynomial,
    /// Whether the continued fractions are those of √F or of (1 + √F)/2.
    pub form: Form,
    /// The residue classes on which the period is fixed, each with its continued fraction.
    pub rows: Vec<PeriodicClass>,
    /// The residue classes on which F is no integer, or for (1 + √F)/2 is not 1 modulo 4.
    pub outside: Vec<PointClass>,
    /// What holds on the residue classes that are left, or `None` if none are left.
    pub rest: Option<Status>,
    /// The name of the field of [`Limits`] that left some periodic classes undecided, if one did.
    pub limit: Option<&'static str>,
    /// The name of the field of [`Limits`] that ended a search which might have found more classes.
    exhausted: Option<&'static str>,
}

/// The residue classes of a polynomial's variables, sorted by what holds on them.
struct Solved {
    /// The classes on which the period is fixed, each with its continued fraction.
    rows: Vec<PeriodicClass>,
    /// The classes on which F is not 1 modulo 4, where the form needs that.
    outside: Vec<PointClass>,
    /// What holds on any other classes.
    rest: Status,
    /// The name of the field of [`Limits`] that left some periodic classes undecided, if one did.
    limit: Option<&'static str>,
    /// The name of the field of [`Limits`] that ended a search which might have found more classes.
    exhausted: Option<&'static str>,
}

/// One polynomial, and the work that may be spent on it.
struct Problem<'a> {
    /// The polynomial F.
    f: &'a RationalPolynomial,
    /// Whether √F or (1 + √F)/2 is to be expanded.
    form: Form,
    /// The number of variables of F.
    variables: usize,
    limits: &'a Limits,
}

impl Answer {
    /// Finds what holds on each residue class of a polynomial. A class on which its values are not
    /// integers is [`outside`](Self::outside).
    ///
    /// # Errors
    ///
    /// Fails in the other cases that [`recognise`] lists.
    pub fn of(radicand: Radicand, form: Option<Form>, limits: &Limits) -> Result<Self> {
        let Radicand { d: typed, form: shown } = radicand;
        let form = Form::agreed(form, shown)?;
        let typed_names = Variables::from_iter(typed.names());
        let in_terms_of = |names: &Variables| {
            let mut ring = BudgetedRing::new(limits.terms as f64);
            typed
                .rational(&mut ring, |name| names.position(name).unwrap_or(0))
                .map_err(|_| too_long(limits))
        };
        // A variable that cancels is not a variable of F, so any other may stand in its place.
        let f = in_terms_of(&typed_names)?;
        let names: Variables =
            f.variables().into_iter().map(|index| typed_names.names[index].as_str()).collect();
        let f = if names.len() == typed_names.len() { f } else { in_terms_of(&names)? };
        // Fractions are reduced at every step, and that costs the square of their length.
        let worth = (f.longest_bits() as f64 / 10.0).powi(2).ceil();
        check("terms", worth, limits.terms, || {
            format!("coefficients this long cost as much as {worth} terms")
        })?;
        let problem = Problem { f: &f, form, variables: names.len(), limits };
        if f.ends_negative() && names.len() <= 1 {
            let message = "the polynomial is negative for large values of its variable";
            return Err(Error::outside(message));
        }
        let Solved { rows, outside, rest, limit, exhausted } = problem.solve()?;
        let is_covered = cover_every_point(rows.iter().map(|row| &row.class).chain(&outside));
        Ok(Self {
            names: names.names,
            typed,
            f,
            form,
            rows,
            outside,
            rest: (!is_covered).then_some(rest),
            limit,
            exhausted,
        })
    }
}

/// Whether the disjoint residue `classes` together hold every point, so that their densities add up to 1.
pub(crate) fn cover_every_point<'a>(classes: impl Iterator<Item = &'a PointClass>) -> bool {
    // A class of index i holds one point in every i.
    let indices: Vec<BigInt> = classes.map(PointClass::index).collect();
    let common_multiple = indices.iter().fold(BigInt::one(), |multiple, index| multiple.lcm(index));
    indices.iter().map(|index| &common_multiple / index).sum::<BigInt>() == common_multiple
}

/// Returns the error for work on polynomials that passes the limit on terms.
fn too_long(limits: &Limits) -> Error {
    Error::past_limit(
        "terms",
        format!("the polynomials would cost more than {} terms", limits.terms),
    )
}

impl Problem<'_> {
    /// Returns a ring for work that must be done whatever the limit on effort. The limit on terms bounds it.
    fn ring(&self) -> BudgetedRing {
        BudgetedRing::new(self.limits.terms as f64)
    }

    /// Sorts the residue classes of the variables by what holds on each. Fails if a limit stops work that the
    /// answer cannot do without.
    fn solve(&self) -> Result<Solved> {
        let (mut ring, too_long) = (self.ring(), || too_long(self.limits));
        // This polynomial is an integer just where F suits the form. It is F for √F, and (F − 1)/4 for
        // (1 + √F)/2.
        let form_modulus = BigInt::from(self.form.denominator()).pow(2);
        let whole_if_of_form = self
            .f
            .plus(-i16::from(self.form.closing_parity()))
            .scaled(&BigInt::one(), &form_modulus);
        let split_by_form = |class: &PointClass, ring: &mut BudgetedRing| {
            class.split_by_integrality(&whole_if_of_form, ring)
        };
        let everything = PointClass::everything(self.variables);
        let [_, outside] = split_by_form(&everything, &mut ring).map_err(|_| too_long())?;
        let is_outside = |class: &PointClass| {
            split_by_form(class, &mut ring).is_ok_and(|[of_form, _]| of_form.is_empty())
        };
        let outside = rows::coarsened(outside, is_outside);

        let degree = self.f.degree();
        let is_univariate = self.variables <= 1;
        let is_quadratic = is_univariate && degree == 2;
        let without_rows = |outside, rest| {
            Ok(Solved { rows: Vec::new(), outside, rest, limit: None, exhausted: None })
        };
        let sqrt_f = match pell::polynomial_root(self.f, &mut ring) {
            Ok(root) if root.rest.is_zero() => return without_rows(outside, Status::Square),
            Ok(root) => root,
            Err(NoRoot::LeadingTermIsNoSquare) => {
                let rest = if is_univariate { Status::Unbounded } else { Status::Undecided };
                return without_rows(outside, rest);
            }
            Err(NoRoot::OverBudget) => return Err(too_long()),
        };
        let mut effort = BudgetedRing::new(self.limits.effort as f64);
        let mut exhausted = None;
        let candidates = if !is_univariate || degree == 0 {
            vec![everything]
        } else if is_quadratic {
            pell::bounded_classes_of_quadratic(&sqrt_f, self.limits)?
        } else {
            let classes = pell::bounded_classes(&sqrt_f, &mut effort);
            exhausted = classes.is_err().then_some("effort");
            classes.unwrap_or_default()
        };
        let mut starts = Vec::new();
        for class in &candidates {
            let [of_form, _] = split_by_form(class, &mut ring).map_err(|_| too_long())?;
            starts.extend(of_form);
        }

        // The other classes of a quadratic are called unbounded, so no periodic one may be missing.
        let needs_every_class = is_univariate && degree <= 2;
        // In one variable every class that is left is periodic, so no effort bounds the walk.
        let Walk { walked, mut shortfall } = if needs_every_class {
            walk(self, &sqrt_f, starts, &mut ring, Sharing::AllOrNothing)
        } else if is_univariate {
            walk(self, &sqrt_f, starts, &mut ring, Sharing::InTurns)
        } else {
            // In several variables an unfinished class may have no period, so a limit is only suspected.
            let Walk { walked, shortfall } =
                walk(self, &sqrt_f, starts, &mut effort, Sharing::ByParts);
            exhausted = shortfall.and_then(|error| error.limit());
            Walk { walked, shortfall: None }
        };
        if needs_every_class && let Some(error) = shortfall {
            return Err(error);
        }
        let mut checking = BudgetedRing::new(budgets::CHECKING_FACTOR * self.limits.terms as f64);
        let Checked { rows, is_complete } = rows::checked(self, walked, &mut checking);
        if !is_complete {
            if needs_every_class {
                return Err(too_long());
            }
            shortfall.get_or_insert_with(too_long);
        }
        let rest = if is_quadratic { Status::Unbounded } else { Status::Undecided };
        Ok(Solved {
            rows,
            outside,
            rest,
            limit: shortfall.and_then(|error| error.limit()),
            exhausted,
        })
    }
}
