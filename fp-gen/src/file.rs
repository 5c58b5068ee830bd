//! Files that appear whole or not at all.

use crate::error::{Error, Result};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use tempfile::TempPath;

/// Writes beside the destination, and renames on [`commit`](Self::commit). Dropping it leaves the
/// destination as it was.
pub(crate) struct AtomicFile {
    file: File,
    /// `None` for a device or a pipe, which is written directly.
    pub temporary: Option<TempPath>,
    pub path: PathBuf,
}

impl AtomicFile {
    pub fn create(path: &Path) -> Result<Self> {
        Self::open(path).map_err(|source| Error::Write { path: path.into(), source })
    }

    fn open(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return Ok(Self {
                file: File::options().write(true).open(path)?,
                temporary: None,
                path: path.into(),
            });
        }
        // Replace what a symbolic link points to, not the link.
        let path = if path.is_symlink() { fs::canonicalize(path)? } else { path.into() };
        let folder =
            path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        // Opened as any new file is, so that the umask decides its permissions.
        let temporary = tempfile::Builder::new()
            .prefix(".fp-gen-")
            .make_in(folder, |path| File::create_new(path))?;
        let (file, temporary) = temporary.into_parts();
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        Ok(Self { file, temporary: Some(temporary), path })
    }

    pub fn write_all(&mut self, bytes: &[u8]) -> Result<()> {
        self.file
            .write_all(bytes)
            .map_err(|source| Error::Write { path: self.path.clone(), source })
    }

    pub fn commit(self) -> Result<()> {
        let Self { file, temporary, path } = self;
        let Some(temporary) = temporary else { return Ok(()) };
        let renamed =
            file.sync_all().and_then(|()| temporary.persist(&path).map_err(|error| error.error));
        renamed.map_err(|source| Error::Write { path, source })
    }
}

/// Fails unless the file at `path` holds exactly `text`.
pub(crate) fn check(path: &Path, text: &str) -> Result<()> {
    let reason = match fs::read(path) {
        Ok(found) if found == text.as_bytes() => return Ok(()),
        Ok(found) => {
            let same = found.iter().zip(text.as_bytes()).take_while(|(a, b)| a == b);
            format!(
                "it differs from line {} on",
                1 + same.filter(|(byte, _)| **byte == b'\n').count()
            )
        }
        Err(error) => format!("it cannot be read ({error})"),
    };
    Err(Error::Stale { path: path.into(), reason })
}
