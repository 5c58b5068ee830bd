//! A syntax tree as a phrase: a formula or a list of quotients as the user typed it, or a formula of a
//! family whose period grows.

use super::signs::*;
use super::{Phrase, Span, phrase};
use fp_core::Formula;
use fp_core::internal::{Expr, ExprKind};
use num_traits::One;

/// Returns the `entries` of a list, or a single formula. Returns `None` if they are long, or have
/// anything that a caption cannot show.
pub(crate) fn typed(entries: &[Expr]) -> Option<Phrase> {
    /// The most bytes of a text that a caption repeats.
    const LONGEST: usize = 200;
    let phrase = match entries {
        [] => return None,
        [only] => only.short_polynomial().map(Phrase::from).or_else(|| of(only.unbracketed())),
        _ => list(entries),
    };
    let length: usize = entries.iter().map(|entry| entry.span.as_str().len() + 1).sum();
    let is_shown = |entry: &Expr| entry.short_polynomial().is_some() || entry.roots().is_empty();
    phrase.filter(|_| length <= LONGEST && entries.iter().all(is_shown))
}

fn list(entries: &[Expr]) -> Option<Phrase> {
    Some(Phrase::joined(entries.iter().map(of).collect::<Option<Vec<_>>>()?, COMMA))
}

/// Returns `expr` with the brackets that it has, or `None` if it has a decimal point.
pub(crate) fn of(expr: &Expr) -> Option<Phrase> {
    Some(match &expr.kind {
        ExprKind::Number { numerator, scale } if scale.is_one() => {
            Formula::Int(numerator.clone()).into()
        }
        ExprKind::Number { .. } => return None,
        ExprKind::Root(inner) => Phrase::root(of(inner)?),
        ExprKind::Element(name, index) => phrase![Phrase::name(name), Span::Subscript(of(index)?)],
        ExprKind::Name(name) => Phrase::name(name),
        ExprKind::Brackets(inner) => Span::Brackets(of(inner)?).into(),
        ExprKind::Negated(inner) => phrase![NEGATIVE, operand(inner)?],
        ExprKind::Divisor(inner) => match inner.unbracketed().kind {
            ExprKind::Number { .. } | ExprKind::Name(_) => phrase![OVER, of(inner.unbracketed())?],
            _ => phrase![OVER, operand(inner)?],
        },
        ExprKind::Sum(terms) => {
            let term = |(index, term): (usize, &Expr)| {
                Some(match (index, term.has_minus()) {
                    (0, _) => of(term)?,
                    (_, true) => phrase![MINUS, of(&term.clone().negated_if(true))?],
                    (_, false) => phrase![PLUS, of(term)?],
                })
            };
            terms.iter().enumerate().map(term).collect::<Option<_>>()?
        }
        ExprKind::Product(factors) => {
            let is_divisor = |factor: &Expr| matches!(factor.kind, ExprKind::Divisor(_));
            let factor = |(index, factor): (usize, &Expr)| {
                let is_name = !matches!(first_factor(factor), ExprKind::Number { .. });
                Some(match &factor.kind {
                    ExprKind::Negated(_) if index > 0 => phrase![DOT, OPEN, of(factor)?, CLOSE],
                    _ if index == 0 || is_divisor(factor) => of(factor)?,
                    // Without a dot, a/2*n would read as a/(2n).
                    _ if is_name && !factors[..index].iter().any(is_divisor) => {
                        phrase![TIMES, of(factor)?]
                    }
                    _ => phrase![DOT, of(factor)?],
                })
            };
            let inline = factors.iter().enumerate().map(factor).collect::<Option<_>>()?;
            match expr.as_fraction().filter(|_| !expr.has_minus()) {
                Some([above, below]) => Span::Ratio {
                    above: of(above.unbracketed())?,
                    below: of(below.unbracketed())?,
                    inline,
                }
                .into(),
                None => inline,
            }
        }
        ExprKind::Power(parts) => {
            phrase![operand(&parts[0])?, Span::Exponent(of(parts[1].unbracketed())?)]
        }
        ExprKind::Repeat { entries, count, index: Some(index) } => {
            let first = Span::Subscript(phrase![Phrase::name(index), EQUALS, Phrase::number(0)]);
            phrase![Span::Brackets(list(entries)?), first, Span::Exponent(of(&count.plus(-1))?)]
        }
        ExprKind::Repeat { entries, count, index: None } => {
            let entries = list(entries)?;
            phrase![entries.clone(), COMMA, DOTS, COMMA, entries, " (", of(count)?, " times)"]
        }
    })
}

/// Returns `expr` after a sign or before an exponent, where a `\frac` or a sign needs brackets.
fn operand(expr: &Expr) -> Option<Phrase> {
    match expr.kind {
        ExprKind::Product(_) | ExprKind::Negated(_) => Some(phrase![OPEN, of(expr)?, CLOSE]),
        _ => of(expr),
    }
}

/// Returns what is printed first of a product or a power.
fn first_factor(expr: &Expr) -> &ExprKind {
    match &expr.kind {
        ExprKind::Product(factors) => first_factor(&factors[0]),
        ExprKind::Power(parts) => first_factor(&parts[0]),
        other => other,
    }
}
