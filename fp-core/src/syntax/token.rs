//! Characters to tokens, in the spellings of plain text, programming languages and TeX.

use crate::error::{Error, Result};
use crate::limits::Limits;
use num_bigint::BigInt;
use std::cell::Cell;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum TokenKind {
    /// A numerator and a power of ten to divide it by.
    Number(BigInt, BigInt),
    Name(String),
    /// One of `+ - * / ^ = , ;`, a bracket, `‥` for two dots, `√`, `‾` for a bar or `⁄` for `\frac`.
    Symbol(char),
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: TokenKind,
    pub offset: usize,
    /// Whether white space comes before it.
    pub spaced: bool,
}

/// How many of `tokens` the bracket takes that opens them, and whether a comma stands directly in it.
pub(super) fn group(tokens: &[Token]) -> Option<(usize, bool)> {
    let (mut depth, mut has_comma) = (0, false);
    for (index, token) in tokens.iter().enumerate() {
        match token.symbol() {
            Some('(' | '[' | '{') => depth += 1,
            _ if depth == 0 => return None,
            Some(')' | ']' | '}') if depth == 1 => return Some((index + 1, has_comma)),
            Some(')' | ']' | '}') => depth -= 1,
            Some(',' | ';') => has_comma |= depth == 1,
            _ => {}
        }
    }
    None
}

impl Token {
    pub fn name(&self) -> Option<&str> {
        if let TokenKind::Name(name) = &self.kind { Some(name) } else { None }
    }

    pub fn number(&self) -> Option<&BigInt> {
        if let TokenKind::Number(value, _) = &self.kind { Some(value) } else { None }
    }

    pub fn symbol(&self) -> Option<char> {
        if let TokenKind::Symbol(symbol) = self.kind { Some(symbol) } else { None }
    }
}

/// The limits, and the bits of the numbers so far.
type Budget<'a> = (&'a Limits, &'a Cell<f64>);

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const LONGEST_NAME: usize = 32;

const DOTS: &str = "dots do not say how many entries they stand for; write a run as repeat(1,20) or \
    repeat([1,2],3), and a period just once";

pub(super) const ROUNDED: &str = "this is how a spreadsheet shows a number that it has rounded, \
    so digits may be lost; write every digit (format the column as text), or write 1e17 or 10^17 \
    for an exact power";

pub(super) fn tokens(text: &str, limits: &Limits) -> Result<Vec<Token>> {
    let (mut tokens, mut offset, mut spaced) = (Vec::new(), 0, false);
    let total_bits = Cell::new(0.0);
    while let Some(first) = text[offset..].chars().next() {
        let rest = &text[offset..];
        if first.is_whitespace() || matches!(first, '\u{feff}' | '$') {
            spaced = true;
            offset += first.len_utf8();
            continue;
        }
        let (kinds, length) =
            scan(rest, first, (limits, &total_bits)).map_err(|e| e.pointing_at(text, offset))?;
        tokens.extend(kinds.into_iter().map(|kind| Token { kind, offset, spaced }));
        spaced = false;
        offset += length;
    }
    Ok(tokens)
}

/// The tokens at the start of `rest`, and the bytes they take.
fn scan(rest: &str, first: char, budget: Budget) -> Result<(Vec<TokenKind>, usize)> {
    let symbol = |symbol| Ok((vec![TokenKind::Symbol(symbol)], first.len_utf8()));
    match first {
        '*' if rest.starts_with("**") => Ok((vec![TokenKind::Symbol('^')], 2)),
        _ if rest.starts_with("...") || matches!(first, '…' | '⋯') => {
            Err(Error::malformed(DOTS))
        }
        '√' => symbol(first),
        '⟨' => symbol('['),
        '⟩' => symbol(']'),
        '.' if rest.starts_with("..") => {
            Ok((vec![TokenKind::Symbol('‥')], 2 + usize::from(rest.starts_with("..="))))
        }
        '+' | '-' | '*' | '/' | '^' | '=' | ',' | ';' => symbol(first),
        '(' | ')' | '[' | ']' | '{' | '}' => symbol(first),
        '−' | '–' => symbol('-'),
        '×' | '·' | '⋅' => symbol('*'),
        '0'..='9' => number(rest, budget).map(|(kind, length)| (vec![kind], length)),
        'a'..='z' | 'A'..='Z' => name(rest).map(|(kind, length)| (vec![kind], length)),
        '\\' => tex_command(&rest[1..]).map(|(kinds, length)| (kinds, length + 1)),
        _ if SUPERSCRIPTS.contains(first) => {
            let raised = leading(rest, |c| SUPERSCRIPTS.contains(c));
            let digits = raised.chars().filter_map(|c| SUPERSCRIPTS.chars().position(|s| s == c));
            let (exponent, _) = number(&crate::error::joined(digits, ""), budget)?;
            Ok((vec![TokenKind::Symbol('^'), exponent], raised.len()))
        }
        _ if first.is_alphabetic() => Err(Error::malformed(format!(
            "names use ASCII letters, not {first:?}; spell a Greek letter out, as in lambda"
        ))),
        _ => Err(Error::malformed(format!("unexpected character {first:?}"))),
    }
}

fn leading(text: &str, keep: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !keep(c)).unwrap_or(text.len())]
}

fn digits(text: &str) -> &str {
    leading(text, |c| c.is_ascii_digit())
}

fn number(text: &str, (limits, total_bits): Budget) -> Result<(TokenKind, usize)> {
    let whole = leading(text, |c| c.is_ascii_digit() || c == '_');
    let decimals = text[whole.len()..].strip_prefix('.').map_or("", digits);
    let mut length = whole.len() + if decimals.is_empty() { 0 } else { 1 + decimals.len() };
    let mut exponent = "";
    if let Some(after) = text[length..].strip_prefix(['e', 'E']) {
        // `2e+1` is a polynomial in e, but nobody writes one as `1e+6`, `2e+06`, `2E+6` or `2.5e+6`.
        let signed = after.strip_prefix('+').map_or("", digits);
        let is_odd = signed.len() > 1
            || whole == "1"
            || text[length..].starts_with('E')
            || !decimals.is_empty();
        if !signed.is_empty() && is_odd {
            return Err(Error::malformed(ROUNDED));
        }
        exponent = digits(after);
        length += if exponent.is_empty() { 0 } else { 1 + exponent.len() };
    }
    let zeros: f64 = exponent.parse().unwrap_or(0.0);
    let mantissa = whole.replace('_', "") + decimals;
    limits.spend_bits(
        "the number",
        (mantissa.len() as f64 + zeros) * std::f64::consts::LOG2_10,
        total_bits,
    )?;
    let ten_to = |power: u32| BigInt::from(10).pow(power);
    let zeros =
        u32::try_from(zeros as u64).map_err(|_| Error::malformed("the exponent is too large"))?;
    let numerator = decimal(mantissa.as_bytes()) * ten_to(zeros);
    Ok((TokenKind::Number(numerator, ten_to(decimals.len() as u32)), length))
}

/// Long numbers are read by halves, since num-bigint reads in quadratic time.
fn decimal(digits: &[u8]) -> BigInt {
    if digits.len() <= 4000 {
        return BigInt::parse_bytes(digits, 10).expect("the scanner passes only digits");
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    decimal(high) * BigInt::from(10).pow(low.len() as u32) + decimal(low)
}

fn name(text: &str) -> Result<(TokenKind, usize)> {
    let mut name = leading(text, |c| c.is_ascii_alphanumeric() || c == '_').to_owned();
    let mut length = name.len();
    if let (true, Some(after)) = (name.ends_with('_'), text[length..].strip_prefix('{')) {
        let subscript = leading(after, |c| c.is_ascii_alphanumeric());
        if after[subscript.len()..].starts_with('}') {
            name += subscript;
            length += subscript.len() + 2;
        }
    }
    if name.len() > LONGEST_NAME {
        return Err(Error::malformed(format!("a name has at most {LONGEST_NAME} characters")));
    }
    Ok((TokenKind::Name(name), length))
}

/// What follows a backslash.
fn tex_command(text: &str) -> Result<(Vec<TokenKind>, usize)> {
    let symbol = |symbol, word: &str| Ok((vec![TokenKind::Symbol(symbol)], word.len()));
    match leading(text, |c| c.is_ascii_alphabetic()) {
        "" if text.starts_with([',', ';', ':', '!', ' ']) => Ok((vec![], 1)),
        "" if text.starts_with(['{', '}']) => Ok((vec![], 0)),
        word @ ("left" | "right" | "quad" | "big" | "bigl" | "bigr") => Ok((vec![], word.len())),
        "dots" | "ldots" | "cdots" | "dotsc" => Err(Error::malformed(DOTS)),
        word @ ("overline" | "bar") => symbol('‾', word),
        word @ ("frac" | "tfrac" | "dfrac") => symbol('⁄', word),
        word @ "sqrt" => symbol('√', word),
        word @ "langle" => symbol('[', word),
        word @ "rangle" => symbol(']', word),
        word @ ("cdot" | "times") => symbol('*', word),
        word if crate::Formula::GREEK.contains(&word) => name(text).map(|(k, n)| (vec![k], n)),
        _ => Err(Error::malformed("this TeX command has no meaning in a number or a polynomial")),
    }
}
