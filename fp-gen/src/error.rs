//! What can go wrong.

use std::{io, path::PathBuf};

/// A refusal or a failure. Its `Display` text names the cause.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The mathematics has no answer, or the selection cannot be read.
    #[error(transparent)]
    Family(#[from] fp_core::Error),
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
        /// The file.
        path: PathBuf,
        /// Why not.
        source: io::Error,
    },
    /// A file is not what would be generated now.
    #[error("{} is stale: {reason}; generate it again without --check", path.display())]
    #[non_exhaustive]
    Stale {
        /// The file.
        path: PathBuf,
        /// How it differs.
        reason: String,
    },
}

/// A `Result` whose error is this library's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;
