//! The error for quotients whose parities are not permissible.

use crate::algebra::Form;
use crate::error::{Error, ErrorKind};
use crate::message::{Message, Setting};
use crate::syntax::OTHER_FRACTION;

/// What the user can do about quotients whose parities cannot occur in the chosen form, √D or (1 +
/// √D)/2.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Alternative {
    /// Choose the other form, in which these quotients do occur.
    SwitchForm,
    /// Choose other quotients, since some of their parities fail in each form.
    ChangeQuotients,
    /// Use another program, since the quotients are part of a whole continued fraction, which fixes
    /// the form.
    UseAnotherProgram,
}

/// Returns the error that says why no number of this `form` has the palindrome of quotients
/// `subject`, which has `length` entries, at least one. The message ends with the advice for
/// `alternative`.
pub(crate) fn not_permissible(
    form: Form,
    subject: &str,
    length: usize,
    alternative: Alternative,
) -> Error {
    let before = length - 1;
    let (cause, other_form_advice) = match form {
        Form::Sqrt => (
            format!(
                "P{before} and Q{before} are both odd, so no square root has these quotients \
                 (Mc Laughlin's Theorem 1)"
            ),
            ", though (1 + sqrt(D))/2 does, with ",
        ),
        Form::Omega => (
            format!(
                "P{before} and Q{length} are both even, so no (1 + sqrt(D))/2 has these quotients"
            ),
            ", though sqrt(D) does, without ",
        ),
    };
    let mut message = Message::from(format!("{subject} is not permissible: {cause}"));
    if alternative == Alternative::SwitchForm {
        message = message + other_form_advice + Setting::Omega;
    }
    message = match alternative {
        Alternative::UseAnotherProgram => {
            message + format!(". There the fraction is {OTHER_FRACTION}")
        }
        _ => message + "; " + Setting::Classes(form, length + 1) + " shows the parities that occur",
    };
    Error::new(ErrorKind::NotPermissible, message)
}
