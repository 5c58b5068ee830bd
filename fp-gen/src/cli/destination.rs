//! Standard output, or the file of `-o`.

use crate::cli::{interrupt, progress, tell};
use crate::error::{Error, Result};
use crate::file::OutputFile;
use std::io::{self, BufWriter, Write};
use std::path::Path;

/// The place that a command's output goes to: standard output, or the file of `-o`.
pub(in crate::cli) struct Destination {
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

    /// Lends the destination to `work` as a buffered writer, and then flushes that.
    ///
    /// # Errors
    ///
    /// Returns the first failure to write to the destination.
    pub fn write_with(
        &mut self,
        work: impl FnOnce(&mut BufWriter<DestinationWriter>) -> io::Result<()>,
    ) -> Result<()> {
        let mut writer = BufWriter::with_capacity(
            1 << 16,
            DestinationWriter { destination: self, failure: None },
        );
        // Every error of the writer stands for the failure that it keeps.
        let _ = work(&mut writer).and_then(|()| writer.flush());
        let (adapter, _unwritten) = writer.into_parts();
        adapter.failure.map_or(Ok(()), Err)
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

/// An adapter that gives a borrowed [`Destination`] the trait [`Write`].
pub(in crate::cli) struct DestinationWriter<'a> {
    destination: &'a mut Destination,
    /// The first error of the destination, kept here because [`Write`] can return only an
    /// `io::Error`.
    failure: Option<Error>,
}

impl Write for DestinationWriter<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.destination.write(bytes).map(|()| bytes.len()).map_err(|error| {
            self.failure.get_or_insert(error);
            io::ErrorKind::Other.into()
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
