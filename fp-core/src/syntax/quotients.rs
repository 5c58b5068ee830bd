//! Lists of quotients and whole continued fractions, as sources print them.

use super::list::{entries, without_outer_brackets};
use super::parser::{Parser, TypedPolynomial};
use super::token::{Token, group, tokens};
use crate::budgets;
use crate::error::{Culprit, Error, Result};
use crate::limits::{Limits, check};
use crate::message::{Message, Setting};
use num_traits::ToPrimitive;

/// The entries, and whether their punctuation says that the first is a0, as in `[2; 1, 2]`.
pub(crate) fn sequence(text: &str, limits: &Limits) -> Result<(Vec<TypedPolynomial>, bool)> {
    let tokens = tokens(text, limits)?;
    let tokens = without_outer_brackets(&tokens);
    if let Some(bar) = tokens.iter().find(|token| token.symbol() == Some('‾')) {
        let message =
            Message::from("this is a whole continued fraction, not a palindrome; give it with ")
                + Setting::Fraction;
        return Err(Error::malformed(message).pointing_at(text, bar.offset));
    }
    let (runs, separators) = entries(Parser::new(text, tokens, limits), Culprit::Entry, run)?;
    Ok((joined_runs(runs, limits)?, separators.starts_with(";,")))
}

/// a0, and one period.
pub(crate) fn continued_fraction(
    text: &str,
    limits: &Limits,
) -> Result<(TypedPolynomial, Vec<TypedPolynomial>)> {
    let tokens = tokens(text, limits)?;
    // What stands before an equals sign is no part of the fraction. The draft checks it.
    let start = tokens.iter().rposition(|token| token.symbol() == Some('=')).map_or(0, |at| at + 1);
    let mut parser = Parser::new(text, without_outer_brackets(&tokens[start..]), limits);
    let a0 = parser.polynomial()?;
    parser
        .eat(";,")
        .ok_or_else(|| parser.error("expected `;` and the period, as in [3;1,1,1,1,6]"))?;
    // Sage puts a star after the period.
    let period = match parser.tokens {
        [period @ .., star] if star.symbol() == Some('*') => period,
        period => period,
    };
    let period = without_bars(without_outer_brackets(period)).map_err(|offset| {
        let message =
            "the bar must cover all that follows a0; no square root has terms before its period";
        Error::malformed(message).pointing_at(text, offset)
    })?;
    let period =
        joined_runs(entries(Parser::new(text, &period, limits), Culprit::Entry, run)?.0, limits)?;
    if period.is_empty() {
        return Err(parser.error("expected the period"));
    }
    Ok((a0, period))
}

/// What is under bars, which a line break may have cut into several. Fails with the offset of a term
/// that is not, unless none is.
fn without_bars(mut tokens: &[Token]) -> Result<Vec<Token>, usize> {
    if tokens.iter().all(|token| token.symbol() != Some('‾')) {
        return Ok(tokens.into());
    }
    let mut kept = Vec::new();
    while let [first, rest @ ..] = tokens {
        let (inside, length) = match (first.symbol(), group(rest)) {
            (Some('‾'), Some((length, _))) => (&rest[1..length - 1], length),
            (Some('‾'), None) if !rest.is_empty() => (&rest[..1], 1),
            (Some(','), _) => (&tokens[..1], 0),
            _ => return Err(first.offset),
        };
        kept.extend_from_slice(inside);
        tokens = &rest[length..];
    }
    Ok(kept)
}

fn joined_runs(runs: Vec<Vec<TypedPolynomial>>, limits: &Limits) -> Result<Vec<TypedPolynomial>> {
    limits.check_period(runs.iter().map(Vec::len).sum::<usize>().max(1))?;
    Ok(runs.concat())
}

/// One entry, or those of `repeat(entry, count)` or `repeat([entries], count)`.
fn run(parser: &mut Parser) -> Result<Vec<TypedPolynomial>> {
    match parser.tokens {
        [name, rest @ ..] if name.name() == Some("repeat") && group(rest).is_some_and(|own| own.1) => {
            parser.tokens = &rest[1..];
            parser.nested(repeat)
        }
        tokens if is_run_in_other_notation(tokens) => Err(parser.error(
            "this looks like a run, but would be read as one product; write a run as repeat(1,20) or \
             repeat([1,2],3)",
        )),
        _ => Ok(vec![parser.polynomial()?]),
    }
}

fn repeat(parser: &mut Parser) -> Result<Vec<TypedPolynomial>> {
    let is_list = group(parser.tokens).is_some_and(|own| own.1) && parser.eat("([{").is_some();
    let mut unit = run(parser)?;
    while is_list && parser.eat(",").is_some() {
        unit.extend(run(parser)?);
        parser.limits.check_period(unit.len().max(1))?;
    }
    let expected =
        |parser: &Parser| parser.error("expected repeat(ENTRY,COUNT) or repeat([ENTRIES],COUNT)");
    if is_list && parser.eat(")]}").is_none() || parser.eat(",").is_none() {
        return Err(expected(parser));
    }
    let not_a_count = parser.error("a count is a whole number, 0 or more");
    let count = parser
        .polynomial()?
        .whole()
        .and_then(|count| count.as_int()?.to_biguint())
        .ok_or(not_a_count)?;
    parser.eat(")]}").ok_or_else(|| expected(parser))?;
    let length = count.to_usize().unwrap_or(usize::MAX).saturating_mul(unit.len());
    parser.limits.check_period(length.max(1))?;
    let worth = budgets::TERMS_PER_NODE
        * unit.iter().map(|entry| entry.numerator.size()).sum::<usize>()
        * (length / unit.len().max(1));
    check("terms", worth as f64, parser.limits.terms, || {
        format!("the run costs as much as {worth} terms")
    })?;
    Ok(unit.iter().cycle().take(length).cloned().collect())
}

/// Python's `[1]*20` and `20*[1]`, a regular expression's `1{20}`, or a list with any count after it.
fn is_run_in_other_notation(tokens: &[Token]) -> bool {
    let shape = String::from_iter(tokens.iter().take(10).map(|token| match token.number() {
        Some(_) => '9',
        None => token.symbol().unwrap_or('x'),
    }));
    // Python joins runs with a plus.
    let is_whole_entry = |rest: &str| {
        rest.is_empty()
            || rest.starts_with([',', ';', ')', ']', '}'])
            || rest.starts_with("+[")
            || rest.starts_with("+9*[")
    };
    ["[9]*9", "9*[9]", "9{9}", "(9){9}", "[9]{9}"]
        .iter()
        .any(|run| shape.strip_prefix(run).is_some_and(is_whole_entry))
        || group(tokens).is_some_and(|own| own.1 && own.0 < tokens.len())
        || shape.starts_with("9*") && group(&tokens[2..]).is_some_and(|own| own.1)
}
