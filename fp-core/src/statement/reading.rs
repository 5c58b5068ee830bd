//! A family's theorem as people read it: in the user's own terms, and with its continued fraction whole.
//!
//! A [`Theorem`] is in the variables that generated code takes, so for odd n it has u, with n = 2·u + 1. A
//! [`Reading`] says the same of n, and keeps the brackets that were typed. Where that cannot be done, it is
//! the theorem as it stands.

use super::cube::HalfUnit;
use super::domain::restate::{self, Ends};
use super::spelling::Speller;
use super::{
    Detail, FieldClaims, PellClaim, ResidueCase, ResidueTable, T0Ratio, Theorem, UnitClaim,
};
use crate::algebra::TypedPolynomial;
use crate::algebra::construction::{Results, T0, continuants};
use crate::algebra::formula::Formula;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::algebra::{Definition, Quantity, Symbolic};
use crate::budgets;
use crate::family::{Domain, Family, Provenance, Substitution};
use crate::sequence::mirrored;
use num_bigint::BigInt;
use num_integer::Integer;

/// The theorem of one family, for text and LaTeX. Like a [`Theorem`] it is closed: each name in a formula is
/// a variable or is defined earlier, in the order of the fields.
#[derive(Clone, Debug)]
pub struct Reading {
    /// The names of the variables, with t0 first if it is one.
    pub variables: Vec<String>,
    /// The residue class of each variable that is confined to one.
    pub classes: Vec<Substitution>,
    /// The conditions on the variables, besides their `classes`.
    pub domain: Domain,
    /// How the bound on a free t0 is written, where it is a ratio of continuants.
    pub t0_ratio: T0Ratio,
    /// The typed variables in terms of the family's, where the statement could not be put in the typed ones.
    pub substitutions: Vec<Substitution>,
    /// The value of t0 if that is set and is used, and then the named quotients and continuants.
    pub definitions: Vec<Equation>,
    /// The formulas for a0, F, C and H. The list is empty if they are multiplied out and too long to hold.
    pub results: Vec<Equation>,
    /// Whether the continued fraction is written in the variables alone, without the name a0. `results` then
    /// has F in the variables alone too.
    pub is_whole: bool,
    /// The first term of the continued fraction: the name a0, or its value.
    pub a0: TypedPolynomial,
    /// The terms of the period, from a1 to the closing quotient.
    pub period: Vec<TypedPolynomial>,
    /// What is claimed of the solution (C, H), and whether it comes from √F or from (1 + √F)/2.
    pub pell: PellClaim,
    /// The formulas for t0, a0 and D of member k (the D at position k among those with these quotients), if
    /// the quotients are fixed.
    pub members: Vec<Definition>,
}

/// A named quantity, and the expression that it stands for.
#[derive(Clone, Debug)]
pub struct Equation {
    /// The quantity on the left side.
    pub quantity: Quantity,
    /// The expression on the right side.
    pub value: TypedPolynomial,
}

impl From<Definition> for Equation {
    fn from(Definition { quantity, value }: Definition) -> Self {
        Self { quantity, value: value.into() }
    }
}

/// What a family says about the field Q(√F), in the variables of its [`Reading`].
#[derive(Clone, Debug)]
pub struct FieldReading {
    /// The conditions under which F has each residue modulo 4 or 8. The list is empty if no short
    /// conditions were found.
    pub residues: Vec<ResidueCase>,
    /// The `residues` as a table, if a list would be long and a small table was found.
    pub table: Option<ResidueTable>,
    /// How the least solution is related to the fundamental unit of Q(√F).
    pub unit: UnitClaim,
    /// The unit whose cube the least solution is, if that is so at every point, and otherwise the least
    /// solution itself. It is `None` for a least solution that is long, and in a theorem on a later solution.
    pub value: Option<Surd>,
}

/// The number (`rational` + `multiple`·√F)/`denominator`.
#[derive(Clone, Debug)]
pub struct Surd {
    /// The part of the numerator that is free of √F.
    pub rational: Formula,
    /// The coefficient of √F in the numerator.
    pub multiple: Formula,
    /// The least denominator that leaves both parts with integer coefficients.
    pub denominator: BigInt,
}

/// The most terms of a polynomial that still counts as short.
pub(super) const MOST_TERMS: usize = 40;

impl Reading {
    /// Returns the theorem of `family` for people. With a `detail` that multiplies polynomials out, they are
    /// left out of `results` unless they are short and [`is_whole`](Self::is_whole) is true.
    pub fn new(family: &Family, detail: Detail) -> Self {
        let as_it_stands = Self::as_it_stands(family, detail);
        let speller = Speller::new(family, detail == Detail::Compact);
        let is_point = family.variables().is_empty();
        let restated = match detail {
            Detail::Continuants => None,
            _ if family.provenance.is_explicit || is_point => {
                as_it_stands.whole(family, &speller, detail)
            }
            _ => None,
        };
        let is_confined = detail == Detail::Compact && !family.provenance.substitutions.is_empty();
        restated
            .or_else(|| is_confined.then(|| as_it_stands.in_continuants(family, &speller, None))?)
            .unwrap_or(as_it_stands)
    }

    /// Returns the theorem of `family` with its continued fraction and F in the variables alone,
    /// however the family was typed. Returns `None` if they are too long.
    pub fn in_variables(family: &Family) -> Option<Self> {
        Self::spelt_by(family, &Speller::new(family, true))
    }

    /// Returns what [`in_variables`](Self::in_variables) does, in the spelling that Lean's theorems
    /// have.
    pub(super) fn for_lean(family: &Family) -> Option<Self> {
        let mut speller = Speller::new(family, true);
        speller.repeats_brackets = true;
        Self::spelt_by(family, &speller)
    }

    fn spelt_by(family: &Family, speller: &Speller) -> Option<Self> {
        Self::as_it_stands(family, Detail::Compact).whole(family, speller, Detail::Compact)
    }

    /// Whether one of the definitions is of a continuant.
    pub fn names_continuants(&self) -> bool {
        let mut quantities = self.definitions.iter().map(|equation| equation.quantity);
        quantities.any(|quantity| matches!(quantity, Quantity::P(_) | Quantity::Q(_)))
    }

    /// Returns the quotient at `index` if it is a number or a variable. Formulas write any other
    /// quotient by its name, such as a1.
    pub(super) fn short_quotient(&self, index: usize) -> Option<Formula> {
        self.period[index]
            .clone()
            .whole()
            .filter(|it| matches!(it, Formula::Int(_) | Formula::Name(_)))
    }

    /// Returns the [`Theorem`] of `family`, with nothing restated.
    pub(super) fn as_it_stands(family: &Family, detail: Detail) -> Self {
        let Theorem { t0, definitions, results, t0_ratio, members, .. } =
            Theorem::new(family, detail);
        // Only the formulas of the outline still mention a t0 that is set.
        let t0 = t0.filter(|_| detail == Detail::Continuants);
        let t0 = t0.map(|binding| Definition { quantity: Quantity::T0, value: binding.value });
        let period = family.palindrome().into_iter().chain([family.form.closing_quotient()]);
        Self {
            variables: family.variables().into_iter().map(String::from).collect(),
            classes: Vec::new(),
            domain: family.domain().clone(),
            t0_ratio,
            substitutions: family.provenance.substitutions.clone(),
            definitions: t0.into_iter().chain(definitions).map(Equation::from).collect(),
            results: results.into_iter().map(Equation::from).collect(),
            is_whole: false,
            a0: Formula::name("a0").into(),
            period: period.map(TypedPolynomial::from).collect(),
            pell: PellClaim::of(family),
            members,
        }
    }

    /// Returns this theorem with its domain and its quotients in the user's terms, and no formulas. With
    /// `ends`, the domain does not mention a0.
    fn restated(&self, family: &Family, speller: &Speller, ends: Option<&Ends>) -> Option<Self> {
        let half = family.half.iter().map(|quotient| speller.restated(&quotient.collected()));
        let half: Vec<TypedPolynomial> = half.collect::<Option<_>>()?;
        let palindrome =
            (0..family.length).map(|index| mirrored(&half, family.length, index).clone());
        Some(Self {
            variables: speller.names.names.clone(),
            classes: family.provenance.substitutions.clone(),
            domain: restate::restated(family, speller, ends)?,
            t0_ratio: T0Ratio::Unwritten,
            substitutions: Vec::new(),
            definitions: Vec::new(),
            results: Vec::new(),
            period: palindrome.chain(self.period.last().cloned()).collect(),
            a0: self.a0.clone(),
            members: self.members.clone(),
            ..*self
        })
    }

    /// Returns this theorem in the user's terms, with a0, F, C and H in named continuants. The `ends` are
    /// passed on to [`restated`](Self::restated).
    fn in_continuants(
        &self,
        family: &Family,
        speller: &Speller,
        ends: Option<&Ends>,
    ) -> Option<Self> {
        let mut reading = self.restated(family, speller, ends)?;
        let mut ring = Symbolic::default();
        let named = continuants(&mut ring, family.form, family.length, |_, index| {
            reading.short_quotient(index).unwrap_or_else(|| {
                let (quantity, value) = (Quantity::A(index + 1), reading.period[index].clone());
                reading.definitions.push(Equation { quantity, value });
                Formula::name(quantity.to_string())
            })
        });
        reading
            .definitions
            .extend(std::mem::take(&mut ring.definitions).into_iter().map(Equation::from));
        if let Some(t0) = family.t0().filter(|_| ends.is_none()) {
            reading
                .definitions
                .insert(0, Equation { quantity: Quantity::T0, value: speller.restated(&t0)? });
        }
        named.solution_at(&mut ring, &T0::Whole(Formula::name("t0")));
        reading.results =
            family.with_later_solution(ring.definitions).into_iter().map(Equation::from).collect();
        Some(reading)
    }

    /// Returns this theorem in the user's terms, with the whole continued fraction and F in the variables.
    /// So are C and H, if they are short. Returns `None` if a0 or F is long, or if C or H is long and
    /// `detail` asks for them multiplied out.
    pub(super) fn whole(&self, family: &Family, speller: &Speller, detail: Detail) -> Option<Self> {
        let mut ring = family.ring_for_statement();
        let Results { a0, d, x, y } =
            family.rational_polynomials(&mut ring, &|index| speller.variable(index)).ok()?;
        let is_short = |value: &RationalPolynomial| {
            value.terms().len() <= MOST_TERMS || speller.as_typed(value).is_some()
        };
        let mut ring = BudgetedRing::new(f64::INFINITY);
        let root = family.form.root_of_a0(&mut ring, &Ok(a0.clone()));
        let ends = Ends { closing: family.form.closing(&mut ring, &root).ok()?, a0 };
        let equation = |quantity, value| Equation { quantity, value };
        let solution = [(Quantity::C, &x), (Quantity::H, &y)];
        let mut reading = match detail {
            _ if !is_short(&ends.a0) => return None,
            _ if is_short(&x) && is_short(&y) => Self {
                results: solution
                    .map(|(quantity, value)| equation(quantity, speller.spelt(value)))
                    .into(),
                ..self.restated(family, speller, Some(&ends))?
            },
            Detail::Compact => {
                let mut reading = self.in_continuants(family, speller, Some(&ends))?;
                reading.results.drain(..2);
                reading.drop_unused_definitions();
                reading
            }
            _ => return None,
        };
        reading.a0 = speller.spelt(&ends.a0);
        reading.period[family.length] = speller.spelt(&ends.closing);
        let f = equation(Quantity::F, speller.spelt_radicand(&d, &root.ok()?));
        reading.results.splice(..0, [equation(Quantity::A(0), reading.a0.clone()), f]);
        Some(Self { is_whole: true, ..reading })
    }

    /// Drops each of the `definitions` that the `results` do not depend on.
    fn drop_unused_definitions(&mut self) {
        let names_in = |equation: &Equation| {
            Vec::from_iter(equation.value.names().into_iter().map(String::from))
        };
        let mut used =
            std::collections::HashSet::<String>::from_iter(self.results.iter().flat_map(names_in));
        self.definitions.reverse();
        self.definitions.retain(|equation| {
            let is_used = used.contains(&equation.quantity.to_string());
            used.extend(names_in(equation).into_iter().filter(|_| is_used));
            is_used
        });
        self.definitions.reverse();
    }

    /// Returns the expression that the `results` have for `quantity`, or `None` if they have none.
    pub fn result(&self, quantity: Quantity) -> Option<&TypedPolynomial> {
        let equation = self.results.iter().find(|equation| equation.quantity == quantity)?;
        Some(&equation.value)
    }

    /// Whether a0, F, C and H are all written in the variables alone, so that no other name is needed.
    pub fn is_closed_form(&self) -> bool {
        let is_variable = |name: &&str| self.variables.iter().any(|variable| variable == name);
        self.is_whole
            && self.results.iter().all(|equation| equation.value.names().iter().all(is_variable))
    }

    /// Whether t0 is set and a0 is written out in the variables, so that the statement has no use
    /// for t0.
    pub fn has_a0_in_variables(&self) -> bool {
        let is_variable =
            |name: &&str| *name != "t0" && self.variables.iter().any(|variable| variable == name);
        self.result(Quantity::A(0)).is_some_and(|a0| a0.names().iter().all(is_variable))
    }

    /// Returns the `claims` of `family`, whose theorem this is, in this theorem's variables.
    pub fn field(&self, family: &Family, claims: &FieldClaims) -> FieldReading {
        let speller = Speller::new(family, true);
        let case = |case: &ResidueCase| match self.classes.is_empty() {
            true => Some(case.clone()),
            false => {
                let mut condition = restate::condition(&case.condition, &speller)?;
                for congruence in condition.iter_mut().flatten() {
                    *congruence = restate::without_odd_part(congruence, &speller)?;
                }
                Some(ResidueCase { condition, ..*case })
            }
        };
        // A table has one modulus, so it tells 1 from 5 only if F has no other residues.
        let is_always_one = claims.residues.iter().all(|case| case.residue % 4 == 1);
        let modulus = |case: &ResidueCase| if is_always_one { case.modulus } else { 4 };
        let tabulated = claims
            .residues
            .iter()
            .map(|case| ResidueCase { modulus: modulus(case), ..case.clone() });
        FieldReading {
            residues: claims.residues.iter().map(case).collect::<Option<_>>().unwrap_or_default(),
            table: self
                .classes
                .is_empty()
                .then(|| family.residue_table(&Vec::from_iter(tabulated)))
                .flatten(),
            unit: claims.unit.clone(),
            value: self.unit_value(family, claims, &speller),
        }
    }

    /// Returns the field [`FieldReading::value`], given the `claims` of `family`.
    fn unit_value(&self, family: &Family, claims: &FieldClaims, speller: &Speller) -> Option<Surd> {
        /// The most characters, in plain text, of the two parts of a unit that is written out in a sentence.
        const MOST_CHARACTERS: usize = 32;
        if self.pell.number > 1 || !self.substitutions.is_empty() {
            return None;
        }
        let mut ring = family.ring_for_statement();
        let (parts, denominator) = match &claims.cube_root {
            Some(HalfUnit { x, y }) => {
                ([x, y].map(|part| ring.compose(part, |index| speller.variable(index)).ok()), 2)
            }
            None if self.is_closed_form() => {
                let position = |name: &str| speller.names.position(name).unwrap_or(0);
                let value = |quantity| self.result(quantity)?.rational(&mut ring, position).ok();
                ([Quantity::C, Quantity::H].map(value), family.form.denominator())
            }
            None => return None,
        };
        let [x, y] = parts.map(|part| Some(part?.scaled(&1.into(), &denominator.into())));
        let (x, y) = (x?, y?);
        let denominator = x.denominator().lcm(y.denominator());
        let [rational, multiple] = [x, y].map(|part| {
            let whole = part.scaled(&denominator, &1.into());
            speller.spelt(&whole).whole().unwrap_or_else(|| speller.names.formula(&whole))
        });
        let is_short = format!("{rational}{multiple}").len() <= MOST_CHARACTERS;
        (is_short || claims.cube_root.is_some()).then_some(Surd { rational, multiple, denominator })
    }
}

impl Family {
    /// Returns this family with its values of F numbered from 0 in ascending order, by a variable called
    /// `index` in place of t0. Returns `None` unless the quotients are numbers.
    #[doc(hidden)]
    pub fn in_ascending_order(&self, index: &str) -> Option<Self> {
        let members = self.fixed_members()?;
        let first = Formula::Int(members.current().t0.twice().clone());
        let twice_t0 = Formula::sum([Formula::name(index).scaled(members.t0_step), first]);
        Some(Self {
            t: [index].into_iter().collect(),
            t0: Some(T0::Halves(twice_t0).in_lowest_terms()),
            collapsing: Vec::new(),
            provenance: Provenance { is_explicit: true, ..self.provenance.clone() },
            domain: Default::default(),
            digits: Default::default(),
            ..self.clone()
        })
    }

    /// Returns a ring with the budget for multiplying out the polynomials of this family's statement.
    pub(super) fn ring_for_statement(&self) -> BudgetedRing {
        BudgetedRing::new(match self.variables().len() {
            ..=1 => budgets::DOMAIN_IN_ONE_VARIABLE,
            _ => budgets::READABLE_FORMULA,
        })
    }
}
