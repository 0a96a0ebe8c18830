//! tantivy's directories, changed for folders that processes share and writes that may fail.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::result::Result as StdResult;
use std::sync::{Arc, Mutex, PoisonError, RwLock, RwLockReadGuard};

use tantivy::directory::error::{DeleteError, LockError, OpenReadError, OpenWriteError};
use tantivy::directory::{
    AntiCallToken, DirectoryLock, FileHandle, Lock, META_LOCK, MmapDirectory, RamDirectory,
    TerminatingWrite, WatchCallback, WatchHandle, WritePtr,
};
use tantivy::{Directory, Index, IndexMeta, TantivyError};

use super::lock::{FileLock, Lease};
use crate::index::error::{Error, Result};

pub const META_FILE: &str = "meta.json";
const SEGMENT_ID_DIGITS: usize = 32;
const SEGMENT_EXTENSIONS: [&str; 5] = [".store", ".idx", ".pos", ".term", ".fast"];

#[derive(Clone, Debug)]
pub enum Location {
    Memory(RamDirectory),
    Folder(PathBuf),
}

impl Location {
    /// Makes an empty index, unless there is one.
    pub fn create(&self, empty: impl FnOnce() -> Result<IndexMeta>) -> Result<()> {
        let directory = self.for_writing(None)?;
        let exists = || Ok::<_, TantivyError>(Index::exists(&directory)?);
        // A process that creates the index meanwhile writes its segments after `meta.json`.
        if let Self::Folder(folder) = self
            && !exists()?
            && has_segments(folder)?
            && !exists()?
        {
            return Err(Error::damaged(format!(
                "{} has the files of an index, but not {META_FILE}, which lists them: restore it \
                 from a backup, or move them away",
                folder.display()
            )));
        }
        if !exists()? {
            let meta = serialize(&empty()?)?;
            // Not the writer's lock, which the first process to get here may soon need to write.
            let _lock = directory.acquire_lock(&META_LOCK).map_err(TantivyError::from)?;
            if !exists()? {
                directory.atomic_write(Path::new(META_FILE), &meta)?;
                directory.sync_directory()?;
            }
        }
        Ok(())
    }

    /// A directory that changes nothing and takes no locks.
    pub fn for_reading(&self) -> Result<FencedDirectory> {
        self.for_writing(None).inspect(FencedDirectory::fence)
    }

    /// A directory for the holder of the writer's lock, for as long as its `lease` is valid.
    pub fn for_writing(&self, lease: Option<Lease>) -> Result<FencedDirectory> {
        let inner: Box<dyn Directory> = match self {
            Self::Memory(directory) => directory.clone().into(),
            Self::Folder(path) => MmapDirectory::open(path).map_err(TantivyError::from)?.into(),
        };
        Ok(FencedDirectory { inner, location: self.clone(), lease, shared: Arc::default() })
    }
}

fn has_segments(folder: &Path) -> io::Result<bool> {
    let is_segment = |name: &str| {
        name.split_once('.').is_some_and(|(id, _)| {
            id.len() == SEGMENT_ID_DIGITS && id.bytes().all(|digit| digit.is_ascii_hexdigit())
        }) && SEGMENT_EXTENSIONS.iter().any(|extension| name.ends_with(extension))
    };
    for entry in folder.read_dir()? {
        if entry?.file_name().to_str().is_some_and(is_segment) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A directory whose right to write can be taken away.
///
/// A dropped `IndexWriter` leaves threads behind, which must not touch the next writer's files.
#[derive(Clone, Debug)]
pub struct FencedDirectory {
    inner: Box<dyn Directory>,
    location: Location,
    lease: Option<Lease>,
    shared: Arc<Shared>,
}

#[derive(Debug, Default)]
struct Shared {
    /// Each change holds it for reading while it runs.
    is_fenced: RwLock<bool>,
    /// tantivy only reports that one of its threads has died, and not of what.
    failure: Mutex<Option<Error>>,
    /// What the next read of `meta.json` gives in its place.
    meta: Mutex<Option<Vec<u8>>>,
}

impl FencedDirectory {
    /// Waits for the changes under way, and makes all later ones fail.
    pub fn fence(&self) {
        *self.shared.is_fenced.write().unwrap_or_else(PoisonError::into_inner) = true;
    }

    pub fn is_fenced(&self) -> bool {
        self.shared.permit().is_err()
    }

    /// The first change that has failed since the last call.
    pub fn take_failure(&self) -> Option<Error> {
        self.shared.failure.lock().unwrap_or_else(PoisonError::into_inner).take()
    }

    /// Opens the index as if `meta` described it. Its next commit then has the schema of `meta`.
    pub fn open_as(&self, meta: &IndexMeta) -> Result<Index> {
        *self.shared.meta.lock().unwrap_or_else(PoisonError::into_inner) = Some(serialize(meta)?);
        Ok(Index::open(self.clone())?)
    }

    /// Another directory on the same files, without this one's fence.
    pub fn reopen(&self) -> Result<Self> {
        self.location.for_writing(self.lease.clone())
    }

    /// Without the lock, replacing or deleting a file could undo the commit of another writer.
    fn check_lease(&self) -> io::Result<()> {
        if self.lease.as_ref().is_none_or(Lease::is_valid) {
            return Ok(());
        }
        *self.shared.failure.lock().unwrap_or_else(PoisonError::into_inner) = Some(Error::LockLost);
        Err(io::Error::other(Error::LockLost))
    }
}

impl Shared {
    fn permit(&self) -> io::Result<RwLockReadGuard<'_, bool>> {
        let is_fenced = self.is_fenced.read().unwrap_or_else(PoisonError::into_inner);
        if *is_fenced { Err(io::Error::other("the write was cancelled")) } else { Ok(is_fenced) }
    }

    fn change<T>(&self, change: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
        let _permit = self.permit()?;
        change().inspect_err(|error| self.record(error))
    }

    fn record(&self, error: &io::Error) {
        let mut failure = self.failure.lock().unwrap_or_else(PoisonError::into_inner);
        failure.get_or_insert_with(|| Error::cannot_write(error));
    }
}

impl Directory for FencedDirectory {
    fn get_file_handle(&self, path: &Path) -> StdResult<Arc<dyn FileHandle>, OpenReadError> {
        let file = self.inner.get_file_handle(path)?;
        // tantivy panics at a file too short for the two numbers that end its footer.
        if file.len() < size_of::<[u32; 2]>() {
            let error = io::ErrorKind::UnexpectedEof.into();
            return Err(OpenReadError::wrap_io_error(error, path.into()));
        }
        Ok(file)
    }

    fn exists(&self, path: &Path) -> StdResult<bool, OpenReadError> {
        self.inner.exists(path)
    }

    fn atomic_read(&self, path: &Path) -> StdResult<Vec<u8>, OpenReadError> {
        let meta = (self.shared.meta.lock().unwrap_or_else(PoisonError::into_inner))
            .take_if(|_| path == Path::new(META_FILE));
        meta.map_or_else(|| self.inner.atomic_read(path), Ok)
    }

    fn open_write(&self, path: &Path) -> StdResult<WritePtr, OpenWriteError> {
        let permit = self.shared.permit();
        let _permit = permit.map_err(|error| OpenWriteError::wrap_io_error(error, path.into()))?;
        let opened = self.inner.open_write(path);
        if let Err(OpenWriteError::IoError { io_error, .. }) = &opened {
            self.shared.record(io_error);
        }
        let (file, _empty_buffer) = opened?.into_parts();
        Ok(BufWriter::new(Box::new(FencedFile { file, shared: self.shared.clone() })))
    }

    fn atomic_write(&self, path: &Path, data: &[u8]) -> io::Result<()> {
        self.shared.change(|| match &self.location {
            Location::Memory(directory) => directory.atomic_write(path, data),
            Location::Folder(folder) => replace(folder, path, data, || self.check_lease()),
        })
    }

    fn delete(&self, path: &Path) -> StdResult<(), DeleteError> {
        let _permit = (self.check_lease().and(self.shared.permit()))
            .map_err(|it| DeleteError::IoError { io_error: it.into(), filepath: path.into() })?;
        self.inner.delete(path)
    }

    /// It needs no permit, so that a fence cannot fail a commit that has been made.
    fn sync_directory(&self) -> io::Result<()> {
        self.inner.sync_directory().inspect_err(|error| self.shared.record(error))
    }

    /// The writer's lock is held already. The other one keeps a file from being deleted while it is
    /// opened. Our readers try again instead, but those of other programs depend on it.
    fn acquire_lock(&self, lock: &Lock) -> StdResult<DirectoryLock, LockError> {
        match &self.location {
            Location::Folder(folder)
                if lock.filepath == META_LOCK.filepath && !self.is_fenced() =>
            {
                let lock = FileLock::acquire(&folder.join(&lock.filepath));
                Ok(Box::new(lock.map_err(|error| LockError::IoError(error.into()))?).into())
            }
            _ => Ok(Box::new(()).into()),
        }
    }

    fn watch(&self, callback: WatchCallback) -> tantivy::Result<WatchHandle> {
        self.inner.watch(callback)
    }
}

struct FencedFile {
    file: Box<dyn TerminatingWrite + Send + Sync>,
    shared: Arc<Shared>,
}

impl Write for FencedFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.shared.change(|| self.file.write_all(bytes)).and(Ok(bytes.len()))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.shared.change(|| self.file.flush())
    }
}

impl TerminatingWrite for FencedFile {
    fn terminate_ref(&mut self, token: AntiCallToken) -> io::Result<()> {
        self.shared.change(|| self.file.terminate_ref(token))
    }
}

/// Like tantivy's own, whose temporary file has the mode 0600 whatever the umask.
fn replace(
    folder: &Path,
    name: &Path,
    data: &[u8],
    check_lease: impl Fn() -> io::Result<()>,
) -> io::Result<()> {
    check_lease()?;
    // There is one writer at a time, and the next one reuses what a killed one left.
    let temporary = folder.join(format!(".{}.tmp", name.display()));
    let write = || {
        let mut file = File::create(&temporary)?;
        file.write_all(data)?;
        file.sync_data()?;
        check_lease()?;
        fs::rename(&temporary, folder.join(name))
    };
    write().inspect_err(|_| _ = fs::remove_file(&temporary))
}

fn serialize(meta: &IndexMeta) -> io::Result<Vec<u8>> {
    Ok(serde_json::to_vec_pretty(meta)?)
}
