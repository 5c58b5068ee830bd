//! The claims on F modulo 4 and 8, in the variables of a proof.
//!
//! F modulo 8 depends only on the variables modulo 8, so each claim is a finite check. A proof
//! assistant carries the check out on binary digits. A reader is given its values where there is
//! one variable.

use super::inequality::{Context, composed};
use crate::algebra::formula::Formula;
use crate::algebra::intervals::Intervals;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::algebra::{Symbolic, Variables};
use crate::budgets;
use crate::family::{Congruence, Family};
use crate::statement::ResidueCase;
use crate::statement::domain::restate;
use crate::statement::spelling::Speller;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

/// The residues of F, with what a proof of them needs.
#[derive(Default)]
pub struct Residues {
    /// The claims in the variables of the proof. The list is empty if no short conditions were
    /// found.
    pub cases: Vec<ResidueCase>,
    /// The same claims in the user's variables, if the proof has other variables in their place.
    pub restated: Option<Vec<ResidueCase>>,
    /// Identities that tie the polynomial of each congruence in `restated` to its counterpart in
    /// `cases`.
    pub identities: Vec<Rescaling>,
    /// The residues modulo 8 of each variable whose range is too short to have all eight.
    pub narrow: Vec<Congruence>,
    /// A short polynomial that F is congruent to, or `None` if none was found.
    pub formula: Option<ResidueFormula>,
    /// The values of F through one period of its only variable, or `None` if there is no such list.
    pub values: Option<ResidueValues>,
}

/// A polynomial that F is congruent to.
pub struct ResidueFormula {
    /// The polynomial in the family's variables, for a reader.
    pub shown: Formula,
    /// The polynomial in the variables of the proof.
    pub value: Formula,
    /// The modulus, which is 4 or 8.
    pub modulus: u8,
}

/// The identity that a multiple of a polynomial in the variables of a proof is a multiple of a
/// polynomial in the user's variables, plus a constant.
#[derive(PartialEq)]
pub struct Rescaling {
    /// The polynomial in the variables of the proof, after its factor.
    pub inner: (BigInt, Formula),
    /// The polynomial in the user's variables, after its factor.
    pub typed: (BigInt, Formula),
    /// The number that is added to the multiple of `typed`.
    pub constant: BigInt,
}

/// The residues of an F in one variable, which repeat.
pub struct ResidueValues {
    /// The variable as the statement writes it.
    pub variable: Formula,
    /// F modulo `modulus` depends only on the variable modulo this number.
    pub period: BigInt,
    /// The modulus of the residues of F, which is 4 or 8.
    pub modulus: u8,
    /// Each residue that the variable can have, with the residue of F there.
    pub values: Vec<(BigInt, BigInt)>,
}

/// Returns the proof of the `cases` of `family`. `f` is its F, unless that is too long to multiply
/// out.
pub(super) fn residues(
    family: &Family,
    context: &Context,
    cases: &[ResidueCase],
    f: Option<&RationalPolynomial>,
) -> Residues {
    let mut residues = Residues { narrow: narrow_ranges(context), ..Residues::default() };
    let modulus = cases.iter().map(|case| case.modulus).max().unwrap_or(4);
    residues.values = f.and_then(|f| values(context, f, modulus));
    let in_twice_t0 = |congruence: &Congruence| in_twice_t0(congruence, family, context);
    residues.formula = family.residue_formula().and_then(|(shown, modulus)| {
        let halved = |_: &mut Symbolic, name: &str| match name {
            "t0" if context.has_twice_t0 => Formula::name(&context.prover.names.names[0]).half(),
            _ => Formula::name(name),
        };
        let value = shown.evaluate(&mut Symbolic::default(), &halved);
        let value = if value.has_half() { value.collected() } else { value };
        (!value.has_half() && context.classes.is_empty()).then_some(ResidueFormula {
            shown,
            value,
            modulus,
        })
    });
    residues.cases = match context.has_twice_t0 {
        true => with_each_congruence(cases, in_twice_t0).unwrap_or_default(),
        false => cases.to_vec(),
    };
    if !context.classes.is_empty() {
        let speller = Speller::new(family, true);
        let restated = with_each_congruence(cases, |congruence| {
            let typed =
                restate::condition(&vec![vec![congruence.clone()]], &speller)?.concat().pop()?;
            if speller.has_replacement(&congruence.value) {
                let identity = rescaling(&congruence.value, &typed.value, &speller)?;
                residues
                    .identities
                    .extend((!residues.identities.contains(&identity)).then_some(identity));
            }
            Some(typed)
        });
        if restated.is_none() {
            residues.cases.clear();
        }
        residues.restated = restated;
    }
    residues
}

/// Returns `cases` with `convert` applied to each congruence, or `None` if `convert` fails on one.
fn with_each_congruence(
    cases: &[ResidueCase],
    mut convert: impl FnMut(&Congruence) -> Option<Congruence>,
) -> Option<Vec<ResidueCase>> {
    let mut cases = cases.to_vec();
    for congruence in cases.iter_mut().flat_map(|case| case.condition.iter_mut().flatten()) {
        *congruence = convert(congruence)?;
    }
    Some(cases)
}

/// Returns `congruence`, which may have t0, in terms of twice t0. Returns `None` if its modulus
/// passes 8.
fn in_twice_t0(congruence: &Congruence, family: &Family, context: &Context) -> Option<Congruence> {
    let names: Variables = family.variables().into_iter().collect();
    let variable = |_: &mut BudgetedRing, index: usize| {
        let divisor = if index == 0 { 2 } else { 1 };
        Ok(RationalPolynomial::variable(index).scaled(&BigInt::one(), &divisor.into()))
    };
    let mut ring = BudgetedRing::new(budgets::DOMAIN_IN_ONE_VARIABLE);
    let value = names.evaluate(&congruence.value, &mut ring, &variable).ok()?;
    let factor = value.denominator().to_u8()?;
    let modulus = congruence.modulus.checked_mul(factor).filter(|&modulus| modulus <= 8)?;
    let residues = congruence.residues.iter().map(|residue| residue * factor).collect();
    Some(Congruence { value: context.prover.names.formula(&value), residues, modulus })
}

/// Returns the relation between the polynomial of a congruence in the family's variables, which is
/// `inner`, and that of the same congruence in the user's variables, which is `typed`.
fn rescaling(inner: &Formula, typed: &Formula, speller: &Speller) -> Option<Rescaling> {
    let value = speller.value(inner)?;
    let mut ring = BudgetedRing::new(budgets::READABLE_FORMULA);
    let variable = |_: &mut BudgetedRing, index: usize| Ok(RationalPolynomial::variable(index));
    let typed_content = speller.names.evaluate(typed, &mut ring, &variable).ok()?.content();
    Some(Rescaling {
        inner: (value.denominator().clone(), inner.clone()),
        typed: (value.numerator().without_constant().content() / typed_content, typed.clone()),
        constant: value.constant_term(),
    })
}

/// Returns the field [`Residues::narrow`].
fn narrow_ranges(context: &Context) -> Vec<Congruence> {
    let narrow = |(name, range): (&String, &Option<Intervals>)| {
        let residue = |value: BigInt| value.mod_floor(&8.into()).to_u8();
        let mut residues: Vec<u8> =
            range.as_ref()?.values(8).map(residue).collect::<Option<_>>()?;
        residues.sort_unstable();
        residues.dedup();
        (residues.len() < 8).then(|| Congruence {
            value: Formula::name(name),
            residues,
            modulus: 8,
        })
    };
    context.prover.names.names.iter().zip(&context.prover.ranges).filter_map(narrow).collect()
}

/// Returns the residues of `f` through one period, or `None` unless `f` has one variable and no
/// fractions.
fn values(context: &Context, f: &RationalPolynomial, modulus: u8) -> Option<ResidueValues> {
    (context.prover.names.len() == 1 && f.denominator().is_one()).then_some(())?;
    let stated = |value: u8| context.stated_value(0, &value.into());
    let step = stated(1) - stated(0);
    // With integer coefficients in the statement's variable too, F repeats sooner than its residue
    // class does.
    let period = match context.restated(f).denominator().is_one() {
        true => step.lcm(&modulus.into()),
        false => &step * modulus,
    };
    let value = |inner: u8| {
        let value = composed(f, |_| RationalPolynomial::constant(inner)).constant_term();
        (stated(inner), value.mod_floor(&modulus.into()))
    };
    let count = (&period / step).to_u8()?;
    let range = context.prover.ranges[0].as_ref();
    let occurs = |&inner: &u8| {
        range.is_none_or(|range| {
            range.values(8).any(|value| value.mod_floor(&count.into()) == inner.into())
        })
    };
    let values = (0..count).filter(occurs).map(value).collect();
    Some(ResidueValues { variable: context.stated_variable(0), period, modulus, values })
}
