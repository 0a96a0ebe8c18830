//! Writing a file so that it holds either its old contents or all of the new.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process;

/// A path that has been found writable.
pub struct Destination {
    path: PathBuf,
    /// Where the bytes go first. A device or a pipe has no draft: renaming would replace it.
    draft: Option<PathBuf>,
}

impl Destination {
    /// Fails now if writing would fail later, and leaves nothing behind.
    pub fn check(path: &Path) -> io::Result<Self> {
        let existing = path.metadata().ok();
        let names_directory = path.to_string_lossy().ends_with(std::path::is_separator);
        if names_directory || existing.as_ref().is_some_and(|it| it.is_dir()) {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        let path = match existing {
            Some(existing) if !existing.is_file() => {
                return Ok(Self { path: path.to_owned(), draft: None });
            }
            Some(_) => {
                File::options().append(true).open(path)?;
                // A symbolic link stays one.
                path.canonicalize()?
            }
            None => {
                File::create_new(path)?;
                fs::remove_file(path)?;
                path.to_owned()
            }
        };
        let draft = path.with_file_name(format!(".tantivy-han-{}.tmp", process::id()));
        File::create_new(&draft)?;
        fs::remove_file(&draft)?;
        Ok(Self { path, draft: Some(draft) })
    }

    /// Whether writing would overwrite `other`.
    pub fn is(&self, other: &Path) -> bool {
        other.canonicalize().is_ok_and(|other| other == self.path)
    }

    pub fn write(&self, bytes: &[u8]) -> io::Result<()> {
        let Some(draft) = &self.draft else { return fs::write(&self.path, bytes) };
        let write = |mut file: File| {
            if let Ok(existing) = self.path.metadata() {
                file.set_permissions(existing.permissions())?;
            }
            file.write_all(bytes)?;
            file.sync_all()
        };
        write(File::create_new(draft)?).and_then(|()| fs::rename(draft, &self.path)).inspect_err(
            |_| {
                let _ = fs::remove_file(draft);
            },
        )
    }
}
