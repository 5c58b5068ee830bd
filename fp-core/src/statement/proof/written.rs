//! The proof of a family whose polynomials are written out, in the variables that the user typed.
//!
//! The theorem may divide, as in (n − 1)/2 for odd n. Its proof first puts n = 2·u + 1, after which
//! every division is exact, and goes on in u.

use super::certificate::Prover;
use super::inequality::Context;
use super::period::Terms;
use super::residues::residues;
use super::unit::Field;
use super::{Expanded, Hypothesis, Method, NoCollapse, Positive, Proof, Written};
use super::{hypotheses_of, integral_of, known_of, listed_exceptions, ranges_of, supposed};
use crate::algebra::Quantity;
use crate::algebra::TypedPolynomial;
use crate::algebra::construction::{Results, continuants_in_steps};
use crate::algebra::formula::Formula;
use crate::algebra::rational::{Budgeted, BudgetedRing, RationalPolynomial};
use crate::budgets;
use crate::family::{Family, Places, T0Domain};
use crate::statement::spelling::Speller;
use crate::statement::{FieldClaims, Reading};
use num_bigint::BigInt;
use num_traits::One;

/// Returns the theorem `reading` of `family`, which must be in the variables alone, with the proof
/// of that theorem and of the `claims` on the field. With `expand`, F is also proved equal to its
/// written-out polynomial. Returns `None` if the polynomials are too long to write out.
pub(super) fn proof(
    family: &Family,
    reading: Reading,
    claims: &FieldClaims,
    expand: bool,
) -> Option<Proof> {
    let (speller, names) = (Speller::new(family, false), &family.t);
    // The user's variables as polynomials in the family's.
    let typed_variable = |index: usize| match family.confinement_of(&names.names[index]) {
        Some(of) => RationalPolynomial::variable(index)
            .scaled(&of.class.modulus, &BigInt::one())
            .plus(of.class.residue.clone()),
        None => RationalPolynomial::variable(index),
    };
    let value = |expression: &TypedPolynomial| {
        let mut ring = family.ring_for_statement();
        let position = |name: &str| speller.names.position(name).unwrap_or(0);
        let in_typed_variables = expression.rational(&mut ring, position).ok()?;
        ring.compose(&in_typed_variables, typed_variable).ok()
    };
    let results = results(family, &reading, &speller)?;
    // An expression keeps its spelling in the proof, unless it has a denominator.
    let undivided = |expression: &TypedPolynomial| match expression.clone().whole() {
        Some(whole) => Some(whole),
        None => value(expression)
            .filter(|value| value.denominator().is_one())
            .map(|value| names.formula(&value)),
    };
    let mut divisions: Vec<(TypedPolynomial, Formula)> = Vec::new();
    for expression in results.as_ref().into_array().into_iter().chain(&reading.period) {
        if !expression.denominator.is_one()
            && divisions.iter().all(|(written, _)| written != expression)
        {
            divisions.push((expression.clone(), undivided(expression)?));
        }
    }

    let mut hypotheses = hypotheses_of(&reading.domain, &reading.classes);
    if let T0Domain::Set { integral: Places::Where(condition), .. } = &reading.domain.t0 {
        hypotheses.push(Hypothesis::Congruences(condition.clone()));
    }
    let known = known_of(&reading.domain, |side| value(&side.clone().into()));
    let ranges = ranges_of(family).collect();
    let prover = Prover { names: names.clone(), ranges, known, set_aside: Vec::new() };
    let context = Context {
        prover,
        classes: reading.classes.clone(),
        has_twice_t0: false,
        least_t0: None,
        integral: integral_of(family),
    };
    let mut positive = |expression: &TypedPolynomial| {
        let written = undivided(expression)?;
        let found = context.positive(written.clone(), &value(expression)?, written.degree() <= 1.0);
        Some(found.unwrap_or_else(|| supposed(written, expression, &mut hypotheses)))
    };
    let (first_half, closing) =
        (&reading.period[..family.half.len()], &reading.period[family.length]);
    let half: Vec<Positive> = first_half.iter().map(&mut positive).collect::<Option<_>>()?;
    let a0 = positive(&results.a0)?;
    let gap = |(quotient, Positive { value: written, .. }): (&TypedPolynomial, &Positive)| {
        let is_linear = written.degree().max(undivided(closing)?.degree()) <= 1.0;
        context.positive(written.clone(), &(&value(closing)? - &value(quotient)?), is_linear)
    };
    let gaps = listed_exceptions(&reading.domain)
        .and_then(|_| first_half.iter().zip(&half).map(gap).collect());

    let mut ring = family.ring_for_statement();
    let quotients: Vec<RationalPolynomial> = first_half.iter().map(value).collect::<Option<_>>()?;
    let mut convergents = Vec::new();
    let record = |p: &Budgeted, q: &Budgeted| {
        if let (Ok(p), Ok(q)) = (p, q) {
            convergents.push([p, q].map(|value| names.formula(value)));
        }
    };
    let quotient = |_: &mut BudgetedRing, index: usize| Ok(quotients[index].clone());
    // If a convergent is undecided, so are the continuants.
    let whole = continuants_in_steps(&mut ring, family.form, family.length, quotient, record)
        .decided()
        .ok()?;
    let root = family.form.root_of_a0(&mut ring, &Ok(value(&results.a0)?)).ok()?;
    let excess = (&value(&results.d)? - &ring.square(&root).ok()?)
        .scaled(&1.into(), &family.form.denominator().pow(2).into());
    excess.denominator().is_one().then_some(())?;

    let (quotients, closing) = (Vec::from_iter(quotients.into_iter().map(Some)), value(closing)?);
    let terms = Terms { family, context: &context, half: &quotients, closing: Some(&closing) };
    let least = match &context.prover.ranges[..] {
        [Some(range)] => range.least().cloned().map(RationalPolynomial::constant),
        _ => None,
    };
    let [a0_value, d, x, y] = results.as_ref().into_array().map(value);
    let values = Results { a0: a0_value?, d: d?, x: x?, y: y? };
    Some(Proof {
        variables: reading.variables.clone(),
        hypotheses,
        definitions: Vec::new(),
        expansions: if expand { expansions(&results, &speller)? } else { Vec::new() },
        results,
        pell: reading.pell,
        half,
        convergents,
        continuants: [whole.r, whole.p, whole.q].map(|continuant| names.formula(&continuant)),
        method: Method::Written(Written {
            classes: reading.classes,
            divisions,
            a0,
            excess: names.formula(&excess),
        }),
        no_collapse: gaps.map_or_else(|| terms.lengths(), NoCollapse::Gaps),
        before: least.and_then(|least| terms.before(&least)),
        residues: residues(family, &context, &claims.residues, Some(&values.d)),
        unit: Field { family, context: &context, claims, results: Some(&values) }.unit(),
        period: reading.period,
    })
}

/// Returns a0, F, C and H of `family` in the user's variables, as its `reading` has them if they
/// are short. Returns `None` if C or H is too long for a proof to multiply out.
fn results(
    family: &Family,
    reading: &Reading,
    speller: &Speller,
) -> Option<Results<TypedPolynomial>> {
    let stated = |quantity| reading.result(quantity).cloned();
    let (a0, d) = (stated(Quantity::A(0))?, stated(Quantity::F)?);
    if reading.is_closed_form() {
        return Some(Results { a0, d, x: stated(Quantity::C)?, y: stated(Quantity::H)? });
    }
    let mut ring = family.ring_for_statement();
    let Results { x, y, .. } =
        family.rational_polynomials(&mut ring, &|index| speller.variable(index)).ok()?;
    let is_short = x.terms().len() <= budgets::PROVED_TERMS;
    is_short.then(|| Results { a0, d, x: speller.plain(&x), y: speller.plain(&y) })
}

/// Returns the written-out numerator of each of the `results` that the theorem spells otherwise.
fn expansions(results: &Results<TypedPolynomial>, speller: &Speller) -> Option<Vec<Expanded>> {
    let quantities = [Quantity::A(0), Quantity::F, Quantity::C, Quantity::H];
    let mut expansions = Vec::new();
    for (quantity, TypedPolynomial { numerator, .. }) in
        quantities.into_iter().zip(results.clone().into_array())
    {
        let mut ring = BudgetedRing::new(budgets::DOMAIN_IN_ONE_VARIABLE);
        let value = speller
            .names
            .evaluate(&numerator, &mut ring, &|_, index| Ok(RationalPolynomial::variable(index)));
        let polynomial = speller.names.formula(&value.ok()?);
        if polynomial != numerator {
            expansions.push(Expanded {
                quantity,
                written: numerator,
                multiple: BigInt::one(),
                polynomial,
            });
        }
    }
    Some(expansions)
}
