//! Variables that get their values while a text is read.
//!
//! `2^n` and `repeat(1,m)` are no polynomials in n and m, so those variables need numbers before the text can be
//! read at all. A variable is *counted* if it stands in an exponent or in the count of a `repeat`. It is *bound*
//! if the parser reads its name as a given value.

use super::list::{Assigned, Assignment};
use super::radical::sole_polynomial;
use super::token::{Token, group, items, tokens};
use crate::algebra::TypedPolynomial;
use crate::algebra::Variables;
use crate::budgets;
use crate::error::{Error, Result};
use crate::limits::{Limits, check};
use crate::message::{Message, Setting};
use std::rc::Rc;

/// A typed text, with the values of its bound variables.
#[derive(Clone, Copy)]
pub(crate) struct Bound<'a> {
    pub text: &'a str,
    pub values: &'a [Assignment],
}

impl<'a> From<&'a str> for Bound<'a> {
    fn from(text: &'a str) -> Self {
        Self { text, values: &[] }
    }
}

impl Bound<'_> {
    /// Cuts the text into tokens, in which each bound variable carries its value.
    pub(super) fn tokens(self, limits: &Limits) -> Result<Vec<Token>> {
        let mut tokens = tokens(self.text, limits)?;
        for Assignment { name, value } in self.values {
            let value = Rc::new(value.clone());
            for token in tokens.iter_mut().filter(|token| token.name() == Some(name)) {
                token.value = Some(value.clone());
            }
        }
        Ok(tokens)
    }

    /// Reads the text as one polynomial.
    pub fn polynomial(self, limits: &Limits) -> Result<TypedPolynomial> {
        sole_polynomial(self.text, &self.tokens(limits)?, limits)
    }
}

/// Returns the different names among `tokens`, in order of first use.
fn distinct_names<'a>(tokens: impl IntoIterator<Item = &'a Token>) -> Vec<String> {
    Variables::from_iter(tokens.into_iter().filter_map(Token::name)).names
}

/// Returns the different names in `text`, in order of first use. A text that cannot be read has none.
pub(crate) fn names_in(text: &str, limits: &Limits) -> Vec<String> {
    distinct_names(&tokens(text, limits).unwrap_or_default())
}

/// Returns the counted variables of `text`, in order of first use. A text that cannot be read has none.
pub(crate) fn counted_names(text: &str, limits: &Limits) -> Vec<String> {
    counted_among(&tokens(text, limits).unwrap_or_default())
}

/// Returns the tokens of the exponent that starts `tokens`: any signs, and then a token or a bracket.
pub(super) fn exponent(tokens: &[Token]) -> &[Token] {
    let signs = tokens.iter().take_while(|token| token.is("+-")).count();
    &tokens[..signs + items(&tokens[signs..]).next().map_or(0, <[Token]>::len)]
}

/// Returns the counted variables among `tokens`, in order of first use.
pub(super) fn counted_among(tokens: &[Token]) -> Vec<String> {
    let (mut counted, mut rest, mut depth) = (Vec::new(), tokens, 0usize);
    while let [token, later @ ..] = rest {
        rest = later;
        if token.is("^") {
            counted.extend(rest.split_off(..exponent(rest).len()).unwrap_or_default());
        } else if token.name() == Some("repeat")
            // Deeper runs are refused by the parser, and each would cost a pass over the text.
            && depth <= Limits::DEEPEST as usize
            && let Some(call) = group(rest).filter(|call| call.has_separator)
        {
            let arguments = Vec::from_iter(items(&rest[1..call.length - 1]));
            let count = arguments.rsplit(|item| item[0].is(",;")).next().unwrap_or_default();
            counted.extend(count.iter().copied().flatten());
        } else if token.is("([{") {
            depth += 1;
        } else if token.is(")]}") {
            depth = depth.saturating_sub(1);
        }
    }
    distinct_names(counted)
}

/// Returns the error for the variables `names`, which stand in an exponent or a count and have no number.
pub(crate) fn lacks_number(names: &[String]) -> Error {
    let example = crate::error::joined(names.iter().map(|name| format!("{name}=1..10")), ",");
    let cause = format!(
        "{} is in an exponent or a count, so it needs a number or a range, as from ",
        names[0]
    );
    Error::malformed(Message::from(cause) + Setting::Values(example))
}

/// Returns the values of the variables `wanted`, and of those that their values use. A variable that none of the
/// `assignments` sets has no entry. Each range must have been replaced by one of its values.
///
/// # Errors
///
/// Fails if the values depend on one another in a circle, or one of them is malformed or passes the `limits`.
pub(crate) fn solve(
    assignments: &[Assignment<Assigned>],
    wanted: &[String],
    limits: &Limits,
) -> Result<Vec<Assignment>> {
    let mut solver = Solver { assignments, limits, solved: Vec::new(), waiting: Vec::new() };
    wanted.iter().try_for_each(|name| solver.solve(name))?;
    Ok(solver.solved)
}

/// Assignments whose values are being put into one another.
struct Solver<'a> {
    assignments: &'a [Assignment<Assigned>],
    limits: &'a Limits,
    /// The variables whose values use no other variable that is set.
    solved: Vec<Assignment>,
    /// The variables whose values wait for the one that is being solved.
    waiting: Vec<String>,
}

impl Solver<'_> {
    /// Adds the value of the variable `name` to the solved ones, if it is set.
    fn solve(&mut self, name: &str) -> Result<()> {
        let mut setting = self.assignments.iter().filter(|assignment| assignment.name == name);
        let Some(Assignment { value, .. }) = setting.next() else { return Ok(()) };
        if setting.next().is_some() {
            return Err(Error::malformed(format!("{name} is set twice")));
        }
        if self.solved.iter().any(|solved| solved.name == name) {
            return Ok(());
        }
        if self.waiting.iter().any(|waiting| waiting == name) {
            return Err(Error::malformed(format!(
                "the value of {name} depends on itself through another variable"
            )));
        }
        self.waiting.push(name.into());
        self.limits.check_nesting(self.waiting.len())?;
        let used = value.names(self.limits);
        used.iter().filter(|&other| other != name).try_for_each(|other| self.solve(other))?;
        self.waiting.pop();
        let value = value.with_values(&self.solved, self.limits)?;
        let cost = budgets::TERMS_PER_NODE * value.numerator.size();
        check("terms", cost as f64, self.limits.terms, || {
            format!("the value of {name} costs as much as {cost} terms")
        })?;
        self.solved.push(Assignment { name: name.into(), value });
        Ok(())
    }
}
