//! Documents in a tantivy index: changing them, and seeing the latest commit.

pub mod backlog;
pub mod damage;
mod directory;
mod interrupt;
mod lock;
mod open;
mod reader;
mod turns;
mod writer;

use std::path::Path;
use std::sync::Arc;

use tantivy::{Index, Searcher};

use self::directory::Location;
pub use self::interrupt::Interrupt;
pub use self::open::Options;
use self::reader::Reader;
pub use self::reader::Snapshot;
use self::turns::{Turn, Turns};
use self::writer::Merging;
pub use self::writer::Writer;
use super::boosts::Boosts;
use super::error::Result;
use super::fields::Fields;
use crate::search::record_fingerprint;
use crate::{Drift, HanTokenizer};

pub(super) struct Store {
    pub fields: Arc<Fields>,
    /// The boosts that the index was opened with, if any.
    given_boosts: Option<Boosts>,
    location: Location,
    reader: Reader,
    pub turns: Turns,
}

/// What a write is for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Adding,
    /// The disk should have its room back when the call returns.
    Deleting,
}

impl Store {
    pub fn index(&self) -> &Index {
        &self.reader.index
    }

    pub fn tokenizer(&self) -> &HanTokenizer {
        &self.reader.tokenizer
    }

    pub fn folder(&self) -> Option<&Path> {
        match &self.location {
            Location::Memory(_) => None,
            Location::Folder(folder) => Some(folder),
        }
    }

    /// Those that were given, or else those of the last commit.
    pub fn boosts(&self) -> Result<Boosts> {
        Ok(match &self.given_boosts {
            Some(boosts) => boosts.clone(),
            None => Boosts::from_payload(&self.index().load_metas()?.payload.unwrap_or_default()),
        })
    }

    /// Runs `work` on the latest commit.
    pub fn read<T>(&self, work: impl FnOnce(&Arc<Snapshot>) -> Result<T>) -> Result<T> {
        // A fork may have copied the directory while a merge had it locked. It never changes now.
        let is_frozen = self.folder().is_none() && self.turns.is_inherited();
        let frozen = is_frozen.then(|| self.reader.loaded()).flatten();
        damage::catch(self.index(), || work(&frozen.map_or_else(|| self.reader.latest(), Ok)?))
    }

    /// The latest commit, for a change to read.
    pub fn private_searcher(&self) -> Result<Searcher> {
        self.reader.private_searcher()
    }

    /// Commits one change. `prepare` runs first, on this thread, with no other writer at work.
    pub fn write<T: Send>(
        &self,
        purpose: Purpose,
        prepare: impl FnOnce() -> Result<T>,
        change: impl FnOnce(&Writer, T) -> Result<()> + Send,
    ) -> Result<()> {
        let (turn, interrupt) = (self.turns.take()?, &self.turns.interrupt);
        let prepared = prepare()?;
        let writer = turn.take_writer().map_or_else(|| self.first_writer(&turn), Ok)?;
        let writer = writer.commit(interrupt, |writer| {
            damage::catch(writer.index(), || change(writer, prepared))
        })?;
        if self.turns.keeps_lock() {
            turn.keep_lock();
        }
        if writer.is_stopped() {
            drop(writer);
        } else if purpose == Purpose::Deleting && writer.has_mostly_deleted_segment() {
            // The change is committed, and a later write merges if this one cannot.
            let _ = writer.finish_merges(interrupt);
        } else if self.turns.keeps_lock() {
            turn.keep_writer(writer);
        } else {
            drop(writer);
        }
        drop(turn);
        self.refresh_memory()
    }

    pub fn compact(&self) -> Result<()> {
        let (turn, interrupt) = (self.turns.take()?, &self.turns.interrupt);
        turn.take_writer().map_or(Ok(()), |writer| writer.close(interrupt))?;
        // A merge would give the bytes of a damaged file a new checksum.
        self.read(|_| Ok(()))?;
        self.writer(&turn, &self.fields, Merging::BeforeWrite)?.merge_all(interrupt)?;
        // The last searcher keeps the deleted files from being freed.
        self.read(|_| Ok(()))
    }

    /// For a process that is forked before the next search.
    fn refresh_memory(&self) -> Result<()> {
        if self.folder().is_none() { self.read(|_| Ok(())) } else { Ok(()) }
    }

    fn first_writer(&self, turn: &Turn<'_>) -> Result<Writer> {
        // This also refuses an index that another process has rebuilt, or that is damaged.
        let is_empty = self.read(|snapshot| Ok(snapshot.searcher.num_docs() == 0))?;
        match self.reader.drift()? {
            Drift::None => {}
            drift => return Err(reader::refusal(drift)),
        }
        let merging =
            if self.turns.keeps_lock() { Merging::InBackground } else { Merging::BeforeWrite };
        let writer = self.writer(turn, &self.fields, merging)?;
        if is_empty {
            record_fingerprint(writer.index(), self.tokenizer())?;
        }
        Ok(writer)
    }

    fn writer(&self, turn: &Turn<'_>, fields: &Fields, merging: Merging) -> Result<Writer> {
        let payload = self.given_boosts.as_ref().map(Boosts::to_payload);
        let directory = self.location.for_writing(turn.lease())?;
        Writer::open(directory, fields.schema.clone(), self.tokenizer(), merging, payload)
    }
}
