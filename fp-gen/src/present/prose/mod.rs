//! What there is to say about families, worded once for plain text and for LaTeX.

#[cfg(feature = "requests")]
pub(crate) mod checks;
pub(crate) mod domain;
mod form;
pub(crate) mod overview;
mod phrase;
pub(crate) mod residues;
pub(crate) mod solution;

pub(crate) use form::wording;
pub use phrase::Phrase;
pub(crate) use phrase::{Span, phrase, signs};

use fp_core::Family;

/// Such as "Period 9, class 9".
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

/// Such as "Period 9".
pub(crate) fn period(family: &Family) -> Phrase {
    phrase![format!("Period {}", family.period()), wording(family.form()).suffix]
}

/// The heading of the column of the variable `name`, in a table where another column has that letter.
pub(crate) fn parameter(name: &str) -> Phrase {
    phrase!["Parameter ", Phrase::name(name)]
}

/// The items with `separator` between them.
pub(crate) fn joined<T: ToString>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}
