//! Locks on files, as tantivy takes them, that a fork does not prolong.

use std::fs::{File, Metadata, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::process;

pub struct FileLock {
    file: File,
    /// The process that took the lock. Its children share the open file.
    owner: u32,
}

impl FileLock {
    pub fn acquire(path: &Path) -> io::Result<Self> {
        let file = open(path)?;
        loop {
            match file.lock() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                locked => return locked.map(|()| Self { file, owner: process::id() }),
            }
        }
    }

    /// `None` if another has the lock.
    pub fn try_acquire(path: &Path) -> io::Result<Option<Self>> {
        let file = open(path)?;
        match file.try_lock() {
            Ok(()) => Ok(Some(Self { file, owner: process::id() })),
            Err(TryLockError::WouldBlock) => Ok(None),
            Err(TryLockError::Error(error)) => Err(error),
        }
    }
}

/// Tells whether a lock still keeps others out, which it does not once its file is removed.
#[derive(Clone, Debug)]
pub struct Lease {
    path: PathBuf,
    identity: Identity,
}

impl Lease {
    /// `path` is where `lock` was taken.
    pub fn new(lock: &FileLock, path: PathBuf) -> io::Result<Self> {
        Ok(Self { path, identity: identity(&lock.file.metadata()?) })
    }

    pub fn is_valid(&self) -> bool {
        self.path.metadata().is_ok_and(|file| identity(&file) == self.identity)
    }
}

#[cfg(unix)]
type Identity = (u64, u64);
#[cfg(not(unix))]
type Identity = Option<std::time::SystemTime>;

/// No other file gets the inode of one that is open.
#[cfg(unix)]
fn identity(file: &Metadata) -> Identity {
    use std::os::unix::fs::MetadataExt;
    (file.dev(), file.ino())
}

#[cfg(not(unix))]
fn identity(file: &Metadata) -> Identity {
    file.created().ok()
}

impl Drop for FileLock {
    fn drop(&mut self) {
        // Closing the file releases the lock only once every child has closed it too.
        if self.owner == process::id() {
            let _ = self.file.unlock();
        }
    }
}

fn open(path: &Path) -> io::Result<File> {
    File::options().write(true).create(true).truncate(false).open(path)
}
