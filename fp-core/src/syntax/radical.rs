//! A D that may be typed with its root, its field or its equation: `13`, `sqrt(13)`, `2\sqrt{3}`,
//! `(1 + \sqrt{13})/2`, `D(n) = n^2 + 2`, `Q(sqrt(13))` or `x^2 - 13y^2 = 1`.

use super::equation::{Label, sides};
use super::parser::Text;
use super::pell;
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
        [only] => {
            Ok(RadicandTree { expr: surd(text, without_field(&only.tokens))?, named_root: None })
        }
        [left, right] => {
            if let Some(expr) = pell::radicand(text, &left.tokens, &right.tokens)? {
                return Ok(RadicandTree { expr, named_root: None });
            }
            let expr = surd(text, without_field(&right.tokens))?;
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

/// Returns the surd that generates the field, if `tokens` name one as `Q(sqrt(229))` does. Otherwise
/// returns `tokens`.
fn without_field(tokens: &[Token]) -> &[Token] {
    let is_field = |label: &Label| {
        matches!(label.name, "Q" | "QQ") && label.arguments.iter().any(Token::is_root)
    };
    Label::bare(tokens).filter(is_field).map_or(tokens, |field| field.arguments)
}

/// Returns the formulas that `text` stands for. If it has the sign ± or ∓, as `n^2 ± 2` does, these
/// are the formula with all upper signs and the formula with all lower signs. Otherwise there is
/// only `text` itself.
pub fn with_each_sign(text: &str) -> Vec<String> {
    let tokens = Text::new(text, &Limits::default()).map(|text| text.tokens).unwrap_or_default();
    // The right side of Pell's equation has both signs for one D.
    let signs = tokens.windows(2).filter(|pair| pair[1].is("±∓") && !pair[0].is("="));
    let signs = Vec::from_iter(signs.map(|pair| &pair[1]));
    let formula = |plus: &str| {
        let mut formula = text.to_owned();
        for sign in signs.iter().rev() {
            formula.replace_range(sign.offset..sign.end, if sign.is(plus) { "+" } else { "-" });
        }
        formula
    };
    if signs.is_empty() { vec![text.into()] } else { vec![formula("±"), formula("∓")] }
}

/// Reads all of `tokens` as one expression, which may have square roots.
pub(super) fn surd(text: &Text, tokens: &[Token]) -> Result<Expr> {
    let mut parser = text.parser(tokens);
    parser.reads_roots = true;
    let expr = parser.sum()?;
    parser.expect_end("expected an operator").map(|()| expr)
}
