//! What there is to say about families, worded once for plain text and for LaTeX.
//!
//! The wording is built from [`Phrase`]s: words with mathematics in them. These terms recur, and
//! docs/mathematics.md has more on each:
//!
//! - The *form* of a family says which number is expanded: √F or (1 + √F)/2.
//! - A *class*, or parity class, is a pattern of odd and even quotients that occurs in a period.
//!   The classes of a period are numbered from 1.
//! - *t0* is the variable that moves a0, and so F, while the quotients stay as they are. It is an
//!   integer, or in some families also half an odd integer.
//! - The period *collapses* at a point where a quotient equals the closing one, so that the true
//!   period is shorter.
//! - The *members* of a family with fixed quotients are its values D that have the full period,
//!   counted in ascending order by k = 0, 1, 2, ….

#[cfg(feature = "requests")]
pub(crate) mod captions;
#[cfg(feature = "requests")]
pub(crate) mod checks;
pub(crate) mod domain;
pub(crate) mod growing;
mod letters;
pub(crate) mod overview;
mod phrase;
#[cfg(feature = "requests")]
pub(crate) mod ranges;
pub(crate) mod residues;
pub(crate) mod shared;
pub(crate) mod solution;
#[cfg(feature = "requests")]
pub(crate) mod tables;
pub(crate) mod typed;

pub(crate) use letters::{Letters, root_of, root_of_d};
pub use phrase::Phrase;
pub(crate) use phrase::{Sign, Span, phrase, signs};

use fp_core::internal::Reading;
use fp_core::{Family, Form};

/// Returns every name that the theorem `reading` has for a variable.
pub(crate) fn variables(reading: &Reading) -> impl Iterator<Item = &str> {
    let replaced = reading.substitutions.iter().map(|substitution| &substitution.variable);
    reading.variables.iter().chain(replaced).map(String::as_str)
}

/// Returns the title of the statement of `family`, such as "Period 9, class 9".
pub(crate) fn title(family: &Family) -> Phrase {
    let classes = match (family.class(), family.parity(), family.joined_classes()) {
        (Some(class), ..) => format!(", class {class}"),
        (None, Some(_), _) => String::new(),
        (None, None, Some([even, odd])) => format!(", classes {even} and {odd}"),
        (None, None, None) if family.is_explicit() => String::new(),
        (None, None, None) => ", in more than one class".into(),
    };
    phrase![period(family), classes]
}

/// Returns the part of a title that gives the period, such as "Period 9" or "Period 9 of (1 +
/// sqrt(D))/2".
pub(crate) fn period(family: &Family) -> Phrase {
    let root = (family.form() == Form::Omega).then(|| phrase![" of ", root_of_d(Form::Omega)]);
    phrase![format!("Period {}", family.period()), root]
}

/// Returns the caption of a table of the parity classes of `periods`, which are words such as "period 9".
/// `are_all` says whether the table has every class.
pub(crate) fn parities_caption(form: Form, periods: &str, are_all: bool) -> Phrase {
    let quotients = Letters::default().any_palindrome("n");
    phrase![
        if are_all { "The" } else { "Some of the" },
        " possible parities of the partial quotients ",
        quotients,
        " of ",
        root_of_d(form),
        format!(", for {periods}.")
    ]
}

/// Returns the text of each of `parts`, with `separator` between them.
pub(crate) fn joined<T: ToString>(parts: impl IntoIterator<Item = T>, separator: &str) -> String {
    parts.into_iter().map(|part| part.to_string()).collect::<Vec<_>>().join(separator)
}
