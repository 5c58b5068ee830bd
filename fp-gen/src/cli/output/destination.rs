//! Standard output, or the file of `-o`.

use crate::cli::{interrupt, tell};
use crate::error::{Error, Result};
use crate::file::OutputFile;
use std::io::{self, Write};
use std::path::Path;

pub(in crate::cli) struct Destination {
    file: Option<OutputFile>,
    is_empty: bool,
}

impl Destination {
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let file =
            path.filter(|&path| path != Path::new("-")).map(OutputFile::create).transpose()?;
        if let Some(temporary) = file.as_ref().and_then(OutputFile::temporary_path) {
            interrupt::remove_on_exit(temporary.to_path_buf());
        }
        Ok(Self { file, is_empty: true })
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.is_empty &= bytes.is_empty();
        match &mut self.file {
            Some(file) => file.write_all(bytes),
            None => io::stdout()
                .write_all(bytes)
                .map_err(|source| Error::Write { path: "standard output".into(), source }),
        }
    }

    /// A run that failed leaves the file as it was, and its rows in the same name with `.partial`.
    pub fn close(self, outcome: Result<()>) -> Result<()> {
        let Some(file) = self.file else { return outcome };
        interrupt::uninterrupted(|| match &outcome {
            Ok(()) => file.commit(),
            Err(error) => {
                let has_rows = !self.is_empty && !matches!(error, Error::Write { .. });
                if let Some(partial) = has_rows.then(|| file.keep_as_partial()).flatten() {
                    tell(format_args!("note: the rows so far are in {}", partial.display()));
                }
                Ok(())
            }
        })?;
        outcome
    }
}
