//! Tokens to one polynomial, by recursive descent.
//!
//! ```text
//! sum     = product {("+" | "-") product}
//! product = signed {"*" signed | "/" signed | power}
//! signed  = {"+" | "-"} power
//! power   = atom ["^" signed]
//! atom    = number | name | "(" sum ")" | "\frac" atom atom
//! ```

use super::token::{self, Token, TokenKind, closing};
use crate::algebra::formula::Formula;
use crate::algebra::{Magnitude, TypedPolynomial, log2};
use crate::error::{Error, Result};
use crate::limits::Limits;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::cell::Cell;

/// Reads an integer as people type it: `1000000`, `1_000_000`, `1e6`, `10^6` or `10^40 + 1`.
///
/// ```
/// let limits = fp_core::Limits::default();
/// assert_eq!(fp_core::parse_integer("10^6 + 1", &limits)?, 1_000_001.into());
/// assert!(fp_core::parse_integer("1.23457E+17", &limits).is_err());
/// # Ok::<(), fp_core::Error>(())
/// ```
///
/// # Errors
///
/// Fails if the text is malformed, has a variable, is not an integer, or passes the `limits`.
pub fn parse_integer(text: &str, limits: &Limits) -> Result<BigInt> {
    let tokens = token::tokens(text, limits)?;
    if let Some(name) = tokens.iter().find(|token| matches!(token.kind, TokenKind::Name(_))) {
        let rounded = name.offset > 0 && text[name.offset..].starts_with("e+");
        let message = if rounded { token::ROUNDED } else { "expected an integer, found a letter" };
        return Err(Error::malformed(message).pointing_at(text, name.offset));
    }
    let mut parser = Parser::new(text, &tokens, limits);
    let value = parser.polynomial()?;
    parser
        .expect_end("expected one integer; write it without spaces or commas, as in 1_000_000")?;
    match value.whole() {
        Some(Formula::Int(value)) => Ok(value),
        _ => Err(Error::malformed("expected an integer, found a fraction").pointing_at(text, 0)),
    }
}

/// A cursor over tokens, from which polynomials are read. The methods `sum`, `product`, `signed`,
/// `power` and `atom` each read the rule of that name in this module's grammar.
pub(super) struct Parser<'a> {
    /// The whole text that the tokens come from, for errors to quote.
    text: &'a str,
    /// The tokens that have not been read yet.
    pub tokens: &'a [Token],
    pub limits: &'a Limits,
    /// How many brackets and exponents enclose the next token.
    depth: usize,
    /// The total bits of the powers of numbers that have been computed so far.
    power_bits: Cell<f64>,
    /// Whether white space between two operands ends an entry, as in `1 2 1`.
    pub spaces_separate: bool,
}

impl<'a> Parser<'a> {
    /// The most bits of a denominator. Denominators are for halves and decimals, and this bound
    /// keeps their gcds instant.
    const DENOMINATOR_BITS: f64 = 4096.0;

    pub fn new(text: &'a str, tokens: &'a [Token], limits: &'a Limits) -> Self {
        Self { text, tokens, limits, depth: 0, power_bits: Cell::new(0.0), spaces_separate: false }
    }

    /// Returns the byte offset of the next token, or the length of the text if none is left.
    pub fn offset(&self) -> usize {
        self.tokens.first().map_or(self.text.len(), |token| token.offset)
    }

    /// Returns an error for malformed input that points at the next token.
    pub fn error(&self, message: &str) -> Error {
        Error::malformed(message).pointing_at(self.text, self.offset())
    }

    /// Makes the error of `result`, if there is one, point at the byte `offset` of the text.
    fn located<T>(&self, result: Result<T>, offset: usize) -> Result<T> {
        result.map_err(|error| error.pointing_at(self.text, offset))
    }

    /// Takes and returns the next token if it is one of `symbols`. Otherwise returns `None` and
    /// takes nothing.
    pub fn eat(&mut self, symbols: &str) -> Option<char> {
        let symbol = self.tokens.first()?.symbol().filter(|&symbol| symbols.contains(symbol))?;
        self.tokens = &self.tokens[1..];
        Some(symbol)
    }

    /// Takes and returns the next token, and fails if that is not a name.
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

    /// Reads one polynomial, and leaves the tokens after it. Fails if it is malformed or passes the
    /// limits.
    pub fn polynomial(&mut self) -> Result<TypedPolynomial> {
        let start = self.offset();
        let value = self.sum()?;
        self.located(self.limits.check_degree(value.numerator.degree()), start)?;
        let bits = value.numerator.evaluate(&mut Magnitude, &|_, _| 0.0);
        self.located(self.limits.check_bits("a coefficient", bits), start)?;
        Ok(value)
    }

    fn sum(&mut self) -> Result<TypedPolynomial> {
        let mut terms = vec![self.product()?];
        let mut denominator = terms[0].denominator.clone();
        while self.tokens.first().is_some_and(|next| matches!(next.symbol(), Some('+' | '-'))) {
            if self.starts_signed_entry() {
                break;
            }
            let term = self.product()?;
            denominator = denominator.lcm(&term.denominator);
            self.check_denominator(log2(&denominator))?;
            terms.push(term);
        }
        let scaled = |term: TypedPolynomial| term.numerator.scaled(&denominator / term.denominator);
        Ok(TypedPolynomial::new(Formula::sum(terms.into_iter().map(scaled)), denominator))
    }

    /// Whether the next token, a sign, starts a new entry of a list. It does in `1 -2 1`, while in
    /// `1 - 2` and `1-2` it is an operator.
    fn starts_signed_entry(&self) -> bool {
        let hugs_operand =
            matches!(self.tokens, [sign, operand, ..] if sign.spaced && !operand.spaced);
        self.spaces_separate && self.depth == 0 && hugs_operand
    }

    fn product(&mut self) -> Result<TypedPolynomial> {
        let start = self.offset();
        let (mut factors, mut denominator, mut bits) = (Vec::new(), BigInt::one(), 0.0);
        let mut next = Some(self.signed()?);
        while let Some(factor) = next {
            bits += factor.folded_bits();
            self.located(self.limits.check_bits("the product", bits), start)?;
            denominator *= factor.denominator;
            self.check_denominator(log2(&denominator))?;
            factors.push(factor.numerator);
            next = match self.eat("*/") {
                Some('*') => Some(self.signed()?),
                Some(_) => Some(self.reciprocal(Self::signed)?),
                None if self.factor_follows() => Some(self.power()?),
                None => None,
            };
        }
        Ok(TypedPolynomial::new(Formula::product(factors), denominator))
    }

    /// Fails if a denominator of this many `bits` is too large.
    fn check_denominator(&self, bits: f64) -> Result<()> {
        if bits <= Self::DENOMINATOR_BITS {
            Ok(())
        } else {
            Err(self.error("the divisor is too large"))
        }
    }

    /// Whether the next token starts a factor with no `*` before it, as in `2s`. A name, a bracket
    /// or `\frac` multiplies what stands before it; a bare number never does.
    fn factor_follows(&self) -> bool {
        self.tokens.first().is_some_and(|next| {
            let is_operand =
                matches!(next.kind, TokenKind::Name(_) | TokenKind::Symbol('(' | '[' | '{' | '⁄'));
            let starts_next_entry = next.spaced && self.spaces_separate && self.depth == 0;
            is_operand && !starts_next_entry
        })
    }

    /// Reads a divisor with `parse`, and returns its reciprocal. Fails unless the divisor is a
    /// number other than 0.
    fn reciprocal(
        &mut self,
        parse: fn(&mut Self) -> Result<TypedPolynomial>,
    ) -> Result<TypedPolynomial> {
        let start = self.offset();
        match parse(self)? {
            TypedPolynomial { numerator: Formula::Int(value), denominator } if !value.is_zero() => {
                self.check_denominator(log2(&value))?;
                Ok(TypedPolynomial::new(Formula::Int(denominator * value.signum()), value.abs()))
            }
            _ => self.located(Err(Error::malformed("a divisor is a number other than 0")), start),
        }
    }

    fn signed(&mut self) -> Result<TypedPolynomial> {
        let mut negative = false;
        while let Some(sign) = self.eat("+-") {
            negative ^= sign == '-';
        }
        self.power().map(|value| if negative { value.negated() } else { value })
    }

    fn power(&mut self) -> Result<TypedPolynomial> {
        let base = self.atom()?;
        if self.eat("^").is_none() {
            return Ok(base);
        }
        let start = self.offset();
        let exponent = self.nested(Self::signed)?;
        let power = self.raise(base, exponent);
        self.located(power, start)
    }

    /// Returns `base` to the power `exponent`. Fails if the exponent is not a whole number, 0 or
    /// more, or if the power would be too large.
    fn raise(&self, base: TypedPolynomial, exponent: TypedPolynomial) -> Result<TypedPolynomial> {
        let exponent = match exponent.whole() {
            Some(Formula::Int(exponent)) if !exponent.is_negative() => exponent,
            Some(Formula::Int(_)) | None => {
                return Err(Error::malformed("an exponent is a whole number, 0 or more"));
            }
            Some(_) => {
                let message = "an exponent is a whole number, 0 or more, or a variable that is set to such numbers";
                return Err(Error::malformed(message));
            }
        };
        let float_exponent = exponent.to_f64().unwrap_or(f64::MAX).min(f64::MAX);
        match base.numerator.as_int() {
            Some(value) => self.limits.spend_bits(
                "the power",
                log2(value).max(0.0) * float_exponent,
                &self.power_bits,
            )?,
            None => self.limits.check_degree(base.numerator.degree() * float_exponent)?,
        }
        match exponent.to_u32() {
            Some(exponent)
                if log2(&base.denominator) * float_exponent <= Self::DENOMINATOR_BITS =>
            {
                Ok(TypedPolynomial::new(
                    base.numerator.power(exponent),
                    base.denominator.pow(exponent),
                ))
            }
            _ => Err(Error::malformed("the exponent is too large")),
        }
    }

    /// Runs `parse` one level of nesting deeper. Fails if that passes the limit on nesting.
    pub fn nested<T>(&mut self, parse: fn(&mut Self) -> Result<T>) -> Result<T> {
        self.depth += 1;
        self.located(self.limits.check_nesting(self.depth), self.offset())?;
        let value = parse(self);
        self.depth -= 1;
        value
    }

    /// Reads an argument of `\frac`. It must be in braces, since TeX would take only the first
    /// digit of a number that has none.
    fn braced(&mut self) -> Result<TypedPolynomial> {
        match self.tokens.first().and_then(Token::symbol) {
            Some('{') => self.atom(),
            _ => Err(self.error("expected `{`, as in \\frac{1}{2}")),
        }
    }

    fn atom(&mut self) -> Result<TypedPolynomial> {
        if self.eat("⁄").is_some() {
            let dividend = self.nested(Self::braced)?;
            let reciprocal = self.reciprocal(Self::braced)?;
            let denominator = dividend.denominator * reciprocal.denominator;
            self.check_denominator(log2(&denominator))?;
            return Ok(TypedPolynomial::new(
                Formula::product([dividend.numerator, reciprocal.numerator]),
                denominator,
            ));
        }
        if let Some(open) = self.eat("([{") {
            let value = self.nested(Self::sum)?;
            let close = closing(open);
            return match self.eat(close) {
                Some(_) => Ok(value),
                None => Err(self.error(&format!("expected an operator or `{close}`"))),
            };
        }
        let value = match self.tokens.first().map(|token| &token.kind) {
            Some(TokenKind::Number { numerator, scale }) => {
                self.check_denominator(log2(scale))?;
                TypedPolynomial::new(Formula::Int(numerator.clone()), scale.clone())
            }
            Some(TokenKind::Name(name))
                if name.ends_with('_') && self.tokens.get(1).is_some_and(|next| next.is("{")) =>
            {
                return Err(self.error("a variable's subscript holds only letters and digits"));
            }
            Some(TokenKind::Name(name)) => match &self.tokens[0].value {
                Some(value) => TypedPolynomial::clone(value),
                None => Formula::name(name).into(),
            },
            _ => return Err(self.error("expected a number, a variable or a bracket")),
        };
        self.tokens = &self.tokens[1..];
        Ok(value)
    }
}
