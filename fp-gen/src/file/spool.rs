//! Text that is kept until it is complete: in memory, or in a temporary file once it is long.

use crate::error::{Error, Result};
use crate::templates::Sink;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};
use std::path::Path;
use tempfile::SpooledTempFile;

/// Generated text that is held back until it is complete. It stays in memory up to 128 MiB, and
/// then moves to a temporary file.
pub(crate) struct Spool {
    writer: BufWriter<SpooledTempFile>,
}

/// Returns the error for a failure of the spool's temporary file. It names the system's folder of
/// temporary files.
fn spool_error(source: io::Error) -> Error {
    Error::Write { path: std::env::temp_dir(), source }
}

impl Spool {
    pub fn new() -> Self {
        Self { writer: BufWriter::with_capacity(1 << 16, SpooledTempFile::new(1 << 27)) }
    }

    /// Appends `bytes` to the text.
    ///
    /// # Errors
    ///
    /// Fails if the temporary file cannot be made or written.
    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.writer.write_all(bytes).map_err(spool_error)
    }

    /// Returns a reader of the whole text, from its start.
    fn reader(&mut self) -> Result<BufReader<&mut SpooledTempFile>> {
        self.writer.rewind().map_err(spool_error)?;
        Ok(BufReader::with_capacity(1 << 16, self.writer.get_mut()))
    }

    /// Gives the whole text to `out`, piece by piece.
    ///
    /// # Errors
    ///
    /// Fails if `out` does, or if the temporary file cannot be read back.
    pub fn drain(mut self, out: Sink) -> Result<()> {
        let mut reader = self.reader()?;
        while let piece @ [_, ..] = reader.fill_buf().map_err(spool_error)? {
            let length = piece.len();
            out(piece)?;
            reader.consume(length);
        }
        Ok(())
    }

    /// Checks that the file at `path` holds exactly this text.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Stale`] if the file differs or cannot be read, and [`Error::Write`] if the
    /// spool's last bytes cannot be stored.
    pub fn check(&mut self, path: &Path) -> Result<()> {
        let expected = self.reader()?;
        let reason = match File::open(path)
            .and_then(|file| first_difference(expected, BufReader::new(file)))
        {
            Ok(None) => return Ok(()),
            Ok(Some(line)) => format!("it differs from line {line} on"),
            Err(error) => format!("it cannot be read ({error})"),
        };
        Err(Error::Stale { path: path.into(), reason })
    }
}

/// Returns the number, from 1, of the first line in which two texts differ, or `None` if they are
/// equal.
fn first_difference(expected: impl BufRead, actual: impl BufRead) -> io::Result<Option<usize>> {
    let (mut actual, mut line) = (actual.bytes(), 1);
    for byte in expected.bytes() {
        let byte = byte?;
        if actual.next().transpose()? != Some(byte) {
            return Ok(Some(line));
        }
        line += usize::from(byte == b'\n');
    }
    Ok(actual.next().map(|_| line))
}
