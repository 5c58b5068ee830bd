//! The proof of a family's theorem, as data. LaTeX and Lean both spell it.
//!
//! One general theorem says that a palindrome of positive quotients, with a closing quotient b and
//! an integer e for which e·Q_n = b·P_n + P_{n-1}, is a period. If no quotient equals b, that
//! period is the shortest and gives the least solution. So a family must supply only identities,
//! which are checked by multiplying out, and inequalities. An inequality for which no certificate
//! is found becomes a further hypothesis.
//!
//! | module | job |
//! |---|---|
//! | `written` | proves a family whose polynomials are written out |
//! | `named` | proves a family whose formulas name the continuants |
//! | `certificate`, `inequality` | prove that a polynomial is positive, and show that to a reader |
//! | `identity` | puts the general theorem's equation in the terms of a printed statement |
//! | `period` | finds why the period is the shortest |
//! | `residues`, `unit` | prove the claims on F modulo 8 and on the fundamental unit |

mod certificate;
mod identity;
mod inequality;
mod named;
mod period;
mod residues;
mod unit;
mod written;

pub use certificate::{Certificate, Slack, subscripted};
pub use identity::{Check, Identity};
pub use inequality::{Case, Positive, Shown};
pub use period::{Before, Halved, NoCollapse, NoRepetition};
pub use residues::{Rescaling, ResidueFormula, ResidueValues, Residues};
pub use unit::{Outcome, Trial, UnitProof, UnitReason, Witness};

use super::{Equation, FieldClaims, PellClaim, Reading, UnitClaim};
use crate::algebra::Quantity;
use crate::algebra::TypedPolynomial;
use crate::algebra::class::ResidueClass;
use crate::algebra::construction::Results;
use crate::algebra::formula::Formula;
use crate::algebra::intervals::{Interval, Intervals};
use crate::algebra::rational::RationalPolynomial;
use crate::error::{Error, ErrorKind, Result};
use crate::family::{
    Condition, Domain, Family, Inequality, Places, Solution, Substitution, T0Domain,
};
use certificate::Known;
use num_bigint::BigInt;

/// The theorem of one family and its proof. A name in a formula is a variable or one of the
/// `definitions`.
pub struct Proof {
    /// The names of the variables, which are integers. If t0 may be half an odd integer, `twice_t0`
    /// stands in its place.
    pub variables: Vec<String>,
    /// The conditions on the variables, under which the continued fraction holds.
    pub hypotheses: Vec<Hypothesis>,
    /// The named quantities, each after the ones that it uses. The list is empty if all is written
    /// out.
    pub definitions: Vec<Equation>,
    /// The values of a0, F, C and H.
    pub results: Results<TypedPolynomial>,
    /// The terms of the period, from a1 to the closing quotient.
    pub period: Vec<TypedPolynomial>,
    /// What is claimed of the solution (C, H), and whether it comes from √F or from (1 + √F)/2.
    pub pell: PellClaim,
    /// The quotients a1 … ak of the first half of the palindrome, each with the proof that it is
    /// positive.
    pub half: Vec<Positive>,
    /// P_i and Q_i for each i from 1 to ⌊n/2⌋.
    pub convergents: Vec<[Formula; 2]>,
    /// The continuants P_{n-1}, P_n and Q_n.
    pub continuants: [Formula; 3],
    /// The rest of the proof, which depends on how the family is stated.
    pub method: Method,
    /// Why no quotient equals the closing one.
    pub no_collapse: NoCollapse,
    /// Why no smaller value of the first variable gives the same period, if that was found.
    pub before: Option<Before>,
    /// The claims on F modulo 4 and 8.
    pub residues: Residues,
    /// The claim on the fundamental unit, or `None` if none is made.
    pub unit: Option<UnitProof>,
    /// Polynomials that are proved equal to the formulas.
    pub expansions: Vec<Expanded>,
}

/// A family's proof for a proof assistant, with points that show its theorems to be about
/// something.
pub struct FormalProof {
    /// The theorem and its proof.
    pub proof: Proof,
    /// A value for each variable, at which all the hypotheses hold and no quotient equals the
    /// closing one.
    pub point: Vec<BigInt>,
    /// Such a point at which the claim on the unit also says which unit it is, or `None` if none
    /// was found.
    pub unit_point: Option<Vec<BigInt>>,
}

/// One condition on the variables.
pub enum Hypothesis {
    /// A variable lies in a residue class.
    Class(String, ResidueClass),
    /// The first formula is at most the second.
    AtMost(Formula, Formula),
    /// A variable lies in one of several intervals.
    Within(String, Vec<Interval>),
    /// A variable does not have this value.
    Differs(String, BigInt),
    /// Some congruences hold.
    Congruences(Condition),
}

/// The part of a proof that depends on how the family is stated.
pub enum Method {
    /// The polynomials are written out, perhaps with exact divisions.
    Written(Written),
    /// The formulas name the continuants.
    Named(Named),
}

/// The rest of the proof for polynomials that are written out.
pub struct Written {
    /// The variables that are confined to a residue class, each in terms of a new variable.
    pub classes: Vec<Substitution>,
    /// Each different expression of the theorem that has a denominator, with its value in the new
    /// variables.
    pub divisions: Vec<(TypedPolynomial, Formula)>,
    /// The integer part, with the proof that it is positive.
    pub a0: Positive,
    /// The e of F = a0² + e, or of F = b² + 4·e for (1 + √F)/2.
    pub excess: Formula,
}

/// The rest of the proof for formulas that name the continuants.
pub struct Named {
    /// The multiplier t of Q_n in the closing quotient: 2·t0, or 2·t0 + 1 for (1 + √F)/2.
    pub multiplier: Formula,
    /// The variables whose parities decide that the numerator of a0 is even. It is `None` if the
    /// last of the hypotheses that are congruences says that itself.
    pub parities: Option<Vec<String>>,
    /// Why a0 is positive.
    pub a0: PositiveA0,
    /// Whether Q_n is even, or `None` if that differs from point to point.
    pub is_q_even: Option<bool>,
    /// Whether the continuants are defined from the whole list of quotients at once, and not step
    /// by step.
    pub is_listed: bool,
}

/// Why a0 is positive, in a family whose formulas name the continuants.
pub enum PositiveA0 {
    /// It is a hypothesis.
    Supposed,
    /// The palindrome has an even length of at least 4, and this proves that the multiplier t plus
    /// 1 is positive. The closing quotient is then at least P_{n-1}·P_n, and so exceeds every
    /// quotient.
    ByMultiplier(Positive),
    /// This proves that 2·a0, multiplied out, is positive.
    ByExpansion(Positive),
}

/// The claim that `multiple` times a quantity is a `polynomial`.
pub struct Expanded {
    /// The quantity that is multiplied out.
    pub quantity: Quantity,
    /// The quantity's name, or the numerator of the expression that the theorem has for it.
    pub written: Formula,
    /// The positive integer that `written` is multiplied by, to leave the polynomial without
    /// fractions.
    pub multiple: BigInt,
    /// The polynomial, with every term written out.
    pub polynomial: Formula,
}

impl Family {
    /// Returns the family's theorem with its proof, for a proof assistant. With `expand`, a0, F, C
    /// and H are also proved equal to their written-out polynomials.
    ///
    /// # Errors
    ///
    /// Fails if `expand` asks for polynomials that are too long to check, or if no point of the
    /// domain is found.
    #[doc(hidden)]
    pub fn formal_proof(&self, expand: bool) -> Result<FormalProof> {
        // With fewer than two quotients, the polynomials in t0 are the simpler.
        let in_order = self.in_ascending_order("k").filter(|_| self.length >= 2);
        let family = in_order.as_ref().unwrap_or(self);
        let point = family.small_point(|_| true).ok_or_else(|| {
            let reason = "no small point of the domain was found, so the theorem could not be shown to say anything";
            Error::new(ErrorKind::OutsideDomain, reason)
        })?;
        let claims = FieldClaims::of(family);
        let is_written = family.provenance.is_explicit || family.variables().is_empty();
        let reading = is_written.then(|| Reading::for_lean(family)).flatten();
        let proof =
            match reading.and_then(|reading| written::proof(family, reading, &claims, expand)) {
                Some(proof) => proof,
                None => named::proof(family, &[], &claims, expand)?,
            };
        let stated = |mut point: Vec<BigInt>| {
            if family.t0.is_none() && !family.has_halves() {
                point[0] /= 2;
            }
            if let Method::Written(Written { classes, .. }) = &proof.method {
                for (value, name) in point.iter_mut().zip(&family.t.names) {
                    if let Some(Substitution { class, .. }) =
                        classes.iter().find(|of| of.inner == *name)
                    {
                        *value = class.value_at(value);
                    }
                }
            }
            point
        };
        let unit_point = family.small_point(|solution| proof.names_unit_at(solution)).map(stated);
        Ok(FormalProof { point: stated(point), unit_point, proof })
    }

    /// Returns the proof of the statement `reading` of this family, and of its `claims` on the
    /// field.
    #[doc(hidden)]
    pub fn proof_of(&self, reading: &Reading, claims: &FieldClaims) -> Proof {
        let least = self.least();
        let in_variables = reading.has_a0_in_variables().then(|| Reading::in_variables(&least));
        let written =
            in_variables.flatten().and_then(|whole| written::proof(&least, whole, claims, false));
        written.unwrap_or_else(|| {
            named::proof(&least, &reading.classes, claims, false)
                .expect("only an expansion can fail")
        })
    }
}

impl Proof {
    /// Whether the claim on the unit says which unit it is where F has the value in `solution`.
    fn names_unit_at(&self, Solution { d, .. }: &Solution) -> bool {
        let Some(UnitProof { claim, reason }) = &self.unit else { return false };
        let is_cube =
            |trial: &Trial| matches!(trial.outcome, Outcome::Cube { .. }) && trial.values.d == *d;
        let is_exception =
            matches!(reason, UnitReason::TooSmall { trials, .. } if trials.iter().any(is_cube));
        match (claim, u8::try_from(d % 8u8)) {
            (_, Ok(0 | 4)) | (UnitClaim::UnitUnlessFive, Ok(5)) => false,
            (
                UnitClaim::MultipleOfFour | UnitClaim::NeverSquarefree(_) | UnitClaim::UnitOrCube,
                _,
            ) => false,
            _ => !is_exception,
        }
    }
}

/// Returns the hypotheses that the ranges, the inequalities and the listed exceptions of `domain`
/// make. `classes` has the residue class of each variable that is confined to one.
fn hypotheses_of(domain: &Domain, classes: &[Substitution]) -> Vec<Hypothesis> {
    let mut hypotheses = Vec::new();
    for range in &domain.ranges {
        let name = || Formula::name(&range.variable);
        let class = classes.iter().find(|substitution| substitution.variable == range.variable);
        hypotheses.extend(class.map(|of| Hypothesis::Class(of.variable.clone(), of.class.clone())));
        match &range.intervals[..] {
            [Interval { least, greatest }] => {
                hypotheses.push(Hypothesis::AtMost(Formula::Int(least.clone()), name()));
                hypotheses.extend(
                    greatest
                        .clone()
                        .map(|greatest| Hypothesis::AtMost(name(), Formula::Int(greatest))),
                );
            }
            several => {
                hypotheses.push(Hypothesis::Within(range.variable.clone(), several.to_vec()))
            }
        }
    }
    hypotheses.extend(domain.inequalities.iter().map(|inequality| {
        let [low, high] = sides(inequality);
        Hypothesis::AtMost(low, high)
    }));
    let exceptions = listed_exceptions(domain).into_iter().flatten();
    hypotheses.extend(
        exceptions.map(|value| Hypothesis::Differs(domain.ranges[0].variable.clone(), value)),
    );
    hypotheses
}

/// Returns the lesser and then the greater side of `inequality`.
fn sides(Inequality { left, is_upper, right }: &Inequality) -> [Formula; 2] {
    if *is_upper { [left.clone(), right.clone()] } else { [right.clone(), left.clone()] }
}

/// Returns the values of the only variable at which the period is shorter. The list is empty if the
/// period is never shorter. Returns `None` if there are such points but they are not listed, or
/// have several variables.
fn listed_exceptions(domain: &Domain) -> Option<Vec<BigInt>> {
    let Some(collapse) = &domain.collapse else { return Some(Vec::new()) };
    let value = |point: &Vec<Formula>| match &point[..] {
        [Formula::Int(value)] if domain.ranges.len() == 1 => Some(value.clone()),
        _ => None,
    };
    collapse.points.as_ref()?.iter().map(value).collect()
}

/// Returns the inequalities of `domain` for a prover. `value` multiplies a side out, unless it is
/// too long.
fn known_of(domain: &Domain, value: impl Fn(&Formula) -> Option<RationalPolynomial>) -> Vec<Known> {
    let known = |[low, high]: [Formula; 2]| {
        Some(Known { difference: &value(&high)? - &value(&low)?, low, high, solves_for: None })
    };
    domain.inequalities.iter().map(sides).filter_map(known).collect()
}

/// Returns the points at which the a0 of `family` is an integer. A free t0 can make it one at every
/// point.
fn integral_of(family: &Family) -> Places {
    match &family.domain().t0 {
        T0Domain::Set { integral, .. } => integral.clone(),
        T0Domain::Free { .. } => Places::Everywhere,
    }
}

/// Returns the values of each variable of `family` but t0, for a prover.
fn ranges_of(family: &Family) -> impl Iterator<Item = Option<Intervals>> {
    family.domain().ranges.iter().map(|range| Some(Intervals(range.intervals.clone())))
}

/// Makes it a hypothesis that the numerator of `expression` is positive, and returns the proof from
/// that hypothesis that `value`, which equals `expression`, is positive.
fn supposed(
    value: Formula,
    expression: &TypedPolynomial,
    hypotheses: &mut Vec<Hypothesis>,
) -> Positive {
    let TypedPolynomial { numerator, denominator } = expression.clone();
    let is_same = |known: &Hypothesis| matches!(known, Hypothesis::AtMost(low, high) if *low == Formula::int(1) && *high == numerator);
    if !hypotheses.iter().any(is_same) {
        hypotheses.push(Hypothesis::AtMost(Formula::int(1), numerator.clone()));
    }
    let name = subscripted("m", 1);
    // The value of the slack is only for showing a certificate to a reader.
    let unshown = RationalPolynomial::constant(0);
    let certificate = Certificate::Sum {
        natural: Formula::name(&name),
        slacks: vec![Slack { name, low: Formula::int(1), high: numerator, value: unshown }],
        fixed: Vec::new(),
        factor: denominator,
    };
    Positive { value, certificate, shown: None }
}
