//! Polynomials in the user's own terms: in the variables that were typed, and with the brackets that were.
//!
//! A variable that is confined to a residue class has been replaced, as n is by 2·u + 1. Undoing that gives
//! polynomials with fractions for coefficients, such as (n − 1)/2. A typed expression is used only where it
//! is shown to be the same polynomial, so no typed text can make a statement wrong.

use crate::algebra::TypedPolynomial;
use crate::algebra::Variables;
use crate::algebra::formula::Formula;
use crate::algebra::polynomial::{Polynomial, Term};
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::budgets;
use crate::family::{Family, Substitution};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;

/// Turns polynomials in a family's variables into expressions in the user's terms.
pub(super) struct Speller<'a> {
    family: &'a Family,
    /// The user's name for each of [`Family::variables`], in the same order.
    pub names: Variables,
    /// Whole expressions that the user typed.
    typed: Vec<Expression>,
    /// The sums inside the `typed` expressions, which other polynomials may be written in.
    sums: Vec<Expression>,
    /// Whether typed brackets are kept even where they must be written several times. The
    /// signatures of Lean's theorems were released in that spelling.
    pub repeats_brackets: bool,
}

/// An expression in the user's variables, with the polynomial that it multiplies out to.
struct Expression {
    written: TypedPolynomial,
    value: RationalPolynomial,
}

/// Adds each sum in `formula` to `sums`, from the outside in.
fn collect_sums<'f>(formula: &'f Formula, sums: &mut Vec<&'f Formula>) {
    sums.extend(matches!(formula, Formula::Sum(_)).then_some(formula));
    formula.parts().iter().for_each(|part| collect_sums(part, sums));
}

/// Returns the size of `expression` for comparing two spellings, in nodes of its formula.
fn size(expression: &TypedPolynomial) -> usize {
    expression.numerator.size() + usize::from(!expression.denominator.is_one())
}

impl<'a> Speller<'a> {
    /// Returns the speller of `family`. Unless it `keeps_brackets`, it multiplies everything out.
    pub fn new(family: &'a Family, keeps_brackets: bool) -> Self {
        let names: Variables =
            family.variables().into_iter().map(|name| family.typed_name(name)).collect();
        let mut ring = BudgetedRing::new(budgets::READABLE_FORMULA);
        let mut expression = |written: TypedPolynomial| {
            written.names().iter().try_for_each(|name| names.position(name).map(drop))?;
            let value =
                written.rational(&mut ring, |name| names.position(name).unwrap_or(0)).ok()?;
            Some(Expression { written, value })
        };
        let spellings = if keeps_brackets { &family.provenance.spellings[..] } else { &[] };
        let typed = Vec::from_iter(spellings.iter().cloned().filter_map(&mut expression));
        let mut inner = Vec::new();
        spellings.iter().for_each(|spelling| collect_sums(&spelling.numerator, &mut inner));
        let inner = inner.into_iter().take(budgets::TYPED_EXPRESSIONS);
        let sums = inner.filter_map(|sum| expression(sum.clone().into())).collect();
        Self { family, names, typed, sums, repeats_brackets: false }
    }

    /// Returns the family's variable at position `index`, as a polynomial in the user's variables. The
    /// substitution n = modulus·u + residue is undone by u = (n − residue)/modulus.
    pub fn variable(&self, index: usize) -> RationalPolynomial {
        let variable = RationalPolynomial::variable(index);
        let is_confined = |of: &&Substitution| of.variable == self.names.names[index];
        match self.family.provenance.substitutions.iter().find(is_confined) {
            Some(Substitution { class, .. }) => class.steps_to(&variable),
            None => variable,
        }
    }

    /// Returns the value of `formula`, which is in the family's variables, as a polynomial in the user's.
    /// Returns `None` if the formula has another name, or is too long to multiply out.
    pub fn value(&self, formula: &Formula) -> Option<RationalPolynomial> {
        let variables: Variables = self.family.variables().into_iter().collect();
        formula.names().iter().try_for_each(|name| variables.position(name).map(drop))?;
        let mut ring = BudgetedRing::new(budgets::READABLE_FORMULA);
        variables.evaluate(formula, &mut ring, &|_, index| Ok(self.variable(index))).ok()
    }

    /// Whether `formula` has a variable that stands for one of the user's, as u does in n = 2·u + 1.
    pub fn has_replacement(&self, formula: &Formula) -> bool {
        formula.names().into_iter().any(|name| self.family.confinement_of(name).is_some())
    }

    /// Returns `formula`, which is in the family's variables, in the user's terms. Returns `None` if that
    /// needs it multiplied out, and it is too long.
    pub fn restated(&self, formula: &Formula) -> Option<TypedPolynomial> {
        let spelt = || Some(self.spelt(&self.value(formula)?));
        match formula {
            _ if self.has_replacement(formula) => spelt(),
            Formula::Int(_) | Formula::Name(_) => Some(formula.clone().into()),
            _ => {
                let typed = self.value(formula).and_then(|value| self.in_typed_terms(&value));
                Some(typed.unwrap_or_else(|| formula.clone().into()))
            }
        }
    }

    /// Returns `value` multiplied out, over one denominator.
    pub fn plain(&self, value: &RationalPolynomial) -> TypedPolynomial {
        TypedPolynomial::new(self.names.formula(value), value.denominator().clone())
    }

    /// Returns `value` multiplied out as a formula, or `None` unless its denominator is a small power of 2,
    /// which is all that a formula can hold.
    pub fn halved(&self, value: &RationalPolynomial) -> Option<Formula> {
        /// The most bits of the denominator. Each halving is a level of the formula, and formulas are walked
        /// recursively.
        const MOST_HALVINGS: u64 = 300;
        let denominator = value.denominator().magnitude();
        (denominator.count_ones() == 1 && denominator.bits() <= MOST_HALVINGS)
            .then(|| value.halved_formula(|index| Formula::name(&self.names.names[index])))
    }

    /// Returns the expression that the user typed for `value`, or `None` if there is none.
    pub fn as_typed(&self, value: &RationalPolynomial) -> Option<TypedPolynomial> {
        let typed = self.typed.iter().find(|expression| expression.value == *value)?;
        (value.degree() > 0).then(|| typed.written.clone())
    }

    /// Returns the best expression for `value`: one in what the user typed, or else the value multiplied out.
    pub fn spelt(&self, value: &RationalPolynomial) -> TypedPolynomial {
        self.in_typed_terms(value).unwrap_or_else(|| self.plain(value))
    }

    /// Returns the expression that the user typed for `value`, or else a polynomial in a typed sum if that
    /// keeps typed brackets or is shorter than the value multiplied out. Returns `None` if there is neither.
    fn in_typed_terms(&self, value: &RationalPolynomial) -> Option<TypedPolynomial> {
        if let typed @ Some(_) = self.as_typed(value) {
            return typed;
        }
        let sums = self.sums.iter().filter(|_| value.degree() > 0);
        let in_sums = Vec::from_iter(sums.filter_map(|sum| Some((sum, in_powers_of(sum, value)?))));
        let plain = (!in_sums.is_empty()).then(|| self.plain(value))?;
        let is_better = |(sum, written): &&(&Expression, TypedPolynomial)| {
            sum.written.numerator.nesting() > 0 || size(written) < size(&plain)
        };
        let (sum, best) =
            in_sums.iter().filter(is_better).min_by_key(|(_, written)| size(written))?;
        // Brackets are not worth keeping if they have to be written out several times.
        if self.repeats_brackets
            || best.to_string().matches(&sum.written.numerator.to_string()).count() < 2
        {
            return Some(best.clone());
        }
        let length = |written: &TypedPolynomial| written.to_string().len();
        let shortest = in_sums.into_iter().map(|(_, written)| written).min_by_key(length);
        shortest.filter(|shortest| length(shortest) < length(&plain))
    }

    /// Returns the best expression for `excess`, by which F exceeds a square. A multiple of a typed
    /// sum keeps its brackets.
    pub fn spelt_excess(&self, excess: &RationalPolynomial) -> TypedPolynomial {
        let mut in_sums = self.sums.iter().filter_map(|sum| in_powers_of(sum, excess));
        let multiple = in_sums.find(|written| {
            matches!(written.numerator, Formula::Product(_)) && written.numerator.nesting() > 0
        });
        multiple.unwrap_or_else(|| self.spelt(excess))
    }

    /// Returns the best expression for F, given the `root` (a0, or 2·a0 − 1 for (1 + √F)/2) whose square is
    /// just below it. Unless the user typed F, it may be written as that square plus the rest.
    pub fn spelt_radicand(
        &self,
        f: &RationalPolynomial,
        root: &RationalPolynomial,
    ) -> TypedPolynomial {
        let (spelt, written_root) = (self.spelt(f), self.spelt(root));
        let keeps_brackets = written_root.numerator.nesting() > 0;
        let rest = f - &(root * root);
        let rest = if keeps_brackets { self.spelt_excess(&rest) } else { self.spelt(&rest) };
        let (Some(written_root), Some(rest)) = (written_root.whole(), rest.whole()) else {
            return spelt;
        };
        let with_square = Formula::sum([written_root.power(2), rest]).into();
        let is_better = keeps_brackets || size(&with_square) < size(&spelt);
        if is_better && !self.typed.is_empty() && self.as_typed(f).is_none() {
            with_square
        } else {
            spelt
        }
    }
}

/// Writes `value` as a polynomial in `sum` with constant coefficients. Returns `None` if it is not one.
fn in_powers_of(sum: &Expression, value: &RationalPolynomial) -> Option<TypedPolynomial> {
    let sum_degree = sum.value.degree();
    if sum_degree == 0 || !value.degree().is_multiple_of(sum_degree) {
        return None;
    }
    let mut ring = BudgetedRing::new(budgets::LIKE_TERMS);
    let [mut power, mut in_sum] = [1, 0].map(RationalPolynomial::constant);
    let mut rest = value.clone();
    while !rest.is_zero() {
        let [quotient, remainder] = ring.divide(&rest, &sum.value).ok()?;
        if remainder.degree() > 0 {
            return None;
        }
        in_sum = &in_sum + &(&remainder * &power);
        (rest, power) = (quotient, &power * &RationalPolynomial::variable(0));
    }
    let numerator = in_sum.formula(|_| sum.written.numerator.clone());
    Some(TypedPolynomial::new(numerator, in_sum.denominator().clone()))
}

impl Polynomial {
    /// Returns this polynomial over one denominator, as in (n − 1)/2.
    #[doc(hidden)]
    pub fn over_one_denominator(&self) -> TypedPolynomial {
        let denominator =
            self.terms().fold(BigInt::one(), |common, term| common.lcm(&term.denominator));
        let formula = |term: Term| {
            let powers = self.variables().iter().zip(term.exponents);
            Formula::product(powers.map(|(name, exponent)| Formula::name(name).power(exponent)))
                .scaled(term.numerator * (&denominator / term.denominator))
        };
        TypedPolynomial::new(Formula::sum(self.terms().map(formula)), denominator.clone())
    }
}
