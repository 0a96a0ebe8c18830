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

use super::lock::FileLock;
use crate::error::{Error, Result, os_error};

pub const META_FILE: &str = "meta.json";

#[derive(Clone, Debug)]
pub enum Location {
    Memory(RamDirectory),
    Folder(PathBuf),
}

impl Location {
    /// Makes an empty index, unless there is one.
    pub fn create(&self, meta: &IndexMeta) -> Result<()> {
        let directory = self.for_writing()?;
        if !Index::exists(&directory)? {
            // Not the writer's lock, which the first process to get here may soon need to write.
            let _lock = directory.acquire_lock(&META_LOCK).map_err(TantivyError::from)?;
            if !Index::exists(&directory)? {
                directory.atomic_write(Path::new(META_FILE), &serialize(meta)?)?;
                directory.sync_directory()?;
            }
        }
        Ok(())
    }

    /// A directory that changes nothing and takes no locks.
    pub fn for_reading(&self) -> Result<FencedDirectory> {
        self.for_writing().inspect(FencedDirectory::fence)
    }

    /// A directory for the holder of the writer's lock.
    pub fn for_writing(&self) -> Result<FencedDirectory> {
        let inner: Box<dyn Directory> = match self {
            Self::Memory(directory) => directory.clone().into(),
            Self::Folder(path) => MmapDirectory::open(path).map_err(TantivyError::from)?.into(),
        };
        Ok(FencedDirectory { inner, location: self.clone(), shared: Arc::default() })
    }
}

/// A directory whose right to write can be taken away.
///
/// A dropped `IndexWriter` leaves threads behind, which must not touch the next writer's files.
#[derive(Clone, Debug)]
pub struct FencedDirectory {
    inner: Box<dyn Directory>,
    pub location: Location,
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
        failure.get_or_insert_with(|| os_error(error, format!("cannot write the index: {error}")));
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
            Location::Folder(folder) => replace(folder, path, data),
        })
    }

    fn delete(&self, path: &Path) -> StdResult<(), DeleteError> {
        let _permit = (self.shared.permit())
            .map_err(|it| DeleteError::IoError { io_error: it.into(), filepath: path.into() })?;
        self.inner.delete(path)
    }

    fn sync_directory(&self) -> io::Result<()> {
        self.shared.change(|| self.inner.sync_directory())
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
fn replace(folder: &Path, name: &Path, data: &[u8]) -> io::Result<()> {
    // There is one writer at a time, and the next one reuses what a killed one left.
    let temporary = folder.join(format!(".{}.tmp", name.display()));
    let write = || {
        let mut file = File::create(&temporary)?;
        file.write_all(data)?;
        file.sync_data()?;
        fs::rename(&temporary, folder.join(name))
    };
    write().inspect_err(|_| _ = fs::remove_file(&temporary))
}

fn serialize(meta: &IndexMeta) -> io::Result<Vec<u8>> {
    Ok(serde_json::to_vec_pretty(meta)?)
}
