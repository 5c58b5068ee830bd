//! Standard output, or the file of `-o`.

use crate::cli::{interrupt, progress, tell};
use crate::error::{Error, Result};
use crate::file::OutputFile;
use std::path::Path;

/// The place that a command's output goes to: standard output, or the file of `-o`.
pub(super) struct Destination {
    /// The file of `-o`, or `None` for standard output.
    file: Option<OutputFile>,
    /// Whether no byte has been written yet.
    is_empty: bool,
}

impl Destination {
    /// Opens the file at `path`, or standard output for `None` and for `-`.
    ///
    /// # Errors
    ///
    /// Fails if the file cannot be written.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let file =
            path.filter(|&path| path != Path::new("-")).map(OutputFile::create).transpose()?;
        if let Some(temporary) = file.as_ref().and_then(OutputFile::temporary_path) {
            interrupt::remove_on_exit(temporary.to_path_buf());
        }
        Ok(Self { file, is_empty: true })
    }

    /// Returns whether the output goes to a temporary file first, so that no write can block for
    /// good.
    pub fn is_staged(&self) -> bool {
        self.file.as_ref().and_then(OutputFile::temporary_path).is_some()
    }

    /// Appends `bytes` to the output.
    ///
    /// # Errors
    ///
    /// Fails if the write does, as on a full disk or a closed pipe.
    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.is_empty &= bytes.is_empty();
        match &mut self.file {
            Some(file) => file.write_all(bytes),
            None => progress::write_to_stdout(bytes)
                .map_err(|source| Error::Write { path: "standard output".into(), source }),
        }
    }

    /// Ends the output of a run with this `outcome`. After a success the file gets its new
    /// contents. A run that failed leaves the file as it was, and its rows in the same name with
    /// `.partial`.
    ///
    /// # Errors
    ///
    /// Returns the error of the `outcome`, or the failure to put the new contents in place.
    pub fn close(self, outcome: Result<()>) -> Result<()> {
        let Some(file) = self.file else { return outcome };
        interrupt::uninterrupted(|| match &outcome {
            Ok(()) => file.commit(),
            Err(error) => {
                let has_rows = !self.is_empty && !matches!(error, Error::Write { .. });
                if has_rows && let Some(partial) = file.keep_as_partial() {
                    tell(format_args!("note: the rows so far are in {}", partial.display()));
                }
                Ok(())
            }
        })?;
        outcome
    }
}
