//! The text of an error, which knows where it names a setting.

use std::fmt;
use std::ops::{Add, Range};

/// What an error may tell the user to set. Its `Display` text is the command line's spelling, and
/// [`Error::reworded`](crate::Error::reworded) takes another.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// The form (1 + √D)/2.
    Omega,
    /// That the text is a whole continued fraction.
    Fraction,
    /// Values for variables, such as `s=2u+1`.
    Values(String),
    /// The field of [`Limits`](crate::Limits) with this name.
    Limit(&'static str),
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Omega => f.write_str("--omega"),
            Self::Fraction => f.write_str("--fraction"),
            // A shell would take the star for a pattern.
            Self::Values(values) if values.contains('*') => write!(f, "--set '{values}'"),
            Self::Values(values) => write!(f, "--set {values}"),
            Self::Limit(name) => write!(f, "--max-{name}"),
        }
    }
}

/// Words and settings, which `+` joins.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Message {
    text: String,
    settings: Vec<(Range<usize>, Setting)>,
}

impl Message {
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn joined(items: impl IntoIterator<Item = impl Into<Self>>, separator: &str) -> Self {
        items
            .into_iter()
            .map(Into::into)
            .reduce(|all, next| all + separator + next)
            .unwrap_or_default()
    }

    pub fn reworded(&self, spell: &dyn Fn(&Setting) -> String) -> String {
        let mut text = self.text.clone();
        for (place, setting) in self.settings.iter().rev() {
            text.replace_range(place.clone(), &spell(setting));
        }
        text
    }
}

impl<T: Into<Message>> Add<T> for Message {
    type Output = Self;

    fn add(mut self, next: T) -> Self {
        let (next, start): (Self, _) = (next.into(), self.text.len());
        let moved = |(place, own): (Range<usize>, _)| (start + place.start..start + place.end, own);
        self.settings.extend(next.settings.into_iter().map(moved));
        self.text.push_str(&next.text);
        self
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self { text, settings: Vec::new() }
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<Setting> for Message {
    fn from(setting: Setting) -> Self {
        let text = setting.to_string();
        Self { settings: vec![(0..text.len(), setting)], text }
    }
}
