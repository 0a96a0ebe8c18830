//! Writes that happen whole or not at all, and that Ctrl-C can stop.

use pyo3::prelude::*;
use tantivy::indexer::{LogMergePolicy, MergePolicy, NoMergePolicy};
use tantivy::schema::Schema;
use tantivy::{Directory, Index, IndexMeta, IndexWriter};
use tantivy_han::HanTokenizer;

use super::damage::Verified;
use super::directory::{FencedDirectory, Location, META_FILE};
use crate::error::Result;
use crate::signals;

/// More threads would cut even a small batch into a segment each, and order equal scores by chance.
const THREADS: usize = 1;
/// tantivy uses only as much of it as a batch needs.
const MEMORY_BYTES: usize = 256 << 20;

/// When segments are merged.
#[derive(Clone, Copy, PartialEq)]
pub enum Merging {
    /// Between writes, which takes a writer that keeps the lock.
    InBackground,
    /// As the first step of a write. As the last, it would let Ctrl-C raise long after the commit.
    BeforeWrite,
}

/// It is for the holder of the writer's lock. Once it is dropped, its threads change no file.
pub struct Writer {
    // Fields are dropped in order, and the fence is what stops the indexing thread.
    directory: FenceOnDrop,
    writer: IndexWriter,
    merging: Merging,
    /// What each commit records beside the documents.
    payload: Option<String>,
}

struct FenceOnDrop(FencedDirectory);

impl Drop for FenceOnDrop {
    fn drop(&mut self) {
        self.0.fence();
    }
}

impl Writer {
    /// A writer of documents in `schema`. Without a `payload`, it keeps that of the last commit.
    pub fn open(
        location: &Location,
        schema: Schema,
        tokenizer: &HanTokenizer,
        merging: Merging,
        payload: Option<String>,
    ) -> Result<Self> {
        // An `Index` lists the files when it is opened, and others may have written since ours was.
        let directory = FenceOnDrop(location.for_writing()?);
        let meta = remove_unused_files(&directory.0)?;
        let payload = payload.or_else(|| meta.payload.clone());
        let index = directory.0.open_as(&IndexMeta { schema, ..meta })?;
        tantivy_han::register_with(&index, tokenizer);
        let writer = index.writer_with_num_threads(THREADS, MEMORY_BYTES)?;
        // The first operation gets the last commit's opstamp, so a merge would see it as committed.
        writer.run([])?;
        if merging == Merging::BeforeWrite {
            writer.set_merge_policy(Box::new(NoMergePolicy));
        }
        Ok(Self { directory, writer, merging, payload })
    }

    pub fn index(&self) -> &Index {
        self.writer.index()
    }

    /// Commits all that `change` does. If that fails, nothing of it stays, not even its files.
    pub fn commit<T: Send>(
        mut self,
        py: Python<'_>,
        change: impl FnOnce(&IndexWriter) -> Result<T> + Send,
    ) -> Result<(Self, T)> {
        let directory = self.directory.0.clone();
        let work = || self.run(change).map_err(|error| directory.take_failure().unwrap_or(error));
        match signals::interruptible(py, work, || directory.fence()) {
            Ok(result) => Ok((self, result)),
            Err(error) => py.detach(|| {
                let is_interrupted = directory.is_fenced();
                drop(self);
                // The next writer tries again, so the error that matters is the first.
                let cleaner = directory.location.for_writing();
                let _ = cleaner.and_then(|cleaner| remove_unused_files(&cleaner));
                if !is_interrupted {
                    // A damaged file makes tantivy's threads panic, which it reports as any bug.
                    Verified::default().update(&Index::open(directory)?)?;
                }
                Err(error)
            }),
        }
    }

    /// Lets the merges finish.
    pub fn close(self) -> Result<()> {
        Ok(self.writer.wait_merging_threads()?)
    }

    fn run<T>(&mut self, change: impl FnOnce(&IndexWriter) -> Result<T>) -> Result<T> {
        if self.merging == Merging::BeforeWrite {
            self.merge()?;
        }
        // A merge that fails loses nothing, and the disk may still have room for the change.
        self.directory.0.take_failure();
        let result = change(&self.writer)?;
        let mut commit = self.writer.prepare_commit()?;
        if let Some(payload) = &self.payload {
            commit.set_payload(payload);
        }
        commit.commit()?;
        // A commit ends by renaming a file, which tantivy does not sync.
        self.directory.0.sync_directory()?;
        Ok(result)
    }

    fn merge(&mut self) -> Result<()> {
        let segments = self.index().searchable_segment_metas()?;
        for merge in LogMergePolicy::default().compute_merge_candidates(&segments) {
            if self.writer.merge(&merge.0).wait().is_err() {
                self.writer.garbage_collect_files().wait()?;
            }
        }
        Ok(())
    }
}

/// Deletes what a failed write has left, and gives the last commit.
///
/// Those files fill the disk, and the next write may want the name of one.
fn remove_unused_files(directory: &FencedDirectory) -> Result<IndexMeta> {
    let mut index = Index::open(directory.clone())?;
    let meta = index.load_metas()?;
    let mut used = meta.list_segment_files();
    used.insert(META_FILE.into());
    index.directory_mut().garbage_collect(|| used)?;
    Ok(meta)
}
