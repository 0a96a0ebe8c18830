//! Sees the latest commit, whichever process made it.
//!
//! It shares no lock with a writer's threads, so a fork need only wait for readers.

use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tantivy::{Directory, Index, ReloadPolicy, Searcher, TantivyError};

use super::damage::Verified;
use super::directory::META_FILE;
use crate::index::error::{Error, Result};
use crate::index::key::Key;
use crate::index::ordinals::{Order, Ordinals};
use crate::search::check_fingerprint;
use crate::{Drift, HanTokenizer};

/// How many keys' ordinals a commit keeps. Each takes four bytes a document.
const MAX_ORDINALS: usize = 16;

/// One commit.
pub struct Snapshot {
    pub searcher: Searcher,
    /// Whether other words have built it than those of the reader.
    pub has_drifted: bool,
    ordinals: Mutex<HashMap<(Key, Order), Arc<Ordinals>>>,
}

impl Snapshot {
    /// Those of every document that is not deleted.
    pub(in crate::index) fn ordinals(&self, key: &Key, order: Order) -> Result<Arc<Ordinals>> {
        let mut cache = self.ordinals.lock().unwrap_or_else(PoisonError::into_inner);
        let name = (key.clone(), order);
        if let Some(ordinals) = cache.get(&name) {
            return Ok(ordinals.clone());
        }
        let segments = self.searcher.segment_readers().iter();
        let docs = Vec::from_iter(segments.map(|segment| segment.doc_ids_alive().collect()));
        let ordinals = Arc::new(Ordinals::new(&self.searcher, key, order, &docs)?);
        if cache.len() == MAX_ORDINALS {
            cache.clear();
        }
        cache.insert(name, ordinals.clone());
        Ok(ordinals)
    }
}

pub struct Reader {
    pub index: Index,
    pub tokenizer: HanTokenizer,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// A commit, after the contents of `meta.json` that it was opened for.
    loaded: Option<(Vec<u8>, Arc<Snapshot>)>,
    verified: Verified,
    /// Whether it has seen documents that its own dictionaries indexed. Only then is a later drift
    /// the work of another process, and no mistake in opening this one.
    has_agreed: bool,
}

impl Reader {
    pub fn new(index: Index, tokenizer: HanTokenizer) -> Self {
        crate::register_with(&index, &tokenizer);
        Self { index, tokenizer, state: Mutex::default() }
    }

    pub fn latest(&self) -> Result<Arc<Snapshot>> {
        let mut state = self.state();
        self.retry(|meta| {
            if let Some((_, snapshot)) = state.loaded.as_ref().filter(|(own, _)| own == meta) {
                return Ok(snapshot.clone());
            }
            // The checks come second, so that they see any reindexing that the searcher has seen.
            let searcher = state.verified.update(&self.index).and_then(|()| self.open());
            if self.index.load_metas()?.schema != self.index.schema() {
                let message = "the folder has been moved to other fields: open it again";
                return Err(Error::Drift(message.into()));
            }
            let has_drifted = match self.drift()? {
                Drift::None => false,
                Drift::Words if state.has_agreed => true,
                drift => return Err(refusal(drift)),
            };
            let searcher = searcher?;
            state.has_agreed |= searcher.num_docs() > 0;
            let snapshot = Arc::new(Snapshot { searcher, has_drifted, ordinals: Mutex::default() });
            state.loaded = Some((meta.to_vec(), snapshot.clone()));
            Ok(snapshot)
        })
    }

    /// What [`latest`](Self::latest) gave last. It does not touch the directory.
    pub fn loaded(&self) -> Option<Arc<Snapshot>> {
        self.state().loaded.as_ref().map(|(_, snapshot)| snapshot.clone())
    }

    /// The latest commit, whatever built it, for a writer's thread: no search shares its caches.
    pub fn private_searcher(&self) -> Result<Searcher> {
        self.retry(|_| self.state().verified.update(&self.index).and_then(|()| self.open()))
    }

    pub fn drift(&self) -> Result<Drift> {
        // On an empty index `check_fingerprint` writes, which is for the holder of the lock alone.
        let segments = self.index.searchable_segment_metas()?;
        if segments.iter().all(|segment| segment.num_docs() == 0) {
            return Ok(Drift::None);
        }
        Ok(check_fingerprint(&self.index, &self.tokenizer)?)
    }

    /// Gives `read` the contents of `meta.json`. A writer may delete the files that it names.
    fn retry<T>(&self, mut read: impl FnMut(&[u8]) -> Result<T>) -> Result<T> {
        let read_meta =
            || self.index.directory().atomic_read(Path::new(META_FILE)).map_err(TantivyError::from);
        loop {
            let meta = read_meta()?;
            match read(&meta) {
                Err(_) if read_meta()? != meta => {}
                result => return result,
            }
        }
    }

    fn open(&self) -> Result<Searcher> {
        Ok(self.index.reader_builder().reload_policy(ReloadPolicy::Manual).try_into()?.searcher())
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub fn refusal(drift: Drift) -> Error {
    let cause = match drift {
        Drift::All => "other character variants, or has lost its file .tantivy-han-fingerprint",
        _ => "another dictionary or other user words",
    };
    Error::Drift(format!("the index was built with {cause}"))
}
