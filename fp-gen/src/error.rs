//! The library's error type, and how the command line spells the settings that messages mention.

use fp_core::internal::Message;
use fp_core::{Form, Setting};
use std::{fmt, io, path::PathBuf};

/// Makes a [`Message`] of words and settings. Whoever shows the message names the settings.
macro_rules! message {
    ($($part:expr),* $(,)?) => {
        fp_core::internal::Message::default() $(+ $part)*
    };
}
pub(crate) use message;

/// Returns the setting that the command line calls `option`, and the library `item`.
pub(crate) const fn named(option: &'static str, item: &'static str) -> Setting {
    Setting::Named { option, item }
}

/// The reason that something was refused or failed. Its `Display` text names the cause. The `Debug`
/// text is the same, so that `unwrap` shows it.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An error from fp-core: the mathematics has no answer, a limit was passed, or the text that
    /// chooses the families cannot be read.
    #[error("{0}")]
    Family(fp_core::Error),
    /// An option, a template or an input file is malformed.
    #[error("{0}")]
    Malformed(String),
    /// A well-formed request could not be met.
    #[error("{0}")]
    Unmet(String),
    /// A file could not be written.
    #[error("cannot write {}: {source}", path.display())]
    #[non_exhaustive]
    Write {
        /// The file that could not be written.
        path: PathBuf,
        /// The operating system's reason for the failure.
        source: io::Error,
    },
    /// A file is not what would be generated now.
    #[error("{}", self.spelt(Setting::to_string))]
    #[non_exhaustive]
    Stale {
        /// The file that is out of date.
        path: PathBuf,
        /// Where the file first differs from the new text, or why it could not be read.
        reason: String,
    },
    /// A run was cancelled before its last row.
    #[error("cancelled")]
    Cancelled,
    /// An error whose settings are not named yet. The library returns it as [`Malformed`](Self::Malformed)
    /// or [`Unmet`](Self::Unmet).
    #[doc(hidden)]
    #[error("{}", message.spelt(Setting::to_string))]
    Unspelt { is_malformed: bool, message: Message },
}

impl Error {
    /// Returns the error for a malformed request, whose `message` names settings.
    pub(crate) fn malformed(message: Message) -> Self {
        Self::Unspelt { is_malformed: true, message }
    }

    /// Returns the error for a request that cannot be met, whose `message` names settings.
    pub(crate) fn unmet(message: Message) -> Self {
        Self::Unspelt { is_malformed: false, message }
    }

    /// Returns this error as a caller of the library gets it.
    pub(crate) fn for_library(self) -> Self {
        match self {
            Self::Unspelt { is_malformed: true, .. } => Self::Malformed(self.to_string()),
            Self::Unspelt { .. } => Self::Unmet(self.to_string()),
            other => other,
        }
    }

    /// Returns the text of the error, with each setting named by `spell`.
    pub(crate) fn spelt(&self, spell: fn(&Setting) -> String) -> String {
        match self {
            Self::Family(error) => error.message().spelt(spell),
            Self::Unspelt { message, .. } => message.spelt(spell),
            Self::Stale { path, reason } => {
                let how = spell(&named("without --check", "with Emit::write"));
                format!("{} is stale: {reason}; generate it again {how}", path.display())
            }
            other => other.to_string(),
        }
    }

    /// Returns whether the request is at fault, and not merely without an answer.
    pub(crate) fn is_malformed(&self) -> bool {
        match self {
            Self::Family(error) => error.kind() == fp_core::ErrorKind::Malformed,
            Self::Unspelt { is_malformed, .. } => *is_malformed,
            other => matches!(other, Self::Malformed(_)),
        }
    }
}

/// A `Result` whose error is this library's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl From<fp_core::Error> for Error {
    fn from(error: fp_core::Error) -> Self {
        Self::Family(error)
    }
}

/// Returns the option or command of `fp-gen` that stands for a setting in one of fp-core's
/// messages, such as `--omega`.
pub(crate) fn option_for(setting: &Setting) -> String {
    match setting {
        Setting::Omega => "--omega".into(),
        Setting::Fraction => "--fraction".into(),
        // A shell would take the star for a pattern.
        Setting::Values(values) if values.contains('*') => format!("--set '{values}'"),
        Setting::Values(values) => format!("--set {values}"),
        Setting::Limit(name) => format!("--max-{name}"),
        Setting::Named { option, .. } => (*option).into(),
        Setting::Prime => "--prime".into(),
        Setting::Expand => "--expand".into(),
        Setting::Recognise => "`fp-gen recognise`".into(),
        Setting::Classes(Form::Omega, period) => format!("`fp-gen list --period {period} --omega`"),
        Setting::Classes(_, period) => format!("`fp-gen list --period {period}`"),
        other => other.to_string(),
    }
}
