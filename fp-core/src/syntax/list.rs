//! Lists of parities, names and assignments, with any usual brackets and separators.

use super::parser::{Parser, Text};
use super::token::{Token, group, items};
use super::tree::Expr;
use crate::error::{Culprit, Result, joined};
use crate::limits::Limits;

/// Reads a list of zeros and ones, which may also be run together as in `101`. Returns `true` for
/// each 1, which stands for an odd quotient.
pub(crate) fn parity_entries(text: &str, limits: &Limits) -> Result<Vec<bool>> {
    let with_commas: String;
    let unbracketed = ["()", "[]", "{}"].into_iter().find_map(|pair| {
        let (open, close) = pair.split_at(1);
        text.trim().strip_prefix(open)?.strip_suffix(close)
    });
    let digits = unbracketed.unwrap_or(text).trim();
    let text = if digits.bytes().all(|byte| byte.is_ascii_digit()) {
        with_commas = joined(digits.chars(), ",");
        &with_commas
    } else {
        text
    };
    let entry = |parser: &mut Parser| {
        let digit = text[parser.tokens[0].offset..].split(|c: char| !c.is_ascii_digit()).next();
        if !matches!(digit, Some("0" | "1")) {
            return Err(parser.error("a parity holds only 0 (even) and 1 (odd)"));
        }
        parser.tokens = &parser.tokens[1..];
        Ok(digit == Some("1"))
    };
    read_list(text, limits, Culprit::Entry, entry)
}

/// Reads a list of names, such as `a, b, c`.
pub(crate) fn names(text: &str, limits: &Limits) -> Result<Vec<String>> {
    read_list(text, limits, Culprit::Assignment, |parser| parser.name())
}

/// A variable and what it is set to, as in `s=2u+1` or `s=1..10`.
#[derive(Clone, Debug)]
pub(crate) struct AssignmentTree {
    pub name: String,
    /// The value, or the start of the range.
    pub value: Expr,
    /// The end of the range, or `None` for a single value.
    pub last: Option<Expr>,
}

/// Reads a list of assignments, such as `a=s, b=0, s=1..10`.
pub(crate) fn assignments(text: &str, limits: &Limits) -> Result<Vec<AssignmentTree>> {
    let entry = |parser: &mut Parser| {
        let name = parser.name()?;
        parser.eat("=").ok_or_else(|| parser.error("expected `=`, as in t1=3"))?;
        // `t0=2 s` is a product, and `a=1 b=2` two assignments. So the value is read with spaces
        // that do not separate, from only the tokens before the name of the next assignment.
        let unread = parser.tokens;
        let next_equals = unread.iter().position(|token| token.symbol() == Some('='));
        let value_end = next_equals.map_or(unread.len(), |equals| equals.saturating_sub(1));
        parser.tokens = &unread[..value_end];
        let spaces_separate = std::mem::take(&mut parser.spaces_separate);
        let value = parser.sum()?;
        let last = parser.eat("‥").map(|_| parser.sum()).transpose()?;
        let tokens_read = value_end - parser.tokens.len();
        parser.tokens = &unread[tokens_read..];
        parser.spaces_separate = spaces_separate;
        Ok(AssignmentTree { name, value, last })
    };
    read_list(text, limits, Culprit::Assignment, entry)
}

/// A list that has been read, with its punctuation.
pub(super) struct List<T> {
    pub entries: Vec<T>,
    /// The commas and semicolons that follow the entries, in order.
    pub separators: String,
}

/// Reads `text` as a list, with or without outer brackets, and returns its entries. The closure
/// `entry` parses one of them. If that fails, the error carries the [`Culprit`] that `culprit` makes of its index.
fn read_list<T>(
    text: &str,
    limits: &Limits,
    culprit: fn(usize) -> Culprit,
    entry: impl Fn(&mut Parser) -> Result<T>,
) -> Result<Vec<T>> {
    let text = Text::new(text, limits)?;
    let parser = text.parser(without_outer_brackets(&text.tokens));
    Ok(read_entries(parser, culprit, entry)?.entries)
}

/// Reads all the tokens that `parser` has left as a list, calling `entry` for each entry. `culprit`
/// turns the index of a faulty entry into what the error blames.
///
/// Spaces separate the entries only if there is no comma or semicolon outside brackets.
pub(super) fn read_entries<T>(
    mut parser: Parser,
    culprit: fn(usize) -> Culprit,
    entry: impl Fn(&mut Parser) -> Result<T>,
) -> Result<List<T>> {
    parser.spaces_separate = !items(parser.tokens).any(|item| item[0].is(",;"));
    let (mut entries, mut separators) = (Vec::new(), String::new());
    while !parser.tokens.is_empty() {
        let blame = culprit(entries.len());
        entries.push(entry(&mut parser).map_err(|error| error.blame(blame))?);
        match parser.eat(",;") {
            Some(separator) => separators.push(separator),
            None if parser.spaces_separate
                && parser.tokens.first().is_some_and(|next| next.spaced) => {}
            None => parser
                .expect_end("expected an operator or a comma")
                .map_err(|error| error.blame(blame))?,
        }
    }
    Ok(List { entries, separators })
}

/// Returns what is inside the brackets if one pair encloses all of `tokens`, and otherwise
/// `tokens`.
pub(super) fn without_outer_brackets(tokens: &[Token]) -> &[Token] {
    match group(tokens) {
        Some(brackets) if brackets.length == tokens.len() => &tokens[1..tokens.len() - 1],
        _ => tokens,
    }
}
