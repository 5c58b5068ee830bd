//! Syntax trees that fp-gen makes itself, for formulas that have a variable in an exponent.
//!
//! Each constructor adds the brackets that its operands need, so a tree prints as it is.

use super::tree::{Expr, ExprKind, Span};
use crate::algebra::TypedPolynomial;
use crate::algebra::formula::Formula;
use num_bigint::BigInt;
use num_traits::Signed;

impl From<ExprKind> for Expr {
    fn from(kind: ExprKind) -> Self {
        Self { kind, span: Span::default() }
    }
}

impl From<&TypedPolynomial> for Expr {
    fn from(polynomial: &TypedPolynomial) -> Self {
        Self::of_polynomial(polynomial, &Self::name)
    }
}

impl From<&Formula> for Expr {
    fn from(formula: &Formula) -> Self {
        Self::of_formula(formula, &Self::name)
    }
}

impl Expr {
    /// Returns the variable `name`.
    pub fn name(name: &str) -> Self {
        ExprKind::Name(name.into()).into()
    }

    /// Returns an integer of either sign.
    pub fn number(value: impl Into<BigInt>) -> Self {
        let value = value.into();
        Self::integer(value.abs()).negated_if(value.is_negative())
    }

    /// Returns `polynomial`, with the expression that `variable` gives for each name.
    pub(crate) fn of_polynomial(
        TypedPolynomial { numerator, denominator }: &TypedPolynomial,
        variable: &dyn Fn(&str) -> Self,
    ) -> Self {
        Self::of_formula(numerator, variable).over(Self::integer(denominator.clone()))
    }

    /// Returns `formula`, with the expression that `variable` gives for each name.
    pub(crate) fn of_formula(formula: &Formula, variable: &dyn Fn(&str) -> Self) -> Self {
        let part = |part: &Formula| Self::of_formula(part, variable);
        let unsigned = |term: &Formula| match term {
            Formula::Int(value) => Self::integer(value.clone()),
            Formula::Name(name) => variable(name),
            Formula::Sum(_) => part(term),
            Formula::Product(factors) => Self::product(factors.iter().map(part)),
            Formula::Power(base, exponent) => part(base).to_the(Self::number(*exponent)),
            Formula::Half(whole) => part(whole).over(Self::number(2)),
        };
        let terms = formula.signed_terms();
        Self::sum(terms.iter().map(|(is_negative, term)| unsigned(term).negated_if(*is_negative)))
    }

    /// Returns the sum of `terms` without any that is 0. A term that is added comes first if there
    /// is one.
    pub fn sum(terms: impl IntoIterator<Item = Self>) -> Self {
        let flat = terms.into_iter().flat_map(|term| match term.kind {
            ExprKind::Sum(inner) => inner,
            _ => vec![term],
        });
        let mut terms = Vec::from_iter(flat.filter(|term| !term.is(0)));
        if let Some(first_added) = terms.iter().position(|term| !term.has_minus()) {
            terms[..=first_added].rotate_right(1);
        }
        match terms.len() {
            0 => Self::number(0),
            1 => terms.remove(0),
            _ => ExprKind::Sum(terms).into(),
        }
    }

    /// Returns this expression plus `number`, which is added to a number that ends the expression.
    pub fn plus(&self, number: i64) -> Self {
        let mut terms =
            if let ExprKind::Sum(terms) = &self.kind { terms.clone() } else { vec![self.clone()] };
        let last = terms
            .last()
            .map(|last| (last.has_minus(), last.clone().negated_if(last.has_minus()).kind));
        let mut constant = BigInt::from(number);
        if let Some((is_negative, ExprKind::Number { numerator, .. })) = last {
            constant += if is_negative { -numerator } else { numerator };
            terms.pop();
        }
        Self::sum(terms.into_iter().chain([Self::number(constant)]))
    }

    /// Returns the dividend and the divisor of a fraction, or `None` if this expression is none.
    pub fn as_fraction(&self) -> Option<[&Self; 2]> {
        let ExprKind::Product(factors) = &self.kind else { return None };
        let [dividend, Self { kind: ExprKind::Divisor(divisor), .. }] = &factors[..] else {
            return None;
        };
        Some([dividend, divisor])
    }

    /// Returns the product of `factors` without any that is 1.
    pub fn product(factors: impl IntoIterator<Item = Self>) -> Self {
        let mut kept = Vec::from_iter(factors.into_iter().filter(|factor| !factor.is(1)));
        if kept.len() <= 1 || kept.iter().any(|factor| factor.is(0)) {
            return if kept.len() > 1 {
                Self::number(0)
            } else {
                kept.pop().unwrap_or(Self::number(1))
            };
        }
        let flat = kept.into_iter().flat_map(|factor| match factor.kind {
            _ if factor.has_minus() => vec![factor.bracketed()],
            ExprKind::Product(inner) if !inner.iter().any(Self::is_divisor) => inner,
            ExprKind::Sum(_) => vec![factor.bracketed()],
            _ => vec![factor],
        });
        ExprKind::Product(flat.collect()).into()
    }

    /// Returns this expression divided by `divisor`.
    pub fn over(self, divisor: Self) -> Self {
        if divisor.is(1) {
            return self;
        }
        let dividend = if matches!(self.kind, ExprKind::Sum(_)) { self.bracketed() } else { self };
        let is_bare = divisor.is_atom() || matches!(divisor.kind, ExprKind::Power(_));
        let divisor = if is_bare { divisor } else { divisor.bracketed() };
        ExprKind::Product(vec![dividend, ExprKind::Divisor(divisor.into()).into()]).into()
    }

    /// Returns this expression to the power `exponent`.
    pub fn to_the(self, exponent: Self) -> Self {
        if exponent.is(0) || exponent.is(1) {
            return if exponent.is(1) { self } else { Self::number(1) };
        }
        let operands = [self, exponent].map(|it| if it.is_atom() { it } else { it.bracketed() });
        ExprKind::Power(operands.into()).into()
    }

    /// Returns this expression, with a minus sign in front if it `is_negated`.
    pub fn negated_if(self, is_negated: bool) -> Self {
        match self.kind {
            _ if !is_negated || self.is(0) => self,
            ExprKind::Negated(inner) => *inner,
            ExprKind::Product(mut factors) => {
                factors[0] = factors[0].clone().negated_if(true);
                ExprKind::Product(factors).into()
            }
            ExprKind::Sum(_) => ExprKind::Negated(self.bracketed().into()).into(),
            _ => ExprKind::Negated(self.into()).into(),
        }
    }

    /// Returns this expression with each name replaced by what `rename` gives for it.
    pub fn renamed(&self, rename: &dyn Fn(&str) -> String) -> Self {
        use ExprKind::*;
        let one = |part: &Self| Box::new(part.renamed(rename));
        let all = |parts: &[Self]| Vec::from_iter(parts.iter().map(|part| part.renamed(rename)));
        Self::from(match &self.kind {
            Number { .. } => self.kind.clone(),
            Name(name) => Name(rename(name)),
            Brackets(inner) => Brackets(one(inner)),
            Negated(inner) => Negated(one(inner)),
            Divisor(inner) => Divisor(one(inner)),
            Root(inner) => Root(one(inner)),
            Element(name, index) => Element(rename(name), one(index)),
            Sum(terms) => Sum(all(terms)),
            Product(factors) => Product(all(factors)),
            Power(parts) => Power(parts.each_ref().map(|part| part.renamed(rename)).into()),
            Repeat { entries, count, index } => Repeat {
                entries: all(entries),
                count: one(count),
                index: index.as_deref().map(rename),
            },
        })
    }

    fn bracketed(self) -> Self {
        ExprKind::Brackets(self.into()).into()
    }

    /// Whether this expression needs no brackets as a base or an exponent.
    pub fn is_atom(&self) -> bool {
        use ExprKind::*;
        matches!(self.kind, Number { .. } | Name(_) | Brackets(_) | Element(..))
    }

    /// Whether this expression is what a product is divided by.
    pub fn is_divisor(&self) -> bool {
        matches!(self.kind, ExprKind::Divisor(_))
    }

    /// Whether this term of a sum begins with a minus sign.
    pub fn has_minus(&self) -> bool {
        match &self.kind {
            ExprKind::Product(factors) => factors[0].has_minus(),
            kind => matches!(kind, ExprKind::Negated(_)),
        }
    }
}
