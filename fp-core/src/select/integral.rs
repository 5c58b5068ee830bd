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
use crate::algebra::TypedPolynomial;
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
use crate::syntax::Assignment;
use num_traits::One;
use std::collections::HashMap;

/// Returns the error for polynomials whose division would pass the limit on terms.
fn too_long() -> Error {
    Error::past_limit("terms", "the polynomials are too long to divide")
}

/// Multiplies `value` out, as a polynomial in the variables `t`. Fails if the budget of `ring` runs
/// out.
fn polynomial_in(
    value: &TypedPolynomial,
    t: &Variables,
    ring: &mut BudgetedRing,
) -> Result<RationalPolynomial> {
    value.rational(ring, |name| t.position(name).unwrap_or(0)).ok_or_else(too_long)
}

/// Finds the residue classes of the variables `t` on which all `polynomials` have integer
/// coefficients, and returns for each class the substitutions that give it. The new variables avoid
/// the names `taken`. Returns `None` if the classes are too many to find.
fn whole_classes(
    polynomials: &[RationalPolynomial],
    t: &Variables,
    taken: &[String],
) -> Option<Vec<Vec<Substitution>>> {
    let mut ring = BudgetedRing::new(budgets::WHOLE_CLASSES);
    let mut classes = vec![PointClass::everything(t.len())];
    for polynomial in polynomials {
        let parts = classes
            .iter()
            .map(|class| class.split_by_integrality(polynomial, &mut ring).map(|[whole, _]| whole));
        classes = parts.collect::<Option<Vec<_>>>()?.concat();
    }
    let finer = classes.iter().map(|class| class.with_whole_coefficients(polynomials, &mut ring));
    let classes = finer.collect::<Option<Vec<_>>>()?.concat();
    Some(classes.iter().map(|class| class_substitutions(&t.names, class, taken)).collect())
}

/// Returns the part of a message that offers the first few residue `classes`, each as assignments
/// that the user can give.
fn offers(classes: &[Vec<Substitution>]) -> Message {
    const MOST_OFFERS: usize = 4;
    let offer =
        |class: &Vec<Substitution>| Setting::Values(brief(joined(class, ",").replace(' ', "")));
    Message::joined(classes.iter().take(MOST_OFFERS).map(offer), ", or ")
        + if classes.len() > MOST_OFFERS { ", or others" } else { "" }
}

impl Draft {
    /// Whether a quotient or a0 has a denominator.
    pub fn has_fractions(&self) -> bool {
        self.half.iter().chain(&self.a0).any(|term| !term.denominator.is_one())
    }

    /// Whether making the fractions whole may bring in a variable of this name.
    pub fn may_introduce(&self, name: &str) -> bool {
        self.has_fractions()
            && names::fresh(&self.t.names).take(self.t.len()).any(|fresh| fresh == name)
    }

    /// Returns the substitutions, such as a = 2u + 1, that make the quotients and a0 whole. Fails
    /// unless exactly one residue class does that, or the draft says which of several to take.
    ///
    /// The new variables avoid the `typed_names` and the variables of the quotients and fractions,
    /// but a value of t0 or a0 may use them.
    pub fn substitutions_for_fractions(
        &mut self,
        typed_names: Vec<String>,
        limits: &Limits,
    ) -> Result<Vec<Substitution>> {
        let fractions = Vec::from_iter(
            self.half.iter().chain(&self.a0).filter(|term| !term.denominator.is_one()),
        );
        let mut ring = BudgetedRing::new(limits.terms as f64);
        let polynomials: Vec<RationalPolynomial> = fractions
            .iter()
            .map(|fraction| polynomial_in(fraction, &self.t, &mut ring))
            .collect::<Result<_>>()?;
        let used_names =
            self.half.iter().chain(fractions.iter().copied()).flat_map(TypedPolynomial::names);
        let taken = Vec::from_iter(used_names.map(String::from).chain(typed_names));
        let what = brief(joined(fractions, " and "));
        match whole_classes(&polynomials, &self.t, &taken) {
            Some(mut classes)
                if classes.len() == 1 || !classes.is_empty() && self.whole_class.is_some() =>
            {
                self.whole_class_count = classes.len();
                Ok(classes.remove(self.whole_class.unwrap_or(0)))
            }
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

    /// Divides the quotients and a0 by their denominators, which are known to divide every
    /// coefficient.
    pub fn divide_exactly(&mut self, limits: &Limits) -> Result<()> {
        let mut ring = BudgetedRing::new(limits.terms as f64);
        let terms = self.half.iter_mut().chain(&mut self.a0);
        for fraction in terms.filter(|term| !term.denominator.is_one()) {
            let whole = polynomial_in(fraction, &self.t, &mut ring)?;
            *fraction = self.t.formula(&whole).into();
        }
        Ok(())
    }
}

/// Returns the one of a polynomial's `drafts` whose residue class holds the values in
/// `assignments`, and rewrites the assignments to set that draft's variables: with n = 2u + 1,
/// `n=7` becomes `u=3`. Fails if no draft holds the values.
///
/// `is_alone` says that the selection has no other polynomial.
pub(super) fn draft_for_values(
    drafts: &[Draft],
    assignments: &mut Vec<Assignment>,
    is_alone: bool,
    limits: &Limits,
) -> Result<Draft> {
    let names: Variables =
        assignments.iter().flat_map(|assignment| assignment.value.names()).collect();
    let mut ring = BudgetedRing::new(limits.terms as f64);
    let unfit = |substitution: &Substitution| {
        Error::malformed(format!(
            "the families are in {}, as in {substitution}; set that, or give {} a number from 0 up or a value \
             that stays in one residue class",
            substitution.inner, substitution.variable
        ))
    };
    let substitutions = || drafts.iter().flat_map(|draft| &draft.substitutions);
    // Each variable that a draft confines to a residue class needs a value.
    let mut values = HashMap::new();
    for substitution in substitutions() {
        let assignment = assignments
            .iter()
            .find(|assignment| assignment.name == substitution.variable)
            .ok_or_else(|| unfit(substitution))?;
        let value = polynomial_in(&assignment.value, &names, &mut ring)?;
        if value.ends_negative() {
            return Err(unfit(substitution));
        }
        values.insert(&substitution.variable, value);
    }
    // For n = modulus·u + residue, this is the value of u, if its coefficients are integers.
    let inner_value = |Substitution { variable, class, .. }: &Substitution| {
        let steps = values[variable].plus(-&class.residue).scaled(&1.into(), &class.modulus);
        steps.denominator().is_one().then(|| names.formula(&steps))
    };
    let found = drafts.iter().find_map(|draft| {
        let inner_values: Vec<Formula> =
            draft.substitutions.iter().map(inner_value).collect::<Option<_>>()?;
        Some((draft, inner_values))
    });
    let (draft, inner_values) = found.ok_or_else(|| {
        match substitutions().find(|substitution| values[&substitution.variable].degree() > 0) {
            Some(substitution) => unfit(substitution),
            None => Error::outside(
                Message::from("no family has this residue class; ")
                    + Setting::Recognise
                    + " lists the classes that have one",
            ),
        }
    })?;
    for (substitution, value) in draft.substitutions.iter().zip(inner_values) {
        // Among several polynomials, a value for the new name is meant for another of them.
        assignments.retain(|assignment| is_alone || assignment.name != substitution.inner);
        for assignment in
            assignments.iter_mut().filter(|assignment| assignment.name == substitution.variable)
        {
            *assignment =
                Assignment { name: substitution.inner.clone(), value: value.clone().into() };
        }
    }
    Ok(draft.clone())
}

impl Family {
    /// Returns the t0 at which this family, whose t0 is still free, has the integer part `a0`.
    /// Fails unless 2·t0 is a polynomial with integer coefficients, and the error then says which
    /// a0 occur.
    pub(super) fn t0_for(&self, a0: &TypedPolynomial) -> Result<T0<Formula>> {
        let mut ring = BudgetedRing::new(budgets::REWRITING_FACTOR * self.limits.terms as f64);
        let whole = self.continuants(&mut ring, &|_, index| RationalPolynomial::variable(index));
        let wanted = polynomial_in(a0, &self.t, &mut ring)?;
        let root = self.form.root_of_a0(&mut ring, &wanted);
        let [twice_t0, remainder] = whole.twice_t0_for(&root, &mut ring).ok_or_else(too_long)?;
        if remainder.is_zero() && twice_t0.denominator().is_one() {
            let formula = self.t.formula(&twice_t0);
            return Ok(T0::Halves(formula).in_lowest_terms());
        }
        let classes = remainder
            .is_zero()
            .then(|| whole_classes(&[twice_t0], &self.t, &self.t.names))
            .flatten();
        let advice = classes
            .filter(|classes| !classes.is_empty())
            .map(|classes| Message::from("; ") + offers(&classes) + " keeps to those");
        Err(Error::outside(format!(
            "no t0 gives a0 = {}{}: with these quotients, a0 is {}",
            brief(a0),
            String::from_iter(
                self.substitutions.iter().map(|substitution| format!(", where {substitution}"))
            ),
            self.occurring_a0(),
        ))
        .followed_by(advice.unwrap_or_default()))
    }

    /// Describes, for a message, the values that a0 takes with this family's quotients.
    fn occurring_a0(&self) -> String {
        // The variables that only the wanted a0 uses are left out.
        let of_quotients =
            Self { t: self.half.iter().flat_map(Formula::names).collect(), ..self.clone() };
        let a0_among = |definitions: Vec<Definition>| {
            let a0 =
                definitions.into_iter().find(|definition| definition.quantity == Quantity::A(0))?;
            Some(a0.value)
        };
        if let Some(a0) = a0_among(of_quotients.formulas().members) {
            return format!("{} for k = 0, 1, 2, ...", brief(a0));
        }
        let a0 = of_quotients.multiplied_out().map(|results| results.a0);
        let a0 = a0.or_else(|| a0_among(self.outline().results)).expect("an outline defines a0");
        format!("{} for some t0", brief(a0))
    }
}
