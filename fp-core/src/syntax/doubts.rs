//! Spellings that have a meaning, but may well have been typed for another.

use super::list::without_outer_brackets;
use super::token::{Token, tokens};
use crate::algebra::formula::Formula;
use crate::error::joined;
use crate::limits::Limits;
use num_traits::ToPrimitive;
use std::collections::BTreeSet;

/// A note for each such spelling in `text`, which `is_list` of quotients or else another formula.
/// The names that are `declared` are known to be meant as names.
pub(crate) fn doubts(text: &str, is_list: bool, declared: &[&str], limits: &Limits) -> Vec<String> {
    // What stands before the equals sign of a continued fraction is no quotient.
    let text = text.rsplit_once('=').filter(|_| is_list).map_or(text, |sides| sides.1);
    let tokens = tokens(text, limits).unwrap_or_default();
    let entries =
        without_outer_brackets(&tokens).split(|token| matches!(token.symbol(), Some(',' | ';')));
    let runs = entries.filter(|_| is_list).filter_map(as_run).map(|(entry, count)| {
        format!("an entry is read as one quotient; for {count} times the quotient {entry}, write repeat({entry},{count})")
    });
    let names: BTreeSet<&str> = tokens.iter().filter_map(Token::name).collect();
    let products = names
        .iter()
        .filter(|name| !declared.contains(name) && is_like_a_product(name, &names))
        .map(|name| {
            format!(
                "{name} is read as one variable; for a product, write {}",
                joined(name.chars(), "*")
            )
        });
    let calls = tokens.windows(2).filter(|pair| pair[1].symbol() == Some('(') && is_list).filter_map(|pair| {
        let name = pair[0].name().filter(|name| ["sqrt", "floor", "ceil", "rep"].contains(name))?;
        Some(format!("{name} is read as a variable that multiplies the bracket, since a quotient is a polynomial"))
    });
    let subscripts = text.split([',', ';']).filter(|_| is_list).filter_map(as_subscript_run).map(|(entry, count)| {
        format!("{entry}_{count} is read as the number {entry}{count}; for a run, write repeat({entry},{count})")
    });
    BTreeSet::from_iter(runs.chain(subscripts).chain(products).chain(calls)).into_iter().collect()
}

/// The entry and the count, if `1^20`, `1^{20}`, `1x20`, `1*20` or `[s]*20` could be meant as a run.
fn as_run(entry: &[Token]) -> Option<(String, u32)> {
    const LONGEST: u32 = 500;
    let bare: Vec<&Token> = entry
        .iter()
        .filter(|token| !token.symbol().is_some_and(|own| "()[]{}".contains(own)))
        .collect();
    let has = |bracket| entry.iter().any(|token| token.symbol() == Some(bracket));
    let count = match bare[..] {
        [first, sign, count]
            if first.number().is_some() && matches!(sign.symbol(), Some('^' | '*')) =>
        {
            count.number()?.to_u32()
        }
        [_, sign, count] if has('[') && sign.symbol() == Some('*') => count.number()?.to_u32(),
        [first, last] if first.number().is_some() => last.name()?.strip_prefix('x')?.parse().ok(),
        [_, count] if has('{') => count.number()?.to_u32(),
        _ => None,
    };
    let digit = bare.first()?.number().filter(|value| **value < 10.into()).map(ToString::to_string);
    digit
        .or(bare[0].name().map(Into::into))
        .zip(count.filter(|count| (2..=LONGEST).contains(count)))
}

/// The same for `1_20`, whose underscore sets off no group of three digits.
fn as_subscript_run(entry: &str) -> Option<(u64, u32)> {
    let (entry, count) =
        entry.trim_matches(|c: char| c.is_whitespace() || "()[]{}".contains(c)).split_once('_')?;
    Some((entry.parse().ok()?, count.parse().ok().filter(|_| count.len() != 3)?))
}

/// Two letters, or three of which one is a variable too.
fn is_like_a_product(name: &str, all: &BTreeSet<&str>) -> bool {
    let has_a_variable = (0..name.len()).any(|index| all.contains(&name[index..=index]));
    name.bytes().all(|byte| byte.is_ascii_alphabetic())
        && !Formula::GREEK.contains(&name)
        && (name.len() == 2 || name.len() == 3 && has_a_variable)
}
