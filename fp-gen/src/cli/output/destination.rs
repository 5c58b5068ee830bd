//! Standard output, or the file of `-o`.

use crate::cli::{interrupt, progress, tell};
use crate::error::{Error, Result};
use crate::file::OutputFile;
use std::io::{self, BufWriter, Write};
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

    /// Whether the output goes to a temporary file first, so that no write can block for good.
    pub fn is_staged(&self) -> bool {
        self.file.as_ref().and_then(OutputFile::temporary_path).is_some()
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.is_empty &= bytes.is_empty();
        match &mut self.file {
            Some(file) => file.write_all(bytes),
            None => progress::write_to_stdout(bytes)
                .map_err(|source| Error::Write { path: "standard output".into(), source }),
        }
    }

    /// Lends itself to `work` as a buffered writer.
    pub fn write_with(
        &mut self,
        work: impl FnOnce(&mut BufWriter<Lent>) -> io::Result<()>,
    ) -> Result<()> {
        let mut writer =
            BufWriter::with_capacity(1 << 16, Lent { destination: self, failure: None });
        // Every error of the writer stands for the failure that it keeps.
        let _ = work(&mut writer).and_then(|()| writer.flush());
        writer.into_parts().0.failure.map_or(Ok(()), Err)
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

pub(in crate::cli) struct Lent<'a> {
    destination: &'a mut Destination,
    failure: Option<Error>,
}

impl Write for Lent<'_> {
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
