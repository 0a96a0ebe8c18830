//! Writes that happen whole or not at all, and that can be stopped.

use tantivy::indexer::{LogMergePolicy, MergePolicy, NoMergePolicy};
use tantivy::query::Query;
use tantivy::schema::Schema;
use tantivy::{Directory, Index, IndexMeta, IndexWriter, SegmentMeta, TantivyDocument};

use super::backlog::{Backlog, Queued};
use super::damage::Verified;
use super::directory::{FencedDirectory, META_FILE};
use super::interrupt::Interrupt;
use crate::HanTokenizer;
use crate::index::error::{Error, Result};

/// More threads would cut even a small batch into a segment each, and order equal scores by chance.
const THREADS: usize = 1;
/// tantivy uses only as much of it as a batch needs.
const MEMORY_BYTES: usize = 160 << 20;
/// A segment is merged away when more than this share of it is deleted.
const MAX_DELETED: f32 = 0.5;

/// When segments are merged.
#[derive(Clone, Copy, PartialEq)]
pub enum Merging {
    /// Between writes, which takes a writer that keeps the lock.
    InBackground,
    /// As the first step of a write. As the last, it would delay the news of the commit.
    BeforeWrite,
}

/// It is for the holder of the writer's lock. Once it is dropped, its threads change no file.
pub struct Writer {
    // Fields are dropped in order, and the fence is what stops the indexing thread.
    directory: FenceOnDrop,
    writer: IndexWriter<Queued>,
    backlog: Backlog,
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
    ///
    /// `directory` must be new: it lists the files once, and others may have written since.
    pub fn open(
        directory: FencedDirectory,
        schema: Schema,
        tokenizer: &HanTokenizer,
        merging: Merging,
        payload: Option<String>,
    ) -> Result<Self> {
        let directory = FenceOnDrop(directory);
        let meta = remove_unused_files(&directory.0)?;
        let payload = payload.or_else(|| meta.payload.clone());
        let index = directory.0.open_as(&IndexMeta { schema, ..meta })?;
        crate::register_with(&index, tokenizer);
        let writer = index.writer_with_num_threads(THREADS, MEMORY_BYTES)?;
        // The first operation gets the last commit's opstamp, so a merge would see it as committed.
        writer.run([])?;
        writer.set_merge_policy(match merging {
            Merging::InBackground => Box::new(merge_policy()),
            Merging::BeforeWrite => Box::new(NoMergePolicy),
        });
        Ok(Self { directory, writer, backlog: Backlog::default(), merging, payload })
    }

    pub fn index(&self) -> &Index {
        self.writer.index()
    }

    /// Whether an interrupt came too late to stop the commit. It cannot write again.
    pub fn is_stopped(&self) -> bool {
        self.directory.0.is_fenced()
    }

    pub fn add(&self, document: TantivyDocument) -> Result<()> {
        if self.is_stopped() {
            return Err(Error::Interrupted);
        }
        self.writer.add_document(self.backlog.admit(document))?;
        Ok(())
    }

    pub fn delete(&self, query: Box<dyn Query>) -> Result<()> {
        self.writer.delete_query(query)?;
        Ok(())
    }

    pub fn delete_all(&self) -> Result<()> {
        self.writer.delete_all_documents()?;
        Ok(())
    }

    /// Commits all that `change` does. If that fails, nothing of it stays, not even its files.
    pub fn commit(
        self,
        interrupt: &Interrupt,
        change: impl FnOnce(&Self) -> Result<()> + Send,
    ) -> Result<Self> {
        self.attempt(interrupt, |this| {
            if this.merging == Merging::BeforeWrite {
                this.merge()?;
            }
            // A merge that fails loses nothing, and the disk may still have room for the change.
            this.directory.0.take_failure();
            change(this)?;
            let mut commit = this.writer.prepare_commit()?;
            if let Some(payload) = &this.payload {
                commit.set_payload(payload);
            }
            commit.commit()?;
            // A commit ends by renaming a file, which tantivy does not sync.
            Ok(this.directory.0.sync_directory()?)
        })
    }

    pub fn has_mostly_deleted_segment(&self) -> bool {
        let is_mostly_deleted =
            |it: &SegmentMeta| it.num_deleted_docs() as f32 > MAX_DELETED * it.max_doc() as f32;
        self.index().searchable_segment_metas().is_ok_and(|all| all.iter().any(is_mostly_deleted))
    }

    /// Does the merges that are due, and closes.
    pub fn finish_merges(self, interrupt: &Interrupt) -> Result<()> {
        match self.merging {
            Merging::InBackground => self.close(interrupt),
            Merging::BeforeWrite => self.attempt(interrupt, Self::merge)?.close(interrupt),
        }
    }

    /// Merges all segments into one, and closes. No other merge may be running.
    pub fn merge_all(self, interrupt: &Interrupt) -> Result<()> {
        let merge = |this: &mut Self| {
            let segments = this.index().searchable_segment_metas()?;
            if segments.len() > 1 || segments.iter().any(SegmentMeta::has_deletes) {
                let ids = Vec::from_iter(segments.into_iter().map(|segment| segment.id()));
                this.writer.merge(&ids).wait()?;
            }
            Ok(this.directory.0.sync_directory()?)
        };
        let writer = self.attempt(interrupt, merge)?;
        let cleaner = writer.directory.0.reopen()?;
        writer.close(interrupt)?;
        remove_unused_files(&cleaner)?;
        cleaner.take_failure().map_or(Ok(()), Err)
    }

    /// Lets the running merges finish.
    pub fn close(self, interrupt: &Interrupt) -> Result<()> {
        let Self { directory, writer, .. } = self;
        interrupt.run(|| Ok(writer.wait_merging_threads()?), || directory.0.fence())
    }

    fn attempt(
        mut self,
        interrupt: &Interrupt,
        work: impl FnOnce(&mut Self) -> Result<()> + Send,
    ) -> Result<Self> {
        let directory = self.directory.0.clone();
        let work = || work(&mut self).map_err(|error| directory.take_failure().unwrap_or(error));
        let Err(error) = interrupt.run(work, || directory.fence()) else { return Ok(self) };
        drop(self);
        // The next writer tries again, so the error that matters is the first.
        let _ = directory.reopen().and_then(|cleaner| remove_unused_files(&cleaner));
        if !matches!(error, Error::Interrupted | Error::LockLost) {
            // A damaged file makes tantivy's threads panic, which it reports as any bug.
            Verified::default().update(&Index::open(directory)?)?;
        }
        Err(error)
    }

    fn merge(&mut self) -> Result<()> {
        // Their files stay for as long as the descriptions of the segments do.
        let merges =
            merge_policy().compute_merge_candidates(&self.index().searchable_segment_metas()?);
        for merge in merges {
            if self.writer.merge(&merge.0).wait().is_err() {
                self.writer.garbage_collect_files().wait()?;
            }
        }
        Ok(())
    }
}

fn merge_policy() -> LogMergePolicy {
    let mut policy = LogMergePolicy::default();
    policy.set_del_docs_ratio_before_merge(MAX_DELETED);
    policy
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
