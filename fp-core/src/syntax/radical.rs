//! A D that may be typed with its root: `13`, `sqrt(13)`, `2\sqrt{3}`, `(1 + \sqrt{13})/2` or
//! `D(n) = n^2 + 2`.

use super::equation::{Label, sides};
use super::parser::Text;
use super::token::Token;
use super::tree::{self, Expr};
use crate::error::Result;
use crate::limits::Limits;

/// The message for an equation whose left side does more than name a D.
pub(crate) const NOT_A_NAME: &str =
    "the left side may only name the right side and list its variables, as in D(n) = n^2 + 2";

/// A typed D, which is a number or a formula, perhaps under a root.
#[derive(Clone, Debug)]
pub struct RadicandTree {
    /// D, or a surd with D under its root.
    pub expr: Expr,
    /// The [root](Label::root) of a name for the surd, as in `sqrt(D) = sqrt(n^2 + 2)`.
    pub(crate) named_root: Option<Expr>,
}

/// Reads a formula, perhaps under a root and perhaps after a name for it.
pub(crate) fn radicand(text: &str, limits: &Limits) -> Result<RadicandTree> {
    let text = &Text::new(text, limits)?;
    match &sides(text)?[..] {
        [only] => Ok(RadicandTree { expr: surd(text, &only.tokens)?, named_root: None }),
        [left, right] => {
            let expr = surd(text, &right.tokens)?;
            let variables = tree::variables([&expr]);
            let is_variable = |name: &str| variables.iter().any(|variable| variable == name);
            let is_argument =
                |token: &Token| token.is(",;") || token.name().is_some_and(is_variable);
            match Label::of(text, &left.tokens)? {
                Some(Label { name, arguments, root })
                    if !is_variable(name) && arguments.iter().all(is_argument) =>
                {
                    Ok(RadicandTree { expr, named_root: root })
                }
                _ => Err(text.error(&left.tokens, NOT_A_NAME)),
            }
        }
        several => {
            let message = "expected one polynomial, after at most one name for it";
            Err(text.error(&several[1].tokens, message))
        }
    }
}

/// Reads all of `tokens` as one expression, which may have square roots.
pub(super) fn surd(text: &Text, tokens: &[Token]) -> Result<Expr> {
    let mut parser = text.parser(tokens);
    parser.reads_roots = true;
    let expr = parser.sum()?;
    parser.expect_end("expected an operator").map(|()| expr)
}
