//! Changes that are committed together.

mod chunk;
mod spool;

use std::collections::HashMap;
use std::fmt::{self, Display};

use serde::Serialize;
use tantivy::Searcher;

use self::chunk::Chunk;
use self::spool::{Action, Spool};
use super::document::{self, Document, TEXT};
use super::error::{Error, Result};
use super::fields::Fields;
use super::place::Place;
use super::store::{Purpose, Store, Writer};

const DOCUMENTS: Place<'_> = Place::Argument("documents");

/// Changes to a [`HanIndex`](super::HanIndex) that happen all together, in order, or not at all.
///
/// Until [`commit`](Self::commit) it holds no lock, and dropping it changes nothing. For a folder it
/// may be larger than memory: it waits in a temporary file there.
///
/// ```
/// use serde_json::json;
/// # let index = tantivy_han::index::HanIndex::in_memory()?;
///
/// let mut batch = index.batch();
/// batch.add(json!({"id": 2, "text": "高雄"}))?;
/// batch.delete(1)?;
/// batch.commit()?;
/// assert!(index.contains(2)?);
/// # Ok::<(), tantivy_han::index::Error>(())
/// ```
#[must_use = "a batch does nothing until it is committed"]
pub struct Batch<'a> {
    store: &'a Store,
    requires_text: bool,
    spool: Spool<'a>,
    /// How many documents have been given.
    documents: usize,
    /// How many updates each id gets.
    updates: HashMap<String, usize>,
    purpose: Purpose,
}

impl<'a> Batch<'a> {
    pub(super) fn new(store: &'a Store, requires_text: bool) -> Self {
        Self {
            store,
            requires_text,
            spool: Spool::new(store.folder()),
            documents: 0,
            updates: HashMap::new(),
            purpose: Purpose::Adding,
        }
    }

    /// Adds a document, in place of any that has its id.
    ///
    /// # Errors
    ///
    /// If it is [not valid](super::HanIndex::add), or the disk is full. The batch then goes on
    /// without it.
    pub fn add(&mut self, document: impl Serialize) -> Result<()> {
        self.push(Action::Add, &document).map(drop)
    }

    /// Changes only the keys that `changes` has, in the document with its id.
    ///
    /// # Errors
    ///
    /// As [`add`](Self::add). If there is no such document, the commit fails.
    pub fn update(&mut self, changes: impl Serialize) -> Result<()> {
        let id = self.push(Action::Update, &changes)?;
        *self.updates.entry(id).or_default() += 1;
        Ok(())
    }

    /// Deletes the document with this id, if there is one.
    ///
    /// # Errors
    ///
    /// If the disk is full.
    pub fn delete(&mut self, id: impl Display) -> Result<()> {
        self.purpose = Purpose::Deleting;
        let pushed = self.spool.push(Action::Delete, id.to_string().as_bytes());
        pushed.map_err(|error| Error::cannot_write(&error))
    }

    /// Makes the changes. When it returns, they are on disk and every reader sees them.
    ///
    /// # Errors
    ///
    /// If another index has the lock, the disk is full, or an update finds no document.
    pub fn commit(self) -> Result<()> {
        let Self { store, spool, updates, purpose, .. } = self;
        let has_updates = !updates.is_empty();
        let last_commit = || has_updates.then(|| store.private_searcher()).transpose();
        store.write(purpose, last_commit, |writer, last_commit| {
            Replay { fields: &store.fields, last_commit, updates, changed: HashMap::new() }
                .run(spool, writer)
        })
    }

    /// Gives the document's id.
    fn push(&mut self, action: Action, document: &impl Serialize) -> Result<String> {
        let place = Place::Item(&DOCUMENTS, self.documents);
        self.documents += 1;
        let json = serde_json::to_vec(document)
            .map_err(|error| place.invalid(format_args!("cannot be stored: {error}")))?;
        let mut document = Document::from_json(&json, place)?;
        if self.requires_text && action == Action::Add {
            document::required(&document.data, TEXT, place)?;
        }
        self.store.fields.check(&mut document, place)?;
        self.spool.push(action, &json).map_err(|error| Error::cannot_write(&error))?;
        Ok(document.id)
    }
}

impl fmt::Debug for Batch<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Batch").field("documents", &self.documents).finish_non_exhaustive()
    }
}

/// Gives a batch's changes to the writer.
struct Replay<'a> {
    fields: &'a Fields,
    /// There is one if there are updates.
    last_commit: Option<Searcher>,
    /// How many updates each id has yet to get.
    updates: HashMap<String, usize>,
    /// What the batch has made so far of the documents that it will update.
    changed: HashMap<String, Option<Document>>,
}

impl Replay<'_> {
    fn run(mut self, spool: Spool<'_>, writer: &Writer) -> Result<()> {
        let mut chunk = Chunk::default();
        spool.for_each(|action, bytes| {
            let (id, document) = match action {
                Action::Delete => (String::from_utf8_lossy(bytes).into_owned(), None),
                Action::Add | Action::Update => {
                    let given = Document::from_json(bytes, DOCUMENTS)?;
                    let document = if action == Action::Add { given } else { self.update(given)? };
                    (document.id.clone(), Some(document))
                }
            };
            let term = self.fields.term(&id);
            if self.updates.get(&id).is_some_and(|&left| left > 0) {
                self.changed.insert(id, document.clone());
            }
            chunk.push(term, document.map(|document| self.fields.encode(document)));
            if chunk.is_full() { chunk.write(writer) } else { Ok(()) }
        })?;
        chunk.write(writer)
    }

    fn update(&mut self, changes: Document) -> Result<Document> {
        let id = &changes.id;
        self.updates.entry(id.clone()).and_modify(|left| *left -= 1);
        let current = match (self.changed.remove(id), &self.last_commit) {
            (None, Some(searcher)) => self.fields.get(searcher, id)?,
            (changed, _) => changed.flatten(),
        };
        let mut document = current.ok_or_else(|| Error::NotFound(id.clone()))?;
        document.update(changes);
        Ok(document)
    }
}
