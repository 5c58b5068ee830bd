//! Tokens to one expression, by recursive descent.
//!
//! ```text
//! sum     = product {("+" | "-") product}
//! product = signed {"*" signed | "/" signed | power}
//! signed  = {"+" | "-"} power
//! power   = atom ["^" signed]
//! atom    = number | name | "(" sum ")" | "\frac" atom atom | "sqrt" atom
//! ```

use super::token::{self, Token, TokenKind, closing, group};
use super::tree::{Expr, ExprKind, Span};
use crate::error::{Error, Result};
use crate::limits::Limits;
use std::sync::Arc;

/// The error message for an ellipsis, as in `1,1,...,1`.
const DOTS: &str = "dots do not say how many entries they stand for; write a run as repeat(1,20) or \
    repeat([1,2],3)";

/// A typed text, cut into tokens.
pub(super) struct Text<'a> {
    pub text: Arc<str>,
    pub tokens: Vec<Token>,
    pub limits: &'a Limits,
}

impl<'a> Text<'a> {
    /// Cuts `text` into tokens. Fails on a spelling that has no meaning, or a number past the
    /// `limits`.
    pub fn new(text: &str, limits: &'a Limits) -> Result<Self> {
        Ok(Self { tokens: token::tokens(text, limits)?, text: text.into(), limits })
    }

    /// Returns the span of `tokens`, which is the end of the text if there are none.
    pub fn span(&self, tokens: &[Token]) -> Span {
        let start = tokens.first().map_or(self.text.len(), |first| first.offset);
        Span::new(&self.text, start..tokens.last().map_or(start, |last| last.end))
    }

    /// Returns the error for malformed input at the first of `tokens`.
    pub fn error(&self, tokens: &[Token], message: &str) -> Error {
        self.span(tokens).error(message)
    }

    /// Returns a parser of `tokens`, which are part of this text.
    pub fn parser<'b>(&'b self, tokens: &'b [Token]) -> Parser<'b> {
        Parser { text: self, tokens, depth: 0, spaces_separate: false, reads_roots: false }
    }
}

/// Reads `text` as one expression without a variable, as in `10^6 + 1`.
pub(crate) fn number(text: &str, limits: &Limits) -> Result<Expr> {
    let typed = Text::new(text, limits)?;
    if let Some(name) = typed.tokens.iter().find(|token| token.name().is_some()) {
        let rounded = name.offset > 0 && text[name.offset..].starts_with("e+");
        let message = if rounded { token::ROUNDED } else { "expected an integer, found a letter" };
        return Err(Error::malformed(message).pointing_at(text, name.offset));
    }
    let mut parser = typed.parser(&typed.tokens);
    let number = parser.sum()?;
    parser
        .expect_end("expected one integer; write it without spaces or commas, as in 1_000_000")?;
    Ok(number)
}

/// Reads `text` as one expression without a root.
pub(crate) fn expression(text: &str, limits: &Limits) -> Result<Expr> {
    let text = Text::new(text, limits)?;
    let mut parser = text.parser(&text.tokens);
    let expr = parser.sum()?;
    parser.expect_end("expected an operator").map(|()| expr)
}

/// A cursor over tokens, from which expressions are read. The methods `sum`, `product`, `signed`,
/// `power` and `atom` each read the rule of that name in this module's grammar.
pub(super) struct Parser<'a> {
    text: &'a Text<'a>,
    /// The tokens that have not been read yet.
    pub tokens: &'a [Token],
    /// How many brackets and exponents enclose the next token.
    depth: usize,
    /// Whether white space between two operands ends an entry, as in `1 2 1`.
    pub spaces_separate: bool,
    /// Whether `sqrt` is a square root. Otherwise it is the name of a variable.
    pub reads_roots: bool,
}

impl<'a> Parser<'a> {
    /// Returns an error for malformed input that points at the next token.
    pub fn error(&self, message: &str) -> Error {
        // These symbols are read before an expression is, wherever they have a meaning.
        let message = match self.tokens.first().and_then(Token::symbol) {
            Some('…') => DOTS,
            Some('±' | '∓') => "this sign stands for two formulas, and here only one can stand",
            _ => message,
        };
        self.text.error(self.tokens, message)
    }

    /// Returns the expression of this `kind`, which has been read since the tokens `start` were
    /// next.
    pub fn node(&self, start: &[Token], kind: ExprKind) -> Expr {
        Expr { kind, span: self.text.span(&start[..start.len() - self.tokens.len()]) }
    }

    /// Takes and returns the next token if it is one of `symbols`. Otherwise returns `None` and
    /// takes nothing.
    pub fn eat(&mut self, symbols: &str) -> Option<char> {
        let symbol = self.tokens.first()?.symbol().filter(|&symbol| symbols.contains(symbol))?;
        self.tokens = &self.tokens[1..];
        Some(symbol)
    }

    /// Takes and returns the next token, and fails if the token is not a name.
    pub fn name(&mut self) -> Result<String> {
        let Some((Token { kind: TokenKind::Name(name), .. }, rest)) = self.tokens.split_first()
        else {
            return Err(self.error("expected a name: a letter, then letters, digits or _"));
        };
        self.tokens = rest;
        Ok(name.clone())
    }

    /// Fails with `message` if any token is left.
    pub fn expect_end(&self, message: &str) -> Result<()> {
        if self.tokens.is_empty() { Ok(()) } else { Err(self.error(message)) }
    }

    /// Reads one expression, and leaves the tokens after it. Fails if it is malformed or nested
    /// too deeply.
    pub fn sum(&mut self) -> Result<Expr> {
        let start = self.tokens;
        let mut terms = vec![self.product()?];
        while self.tokens.first().is_some_and(|next| next.is("+-")) && !self.starts_signed_entry() {
            terms.push(self.product()?);
        }
        Ok(if terms.len() == 1 { terms.remove(0) } else { self.node(start, ExprKind::Sum(terms)) })
    }

    /// Whether the next token, a sign, starts a new entry of a list. It does in `1 -2 1`, while in
    /// `1 - 2` and `1-2` it is an operator.
    fn starts_signed_entry(&self) -> bool {
        let hugs_operand =
            matches!(self.tokens, [sign, operand, ..] if sign.spaced && !operand.spaced);
        self.spaces_separate && self.depth == 0 && hugs_operand
    }

    fn product(&mut self) -> Result<Expr> {
        let start = self.tokens;
        let mut factors = vec![self.signed()?];
        loop {
            factors.push(match self.eat("*/") {
                Some('*') => self.signed()?,
                Some(_) => self.divisor(Self::signed)?,
                None if self.factor_follows() => self.power()?,
                None if factors.len() == 1 => return Ok(factors.remove(0)),
                None => return Ok(self.node(start, ExprKind::Product(factors))),
            });
        }
    }

    /// Whether the next token starts a factor with no `*` before it, as in `2s`. A name, a bracket,
    /// a root or `\frac` multiplies what stands before it; a bare number never does.
    fn factor_follows(&self) -> bool {
        self.tokens.first().is_some_and(|next| {
            let is_operand =
                next.name().is_some() || next.is("([{⁄") || self.reads_roots && next.is_root();
            let starts_next_entry = next.spaced && self.spaces_separate && self.depth == 0;
            is_operand && !starts_next_entry
        })
    }

    /// Reads with `parse` what a product is divided by.
    fn divisor(&mut self, parse: fn(&mut Self) -> Result<Expr>) -> Result<Expr> {
        let (start, divisor) = (self.tokens, parse(self)?);
        Ok(self.node(start, ExprKind::Divisor(divisor.into())))
    }

    fn signed(&mut self) -> Result<Expr> {
        let (start, mut is_negative) = (self.tokens, false);
        while let Some(sign) = self.eat("+-") {
            is_negative ^= sign == '-';
        }
        let power = self.power()?;
        Ok(if is_negative { self.node(start, ExprKind::Negated(power.into())) } else { power })
    }

    fn power(&mut self) -> Result<Expr> {
        let (start, base) = (self.tokens, self.atom()?);
        if self.eat("^").is_none() {
            return Ok(base);
        }
        let exponent = self.nested(Self::signed)?;
        Ok(match self.reads_roots && exponent.is_one_half() {
            true => self.node(start, ExprKind::Root(base.into())),
            false => self.node(start, ExprKind::Power([base, exponent].into())),
        })
    }

    /// Runs `parse` one level of nesting deeper. Fails if that passes the limit on nesting.
    pub fn nested<T>(&mut self, parse: fn(&mut Self) -> Result<T>) -> Result<T> {
        self.depth += 1;
        let checked = self.text.limits.check_nesting(self.depth);
        checked.map_err(|error| self.text.span(self.tokens).locate(error))?;
        let value = parse(self);
        self.depth -= 1;
        value
    }

    /// Reads an argument of `\frac`. It must be in braces, since TeX would take only the first
    /// digit of a number that has none.
    fn braced(&mut self) -> Result<Expr> {
        match self.tokens.first().and_then(Token::symbol) {
            Some('{') => self.atom(),
            _ => Err(self.error("expected `{`, as in \\frac{1}{2}")),
        }
    }

    fn atom(&mut self) -> Result<Expr> {
        let start = self.tokens;
        let kind = if self.eat("⁄").is_some() {
            ExprKind::Product(vec![self.nested(Self::braced)?, self.divisor(Self::braced)?])
        } else if let Some(close) = self.eat("([{").map(closing) {
            let inner = self.nested(Self::sum)?;
            if self.eat(close).is_none() {
                return Err(self.error(&format!("expected an operator or `{close}`")));
            }
            ExprKind::Brackets(inner.into())
        } else if self.reads_roots && start.first().is_some_and(Token::is_root) {
            ExprKind::Root(self.under_root()?.into())
        } else {
            self.number_or_name()?
        };
        Ok(self.node(start, kind))
    }

    /// Takes a root sign, and reads what is under it: a bracket, or a single number or name.
    fn under_root(&mut self) -> Result<Expr> {
        let is_operand = |token: &Token| token.symbol().is_none();
        let advice = match &self.tokens[1..] {
            rest if group(rest).is_some() => None,
            [only, next, ..] if is_operand(only) && (is_operand(next) || next.is("([")) => {
                Some("put brackets around what is under the root, as in sqrt(2n)")
            }
            [only, ..] if is_operand(only) => None,
            _ => Some("expected a number or a closed bracket after the root"),
        };
        advice.map_or(Ok(()), |advice| Err(self.error(advice)))?;
        self.tokens = &self.tokens[1..];
        self.atom()
    }

    fn number_or_name(&mut self) -> Result<ExprKind> {
        let kind = match self.tokens.first().map(|token| token.kind.clone()) {
            Some(TokenKind::Number { numerator, scale }) => ExprKind::Number { numerator, scale },
            Some(TokenKind::Name(name))
                if name.ends_with('_') && self.tokens.get(1).is_some_and(|next| next.is("{")) =>
            {
                return Err(self.error("a variable's subscript holds only letters and digits"));
            }
            Some(TokenKind::Name(name))
                if group(&self.tokens[1..]).is_some_and(|call| call.has_separator)
                    && !self.tokens[1].spaced =>
            {
                return Err(self.error(&format!("functions such as {name} are not read here")));
            }
            Some(TokenKind::Name(name)) => ExprKind::Name(name),
            _ => return Err(self.error("expected a number, a variable or a bracket")),
        };
        self.tokens = &self.tokens[1..];
        Ok(kind)
    }
}
