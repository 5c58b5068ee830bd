//! Standard output, or the file of `-o`.

use crate::cli::{interrupt, tell};
use crate::error::{Error, Result};
use crate::file::AtomicFile;
use std::io::{self, Write};
use std::path::Path;

pub(in crate::cli) struct Destination {
    file: Option<AtomicFile>,
    is_empty: bool,
}

impl Destination {
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let file =
            path.filter(|&path| path != Path::new("-")).map(AtomicFile::create).transpose()?;
        if let Some(temporary) = file.as_ref().and_then(|file| file.temporary.as_ref()) {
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
        match (self.file, &outcome) {
            (Some(file), Ok(())) => file.commit()?,
            (Some(mut file), Err(error))
                if !self.is_empty
                    && file.temporary.is_some()
                    && !matches!(error, Error::Write { .. }) =>
            {
                // An earlier run's rows may be waiting to be joined with these.
                let name = |number: u32| {
                    format!(
                        "{}.partial{}",
                        file.path.display(),
                        if number == 1 { String::new() } else { number.to_string() }
                    )
                };
                let partial =
                    (1..).map(name).find(|name| !Path::new(name).exists()).unwrap_or_default();
                file.path = partial.clone().into();
                file.commit()?;
                tell(format_args!("note: the rows so far are in {partial}"));
            }
            _ => {}
        }
        outcome
    }
}
