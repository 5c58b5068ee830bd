//! Spellings that have a meaning, but may well have been typed for another.

use super::equation::sides;
use super::fraction::{is_period_word, position_of_fraction};
use super::list::without_outer_brackets;
use super::parser::Text;
use super::token::{Token, group, is_tex_letter, items};
use crate::error::joined;
use crate::limits::Limits;
use num_traits::ToPrimitive;
use std::collections::BTreeSet;

/// What a typed text is meant to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TextKind {
    /// A list of quotients, such as `1,2,1`.
    Quotients,
    /// A whole continued fraction, such as `[n; n, 2n]`.
    Fraction,
    /// A polynomial, perhaps under a root.
    Polynomial,
    /// A list of assignments, such as `a=s, b=0`.
    Assignments,
}

/// Returns a note for each doubtful spelling in `text`. The names that are `declared` are known to
/// be meant as names.
///
/// A text that cannot be read has no notes, since its own parser reports the error.
pub(crate) fn doubts(
    text: &str,
    kind: TextKind,
    declared: &[&str],
    limits: &Limits,
) -> Vec<String> {
    let Ok(typed) = Text::new(text, limits) else { return Vec::new() };
    // The other side of an equation is a name, or is checked.
    let tokens = match (kind, sides(&typed)) {
        (TextKind::Assignments, _) => typed.tokens,
        (TextKind::Polynomial, Ok(mut sides)) => sides.remove(sides.len() - 1).tokens,
        (_, Ok(mut sides)) => sides.remove(position_of_fraction(&sides)).tokens,
        (_, Err(_)) => return Vec::new(),
    };
    let names: BTreeSet<&str> = tokens.iter().filter_map(Token::name).collect();
    // In an assignment, t2 is more likely a variable of the class than a square.
    let is_known = |name: &str| {
        declared.contains(&name) || kind == TextKind::Assignments && name.starts_with('t')
    };
    let mut notes = BTreeSet::new();
    let has_run = tokens.windows(2).any(|pair| pair[0].name() == Some("run") && pair[1].is("([{"));
    for name in names.iter().filter(|&&name| !(has_run && name == "run")) {
        if !declared.contains(name) && is_like_a_product(name, &names) {
            let product = joined(name.chars(), "*");
            notes.insert(format!("{name} is read as one variable; for a product, write {product}"));
        }
        if let Some(power) =
            as_power(name).filter(|_| !is_known(name) && !is_in_a_series(name, &names))
        {
            notes.insert(format!("{name} is read as one variable; for a power, write {power}"));
        }
    }
    for name in calls(&tokens, kind == TextKind::Polynomial).filter(|name| !declared.contains(name))
    {
        notes.insert(format!(
            "{name} is read as a variable that multiplies the bracket, since only polynomials are read"
        ));
    }
    if matches!(kind, TextKind::Quotients | TextKind::Fraction) {
        let entries = without_outer_brackets(&tokens).split(|token| token.is(",;"));
        notes.extend(entries.filter_map(as_run).map(|Run { entry, count }| {
            format!("an entry is read as one quotient; for {count} times the quotient {entry}, write repeat({entry},{count})")
        }));
        notes.extend(text.split([',', ';']).filter_map(as_subscript_run).map(|Run { entry, count }| {
            format!("{entry}_{count} is read as the number {entry}{count}; for a run, write repeat({entry},{count})")
        }));
    }
    if kind == TextKind::Fraction && may_end_in_a_period(without_outer_brackets(&tokens)) {
        notes.insert("the brackets around the last term are read as arithmetic, and all terms after a0 as the period".into());
    }
    notes.into_iter().collect()
}

/// Yields each name among `tokens` that looks like a function with its argument: a word or the letter of a
/// well-known sequence before a bracket, as in `floor(n/2)` and `F(2n+1)`, or any name before a bracket around a
/// single token, as in `a(n)`. `sqrt` is left out if it is `read_as_root`.
fn calls(tokens: &[Token], read_as_root: bool) -> impl Iterator<Item = &str> {
    let opens = |at: usize| tokens.get(at).is_some_and(|next| next.is("([") && !next.spaced);
    // A name that also stands without a bracket is a variable, as A is in A(n + 1) + A.
    let stands_alone =
        move |name| (0..tokens.len()).any(|at| tokens[at].name() == Some(name) && !opens(at + 1));
    (0..tokens.len()).filter(move |at| opens(at + 1)).filter_map(move |at| {
        let name = tokens[at].name().filter(|_| !(read_as_root && tokens[at].is_root()))?;
        let is_word = name.len() > 2 && name.bytes().all(|byte| byte.is_ascii_alphabetic());
        let has_one_token = group(&tokens[at + 1..]).is_some_and(|bracket| bracket.length == 3);
        let is_like_a_function = is_word && !is_tex_letter(name)
            || matches!(name, "F" | "L" | "U" | "V" | "T")
            || has_one_token;
        let is_read = matches!(name, "repeat" | "run") || is_period_word(&tokens[at]);
        (is_like_a_function && !is_read && !stands_alone(name)).then_some(name)
    })
}

/// Returns the first name that `text` seems to call as a function, among those that are not `declared`.
#[cfg(feature = "numbers")]
pub(crate) fn called_function(text: &str, declared: &[&str], limits: &Limits) -> Option<String> {
    let tokens = Text::new(text, limits).ok()?.tokens;
    calls(&tokens, true).find(|name| !declared.contains(name)).map(String::from)
}

/// A quotient and the number of times that it is repeated.
struct Run {
    entry: String,
    count: u32,
}

/// Returns the run that an entry such as `1^20`, `1^{20}`, `1x20`, `1*20` or `[s]*20` could stand
/// for, or `None` if the entry does not look like a run.
fn as_run(entry: &[Token]) -> Option<Run> {
    /// The largest number that is taken for the count of a run.
    const LONGEST: u32 = 500;
    let unbracketed: Vec<&Token> = entry.iter().filter(|token| !token.is("()[]{}‾")).collect();
    let has = |bracket| entry.iter().any(|token| token.is(bracket));
    let count = match unbracketed[..] {
        [first, sign, count] if first.number().is_some() && sign.is("^*") => {
            count.number()?.to_u32()
        }
        [_, sign, count] if has("[") && sign.is("*") => count.number()?.to_u32(),
        [first, last] if first.number().is_some() => last.name()?.strip_prefix('x')?.parse().ok(),
        [_, count] if has("{") => count.number()?.to_u32(),
        _ => None,
    };
    let digit =
        unbracketed.first()?.number().filter(|value| **value < 10.into()).map(ToString::to_string);
    let entry = digit.or(unbracketed[0].name().map(Into::into))?;
    let count = count.filter(|count| (2..=LONGEST).contains(count))?;
    Some(Run { entry, count })
}

/// Returns the run that an entry such as `1_20` could stand for. Returns `None` for any other
/// shape, and if the underscore sets off a group of three digits, as in `1_000`.
fn as_subscript_run(text: &str) -> Option<Run> {
    let (entry, count) =
        text.trim_matches(|c: char| c.is_whitespace() || "()[]{}".contains(c)).split_once('_')?;
    let entry = entry.parse::<u64>().ok()?.to_string();
    Some(Run { entry, count: count.parse().ok().filter(|_| count.len() != 3)? })
}

/// Whether only the last of three or more terms is in round brackets, as in `n; 1, (2n)`.
fn may_end_in_a_period(terms: &[Token]) -> bool {
    let items = Vec::from_iter(items(terms));
    let terms = Vec::from_iter(items.split(|item| item[0].is(",;")));
    let is_bracketed = |term: &[&[Token]]| matches!(term, [only] if only[0].is("("));
    matches!(terms[..], [_, .., before, last] if is_bracketed(last) && !is_bracketed(before))
}

/// Whether `name` looks like a product of variables: it has two letters, or three of which one is
/// among the `names` in the text. A TeX letter such as `mu` does not.
fn is_like_a_product(name: &str, names: &BTreeSet<&str>) -> bool {
    let has_a_variable = (0..name.len()).any(|index| names.contains(&name[index..=index]));
    name.bytes().all(|byte| byte.is_ascii_alphabetic())
        && !is_tex_letter(name)
        && (name.len() == 2 || name.len() == 3 && has_a_variable)
}

/// A character of a name that is not a digit, with the digits that follow it.
struct LetterWithDigits<'a> {
    letter: &'a str,
    digits: &'a str,
}

/// Cuts `name` before each character that is not a digit, so that `a2b` gives `a2` and `b`.
fn letters_with_digits(name: &str) -> impl Iterator<Item = LetterWithDigits<'_>> {
    let starts = name.match_indices(|c: char| !c.is_ascii_digit());
    starts.map(|(offset, letter)| {
        let after = &name[offset + 1..];
        let digits = after.split(|c: char| !c.is_ascii_digit()).next().unwrap_or_default();
        LetterWithDigits { letter, digits }
    })
}

/// Returns the product of powers that `name` would be if its exponents were flattened in copying
/// from a PDF: `a^2*b` for `a2b`. Returns `None` if the name does not look like one.
fn as_power(name: &str) -> Option<String> {
    let factors = Vec::from_iter(letters_with_digits(name));
    let is_exponent = |digits: &str| !digits.starts_with('0') && digits != "1" && digits.len() <= 2;
    let plain_letters = factors.iter().filter(|factor| factor.digits.is_empty()).count();
    let is_power = !name.contains('_')
        && plain_letters <= 1
        && plain_letters < factors.len()
        && factors.iter().all(|factor| is_exponent(factor.digits));
    let factor = |LetterWithDigits { letter, digits }: &LetterWithDigits| {
        format!("{letter}{}{digits}", if digits.is_empty() { "" } else { "^" })
    };
    is_power.then(|| joined(factors.iter().map(factor), "*"))
}

/// Whether one of the `names` in the text has the letters of `name` with the index 0 or 1, as t1
/// stands beside t2.
fn is_in_a_series(name: &str, names: &BTreeSet<&str>) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    ["0", "1"].iter().any(|index| names.contains(format!("{stem}{index}").as_str()))
}

/// Whether `name` is one of `variables`, or could be a product of their powers that lost its operators.
pub(super) fn may_be_formula(name: &str, variables: &[&str]) -> bool {
    variables.contains(&name)
        || letters_with_digits(name).all(|factor| variables.contains(&factor.letter))
}
