//! Characters to tokens, in the spellings of plain text, programming languages and TeX.

use crate::algebra::formula::Formula;
use crate::error::{Error, Result};
use crate::limits::Limits;
use num_bigint::BigInt;
use std::cell::Cell;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum TokenKind {
    /// A numerator and a power of ten to divide it by.
    Number(BigInt, BigInt),
    Name(String),
    /// One of `+ - * / ^ = , ; . & < >`, a bracket, `‥` for two dots, `√`, `‾` for a bar, `⁄` for `\frac`,
    /// or `⏎` for the end of a row or a rule in LaTeX.
    Symbol(char),
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: TokenKind,
    pub offset: usize,
    /// Whether white space comes before it.
    pub spaced: bool,
}

/// A pair of brackets with all that stands between them.
#[derive(Clone, Copy)]
pub(super) struct Group {
    /// The number of its tokens, with both brackets.
    pub length: usize,
    /// Whether a comma or a semicolon stands in it, outside any inner brackets.
    pub has_separator: bool,
}

/// The group that starts `tokens`. `None` if they start with no bracket, or the matching one does not close it.
pub(super) fn group(tokens: &[Token]) -> Option<Group> {
    let (mut depth, mut has_separator) = (0, false);
    for (index, token) in tokens.iter().enumerate() {
        match token.symbol() {
            Some('(' | '[' | '{') => depth += 1,
            _ if depth == 0 => return None,
            Some(')' | ']' | '}') if depth == 1 => {
                let is_matching = token.is(closing(tokens[0].symbol()?));
                return is_matching.then_some(Group { length: index + 1, has_separator });
            }
            Some(')' | ']' | '}') => depth -= 1,
            Some(',' | ';') => has_separator |= depth == 1,
            _ => {}
        }
    }
    None
}

/// `tokens` cut into whole groups and single tokens. A bracket that is not closed takes all that follows it.
pub(super) fn items(mut tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    std::iter::from_fn(move || {
        let unclosed = if tokens.first()?.is("([{") { tokens.len() } else { 1 };
        tokens.split_off(..group(tokens).map_or(unclosed, |brackets| brackets.length))
    })
}

/// The bracket that closes `open`.
pub(super) fn closing(open: char) -> &'static str {
    match open {
        '(' => ")",
        '[' => "]",
        _ => "}",
    }
}

/// Whether `name` is a letter that TeX writes as a command, such as `lambda` or `ell`.
pub fn is_tex_letter(name: &str) -> bool {
    const VARIANTS: [&str; 5] = ["ell", "varepsilon", "varphi", "varrho", "vartheta"];
    Formula::GREEK.contains(&name) || VARIANTS.contains(&name)
}

impl Token {
    pub fn name(&self) -> Option<&str> {
        if let TokenKind::Name(name) = &self.kind { Some(name) } else { None }
    }

    pub fn number(&self) -> Option<&BigInt> {
        if let TokenKind::Number(value, _) = &self.kind { Some(value) } else { None }
    }

    /// Whether this token is one of `symbols`.
    pub fn is(&self, symbols: &str) -> bool {
        self.symbol().is_some_and(|symbol| symbols.contains(symbol))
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
        if first.is_whitespace() || matches!(first, '\u{feff}' | '$' | '~') {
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
        '⟨' | '〈' => symbol('['),
        '⟩' | '〉' => symbol(']'),
        '.' if rest.starts_with("..") => {
            Ok((vec![TokenKind::Symbol('‥')], 2 + usize::from(rest.starts_with("..="))))
        }
        ':' if rest.starts_with(":=") => Ok((vec![TokenKind::Symbol('=')], 2)),
        '+' | '-' | '*' | '/' | '^' | '=' | ',' | ';' | '.' | '&' | '<' | '>' => symbol(first),
        'ℓ' => Ok((vec![TokenKind::Name("ell".into())], first.len_utf8())),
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

/// Whether the TeX command `word` changes only sizes or spaces.
fn is_typography(word: &str) -> bool {
    let is_size =
        ["big", "Big", "bigg", "Bigg"].contains(&word.strip_suffix(['l', 'r']).unwrap_or(word));
    is_size
        || [
            "left",
            "right",
            "quad",
            "qquad",
            "displaystyle",
            "textstyle",
            "allowbreak",
            "nonumber",
            "notag",
        ]
        .contains(&word)
}

/// The tokens of the TeX command that `text` has after a backslash, and the bytes that the command takes.
fn tex_command(text: &str) -> Result<(Vec<TokenKind>, usize)> {
    let symbol = |symbol, word: &str| Ok((vec![TokenKind::Symbol(symbol)], word.len()));
    match leading(text, |c| c.is_ascii_alphabetic()) {
        "" if text.starts_with([',', ';', ':', '!', ' ', '(', ')', '[', ']']) => Ok((vec![], 1)),
        // A row may end with the space to leave after it, as in `\\[2pt]`.
        "" if text.starts_with("\\[") && text.contains(']') => {
            let space = leading(&text[2..], |c| c.is_ascii_alphanumeric() || ".-".contains(c));
            let is_space =
                text[2 + space.len()..].starts_with(']') && space.ends_with(char::is_alphabetic);
            Ok((vec![TokenKind::Symbol('⏎')], if is_space { space.len() + 3 } else { 1 }))
        }
        "" if text.starts_with('\\') => symbol('⏎', "\\"),
        word @ ("cr" | "hline" | "toprule" | "midrule" | "bottomrule") => symbol('⏎', word),
        "" if text.starts_with(['{', '}']) => Ok((vec![], 0)),
        word if is_typography(word) => Ok((vec![], word.len())),
        "dots" | "ldots" | "cdots" | "dotsc" => Err(Error::malformed(DOTS)),
        word @ ("overline" | "bar") => symbol('‾', word),
        word @ ("frac" | "tfrac" | "dfrac") => symbol('⁄', word),
        word @ "sqrt" => symbol('√', word),
        word @ "langle" => symbol('[', word),
        word @ "rangle" => symbol(']', word),
        word @ ("cdot" | "times") => symbol('*', word),
        word if is_tex_letter(word) => name(text).map(|(kind, length)| (vec![kind], length)),
        _ => Err(Error::malformed("this TeX command has no meaning in a number or a polynomial")),
    }
}
