//! Finds damaged files. tantivy trusts their bytes, and may panic or give wrong hits.

use std::collections::HashSet;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};

use tantivy::{Index, TantivyError};

use crate::index::error::{Error, Result};

/// The files whose checksums were right. tantivy never changes a file.
#[derive(Default)]
pub struct Verified(HashSet<PathBuf>);

impl Verified {
    /// Checks the files of the latest commit that are new since the last call.
    pub fn update(&mut self, index: &Index) -> Result<()> {
        let meta = index.load_metas()?;
        let mut files = meta.list_segment_files();
        files.retain(|file| {
            let has_deletes = || {
                let is_own = |id: String| file.to_string_lossy().starts_with(&id);
                meta.segments.iter().any(|it| it.has_deletes() && is_own(it.id().uuid_string()))
            };
            // The list also names files that a segment may not have.
            !has_extension(file, "temp") && (!has_extension(file, "del") || has_deletes())
        });
        for file in files.difference(&self.0) {
            if !index.directory().validate_checksum(file).map_err(TantivyError::from)? {
                let message = format!("the index's file {} is damaged", file.display());
                return Err(Error::damaged(message));
            }
        }
        self.0 = files;
        Ok(())
    }
}

fn has_extension(file: &Path, extension: &str) -> bool {
    file.extension().is_some_and(|own| own == extension)
}

/// Runs `work`. If it panics because a file has been damaged since it was verified, names the file.
pub fn catch<T>(index: &Index, work: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        Verified::default().update(index)?;
        panic::resume_unwind(panic)
    })
}
