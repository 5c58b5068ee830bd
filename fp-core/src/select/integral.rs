//! What must be whole in a builder: quotients such as (a − 1)/2, the t0 that gives a set a0, and
//! the u that gives a set n in n = 2u + 1.
//!
//! The method is the same for each. The value is a polynomial with rational coefficients, and the residue
//! classes of its variables are split until it is whole on all of a class or on none of it. A class on which
//! it is whole becomes a substitution such as a = 2u + 1, after which the division is exact. Where
//! several classes would do, each gives a family.

use super::assign::Environment;
use super::builder::FamilyBuilder;
use super::names;
use crate::algebra::TypedPolynomial;
use crate::algebra::class::{PointClass, ResidueClass};
use crate::algebra::construction::T0;
use crate::algebra::formula::Formula;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::algebra::{Definition, Quantity, Variables};
use crate::bind::Value;
use crate::budgets;
use crate::decided::Decided;
use crate::error::{Error, ErrorKind, Result, brief, joined};
use crate::family::{Family, Substitution};
use crate::limits::Limits;
use crate::message::{Message, Setting};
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
    value.rational(ring, |name| t.position(name).unwrap_or(0)).map_err(|_| too_long())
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
    let classes = whole_parts(&PointClass::everything(t.len()), polynomials, &mut ring).ok()?;
    Some(classes.iter().map(|class| class_substitutions(&t.names, class, taken)).collect())
}

/// Returns the parts of `class` on which all `polynomials` have integer coefficients.
pub(super) fn whole_parts(
    class: &PointClass,
    polynomials: &[RationalPolynomial],
    ring: &mut BudgetedRing,
) -> Decided<Vec<PointClass>> {
    let mut classes = vec![class.clone()];
    for polynomial in polynomials {
        let parts = classes
            .iter()
            .map(|class| class.split_by_integrality(polynomial, ring).map(|[whole, _]| whole));
        classes = parts.collect::<Decided<Vec<_>>>()?.concat();
    }
    let finer = classes.iter().map(|class| class.with_whole_coefficients(polynomials, ring));
    Ok(finer.collect::<Decided<Vec<_>>>()?.concat())
}

/// Returns a substitution such as n = 2u + 1 for each of the variables `names` that `class`
/// confines to a residue class. The new variables have names that are not among `taken`.
pub(super) fn class_substitutions(
    names: &[String],
    class: &PointClass,
    taken: &[String],
) -> Vec<Substitution> {
    let PointClass(residue_classes) = class;
    let restricted = names.iter().zip(residue_classes).filter(|(_, class)| !class.modulus.is_one());
    let substitution = |((variable, class), inner): ((&String, &ResidueClass), String)| {
        Substitution { variable: variable.clone(), class: class.clone(), inner }
    };
    restricted.zip(names::fresh(taken)).map(substitution).collect()
}

/// Yields each of `values` that has denominators and must be an integer, if it is a polynomial in
/// some of the variables `t`.
pub(super) fn fractional_values<'a>(
    values: &'a [Value],
    t: &'a Variables,
) -> impl Iterator<Item = &'a TypedPolynomial> {
    let is_in_t =
        |names: Vec<&str>| !names.is_empty() && names.iter().all(|name| t.position(name).is_some());
    let polynomials = values.iter().filter(|value| value.name != "t0").map(|v| &v.polynomial);
    polynomials.filter(move |value| !value.denominator.is_one() && is_in_t(value.names()))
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

impl FamilyBuilder {
    /// Whether a quotient or a0 has a denominator.
    pub fn has_fractions(&self) -> bool {
        self.half.iter().chain(&self.a0).any(|term| !term.denominator.is_one())
    }

    /// Whether making the fractions whole may bring in a variable of this name.
    pub fn may_introduce(&self, name: &str) -> bool {
        self.has_fractions()
            && names::fresh(&self.t.names).take(self.t.len()).any(|fresh| fresh == name)
    }

    /// Returns the residue classes on which the quotients, a0 and the values of the `environment`
    /// are whole, each as substitutions such as a = 2u + 1. Fails if there is no such class.
    ///
    /// The new variables avoid the `typed_names`, the variables in their values and the variables
    /// of the fractions. A value of t0 may use a new variable.
    pub fn whole_classes(
        &self,
        typed_names: &[String],
        Environment { assignments, values, limits, .. }: Environment,
    ) -> Result<Vec<Vec<Substitution>>> {
        let terms = self.half.iter().chain(&self.a0).filter(|term| !term.denominator.is_one());
        let mut fractions = Vec::from_iter(terms.chain(fractional_values(values, &self.t)));
        fractions.dedup();
        if fractions.is_empty() {
            return Ok(vec![Vec::new()]);
        }
        let mut ring = BudgetedRing::new(limits.terms as f64);
        let polynomials: Vec<RationalPolynomial> = fractions
            .iter()
            .map(|fraction| polynomial_in(fraction, &self.t, &mut ring))
            .collect::<Result<_>>()?;
        let used_names =
            self.half.iter().chain(fractions.iter().copied()).flat_map(TypedPolynomial::names);
        let taken = used_names.chain(assignments.needed_by(typed_names)).map(String::from);
        let taken = Vec::from_iter(taken.chain(typed_names.iter().cloned()));
        let what = brief(joined(fractions, " and "));
        let classes = whole_classes(&polynomials, &self.t, &taken);
        match classes {
            Some(classes) if classes.is_empty() => Err(Error::outside(format!(
                "variables and the terms of a continued fraction are integers, and here {what} cannot be"
            ))),
            Some(classes) => Ok(classes),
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

/// Returns the one of a polynomial's `builders` whose residue class holds the `values`, and
/// rewrites the values to set that builder's variables: with n = 2u + 1, `n=7` becomes `u=3`. Fails
/// if no builder holds the values. `rest` is the kind of that error, which says whether the other
/// residue classes have no family or are undecided.
///
/// `is_alone` says that the selection has no other polynomial.
pub(super) fn builder_for_values<'a>(
    builders: &'a [FamilyBuilder],
    values: &mut Vec<Value<'a>>,
    rest: ErrorKind,
    is_alone: bool,
    limits: &Limits,
) -> Result<&'a FamilyBuilder> {
    let names: Variables = values.iter().flat_map(|value| value.polynomial.names()).collect();
    let mut ring = BudgetedRing::new(limits.terms as f64);
    let unfit = |substitution: &Substitution| {
        Error::malformed(format!(
            "the families are in {}, as in {substitution}; set that, or give {} a number from 0 up or a value \
             that stays in one residue class",
            substitution.inner, substitution.variable
        ))
    };
    let substitutions = || builders.iter().flat_map(|builder| &builder.provenance.substitutions);
    // Each variable that a builder confines to a residue class needs a value.
    let mut expanded = HashMap::new();
    for substitution in substitutions() {
        let value = values.iter().find(|value| value.name == substitution.variable);
        let value = value.ok_or_else(|| unfit(substitution))?;
        let polynomial = polynomial_in(&value.polynomial, &names, &mut ring)?;
        if value.is_fraction() {
            return Err(value.fraction_refusal());
        } else if polynomial.ends_negative() {
            let is_number = polynomial.degree() == 0;
            return Err(if is_number { value.sign_refusal() } else { unfit(substitution) });
        }
        expanded.insert(&substitution.variable, polynomial);
    }
    // For n = modulus·u + residue, this is the value of u, if its coefficients are integers.
    let inner_value = |Substitution { variable, class, .. }: &Substitution| {
        let steps = expanded[variable].plus(-&class.residue).scaled(&1.into(), &class.modulus);
        steps.denominator().is_one().then(|| names.formula(&steps))
    };
    let found = builders.iter().find_map(|builder| {
        let inner_values: Vec<Formula> =
            builder.provenance.substitutions.iter().map(inner_value).collect::<Option<_>>()?;
        Some((builder, inner_values))
    });
    let (builder, inner_values) = found.ok_or_else(|| {
        let cause = match substitutions().find(|of| expanded[&of.variable].degree() > 0) {
            Some(substitution) => return unfit(substitution),
            None if rest == ErrorKind::Undecided => "the period is undecided on this residue class",
            None => "outside the domain: no family has this residue class",
        };
        let advice =
            Message::from("; ") + Setting::Recognise + " lists the classes that have a family";
        Error::new(rest, cause).followed_by(advice)
    })?;
    for (Substitution { variable, inner, .. }, steps) in
        builder.provenance.substitutions.iter().zip(inner_values)
    {
        // A value for the new name may be meant for another polynomial, or for the value of n.
        if let Some(other) = values.iter().position(|value| value.name == inner) {
            let other = values.remove(other);
            if is_alone && !other.role.is_used {
                return Err(other.blame(Error::malformed(format!("{inner} is set twice"))));
            }
        }
        for value in values.iter_mut().filter(|value| value.name == variable) {
            (value.name, value.polynomial) = (inner, steps.clone().into());
        }
    }
    Ok(builder)
}

impl Family {
    /// Returns the t0 at which this family, whose t0 is still free, has the integer part `a0`.
    /// Fails unless 2·t0 is a polynomial with integer coefficients, and the error then says which
    /// a0 occur.
    pub(super) fn t0_for(&self, a0: &TypedPolynomial) -> Result<T0<Formula>> {
        let mut ring = BudgetedRing::new(budgets::REWRITING_FACTOR * self.limits.terms as f64);
        let whole =
            self.continuants(&mut ring, &|_, index| Ok(RationalPolynomial::variable(index)));
        let wanted = polynomial_in(a0, &self.t, &mut ring)?;
        let root = self.form.root_of_a0(&mut ring, &Ok(wanted));
        let [twice_t0, remainder] =
            root.and_then(|root| whole.twice_t0_for(&root, &mut ring)).map_err(|_| too_long())?;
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
            "no t0 gives a0 = {}{}{}: with these quotients, a0 is {}",
            brief(a0),
            String::from_iter(
                (self.t.len() > 0)
                    .then(|| format!(" for every {}", brief(self.t.names.join(", "))))
            ),
            String::from_iter(
                self.provenance
                    .substitutions
                    .iter()
                    .map(|substitution| format!(", where {substitution}"))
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
