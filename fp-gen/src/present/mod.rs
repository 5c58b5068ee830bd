//! Statements and rows for people: the wording in `prose`, and its forms in `text` and `latex`.

pub(crate) mod latex;
pub(crate) mod layout;
pub(crate) mod prose;
#[cfg(feature = "requests")]
pub(crate) mod text;
