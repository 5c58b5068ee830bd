//! From a typed formula for D to a verdict on each residue class of its exponent.

use super::base::common_base;
use super::exponential::{Exponential, Names, WithPowers, in_steps, least_exponent, slope};
use super::search::{self, Outcome, Search, budget};
use super::statement::{Speller, Theorem};
use super::table::{Failure, PARAMETERS, Poly, T};
use super::{Bound, GrowingFamily};
use crate::algebra::Form;
use crate::algebra::class::ResidueClass;
use crate::algebra::polynomial::Polynomial;
use crate::algebra::rational::{BudgetedRing, Monomial};
use crate::bind::Value;
use crate::error::{Error, Result, brief, joined};
use crate::limits::Limits;
use crate::lower::{Lowering, Radicand};
use crate::message::{Message, Setting};
use crate::recognise::{Status, Verdict};
use crate::syntax::{Expr, RadicandTree};
use num_traits::{One, Signed};

/// What is found about a formula for D that has a variable in an exponent.
pub(crate) struct Discovery {
    /// D as it was typed.
    pub formula: Expr,
    /// D multiplied out, with a variable such as `(2^k)` for each power.
    pub polynomial: Polynomial,
    pub form: Form,
    /// The verdicts, whose classes are those of the exponent and then of the other variables.
    pub verdicts: Vec<Verdict>,
    /// The names of the exponent and then of the other variables.
    pub variables: Vec<String>,
    /// Why some classes are undecided, or `None` if none is.
    pub undecided: Option<Message>,
}

impl Discovery {
    /// Searches for the period of `tree`, with `values` in place of their variables. `label` goes
    /// into the names of the families.
    ///
    /// # Errors
    ///
    /// Fails if the formula has the wrong `form`, passes the `limits`, or is negative for large
    /// exponents. Fails unless its exponents are linear in one variable, and rise with it.
    pub fn of(
        tree: &RadicandTree,
        values: &[Value],
        form: Option<Form>,
        label: &str,
        limits: &Limits,
    ) -> Result<Self> {
        let lowering = Lowering::new(values, limits).keeping_powers();
        let Radicand { d: formula, form: shown } = lowering.radicand(tree)?;
        let form = Form::agreed(form, shown)?;
        let typed = WithPowers { formula, powers: lowering.into_powers(), index: None };
        let names = Names::of([&typed], [])?;
        let d = Exponential::new(typed, &names, limits)?;
        require_rising(&d, &names)?;
        let (mut ring, mut search) =
            (budget(&names, limits), Search::new(&d, &names, form, limits));
        let (found, cause) = match one_base(&d, &names, &mut ring)? {
            None => (search.verdicts(&names, &mut ring), None),
            cause => (search.without_verdicts(&names), cause),
        };
        let is_undecided = found.iter().any(|verdict| verdict.proved.is_none());
        let undecided = is_undecided.then(|| cause.unwrap_or_else(|| how_far(&search, &names)));
        let verdict = |found| verdict(found, &d, &names, form, label);
        let mut verdicts = Vec::from_iter(found.into_iter().map(verdict));
        verdicts.sort_by_key(|verdict| {
            (verdict.status == Status::Undecided, verdict.class.is_none(), verdict.class.clone())
        });
        let powers = d.typed.powers.iter().map(|power| power.name.clone());
        let lowered = |(monomial, coefficient): (&Monomial, &_)| {
            let powers = monomial.powers().map(|(position, power)| (position - PARAMETERS, power));
            (Monomial::new(powers), Clone::clone(coefficient))
        };
        let polynomial = Polynomial::from_rational(
            &Vec::from_iter(names.parameters.iter().cloned().chain(powers)),
            Poly::new(d.expanded.terms().map(lowered), d.expanded.denominator().clone()),
        );
        let variables = names.all().cloned().collect();
        Ok(Self { formula: d.typed.expr(), polynomial, form, verdicts, variables, undecided })
    }
}

/// Fails unless every exponent of `d` has integer coefficients and rises with its variable.
fn require_rising(d: &Exponential, names: &Names) -> Result<()> {
    let is_unfit =
        |exponent: &Poly| !exponent.denominator().is_one() || slope(exponent, T).is_negative();
    let Some(unfit) = d.exponents.iter().position(is_unfit) else { return Ok(()) };
    Err(Error::malformed(format!(
        "the exponent {} is not a whole number, 0 or more, for all large {}",
        brief(&d.typed.powers[unfit].exponent),
        names.exponent
    )))
}

/// Returns why `d` is no polynomial in one power, or `None` if it is one. Fails if it has no other
/// variable and is negative for large exponents.
fn one_base(d: &Exponential, names: &Names, ring: &mut BudgetedRing) -> Result<Option<Message>> {
    // Over two steps, a negative base gives a positive factor.
    let first = least_exponent(&d.exponents);
    let on_class = |first: u32, ring: &mut BudgetedRing| {
        let terms = d.terms(&in_steps(first, 2), &Poly::constant(0), ring)?;
        terms.in_powers_of(&common_base(terms.growths(), ring)?, ring)
    };
    let is_bounded = |ring: &mut BudgetedRing| {
        let terms = d.terms(&in_steps(first, 2), &Poly::constant(0), ring);
        terms.is_ok_and(|terms| terms.growths().all(|growth| *growth == Poly::constant(1)))
    };
    match [first, first + 1].map(|first| on_class(first, ring)) {
        [Ok(even), Ok(odd)]
            if names.parameters.is_empty() && even.ends_negative() && odd.ends_negative() =>
        {
            Err(Error::outside(format!("the formula is negative for large {}", names.exponent)))
        }
        [Err(Failure::NotFound), _] if is_bounded(ring) => Ok(Some(Message::from(format!(
            "the formula does not grow with {}, so type it without that variable",
            names.exponent
        )))),
        [Err(Failure::NotFound), _] => {
            let powers = d.typed.powers.iter().map(|power| &power.name[1..power.name.len() - 1]);
            Ok(Some(Message::from(format!(
                "the method needs powers of one base above 1, and no such base was found for {}",
                brief(joined(powers, ", "))
            ))))
        }
        _ => Ok(None),
    }
}

/// Returns the words that say how far `search` went, and how to go further.
fn how_far(search: &Search, Names { exponent: k, .. }: &Names) -> Message {
    let reach = match search.greatest_modulus {
        0 => "the search ended before it had tried any modulus in full".into(),
        modulus => format!(
            "the search tried {k} modulo every number up to {modulus}, with periods of up to {}*({k} + 2) terms",
            search.terms_per_exponent
        ),
    };
    Message::from(reach + "; a higher ") + Setting::Limit("effort") + " extends it"
}

/// Returns what the search has `found` on one class, as `recognise` gives it.
fn verdict(
    found: search::Verdict,
    d: &Exponential,
    names: &Names,
    form: Form,
    label: &str,
) -> Verdict {
    let search::Verdict { class, parameters, proved } = found;
    let bounds =
        names.parameters.iter().zip(&parameters).map(|(name, values)| Bound::new(name, values));
    let bounds = Vec::from_iter(bounds);
    let classes = class.map(|class| {
        let of_exponent =
            ResidueClass { modulus: class.modulus.into(), residue: class.residue.into() };
        [of_exponent].into_iter().chain(bounds.iter().map(|bound| bound.class.clone())).collect()
    });
    let (Some((from, outcome)), Some(class)) = (proved, class) else {
        return Verdict {
            class: classes,
            from: None,
            bounds: Vec::new(),
            status: Status::Undecided,
        };
    };
    let status = match outcome {
        Outcome::Square => Status::Square,
        Outcome::Outside => Status::Outside,
        Outcome::Table(checked) => {
            let speller = Speller::new(
                names,
                [from, class.modulus],
                &checked.table.base,
                &d.positive_bases(),
            );
            let theorem = Theorem::of_table(*checked, form, &parameters, speller, Some(d.clone()));
            Status::Growing(GrowingFamily::new(theorem, label))
        }
    };
    Verdict { class: classes, from: Some(from.into()), bounds, status }
}
