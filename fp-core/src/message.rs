//! The text of an error, which knows where it names a setting.

use std::fmt;
use std::ops::Add;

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
