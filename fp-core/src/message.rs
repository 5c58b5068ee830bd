//! The text of an error, which knows where it names a setting.

use crate::algebra::Form;
use std::fmt;
use std::ops::Add;

/// Something that an error may tell the user to set or to use.
///
/// Each interface has its own name for a setting. The `Display` text is this library's name, and
/// [`Error::reworded`](crate::Error::reworded) takes the names of another interface.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// The form (1 + √D)/2.
    Omega,
    /// The way to say that a text is a whole continued fraction.
    Fraction,
    /// Values for variables, such as `s=2u+1`.
    Values(String),
    /// The field of [`Limits`](crate::Limits) with this name.
    Limit(&'static str),
    /// The way to ask for polynomials to be written out.
    Expand,
    /// The way to find the continued fraction of the root of a polynomial.
    Recognise,
    /// The way to list the permissible parity sequences of a form and a period.
    Classes(Form, usize),
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Omega => f.write_str("Form::Omega"),
            Self::Fraction => f.write_str("Selection::fraction"),
            Self::Values(values) => write!(f, "Selection::set({values:?})"),
            Self::Limit(name) => write!(f, "Limits::{name}"),
            Self::Expand => f.write_str("an Expander"),
            Self::Recognise => f.write_str("fp_core::recognise"),
            Self::Classes(..) => f.write_str("Classes::of_form"),
        }
    }
}

/// Words and settings, which `+` joins.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Message(Vec<Part>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Part {
    Words(String),
    Setting(Setting),
}

impl Message {
    pub fn joined(items: impl IntoIterator<Item = impl Into<Self>>, separator: &str) -> Self {
        items
            .into_iter()
            .map(Into::into)
            .reduce(|all, next| all + separator + next)
            .unwrap_or_default()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The text, in which `spell` names each setting.
    pub fn spelt(&self, spell: impl Fn(&Setting) -> String) -> String {
        let text = |part: &Part| match part {
            Part::Words(words) => words.clone(),
            Part::Setting(setting) => spell(setting),
        };
        self.0.iter().map(text).collect()
    }
}

impl<T: Into<Message>> Add<T> for Message {
    type Output = Self;

    fn add(mut self, next: T) -> Self {
        self.0.extend(next.into().0);
        self
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self(vec![Part::Words(text)])
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<Setting> for Message {
    fn from(setting: Setting) -> Self {
        Self(vec![Part::Setting(setting)])
    }
}
