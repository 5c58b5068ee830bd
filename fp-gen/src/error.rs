//! The library's error type, and how the command line spells the settings that messages mention.

use fp_core::{Form, Setting};
use std::sync::atomic::{AtomicBool, Ordering};
use std::{fmt, io, path::PathBuf};

/// Whether this process is the command `fp-gen`. Messages then name its options, and otherwise the
/// library's settings. The choice is the process's, because many messages are quoted inside others.
static IS_COMMAND_LINE: AtomicBool = AtomicBool::new(false);

/// Makes every later message name the options of the command line.
pub(crate) fn speak_of_options() {
    IS_COMMAND_LINE.store(true, Ordering::Relaxed);
}

/// Returns the words that suit whoever reads a message: a user of the command line, or of the library.
pub(crate) fn for_reader<T>(on_the_command_line: T, in_the_library: T) -> T {
    if IS_COMMAND_LINE.load(Ordering::Relaxed) { on_the_command_line } else { in_the_library }
}

/// Returns `message`, which names options such as `--caption-tex`, as its reader should see it. For a user
/// of the library, each option becomes the item of the type `request` with that name, as in `Emit::caption_tex`.
pub(crate) fn naming_options_of(request: &str, message: &str) -> String {
    let as_item = |word: &str| match word.strip_prefix("--") {
        Some(option) if option.starts_with("solution") => {
            format!("Selection::{option}")
        }
        Some(option) => format!("{request}::{}", option.replace('-', "_")),
        None => word.into(),
    };
    for_reader(message.into(), Vec::from_iter(message.split(' ').map(as_item)).join(" "))
}

/// Returns the name by which the reader of a message knows `setting`.
pub(crate) fn name_of(setting: &Setting) -> String {
    for_reader(option_for(setting), setting.to_string())
}

/// The reason that something was refused or failed. Its `Display` text names the cause. The `Debug`
/// text is the same, so that `unwrap` shows it.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An error from fp-core: the mathematics has no answer, a limit was passed, or the text that
    /// chooses the families cannot be read.
    #[error("{}", .0.reworded_in_full(name_of))]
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
    #[error("{} is stale: {reason}; generate it again {}", path.display(), for_reader("without --check", "with Emit::write"))]
    #[non_exhaustive]
    Stale {
        /// The file that is out of date.
        path: PathBuf,
        /// Where the file first differs from the new text, or why it could not be read.
        reason: String,
    },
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
        Setting::Prime => "--prime".into(),
        Setting::Expand => "--expand".into(),
        Setting::Recognise => "`fp-gen recognise`".into(),
        Setting::Classes(Form::Omega, period) => format!("`fp-gen list --period {period} --omega`"),
        Setting::Classes(_, period) => format!("`fp-gen list --period {period}`"),
        other => other.to_string(),
    }
}
