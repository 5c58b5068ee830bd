//! The text of an error, kept as words and settings so that each interface can name a setting in
//! its own way.

use crate::algebra::Form;
use std::fmt;
use std::ops::Add;

/// Something that an error may tell the user to set or to use.
///
/// Each interface has its own name for a setting. The `Display` text is this library's name, and
/// [`Error::reworded`](crate::Error::reworded) takes the names of another interface.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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
    /// The way to ask for polynomials to be multiplied out.
    Expand,
    /// The way to find the continued fraction of the square root of a polynomial.
    Recognise,
    /// The way to list the parity sequences that the quotients can have, for this form and this
    /// period.
    Classes(Form, usize),
    /// The filter that keeps only prime D.
    Prime,
    /// A setting of a crate that is built on this one.
    #[doc(hidden)]
    Named {
        /// Its name on the command line.
        option: &'static str,
        /// Its name in the library.
        item: &'static str,
    },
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
            Self::Named { item, .. } => f.write_str(item),
            Self::Prime => f.write_str("Filter::prime"),
            Self::Classes(..) => f.write_str("Classes::of_form"),
        }
    }
}

/// The text of an error as a sequence of words and settings. `+` appends to a message.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Message(Vec<Part>);

/// A piece of a [`Message`]: fixed words, or a setting whose name the interface chooses.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Part {
    Words(String),
    Setting(Setting),
}

impl Message {
    /// Joins `messages` into one, with `separator` between them.
    pub fn joined(messages: impl IntoIterator<Item = impl Into<Self>>, separator: &str) -> Self {
        messages
            .into_iter()
            .map(Into::into)
            .reduce(|so_far, next| so_far + separator + next)
            .unwrap_or_default()
    }

    /// Whether the message has no words.
    pub fn is_empty(&self) -> bool {
        let Self(parts) = self;
        parts.is_empty()
    }

    /// Returns the message as text, with each setting named by `spell`.
    pub fn spelt(&self, spell: impl Fn(&Setting) -> String) -> String {
        let text = |part: &Part| match part {
            Part::Words(words) => words.clone(),
            Part::Setting(setting) => spell(setting),
        };
        let Self(parts) = self;
        parts.iter().map(text).collect()
    }
}

impl<T: Into<Message>> Add<T> for Message {
    type Output = Self;

    fn add(self, next: T) -> Self {
        let (Self(mut parts), Self(next_parts)) = (self, next.into());
        parts.extend(next_parts);
        Self(parts)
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
