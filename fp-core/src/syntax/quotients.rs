//! Lists of quotients, with their runs written out.
//!
//! A *run* is an entry or a list that is repeated, as in `repeat(1,20)` or `repeat([1,2],3)`.

use super::bound::Bound;
use super::equation::list_tokens;
use super::list::{List, read_entries, without_outer_brackets};
use super::parser::Parser;
use super::token::{Token, closing, group};
use crate::algebra::TypedPolynomial;
use crate::budgets;
use crate::error::{Culprit, Result};
use crate::limits::{Limits, check};
use num_traits::ToPrimitive;

/// A typed list of quotients.
pub(crate) struct TypedList {
    /// The entries in order, with every `repeat` written out.
    pub entries: Vec<TypedPolynomial>,
    /// Whether the list's punctuation says that the first entry is a0, as in `[2; 1, 2]`.
    pub starts_with_a0: bool,
}

/// Reads a list of quotients. Returns `None` if the text has the bar of a whole continued fraction.
pub(crate) fn sequence(text: Bound, limits: &Limits) -> Result<Option<TypedList>> {
    let tokens = list_tokens(text, limits)?;
    let has_bar = tokens.iter().any(|token| token.is("‾"));
    (!has_bar).then(|| quotients(text.text, without_outer_brackets(&tokens), limits)).transpose()
}

/// Reads `tokens`, which are part of `text`, as a list of quotients without outer brackets.
pub(super) fn quotients(text: &str, tokens: &[Token], limits: &Limits) -> Result<TypedList> {
    let List { entries: runs, separators } =
        read_entries(Parser::new(text, tokens, limits), Culprit::Entry, entry_or_run)?;
    limits.check_period(runs.iter().map(Vec::len).sum::<usize>().max(1))?;
    Ok(TypedList { entries: runs.concat(), starts_with_a0: separators.starts_with(";,") })
}

/// Reads one entry, `repeat(entry, count)` or `repeat([entries], count)`, and returns the entries
/// that it stands for.
fn entry_or_run(parser: &mut Parser) -> Result<Vec<TypedPolynomial>> {
    match parser.tokens {
        [name, rest @ ..] if name.name() == Some("repeat") && starts_with_list(rest) => {
            parser.tokens = rest;
            parser.nested(repeat)
        }
        tokens if is_run_in_other_notation(tokens) => Err(parser.error(
            "this looks like a run, but would be read as one product; write a run as repeat(1,20) or \
             repeat([1,2],3)",
        )),
        _ => Ok(vec![parser.polynomial()?]),
    }
}

/// Whether `tokens` start with brackets that have a comma or a semicolon directly inside them.
fn starts_with_list(tokens: &[Token]) -> bool {
    group(tokens).is_some_and(|brackets| brackets.has_separator)
}

/// Reads the bracket after the word `repeat`, and returns the entries of the run.
fn repeat(parser: &mut Parser) -> Result<Vec<TypedPolynomial>> {
    let call_end = parser.eat("([{").map(closing).unwrap_or_default();
    let list_end =
        if starts_with_list(parser.tokens) { parser.eat("([{").map(closing) } else { None };
    let mut unit = entry_or_run(parser)?;
    while list_end.is_some() && parser.eat(",").is_some() {
        unit.extend(entry_or_run(parser)?);
        parser.limits.check_period(unit.len().max(1))?;
    }
    let expected =
        |parser: &Parser| parser.error("expected repeat(ENTRY,COUNT) or repeat([ENTRIES],COUNT)");
    if list_end.is_some_and(|end| parser.eat(end).is_none()) || parser.eat(",").is_none() {
        return Err(expected(parser));
    }
    let not_a_count = parser.error("a count is a whole number, 0 or more");
    let count = parser
        .polynomial()?
        .whole()
        .and_then(|count| count.as_int()?.to_biguint())
        .ok_or(not_a_count)?;
    parser.eat(call_end).ok_or_else(|| expected(parser))?;
    let length = count.to_usize().unwrap_or(usize::MAX).saturating_mul(unit.len());
    parser.limits.check_period(length.max(1))?;
    let unit_size: usize = unit.iter().map(|entry| entry.numerator.size()).sum();
    let repetitions = length / unit.len().max(1);
    let cost = budgets::TERMS_PER_NODE * unit_size * repetitions;
    check("terms", cost as f64, parser.limits.terms, || {
        format!("the run costs as much as {cost} terms")
    })?;
    Ok(unit.iter().cycle().take(length).cloned().collect())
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
