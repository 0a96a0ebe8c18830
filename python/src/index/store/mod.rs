//! Documents in a tantivy index: opening it, changing them, and seeing the latest commit.

mod boosts;
pub mod damage;
mod directory;
mod lock;
mod reader;
mod turns;
mod writer;

use std::path::PathBuf;
use std::time::Duration;

use pyo3::prelude::*;
use tantivy::collector::Count;
use tantivy::directory::RamDirectory;
use tantivy::query::Query;
use tantivy::{Index, IndexMeta, IndexWriter, Searcher};
use tantivy_han::search::record_fingerprint;
use tantivy_han::{Drift, HanTokenizer};

pub use self::boosts::Boosts;
use self::damage::Verified;
use self::directory::Location;
use self::reader::Reader;
use self::turns::Turns;
use self::writer::{Merging, Writer};
use super::document::{Document, TEXT};
use super::fields::Fields;
use super::value::Place;
use crate::error::{DriftError, Result};
use crate::fork;

pub struct Options {
    /// Without one, the index is in memory.
    pub folder: Option<PathBuf>,
    /// The keys to search, unless they are left to the folder.
    pub boosts: Option<Boosts>,
    pub tokenizer: HanTokenizer,
    pub lock_timeout: Option<Duration>,
    pub reindex: bool,
}

pub struct Store {
    pub fields: Fields,
    /// The boosts that the index was opened with, if any.
    given_boosts: Option<Boosts>,
    location: Location,
    reader: Reader,
    pub turns: Turns,
}

impl Store {
    /// Opens or creates an index.
    pub fn open(py: Python<'_>, options: &Options) -> Result<Self> {
        let location = match &options.folder {
            Some(folder) => Location::Folder(folder.clone()),
            None => Location::Memory(RamDirectory::create()),
        };
        let asked = Fields::new(&options.boosts.as_ref().map_or(vec![TEXT], Boosts::keys))?;
        let payload = options.boosts.as_ref().map(Boosts::to_payload);
        let empty = IndexMeta { payload, ..IndexMeta::with_schema(asked.schema.clone()) };
        let asked = options.boosts.is_some().then_some(&asked);

        let (mut store, needs_reindexing) = fork::detach(py, || -> Result<_> {
            location.create(&empty)?;
            let store = Self::load(&location, options)?;
            let needs_reindexing = options.reindex && !store.is_built_as(asked)?;
            Ok((store, needs_reindexing))
        })?;
        if needs_reindexing {
            let load = || fork::detach(py, || Self::load(&location, options));
            let turn = store.turns.take(py)?;
            // Another process may have changed the index while this one waited.
            load()?.reindex(py, asked)?;
            drop(turn);
            store = load()?;
        }
        if let Some(asked) = asked.filter(|asked| asked.keys() != store.fields.keys()) {
            return Err(DriftError::new_err(format!(
                "the index searches the fields {:?}, not {:?}: open it without fields, or with \
                 reindex=True to index its documents again",
                store.fields.keys(),
                asked.keys()
            ))
            .into());
        }
        store.read(py, |_| Ok(()))?;
        Ok(store)
    }

    pub fn index(&self) -> &Index {
        &self.reader.index
    }

    /// Those that were given, or else those of the last commit.
    pub fn boosts(&self) -> Result<Boosts> {
        Ok(match &self.given_boosts {
            Some(boosts) => boosts.clone(),
            None => Boosts::from_payload(&self.index().load_metas()?.payload.unwrap_or_default()),
        })
    }

    /// Runs `work` on the latest commit, without the GIL.
    pub fn read<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(Searcher) -> Result<T> + Send,
    ) -> Result<T> {
        // A fork may have copied the directory while a merge had it locked. It never changes now.
        let is_frozen = self.is_in_memory() && self.turns.is_inherited(py);
        fork::detach(py, || {
            let frozen = is_frozen.then(|| self.reader.loaded()).flatten();
            damage::catch(self.index(), || work(frozen.map_or_else(|| self.reader.latest(), Ok)?))
        })
    }

    pub fn add(&self, py: Python<'_>, documents: Vec<Document>) -> Result<()> {
        self.write(py, |writer| {
            for document in documents {
                writer.delete_term(self.fields.term(&document.id));
                writer.add_document(self.fields.encode(document))?;
            }
            Ok(())
        })
    }

    /// Tells how many documents it deleted.
    pub fn delete(&self, py: Python<'_>, query: Box<dyn Query>) -> Result<usize> {
        self.write(py, |writer| {
            let count = || Ok(self.reader.latest()?.search(&query, &Count)?);
            let count = fork::delay(|| damage::catch(self.index(), count))?;
            writer.delete_query(query)?;
            Ok(count)
        })
    }

    fn load(location: &Location, options: &Options) -> Result<Self> {
        let index = Index::open(location.for_reading()?)?;
        Ok(Self {
            fields: Fields::of(index.schema())?,
            given_boosts: options.boosts.clone(),
            location: location.clone(),
            reader: Reader::new(index, options.tokenizer.clone()),
            turns: Turns::new(location, options.lock_timeout),
        })
    }

    fn is_in_memory(&self) -> bool {
        matches!(self.location, Location::Memory(_))
    }

    fn is_built_as(&self, asked: Option<&Fields>) -> Result<bool> {
        let has_fields = asked.is_none_or(|asked| asked.keys() == self.fields.keys());
        Ok(has_fields && self.reader.drift()? == Drift::None)
    }

    fn write<T: Send>(
        &self,
        py: Python<'_>,
        change: impl FnOnce(&IndexWriter) -> Result<T> + Send,
    ) -> Result<T> {
        let turn = self.turns.take(py)?;
        let writer = turn.take_writer().map_or_else(|| self.first_writer(py), Ok)?;
        let (writer, result) = writer.commit(py, change)?;
        if self.turns.keeps_lock() {
            turn.keep(writer);
        } else {
            py.detach(|| drop(writer));
        }
        if self.is_in_memory() {
            // For a process that is forked before the next search.
            self.read(py, |_| Ok(()))?;
        }
        Ok(result)
    }

    /// The writer for a lock that has just been taken.
    fn first_writer(&self, py: Python<'_>) -> Result<Writer> {
        // This also refuses an index that another process has rebuilt, or that is damaged.
        let is_empty = self.read(py, |searcher| Ok(searcher.num_docs() == 0))?;
        let merging =
            if self.turns.keeps_lock() { Merging::InBackground } else { Merging::BeforeWrite };
        py.detach(|| {
            let writer = self.writer(&self.fields, merging)?;
            if is_empty {
                record_fingerprint(writer.index(), &self.reader.tokenizer)?;
            }
            Ok(writer)
        })
    }

    fn writer(&self, fields: &Fields, merging: Merging) -> Result<Writer> {
        let payload = self.given_boosts.as_ref().map(Boosts::to_payload);
        let schema = fields.schema.clone();
        Writer::open(&self.location, schema, &self.reader.tokenizer, merging, payload)
    }

    /// Indexes the stored documents again in one commit, if need be. The caller holds the lock.
    fn reindex(&self, py: Python<'_>, asked: Option<&Fields>) -> Result<()> {
        if self.is_built_as(asked)? {
            return Ok(());
        }
        let fields = asked.filter(|it| it.keys() != self.fields.keys()).unwrap_or(&self.fields);
        let writer = py.detach(|| self.writer(fields, Merging::InBackground))?;
        let (writer, ()) = writer.commit(py, |writer| {
            let searcher = reader::open_searcher(self.index(), &mut Verified::default())?;
            writer.delete_all_documents()?;
            for segment in searcher.segment_readers() {
                for stored in segment.get_store_reader(1)?.iter(segment.alive_bitset()) {
                    let mut document = self.fields.decode(&stored?);
                    let name = format!("get({:?})", document.id.0);
                    fields.check(&mut document, Place::Argument(&name))?;
                    writer.add_document(fields.encode(document))?;
                }
            }
            Ok(())
        })?;
        py.detach(|| {
            record_fingerprint(writer.index(), &self.reader.tokenizer)?;
            writer.close()
        })
    }
}
