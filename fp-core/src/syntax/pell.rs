//! Pell's equation as a way to give its D, as in `x^2 - 61*y^2 = 1`.

use super::parser::Text;
use super::radical::surd;
use super::token::Token;
use super::tree::{self, Expr, ExprKind};
use crate::error::Result;

/// Returns the D of the equation with the sides `left` and `right`, if the left side is x² − D·y²
/// in any two letters. For the right side ±4 it returns (1 + √D)/2. Fails if the right side is
/// neither ±1 nor ±4.
pub(super) fn radicand(text: &Text, left: &[Token], right: &[Token]) -> Result<Option<Expr>> {
    let Some(d) = coefficient(left).and_then(|d| surd(text, d).ok()) else { return Ok(None) };
    let unsigned =
        if right.first().is_some_and(|sign| sign.is("+-±∓")) { &right[1..] } else { right };
    let constant = surd(text, unsigned)?;
    let unknowns =
        [&left[0], left.iter().rfind(|token| token.name().is_some()).unwrap_or(&left[0])];
    let is_unknown = |name: &String| unknowns.iter().any(|unknown| unknown.name() == Some(name));
    if tree::variables([&d]).iter().any(is_unknown) || !d.roots().is_empty() {
        return Ok(None);
    }
    if constant.is(1) {
        return Ok(Some(d));
    }
    if !constant.is(4) {
        let message = "the right side of Pell's equation is 1, -1, 4 or -4 here; PARI/GP's qfbsolve and \
                       SymPy's diop_DN solve it for any other";
        return Err(text.error(right, message));
    }
    let span = d.span.clone();
    let node = |kind: ExprKind| Expr { kind, span: span.clone() };
    let sum = node(ExprKind::Sum(vec![Expr::integer(1.into()), node(ExprKind::Root(d.into()))]));
    let half = node(ExprKind::Divisor(Expr::integer(2.into()).into()));
    Ok(Some(node(ExprKind::Product(vec![node(ExprKind::Brackets(sum.into())), half]))))
}

/// Returns the tokens of D, if `tokens` are x² − D·y² and D is a single term.
fn coefficient(tokens: &[Token]) -> Option<&[Token]> {
    let is_square = |tokens: &[Token]| {
        let is_two = |token: &Token| token.number().is_some_and(|two| *two == 2.into());
        match tokens {
            [name, caret, two] | [name, caret, _, two, _] => {
                let is_braced = tokens.len() == 3 || tokens[2].is("{(") && tokens[4].is("})");
                name.name().is_some() && caret.is("^") && is_two(two) && is_braced
            }
            _ => false,
        }
    };
    let (first, rest) = tokens.split_at(tokens.iter().position(|token| token.is("-"))?);
    let (d, last) = rest[1..].split_at(rest[1..].iter().rposition(|token| token.name().is_some())?);
    let d = if d.last()?.is("*") { &d[..d.len() - 1] } else { d };
    let is_one_term = super::token::items(d).all(|item| !item[0].is("+-"));
    let has_two_unknowns = first.first()?.name() != last[0].name();
    (is_square(first) && is_square(last) && is_one_term && has_two_unknowns).then_some(d)
}
