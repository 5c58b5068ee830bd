//! Formulas as they stand in a source: in an equation or a row of a LaTeX table, with punctuation after them.

use super::bound::Bound;
use super::list::without_outer_brackets;
use super::token::{Token, TokenKind, group};
use crate::error::{Error, Result};
use crate::limits::Limits;

/// One side of an equation, or one cell of a row of a table.
pub(super) struct Side {
    /// The tokens of the side, with square brackets in place of outer angle brackets.
    pub tokens: Vec<Token>,
    /// Whether `&` alone parts this side from the next, or the last side from the one before, so
    /// that the two are not claimed to be equal.
    pub is_cell: bool,
}

/// Cuts a text at each `=` and `&`, and drops the punctuation that ends the formula. Returns at
/// least one side, though a side may have no tokens. Fails if the text cannot be cut into tokens,
/// or holds more than one row of LaTeX.
pub(super) fn sides(bound: Bound, limits: &Limits) -> Result<Vec<Side>> {
    let (text, all_tokens) = (bound.text, bound.tokens(limits)?);
    let mut rest = trimmed(&all_tokens, ".,;&⏎");
    // Wikipedia puts braces around a whole equation.
    if rest.first().is_some_and(|first| first.is("{")) && rest.iter().any(|token| token.is("=")) {
        rest = trimmed(without_outer_brackets(rest), ".,;");
    }
    if let Some(row_end) = rest.iter().find(|token| token.is("⏎")) {
        let message = "this ends a row of LaTeX, and more follows; give one row, on one line";
        return Err(Error::malformed(message).pointing_at(text, row_end.offset));
    }
    let mut sides = Vec::new();
    while let Some(end) = rest.iter().position(|token| token.is("=&")) {
        // In `&=`, `=&` and `&=&`, the ampersands only align the equals sign.
        let separator_length = match &rest[end..] {
            [first, second, third, ..] if first.is("&") && second.is("=") && third.is("&") => 3,
            [first, second, ..] if second.is("=&") && first.symbol() != second.symbol() => 2,
            _ => 1,
        };
        let is_cell = separator_length == 1 && rest[end].is("&");
        sides.push(Side { tokens: with_square_brackets(&rest[..end]), is_cell });
        rest = &rest[end + separator_length..];
    }
    let is_cell = sides.last().is_some_and(|before| before.is_cell);
    sides.push(Side { tokens: with_square_brackets(rest), is_cell });
    Ok(sides)
}

/// Returns the tokens of a list, without a final full stop or end of a row. A final comma belongs
/// to the list, and is kept.
pub(super) fn list_tokens(text: Bound, limits: &Limits) -> Result<Vec<Token>> {
    Ok(with_square_brackets(trimmed(&text.tokens(limits)?, ".⏎")))
}

/// Returns `tokens` without the LaTeX rules and empty cells before a row, and without any of the
/// symbols `endings` at the end.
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

/// Returns `tokens` with `[` and `]` in place of a `<` and a `>` that enclose them all. Anywhere
/// else those symbols are relations, and stay errors.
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

/// A name with any arguments, such as `D` or `D(n)`.
pub(super) struct NameWithArguments<'a> {
    pub name: &'a str,
    /// The tokens between the brackets, commas included. There are none for a bare name.
    pub arguments: &'a [Token],
}

/// Reads `tokens` as a name such as `D`, or a name with brackets such as `D(n)`. Returns `None` if
/// they are anything else.
pub(super) fn name_and_arguments(tokens: &[Token]) -> Option<NameWithArguments<'_>> {
    let (name, brackets) = tokens.split_first()?;
    let arguments = match group(brackets) {
        Some(found) if found.length == brackets.len() => &brackets[1..found.length - 1],
        None if brackets.is_empty() => brackets,
        _ => return None,
    };
    Some(NameWithArguments { name: name.name()?, arguments })
}
