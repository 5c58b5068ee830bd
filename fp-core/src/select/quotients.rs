//! Builders from a typed list of quotients.

use super::builder::FamilyBuilder;
use super::names;
use crate::algebra::{Form, TypedPolynomial};
use crate::error::{Culprit, Error, Result, brief, joined};
use crate::limits::Limits;
use crate::lower::{TypedFraction, is_shifted};
use crate::message::{Message, Setting};
use crate::sequence::require_palindrome;

impl FamilyBuilder {
    /// Returns the builder of a list of quotients. If the `entries` are no palindrome, the error
    /// says what may have been meant. `as_fraction` reads the same text as a whole continued
    /// fraction.
    pub fn of_quotients(
        form: Form,
        entries: Vec<TypedPolynomial>,
        as_fraction: impl FnOnce() -> Result<TypedFraction>,
        limits: &Limits,
    ) -> Result<Self> {
        let check_palindrome = |entries: &[TypedPolynomial]| {
            require_palindrome(entries, |left, right| is_shifted(left, 0, right, limits))
        };
        let Err(error) = check_palindrome(&entries) else {
            return Self::of_palindrome(form, entries, limits);
        };
        // A pasted continued fraction has the closing quotient at its end, and perhaps a0 at its start.
        if let Ok(advice) = as_fraction().and_then(|fraction| fraction_advice(fraction, limits)) {
            return Err(error.followed_by(Message::from(". The list is ") + advice));
        }
        let shorter = &entries[..entries.len() - 1];
        if shorter.len() > 1 && check_palindrome(shorter).is_ok() {
            let offer = brief(joined(shorter, ","));
            return Err(error.followed_by(format!(
                "; if the last entry closes the period, leave it out and give {offer}"
            )));
        }
        Err(error)
    }

    /// Returns the builder of `entries`, which are known to be a palindrome. Fails if the period is
    /// too long, a variable has a reserved name, or a number is not an integer.
    pub(super) fn of_palindrome(
        form: Form,
        mut entries: Vec<TypedPolynomial>,
        limits: &Limits,
    ) -> Result<Self> {
        let length = entries.len();
        limits.check_period(length + 1)?;
        for (index, entry) in entries.iter().enumerate() {
            let checked = entry.names().into_iter().try_for_each(names::check_variable);
            checked.map_err(|error| error.blame(Culprit::Entry(index)))?;
            if entry.is_fraction() {
                let message = format!("a quotient is an integer, and {} is none", brief(entry));
                return Err(Error::malformed(message).blame(Culprit::Entry(index)));
            }
        }
        entries.truncate(length.div_ceil(2));
        let t = entries.iter().flat_map(TypedPolynomial::names).collect();
        let mut builder = Self::new(form, length, entries.clone(), t);
        builder.keep_spellings(&entries);
        Ok(builder)
    }
}

/// Returns the error for a list of quotients that is punctuated as a whole continued `fraction`.
pub(super) fn refusal_as_quotients(fraction: Result<TypedFraction>, limits: &Limits) -> Error {
    Error::malformed(match fraction.and_then(|fraction| fraction_advice(fraction, limits)) {
        Ok(advice) => Message::from("this is not a palindrome, but ") + advice,
        Err(error) => {
            let lead = "this is not a palindrome, and as a whole continued fraction it fails too: ";
            Message::from(lead) + error.cause().clone()
        }
    })
}

/// Returns the words that say how to give a whole continued `fraction`, and how to give its
/// quotients. Fails if the fraction would be refused, so that the advice always works.
fn fraction_advice(fraction: TypedFraction, limits: &Limits) -> Result<Message> {
    let family = FamilyBuilder::of_fraction(None, fraction, limits)?.finish(1, limits)?;
    let value =
        family.eval(&[]).map(|solution| format!(", that of {}", family.form.of(brief(solution.d))));
    let form_advice = match family.form {
        Form::Sqrt => Message::default(),
        Form::Omega => Message::from(" with ") + Setting::Omega,
    };
    let quotients =
        if family.length == 0 { "''".into() } else { brief(family.quotients().join(",")) };
    let lead = format!("a whole continued fraction{}; give it with ", value.unwrap_or_default());
    Ok(Message::from(lead)
        + Setting::Fraction
        + format!(", or for all D with its quotients give {quotients}")
        + form_advice)
}
