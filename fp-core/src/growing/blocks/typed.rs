//! From typed quotients or a typed fraction to the pieces of a palindrome.

use super::continuants::Piece;
use super::theorem::theorem;
use crate::algebra::formula::Formula;
use crate::algebra::{Form, TypedPolynomial};
use crate::bind::Value;
use crate::error::{Error, Result, brief};
use crate::growing::entries::{Entry, entries};
use crate::growing::exponential::{Names, WithPowers, slope};
use crate::growing::statement::Theorem;
use crate::growing::table::{Poly, T};
use crate::limits::Limits;
use crate::lower::is_shifted;
use crate::syntax::Expr;
use num_traits::{One, ToPrimitive};

/// Returns the theorem of the quotients `list`, with `values` in place of their variables.
///
/// # Errors
///
/// Fails if the list is no palindrome, has a variable in an exponent, passes the `limits`, or is
/// that of no D.
pub(crate) fn of_quotients(
    list: &[Expr],
    values: &[Value],
    form: Form,
    limits: &Limits,
) -> Result<Theorem> {
    theorem(entries(list, values, limits)?, form, limits)
}

/// Returns the theorem of the continued fraction with the integer part `a0` and this `period`,
/// which has no power with a variable exponent. `sides` are the other sides of its equation.
pub(in crate::growing) fn of_fraction(
    a0: WithPowers,
    mut period: Vec<Entry<WithPowers>>,
    sides: &[(String, WithPowers)],
    form: Option<Form>,
    limits: &Limits,
) -> Result<Theorem> {
    let last = period.pop().filter(|last| last.count.is_none());
    let twice = TypedPolynomial::new(
        a0.formula.numerator.clone().scaled(2),
        a0.formula.denominator.clone(),
    );
    let mut shown = None;
    for (form, last) in [Form::Sqrt, Form::Omega].into_iter().zip(last.iter().cycle()) {
        shown =
            shown.or(is_shifted(&last.terms[0].formula, form.closing_parity(), &twice, limits)?
                .then_some(form));
    }
    let terms =
        Vec::from_iter(period.iter().flat_map(|entry| &entry.terms).map(|term| &term.formula));
    let is_used = |name: &str| {
        let counts = period.iter().filter_map(|entry| entry.count.as_ref());
        terms.iter().copied().chain(counts).any(|it| it.names().contains(&name))
    };
    let is_free =
        matches!(a0.formula.clone().whole(), Some(Formula::Name(name)) if !is_used(&name));
    if shown.is_none() || !is_free || !sides.is_empty() {
        return Err(Error::malformed(
            "with a repeated block, a0 and D are polynomials in a Lucas sequence, which cannot be typed; \
             write a letter of its own for a0, and end the period in twice that letter, as in [a; repeat(1,m), 2a], \
             or in one less",
        ));
    }
    theorem(period, Form::agreed(form, shown)?, limits)
}

/// Returns the pieces of the palindrome `list`. Fails unless every term is a polynomial with integer
/// coefficients, and every count is one that rises.
pub(super) fn pieces(
    list: &[Entry<WithPowers>],
    names: &Names,
    limits: &Limits,
) -> Result<Vec<Piece>> {
    let whole = |polynomial: Poly, typed: &TypedPolynomial| match polynomial.denominator().is_one()
    {
        true => Ok(polynomial),
        false => Err(Error::malformed(format!(
            "beside a count that has a variable, {} needs integer coefficients; write its variables as \
             multiples of new ones",
            brief(typed)
        ))),
    };
    let piece = |Entry { count, terms }: &Entry<WithPowers>| {
        let term =
            |term: &WithPowers| whole(names.polynomial(&term.formula, &[], limits)?, &term.formula);
        let linear =
            count.as_ref().map(|count| whole(names.count(count, limits)?, count)).transpose()?;
        let parts = |count: Poly| {
            [slope(&count, T), count.constant_term()].map(|it| it.to_i64().unwrap_or(0))
        };
        Ok(Piece {
            terms: terms.iter().map(term).collect::<Result<_>>()?,
            count: linear.map(parts),
        })
    };
    list.iter().map(piece).collect()
}
