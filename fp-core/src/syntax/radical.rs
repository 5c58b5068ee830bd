//! A D that may be typed with its root: `13`, `sqrt(13)`, `(1 + \sqrt{13})/2` or `D(n) = n^2 + 2`.

use super::parser::{Parser, TypedPolynomial, parse_integer};
use super::token::{Token, TokenKind, group, tokens};
use crate::algebra::Form;
use crate::algebra::formula::Formula;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::budgets;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::message::{Message, Setting};
use num_bigint::BigInt;

/// Reads a D as [`parse_integer`] does, or under a root. The form is that which the text shows.
///
/// ```
/// use fp_core::{Form, parse_radicand};
///
/// let limits = fp_core::Limits::default();
/// assert_eq!(parse_radicand("(1 + sqrt(13))/2", &limits)?, (13.into(), Some(Form::Omega)));
/// assert_eq!(parse_radicand("13", &limits)?, (13.into(), None));
/// # Ok::<(), fp_core::Error>(())
/// ```
pub fn parse_radicand(text: &str, limits: &Limits) -> Result<(BigInt, Option<Form>)> {
    let error = match parse_integer(text, limits) {
        Ok(d) => return Ok((d, None)),
        Err(error) => error,
    };
    let has_root = tokens(text, limits).is_ok_and(|all| root_at(&all).is_some());
    match radicand(text, limits) {
        // An e is more likely part of a malformed number, such as 1e.
        Ok((polynomial, _)) if polynomial.names().iter().any(|&name| name != "e") => {
            Err(Error::malformed(
                Message::from("expected an integer, found a letter; for a polynomial, use ")
                    + Setting::Recognise,
            ))
        }
        Ok((polynomial, form)) => match polynomial.whole() {
            Some(Formula::Int(d)) => Ok((d, form)),
            _ => Err(error),
        },
        Err(own) => Err(if has_root { own } else { error }),
    }
}

impl Form {
    /// That which a polynomial is typed with, as in `(1 + sqrt(n^2 + 4))/2`. Fails if it is malformed.
    pub fn shown_by(text: &str, limits: &Limits) -> Result<Option<Self>> {
        radicand(text, limits).map(|own| own.1)
    }
}

fn root_at(tokens: &[Token]) -> Option<usize> {
    tokens.iter().position(|token| {
        token.symbol() == Some('√') || matches!(token.name(), Some("sqrt" | "Sqrt"))
    })
}

/// The polynomial, and the form if the text shows one.
pub(crate) fn radicand(text: &str, limits: &Limits) -> Result<(TypedPolynomial, Option<Form>)> {
    let whole = |tokens: &[Token]| {
        let mut parser = Parser::new(text, tokens, limits);
        let value = parser.polynomial()?;
        parser.expect_end("expected an operator").map(|()| value)
    };
    let tokens = tokens(text, limits)?;
    // What stands before an equals sign only names the polynomial.
    let tokens = match tokens.iter().position(|token| token.symbol() == Some('=')) {
        Some(equals)
            if tokens[0].name().is_some()
                && 1 + group(&tokens[1..]).map_or(0, |own| own.0) == equals =>
        {
            let (arguments, right) = (&tokens[1..equals], &tokens[equals + 1..]);
            let is_plain = |own: &Token| match own.name() {
                Some(name) => right.iter().any(|token| token.name() == Some(name)),
                None => own.symbol().is_some_and(|symbol| "()[]{},;".contains(symbol)),
            };
            if let Some(odd) = arguments.iter().find(|own| !is_plain(own)) {
                return Err(Error::malformed(
                    "the left side may list only the polynomial's variables",
                )
                .pointing_at(text, odd.offset));
            }
            right
        }
        _ => &tokens,
    };
    let Some(at) = root_at(tokens) else { return Ok((whole(tokens)?, None)) };
    let (under, after) = tokens[at + 1..]
        .split_at(group(&tokens[at + 1..]).map_or(1, |own| own.0).min(tokens.len() - at - 1));
    let root = Token { kind: TokenKind::Name("√".into()), ..tokens[at].clone() };
    let outside = whole(&[&tokens[..at], &[root], after].concat())?;
    let outside = outside
        .rational(&mut BudgetedRing::new(budgets::SURD), |_| 0)
        .filter(|_| outside.names().iter().all(|&name| name == "√"));
    let number = |form: Form| {
        RationalPolynomial::variable(0)
            .plus(form.closing_parity())
            .scaled(&1.into(), &form.denominator().into())
    };
    match [false, true]
        .map(Form::of_closing)
        .into_iter()
        .find(|&form| outside == Some(number(form)))
    {
        Some(form) => Ok((whole(under)?, Some(form))),
        None => Err(Error::malformed("expected sqrt(D) or (1 + sqrt(D))/2")
            .pointing_at(text, tokens[at].offset)),
    }
}
