//! Whole continued fractions, as papers, OEIS and computer algebra systems print them.
//!
//! A source marks the period with a bar, with brackets, with Sage's star, with a word such as OEIS's
//! `repeat`, or not at all. A marked period must start right after a0, since the periods of √D and (1 + √D)/2 do.

use super::doubts::may_be_formula;
use super::equation::{Label, Side, sides};
use super::list::without_outer_brackets;
use super::parser::Text;
use super::quotients::quotients;
use super::radical::surd;
use super::token::{Token, group, is_tex_letter, items};
use super::tree::{self, Expr, Span};
use crate::error::{Error, Result};
use crate::limits::Limits;

/// The words that a message uses for a periodic continued fraction that is not of √D or (1 + √D)/2
/// for an integer D.
pub(crate) const OTHER_FRACTION: &str = "a surd of another form, which SymPy's continued_fraction_reduce finds from its continued fraction";

/// The message for a side of an equation that may claim more than a name does.
pub(crate) const UNCHECKED: &str = "this side cannot be checked against the continued fraction; write it as in sqrt(13) or sqrt(D), or leave it out";

/// A typed continued fraction.
#[derive(Clone, Debug)]
pub(crate) struct FractionTree {
    /// The integer part, or `None` if the period starts with it.
    pub a0: Option<Expr>,
    /// The terms after a0, which may go on past the first period.
    pub period: Vec<Expr>,
    pub ending: Ending,
    /// The other sides of the equation that the fraction was typed in, each with its place.
    pub other_sides: Vec<(Span, SideTree)>,
}

/// What a text says of the terms after the last one that it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// A bar, brackets or a word says that just the typed terms repeat.
    Marked,
    /// Dots say that more terms follow.
    Dots,
    /// The text says nothing.
    Plain,
}

/// What a text says that a continued fraction is equal to.
#[derive(Clone, Debug)]
pub(crate) enum SideTree {
    /// A name such as `alpha` or `sqrt(D)`, with its [root](Label::root).
    Name(Option<Expr>),
    /// A number or a formula.
    Value(Expr),
    /// A number or a formula in another cell of a row of a table, where D may stand without a root.
    Cell(Expr),
}

impl FractionTree {
    /// Returns the fraction in which `period` repeats, and which stands in no equation.
    pub fn new(a0: Option<Expr>, period: Vec<Expr>) -> Self {
        Self { a0, period, ending: Ending::Marked, other_sides: Vec::new() }
    }

    /// Yields every expression that can have a variable.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let sides = self.other_sides.iter().filter_map(|(_, side)| match side {
            SideTree::Name(_) => None,
            SideTree::Value(expr) | SideTree::Cell(expr) => Some(expr),
        });
        self.a0.iter().chain(&self.period).chain(sides)
    }
}

/// Reads a whole continued fraction, alone or in an equation. Fails if the text is malformed or
/// passes the `limits`, or if its period starts after a1. The caller checks that the terms are
/// those of a root, and that the other sides are true.
pub(crate) fn continued_fraction(text: &str, limits: &Limits) -> Result<FractionTree> {
    let text = &Text::new(text, limits)?;
    let mut sides = sides(text)?;
    let side = sides.remove(position_of_fraction(&sides));
    let fraction = terms(text, without_outer_brackets(&side.tokens))?;
    let variables = tree::variables(fraction.expressions());
    let variables = Vec::from_iter(variables.iter().map(String::as_str));
    let other_sides =
        sides.iter().map(|side| Ok((text.span(&side.tokens), other_side(text, side, &variables)?)));
    Ok(FractionTree { other_sides: other_sides.collect::<Result<_>>()?, ..fraction })
}

/// Returns the index of the side of an equation that is the continued fraction: the last side that
/// is a list, or else the last of all.
pub(super) fn position_of_fraction(sides: &[Side]) -> usize {
    let is_list = |side: &Side| side.tokens.iter().any(|token| token.is(",;‾"));
    sides.iter().rposition(is_list).unwrap_or(sides.len() - 1)
}

/// Reads a `side` of the equation that is not the continued fraction. `variables` are the names
/// that the fraction uses.
fn other_side(text: &Text, side: &Side, variables: &[&str]) -> Result<SideTree> {
    let tokens = without_expanding_call(&side.tokens);
    let is_argument = |token: &Token| token.is(",;") || token.symbol().is_none();
    let is_name = |Label { name, arguments, .. }: &Label| {
        let has_subscript = name.ends_with('_');
        has_subscript || !may_be_formula(name, variables) && arguments.iter().all(is_argument)
    };
    match Label::of(text, tokens)?.filter(is_name) {
        Some(label) if may_be_a_value(&label) => Err(text.error(&side.tokens, UNCHECKED)),
        Some(label) => Ok(SideTree::Name(label.root)),
        None if side.is_cell => surd(text, tokens).map(SideTree::Cell),
        None => surd(text, tokens).map(SideTree::Value),
    }
}

/// Returns the argument if `tokens` call another program's function for continued fractions, as
/// `contfrac(sqrt(2))` does. Otherwise returns `tokens`.
fn without_expanding_call(tokens: &[Token]) -> &[Token] {
    const FUNCTIONS: [&str; 4] = ["ContinuedFraction", "continued_fraction", "contfrac", "cfrac"];
    match Label::bare(tokens) {
        Some(call) if FUNCTIONS.contains(&call.name) && !call.arguments.is_empty() => {
            call.arguments
        }
        _ => tokens,
    }
}

/// Whether a name may stand for one particular number, as `sqrt13`, `root(5)` and `GoldenRatio` do.
/// A letter, as in `D(3)` or `alpha_2`, is always a mere name.
fn may_be_a_value(Label { name, arguments, .. }: &Label) -> bool {
    let word = name.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
    let has_number = name.contains(|c: char| c.is_ascii_digit())
        || arguments.iter().any(|token| token.number().is_some());
    let is_letter = word.len() == 1 || is_tex_letter(word);
    !is_letter && (has_number || word.to_lowercase().starts_with("golden"))
}

/// Reads a0 and the period from `tokens`, which are what stands between the outer brackets.
fn terms(text: &Text, tokens: &[Token]) -> Result<FractionTree> {
    let (mut a0, mut parser) = (None, text.parser(tokens));
    if !tokens.first().is_some_and(|first| first.is("‾")) && marked_period(tokens).is_none() {
        a0 = Some(parser.sum()?);
        parser
            .eat(";,")
            .ok_or_else(|| parser.error("expected `;` and the period, as in [3;1,1,1,1,6]"))?;
    }
    let mut after_a0 = parser.tokens;
    while let [rest @ .., last] = after_a0
        && last.is(",…")
    {
        after_a0 = rest;
    }
    let period = period_tokens(&text.text, after_a0)?;
    let ending = match parser.tokens[after_a0.len()..].iter().any(|token| token.is("…")) {
        _ if period.len() < after_a0.len() => Ending::Marked,
        true => Ending::Dots,
        false => Ending::Plain,
    };
    Ok(FractionTree { ending, ..FractionTree::new(a0, quotients(text, &period)?.entries) })
}

/// Returns the tokens of the period's terms, without whatever marks them as the period. Fails if a
/// mark covers only some of `tokens`.
fn period_tokens(text: &str, tokens: &[Token]) -> Result<Vec<Token>> {
    let period = marked_period(tokens).unwrap_or(tokens);
    let outcome = match start_of_late_period(period) {
        Some(start) => Err(start.offset),
        None => without_bars(period),
    };
    outcome.map_err(|offset| {
        let message = format!(
            "the period does not start after a0, or does not cover all that follows it. The periods of \
             sqrt(D) and (1 + sqrt(D))/2 can be written so; otherwise this is {OTHER_FRACTION}"
        );
        Error::malformed(message).pointing_at(text, offset)
    })
}

/// Returns the tokens of the terms, if all of `tokens` are one period in brackets, before a star,
/// or in `repeat`, `period` or `periodic`. Returns `None` if no such mark covers them all.
fn marked_period(tokens: &[Token]) -> Option<&[Token]> {
    let inside =
        |tokens| Some(without_outer_brackets(tokens)).filter(|inside| inside.len() < tokens.len());
    match tokens {
        [term, star] if star.is("*") && term.number().is_some() => Some(&tokens[..1]),
        [brackets @ .., caret, star] if caret.is("^") && star.is("*") => inside(brackets),
        [brackets @ .., star] if star.is("*") => inside(brackets),
        [name, brackets @ ..] if name.name() == Some("repeat") => {
            inside(brackets).filter(|arguments| !is_run(arguments)).map(without_outer_brackets)
        }
        [name, brackets @ ..] if is_period_word(name) => inside(brackets),
        _ => inside(tokens),
    }
}

/// Whether `token` is a word that marks the period in the bracket after it.
pub(super) fn is_period_word(token: &Token) -> bool {
    matches!(token.name(), Some("period" | "periodic" | "Period" | "Periodic"))
}

/// Whether the `arguments` of a `repeat` at the end of a fraction are an entry or a list and its count.
///
/// Two equal terms never end a period, so a single entry is a run only with the count 0 or 1. Any other
/// `repeat` there lists the period, as in OEIS.
fn is_run(arguments: &[Token]) -> bool {
    let Some(comma) = items(arguments).find(|item| item[0].is(",")) else { return false };
    let count_start = arguments.iter().position(|token| token.offset > comma[0].offset);
    let count = &arguments[count_start.unwrap_or(arguments.len())..];
    let repeats_a_list = group(arguments).is_some_and(|brackets| brackets.has_separator);
    let is_zero_or_one = |token: &Token| token.number().is_some_and(|number| number.bits() <= 1);
    repeats_a_list || matches!(count, [only] if is_zero_or_one(only))
}

/// Returns the token at which a marked period starts, if `tokens` end in one that has other terms
/// before it, as `1, (2)*` does. Returns `None` if they do not.
fn start_of_late_period(tokens: &[Token]) -> Option<&Token> {
    let items = Vec::from_iter(items(tokens));
    let is_separator = |item: &[Token]| item[0].is(",;");
    let is_bracket = |item: &[Token]| item.len() > 1;
    match items[..] {
        [.., last, [star]] if star.is("*") => Some(&last[0]),
        [_, .., [name], last] if name.name() == Some("repeat") => {
            (is_bracket(last) && !is_run(without_outer_brackets(last))).then_some(name)
        }
        [_, .., [name], last] if is_period_word(name) && is_bracket(last) => Some(name),
        [.., [name], _] if name.name() == Some("run") => None,
        [.., before, last] if is_bracket(last) && !before[0].is("‾") => {
            let is_number = matches!(last, [_, only, _] if only.number().is_some());
            let is_term = is_separator(before)
                || last[0].spaced && !items.iter().any(|item| is_separator(item));
            // Round brackets around a formula are arithmetic, and so are brackets around every term.
            let is_arithmetic = last[0].is("(") && !is_number
                || items.iter().all(|item| is_bracket(item) || is_separator(item));
            let is_list = group(last).is_some_and(|brackets| brackets.has_separator);
            let is_bracketed_term = is_term && (is_list || !is_arithmetic);
            // A period may also follow a number with no separator, as in `1(2)`.
            let follows_a_number = is_number && before[0].number().is_some();
            (is_bracketed_term || follows_a_number).then_some(&last[0])
        }
        _ => None,
    }
}

/// Returns the tokens under the bar, which a line break may have cut into several bars, or all of
/// `tokens` if there is no bar. If only some terms are under a bar, the error is the byte offset of
/// the first that is not.
fn without_bars(mut tokens: &[Token]) -> Result<Vec<Token>, usize> {
    if !tokens.iter().any(|token| token.is("‾")) {
        return Ok(tokens.into());
    }
    let mut kept = Vec::new();
    while let [first, rest @ ..] = tokens {
        // `length` counts the tokens after `first` that this step takes.
        let (inside, length) = match (first.symbol(), group(rest)) {
            (Some('‾'), Some(brackets)) => (&rest[1..brackets.length - 1], brackets.length),
            (Some('‾'), None) if !rest.is_empty() => (&rest[..1], 1),
            (Some(','), _) => (&tokens[..1], 0),
            _ => return Err(first.offset),
        };
        kept.extend_from_slice(inside);
        tokens = &rest[length..];
    }
    Ok(kept)
}
