//! A D that may be typed with its root: `13`, `sqrt(13)`, `2\sqrt{3}`, `(1 + \sqrt{13})/2` or `D(n) = n^2 + 2`.

use super::bound::Bound;
use super::equation::{NameWithArguments, Side, name_and_arguments, sides};
use super::parser::{Parser, parse_integer};
use super::token::{Token, TokenKind, group, tokens};
use crate::algebra::TypedPolynomial;
use crate::algebra::formula::Formula;
use crate::algebra::rational::{BudgetedRing, RationalPolynomial};
use crate::algebra::{Form, Magnitude, Variables};
use crate::budgets;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::message::{Message, Setting};
use num_bigint::BigInt;
use num_traits::{One, Signed};

/// A typed D, which is a number or a polynomial, with the form of the root that it was typed under.
pub(crate) struct Radicand {
    /// The value of D. A factor in front of the root has been moved under it.
    pub d: TypedPolynomial,
    /// Whether the text shows √D or (1 + √D)/2. It is `None` if D is typed without a root.
    pub form: Option<Form>,
}

/// Reads a D as [`parse_integer`] does, or under a root. Returns D, and the form if the text shows one.
///
/// A multiple of a root is the root of a larger number, so `2*sqrt(3)` gives 12.
///
/// ```
/// use fp_core::{Form, parse_radicand};
///
/// let limits = fp_core::Limits::default();
/// assert_eq!(parse_radicand("(1 + sqrt(13))/2", &limits)?, (13.into(), Some(Form::Omega)));
/// assert_eq!(parse_radicand("13", &limits)?, (13.into(), None));
/// # Ok::<(), fp_core::Error>(())
/// ```
///
/// # Errors
///
/// Fails if the text is malformed, has a variable, is a surd other than √D and (1 + √D)/2 for an integer
/// D, or passes [`Limits::digits`].
pub fn parse_radicand(text: &str, limits: &Limits) -> Result<(BigInt, Option<Form>)> {
    let integer_error = match parse_integer(text, limits) {
        Ok(d) => return Ok((d, None)),
        Err(error) => error,
    };
    let has_root = tokens(text, limits).is_ok_and(|tokens| tokens.iter().any(is_root));
    let Radicand { d, form } = match radicand(text.into(), limits) {
        Ok(radicand) => radicand,
        Err(radicand_error) => return Err(if has_root { radicand_error } else { integer_error }),
    };
    // An e is more likely part of a malformed number, such as 1e.
    if d.names().iter().any(|&name| name != "e") {
        let message = "expected an integer, found a letter; for a polynomial, use ";
        return Err(Error::malformed(Message::from(message) + Setting::Recognise));
    }
    match d.whole() {
        Some(Formula::Int(d)) => Ok((d, form)),
        None if has_root => Err(other_surd()),
        _ => Err(integer_error),
    }
}

/// Returns the different variables of the polynomial `text`, which may stand under a root. There
/// are none if the text cannot be read.
pub fn variable_names(text: &str, limits: &Limits) -> Vec<String> {
    let names = |typed: Radicand| crate::algebra::Variables::from_iter(typed.d.names()).names;
    radicand(text.into(), limits).map(names).unwrap_or_default()
}

impl Form {
    /// Returns the form that a polynomial is typed with, as in `(1 + sqrt(n^2 + 4))/2`. Returns
    /// `None` for a polynomial without a root.
    ///
    /// # Errors
    ///
    /// Fails if the text is malformed or passes the `limits`.
    pub fn shown_by(text: &str, limits: &Limits) -> Result<Option<Self>> {
        radicand(text.into(), limits).map(|radicand| radicand.form)
    }
}

/// Whether `token` is a square root sign, in any spelling.
pub(super) fn is_root(token: &Token) -> bool {
    token.is("√") || matches!(token.name(), Some("sqrt" | "Sqrt"))
}

/// Returns the error for a surd that is neither √D nor (1 + √D)/2 for an integer D.
fn other_surd() -> Error {
    Error::malformed(
        "expected sqrt(D) or (1 + sqrt(D))/2 for an integer D, and this is a surd of another form; SymPy's \
         continued_fraction expands any quadratic surd, and PARI/GP's contfrac gives its first terms",
    )
}

/// Reads a polynomial, perhaps under a root and perhaps after a name for it.
pub(crate) fn radicand(bound: Bound, limits: &Limits) -> Result<Radicand> {
    let text = bound.text;
    match &sides(bound, limits)?[..] {
        [only] => surd(text, &only.tokens, limits),
        [left, right] => {
            let radicand = surd(text, &right.tokens, limits)?;
            check_name(text, left, &radicand, limits).map(|()| radicand)
        }
        several => {
            let offset = several[1].tokens.first().map_or(text.len(), |token| token.offset);
            Err(Error::malformed("expected one polynomial, after at most one name for it")
                .pointing_at(text, offset))
        }
    }
}

/// Refuses a left side that does more than give `right` a name, as `D`, `D(n)` and `sqrt(D)` do.
fn check_name(text: &str, left: &Side, right: &Radicand, limits: &Limits) -> Result<()> {
    let variables = right.d.names();
    let root = Root::find(text, &left.tokens, limits)?;
    let is_argument = |token: &Token| {
        token.is(",;")
            || token.value.is_some()
            || token.name().is_some_and(|name| variables.contains(&name))
    };
    let without_root = root.as_ref().map_or(&left.tokens[..], |root| root.under);
    let is_name =
        name_and_arguments(without_root).is_some_and(|NameWithArguments { name, arguments }| {
            !variables.contains(&name) && arguments.iter().all(is_argument)
        });
    let has_same_root =
        root.is_none_or(|root| Some(root.form) == right.form && root.has_no_factor());
    if is_name && has_same_root {
        return Ok(());
    }
    let message =
        "the left side may only name the right side and list its variables, as in D(n) = n^2 + 2";
    Err(Error::malformed(message)
        .pointing_at(text, left.tokens.first().map_or(0, |token| token.offset)))
}

/// Reads `tokens` as a polynomial D, as √D or as (1 + √D)/2. A factor m in front of the root is
/// moved under it as m².
pub(super) fn surd(text: &str, tokens: &[Token], limits: &Limits) -> Result<Radicand> {
    let Some(Root { form, factor, under }) = Root::find(text, tokens, limits)? else {
        return Ok(Radicand { d: sole_polynomial(text, tokens, limits)?, form: None });
    };
    let under = sole_polynomial(text, under, limits)?;
    let numerator = Formula::product([factor.numerator.power(2), under.numerator]);
    limits.check_degree(numerator.degree())?;
    let bits = numerator.evaluate(&mut Magnitude, &|_, _| 0.0);
    limits.check_bits("the number under the root", bits)?;
    let d = TypedPolynomial::new(numerator, factor.denominator.pow(2) * under.denominator);
    Ok(Radicand { d, form: Some(form) })
}

/// Reads `tokens` as one polynomial, and fails if any are left over.
pub(super) fn sole_polynomial(
    text: &str,
    tokens: &[Token],
    limits: &Limits,
) -> Result<TypedPolynomial> {
    let mut parser = Parser::new(text, tokens, limits);
    let value = parser.polynomial()?;
    parser.expect_end("expected an operator").map(|()| value)
}

/// A typed number of the shape m·√u or (1 + m·√u)/2.
pub(super) struct Root<'a> {
    /// The shape of the number: [`Form::Sqrt`] for m·√u, and [`Form::Omega`] for (1 + m·√u)/2.
    pub form: Form,
    /// The factor m, which has no negative coefficient.
    factor: TypedPolynomial,
    /// The tokens of u, without their brackets.
    pub under: &'a [Token],
}

impl<'a> Root<'a> {
    /// Reads `tokens` as m·√u or (1 + m·√u)/2, leaving u unread. Returns `None` if they have no
    /// root sign, and fails if they are malformed or a surd of another shape.
    pub fn find(text: &str, tokens: &'a [Token], limits: &Limits) -> Result<Option<Self>> {
        /// The variable that stands for the root. No user can type this name.
        const ROOT: &str = "√";

        let Some(position) = tokens.iter().position(is_root) else { return Ok(None) };
        let (before, sign, rest) =
            (&tokens[..position], &tokens[position], &tokens[position + 1..]);
        let refusal = || other_surd().pointing_at(text, sign.offset);
        if rest.iter().any(is_root) {
            return Err(refusal());
        }
        let (under, after) = match (group(rest), rest) {
            (Some(brackets), _) => (&rest[1..brackets.length - 1], &rest[brackets.length..]),
            (None, [operand, next, ..])
                if operand.symbol().is_none() && (next.symbol().is_none() || next.is("([")) =>
            {
                let message = "put brackets around what is under the root, as in sqrt(2n)";
                return Err(Error::malformed(message).pointing_at(text, sign.offset));
            }
            (None, [operand, ..]) if operand.symbol().is_none() => rest.split_at(1),
            _ => {
                let message = "expected a number or a closed bracket after the root";
                return Err(Error::malformed(message).pointing_at(text, sign.offset));
            }
        };
        // With a variable in place of the root, what surrounds it can be read as a polynomial.
        let with_root_as =
            |stand_in: &[Token]| sole_polynomial(text, &[before, stand_in, after].concat(), limits);
        let token = |kind: TokenKind| Token { kind, ..sign.clone() };
        let outside = with_root_as(&[token(TokenKind::Name(ROOT.into()))]).map_err(|error| {
            // What reads well with a number in place of the root divides by the root, or raises to it.
            let one = TokenKind::Number { numerator: BigInt::one(), scale: BigInt::one() };
            let number = [TokenKind::Symbol('('), one, TokenKind::Symbol(')')].map(token);
            if with_root_as(&number).is_ok() { refusal() } else { error }
        })?;

        // Write that polynomial as factor·√u + addend, where the root is variable 0.
        let variables = Variables::from_iter([ROOT].into_iter().chain(outside.names()));
        let mut ring = BudgetedRing::new(budgets::SURD);
        let [factor, addend] = outside
            .rational(&mut ring, |name| variables.position(name).unwrap_or(0))
            .and_then(|outside| ring.divide(&outside, &RationalPolynomial::variable(0)))
            .ok_or_else(refusal)?;
        // Only (1 + √D)/2 has an addend. Without the form's denominator, the addend must be 0 or 1.
        let form = Form::of_closing(!addend.is_zero());
        let [factor, addend] =
            [factor, addend].map(|part| part.scaled(&form.denominator().into(), &BigInt::one()));
        let is_positive_factor = !factor.is_zero()
            && factor.terms().all(|(monomial, coefficient)| {
                monomial.exponent(0) == 0 && coefficient.is_positive()
            });
        if !is_positive_factor || addend != RationalPolynomial::constant(form.closing_parity()) {
            return Err(refusal());
        }
        let factor = TypedPolynomial::new(variables.formula(&factor), factor.denominator().clone());
        Ok(Some(Self { form, factor, under }))
    }

    /// Whether the factor m in front of the root is 1.
    pub fn has_no_factor(&self) -> bool {
        self.factor.clone().whole() == Some(Formula::int(1))
    }
}
