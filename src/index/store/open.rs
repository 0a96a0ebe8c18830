//! Creates a store, or opens one and brings it to the fields and dictionaries that are asked for.

use std::path::PathBuf;
use std::time::Duration;

use tantivy::directory::RamDirectory;
use tantivy::{Index, IndexMeta};

use super::Store;
use super::directory::Location;
use super::interrupt::Interrupt;
use super::reader::Reader;
use super::turns::{Turn, Turns};
use super::writer::Merging;
use crate::index::boosts::Boosts;
use crate::index::error::{Error, Result};
use crate::index::fields::{Declaration, Fields};
use crate::index::place::Place;
use crate::search::record_fingerprint;
use crate::{Drift, HanTokenizer};

/// What is `None` is left to the folder.
#[derive(Clone, Default)]
pub struct Options {
    /// The keys to search.
    pub(in crate::index) boosts: Option<Boosts>,
    pub exact: Option<Vec<String>>,
    pub is_compact: Option<bool>,
    pub tokenizer: HanTokenizer,
    pub lock_timeout: Option<Duration>,
    pub interrupt: Interrupt,
    pub reindex: bool,
}

impl Options {
    /// `stored`, with what these ask for.
    fn apply(&self, mut stored: Declaration) -> Declaration {
        let keys = self.boosts.as_ref().map_or(stored.keys, Boosts::keys);
        stored.exact.retain(|key| keys.contains(key));
        Declaration {
            keys,
            exact: self.exact.clone().unwrap_or(stored.exact),
            is_compact: self.is_compact.unwrap_or(stored.is_compact),
        }
    }
}

impl Store {
    /// Without a `folder`, the index is in memory.
    pub fn open(folder: Option<PathBuf>, options: &Options) -> Result<Self> {
        let location =
            folder.map_or_else(|| Location::Memory(RamDirectory::create()), Location::Folder);
        location.create(|| {
            let schema = Fields::new(&options.apply(Declaration::default()))?.schema;
            let payload = options.boosts.as_ref().map(Boosts::to_payload);
            Ok(IndexMeta { payload, ..IndexMeta::with_schema(schema) })
        })?;
        let load = || Self::load(&location, options);
        let mut store = load()?;
        if options.reindex && store.is_outdated(options)? {
            let turn = store.turns.take()?;
            // Another process may have changed the index while this one waited.
            load()?.reindex(&turn, options)?;
            drop(turn);
            store = load()?;
        }
        if let Some((_, difference)) = store.other_fields(options)? {
            return Err(Error::Drift(format!("the index {difference}")));
        }
        store.read(|_| Ok(()))?;
        Ok(store)
    }

    fn load(location: &Location, options: &Options) -> Result<Self> {
        let index = Index::open(location.for_reading()?)?;
        Ok(Self {
            fields: Fields::of(index.schema())?.into(),
            given_boosts: options.boosts.clone(),
            location: location.clone(),
            reader: Reader::new(index, options.tokenizer.clone()),
            turns: Turns::new(location, options.lock_timeout, options.interrupt.clone()),
        })
    }

    /// The fields that `options` ask for, and how the index differs, unless it has them.
    fn other_fields(&self, options: &Options) -> Result<Option<(Fields, String)>> {
        let stored = self.fields.declaration();
        let asked = options.apply(stored.clone());
        stored.difference(&asked).map(|it| Ok((Fields::new(&asked)?, it))).transpose()
    }

    fn is_outdated(&self, options: &Options) -> Result<bool> {
        Ok(self.other_fields(options)?.is_some() || self.reader.drift()? != Drift::None)
    }

    /// Indexes the stored documents again in one commit, if need be.
    fn reindex(&self, turn: &Turn<'_>, options: &Options) -> Result<()> {
        if !self.is_outdated(options)? {
            return Ok(());
        }
        let other = self.other_fields(options)?;
        let fields = other.as_ref().map_or(&*self.fields, |(fields, _)| fields);
        let searcher = self.private_searcher()?;
        let writer = self.writer(turn, fields, Merging::InBackground)?;
        let writer = writer.commit(&options.interrupt, |writer| {
            writer.delete_all()?;
            for segment in searcher.segment_readers() {
                for stored in segment.get_store_reader(1)?.iter(segment.alive_bitset()) {
                    let mut document = self.fields.decode(&stored?);
                    let name = format!("get({:?})", document.id);
                    fields.check(&mut document, Place::Argument(&name))?;
                    writer.add(fields.encode(document))?;
                }
            }
            Ok(())
        })?;
        // The writer's own directory is fenced if an interrupt came just after the commit.
        record_fingerprint(
            &Index::open(self.location.for_writing(turn.lease())?)?,
            self.tokenizer(),
        )?;
        writer.close(&options.interrupt)
    }
}
