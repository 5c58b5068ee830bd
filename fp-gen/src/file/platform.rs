//! What output files need from the operating system.

#[cfg(unix)]
pub(super) use unix::{make_alike, open_descriptor};

/// Returns `None`, since only on Unix can a path name an open descriptor.
#[cfg(not(unix))]
pub(super) fn open_descriptor(_: &std::path::Path) -> Option<std::io::Result<std::fs::File>> {
    None
}

/// Returns false, so that an existing file is always overwritten and never replaced. Outside Unix,
/// this program cannot see a file's links and access lists.
#[cfg(not(unix))]
pub(super) fn make_alike(_: &std::fs::File, _: &std::fs::File) -> std::io::Result<bool> {
    Ok(false)
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, File};
    use std::io;
    use std::os::fd::{BorrowedFd, RawFd};
    use std::os::unix::fs::{MetadataExt, fchown};
    use std::path::Path;

    /// Returns a duplicate of the open descriptor that `path` names, as `/dev/fd/1` does. Opening
    /// its file anew would lose the position, and the append mode of a `>>`. A descriptor of
    /// another process is opened for appending.
    ///
    /// Returns `None` if `path` names no descriptor, and an error if the descriptor cannot be
    /// opened.
    pub fn open_descriptor(path: &Path) -> Option<io::Result<File>> {
        let number: RawFd = path.file_name()?.to_str()?.parse().ok()?;
        let folder = fs::canonicalize(crate::file::folder_of(path)).ok()?;
        let is_of_this_process = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"]
            .into_iter()
            .any(|alias| fs::canonicalize(alias).is_ok_and(|resolved| resolved == folder));
        if !is_of_this_process {
            let is_of_another_process = folder.starts_with("/proc") && folder.ends_with("fd");
            return is_of_another_process.then(|| File::options().append(true).open(path));
        }
        Some(fs::symlink_metadata(path).and_then(|_| {
            // SAFETY: the entry exists, so the descriptor is open, and it is only duplicated.
            unsafe { BorrowedFd::borrow_raw(number) }.try_clone_to_owned().map(File::from)
        }))
    }

    /// Gives `new` the owner and permissions of `old`. Returns whether it can then take the place
    /// of `old` with nothing but the contents changed.
    ///
    /// # Errors
    ///
    /// Fails if the metadata of `old` cannot be read.
    pub fn make_alike(new: &File, old: &File) -> io::Result<bool> {
        let metadata = old.metadata()?;
        let has_owner = fchown(new, Some(metadata.uid()), Some(metadata.gid())).is_ok();
        let has_permissions = new.set_permissions(metadata.permissions()).is_ok();
        let is_plain = metadata.nlink() == 1 && !has_attributes(old) && !has_attributes(new);
        Ok(has_owner && has_permissions && is_plain)
    }

    /// Returns whether the file has an access list or other extended attributes, apart from those
    /// that the system gives to every file.
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    fn has_attributes(file: &File) -> bool {
        const AUTOMATIC: [&[u8]; 3] = [b"", b"security.selinux", b"com.apple.provenance"];
        let mut names = [0u8; 1024];
        match rustix::fs::flistxattr(file, &mut names[..]) {
            Ok(length) => {
                names[..length].split(|&byte| byte == 0).any(|name| !AUTOMATIC.contains(&name))
            }
            // The names overflow the buffer only if there are more than the automatic ones.
            Err(error) => error == rustix::io::Errno::RANGE,
        }
    }

    /// Returns false, since extended attributes are read only on Linux and macOS.
    #[cfg(not(any(target_os = "linux", target_os = "macos")))]
    fn has_attributes(_: &File) -> bool {
        false
    }
}
