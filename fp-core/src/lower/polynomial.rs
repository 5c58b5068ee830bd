//! One expression to a polynomial, and a list of expressions to a list of polynomials.

use crate::algebra::formula::Formula;
use crate::algebra::{Magnitude, Ring, TypedPolynomial, TypedRing, log2};
use crate::bind::Value;
use crate::budgets;
use crate::error::{Culprit, Error, Result};
use crate::limits::{Limits, check};
use crate::syntax::{self, Expr, ExprKind};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::cell::{Cell, RefCell};

/// The variable that stands for a square root. No user can type this name.
pub(super) const ROOT: &str = "√";

/// The most bits of a denominator. Denominators are for halves and decimals, and this bound keeps
/// their gcds instant.
const DENOMINATOR_BITS: f64 = 4096.0;

/// Reads an integer as people type it: `1000000`, `1_000_000`, `1e6`, `10^6` or `10^40 + 1`.
///
/// ```
/// let limits = fp_core::Limits::default();
/// assert_eq!(fp_core::parse_integer("10^6 + 1", &limits)?, 1_000_001.into());
/// assert!(fp_core::parse_integer("1.23457E+17", &limits).is_err());
/// # Ok::<(), fp_core::Error>(())
/// ```
///
/// # Errors
///
/// Fails if the text is malformed, has a variable, is not an integer, or passes the `limits`.
pub fn parse_integer(text: &str, limits: &Limits) -> Result<BigInt> {
    let number = syntax::number(text, limits)?;
    let value = Lowering::new(&[], limits).polynomial(&number)?;
    value.integer().ok_or_else(|| number.span.error("expected an integer, found a fraction"))
}

/// Fails if a denominator of this many `bits` is too large.
fn check_denominator(bits: f64) -> Result<()> {
    if bits <= DENOMINATOR_BITS {
        Ok(())
    } else {
        Err(Error::malformed("the divisor is too large"))
    }
}

/// A power whose exponent has a variable. A lowered polynomial has a variable in its place.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TypedPower {
    /// The name of the variable that stands for the power, such as `(2^k)`. No user can type it.
    pub name: String,
    pub base: TypedPolynomial,
    pub exponent: TypedPolynomial,
}

/// The values to put into the expressions of one text, and the cost of those expressions so far.
pub(crate) struct Lowering<'a> {
    /// The variables that have a value. Any other variable stays as it is.
    values: &'a [Value<'a>],
    pub(super) limits: &'a Limits,
    /// The total bits of the powers of numbers that have been computed.
    power_bits: Cell<f64>,
    /// The total size, in nodes of formulas, of the values that have been put in.
    substituted_nodes: Cell<usize>,
    /// The different powers so far whose exponents have a variable, or `None` if such a power is an
    /// error.
    powers: Option<RefCell<Vec<TypedPower>>>,
}

impl<'a> Lowering<'a> {
    pub fn new(values: &'a [Value<'a>], limits: &'a Limits) -> Self {
        let (power_bits, substituted_nodes, powers) = Default::default();
        Self { values, limits, power_bits, substituted_nodes, powers }
    }

    /// Returns this lowering for expressions that may have variables in their exponents.
    pub fn keeping_powers(self) -> Self {
        Self { powers: Some(RefCell::default()), ..self }
    }

    /// Returns the powers that [`keeping_powers`](Self::keeping_powers) has replaced by variables.
    pub fn into_powers(self) -> Vec<TypedPower> {
        self.powers.unwrap_or_default().into_inner()
    }

    /// Returns the polynomial that `expr` stands for. Fails if an exponent or a divisor is not a
    /// suitable number, or if the polynomial passes the limits.
    pub fn polynomial(&self, expr: &Expr) -> Result<TypedPolynomial> {
        let value = self.part(expr)?;
        self.check_size(&value, "a coefficient").map_err(|error| expr.span.locate(error))?;
        Ok(value)
    }

    /// Fails if the degree or a coefficient of `value` passes the limits. A message calls the
    /// coefficient `what`.
    pub(super) fn check_size(&self, value: &TypedPolynomial, what: &str) -> Result<()> {
        self.limits.check_degree(value.numerator.degree())?;
        self.limits.check_bits(what, value.numerator.evaluate(&mut Magnitude, &|_, _| 0.0))
    }

    /// Returns the entries of a list, with every `repeat` written out. An error blames its entry.
    pub fn list(&self, entries: &[Expr]) -> Result<Vec<TypedPolynomial>> {
        let mut all = Vec::new();
        for (index, entry) in entries.iter().enumerate() {
            let run = self.entry_or_run(entry).map_err(|error| error.blame(Culprit::Entry(index)));
            all.extend(run?);
            self.limits.check_period(all.len().max(1))?;
        }
        Ok(all)
    }

    /// Returns the entries that one entry of a list stands for.
    fn entry_or_run(&self, entry: &Expr) -> Result<Vec<TypedPolynomial>> {
        let ExprKind::Repeat { entries, count, index } = &entry.kind else {
            return Ok(vec![self.polynomial(entry)?]);
        };
        let repetitions = || {
            let number = self.polynomial(count)?.integer().and_then(|count| count.to_biguint());
            let number = number.map(|number| number.to_usize().unwrap_or(usize::MAX));
            number.ok_or_else(|| count.span.error("a count is a whole number, 0 or more"))
        };
        if let Some(index) = index {
            return self.indexed_run(index, repetitions()?, entries);
        }
        let block = self.list(entries)?;
        let length = repetitions()?.saturating_mul(block.len());
        self.limits.check_period(length.max(1))?;
        let block_size: usize = block.iter().map(|entry| entry.numerator.size()).sum();
        self.check_nodes("the run", block_size * (length / block.len().max(1)))?;
        Ok(block.iter().cycle().take(length).cloned().collect())
    }

    /// Returns the `entries` once for each value of the variable `index` from 0 to `count` − 1.
    fn indexed_run(
        &self,
        index: &str,
        count: usize,
        entries: &[Expr],
    ) -> Result<Vec<TypedPolynomial>> {
        self.limits.check_period(count.max(1))?;
        let mut all = Vec::new();
        for number in 0..count {
            let values = [&[Value::new(index, Formula::int(number).into())], self.values].concat();
            // The whole run is priced as one text.
            let (power_bits, substituted_nodes) =
                (self.power_bits.clone(), self.substituted_nodes.clone());
            let inner =
                Lowering { power_bits, substituted_nodes, ..Lowering::new(&values, self.limits) };
            all.extend(inner.list(entries)?);
            self.power_bits.swap(&inner.power_bits);
            self.substituted_nodes.swap(&inner.substituted_nodes);
            self.limits.check_period(all.len().max(1))?;
        }
        Ok(all)
    }

    /// Returns `polynomial` with the values in place of its variables. Fails, before the result is
    /// computed, if it would pass the limits.
    pub fn substituted(&self, polynomial: &TypedPolynomial) -> Result<TypedPolynomial> {
        let TypedPolynomial { numerator, denominator } = polynomial;
        let (mut has_values, mut denominator_bits) = (false, 0.0);
        for name in numerator.names() {
            if let Some(value) = self.priced_value(name)? {
                has_values = true;
                denominator_bits = log2(&value.denominator).max(denominator_bits);
            }
        }
        if !has_values {
            return Ok(polynomial.clone());
        }
        check_denominator(denominator_bits * numerator.degree())?;
        let bits_of = |ring: &mut Magnitude, name: &str| {
            self.value(name).map_or(0.0, |value| value.numerator.evaluate(ring, &|_, _| 0.0))
        };
        let bits = numerator.evaluate(&mut Magnitude, &|ring, name| bits_of(ring, name).max(0.0));
        self.limits.check_bits("a quotient", bits)?;
        let replaced = numerator.evaluate(&mut TypedRing, &|_, name| {
            self.value(name).cloned().unwrap_or_else(|| Formula::name(name).into())
        });
        self.limits.check_degree(replaced.numerator.degree())?;
        self.limits.check_nesting(replaced.numerator.nesting())?;
        Ok(TypedPolynomial::new(replaced.numerator, replaced.denominator * denominator))
    }

    /// Returns the value of the variable `name`, or `None` if it has none.
    pub fn value(&self, name: &str) -> Option<&'a TypedPolynomial> {
        self.values.iter().find(|value| value.name == name).map(|value| &value.polynomial)
    }

    /// Returns the [`value`](Self::value) of `name`, and counts one copy of it against the limits.
    fn priced_value(&self, name: &str) -> Result<Option<&'a TypedPolynomial>> {
        let Some(value) = self.value(name) else { return Ok(None) };
        self.substituted_nodes.update(|nodes| nodes + value.numerator.size());
        self.check_nodes("the substitution", self.substituted_nodes.get()).map(|()| Some(value))
    }

    /// Fails if so many `nodes` of formulas pass the limit on terms. The message calls them `what`.
    fn check_nodes(&self, what: &str, nodes: usize) -> Result<()> {
        let cost = budgets::TERMS_PER_NODE * nodes;
        check("terms", cost as f64, self.limits.terms, || {
            format!("{what} costs as much as {cost} terms")
        })
    }

    /// Returns the polynomial of one part of an expression, with the variable [`ROOT`] for a root.
    fn part(&self, expr: &Expr) -> Result<TypedPolynomial> {
        let (outcome, culprit) = match &expr.kind {
            ExprKind::Brackets(inner) => return self.part(inner),
            ExprKind::Negated(inner) => return Ok(self.part(inner)?.negated()),
            ExprKind::Root(_) => return Ok(Formula::name(ROOT).into()),
            ExprKind::Number { numerator, scale } => {
                let number =
                    || TypedPolynomial::new(Formula::Int(numerator.clone()), scale.clone());
                (check_denominator(log2(scale)).map(|()| number()), expr)
            }
            ExprKind::Name(name) => {
                let value = self.priced_value(name).map(|value| value.cloned());
                (value.map(|value| value.unwrap_or_else(|| Formula::name(name).into())), expr)
            }
            ExprKind::Sum(terms) => (sum(self.parts(terms)?), expr),
            ExprKind::Product(factors) => (self.product(self.parts(factors)?), expr),
            ExprKind::Divisor(divisor) => (reciprocal(self.part(divisor)?), expr),
            ExprKind::Power(parts) => {
                (self.power(self.part(&parts[0])?, self.part(&parts[1])?), &parts[1])
            }
            ExprKind::Repeat { .. } | ExprKind::Element(..) => {
                (Err(Error::malformed("a run is no polynomial")), expr)
            }
        };
        outcome.map_err(|error| culprit.span.locate(error))
    }

    fn parts(&self, expressions: &[Expr]) -> Result<Vec<TypedPolynomial>> {
        let mut parts = Vec::with_capacity(expressions.len());
        for expr in expressions {
            parts.push(self.part(expr)?);
        }
        Ok(parts)
    }

    /// Returns the product of `factors`. Fails if its numbers would be too large.
    fn product(&self, factors: Vec<TypedPolynomial>) -> Result<TypedPolynomial> {
        let bits = factors.iter().map(TypedPolynomial::folded_bits).sum();
        self.limits.check_bits("the product", bits)?;
        check_denominator(factors.iter().map(|factor| log2(&factor.denominator)).sum())?;
        let denominator = factors.iter().map(|factor| &factor.denominator).product();
        let numerators = factors.into_iter().map(|factor| factor.numerator);
        Ok(TypedPolynomial::new(Formula::product(numerators), denominator))
    }

    /// Returns `base` to the power `exponent`. Fails if the exponent is not a whole number, 0 or
    /// more, or if the power would be too large.
    fn power(&self, base: TypedPolynomial, exponent: TypedPolynomial) -> Result<TypedPolynomial> {
        if let Some(powers) = self.powers.as_ref().filter(|_| !exponent.names().is_empty()) {
            let name = format!("({})", Expr::from(&base).to_the(Expr::from(&exponent)));
            let (power, mut powers) = (TypedPower { name, base, exponent }, powers.borrow_mut());
            let variable = Formula::name(&power.name);
            if !powers.contains(&power) {
                powers.push(power);
            }
            return Ok(variable.into());
        }
        let or_variable = match exponent.names().is_empty() {
            true => "",
            false => ", or a variable that is set to such numbers",
        };
        let exponent = exponent.integer().filter(|exponent| !exponent.is_negative());
        let exponent = exponent.ok_or_else(|| {
            Error::malformed(format!("an exponent is a whole number, 0 or more{or_variable}"))
        })?;
        let float_exponent = exponent.to_f64().unwrap_or(f64::MAX).min(f64::MAX);
        match base.numerator.as_int() {
            Some(value) => {
                let bits = log2(value).max(0.0) * float_exponent;
                self.limits.spend_bits("the power", bits, &self.power_bits)?
            }
            None => self.limits.check_degree(base.numerator.degree() * float_exponent)?,
        }
        match exponent.to_u32() {
            Some(exponent) if log2(&base.denominator) * float_exponent <= DENOMINATOR_BITS => {
                Ok(TypedRing.power(&base, exponent))
            }
            _ => Err(Error::malformed("the exponent is too large")),
        }
    }
}

/// Returns the sum of `terms`. Fails if their common denominator is too large.
fn sum(terms: Vec<TypedPolynomial>) -> Result<TypedPolynomial> {
    let mut denominator = BigInt::one();
    for term in terms.iter().filter(|term| !term.denominator.is_one()) {
        denominator = denominator.lcm(&term.denominator);
        check_denominator(log2(&denominator))?;
    }
    Ok(TypedPolynomial::sum_over(terms, denominator))
}

/// Returns 1/`divisor`. Fails unless the divisor is a number other than 0.
fn reciprocal(divisor: TypedPolynomial) -> Result<TypedPolynomial> {
    match divisor {
        TypedPolynomial { numerator: Formula::Int(value), denominator } if !value.is_zero() => {
            check_denominator(log2(&value))?;
            Ok(TypedPolynomial::new(Formula::Int(denominator * value.signum()), value.abs()))
        }
        _ => Err(Error::malformed("a divisor must be a number other than 0")),
    }
}
