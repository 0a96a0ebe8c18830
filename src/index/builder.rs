//! The choices in opening an index.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;
use std::{fmt, fs};

use tantivy::Score;

use super::error::{Error, Result};
use super::han_index::HanIndex;
use super::place::Place;
use super::search::Spellings;
use super::store::{Interrupt, Options};
use crate::HanTokenizer;

/// It keeps scores far from the largest float of 32 bits.
const MAX_BOOST: Score = 1e6;

/// Opens a [`HanIndex`] with options.
///
/// A folder remembers its fields and their boosts. Give the other options each time.
///
/// ```no_run
/// use tantivy_han::index::HanIndex;
///
/// let index = HanIndex::builder().with_field("title", 3.0).with_field("text", 1.0).open("books")?;
/// # Ok::<(), tantivy_han::index::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct HanIndexBuilder {
    pub(super) store: Options,
    pub(super) spellings: Spellings,
    pub(super) is_strict: bool,
}

impl Default for HanIndexBuilder {
    fn default() -> Self {
        Self { store: Options::default(), spellings: Spellings::default(), is_strict: true }
    }
}

impl HanIndexBuilder {
    /// Searches this key, with a boost from 0 to a million. A dot leads into an object.
    ///
    /// If no key is named, a folder keeps its own, and a new index searches `"text"`. Boosts may
    /// change at any time, but other keys need [`with_reindex`](Self::with_reindex).
    pub fn with_field(mut self, key: impl Into<String>, boost: Score) -> Self {
        let (boosts, key) = (&mut self.store.boosts.get_or_insert_default().0, key.into());
        boosts.retain(|(other, _)| *other != key);
        boosts.push((key, boost));
        self
    }

    /// The searched keys in which the spelling as typed ranks first, as names need: 中嶋 before
    /// 中島. By default a folder keeps its own, and a new index has none.
    pub fn with_exact_spelling(mut self, keys: impl IntoIterator<Item: Into<String>>) -> Self {
        self.store.exact = Some(keys.into_iter().map(Into::into).collect());
        self
    }

    /// Whether the fields have the [compact layout](crate::search::FieldOptions::with_compact). By
    /// default a folder keeps its own, and a new index is compact.
    pub fn with_compact_layout(mut self, is_compact: bool) -> Self {
        self.store.is_compact = Some(is_compact);
        self
    }

    /// Takes the dictionary, user words and synonyms of `tokenizer`. Other words than those that
    /// built a folder need [`with_reindex`](Self::with_reindex).
    pub fn with_tokenizer(mut self, tokenizer: HanTokenizer) -> Self {
        self.store.tokenizer = tokenizer;
        self
    }

    /// Whether a word also finds its other spellings and forms, and survives a slip: りんご finds
    /// リンゴ. By default it does.
    pub fn with_loose_spelling(mut self, loose_spelling: bool) -> Self {
        self.spellings.loose = loose_spelling;
        self
    }

    /// Whether pinyin, zhuyin, kana and romaji find the words that are read so. By default not.
    #[cfg(feature = "sound")]
    pub fn with_sound(mut self, sound: bool) -> Self {
        self.spellings.sound = sound;
        self
    }

    /// Whether 軟體 also finds 软件, and 鼠标 finds 滑鼠. By default not.
    pub fn with_regional_vocabulary(mut self, regional_vocabulary: bool) -> Self {
        self.spellings.regional = regional_vocabulary;
        self
    }

    /// Holds a folder's lock only during each write, and waits this long for it. This is for several
    /// processes that write. By default the first write takes the lock at once or fails, and keeps
    /// it until [`unlock`](HanIndex::unlock).
    pub fn with_lock_timeout(mut self, timeout: Duration) -> Self {
        self.store.lock_timeout = Some(timeout);
        self
    }

    /// Whether to index a folder's documents again, in one commit, if it has other fields or other
    /// dictionaries built it. By default that is an [`Error::Drift`].
    pub fn with_reindex(mut self, reindex: bool) -> Self {
        self.store.reindex = reindex;
        self
    }

    /// Whether [`delete_where`](HanIndex::delete_where) refuses a filter that names a key, or a type
    /// for a key, that no document has. By default it does, as `!Filter::equals("tenat", "a")` would
    /// delete everything.
    pub fn with_strict(mut self, is_strict: bool) -> Self {
        self.is_strict = is_strict;
        self
    }

    /// Calls `should_stop` every few milliseconds while a write waits or works, on the thread that
    /// is writing. If it gives `true` before the commit, the write ends with [`Error::Interrupted`].
    pub fn with_interrupt(
        mut self,
        should_stop: impl Fn() -> bool + Send + Sync + 'static,
    ) -> Self {
        self.store.interrupt = Interrupt(Some(Arc::new(should_stop)));
        self
    }

    /// Opens the index in `folder`, and creates either if need be.
    ///
    /// # Errors
    ///
    /// If an option is not valid, the folder needs reindexing or holds another kind of index, or a
    /// file is missing or damaged. Opening checks every file.
    pub fn open(self, folder: impl AsRef<Path>) -> Result<HanIndex> {
        self.check()?;
        let folder = folder.as_ref();
        // The process may move to another folder later.
        let absolute = fs::create_dir_all(folder).and_then(|()| folder.canonicalize());
        let refuse = |error| Error::io(&error, format!("{}: {error}", folder.display()));
        HanIndex::new(Some(absolute.map_err(refuse)?), &self)
    }

    /// Makes an empty index in memory.
    ///
    /// # Errors
    ///
    /// If an option is not valid.
    pub fn in_memory(self) -> Result<HanIndex> {
        self.check()?;
        HanIndex::new(None, &self)
    }

    fn check(&self) -> Result<()> {
        let mut boosts = self.store.boosts.iter().flat_map(|boosts| &boosts.0);
        match boosts.find(|(_, boost)| !(0.0..=MAX_BOOST).contains(boost)) {
            Some((key, boost)) => Err(Place::Key(&Place::Argument("fields"), key)
                .invalid(format_args!("must be from 0 to {MAX_BOOST}, not {boost}"))),
            None => Ok(()),
        }
    }
}

impl fmt::Debug for HanIndexBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("HanIndexBuilder")
            .field("fields", &self.store.boosts)
            .field("lock_timeout", &self.store.lock_timeout)
            .field("reindex", &self.store.reindex)
            .finish_non_exhaustive()
    }
}
