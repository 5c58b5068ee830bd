//! Lists of quotients.
//!
//! A *run* is an entry or a list that is repeated, as in `repeat(1,20)` or `repeat([1,2],3)`. In
//! `run(j,k,[2^j,1])` the list changes with j, which runs from 0 to k − 1.

use super::equation::list_tokens;
use super::list::{List, read_entries, without_outer_brackets};
use super::parser::{Parser, Text};
use super::token::{Token, closing, group};
use super::tree::{Expr, ExprKind};
use crate::error::{Culprit, Result};
use crate::limits::Limits;

/// Reads a list of quotients. Returns `None` if the text is punctuated as a whole continued
/// fraction, with a bar or as in `[2; 1, 2]`.
pub(crate) fn sequence(text: &str, limits: &Limits) -> Result<Option<Vec<Expr>>> {
    let text = Text::new(text, limits)?;
    let tokens = list_tokens(&text);
    if tokens.iter().any(|token| token.is("‾")) {
        return Ok(None);
    }
    let List { entries, separators } = quotients(&text, without_outer_brackets(&tokens))?;
    Ok((!separators.starts_with(";,")).then_some(entries))
}

/// Reads `tokens`, which are part of `text`, as a list of quotients without outer brackets.
pub(super) fn quotients(text: &Text, tokens: &[Token]) -> Result<List<Expr>> {
    read_entries(text.parser(tokens), Culprit::Entry, entry_or_run)
}

/// Reads one entry, `repeat(entries, count)` or `run(index, count, entries)`.
fn entry_or_run(parser: &mut Parser) -> Result<Expr> {
    match parser.tokens {
        start @ [name, rest @ ..] if name.name() == Some("repeat") && starts_with_list(rest) => {
            parser.tokens = rest;
            parser.nested(repeat).map(|run| parser.node(start, run))
        }
        start @ [name, rest @ ..] if name.name() == Some("run") && starts_with_list(rest) => {
            parser.tokens = rest;
            parser.nested(indexed_run).map(|run| parser.node(start, run))
        }
        tokens if is_run_in_other_notation(tokens) => Err(parser.error(
            "this looks like a run, but would be read as one product; write a run as repeat(1,20) or \
             repeat([1,2],3)",
        )),
        _ => parser.sum(),
    }
}

/// Whether `tokens` start with brackets that have a comma or a semicolon directly inside them.
fn starts_with_list(tokens: &[Token]) -> bool {
    group(tokens).is_some_and(|brackets| brackets.has_separator)
}

/// Reads the entries of a run: one entry, or a list in brackets. `usage` is the message if the list
/// is not closed.
fn entries_of_run(parser: &mut Parser, usage: &str) -> Result<Vec<Expr>> {
    let list_end =
        if starts_with_list(parser.tokens) { parser.eat("([{").map(closing) } else { None };
    let mut entries = vec![entry_or_run(parser)?];
    while list_end.is_some() && parser.eat(",").is_some() {
        entries.push(entry_or_run(parser)?);
    }
    list_end.map_or(Ok(()), |end| expect(parser, end, usage)).map(|()| entries)
}

/// Takes the next token if it is `symbol`, and otherwise fails with the message `usage`.
fn expect(parser: &mut Parser, symbol: &str, usage: &str) -> Result<()> {
    parser.eat(symbol).map(drop).ok_or_else(|| parser.error(usage))
}

/// Reads the bracket after the word `repeat`.
fn repeat(parser: &mut Parser) -> Result<ExprKind> {
    const USAGE: &str = "expected repeat(ENTRY,COUNT) or repeat([ENTRIES],COUNT)";
    let call_end = parser.eat("([{").map(closing).unwrap_or_default();
    let entries = entries_of_run(parser, USAGE)?;
    expect(parser, ",", USAGE)?;
    let count = parser.sum()?.into();
    expect(parser, call_end, USAGE)?;
    Ok(ExprKind::Repeat { entries, count, index: None })
}

/// Reads the bracket after the word `run`.
fn indexed_run(parser: &mut Parser) -> Result<ExprKind> {
    const USAGE: &str = "expected run(INDEX,COUNT,[ENTRIES]), as in run(j,k,[2^j,2^(k-1-j)])";
    let call_end = parser.eat("([{").map(closing).unwrap_or_default();
    let index = parser.name().map_err(|_| parser.error(USAGE))?;
    expect(parser, ",", USAGE)?;
    let count = parser.sum()?;
    if super::variables([&count]).contains(&index) {
        return Err(count.span.error(format!("the count of a run cannot use its index {index}")));
    }
    expect(parser, ",", USAGE)?;
    let entries = entries_of_run(parser, USAGE)?;
    expect(parser, call_end, USAGE)?;
    Ok(ExprKind::Repeat { entries, count: count.into(), index: Some(index) })
}

/// Whether `tokens` start with a run in a notation that is refused: Python's `[1]*20` or `20*[1]`,
/// a regular expression's `1{20}`, or a bracketed list with anything after it.
fn is_run_in_other_notation(tokens: &[Token]) -> bool {
    // The shape has one character for each token: 9 for a number, x for a name, or the symbol.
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
    let is_repeated_number = ["[9]*9", "9*[9]", "9{9}", "(9){9}", "[9]{9}"]
        .iter()
        .any(|run| shape.strip_prefix(run).is_some_and(is_whole_entry));
    let has_count_after_list = || {
        group(tokens)
            .is_some_and(|brackets| brackets.has_separator && brackets.length < tokens.len())
    };
    let has_count_before_list = || shape.starts_with("9*") && starts_with_list(&tokens[2..]);
    is_repeated_number || has_count_after_list() || has_count_before_list()
}
