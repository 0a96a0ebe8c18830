//! Sees the latest commit, whichever process made it.
//!
//! It shares no lock with a writer's threads, so a fork need only wait for readers.

use std::path::Path;
use std::sync::{Mutex, PoisonError};

use tantivy::{Directory, Index, ReloadPolicy, Searcher};
use tantivy_han::search::check_fingerprint;
use tantivy_han::{Drift, HanTokenizer};

use super::damage::Verified;
use super::directory::META_FILE;
use crate::error::{DriftError, Result};

pub struct Reader {
    pub index: Index,
    pub tokenizer: HanTokenizer,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// A searcher, after the contents of `meta.json` that it was opened for.
    loaded: Option<(Vec<u8>, Searcher)>,
    verified: Verified,
}

impl Reader {
    pub fn new(index: Index, tokenizer: HanTokenizer) -> Self {
        tantivy_han::register_with(&index, &tokenizer);
        Self { index, tokenizer, state: Mutex::default() }
    }

    pub fn latest(&self) -> Result<Searcher> {
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        let read_meta = || self.index.directory().atomic_read(Path::new(META_FILE));
        loop {
            let meta = read_meta()?;
            if let Some((_, searcher)) = state.loaded.as_ref().filter(|(own, _)| *own == meta) {
                return Ok(searcher.clone());
            }
            // The check comes second, so that it sees any reindexing that the searcher has seen.
            let searcher = open_searcher(&self.index, &mut state.verified);
            match self.check().and(searcher) {
                Ok(searcher) => return Ok(state.loaded.insert((meta, searcher)).1.clone()),
                // A writer may have deleted the files of that commit.
                Err(_) if read_meta()? != meta => {}
                Err(error) => return Err(error),
            }
        }
    }

    /// What [`latest`](Self::latest) gave last. It does not touch the directory.
    pub fn loaded(&self) -> Option<Searcher> {
        let state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        state.loaded.as_ref().map(|(_, searcher)| searcher.clone())
    }

    pub fn drift(&self) -> Result<Drift> {
        // On an empty index `check_fingerprint` writes, which is for the holder of the lock alone.
        let segments = self.index.searchable_segment_metas()?;
        if segments.iter().all(|segment| segment.num_docs() == 0) {
            return Ok(Drift::None);
        }
        Ok(check_fingerprint(&self.index, &self.tokenizer)?)
    }

    fn check(&self) -> Result<()> {
        if self.index.load_metas()?.schema != self.index.schema() {
            let message = "the folder has been moved to other fields: open it again";
            return Err(DriftError::new_err(message).into());
        }
        let cause = match self.drift()? {
            Drift::None => return Ok(()),
            Drift::Words => "another dictionary or other user words",
            Drift::All => "other character variants, or has lost its file .tantivy-han-fingerprint",
        };
        Err(DriftError::new_err(format!(
            "the index was built with {cause}: open it with the dictionaries that built it, or \
             with reindex=True to index its documents again"
        ))
        .into())
    }
}

pub fn open_searcher(index: &Index, verified: &mut Verified) -> Result<Searcher> {
    verified.update(index)?;
    Ok(index.reader_builder().reload_policy(ReloadPolicy::Manual).try_into()?.searcher())
}
