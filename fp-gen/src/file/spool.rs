//! Text that is kept until it is complete: in memory, or in a temporary file once it is long.

use crate::error::{Error, Result};
use crate::templates::Sink;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};
use std::path::Path;
use tempfile::SpooledTempFile;

pub(crate) struct Spool(BufWriter<SpooledTempFile>);

fn failure(source: io::Error) -> Error {
    Error::Write { path: std::env::temp_dir(), source }
}

impl Spool {
    pub fn new() -> Self {
        Self(BufWriter::with_capacity(1 << 16, SpooledTempFile::new(1 << 27)))
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.0.write_all(bytes).map_err(failure)
    }

    fn reader(&mut self) -> Result<BufReader<&mut SpooledTempFile>> {
        self.0.rewind().map_err(failure)?;
        Ok(BufReader::with_capacity(1 << 16, self.0.get_mut()))
    }

    /// Gives all that was written to `out`.
    pub fn drain(mut self, out: Sink) -> Result<()> {
        let mut reader = self.reader()?;
        while let piece @ [_, ..] = reader.fill_buf().map_err(failure)? {
            let length = piece.len();
            out(piece)?;
            reader.consume(length);
        }
        Ok(())
    }

    /// Fails unless the file at `path` holds exactly this text.
    pub fn check(&mut self, path: &Path) -> Result<()> {
        let ours = self.reader()?;
        let reason =
            match File::open(path).and_then(|file| first_difference(ours, BufReader::new(file))) {
                Ok(None) => return Ok(()),
                Ok(Some(line)) => format!("it differs from line {line} on"),
                Err(error) => format!("it cannot be read ({error})"),
            };
        Err(Error::Stale { path: path.into(), reason })
    }
}

fn first_difference(ours: impl BufRead, theirs: impl BufRead) -> io::Result<Option<usize>> {
    let (mut theirs, mut line) = (theirs.bytes(), 1);
    for byte in ours.bytes() {
        let byte = byte?;
        if theirs.next().transpose()? != Some(byte) {
            return Ok(Some(line));
        }
        line += usize::from(byte == b'\n');
    }
    Ok(theirs.next().map(|_| line))
}
