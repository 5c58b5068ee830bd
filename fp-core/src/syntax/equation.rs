//! Formulas as they stand in a source: in an equation or a row of a LaTeX table, with punctuation after them.

use super::token::{Token, TokenKind, group, tokens};
use crate::error::{Error, Result};
use crate::limits::Limits;

/// One side of an equation, or one cell of a row of a table.
pub(super) struct Side {
    /// Its tokens, with square brackets in place of angle brackets.
    pub tokens: Vec<Token>,
    /// Whether `&` alone parts it from the next side, so that the two are not claimed to be equal.
    pub is_cell: bool,
}

/// The sides of `text`, of which there is at least one, without the punctuation that ends the formula.
pub(super) fn sides(text: &str, limits: &Limits) -> Result<Vec<Side>> {
    let all = tokens(text, limits)?;
    let mut rest = trimmed(&all, ".,;&⏎");
    if let Some(row_end) = rest.iter().find(|token| token.is("⏎")) {
        let message = "this ends a row of LaTeX, and more follows; give one row, on one line";
        return Err(Error::malformed(message).pointing_at(text, row_end.offset));
    }
    let mut sides = Vec::new();
    while let Some(end) = rest.iter().position(|token| token.is("=&")) {
        // In `&=`, `=&` and `&=&`, the ampersands only align the equals sign.
        let marks = match &rest[end..] {
            [first, second, third, ..] if first.is("&") && second.is("=") && third.is("&") => 3,
            [first, second, ..] if second.is("=&") && first.symbol() != second.symbol() => 2,
            _ => 1,
        };
        let is_cell = marks == 1 && rest[end].is("&");
        sides.push(Side { tokens: with_square_brackets(&rest[..end]), is_cell });
        rest = &rest[end + marks..];
    }
    sides.push(Side { tokens: with_square_brackets(rest), is_cell: false });
    Ok(sides)
}

/// The tokens of a list, without a final full stop or end of a row. A final comma belongs to the list.
pub(super) fn list_tokens(text: &str, limits: &Limits) -> Result<Vec<Token>> {
    Ok(with_square_brackets(trimmed(&tokens(text, limits)?, ".⏎")))
}

/// `tokens` without the rules and empty cells before a row, and without any of `endings` at the end.
fn trimmed<'a>(mut tokens: &'a [Token], endings: &str) -> &'a [Token] {
    while let [first, rest @ ..] = tokens
        && first.is("&⏎")
    {
        tokens = rest;
    }
    while let [rest @ .., last] = tokens
        && last.is(endings)
    {
        tokens = rest;
    }
    tokens
}

/// `<` and `>` are brackets only around a whole side. Anywhere else they are relations, and stay errors.
fn with_square_brackets(tokens: &[Token]) -> Vec<Token> {
    let mut tokens = tokens.to_vec();
    if let [first, .., last] = &mut tokens[..]
        && first.is("<")
        && last.is(">")
    {
        (first.kind, last.kind) = (TokenKind::Symbol('['), TokenKind::Symbol(']'));
    }
    tokens
}

/// The name and the arguments, if `tokens` are a name such as `D` or a name with brackets such as `D(n)`.
pub(super) fn name_and_arguments(tokens: &[Token]) -> Option<(&str, &[Token])> {
    let (name, brackets) = tokens.split_first()?;
    let arguments = match group(brackets) {
        Some(found) if found.length == brackets.len() => &brackets[1..found.length - 1],
        None if brackets.is_empty() => brackets,
        _ => return None,
    };
    Some((name.name()?, arguments))
}
