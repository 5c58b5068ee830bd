//! The proof of a family whose formulas name the quotients and the continuants.
//!
//! Nothing needs multiplying out, so the proof grows only with the period. The exception is a
//! domain whose bound on t0 is a polynomial: that a0 is positive there is proved from a0 multiplied
//! out, if that is short.

use super::certificate::{Known, Prover};
use super::inequality::Context;
use super::period::Terms;
use super::residues::residues;
use super::unit::{Field, UnitReason, needs_polynomials};
use super::{Expanded, Hypothesis, Method, Named, NoCollapse, PositiveA0, Proof};
use super::{hypotheses_of, integral_of, known_of, listed_exceptions, ranges_of, supposed};
use crate::algebra::TypedPolynomial;
use crate::algebra::construction::{Continuants, Results, T0, continuants, continuants_in_steps};
use crate::algebra::formula::Formula;
use crate::algebra::intervals::Intervals;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::algebra::{Integers, Quantity, Ring, Symbolic, Variables};
use crate::budgets;
use crate::error::{Error, ErrorKind, Result};
use crate::family::{Condition, Congruence, Family, Places, Substitution, T0Bound, T0Domain};
use crate::sequence::mirrored;
use crate::statement::{Equation, FieldClaims, PellClaim};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;
use std::cell::RefCell;
use std::collections::HashMap;

/// The formulas of one family, as a chain of definitions.
struct Chain<'a> {
    family: &'a Family,
    /// The names of the variables, with t0 or `twice_t0` first if t0 is free.
    variables: Variables,
    /// The definitions, each after the ones that it uses. They end with a0, F, C and H.
    definitions: Vec<Equation>,
    /// The quotients a1 … ak of the first half, each as a number or a name.
    half: Vec<Formula>,
    /// P_i and Q_i for each i from 1 to ⌊n/2⌋, each as a number or a name.
    convergents: Vec<[Formula; 2]>,
    whole: Continuants<Formula>,
    /// The multiplier t of Q_n in the closing quotient.
    multiplier: Formula,
    /// The formula that is twice a0.
    twice_a0: Formula,
}

impl<'a> Chain<'a> {
    fn of(family: &'a Family) -> Self {
        let taken = |name: &String| family.t.position(name).is_some();
        let twice_t0 = (0..)
            .map(|underscores| format!("twice_t0{}", "_".repeat(underscores)))
            .find(|name| !taken(name));
        let free_t0 =
            twice_t0.filter(|_| family.has_halves()).map_or(T0::Whole("t0".into()), T0::Halves);
        let t0 = family
            .t0
            .as_ref()
            .map_or(free_t0.map(|name| Formula::name(name)), |t0| t0.map(Formula::collected));
        let first = family.t0.is_none().then_some(free_t0.value());
        let (mut ring, mut half, mut convergents) = (Symbolic::default(), Vec::new(), Vec::new());
        let quotient = |ring: &mut Symbolic, index: usize| {
            half.push(ring.label(Quantity::A(index + 1), family.half[index].clone()));
            half[index].clone()
        };
        let record = |p: &Formula, q: &Formula| convergents.push([p.clone(), q.clone()]);
        let whole = continuants_in_steps(&mut ring, family.form, family.length, quotient, record);
        let mut definitions =
            Vec::from_iter(std::mem::take(&mut ring.definitions).into_iter().map(Equation::from));
        definitions.sort_by_key(|equation| !matches!(equation.quantity, Quantity::A(_)));

        let multiplier = family.form.multiplier(&mut ring, &t0).collected();
        let (moving_part, offset) = (ring.mul(&multiplier, &whole.q), ring.mul(&whole.r, &whole.p));
        let twice_a0 = Formula::sum([
            whole.add_signed(&mut ring, &moving_part, &offset),
            Formula::int(family.form.closing_parity()),
        ]);
        definitions.push(Equation {
            quantity: Quantity::A(0),
            value: TypedPolynomial { numerator: twice_a0.clone(), denominator: 2.into() },
        });
        // The ring defines a0 as the name a0, which is of no use here.
        let root = family.form.root_of_a0(&mut ring, &Formula::name("a0"));
        let excess = whole.excess(&mut ring, &t0);
        whole.solution(&mut ring, root, &excess);
        definitions.extend(
            ring.definitions
                .into_iter()
                .filter(|result| result.quantity != Quantity::A(0))
                .map(Equation::from),
        );
        let variables = first.into_iter().chain(&family.t.names).map(String::as_str).collect();
        Self { family, variables, definitions, half, convergents, whole, multiplier, twice_a0 }
    }

    /// Multiplies out `formula`, which is in the variables alone. Returns `None` if it is too long.
    fn value(&self, formula: &Formula) -> Option<RationalPolynomial> {
        let mut ring = BudgetedRing::new(budgets::READABLE_FORMULA);
        self.variables
            .evaluate(formula, &mut ring, &|_, index| Ok(RationalPolynomial::variable(index)))
            .ok()
    }

    /// Returns the formula in the variables of the quotient at `index` of the first half.
    fn quotient(&self, index: usize) -> Formula {
        self.family.half[index].collected()
    }

    /// Multiplies out the definitions up to the one of `last`, and returns their values in order.
    /// Returns `None` if one has more than `most_terms` terms.
    fn multiplied_out(&self, last: Quantity, most_terms: usize) -> Option<Vec<RationalPolynomial>> {
        let count = 1 + self.definitions.iter().position(|equation| equation.quantity == last)?;
        let named: RefCell<HashMap<String, RationalPolynomial>> = RefCell::default();
        let mut ring = BudgetedRing::new(budgets::DOMAIN_IN_ONE_VARIABLE);
        let value_of = |_: &mut BudgetedRing, name: &str| {
            Ok(self
                .variables
                .position(name)
                .map_or_else(|| named.borrow()[name].clone(), RationalPolynomial::variable))
        };
        let value = |Equation { quantity, value }: &Equation| {
            let value = value
                .numerator
                .evaluate(&mut ring, &value_of)
                .ok()?
                .scaled(&BigInt::one(), &value.denominator);
            named.borrow_mut().insert(quantity.to_string(), value.clone());
            Some(value).filter(|value| value.terms().len() <= most_terms)
        };
        self.definitions[..count].iter().map(value).collect()
    }

    /// Returns the claims that the first definitions equal their multiplied-out `values`. A
    /// quotient needs none.
    fn expansions(&self, values: &[RationalPolynomial]) -> Vec<Expanded> {
        let expanded = |(Equation { quantity, .. }, value): (&Equation, &RationalPolynomial)| {
            // Proofs of inequalities need twice a0, which is the closing quotient or one more.
            let multiple =
                if *quantity == Quantity::A(0) { 2.into() } else { value.denominator().clone() };
            let polynomial = self.variables.formula(&value.scaled(&multiple, &BigInt::one()));
            Expanded {
                quantity: *quantity,
                written: Formula::name(quantity.to_string()),
                multiple,
                polynomial,
            }
        };
        let is_no_quotient =
            |(equation, _): &(&Equation, _)| !matches!(equation.quantity, Quantity::A(1..));
        self.definitions.iter().zip(values).filter(is_no_quotient).map(expanded).collect()
    }

    /// Returns the variables whose parities matter to that of twice a0, if it is even for all their
    /// parities that meet `condition`. Returns `None` if it is not, or there are too many to try.
    fn deciding_parities(&self, condition: Option<&Condition>) -> Option<Vec<String>> {
        let congruences = || condition.into_iter().flatten().flatten();
        congruences().all(|congruence| congruence.modulus == 2).then_some(())?;
        let quotients = Vec::from_iter((0..self.half.len()).map(|index| self.quotient(index)));
        let formulas = quotients
            .iter()
            .chain([&self.multiplier])
            .chain(congruences().map(|congruence| &congruence.value));
        let relevant: Variables = formulas.flat_map(names_with_odd_factor).collect();
        let is_even_at = |pattern: u32| {
            let bit = |_: &mut Integers, name: &str| {
                relevant.position(name).map_or(0, |place| pattern >> place & 1).into()
            };
            let parity =
                |formula: &Formula| BigInt::from(formula.evaluate(&mut Integers, &bit).is_odd());
            let holds = |congruence: &Congruence| {
                congruence
                    .residues
                    .iter()
                    .any(|&residue| parity(&congruence.value) == residue.into())
            };
            let Continuants { form, length, .. } = self.whole;
            let whole =
                continuants(&mut Integers, form, length, |_, index| parity(&quotients[index]));
            let sum =
                parity(&self.multiplier) * whole.q + whole.r * whole.p + form.closing_parity();
            sum.is_even()
                || condition
                    .is_some_and(|condition| !condition.iter().any(|all| all.iter().all(holds)))
        };
        let is_decided =
            relevant.len() <= budgets::PARITY_VARIABLES && (0..1 << relevant.len()).all(is_even_at);
        is_decided.then_some(relevant.names)
    }
}

/// Lists the names in `formula`, except where they stand in a product with an even number.
fn names_with_odd_factor(formula: &Formula) -> Vec<&str> {
    match formula {
        Formula::Name(name) => vec![name],
        Formula::Product(factors) if factors[0].as_int().is_some_and(Integer::is_even) => {
            Vec::new()
        }
        _ => formula.parts().iter().flat_map(names_with_odd_factor).collect(),
    }
}

/// Returns the condition that `value` is even.
fn is_even(value: Formula) -> Vec<Congruence> {
    vec![Congruence { value, residues: vec![0], modulus: 2 }]
}

/// Adds the bound on a free t0, if the domain has one that is a polynomial, to the `hypotheses` and
/// to what `context` knows. The first of the chain's variables is t0 or twice t0.
fn bound_t0(chain: &Chain, hypotheses: &mut Vec<Hypothesis>, context: &mut Context) {
    let T0Domain::Free { bound: T0Bound::From(least), .. } = &chain.family.domain().t0 else {
        return;
    };
    let Some(least) = chain.value(least) else { return };
    let least = least.scaled(&(1 + u8::from(chain.family.has_halves())).into(), &BigInt::one());
    let high = Formula::name(&chain.variables.names[0]).scaled(least.denominator().clone());
    let low = chain.variables.formula(&least);
    hypotheses.push(Hypothesis::AtMost(low.clone(), high.clone()));
    context.least_t0 = Some(least.clone());
    let prover = &mut context.prover;
    match least.degree() {
        0 => {
            prover.ranges[0] =
                Some(Intervals::starting_at(least.constant_term().div_ceil(least.denominator())))
        }
        _ => {
            let difference = (&RationalPolynomial::variable(0) - &least).numerator();
            prover.known.push(Known { low, high, difference, solves_for: Some(0) });
        }
    }
}

/// Adds to `hypotheses` the condition under which a0 is an integer, if there is one. Returns the
/// field [`Named::parities`].
fn suppose_whole_a0(chain: &Chain, hypotheses: &mut Vec<Hypothesis>) -> Option<Vec<String>> {
    let condition = match &chain.family.domain().t0 {
        T0Domain::Free { halves: Places::Where(condition), .. } => Some(
            [vec![is_even(Formula::name(&chain.variables.names[0]))], condition.clone()].concat(),
        ),
        T0Domain::Set { integral: Places::Where(condition), .. } => Some(condition.clone()),
        _ => None,
    };
    let parities = chain.deciding_parities(condition.as_ref());
    let condition =
        if parities.is_some() { condition } else { Some(vec![is_even(chain.twice_a0.clone())]) };
    hypotheses.extend(condition.map(Hypothesis::Congruences));
    parities
}

/// Returns the theorem of `family`, with the proof of that theorem and of the `claims` on the
/// field. A reader is shown the variables of `classes` in the user's terms. With `expand`, a0, F, C
/// and H are also proved equal to their written-out polynomials.
///
/// # Errors
///
/// Fails if `expand` asks for polynomials that are too long to check.
pub(super) fn proof(
    family: &Family,
    classes: &[Substitution],
    claims: &FieldClaims,
    expand: bool,
) -> Result<Proof> {
    let (chain, domain) = (Chain::of(family), family.domain());
    let mut hypotheses = hypotheses_of(domain, &[]);
    let prover = Prover {
        names: chain.variables.clone(),
        ranges: family.t0.is_none().then_some(None).into_iter().chain(ranges_of(family)).collect(),
        known: known_of(domain, |side| chain.value(side)),
        set_aside: Vec::new(),
    };
    let mut context = Context {
        prover,
        classes: classes.to_vec(),
        has_twice_t0: family.has_halves(),
        least_t0: None,
        integral: integral_of(family),
    };
    bound_t0(&chain, &mut hypotheses, &mut context);
    let parities = suppose_whole_a0(&chain, &mut hypotheses);
    let quotients =
        Vec::from_iter((0..chain.half.len()).map(|index| chain.value(&chain.quotient(index))));
    let positive = |(index, value): (usize, &Formula)| {
        let quotient = chain.quotient(index);
        let proved =
            |polynomial| context.positive(value.clone(), polynomial, quotient.degree() <= 1.0);
        let found = quotients[index].as_ref().and_then(proved);
        found.unwrap_or_else(|| supposed(value.clone(), &quotient.into(), &mut hypotheses))
    };
    let half = Vec::from_iter(chain.half.iter().enumerate().map(positive));

    let above_multiplier = Formula::sum([chain.multiplier.clone(), Formula::int(1)]);
    let by_multiplier = (family.length >= 4 && family.length.is_multiple_of(2))
        .then(|| {
            let is_linear = above_multiplier.degree() <= 1.0;
            context.positive(above_multiplier.clone(), &chain.value(&above_multiplier)?, is_linear)
        })
        .flatten()
        .filter(|found| !found.certificate.excludes_a_value());
    let may_be_small = matches!(
        domain.t0,
        T0Domain::Free { bound: T0Bound::Above(..), .. } | T0Domain::Set { may_be_small: true, .. }
    );
    let up_to_a0 = (by_multiplier.is_none() && !may_be_small)
        .then(|| chain.multiplied_out(Quantity::A(0), budgets::PROVED_TERMS))
        .flatten();
    let twice_a0 = up_to_a0.as_ref().and_then(|values| values.last()).map(|a0| a0 + a0);
    let by_expansion = twice_a0.as_ref().and_then(|twice_a0| {
        context.positive(Formula::name("a0").scaled(2), twice_a0, twice_a0.degree() <= 1)
    });
    let closing = twice_a0.map(|twice_a0| twice_a0.plus(-i32::from(family.form.closing_parity())));
    let gap = |(index, value): (usize, &Formula)| {
        let closing = closing.as_ref()?;
        let is_linear = closing.degree() <= 1 && chain.quotient(index).degree() <= 1.0;
        context.positive(value.clone(), &(closing - quotients[index].as_ref()?), is_linear)
    };
    let terms = Terms { family, context: &context, half: &quotients, closing: closing.as_ref() };
    let no_collapse = match by_multiplier {
        Some(_) => NoCollapse::ByMultiplier,
        None => listed_exceptions(domain)
            .and_then(|_| chain.half.iter().enumerate().map(gap).collect())
            .map_or_else(|| terms.lengths(), NoCollapse::Gaps),
    };
    let a0 = by_multiplier
        .map(PositiveA0::ByMultiplier)
        .or(by_expansion.map(PositiveA0::ByExpansion))
        .unwrap_or_else(|| {
            hypotheses.push(Hypothesis::AtMost(Formula::int(1), Formula::name("a0")));
            PositiveA0::Supposed
        });

    let is_wanted = expand || needs_polynomials(family, &context, claims);
    let all = is_wanted.then(|| chain.multiplied_out(Quantity::H, budgets::PROVED_TERMS)).flatten();
    if expand && all.is_none() {
        let most = budgets::PROVED_TERMS;
        let message = format!(
            "{} has a polynomial of more than {most} terms, which is the most that a proof multiplies out",
            family.provenance.name
        );
        return Err(Error::new(ErrorKind::Limit, message));
    }
    let results = all.as_ref().and_then(|values| values.last_chunk().cloned());
    let results = results.map(|[a0, d, x, y]| Results { a0, d, x, y });
    let unit = Field { family, context: &context, claims, results: results.as_ref() }.unit();
    let are_used = expand
        || unit.as_ref().is_some_and(|unit| {
            !matches!(unit.reason, UnitReason::Residues | UnitReason::LargeMultiplier { .. })
        });
    let expansions = chain.expansions(&all.filter(|_| are_used).or(up_to_a0).unwrap_or_default());
    let is_continuant =
        |formula: &Formula| matches!(formula, Formula::Name(name) if name.starts_with(['P', 'Q']));
    let is_listed = expansions.is_empty()
        && chain.variables.len().min(chain.half.len()) > budgets::CHAINED_VARIABLES
        && is_continuant(&chain.whole.r);
    let palindrome =
        (0..family.length).map(|index| mirrored(&chain.half, family.length, index).clone());
    let Continuants { r, p, q, .. } = chain.whole.clone();
    let named =
        Named { multiplier: chain.multiplier, parities, a0, is_q_even: family.even_q, is_listed };
    Ok(Proof {
        hypotheses,
        results: Results { a0: "a0", d: "F", x: "C", y: "H" }
            .map(|name| Formula::name(name).into()),
        period: palindrome
            .chain([family.form.closing_quotient()])
            .map(TypedPolynomial::from)
            .collect(),
        pell: PellClaim::of(family),
        half,
        continuants: [r, p, q],
        no_collapse,
        before: context.least_t0.as_ref().and_then(|least| terms.before(least)),
        residues: residues(family, &context, &claims.residues, results.as_ref().map(|all| &all.d)),
        unit,
        expansions,
        method: Method::Named(named),
        convergents: chain.convergents,
        definitions: chain.definitions,
        variables: chain.variables.names,
    })
}
