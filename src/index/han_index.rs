//! The index's public face.

use std::cell::Cell;
use std::fmt::{self, Display};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;
use tantivy::Searcher;
use tantivy::query::{Query, TermSetQuery};

use super::batch::Batch;
use super::builder::HanIndexBuilder;
use super::document::TEXT;
use super::documents::Documents;
use super::error::{Error, Result, Warning};
use super::filter::Filter;
use super::search::{Parsers, Search};
use super::store::{Purpose, Store};

/// Documents that can be searched in any script. See the [module](super) for an example.
///
/// Threads can share it, and clones are the same index. Any number of processes may read one
/// folder, and each call sees the latest commit. One at a time may write.
///
/// Each write is one commit, so give it many documents. When it returns, the change is on disk.
/// After an error nothing has changed, and a crash leaves all of the change or none.
///
/// An id is a string or an integer, and `1` is the same as `"1"`.
#[derive(Clone)]
pub struct HanIndex(Arc<Inner>);

struct Inner {
    store: Store,
    parsers: Parsers,
    /// With no fields named, a document without "text" probably has it under another key.
    requires_text: bool,
    is_strict: bool,
}

impl HanIndex {
    /// Starts to open an index with options, such as the keys to search.
    pub fn builder() -> HanIndexBuilder {
        HanIndexBuilder::default()
    }

    /// Opens the index in `folder`, or creates one that searches the key `"text"`.
    ///
    /// # Errors
    ///
    /// As [`HanIndexBuilder::open`].
    pub fn open(folder: impl AsRef<Path>) -> Result<Self> {
        Self::builder().open(folder)
    }

    /// Makes an index in memory that searches the key `"text"`.
    ///
    /// # Errors
    ///
    /// If tantivy cannot set it up.
    pub fn in_memory() -> Result<Self> {
        Self::builder().in_memory()
    }

    pub(super) fn new(folder: Option<PathBuf>, options: &HanIndexBuilder) -> Result<Self> {
        let store = Store::open(folder, &options.store)?;
        let has_only_text = matches!(&store.fields.texts[..], [(key, _)] if key == TEXT);
        Ok(Self(Arc::new(Inner {
            parsers: Parsers::new(&store, options.spellings)?,
            requires_text: options.store.boosts.is_none() && has_only_text,
            is_strict: options.is_strict,
            store,
        })))
    }

    /// The searched keys.
    pub fn fields(&self) -> impl Iterator<Item = &str> {
        self.0.store.fields.texts.iter().map(|(key, _)| key.as_str())
    }

    /// Starts a search for what a person typed: keywords or a question.
    pub fn search(&self, query: impl Into<String>) -> Search<'_> {
        Search::new(&self.0.store, &self.0.parsers, query.into())
    }

    /// Adds documents, each in place of any that has its id.
    ///
    /// A document is stored as its JSON, which must be an object with an `"id"`. A searched key
    /// holds a string, a list of them, or nothing, but `"text"` must be there if no fields were
    /// named. As in `serde_json`, a float that is not finite becomes `null`.
    ///
    /// # Errors
    ///
    /// If a document is not valid, another index has the lock, or the disk is full.
    pub fn add(&self, documents: impl IntoIterator<Item: Serialize>) -> Result<()> {
        let mut batch = self.batch();
        documents.into_iter().try_for_each(|document| batch.add(document))?;
        batch.commit()
    }

    /// Changes only the keys that each of `changes` has, in the document with its id. An object or
    /// a list is replaced whole.
    ///
    /// ```
    /// use serde_json::{Value, json};
    /// # let index = tantivy_han::index::HanIndex::in_memory()?;
    ///
    /// index.add([json!({"id": 5, "text": "耳機", "sold": 1})])?;
    /// index.update([json!({"id": 5, "sold": 99})])?;
    /// assert_eq!(index.get::<Value>(5)?, Some(json!({"id": 5, "text": "耳機", "sold": 99})));
    /// # Ok::<(), tantivy_han::index::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`add`](Self::add), and [`Error::NotFound`].
    pub fn update(&self, changes: impl IntoIterator<Item: Serialize>) -> Result<()> {
        let mut batch = self.batch();
        changes.into_iter().try_for_each(|changes| batch.update(changes))?;
        batch.commit()
    }

    /// Starts a commit that mixes additions, updates and deletions, or whose source may fail.
    pub fn batch(&self) -> Batch<'_> {
        Batch::new(&self.0.store, self.0.requires_text)
    }

    /// Deletes the documents that have these ids, and tells how many there were.
    ///
    /// # Errors
    ///
    /// If another index has the lock, or the disk is full.
    pub fn delete(&self, ids: impl IntoIterator<Item: Display>) -> Result<usize> {
        let terms = ids.into_iter().map(|id| self.0.store.fields.term(&id.to_string()));
        let query = TermSetQuery::new(terms);
        self.delete_matches(|_| Ok(Box::new(query)))
    }

    /// Deletes the documents that meet `filter`, and tells how many there were.
    ///
    /// # Errors
    ///
    /// As [`delete`](Self::delete), if the filter is not valid, and [`Error::Strict`] if it has
    /// [warnings](Self::check_filter).
    pub fn delete_where(&self, filter: &Filter) -> Result<usize> {
        let Inner { store, is_strict, .. } = &*self.0;
        if *filter == Filter::all([]) {
            let message = "the filter is empty: Filter::exists(\"id\") deletes every document";
            return Err(Error::Invalid(message.into()));
        }
        self.delete_matches(|searcher| {
            let query = filter.to_query(&store.fields, searcher)?;
            let warnings =
                if *is_strict { filter.warnings(&store.fields, searcher)? } else { vec![] };
            warnings.into_iter().next().map_or(Ok(query), |warning| Err(Error::Strict(warning)))
        })
    }

    /// A warning for each key of `filter`, and each type for a key, that no document has. An empty
    /// index gives none.
    ///
    /// # Errors
    ///
    /// If the filter is not valid, or the index cannot be read.
    pub fn check_filter(&self, filter: &Filter) -> Result<Vec<Warning>> {
        let store = &self.0.store;
        store.read(|snapshot| {
            filter.to_query(&store.fields, &snapshot.searcher)?;
            filter.warnings(&store.fields, &snapshot.searcher)
        })
    }

    /// Rewrites the index as one segment. Afterwards, no file of the folder holds anything of a
    /// deleted or replaced document.
    ///
    /// Without it, a segment is rewritten once most of its documents are deleted.
    ///
    /// # Errors
    ///
    /// If another index has the lock, or the disk has no room for a copy of the index.
    pub fn compact(&self) -> Result<()> {
        self.0.store.compact()
    }

    /// The document that has this id, if any.
    ///
    /// # Errors
    ///
    /// If it is not a `T`, or the index cannot be read.
    pub fn get<T: DeserializeOwned>(&self, id: impl Display) -> Result<Option<T>> {
        let store = &self.0.store;
        let found = store.read(|snapshot| store.fields.get(&snapshot.searcher, &id.to_string()))?;
        found.map(|document| document.deserialize()).transpose()
    }

    /// Whether a document has this id.
    ///
    /// # Errors
    ///
    /// If the index cannot be read.
    pub fn contains(&self, id: impl Display) -> Result<bool> {
        let store = &self.0.store;
        store.read(|snapshot| Ok(store.fields.find(&snapshot.searcher, &id.to_string())?.is_some()))
    }

    /// The number of documents.
    ///
    /// # Errors
    ///
    /// If the index cannot be read.
    pub fn len(&self) -> Result<usize> {
        self.0.store.read(|snapshot| Ok(snapshot.searcher.num_docs() as usize))
    }

    /// Whether there are no documents.
    ///
    /// # Errors
    ///
    /// If the index cannot be read.
    pub fn is_empty(&self) -> Result<bool> {
        Ok(self.len()? == 0)
    }

    /// The documents that are there now, in no fixed order. Later writes do not affect it.
    ///
    /// # Errors
    ///
    /// If the index cannot be read.
    pub fn documents<T: DeserializeOwned>(&self) -> Result<Documents<T>> {
        let store = &self.0.store;
        store.read(|snapshot| Ok(Documents::new(snapshot.searcher.clone(), store.fields.clone())))
    }

    /// Takes the folder's lock until [`unlock`](Self::unlock), so that what you read stays true
    /// until you write.
    ///
    /// # Errors
    ///
    /// If another index has it.
    pub fn lock(&self) -> Result<()> {
        self.0.store.turns.take().map(|turn| turn.keep_lock())
    }

    /// Lets merges finish, and gives up the folder's lock, as dropping the last clone does. A later
    /// write takes it again.
    ///
    /// # Errors
    ///
    /// If one of tantivy's threads has failed. Every commit is safe even so.
    pub fn unlock(&self) -> Result<()> {
        self.0.store.turns.release()
    }

    /// Call it in the child after a `fork`, so that the child does not hold its parent's lock.
    ///
    /// The child may search, and with [`with_lock_timeout`](HanIndexBuilder::with_lock_timeout) also
    /// write. At the moment of the fork, no other thread may be inside a call of the index, except
    /// in the function of [`with_interrupt`](HanIndexBuilder::with_interrupt).
    pub fn after_fork(&self) {
        self.0.store.turns.notice_fork();
    }

    fn delete_matches(
        &self,
        query: impl FnOnce(&Searcher) -> Result<Box<dyn Query>>,
    ) -> Result<usize> {
        let (store, count) = (&self.0.store, Cell::new(0));
        let prepare = || {
            store.read(|snapshot| {
                let query = query(&snapshot.searcher)?;
                count.set(query.count(&snapshot.searcher)?);
                Ok(query)
            })
        };
        store.write(Purpose::Deleting, prepare, |writer, query| writer.delete(query))?;
        Ok(count.get())
    }
}

impl fmt::Debug for HanIndex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("HanIndex")
            .field("folder", &self.0.store.folder())
            .field("fields", &Vec::from_iter(self.fields()))
            .finish_non_exhaustive()
    }
}
