//! Formulas as they stand in a source: in an equation or a row of a LaTeX table, with punctuation after them.

use super::list::without_outer_brackets;
use super::parser::Text;
use super::radical::surd;
use super::token::{Token, TokenKind, group};
use super::tree::Expr;
use crate::error::Result;
use num_bigint::BigInt;
use num_traits::One;

/// One side of an equation, or one cell of a row of a table.
pub(super) struct Side {
    /// The tokens of the side, with square brackets in place of outer angle brackets.
    pub tokens: Vec<Token>,
    /// Whether `&` alone parts this side from the next, or the last side from the one before, so
    /// that the two are not claimed to be equal.
    pub is_cell: bool,
}

/// Cuts a text at each `=` and `&`, and drops the punctuation that ends the formula. Returns at
/// least one side, though a side may have no tokens. Fails if the text holds more than one row
/// of LaTeX.
pub(super) fn sides(text: &Text) -> Result<Vec<Side>> {
    let mut rest = trimmed(&text.tokens, ".,;&⏎");
    // Wikipedia puts braces around a whole equation.
    if rest.first().is_some_and(|first| first.is("{")) && rest.iter().any(|token| token.is("=")) {
        rest = trimmed(without_outer_brackets(rest), ".,;");
    }
    if let Some(row_end) = rest.iter().position(|token| token.is("⏎")) {
        let message = "this ends a row of LaTeX, and more follows; give one row, on one line";
        return Err(text.error(&rest[row_end..], message));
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
pub(super) fn list_tokens(text: &Text) -> Vec<Token> {
    with_square_brackets(trimmed(&text.tokens, ".⏎"))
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

/// A name with any arguments, perhaps under a root: `D`, `D(n)` or `sqrt(D)`.
pub(super) struct Label<'a> {
    pub name: &'a str,
    /// The tokens between the brackets after the name, commas included.
    pub arguments: &'a [Token],
    /// The surd that the name stands in, with 1 in place of the name. `None` if there is no root.
    pub root: Option<Expr>,
}

impl<'a> Label<'a> {
    /// Reads `tokens` as a name such as `D`, or a name with brackets such as `D(n)`. Returns `None`
    /// if they are anything else.
    pub fn bare(tokens: &'a [Token]) -> Option<Self> {
        let (name, brackets) = tokens.split_first()?;
        let arguments = without_outer_brackets(brackets);
        let is_call = brackets.is_empty() || arguments.len() < brackets.len();
        Some(Self { name: name.name().filter(|_| is_call)?, arguments, root: None })
    }

    /// Reads `tokens` as a [bare](Self::bare) name, or as a surd with such a name under its root.
    /// Returns `None` if they are neither, and fails if what surrounds the root is malformed.
    pub fn of(text: &Text, tokens: &'a [Token]) -> Result<Option<Self>> {
        let Some(sign) = tokens.iter().position(Token::is_root) else {
            return Ok(Self::bare(tokens));
        };
        let (before, rest) = tokens.split_at(sign + 1);
        let length = group(rest).map_or(rest.len().min(1), |brackets| brackets.length);
        let (under, after) = rest.split_at(length);
        let Some(label) = Self::bare(without_outer_brackets(under)) else { return Ok(None) };
        let kind = TokenKind::Number { numerator: BigInt::one(), scale: BigInt::one() };
        let with_one = [before, &[Token { kind, ..under[0].clone() }], after].concat();
        Ok(Some(Self { root: Some(surd(text, &with_one)?), ..label }))
    }
}
