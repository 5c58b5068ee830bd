//! What must be whole in a draft: quotients such as (a − 1)/2, the t0 that gives a set a0, and the u that
//! gives a set n in n = 2u + 1.
//!
//! The method is the same for each. The value is a polynomial with rational coefficients, and the residue
//! classes of its variables are split until it is whole on all of a class or on none of it. A class on which
//! it is whole becomes a substitution such as a = 2u + 1, after which the division is exact. The user
//! must choose where several classes would do, so the error offers them.

use super::draft::Draft;
use super::names;
use super::typed::class_substitutions;
use crate::algebra::class::PointClass;
use crate::algebra::construction::T0;
use crate::algebra::formula::Formula;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::algebra::{Definition, Quantity, Variables};
use crate::budgets;
use crate::error::{Error, Result, brief, joined};
use crate::family::{Family, Substitution};
use crate::limits::Limits;
use crate::message::{Message, Setting};
use crate::syntax::TypedPolynomial;
use num_traits::One;
use std::collections::HashMap;

fn too_long() -> Error {
    Error::past_limit("terms", "the polynomials are too long to divide")
}

fn polynomial_in(
    value: &TypedPolynomial,
    t: &Variables,
    ring: &mut BudgetedRing,
) -> Result<RationalPolynomial> {
    value.rational(ring, |name| t.position(name).unwrap_or(0)).ok_or_else(too_long)
}

/// For each class on which all of `polynomials` have integer coefficients, the substitutions that give
/// it. `None` if those are too many to find.
fn whole_classes(
    polynomials: &[RationalPolynomial],
    t: &Variables,
    taken: &[String],
) -> Option<Vec<Vec<Substitution>>> {
    let (mut ring, mut classes) =
        (BudgetedRing::new(budgets::WHOLE_CLASSES), vec![PointClass::everything(t.len())]);
    for polynomial in polynomials {
        let parts = classes
            .iter()
            .map(|class| class.sorted_by(polynomial, &mut ring).map(|[whole, _]| whole));
        classes = parts.collect::<Option<Vec<_>>>()?.concat();
    }
    let finer = classes.iter().map(|class| class.with_whole_coefficients(polynomials, &mut ring));
    let classes = finer.collect::<Option<Vec<_>>>()?.concat();
    Some(classes.iter().map(|class| class_substitutions(&t.names, class, taken)).collect())
}

/// Some of `classes`, as options to choose from.
fn offers(classes: &[Vec<Substitution>]) -> Message {
    const MOST: usize = 4;
    let offer = |own: &Vec<Substitution>| Setting::Values(brief(joined(own, ",").replace(' ', "")));
    Message::joined(classes.iter().take(MOST).map(offer), ", or ")
        + if classes.len() > MOST { ", or others" } else { "" }
}

impl Draft {
    pub fn has_fractions(&self) -> bool {
        self.half.iter().chain(&self.a0).any(|own| !own.denominator.is_one())
    }

    /// Whether making the fractions whole may bring in a variable of this name.
    pub fn may_bring(&self, name: &str) -> bool {
        self.has_fractions()
            && names::fresh(&self.t.names).take(self.t.len()).any(|own| own == name)
    }

    /// The substitutions that make the quotients and a0 whole, where just one class does. Their new
    /// variables avoid the `typed` ones and those of the fractions, but a value of t0 or a0 may use them.
    pub fn substitutions_for_fractions(
        &self,
        typed: Vec<String>,
        limits: &Limits,
    ) -> Result<Vec<Substitution>> {
        let fractions = Vec::from_iter(
            self.half.iter().chain(&self.a0).filter(|own| !own.denominator.is_one()),
        );
        let mut ring = BudgetedRing::new(limits.terms as f64);
        let polynomials: Vec<RationalPolynomial> = fractions
            .iter()
            .map(|own| polynomial_in(own, &self.t, &mut ring))
            .collect::<Result<_>>()?;
        let own =
            self.half.iter().chain(fractions.iter().copied()).flat_map(TypedPolynomial::names);
        let taken = Vec::from_iter(own.map(String::from).chain(typed));
        let what = brief(joined(fractions, " and "));
        match whole_classes(&polynomials, &self.t, &taken) {
            Some(mut classes) if classes.len() == 1 => Ok(classes.remove(0)),
            Some(classes) if classes.is_empty() => Err(Error::outside(format!(
                "the terms of a continued fraction are integers, and here {what} cannot be"
            ))),
            Some(classes) => Err(Error::malformed(format!(
                "to make {what} whole, with integer coefficients, choose a residue class: "
            ))
            .followed_by(offers(&classes))),
            None => Err(Error::malformed(format!(
                "set the variables to a residue class that makes {what} whole"
            ))),
        }
    }

    /// Carries out the divisions, which are known to be exact.
    pub fn divide(&mut self, limits: &Limits) -> Result<()> {
        let mut ring = BudgetedRing::new(limits.terms as f64);
        for own in self.half.iter_mut().chain(&mut self.a0).filter(|own| !own.denominator.is_one())
        {
            let whole = polynomial_in(own, &self.t, &mut ring)?;
            *own = self.t.formula(&whole).into();
        }
        Ok(())
    }
}

/// Of a polynomial's `drafts`, that whose residue class has the values in `assignments`. These are
/// rewritten to set its own variables. It `is_alone` if the selection has no other polynomial.
pub(super) fn draft_for_values(
    drafts: &[Draft],
    assignments: &mut Vec<(String, TypedPolynomial)>,
    is_alone: bool,
    limits: &Limits,
) -> Result<Draft> {
    let names: Variables = assignments.iter().flat_map(|own| own.1.names()).collect();
    let (mut ring, mut values) = (BudgetedRing::new(limits.terms as f64), HashMap::new());
    let unfit = |own: &Substitution| {
        Error::malformed(format!(
            "the families are in {}, as in {own}; set that, or give {} a number from 0 up or a value \
             that stays in one residue class",
            own.inner, own.variable
        ))
    };
    let origins = || drafts.iter().flat_map(|own| &own.origins);
    for own in origins() {
        let value =
            &assignments.iter().find(|set| set.0 == own.variable).ok_or_else(|| unfit(own))?.1;
        let value =
            Some(polynomial_in(value, &names, &mut ring)?).filter(|value| !value.ends_negative());
        values.insert(&own.variable, value.ok_or_else(|| unfit(own))?);
    }
    let steps = |own: &Substitution| {
        let steps =
            values[&own.variable].plus(-&own.class.residue).scaled(&1.into(), &own.class.modulus);
        steps.denominator().is_one().then(|| names.formula(&steps))
    };
    let found = drafts.iter().find_map(|draft| {
        Some((draft, draft.origins.iter().map(steps).collect::<Option<Vec<_>>>()?))
    });
    let (draft, steps) =
        found.ok_or_else(|| match origins().find(|own| values[&own.variable].degree() > 0) {
            Some(own) => unfit(own),
            None => Error::outside(
                Message::from("no family has this residue class; ")
                    + Setting::Recognise
                    + " lists the classes that have one",
            ),
        })?;
    for (own, steps) in draft.origins.iter().zip(steps) {
        // Among several polynomials, a value for the new name is meant for another of them.
        assignments.retain(|set| is_alone || set.0 != own.inner);
        let set = assignments.iter_mut().filter(|set| set.0 == own.variable);
        set.for_each(|set| *set = (own.inner.clone(), steps.clone().into()));
    }
    Ok(draft.clone())
}

impl Family {
    /// The t0 that gives `a0`, where t0 is free so far.
    pub(super) fn t0_for(&self, a0: &TypedPolynomial) -> Result<T0<Formula>> {
        let mut ring = BudgetedRing::new(budgets::REWRITING_FACTOR * self.limits.terms as f64);
        let whole = self.continuants(&mut ring, &|_, index| RationalPolynomial::variable(index));
        let wanted = polynomial_in(a0, &self.t, &mut ring)?;
        let root = self.form.root_of_a0(&mut ring, &wanted);
        let [twice_t0, rest] = whole.twice_t0_for(&root, &mut ring).ok_or_else(too_long)?;
        if rest.is_zero() && twice_t0.denominator().is_one() {
            let formula = self.t.formula(&twice_t0);
            return Ok(T0::Halves(formula).in_lowest_terms());
        }
        let classes =
            rest.is_zero().then(|| whole_classes(&[twice_t0], &self.t, &self.t.names)).flatten();
        let advice = classes
            .filter(|own| !own.is_empty())
            .map(|own| Message::from("; ") + offers(&own) + " keeps to those");
        Err(Error::outside(format!(
            "no t0 gives a0 = {}{}: with these quotients, a0 is {}",
            brief(a0),
            String::from_iter(self.origins.iter().map(|own| format!(", where {own}"))),
            self.occurring_a0(),
        ))
        .followed_by(advice.unwrap_or_default()))
    }

    fn occurring_a0(&self) -> String {
        let quotients =
            Self { t: self.half.iter().flat_map(Formula::names).collect(), ..self.clone() };
        let a0_among = |all: Vec<Definition>| {
            all.into_iter().find(|own| own.quantity == Quantity::A(0)).map(|own| own.value)
        };
        if let Some(a0) = a0_among(quotients.formulas().members) {
            return format!("{} for k = 0, 1, 2, ...", brief(a0));
        }
        let a0 = quotients.multiplied_out().map(|own| own.a0);
        let a0 = a0.or_else(|| a0_among(self.outline().results)).expect("an outline defines a0");
        format!("{} for some t0", brief(a0))
    }
}
