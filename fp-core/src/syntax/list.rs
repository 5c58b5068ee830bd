//! Lists of parities, names and assignments, with any usual brackets and separators.

use super::parser::{Parser, TypedPolynomial};
use super::token::{Token, group, items, tokens};
use crate::algebra::formula::Formula;
use crate::error::{Culprit, Result, joined};
use crate::limits::Limits;
use num_bigint::BigInt;
use std::ops::RangeInclusive;

/// A list of zeros and ones, which may also be run together.
pub(crate) fn parity_entries(text: &str, limits: &Limits) -> Result<Vec<bool>> {
    let spread: String;
    let unbracketed = ["()", "[]", "{}"].into_iter().find_map(|pair| {
        let (open, close) = pair.split_at(1);
        text.trim().strip_prefix(open)?.strip_suffix(close)
    });
    let digits = unbracketed.unwrap_or(text).trim();
    let text = if digits.bytes().all(|byte| byte.is_ascii_digit()) {
        spread = joined(digits.chars(), ",");
        &spread
    } else {
        text
    };
    let entry = |parser: &mut Parser| {
        let digit = text[parser.offset()..].split(|c: char| !c.is_ascii_digit()).next();
        if !matches!(digit, Some("0" | "1")) {
            return Err(parser.error("a parity holds only 0 (even) and 1 (odd)"));
        }
        parser.tokens = &parser.tokens[1..];
        Ok(digit == Some("1"))
    };
    Ok(list(text, limits, Culprit::Entry, entry)?.0)
}

pub(crate) fn names(text: &str, limits: &Limits) -> Result<Vec<String>> {
    Ok(list(text, limits, Culprit::Assignment, |parser| parser.name())?.0)
}

/// The right side of an assignment.
#[derive(Clone, Debug)]
pub(crate) enum Assigned {
    One(TypedPolynomial),
    Each(RangeInclusive<BigInt>),
}

fn assigned(parser: &mut Parser) -> Result<Assigned> {
    let (start, first) =
        (parser.error("a range runs between two integers, as in s=1..10"), parser.polynomial()?);
    if parser.eat("‥").is_none() {
        return Ok(Assigned::One(first));
    }
    let backwards = parser.error("the range runs backwards");
    match (first.whole(), parser.polynomial()?.whole()) {
        (Some(Formula::Int(first)), Some(Formula::Int(last))) if first <= last => {
            Ok(Assigned::Each(first..=last))
        }
        (Some(Formula::Int(_)), Some(Formula::Int(_))) => Err(backwards),
        _ => Err(start),
    }
}

/// A list such as `a=s, b=0, s=1..10`.
pub(crate) fn assignments(text: &str, limits: &Limits) -> Result<Vec<(String, Assigned)>> {
    let entry = |parser: &mut Parser| {
        let name = parser.name()?;
        parser.eat("=").ok_or_else(|| parser.error("expected `=`, as in t1=3"))?;
        // `t0=2 s` is a product, and `a=1 b=2` two assignments.
        let equals = parser.tokens.iter().position(|token| token.symbol() == Some('='));
        let (own, rest) =
            parser.tokens.split_at(equals.map_or(parser.tokens.len(), |at| at.max(1) - 1));
        let (all, spaces_separate) = (
            std::mem::replace(&mut parser.tokens, own),
            std::mem::take(&mut parser.spaces_separate),
        );
        let value = assigned(parser)?;
        parser.tokens = &all[all.len() - rest.len() - parser.tokens.len()..];
        parser.spaces_separate = spaces_separate;
        Ok((name, value))
    };
    Ok(list(text, limits, Culprit::Assignment, entry)?.0)
}

/// The entries, and the separators between them.
fn list<T>(
    text: &str,
    limits: &Limits,
    culprit: fn(usize) -> Culprit,
    entry: impl Fn(&mut Parser) -> Result<T>,
) -> Result<(Vec<T>, String)> {
    let tokens = tokens(text, limits)?;
    entries(Parser::new(text, without_outer_brackets(&tokens), limits), culprit, entry)
}

/// The same for all that `parser` has left.
pub(super) fn entries<T>(
    mut parser: Parser,
    culprit: fn(usize) -> Culprit,
    entry: impl Fn(&mut Parser) -> Result<T>,
) -> Result<(Vec<T>, String)> {
    parser.spaces_separate = !items(parser.tokens).any(|item| item[0].is(",;"));
    let (mut entries, mut separators) = (Vec::new(), String::new());
    while !parser.tokens.is_empty() {
        let blame = culprit(entries.len());
        entries.push(entry(&mut parser).map_err(|error| error.blame(blame))?);
        match parser.eat(",;") {
            Some(separator) => separators.push(separator),
            None if parser.spaces_separate && parser.tokens.first().is_some_and(|t| t.spaced) => {}
            None => {
                parser.expect_end("expected an operator or a comma").map_err(|e| e.blame(blame))?
            }
        }
    }
    Ok((entries, separators))
}

pub(super) fn without_outer_brackets(tokens: &[Token]) -> &[Token] {
    match group(tokens) {
        Some(brackets) if brackets.length == tokens.len() => &tokens[1..tokens.len() - 1],
        _ => tokens,
    }
}
