//! Characters to tokens, in the spellings of plain text, programming languages and TeX.

use crate::algebra::formula::Formula;
use crate::error::{Error, Result};
use crate::limits::Limits;
use num_bigint::BigInt;
use std::cell::Cell;

/// What a token is, once the different spellings of one thing have been made the same.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum TokenKind {
    /// A number without a sign, whose value is `numerator / scale`. The scale is a power of ten.
    Number { numerator: BigInt, scale: BigInt },
    /// The name of a variable or of a function such as `sqrt`.
    Name(String),
    /// An operator or a punctuation mark: one of `+ - * / ^ = , ; . & < >`, a bracket, `‥` for two
    /// dots, `…` for more, `±`, `∓`, `√`, `‾` for a bar, `⁄` for `\frac`, or `⏎` for the end of a row or a rule in LaTeX.
    Symbol(char),
}

/// A number, a name or a symbol, with its place in the text.
#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: TokenKind,
    /// The byte offset in the text at which the token starts.
    pub offset: usize,
    /// The byte offset in the text just after the token.
    pub end: usize,
    /// Whether white space comes before the token.
    pub spaced: bool,
}

/// A pair of brackets with all that stands between them.
#[derive(Clone, Copy)]
pub(super) struct Group {
    /// The number of tokens in the group, with both brackets.
    pub length: usize,
    /// Whether a comma or a semicolon stands in the group, outside any inner brackets.
    pub has_separator: bool,
}

/// Returns the bracketed group that starts `tokens`. Returns `None` if they do not start with a
/// bracket, or if that bracket is not closed by one of its own kind.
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

/// Cuts `tokens` into items, each a whole bracketed group or a single token outside any group. A
/// bracket that is not closed makes one item with all that follows it.
pub(super) fn items(mut tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    std::iter::from_fn(move || {
        let length_if_no_group = if tokens.first()?.is("([{") { tokens.len() } else { 1 };
        tokens.split_off(..group(tokens).map_or(length_if_no_group, |brackets| brackets.length))
    })
}

/// Returns the bracket that closes `open`.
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
    /// Returns the name, or `None` if this token is not a name.
    pub fn name(&self) -> Option<&str> {
        if let TokenKind::Name(name) = &self.kind { Some(name) } else { None }
    }

    /// Returns the numerator of a number, which ignores a decimal point: `2.5` gives 25. Returns
    /// `None` if this token is not a number.
    pub fn number(&self) -> Option<&BigInt> {
        if let TokenKind::Number { numerator, .. } = &self.kind { Some(numerator) } else { None }
    }

    /// Whether this token is one of `symbols`.
    pub fn is(&self, symbols: &str) -> bool {
        self.symbol().is_some_and(|symbol| symbols.contains(symbol))
    }

    /// Whether this token is a square root sign, in any spelling.
    pub fn is_root(&self) -> bool {
        self.is("√") || matches!(self.name(), Some("sqrt" | "Sqrt"))
    }

    /// Returns the symbol, or `None` if this token is a number or a name.
    pub fn symbol(&self) -> Option<char> {
        if let TokenKind::Symbol(symbol) = self.kind { Some(symbol) } else { None }
    }
}

/// The bound on the size of the numbers in one text, and how much of it they have used.
struct Budget<'a> {
    limits: &'a Limits,
    /// The total bits of the numbers that have been read so far.
    spent_bits: Cell<f64>,
}

/// The superscript digits, in order from 0 to 9.
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
/// The most characters that a name may have.
const LONGEST_NAME: usize = 32;

/// The error message for a number in a spreadsheet's scientific notation, such as `1.23457E+17`.
pub(super) const ROUNDED: &str = "this is how a spreadsheet shows a number that it has rounded, \
    so digits may be lost; write every digit (format the column as text), or write 1e17 or 10^17 \
    for an exact power";

/// Cuts `text` into tokens. Fails, pointing at the place, on a spelling that has no meaning here or
/// a number that passes the limit on digits.
pub(super) fn tokens(text: &str, limits: &Limits) -> Result<Vec<Token>> {
    let (mut tokens, mut offset, mut spaced) = (Vec::new(), 0, false);
    let budget = Budget { limits, spent_bits: Cell::new(0.0) };
    while let Some(first) = text[offset..].chars().next() {
        let rest = &text[offset..];
        if first.is_whitespace() || matches!(first, '\u{feff}' | '$' | '~') {
            spaced = true;
            offset += first.len_utf8();
            continue;
        }
        let Scanned { kinds, length } =
            scan(rest, first, &budget).map_err(|error| error.pointing_at(text, offset))?;
        tokens.extend(kinds.into_iter().map(|kind| Token {
            kind,
            offset,
            end: offset + length,
            spaced,
        }));
        spaced = false;
        offset += length;
    }
    Ok(tokens)
}

/// The tokens that one spelling stands for. There are two for `²`, and none for TeX's `\,`.
struct Scanned {
    kinds: Vec<TokenKind>,
    /// The number of bytes that the spelling takes in the text.
    length: usize,
}

impl Scanned {
    /// A spelling of `length` bytes that stands for one token.
    fn token(kind: TokenKind, length: usize) -> Self {
        Self { kinds: vec![kind], length }
    }

    /// A spelling of `length` bytes that stands for one symbol.
    fn symbol(symbol: char, length: usize) -> Self {
        Self::token(TokenKind::Symbol(symbol), length)
    }

    /// A spelling of `length` bytes that stands for no token.
    fn skipped(length: usize) -> Self {
        Self { kinds: Vec::new(), length }
    }
}

/// Reads the spelling at the start of `rest`, whose first character is `first`.
fn scan(rest: &str, first: char, budget: &Budget) -> Result<Scanned> {
    let symbol = |symbol| Ok(Scanned::symbol(symbol, first.len_utf8()));
    match first {
        '*' if rest.starts_with("**") => Ok(Scanned::symbol('^', 2)),
        '.' if rest.starts_with("...") => {
            Ok(Scanned::symbol('…', leading(rest, |c| c == '.').len()))
        }
        '…' | '⋯' => symbol('…'),
        '±' | '∓' => symbol(first),
        'ℚ' => Ok(Scanned::token(TokenKind::Name("Q".into()), first.len_utf8())),
        '√' => symbol(first),
        '⟨' | '〈' => symbol('['),
        '⟩' | '〉' => symbol(']'),
        '.' if rest.starts_with("..") => {
            Ok(Scanned::symbol('‥', if rest.starts_with("..=") { 3 } else { 2 }))
        }
        ':' | '=' if rest[1..].starts_with('=') => Ok(Scanned::symbol('=', 2)),
        '+' | '-' | '*' | '/' | '^' | '=' | ',' | ';' | '.' | '&' | '<' | '>' => symbol(first),
        'ℓ' => Ok(Scanned::token(TokenKind::Name("ell".into()), first.len_utf8())),
        '(' | ')' | '[' | ']' | '{' | '}' => symbol(first),
        '−' | '–' => symbol('-'),
        '×' | '·' | '⋅' => symbol('*'),
        '0'..='9' => scan_number(rest, budget),
        'a'..='z' | 'A'..='Z' => scan_name(rest),
        '\\' => {
            let command = scan_tex_command(&rest[1..])?;
            Ok(Scanned { length: 1 + command.length, ..command })
        }
        _ if SUPERSCRIPTS.contains(first) => {
            let raised = leading(rest, |c| SUPERSCRIPTS.contains(c));
            let digit_of = |c| SUPERSCRIPTS.chars().position(|superscript| superscript == c);
            let exponent = crate::error::joined(raised.chars().filter_map(digit_of), "");
            let mut kinds = scan_number(&exponent, budget)?.kinds;
            kinds.insert(0, TokenKind::Symbol('^'));
            Ok(Scanned { kinds, length: raised.len() })
        }
        _ if first.is_alphabetic() => {
            let is_greek = ('Α'..='ϵ').contains(&first);
            let advice = if is_greek { "; spell a Greek letter out, as in lambda" } else { "" };
            Err(Error::malformed(format!("names use ASCII letters, not {first:?}{advice}")))
        }
        _ => Err(Error::malformed(format!("unexpected character {first:?}"))),
    }
}

/// Returns the longest prefix of `text` whose characters all satisfy `keep`.
fn leading(text: &str, keep: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !keep(c)).unwrap_or(text.len())]
}

fn leading_digits(text: &str) -> &str {
    leading(text, |c| c.is_ascii_digit())
}

/// Reads the number at the start of `text`, such as `1_000`, `2.5` or `1e6`, and charges its size
/// to the `budget` before computing it.
fn scan_number(text: &str, budget: &Budget) -> Result<Scanned> {
    let whole = leading(text, |c| c.is_ascii_digit() || c == '_');
    let decimals = text[whole.len()..].strip_prefix('.').map_or("", leading_digits);
    let mut length = whole.len() + if decimals.is_empty() { 0 } else { 1 + decimals.len() };
    let mut exponent = "";
    if let Some(after) = text[length..].strip_prefix(['e', 'E']) {
        // `2e+1` is a polynomial in e, but nobody writes one as `1e+6`, `2e+06`, `2E+6` or `2.5e+6`.
        let signed_exponent = after.strip_prefix('+').map_or("", leading_digits);
        let looks_scientific = signed_exponent.len() > 1
            || whole == "1"
            || text[length..].starts_with('E')
            || !decimals.is_empty();
        if !signed_exponent.is_empty() && looks_scientific {
            return Err(Error::malformed(ROUNDED));
        }
        exponent = leading_digits(after);
        length += if exponent.is_empty() { 0 } else { 1 + exponent.len() };
    }
    let zeros: f64 = exponent.parse().unwrap_or(0.0);
    let mantissa = whole.replace('_', "") + decimals;
    let bits = (mantissa.len() as f64 + zeros) * std::f64::consts::LOG2_10;
    budget.limits.spend_bits("the number", bits, &budget.spent_bits)?;
    let ten_to = |power: u32| BigInt::from(10).pow(power);
    let zeros =
        u32::try_from(zeros as u64).map_err(|_| Error::malformed("the exponent is too large"))?;
    let numerator = decimal(mantissa.as_bytes()) * ten_to(zeros);
    let scale = ten_to(decimals.len() as u32);
    Ok(Scanned::token(TokenKind::Number { numerator, scale }, length))
}

/// Returns the value of ASCII decimal `digits`. Long numbers are read by halves, since num-bigint
/// reads in quadratic time.
fn decimal(digits: &[u8]) -> BigInt {
    if digits.len() <= 4000 {
        return BigInt::parse_bytes(digits, 10).expect("the scanner passes only digits");
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    decimal(high) * BigInt::from(10).pow(low.len() as u32) + decimal(low)
}

/// Reads the name at the start of `text`. A TeX subscript loses its braces, so `t_{12}` is `t_12`.
fn scan_name(text: &str) -> Result<Scanned> {
    let mut name = leading(text, |c| c.is_ascii_alphanumeric() || c == '_').to_owned();
    let mut length = name.len();
    if name.ends_with('_')
        && let Some(after) = text[length..].strip_prefix('{')
    {
        let subscript = leading(after, |c| c.is_ascii_alphanumeric());
        if after[subscript.len()..].starts_with('}') {
            name += subscript;
            length += subscript.len() + 2;
        }
    }
    if name.len() > LONGEST_NAME {
        return Err(Error::malformed(format!("a name has at most {LONGEST_NAME} characters")));
    }
    Ok(Scanned::token(TokenKind::Name(name), length))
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

/// Reads the TeX command at the start of `text`, which is what follows a backslash. The length in
/// the result does not count that backslash.
fn scan_tex_command(text: &str) -> Result<Scanned> {
    let symbol = |symbol, word: &str| Ok(Scanned::symbol(symbol, word.len()));
    let unknown =
        || Error::malformed("this TeX command has no meaning in a number or a polynomial");
    match leading(text, |c| c.is_ascii_alphabetic()) {
        "" if text.starts_with([',', ';', ':', '!', ' ', '(', ')', '[', ']']) => {
            Ok(Scanned::skipped(1))
        }
        // A row may end with the space to leave after it, as in `\\[2pt]`.
        "" if text.starts_with("\\[") && text.contains(']') => {
            let space = leading(&text[2..], |c| c.is_ascii_alphanumeric() || ".-".contains(c));
            let is_space =
                text[2 + space.len()..].starts_with(']') && space.ends_with(char::is_alphabetic);
            Ok(Scanned::symbol('⏎', if is_space { space.len() + 3 } else { 1 }))
        }
        "" if text.starts_with('\\') => symbol('⏎', "\\"),
        word @ ("cr" | "hline" | "toprule" | "midrule" | "bottomrule") => symbol('⏎', word),
        // Only the backslash is skipped, so the brace is read next as a bracket.
        "" if text.starts_with(['{', '}']) => Ok(Scanned::skipped(0)),
        word if is_typography(word) => Ok(Scanned::skipped(word.len())),
        word @ ("dots" | "ldots" | "cdots" | "dotsc") => symbol('…', word),
        word @ "pm" => symbol('±', word),
        word @ "mp" => symbol('∓', word),
        word @ ("mathbb" | "mathbf" | "Bbb") => {
            let mut spellings = ["{Q}", " Q"].into_iter();
            let rationals = spellings.find(|letter| text[word.len()..].starts_with(letter));
            let length = word.len() + rationals.ok_or_else(unknown)?.len();
            Ok(Scanned::token(TokenKind::Name("Q".into()), length))
        }
        word @ ("overline" | "bar") => symbol('‾', word),
        word @ ("frac" | "tfrac" | "dfrac") => symbol('⁄', word),
        "sqrt" if text.starts_with("sqrt[2]") => symbol('√', "sqrt[2]"),
        word @ "sqrt" if text[word.len()..].trim_start().starts_with('[') => {
            Err(Error::malformed(r"only square roots are read, as in \sqrt{13}"))
        }
        word @ "sqrt" => symbol('√', word),
        word @ ("langle" | "lbrack") => symbol('[', word),
        word @ ("rangle" | "rbrack") => symbol(']', word),
        word @ ("label" | "tag") if text[word.len()..].starts_with('{') && text.contains('}') => {
            Ok(Scanned::skipped(leading(text, |c| c != '}').len() + 1))
        }
        word @ ("cdot" | "times") => symbol('*', word),
        word if is_tex_letter(word) => scan_name(text),
        _ => Err(unknown()),
    }
}
