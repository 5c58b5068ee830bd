//! A typed formula or list in the pieces that a caption prints. Unlike a polynomial, the pieces can have a variable
//! in an exponent or a count.

use super::bound::{counted_names, exponent};
use super::equation::sides;
use super::list::without_outer_brackets;
use super::radical::{is_root, radicand};
use super::token::{Token, TokenKind, group, items};
use crate::algebra::Magnitude;
use crate::algebra::TypedPolynomial;
use crate::algebra::formula::Formula;
use crate::limits::Limits;
use num_traits::One;

/// One piece of a typed text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TypedPiece {
    /// A number, a name or a whole polynomial.
    Polynomial(TypedPolynomial),
    /// One of `+ - * / , ( )`.
    Symbol(char),
    /// The exponent of what stands before it.
    Exponent(Vec<TypedPiece>),
    /// Entries that are repeated `count` times.
    Run {
        /// The entries, with their commas.
        entries: Vec<TypedPiece>,
        /// The number of repetitions.
        count: Vec<TypedPiece>,
    },
}

/// Returns the pieces of `text`, which is a formula for D or a list of quotients. Returns `None` if the text is
/// long, or has anything that no piece can show.
pub fn typed_pieces(text: &str, limits: &Limits) -> Option<Vec<TypedPiece>> {
    /// The most bytes of a text that a caption repeats.
    const LONGEST: usize = 200;
    if text.len() > LONGEST {
        return None;
    }
    if counted_names(text, limits).is_empty()
        && let Ok(radicand) = radicand(text.into(), limits)
    {
        // A power of numbers has been multiplied out, and may now be long.
        if radicand.d.numerator.evaluate(&mut Magnitude, &|_, _| 0.0) < 64.0 {
            return Some(vec![TypedPiece::Polynomial(radicand.d)]);
        }
    }
    pieces(without_outer_brackets(&sides(text.into(), limits).ok()?.pop()?.tokens))
}

/// Returns the pieces of `tokens`, or `None` if one of them has no piece.
fn pieces(mut tokens: &[Token]) -> Option<Vec<TypedPiece>> {
    let mut all = Vec::new();
    while let Some(token) = tokens.split_off_first() {
        let call = group(tokens).filter(|call| call.has_separator);
        all.push(match (&token.kind, call) {
            (TokenKind::Name(name), Some(call)) if name == "repeat" => {
                let arguments = without_outer_brackets(tokens.split_off(..call.length)?);
                let count_length: usize = Vec::from_iter(items(arguments))
                    .rsplit(|item| item[0].is(","))
                    .next()?
                    .concat()
                    .len();
                let (entries, count) = arguments.split_at(arguments.len() - count_length);
                let entries = without_outer_brackets(&entries[..entries.len().checked_sub(1)?]);
                TypedPiece::Run { entries: pieces(entries)?, count: pieces(count)? }
            }
            (TokenKind::Name(name), _) if !is_root(token) => {
                TypedPiece::Polynomial(Formula::name(name).into())
            }
            (TokenKind::Number { numerator, scale }, _) if scale.is_one() => {
                TypedPiece::Polynomial(Formula::Int(numerator.clone()).into())
            }
            (TokenKind::Symbol('^'), _) => {
                // A power of a power has all of its right side for the exponent.
                let mut length = exponent(tokens).len();
                while tokens.get(length).is_some_and(|next| next.is("^")) {
                    length += 1 + exponent(&tokens[length + 1..]).len();
                }
                let exponent = tokens.split_off(..length)?;
                TypedPiece::Exponent(pieces(without_outer_brackets(exponent))?)
            }
            (TokenKind::Symbol('(' | '[' | '{'), _) => TypedPiece::Symbol('('),
            (TokenKind::Symbol(')' | ']' | '}'), _) => TypedPiece::Symbol(')'),
            (&TokenKind::Symbol(symbol @ ('+' | '-' | '*' | '/' | ',')), _) => {
                TypedPiece::Symbol(symbol)
            }
            _ => return None,
        });
    }
    Some(all)
}
