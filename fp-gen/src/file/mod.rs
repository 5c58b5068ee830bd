//! Output files, which change only once their new contents are complete.
//!
//! Whatever a shell's `>` would keep is kept: links, the owner, permissions and attributes. The
//! contents go to a temporary file first. That is renamed over the destination where nothing else
//! would change, and otherwise copied into it.

mod platform;
mod spool;

pub(crate) use spool::Spool;

use crate::error::{Error, Result};
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use tempfile::{NamedTempFile, TempPath};

/// A file that is being written. Dropping it before [`commit`](Self::commit) leaves the destination
/// as it was, unless that is a device, a pipe or an open descriptor.
pub(crate) struct OutputFile {
    /// The destination, as the user named it.
    path: PathBuf,
    /// The open file that receives the bytes: the temporary file if there is one, and otherwise the
    /// destination.
    file: File,
    /// The temporary file and its way to the destination. `None` for a device, a pipe or an open
    /// descriptor, which is written directly.
    staging: Option<Staging>,
}

/// A temporary file, and how its contents will reach the destination.
struct Staging {
    /// The path of the temporary file, which is deleted when this is dropped.
    temporary: TempPath,
    /// The destination with its links followed. `None` if a rename would change more than its
    /// contents, so that it must be overwritten.
    rename_to: Option<PathBuf>,
    /// The destination, open for writing. `None` if it does not exist yet.
    existing: Option<File>,
}

impl OutputFile {
    /// Prepares to write the file at `path`, without changing it yet.
    ///
    /// # Errors
    ///
    /// Fails if the user may not write the file, or if no temporary file can be made.
    pub fn create(path: &Path) -> Result<Self> {
        Self::open(path).map_err(|source| Error::Write { path: path.into(), source })
    }

    /// Does the work of [`create`](Self::create), and returns the operating system's error as it
    /// is.
    fn open(path: &Path) -> io::Result<Self> {
        let direct = |file| Self { path: path.into(), file, staging: None };
        let links: Vec<PathBuf> = link_chain(path).collect();
        if let Some(descriptor) = links.iter().find_map(|link| platform::open_descriptor(link)) {
            return descriptor.map(direct);
        }
        // Opening it asks the system what `>` would ask: whether this user may write it.
        let existing = match File::options().write(true).open(path) {
            Ok(file) if !file.metadata()?.is_file() => return Ok(direct(file)),
            Ok(file) => Some(file),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let target = links.last().map_or(path, PathBuf::as_path);
        let (temporary, can_rename) = match (temporary_beside(target), &existing) {
            (Ok(temporary), Some(existing)) => {
                let is_alike = platform::make_alike(temporary.as_file(), existing)?;
                (temporary, is_alike)
            }
            (Ok(temporary), None) => (temporary, true),
            // The file may be written, though its folder may not.
            (Err(_), Some(_)) => (NamedTempFile::with_prefix("fp-gen-")?, false),
            (Err(error), None) => return Err(error),
        };
        let (file, temporary) = temporary.into_parts();
        let staging = Staging { temporary, rename_to: can_rename.then(|| target.into()), existing };
        Ok(Self { path: path.into(), file, staging: Some(staging) })
    }

    /// Returns the path of the temporary file, or `None` if the destination is written directly.
    pub fn temporary_path(&self) -> Option<&Path> {
        self.staging.as_ref().map(|staging| staging.temporary.as_ref())
    }

    /// Appends `bytes` to the new contents.
    ///
    /// # Errors
    ///
    /// Fails if the write does, as on a full disk.
    pub fn write_all(&mut self, bytes: &[u8]) -> Result<()> {
        self.file
            .write_all(bytes)
            .map_err(|source| Error::Write { path: self.path.clone(), source })
    }

    /// Puts the new contents in the destination, by a rename where possible and otherwise by a
    /// copy.
    ///
    /// # Errors
    ///
    /// Fails if the contents can be neither renamed nor copied into place.
    pub fn commit(self) -> Result<()> {
        let Self { path, mut file, staging } = self;
        let Some(Staging { temporary, rename_to, existing }) = staging else { return Ok(()) };
        if rename_to.is_some()
            && let Err(source) = file.sync_all()
        {
            return Err(Error::Write { path, source });
        }
        let renamed = rename_to.map(|target| temporary.persist(target).map_err(io::Error::from));
        let outcome = match (renamed, existing) {
            // A file that is a mount point, as in a container, refuses the rename.
            (None | Some(Err(_)), Some(mut existing)) => overwrite(&mut existing, &mut file),
            (renamed, _) => renamed.unwrap_or(Ok(())),
        };
        outcome.map_err(|source| Error::Write { path, source })
    }

    /// Keeps what was written as `FILE.partial`, or `FILE.partial2` and so on if that exists, or
    /// else under its temporary name. Returns the path, or `None` if there is no temporary file or
    /// it cannot be kept.
    pub fn keep_as_partial(self) -> Option<PathBuf> {
        let mut temporary = self.staging?.temporary;
        // An earlier run's rows may be waiting to be joined with these.
        for number in 1u32.. {
            let mut name = self.path.clone().into_os_string();
            name.push(if number == 1 { ".partial".into() } else { format!(".partial{number}") });
            match temporary.persist_noclobber(&name) {
                Ok(()) => return Some(name.into()),
                Err(refusal) => {
                    temporary = refusal.path;
                    if refusal.error.kind() != io::ErrorKind::AlreadyExists {
                        break;
                    }
                }
            }
        }
        temporary.keep().ok()
    }
}

/// Yields `path`, and then what each symbolic link points to. The last path need not exist.
fn link_chain(path: &Path) -> impl Iterator<Item = PathBuf> {
    /// The most links to follow. No system follows more, so opening a longer chain fails.
    const MOST_LINKS: usize = 64;
    let follow = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS)
}

/// Returns the folder that holds `path`, which is `.` for a bare file name.
fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Creates a hidden temporary file in the folder of `target`. An error names that folder.
fn temporary_beside(target: &Path) -> io::Result<NamedTempFile> {
    let folder = folder_of(target);
    // Opened as any new file is, so that the umask decides its permissions.
    let create = |path: &Path| File::create_new(path);
    tempfile::Builder::new().prefix(".fp-gen-").make_in(folder, create).map_err(|error| {
        let cause = format!("no file can be made in the folder {}: {error}", folder.display());
        io::Error::new(error.kind(), cause)
    })
}

/// Copies `source` into `target`. The part that lengthens the target goes first, so that a full
/// disk is met while the old contents are still whole.
fn overwrite(target: &mut File, source: &mut File) -> io::Result<()> {
    let (old_length, new_length) = (target.metadata()?.len(), source.metadata()?.len());
    let mut copy = |target: &mut File, start: u64, length: u64| {
        source.seek(SeekFrom::Start(start))?;
        target.seek(SeekFrom::Start(start))?;
        io::copy(&mut source.take(length), target)
    };
    if let Err(error) = copy(target, old_length, new_length.saturating_sub(old_length)) {
        target.set_len(old_length)?;
        return Err(error);
    }
    copy(target, 0, old_length)?;
    target.set_len(new_length)?;
    target.sync_all()
}
